"""The easy family"""

import os
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import numpy as np

import nx_lpig
from tests import families, oracles
from tests.benchmarks import measure
from tests.benchmarks.measure import at_most, best_of, clock, duration, figure, under

COLUMNS = measure.RATIO_COLUMNS

TEN_MILLION = """
import numpy as np, nx_lpig
pairs = np.random.default_rng(0).integers(10**9, size=(10**7, 1)) + [0, 1000]
nx_lpig.longest_path(nx_lpig.IntervalGraph(pairs))
"""


def rows():
    times = measure.against_sorting(families.easy(10**6))
    yield at_most("10⁶ pairs", *times, "`sorted(pairs)`", 1)
    yield from _explicit_graphs()
    yield from _arrays()
    yield _threads()
    yield _interruption()


def _explicit_graphs():
    pairs = families.easy(10**5)
    bare, labelled = oracles.explicit_graph(pairs), oracles.explicit_graph(pairs)
    nx.set_node_attributes(labelled, dict(enumerate(pairs)), "interval")
    for graph, kind, limit in ((labelled, "with attributes", 1.5), (bare, "edges alone", 3)):
        times = best_of(
            5,
            lambda graph=graph: clock(nx_lpig.longest_path, graph),
            lambda graph=graph: clock(lambda: list(graph.edges())),
        )
        yield at_most(f"`nx.Graph`, 10⁵ nodes, {kind}", *times, "`list(G.edges())`", limit)


def _arrays():
    rng = np.random.default_rng(0)
    large, small = (
        rng.integers(100 * n, size=(n, 1)) + np.array([0, 1000]) for n in (10**7, 10**6)
    )
    times = best_of(3, lambda: measure.path_seconds(large), lambda: measure.path_seconds(small))
    yield at_most("array of 10⁷", *times, "array of 10⁶", 15)
    yield under("array of 10⁷, peak memory", measure.peak_megabytes(TEN_MILLION), 2000, "MB")


def _threads():
    graphs = [nx_lpig.IntervalGraph(families.k_long(10**5, 128, seed)) for seed in range(8)]

    def solve_all(threads):
        with ThreadPoolExecutor(threads) as pool:
            return clock(lambda: list(pool.map(nx_lpig.longest_path, graphs)))

    two, one = best_of(3, lambda: solve_all(2), lambda: solve_all(1))
    job = "8 graphs (k long, k = 128, 10⁵) on two threads"
    return job, duration(two), "one thread", f"{figure(one / two)} × faster", ""


def _interruption():
    graph = nx_lpig.IntervalGraph(families.call_tree_plus_long(10**5, 500))
    signal.signal(signal.SIGINT, signal.default_int_handler)
    waits = []
    for delay in (0.1, 0.5, 2, 6, 9):
        timer = threading.Timer(delay, os.kill, (os.getpid(), signal.SIGINT))
        due = time.perf_counter() + delay
        try:
            timer.start()
            nx_lpig.longest_path(graph)
            timer.cancel()
        except KeyboardInterrupt:
            waits.append(time.perf_counter() - due)
    return under("Ctrl-C, longest wait of five", 1000 * max(waits), 1000, "ms")
