"""The rows of a file, kept as text and split into cells only when asked."""

import contextlib
import csv
import warnings
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from nx_lpig.files.text import LONGEST_LINE
from nx_lpig.intervals.columns import Closed


@dataclass(frozen=True)
class Roles:
    """Which column, by number, serves for what."""

    start: int
    end: int
    group: int | None = None
    name: int | None = None
    weight: int | None = None


@dataclass(frozen=True)
class Table:
    title: str  # such as "BED"
    names: list[str]
    roles: Roles
    closed: Closed
    preamble: list[str]  # the lines that an output file must repeat
    records: list[str]
    line_numbers: Sequence[int]
    delimiter: str | None  # None for any white space
    is_csv: bool = False
    faults: dict[int, str] = field(default_factory=dict)  # by record, from splitting them

    def split(self, records: Iterable[str]) -> Iterator[list[str]]:
        if self.is_csv:
            return read_csv(records, self.delimiter)
        return (record.split(self.delimiter) for record in records)

    def column(self, number: int, rows: Iterable[int] | None = None) -> list[str]:
        """The cells without surrounding space, and empty where a row is too short."""
        records = self.records if rows is None else (self.records[row] for row in rows)
        with long_fields():
            return [row[number].strip() if number < len(row) else "" for row in self.split(records)]

    def plain_ends(self) -> tuple[Any, Any, list[str] | None] | None:
        """Starts, ends and groups in one quick pass, if all ends are plain 64-bit integers."""
        if not self.records or (self.is_csv and any('"' in record for record in self.records)):
            return None
        columns = {"start": self.roles.start, "end": self.roles.end, "group": self.roles.group}
        used = {role: number for role, number in columns.items() if number is not None}
        try:
            # Older versions of numpy truncate a decimal, with only a warning.
            with warnings.catch_warnings(action="error"):
                rows = np.loadtxt(
                    self.records,
                    dtype=[(role, object if role == "group" else np.int64) for role in used],
                    usecols=list(used.values()),
                    delimiter=self.delimiter,
                    comments=None,
                    ndmin=1,
                )
        except (ValueError, Warning):
            return None
        groups = list(map(str.strip, rows["group"].tolist())) if "group" in used else None
        return rows["start"].copy(), rows["end"].copy(), groups


def read_csv(lines: Iterable[str], delimiter: str | None, *, strict: bool = False) -> Any:
    if delimiter is None:
        lines, delimiter = (line.strip(" ") for line in lines), " "
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)


@contextlib.contextmanager
def long_fields() -> Iterator[None]:
    """Lift the csv module's own limit, which is global, to ours."""
    before = csv.field_size_limit(max(LONGEST_LINE, csv.field_size_limit()))
    try:
        yield
    finally:
        csv.field_size_limit(before)
