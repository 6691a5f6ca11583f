"""All that the package uses of networkx beyond its documented interface.

When a release of networkx breaks something, this is the module to mend.
"""

import functools
import inspect
import sys
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from typing import Any, Self, TypeAlias

import networkx as nx
from networkx.readwrite.gexf import GEXF
from networkx.readwrite.graphml import GraphML
from networkx.utils import backends

NeighborDicts: TypeAlias = Mapping[Hashable, Mapping[Hashable, Any]]
NodeData: TypeAlias = Mapping[Hashable, dict[Any, Any]]

_STORED_EDGES = [kind.adj for kind in (nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph)]
_DISPATCHER_DEPTH = 5  # this module, its caller, a property, a comprehension, the dispatcher


class ComputedGraph(nx.Graph):
    """A graph whose subclass works out its nodes and edges when networkx reads them."""

    # networkx would keep its conversions of the graph, and miss edits to attributes.
    __networkx_cache__ = None

    def __new__(cls, *args: Any, **kwargs: Any) -> Self:
        # That of `nx.Graph` asks the backends for a class of theirs.
        return object.__new__(cls)

    def _computed_rows(self) -> NeighborDicts:
        raise NotImplementedError

    def _computed_node_data(self) -> NodeData:
        raise NotImplementedError

    @property
    def _adj(self) -> NeighborDicts:
        return self._computed_rows()

    @property
    def _node(self) -> NodeData:
        return self._computed_node_data()

    @property  # type: ignore[misc]
    def __class__(self) -> type[nx.Graph]:
        # networkx builds its results and views by adding edges to `G.__class__()`.
        return nx.Graph


def rows_of(graph: nx.Graph) -> NeighborDicts:
    """Like `graph.adj`, without the cost of a view for each row."""
    if redefines_edges(graph):
        return {node: dict.fromkeys(graph[node]) for node in graph}
    return graph._adj


def redefines_edges(graph: nx.Graph) -> bool:
    """Whether its class may show other edges than it stores, as a complement does."""
    kind = type(graph)
    return kind.__getitem__ is not nx.Graph.__getitem__ or kind.adj not in _STORED_EDGES


def node_data_of(graph: nx.Graph) -> NodeData:
    """Like `graph.nodes`, without the cost of the view."""
    return graph._node


def parent_of(graph: nx.Graph) -> nx.Graph | None:
    """The graph of which this is a view, if it is one."""
    return getattr(graph, "_graph", None)


def graph_over(node_data: NodeData, rows: NeighborDicts) -> nx.Graph:
    """An ordinary graph that reads these mappings."""
    graph = nx.Graph()
    graph._node, graph._adj = node_data, rows
    return graph


def edits_blocked_by_freezing(graph: nx.Graph) -> list[str]:
    """The names of the methods that `nx.freeze` has replaced on this graph."""
    fields = vars(graph).copy()  # a reader in another thread may add to them
    return [name for name, value in fields.items() if value is nx.classes.function.frozen]


def write_as_text(kind: type) -> None:
    """Let the GraphML and GEXF writers take attributes of this type. They have no hook for it."""

    def extended(construct_types: Callable[[Any], None]) -> Callable[[Any], None]:
        @functools.wraps(construct_types)
        def construct(writer: Any) -> None:
            construct_types(writer)
            writer.xml_type[kind] = "string"

        return construct

    for format in (GraphML, GEXF):
        format.construct_types = extended(format.construct_types)


def is_installed(backend: str) -> bool:
    return backend in backends.backends


def forget_conversion(graph: nx.Graph, backend: str) -> None:
    (getattr(graph, "__networkx_cache__", None) or {}).get("backends", {}).pop(backend, None)


def is_dispatchable(name: str) -> bool:
    return name in backends._registered_algorithms


def own_code(name: str) -> Callable[..., Any]:
    """networkx's implementation of a dispatchable function, without the dispatcher."""
    return backends._registered_algorithms[name].orig_func


def graph_parameters(name: str) -> Mapping[str, int]:
    """The name and position of each parameter that takes a graph, or a list of them."""
    return backends._registered_algorithms[name].graphs


def graphs_in_call(name: str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> Iterator[Any]:
    for key, place in graph_parameters(name).items():
        yield from _listed(args[place] if place < len(args) else kwargs.get(key))


def graphs_being_dispatched() -> list[Any]:
    """The graphs of the call for which networkx is reading a `__networkx_backend__`, if any."""
    frame = inspect.currentframe()
    for _ in range(_DISPATCHER_DEPTH):
        if frame is None:
            break
        if frame.f_globals is vars(backends) and "graphs_resolved" in frame.f_code.co_varnames:
            resolved = frame.f_locals["graphs_resolved"].values()
            return [graph for given in resolved for graph in _listed(given)]
        frame = frame.f_back
    return []


def is_being_reused() -> bool:
    """Whether the caller, a graph's `clear`, was called to empty it as a `create_using`."""
    return sys._getframe(2).f_globals is vars(nx.generators.classic)


def _listed(given: Any) -> list[Any]:
    return given if type(given) is list else [given]
