"""Match steps to connectors greedily.

Taken by last point, each connector gets the leftmost free step that it covers. This is a maximum
matching, so it serves both to contract windows and to lift chosen points to a path.
"""

from nx_lpig.core import cython
from nx_lpig.core.arrays import IntArray, zeros

if not cython.compiled:
    from nx_lpig.core.native import Bools, Int, Ints
    from nx_lpig.core.scratch import scratch, scratch_counts, scratch_range
    from nx_lpig.core.union_find import find_root


def match_steps(point_count: Int, first: Ints, last: Ints) -> IntArray:
    """The connector that takes the step from each point to the next, or -1.

    The connectors must be sorted by `last`.
    """
    matched = zeros(point_count)
    taker: Ints = matched
    taker[:] = -1
    next_free: Ints = scratch_range(point_count)  # union-find; the last point always stays free
    with cython.nogil:
        for connector in range(len(first)):
            step = find_root(next_free, first[connector])
            if step < last[connector]:
                taker[step] = connector
                next_free[step] = step + 1
    return matched


def touched_rows(
    first: Ints, last: Ints, chosen: Bools
) -> tuple[IntArray, IntArray, IntArray, int]:
    """The rows over a chosen point by last point, their ranges among those, and their number."""
    before: Ints = scratch_counts(chosen)
    count: Int = before[len(chosen)]
    place: Ints = scratch(count + 2)
    with cython.nogil:
        for i in range(len(first)):
            place[before[last[i] + 1] + 1] += before[first[i]] < before[last[i] + 1]
        for point in range(count + 1):
            place[point + 1] += place[point]
    found = zeros(3 * place[count + 1])
    size: Int = place[count + 1]
    entry: Ints = found
    with cython.nogil:
        for i in range(len(first)):
            start, stop = before[first[i]], before[last[i] + 1]
            if start < stop:
                j = place[stop]
                entry[j], entry[size + j], entry[2 * size + j] = i, start, stop - 1
                place[stop] += 1
    return found[:size], found[size : 2 * size], found[2 * size :], count


def along_steps(nodes: Ints, first: Ints, taker: Ints) -> tuple[IntArray, int]:
    """List each node at its first point, but each taker after all others at the start of its step.

    Also counts the points from which no step is taken.
    """
    place: Ints = scratch(2 * len(taker) + 1)
    key: Ints = scratch(len(nodes))
    listed = zeros(len(nodes))
    path: Ints = listed
    breaks: Int = 0
    with cython.nogil:
        for i in range(len(nodes)):
            key[i] = 2 * first[i]
        for step in range(len(taker)):
            if taker[step] < 0:
                breaks += 1
            else:
                key[taker[step]] = 2 * step + 1
        for i in range(len(nodes)):
            place[key[i] + 1] += 1
        for i in range(2 * len(taker)):
            place[i + 1] += place[i]
        for i in range(len(nodes)):
            path[place[key[i]]] = nodes[i]
            place[key[i]] += 1
    return listed, breaks
