"""Wide networks under a time limit: the path, the bound and the gap"""

import multiprocessing
import random
import time
from concurrent.futures import ThreadPoolExecutor

import networkx as nx

import nx_lpig
from tests import oracles
from tests.benchmarks import solvers
from tests.benchmarks.measure import capped, duration
from tests.benchmarks.networks import name

COLUMNS = ["Network", "1 s", "20 s", "CP-SAT, 1 s", "CP-SAT, 20 s"]
LIMITS = 1, 20


def rows():
    maps = {}
    for row in oracles.expected_rows("streets"):
        if row["question"] == "path":
            graph = oracles.real_streets(row)
            maps[f"{name(row)}{', one-way' * graph.is_directed()}, {len(graph):,} nodes"] = graph
    for row in oracles.expected_rows("networks"):
        if row["kind"] == "wide":
            graph, _ = oracles.real_network(row)
            maps[f"{name(row)}, {len(graph):,} nodes"] = graph
    with ThreadPoolExecutor(2) as pool:  # each has one worker, in a process of its own
        theirs = list(pool.map(_by_cp_sat, maps.values()))
    for (label, graph), cells in zip(maps.items(), theirs):
        yield label, *_ours(graph), *cells
    grid = _weighted(nx.grid_2d_graph(316, 316))
    corners = {"source": (0, 0), "target": (315, 315)}
    for label, options in ("path", {}), ("cycle", {"cycle": True}), ("far corners", corners):
        yield f"316 × 316 grid, {label}", *_ours(grid, **options), "", ""
    dense = _weighted(nx.gnp_random_graph(2000, 0.5, seed=7))
    yield "2,000 nodes, half of all edges", *_ours(dense), "", ""
    yield "K(500, 1000), no weights", *_ours(nx.complete_bipartite_graph(500, 1000), None), "", ""


def _weighted(graph):
    rng = random.Random(7)
    nx.set_edge_attributes(graph, {edge: rng.randint(1, 100) for edge in graph.edges}, "weight")
    return graph


def _ours(graph, weight="weight", **options):
    """A cell for each limit. One that is overrun by more than 5% gives the time taken."""
    for limit in LIMITS:
        start = time.perf_counter()
        found = nx_lpig.solve(graph, weight=weight, fallback=True, time_limit=limit, **options)
        seconds = time.perf_counter() - start
        is_timely = not found.optimal and seconds <= 1.05 * limit
        cell = _cell(found.weight, found.bound, limit == LIMITS[-1])
        yield cell if is_timely else f"{cell} in {duration(seconds)}"


def _cell(weight, bound, in_full=False):
    if weight <= 0:
        return "no path"
    gap = "proved" if weight >= bound else f"{1 - weight / bound:.1%}"
    return f"{weight:,}, {gap}" if in_full else gap


def _by_cp_sat(graph):
    """Its gap as it stood at each limit. It is killed after the last, since it is slow to stop."""
    if "CP-SAT" not in solvers.installed():
        return "", ""
    from ortools.sat.python import cp_model

    simple = nx.DiGraph() if graph.is_directed() else nx.Graph()
    edges = (edge for edge in graph.edges(data="weight") if edge[0] != edge[1])
    simple.add_weighted_edges_from(sorted(edges, key=lambda edge: edge[2]))  # the heaviest stays
    seen = [multiprocessing.Array("d", [0, float("inf")]) for _ in LIMITS]

    def run():
        start = time.perf_counter()

        def watch(side, value):
            for limit, pair in zip(LIMITS, seen):
                if time.perf_counter() - start <= limit:
                    pair[side] = value

        graph = nx.convert_node_labels_to_integers(simple)
        watch(1, solvers.cp_sat(cp_model, graph, "weight", watch=watch))

    capped(LIMITS[-1], run)
    return [_cell(*pair) for pair in seen]
