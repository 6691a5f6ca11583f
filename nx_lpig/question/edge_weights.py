"""The weights that `weight` stands for, in the order in which the edges are listed."""

import contextlib
import itertools
import math
import operator
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, NamedTuple, TypeAlias

import networkx as nx
import numpy as np

from nx_lpig.core.adjacency import Adjacency
from nx_lpig.core.arrays import IntArray, WeightArray, arange, inverse, offsets_of, ranges
from nx_lpig.core.networkx_private import parent_of, redefines_edges, rows_of
from nx_lpig.core.weights import Edge, ExactWeights, exact_value, weigh
from nx_lpig.core.widths import ascending_order
from nx_lpig.errors import InvalidInputError
from nx_lpig.intervals.graph import IntervalGraph
from nx_lpig.question.weighing import warn_caller

EdgeWeight: TypeAlias = Any  # an attribute's name, or a function of (u, v, data)


class EdgeValues(NamedTuple):
    """The caller's `values` for the entries of `graph`. Parallel edges each have one."""

    nodes: Sequence[Hashable]
    graph: Adjacency
    values: list[Any]
    offsets: IntArray | None = None  # of each entry's values, in a multigraph

    def weigh(self, node_values: list[Any]) -> tuple[ExactWeights, WeightArray]:
        """The weights of the nodes, and in the same unit those of the entries."""
        count = len(self.values)
        weights = weigh(Owners(count + len(node_values), self.owner), self.values + node_values)
        integers, edges = weights.integers, weights.integers[:count]
        if self.offsets is not None and count > len(self.graph.targets):
            ascending = ascending_order(edges)
            edges = edges[ascending[np.maximum.reduceat(inverse(ascending), self.offsets[:-1])]]
        nodes = integers[count:] if node_values else np.zeros(len(self.nodes), integers.dtype)
        return weights._replace(integers=nodes), edges

    def owner(self, i: int) -> Any:
        """What value i belongs to: an edge or, past those, a node."""
        nodes, graph, values, offsets = self
        if i >= len(values):
            return nodes[i - len(values)]
        entry = i if offsets is None else offsets.searchsorted(i, "right") - 1
        tail = int(graph.offsets.searchsorted(entry, "right")) - 1
        return Edge(nodes[tail], nodes[graph.targets[entry]])


class Owners(Sequence[Hashable]):
    """What each value belongs to. One is worked out only when an error may have to name it."""

    def __init__(self, count: int, owner: Callable[[int], Hashable]) -> None:
        self._count, self._owner = count, owner

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, i: Any) -> Any:
        return self._owner(range(self._count)[i])


def read_edge_values(
    G: nx.Graph, nodes: Sequence[Hashable], graph: Adjacency, weight: EdgeWeight
) -> EdgeValues:
    """`graph` has the edges of `G` without self-loops. Those that a function hides are dropped."""
    data, is_one_way = _edge_data(G, nodes, graph), G.is_directed()
    if callable(weight):
        values = [weight(u, v, found) for (u, v), found in zip(_pairs(nodes, graph), data)]
        if not is_one_way:
            _make_symmetric(EdgeValues(nodes, graph, values))
        shown = np.fromiter((value is not None for value in values), bool, len(values))
        return EdgeValues(nodes, graph.keeping(shown), [*itertools.compress(values, shown)])
    # An undirected view of a directed graph shows each of two opposite arcs from its own side.
    may_differ, offsets = not is_one_way and (parent_of(G) is not None or redefines_edges(G)), None
    if G.is_multigraph():
        parallel = list(data)
        if may_differ:
            parallel = [
                {key: edges[key] for key in parallel[min(entry, opposite)]}
                for entry, (edges, opposite) in enumerate(zip(parallel, _opposites(graph).tolist()))
            ]
        offsets = offsets_of(np.fromiter(map(len, parallel), np.int64, len(parallel)))
        data = (attributes for edges in parallel for attributes in edges.values())
    found = EdgeValues(nodes, graph, [attributes.get(weight, 1) for attributes in data], offsets)
    if found.values and not any(weight in edge[-1] for edge in G.edges(data=True)):
        warn_of_absence(G, weight)
    if may_differ:
        _make_symmetric(found)
    return found


def counted_keys(G: nx.Graph, weight: EdgeWeight, walk: list[Hashable]) -> list[Hashable]:
    """For each step in a multigraph, the key of the edge whose weight it has."""
    rows = G if redefines_edges(G) else rows_of(G)
    between = list(map(operator.getitem, map(rows.__getitem__, walk), walk[1:]))
    keys = list(map(next, map(iter, between)))
    for i, parallel in enumerate(() if weight is None else between):
        if len(parallel) > 1:
            keys[i] = _counted_key(weight, walk[i], walk[i + 1], parallel)
    return keys


def _counted_key(weight: EdgeWeight, u: Hashable, v: Hashable, parallel: Any) -> Hashable:
    if not callable(weight):
        return max(parallel, key=lambda key: exact_value(Edge(u, v), parallel[key].get(weight, 1)))
    # A function sees all the edges at once. Look for one that gets the same value on its own.
    counted = weight(u, v, parallel)
    for key, data in parallel.items():
        with contextlib.suppress(LookupError, ValueError):
            if weight(u, v, {key: data}) == counted:
                return key
    return next(iter(parallel))


def check_kind(weight: EdgeWeight) -> None:
    if not (callable(weight) or isinstance(weight, Hashable)):
        raise InvalidInputError(
            "weight must be the name of an edge attribute or a function of (u, v, data), "
            f"not a {type(weight).__name__}; weights of nodes go in node_weight"
        )


def warn_of_absence(G: nx.Graph, name: Hashable) -> None:
    message = f"no edge has the attribute {name!r}, so each weighs 1"
    if any(name in attributes for attributes in itertools.islice(G.nodes.values(), 1000)):
        message += ". The nodes have it: to weigh them, pass it as `node_weight`"
    warn_caller(message)


def _edge_data(G: nx.Graph, nodes: Sequence[Hashable], graph: Adjacency) -> Iterable[Any]:
    if isinstance(G, IntervalGraph):
        return itertools.repeat({}, len(graph.targets))
    rows = G if redefines_edges(G) else rows_of(G)
    is_as_stored = rows is not G and parent_of(G) is None
    if is_as_stored and sum(map(len, rows.values())) == len(graph.targets):  # so no self-loops
        return itertools.chain.from_iterable(row.values() for row in rows.values())
    return (rows[u][v] for u, v in _pairs(nodes, graph))


def _pairs(nodes: Sequence[Hashable], graph: Adjacency) -> Iterable[tuple[Hashable, Hashable]]:
    return zip(*(map(nodes.__getitem__, e.tolist()) for e in (graph.sources(), graph.targets)))


def _opposites(graph: Adjacency) -> IntArray:
    """For each entry of an undirected graph, the other entry of its edge."""
    tails, heads, opposite = graph.sources(), graph.targets, arange(len(graph.targets))
    opposite[np.lexsort((heads, tails))] = np.lexsort((tails, heads))
    return opposite


def _make_symmetric(edges: EdgeValues) -> None:
    """Each edge must weigh the same from both sides, but for rounding."""
    opposite, values = _opposites(edges.graph), edges.values
    if edges.offsets is not None:
        opposite = ranges(edges.offsets[opposite], np.diff(edges.offsets))
    if values == (others := [values[i] for i in opposite.tolist()]):
        return
    for i in np.flatnonzero(arange(len(values)) < opposite).tolist():
        if values[i] != others[i]:
            require_alike(edges.owner(i), values[i], others[i])
        values[opposite[i]] = values[i]


def require_alike(edge: Edge, there: Any, back: Any) -> None:
    if there != back and _differ(there, back):
        raise InvalidInputError(
            f"edge {tuple(edge)!r} weighs {there!r} one way and {back!r} the other. If direction "
            "matters, pass a directed graph, such as G.to_directed()"
        )


def _differ(one: Any, other: Any) -> bool:
    """By more than a float's rounding. NaN gets its own error later."""
    if isinstance(one, float | np.floating) and isinstance(other, float | np.floating):
        return not (math.isclose(one, other) or math.isnan(one))
    return bool(one == one)
