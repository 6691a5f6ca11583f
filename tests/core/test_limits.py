"""Memory, Ctrl-C, threads and processes."""

import multiprocessing
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import families
import networkx as nx
import oracles
import pytest

import nx_lpig
from nx_lpig.core import memory


def test_the_budget_follows_the_memory_of_this_machine():
    physical = pytest.importorskip("psutil").virtual_memory().total
    assert pytest.approx(physical, rel=0.01) in memory._limits()
    assert 0 < memory.memory_budget() < physical * 0.76


def test_a_table_that_cannot_fit_is_refused_with_the_estimate(monkeypatch):
    monkeypatch.setattr(memory, "memory_budget", lambda: 10**8)
    graph = nx_lpig.IntervalGraph(families.overlaid_call_trees(10_000))
    with pytest.raises(MemoryError, match=r"would need about [\d.]+ GB"):
        nx_lpig.longest_path(graph, method="table")


@pytest.mark.parametrize("budget", [3_100_000_000, 3_110_000_000])
def test_a_refusal_needs_more_than_is_available(monkeypatch, budget):
    monkeypatch.setattr(memory, "memory_budget", lambda: budget)
    with pytest.raises(MemoryError, match=r"about 3\.2 GB of memory, and 3\.1 GB is available"):
        memory.require_memory(3_120_000_000, "This")


def test_under_a_time_limit_a_lack_of_memory_gives_the_best_so_far(monkeypatch):
    pairs = families.overlaid_call_trees(10_000)
    graph = nx_lpig.IntervalGraph(pairs)
    monkeypatch.setattr(memory, "memory_budget", lambda: 10**8)
    found = nx_lpig.solve(graph, method="table", time_limit=600)
    oracles.assert_interval_path(pairs, found.path)
    assert len(found.path) == found.weight < found.bound
    assert not found.optimal


def test_listing_too_many_edges_is_refused():
    with pytest.raises(nx_lpig.TooLargeError, match="44,999,850,000 edges"):
        nx_lpig.IntervalGraph([(0, 1)] * 300_000).to_networkx()


@pytest.mark.compiled
def test_ctrl_c_is_raised_from_inside_a_compiled_loop():
    program = f"""
import signal, sys, threading
sys.path.insert(0, {families.__file__.rpartition("families")[0]!r})
import families, nx_lpig
solve, graph = nx_lpig.solve, nx_lpig.IntervalGraph(families.overlaid_call_trees(4000))
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Timer(0.5, signal.raise_signal, [signal.SIGINT]).start()
solve(graph, method="table")
"""
    result = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert result.stderr.endswith("KeyboardInterrupt\n")
    assert "check_signals" in result.stderr


def test_threads_give_the_same_answers():
    graphs = [nx_lpig.IntervalGraph(families.overlaid_call_trees(50, 2, seed)) for seed in range(8)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(nx_lpig.longest_path, graphs)) == list(
            map(nx_lpig.longest_path, graphs)
        )


def test_graphs_answers_and_errors_cross_to_a_spawned_process():
    """Windows and macOS start their workers afresh, with nothing imported."""
    graph = nx_lpig.IntervalGraph(families.overlaid_call_trees(50))
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        for weights in (None, [2**70 + node for node in range(len(graph))]):
            there = pool.submit(nx_lpig.solve, graph, node_weight=weights).result()
            assert there.weight == nx_lpig.solve(graph, node_weight=weights).weight
        assert pool.submit(nx_lpig.solve, nx.cycle_graph(5)).exception().kind == "hole"
