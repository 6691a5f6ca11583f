"""Improve a path by solving one narrow region after another exactly.

The region keeps all its edges. Outside it there remain the path, each stretch of which becomes one
edge, and a forest of detours. The old path is still there, so the new one is no lighter.
"""

import itertools
from collections.abc import Iterator

import numpy as np

from nx_lpig.core.arrays import BoolArray, FloatArray, IntArray, arange, full, ranges, zeros
from nx_lpig.core.incumbent import Incumbent
from nx_lpig.core.query import Query
from nx_lpig.core.reach import reach
from nx_lpig.solvers.network.narrow.attempts import Narrow
from nx_lpig.solvers.network.network import Edges, Network
from nx_lpig.solvers.network.wide.detours import detours

_USUAL_WORK = 1e7  # for one region
_FEWEST, _MOST = 3, 100  # regions in one call, which make do with less work or get more
_FIXED_WORK, _WORK_PER_NODE = 7e5, 100  # of cutting a region out
_NOISE = 0.3
# Regions take turns to keep only the path and the edges with this much use, and are then larger.
_LEAST_USES = (-1, 0.1, 0.4)


class Regions:
    def __init__(self, network: Network, query: Query) -> None:
        self._query = query
        self._network, self._pairs, self._random = network, network.pairs, np.random.default_rng(0)
        self._sizes, self._least_uses = (
            dict.fromkeys(_LEAST_USES, 200.0),
            itertools.cycle(_LEAST_USES),
        )
        both = Edges(self._pairs.one, self._pairs.other, zeros(len(self._pairs.one)))
        self._both_ways = Network.from_edges(network.node_weight, both, directed=False).graph

    def improve(self, path: IntArray, use: FloatArray, work: float) -> Iterator[IntArray]:
        """The path after each region, for about `work` nanoseconds.

        Detours prefer the edges of which the linear program makes the most `use`.
        """
        allowed = min(max(_USUAL_WORK, work / _MOST), work / _FEWEST)
        of_pair, size = np.bincount(self._pairs.of_edge, use), len(self._network)
        for turn in itertools.count():
            if turn % 16 == 0:
                promise = of_pair + _NOISE * (self._random.random(len(of_pair)) - 0.5)
                preferred = np.argsort(-promise, kind="stable")
            least = next(self._least_uses)
            ball = reach(
                self._both_ways, [int(self._random.choice(path))], round(self._sizes[least])
            ).nodes
            path, spent, is_solved = self._solve(path, ball, promise > least, preferred, allowed)
            self._sizes[least] = min(
                max(self._sizes[least] * (1.15 if is_solved else 0.7), 4), size
            )
            yield path
            if (work := work - spent - _FIXED_WORK - _WORK_PER_NODE * size) < 0:
                break

    def _solve(
        self, path: IntArray, ball: IntArray, is_good: BoolArray, preferred: IntArray, work: float
    ) -> tuple[IntArray, float, bool]:
        network, is_inside = self._network, np.zeros(len(self._network), bool)
        is_inside[ball] = True
        if self._query.closed:
            path = np.roll(path, -is_inside[path].argmax())
        is_free = is_inside[path]
        is_kept = is_free | np.roll(is_free, 1) | np.roll(is_free, -1)
        is_kept[[0, -1]] = True
        kept = np.flatnonzero(is_kept)
        edges = self._free_edges(path, is_inside, is_good, preferred)
        is_new = np.zeros(len(network), bool)
        is_new[edges.tail] = is_new[edges.head] = True
        is_new[path] = False
        nodes = np.append(path[kept], np.flatnonzero(is_new))
        number = full(len(network), -1)
        number[nodes] = arange(len(nodes))
        along = self._stretches(path, kept)
        along = along.among(~(is_free[kept[along.tail]] & is_free[kept[along.head]]))
        edges = along.followed_by(Edges(number[edges.tail], number[edges.head], edges.weight))
        region = Network.from_edges(network.node_weight[nodes], edges, network.directed)

        # An end outside the region stays where it is, which makes the tables far smaller.
        ends = [] if self._query.closed else [0, len(kept) - 1]
        fixed = [end for i, end in enumerate(ends) if i < len(self._query.ends) or not is_free[-i]]
        is_turned = len(fixed) == 1 and fixed != [0]
        before, after = self._query.before[nodes], self._query.after[nodes]
        before[fixed] = after[fixed] = 0
        if is_turned:
            region, before, after = region.reversed(), after, before
        narrow = Narrow(region, self._query._replace(before=before, after=after, ends=tuple(fixed)))
        is_solved = narrow.attempt(work, found := Incumbent(region.floor))
        spent = narrow.planner.effort + narrow.work_done
        if not is_solved:
            return path, spent, False
        order = found.path[::-1] if is_turned else found.path
        return self._with_stretches(order, nodes, path, kept), spent, True

    def _free_edges(
        self, path: IntArray, is_inside: BoolArray, is_good: BoolArray, preferred: IntArray
    ) -> Edges:
        """The edges within the region, and those of its detours."""
        one, other, pair_of = self._pairs
        is_barred = np.zeros(len(is_inside), bool)
        is_barred[path] = ~is_inside[path]
        is_within = is_inside[one] & is_inside[other]
        is_chosen = is_within & (
            is_good | self._network.is_step(path, self._query.closed, one, other)
        )
        free = preferred[~(is_barred[one] | is_barred[other] | is_within)[preferred]]
        is_chosen[free] = detours(one[free], other[free], is_inside.astype(np.int64))
        return self._network.edges.among(np.flatnonzero(is_chosen[pair_of]))

    def _stretches(self, path: IntArray, kept: IntArray) -> Edges:
        """An edge from each `kept` position of the path to the next, for all that lies between."""
        network = self._network
        tails = arange(len(kept) - (not self._query.closed))
        heads = (tails + 1) % len(kept)
        if self._query.closed:
            path, kept = np.append(path, path[0]), np.append(kept, len(path))
        steps = network.weights_of(path[:-1], path[1:]) + network.node_weight[path[1:]]
        weight = np.add.reduceat(steps, kept[:-1]) - network.node_weight[path[kept[1:]]]
        return Edges(tails, heads, weight)

    def _with_stretches(
        self, order: IntArray, nodes: IntArray, path: IntArray, kept: IntArray
    ) -> IntArray:
        """Put back the nodes between each two that were kept."""
        place = np.append(kept, len(path) + arange(len(nodes) - len(kept)))[order]
        following = np.roll(order, -1) if self._query.closed else np.append(order[1:], order[-1])
        step = np.where(np.maximum(order, following) < len(kept), following - order, 0)
        if self._network.directed:
            step = step.clip(0)
        counts = np.where(abs(step) == 1, abs(np.roll(place, -1) - place), 1)
        places = place.repeat(counts) + ranges(0 * counts, counts) * step.repeat(counts)
        return np.append(path, nodes[len(kept) :])[places]
