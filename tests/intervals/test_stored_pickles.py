"""Pickles that a release wrote open whole in every later one. Never rewrite the stored files."""

import pickle
from datetime import date, timedelta
from decimal import Decimal
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

import nx_lpig


def load(name):
    return pickle.loads((Path(__file__).parent / "stored" / f"{name}.pickle").read_bytes())


@pytest.fixture
def stored():
    return load("format1")


def test_ends_groups_and_closedness(stored):
    graph = stored["grouped"]
    assert (type(graph), graph.closed, list(graph.edges)) == (
        nx_lpig.IntervalGraph,
        "left",
        [(1, 2)],
    )
    assert graph.nodes[3] == {"interval": (0, 9), "group": "b"}


def test_edits_attributes_and_views(stored):
    graph, view = stored["edited"], stored["view"]
    assert (graph.name, nx_lpig.longest_path(graph)) == ("edited", ["c", "a", "b"])
    assert dict(view.nodes(data=True)) == {
        "a": {"interval": (0, 2**70)},
        "c": {"interval": (-1, 0), "colour": "red"},
    }
    assert nx.is_frozen(view)


def test_the_columns_of_a_file(stored):
    graph = stored["read"]
    assert (graph.nodes[0]["name"], graph.nodes[0]["end"]) == ("a", date(2020, 1, 5))
    assert nx_lpig.solve(graph, node_weight="weight").weight == Decimal("3.5")


def test_every_type_of_end():
    shapes = load("format1_shapes")
    empty = shapes.pop("empty")
    assert (len(empty), empty.closed, len(shapes)) == (0, "neither", 8)
    for name, graph in shapes.items():
        a, b, _ = graph
        assert (list(graph.edges), list(graph[b]), graph.slack) == ([(a, b)], [a], None)
        assert nx.is_frozen(graph) == (name == "frozen")
        assert nx.utils.graphs_equal(pickle.loads(pickle.dumps(graph)), graph)


@pytest.mark.skipif(pd.__version__ < "3", reason="pandas cannot read a later pandas's pickles")
def test_the_columns_of_a_frame():
    stored = load("format1_pandas")
    assert (list(stored["index"].edges), stored["index"].closed) == ([(0, 1)], "right")
    graph = stored["frame"]
    assert (list(graph.edges), nx_lpig.longest_path(graph, node_weight="fee")) == ([(7, 8)], [9])
    assert graph.nodes[9]["start"] == pd.Timestamp("2024-01-05", tz="UTC")


def test_text_that_is_now_refused_keeps_its_order_with_a_warning():
    with pytest.warns(UserWarning, match="convert text to numbers"):
        graph = load("format1_text")
    assert (list(graph.edges), graph.nodes[1]) == ([(0, 1)], {"interval": ("10", "20")})


def test_format_2():
    graph = load("format2")
    assert (list(graph.edges), graph.slack, graph.owner) == ([(0, 1)], timedelta(1), "me")
    graph.add_interval(2, date(2024, 1, 5), date(2024, 1, 5), group=("a", 1))
    assert (list(graph[2]), graph.nodes[2]["strand"]) == ([1], 1)


def test_a_later_format_is_refused():
    graph = nx_lpig.IntervalGraph()
    with pytest.raises(nx_lpig.InvalidInputError, match="later release"):
        graph.__setstate__(graph.__getstate__() | {"format": 3})


def test_a_group_that_is_now_refused_still_groups():
    state = nx_lpig.IntervalGraph([(0, 1)] * 3, groups="aab").__getstate__() | {"format": 1}
    state["columns"]["labels"] = [("a", float("nan")), "b"]
    graph = nx_lpig.IntervalGraph()
    graph.__setstate__(state)
    assert list(graph.subgraph([0, 1, 2]).edges) == [(0, 1)]
