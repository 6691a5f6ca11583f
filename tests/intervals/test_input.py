import copy
import datetime
import os
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import oracles
import pandas as pd
import pytest
from intervaltree import IntervalTree

import nx_lpig

NAN, INF = float("nan"), float("inf")


def star(weights):
    graph = nx.star_graph(len(weights))
    nx.set_node_attributes(graph, dict(enumerate([0, *weights])), "w")
    return graph


def test_empty_graphs():
    for graph in (nx.Graph(), nx_lpig.IntervalGraph([])):
        assert nx_lpig.longest_path(graph) == nx_lpig.longest_path(graph, node_weight="w") == []
        assert nx_lpig.longest_path_length(graph) == 0
        assert nx_lpig.interval_representation(graph) == {}


def test_any_nodes_views_multigraphs_and_self_loops():
    nodes = ["a", 1, (2, 1), frozenset({3}), 2.5]
    graph = nx.MultiGraph(nx.path_graph(nodes))
    graph.add_edges_from([("a", "a"), ("a", 1), (2.5, 2.5)])
    before = copy.deepcopy(graph)
    assert nx_lpig.longest_path(nx.freeze(graph)) in (nodes, nodes[::-1])
    assert set(nx_lpig.longest_path(graph.subgraph(nodes[:2]))) == {"a", 1}
    assert nx.utils.graphs_equal(graph, before)


@pytest.mark.parametrize(
    "nodes",
    [
        [-1, -2, 0, 2**61 - 1, 5],  # two pairs of equal hashes
        [i * 2**40 for i in range(500)],
        [*range(300), *map(str, range(300)), *((i, 0) for i in range(300)), float("nan")],
    ],
)
def test_nodes_are_told_apart_whatever_their_hashes(nodes):
    assert nx_lpig.longest_path(nx.path_graph(nodes)) in (nodes, nodes[::-1])


def test_a_directed_graph_points_to_dag_longest_path():
    with pytest.raises(nx.NetworkXNotImplemented, match=r"nx\.dag_longest_path"):
        nx_lpig.longest_path(nx.DiGraph([(0, 1)]))


def test_unknown_options_are_named():
    with pytest.raises(nx_lpig.InvalidInputError, match="greedy"):
        nx_lpig.longest_path(nx.Graph(), method="greedy")
    with pytest.raises(nx_lpig.InvalidInputError, match="open"):
        nx_lpig.IntervalGraph([], closed="open")
    with pytest.raises(TypeError, match="IntervalGraph"):
        nx_lpig.longest_path([(0, 1)])


@pytest.mark.parametrize(
    "bad",
    [NAN, INF, "3", None, 1j, Decimal("NaN")],
)
def test_a_bad_weight_names_its_node(bad):
    with pytest.raises(nx_lpig.InvalidInputError, match="node 2 "):
        nx_lpig.longest_path(star([1, bad, 1]), node_weight="w")


@pytest.mark.parametrize(
    ("base", "step"),
    [
        (2**53, 1),
        (2**62, 1),
        (2**63, 1),
        (10**400, 1),
        (np.int64(2**62), np.int64(1)),
        (Fraction(1, 3), Fraction(1, 10**30)),
        (Decimal("0.1"), Decimal("1e-20")),
        (1.0, 2.0**-52),
    ],
)
def test_weights_stay_exact(base, step):
    solution = nx_lpig.solve(star([base, base + step, base, base + 2 * step]), node_weight="w")
    assert sorted(solution.path) == [0, 2, 4]
    base, step = (int(x) if isinstance(x, np.integer) else x for x in (base, step))
    assert solution.weight == 2 * base + 3 * step


def test_a_node_without_the_attribute_weighs_one():
    graph = nx.path_graph(3)
    graph.nodes[0]["w"] = 10
    assert nx_lpig.solve(graph, node_weight="w").weight == 12


@pytest.mark.parametrize(
    "bad",
    [
        (3, 2),
        (NAN, 2),
        (0.0, NAN),
        ("a", 2),
        ("a", "b"),
        (None, None),
        (Decimal("NaN"), 1),
        (1,),
        4,
    ],
)
def test_bad_ends_name_their_node(bad):
    with pytest.raises(nx_lpig.InvalidInputError, match="node 'culprit'"):
        nx_lpig.IntervalGraph({"fine": (0, 1), "culprit": bad, "also fine": (0, 1)})


@pytest.mark.parametrize(
    "array",
    [
        np.array([[0, 1], [3, 2]]),
        np.array([[0, 1], [NAN, 2]]),
        np.array([["2020-01-01", "2020-01-02"], ["NaT", "2020-01-02"]], "datetime64[D]"),
        np.ma.masked_equal([[0, 1], [2, 3]], 3),
    ],
)
def test_bad_ends_in_an_array_name_their_node(array):
    with pytest.raises(nx_lpig.InvalidInputError, match="node 1"):
        nx_lpig.IntervalGraph(array)


@pytest.mark.parametrize(
    "ends",
    [
        [2**53 + i for i in range(6)],
        [2**63 - 3 + i for i in range(6)],
        [-(2**63), -1, 0, 1, 2, 2**63 - 1],
        [-INF, 0.5, 2.0**53, 2**53 + 1, 10**400, INF],
        [np.float64(0), 1, np.float64(2**53), np.int64(2**53 + 1), 2**54, 2**55],
        [Decimal(1) + Decimal(i) / 10**25 for i in range(6)],
        [datetime.date(2020, 1, 1 + i) for i in range(6)],
        list(np.arange(6).astype("datetime64[ns]")),
        list(np.arange(6, dtype=np.uint64) + np.uint64(2**63)),
        list("abcdef"),
    ],
)
@pytest.mark.parametrize("closed", ["both", "left", "right", "neither"])
def test_ends_of_any_ordered_type(ends, closed):
    ranks = [(a, b) for a in range(6) for b in range(a, 6)]
    groups = [i % 2 for i in range(len(ranks))]
    expected = oracles.explicit_graph(ranks, closed, groups)
    pairs = [(ends[a], ends[b]) for a, b in ranks]
    graph = nx_lpig.IntervalGraph(pairs, closed=closed, groups=groups)
    assert list(graph.edges) == list(expected.edges)
    assert all(list(graph[node]) == list(expected[node]) for node in graph)


def test_every_kind_of_input():
    pairs = [(0, 2), (2, 5), (4, 6)]
    for closed_input in (
        iter(pairs),
        np.array(pairs),
        np.array(pairs, np.uint64),
        dict(enumerate(pairs)),
    ):
        assert list(nx_lpig.IntervalGraph(closed_input).edges) == [(0, 1), (1, 2)]
    index = pd.IntervalIndex.from_tuples(pairs)
    for right_closed_input in (index, list(index), pd.Series(index)):
        assert list(nx_lpig.IntervalGraph(right_closed_input).edges) == [(1, 2)]
    assert nx_lpig.IntervalGraph(index, closed="both").number_of_edges() == 2
    tree = IntervalTree.from_tuples(pairs)
    assert list(nx_lpig.IntervalGraph(tree).edges) == [tuple(sorted(tree)[1:])]


def test_later_edits_to_the_input_do_not_reach_the_graph():
    array = np.array([[0, 1], [1, 2]])
    graph = nx_lpig.IntervalGraph(array)
    array[1] = 7, 8
    assert graph.has_edge(0, 1)


@pytest.mark.parametrize("groups", [["a"], ["a", NAN], ["a", []], {0: "a"}])
def test_bad_groups(groups):
    with pytest.raises(nx_lpig.InvalidInputError, match="group"):
        nx_lpig.IntervalGraph([(0, 1), (0, 1)], groups=groups)


def test_the_hash_seed_does_not_change_the_path():
    program = """
import networkx as nx, nx_lpig
G = nx.relabel_nodes(nx.star_graph(40), lambda v: f"n{v}" if v % 9 else v)
for graph in (G, nx.MultiGraph(G)):
    for size in (41, 12):
        print(nx_lpig.longest_path(graph.subgraph(list(G)[:size])), nx_lpig.longest_path(graph))
"""
    outputs = {
        subprocess.check_output(
            [sys.executable, "-c", program], env={**os.environ, "PYTHONHASHSEED": seed}
        )
        for seed in "123"
    }
    assert len(outputs) == 1
