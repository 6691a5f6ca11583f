"""Matching the weights that a caller holds to the nodes."""

import networkx as nx
import pandas as pd
import pytest

import nx_lpig


@pytest.mark.parametrize(
    "nodes",
    [
        [2**53, 2**53 + 1, 0.5],
        [1, "a", (1, 2)],
        [(0, 1), (1, 0), (1, 1)],
        list(pd.date_range("2024-01-01", periods=3)),
    ],
)
def test_a_series_gives_each_node_the_value_at_its_own_key(nodes):
    weights = pd.Series([4, 2, 1], pd.Index(nodes[::-1], object))
    graph = nx.Graph([nodes[:2]])
    assert nx_lpig.solve(graph, node_weight=weights).weight == 3
    graph.add_node(nodes[2])
    assert nx_lpig.longest_path(graph, node_weight=weights) == nodes[2:]


@pytest.mark.parametrize("graph", [nx.path_graph(2), nx_lpig.IntervalGraph([(0, 1), (1, 2)])])
def test_a_node_is_not_found_inside_an_interval_of_the_index(graph):
    weights = pd.Series([1, 2], pd.interval_range(-1, 1))
    with pytest.raises(nx_lpig.InvalidInputError, match="no value for node 0"):
        nx_lpig.solve(graph, node_weight=weights)


@pytest.mark.parametrize(
    "weights", [(5, 7), {0: 5, 1: 7}.values(), iter([5, 7]), nx.path_graph(2).degree]
)
def test_weights_that_pass_for_a_name_get_advice(weights):
    with pytest.warns(UserWarning, match="pass a dict or a list"):
        assert nx_lpig.solve(nx.path_graph(2), node_weight=weights).weight == 2


def test_the_warning_points_at_the_caller():
    graph = nx.path_graph(2)
    with pytest.warns(UserWarning, match="no node has") as caught:
        nx_lpig.verify(graph, nx_lpig.certify(graph, node_weight="w"), node_weight="w")
    assert {warning.filename for warning in caught} == {__file__}


@pytest.mark.parametrize(
    "graph", [nx.star_graph(3), nx_lpig.IntervalGraph([(0, 9), (1, 2), (3, 4), (5, 6)])]
)
def test_a_function_weighs_each_node(graph):
    def weigh(node, data):
        return data.get("fee", 10 * node)

    graph.nodes[1]["fee"] = 25
    assert nx_lpig.solve(graph, node_weight=weigh).weight == 55
    assert nx_lpig.verify(graph, nx_lpig.certify(graph, node_weight=weigh), node_weight=weigh) == 55
    assert nx_lpig.solve(graph, node_weight=weigh, weight=lambda *_: 2).weight == 59
    with pytest.raises(nx_lpig.InvalidInputError, match=r"must take \(node, data\)"):
        nx_lpig.solve(graph, node_weight=abs)


def test_a_function_that_names_an_attribute_is_that_name():
    graph = nx.path_graph(2)
    nx.set_node_attributes(graph, 7, float)
    assert nx_lpig.solve(graph, node_weight=float).weight == 14
