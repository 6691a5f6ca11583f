"""Each reduction and bound of the default solver, against the table on the whole instance."""

import itertools
import random

import numpy as np
import pytest
from families import call_tree, call_tree_plus_long, k_long, overlaid_call_trees
from oracles import assert_interval_path, random_pairs

import nx_lpig
from nx_lpig.core.arrays import narrowest
from nx_lpig.core.model import CliqueModel
from nx_lpig.core.stages import StageLog
from nx_lpig.solver import search
from nx_lpig.solver.contract import contract
from nx_lpig.solver.fill import fill
from nx_lpig.solver.fold import fold
from nx_lpig.solver.instance import Instance, Reduction
from nx_lpig.solver.kernel import kernelize
from nx_lpig.solver.prices import find_prices
from nx_lpig.solver.prune import prune
from nx_lpig.solver.relaxation import Cuts, Relaxation, relax
from nx_lpig.solver.sweep import sweep
from nx_lpig.solver.table import TableShape, solve_by_table
from nx_lpig.solver.trim import trim

WEIGHTS = {
    "unit": lambda rng: 1,
    "small": lambda rng: rng.randrange(3),
    "varied": lambda rng: rng.randint(1, 1000),
    "near the 64-bit limit": lambda rng: rng.randrange(2**54),
    "huge": lambda rng: 2**70 * rng.randrange(3) + rng.randrange(3),
}
every_kind_of_weight = pytest.mark.parametrize("kind", WEIGHTS)


def hard_pairs(seed, size):
    return [
        lambda: random_pairs(random.Random(seed), size),
        lambda: call_tree_plus_long(size, 3, seed),
        lambda: overlaid_call_trees(size // 2, 2, seed),
        lambda: k_long(size, 4, seed),
        lambda: [(x, x) for x in range(size)] + [(seed % 7, size - 3), (size // 2, size), (2, 9)],
    ][seed % 5]()


def instance_of(pairs, weights=None):
    left, right = np.array(pairs).T.copy()
    model = CliqueModel.from_ends(left, right)
    weight = narrowest(np.array(weights or [1] * len(pairs), object))
    return Instance.from_ranges(model.point_count, model.first, model.last, weight[model.node])


def cases(kind, count=24):
    """Instances with a connector, each with its optimum and a source of more randomness."""
    for seed in range(count):
        rng = random.Random(seed)
        pairs = hard_pairs(seed, rng.randint(12, 60))
        instance = instance_of(pairs, [WEIGHTS[kind](rng) for _ in pairs])
        if instance.connector_count:
            yield instance, instance.weight_of(best_choice(instance)), rng


def best_choice(instance):
    return solve_by_table(instance, TableShape(instance))


def path_weight(instance, chosen):
    """The weight of a choice, after a check that each step has a connector of its own."""
    unspent = sorted(zip(instance.last.tolist(), instance.first.tolist()))
    points = np.flatnonzero(chosen).tolist()
    for here, there in itertools.pairwise(points):
        unspent.remove(next(c for c in unspent if c[1] <= here and there <= c[0]))
    return instance.weight_of(chosen)


@every_kind_of_weight
@pytest.mark.parametrize("rule", [contract, fold, trim])
def test_a_rule_keeps_the_optimum(rule, kind):
    fired = 0
    for instance, optimum, _ in cases(kind):
        reduction = rule(instance)
        chosen = best_choice(reduction.instance)
        assert reduction.instance.weight_of(chosen) == optimum
        assert path_weight(instance, reduction.expand(chosen)) == optimum
        fired += reduction.instance.size < instance.size
    assert fired >= 5


def test_contract_finds_a_window_after_a_step_that_a_long_connector_takes():
    chain = [(10, 10), (10, 12), (12, 12), (12, 14), (14, 14)]
    instance = instance_of([(0, 30), (1, 1), *chain, (20, 20), (22, 22)])
    assert contract(instance).instance.own.tolist() == [1, 5, 1, 1]


def test_the_kernel_of_k_long_intervals_has_few_connectors():
    instance = instance_of(k_long(5000, 16))
    assert kernelize(Reduction.identity(instance), StageLog()).instance.connector_count <= 32


def test_fold_dissolves_a_call_tree():
    assert fold(instance_of(call_tree(500))).instance.connector_count == 0


@every_kind_of_weight
def test_any_prices_give_a_bound_and_an_exact_sweep(kind):
    for instance, optimum, rng in cases(kind):
        relaxation = Relaxation(instance, Cuts(instance))
        prices = [WEIGHTS[kind](rng) * rng.randrange(2) for _ in instance.weight]
        relax(relaxation, np.array(prices, instance.weight.dtype))
        assert relaxation.bound() >= optimum
        found = sweep(relaxation, optimum, 1, width=500)
        assert (path_weight(instance, found.chosen), found.missed) == (optimum, -1)
        assert sweep(relaxation, optimum + 1, 1, width=500).chosen is None


@every_kind_of_weight
def test_a_narrow_sweep_owns_up_to_what_it_missed(kind):
    missed = 0
    for instance, optimum, _ in cases(kind):
        priced = find_prices(instance, Cuts(instance), rounds=3, target=0)
        for patience in (None, 0, 1):
            found = sweep(priced.relaxation, 0, priced.unit, 1, patience)
            if path_weight(instance, found.chosen) < optimum:
                assert found.missed >= optimum * priced.unit
                missed += 1
    assert missed >= 5


@every_kind_of_weight
def test_prune_keeps_every_path_that_reaches_the_target(kind):
    fired = 0
    for instance, optimum, _ in cases(kind):
        priced = find_prices(instance, Cuts(instance), rounds=20, target=0)
        assert priced.bound() >= optimum
        reduction = prune(instance, priced, optimum)
        assert (reduction.image[best_choice(instance)] >= 0).all()
        assert path_weight(instance, reduction.expand(best_choice(reduction.instance))) == optimum
        fired += reduction.instance.point_count < instance.point_count
    assert fired >= 5


@every_kind_of_weight
def test_fill_extends_a_path_to_a_path(kind):
    fired = 0
    for instance, optimum, rng in cases(kind):
        chosen = np.arange(instance.point_count) == rng.randrange(instance.point_count)
        filled = fill(instance, chosen)
        assert filled[chosen].all()
        assert instance.weight_of(chosen) <= path_weight(instance, filled) <= optimum
        fired += filled.sum() > 2
    assert fired >= 5


@every_kind_of_weight
def test_the_search_stays_exact_when_its_first_rounds_are_too_weak(kind, monkeypatch):
    monkeypatch.setattr(search, "_FIRST_WIDTH", 1)
    monkeypatch.setattr(search, "_FIRST_ROUNDS", 2)
    pruned = 0
    for seed in range(16):
        rng, pairs = random.Random(seed), hard_pairs(seed, 120)
        weights = [WEIGHTS[kind](rng) for _ in pairs]
        graph = nx_lpig.IntervalGraph(pairs)
        for node, weight in enumerate(weights):
            graph.nodes[node]["w"] = weight
        solution = nx_lpig.solve(graph, node_weight="w", method="sweep")
        assert_interval_path(pairs, solution.path)
        assert solution.weight == nx_lpig.solve(graph, node_weight="w", method="table").weight
        pruned += any(stage.name == "prune" for stage in solution.stages)
    assert pruned >= 3
