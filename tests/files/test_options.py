"""A message names an option as its reader would write it: as an argument, or as a flag."""

import ast
import inspect
import re
import warnings
from pathlib import Path

import pytest

import nx_lpig
import nx_lpig.files
from nx_lpig.cli.arguments import build_parser
from nx_lpig.cli.main import main

SOURCES = sorted(Path(nx_lpig.files.__file__).parent.rglob("*.py"))
FLAGS = set(re.findall(r"--[a-z-]+", build_parser().format_help()))
INTERVALS, GRAPH = nx_lpig.read_intervals, nx_lpig.read_graph


def messages(function, file, **options):
    with warnings.catch_warnings(record=True, action="always") as notes:
        try:
            said = function(file, **options).graph["source"]
        except nx_lpig.InvalidInputError as error:
            said = str(error)
    return " ".join([said, *(str(note.message) for note in notes)])


def test_the_readers_spell_no_flag_and_name_only_real_options():
    named = set()
    for source in SOURCES:
        text = source.read_text("utf-8")
        assert not re.search(r"(?<![\w-])--[a-z]|\bcommand\b|\bflag\b", text), source
        for call in ast.walk(ast.parse(text)):
            if isinstance(call, ast.Call) and getattr(call.func, "id", "") == "option":
                named |= {name.value for name in call.args if isinstance(name, ast.Constant)}
                named |= {keyword.arg for keyword in call.keywords}
    assert len(named) > 15
    assert {f"--{name.replace('_', '-')}" for name in named} <= FLAGS
    assert named <= {*inspect.signature(INTERVALS).parameters, *inspect.signature(GRAPH).parameters}


@pytest.mark.parametrize(
    ("function", "text", "options", "argument", "flag"),
    [
        (INTERVALS, "a,b\n1,2", {}, "`start` and `end` (or `duration`)", "--start and --end (or"),
        (INTERVALS, "start,end\n2,1", {}, "sort_ends=True takes", "--sort-ends takes"),
        (INTERVALS, "start,end\n2,1", {}, "start='end', end='start'", "--start 'end' --end 'st"),
        (INTERVALS, "start,end\n1,2\n3,", {}, "skip_invalid=True", "--skip-invalid leaves"),
        (INTERVALS, "start;end\n1.250;1300", {}, "decimal=','", "--decimal ,"),
        (INTERVALS, "start,end\n3/4/20,5/4/20", {}, "date_order='dmy' or", "--date-order dmy or"),
        (INTERVALS, "start,end\n1,2", {"slack": "1h"}, "`slack`: 1h", "--slack: 1h"),
        (INTERVALS, "start,end\n1,2", {"weight": "w"}, "`weight`: there", "--weight: there"),
        (INTERVALS, "start,end\n1,2", {"where": "end"}, "`where` needs", "--where needs"),
        (INTERVALS, "from,to\n1,2", {}, "read_graph or format='edgelist'", "use --format edgelist"),
        (
            INTERVALS,
            "group,day,start,end\na,Mon,22:00,25:00\na,Tue,09:00,10:00",
            {},
            "group=['group', 'day'] keeps the days apart, and date=''",
            "--group 'group' --group 'day' keeps the days apart, and --date ''",
        ),
        (INTERVALS, "source,target\na,b", {}, "undirected edges, from", "(see --directed)"),
        (GRAPH, "source,target\na,b", {}, "(see `directed`)", "(see --directed)"),
        (GRAPH, "source,target\na,b", {"weight": "w"}, "`weight`: there", "--edge-weight: there"),
        (GRAPH, "graph [ ]", {"weight": "w"}, "`weight`: no edge", "--edge-weight: no edge"),
        (GRAPH, "graph [ ]", {"sheet": "1"}, "`sheet` has no meaning", "--sheet has no meaning"),
    ],
)
def test_both_spellings(save, capsys, function, text, options, argument, flag):
    file = save(text, "a.txt")
    said = messages(function, file, **options)
    assert argument in said
    assert "--" not in said
    named = {"".join(found) for found in re.findall(r"`(\w+)`|(\w+)=[\['T]", said)}
    assert named <= set(inspect.signature(function).parameters)

    prefix = "--edge-" if function is GRAPH and "weight" in options else "--"
    main([str(file), *(f"{prefix}{name}={value}" for name, value in options.items())])
    said = capsys.readouterr().err
    assert flag in said
    assert not re.search(r"`|\w=[\['T]", said)


@pytest.mark.parametrize("word", ["--end", "`end`", "{end}", "sort_ends=True", "fallback=True"])
def test_the_users_words_are_no_options(save, command, word):
    file = save(f"start,end\n1,2\n3,4\n{word},5\n")
    assert f"{word!r} in 'start'" in messages(INTERVALS, file)
    assert f"{word!r} in 'start'" in command(file)[1]
    ring = save(f"source,target\n{word},b\nb,c\nc,d\nd,{word}\n")
    assert repr(word) in command(ring)[1]
