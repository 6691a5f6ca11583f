"""From a graph and its options to the solver that suits them, and back to the caller's nodes."""

import functools
import math
from collections.abc import Hashable
from typing import TYPE_CHECKING, Literal, TypeAlias, get_args

import networkx as nx
import numpy as np

from nx_lpig.core.arrays import IntArray, full, zeros
from nx_lpig.core.deadline import Deadline
from nx_lpig.core.incumbent import Incumbent
from nx_lpig.core.model import CliqueModel
from nx_lpig.core.query import Query
from nx_lpig.core.solution import Solution
from nx_lpig.core.stages import Stage, StageLog
from nx_lpig.core.weighted_model import WeightedModel
from nx_lpig.core.weights import Number
from nx_lpig.errors import InvalidInputError, TimeLimitError
from nx_lpig.intervals.columns import as_list, number_groups
from nx_lpig.intervals.graph import IntervalGraph, store_of
from nx_lpig.question.edge_weights import EdgeWeight, counted_keys
from nx_lpig.question.ends import End, Ends, Through
from nx_lpig.question.intake import take_in
from nx_lpig.question.progress import Report
from nx_lpig.question.weighing import NodeWeight
from nx_lpig.recognition.hints import IntervalName
from nx_lpig.recognition.recognize import named, node_column
from nx_lpig.solvers.interval import entry as interval
from nx_lpig.solvers.interval.cycle import hamiltonian_points
from nx_lpig.solvers.interval.everywhere import solve_groups
from nx_lpig.solvers.interval.lift import lift_cycle
from nx_lpig.solvers.interval.normal_paths import normal_paths
from nx_lpig.solvers.network import METHODS
from nx_lpig.solvers.paper import entry as paper

if TYPE_CHECKING:
    from nx_lpig.solvers.network.network import Network

Method: TypeAlias = Literal["auto", "sweep", "table", "fpt"]
_CHOICES = get_args(Method)


class _ProgressError(Exception):
    """Carries the caller's own error past the solvers, which would take it for one of theirs."""


class Question:
    """A graph that has been read and weighed, to be asked one thing.

    `on_progress` is told the best weight so far and a bound, from the thread that solves.
    """

    _is_trail = False

    def __init__(
        self,
        graph: nx.Graph,
        node_weight: NodeWeight = None,
        interval: IntervalName | None = None,
        method: Method = "auto",
        fallback: bool = False,
        deadline: Deadline | None = None,
        on_progress: Report | None = None,
        *,
        weight: EdgeWeight = None,
    ) -> None:
        if method not in _CHOICES:
            raise InvalidInputError(f"method must be one of {_CHOICES}, not {method!r}")
        self.graph, self._method, self._on_progress = graph, method, on_progress
        self._deadline, self._log = deadline or Deadline(), StageLog()
        self._weight, self._is_closed = weight, False
        self._counts_nodes = weight is None and node_weight is None
        self._read(node_weight, interval, fallback)

    def path(self, source: End = None, target: End = None, through: Through = None) -> Solution:
        return self.solution(self.search(source, target, through))

    def cycle(self, through: Through = None) -> Solution:
        return self.solution(self.search(through=through, closed=True))

    def search(
        self,
        source: End = None,
        target: End = None,
        through: Through = None,
        *,
        closed: bool = False,
    ) -> Incumbent:
        """The best path or cycle that is found by the deadline."""
        if closed and not (source is None and target is None):
            raise InvalidInputError(
                "cycle does not go with source or target: a cycle has no ends. To start it at a "
                "node, pass that in through"
            )
        ends = Ends.read(self.graph, source, target, through)
        best = self._search(ends, closed)
        if any(ends) and not best.is_found:
            self.exact(best)
            nouns = ("trail", "closed trail") if self._is_trail else ("path", "cycle")
            raise ends.refusal(nouns[closed], self.graph.is_directed())
        return best

    def exact(self, best: Incumbent) -> Incumbent:
        """The same, if it is proved."""
        if not best.is_settled:
            raise self._unproved(self.solution(best) if best.is_found else None)
        return best

    def names(self, best: Incumbent) -> list[Hashable]:
        return named(self.nodes, best.path)

    def hamiltonian_path(self, source: End, target: End) -> list[Hashable] | None:
        ends = Ends.read(self.graph, source, target)
        if isinstance(self.shape, CliqueModel):
            numbers, fresh_starts = normal_paths(self.shape)
            if len(fresh_starts):
                return None
            if not any(ends):
                return named(self.nodes, numbers)
        return self._spanning(ends, closed=False)

    def hamiltonian_cycle(self) -> list[Hashable] | None:
        if not isinstance(self.shape, CliqueModel):
            return self._spanning(Ends([], [], []), closed=True) or None
        chosen = hamiltonian_points(self.shape) if len(self.nodes) >= 3 else None
        if chosen is None:
            return None
        return named(self.nodes, self.shape.node[lift_cycle(self.shape, chosen)])

    def path_cover(self) -> list[list[Hashable]]:
        assert isinstance(self.shape, CliqueModel)
        numbers, fresh_starts = normal_paths(self.shape)
        nodes, starts = named(self.nodes, numbers), [0, *fresh_starts.tolist()]
        return [nodes[a:b] for a, b in zip(starts, [*starts[1:], len(nodes)]) if a < b]

    def by_group(self, *, exact: bool = False) -> dict[Hashable, Solution]:
        group, labels = self.groups()
        if len(labels) <= 1:
            found = {labels[0] if labels else None: self.path()}
        else:
            self._on_progress = None  # no one figure fits all groups
            bests = self._search_groups(group, len(labels))
            stages = self._log.stages
            found = {label: self.solution(best, stages) for label, best in zip(labels, bests)}
        if exact and not all(solution.optimal for solution in found.values()):
            raise self._unproved(found)
        return found

    def groups(self) -> tuple[IntArray, list[Hashable]]:
        """Each node's group as a number, and the labels."""
        if isinstance(self.graph, IntervalGraph):
            columns = store_of(self.graph).snapshot.columns
            return (zeros(0), []) if columns.group is None else (columns.group, [*columns.labels])
        column = node_column(self.graph, self.nodes, "group", None)
        if column is None:
            return zeros(0), []
        group, labels = number_groups(self.nodes, as_list(column))
        number = dict(zip(self.nodes, group.tolist()))
        for u, v in self.graph.edges():
            if number[u] != number[v]:
                raise InvalidInputError(
                    f"nodes {u!r} and {v!r} are adjacent, but differ in the attribute 'group'"
                )
        return group, labels

    def weighted_model(self) -> WeightedModel:
        assert isinstance(self.shape, CliqueModel)
        return WeightedModel(self.shape, None if self.weights is None else self.weights.integers)

    def solution(self, best: Incumbent, stages: tuple[Stage, ...] | None = None) -> Solution:
        path, method = self.names(best), best.log.method
        weight, bound = self._numbers(best)
        if self._on_progress:
            self._on_progress(weight, bound)
        method = self._method if self._method != "auto" and method not in METHODS else method
        return Solution(
            path,
            weight,
            method,
            stages or self._log.stages,
            bound,
            optimal=best.bound <= best.weight,
            _is_cycle=self._is_closed,
            _is_trail=self._is_trail,
            _keys=self._keys(best, path) if self.graph.is_multigraph() else None,
        )

    def length(self, units: int) -> Number:
        """A weight that a solver gave, as the caller counts it."""
        return units if self.weights is None else self.weights.total(units - self._surplus)

    def _read(self, node_weight: NodeWeight, interval: IntervalName | None, fallback: bool) -> None:
        intake = take_in(self.graph, self._weight, node_weight, interval, fallback)
        self.nodes, self.shape, self.weights, self._edge_weights, per_edge = intake
        self._surplus = per_edge  # a path has one edge fewer than it has nodes
        self._floor = intake.floor()
        if isinstance(self.shape, CliqueModel):
            self._log.record("model", nodes=len(self.nodes), points=self.shape.point_count)

    def _keys(self, best: Incumbent, path: list[Hashable]) -> list[Hashable]:
        return counted_keys(self.graph, self._weight, path + path[: self._is_closed])

    def _starting_at(self, node: int, cycle: IntArray) -> IntArray:
        return np.roll(cycle, -(cycle == node).argmax())

    def _search(self, ends: Ends, closed: bool, least: int | None = None) -> Incumbent:
        """It ends as soon as it knows that no answer weighs `least`."""
        query = Query.on(len(self.nodes), closed=closed, method=self._method)
        query = ends.added_to(query, self.nodes)
        self._is_closed, self._surplus = closed, 0 if closed else self._surplus
        best = Incumbent(self._floor, self._deadline, self._log)
        best.cutoff = self._floor if least is None else least
        if self._on_progress:
            best.report = functools.partial(self._report, best)
        found = best
        if closed and query.through:
            found = best.part(functools.partial(self._starting_at, query.through[0]))
        try:
            self._solve(query, found, ends.is_backwards)
            return best
        except _ProgressError as carrier:
            error = carrier.args[0]
        raise error

    def _solve(self, query: Query, best: Incumbent, backwards: bool) -> None:
        """The one place where a solver is chosen."""
        if query.closed:
            self._refuse_fpt("cycles")
        if not self.nodes:
            return best.settle()
        is_plain = not (query.ends or query.choices or query.through or self._floor)
        if not (is_plain and isinstance(self.shape, CliqueModel)):
            network = self._network()
            if backwards:
                network, best = network.reversed(), best.part(np.flip)
            return _solve_network(network, query, best)
        if query.method == "fpt":
            with best.deadline.cutting_short():
                paper.solve(self.weighted_model(), query, best)
        if not best.is_settled:
            interval.solve(self.weighted_model(), query, best)

    def _search_groups(self, group: IntArray, count: int) -> list[Incumbent]:
        self._refuse_fpt("a path for each group")
        query = Query.on(len(self.nodes), method=self._method)
        bests = [Incumbent(self._floor, self._deadline, self._log) for _ in range(count)]
        if isinstance(self.shape, CliqueModel) and not self._floor:
            solve_groups(self.weighted_model(), query, group, bests)
            return bests
        network, order = self._network(), group.argsort(kind="stable")
        for nodes, best in zip(np.split(order, np.bincount(group).cumsum()[:-1]), bests):
            part = network.induced(nodes)
            _solve_network(part, query.renewed(len(nodes)), best.part(nodes.__getitem__))
        return bests

    def _network(self) -> "Network":
        # Imported only when needed, so that a run on intervals does not wait for its many modules.
        from nx_lpig.solvers.network.interval_network import IntervalNetwork
        from nx_lpig.solvers.network.network import Network

        if self._floor:
            self._refuse_fpt("negative weights")
        self._refuse_fpt(
            "fixed ends, edge weights, nodes to pass through, or a graph that is not an interval "
            "graph"
        )
        weight = full(len(self.nodes), 1) if self.weights is None else self.weights.integers
        if isinstance(self.shape, CliqueModel):
            return IntervalNetwork(self.shape, weight)
        return Network(self.shape, weight, self._edge_weights, self.graph.is_directed())

    def _spanning(self, ends: Ends, closed: bool) -> list[Hashable] | None:
        best = self.exact(self._search(ends, closed, least=len(self.nodes)))
        return self.names(best) if best.weight == len(self.nodes) else None

    def _refuse_fpt(self, work: str) -> None:
        if self._method == "fpt":
            raise InvalidInputError(f'the method "fpt" cannot do {work}')

    def _unproved(self, best_so_far: object) -> nx.NetworkXError:
        message = "the time limit passed before an answer was found or ruled out"
        if best_so_far is not None:
            message = (
                "the time limit passed before the answer was proved. This error's `solution` has "
                "the best so far, which `solve` would return."
            )
        return self._deadline.refusal or TimeLimitError(message, best_so_far)

    def _report(self, best: Incumbent) -> None:
        if self._on_progress and best.is_found and best.bound < math.inf:
            try:
                self._on_progress(*self._numbers(best))
            except Exception as error:
                raise _ProgressError(error) from None

    def _numbers(self, best: Incumbent) -> tuple[Number, Number]:
        """The weight and the bound, as the caller counts them."""
        weight, bound = (best.weight, best.bound) if best.is_found else (self._surplus,) * 2
        if self.weights is None:
            return weight, bound
        total = self.length(weight)
        return total, total if bound == weight else self.weights.bound(bound - self._surplus)


def _solve_network(network: "Network", query: Query, best: Incumbent) -> None:
    from nx_lpig.solvers.network.entry import solve

    solve(network, query, best)
