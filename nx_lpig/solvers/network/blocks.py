"""A graph split at its cut nodes into blocks: bridges, and pieces that no one node cuts."""

from typing import NamedTuple

import numpy as np

from nx_lpig.core import cython
from nx_lpig.core.adjacency import Adjacency
from nx_lpig.core.arrays import (
    IntArray,
    arange,
    full,
    offsets_of,
    ranges,
    stable_order,
    zeros,
)
from nx_lpig.solvers.network.network import Network

if not cython.compiled:
    from nx_lpig.core.native import Int, Ints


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

    def component_offsets(self) -> IntArray:
        """The block at which each component starts, and then the number of blocks."""
        return _run_offsets(self.root[self.top])

    def ceilings(self, network: Network) -> list[int]:
        """For each block, a weight that no path in it exceeds."""
        # Each edge of a path can count for its node that is further from the top.
        most = np.add.reduceat(
            network.share_of_ceiling[self.members], self.offsets[: len(self.top)]
        )
        ceilings: list[int] = (most + network.node_weight[self.top].clip(0)).tolist()
        return ceilings

    def climbs(self, network: Network) -> list[int]:
        """The weight of each node, with that of the edge to its parent."""
        weight, members = network.node_weight.copy(), self.members
        weight[members] += network.weights_of(members, self.parent[members])
        climbs: list[int] = weight.tolist()
        return climbs

    def has_cycle(self, block: int) -> bool:
        return bool(self.offsets[block + 1] - self.offsets[block] > 1)

    def grouped(self, group: IntArray) -> "Blocks":
        """Treat the blocks of each group, which hang together, as one. Drop the group -1."""
        order = np.flatnonzero(group >= 0)[::-1]
        order = order[stable_order(group[order])]
        starts = _run_offsets(group[order])
        sizes = self.sizes()[order]
        return self._replace(
            top=self.top[order[starts[: len(starts) - 1]]],
            offsets=offsets_of(sizes)[starts],
            members=self.members[ranges(self.offsets[order], sizes)],
        )


def find_blocks(graph: Adjacency, roots: IntArray) -> Blocks:
    """The blocks of the components of `roots`, each searched from the first root that it holds."""
    size = len(graph)
    found = Blocks(zeros(size), zeros(size + 1), zeros(size), full(size, -1), full(size, -1))
    count = _search(graph, roots, *found)
    top, offsets = found.top[:count], found.offsets[: count + 1]
    return found._replace(top=top, offsets=offsets, members=found.members[: offsets[count]])


def _run_offsets(values: IntArray) -> IntArray:
    return np.append(np.flatnonzero(np.diff(values, prepend=-1)), len(values))


def _search(
    graph: Adjacency, roots: Ints, top: Ints, bounds: Ints, members: Ints, parent: Ints, root: Ints
) -> int:
    """Fill in the fields of `Blocks`, and return their number, by Hopcroft and Tarjan (1973).

    Nodes wait on a stack. When no edge leads from a node's subtree to below its parent on the
    stack, the node and all above it are the members of a block.
    """
    offsets: Ints = graph.offsets
    targets: Ints = graph.targets
    next_entry: Ints = graph.offsets.copy()
    stack: Ints = zeros(len(graph))
    place: Ints = zeros(len(graph))  # on the stack
    low: Ints = zeros(len(graph))  # the lowest place that an edge from the subtree reaches
    height: Int = 0
    count: Int = 0
    with cython.nogil:
        for i in range(len(roots)):
            node = roots[i]
            if root[node] >= 0:
                continue
            root[node], place[node] = node, -1
            while node >= 0:
                if next_entry[node] < offsets[node + 1]:
                    other = targets[next_entry[node]]
                    next_entry[node] += 1
                    if root[other] >= 0:
                        low[node] = min(low[node], place[other])
                    else:
                        root[other], parent[other] = root[node], node
                        stack[height], place[other], low[other] = other, height, height
                        height += 1
                        node = other
                    continue
                child, node = node, parent[node]
                if node >= 0 and low[child] < place[node]:
                    low[node] = min(low[node], low[child])
                elif node >= 0:
                    for j in range(height - place[child]):
                        members[bounds[count] + j] = stack[place[child] + j]
                    top[count], bounds[count + 1] = node, bounds[count] + height - place[child]
                    count += 1
                    height = place[child]
    return count
