"""The flags of the `nx-lpig` command, and which of them go together."""

import argparse
import contextlib
import re
from collections.abc import Sequence
from typing import Any, get_args

from nx_lpig import __version__
from nx_lpig.errors import InvalidInputError
from nx_lpig.files import formats
from nx_lpig.files.document import Document
from nx_lpig.files.options import DateOrder, DecimalMark, UnitName
from nx_lpig.intervals.columns import Closed
from nx_lpig.question.question import Method

_DESCRIPTION = """\
Find an exact longest path. Among intervals, that is as many rows as can be put
in a sequence in which each overlaps the next, and none comes twice. In a file
that lists edges, it is the longest route that visits no node twice."""

_EPILOG = """\
examples:
  nx-lpig                                    solve a sample of real genes
  nx-lpig peaks.bed --plot path.png          draw the path
  nx-lpig peaks.bed --output path.bed        save its rows, in order
  nx-lpig trips.csv --start out --end back   say where the ends are
  nx-lpig trips.csv --weight fare --json     the heaviest path, for a program
  nx-lpig genes.gtf --where type=gene --per-group
                                             a path of genes on each chromosome
  nx-lpig genes.bed --source TP53            a path that starts at a named row
  nx-lpig friends.graphml --fallback --time-limit 60
                                             any graph, for a minute at most
  nx-lpig roads.csv --fallback --directed --edge-weight km
                                             the longest route by one-way roads
  nx-lpig map.graphml --trail --two-way --edge-weight length
                                             a run that repeats no street

exit status:
  0 an answer, 1 not an interval graph, 2 bad input, 130 interrupted"""


_SECONDS_IN = {"s": 1, "m": 60, "h": 3600}
_OF_CHOICES = ("format", "decimal", "date_order", "closed")  # whose values need no quotes
_ENDS = ("--source", "--target")
_CONFLICTS = [
    ("--cycle", _ENDS, "a cycle has no ends, but --through starts it at a node"),
    ("--per-group", (*_ENDS, "--through"), "a node already fixes its group"),
    (
        "--per-group",
        ("--cycle", "--trail", "--top", "--verify"),
        "pick one group with --where instead",
    ),
    ("--top", ("--cycle", "--trail", "--through"), "only paths between ends are ranked"),
    ("--verify", ("--cycle", *_ENDS, "--through"), "the proof is for paths with free ends"),
    ("--verify", ("--trail", "--top"), "the proof is for the longest path"),
    ("--verify", ("--fallback", "--directed"), "the proof is for interval graphs"),
    ("--verify", ("--time-limit",), "the proof needs the search to finish"),
    (
        "--method fpt",
        ("--cycle", "--trail", "--per-group", "--top", *_ENDS, "--through"),
        "that method finds only one path with free ends",
    ),
]


def parse_flags(arguments: Sequence[str]) -> argparse.Namespace:
    """argparse would take the amount in "--slack -15m" for a flag, but not in "--slack=-15m"."""
    words: list[str] = []
    for word in arguments:
        if words[-1:] == ["--slack"] and re.match(r"-\.?\d", word):
            word = f"{words.pop()}={word}"
        words.append(word)
    return build_parser().parse_args(words)


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="nx-lpig",
        usage="%(prog)s [FILE] [options]",
        description=_DESCRIPTION,
        epilog=_EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,  # or a later flag could break a script that abbreviates
    )
    parser.add_argument(
        "file",
        nargs="?",
        metavar="FILE",
        help="a table of intervals or edges (CSV, TSV, xlsx, Parquet, JSON), BED, GFF, GTF, a "
        "trace or a graph file (see --format), compressed or not; - for standard input "
        "(default: a built-in sample)",
    )
    parser.add_argument("--version", action="version", version=f"nx-lpig {__version__}")
    _add_reading_flags(parser)

    question = parser.add_argument_group("what to find").add_argument
    question("--per-group", action="store_true", help="a longest path for each group")
    question("--cycle", action="store_true", help="a longest cycle: the last row meets the first")
    question("--trail", action="store_true", help="nodes may repeat, but no edge; takes any graph")
    question("--two-way", action="store_true", help="opposite edges of equal weight are one street")
    question("--top", type=_count, metavar="K", help="the K longest paths")
    for flag, text in (
        ("--source", "start here: a name, or a place such as line:7; if repeated, at any"),
        ("--target", "end here; repeatable; fixed ends can be slow"),
        ("--through", "visit this node; if repeated, all of them in any order"),
    ):
        question(flag, metavar="NODE", action="append", help=text)

    solving = parser.add_argument_group("solving").add_argument
    solving(
        "--time-limit",
        type=_seconds,
        metavar="SECONDS",
        help="then give the best so far, and a bound, as Ctrl-C does; also as 5m or 2h",
    )
    solving("--verify", action="store_true", help="check by other means that no path is longer")
    solving("--fallback", action="store_true", help="take any graph, even directed; can be slow")
    solving("--method", choices=get_args(Method), default="auto", help="all are exact")
    solving("--explain", action="store_true", help="show the size and time of each stage")

    output = parser.add_argument_group("output").add_argument
    output("--json", action="store_true", help="print node_count, weight and path as JSON")
    output(
        "--output",
        metavar="FILE",
        help="write the path's rows or edges in order, in the input's format; - to print them",
    )
    output("--plot", metavar="FILE", help="draw the path as PNG, SVG or PDF (needs matplotlib)")
    return parser


def _count(text: str) -> int:
    if not (text.isdecimal() and int(text) > 0):
        raise argparse.ArgumentTypeError(f"{text!r} is no whole number of 1 or more")
    return int(text)


def _seconds(text: str) -> float:
    number, unit = (text[:-1], text[-1]) if text[-1:] in _SECONDS_IN else (text, "s")
    with contextlib.suppress(ValueError):
        if (seconds := float(number) * _SECONDS_IN[unit]) >= 0:
            return seconds
    raise argparse.ArgumentTypeError(f"{text!r} is no length of time, such as 30, 2.5s, 5m or 2h")


def _add_reading_flags(parser: argparse.ArgumentParser) -> None:
    columns = parser.add_argument_group("columns, by name or by number from 1").add_argument
    columns("--start", metavar="COLUMN", help="where each row starts: an interval, or an edge")
    columns("--end", metavar="COLUMN", help="where it ends")
    columns("--duration", metavar="COLUMN", help="how long it lasts, in place of an end")
    columns("--date", metavar="COLUMN", help="the date of its times of day; '' for none")
    columns(
        "--group",
        metavar="COLUMN",
        action="append",
        help="rows meet only if they agree in it; repeatable; '' for none",
    )
    columns("--name", metavar="COLUMN", help="what to call each row")
    columns("--weight", metavar="COLUMN", help="maximise its sum instead of the number of rows")

    rows = parser.add_argument_group("what the rows mean").add_argument
    rows("--where", metavar="COLUMN=VALUE", action="append", help="keep only these; repeatable")
    rows("--by-length", action="store_true", help="a row weighs its end less its start")
    rows("--closed", choices=get_args(Closed), help="which ends belong to an interval")
    rows("--slack", metavar="AMOUNT", help="bridge gaps up to this: a number, or 90s, 15m, 2h, 1d")
    rows(
        "--ongoing", action="store_true", help="an end that is empty, NULL or the like never comes"
    )
    rows("--overnight", action="store_true", help="an end before its start is on the next day")
    rows("--sort-ends", action="store_true", help="the smaller end is the start")
    rows("--skip-invalid", action="store_true", help="leave out bad rows, and count them")

    edges = parser.add_argument_group("files that list edges")
    edges.add_argument(
        "--edge-weight", metavar="COLUMN", help="maximise the sum of this attribute of the edges"
    )
    direction = edges.add_mutually_exclusive_group().add_argument
    for flag, value, text in (
        ("--directed", True, "each edge leads from its first node to its second"),
        ("--undirected", False, "each edge leads both ways"),
    ):
        direction(flag, dest="directed", action="store_const", const=value, help=text)

    reading = parser.add_argument_group("where the file leaves it open").add_argument
    names = ", ".join(formats.NAMES)
    reading("--format", type=str.lower, choices=formats.NAMES, metavar="FORMAT", help=names)
    reading("--sheet", help="of a workbook, by name or number; in JSON, a table's key")
    reading("--encoding", help="such as cp1250")
    reading("--decimal", choices=get_args(DecimalMark), metavar="MARK", help="'.' or ','")
    reading("--date-order", choices=get_args(DateOrder), help="for dates such as 03/04/2020")
    units = get_args(UnitName)
    reading("--duration-unit", choices=units, metavar="UNIT", help=", ".join(units))


def as_flags(values: dict[str, Any]) -> str:
    """The reader's options as they are typed. A list of values repeats its flag."""
    words = []
    for name, given in values.items():
        for value in given if isinstance(given, list) else [given]:
            words.append(_flag(name))
            if value is not None and value is not True:
                words.append(value if name in _OF_CHOICES else repr(value))
    return " ".join(words)


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def check_combination(flags: argparse.Namespace) -> None:
    given = {
        _flag(name)
        for name, value in vars(flags).items()
        if value is not None and value is not False
    }
    given.add(f"--method {flags.method}")
    for flag, others, reason in _CONFLICTS:
        for other in others:
            if flag in given and other in given:
                raise InvalidInputError(f"{flag} does not go with {other}: {reason}")
    if flags.json and flags.output == "-":
        raise InvalidInputError("--json and --output - cannot share standard output")


def check_weights(document: Document, flags: argparse.Namespace) -> None:
    """Only the file shows whether `--weight` means the edges."""
    if flags.trail and document.node_weight is not None:
        raise InvalidInputError(
            "--trail does not go with weights on nodes: a trail may visit one any number of times"
        )
    if flags.verify and document.edge_weight is not None:
        raise InvalidInputError(
            "--verify does not go with weights on edges: the proof is for nodes"
        )
