"""From a table to its graph: choose the rows, check them, and make intervals of them."""

import functools
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nx_lpig.core.arrays import BoolArray, IntArray
from nx_lpig.core.model import CliqueModel
from nx_lpig.errors import InvalidInputError
from nx_lpig.files.document import Document, Paths, Quoted, Role
from nx_lpig.files.intervals.end_columns import Context, Ends
from nx_lpig.files.intervals.ends import read_ends
from nx_lpig.files.intervals.node_data import LazyColumn, end_columns, slack_value
from nx_lpig.files.intervals.roles import End, Roles
from nx_lpig.files.intervals.totals import find_totals
from nx_lpig.files.options import DecimalMark, Options, option
from nx_lpig.files.source import Encoding
from nx_lpig.files.tables.cells import EVERY_ROW, Cells, RowIndex, classify
from nx_lpig.files.tables.decimals import Decimals, largest
from nx_lpig.files.tables.numbers import attribute_values, decimal_mark, mark_remarks
from nx_lpig.files.tables.table import Table, report_bad_rows, wanted_rows
from nx_lpig.files.tables.times import DAY
from nx_lpig.files.tables.weights import WeightColumn, read_weights, weight_remark
from nx_lpig.intervals.columns import Column, Columns
from nx_lpig.intervals.graph import IntervalGraph
from nx_lpig.intervals.positions import build_model

_CLOSEDNESS = {"both": "closed", "left": "half-open", "right": "half-open", "neither": "open"}


class IntervalDocument(Document):
    def __init__(self, table: Table, roles: Roles, spelling: Encoding, options: Options) -> None:
        super().__init__(table.format, table.title, spelling)
        read = read_rows(table, roles, options)
        self.graph, self.notes = read.graph, read.notes
        self.description = self._describe(read.remarks)
        self.node_weight = "weight" if options.weight or options.by_length else None
        self._table, self._rows, self._roles = table, read.rows, read.roles
        self._is_name_given, self._wants_names = bool(options.name), options.name != ""

    def cells(self, nodes: Sequence[Any]) -> dict[Role, Quoted]:
        quoted = {}
        for role, (heading, columns) in self._columns(nodes).items():
            texts, *more = (cells.texts() for cells in columns)
            texts = [" ".join(parts).strip() for parts in zip(texts, *more)] if more else texts
            quoted[role] = Quoted(heading, texts)
        return quoted

    def byte_cells(self, nodes: Sequence[Any]) -> dict[Role, tuple[str, NDArray[np.uint8]]] | None:
        matrices = {}
        for role, (heading, [cells, *more]) in self._columns(nodes).items():
            if more or (matrix := cells.as_matrix()) is None:
                return None
            matrices[role] = heading, matrix
        return matrices

    def names(self, nodes: Sequence[Any]) -> list[str]:
        rows = self._rows_of(nodes)
        names = self._given_names(rows) or [""] * len(rows)
        return [name or self._table.where_is(row) for name, row in zip(names, rows.tolist())]

    def labels(self, nodes: Sequence[Any]) -> list[Any]:
        rows, number = self._rows_of(nodes), self._roles.name
        if number is None or not (self._is_name_given or self._names_tell_rows_apart):
            return rows.tolist()
        return self._table.column(number, rows).texts()

    def keys(self) -> dict[str, list[str]]:
        table, rows = self._table, self._rows
        keys = {"name": names} if any(names := self._given_names(rows)) else {}
        numbers = {table.place: table.places[rows], "index": rows}
        return keys | {key: list(map(str, column.tolist())) for key, column in numbers.items()}

    def _columns(self, nodes: Sequence[Any]) -> dict[Role, tuple[str, list[Cells]]]:
        table, roles, rows = self._table, self._roles, self._rows_of(nodes)
        numbers: dict[Role, Sequence[int]] = {
            "name": [] if roles.name is None else [roles.name],
            "group": roles.groups,
            "start": roles.start.columns,
            "end": roles.end.columns,
            "weight": [] if roles.weight is None else [roles.weight],
        }
        columns: dict[Role, tuple[str, list[Cells]]] = {
            "place": (table.place, [Cells.of_counts(table.places[rows])])
        }
        for role, some in numbers.items():
            if some:
                heading = " ".join(table.names[number] for number in some)
                columns[role] = heading, [table.column(number, rows) for number in some]
        return columns

    def _given_names(self, rows: Any) -> list[str]:
        """From the name column, or else from whatever stands in for one. Empty if nothing does."""
        if self._roles.name is not None:
            return self._table.column(self._roles.name, rows).texts()
        return self._table.stand_in_names(rows, self._roles.groups) if self._wants_names else []

    @cached_property
    def _names_tell_rows_apart(self) -> bool:
        if self._roles.name is None or not self._table.conventions.is_free_form:
            return False
        names = self._table.column(self._roles.name, self._rows)
        return not names.are_empty().any() and names.are_distinct()

    def write(self, paths: Paths) -> str | bytes:
        return self._table.write(self._rows_of([node for path in paths for node in path]))

    def _rows_of(self, nodes: Sequence[Any]) -> Any:
        return self._rows[np.fromiter(nodes, np.int64, len(nodes))]


@dataclass(frozen=True)
class Intervals:
    """Node i of `graph` is row ``rows[i]`` of the table."""

    graph: IntervalGraph
    rows: IntArray
    roles: Roles
    remarks: list[str]
    notes: list[str]


def read_rows(table: Table, roles: Roles, options: Options) -> Intervals:
    column = functools.cache(table.column)
    mark, remarks = _decimal_mark(table, roles, options, column)
    is_wanted = wanted_rows(table, options) & ~find_totals(table, roles, column, mark)

    ends = read_ends(Context(table, roles, options, column, mark))
    weights = _weights(table, roles, options, ends, column, mark)
    column.cache_clear()  # its parsed cells take more memory than all that follows
    coded = _coded_groups(table, roles, is_wanted)
    roles = replace(roles, groups=tuple(coded))
    skipped = report_bad_rows(table, is_wanted, options)

    rows = np.flatnonzero(is_wanted & ~table.bad_rows.is_bad)
    kept: RowIndex = rows if len(rows) < len(table) else EVERY_ROW
    ends = ends.take(kept)
    _require_one_day(table, roles, ends)
    attributes = _attributes(table, roles, kept, len(rows), mark)
    if weights is not None:
        attributes["weight"] = weights.take(kept)
        if roles.weight is not None:
            own = attributes.keys() & {table.names[roles.weight], options.weight}
            attributes |= dict.fromkeys(own, attributes["weight"])
    graph = _graph(table, roles, ends, _groups(list(coded.values()), kept), attributes)
    remarks = _describe(table, roles, options, ends, remarks)
    return Intervals(graph, rows, roles, remarks, [*table.notes, *table.notes_on(kept), *skipped])


def _decimal_mark(
    table: Table, roles: Roles, options: Options, column: Callable[[int], Cells]
) -> tuple[DecimalMark, list[str]]:
    ends = [] if roles.are_times else [column(end.column) for end in roles.ends]
    amounts = [column(roles.end.column)] if roles.is_duration else []
    amounts += [] if roles.weight is None else [column(roles.weight)]
    scale_matters = options.by_length or options.slack is not None
    delimiter = table.conventions.delimiter
    mark = options.decimal or decimal_mark(ends, amounts, delimiter, scale_matters)
    return mark, mark_remarks(ends + amounts, mark)


def _weights(
    table: Table,
    roles: Roles,
    options: Options,
    ends: Ends,
    column: Callable[[int], Cells],
    mark: DecimalMark,
) -> WeightColumn | None:
    if options.by_length:
        is_endless = (ends.low.infinite | ends.high.infinite) != 0
        reason = f"it never ends, so {option(by_length=True)} cannot weigh it"
        table.bad_rows.add(is_endless, lambda _: reason)
        lengths = ends.high.value - ends.low.value
        if ends.kind == "dates":
            return WeightColumn(lengths.at(0) // DAY, 0)
        return WeightColumn(lengths.units, lengths.places)
    if roles.weight is None:
        return None
    return read_weights(table, roles.weight, column(roles.weight), mark)


def _coded_groups(
    table: Table, roles: Roles, is_wanted: BoolArray
) -> dict[int, tuple[IntArray, list[str]]]:
    coded = {}
    for number in roles.groups:
        cells = table.column(number)
        if (is_wanted & ~cells.are_empty()).any():  # a column left blank groups nothing
            table.refuse_cells(number, cells.are_empty(), "is empty")
            coded[number] = cells.coded()
    return coded


def _groups(coded: list[tuple[IntArray, list[str]]], kept: RowIndex) -> tuple[Any, list[Any]]:
    """Each row's group, and each group's label: its text, or a tuple for several columns."""
    if not coded:
        return None, []
    if len(coded) == 1 and isinstance(kept, slice):
        return coded[0]
    matrix = np.column_stack([codes[kept] for codes, _ in coded])
    group, examples = classify(matrix)
    labels = [
        tuple(texts[code] for (_, texts), code in zip(coded, codes))
        for codes in matrix[examples].tolist()
    ]
    return group, labels if len(coded) > 1 else [label for (label,) in labels]


def _require_one_day(table: Table, roles: Roles, ends: Ends) -> None:
    """Days that are only labels have no order, so no row may run from one into the next."""
    if roles.days and (ends.high.infinite | (ends.high.value.at(0) > DAY)).any():
        setting = option(group=[table.names[number] for number in roles.groups])
        raise InvalidInputError(
            f"a row runs past midnight, but {table.names[roles.days[0]]!r} holds no dates that say "
            f"which day is next; {setting} keeps the days apart, and {option(date='')} ignores them"
        )


def _attributes(
    table: Table, roles: Roles, kept: RowIndex, size: int, mark: DecimalMark
) -> dict[Any, Column]:
    def values(name: str, number: int) -> list[Any]:
        cells = table.column(number, kept)
        is_name = number == roles.name and (name == "name" or number != table.conventions.name)
        is_text = is_name or number in roles.groups
        return cells.texts() if is_text else attribute_values(cells, mark)

    named = {name: number for number, name in enumerate(table.names)}
    named |= {} if roles.name is None else {"name": roles.name}
    return {
        name: LazyColumn(size, functools.partial(values, name, number))
        for name, number in named.items()
        if name not in ("", "interval", "group")
    }


def _graph(
    table: Table,
    roles: Roles,
    ends: Ends,
    groups: tuple[Any, list[Any]],
    attributes: dict[Any, Column],
) -> IntervalGraph:
    if roles.closed == "both" and ends.kind == "date-times" and ends.high.days_covered.any():
        places = max(6, ends.low.value.places, ends.high.value.places)
        last_tick = Decimals(-(ends.high.days_covered > 0).astype(np.int64), places)
        ends = replace(ends, high=ends.high.moved(last_tick))  # of the day, before its midnight
    own = low, high = end_columns(ends)
    for end, values in zip(roles.ends, own[roles.is_backwards :]):
        if table.names[end.column] in attributes:
            attributes[table.names[end.column]] = values
    if roles.is_like_bed and (is_point := (ends.high.value - ends.low.value).units == 0).any():
        # bedtools lets a feature between two bases meet both of them.
        base = is_point.astype(np.int64)
        ends = replace(
            ends, low=ends.low.moved(Decimals(-base)), high=ends.high.moved(Decimals(base))
        )
        low, high = end_columns(ends)
    nodes = range(len(ends.low.value))
    columns = Columns(nodes, low, high, roles.closed, *groups, slack=slack_value(ends))
    return IntervalGraph._from_columns(columns, attributes, _model(columns, ends))


def _model(columns: Columns, ends: Ends) -> CliqueModel:
    """From the exact integers, so that no date or decimal has to be made and compared."""
    amount = Decimals(np.ones(1, np.int64)) * (ends.slack or 0)
    places = max(ends.low.value.places, ends.high.value.places, amount.places)
    slack = int(amount.at(places)[0])
    keys = [points.value.at(places) for points in (ends.low, ends.high)]
    if ends.low.infinite.any() or ends.high.infinite.any():
        beyond = max(map(largest, keys)) + abs(slack) + 1
        keys = [
            Decimals(key).where(signs != 0, Decimals(signs.astype(np.int64)) * beyond).units
            for key, signs in zip(keys, (ends.low.infinite, ends.high.infinite))
        ]
    if any(key.dtype == object for key in keys):
        keys = [key.tolist() for key in keys] if slack else _ranks(np.concatenate(keys))
    return build_model(replace(columns, low=keys[0], high=keys[1], slack=slack or None))


def _ranks(keys: Any) -> list[Any]:
    """Of large integers. Their leading bits nearly always tell them apart, and sort quickly."""
    leading = (keys >> max(largest(keys).bit_length() - 1000, 0)).astype(float)
    _, examples, ranks = np.unique(leading, return_index=True, return_inverse=True)
    if (keys[examples][ranks] != keys).any():
        ranks = np.unique(keys, return_inverse=True)[1]
    return np.split(ranks, 2)


def _describe(
    table: Table, roles: Roles, options: Options, ends: Ends, marks: list[str]
) -> list[str]:
    def heading(end: End) -> str:
        return " and ".join(repr(table.names[number]) for number in end.columns)

    joint = "back by" if roles.is_backwards else "lasting" if roles.is_duration else "to"
    span = f"{heading(roles.start)} {joint} {heading(roles.end)}"
    size = len(ends.low.value)
    remarks = [f"{size:,} {_CLOSEDNESS[roles.closed]} intervals from {span}", *ends.remarks, *marks]
    if options.where:
        remarks.append(f"chosen from {len(table):,} rows")
    if options.slack is not None:
        remarks.append(f"with a slack of {options.slack}")
    if roles.groups:
        remarks.append(f"grouped by {' and '.join(repr(table.names[i]) for i in roles.groups)}")
    if roles.weight is not None:
        remarks.append(weight_remark(table, roles.weight))
    if options.by_length:
        unit = {"numbers": "", "dates": " in days"}.get(ends.kind, " in seconds")
        remarks.append(f"weighted by length{unit}")
    return remarks
