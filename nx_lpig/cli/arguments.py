"""The flags of the `nx-lpig` command."""

import argparse
from typing import get_args

from nx_lpig import __version__
from nx_lpig.files.options import DateOrder, DecimalMark, Format
from nx_lpig.intervals.columns import Closed
from nx_lpig.paths import Method


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="nx-lpig",
        description="Find an exact longest path through overlapping intervals.",
        epilog="Exit status: 0 for an answer, 1 if the graph is not interval, 2 for bad input.",
        allow_abbrev=False,  # or a later flag could break a script that abbreviates
    )
    parser.add_argument(
        "file",
        nargs="?",
        metavar="FILE",
        help="BED, narrowPeak, GFF, GTF, CSV, TSV or a graph file, gzipped or not; "
        "- for standard input (default: a built-in sample)",
    )
    parser.add_argument("--version", action="version", version=f"nx-lpig {__version__}")

    columns = parser.add_argument_group("columns, by name or by number from 1").add_argument
    columns("--start", metavar="COLUMN")
    columns("--end", metavar="COLUMN")
    columns("--group", metavar="COLUMN", help="intervals meet only within a group; '' for none")
    columns("--name", metavar="COLUMN", help="what to call each row")
    columns("--weight", metavar="COLUMN", help="maximise its sum instead of the number of rows")

    reading = parser.add_argument_group("reading").add_argument
    reading("--format", type=str.lower, choices=get_args(Format))
    reading("--closed", choices=get_args(Closed), help="which ends belong to an interval")
    reading("--encoding", help="such as cp1250")
    reading("--decimal", choices=get_args(DecimalMark), metavar="MARK", help="'.' or ','")
    reading("--date-order", choices=get_args(DateOrder), help="for dates such as 03/04/2020")
    reading("--skip-invalid", action="store_true", help="leave out bad rows, and count them")

    output = parser.add_argument_group("solving and output").add_argument
    output("--method", choices=get_args(Method), default="auto", help="all are exact")
    output("--json", action="store_true", help="print node_count, weight and path as JSON")
    output("--explain", action="store_true", help="show the size and time of each stage")
    output("--output", metavar="FILE", help="write the path's rows in order; - to print them")
    output("--plot", metavar="FILE", help="draw the path as PNG, SVG or PDF (needs matplotlib)")
    return parser
