"""The questions in which each edge counts on its own: trails, and cycles on two-way streets."""

from collections.abc import Hashable
from typing import Any

import networkx as nx
import numpy as np

from nx_lpig.core.arrays import IntArray
from nx_lpig.core.incumbent import Incumbent
from nx_lpig.core.query import Query
from nx_lpig.core.uncompiled import warn_if_slow
from nx_lpig.errors import InvalidInputError
from nx_lpig.question.question import Question
from nx_lpig.question.weighing import NodeWeight
from nx_lpig.recognition.hints import IntervalName
from nx_lpig.recognition.recognize import named, require_graph


def question_for(
    G: nx.Graph, *, cycle: bool, trail: bool = False, two_way: bool = False, **options: Any
) -> Question:
    """`options` are those of `Question`. A path could not use a street twice in any case."""
    require_graph(G)
    if trail or (two_way and cycle and G.is_directed() and options["fallback"]):
        return _StreetQuestion(G, trail, two_way, **options)
    return Question(G, **options)


class _StreetQuestion(Question):
    """Its solver gives walks: a first node, and then arcs."""

    def __init__(self, G: nx.Graph, trail: bool, two_way: bool, **options: Any) -> None:
        self._is_trail, self._two_way = trail, two_way
        super().__init__(G, **options)

    def names(self, best: Incumbent) -> list[Hashable]:
        nodes = self._streets.nodes_of(best.path)
        return named(self.nodes, nodes[: len(nodes) - self._is_closed])

    def _read(self, node_weight: NodeWeight, interval: IntervalName | None, fallback: bool) -> None:
        from nx_lpig.question.streets import read_streets  # like the solver, only when needed

        if self._is_trail and node_weight is not None:
            raise InvalidInputError(
                "trail does not go with node_weight: a trail may visit a node any number of times"
            )
        self._refuse_fpt("trails" if self._is_trail else "cycles")
        warn_if_slow(len(self.graph))
        intake = read_streets(self.graph, self._weight, node_weight, self._two_way)
        self.nodes, self._streets, self._arc_keys, self.weights = intake
        self._floor, self._surplus = self._streets.floor(), 0
        self._log.record("streets", nodes=len(self.nodes), edges=len(self._arc_keys) // 2)

    def _keys(self, best: Incumbent, path: list[Hashable]) -> list[Hashable]:
        return [self._arc_keys[arc] for arc in best.path[1:].tolist()]

    def _starting_at(self, node: int, cycle: IntArray) -> IntArray:
        arcs = cycle[1:]
        return np.append(node, np.roll(arcs, -(self._streets.tail[arcs] == node).argmax()))

    def _solve(self, query: Query, best: Incumbent, backwards: bool) -> None:
        from nx_lpig.solvers.network.trails.entry import solve

        streets, query = self._streets, query._replace(trail=self._is_trail)
        if not self.nodes:
            best.settle()
        elif backwards:
            solve(streets.reversed(), query, best.part(streets.backwards))
        else:
            solve(streets, query, best)
