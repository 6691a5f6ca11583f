"""Negative weights, sets of ends and nodes to pass through, against an exhaustive search."""

import random

import networkx as nx
import pytest
from oracles import explicit_graph, random_pairs
from walk_oracle import VALUES, count_answers, random_walks, stopped_early


def test_each_mix():
    assert count_answers(map(random_walks, range(1200))) > 700


@pytest.mark.usefixtures("by_parts")
def test_blocks_and_cores():
    assert count_answers(map(random_walks, range(2000, 2800))) > 400


@pytest.mark.usefixtures("as_if_wide")
def test_the_search():
    pytest.importorskip("ortools")
    assert count_answers(map(random_walks, range(3000, 3400))) > 200


def on_intervals(seed):
    rng = random.Random(seed)
    graph, values = explicit_graph(random_pairs(rng, rng.randint(2, 8))), rng.choice(VALUES)
    nx.set_node_attributes(graph, {node: rng.choice(values) for node in graph}, "w")
    case = random_walks(seed, graph, node_weight="w")
    case.options.pop("weight", None)
    return case


@pytest.mark.parametrize("splits", [1, 1000])
def test_interval_graphs(monkeypatch, splits):
    monkeypatch.setattr("nx_lpig.solvers.network.interval_cases._SPLITS", splits)
    cases = (case for case in map(on_intervals, range(500)) if case.graph.size() <= 16)
    assert count_answers(cases) > 250


@pytest.mark.parametrize("way", [None, "by_parts"])
def test_a_stop_at_any_moment_leaves_a_path_and_a_true_bound(request, way):
    if way:
        request.getfixturevalue(way)
    cases = [*map(random_walks, range(4000, 4500)), *map(on_intervals, range(500, 700))]
    assert count_answers((case for case in cases if case.graph.size() <= 16), stopped_early) > 300
