"""How the edges of a trail are read, weighed and paired off."""

import networkx as nx
import pytest

import nx_lpig


def there_and_back(there, back):
    return nx.MultiDiGraph([("a", "b", {"m": there}), ("b", "a", {"m": back})])


@pytest.mark.parametrize(
    ("there", "back", "steps"),
    [(0.1 + 0.2, 0.3, 1), (1.0, 1 + 1e-8, 2), (10**12, 10**12 + 1, 1), (10**6, 10**6 + 1, 2)],
)
def test_arcs_pair_off_if_they_agree_to_nine_places(there, back, steps):
    graph = there_and_back(there, back)
    assert len(nx_lpig.longest_trail(graph, weight="m")) == 2
    assert len(nx_lpig.longest_trail(graph, weight="m", two_way=True)) == steps
    cycle = nx_lpig.longest_cycle(graph, weight="m", two_way=True, fallback=True)
    assert len(cycle) == 2 * (steps - 1)


def test_whole_weights_that_pair_off_are_not_rounded():
    solution = nx_lpig.solve(
        there_and_back(10**12, 10**12 + 1), weight="m", trail=True, two_way=True
    )
    assert (solution.edges, solution.weight) == ([("b", "a", 0)], 10**12 + 1)


def test_equal_loops_pair_off():
    graph = nx.MultiDiGraph([(0, 0, {"m": m}) for m in (5, 5, 5, 7)])
    assert nx_lpig.solve(graph, weight="m", trail=True, two_way=True).weight == 17


def test_a_function_weighs_and_hides_each_parallel_edge():
    graph = nx.MultiGraph([(0, 1, {"m": 2}), (0, 1, {"m": 3}), (0, 1, {"m": None})])
    trail = nx_lpig.longest_trail(graph, weight=lambda u, v, edges: next(iter(edges.values()))["m"])
    assert sorted(key for _, _, key in trail) == [0, 1]
    with pytest.raises(nx_lpig.InvalidInputError, match=r"looks up 'm'.*\{key: data\}"):
        nx_lpig.longest_trail(graph, weight=lambda u, v, data: data["m"])


def test_views_and_interval_graphs():
    assert len(nx_lpig.longest_trail(nx.complete_graph(9).subgraph({8, 1, 4, 6, 2}))) == 10
    assert len(nx_lpig.longest_trail(nx_lpig.IntervalGraph([(0, 1)] * 4))) == 5
    with pytest.raises(nx_lpig.InvalidInputError, match="2 one way and 3 the other"):
        nx_lpig.longest_trail(there_and_back(2, 3).to_undirected(as_view=True), weight="m")


def test_graphs_without_edges():
    assert nx_lpig.longest_trail(nx.Graph()) == []
    solution = nx_lpig.solve(nx.empty_graph(["a"]), trail=True)
    assert (solution.path, solution.edges, solution.weight) == (["a"], [], 0)


@pytest.mark.parametrize(
    ("back", "options", "message"),
    [
        (float("nan"), {}, r"edge \('b', 'a'\) has the weight nan"),
        (float("inf"), {"two_way": True}, r"edge \('b', 'a'\) has the weight inf"),
        (None, {}, "not a number"),
        (1, {"node_weight": [1, 1]}, "trail does not go with node_weight"),
        (1, {"method": "fpt"}, "cannot do trails"),
        (1, {"cycle": True, "source": "a"}, "a cycle has no ends"),
    ],
)
def test_refusals(back, options, message):
    with pytest.raises(nx_lpig.InvalidInputError, match=message):
        nx_lpig.solve(there_and_back(1.0, back), weight="m", trail=True, **options)


def test_a_missing_attribute_gets_a_warning():
    with pytest.warns(UserWarning, match="no edge has the attribute 'km'"):
        assert len(nx_lpig.longest_trail(there_and_back(1, 1), weight="km")) == 2


def test_too_many_edges_to_list_are_refused():
    with pytest.raises(nx_lpig.TooLargeError, match="Listing the edges"):
        nx_lpig.longest_trail(nx_lpig.IntervalGraph([(0, 1)] * 100_000))
