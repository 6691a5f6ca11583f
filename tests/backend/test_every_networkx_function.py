"""Every networkx function that can be called on one of our samples gives the same on an
IntervalGraph as on the explicit graph.
"""

import inspect
import random
import warnings
from collections.abc import Iterable, Mapping

import networkx as nx
import numpy as np
import pytest

import nx_lpig
from nx_lpig.backend.info import FUNCTIONS

PAIRS = [(0, 9), (1, 2), (2, 4), (5, 6), (7, 10), (9, 12), (3, 7)]

ARGUMENTS = {
    **dict.fromkeys(["source", "s", "u", "n", "node", "root", "_s", "start", "center"], 1),
    **dict.fromkeys(["target", "t", "v", "_t"], 5),
    **dict.fromkeys(["nodes", "nbunch", "S", "sources", "nbunch1", "terminal_nodes"], (1, 2, 5)),
    "k": 2,
    "seed": 0,
    "name": "interval",
    "mapping": {0: "zero"},
    "edges": ((0, 1),),
}
GRAPH_NAMES = ("G", "G1", "graph")
OTHER_GRAPH_NAMES = ("H", "G2")
# These edit their input, draw, need other packages, or (the backend's) may break ties differently.
LEFT_OUT = (
    "leiden",
    "draw",
    "display",
    "write_",
    "set_",
    "remove_",
    "add_",
    "freeze",
    "to_latex",
    *FUNCTIONS,
)
EDIT_EDGES = {"double_edge_swap", "connected_double_edge_swap"}


def functions():
    for module in (nx, nx.approximation, nx.community, nx.connectivity, nx.tree, nx.bipartite):
        for name, function in vars(module).items():
            if inspect.isfunction(function) and not name.startswith(("_", *LEFT_OUT)):
                parameters = inspect.signature(function).parameters
                if name not in EDIT_EDGES and next(iter(parameters), None) in GRAPH_NAMES:
                    yield function


def plain_data(value):
    if isinstance(value, nx.Graph):
        return value.is_directed(), plain_data(value.nodes.data()), plain_data(value.edges.data())
    if isinstance(value, float | complex):
        return repr(np.round(value, 5) + 0)
    if hasattr(value, "toarray"):
        return plain_data(value.toarray())
    if hasattr(value, "to_dict"):
        return plain_data(value.to_dict())
    if isinstance(value, Mapping):
        return {repr(key): plain_data(item) for key, item in value.items()}
    if isinstance(value, Iterable) and not isinstance(value, str | bytes):
        return [plain_data(item) for item in value]
    return value if type(value).__eq__ is not object.__eq__ else type(value)


def outcome(function, graph, other):
    given = {
        **ARGUMENTS,
        **dict.fromkeys(GRAPH_NAMES, graph),
        **dict.fromkeys(OTHER_GRAPH_NAMES, other),
    }
    wanted = [
        name
        for name, parameter in inspect.signature(function).parameters.items()
        if name in given and (parameter.default is parameter.empty or name == "seed")
    ]
    random.seed(0)
    try:
        with warnings.catch_warnings(action="ignore"):
            return plain_data(function(**{name: given[name] for name in wanted}))
    except Exception as error:
        return type(error), str(error)


@pytest.mark.parametrize("function", dict.fromkeys(functions()), ids=lambda f: f.__name__)
def test_same_as_on_the_explicit_graph(function):
    graph = nx_lpig.IntervalGraph(PAIRS)
    expected = outcome(function, graph.to_networkx(), graph.to_networkx())
    assert outcome(function, graph, graph.to_networkx()) == expected
    if set(OTHER_GRAPH_NAMES) & set(inspect.signature(function).parameters):
        assert outcome(function, graph, graph.copy()) == expected


def test_lists_of_graphs_and_writers():
    graph = nx_lpig.IntervalGraph(PAIRS)
    plain = graph.to_networkx()
    for other in (graph, nx.path_graph(3)):
        ours, theirs = nx.disjoint_union_all([graph, other]), nx.disjoint_union_all([plain, other])
        assert nx.utils.graphs_equal(ours, theirs)
    assert list(nx.generate_gml(graph)) == list(nx.generate_gml(plain))
    assert nx.utils.graphs_equal(nx.Graph(graph), plain)
