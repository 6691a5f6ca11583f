"""Read the caller's graph and weights into the arrays that the solvers take."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import networkx as nx

from nx_lpig.core.adjacency import Adjacency
from nx_lpig.core.arrays import WeightArray, zeros
from nx_lpig.core.memory import require_memory
from nx_lpig.core.model import CliqueModel
from nx_lpig.core.sums import negative_total, total
from nx_lpig.core.uncompiled import warn_if_slow
from nx_lpig.core.weights import ExactWeights
from nx_lpig.core.widths import as_integers, packed
from nx_lpig.errors import InvalidInputError
from nx_lpig.intervals.columns import as_list
from nx_lpig.intervals.graph import IntervalGraph
from nx_lpig.question import edge_weights
from nx_lpig.question.edge_weights import EdgeValues, EdgeWeight, read_edge_values
from nx_lpig.question.weighing import NodeWeight, node_weights, weight_column
from nx_lpig.recognition.edges import read_edges
from nx_lpig.recognition.hints import IntervalName
from nx_lpig.recognition.recognize import read_shape, recognize, require_undirected

_BYTES_PER_EDGE = 600  # of the Python objects for an edge's weight


class Intake(NamedTuple):
    """`shape` is the model of an interval graph whose edges need no weights, and else the edges.

    Where all edges weigh the same, that amount, `per_edge`, has been added to each node instead.
    """

    nodes: Sequence[Hashable]
    shape: CliqueModel | Adjacency
    weights: ExactWeights | None
    edge_weights: WeightArray | None = None
    per_edge: int = 0

    def floor(self) -> int:
        """A weight that every answer reaches. It is 0 unless some weight is negative."""
        of_nodes = 0 if self.weights is None else negative_total(self.weights.integers)
        return of_nodes + (0 if self.edge_weights is None else negative_total(self.edge_weights))


def take_in(
    G: nx.Graph,
    weight: EdgeWeight,
    node_weight: NodeWeight,
    interval: IntervalName | None,
    fallback: bool,
) -> Intake:
    nodes, shape = _read(G, interval, fallback, has_edge_weights=weight is not None)
    if weight is None:
        return Intake(nodes, shape, node_weights(G, nodes, node_weight))
    edges = _edge_values(G, nodes, shape, weight)
    column = weight_column(G, nodes, node_weight)
    unnamed = [1] * len(nodes) * (node_weight is not None)
    weights, of_edges = edges.weigh(unnamed if column is None else as_list(column))
    if any((some != of_edges[:1]).any() for some in (of_edges[:100], of_edges)):
        return Intake(nodes, edges.graph, weights, of_edges)
    per_edge = total(of_edges[:1])
    weights = weights._replace(integers=packed(as_integers(weights.integers) + per_edge))
    is_whole = isinstance(shape, CliqueModel) and (
        not callable(weight) or len(edges.graph.targets) == 2 * shape.edge_count()
    )
    return Intake(nodes, shape if is_whole else edges.graph, weights, None, per_edge)


def _read(
    G: nx.Graph, interval: IntervalName | None, fallback: bool, has_edge_weights: bool
) -> tuple[Sequence[Hashable], CliqueModel | Adjacency]:
    if not (fallback and isinstance(G, nx.Graph)):
        advice = ", unless you pass fallback=True. nx.dag_longest_path takes acyclic ones too"
        require_undirected(G, advice)
        return recognize(G, interval)
    if G.is_directed() and interval is not None:
        raise InvalidInputError("interval has no meaning in a directed graph")
    has_intervals = interval is not None or isinstance(G, IntervalGraph)
    if G.is_directed() or (has_edge_weights and not has_intervals):
        warn_if_slow(len(G))
        return read_edges(G)
    return read_shape(G, interval)


def _edge_values(
    G: nx.Graph, nodes: Sequence[Hashable], shape: CliqueModel | Adjacency, weight: EdgeWeight
) -> EdgeValues:
    edge_weights.check_kind(weight)
    if isinstance(shape, Adjacency):
        return read_edge_values(G, nodes, shape, weight)
    if not isinstance(G, IntervalGraph):
        return read_edge_values(G, nodes, read_edges(G)[1], weight)
    count = shape.edge_count()
    if callable(weight):
        require_memory(_BYTES_PER_EDGE * count, f"Weighing {count:,} edges")
        return read_edge_values(G, nodes, Adjacency.from_model(shape), weight)
    if not count:
        return EdgeValues(nodes, Adjacency.from_model(shape), [])
    edge_weights.warn_of_absence(G, weight)
    # Its edges have no attributes, so one will do for all.
    return EdgeValues(nodes, Adjacency.from_edges(len(nodes), zeros(1), zeros(1) + 1), [1, 1])
