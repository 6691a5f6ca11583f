"""Trails, with a limit of 20 s"""

import collections
import time

import networkx as nx

import nx_lpig
from tests import oracles
from tests.benchmarks import solvers
from tests.benchmarks.measure import duration, figure

COLUMNS = ["Graph", "Edges", "Weight / bound", "Time", "CP-SAT", "Result"]


def rows():
    nx_lpig.longest_trail(nx.complete_graph(4))  # so that importing is not counted
    for row in oracles.expected_rows("streets"):
        if row["question"] == "trail":
            name = row["file"].rpartition("/")[2].partition(".")[0]
            yield measured(name + ", one-way" * (row["directed"] == "1"), oracles.real_streets(row))
    dominoes = nx.MultiGraph((a, b, {"weight": 1}) for a in range(10) for b in range(a + 1))
    yield measured("Dominoes up to double nine", dominoes)
    yield measured("les_miserables", nx.les_miserables_graph())


def measured(name, graph):
    times = []
    while len(times) < 3 and sum(times) < 1:
        start = time.perf_counter()
        found = nx_lpig.solve(graph, weight="weight", trail=True, two_way=True, time_limit=20)
        times.append(time.perf_counter() - start)
    ours = name, f"{graph.size():,}", f"{found.weight:,} / {found.bound:,}", duration(min(times))
    if not found.optimal:
        return *ours, "", f"a gap of {found.bound / found.weight - 1:.2%}"
    if "CP-SAT" not in solvers.installed():
        return *ours, "", "proved"
    theirs = solvers.peer_seconds("CP-SAT", _as_arcs(graph), found.weight, solvers.cp_sat_trail)
    if theirs is None:
        return *ours, f"over {solvers.CAP} s", f"over {figure(solvers.CAP / min(times))} × faster"
    return *ours, duration(theirs), f"{figure(theirs / min(times))} × faster"


def _as_arcs(graph):
    """The n-th arc of some weight pairs off with the n-th that leads back."""
    arcs, seen = nx.MultiDiGraph(), collections.Counter()
    for u, v, weight in graph.to_directed().edges(data="weight"):
        rank = seen[u, v, weight] // (2 if u == v and graph.is_directed() else 1)
        seen[u, v, weight] += 1
        arcs.add_edge(u, v, weight=weight, street=(frozenset((u, v)), weight, rank))
    return arcs
