"""`--through`, `--top`, and several sources or targets."""

import itertools
import json

import pytest

ROADS = ["roads.csv", "--fallback", "--edge-weight", "km"]


@pytest.fixture(autouse=True)
def _roads(folder):
    (folder / "roads.csv").write_text("source,target,km\na,b,3\nb,c,4.5\nc,d,2\nd,a,6\nb,e,1\n")


def test_ends_and_stops_may_repeat(run):
    flags = ["--source", "a", "--source", "e", "--target", "c", "--through", "d", "--through", "b"]
    status, out, _ = run(*ROADS, *flags)
    assert status == 0
    assert out.startswith(
        "Heaviest path from a or e to c through d and b: 5 of 5 nodes, weight 12\n"
    )
    assert (
        "c"
        in json.loads(
            run("jobs.csv", "--weight", "pay", "--through", "a", "--through", "c", "--json")[1]
        )["path"]
    )


def test_a_cycle_starts_at_its_first_stop(run):
    assert json.loads(run(*ROADS, "--cycle", "--through", "c", "--json")[1])["path"][0] == "c"


def test_the_longest_few(run, on_screen, folder):
    flags = [*ROADS, "--top", 5, "--source", "a", "--target", "c"]
    found = json.loads(run(*flags, "--json")[1])
    assert [(each["path"], each["weight"]) for each in found["paths"]] == [
        (list("adc"), 8),
        (list("abc"), 7.5),
    ]
    assert found["complete"]
    assert run(*flags)[1].splitlines()[4:6] == [
        "2nd heaviest path from a to c: 3 of 5 nodes, weight 7.5",
        "from  to  km",
    ]
    assert on_screen(*flags)[:3] == [
        "rank  on path  weight  first  last",
        "   1        3       8  a      c",
        "   2        3     7.5  a      c",
    ]
    assert run(*flags, "--output", "top.csv")[0] == 0
    assert (folder / "top.csv").read_text().split()[1:] == ["d,a,6", "c,d,2", "a,b,3", "b,c,4.5"]


def test_a_picture_of_the_longest_few(run, folder):
    status, _, err = run("jobs.csv", "--top", 7, "--plot", "top.svg")
    assert (status, "the first 6 of 7 paths" in err) == (0, True)
    assert "6th longest path" in (folder / "top.svg").read_text("utf-8")


def test_a_ranking_that_is_stopped_says_so(run, monkeypatch):
    clock = type("Clock", (), {"monotonic": itertools.count().__next__})
    monkeypatch.setattr("nx_lpig.core.deadline.time", clock)
    status, out, err = run(*ROADS, "--top", 100, "--time-limit", 30, "--json")
    assert (status, json.loads(out)["complete"]) == (0, False)
    assert f"Stopped after {len(json.loads(out)['paths'])} of 100 paths" in err


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--through", "z"], "--through: no node is called 'z'"),
        (["--through", "e", "--cycle"], "there is no cycle through e"),
        (["--top", "2", "--cycle"], "--top does not go with --cycle"),
        (["--top", "2", "--time-limit", "0"], "the time limit passed"),
    ],
)
def test_refusals(run, flags, message):
    status, out, err = run(*ROADS, *flags)
    assert (status, out) == (2, "")
    assert message in err


@pytest.mark.parametrize("count", ["0", "two", "1.5"])
def test_top_needs_a_count(run, capsys, count):
    with pytest.raises(SystemExit):
        run(*ROADS, "--top", count)
    assert "no whole number of 1 or more" in capsys.readouterr().err
