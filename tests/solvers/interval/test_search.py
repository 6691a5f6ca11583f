"""Closing the gap that peeling leaves, and stopping early."""

import functools
import itertools
import random
from dataclasses import replace

import families
import networkx as nx
import numpy as np
import oracles
import pytest
from instances import WEIGHTS, every_kind_of_weight, instance_of, is_path, kernels, path_weight

import nx_lpig
from nx_lpig.core.deadline import Deadline
from nx_lpig.core.incumbent import Incumbent
from nx_lpig.core.widths import as_integers
from nx_lpig.question.question import Question
from nx_lpig.solvers.interval import repricing, search
from nx_lpig.solvers.interval.contract import contract
from nx_lpig.solvers.interval.neighborhood import neighborhood
from nx_lpig.solvers.interval.projection import Inequalities, project, values
from nx_lpig.solvers.interval.relaxation import relax
from nx_lpig.solvers.interval.repricing import Priced, Repricer
from nx_lpig.solvers.interval.sweep import sweep
from nx_lpig.solvers.interval.table import solve_by_table
from nx_lpig.solvers.interval.tiers import find_tiers


def chain(kind, seed, size=90):
    rng, pairs = random.Random(seed), families.chained_windows(size, seed)
    return pairs, [WEIGHTS[kind](rng) for _ in pairs]


def unpriced(instance):
    return Priced(instance, np.zeros_like(instance.weight), instance.total_weight())


def test_tiers_are_the_strong_components_of_who_can_free_whom():
    for instance, _, _ in kernels("varied", 60):
        chosen = solve_by_table(instance)
        tiers, points = find_tiers(instance, chosen), np.flatnonzero(chosen)
        frees = nx.DiGraph(
            (one, other)
            for one in tiers.taker
            for other, (here, there) in zip(tiers.taker, itertools.pairwise(points))
            if instance.first[one] <= here and there <= instance.last[one]
        )
        order = nx.empty_graph(len(tiers.members), nx.DiGraph)
        order.add_edges_from(zip(tiers.outer, tiers.inner))
        assert nx.is_directed_acyclic_graph(order)
        for one, other in itertools.product(frees, repeat=2):
            assert nx.has_path(frees, one, other) == nx.has_path(order, *tiers.of[[one, other]])


@every_kind_of_weight
def test_repricing_proves_the_best_path_even_from_no_prices(kind):
    for instance, optimum, _ in kernels(kind, 12):
        priced = unpriced(instance)
        repricer = Repricer(priced, solve_by_table(instance))
        for _ in range(100):
            relaxation = priced.offer(repricer.price)
            if priced.bound // priced.unit == optimum:
                break
            repricer.learn(relaxation)
        assert relax(priced.fine, priced.price).bound() // priced.unit == optimum


@every_kind_of_weight
def test_the_detours_that_outlive_a_change_of_path_hold_for_the_new_one(kind):
    kept = 0
    for seed in range(8):
        instance = contract(instance_of(*chain(kind, seed, 150))).instance
        best, priced = solve_by_table(instance), unpriced(instance)
        repricer = Repricer(priced, best & (np.cumsum(best) > 5))
        for _ in range(4):
            repricer.learn(priced.offer(repricer.price))
        repricer.follow(best)
        detours, price = repricer.detours, as_integers(repricer.price)
        rows = as_integers(values(repricer.level, repricer.rows))
        takers = dict(zip(np.flatnonzero(best), repricer.tiers.taker))
        for i, row in enumerate(rows[len(rows) - len(detours.start) :]):
            other = best ^ np.isin(range(len(best)), detours.point[detours.point_of == i])
            gain = priced.fine.weight_of(other) - priced.fine.weight_of(best)
            assert gain == as_integers(detours.constant)[i]
            terms = zip(detours.item[detours.term_of == i], detours.sign[detours.term_of == i])
            paid = [(takers.get(item - len(price), item), int(sign)) for item, sign in terms]
            assert row == gain + sum(sign * price[connector] for connector, sign in paid)
            kept += 1
    assert kept >= 8


def test_projection_gets_through_a_narrow_wedge():
    """y + 10⁶ ≤ x and x ≤ 1.01 y."""
    rows = Inequalities(
        np.zeros(2), np.array([2, 2]), np.array([0, 1, 0, 1]), np.array([-1, 1, 100, -101])
    )
    limits = np.zeros(2), np.full(2, 1e12)
    (x, y), _ = project(rows, np.array([1e6, 0]), *limits, np.ones(2), 40_000)
    assert y + 1e6 - 1 <= x <= 1.01 * y + 1


@every_kind_of_weight
@pytest.mark.parametrize("passes", [1, 2])
def test_the_search_is_exact_however_weak_its_first_rounds(kind, passes, monkeypatch):
    monkeypatch.setattr(search, "_PASSES", passes)
    monkeypatch.setattr(search, "_WIDTH", 4)
    monkeypatch.setattr(repricing, "_FEW_POINTS", 3 * passes)
    monkeypatch.setattr(search, "_DEEP", passes)
    names = set()
    for seed in range(10):
        pairs, weights = chain(kind, seed)
        solve = functools.partial(nx_lpig.solve, nx_lpig.IntervalGraph(pairs), node_weight=weights)
        solutions = [solve(method=method) for method in ("auto", "sweep", "table", "fpt")]
        assert len({solution.weight for solution in solutions}) == 1
        for solution in solutions:
            oracles.assert_interval_path(pairs, solution.path)
            assert solution.weight == sum(weights[node] for node in solution.path)
            names |= {stage.name for stage in solution.stages}
    assert {"reprice", "table"} <= names


def test_the_method_named_is_the_one_that_settled_the_answer():
    assert nx_lpig.solve(nx.path_graph(9)).method == "kernel"
    assert nx_lpig.solve(nx_lpig.IntervalGraph(families.points_under_long(60, 6))).method == "peel"
    pairs, weights = chain("varied", 0)
    solution = nx_lpig.solve(nx_lpig.IntervalGraph(pairs), node_weight=weights)
    assert [solution.method, "lift"] == [stage.name for stage in solution.stages[-2:]]


class Countdown(Deadline):
    """Passes after it has been looked at so many times."""

    def __init__(self, looks):
        super().__init__()
        self.looks = looks

    def seconds_left(self):
        self.looks -= 1
        return float(self.looks >= 0)


@pytest.mark.parametrize("ask", [Question.path, Question.cycle])
def test_a_search_that_is_cut_short_gives_a_valid_answer_and_a_true_bound(ask):
    parts = [chain("varied", seed, 700) for seed in range(2)]
    pairs, weights = (list(itertools.chain(*lists)) for lists in zip(*parts))
    groups = [node < len(parts[0][0]) for node in range(len(pairs))]
    if ask is Question.cycle:
        spares = [(x, x + 150) for x in range(0, 600, 100)]
        pairs, weights, groups = parts[0][0] + spares, parts[0][1] + [3000, 1, 2000] * 2, None
    graph = nx_lpig.IntervalGraph(pairs, groups=groups)
    optimum, unproved = ask(Question(graph, weights, method="sweep")).weight, 0
    for looks in (0, 1, 2, 4, 8, 16):
        reports = []
        note = lambda *report, reports=reports: reports.append(report)  # noqa: E731
        found = ask(Question(graph, weights, None, "sweep", False, Countdown(looks), note))
        oracles.assert_interval_path(pairs, found.path, groups=groups)
        assert sum(weights[node] for node in found.path) == found.weight <= optimum <= found.bound
        assert found.optimal == (found.weight == found.bound)
        assert all(weight <= optimum <= bound for weight, bound in reports)
        unproved += not found.optimal
    assert unproved


@pytest.mark.compiled
@pytest.mark.parametrize("method", ["auto", "table"])
def test_a_time_limit_reaches_into_the_compiled_loops(method):
    pairs = families.overlaid_call_trees(5000 if method == "auto" else 1000)
    graph = nx_lpig.IntervalGraph(pairs)
    found = nx_lpig.solve(graph, method=method, time_limit=0)
    oracles.assert_interval_path(pairs, found.path)
    assert 0 < len(found.path) == found.weight <= nx_lpig.solve(graph).weight <= found.bound
    assert not found.optimal


@pytest.mark.compiled
def test_the_papers_algorithm_hands_over_when_time_runs_out():
    pairs = families.unit_plus_long(20_000, 30)
    found = nx_lpig.solve(nx_lpig.IntervalGraph(pairs), method="fpt", time_limit=0)
    oracles.assert_interval_path(pairs, found.path)
    assert len(found.path) <= nx_lpig.solve(nx_lpig.IntervalGraph(pairs)).weight <= found.bound
    assert "algorithm 1" not in [stage.name for stage in found.stages]


@pytest.mark.parametrize("limit", [-1, float("nan"), "3", True])
def test_a_limit_that_is_no_time(limit):
    with pytest.raises(nx_lpig.InvalidInputError, match="time_limit must be"):
        nx_lpig.solve(nx.path_graph(2), time_limit=limit)


def test_a_detour_that_gains_at_any_price_is_disputed():
    instance = instance_of([(0, 0), (1, 1), (2, 2), (3, 3), (0, 3), (0, 3)], [9, 1, 5, 9, 0, 0])
    priced = Priced(instance, np.array([3, 3]), 24)
    repricer = Repricer(priced, np.array([True, True, False, True]))
    repricer.learn(priced.offer(repricer.price))
    assert repricer.disputed(effort=1).tolist() == [False, True, True, False]


@every_kind_of_weight
def test_a_neighborhood_has_just_the_paths_that_keep_the_fixed_points(kind):
    for instance, _, rng in kernels(kind):
        chosen, size = solve_by_table(instance), instance.point_count
        free = np.isin(range(size), rng.sample(range(size), min(size, 5)))
        priced = unpriced(instance)
        part, _, fixed, start = neighborhood(priced, chosen, free)
        assert np.array_equal(part.expand(start), chosen)
        for picks in itertools.product([False, True], repeat=int(free.sum())):
            choice = fixed.copy()
            choice[~fixed] = picks
            assert is_path(part.instance, choice) == is_path(instance, part.expand(choice))
            gain = instance.weight_of(part.expand(choice)) - instance.weight_of(chosen)
            small = part.instance.weight_of(choice) - part.instance.weight_of(start)
            assert small == gain * priced.unit


@pytest.mark.compiled
@pytest.mark.parametrize("kind", ["unit", "varied", "128 bits"])
def test_chained_windows_under_many_long_intervals(kind):
    for seed in range(3):
        rng, pairs = (
            random.Random(seed),
            families.plus_long(families.chained_windows, 330, 40, seed),
        )
        weights, graph = [WEIGHTS[kind](rng) for _ in pairs], nx_lpig.IntervalGraph(pairs)
        found = nx_lpig.solve(graph, node_weight=weights, method="sweep")
        oracles.assert_interval_path(pairs, found.path)
        assert found.weight == nx_lpig.solve(graph, node_weight=weights, method="table").weight


@pytest.mark.compiled
def test_a_long_sweep_frees_its_cells_and_still_finds_the_optimum():
    pairs = families.plus_long(families.chained_windows, 6000, 300, 0)
    weights = families.random_weights(len(pairs))
    found = nx_lpig.solve(nx_lpig.IntervalGraph(pairs), node_weight=weights)
    assert "sweep" in [stage.name for stage in found.stages]
    instance = contract(instance_of(pairs, weights)).instance
    price, unit = search.Search(instance, "auto", Incumbent()).proving_prices(found.weight + 1)
    fine = replace(instance, own=instance.own * unit, weight=instance.weight * unit)
    swept = sweep(fine, price, found.weight * unit, unit, 256)
    assert path_weight(instance, swept.chosen) == found.weight


@pytest.mark.compiled
def test_a_stiff_sweep_makes_up_for_prices_that_are_too_low():
    pairs = families.plus_long(families.chained_windows, 6000, 400, 0)
    instance = contract(instance_of(pairs, families.random_weights(len(pairs)))).instance
    search.choose(instance, "auto", best := Incumbent())
    optimum, peeling = best.weight, search.Search(instance, "auto", Incumbent())
    narrow = functools.partial(
        sweep, instance, peeling.peel(), 0, 1, 8, quota=2, guide=peeling.best.path
    )
    loose, stiff = (path_weight(instance, narrow(stiffness=s).chosen) for s in (0, 16))
    assert 0 <= 4 * (optimum - stiff) < optimum - loose
