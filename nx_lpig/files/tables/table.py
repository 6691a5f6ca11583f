"""What every format of rows and columns is read into: named columns of text."""

import abc
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from nx_lpig.core.arrays import BoolArray, IntArray
from nx_lpig.errors import InvalidInputError
from nx_lpig.files import limits
from nx_lpig.files.options import Options, option
from nx_lpig.files.tables import headings
from nx_lpig.files.tables.cells import EVERY_ROW, Cells, RowIndex
from nx_lpig.files.tables.durations import Unit
from nx_lpig.files.tables.kinds import Kind, is_blank, kind_of
from nx_lpig.intervals.columns import Closed

_SAMPLE_SIZE = 200
_FIRST_COLUMNS = 20


@dataclass(frozen=True)
class Conventions:
    """What a format fixes by itself. Columns are counted from 0."""

    start: int | None = None
    end: int | None = None
    groups: tuple[int, ...] | None = None
    closed: Closed | None = None
    unit: Unit | None = None  # of the ends, if they are numbers that count time
    delimiter: str | None = None
    is_free_form: bool = True  # made by people, so it may have totals, and names that identify rows
    name: int | None = None  # a column of values that also serves as the rows' names


class Table(abc.ABC):
    """Row i stands at ``places[i]`` in the file, counted in units of `place`."""

    place = "line"
    conventions = Conventions()

    def __init__(self, format: str, title: str, names: Sequence[str], places: IntArray) -> None:
        limits.check_columns(len(names))
        self.format, self.title, self.names, self.places = format, title, list(names), places
        self.has_header = self.names[:1] != ["column1"]
        self.is_bad = np.zeros(len(places), bool)
        self.notes: list[str] = []
        self.unsaved: dict[int, dict[int, str]] = {}  # by column and row, why a cell has no value
        self._reasons: list[tuple[IntArray, Callable[[int], str]]] = []
        self._derived: dict[int, Cells] = {}
        self._samples: dict[int, list[str]] = {}
        self._kinds: dict[int, Kind] = {}

    def __len__(self) -> int:
        return len(self.places)

    @abc.abstractmethod
    def write(self, rows: IntArray) -> str | bytes:
        """A file of the same format with these rows, in this order."""

    @abc.abstractmethod
    def _cells(self, number: int, rows: RowIndex) -> Cells: ...

    def column(self, number: int, rows: RowIndex = EVERY_ROW) -> Cells:
        if number in self._derived:
            return self._derived[number].take(rows)
        return self._cells(number, rows)

    def derive(self, name: str, cells: Cells) -> int:
        """Add a column that the file holds in some other form, and give its number."""
        self._derived[len(self.names)] = cells
        self.names.append(name)
        return len(self.names) - 1

    def find(self, given: str, role: str) -> int:
        """The column that the caller named in the option `role`."""
        found = headings.columns_called(self.names, given)
        if not found:
            raise InvalidInputError(
                f"{option(role)}: there is no column {given!r} among {self.listing()}"
            )
        return self.only(found, role)

    def only(self, found: Sequence[int], role: str) -> int:
        if len(found) > 1:
            choices = " or ".join(f"{self.names[i]!r} (column {i + 1})" for i in found[:10])
            raise InvalidInputError(
                f"the {role} column could be {choices}; choose with {option(role)}"
            )
        return found[0]

    def listing(self) -> str:
        more = f" and {len(self.names) - 30:,} more" if len(self.names) > 30 else ""
        return f"{[name[:40] for name in self.names[:30]]}{more}"

    def sample(self, number: int) -> list[str]:
        """Cells from all over the column, without the blank ones."""
        if number not in self._samples:
            texts = self.column(number, self._sample_rows).texts()
            self._samples[number] = [text for text in texts if not is_blank(text)]
        return self._samples[number]

    def kind(self, number: int) -> Kind:
        if number not in self._kinds:
            self._kinds[number] = kind_of(self.sample(number))
        return self._kinds[number]

    def holding(self, pattern: re.Pattern[str]) -> list[int]:
        """The columns whose first cell matches, and most of the others."""
        found = [number for number, text in enumerate(self.first_row()) if pattern.fullmatch(text)]
        samples = {number: list(map(pattern.fullmatch, self.sample(number))) for number in found}
        return [i for i, matches in samples.items() if 2 * matches.count(None) < len(matches)]

    def values_in(self, number: int, text: str) -> list[str]:
        """What `where` may find in this cell."""
        return [text]

    def stand_in_names(self, rows: IntArray, taken: Sequence[int]) -> list[str]:
        """For a table without a name column: from the first of mostly distinct words, if any."""
        for number in range(min(len(self.names), _FIRST_COLUMNS)):
            is_text = number not in taken and self.kind(number) == "text"
            if is_text and 2 * len(set(self.sample(number))) > len(self._sample_rows):
                return self.column(number, rows).texts()
        return []

    def closed_between(self, start: int, end: int) -> Closed | None:
        """What the format says of the intervals that have these two columns for their ends."""
        return self.conventions.closed

    def refuse_rows(self, rows: IntArray | BoolArray, reason: Callable[[int], str]) -> None:
        """Only the first bad row is ever explained, so reasons are worded on demand."""
        numbers: Any = np.flatnonzero(rows) if rows.dtype == bool else rows
        if len(numbers):
            self.is_bad[numbers] = True
            self._reasons.append((numbers, reason))

    def refuse_unsaved(self, number: int) -> None:
        """Make bad rows of the cells in a needed column that only look empty."""
        reasons = self.unsaved.get(number, {})
        rows = np.array(list(reasons), np.int64)
        self.refuse_rows(rows, lambda row: f"the {self.names[number]!r} cell is {reasons[row]}")

    def notes_on(self, rows: RowIndex) -> list[str]:
        """Warnings about the rows that are kept."""
        return []

    def refuse_cells(self, number: int, rows: IntArray | BoolArray, reason: str) -> None:
        name = self.names[number]

        def explain(row: int) -> str:
            text = self.cell(number, row)
            if not text:
                return f"the {name!r} cell is empty or missing{''.join(reason.partition(';')[1:])}"
            return f"{text[:60]!r} in {name!r} {reason}"

        self.refuse_rows(rows, explain)

    def report_bad_rows(self, is_wanted: BoolArray, options: Options) -> list[str]:
        """Raise for the first bad row, or say how many are skipped."""
        rows = np.flatnonzero(self.is_bad & is_wanted)
        if not len(rows):
            return []
        why = next(reason(rows[0]) for some, reason in self._reasons if rows[0] in some)
        first = f"{self.where_is(rows[0])}: {why}"
        count = f"{len(rows):,} invalid row{'s' * (len(rows) > 1)}"
        if not options.skip_invalid:
            advice = f". {option(skip_invalid=True)} leaves out {count}"
            raise InvalidInputError(first if len(rows) == is_wanted.sum() else first + advice)
        return [f"skipped {count} (first on {first})"]

    def cell(self, number: int, row: int) -> str:
        return self.column(number, slice(row, row + 1)).texts()[0]

    def first_row(self) -> list[str]:
        return [self.cell(number, 0) for number in range(len(self.names) if len(self) else 0)]

    def where_is(self, row: int) -> str:
        return f"{self.place} {self.places[row]}"

    @cached_property
    def _sample_rows(self) -> IntArray:
        return np.linspace(0, len(self) - 1, min(len(self), _SAMPLE_SIZE), dtype=np.int64)


def picked(items: Sequence[Any], rows: RowIndex) -> Sequence[Any]:
    return items[rows] if isinstance(rows, slice) else [items[row] for row in rows.tolist()]


def wanted_rows(table: Table, options: Options) -> BoolArray:
    """The rows that have, in each column that `where` names, one of the values given for it."""
    values: dict[int, set[str]] = {}
    for name, value in options.where:
        values.setdefault(table.find(name, "where"), set()).add(value)
    is_wanted = np.ones(len(table), bool)
    for number, wanted in values.items():
        for row, reason in list(table.unsaved.get(number, {}).items())[:1]:
            raise InvalidInputError(f"{table.where_is(row)}: {table.names[number]!r} is {reason}")
        codes, texts = table.column(number).coded()
        matches = [not wanted.isdisjoint(table.values_in(number, text)) for text in texts]
        if texts and not any(matches):
            given, examples = " or ".join(map(repr, sorted(wanted))), [t[:40] for t in texts[:10]]
            raise InvalidInputError(
                f"{option('where')}: no row has {given} in {table.names[number]!r}, "
                f"which holds values such as {examples}"
            )
        is_wanted &= np.array(matches, bool)[codes]
    return is_wanted
