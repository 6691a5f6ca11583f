"""Time limits, the warning where there is none, and errors of the caller's `progress`."""

import logging
import pickle

import networkx as nx
import pytest

import nx_lpig
from nx_lpig.core import deadline, memory

EXACT = [
    nx_lpig.longest_path,
    nx_lpig.longest_path_length,
    nx_lpig.longest_cycle,
    nx_lpig.hamiltonian_path,
    nx_lpig.hamiltonian_cycle,
]


def tangle():
    """It has no Hamiltonian path, which no first guess shows."""
    return nx.complete_bipartite_graph(5, 9)


@pytest.mark.parametrize("find", EXACT)
def test_an_exact_function_raises_with_the_best_so_far(find):
    with pytest.raises(nx_lpig.TimeLimitError, match="time limit") as caught:
        find(tangle(), fallback=True, time_limit=0)
    solution = pickle.loads(pickle.dumps(caught.value)).solution
    assert nx.is_simple_path(tangle(), solution.path)
    assert (solution.weight < solution.bound, solution.optimal) == (True, False)
    assert isinstance(caught.value, nx.NetworkXError)


@pytest.mark.parametrize("find", [*EXACT, nx_lpig.longest_path_by_group])
def test_a_limit_that_is_not_reached_changes_nothing(find):
    assert find(tangle(), fallback=True, time_limit=600) == find(tangle(), fallback=True)
    with pytest.raises(nx_lpig.InvalidInputError, match="time_limit"):
        find(tangle(), fallback=True, time_limit=-1)


def test_each_group_has_its_best_so_far():
    graph = nx.disjoint_union(tangle(), nx.empty_graph(1))
    nx.set_node_attributes(graph, {node: node // 14 for node in graph}, "group")
    with pytest.raises(nx_lpig.TimeLimitError) as caught:
        nx_lpig.longest_path_by_group(graph, fallback=True, time_limit=0)
    assert [found.optimal for found in caught.value.solution.values()] == [False, True]


def test_a_lack_of_memory_is_not_called_a_lack_of_time(monkeypatch):
    graph = nx_lpig.IntervalGraph([(0, 9), (1, 2), (3, 4), (5, 6), (0, 4), (8, 12), (10, 11)] * 40)
    monkeypatch.setattr(memory, "fits", lambda size: False)
    monkeypatch.setattr("nx_lpig.solvers.interval.entry.solve", lambda *_: None)
    monkeypatch.setattr("nx_lpig.solvers.network.part._FEW_EDGES", 0)
    with pytest.raises(nx_lpig.TooLargeError):
        nx_lpig.longest_path(graph, source=1, time_limit=600)


@pytest.mark.parametrize(("time_limit", "count"), [(None, 1), (600, 0)])
def test_a_long_search_without_a_limit_warns_once(monkeypatch, caplog, time_limit, count):
    monkeypatch.setattr(deadline, "PATIENCE", -1)
    nx_lpig.solve(tangle(), fallback=True, time_limit=time_limit)
    warnings = [record.message for record in caplog.records if record.levelno == logging.WARNING]
    assert len(warnings) == count
    assert all("time_limit" in text and "progress" in text for text in warnings)


@pytest.mark.parametrize(
    "error", [nx_lpig.TooLargeError, nx.NetworkXNoPath, ModuleNotFoundError, StopIteration]
)
@pytest.mark.parametrize("graph", [tangle(), nx.star_graph(20), nx.DiGraph(tangle())], ids=str)
@pytest.mark.parametrize("options", [{}, {"time_limit": 600}, {"source": 1, "time_limit": 600}])
def test_an_error_of_the_progress_function_reaches_the_caller(error, graph, options):
    calls = []
    nx_lpig.solve(graph, fallback=True, progress=lambda *at: calls.append(at), **options)
    for fatal in range(min(len(calls), 6)):
        mine, countdown = error("mine"), iter(range(fatal, -9, -1))

        def progress(weight, bound, mine=mine, countdown=countdown):
            if next(countdown) == 0:
                raise mine

        with pytest.raises(error) as caught:
            nx_lpig.solve(graph, fallback=True, progress=progress, **options)
        assert caught.value is mine
