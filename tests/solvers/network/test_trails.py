"""Trails, and cycles on two-way streets, against an exhaustive search."""

import random

import networkx as nx
import pytest
from oracles import expected_rows, real_streets
from walk_oracle import CLASSES, Walks, count_answers, random_ends, random_walks, stopped_early

import nx_lpig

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


@pytest.mark.parametrize(("way", "count"), [("by_parts", 400), ("as_if_wide", 100)])
def test_ports_as_in_a_large_graph(request, monkeypatch, way, count):
    pytest.importorskip("ortools")
    request.getfixturevalue(way)
    monkeypatch.setattr(f"{ENTRY}._FEW_TURNS", 0)
    monkeypatch.setattr(f"{ENTRY}.solve_by_branching", lambda *_: None)
    assert count_answers(trails(range(2000, 2000 + count))) > count / 2


def test_cycles_on_two_way_streets():
    assert count_answers(two_way_cycles(range(600))) > 200


@pytest.mark.parametrize("few_turns", [0, 5])
def test_a_stop_at_any_moment_leaves_a_trail_and_a_true_bound(monkeypatch, few_turns):
    monkeypatch.setattr(f"{ENTRY}._FEW_TURNS", few_turns)
    assert count_answers(trails(range(3000, 3400)), stopped_early) > 200
    assert count_answers(two_way_cycles(range(600, 800)), stopped_early) > 50


@pytest.mark.compiled
def test_tables_agree_with_matching_and_flow_past_an_exhaustive_search(monkeypatch):
    methods = set()
    for seed in range(60):
        rng, graph = random.Random(seed), nx.empty_graph(16, CLASSES[seed % 4])
        for _ in range(34 if graph.is_directed() else 24):
            graph.add_edge(rng.randrange(16), rng.randrange(16), w=rng.randint(-5, 20))
        roles = rng.choice([[], ["source"], ["target"]])
        walks = Walks(graph, {"trail": True, "weight": "w", **random_ends(rng, graph, roles)})
        weights = set()
        for few_turns in (0, 100):
            monkeypatch.setattr(f"{ENTRY}._FEW_TURNS", few_turns)
            solution = nx_lpig.solve(graph, **walks.options)
            weights |= {solution.weight, walks.checked_weight(solution)}
            methods.add(solution.method)
        assert len(weights) == 1
    assert methods >= {"tables", "matching", "flow"}


@pytest.mark.parametrize("size", [7, 10, 30])
def test_a_set_of_dominoes_leaves_out_a_matching_less_one(size):
    dominoes = nx.MultiGraph((a, b) for a in range(size) for b in range(a + 1))
    left_out = 0 if size % 2 else size // 2 - 1
    assert len(nx_lpig.longest_trail(dominoes)) == dominoes.size() - left_out


@pytest.mark.compiled
@pytest.mark.parametrize(
    "row",
    [
        row
        for row in expected_rows("streets")
        if row["question"] == "trail" and row["weight"] and "andorra" not in row["file"]
    ],
    ids=lambda row: f"{row['file']}-{row['directed']}",
)
def test_real_networks(row):
    graph = real_streets(row)
    trail = nx_lpig.longest_trail(graph, weight="weight", two_way=True)
    assert sum(graph.edges[edge]["weight"] for edge in trail) == int(row["weight"])
