import intervaltree
import networkx as nx
import oracles
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nx_lpig

PAIRS = [(0, 9), (1, 2), (2, 4), (5, 6), (7, 8), (9, 12)]


def with_attribute(pairs, closed="both", name="interval", make=lambda low, high: (low, high)):
    graph = oracles.explicit_graph(pairs, closed)
    nx.set_node_attributes(graph, {v: make(*pair) for v, pair in enumerate(pairs)}, name)
    return graph


@pytest.fixture
def _no_lexbfs(monkeypatch):
    monkeypatch.delattr("nx_lpig.recognition.recognize.lexbfs")


@pytest.mark.usefixtures("_no_lexbfs")
@pytest.mark.parametrize(("closed", "size"), [("both", 4), ("left", 3)])
@pytest.mark.parametrize("make", [lambda *ends: list(ends), pd.Interval, intervaltree.Interval])
def test_an_attribute_is_read_as_closed_or_half_open(closed, size, make):
    assert len(nx_lpig.longest_path(with_attribute(PAIRS, closed, make=make))) == size
    named = with_attribute(PAIRS, closed, "span", make)
    assert len(nx_lpig.longest_path(named, interval="span")) == size


@pytest.mark.usefixtures("_no_lexbfs")
def test_start_and_end_attributes_and_pairs_as_nodes():
    graph = oracles.explicit_graph(PAIRS)
    nx.set_node_attributes(graph, {v: {"start": a, "end": b} for v, (a, b) in enumerate(PAIRS)})
    assert nx_lpig.longest_path_length(graph) == 3
    assert nx_lpig.longest_path_length(graph, interval=("start", "end")) == 3
    assert nx_lpig.longest_path_length(nx.interval_graph(PAIRS + PAIRS[:1])) == 3


@given(pairs=oracles.small_pairs(8), data=st.data())
def test_a_stale_attribute_never_gives_a_wrong_path(pairs, data):
    graph = oracles.explicit_graph(pairs)
    stale = data.draw(st.permutations(pairs))
    nx.set_node_attributes(graph, dict(enumerate(stale)), "interval")
    path = nx_lpig.longest_path(graph)
    oracles.assert_path(graph, path)
    assert len(path) == oracles.best_weight(graph)


@pytest.mark.parametrize("junk", [(5, 1), (float("nan"), 1), ("a", 1), 7, None, "ab", (1, 2, 3)])
def test_an_unusable_hint_is_an_error_only_when_named(junk):
    graph = with_attribute(PAIRS)
    graph.nodes[3]["interval"] = junk
    assert len(nx_lpig.longest_path(graph)) == 4
    with pytest.raises(nx_lpig.InvalidInputError, match="node 3"):
        nx_lpig.longest_path(graph, interval="interval")


def test_a_named_attribute_that_disagrees_names_the_pair():
    graph = with_attribute(PAIRS)
    graph.add_edge(3, 4)
    with pytest.raises(nx_lpig.InvalidInputError, match="nodes 3 and 4 are adjacent"):
        nx_lpig.longest_path(graph, interval="interval")
    graph.remove_edges_from([(3, 4), (0, 3)])
    with pytest.raises(nx_lpig.InvalidInputError, match="nodes 0 and 3 are not adjacent"):
        nx_lpig.longest_path(graph, interval="interval")
    with pytest.raises(nx_lpig.InvalidInputError, match="node 0 has no attribute 'span'"):
        nx_lpig.longest_path(graph, interval="span")


def test_a_named_attribute_is_checked_on_an_interval_graph_too():
    graph = nx_lpig.IntervalGraph(PAIRS)
    nx.set_node_attributes(graph, {v: (-b, -a) for v, (a, b) in enumerate(PAIRS)}, "mirror")
    assert len(nx_lpig.longest_path(graph, interval="mirror")) == 4
    graph.nodes[3]["mirror"] = (50, 51)
    with pytest.raises(nx_lpig.InvalidInputError, match="nodes 0 and 3"):
        nx_lpig.longest_path(graph, interval="mirror")


def test_groups_survive_the_explicit_graph():
    graph = nx_lpig.IntervalGraph([(0, 5)] * 3, groups="aab").to_networkx()
    assert nx_lpig.longest_path(graph, interval="interval") == [0, 1]
