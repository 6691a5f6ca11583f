"""A graph split at its cut nodes into blocks: bridges, and pieces that no one node cuts."""

from typing import NamedTuple

import numpy as np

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
from nx_lpig.solvers.network.depth_first import search
from nx_lpig.solvers.network.network import Network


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
        most = np.add.reduceat(network.share_of_ceiling[self.members], self.offsets[:-1])
        ceilings: list[int] = (most + network.node_weight[self.top]).tolist()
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
            top=self.top[order[starts[:-1]]],
            offsets=offsets_of(sizes)[starts],
            members=self.members[ranges(self.offsets[order], sizes)],
        )


def find_blocks(graph: Adjacency, roots: IntArray) -> Blocks:
    """The blocks of the components of `roots`, each searched from the first root that it holds."""
    size = len(graph)
    found = Blocks(zeros(size), zeros(size + 1), zeros(size), full(size, -1), full(size, -1))
    count = search(graph, roots, *found)
    top, offsets = found.top[:count], found.offsets[: count + 1]
    return found._replace(top=top, offsets=offsets, members=found.members[: offsets[-1]])


def _run_offsets(values: IntArray) -> IntArray:
    return np.append(np.flatnonzero(np.diff(values, prepend=-1)), len(values))
