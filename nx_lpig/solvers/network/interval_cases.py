"""Sets of ends and negative weights in an interval graph, by a branch and bound.

A case is bounded by a question that the interval solver takes. One new interval, which spans a set
of ends, stands in for them, and a negative node weighs 0 unless it is known to be on the path. The
case is split where that answer cheats: by halving a set, or by banning and demanding a node.
"""

import functools
import heapq
import itertools
from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np

from nx_lpig.core.arrays import BoolArray, IntArray, arange, inverse, zeros
from nx_lpig.core.incumbent import Incumbent, best_first
from nx_lpig.core.model import CliqueModel
from nx_lpig.core.query import Query
from nx_lpig.core.sums import sum_by
from nx_lpig.solvers.network.interval_network import IntervalNetwork
from nx_lpig.solvers.network.network import Network
from nx_lpig.solvers.network.part import expire_unless_edges_fit

Solver: TypeAlias = Callable[[Network, Query, Incumbent], None]

# Splits at negative nodes, and more for each edge of an average node, before edges are listed.
_SPLITS, _SPLITS_PER_DEGREE = 20, 2


class _Case(NamedTuple):
    choices: tuple[IntArray, ...]
    banned: tuple[int, ...] = ()
    demanded: tuple[int, ...] = ()


def solve_by_cases(network: IntervalNetwork, query: Query, best: Incumbent, solve: Solver) -> None:
    """`solve` takes any question about any network."""
    network, model = network.unpacked(), network.model
    offsets, sides = model.component_offsets(), query.end_sets()
    component = arange(len(offsets) - 1).repeat(np.diff(offsets))[inverse(model.node)]
    viable = functools.reduce(
        np.intersect1d, (component[ends] for ends in sides), np.unique(component)
    )
    bounds = sum_by(component, network.share_of_ceiling, len(offsets))[viable].tolist()

    def attempt(i: int, case: Incumbent) -> None:
        nodes = np.sort(model.node[offsets[viable[i]] : offsets[viable[i] + 1]])
        choices = tuple(np.flatnonzero(np.isin(nodes, ends)) for ends in sides)
        of_part = query.renewed(len(nodes))._replace(choices=choices)
        _Search(network.induced(nodes), of_part, case.part(nodes.__getitem__), solve).run()

    if not sides:  # this often settles all components at once, and finds a cycle if there is one
        best.tighten(_Search(network, query, best, solve).bound(_Case(()))[0])
    if not (best.is_found and best.is_over):
        best_first(bounds, attempt, best)


class _Search:
    def __init__(
        self, network: IntervalNetwork, query: Query, best: Incumbent, solve: Solver
    ) -> None:
        self.network, self.query, self.best, self.solve = network, query, best, solve
        self.first, self.last = network.model.ranges()
        self.is_negative: BoolArray = network.node_weight < 0
        self.splits = _SPLITS + _SPLITS_PER_DEGREE * network.model.edge_count() // len(network)

    def run(self) -> None:
        """The graph is connected."""
        best, middle = self.best, self.first + self.last
        choices = tuple(ends[middle[ends].argsort(kind="stable")] for ends in self.query.choices)
        if choices:  # a first answer, in case time runs out
            self.bound(_Case(tuple(ends[:1] for ends in choices)))
        if self.is_negative.any():
            self.bound(_Case(choices, banned=tuple(self.is_negative.nonzero()[0].tolist())))
        newest_first = itertools.count(0, -1)
        queue = [(-best.bound, next(newest_first), _Case(choices))]
        while self.splits and not best.is_settled:
            known, _, case = heapq.heappop(queue)
            bound, path = self.bound(case)
            if (bound := min(bound, -known)) >= best.cutoff:
                for part in self._split(case, path):
                    heapq.heappush(queue, (-bound, next(newest_first), part))
            best.tighten(max(-queue[0][0], best.cutoff - 1) if queue else best.cutoff - 1)
            if best.deadline.has_passed():
                return
        expire_unless_edges_fit(self.network.model.edge_count(), best.deadline)
        if not best.is_over:
            query = self.query._replace(choices=()).between([*choices])
            self.solve(self.network.listed(), query, best)

    def bound(self, case: _Case) -> tuple[int, IntArray]:
        """A bound, and the path that gives it. What the query allows of that is offered."""
        size, best = len(self.network), self.best
        choices = [np.setdiff1d(ends, case.banned) for ends in case.choices]
        kept = np.setdiff1d(arange(size), case.banned, assume_unique=True)
        if not all(map(len, [kept, *choices])):
            return best.cutoff - 1, zeros(0)
        spans = [ends for ends in choices if len(ends) > 1]
        model = CliqueModel.from_ends(
            np.append(self.first[kept], np.array([self.first[s].min() for s in spans], np.int64)),
            np.append(self.last[kept], np.array([self.last[s].max() for s in spans], np.int64)),
        )
        weight = np.append(self.network.node_weight[kept].clip(0), zeros(len(spans)))
        new = itertools.count(len(kept))
        ends = tuple(next(new) if len(s) > 1 else int(kept.searchsorted(s[0])) for s in choices)
        through = tuple(kept.searchsorted(case.demanded).tolist())
        query = self.query.renewed(len(weight), ends)._replace(through=through)
        cost = sum(self.network.node_weight[self._paid(case)].tolist())

        found = best.aside(0)
        found.cutoff = max(best.cutoff - cost, 0)
        self.solve(IntervalNetwork(model, weight), query, found)
        path = self._shortened(kept[found.path[found.path < len(kept)]], case)
        self._offer(path)
        best.log.method = found.log.method
        return (found.bound + cost if found.bound >= 0 else best.cutoff - 1), path

    def _paid(self, case: _Case) -> IntArray:
        """The negative nodes that every path of the case has."""
        choices = (np.setdiff1d(ends, case.banned) for ends in case.choices)
        nodes = {*case.demanded, *(int(ends[0]) for ends in choices if len(ends) == 1)}
        return np.array([node for node in nodes if self.is_negative[node]], np.int64)

    def _shortened(self, path: IntArray, case: _Case) -> IntArray:
        """Without the negative nodes whose neighbours on the path meet each other."""
        is_spare = self.is_negative[path] & ~np.isin(path, case.demanded)
        if not is_spare[1:-1].any():
            return path
        nodes, first, last = path.tolist(), self.first[path].tolist(), self.last[path].tolist()
        kept, spare = [0], len(nodes) - self.network.fewest_nodes(self.query)
        for i in range(1, len(nodes) - 1):
            meet = first[kept[-1]] <= last[i + 1] and first[i + 1] <= last[kept[-1]]
            if meet and is_spare[i] and spare:
                spare -= 1
            else:
                kept.append(i)
        return path[[*kept, -1]]

    def _offer(self, path: IntArray) -> None:
        """The stretch from its first source to its last target."""
        for side, ends in enumerate(self.query.choices):
            places = np.flatnonzero(np.isin(path, ends))
            if not len(places):
                return
            path = path[: places[-1] + 1] if side else path[places[0] :]
        self.network.offer(path, self.query, self.best)

    def _split(self, case: _Case, path: IntArray) -> list[_Case]:
        """The last is tried first."""
        if self.best.deadline.has_passed():
            return [case]
        for side, ends in enumerate(case.choices):
            if len(ends) > 1 and not (len(path) and path[-side] in ends):
                return [
                    case._replace(choices=(*case.choices[:side], half, *case.choices[side + 1 :]))
                    for half in np.array_split(ends, 2)
                ]
        unpaid = np.setdiff1d(path, self._paid(case))
        node = int(unpaid[self.network.node_weight[unpaid].argmin()])
        self.splits -= 1
        return [
            case._replace(demanded=(*case.demanded, node)),
            case._replace(banned=(*case.banned, node)),
        ]
