"""Pickles that a release wrote open whole in every later one. Never rewrite the stored files."""

import pickle
from datetime import date
from decimal import Decimal
from pathlib import Path

import networkx as nx
import pytest

import nx_lpig


@pytest.fixture
def stored():
    return pickle.loads((Path(__file__).parent / "stored" / "format1.pickle").read_bytes())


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
