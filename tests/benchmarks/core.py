"""The easy family, threads and stopping"""

import os
import signal
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import numpy as np

import nx_lpig
from tests import families, oracles
from tests.benchmarks import measure
from tests.benchmarks.measure import against, amount, best_of, clock, duration, figure

COLUMNS = measure.RATIO_COLUMNS

TEN_MILLION = """
import numpy as np, nx_lpig
pairs = np.random.default_rng(0).integers(10**9, size=(10**7, 1)) + [0, 1000]
weights_file = {!r}
weights = weights_file and np.load(weights_file)
nx_lpig.longest_path(nx_lpig.IntervalGraph(pairs), node_weight=weights)
"""


def rows():
    times = measure.against_sorting(families.easy(10**6))
    yield against("10⁶ pairs", *times, "`sorted(pairs)`")
    yield from _explicit_graphs()
    yield from _arrays()
    yield _threads()
    yield from _stopping()


def _explicit_graphs():
    pairs = families.easy(10**5)
    bare, labelled = oracles.explicit_graph(pairs), oracles.explicit_graph(pairs)
    nx.set_node_attributes(labelled, dict(enumerate(pairs)), "interval")
    for graph, kind in ((labelled, "with attributes"), (bare, "edges alone")):
        times = best_of(
            5,
            lambda graph=graph: clock(nx_lpig.longest_path, graph),
            lambda graph=graph: clock(lambda: list(graph.edges())),
        )
        yield against(f"`nx.Graph`, 10⁵ nodes, {kind}", *times, "`list(G.edges())`")


def _arrays():
    rng = np.random.default_rng(0)
    large, small = (
        rng.integers(100 * n, size=(n, 1)) + np.array([0, 1000]) for n in (10**7, 10**6)
    )
    times = best_of(3, lambda: measure.path_seconds(large), lambda: measure.path_seconds(small))
    yield against("array of 10⁷", *times, "array of 10⁶")
    yield amount("the same, peak memory", measure.peak_megabytes(TEN_MILLION.format(None)), "MB")
    weightings = {"whole weights": rng.integers(1, 1001, 10**7), "floats": rng.random(10**7)}
    for kind, weights in weightings.items():
        timers = (lambda w=w: measure.path_seconds(large, w) for w in (weights, None))
        yield against(f"array of 10⁷, {kind}", *best_of(3, *timers), "no weights")
        with tempfile.NamedTemporaryFile(suffix=".npy") as file:
            np.save(file.name, weights)
            peak = measure.peak_megabytes(TEN_MILLION.format(file.name))
        yield amount("the same, peak memory", peak, "MB")


def _threads():
    graphs = [nx_lpig.IntervalGraph(families.k_long(10**5, 128, seed)) for seed in range(8)]

    def solve_all(threads):
        with ThreadPoolExecutor(threads) as pool:
            return clock(lambda: list(pool.map(nx_lpig.longest_path, graphs)))

    two, one = best_of(3, lambda: solve_all(2), lambda: solve_all(1))
    job = "8 graphs (k long, k = 128, 10⁵) on two threads"
    return job, duration(two), "one thread", f"{figure(one / two)} × faster"


def _stopping():
    graph = nx_lpig.IntervalGraph(families.overlaid_call_trees(3 * 10**5, 3))
    found = nx_lpig.solve(graph, time_limit=3)
    gap = 100 * (found.bound / found.weight - 1)
    yield amount("three call trees, 3·10⁵ each: bound above the path after 3 s", gap, "%")

    graph = nx_lpig.IntervalGraph(families.overlaid_call_trees(5 * 10**5))
    for kind, weights in (("unit", None), ("float", np.random.default_rng(1).random(10**6))):
        overrun = max(
            clock(nx_lpig.solve, graph, node_weight=weights, time_limit=limit) - limit
            for limit in (0.5, 1, 1.5, 2, 3, 4)
        )
        job = f"two call trees, 5·10⁵ each, {kind} weights: worst overrun of six time limits"
        yield amount(job, 1000 * overrun, "ms")

    signal.signal(signal.SIGINT, signal.default_int_handler)
    waits = []
    for delay in (0.1, 0.5, 1, 2, 3):
        timer = threading.Timer(delay, os.kill, (os.getpid(), signal.SIGINT))
        due = time.perf_counter() + delay
        try:
            timer.start()
            nx_lpig.longest_path(graph)
            timer.cancel()
        except KeyboardInterrupt:
            waits.append(time.perf_counter() - due)
    yield amount("the same, unit weights: Ctrl-C, longest wait of five", 1000 * max(waits), "ms")
