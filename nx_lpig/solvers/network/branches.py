"""A free end: work from the outermost blocks inwards.

A node's *bonus* is the heaviest way on from it into the blocks that hang from it. The bonuses of a
block's members give that of its top. For a bridge that is one addition.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple, TypeAlias

import numpy as np

from nx_lpig.core.arrays import IntArray
from nx_lpig.core.incumbent import Incumbent, best_first
from nx_lpig.solvers.network.blocks import Blocks
from nx_lpig.solvers.network.passes import Passes

# A node and all that follow it. Routes share their further ends, so none is ever copied.
_Route: TypeAlias = "tuple[int, _Route] | None"


class _Junction(NamedTuple):
    """A block with the bonuses that its nodes had when its turn came, by position in `nodes`."""

    nodes: IntArray
    bonuses: dict[int, int]
    routes: dict[int, _Route]  # by node number
    ceiling: int

    def without_top(self) -> "_Junction":
        """For a path that starts at the top, and so cannot use its bonus."""
        bonuses = {i: bonus for i, bonus in self.bonuses.items() if i}
        return self._replace(bonuses=bonuses, routes=self.routes | {int(self.nodes[0]): None})

    def extended(self, path: IntArray) -> IntArray:
        nodes = path.tolist()
        ahead = self.routes.get(nodes[-1]) if len(nodes) > 1 else None
        return _extended(self.routes.get(nodes[0]), nodes, ahead)


class Branches:
    """One pass over the blocks of a graph."""

    def __init__(self, passes: Passes, blocks: Blocks) -> None:
        self._passes, self._blocks = passes, blocks
        self._weight: list[int] = passes.network.node_weight.tolist()
        self._climbs = blocks.climbs(passes.network)
        self._offsets, self._members = blocks.offsets.tolist(), blocks.members.tolist()
        self._parent, self._ceilings = blocks.parent.tolist(), blocks.ceilings(passes.network)
        self._bonus = [0] * len(self._parent)
        self._route: list[_Route] = [None] * len(self._parent)
        self._doubt = 0  # by how much the bonuses may fall short, all together
        self._joined: tuple[int, _Route, _Route] | None = None  # the heaviest two, end to end

    def solve(self, component: range, best: Incumbent) -> None:
        """The heaviest path in these blocks. It starts at their root if the query has a source.

        Otherwise it joins two bonuses within one block.
        """
        self._doubt, self._joined = 0, None
        junctions, sources = [], self._passes.query.ends
        for block, junction in self._junctions(component):
            if block == component[-1]:  # nothing needs the root's bonus
                self._climb_tree(block)
            else:
                self._climb(block, junction)
            if block == component[-1] or not sources:
                junctions.append(junction)
        for root in sources:
            self._joined = self._weight[root] + self._bonus[root], (root, None), self._route[root]
        assert self._joined is not None
        (weight, back, ahead), best = self._joined, best.part(doubt=self._doubt)
        best.offer(lambda: _extended(back, [], ahead), weight)

        def attempt(i: int, case: Incumbent) -> None:
            junction = junctions[i].without_top() if sources else junctions[i]
            ends = (0,) * len(sources)
            self._passes.solve(junction.nodes, case.part(junction.extended), ends, junction.bonuses)

        best_first([junction.ceiling for junction in junctions], attempt, best)

    def _junctions(self, blocks: range) -> Iterator[tuple[int, _Junction]]:
        """Climb the bridges, and hand out each other block when its turn comes."""
        offsets = self._offsets
        done = offsets[blocks.start]
        for block in blocks:
            if offsets[block + 1] - offsets[block] > 1:
                self._climb_edges(self._members[done : offsets[block]])
                done = offsets[block + 1]
                yield block, self._junction(block)
        self._climb_edges(self._members[done : offsets[blocks.stop]])

    def _junction(self, block: int) -> _Junction:
        nodes = self._blocks.nodes(block)
        stems = [(i, node) for i, node in enumerate(nodes.tolist()) if self._bonus[node]]
        bonuses = {i: self._bonus[node] for i, node in stems}
        ceiling = self._ceilings[block] + sum(sorted(bonuses.values())[-2:])
        return _Junction(nodes, bonuses, {node: self._route[node] for _, node in stems}, ceiling)

    def _climb(self, block: int, junction: _Junction) -> None:
        """Offer the block's top the heaviest way down through it."""
        nodes, bonuses, routes, _ = junction.without_top()
        top, found = int(nodes[0]), self._passes.best.aside(self._passes.network.floor)
        self._passes.solve(nodes, found, (0,), bonuses)
        if not found.is_found:
            self._doubt += (
                self._ceilings[block] + max(bonuses.values(), default=0) - self._weight[top]
            )
            self._climb_tree(block)
            return
        self._doubt += found.bound - found.weight
        onward = found.path[1:].tolist()
        route = routes.get(onward[-1]) if onward else None
        for node in reversed(onward):
            route = node, route
        self._offer([(top, found.weight - self._weight[top], route)])

    def _climb_tree(self, block: int) -> None:
        """Use only the block's edges in the search tree."""
        self._climb_edges(self._members[self._offsets[block] : self._offsets[block + 1]][::-1])

    def _climb_edges(self, nodes: list[int]) -> None:
        """Offer each node's parent the way on through it."""
        parent, climb, bonus, route = self._parent, self._climbs, self._bonus, self._route
        self._offer((parent[v], climb[v] + bonus[v], (v, route[v])) for v in nodes)

    def _offer(self, ways: Iterable[tuple[int, int, _Route]]) -> None:
        """Each is a node, and the weight and the route of a way on from it."""
        weight, bonus, route = self._weight, self._bonus, self._route
        for node, gain, onward in ways:
            joined = bonus[node] + weight[node] + gain
            if self._joined is None or joined > self._joined[0]:
                self._joined = joined, (node, route[node]), onward
            if gain > bonus[node]:
                bonus[node], route[node] = gain, onward


def _extended(back: _Route, middle: list[int], ahead: _Route) -> IntArray:
    return np.array([*reversed([*_follow(back)]), *middle, *_follow(ahead)], np.int64)


def _follow(route: _Route) -> Iterator[int]:
    while route is not None:
        node, route = route
        yield node
