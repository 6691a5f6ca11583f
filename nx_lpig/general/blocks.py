"""Split a graph at its cut nodes, by the depth-first search of Hopcroft and Tarjan (1973)."""

from typing import NamedTuple

import numpy as np

from nx_lpig.core.adjacency import Adjacency
from nx_lpig.core.arrays import (
    IntArray,
    WeightArray,
    arange,
    full,
    offsets_of,
    ranges,
    stable_order,
)


class Blocks(NamedTuple):
    """Block b is the node ``top[b]`` and, below it, ``members[offsets[b]:offsets[b + 1]]``.

    A block comes after all that hang from its members. A member comes after its `parent` in the
    search tree. `root` is the node at which the search entered each node's component.
    """

    top: IntArray
    offsets: IntArray
    members: IntArray
    parent: IntArray
    root: IntArray

    def sizes(self) -> IntArray:
        return np.diff(self.offsets)

    def nodes(self, block: int) -> IntArray:
        """The nodes of a block, with its top first."""
        members = self.members[self.offsets[block] : self.offsets[block + 1]]
        return np.concatenate([self.top[block : block + 1], members])

    def homes(self) -> IntArray:
        """The block of which each node is a member, or -1."""
        home = full(len(self.parent), -1)
        home[self.members] = arange(len(self.top)).repeat(self.sizes())
        return home

    def totals(self, weight: WeightArray) -> WeightArray:
        """The weight of each block, with its top."""
        return np.add.reduceat(weight[self.members], self.offsets[:-1]) + weight[self.top]

    def grouped(self, group: IntArray) -> "Blocks":
        """Treat the blocks of each group, which hang together, as one. Drop the group -1."""
        order = np.flatnonzero(group >= 0)[::-1]
        order = order[stable_order(group[order])]
        starts = np.flatnonzero(np.diff(group[order], prepend=-1, append=-1))
        sizes = self.sizes()[order]
        return self._replace(
            top=self.top[order[starts[:-1]]],
            offsets=offsets_of(sizes)[starts],
            members=self.members[ranges(self.offsets[order], sizes)],
        )


def find_blocks(graph: Adjacency, roots: IntArray) -> Blocks:
    """The blocks of the components of `roots`, each searched from the first root that it holds."""
    size = len(graph)
    offsets = graph.offsets.tolist()
    targets = graph.targets.tolist()
    top, bounds, members = [], [0], []
    parent, root, place, low = [-1] * size, [-1] * size, [0] * size, [0] * size
    entry = offsets[:]
    waiting: list[int] = []
    for start in roots.tolist():
        if root[start] >= 0:
            continue
        root[start] = node = start
        place[start] = -1
        while node >= 0:
            if entry[node] < offsets[node + 1]:
                other = targets[entry[node]]
                entry[node] += 1
                if root[other] >= 0:
                    low[node] = min(low[node], place[other])
                else:
                    root[other], parent[other] = start, node
                    place[other] = low[other] = len(waiting)
                    waiting.append(other)
                    node = other
                continue
            child, node = node, parent[node]
            if node >= 0 and low[child] >= place[node]:
                members += waiting[place[child] :]
                del waiting[place[child] :]
                top.append(node)
                bounds.append(len(members))
            elif node >= 0:
                low[node] = min(low[node], low[child])
    return Blocks(*(np.array(a, np.int64) for a in (top, bounds, members, parent, root)))
