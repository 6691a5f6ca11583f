"""From a networkx graph to its clique model, by the intervals on it or by its edges alone."""

from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import networkx as nx

from nx_lpig.core.adjacency import Adjacency
from nx_lpig.core.arrays import IntArray
from nx_lpig.core.model import CliqueModel
from nx_lpig.core.networkx_private import node_data_of
from nx_lpig.core.uncompiled import warn_if_slow
from nx_lpig.errors import NotIntervalGraphError
from nx_lpig.intervals.attributes import column_of
from nx_lpig.intervals.columns import Column
from nx_lpig.intervals.graph import IntervalGraph, attribute_column, store_of
from nx_lpig.recognition.chordal import first_non_simplicial, latest_neighbors, lexbfs
from nx_lpig.recognition.edges import read_edges
from nx_lpig.recognition.hints import IntervalName, check_named, guessed_intervals, named_model
from nx_lpig.recognition.ordering import chordal_model
from nx_lpig.recognition.witness import find_witness

_OR_INTERVALS = ", or for intervals nx_lpig.IntervalGraph(G)"
_FROM_PAIRS = "nx.from_edgelist(G) for a list of edges" + _OR_INTERVALS
# By a class or by its library, so that none of these has to be imported.
_CONVERSIONS = {
    "numpy": "nx.from_numpy_array(G) for an adjacency matrix, " + _FROM_PAIRS,
    "scipy": "nx.from_scipy_sparse_array(G)",
    "igraph": "G.to_networkx()",
    "rustworkx": "nx.from_edgelist(G.edge_list()), or add_weighted_edges_from with "
    "G.weighted_edge_list()",
    "graph_tool": "nx.from_edgelist(G.iter_edges())",
    "networkit": "networkit.nxadapter.nk2nx(G)",
    "pygraphviz": "nx.nx_agraph.from_agraph(G)",
    "pydot": "nx.nx_pydot.from_pydot(G)",
    "builtins.dict": "nx.from_dict_of_lists(G) or nx.from_dict_of_dicts(G)" + _OR_INTERVALS,
    **dict.fromkeys(
        ["pandas.DataFrame", "polars", "pyarrow"],
        "nx.from_pandas_edgelist or nx.from_pandas_adjacency on a pandas frame, or for intervals "
        "nx_lpig.IntervalGraph.from_dataframe(G)",
    ),
    **dict.fromkeys(
        ["builtins.str", "pathlib"], "nx_lpig.read_graph(G) or nx_lpig.read_intervals(G) for a file"
    ),
}


class Recognized(NamedTuple):
    """A graph's nodes, and the model that refers to them by their numbers."""

    nodes: Sequence[Hashable]
    model: CliqueModel

    def named(self, numbers: IntArray) -> list[Any]:
        return named(self.nodes, numbers)


def named(nodes: Sequence[Hashable], numbers: IntArray) -> list[Any]:
    listed: list[int] = numbers.tolist()
    return listed if nodes == range(len(nodes)) else [nodes[i] for i in listed]


def recognize(graph: nx.Graph, interval: IntervalName | None = None) -> Recognized:
    nodes, shape = read_shape(graph, interval)
    if isinstance(shape, CliqueModel):
        return Recognized(nodes, shape)
    kind, witness = find_witness(shape)
    raise NotIntervalGraphError(kind, [nodes[i] for i in witness])


def try_to_recognize(graph: nx.Graph) -> Recognized | None:
    nodes, shape = read_shape(graph)
    return Recognized(nodes, shape) if isinstance(shape, CliqueModel) else None


def read_shape(
    graph: nx.Graph, interval: IntervalName | None = None
) -> tuple[Sequence[Hashable], CliqueModel | Adjacency]:
    """The nodes, with the model of an interval graph or the edges of any other."""
    require_undirected(graph)
    warn_if_slow(len(graph))
    if isinstance(graph, IntervalGraph):
        if interval is not None:
            check_named(graph, interval)
        snapshot = store_of(graph).snapshot
        return snapshot.columns.nodes, snapshot.model
    nodes, adjacency = read_edges(graph)
    if interval is not None:
        return nodes, named_model(graph, nodes, adjacency, interval)
    hint = guessed_intervals(graph, nodes, adjacency)
    model = hint[1] if hint else model_from_edges(adjacency)
    return nodes, adjacency if model is None else model


def node_column(
    graph: nx.Graph, nodes: Sequence[Hashable], name: Hashable, default: Any
) -> Column | None:
    """One attribute by node number, as the graph holds it, or None if no node has it."""
    if isinstance(graph, IntervalGraph):
        return attribute_column(graph, name, default)
    return column_of(node_data_of(graph), name, nodes, default)


def require_graph(graph: object) -> None:
    if not isinstance(graph, nx.Graph):
        kinds = [(kind.__module__.partition(".")[0], kind.__name__) for kind in type(graph).__mro__]
        known = (_CONVERSIONS.get(name) for kind in kinds for name in (".".join(kind), kind[0]))
        library, name = kinds[0]
        found = name if library == "builtins" else f"{library}'s {name}"
        advice = next(filter(None, known), _FROM_PAIRS)
        raise TypeError(f"expected a networkx graph, not {found}. Use {advice}.")


def require_undirected(graph: nx.Graph, hint: str = "") -> None:
    require_graph(graph)
    if graph.is_directed():
        raise nx.NetworkXNotImplemented(f"not implemented for directed graphs{hint}")


def model_from_edges(adjacency: Adjacency) -> CliqueModel | None:
    order, earlier = lexbfs(adjacency)
    latest = latest_neighbors(earlier)
    if first_non_simplicial(earlier, latest) is not None:
        return None
    model = chordal_model(earlier, latest)
    return None if model is None else CliqueModel(order[model.node], model.first, model.last)
