"""The options that the functions share."""

import inspect
import sys
from datetime import timedelta

import networkx as nx
import pytest

import nx_lpig
from nx_lpig.question import progress

FINDERS = [
    nx_lpig.longest_path,
    nx_lpig.longest_path_length,
    nx_lpig.longest_path_by_group,
    nx_lpig.longest_cycle,
    nx_lpig.solve,
    nx_lpig.hamiltonian_path,
    nx_lpig.hamiltonian_cycle,
]


@pytest.mark.parametrize("find", FINDERS)
def test_an_option_has_one_name_and_one_default(find):
    of_solve = inspect.signature(nx_lpig.solve).parameters
    assert all(
        of_solve[name] == option for name, option in inspect.signature(find).parameters.items()
    )


@pytest.mark.parametrize("find", FINDERS)
def test_a_directed_graph_is_sent_to_fallback(find):
    graph = nx.cycle_graph(3, nx.DiGraph)
    with pytest.raises(nx.NetworkXNotImplemented, match="fallback=True"):
        find(graph)
    assert find(graph, fallback=True)
    with pytest.raises(nx_lpig.InvalidInputError, match="directed"):
        find(graph, fallback=True, interval="span")


def test_a_cycle_has_no_ends():
    with pytest.raises(nx_lpig.InvalidInputError, match="no ends"):
        nx_lpig.solve(nx.complete_graph(3), cycle=True, source=0)


@pytest.mark.parametrize("graph", [nx.Graph(), nx.star_graph(5), nx.petersen_graph()])
@pytest.mark.parametrize("cycle", [False, True])
def test_the_last_report_has_the_final_values(graph, cycle):
    reports = []
    found = nx_lpig.solve(
        graph, fallback=True, cycle=cycle, progress=lambda *at: reports.append(at)
    )
    assert reports[-1] == (found.weight, found.bound)


def test_progress_is_true_or_a_function(capsys):
    assert nx_lpig.solve(nx.star_graph(5), progress=True).weight == 3
    assert capsys.readouterr().err == ""  # it is no terminal
    with pytest.raises(nx_lpig.InvalidInputError, match="progress"):
        nx_lpig.solve(nx.star_graph(5), progress="yes")


def test_progress_in_a_program_without_a_console(monkeypatch):
    monkeypatch.setattr(sys, "stderr", None)
    assert nx_lpig.solve(nx.star_graph(5), progress=True).weight == 3


def test_the_line_shows_any_kind_of_weight():
    status = progress.Status("solving")
    status.show(timedelta(hours=1), 12345)
    assert status.detail == "best 1:00:00, bound 12,345"


@pytest.mark.parametrize(
    "find",
    [*FINDERS, nx_lpig.certify, nx_lpig.minimum_path_cover, nx_lpig.proper_interval_deletion_set],
)
def test_a_named_interval_must_fit_the_edges(find):
    graph = nx.path_graph(2)
    nx.set_node_attributes(graph, {0: (0, 1), 1: (5, 6)}, "span")
    with pytest.raises(nx_lpig.InvalidInputError, match="disagrees with the edges"):
        find(graph, interval="span")
