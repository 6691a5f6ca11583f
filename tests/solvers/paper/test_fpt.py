"""The paper's errata, and what it claims for each stage."""

import itertools
import math
import random

import families
import networkx as nx
import numpy as np
import oracles
import pytest

import nx_lpig
from nx_lpig.core.model import CliqueModel
from nx_lpig.core.stages import StageLog
from nx_lpig.solvers.paper.algorithm1 import TableShape, heaviest_path_vertices
from nx_lpig.solvers.paper.deletion import disjoint_claws, minimal_subset
from nx_lpig.solvers.paper.entry import solve_with_deletion_set
from nx_lpig.solvers.paper.representation import Representation, collapse, semi_proper
from nx_lpig.solvers.paper.rules import most_copies, reducible_sets, weakly_reducible_sets


def as_given(pairs):
    """Pairs that already have distinct ends, in the order σ."""
    left, right = np.array(sorted(pairs, key=lambda pair: pair[1])).T.copy()
    return Representation(left, right, np.ones(len(pairs), np.int64))


def pairs_of(graph):
    return list(zip(graph.left.tolist(), graph.right.tolist()))


def preprocess(pairs, weights=None):
    """The semi-proper representation, and the input's number for each of its vertices."""
    model = CliqueModel.from_ends(*np.array(pairs).T.copy())
    graph, rows = semi_proper(model, np.array(weights or [1] * len(pairs))[model.node])
    return graph, model.node[rows].tolist()


def stretched(pairs):
    graph, nodes = preprocess(pairs)
    return [pair for _, pair in sorted(zip(nodes, pairs_of(graph)))]


def contains(outer, inner):
    return outer[0] < inner[0] and inner[1] < outer[1]


def optimum(graph):
    """By the default solver, which shares nothing with the rules."""
    intervals = nx_lpig.IntervalGraph(pairs_of(graph))
    nx.set_node_attributes(intervals, dict(enumerate(graph.weight.tolist())), "w")
    return nx_lpig.solve(intervals, node_weight="w").weight


def nearly_proper(seed):
    """Dense runs of equal intervals under a few long ones, so that both rules fire."""
    rng = random.Random(seed)
    starts = [100 * run + rng.randrange(45) for run in range(6) for _ in range(rng.randint(1, 50))]
    long = [tuple(sorted(rng.sample(range(600), 2))) for _ in range(rng.randint(1, 3))]
    pairs = [(start, start + 30) for start in starts] + long
    return preprocess(pairs, [rng.randint(0, 9) if seed % 2 else 1 for _ in pairs])[0]


class TestErrata:
    def test_algorithm_1_ends_just_after_a_vertex_without_any_zeta(self):
        graph = as_given([(0, 2), (1, 5), (3, 4)])
        shape = TableShape(graph, np.array([True, True, False]))
        assert heaviest_path_vertices(graph, shape).sum() == 3
        pairs = [(0, 2), (1, 6), (3, 4), (5, 9), (7, 8)]
        assert len(nx_lpig.longest_path(nx_lpig.IntervalGraph(pairs), method="fpt")) == 4

    def test_the_matching_rule_repeats_as_k_falls(self):
        pairs = [(0, 10), (1, 14), (2, 11), (3, 4), (5, 6), (7, 8), (9, 12), (13, 15)]
        for order in itertools.islice(itertools.permutations(pairs), 0, None, 997):
            graph = oracles.explicit_graph(order)
            kernel, k = nx_lpig.matching_kernel(graph, 4)
            assert len(nx.max_weight_matching(kernel)) < k
            assert nx_lpig.find_matching(graph, 4) is None

    def test_a_left_end_of_d_belongs_to_the_next_cell(self):
        graph = as_given([(0, 2), (1, 6), (3, 4), (5, 7)])
        deleted = np.array([False, False, False, True])
        assert solve_with_deletion_set(graph, deleted, StageLog()).sum() == 3

    def test_dummies_weigh_nothing(self):
        assert nx_lpig.solve(nx.Graph(), method="fpt").weight == 0

    def test_theorem_2_uses_closed_neighborhoods(self):
        assert stretched([(0, 3), (1, 2)]) == [(0, 2), (1, 3)]

    def test_theorem_2_leaves_a_claw_alone(self):
        assert stretched([(0, 2), (1, 6), (3, 4), (5, 7)]) == [(0, 2), (1, 6), (3, 4), (5, 7)]

    def test_theorem_2_tests_containment_on_the_current_order(self):
        pairs = stretched([(0, 5), (1, 6), (2, 3), (4, 7)])
        assert not any(contains(a, b) for a, b in itertools.permutations(pairs, 2))


@pytest.mark.parametrize("seed", range(30))
def test_theorem_2_keeps_the_graph_and_only_containments_in_claws(seed):
    pairs = oracles.random_pairs(random.Random(seed), 20)
    graph, after = oracles.explicit_graph(pairs), stretched(pairs)
    assert sorted(itertools.chain(*after)) == list(range(40))
    assert oracles.explicit_graph(after).edges == graph.edges
    in_claws = {(u, v) for u, *leaves in oracles.claws(graph) for v in leaves}
    nested = {(u, v) for u, v in itertools.permutations(graph, 2) if contains(after[u], after[v])}
    assert nested <= in_claws


def test_theorem_1_finds_a_maximal_family_of_disjoint_claws():
    found = 0
    for seed in range(60):
        graph, _ = preprocess(oracles.random_pairs(random.Random(seed), 25))
        explicit, claws = oracles.explicit_graph(pairs_of(graph)), disjoint_claws(graph).tolist()
        assert all(list(oracles.claws(explicit.subgraph(claw))) for claw in claws)
        assert len(set(itertools.chain(*claws))) == 4 * len(claws)
        assert oracles.is_claw_free_without(explicit, itertools.chain(*claws))
        found += len(claws)
    assert found > 60


def test_both_rules_keep_the_optimum_and_leave_a_special_graph():
    fired = [0, 0]
    for seed in range(30):
        graph = nearly_proper(seed)
        deleted = minimal_subset(graph, disjoint_claws(graph).ravel())
        k, label = int(deleted.sum()), reducible_sets(graph, deleted)
        sharp = collapse(graph, label, 1)
        deleted, in_a = sharp.inherited(deleted), sharp.inherited(label >= 0)
        label = weakly_reducible_sets(sharp.graph, deleted, in_a)
        hat = collapse(sharp.graph, label, most_copies(deleted))
        assert optimum(graph) == optimum(sharp.graph) == optimum(hat.graph)

        rest = np.array(pairs_of(sharp.graph))[~deleted]
        assert not nx_lpig.proper_interval_deletion_set(nx_lpig.IntervalGraph(rest))
        pairs, in_a = pairs_of(hat.graph), hat.inherited(in_a)
        a = list(itertools.compress(pairs, in_a))
        assert not any(oracles.overlap(u, v) for u, v in itertools.combinations(a, 2))
        assert not any(contains(u, v) for u in a for v in pairs)
        members, copies = np.bincount(hat.set_of_old), np.bincount(hat.set_of_new)
        assert copies.tolist() == np.minimum(members, k + 4).tolist()

        shape = TableShape(hat.graph, in_a)
        assert hat.graph.weight[heaviest_path_vertices(hat.graph, shape)].sum() == optimum(graph)
        fired[0] += len(sharp.graph) < len(graph)
        fired[1] += len(hat.graph) < len(sharp.graph)
    assert min(fired) >= 15


def test_rule_2_groups_by_the_gaps_of_t():
    """D is any two vertices here. A true deletion set seldom leaves an end in the inner gaps."""
    for seed in range(100):
        rng = random.Random(seed)
        graph, _ = preprocess(oracles.random_pairs(rng, 50))
        deleted = np.isin(range(50), rng.sample(range(50), 2))
        label = reducible_sets(graph, deleted)
        sharp = collapse(graph, label, 1)
        deleted, in_a = sharp.inherited(deleted), sharp.inherited(label >= 0)

        pairs = np.array(pairs_of(sharp.graph))
        cuts = pairs[deleted].ravel()
        t = set(cuts)
        for _, cell in itertools.groupby(pairs[in_a], key=lambda pair: sum(cuts < pair[1])):
            cell = list(cell)
            t.update(*cell[:2], *cell[-2:])
        rest = ~deleted & ~in_a
        gaps = [tuple(sum(x < end for x in t) for end in pair) for pair in pairs[rest]]
        label = weakly_reducible_sets(sharp.graph, deleted, in_a)
        assert (label >= 0).tolist() == rest.tolist()
        assert len(set(gaps)) == len(set(label[rest])) == len(set(zip(gaps, label[rest])))


def test_rule_2_bounds_b_by_k_alone():
    """The crowd over the long interval's end is larger than the bound, and Rule 1 leaves it."""
    crowd = [(start, start + 5000) for start in range(5000)]
    pairs = [(-9, 4999), (-8, -7), (-6, -5), (-4, -3), *crowd]
    solution = nx_lpig.solve(nx_lpig.IntervalGraph(pairs), method="fpt")
    sizes = {stage.name: stage.sizes for stage in solution.stages}
    k = sizes["deletion set"]["D"]
    bound = k + 2 + math.comb(18 * k + 16, 2) * (k + 6)
    assert sizes["rule 2"]["B"] <= bound < sizes["rule 1"]["vertices"] - sizes["rule 1"]["A"]
    assert solution.weight == len(crowd) + 2


@pytest.mark.parametrize("seed", range(20))
def test_algorithm_1_alone_solves_any_weighted_interval_graph(seed):
    rng = random.Random(seed)
    graph, _ = preprocess(oracles.random_pairs(rng, 30), [rng.randint(0, 9) for _ in range(30)])
    chosen = heaviest_path_vertices(graph, TableShape(graph, np.zeros(30, bool)))
    assert graph.weight[chosen].sum() == optimum(graph)


@pytest.mark.parametrize("seed", range(10))
def test_the_path_is_normal(seed):
    pairs = stretched(oracles.random_pairs(random.Random(seed), 30))
    path = [pairs[v] for v in nx_lpig.longest_path(nx_lpig.IntervalGraph(pairs), method="fpt")]
    assert path[0][1] == min(right for _, right in path)
    for i, here in enumerate(path[:-1]):
        assert path[i + 1][1] == min(p[1] for p in path[i + 1 :] if oracles.overlap(here, p))


@pytest.mark.compiled
@pytest.mark.parametrize("seed", range(30))
def test_agrees_with_auto_on_larger_graphs(seed):
    rng = random.Random(seed)
    family = rng.choice([families.unit_plus_long, families.k_long])
    pairs = family(rng.randint(100, 1990), rng.randint(0, 10), seed)
    graph = nx_lpig.IntervalGraph(pairs)
    nx.set_node_attributes(graph, dict(enumerate(families.random_weights(len(pairs), seed))), "w")
    for node_weight in (None, "w"):
        solution = nx_lpig.solve(graph, node_weight=node_weight, method="fpt")
        oracles.assert_interval_path(pairs, solution.path)
        assert solution.weight == nx_lpig.solve(graph, node_weight=node_weight).weight


def test_stages_report_the_papers_sizes():
    solution = nx_lpig.solve(nx_lpig.IntervalGraph(families.unit_plus_long(500, 2)), method="fpt")
    sizes = {name: size for stage in solution.stages for name, size in stage.sizes.items()}
    assert solution.method == "fpt"
    assert sizes["D"] == 2
    assert sizes["A"] + sizes["B"] == sizes["vertices"] <= sizes["table"]


def test_a_large_k_is_refused_with_the_estimate():
    graph = nx_lpig.IntervalGraph(families.uniform(5000))
    with pytest.raises(nx_lpig.TooLargeError, match=r'\|D\| = \d+.* steps.*method="auto"'):
        nx_lpig.longest_path(graph, method="fpt")


@oracles.needs_shared
@pytest.mark.compiled
@pytest.mark.parametrize(
    ("name", "size"), [("repeats_chr1", 47), ("short_reads", 983), ("geologic_timescale", 42)]
)
def test_real_data(name, size):
    pairs, groups = oracles.real_intervals(f"{name}.csv.gz")
    graph = nx_lpig.IntervalGraph(pairs, closed="left", groups=groups)
    path = nx_lpig.longest_path(graph, method="fpt")
    oracles.assert_interval_path(pairs, path, "left", groups)
    assert len(path) == size
