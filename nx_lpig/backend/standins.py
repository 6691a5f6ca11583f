"""Run networkx's own code on an IntervalGraph.

Many of its functions copy their input and edit the copy's edges. They get a stand-in: an ordinary
graph that reads the same intervals and attributes, and whose copies are ordinary too.
"""

import functools
from collections.abc import Mapping, Sequence
from typing import Any

import networkx as nx
from networkx.utils.backends import _registered_algorithms

from nx_lpig.intervals.graph import IntervalGraph
from nx_lpig.intervals.implicit import ImplicitAdjacency

# These only read the graph as far as their caller can tell, but edit it while they run.
_EDIT_AND_RESTORE = {
    "incremental_closeness_centrality",
    "maximum_spanning_arborescence",
    "minimal_branching",
    "minimum_branching",
    "minimum_spanning_arborescence",
    "negative_edge_cycle",
}


def run_in_networkx(name: str, /, *args: Any, **kwargs: Any) -> Any:
    function = _registered_algorithms[name].__wrapped__
    explicit = name in _EDIT_AND_RESTORE
    if explicit or not function._will_call_mutate_input(args, kwargs):
        places, swap = function.graphs, functools.partial(_stand_in, explicit=explicit)
        args = tuple(swap(arg) if i in places.values() else arg for i, arg in enumerate(args))
        kwargs = {key: swap(arg) if key in places else arg for key, arg in kwargs.items()}
    return function.orig_func(*args, **kwargs)


def has_interval_graph(name: str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> bool:
    for key, place in _registered_algorithms[name].graphs.items():
        given = args[place] if place < len(args) else kwargs.get(key)
        if any(isinstance(g, IntervalGraph) for g in (given if type(given) is list else [given])):
            return True
    return False


def _stand_in(graph: Any, *, explicit: bool) -> Any:
    if type(graph) is list:
        return [_stand_in(member, explicit=explicit) for member in graph]
    if not isinstance(graph, IntervalGraph):
        return graph
    if explicit:
        return graph.to_networkx()
    plain = nx.Graph()
    plain.graph, plain._node = graph.graph, graph._node
    plain._adj = ImplicitAdjacency(graph._store, in_bulk=True)
    return nx.freeze(plain)
