"""From a graph and its options to the solver that suits them, and back to the caller's nodes."""

import math
from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import Literal, TypeAlias, get_args

import networkx as nx
import numpy as np

from nx_lpig.core.arrays import IntArray, WeightArray, full, zeros
from nx_lpig.core.candidates import improved, is_settled, target_beyond
from nx_lpig.core.model import CliqueModel
from nx_lpig.core.request import Answer, Deadline, Request
from nx_lpig.core.solution import Solution
from nx_lpig.core.stages import Stage
from nx_lpig.core.weights import Number
from nx_lpig.errors import InvalidInputError
from nx_lpig.intervals.columns import as_list, number_groups
from nx_lpig.intervals.graph import IntervalGraph, store_of
from nx_lpig.question.edge_weights import EdgeWeight
from nx_lpig.question.intake import take_in
from nx_lpig.question.progress import Report
from nx_lpig.question.weighing import NodeWeight
from nx_lpig.recognition.hints import IntervalName
from nx_lpig.recognition.recognize import named, node_column
from nx_lpig.solvers.interval import components
from nx_lpig.solvers.interval.cycle import hamiltonian_points
from nx_lpig.solvers.interval.everywhere import find_paths
from nx_lpig.solvers.interval.fixed_ends.ends_and_bonuses import solve_in_component
from nx_lpig.solvers.interval.lift import lift_cycle
from nx_lpig.solvers.interval.normal_paths import normal_paths
from nx_lpig.solvers.network import METHODS
from nx_lpig.solvers.network.network import Network
from nx_lpig.solvers.paper import pipeline

Method: TypeAlias = Literal["auto", "sweep", "table", "fpt"]
_CHOICES = get_args(Method)


def _network_path(
    network: Network, request: Request, source: int | None = None, target: int | None = None
) -> Answer:
    # Imported only when needed, so that a run on intervals does not wait for its many modules.
    from nx_lpig.solvers.network.entry import find_path

    return find_path(network, request, source, target)


def _network_cycle(network: Network, request: Request) -> Answer:
    from nx_lpig.solvers.network.entry import find_cycle

    return find_cycle(network, request)


class Question:
    """A graph that has been read and weighed.

    `on_progress` is told the best weight so far and a bound, from the thread that solves.
    """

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
        self.graph, self._on_progress = graph, on_progress
        self.request = Request(method, deadline=deadline or Deadline())
        intake = take_in(graph, weight, node_weight, interval, fallback)
        self.nodes, self.shape, self.weights, self._edge_weights, self._per_edge = intake
        self._surplus, self._reported = 0, (-1, math.inf)
        if isinstance(self.shape, CliqueModel):
            self.request.log.record("model", nodes=len(graph), points=self.shape.point_count)
        if on_progress:
            self.request = replace(self.request, report=self._report)

    def path(self, source: Hashable | None = None, target: Hashable | None = None) -> Solution:
        return self._solution(self._path(*self._ends(source, target)))

    def path_nodes(self, source: Hashable | None, target: Hashable | None) -> list[Hashable]:
        """The nodes of `path`, without the cost of its stages and its exact weight."""
        return named(self.nodes, self._path(*self._ends(source, target)).path)

    def cycle(self) -> Solution:
        return self._solution(self._cycle())

    def hamiltonian_path(self, source: Hashable, target: Hashable) -> list[Hashable] | None:
        ends = self._ends(source, target)
        if isinstance(self.shape, CliqueModel):
            numbers, fresh_starts = normal_paths(self.shape)
            if len(fresh_starts):
                return None
            if ends == (None, None):
                return named(self.nodes, numbers)
        try:
            return self._if_spanning(lambda: self._path(*ends))
        except nx.NetworkXNoPath:
            return None

    def hamiltonian_cycle(self) -> list[Hashable] | None:
        if not isinstance(self.shape, CliqueModel):
            return self._if_spanning(self._cycle) or None
        chosen = hamiltonian_points(self.shape) if len(self.nodes) >= 3 else None
        if chosen is None:
            return None
        return named(self.nodes, self.shape.node[lift_cycle(self.shape, chosen)])

    def path_cover(self) -> list[list[Hashable]]:
        assert isinstance(self.shape, CliqueModel)
        numbers, fresh_starts = normal_paths(self.shape)
        nodes, starts = named(self.nodes, numbers), [0, *fresh_starts.tolist()]
        return [nodes[a:b] for a, b in zip(starts, [*starts[1:], len(nodes)]) if a < b]

    def by_group(self) -> dict[Hashable, Solution]:
        group, labels = self.groups()
        if len(labels) <= 1:
            return {labels[0] if labels else None: self.path()}
        self._refuse_fpt("a path for each group")
        self._surplus, self._on_progress = self._per_edge, None  # no one figure fits all groups
        if isinstance(self.shape, CliqueModel):
            answers = find_paths(self.shape, self.integers, group, self.request)
        else:
            network, answers = self._network(), []
            for nodes in np.split(group.argsort(kind="stable"), np.bincount(group).cumsum()[:-1]):
                found = _network_path(network.induced(nodes), self.request)
                answers.append(found._replace(path=nodes[found.path]))
        stages = self.request.log.stages
        return {label: self._solution(found, stages) for label, found in zip(labels, answers)}

    @property
    def integers(self) -> WeightArray | None:
        return None if self.weights is None else self.weights.integers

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

    def _path(self, source: int | None, target: int | None) -> Answer:
        self._surplus = self._per_edge  # a path has one edge fewer than it has nodes
        if isinstance(self.shape, CliqueModel) and source is None and target is None:
            return self._interval_path(self.shape)
        try:
            return self._path_with_ends(source, target)
        except nx.NetworkXNoPath:
            one, other = (None if end is None else self.nodes[end] for end in (source, target))
            order = " in this direction" * self.graph.is_directed()
            raise nx.NetworkXNoPath(f"no path joins {one!r} and {other!r}{order}") from None

    def _cycle(self) -> Answer:
        self._refuse_fpt("cycles")
        if isinstance(self.shape, CliqueModel):
            return components.find_cycle(self.shape, self.integers, self.request)
        return _network_cycle(self._network(), self.request)

    def _interval_path(self, model: CliqueModel) -> Answer:
        if self.request.method == "fpt":
            with self.request.deadline.cutting_short():
                return pipeline.find_path(model, self.integers, self.request)
            # Time ran out, and the paper's algorithm has no partial answer to give.
        return components.find_path(model, self.integers, self.request)

    def _path_with_ends(self, source: int | None, target: int | None) -> Answer:
        """In an interval graph, the solver for networks gets only the gap that is left."""
        if not isinstance(self.shape, CliqueModel) or source == target:
            return _network_path(self._network(), self.request, source, target)
        self._refuse_fpt("fixed ends")
        ends = tuple(end for end in (source, target) if end is not None)
        best = solve_in_component(self.shape, self.integers, ends, self.request)
        best = best._replace(path=best.path[::-1]) if source is None else best
        if is_settled(best, self.request.target) or (len(best.path) and self.request.expired()):
            return best
        self.request = replace(self.request, target=target_beyond(best, self.request.target))
        found = _network_path(self._network(), self.request, source, target)
        return improved(best, found)._replace(method=found.method)

    def _network(self) -> Network:
        self._refuse_fpt("fixed ends, edge weights, or a graph that is not an interval graph")
        nodes = full(len(self.nodes), 1) if self.integers is None else self.integers
        return Network.of(self.shape, nodes, self._edge_weights, directed=self.graph.is_directed())

    def _if_spanning(self, find: Callable[[], Answer]) -> list[Hashable] | None:
        """With a target, the search ends as soon as it knows that some node is left out."""
        self.request = replace(self.request, target=len(self.nodes))
        path = find().path
        return named(self.nodes, path) if len(path) == len(self.nodes) else None

    def _ends(self, source: Hashable, target: Hashable) -> tuple[int | None, int | None]:
        return self._number("source", source), self._number("target", target)

    def _number(self, role: str, node: Hashable | None) -> int | None:
        if node is None:
            return None
        if node not in self.graph:
            raise nx.NodeNotFound(f"the {role} {node!r} is not in the graph")
        return self.nodes.index(node)

    def _refuse_fpt(self, work: str) -> None:
        if self.request.method == "fpt":
            raise InvalidInputError(f'the method "fpt" cannot do {work}')

    def _report(self, weight: int, bound: int) -> None:
        """Each part of a solver tells what it knows, which may be less than another has told."""
        self._reported = max(weight, self._reported[0]), min(bound, self._reported[1])
        if self._on_progress:
            self._on_progress(*self._numbers(self._reported[0], int(self._reported[1])))

    def _numbers(self, weight: int, bound: int) -> tuple[Number, Number]:
        if self.weights is None:
            return weight, bound
        total = self.weights.total(max(weight - self._surplus, 0))
        return total, total if bound == weight else self.weights.bound(bound - self._surplus)

    def _solution(self, answer: Answer, stages: tuple[Stage, ...] | None = None) -> Solution:
        if self._on_progress:
            answer = answer._replace(bound=int(min(answer.bound, self._reported[1])))
        weight, bound = self._numbers(answer.weight, answer.bound)
        if self._on_progress:
            self._on_progress(weight, bound)
        as_asked = self.request.method != "auto" and answer.method not in METHODS
        return Solution(
            named(self.nodes, answer.path),
            weight,
            self.request.method if as_asked else answer.method,
            stages or self.request.log.stages,
            bound,
            optimal=answer.weight == answer.bound,
        )
