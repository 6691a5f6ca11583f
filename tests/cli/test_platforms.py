"""What the command meets on Windows. Each test runs everywhere."""

import json
import os
import subprocess
import sys

import networkx as nx
import pytest

COMMAND = [sys.executable, "-m", "nx_lpig"]
ROWS = "name,start,end\nZoë,0,2\n北京,1,3\n"


def through_cp1252(*arguments, **options):
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    command = [*COMMAND, *arguments]
    return subprocess.run(command, env=environment, capture_output=True, check=True, **options)


def test_a_pipe_in_a_code_page_spells_out_what_it_lacks(folder):
    (folder / "北京.csv").write_bytes(ROWS.encode())
    result = through_cp1252("北京.csv")
    assert {"Zoë", r"\u5317\u4eac"} <= set(result.stdout.decode("cp1252").split())
    assert rb"Read \u5317\u4eac.csv" in result.stderr


def test_rows_in_a_pipe_are_the_same_bytes_everywhere():
    printed = through_cp1252("-", "--output", "-", input=ROWS.replace("\n", "\r\n").encode()).stdout
    assert sorted(printed.split(b"\n")) == sorted(ROWS.encode().split(b"\n"))


@pytest.mark.parametrize("flags", [[], ["--json"], ["--output", "-"], ["--help"]], ids=str)
def test_a_reader_that_has_gone(flags):
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "wb") as pipe:
        assert subprocess.run([*COMMAND, *flags], stdout=pipe, stderr=pipe).returncode == 0


def test_a_process_without_standard_streams(folder):
    """As pythonw starts one."""
    program = (
        "import sys; sys.stdin = sys.stdout = sys.stderr = None;"
        "from nx_lpig.__main__ import run; run()"
    )
    (folder / "北京.csv").write_bytes(ROWS.encode())
    for source, status in ("-", 2), ("北京.csv", 0):
        command = [sys.executable, "-c", program, source, "--output", "out.csv"]
        assert subprocess.run(command).returncode == status
    assert sorted((folder / "out.csv").read_text("utf-8").split()) == sorted(ROWS.split())


@pytest.mark.parametrize("newline", [b"\n", b"\r\n"])
def test_a_saved_path_has_the_line_ends_of_its_input(run, folder, newline):
    written = ROWS.encode().replace(b"\n", newline)
    (folder / "in.csv").write_bytes(written)
    assert run("in.csv", "--output", "out.csv")[0] == 0
    assert sorted((folder / "out.csv").read_bytes().split(newline)) == sorted(
        written.split(newline)
    )


@pytest.mark.parametrize("suffix", ["csv", "csv.gz", "xlsx", "parquet", "graphml", "gml", "dot"])
def test_names_with_blanks_and_accents_and_no_file_left_open(run, folder, suffix):
    import pandas as pd

    source = folder / "Zoë's données" / f"北京 in.{suffix}"
    source.parent.mkdir()
    frame = pd.DataFrame({"start": [0, 1], "end": [2, 3]})
    if suffix in ("graphml", "gml"):
        getattr(nx, f"write_{suffix}")(nx.Graph(["ab"]), source)
    elif suffix == "dot":
        source.write_text("graph { a -- b }")
    else:
        write = {"xlsx": frame.to_excel, "parquet": frame.to_parquet}.get(suffix, frame.to_csv)
        write(source, index=False)
    target = source.with_name(f"été 北京.{suffix}")
    assert run(source, "--output", target)[0] == 0
    assert json.loads(run(target, "--json")[1])["node_count"] == 2
    for file in (source, target):
        file.unlink()  # which Windows refuses while it is open
    assert os.listdir(source.parent) == []


def test_the_null_device_takes_the_output(run):
    assert run("jobs.csv", "--output", os.devnull)[:2] == (0, "Longest path: 3 of 4 nodes\n")


def test_a_target_that_is_open_is_replaced_whole_or_left_alone(run, folder):
    """Windows refuses, as when a spreadsheet shows the last result."""
    target = folder / "out.csv"
    target.write_text("old")
    with target.open():
        status, _, err = run("jobs.csv", "--output", "out.csv")
    outcome = (status, "nx-lpig: out.csv: " in err, target.read_text() == "old")
    assert outcome == ((2, True, True) if sys.platform == "win32" else (0, False, False))
    assert sorted(os.listdir()) == ["jobs.csv", "out.csv"]


def test_a_read_only_target_that_is_refused_leaves_no_draft(run, folder, monkeypatch):
    def refuse(*paths):
        raise PermissionError(13, "Access is denied")

    (folder / "out.csv").touch(0o444)
    monkeypatch.setattr(os, "replace", refuse)
    assert run("jobs.csv", "--output", "out.csv")[0] == 2
    assert sorted(os.listdir()) == ["jobs.csv", "out.csv"]
