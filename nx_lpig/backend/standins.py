"""Run networkx's own code on an IntervalGraph.

Many of its functions copy their input and edit the copy's edges. They get a stand-in: an ordinary
graph that reads the same intervals and attributes, and whose copies are ordinary too. A function
that edits the stand-in's own nodes or edges is stopped at its first try, with nothing changed.
"""

import copy
from collections.abc import Callable, Mapping
from typing import Any, NoReturn

import networkx as nx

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


def run_in_networkx(name: str, /, *args: Any, **kwargs: Any) -> Any:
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
