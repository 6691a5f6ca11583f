"""Each reduction and bound of the default solver, against the table on the whole instance."""

import numpy as np
import pytest
from families import call_tree, k_long, points_under_long
from instances import (
    WEIGHTS,
    cases,
    every_kind_of_weight,
    instance_of,
    kernels,
    path_weight,
)

from nx_lpig.core.widths import as_integers, packed
from nx_lpig.solvers.interval.contract import contract
from nx_lpig.solvers.interval.fold import fold
from nx_lpig.solvers.interval.kernel import trim
from nx_lpig.solvers.interval.peeling.peel import peel
from nx_lpig.solvers.interval.relaxation import relax
from nx_lpig.solvers.interval.repricing import Priced
from nx_lpig.solvers.interval.sweep import sweep
from nx_lpig.solvers.interval.table import solve_by_table


def random_prices(instance, kind, rng):
    prices = [WEIGHTS[kind](rng) * rng.randrange(2) for _ in range(instance.connector_count)]
    as_wide = 2**130 if instance.dtype == object else instance.total_weight()
    return packed(np.array(prices, object), as_wide).astype(instance.dtype)


@every_kind_of_weight
@pytest.mark.parametrize("rule", [contract, fold, trim])
def test_a_rule_keeps_the_optimum(rule, kind):
    fired = 0
    for instance, optimum, _ in cases(kind):
        reduction = rule(instance)
        assert (
            path_weight(instance, reduction.expand(solve_by_table(reduction.instance))) == optimum
        )
        fired += reduction.instance.point_count < instance.point_count
    assert fired >= 5


def test_contract_finds_a_window_after_a_step_that_a_long_connector_takes():
    chain = [(10, 10), (10, 12), (12, 12), (12, 14), (14, 14)]
    instance = instance_of([(0, 30), (1, 1), *chain, (20, 20), (22, 22)])
    assert contract(instance).instance.own.tolist() == [1, 5, 1, 1]


def test_k_long_intervals_leave_few_connectors():
    assert contract(instance_of(k_long(5000, 16))).instance.connector_count <= 32


@every_kind_of_weight
def test_the_heaviest_piece_is_the_best_relaxed_path_and_real_without_a_bridge(kind):
    bridged = 0
    for instance, optimum, _ in kernels(kind, 90):
        peeled = peel(instance)
        top = peeled.heaviest()
        assert as_integers(peeled.weight)[top] == relax(instance, peeled.price).bound() >= optimum
        if peeled.bridges[top]:
            held = peel(instance, peeled.hold)
            found = path_weight(instance, held.piece == held.heaviest())
            assert found == as_integers(held.weight).max() <= optimum
            bridged += 1
        else:
            assert path_weight(instance, peeled.piece == top) == optimum
    assert bridged >= 3


def test_fold_dissolves_a_call_tree():
    assert fold(instance_of(call_tree(500))).instance.connector_count == 0


def test_a_bridge_keeps_a_light_junction():
    points = [(x, x) for x in range(5)]
    instance = instance_of([*points, (0, 2), (2, 4)], [9, 5, 1, 5, 9, 0, 0])
    peeled = peel(instance)
    assert (peeled.weight.max(), peeled.price.tolist()) == (9 + 1 + 9, [5, 5])
    held = peel(instance, peeled.hold)
    assert np.flatnonzero(held.piece == held.heaviest()).tolist() == [0, 2, 4]


def test_a_call_tree_and_points_under_long_intervals_need_no_bridge():
    for pairs in (call_tree(500), points_under_long(300, 60)):
        assert not peel(contract(instance_of(pairs)).instance).bridges.any()


@every_kind_of_weight
def test_any_prices_give_a_bound_and_an_exact_sweep(kind):
    for instance, optimum, rng in cases(kind):
        price = random_prices(instance, kind, rng)
        assert relax(instance, price).bound() >= optimum
        found = sweep(instance, price, optimum, 1, width=500)
        assert (path_weight(instance, found.chosen), found.missed) == (optimum, -1)
        assert sweep(instance, price, optimum + 1, 1, width=500).chosen is None


@every_kind_of_weight
def test_a_sweep_that_stops_for_lack_of_room_claims_no_bound(kind):
    stopped = 0
    for instance, optimum, rng in cases(kind):
        found = sweep(instance, random_prices(instance, kind, rng), 1, 1, 2, all_or_nothing=True)
        if found.missed < 0:
            assert optimum == 0 or path_weight(instance, found.chosen) == optimum
        else:
            assert found.missed == instance.total_weight()
            stopped += 1
    assert stopped


@every_kind_of_weight
def test_the_relaxation_is_the_best_of_all_steps_from_each_point(kind):
    for instance, _, rng in cases(kind, 12):
        price = random_prices(instance, kind, rng)
        columns = instance.first, instance.last, as_integers(instance.weight), as_integers(price)
        connectors, own = list(zip(*(c.tolist() for c in columns))), as_integers(instance.own)
        best = {}
        for p in reversed(range(instance.point_count)):
            here = [
                (last, w + cost, cost) for first, last, w, cost in connectors if first <= p <= last
            ]
            gains = [0]
            for q in best:
                if over := [(worth, cost) for last, worth, cost in here if q <= last]:
                    gains.append(best[q] - sum(w for w, _ in over) - min(c for _, c in over))
            best[p] = own[p] + sum(worth for _, worth, _ in here) + max(gains)
        assert as_integers(relax(instance, price).starting_at)[::-1].tolist() == [*best.values()]


@every_kind_of_weight
def test_the_best_relaxed_path_adds_up_to_the_bound(kind):
    for instance, _, rng in cases(kind):
        price = random_prices(instance, kind, rng)
        relaxation, prices = relax(instance, price), as_integers(price)
        points = np.flatnonzero(visited := relaxation.best_path())
        takers = relaxation.paid[points[:-1]]
        assert (instance.first[takers] <= points[:-1]).all()
        assert (points[1:] <= instance.last[takers]).all()
        balance = prices[instance.touched(visited)].sum() - prices[takers].sum()
        assert instance.weight_of(visited) + balance == relaxation.bound()


@every_kind_of_weight
def test_a_narrow_sweep_owns_up_to_what_it_missed(kind):
    missed = 0
    for instance, optimum, rng in cases(kind):
        price = random_prices(instance, kind, rng)
        found = sweep(instance, price, 0, 1, 1)
        if path_weight(instance, found.chosen) < optimum:
            assert found.missed >= optimum
            missed += 1
    assert missed >= 3


@every_kind_of_weight
def test_the_narrowest_sweep_does_no_worse_than_its_guide(kind):
    for instance, optimum, rng in cases(kind):
        price = random_prices(instance, kind, rng)
        found = sweep(instance, price, optimum, 1, width=1, guide=solve_by_table(instance))
        assert path_weight(instance, found.chosen) == optimum


@every_kind_of_weight
def test_prune_keeps_every_path_that_reaches_the_target(kind):
    fired = 0
    for instance, optimum, _ in kernels(kind):
        priced = Priced(instance, peel(instance).price, instance.total_weight())
        kept = priced.worth_keeping(optimum)
        assert kept[solve_by_table(instance)].all()
        fired += not kept.all()
    assert fired >= 5
