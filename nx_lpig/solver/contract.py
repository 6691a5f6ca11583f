"""Contract: a window whose own connectors can take every step in it becomes one point.

A path that enters such a window can collect all of it at no cost to the rest of the path.
"""

import numpy as np

from nx_lpig.arrays import arange, depth, offsets_of
from nx_lpig.solver.instance import Instance, Reduction
from nx_lpig.solver.steps import match_steps


def contract(instance: Instance) -> Reduction:
    size = instance.point_count
    taker = match_steps(size, instance.first, instance.last)
    point = arange(size)
    # A window is a run of taken steps, from its start up to a point that none of its takers pass.
    # No taker starts before the run does: it would have taken the free step there.
    after_free_step = np.append(True, taker[:-1] < 0)
    run_start = np.maximum.accumulate(np.where(after_free_step, point, 0))
    taken = np.flatnonzero(taker >= 0)
    reach = point.copy()
    reach[taken + 1] = instance.last[taker[taken]]
    # Takers of an earlier run may reach further, so each run is lifted above those before it.
    reach = np.maximum.accumulate(reach + run_start * size) - run_start * size
    closed = np.flatnonzero(reach == point)
    inside_window = depth(run_start[closed], closed, size) > 0
    image = offsets_of(~inside_window)[:-1]
    return instance.regrouped(image, image[instance.first], image[instance.last])
