"""Lengthen a trail by cycles of the streets that it leaves, in linear time."""

from collections import defaultdict

import numpy as np

from nx_lpig.core.arrays import IntArray
from nx_lpig.solvers.network.trails.streets import Streets


def with_detours(streets: Streets, walk: IntArray) -> IntArray:
    """A depth-first search, the heaviest arc first, takes each cycle that it closes."""
    arcs = np.flatnonzero(streets.is_open & (streets.weight >= 0) & ~streets.both_ways(walk[1:]))
    arcs = arcs[np.argsort(streets.weight[arcs], kind="stable")]
    tail, leaving = streets.tail.tolist(), defaultdict(list)
    for arc in arcs.tolist():
        leaving[tail[arc]].append(arc)
    taken, tried = walk[1:].tolist(), set()
    for root in list(leaving):
        node, stack, depth = root, list[int](), {root: 0}
        while leaving[node] or stack:
            if not leaving[node]:
                del depth[node]
                node = tail[stack.pop()]
            elif (arc := leaving[node].pop()) // 2 not in tried:
                tried.add(arc // 2)
                stack.append(arc)
                height = depth.setdefault(node := tail[arc ^ 1], len(stack))
                for step in stack[height + 1 :]:
                    del depth[tail[step]]
                taken += stack[height:]
                del stack[height:]
    return streets.euler_walk(int(walk[0]), np.array(taken, np.int64))
