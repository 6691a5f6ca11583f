import csv
import gzip
import io
import json
import os
import subprocess
import sys
import time
from types import SimpleNamespace

import families
import networkx as nx
import oracles
import pytest

from nx_lpig.question import progress

COMMAND = [sys.executable, "-m", "nx_lpig"]


def test_the_sample(run):
    status, out, err = run()
    assert (status, out.splitlines()[0]) == (0, "Longest path: 29 of 39 nodes")
    assert len(out.splitlines()) == 31
    assert out.splitlines()[1].split() == ["line", "chrom", "start", "end", "name"]
    assert "WASH7P" in json.loads(run("--json")[1])["path"]
    assert len(err.splitlines()) == 1


def test_json_and_explain(run):
    status, out, err = run("jobs.csv", "--weight", "pay", "--json", "--explain")
    assert status == 0
    assert json.loads(out) == {"node_count": 3, "weight": 8.2, "path": ["b", "long", "c"]}
    assert "contract" in err
    assert "algorithm 1" in run("jobs.csv", "--method", "fpt", "--explain")[1]


def test_repeated_names_give_way_to_row_numbers_unless_asked_for(run, folder):
    (folder / "twins.csv").write_text("name,start,end\nx,0,1\nx,1,2\n")
    assert json.loads(run("twins.csv", "--json")[1])["path"] == [0, 1]
    assert json.loads(run("twins.csv", "--json", "--name", "name")[1])["path"] == ["x", "x"]


def test_output_keeps_the_format(run, folder):
    jobs = (folder / "jobs.csv").read_text()
    saved = jobs.replace(",", ";").replace(".", ",").replace("long", "långt").replace("\n", "\r\n")
    (folder / "saved.csv").write_bytes(saved.encode("utf-16"))
    assert run("saved.csv", "--weight", "pay", "--output", "out.csv")[0] == 0
    expected = "name;start;end;pay\r\nb;4;5;7\r\nlångt;0;9;1\r\nc;7;8;0,2\r\n"
    assert (folder / "out.csv").read_bytes() == expected.encode("utf-16")

    (folder / "a.bed").write_text("track name=x\nc\t5\t9\t=b\nc\t20\t30\nc\t0\t6\n")
    assert run("a.bed", "--output", "out.bed.gz")[0] == 0
    written = gzip.decompress((folder / "out.bed.gz").read_bytes()).decode().splitlines()
    assert written == ["track name=x", "c\t0\t6", "c\t5\t9\t=b"]


@pytest.mark.parametrize("suffix", ["graphml", "gml", "edgelist"])
def test_graph_files_round_trip(run, suffix):
    getattr(nx, f"write_{suffix}")(nx.Graph(["ab", "bc", "bd", "de"]), f"in.{suffix}")
    path = json.loads(run(f"in.{suffix}", "--json", "--output", f"out.{suffix}")[1])["path"]
    assert len(path) == 4
    assert list(getattr(nx, f"read_{suffix}")(f"out.{suffix}")) == path


def test_users_text_stays_text(run, folder):
    names = ["=1+1", "@x", "\x1b[31mred", "$\\frac$", "-2+3"]
    rows = "".join(f"{name},-{i + 1},0\n" for i, name in enumerate(names))
    (folder / "odd.csv").write_text(f"name,start\x1b,end\n{rows}")
    assert run("odd.csv", "--output", "out.csv", "--plot", "out.svg")[0] == 0
    written = list(csv.reader(io.StringIO((folder / "out.csv").read_text())))[1:]
    assert {row[0] for row in written} == {"'=1+1", "'@x", "\x1b[31mred", "$\\frac$", "'-2+3"}
    assert {row[1] for row in written} == {"-1", "-2", "-3", "-4", "-5"}
    for flags in ([], ["--json"], ["--weight", "name"], ["--weight", "absent"]):
        assert "\x1b" not in "".join(run("odd.csv", *flags)[1:])


def test_the_input_is_never_overwritten(run, folder):
    jobs = (folder / "jobs.csv").read_text()
    os.link("jobs.csv", "link.csv")
    for target in ("jobs.csv", folder / "link.csv"):
        status, _, err = run("jobs.csv", "--output", target)
        assert (status, "overwrite the input" in err) == (2, True)
    with open("jobs.csv") as stdin:
        result = subprocess.run([*COMMAND, "-", "--output", "jobs.csv"], stdin=stdin)
    assert result.returncode == 2
    assert (folder / "jobs.csv").read_text() == jobs


def test_a_failed_write_leaves_the_old_file_and_no_other(run, folder, monkeypatch):
    def fail(*paths):
        raise OSError(28, "No space left on device")

    (folder / "out.csv").write_text("old")
    monkeypatch.setattr(os, "replace", fail)
    assert run("jobs.csv", "--output", "out.csv")[0] == 2
    assert (folder / "out.csv").read_text() == "old"
    assert sorted(os.listdir()) == ["jobs.csv", "out.csv"]


def test_exit_statuses(run, monkeypatch):
    nx.write_edgelist(nx.cycle_graph("wxyz"), "ring.edges")
    nx.write_graphml(nx.DiGraph(["ab"]), "directed.graphml")
    status, _, err = run("ring.edges")
    assert (status, "hole" in err, "'w'" in err) == (1, True, True)
    for arguments in (["absent.csv"], ["."], ["directed.graphml"], ["jobs.csv", "--plot", "a.bmp"]):
        assert run(*arguments)[:2] == (2, "")

    def interrupt(*args, **kwargs):
        raise KeyboardInterrupt

    monkeypatch.setattr(sys, "stdin", SimpleNamespace(buffer=SimpleNamespace(read=interrupt)))
    assert run("-")[0] == 130


def test_standard_input_and_a_closed_pipe():
    rows = "".join(f"chr1\t{a}\t{b}\n" for a, b in families.easy(9000))
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([*COMMAND, "-"], text=True, **pipes) as process:
        process.stdout.close()
        process.stdin.write(rows)
        process.stdin.close()
        err = process.stderr.read()
    assert process.returncode == 0
    assert err.startswith("Read standard input as BED")
    assert len(err.splitlines()) == 1


@pytest.mark.parametrize("is_terminal", [True, False])
def test_progress_shows_only_on_a_terminal(monkeypatch, is_terminal):
    stream = io.StringIO()
    stream.isatty = lambda: is_terminal
    monkeypatch.setattr(sys, "stderr", stream)
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0.001)
    with progress.progress("solving"):
        for _ in range(5000 if is_terminal else 20):
            if not stream.getvalue():
                time.sleep(0.002)
    assert ("solving" in stream.getvalue()) == is_terminal


@pytest.mark.parametrize(
    ("suffix", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("PDF", b"%PDF")]
)
def test_plot(run, folder, suffix, start):
    assert run("jobs.csv", "--plot", f"a.{suffix}")[0] == 0
    assert (folder / f"a.{suffix}").read_bytes().startswith(start)


@pytest.mark.compiled
@pytest.mark.parametrize("row", oracles.expected_rows(), ids=lambda row: row["file"])
def test_real_data(run, folder, row):
    out = run(oracles.SHARED / "data" / row["file"], "--closed", row["closed"], "--json")[1]
    assert json.loads(out)["node_count"] == int(row["longest_path_nodes"])
    pairs, groups = oracles.real_intervals(row["file"])
    oracles.assert_interval_path(pairs, json.loads(out)["path"], row["closed"], groups)

    lines = (f"{group},{a},{b},{b - a}\n" for group, (a, b) in zip(groups, pairs))
    (folder / "weighted.csv").write_text("group,start,end,length\n" + "".join(lines))
    out = run("weighted.csv", "--closed", row["closed"], "--weight", "length", "--json")[1]
    assert json.loads(out)["weight"] == int(row["heaviest_path_by_length"])
