"""Weights on edges, directions, and the edges that --output writes."""

import csv
import itertools
import json
import random
from decimal import Decimal

import networkx as nx
import openpyxl
import pandas as pd
import pytest

import nx_lpig

ROADS = "source,target,km\nQuay,Mill,2.5\nMill,Park,1.25\nPark,Zoo,4\nZoo,Quay,0.1\nMill,Dock,3\n"
FROM_DOCK = ("--fallback", "--edge-weight", "km", "--source", "Dock")

# Each has the edges 2-1, 2-3 twice, and 2-4, of which the heaviest path takes 0.1 and 0.2.
FILES = {
    "a.edgelist": "2 1 0.1\n2 3 0.05\n2 3 0.2\n2 4 0.01\n",
    "literal.edgelist": "".join(
        f"2 {v} {{'weight': {w}}}\n" for v, w in ((1, 0.1), (3, 0.05), (3, 0.2), (4, 0.01))
    ),
    "a.tsv": "source\ttarget\tweight\n2\t1\t0.1\n2\t3\t0.05\n2\t3\t0.2\n2\t4\t0.01\n",
    "a.net": "*Vertices 4\n*Edges\n2 1 0.1\n2 3 0.05\n2 3 0.2 c Red\n2 4 0.01\n",
    "a.col": "p edge 4 4\ne 2 1 0.1\ne 2 3 0.05\ne 2 3 0.2\ne 2 4 0.01\n",
    "a.mtx": "%%MatrixMarket matrix coordinate real symmetric\n4 4 4\n"
    "2 1 0.1\n3 2 0.05\n3 2 0.2\n4 2 0.01\n",
    "a.dot": "graph { 2--1 [weight=0.1] 2--3 [weight=.05] 2--3 [weight=0.2] 2--4 [weight=0.01] }",
}
STAR = nx.MultiGraph()
STAR.add_weighted_edges_from([(2, 1, 0.1), (2, 3, 0.05), (2, 3, 0.2), (2, 4, 0.01)])
FILES |= {
    f"a.{f}": "\n".join(getattr(nx, f"generate_{f}")(STAR)) for f in ("graphml", "gexf", "gml")
}
FILES["a.json"] = json.dumps(nx.node_link_data(STAR, edges="links"))


@pytest.fixture(autouse=True)
def roads(folder):
    (folder / "roads.csv").write_text(ROADS)


def test_each_step_is_listed_with_its_weight(run, on_screen):
    assert on_screen("roads.csv", *FROM_DOCK) == [
        "step  from  to     km",
        "   1  Dock  Mill    3",
        "   2  Mill  Quay  2.5",
        "   3  Quay  Zoo   0.1",
        "   4  Zoo   Park    4",
        "Heaviest path from Dock: 5 of 5 nodes, weight 9.6",
    ]
    assert run("roads.csv", *FROM_DOCK)[1].splitlines()[1:3] == ["from  to    km", "Dock  Mill  3"]
    steps = json.loads(run("roads.csv", *FROM_DOCK, "--json")[1])["steps"]
    assert steps[:2] == [
        {"source": "Dock", "target": "Mill", "weight": 3},
        {"source": "Mill", "target": "Quay", "weight": 2.5},
    ]


def test_a_cycle_lists_the_step_that_closes_it(run):
    flags = ("--fallback", "--weight", "km", "--cycle", "--directed", "--json")
    answer = json.loads(run("roads.csv", *flags)[1], parse_float=Decimal)
    assert sum(step["weight"] for step in answer["steps"]) == answer["weight"] == Decimal("7.85")
    assert answer["steps"][-1]["target"] == answer["path"][0]


@pytest.mark.parametrize("flags", [[], ["--directed"]])
def test_answers_equal_those_of_a_search_of_all_paths(run, folder, flags):
    rng = random.Random(1)
    for _ in range(10):
        rows = [(*rng.choices("abcdef", k=2), Decimal(rng.randrange(99)) / 10) for _ in range(9)]
        (folder / "a.csv").write_text("src,dst,w\n" + "".join(f"{u},{v},{w}\n" for u, v, w in rows))
        graph = nx.MultiDiGraph() if flags else nx.MultiGraph()
        graph.add_weighted_edges_from(rows)
        best = max(
            sum(graph.edges[edge]["weight"] for edge in path)
            for u, v in itertools.permutations(graph, 2)
            for path in nx.all_simple_edge_paths(graph, u, v)
        )
        out = run("a.csv", "--fallback", "--edge-weight", "w", "--json", *flags)[1]
        assert json.loads(out, parse_float=Decimal)["weight"] == best


@pytest.mark.parametrize("target", ["", "out.csv"], ids=["the same format", "a table"])
@pytest.mark.parametrize("file", FILES)
def test_output_has_the_heaviest_of_parallel_edges(run, folder, file, target):
    (folder / file).write_text(FILES[file])
    target = target or f"out.{file}"
    status, out, err = run(file, "--edge-weight", "weight", "--output", target, "--json")
    assert (status, '"weight": 0.3,' in out, "Note" in err) == (0, True, False), err
    written = nx_lpig.read_graph(target).edges(data="weight")
    edges = sorted((*sorted(map(str, (u, v))), weight) for u, v, weight in written)
    assert edges == [("1", "2", 0.1), ("2", "3", 0.2)]


@pytest.mark.parametrize("file", FILES)
def test_output_of_a_directed_path_is_directed(run, folder, file):
    (folder / file).write_text(FILES[file])
    out = run(file, "--directed", "--fallback", "--output", f"out.{file}", "--json")[1]
    is_open = file.endswith(("edgelist", "tsv"))
    written = nx_lpig.read_graph(f"out.{file}", directed=is_open or None)
    assert written.is_directed()
    steps = itertools.pairwise(map(str, json.loads(out)["path"]))
    assert sorted((str(u), str(v)) for u, v in written.edges) == sorted(steps)


def test_a_table_keeps_its_rows_and_a_plain_list_follows_the_path(run, folder):
    rows = run("roads.csv", *FROM_DOCK, "--output", "-")[1].split()
    assert rows == [
        "source,target,km",
        "Mill,Dock,3",
        "Quay,Mill,2.5",
        "Zoo,Quay,0.1",
        "Park,Zoo,4",
    ]
    (folder / "a.edges").write_text("% sym\nb a 1\n  c b 2\n")
    assert run("a.edges", "--source", "a", "--output", "-")[1] == "% sym\na b 1\nb c 2\n"


@pytest.mark.parametrize(
    ("file", "text"),
    [
        ("a.csv", "source,target,note\n=1+1,b,@x\nb,-c,+y\n"),
        ("a.edgelist", "b,=1+1\nb,-c\n"),
        ("a.edgelist", "b =1+1\nb -c\n"),
        ("a.edgelist", "=1+1,b,{}\nb,-c,{'=a': '=b'}\n"),
        ("a.dot", 'graph { "=1+1" -- b -- "-c" ["=a"="=b"] }'),
    ],
)
def test_names_stay_text_in_a_spreadsheet(run, folder, file, text):
    (folder / file).write_text(text)
    assert run(file, "--output", "out.csv")[0] == 0
    cells = {cell for row in csv.reader((folder / "out.csv").open()) for cell in row}
    assert {"'=1+1", "'-c"} <= cells
    assert not any(cell.startswith(tuple("=+-@")) for cell in cells)


def test_names_stay_text_in_a_workbook(run):
    with pd.ExcelWriter("a.xlsx") as book:
        pd.DataFrame({"source": ["=1+1"], "target": ["b"]}).to_excel(book, index=False)
        book.sheets["Sheet1"]["A2"].data_type = "s"
    assert run("a.xlsx", "--output", "out.xlsx")[0] == 0
    cell = openpyxl.load_workbook("out.xlsx").active["A2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


def test_weight_means_the_nodes_first_and_both_add_up(run, on_screen):
    graph = nx.Graph()
    graph.add_nodes_from("ab", w=10)
    graph.add_edge("a", "b", w=1, km=2)
    nx.write_graphml(graph, "a.graphml")
    for flags, weight in (
        ("--weight w", 20),
        ("--weight km", 2),
        ("--weight w --edge-weight w", 21),
    ):
        assert json.loads(run("a.graphml", *flags.split(), "--json")[1])["weight"] == weight
    lines = on_screen("a.graphml", "--weight", "w", "--edge-weight", "km", "--source", "a")
    assert lines[:2] == ["step  from   w  to   w  km", "   1  a     10  b   10   2"]


def test_an_edge_without_the_attribute_weighs_one_with_a_note(run, folder):
    (folder / "a.dot").write_text("graph { a -- b [km=5]; b -- c }")
    _, out, err = run("a.dot", "--edge-weight", "km", "--json")
    assert (json.loads(out)["weight"], "1 of the edges have no 'km'" in err) == (6, True)


def test_labels_name_the_nodes_for_people(run, on_screen, folder):
    (folder / "a.dot").write_text("graph { 1 [label=Hub]; 2 [label=Ann]; 1 -- 2 }")
    assert on_screen("a.dot", "--source", "Ann")[1:3] == ["   1  Ann (2)", "   2  Hub (1)"]
    assert run("a.dot", "--source", "Ann")[1].splitlines()[1:] == ["2", "1"]


def test_osmnx_reads_its_own_text_back_and_the_picture_is_a_map(run, monkeypatch):
    streets = nx.MultiDiGraph(crs="epsg:4326")
    for node, (x, y) in enumerate([(0.5, 7), (3, 9), (4, 7.25)]):
        streets.add_node(node, x=str(x), y=str(y))
    streets.add_edges_from([(0, 1), (1, 2), (2, 0)], length="10.50")
    nx.write_graphml(streets, "a.graphml")
    figures = []
    monkeypatch.setattr(
        "matplotlib.figure.Figure.savefig", lambda self, *_, **__: figures.append(self)
    )
    flags = ("--fallback", "--weight", "length", "--output", "out.graphml", "--plot", "a.png")
    assert run("a.graphml", *flags)[0] == 0
    written = nx.read_graphml("out.graphml")
    assert (written.graph["crs"], written.nodes["0"]["x"]) == ("epsg:4326", "0.5")
    assert [length for *_, length in written.edges(data="length")] == ["10.50"] * 2
    points = {tuple(p) for c in figures[0].axes[0].collections for p in c.get_offsets().tolist()}
    assert {(0.5, 7), (3, 9), (4, 7.25)} <= points


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("roads.csv --directed", "--fallback"),
        ("roads.csv --edge-weight miles", "no column 'miles'"),
        ("roads.csv --weight km --verify", "weights on edges"),
        ("roads.csv --undirected --slack 1", "--slack has no meaning"),
        ("jobs.csv --edge-weight pay", "hold intervals"),
        ("jobs.csv --directed", "--format edgelist"),
    ],
)
def test_refusals(run, arguments, cause):
    status, out, err = run(*arguments.split())
    assert (status, out) == (2, "")
    assert cause in err


def test_a_character_that_cannot_be_written_is_named(run, folder):
    (folder / "a.json").write_text(r'{"nodes": ["a", "\ud800"], "edges": [["a", "\ud800"]]}')
    status, _, err = run("a.json", "--output", "out.csv")
    assert (status, "cannot be written in utf-8" in err, "codec" in err) == (2, True, False)


@pytest.mark.parametrize(
    ("target", "is_noted"), [("route.geojson", True), ("route.osm", True), ("route.xml", False)]
)
def test_a_name_that_promises_another_format_gets_a_note(run, folder, target, is_noted):
    (folder / "a.graphml").write_text(FILES["a.graphml"])
    assert ("is written as GraphML" in run("a.graphml", "--output", target)[2]) == is_noted
