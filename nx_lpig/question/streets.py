"""Read each edge of a graph on its own, and pair off the arcs of two-way streets."""

import itertools
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from nx_lpig.core.memory import require_memory
from nx_lpig.core.networkx_private import parent_of
from nx_lpig.core.weights import Edge, ExactWeights, exact_value, weigh
from nx_lpig.core.widths import as_integers
from nx_lpig.errors import InvalidInputError
from nx_lpig.intervals.columns import as_list
from nx_lpig.intervals.graph import IntervalGraph
from nx_lpig.question.edge_weights import (
    EdgeWeight,
    Owners,
    check_kind,
    require_alike,
    warn_of_absence,
)
from nx_lpig.question.weighing import NodeWeight, weight_column
from nx_lpig.recognition.edges import read_edges
from nx_lpig.solvers.network.trails.streets import Streets

_BYTES_PER_EDGE = 1000
_PARTS = 10**9  # opposite arcs that differ by no more than one in so many are equal


class _Arc(NamedTuple):
    tail: int
    head: int
    key: Hashable
    value: Any


class StreetIntake(NamedTuple):
    """`keys` is by arc. `weights` has just the unit and the type."""

    nodes: Sequence[Hashable]
    streets: Streets
    keys: list[Hashable]
    weights: ExactWeights


def read_streets(
    G: nx.Graph, weight: EdgeWeight, node_weight: NodeWeight, two_way: bool
) -> StreetIntake:
    """Without any weights, each edge weighs 1."""
    check_kind(weight)
    if isinstance(G, IntervalGraph):
        require_memory(_BYTES_PER_EDGE * G.number_of_edges(), "Listing the edges")
    is_view = parent_of(G) is not None
    nodes = read_edges(G)[0] if is_view else list(G)
    arcs = list(_arcs(G, nodes, weight, unweighted=int(node_weight is None)))
    if is_view:  # whose order may vary with the hash seed
        arcs.sort(key=lambda arc: arc[:2])
    if not G.is_directed():
        pairs: list[tuple[_Arc, _Arc | None]] = [(arc, arc) for arc in arcs]
    else:
        pairs = list(_paired(nodes, arcs)) if two_way else [(arc, None) for arc in arcs]
    both = [arc for there, back in pairs for arc in (there, back or there)]

    column = weight_column(G, nodes, node_weight)
    of_nodes = [1] * len(nodes) * (node_weight is not None) if column is None else as_list(column)
    is_weighted = weight is not None or node_weight is None
    values = [arc.value for arc in both] if is_weighted else []

    def owner(i: int) -> Hashable:
        is_edge = i < len(values)
        return Edge(nodes[both[i].tail], nodes[both[i].head]) if is_edge else nodes[i - len(values)]

    weights = weigh(Owners(len(values) + len(of_nodes), owner), values + of_nodes)
    integers = as_integers(weights.integers)
    of_arcs = integers[: len(both)] if is_weighted else np.zeros(len(both), integers.dtype)
    node_weights = integers[len(values) :] if of_nodes else np.zeros(len(nodes), integers.dtype)

    tail = np.array([arc[:2] for arc, _ in pairs], np.int64).ravel()
    is_open = np.ones(len(both), bool)
    is_open[1::2] = [back is not None or there.tail == there.head for there, back in pairs]
    is_directed = not (is_open.all() and (of_arcs[::2] == of_arcs[1::2]).all())
    streets = Streets(node_weights, tail, of_arcs, is_open, is_directed)
    return StreetIntake(nodes, streets, [arc.key for arc in both], weights)


def _arcs(
    G: nx.Graph, nodes: Sequence[Hashable], weight: EdgeWeight, unweighted: int
) -> Iterator[_Arc]:
    """Each edge that `weight` does not hide. An undirected one leads from its lower number."""
    number, is_multigraph = dict(zip(nodes, itertools.count())), G.is_multigraph()
    may_differ = not G.is_directed() and (callable(weight) or parent_of(G) is not None)

    def value(u: Hashable, v: Hashable, key: Hashable, data: Any) -> Any:
        if not callable(weight):
            return unweighted if weight is None else data.get(weight, 1)
        try:
            return weight(u, v, {key: data} if is_multigraph else data)
        except KeyError as error:
            if not is_multigraph:
                raise
            raise InvalidInputError(
                f"weight looks up {error}, but each of parallel edges is weighed on its own here, "
                "as (u, v, {key: data})"
            ) from error

    is_named = weight is not None and not callable(weight)
    if is_named and G.size() and not any(weight in edge[-1] for edge in G.edges(data=True)):
        warn_of_absence(G, weight)
    for u, v, *keys, data in G.edges(keys=True, data=True) if is_multigraph else G.edges(data=True):
        key = keys[0] if keys else None
        arc = _Arc(number[u], number[v], key, value(u, v, key, data))
        if may_differ:
            require_alike(Edge(u, v), arc.value, value(v, u, key, G.edges[v, u, *keys]))
        if arc.value is not None or not callable(weight):
            is_turned = arc.tail > arc.head and not G.is_directed()
            yield arc._replace(tail=arc.head, head=arc.tail) if is_turned else arc


def _paired(nodes: Sequence[Hashable], arcs: list[_Arc]) -> Iterator[tuple[_Arc, _Arc | None]]:
    """Each street's two arcs, or its one. Taking the heaviest first makes the most pairs."""
    between = defaultdict(list)
    for arc in arcs:
        exact = exact_value(Edge(nodes[arc.tail], nodes[arc.head]), arc.value)
        between[min(arc[:2]), max(arc[:2])].append((exact, arc))
    for group in between.values():
        waiting: list[tuple[Any, _Arc]] = []  # they all lead the same way
        for exact, arc in sorted(group, key=lambda each: each[0], reverse=True):
            while waiting and not _are_equal(waiting[0][0], exact):
                yield waiting.pop(0)[1], None
            if not waiting or waiting[0][1].tail != arc.head:
                waiting.append((exact, arc))
                continue
            first = waiting.pop(0)[1]
            if arc.tail == arc.head:
                yield first, None
            else:  # floats that differ by their rounding would make the street directed
                is_rounded = isinstance(arc.value, float | np.floating)
                yield first, arc._replace(value=first.value) if is_rounded else arc
        yield from ((arc, None) for _, arc in waiting)


def _are_equal(more: Any, less: Any) -> bool:
    return more == less or (more - less) * _PARTS <= max(more, -less)
