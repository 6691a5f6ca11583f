import random

import families
import networkx as nx
import oracles
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nx_lpig

METHODS = ["auto", "sweep", "table", "fpt"]


def weighted(pairs, weights, **options):
    graph = nx_lpig.IntervalGraph(pairs, **options)
    nx.set_node_attributes(graph, dict(enumerate(weights)), "w")
    return graph


@pytest.mark.parametrize("method", METHODS)
def test_every_interval_graph_of_the_atlas(method):
    for graph in oracles.interval_atlas():
        path = nx_lpig.longest_path(graph, method=method)
        oracles.assert_path(graph, path)
        assert len(path) == oracles.best_weight(graph)


@pytest.mark.parametrize("method", METHODS)
@given(pairs=oracles.small_pairs(), closed=st.sampled_from(["both", "left"]), data=st.data())
def test_weights_ties_and_points(method, pairs, closed, data):
    weight = data.draw(
        st.sampled_from([st.integers(0, 3), st.integers(0, 2**80), st.fractions(0, 9)])
    )
    weights = [data.draw(weight) for _ in pairs]
    solution = nx_lpig.solve(
        weighted(pairs, weights, closed=closed), node_weight="w", method=method
    )
    oracles.assert_interval_path(pairs, solution.path, closed)
    assert solution.weight == sum(weights[node] for node in solution.path)
    assert solution.weight == oracles.best_weight(oracles.explicit_graph(pairs, closed), weights)


@pytest.mark.parametrize("seed", range(40))
def test_methods_agree_beyond_brute_force(seed):
    rng = random.Random(seed)
    pairs = rng.choice([oracles.random_pairs(rng, 120), families.overlaid_call_trees(40, 2, seed)])
    weights = [rng.randint(0, rng.choice([1, 1000, 2**70][: seed % 3 + 1])) for _ in pairs]
    graph = weighted(pairs, weights)
    solutions = [nx_lpig.solve(graph, node_weight="w", method=method) for method in METHODS]
    assert len({solution.weight for solution in solutions}) == 1
    for solution in solutions:
        oracles.assert_interval_path(pairs, solution.path)


def test_the_best_path_may_lie_in_a_light_component():
    stars = [nx.star_graph(9) for _ in range(300)]
    graph = nx.disjoint_union_all([*stars, nx.path_graph(4)])
    assert sorted(nx_lpig.longest_path(graph)) == [3000, 3001, 3002, 3003]


def test_stages_show_each_reduction_and_its_time():
    graph = nx_lpig.IntervalGraph(families.overlaid_call_trees(60))
    solution = nx_lpig.solve(graph, method="sweep")
    names = [stage.name for stage in solution.stages]
    assert names[:5] == ["model", "components", "contract", "fold", "trim"]
    assert names[-2:] == ["sweep", "lift"]
    points = [stage.sizes["points"] for stage in solution.stages[:5]]
    assert points == sorted(points, reverse=True)
    assert points[-1] < points[0]
    assert all(stage.seconds >= 0 for stage in solution.stages)
    assert solution.method == "sweep"


@pytest.mark.filterwarnings("ignore:nx_lpig is running uncompiled")
@pytest.mark.parametrize("row", oracles.expected_rows(), ids=lambda row: row["file"])
def test_real_data(row):
    pairs, groups = oracles.real_intervals(row["file"])
    graph = weighted(pairs, [b - a for a, b in pairs], closed=row["closed"], groups=groups)
    for node_weight, column in ((None, "longest_path_nodes"), ("w", "heaviest_path_by_length")):
        solution = nx_lpig.solve(graph, node_weight=node_weight)
        oracles.assert_interval_path(pairs, solution.path, row["closed"], groups)
        assert solution.weight == int(row[column])


@oracles.needs_shared
def test_real_data_from_shuffled_edges_alone():
    pairs, groups = oracles.real_intervals("gencode_chr1.csv.gz")
    rng = random.Random(0)
    label = rng.sample(range(len(pairs)), len(pairs))
    edges = [(label[u], label[v]) for u, v in oracles.explicit_graph(pairs, "both", groups).edges]
    rng.shuffle(edges)
    graph = nx.Graph(edges)
    path = nx_lpig.longest_path(graph)
    oracles.assert_path(graph, path)
    assert len(path) == 1049
