"""Trails, and cycles on two-way streets, against an exhaustive search."""

import pytest
from walk_oracle import count_answers, random_walks, stopped_early

ENTRY = "nx_lpig.solvers.network.trails.entry"


def trails(seeds):
    return (random_walks(seed, trail=True, two_way=seed % 8 > 3) for seed in seeds)


def two_way_cycles(seeds):
    return (random_walks(4 * seed + 2 + seed % 2, cycle=True, two_way=True) for seed in seeds)


def test_each_mix():
    assert count_answers(trails(range(600))) > 350


def test_by_matching_and_flow(monkeypatch):
    monkeypatch.setattr(f"{ENTRY}._FEW_TURNS", 0)
    assert count_answers(trails(range(1000, 1600))) > 350


@pytest.mark.usefixtures("by_parts")
def test_ports_by_blocks_and_cores(monkeypatch):
    monkeypatch.setattr(f"{ENTRY}._FEW_TURNS", 0)
    monkeypatch.setattr(f"{ENTRY}.solve_by_branching", lambda *_: None)
    assert count_answers(trails(range(2000, 2400))) > 200


def test_cycles_on_two_way_streets():
    assert count_answers(two_way_cycles(range(600))) > 200


@pytest.mark.parametrize("few_turns", [0, 5])
def test_a_stop_at_any_moment_leaves_a_trail_and_a_true_bound(monkeypatch, few_turns):
    monkeypatch.setattr(f"{ENTRY}._FEW_TURNS", few_turns)
    assert count_answers(trails(range(3000, 3400)), stopped_early) > 200
    assert count_answers(two_way_cycles(range(600, 800)), stopped_early) > 50
