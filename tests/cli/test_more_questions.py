"""`--through`, `--top`, `--trail`, `--two-way`, and several ends."""

import itertools
import json

import networkx as nx
import pytest

import nx_lpig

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
        (["--top", "2", "--trail"], "--top does not go with --trail"),
        (["--through", "e", "--cycle", "--trail"], "there is no closed trail through e"),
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


def test_a_trail_lists_and_writes_each_parallel_edge_that_it_takes(run, folder):
    (folder / "a.csv").write_text(
        "source,target,km,road\na,b,1,x\na,b,2.5,y\nb,a,3,z\nb,b,4,ring\n"
    )
    flags = ["a.csv", "--trail", "--cycle", "--through", "a", "--edge-weight", "km"]
    summary, _, *steps = run(*flags)[1].splitlines()
    assert summary == "Heaviest closed trail through a: 3 of 4 edges, weight 9.5"
    listed = [step.split() for step in steps]
    assert sorted(listed, key=lambda step: step[2])[2] == listed[1] == ["b", "b", "4"]
    in_json = json.loads(run(*flags, "--json")[1])["steps"]
    assert [list(map(str, step.values())) for step in in_json] == listed
    _, *rows = run(*flags, "--output", "-")[1].split()
    assert [row.split(",")[2] for row in rows] == [step[2] for step in listed]


@pytest.mark.parametrize("suffix", ["graphml", "gexf", "gml"])
def test_a_trail_is_written_back_with_its_parallel_edges(run, suffix):
    graph = nx.MultiGraph([("a", "b", {"km": km}) for km in (1, -2, 3)] + [("b", "b", {"km": 4})])
    getattr(nx, f"write_{suffix}")(graph, f"a.{suffix}")
    assert run(f"a.{suffix}", "--trail", "--edge-weight", "km", "--output", f"b.{suffix}")[0] == 0
    assert sorted(km for *_, km in nx_lpig.read_graph(f"b.{suffix}").edges(data="km")) == [1, 3, 4]


def test_two_way_streets_on_a_map(run, folder):
    graph = nx.MultiDiGraph()
    graph.add_nodes_from([("a", {"x": 0, "y": 0}), ("b", {"x": 4, "y": 0})])
    graph.add_edges_from(["ab", "ba"], length="4")
    graph.add_edges_from(["ab", "ba"], length="5", geometry="LINESTRING (0 0, 2 1.5, 4 0)")
    nx.write_graphml(graph, "a.graphml")
    flags = ["a.graphml", "--edge-weight", "length", "--fallback", "--json"]
    asked = ["--trail"], ["--trail", "--two-way"], ["--cycle"], ["--cycle", "--two-way"]
    assert [json.loads(run(*flags, *more)[1])["weight"] for more in asked] == [18, 9, 10, 9]
    assert run(*flags, "--trail", "--two-way", "--plot", "a.svg")[0] == 0
    assert all(f">{step}</text>" in (folder / "a.svg").read_text("utf-8") for step in "12")


def test_a_trail_among_intervals(run):
    assert run("jobs.csv", "--trail")[1].splitlines()[:2] == [
        "Longest trail: 2 of 3 edges",
        "from  to",
    ]
    assert (
        run("jobs.csv", "--trail", "--cycle", "--plot", "a.png")[1]
        == "No closed trail among 3 edges\n"
    )
    assert (
        "--trail does not go with weights on nodes"
        in run("jobs.csv", "--trail", "--weight", "pay")[2]
    )
