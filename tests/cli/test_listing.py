import json
import re
import shlex
from xml.etree import ElementTree

import networkx as nx
import pytest

from nx_lpig.cli.arguments import build_parser


def write_chain(folder, names):
    rows = "".join(f"{name},{i},{i + 1}\n" for i, name in enumerate(names))
    (folder / "chain.csv").write_text(f"name,start,end\n{rows}", "utf-8")


def test_a_pipe_gets_the_summary_first_and_every_row(run, folder):
    (folder / "a.csv").write_text("name,pay,start,end,group\nfirst,2,0,10,g\nb,3.5,10,200,g\n")
    assert run("a.csv", "--weight", "pay")[1] == (
        "Heaviest path: 2 of 2 nodes, weight 5.5\n"
        "line  group  start  end  pay  name\n"
        "2     g      0      10   2    first\n"
        "3     g      10     200  3.5  b\n"
    )
    write_chain(folder, (f"n{i}" for i in range(500)))
    assert len(run("chain.csv")[1].splitlines()) == 502


@pytest.mark.parametrize("odd", ["x", "", "é", "a\x1bb", "a b", "w" * 55, "w" * 500])
@pytest.mark.parametrize("column", ["group", "name"])
def test_every_row_is_padded_alike_whatever_its_characters(run, folder, column, odd):
    count = 20_100 if odd == "x" else 120  # more than are written at once
    rows = [{"group": "g", "name": f"n{i}"} for i in range(count)]
    for row in rows if column == "group" else rows[7:8]:
        row[column] = odd
    lines = (f"{row['group']},{i},{i + 1},{row['name']}\n" for i, row in enumerate(rows))
    (folder / "a.csv").write_text("group,start,end,name\n" + "".join(lines), "utf-8")
    table = [("line", "group", "start", "end", "name")]
    table += [(i + 2, row["group"], i, i + 1, row["name"]) for i, row in enumerate(rows)]
    columns = [[str(cell).replace("\x1b", r"\x1b") for cell in cells] for cells in zip(*table)]
    columns = [cells for cells in columns if any(cells[1:])]
    widths = [min(max(map(len, cells)), 40) for cells in columns]
    expected = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in zip(*columns)]
    heading, *listed = run("a.csv")[1].splitlines()[1:]
    assert (heading, sorted(listed)) == (expected[0], sorted(expected[1:]))


def test_a_screen_gets_the_names_among_a_gff_s_attributes(run, on_screen, folder):
    (folder / "a.gff3").write_text("chr1\t.\tgene\t1\t9\t.\t+\t.\tID=g1;Name=TP53\n")
    assert on_screen("a.gff3")[1].split() == ["1", "TP53", "chr1", "1", "9", "1"]
    assert run("a.gff3")[1].splitlines()[2].split() == ["1", "chr1", "1", "9"]


def test_a_pipe_gets_a_graph_file_s_bare_nodes(run):
    nx.write_edgelist(nx.path_graph("abc"), "a.edges")
    assert run("a.edges")[1].splitlines()[1:] in (list("abc"), list("cba"))


def test_a_screen_gets_names_first_and_the_summary_last(on_screen, folder):
    write_chain(folder, ["first", "b"])
    assert on_screen("chain.csv") == [
        "step  name   start  end  line",
        "   1  first      0    1     2",
        "   2  b          1    2     3",
        "Longest path: 2 of 2 nodes",
    ]


def test_a_long_path_fits_the_screen(run, on_screen, folder):
    write_chain(folder, (f"n{i}" for i in range(1500)))
    path = json.loads(run("chain.csv", "--json")[1])["path"]
    _, *rows, summary = on_screen("chain.csv")
    assert summary == "Longest path: 1,500 of 1,500 nodes"
    assert rows.pop(8).startswith("... 1,484 more")
    steps = [int(row.split()[0].replace(",", "")) for row in rows]
    assert steps == [*range(1, 9), *range(1493, 1501)]
    assert [row.split()[1] for row in rows] == [path[step - 1] for step in steps]


def test_long_and_wide_names_keep_the_columns_in_line(on_screen, folder):
    write_chain(folder, ["head" + "x" * 5000 + "tail", "会議" * 60, "e\u0301\x1b[2J"])
    lines = on_screen("chain.csv")[:-1]
    assert re.search("headx+…x+tail", "".join(lines))
    assert "\x1b" not in "".join(lines)
    cells = [re.sub("[会議]", "..", line).replace("\u0301", "") for line in lines]
    assert set(map(len, cells)) == {80}


def test_a_column_with_two_roles_is_shown_once(on_screen):
    assert on_screen("jobs.csv", "--weight", "end")[0].split().count("end") == 1


def test_a_file_without_rows(run, on_screen, folder):
    (folder / "none.csv").write_text("start,end\n")
    assert (
        on_screen("none.csv") == run("none.csv")[1].splitlines() == ["Longest path: 0 of 0 nodes"]
    )


@pytest.mark.parametrize(("target", "is_noted"), [("out.bed", False), ("out.gff", True)])
def test_a_note_where_the_output_s_name_suggests_another_format(run, folder, target, is_noted):
    (folder / "a.bed").write_text("chr1\t0\t5\n")
    status, _, err = run("a.bed", "--output", target)
    assert (status, "Note: " in err) == (0, is_noted)
    assert (folder / target).read_text() == "chr1\t0\t5\n"


def test_the_help_s_examples_are_commands_and_it_fits_the_screen(monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    parser = build_parser()
    examples = re.findall(r"^  nx-lpig(.*?)(?:  |$)", parser.format_help(), re.MULTILINE)
    assert len(examples) >= 5
    for example in examples:
        parser.parse_args(shlex.split(example))
    assert max(map(len, parser.epilog.splitlines())) < 80


def test_the_picture_has_the_words_of_the_text(on_screen, folder):
    (folder / "a.csv").write_text("name,start,end\n$x^$,0,2\n会議,1,3\n<b>,3,4\n,4,5\n", "utf-8")
    *_, summary = on_screen("a.csv", "--plot", "a.svg")
    texts = {element.text for element in ElementTree.parse("a.svg").iter()}
    assert {summary, "$x^$", "会議", "<b>", "line 5"} <= texts


def test_one_note_for_characters_that_the_font_lacks(run, folder):
    write_chain(folder, ["会議", "昼食"])
    _, note = run("chain.csv", "--plot", "a.png")[2].splitlines()
    assert ".svg" in note


def test_a_graph_file_is_drawn_on_the_ends_that_were_named(run, folder):
    graph = nx.Graph(["ab"])
    graph.add_nodes_from([("a", {"born": 1900, "died": 1950}), ("b", {"born": 1940, "died": 2000})])
    nx.write_graphml(graph, "a.graphml")
    assert run("a.graphml", "--start", "born", "--end", "died", "--plot", "a.svg")[0] == 0
    assert ">1960<" in (folder / "a.svg").read_text("utf-8")
