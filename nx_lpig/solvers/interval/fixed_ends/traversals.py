"""The two loops behind a rerouting: a breadth-first search over ranges, and an Euler trail."""

import numpy as np

from nx_lpig.core import cython
from nx_lpig.core.arrays import IntArray, arange, full, zeros

if not cython.compiled:
    from nx_lpig.core.native import Int, Ints
    from nx_lpig.core.union_find import find_root


def spread(low: Ints, high: Ints, seeds: Ints) -> IntArray:
    """Search from the `seeds`, where each place p leads to all from ``low[p]`` to ``high[p]``.

    Gives the place from which each was reached, which is itself for a seed, or else -1.
    """
    parents = full(len(low), -1)
    parent: Ints = parents
    unseen: Ints = arange(len(low) + 1)  # union-find: the first such place from each on
    queue: Ints = zeros(len(low))
    count: Int = len(seeds)
    done: Int = 0
    with cython.nogil:
        for i in range(count):
            queue[i], parent[seeds[i]], unseen[seeds[i]] = seeds[i], seeds[i], seeds[i] + 1
        while done < count:
            place, done = queue[done], done + 1
            other = find_root(unseen, low[place])
            while other <= high[place]:
                queue[count], parent[other], unseen[other] = other, place, other + 1
                other, count = find_root(unseen, other), count + 1
    return parents


def euler_trail(at: Ints, point_count: Int, start: Int) -> IntArray:
    """The edges of a trail from `start`, by Hierholzer's method. Edge i joins ``at[2i : 2i + 2]``.

    It has all edges that are connected to the start, if at most one other point has an odd degree.
    """
    unused: Ints = full(point_count, -1)  # for each point, a linked list of its ends of edges
    following: Ints = zeros(len(at))
    is_used: Ints = zeros(len(at) // 2)
    stack: Ints = zeros(len(is_used))
    trail: Ints = arange(len(is_used))
    height: Int = 0
    left: Int = len(trail)
    point: Int = start
    with cython.nogil:
        for end in range(len(at)):
            following[end], unused[at[end]] = unused[at[end]], end
        while height or unused[point] >= 0:
            end = unused[point]
            if end < 0:
                height, left = height - 1, left - 1
                trail[left], point = stack[height] // 2, at[stack[height]]
            else:
                unused[point] = following[end]
                if not is_used[end // 2]:
                    is_used[end // 2], stack[height], point = 1, end, at[end ^ 1]
                    height += 1
    return np.asarray(trail)[left:]
