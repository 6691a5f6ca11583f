"""What `source`, `target` and `through` take, and what they refuse."""

import itertools
import pickle
import random
from datetime import timedelta

import networkx as nx
import numpy as np
import pytest

import nx_lpig

LINE = nx.path_graph(5)


@pytest.mark.parametrize("kind", [list, set, np.array, lambda nodes: dict.fromkeys(nodes).keys()])
def test_any_collection_that_cannot_be_a_node_is_a_set_of_ends(kind):
    assert nx_lpig.longest_path(LINE, source=kind([1, 2]), target=kind([2, 3])) == [1, 2, 3]
    assert nx_lpig.hamiltonian_path(LINE, target=kind([0, 2])) == [4, 3, 2, 1, 0]


def test_a_tuple_is_one_end():
    grid = nx.grid_2d_graph(1, 3)
    assert nx_lpig.longest_path(grid, source=(0, 2))[0] == (0, 2)
    with pytest.raises(nx.NodeNotFound, match="For several, pass a list or a set"):
        nx_lpig.longest_path(LINE, source=(0, 2))


@pytest.mark.parametrize("through", [3, [3], (3, 3), {3}, iter([3]), range(3, 4)])
def test_through_takes_a_node_or_several(through):
    star = nx.star_graph(3)
    weights = [0, 5, 6, 1]
    assert sorted(nx_lpig.longest_path(star, node_weight=weights, through=through)) == [0, 2, 3]


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"source": []}, nx_lpig.InvalidInputError, "source is empty"),
        ({"target": set()}, nx_lpig.InvalidInputError, "target is empty"),
        ({"target": [1, 9]}, nx.NodeNotFound, "the target 9 is not"),
        ({"through": [1, 9]}, nx.NodeNotFound, "through: the node 9 is not"),
        ({"through": [[1]]}, nx.NodeNotFound, r"the node \[1\] is not"),
        ({"through": "home"}, nx.NodeNotFound, "the node 'home' is not"),
        ({"through": (1, 2)}, nx_lpig.InvalidInputError, "is a node, and so are its members"),
        ({"through": [0, (1, 2)]}, nx.NetworkXNoPath, r"no path passes through \[0, \(1, 2\)\]"),
        ({"through": [0], "cycle": True}, nx.NetworkXNoPath, "no cycle passes through"),
        ({"source": [0, 1], "target": (1, 2)}, nx.NetworkXNoPath, r"joins any of \[0, 1\] and"),
        ({"source": 2, "through": [0, 4]}, nx.NetworkXNoPath, "starts at 2 and passes"),
        ({"source": [0, 1], "cycle": True}, nx_lpig.InvalidInputError, "a cycle has no ends"),
        ({"through": [0], "method": "fpt"}, nx_lpig.InvalidInputError, "nodes to pass through"),
        ({"node_weight": [-1] * 6, "method": "fpt"}, nx_lpig.InvalidInputError, "negative"),
    ],
)
def test_refusals(options, error, message):
    graph = nx.path_graph(5)
    graph.add_node((1, 2))
    with pytest.raises(error, match=message):
        nx_lpig.solve(graph, **options)


def test_certificates_refuse_a_negative_weight():
    weights = [1, 1, -0.5, 1, 1]
    with pytest.raises(nx_lpig.InvalidInputError, match="node 2 has a negative weight"):
        nx_lpig.certify(LINE, node_weight=weights)
    with pytest.raises(nx_lpig.InvalidInputError, match="node 2 has a negative weight"):
        nx_lpig.verify(LINE, nx_lpig.certify(LINE), node_weight=weights)


def test_negative_durations_and_groups():
    graph = nx_lpig.IntervalGraph([(0, 1), (1, 2), (2, 3), (0, 1), (1, 2)], groups="xxxyy")
    hours = [timedelta(hours=each) for each in (3, -2, 4, -5, -1)]
    assert nx_lpig.longest_path_length(graph, node_weight=hours) == timedelta(hours=5)
    paths = nx_lpig.longest_path_by_group(graph, node_weight=hours)
    assert (sorted(paths["x"]), paths["y"]) == ([0, 1, 2], [4])


@pytest.mark.parametrize("scale", [1, 0.1, 2**70])
def test_a_dag_with_signed_weights_agrees_with_networkx(scale):
    rng, dag = random.Random(0), nx.gnp_random_graph(600, 0.01, seed=0, directed=True)
    dag = nx.DiGraph((u, v, {"w": scale * rng.randint(-9, 5)}) for u, v in dag.edges if u < v)
    expected = nx.dag_longest_path_length(dag, "w")
    assert nx_lpig.longest_path_length(dag, weight="w", fallback=True) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("weight", "keys"),
    [
        (None, ["short", "only"]),
        ("km", ["long", "only"]),
        (lambda u, v, edges: min(data["km"] for data in edges.values()), ["short", "only"]),
        (lambda u, v, edges: max(data["km"] for data in edges.values()), ["long", "only"]),
    ],
)
def test_the_edges_are_those_that_counted_and_outlast_the_graph(weight, keys):
    roads = nx.MultiGraph()
    roads.add_edges_from([(0, 1, "short", {"km": 1}), (0, 1, "long", {"km": 2.5})])
    roads.add_edge(2, 1, "only", km=4, note="left out of the pickle")
    solution = nx_lpig.solve(roads, weight=weight, source=0)
    roads.clear()
    assert b"left out" not in (stored := pickle.dumps(solution))
    assert solution.edges == pickle.loads(stored).edges == [(0, 1, keys[0]), (1, 2, keys[1])]


def test_the_edges_of_a_cycle_close_it():
    solution = nx_lpig.solve(nx.complete_graph(4), cycle=True)
    assert solution.edges == [*itertools.pairwise(solution.path + solution.path[:1])]
