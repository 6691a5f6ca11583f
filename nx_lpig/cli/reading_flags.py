"""The flags that say how to read a file."""

import argparse
import dataclasses
from typing import get_args

from nx_lpig.files.options import DateOrder, DecimalMark, Format, Options
from nx_lpig.intervals.columns import Closed


def add_reading_flags(parser: argparse.ArgumentParser) -> None:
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


def reading_options(flags: argparse.Namespace) -> Options:
    return Options(**{f.name: getattr(flags, f.name) for f in dataclasses.fields(Options)})
