"""A time limit and Ctrl-C give the best answer so far, and say that it is no more."""

import json
import signal
import sys
import threading
import time

import numpy as np
import pytest

from nx_lpig.cli import solving
from nx_lpig.cli.arguments import build_parser
from nx_lpig.question import progress
from nx_lpig.solvers.interval import entry

UNPROVED = "Best path so far: 2 of 4 nodes, not proved longest; none has more than 3 nodes"


@pytest.fixture
def endless_search(monkeypatch):
    """Replaces the solver with one that does `meanwhile` and then runs until it is stopped."""

    def install(meanwhile=lambda best: None):
        def solve(graph, query, best):
            best.tighten(3)
            best.offer(np.array([1, 0]), 2)
            meanwhile(best)
            while not best.is_over:
                time.sleep(0.001)

        monkeypatch.setattr(entry, "solve", solve)

    return install


def press_ctrl_c(best):
    signal.raise_signal(signal.SIGINT)


def test_a_path_that_is_not_proved_says_so_in_every_form(run, on_screen, folder, endless_search):
    endless_search()
    flags = ("jobs.csv", "--time-limit", "0.01")
    status, out, _ = run(*flags, "--plot", "a.svg")
    assert (status, out.splitlines()[0]) == (0, UNPROVED)
    assert UNPROVED in (folder / "a.svg").read_text("utf-8")
    assert on_screen(*flags)[-1] == run(*flags, "--output", "out.csv")[1].strip() == UNPROVED
    assert UNPROVED in run(*flags, "--output", "-")[2]
    expected = {"node_count": 2, "weight": 2, "bound": 3, "optimal": False, "path": ["a", "long"]}
    assert json.loads(run(*flags, "--json")[1]) == expected


def test_a_limit_that_is_not_reached(run):
    assert run("jobs.csv", "--time-limit", "1h") == run("jobs.csv")
    answer = json.loads(run("jobs.csv", "--time-limit", "1h", "--json")[1])
    assert (answer["bound"], answer["optimal"]) == (3, True)


def test_no_time_at_all_still_gives_a_path_and_a_true_bound(run):
    answer = json.loads(run("--time-limit", "0", "--json")[1])
    assert 1 <= answer["node_count"] <= 29 <= answer["bound"]
    assert answer["optimal"] == (answer["node_count"] == answer["bound"])


def test_lengths_of_time(capsys):
    parse = build_parser().parse_args
    limits = [parse(["--time-limit", text]).time_limit for text in ("3", "2.5s", "5m", "2h")]
    assert limits == [3, 2.5, 300, 7200]
    for text in ("", "m", "-1", "nan", "soon"):
        with pytest.raises(SystemExit):
            parse([f"--time-limit={text}"])
        assert "no length of time" in capsys.readouterr().err


def test_ctrl_c_prints_the_best_so_far_and_changes_no_file(run, folder, endless_search):
    endless_search(press_ctrl_c)
    (folder / "out.csv").write_text("old")
    status, out, err = run("jobs.csv", "--output", "out.csv", "--plot", "a.png")
    assert (status, out.splitlines()[0], len(out.splitlines())) == (130, UNPROVED, 4)
    assert "interrupted" in err
    assert ((folder / "out.csv").read_text(), (folder / "a.png").exists()) == ("old", False)
    assert json.loads(run("jobs.csv", "--json")[1])["optimal"] is False


def test_ctrl_c_does_not_wait_for_a_solver_that_cannot_stop(run, monkeypatch, endless_search):
    released = threading.Event()
    endless_search(lambda best: (press_ctrl_c(best), released.wait(60)))
    monkeypatch.setattr(solving, "_GRACE_SECONDS", 0.01)
    assert run("jobs.csv")[:2] == (130, "")
    released.set()


def test_ctrl_c_during_the_check_keeps_the_answer(run, monkeypatch):
    monkeypatch.setattr(solving, "check", lambda *_: press_ctrl_c(None))
    status, out, _ = run("jobs.csv", "--verify", "--json")
    assert (status, json.loads(out)["node_count"], json.loads(out)["verified"]) == (130, 3, False)


def test_progress_shows_the_path_and_the_bound(run, monkeypatch, endless_search):
    shown = threading.Event()

    def watch(text):
        if "best 2, bound 3" in text:
            shown.set()

    endless_search(lambda best: (shown.wait(20), best.deadline.expire()))
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0.001)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setattr(sys.stderr, "write", watch)
    run("jobs.csv")
    assert shown.is_set()
