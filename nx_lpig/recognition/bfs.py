"""Breadth-first search that avoids some nodes."""

from nx_lpig.core import cython
from nx_lpig.core.adjacency import Adjacency
from nx_lpig.core.arrays import IntArray, full, zeros

if not cython.compiled:
    from nx_lpig.core.native import Int, Ints


def bfs_avoiding(adjacency: Adjacency, source: Int, avoided: IntArray) -> IntArray:
    """For each node, the one before it on a shortest path from `source`, or -1 if there is none."""
    parents = full(len(adjacency), -1)
    parents[avoided] = parents[source] = source
    parent: Ints = parents
    offsets: Ints = adjacency.offsets
    targets: Ints = adjacency.targets
    queue: Ints = zeros(len(adjacency))
    queue[0] = source
    head: Int = 0
    tail: Int = 1
    with cython.nogil:
        while head < tail:
            node = queue[head]
            head += 1
            for entry in range(offsets[node], offsets[node + 1]):
                if parent[targets[entry]] < 0:
                    parent[targets[entry]] = node
                    queue[tail] = targets[entry]
                    tail += 1
    parents[avoided] = -1
    return parents
