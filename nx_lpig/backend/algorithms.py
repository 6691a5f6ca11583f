"""networkx's functions on the clique model, with its signatures, return types and errors.

core/model.py defines the model, its points (the maximal cliques) and its rows (the nodes).

A function raises NotImplementedError for a graph that is not interval, on which networkx takes
over. That must happen in the call, so none of these is itself a generator. The interface leaves
empty and directed graphs to networkx, and nodes that are not in the graph.
"""

import itertools
import math
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import Any

import networkx as nx
import numpy as np

from nx_lpig.backend import structure
from nx_lpig.backend.structure import Components
from nx_lpig.core.arrays import IntArray, WeightArray, stable_order
from nx_lpig.core.sums import sum_by
from nx_lpig.core.widths import as_integers, packed
from nx_lpig.intervals.columns import Columns, as_list
from nx_lpig.intervals.graph import IntervalGraph, store_of
from nx_lpig.intervals.store import Snapshot
from nx_lpig.recognition.recognize import Recognized, node_column, try_to_recognize


def is_chordal(G: nx.Graph) -> bool:
    _recognize(G)
    return True


is_at_free = is_perfect_graph = is_chordal  # every interval graph is all three


def chordal_graph_cliques(G: nx.Graph) -> Iterator[frozenset[Any]]:
    return (frozenset(clique) for clique in _cliques(_recognize(G)))


def chordal_graph_treewidth(G: nx.Graph) -> int:
    return int(_recognize(G).model.clique_sizes().max()) - 1


def find_cliques(G: nx.Graph, nodes: list[Hashable] | None = None) -> Iterator[list[Any]]:
    graph = _recognize(G)
    return _cliques_through(graph, nodes) if nodes else _cliques(graph)


def max_weight_clique(G: nx.Graph, weight: Hashable | None = "weight") -> tuple[list[Any], int]:
    graph = _recognize(G)
    model = graph.model
    if weight is None:
        weights = np.ones(len(model), np.int64)
    else:
        weights = _positive_weights(G, graph, weight)[model.node]
    size = model.point_count + 1
    at_points = np.cumsum(
        sum_by(model.first, weights, size) - sum_by(model.last + 1, weights, size)
    )
    point = np.argmax(at_points)
    members = (model.first <= point) & (point <= model.last) & (weights > 0)
    return graph.named(model.node[members]), int(at_points[point])


def connected_components(G: nx.Graph) -> Iterator[set[Any]]:
    graph = _recognize(G)
    offsets, numbers = graph.model.component_offsets(), graph.model.node
    # Like networkx, give them in the order of their first nodes.
    order = np.argsort(np.minimum.reduceat(numbers, offsets[:-1]))
    return (set(graph.named(numbers[offsets[i] : offsets[i + 1]])) for i in order)


def number_connected_components(G: nx.Graph) -> int:
    return len(_recognize(G).model.component_offsets()) - 1


def is_connected(G: nx.Graph) -> bool:
    return number_connected_components(G) == 1


def diameter(G: nx.Graph, e: Any = None, usebounds: bool = False, weight: Any = None) -> int:
    """The distance from a node at the first point alone to one at the last point alone."""
    model = _recognize(G).model
    if len(model.component_offsets()) > 2:
        raise nx.NetworkXError(
            "Cannot compute metric because graph is not connected."
            if usebounds is True
            else "Found infinite path length because the graph is not connected"
        )
    furthest = np.maximum.accumulate(model.last)[model.rows_started()[1:] - 1].tolist()
    point, distance = 0, int(len(model) > 1)
    while point < len(furthest) - 1:
        point, distance = furthest[point], distance + 1
    return distance


def has_path(G: nx.Graph, source: Hashable, target: Hashable) -> bool:
    graph = _snapshot(G)
    label = graph.derived(Components).label
    return label(graph.number_of(source)) == label(graph.number_of(target))


def shortest_path(
    G: nx.Graph,
    source: Any = None,
    target: Any = None,
    weight: Any = None,
    method: str = "dijkstra",
) -> Any:
    graph = _snapshot(G)
    if source is not None and target is not None:
        return graph.named(_path(graph, source, target))
    if target is not None:
        return {node: path[::-1] for node, path in _paths(graph, target).items()}
    if source is not None:
        return _paths(graph, source)
    return ((node, _paths(graph, node)) for node in graph.columns.nodes)


def shortest_path_length(
    G: nx.Graph,
    source: Any = None,
    target: Any = None,
    weight: Any = None,
    method: str = "dijkstra",
) -> Any:
    graph = _snapshot(G)
    if source is not None and target is not None:
        return len(_path(graph, source, target)) - 1
    if source is not None or target is not None:
        return _lengths(graph, target if source is None else source, len(G))
    return ((node, _lengths(graph, node, len(graph.model))) for node in graph.columns.nodes)


def single_source_shortest_path_length(
    G: nx.Graph, source: Hashable, cutoff: float | None = None
) -> dict[Any, int]:
    # Like networkx, take one more step for as long as the cutoff exceeds the steps taken.
    limit = len(G) if cutoff is None else math.ceil(min(cutoff, len(G))) if cutoff > 0 else 0
    return _lengths(_snapshot(G), source, limit)


def articulation_points(G: nx.Graph) -> Iterator[Any]:
    graph = _snapshot(G)
    entry = graph.derived(structure.blocks).entry
    return (node for node in graph.named(np.unique(graph.model.node[entry[entry >= 0]])))


def bridges(G: nx.Graph, root: Hashable | None = None) -> Iterator[tuple[Any, Any]]:
    graph = _snapshot(G)
    offsets, entry = blocks = graph.derived(structure.blocks)
    wanted = blocks.sizes() == 2
    if root is not None:
        component, _ = graph.derived(Components).find(graph.number_of(root))
        after_start = offsets[:-1] - component.start
        wanted &= (after_start >= 0) & (after_start < len(component.node))
    rows = np.where(entry < 0, offsets[:-1], entry)[wanted], offsets[1:][wanted] - 1
    u, v = np.sort(graph.model.node[np.array(rows)], axis=0)
    order = stable_order(u, v)  # that of the graph's edges
    return (edge for edge in zip(graph.named(u[order]), graph.named(v[order])))


def biconnected_components(G: nx.Graph) -> Iterator[set[Any]]:
    graph = _snapshot(G)
    offsets, entry = blocks = graph.derived(structure.blocks)
    nodes, wanted = graph.named(graph.model.node), blocks.sizes() > 1
    # A block without an entry may as well name its own first row twice.
    parts = np.where(entry < 0, offsets[:-1], entry), offsets[:-1], offsets[1:]
    listed = (part[wanted].tolist() for part in parts)
    return ({nodes[row], *nodes[start:stop]} for row, start, stop in zip(*listed))


def triangles(G: nx.Graph, nodes: Any = None) -> Any:
    return _by_node(G, nodes, lambda closed, pairs: closed)


def clustering(G: nx.Graph, nodes: Any = None, weight: Any = None) -> Any:
    return _by_node(G, nodes, lambda closed, pairs: closed and closed / pairs)


def interval_graph(intervals: Iterable[Any]) -> nx.Graph:
    listed = list(intervals)
    for interval in listed:
        if not (isinstance(interval, Sequence) and len(interval) == 2):
            raise TypeError(
                "Each interval must have length 2, and be a "
                "collections.abc.Sequence such as tuple or list."
            )
        if interval[0] > interval[1]:
            raise ValueError(f"Interval must have lower value first. Got {interval}")
    counts = Counter(map(tuple, listed))
    try:
        implicit = IntervalGraph({pair: pair for pair in counts})
    except ValueError:  # networkx has its own ways with NaN and with mixed types
        return nx.interval_graph(listed, backend="networkx")
    graph = nx.Graph()
    graph.add_nodes_from(counts)
    graph.add_edges_from(store_of(implicit).snapshot.edges())
    graph.add_edges_from((pair, pair) for pair, count in counts.items() if count > 1)
    return graph


def _recognize(graph: nx.Graph) -> Recognized:
    if (recognized := try_to_recognize(graph)) is None:
        raise NotImplementedError("the lpig backend takes only interval graphs")
    return recognized


def _snapshot(graph: nx.Graph) -> Snapshot:
    """An IntervalGraph keeps it, with all that is derived from it, until its next edit."""
    if isinstance(graph, IntervalGraph):
        return store_of(graph).snapshot
    nodes, model = _recognize(graph)
    return Snapshot(Columns(nodes, *model.ranges()), model)


def _path(graph: Snapshot, source: Hashable, target: Hashable) -> IntArray:
    find = graph.derived(Components).find
    (component, start), (other, stop) = find(graph.number_of(source)), find(graph.number_of(target))
    if component.start != other.start:
        raise nx.NetworkXNoPath(f"No path between {source} and {target}.")
    return component.node[component.path(start, stop)]


def _paths(graph: Snapshot, source: Hashable) -> dict[Any, list[Any]]:
    component, row = graph.derived(Components).find(graph.number_of(source))
    nodes, before = (graph.named(component.node[rows[1:]]) for rows in component.tree(row))
    paths = {source: [source]}
    for node, previous in zip(nodes, before):
        paths[node] = paths[previous] + [node]
    return paths


def _lengths(graph: Snapshot, source: Hashable, limit: int) -> dict[Any, int]:
    component, row = graph.derived(Components).find(graph.number_of(source))
    rows, distances = component.distances(row, limit)
    return dict(zip(graph.named(component.node[rows]), distances.tolist()))


def _by_node(G: nx.Graph, nodes: Any, value: Callable[[int, int], float]) -> Any:
    """A value from a node's triangles and pairs of neighbours, for one node, some or all."""
    graph = _snapshot(G)
    counts = graph.derived(structure.triangle_counts)
    if nodes is None:
        return dict(zip(graph.columns.nodes, map(value, *(count.tolist() for count in counts))))
    chosen = [nodes] if nodes in G else list(G.nbunch_iter(nodes))
    numbers = list(map(graph.number_of, chosen))
    values = dict(zip(chosen, map(value, *(count[numbers].tolist() for count in counts))))
    return values[nodes] if nodes in G else values


def _cliques(graph: Recognized) -> Iterator[list[Any]]:
    model = graph.model
    nodes, last = graph.named(model.node), model.last.tolist()
    rows: list[int] = []
    for point, started in enumerate(itertools.pairwise(model.rows_started().tolist())):
        rows = [row for row in rows if last[row] >= point] + list(range(*started))
        yield [nodes[row] for row in rows]


def _cliques_through(graph: Recognized, required: list[Hashable]) -> Iterator[list[Any]]:
    model, wanted = graph.model, set(required)
    rows = [row for row, node in enumerate(graph.named(model.node)) if node in wanted]
    if len(rows) < len(required) or model.first[rows].max() > model.last[rows].min():
        raise ValueError(f"The given `nodes` {required} do not form a clique")
    # The maximal cliques of the common neighbourhood are the points that all of them cover.
    low, high = model.first[rows].max(), model.last[rows].min()
    near = np.flatnonzero((model.first <= high) & (low <= model.last))
    for clique in _cliques(Recognized(graph.named(model.node[near]), model.induced(near))):
        yield [*required, *(node for node in clique if node not in wanted)]


def _positive_weights(G: nx.Graph, graph: Recognized, name: Hashable) -> WeightArray:
    missing = object()
    column = node_column(G, graph.nodes, name, missing)
    values: list[Any] = [missing] if column is None else as_list(column)
    for node, value in zip(graph.nodes, values):
        if value is missing:
            raise KeyError(f"Node {node!r} does not have the requested weight field.")
        if not isinstance(value, int):
            raise ValueError(f"The {name!r} field of node {node!r} is not an integer.")
    return as_integers(packed(np.array([max(int(value), 0) for value in values], object)))
