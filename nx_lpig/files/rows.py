"""From a table's text to checked intervals."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

import numpy as np

from nx_lpig.errors import InvalidInputError
from nx_lpig.files.numbers import decimal_mark, is_number, parse_number
from nx_lpig.files.options import DecimalMark, Options, Unreadable
from nx_lpig.files.table import Table
from nx_lpig.intervals.columns import Column, Columns, as_list, compact
from nx_lpig.intervals.graph import IntervalGraph

_CLOSEDNESS = {"both": "closed", "left": "half-open", "right": "half-open", "neither": "open"}
_REVERSED = "it ends before it starts"


@dataclass(frozen=True)
class Rows:
    """Node i of `graph` is record i of `table`, from which the skipped rows are gone."""

    graph: IntervalGraph
    table: Table
    notes: list[str]
    skipped: str | None


def read_rows(table: Table, options: Options) -> Rows:
    parsed = _Parsed(table, options)
    low, high, groups, weights = parsed.low, parsed.high, parsed.groups, parsed.weights
    skipped = None
    if parsed.faults:
        skipped = _report_faults(table, parsed.faults, options)
        valid = [row not in parsed.faults for row in range(len(table.records))]
        low, high, groups, weights, records, line_numbers = (
            None if column is None else list(itertools.compress(as_list(column), valid))
            for column in (low, high, groups, weights, table.records, table.line_numbers)
        )
        table = replace(table, records=records or [], line_numbers=line_numbers or [], faults={})

    columns = Columns(range(len(table.records)), *_as_floats_if_exact(low, high), table.closed)
    attributes: dict[Any, Column] = {
        name: _LazyColumn(table, number, parsed.mark)
        for number, name in enumerate(table.names)
        if name and name not in ("interval", "group")
    }
    roles = table.roles
    attributes |= {table.names[roles.start]: columns.low, table.names[roles.end]: columns.high}
    if roles.name is not None:
        attributes["name"] = _LazyColumn(table, roles.name, parsed.mark)
    if roles.weight is not None:
        attributes["weight"] = attributes[table.names[roles.weight]] = weights
    graph = IntervalGraph._from_columns(columns.grouped(groups) if groups else columns, attributes)

    ends = f"from {table.names[roles.start]!r} to {table.names[roles.end]!r}"
    notes = [f"{len(graph):,} {_CLOSEDNESS[table.closed]} intervals {ends}", *parsed.notes]
    for verb, number in (("grouped", roles.group if groups else None), ("weighted", roles.weight)):
        if number is not None:
            notes.append(f"{verb} by {table.names[number]!r}")
    return Rows(graph, table, notes, skipped)


class _Parsed:
    """The columns that matter, as values, and what is wrong with each bad row."""

    def __init__(self, table: Table, options: Options) -> None:
        self._table, self._options, roles = table, options, table.roles
        self.faults = dict(table.faults)
        self.notes: list[str] = []
        self.mark: DecimalMark = options.decimal or "."
        weight_cells = [] if roles.weight is None else table.column(roles.weight)

        if plain := table.plain_ends():
            self.low, self.high, self.groups = plain
            self._settle_mark([], [], weight_cells)
            reversed_rows = np.flatnonzero(self.low > self.high).tolist()
        else:
            self._parse_ends(table.column(roles.start), table.column(roles.end), weight_cells)
            self.groups = None if roles.group is None else table.column(roles.group)
            rows = enumerate(zip(self.low, self.high))
            reversed_rows = [row for row, (a, b) in rows if row not in self.faults and a > b]
        self.faults = dict.fromkeys(reversed_rows, _REVERSED) | self.faults

        self.weights = None
        if roles.weight is not None:
            self.weights = [_checked_weight(parse_number(cell, self.mark)) for cell in weight_cells]
            self._note_faults(roles.weight, weight_cells, self.weights)
        if self.groups is None or not any(self.groups):  # a column left blank groups nothing
            self.groups = None
        elif roles.group is not None and not all(self.groups):
            self._note_faults(roles.group, self.groups, self.groups)

    def _parse_ends(self, starts: list[str], ends: list[str], weights: list[str]) -> None:
        cells = starts + ends
        distinct = [cell for cell in dict.fromkeys(cells) if cell]
        with_digits = [cell for cell in distinct[:2000] if any(map(str.isdecimal, cell))]
        values: dict[str, Any]
        if 2 * sum(map(is_number, with_digits)) >= len(with_digits):
            self._settle_mark(starts, ends, weights)
            values = {cell: parse_number(cell, self.mark) for cell in [*distinct, ""]}
        else:
            from nx_lpig.files import times  # dateutil is slow to import

            self._settle_mark([], [], weights)
            order = self._options.date_order or times.date_order(distinct)
            values, kind = times.parse_times(cells, order)
            self.notes.append(f"as {kind}" + (f", {times.ORDER_NAMES[order]}" if order else ""))
        self.low, self.high = [values[cell] for cell in starts], [values[cell] for cell in ends]
        self._note_faults(self._table.roles.start, starts, self.low)
        self._note_faults(self._table.roles.end, ends, self.high)

    def _settle_mark(self, starts: list[str], ends: list[str], weights: list[str]) -> None:
        delimiter = self._table.delimiter
        self.mark = self._options.decimal or decimal_mark(starts, ends, weights, delimiter)
        if self.mark == ",":
            self.notes.append("decimal commas")
        elif any("," in cell for cell in itertools.chain(starts, ends, weights)):
            self.notes.append("commas between thousands")

    def _note_faults(self, column: int, cells: list[str], values: Sequence[Any]) -> None:
        name = self._table.names[column]
        for row, (cell, value) in enumerate(zip(cells, values)):
            if not cell:
                self.faults.setdefault(row, f"the {name!r} cell is empty or missing")
            elif isinstance(value, Unreadable):
                self.faults.setdefault(row, f"{cell[:60]!r} in {name!r} {value.reason}")


def _checked_weight(value: int | Decimal | Unreadable) -> int | Decimal | Unreadable:
    if isinstance(value, Unreadable) or 0 <= value < Decimal("inf"):
        return value
    return Unreadable("is not a finite, non-negative weight")


def _report_faults(table: Table, faults: dict[int, str], options: Options) -> str:
    """Raise for the first bad row, or say how many are skipped."""
    row, roles = min(faults), table.roles
    first = f"line {table.line_numbers[row]}: {faults[row]}"
    if faults[row] == _REVERSED:
        first += " ({} to {})".format(
            *(table.column(i, [row])[0] for i in (roles.start, roles.end))
        )
    if 2 * list(faults.values()).count(_REVERSED) > len(table.records):
        start, end = table.names[roles.start], table.names[roles.end]
        first += f"; most rows do, so try swapping the columns with --start {end!r} --end {start!r}"
    count = f"{len(faults):,} invalid row{'s' * (len(faults) > 1)}"
    if not options.skip_invalid:
        raise InvalidInputError(f"{first}. --skip-invalid leaves out {count}")
    return f"skipped {count} (first on {first})"


def _as_floats_if_exact(low: Any, high: Any) -> tuple[Column, Column]:
    """Floats are quicker and more familiar, and keep up to 15 digits apart and in order."""
    if isinstance(low, np.ndarray) or Decimal not in set(map(type, low + high)):
        return low, high
    if all(Decimal(f"{float(end):.15g}") == end for end in map(Decimal, {*low, *high})):
        return compact(list(map(float, low))), compact(list(map(float, high)))
    return low, high


@dataclass(frozen=True)
class _LazyColumn:
    """A column that is parsed only if someone reads the nodes' attributes."""

    table: Table
    number: int
    mark: DecimalMark

    def tolist(self) -> list[Any]:
        cells = self.table.column(self.number)
        if self.number in (self.table.roles.name, self.table.roles.group):
            return cells
        values = []
        for cell in cells:
            value = parse_number(cell, self.mark) if cell else None
            # A leading zero marks a code, such as a postcode, and not a quantity.
            if isinstance(value, Unreadable) or (cell[:1] == "0" and cell[1:2].isdecimal()):
                return cells
            values.append(float(value) if isinstance(value, Decimal) else value)
        return values

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (self.tolist(),)
