"""Memory, Ctrl-C, threads, and running uncompiled."""

import signal
import subprocess
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor

import families
import oracles
import pytest

import nx_lpig
from nx_lpig.core import memory, model, uncompiled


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
@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_is_raised_from_inside_a_compiled_loop():
    program = f"""
import os, signal, sys, threading
sys.path.insert(0, {families.__file__.rpartition("families")[0]!r})
import families, nx_lpig
solve, graph = nx_lpig.solve, nx_lpig.IntervalGraph(families.overlaid_call_trees(4000))
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
solve(graph, method="table")
"""
    result = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert result.returncode == -signal.SIGINT
    assert "check_signals" in result.stderr


def test_threads_give_the_same_answers():
    graphs = [nx_lpig.IntervalGraph(families.overlaid_call_trees(50, 2, seed)) for seed in range(8)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(nx_lpig.longest_path, graphs)) == list(
            map(nx_lpig.longest_path, graphs)
        )


def test_only_an_uncompiled_package_warns_and_only_once_on_large_input():
    uncompiled._warn_once.cache_clear()
    small, large = (nx_lpig.IntervalGraph(families.easy(size)) for size in (100, 10_000))
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        nx_lpig.longest_path(small)
        assert not caught
        nx_lpig.longest_path(large)
        nx_lpig.longest_path(large)
    assert len(caught) == model.__file__.endswith(".py")


def test_the_warning_blames_the_compiler_only_where_there_is_none(tmp_path, monkeypatch):
    monkeypatch.setenv("CC", sys.executable)
    assert "installed without" in uncompiled.cause(tmp_path)
    (tmp_path / "setup.py").touch()
    assert f"source in {tmp_path}" in uncompiled.cause(tmp_path)
    assert "compiler" not in uncompiled.cause(tmp_path)
    monkeypatch.setenv("CC", "no-such-compiler")
    assert "No C compiler" in uncompiled.cause(tmp_path)
