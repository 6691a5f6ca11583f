"""Groups, fixed ends, cycles, other graphs and proofs, against an exhaustive search."""

import itertools
import json
import random
import sys
from xml.etree import ElementTree

import networkx as nx
import pytest

from nx_lpig import Solution
from nx_lpig.question.question import Question

GROUPS = "name,start,end,pay,chrom\na,0,1,9,x\nb,0,2,1,y\nc,1,3,2.5,y\nd,5,6,1,x\ne,3,4,1,y\n"


def write_random(folder, seed, groups="x"):
    """Returns the graph that the file means."""
    rng, graph = random.Random(seed), nx.Graph()
    for name in "abcdefg":
        start = rng.randrange(8)
        row = {"start": start, "end": start + rng.randrange(5), "pay": rng.randint(1, 9)}
        graph.add_node(name, **row, group=rng.choice(groups))
    for (u, a), (v, b) in itertools.combinations(graph.nodes.items(), 2):
        if a["group"] == b["group"] and a["start"] <= b["end"] and b["start"] <= a["end"]:
            graph.add_edge(u, v)
    rows = (",".join(map(str, [node, *data.values()])) for node, data in graph.nodes.items())
    (folder / "a.csv").write_text("\n".join(["name,start,end,pay,group", *rows]))
    return graph


def all_paths(graph):
    return [path for u in graph for path in nx.all_simple_paths(graph, u, list(graph))]


def assert_heaviest(answer, graph, candidates):
    def pay(path):
        return sum(graph.nodes[node]["pay"] for node in path)

    assert answer["path"] in candidates
    assert answer["node_count"] == len(answer["path"])
    assert answer["weight"] == pay(answer["path"]) == max(map(pay, candidates))


def words_in(svg):
    return [element.text for element in ElementTree.parse(svg).iter() if element.text]


@pytest.mark.parametrize("seed", range(5))
def test_a_path_for_each_group(run, folder, seed):
    graph = write_random(folder, seed, "xyz")
    group_of = dict(graph.nodes(data="group"))
    answers = json.loads(run("a.csv", "--per-group", "--weight", "pay", "--json")[1])["groups"]
    assert [answer["group"] for answer in answers] == list(dict.fromkeys(group_of.values()))
    for answer in answers:
        within = [path for path in all_paths(graph) if group_of[path[0]] == answer["group"]]
        assert_heaviest(answer, graph, within)


def test_each_form_of_output_for_groups(run, on_screen, folder):
    (folder / "a.csv").write_text(GROUPS)
    flags = ("a.csv", "--per-group", "--weight", "pay")
    headlines = [
        "Heaviest path in x: 1 of 2 nodes, weight 9",
        "Heaviest path in y: 3 of 3 nodes, weight 4.5",
    ]
    lines = run(*flags, "--plot", "a.svg")[1].splitlines()
    assert lines[:2] == [text for text in words_in("a.svg") if "Heaviest" in text] == headlines
    assert [line.split()[-1] for line in lines[2:]] == ["name", *"abce"]
    assert [line[0] for line in run(*flags, "--output", "-")[1].splitlines()[1:]] == list("abce")
    assert on_screen("a.csv", "--per-group") == [
        "group  nodes  on path  first  last",
        "y          3        3  b      e",
        "x          2        1  a      a",
        "2 groups. Longest path in y: 3 of 3 nodes",
    ]


def test_many_groups_and_none(run, on_screen, folder):
    (folder / "a.bed").write_text("".join(f"c{i}\t0\t5\tU0\n" for i in [*range(99), 70]))
    lines = on_screen("a.bed", "--per-group")
    assert (len(lines), lines[-1]) == (19, "99 groups. Longest path in c70: 2 of 2 nodes")
    assert lines[1].split("  ")[-1] == "U0 (line 100)"
    assert "6 of 99 groups" in run("a.bed", "--per-group", "--plot", "a.svg")[2]

    _, out, err = run("jobs.csv", "--per-group", "--json")
    assert [(part["group"], part["node_count"]) for part in json.loads(out)["groups"]] == [
        (None, 3)
    ]
    assert "no groups" in err


@pytest.mark.parametrize("seed", range(5))
def test_fixed_ends(run, folder, seed):
    graph = write_random(folder, seed)
    for source, target in [("a", None), (None, "b"), ("a", "b"), ("c", "c")]:
        ends = [f"--{k}={v}" for k, v in {"source": source, "target": target}.items() if v]
        fitting = [
            p for p in all_paths(graph) if source in (None, p[0]) and target in (None, p[-1])
        ]
        status, out, err = run("a.csv", "--weight", "pay", "--json", *ends)
        if fitting:
            assert_heaviest(json.loads(out), graph, fitting)
        else:
            assert (status, out, "there is no path from a to b" in err) == (2, "", True)


@pytest.mark.parametrize("seed", range(5))
def test_cycles(run, folder, seed):
    graph = write_random(folder, seed)
    cycles = [p for p in all_paths(graph) if len(p) > 2 and graph.has_edge(p[0], p[-1])]
    answer = json.loads(run("a.csv", "--cycle", "--weight", "pay", "--json")[1])
    assert_heaviest(answer, graph, cycles or [[]])


def test_each_form_of_output_for_a_cycle(run, folder):
    (folder / "a.csv").write_text("name,start,end\na,0,2\nb,1,3\nc,2,4\nd,4,5\n")
    out = run("a.csv", "--cycle", "--plot", "a.svg", "--output", "out.csv")[1]
    assert out == "Longest cycle: 3 of 4 nodes\n"
    assert {out.strip(), "step back to the first", "not on the cycle"} <= set(words_in("a.svg"))
    assert sorted((folder / "out.csv").read_text().split()[1:]) == ["a,0,2", "b,1,3", "c,2,4"]
    assert run("jobs.csv", "--cycle", "--plot", "a.svg")[:2] == (0, "No cycle among 4 nodes\n")


@pytest.mark.parametrize("suffix", ["graphml", "gml", "edgelist"])
def test_a_cycle_written_to_a_graph_file_is_closed(run, suffix):
    getattr(nx, f"write_{suffix}")(nx.Graph(["wx", "xy", "yz", "zw", "za"]), f"in.{suffix}")
    flags = ("--cycle", "--fallback", "--output", f"out.{suffix}", "--plot", "a.svg")
    assert run(f"in.{suffix}", *flags)[0] == 0
    written = getattr(nx, f"read_{suffix}")(f"out.{suffix}")
    assert nx.utils.edges_equal(written.edges, nx.cycle_graph("wxyz").edges)


def test_verify(run, on_screen):
    verified = "Verified: no path has more than 29 nodes"
    assert run("--verify")[1].splitlines()[1] == on_screen("--verify")[-1] == verified
    _, out, err = run("jobs.csv", "--weight", "pay", "--verify", "--json")
    assert (json.loads(out)["verified"], json.loads(out)["bound"]) == (True, 8.2)
    assert "Verified: no path weighs more than 8.2" in err


def test_verify_compares_float_weights_exactly(run):
    graph = nx.star_graph("habc")
    nx.set_node_attributes(graph, {"h": 0.1, "a": 0.2, "b": 0.3, "c": 0.05}, "pay")
    nx.write_graphml(graph, "a.graphml")
    answer = json.loads(run("a.graphml", "--weight", "pay", "--verify", "--json")[1])
    assert (answer["verified"], answer["bound"]) == (True, answer["weight"])


def test_verify_exposes_a_solver_that_is_wrong(run, monkeypatch):
    claim = Solution([1, 0], 3, "sweep", ())  # two nodes, said to be three
    monkeypatch.setattr(Question, "path", lambda *_: claim)
    _, out, err = run("jobs.csv", "--verify", "--json")
    assert (json.loads(out)["verified"], "Not verified" in err) == (False, True)
    claim = Solution([1, 2, 3], 3, "sweep", ())
    status, out, err = run("jobs.csv", "--verify")
    assert (status, out, "not adjacent" in err) == (2, "", True)


NAMED = "name,start,end\nx,0,9\nx,0,9\n0,0,9\nline 2,0,9\nbob,0,9\n"
UNNAMED = "start,end\n" + "0,9\n" * 5


@pytest.mark.parametrize(
    ("content", "text", "flags", "row"),
    [
        (NAMED, "bob", [], 4),
        (NAMED, "0", [], 2),
        (NAMED, "line 2", [], 3),
        (NAMED, "line:2", [], 0),
        (NAMED, "name:0", ["--json"], 2),
        (NAMED, "index:0", ["--json"], 0),
        (UNNAMED, "line 3", [], 1),
        (UNNAMED, "0", [], 0),
        (UNNAMED, "3", ["--json"], 3),
        ("start,end\n9,0\n0,9\n0,9\n", "2", ["--json", "--skip-invalid"], 2),
    ],
)
def test_the_ways_to_name_a_row(run, folder, content, text, flags, row):
    (folder / "a.csv").write_text(content)
    out = run("a.csv", "--source", text, *flags)[1]
    first = json.loads(out)["path"][0] if flags else int(out.splitlines()[2].split()[0]) - 2
    assert first == row


@pytest.mark.parametrize(
    ("content", "text", "flags", "advice"),
    [
        (NAMED, "x", [], "'line:2' or 'line:3'"),
        (NAMED, "0", ["--json"], "'line:4' or 'index:0'"),
        (UNNAMED, "3", [], "'line:3' or 'index:3'"),
        (NAMED, "bobb", [], "did you mean 'bob'?"),
        (UNNAMED, "line:1", [], "no node is called 'line:1'"),
        (UNNAMED, "nobody", [], "'line:2'"),
        ("name,start,end\n,0,1\nb,1,2\n", "", [], "no node is called ''"),
        ("start,end\n", "0", ["--json"], "no node is called '0'"),
    ],
)
def test_a_row_that_is_unclear_stops_the_command(run, folder, content, text, flags, advice):
    (folder / "a.csv").write_text(content)
    status, out, err = run("a.csv", "--target", text, *flags)
    assert (status, out, "--target" in err, advice in err) == (2, "", True, True)


def test_a_graph_file_s_nodes_go_by_id_or_by_name(run, folder):
    nodes = [{"id": i, "label": label} for i, label in enumerate(["Ann", "0", "Cy"])]
    edges = [{"source": 0, "target": 1}, {"source": 1, "target": 2}]
    (folder / "a.json").write_text(json.dumps({"nodes": nodes, "edges": edges}))
    assert json.loads(run("a.json", "--source", "2", "--json")[1])["path"] == [2, 1, 0]
    out = run("a.json", "--name", "label", "--source", "Cy", "--target", "node:0")[1]
    assert out.splitlines() == ["Longest path from Cy to Ann: 3 of 3 nodes", "Cy", "0", "Ann"]
    assert "'node:1' or 'node:0'" in run("a.json", "--name", "label", "--source", "0")[2]


def test_fallback(run):
    nx.write_edgelist(nx.cycle_graph("wxyz"), "ring.edges")
    status, _, err = run("ring.edges")
    assert (status, "--fallback" in err, "fallback=True" in err) == (1, True, False)
    status, out, _ = run("ring.edges", "--fallback", "--plot", "a.svg")
    summary, *path = out.splitlines()
    assert (status, summary) == (0, "Longest path: 4 of 4 nodes")
    assert nx.is_simple_path(nx.cycle_graph("wxyz"), path)
    assert {summary, *path} <= set(words_in("a.svg"))


def test_missing_or_tools_is_named_without_a_traceback(run, monkeypatch):
    for name in ["ortools", *(name for name in sys.modules if name.startswith("ortools"))]:
        monkeypatch.setitem(sys.modules, name, None)
    for name in "_CP_SAT_FROM", "_CP_SAT_DELAY", "_UNAIDED_WORK":  # or it takes seconds
        monkeypatch.setattr(f"nx_lpig.solvers.network.wide.portfolio.{name}", 0)
    nx.write_edgelist(nx.gnm_random_graph(400, 800, seed=0), "a.edges")
    status, out, err = run("a.edges", "--fallback")
    assert (status, out, "pip install" in err) == (2, "", True)


@pytest.mark.parametrize(
    ("flag", "other"),
    [
        ("--cycle", "--source=a"),
        ("--cycle", "--target="),
        ("--per-group", "--source=a"),
        ("--per-group", "--cycle"),
        ("--verify", "--cycle"),
        ("--verify", "--target=a"),
        ("--verify", "--fallback"),
        ("--verify", "--time-limit=0"),
        ("--method=fpt", "--cycle"),
    ],
)
def test_flags_that_do_not_go_together_stop_before_reading(run, flag, other):
    status, out, err = run("absent.csv", flag, other)
    assert (status, out) == (2, "")
    assert all(text.split("=")[0] in err for text in (flag, other))
