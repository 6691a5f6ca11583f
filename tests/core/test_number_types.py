"""Every numpy type of number, wherever numbers go in.

Which of them are alike depends on the platform: `long` has 32 bits on Windows, `longdouble` has 64
there and on Apple's processors, and numpy calls such a type equal to another, yet keeps it apart.
"""

import networkx as nx
import numpy as np
import pytest

import nx_lpig

CLAW = [(0, 9), (1, 2), (3, 4), (5, 6)]
VALUES = [1, 7, 2, 5]


@pytest.fixture(params=[*"bBhHiIlLqQefdg", ">i8", ">f8"])
def kind(request):
    return np.dtype(request.param)


@pytest.fixture(params=[np.asarray, list], ids=["array", "scalars"])
def numbers(request, kind):
    return lambda values: request.param(np.array(values, kind))


def test_node_weights(numbers):
    graph = nx_lpig.IntervalGraph(CLAW)
    assert nx_lpig.solve(graph, node_weight=numbers(VALUES)).weight == 13
    certificate = nx_lpig.certify(graph, node_weight=numbers(VALUES))
    assert nx_lpig.verify(graph, certificate, node_weight=numbers(VALUES)) == 13


def test_edge_weights(kind):
    graph = nx.cycle_graph(4)
    nx.set_edge_attributes(graph, dict(zip(graph.edges, np.array(VALUES, kind))), "w")
    assert nx_lpig.solve(graph, weight="w", fallback=True).weight == 14


def test_ends(numbers):
    graph = nx_lpig.IntervalGraph(numbers(CLAW))
    assert nx.utils.edges_equal(graph.edges, nx.star_graph(3).edges)
    assert len(nx_lpig.longest_path(graph)) == 3


def test_a_longdouble_counts_with_all_the_bits_that_it_has():
    weights = np.ones(4, np.longdouble)
    weights[2] += np.finfo(np.longdouble).eps
    weights[3] += 2 * np.finfo(np.longdouble).eps
    assert sorted(nx_lpig.longest_path(nx_lpig.IntervalGraph(CLAW), node_weight=weights)) == [
        0,
        2,
        3,
    ]
