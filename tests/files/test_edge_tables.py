"""Tables that list edges, as people and programs write them."""

import csv
import io
import json
import random
import re
import warnings
from decimal import Decimal

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import nx_lpig

pytestmark = pytest.mark.filterwarnings("error")

WORDS = [("Hub", "Ann"), ("Bo", "Hub"), ("Hub", "Cy"), ("Cy", "Di")]
NUMBERS = [("1", "2"), ("3", "1"), ("1", "4"), ("4", "5")]


def table(heading, row, edges):
    """`row` spells the edge from u to v, which is the i-th."""
    lines = (row.format(u=u, v=v, i=i) for i, (u, v) in enumerate(edges, 1))
    return heading + "".join(f"{line}\n" for line in lines)


def arcs(graph):
    return sorted(graph.edges())


NAMED = [
    ("source,target\n", "{u},{v}"),
    ("Target;Source\n", "{v};{u}"),
    ('"source","target"\n', '"{u}","{v}"'),
    ("Id,Source,Target,Label\n", "{i},{u},{v},road {i}"),
    (",source,target,weight\n", "{i},{u},{v},1.5"),
    ('"src" "dst" "weight"\n', '"{i}" "{u}" "{v}" 2'),
    ('"","node1","node2"\n', '"{i}","{u}","{v}"'),
    ("Roads from east to west\nAs of May\n\nsource\ttarget\n\n", "{u}\t{v}"),
    ("Roads,,\nExported,2024-01-05,\n,,\norigin,destination,km\n", "{u},{v},{i}\n,,"),
    ("Roads (east, west)\nsource,target\n", "{u},{v}"),
    ("sep=;\nsource;target;km\n", "{u};{v};1,5"),
    ("# Nodes: 5 Edges: 4\n# FromNodeId\tToNodeId\n", "{u}\t{v}"),
    ("# source, target, weight\n", "{u},{v},{i}"),
    ("# source target\n", "{u} {v} {i}"),
    ("u,v,key,length\n", "{u},{v},0,12.5"),
    ("from_node | to_node\n--------- | -------\n", "{u} | {v}"),
    ("| parent | child |\n|---|---|\n", "| {u} | {v} |"),
    ("edge_id,start_node,end_node,length\n", "{i},{u},{v},3"),
    ("from_stop_id,to_stop_id\n", "{u},{v}"),
    ("SOURCE_SUBREDDIT\tTARGET_SUBREDDIT\n", "{u}\t{v}"),
    ("% sym\n", "{u}\t{v}"),
    ("", "{u},{v},{{}}"),
    ("Node A,Node B\n", "{u}, {v}"),
    ("source_id,source_name,target_id,target_name\n", "{u},x{i},{v},y{i}"),
]


@pytest.mark.parametrize("edges", [WORDS, NUMBERS], ids=["words", "numbers"])
@pytest.mark.parametrize(("heading", "row"), NAMED)
def test_usual_headings_need_no_flag(graph_in, save, command, heading, row, edges):
    text = table(heading, row, edges)
    assert arcs(graph_in(text, directed=True)) == sorted(edges)
    for file in ("a.csv", "a.txt", "a.edges"):
        answer, err = command(save(text, file))
        assert (answer["node_count"], "Note" in err) == (4, False), err


@pytest.mark.parametrize("edges", [WORDS, NUMBERS], ids=["words", "numbers"])
@pytest.mark.parametrize(
    ("heading", "row"),
    [
        ("", "{u} {v}"),
        ("", "  {u} \t {v}  "),
        ("", "{u},{v}"),
        ("", "{u}, {v}, {i}"),
        ("", '"{u}";{v};2,5'),
        ("", "{u} {v} 2,5"),
        ("", "{u}\t{v}\t{i}"),
        ("", "{u} {v} red"),
        ("", "{u} {v} # the edge {i}, of 4"),
        ("", "{u},{v} # edge {i}"),
        ("# edges from one town to the next\n", "{u} {v}\n# and so on"),
        ("% sym positive\n% 4 5 5\n", "{u} {v} 1 120000000{i} "),
        ("# a long preamble\n" * 300, "{u};{v}"),
        ("# Format: source target\n", "{u} {v} 1"),
        ("# edges source target weight\n", "{u} {v} 1"),
        ("# from A to B\n", "{u} {v} 1 2"),
        ("source,target,label\n", "{u},{v}"),
        ("from,to\n", "{u},{v}"),
        ('"from" "to"\n', '"{i}" "{u}" "{v}"'),
        ('"from" "to" "km"\n', '"{i}" "{u}" "{v}" 2.5'),
        ("protein1 protein2 combined_score\n", "{u} {v} 900"),
        ("year,from_gene,to_gene\n", "2020,{u},{v}"),
        (":START_ID,:END_ID,:TYPE\n", "{u},{v},KNOWS"),
        ('"V1","V2"\n', '"{u}","{v}"'),
        (",0,1\n", "{i},{u},{v}"),
    ],
)
def test_forms_of_a_list_that_is_known_to_hold_edges(graph_in, heading, row, edges):
    for file in ("a.csv", "a.txt", "a.edgelist"):
        assert arcs(graph_in(table(heading, row, edges), file, directed=True)) == sorted(edges)


@pytest.mark.parametrize(
    "edges",
    [
        [("http://a.org/x#one", "http://a.org/x#two"), ("http://a.org/x#two", "C#")],
        [("#python", "#java"), ("#java", "#c"), ("me", "#c")],
        [("#python", "ann"), ("#java", "ann"), ("#java", "bo")],
        [("u", "v"), ("v", "w")],
        [("node1", "node2"), ("node3", "node4"), ("node2", "node5")],
        [("source", "a"), ("source", "target"), ("a", "target")],
        [("007", "7"), ("7", "7.0"), ("C", "007")],
        [("1.0", "1e3"), ("1.0", "2"), ("1.0", "é")],
        [("-1", "50%"), ("50%", "Zoë")],
    ],
)
@pytest.mark.parametrize("delimiter", " ,\t")
def test_names_stay_as_they_are(graph_in, edges, delimiter):
    text = table("", f"{{u}}{delimiter}{{v}}", edges)
    assert arcs(graph_in(text, "a.edges", directed=True)) == sorted(edges)


@pytest.mark.parametrize("delimiter", " ,;\t")
def test_quoted_names(graph_in, delimiter):
    edges = [("Smith, Ann", 'Bo "B" Li'), ("Gate # 2", "Smith, Ann"), ("a;b c", "Gate # 2")]
    for header in ([], [("source", "target")]):
        csv.writer(text := io.StringIO(), delimiter=delimiter).writerows(header + edges)
        if header or delimiter == " ":
            assert arcs(graph_in(text.getvalue(), directed=True)) == sorted(edges)


@pytest.mark.parametrize("delimiter", " ,\t")
@pytest.mark.parametrize("data", [True, False, ["weight"], ["weight", "kind"], ["kind"]], ids=str)
@pytest.mark.parametrize(
    "name",
    [str, "n{}".format, "Room {}".format, "{0}a {0}b".format, lambda i: (i, 0), "(a{})".format],
    ids=["numbers", "words", "a shared word", "two words", "tuples", "brackets"],
)
def test_what_networkx_writes_reads_back_or_is_refused(tmp_path, name, data, delimiter):
    file = tmp_path / "a.edgelist"
    for graph in (nx.path_graph(4), nx.star_graph(3), nx.gnm_random_graph(9, 14, 1)):
        graph = nx.relabel_nodes(graph, name)
        for number, edge in enumerate(graph.edges.values()):
            edge.update(weight=np.float64(number / 4), kind="#f0f")
        nx.write_edgelist(graph, file, data=data, delimiter=delimiter)
        try:
            with warnings.catch_warnings(action="ignore"):
                found = nx_lpig.read_graph(file)
        except nx_lpig.InvalidInputError as error:
            found = str(error)
        if isinstance(found, str):
            assert delimiter in name(1)
            assert re.match(r"line \d", found)
            continue
        expected = nx.relabel_nodes(graph, str)
        assert nx.utils.edges_equal(found.edges, expected.edges)
        if data is True or (data and data[0] == "weight"):
            assert all(found[u][v]["weight"] == w for u, v, w in expected.edges(data="weight"))


def test_a_dictionary_runs_no_code(graph_in):
    graph = graph_in("a b {'w': 1, 'x': print(1, 2), 'y': [True]}\n", "a.txt")
    assert graph["a"]["b"] == {"w": 1, "x": "print(1, 2)", "y": [True]}


def test_other_columns_become_attributes(graph_in):
    text = "source;target;km;zip;kind;km;toll\na;b;1.250,5;01234;road;1;NA\nb;c;0,1;20000;;2;3\n"
    graph = graph_in(text)
    assert type(graph) is nx.Graph
    assert graph["a"]["b"] == {
        "km": 1250.5,
        "zip": "01234",
        "kind": "road",
        "column6": 1,
        "toll": None,
    }
    assert graph_in(text, weight=3)["b"]["c"]["km"] == Decimal("0.1")
    assert graph_in("a b 2\nb c 3\n")["b"]["c"] == {"weight": 3}


def test_a_number_that_reads_two_ways_is_never_guessed(graph_in):
    text = "source;target;km\na;b;1.250\n"
    with pytest.warns(UserWarning, match="'km' stays text.*decimal="):
        assert graph_in(text)["a"]["b"] == {"km": "1.250"}
    with pytest.raises(nx_lpig.InvalidInputError, match="decimal="):
        graph_in(text, weight="km")
    assert graph_in(text, decimal=",")["a"]["b"] == {"km": 1250}


@pytest.mark.parametrize("kind", ["xlsx", "parquet", "json", "jsonl", "csv.gz"])
def test_every_kind_of_table(tmp_path, command, kind):
    frame = pd.DataFrame(WORDS, columns=["source", "target"]).assign(km=[0.1, 2, 3, 4])
    file = tmp_path / f"a.{kind}"
    writers = {
        "xlsx": frame.to_excel,
        "parquet": frame.to_parquet,
        "json": lambda file: frame.to_json(file, orient="records"),
        "jsonl": lambda file: frame.to_json(file, orient="records", lines=True),
        "csv.gz": frame.to_csv,
    }
    writers[kind](file)
    graph = nx_lpig.read_graph(file, directed=True)
    assert (arcs(graph), graph["Hub"]["Ann"]["km"]) == (sorted(WORDS), 0.1)
    for flags in ([], ["--format", "edgelist"]):
        path = command(file, *flags, "--output", tmp_path / f"b.{kind}")[0]["path"]
        written = nx_lpig.read_graph(tmp_path / f"b.{kind}")
        assert len(path) == 4
        assert nx.utils.edges_equal(written.edges, nx.path_graph(path).edges)


def test_a_workbook_gives_the_sheet_that_is_looked_for(tmp_path):
    with pd.ExcelWriter(file := tmp_path / "a.xlsx") as book:
        pd.DataFrame({"start": [1, 2], "end": [3, 4]}).to_excel(book, sheet_name="jobs")
        pd.DataFrame(WORDS, columns=["Source", "Target"]).to_excel(book, sheet_name="links")
    assert (len(nx_lpig.read_intervals(file)), len(nx_lpig.read_graph(file))) == (2, 5)


@pytest.mark.parametrize(
    ("text", "directed", "expected"),
    [
        ("a b\n", None, None),
        ("% sym unweighted\na b\n", None, None),
        ("% asym unweighted\nb a\n", None, ["ba"]),
        ("% asym unweighted\nb a\n", False, None),
        ("# Directed graph: a.txt\n# FromNodeId\tToNodeId\nb\ta\n", None, ["ba"]),
        ("# Undirected graph: a.txt\n# FromNodeId\tToNodeId\nb\ta\n", True, ["ba"]),
        ("Source,Target,Type\nb,a,Directed\n", None, ["ba"]),
        ("Source,Target,Type\nb,a,road\n", None, None),
    ],
)
def test_direction(graph_in, text, directed, expected):
    graph = graph_in(text, "a.txt", directed=directed)
    assert graph.is_directed() == bool(expected)
    assert list(map("".join, graph.edges)) == expected if expected else graph.has_edge("a", "b")


@pytest.mark.parametrize(
    ("text", "note", "edges"),
    [
        ("Source,Target,Type\na,b,Directed\nb,c,Undirected\n", "two directed", "ab bc cb"),
        ("% bip unweighted\n1 1\n", "bipartite", ["row 1column 1"]),
        ("x,y\na,b\nb,c\n", "line 1 is read as the edge.*start='x', end='y'", "xy ab bc"),
        ("3 2\n1 2\n2 3\n", "counts the nodes", "32 12 23"),
        ("a b\n#b x\nb c\nc d\n", "line 2 as a comment", "ab bc cd"),
        ("from,to\nfrom,a\na,to\n", "are read as the header", "froma ato"),
        ("source,target\né,b\na,e\u0301\n", "look alike, and are one node", "aé éb"),
        ("source,target\na,Hub\nHUB,b\n", "'HUB' and 'Hub' are read as two", "aHub HUBb"),
        ("source,target\na,NA\nb,NA\n", "'NA' is read as a node", "aNA bNA"),
        ("source,target,length\n,,km\na,b,1\n,,1\n", "line 2, which is no edge, and 1", "ab"),
        ("Roads\n1 2\n2 3\n", "left out line 1", "12 23"),
        ("source,target\na,b\nsource,target\nb,c\n", "left out line 3", "ab bc"),
        ("source,target,km\na,b,1\nb,c,2\nTotal,,3\n", "left out line 4", "ab bc"),
        ("id,who,whom,km\n7,a,b,1\n8,b,c,2\n", "'who' and 'whom' are taken", "ab bc"),
        ("1 2 3 4\n2 3 4\n3 4\n", "differ in length", "12 23 34"),
    ],
)
def test_what_is_doubtful_or_left_out_gets_a_note(graph_in, text, note, edges):
    with pytest.warns(UserWarning, match=note):
        graph = graph_in(text, "a.txt", directed=None if "Type" in text else True)
    expected = edges.split() if isinstance(edges, str) else edges
    assert sorted(map("".join, graph.edges)) == sorted(expected)


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("source,target\na,b\nc,\n", {}, "line 3: the 'target' cell is empty"),
        ("a b\nc\nd e\n", {}, "line 2.*two nodes"),
        ("source,target\na,b\nSmith, Ann,b\n", {}, "line 3: it has 3 cells"),
        ("source,target,km\na,b,1\nb,c,\n", {"weight": "km"}, "line 3: the 'km' cell is empty"),
        ("source,target,km\na,b,inf\n", {"weight": "km"}, "line 2.*finite"),
        ("source,target\na,b\n", {"weight": "km"}, "no column 'km'"),
        ("10,Hub,Ann\n11,Bo,Hub\n", {}, "line 1: which two.*`start` and `end`"),
        ("1 -- 2\n2 -- 3\n", {}, "line 1: which two"),
        ("(1, 2)\n(2, 3)\n", {}, "line 1: an edge takes no brackets"),
        ('{"a": ["b", "c"], "b": ["c", "d"]}', {}, "no keys for nodes"),
        ("a is b\nb is c\n", {}, "line 1: which two"),
        ("year,who,whom\n2020,1,2\n2021,2,3\n", {}, "line 2: which two"),
        ("lat1,lat2,city1,city2,gate1,gate2\n1.5,2.5,a,b,x,y\n", {}, "'city1'.* or 'gate1'"),
        ("name,start,end\na,1,2\n", {}, "intervals.*format='edgelist'"),
        (",a,b\na,0,1\nb,1,0\n", {}, "adjacency matrix"),
        ("0 1 1\n1 0 0\n1 0 0\n", {}, "adjacency matrix"),
        ("chr1\t1\t5\n", {}, "BED holds intervals"),
        ("a\nb\n", {}, "two nodes"),
    ],
)
def test_refusals(graph_in, text, options, cause):
    with pytest.raises(nx_lpig.InvalidInputError, match=cause):
        graph_in(text, "a.txt", **options)


def test_options_choose_the_columns_and_the_rows(graph_in):
    text = "who,how,whom\na,met,b\nb,saw,c\nb,met,d\nx,met,\n"
    with pytest.warns(UserWarning, match="skipped 1 invalid row"):
        graph = graph_in(text, start="who", end="whom", where="how=met", skip_invalid=True)
    assert arcs(graph) == [("a", "b"), ("b", "d")]
    assert arcs(graph_in("a pp b\nb pp c\n", start=1, end=3)) == [("a", "b"), ("b", "c")]
    assert arcs(graph_in("source,target\n1,2.0\n2,3.0\n")) == [("1", "2"), ("2", "3")]


@pytest.mark.parametrize("text", ["", "# nothing\n", "source,target\n"])
def test_a_list_may_be_empty(graph_in, text):
    assert len(graph_in(text, "a.edgelist")) == 0


def test_parallel_edges_and_loops_are_kept(graph_in):
    graph = graph_in("source,target,km\na,b,1\nb,a,2\na,a,3\n")
    assert type(graph) is nx.MultiGraph
    assert sorted(km for *_, km in graph.edges(data="km")) == [1, 2, 3]
    assert type(graph_in("source,target\na,b\nb,a\n", directed=True)) is nx.DiGraph


@pytest.mark.parametrize(
    ("text", "is_doubtful"),
    [
        ("from,to\n1,2\n1,3\n", True),
        ("1\t2\t3\n1\t3\t4\n", True),
        ("source,target,start,end\na,b,1,2\nb,c,2,3\n", True),
        ("from_bus,to_bus\n1,2\n1,3\n", True),
        ("from_station,to_station,start,end\na,b,1,2\nb,c,2,3\n", False),
        ("from,to\n1.5,2\n1,3.25\n", False),
        ("from,to\n2024-01-01,2024-01-05\n2024-01-02,2024-01-03\n", False),
        ("start,end\n1,2\n1,3\n", False),
        ("chr1\t2\t3\nchr1\t2\t4\n", False),
    ],
)
def test_a_table_that_could_be_either_is_read_as_intervals(save, command, text, is_doubtful):
    file = save(text, "a.txt")
    _, err = command(file)
    assert ("2 " in err, "intervals from" in err) == (True, True)
    assert ("--format edgelist" in err) == is_doubtful
    assert "edgelist" not in command(file, "--closed", "both")[1]
    if is_doubtful:
        for flags in (["--format", "edgelist"], ["--undirected"]):
            assert "3 nodes and 2 undirected edges" in command(file, *flags)[1]


@pytest.mark.parametrize(
    "text",
    ["from,to\n2,1\n1,3\n", "1\t3\t2\n", "0 1\n0 2\n", "a,b\nb,c\n", "# 1 2", "start,end\na,b\n"],
)
def test_an_error_about_intervals_names_the_other_reading(save, command, text):
    answer, err = command(save(text, "a.txt"))
    assert (answer, "--format edgelist" in err) == (None, True)


def test_random_tables_read_as_the_csv_module_reads_them(graph_in):
    rng = random.Random(0)
    names = ["a", "B c", "x,y", 'q"r', "#t", "5", "é", "a;b", "%", "2024-01-01", "to", "-"]
    for _ in range(200):
        edges = [tuple(rng.sample(names, 2)) for _ in range(rng.randint(1, 6))]
        rows = [("source", "target", "w"), *((*edge, rng.randint(0, 9)) for edge in edges)]
        csv.writer(text := io.StringIO(), delimiter=rng.choice(",;\t")).writerows(rows)
        with warnings.catch_warnings(record=True, action="always") as notes:
            found = arcs(graph_in(text.getvalue(), directed=True))
        assert found == sorted(edges) or "comment" in str([n.message for n in notes]), json.dumps(
            rows
        )


@pytest.mark.parametrize(
    "text",
    [
        '{"data": {"nodes": 3, "edges": 5}, "items": [{"start": 1, "end": 2}]}',
        '[{"data": {"id": 1}, "start": 1, "end": 2}, {"data": null, "start": 1, "end": 2}]',
        '{"jobs": [{"start": 1, "end": 2}], "needs": [{"source": "a", "target": "b"}]}',
        "from,to,start,end\nOslo,Rome,1,2\n",
    ],
)
def test_intervals_beside_words_for_graphs_stay_intervals(ends, text):
    assert ends(text, "a.txt")[0] == (1, 2)
