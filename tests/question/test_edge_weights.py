"""`weight`, as networkx means it."""

import datetime
from decimal import Decimal

import networkx as nx
import pytest

import nx_lpig


def ring(*weights, kind=nx.Graph):
    graph = kind()
    nodes = "abcdefgh"[: len(weights)]
    graph.add_weighted_edges_from(zip(nodes, nodes[1:] + "a", weights), "km")
    return graph


def length(graph, **options):
    return nx_lpig.longest_path_length(graph, **{"weight": "km", "fallback": True, **options})


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiGraph, nx.DiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize(
    "bad", [-float("inf"), float("nan"), float("inf"), "3", None, Decimal("NaN")]
)
def test_an_unusable_weight_names_its_edge(kind, bad):
    with pytest.raises(nx_lpig.InvalidInputError, match=r"edge \('b', 'c'\) has the weight"):
        length(ring(1, bad, 2.5, 4, kind=kind))


def test_an_unusable_node_weight_beside_edge_weights_names_its_node():
    with pytest.raises(nx_lpig.InvalidInputError, match="node 'c' has the weight None"):
        length(ring(1, 2, 3, 4), node_weight=[0, 0, None, 0])


def test_the_sum_has_the_type_of_the_weights():
    assert repr(length(ring(*map(Decimal, ["0.10", "0.2", "0.3", "0.4"])))) == "Decimal('0.90')"
    hours = [datetime.timedelta(hours=count) for count in (1, 2, 3, 4)]
    assert length(ring(*hours)) == datetime.timedelta(hours=9)


def test_floats_are_compared_at_their_exact_values():
    graph = ring(0.1, 0.2, 0, 0.3)
    assert nx_lpig.longest_path(graph, weight="km", source="a", target="c", fallback=True)[1] == "b"


def test_an_edge_without_the_attribute_weighs_one():
    graph = ring(0, 0, 0, 5)
    del graph["b"]["c"]["km"]
    assert length(graph) == 6


def test_a_name_that_only_nodes_have_gets_advice():
    graph = nx.path_graph(3)
    graph.nodes[0]["km"] = 7
    with pytest.warns(UserWarning, match="pass it as `node_weight`") as caught:
        assert length(graph) == 2
    assert caught[0].filename == __file__


def test_a_function_can_hide_edges():
    def if_short(u, v, data):
        return data["km"] if data["km"] < 5 else None

    assert length(ring(1, 9, 2, 9), weight=if_short) == 2
    assert length(ring(1, 1, 9), weight=if_short, source="a", target="c", fallback=False) == 2
    with pytest.raises(nx.NetworkXNoPath):
        length(ring(1, 9, 2, 9), weight=if_short, source="a", target="c")


def test_in_a_multigraph_a_function_gets_all_the_parallel_edges():
    graph = ring(1, 2, 3, kind=nx.MultiGraph)
    graph.add_edge("a", "b", km=10)
    assert length(graph) == 13
    assert length(graph, weight=lambda u, v, edges: min(e["km"] for e in edges.values())) == 5


def test_a_function_that_heeds_direction_needs_a_directed_graph():
    def climb(u, v, data):
        return max(v - u, 0)

    with pytest.raises(nx_lpig.InvalidInputError, match="to_directed"):
        length(nx.path_graph(4), weight=climb)
    assert length(nx.path_graph(4).to_directed(), weight=climb) == 3


def test_a_list_is_refused():
    with pytest.raises(nx_lpig.InvalidInputError, match="node_weight"):
        length(ring(1, 2, 3), weight=[1, 2, 3])


def test_views_and_self_loops():
    graph = ring(1, 2, 3, 4, kind=nx.DiGraph)
    graph.add_edge("a", "a", km=-100)
    assert length(graph) == 9
    assert length(graph.subgraph("cab")) == 3
    assert nx_lpig.longest_path(graph.reverse(copy=False), weight="km", fallback=True) == [*"adcb"]


def test_an_interval_graph_needs_no_fallback():
    assert length(ring(1, 2, 3), fallback=False) == 5
    with pytest.raises(nx_lpig.NotIntervalGraphError):
        length(ring(1, 2, 3, 4), fallback=False)
    graph = nx_lpig.IntervalGraph([(0, 9), (1, 2), (3, 4), (5, 6)])
    assert nx_lpig.longest_path_length(graph, weight=lambda u, v, data: u + v) == 5
    with pytest.warns(UserWarning, match="no edge has"):
        assert nx_lpig.longest_path_length(graph, weight="km") == 2


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiGraph, nx.DiGraph])
@pytest.mark.parametrize("size", [0, 2])
def test_graphs_without_edges(kind, size):
    graph = nx.empty_graph(size, kind)
    assert length(graph) == 0
    assert len(nx_lpig.longest_path(graph, weight="km", fallback=True)) == min(size, 1)
    assert nx_lpig.longest_cycle(graph, weight="km", fallback=True) == []
    assert nx_lpig.hamiltonian_path(graph, fallback=True) == (None if size else [])
    assert nx_lpig.hamiltonian_cycle(graph, fallback=True) is None


def test_a_path_for_each_group():
    graph = nx.union(ring(1, 2, 3, 4), nx.relabel_nodes(ring(5, 9, 7, 1), str.upper))
    nx.set_node_attributes(graph, {node: node.isupper() for node in graph}, "group")
    paths = nx_lpig.longest_path_by_group(graph, weight="km", fallback=True)
    assert {key: nx.path_weight(graph, path, "km") for key, path in paths.items()} == {
        False: 9,
        True: 21,
    }


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("fallback", [False, True])
def test_an_undirected_view_of_arcs_that_differ_is_refused(kind, fallback):
    arcs = kind()
    arcs.add_weighted_edges_from([("a", "b", 1), ("b", "a", 9), ("b", "c", 2)])
    view = arcs.to_undirected(as_view=True)
    for graph in view, view.subgraph("ab"):
        with pytest.raises(nx_lpig.InvalidInputError, match=r"weighs [19] one way and [19] the"):
            nx_lpig.solve(graph, weight="weight", fallback=fallback)


def test_an_undirected_view_of_arcs_that_agree():
    arcs = nx.MultiDiGraph()
    arcs.add_edges_from([("a", "b", "x"), ("b", "a", "y")], weight=1)
    arcs.add_edges_from([("a", "b", "y")], weight=1 + 0.0)
    arcs.add_edges_from([("b", "a", "z"), ("c", "b", "x")], weight=5)
    assert nx_lpig.solve(arcs.to_undirected(as_view=True), weight="weight").weight == 10
