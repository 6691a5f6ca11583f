"""Match steps to connectors greedily.

Taken by last point, each connector gets the leftmost free step that it covers. This is a maximum
matching, so it serves both to contract windows and to lift chosen points to a path.
"""

from nx_lpig.core import cython
from nx_lpig.core.arrays import IntArray, arange, full

if not cython.compiled:
    from nx_lpig.core.native import Int, Ints


def match_steps(point_count: Int, first: Ints, last: Ints) -> IntArray:
    """The connector that takes the step from each point to the next, or -1.

    The connectors must be sorted by `last`.
    """
    matched = full(point_count, -1)
    taker: Ints = matched
    next_free: Ints = arange(point_count)  # union-find; the last point has no step and stays free
    with cython.nogil:
        for connector in range(len(first)):
            step = first[connector]
            while next_free[step] != step:
                next_free[step] = next_free[next_free[step]]
                step = next_free[step]
            if step < last[connector]:
                taker[step] = connector
                next_free[step] = step + 1
    return matched
