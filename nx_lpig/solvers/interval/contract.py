"""Contract: a window whose own connectors can take every step in it becomes one point.

A path that enters such a window can collect all of it at no cost to the rest of the path.
"""

from nx_lpig.core import cython
from nx_lpig.core.arrays import IntArray, zeros
from nx_lpig.solvers.interval.instance import Instance, Reduction
from nx_lpig.solvers.interval.steps import match_steps

if not cython.compiled:
    from nx_lpig.core.native import Int, Ints
    from nx_lpig.core.scratch import scratch


def contract(instance: Instance) -> Reduction:
    taker = match_steps(instance.point_count, instance.first, instance.last)
    image = _windows(taker, instance.last)
    size = image.item(-1) + 1 if len(image) else 0
    return instance.regrouped(size, image, image[instance.first], image[instance.last])


def _windows(taker: Ints, last: Ints) -> IntArray:
    """For each point, the number of the window that it lies in.

    The window that ends at a point reaches back over all steps whose takers end by that point.
    None of them starts before the window does: it would have taken the step into it instead.
    """
    windows = zeros(len(taker))
    window: Ints = windows
    stays: Ints = scratch(len(taker), 1)
    stack: Ints = scratch(len(taker))
    height: Int = 0
    with cython.nogil:
        for step in range(len(taker)):
            if taker[step] < 0:
                height = 0
                continue
            stack[height] = step
            height += 1
            while height and last[taker[stack[height - 1]]] <= step + 1:
                height -= 1
                stays[stack[height]] = 0
        for step in range(len(taker) - 1):
            window[step + 1] = window[step] + stays[step]
    return windows
