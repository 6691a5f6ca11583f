import inspect
import logging
import random
import subprocess
import sys
import warnings
from collections.abc import Iterator

import networkx as nx
import oracles
import pytest

import nx_lpig
from nx_lpig.backend import algorithms
from nx_lpig.backend.info import FUNCTIONS

ON_GRAPHS = [name for name in FUNCTIONS if name != "interval_graph"]


def outcome(name, graph, *args, **kwargs):
    """The result, without the order that networkx leaves open, or the error."""
    try:
        result = getattr(nx, name)(graph, *args, **kwargs)
        if isinstance(result, Iterator):
            found = [(type(item), sorted(item)) for item in result]
            return found if name == "connected_components" else sorted(found)
    except (nx.NetworkXException, ValueError, KeyError) as error:
        return type(error), str(error)
    if name == "max_weight_clique":
        clique, weight = result
        assert nx.is_empty(nx.complement(nx.Graph(graph.subgraph(clique))))
        assert weight == sum(1 if args == (None,) else graph.nodes[v]["weight"] for v in clique)
        return type(clique), type(weight), weight
    return type(result), result


def decorated(graph, rng):
    nx.set_node_attributes(graph, {v: rng.randint(-2, 2**70) for v in graph}, "weight")
    return graph


@pytest.fixture
def priority():
    with nx.config.backend_priority(algos=["lpig"], generators=["lpig"]):
        yield


@pytest.mark.parametrize("name", FUNCTIONS)
def test_signatures_are_networkxs(name):
    def shape(function):
        return [(p.name, p.default) for p in inspect.signature(function).parameters.values()]

    assert shape(getattr(algorithms, name)) == shape(getattr(nx, name).orig_func)


@pytest.mark.parametrize("name", ON_GRAPHS)
def test_interval_graphs_by_every_route(name):
    rng = random.Random(name)
    for size in [0, 1, 1, 2, *range(2, 14), *range(2, 14)]:
        pairs = oracles.random_pairs(rng, size)
        implicit = decorated(nx_lpig.IntervalGraph(pairs), rng)
        plain = implicit.to_networkx()
        expected = outcome(name, plain)
        assert outcome(name, implicit) == outcome(name, plain, backend="lpig") == expected
        for other in (nx.MultiGraph(plain), nx.compose(plain, nx.Graph([(0, 0)] if size else []))):
            assert outcome(name, other, backend="lpig") == outcome(name, other)


@pytest.mark.usefixtures("priority")
@pytest.mark.parametrize("name", ON_GRAPHS)
def test_under_priority_any_graph_gets_networkxs_answer(name):
    rng = random.Random(name)
    size = 12 if name == "is_perfect_graph" else 100 if name == "find_cliques" else 32
    graphs = [nx.gnm_random_graph(size, 2 * size, seed) for seed in range(3)]
    graphs += [
        nx.cycle_graph(size),
        nx.path_graph(size),
        nx.DiGraph(nx.path_graph(size)),
        nx.Graph(),
    ]
    graphs += [nx.compose(nx.path_graph(size), nx.Graph([(3, 3), ("x", "x")][:1]))]
    for graph in graphs:
        decorated(graph, rng)
        assert outcome(name, graph) == outcome(name, graph, backend="networkx")


def test_other_arguments():
    rng = random.Random(0)
    for _ in range(40):
        graph = nx_lpig.IntervalGraph(oracles.random_pairs(rng, 9))
        plain = graph.to_networkx()
        calls = [("find_cliques", rng.choices(range(10), k=size)) for size in range(3)]
        calls += [("max_weight_clique", weight) for weight in (None, "absent", "interval")]
        calls += [("diameter", None, True), ("diameter", None, False, "w"), ("diameter", {0: 7})]
        for name, *args in calls:
            assert outcome(name, graph, *args) == outcome(name, plain, *args)


def test_the_generator():
    rng = random.Random(0)
    for pairs in [[(0, float("nan")), (0, 1)], *(oracles.random_pairs(rng, n) for n in range(30))]:
        ours, theirs = nx.interval_graph(iter(pairs), backend="lpig"), nx.interval_graph(pairs)
        assert type(ours) is nx.Graph
        assert list(ours) == list(theirs)
        assert nx.utils.graphs_equal(ours, theirs)


@pytest.mark.usefixtures("priority")
def test_priority_dispatches_only_where_it_pays(caplog):
    caplog.set_level(logging.DEBUG, "networkx")
    for function, size in ((nx.is_chordal, 50), (nx.is_chordal, 4), (nx.is_connected, 50)):
        assert function(nx.path_graph(size))
    assert caplog.text.count("Using backend 'lpig'") == 1


def test_asking_for_the_backend_on_what_it_cannot_do_raises():
    with pytest.raises(NotImplementedError):
        nx.is_chordal(nx.cycle_graph(4), backend="lpig")
    with pytest.raises(NotImplementedError):
        nx.radius(nx.path_graph(4), backend="lpig")


def test_no_answer_is_stale_and_nothing_warns():
    graph = nx.path_graph(6)
    nx.set_node_attributes(graph, 1, "weight")
    view = graph.subgraph(range(5))
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert nx.max_weight_clique(graph, backend="lpig")[1] == 2
        assert nx.diameter(view, backend="lpig") == 4
        graph.nodes[0]["weight"] = 5
        assert nx.max_weight_clique(graph, backend="lpig")[1] == 6
        graph.add_edge(0, 2)
        assert nx.diameter(view, backend="lpig") == 3


@pytest.mark.parametrize("first", ["networkx", "nx_lpig.paths", "nx_lpig.backend.interface"])
def test_either_import_order(first):
    program = (
        f"import {first}, networkx as nx; assert nx.is_chordal(nx.path_graph(5), backend='lpig')"
    )
    assert subprocess.run([sys.executable, "-W", "error", "-c", program]).returncode == 0


def test_importing_networkx_loads_next_to_nothing_of_ours():
    program = "import networkx, sys; print(*sorted(sys.modules))"
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    loaded = [name for name in loaded if name.startswith(("nx_lpig", "numpy"))]
    assert loaded == ["nx_lpig", "nx_lpig.backend", "nx_lpig.backend.info"]
