"""The object behind the `networkx.backends` entry point."""

import copy
import functools
import inspect
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NoReturn

import networkx as nx

from nx_lpig.backend import algorithms
from nx_lpig.backend.info import FUNCTIONS
from nx_lpig.core import networkx_private
from nx_lpig.intervals.graph import IntervalGraph, stand_in

# These only read the graph as far as their caller can tell, but edit it while they run.
_EDIT_AND_RESTORE = {
    "incremental_closeness_centrality",
    "maximum_spanning_arborescence",
    "minimal_branching",
    "minimum_branching",
    "minimum_spanning_arborescence",
    "negative_edge_cycle",
}
_PATHS = {"has_path", "shortest_path", "shortest_path_length", "single_source_shortest_path_length"}
_BLOCKS = {"articulation_points", "biconnected_components", "bridges"}
_TRIANGLES = {"clustering", "triangles"}
_CHORDAL = {"chordal_graph_cliques", "chordal_graph_treewidth", "is_chordal"}
# networkx answers these with one search, which costs less than reading the edges into a model.
_SEARCHES = {"connected_components", "is_connected", "number_connected_components", *_PATHS}
# networkx has answers of these for directed graphs, where for the others it has only errors.
_ALSO_DIRECTED = {"clustering", "diameter", *_PATHS}
# The model has neither self-loops nor parallel edges, and to these functions they matter.
_MIND_SELF_LOOPS = _CHORDAL | _BLOCKS
_MIND_MULTIGRAPHS = _MIND_SELF_LOOPS | _TRIANGLES | {"is_perfect_graph", "is_at_free"}
# Below these many nodes, our fixed cost outweighs networkx's whole run.
_FEWEST_NODES = {"find_cliques": 100, "max_weight_clique": 30, "diameter": 30}
_FEWEST_NODES |= dict.fromkeys(_TRIANGLES, 100) | dict.fromkeys(_BLOCKS, 200)
_FEWEST_NODES_OTHERWISE = 10


def run_in_networkx(name: str, /, *args: Any, **kwargs: Any) -> Any:
    """Run networkx's own code on an IntervalGraph.

    Many of its functions copy their input and edit the copy's edges. They get a stand-in: an
    ordinary graph that reads the same intervals and attributes, and whose copies are ordinary too.
    A function that edits the stand-in's own nodes or edges is stopped at its first try.
    """
    originals: dict[int, IntervalGraph] = {}

    def swap(given: Any) -> Any:
        if type(given) is list:
            return list(map(swap, given))
        if not isinstance(given, IntervalGraph):
            return given
        plain = given.to_networkx() if name in _EDIT_AND_RESTORE else _guarded(given, name)
        originals[id(plain)] = given
        return plain

    places = networkx_private.graph_parameters(name)
    args = tuple(swap(arg) if i in places.values() else arg for i, arg in enumerate(args))
    kwargs = {key: swap(arg) if key in places else arg for key, arg in kwargs.items()}
    if originals and name in _CHECKS:
        _CHECKS[name](*args, **kwargs)
    result = networkx_private.own_code(name)(*args, **kwargs)
    return originals.get(id(result), result)


def _guarded(graph: IntervalGraph, name: str) -> nx.Graph:
    def refuse(*args: Any, **kwargs: Any) -> NoReturn:
        raise nx.NetworkXError(
            f"{name} would edit the nodes or edges of an IntervalGraph, which follow from its "
            "intervals. Use to_networkx() for an ordinary graph."
        )

    plain = nx.freeze(stand_in(graph))
    vars(plain).update(dict.fromkeys(networkx_private.edits_blocked_by_freezing(plain), refuse))
    plain.__deepcopy__ = lambda memo: copy.deepcopy(graph.to_networkx(), memo)
    return plain


def _check_setting(G: nx.Graph, values: Any, name: Any = None) -> None:
    if name is None:
        for node, changes in values.items():
            if node in G and isinstance(changes, Mapping):
                G.nodes[node].check(changes)


def _check_removal(G: nx.Graph, *attr_names: Any, nbunch: Any = None) -> None:
    for data in G.nodes.values():
        data.check_removal(attr_names)


# These edit one attribute after another, so a refusal must come before the first.
_CHECKS: dict[str, Callable[..., None]] = {
    "set_node_attributes": _check_setting,
    "remove_node_attributes": _check_removal,
}


class Backend:
    """Has every function that networkx dispatches, since an IntervalGraph brings them all here."""

    def __getattr__(self, name: str) -> Callable[..., Any]:
        if not networkx_private.is_dispatchable(name):
            raise AttributeError(name)
        return functools.partial(_run if name in FUNCTIONS else run_in_networkx, name)

    @staticmethod
    def can_run(name: str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> bool | str:
        graphs = networkx_private.graphs_in_call(name, args, kwargs)
        if any(isinstance(graph, IntervalGraph) for graph in graphs):
            return True
        if name not in FUNCTIONS:
            return "it has no algorithm of its own for this function"
        return _unsupported(name, _arguments(name, args, kwargs)) or True

    @staticmethod
    def should_run(name: str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> bool | str:
        arguments = _arguments(name, args, kwargs) if name in FUNCTIONS else {}
        if (graph := arguments.get("G")) is None or isinstance(graph, IntervalGraph):
            return True
        if name in _SEARCHES or (name in _TRIANGLES and arguments.get("nodes") is not None):
            return "converting the graph costs more than searching it"
        if len(graph) < _FEWEST_NODES.get(name, _FEWEST_NODES_OTHERWISE):
            return "the graph is too small to gain from converting"
        return True

    @staticmethod
    def convert_from_nx(G: nx.Graph, **options: Any) -> nx.Graph:
        """Convert nothing. networkx caches conversions and does not notice edits to attributes,
        or to the parent of a view, so each call reads the graph afresh.
        """
        return G

    @staticmethod
    def convert_to_nx(result: Any, *, name: str | None = None) -> Any:
        return result.to_networkx() if isinstance(result, IntervalGraph) else result


def _run(name: str, /, *args: Any, **kwargs: Any) -> Any:
    arguments = _arguments(name, args, kwargs)
    graph = arguments.get("G")
    if graph is not None:
        # Otherwise networkx would warn, on the next call, that it reuses our conversion.
        networkx_private.forget_conversion(graph, "lpig")
        if _unsupported(name, arguments) or _is_quirk_of_networkx(name, arguments):
            return run_in_networkx(name, *args, **kwargs)
    return getattr(algorithms, name)(*args, **kwargs)


def _arguments(name: str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> Mapping[str, Any]:
    """The arguments by name. If they do not fit, the call itself will say so."""
    return dict(zip(_parameters(name), args), **kwargs)


@functools.cache
def _parameters(name: str) -> list[str]:
    return list(inspect.signature(getattr(algorithms, name)).parameters)


def _unsupported(name: str, arguments: Mapping[str, Any]) -> str | None:
    if name != "max_weight_clique" and arguments.get("weight") is not None:
        return "edge weights are not supported"
    if arguments.get("e") is not None:
        return "given eccentricities are not supported"
    if name in _ALSO_DIRECTED and arguments["G"].is_directed():
        return "directed graphs are not supported"
    return None


def _is_quirk_of_networkx(name: str, arguments: Mapping[str, Any]) -> bool:
    """Inputs on which networkx raises, or answers in a way that only its own code reproduces."""
    graph = arguments["G"]
    if len(graph) == 0 or graph.is_directed():
        return True
    ends = [arguments[key] for key in ("source", "target", "root") if key in arguments]
    if name in ("shortest_path", "shortest_path_length", "bridges"):
        ends = [node for node in ends if node is not None]
    if not all(node in graph for node in ends):
        return True
    if arguments.get("method", "dijkstra") not in ("dijkstra", "bellman-ford"):
        return True
    if name == "shortest_path" and not ends and nx.__version__.startswith("3.4"):
        return True  # a dict and a warning, where later releases give an iterator
    if isinstance(graph, IntervalGraph):
        return False
    if networkx_private.redefines_edges(graph):  # some of networkx's code reads the stored ones
        return True
    if name in _MIND_MULTIGRAPHS and graph.is_multigraph():
        return True
    return name in _MIND_SELF_LOOPS and nx.number_of_selfloops(graph) > 0


backend = Backend()
