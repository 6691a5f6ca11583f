"""Each method for wide networks on its own, against a list of all answers."""

import itertools
import random

import networkx as nx
import numpy as np
import pytest

import nx_lpig
from nx_lpig.core.incumbent import Incumbent
from nx_lpig.core.query import Query
from nx_lpig.solvers.network.network import Edges, Network
from nx_lpig.solvers.network.wide import linear_bound, portfolio
from nx_lpig.solvers.network.wide.annealing import Annealing
from nx_lpig.solvers.network.wide.cuts import Cuts
from nx_lpig.solvers.network.wide.linear_bound import LinearBound, Use
from nx_lpig.solvers.network.wide.regions import Regions
from nx_lpig.solvers.network.wide.subsets import solve_by_subsets

VALUES = [range(1, 30), range(-9, 20), range(10**9, 10**9 + 4), range(2**70, 2**70 + 4), [0, 1]]
KINDS = ["free", "bonuses", "source", "both ends", "cycle"]
each_kind = pytest.mark.parametrize("kind", KINDS)
both_ways = pytest.mark.parametrize("directed", [False, True], ids=["undirected", "directed"])


def problems(kind, directed, count, size=7):
    """Each with the weight of every answer that has an edge."""
    for seed in range(count):
        rng = random.Random(f"{kind} {directed} {seed}")
        graph = nx.cycle_graph(size, nx.DiGraph if directed else nx.Graph)
        graph.add_edges_from(rng.sample(range(size), 2) for _ in range(4 + 3 * directed))
        if directed:
            graph.add_edges_from([edge[::-1] for edge in graph.edges if rng.random() < 0.6])
        values = VALUES[seed % len(VALUES)]
        dtype = object if values[0] > 2**60 else np.int64
        nodes, edges, before, after = (
            np.array(rng.choices(values, k=k), dtype) for k in (size, graph.size(), size, size)
        )
        network = Network.from_edges(nodes, Edges(*np.array(graph.edges).T, edges), directed)
        ends = tuple(rng.sample(range(size), {"source": 1, "both ends": 2}.get(kind, 0)))
        query = Query.on(size, closed=kind == "cycle")._replace(ends=ends)
        if kind in ("bonuses", "source"):
            before, after = abs(before if directed else after), abs(after)
            before[[*ends]] = after[[*ends]] = 0
            query = query._replace(before=before * (not (ends and directed)), after=after)
        nx.set_edge_attributes(graph, dict(zip(graph.edges, edges.tolist())), "w")
        yield network, query, dict(answers(graph, nodes, query))


def answers(graph, node_weight, query):
    for source, target in itertools.permutations(graph, 2):
        if (source, target)[: len(query.ends)] != query.ends:
            continue
        for path in nx.all_simple_paths(graph, source, target):
            walk = [*path, source] if query.closed else path
            if nx.is_path(graph, walk) and len(path) >= query.closed * (3 - graph.is_directed()):
                bonus = int(query.before[source]) + int(query.after[target])
                yield tuple(path), nx.path_weight(graph, walk, "w") + sum(node_weight[path]) + bonus


def columns(network, query, path):
    """A true answer as a point of the linear program."""
    steps = set(itertools.pairwise([*path, path[0]] if query.closed else path))
    if not network.directed:
        steps = {tuple(sorted(step)) for step in steps}
    at = np.eye(len(network))
    ends = [2 * at[path[0]]] if query.closed else [at[path[-1]], at[path[0]]]
    ends = ends if network.directed else [sum(ends)]
    used = [edge in steps for edge in zip(*(side.tolist() for side in network.edges[:2]))]
    return np.concatenate([used, at[[*path]].sum(axis=0), *ends])


def starting_with(network, query, path):
    network.offer(path, query, best := Incumbent(network.floor))
    return best


def assert_true(best, weights):
    assert len(best.path) == 1 or weights[tuple(best.path.tolist())] == best.weight


@each_kind
@both_ways
def test_no_cut_of_any_family_excludes_an_answer(kind, directed):
    rng, found = np.random.default_rng(0), np.zeros(4, int)
    for network, query, weights in problems(kind, directed, 5):
        points = np.array([columns(network, query, path) for path in weights])
        cuts = Cuts(network, query, points.shape[1] - len(network.edges.tail) - len(network))
        for _ in range(12):
            use = points[rng.integers(len(points), size=2)].mean(axis=0).clip(0, 1)
            use = np.where(rng.random(len(use)) < 0.3, rng.choice([0, 0.2, 0.5, 1], len(use)), use)
            for family, rows in enumerate(cuts.violated(use)):
                matrix = np.zeros((len(rows), len(use)))
                row = np.arange(len(rows)).repeat(np.diff(rows.offsets))
                np.add.at(matrix, (row, rows.column), rows.value)
                assert (points @ matrix.T <= rows.right).all()
                found[family] += (matrix @ use > rows.right).sum()
    assert found.all()


@each_kind
@both_ways
@pytest.mark.parametrize("is_sane", [True, False], ids=["as solved", "any floats"])
def test_the_bound_is_true_and_keeps_the_edges_of_better_answers(
    kind, directed, is_sane, monkeypatch
):
    rng, closed_gaps = np.random.default_rng(0), 0

    def scramble(*arguments):
        for floats in arguments[-3:-1]:
            floats[:] = rng.normal(size=len(floats)) * 10.0 ** rng.integers(-2, 2)
        arguments[-2][rng.integers(8)] = rng.choice([0, 0, np.nan, -np.inf, 1e300])

    if not is_sane:
        monkeypatch.setattr(linear_bound, "iterate", scramble)
    for network, query, weights in problems(kind, directed, 5):
        bound, best = LinearBound(network, query), Incumbent(network.floor)
        with np.errstate(all="ignore"):
            bound.tighten(6e6, best)
        path, optimum = max(weights.items(), key=lambda item: item[1])
        assert bound.prices.weight_at_loss(0) >= optimum
        used = columns(network, query, path)[: len(network.edges.tail)] > 0
        assert bound.prices.affordable_edges(optimum)[used].all()
        closed_gaps += best.bound == optimum
    assert closed_gaps or not is_sane


def test_parity_cuts_prove_what_subtour_cuts_cannot():
    """Two light triangles joined by three heavy edges, of which a cycle has two."""
    tail, head = np.array([[0, 1, 0, 3, 4, 3, 0, 1, 2], [1, 2, 2, 4, 5, 5, 3, 4, 5]])
    edges = Edges(tail, head, np.array([1] * 6 + [100] * 3))
    network = Network.from_edges(np.zeros(6, np.int64), edges, directed=False)
    LinearBound(network, Query.on(6, closed=True)).tighten(3e7, best := Incumbent())
    assert best.bound == 204


@each_kind
@both_ways
def test_the_table_of_subsets_is_exact(kind, directed):
    for network, query, weights in problems(kind, directed, 10):
        solve_by_subsets(network, query, best := Incumbent(network.floor))
        assert_true(best, weights)
        assert best.weight == best.bound >= max(weights.values())


@each_kind
@both_ways
@pytest.mark.parametrize("method", ["annealing", "regions"])
def test_a_search_offers_only_true_answers_and_mostly_the_best(kind, directed, method):
    optima = 0
    for network, query, weights in problems(kind, directed, 5, size=8):
        best = starting_with(network, query, min(weights, key=weights.get))
        best.report = lambda best=best, weights=weights: assert_true(best, weights)
        if method == "annealing":
            Annealing(network, query).improve(2e5, best)
        else:
            regions = Regions(network, query, seed=0)
            regions.use = Use(*map(np.random.default_rng(0).random, [len(network.pairs.one), 8]))
            regions.improve(6e6, best)
        optima += best.weight >= max(weights.values())
    assert optima >= 2


def street_grid(size, one_way, seed):
    rng, graph = random.Random(seed), nx.DiGraph() if one_way else nx.Graph()
    for u, v in nx.grid_2d_graph(size, size).edges:
        u, v, length = *rng.sample([u, v], 2), rng.randint(1, 100)
        graph.add_edges_from([(u, v), (v, u)][: 1 + (rng.random() > one_way)], weight=length)
    return graph


@pytest.mark.compiled
@pytest.mark.parametrize("one_way", [0, 0.2])
@pytest.mark.parametrize("options", [{}, {"cycle": True}, {"source": (1, 1), "target": (28, 28)}])
def test_small_regions_of_a_large_map_leave_a_true_answer(one_way, options):
    graph = street_grid(30, one_way, seed=1)
    found = nx_lpig.solve(graph, weight="weight", fallback=True, time_limit=0.5, **options)
    walk = found.path + found.path[:1] * ("cycle" in options)
    assert nx.is_simple_path(graph, found.path)
    assert nx.path_weight(graph, walk, "weight") == found.weight <= found.bound


@pytest.mark.compiled
@pytest.mark.usefixtures("no_ortools")
@pytest.mark.parametrize("seed", range(3))
def test_threads_do_not_change_the_path(seed, monkeypatch):
    graph, paths = street_grid(13, 0, seed), []
    for threads_from in 0, 0, float("inf"):
        monkeypatch.setattr(portfolio, "_THREADS_FROM", threads_from)
        paths.append(nx_lpig.longest_path(graph, weight="weight", fallback=True))
    assert paths[0] == paths[1] == paths[2]


@pytest.mark.compiled
@pytest.mark.usefixtures("no_ortools")
def test_near_ties_in_a_small_dense_digraph():
    rng, graph = random.Random(0), nx.gnp_random_graph(18, 0.8, seed=0, directed=True)
    for *_, data in graph.edges(data=True):
        data["small"] = rng.randrange(4)
        data["large"] = 10**9 + data["small"]
    large = nx_lpig.longest_path_length(graph, weight="large", fallback=True)
    small = nx_lpig.solve(graph, weight="small", node_weight=[100] * 18, fallback=True).weight
    assert large == 17 * 10**9 + small - 1800
