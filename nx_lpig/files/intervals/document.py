"""From a table to its graph: choose the rows, check them, and make intervals of them."""

import functools
from collections.abc import Callable
from dataclasses import replace
from datetime import datetime, time, timedelta, timezone
from typing import Any

import numpy as np

from nx_lpig.core.arrays import BoolArray, IntArray
from nx_lpig.core.model import CliqueModel
from nx_lpig.errors import InvalidInputError
from nx_lpig.files.document import Document, Paths
from nx_lpig.files.intervals.ends import Context, EndColumn, Ends, read_ends
from nx_lpig.files.intervals.roles import End, Roles
from nx_lpig.files.intervals.totals import find_totals
from nx_lpig.files.options import DecimalMark, Options, option
from nx_lpig.files.source import Encoding
from nx_lpig.files.tables.cells import EVERY_ROW, Cells, RowIndex, classify
from nx_lpig.files.tables.numbers import (
    Decimals,
    attribute_values,
    decimal_mark,
    largest,
    mark_remarks,
    with_infinities,
)
from nx_lpig.files.tables.table import Table, wanted_rows
from nx_lpig.files.tables.times import DAY, EPOCH
from nx_lpig.files.tables.weights import WeightColumn, read_weights, weight_remark
from nx_lpig.intervals.columns import Column, Columns, compact
from nx_lpig.intervals.graph import IntervalGraph
from nx_lpig.intervals.positions import build_model

_CLOSEDNESS = {"both": "closed", "left": "half-open", "right": "half-open", "neither": "open"}
_MICROSECOND = timedelta(microseconds=1)
_CALENDAR = tuple((limit - EPOCH) // _MICROSECOND for limit in (datetime.min, datetime.max))
_MOST_NANOSECONDS = 2**63 - 1
_UNENDING_CLOCK = 10**6 * DAY * 10**6  # a million days, in microseconds
_FLOAT_DIGITS, _FLOAT_PLACES = 15, 22  # floats keep these apart, and divide exactly by 10**22


class IntervalDocument(Document):
    """Node i of `graph` is row ``rows[i]`` of `table`."""

    def __init__(self, table: Table, roles: Roles, encoding: Encoding, options: Options) -> None:
        super().__init__(table.format, table.title, encoding, options)
        for number in (*roles.start.columns, *roles.end.columns, *roles.groups):
            table.refuse_unsaved(number)
        column = functools.cache(table.column)
        mark, remarks = _decimal_mark(table, roles, options, column)
        is_wanted = wanted_rows(table, options) & ~find_totals(table, roles, column, mark)

        context = Context(table, roles, options, column, mark)
        ends = read_ends(context)
        weights = _weights(context, ends)
        column.cache_clear()  # its parsed cells take more memory than all that follows
        coded = _coded_groups(table, roles, is_wanted)
        roles = replace(roles, groups=tuple(coded))
        skipped = table.report_bad_rows(is_wanted, options)

        rows = np.flatnonzero(is_wanted & ~table.is_bad)
        kept: RowIndex = rows if len(rows) < len(table) else EVERY_ROW
        ends = ends.take(kept)
        _require_one_day(table, roles, ends)
        attributes = _attributes(table, roles, kept, len(rows), mark)
        if weights is not None:
            self.node_weight, attributes["weight"] = "weight", weights.take(kept)
            if roles.weight is not None:
                own = attributes.keys() & {table.names[roles.weight], options.weight}
                attributes |= dict.fromkeys(own, attributes["weight"])
        self.graph = _graph(table, roles, ends, _groups(list(coded.values()), kept), attributes)
        self.table, self.rows, self.roles = table, rows, roles
        self.description = self._describe(_describe(table, roles, options, ends, remarks))
        self.notes = [*table.notes, *table.notes_on(kept), *skipped]
        if table.conventions.unit and roles.closed != "both" and (ends.slack or 0) <= 0:
            self.notes += _spans_of_no_length(ends)

    def write(self, paths: Paths) -> str | bytes:
        return self.table.write(self.rows[[node for path in paths for node in path]])


def _spans_of_no_length(ends: Ends) -> list[str]:
    is_empty = ((ends.high.value - ends.low.value).units == 0) & (ends.high.infinite == 0)
    advice = f"{option(closed='both')} lets them, and also joins spans that only touch"
    note = f"{is_empty.sum():,} spans have no length, and meet no others; {advice}"
    return [note] if is_empty.any() else []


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


def _weights(context: Context, ends: Ends) -> WeightColumn | None:
    table, roles, options = context.table, context.roles, context.options
    if options.by_length:
        is_endless = (ends.low.infinite | ends.high.infinite) != 0
        reason = f"it never ends, so {option(by_length=True)} cannot weigh it"
        table.refuse_rows(is_endless, lambda _: reason)
        lengths = ends.high.value - ends.low.value
        if ends.kind == "dates":
            return WeightColumn(lengths.at(0) // DAY, 0)
        return WeightColumn(lengths.units, lengths.places)
    if roles.weight is None:
        return None
    return read_weights(table, roles.weight, context.column(roles.weight), context.mark)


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
        name: _LazyColumn(size, functools.partial(values, name, number))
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
    own = low, high = _as_columns(ends)
    for end, values in zip(roles.ends, own[roles.is_backwards :]):
        if table.names[end.column] in attributes:
            attributes[table.names[end.column]] = values
    if roles.is_like_bed and (is_point := (ends.high.value - ends.low.value).units == 0).any():
        # bedtools lets a feature between two bases meet both of them.
        base = is_point.astype(np.int64)
        ends = replace(
            ends, low=ends.low.moved(Decimals(-base)), high=ends.high.moved(Decimals(base))
        )
        low, high = _as_columns(ends)
    nodes = range(len(ends.low.value))
    columns = Columns(nodes, low, high, roles.closed, *groups, slack=_slack_value(ends))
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


class _LazyColumn:
    def __init__(self, size: int, make: Callable[[], list[Any]]) -> None:
        self._size, self.tolist = size, functools.cache(make)

    def __len__(self) -> int:
        return self._size

    def __getitem__(self, index: Any) -> Any:
        return self.tolist()[index]

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (self.tolist(),)


def _as_columns(ends: Ends) -> tuple[Column, Column]:
    """The ends as the most familiar type that holds all of them exactly."""
    convert = _number_type(ends) if ends.kind == "numbers" else _time_type(ends)
    return convert(ends.low), convert(ends.high)


def _slack_value(ends: Ends) -> Any:
    if ends.slack is None or ends.kind == "numbers":
        return ends.slack
    nanoseconds = int(ends.slack * 10**9)
    if nanoseconds % 1000:
        return np.timedelta64(nanoseconds, "ns")
    return nanoseconds // 1000 * _MICROSECOND


def _number_type(ends: Ends) -> Callable[[EndColumn], Column]:
    places = max(ends.low.value.places, ends.high.value.places)
    size = max(largest(points.value.at(places)) for points in (ends.low, ends.high))
    are_floats = 0 < places <= _FLOAT_PLACES and size < 10**_FLOAT_DIGITS

    def convert(points: EndColumn) -> Column:
        units = points.value.at(places)
        if are_floats:
            floats = units.astype(float) / 10**places
            return np.where(points.infinite, np.copysign(np.inf, points.infinite), floats)
        if not places and not points.infinite.any():
            return units if units.dtype != object else compact(units.tolist())
        return _LazyColumn(
            len(units), lambda: with_infinities(points.value.tolist(), points.infinite)
        )

    return convert


def _time_type(ends: Ends) -> Callable[[EndColumn], Column]:
    make: Callable[[EndColumn], list[Any]]
    if _needs_nanoseconds(ends):
        dtype = "M8[ns]" if ends.kind == "date-times" else "m8[ns]"
        return lambda points: _ticks(points, 9, -_MOST_NANOSECONDS, _MOST_NANOSECONDS).view(dtype)
    if ends.kind == "dates":
        make = lambda points: _local(points).astype("M8[D]").tolist()  # noqa: E731
    elif ends.kind == "date-times":
        make = lambda points: _zoned(_local(points).tolist(), points, ends)  # noqa: E731
    elif ends.kind == "times of day" and _lie_within_a_day(ends):
        make = lambda points: _zoned(_clocks(points), points, ends)  # noqa: E731
    else:
        make = _elapsed
    return lambda points: _LazyColumn(len(points.value), lambda: make(points))


def _needs_nanoseconds(ends: Ends) -> bool:
    """numpy's nanoseconds end in the year 2262. Beyond it only "the end of time" is expected."""
    if max(ends.low.value.places, ends.high.value.places) <= 6:
        return False
    low, high = (points.value.at(9) for points in (ends.low, ends.high))
    near = [units[abs(units) <= _MOST_NANOSECONDS] for units in (low, high)]
    if not any((units % 1000).any() for units in near):
        return False
    if (low > _MOST_NANOSECONDS).any() or (high < -_MOST_NANOSECONDS).any():
        raise InvalidInputError("times finer than a microsecond must lie between 1678 and 2262")
    return True


def _ticks(points: EndColumn, places: int, least: int, most: int) -> IntArray:
    units = points.value.at(places)
    units = units.clip(least, most).astype(np.int64)
    return np.select([points.infinite > 0, points.infinite < 0], [most, least], units)


def _local(points: EndColumn) -> Any:
    local = points.moved(Decimals(points.offset.astype(np.int64)))
    return _ticks(local, 6, *_CALENDAR).view("M8[us]")


def _clocks(points: EndColumn) -> list[time]:
    moments = _local(points).tolist()
    return [moment.time() if moment.day == 1 else time.max for moment in moments]  # 24:00


def _elapsed(points: EndColumn) -> list[timedelta]:
    return _ticks(points, 6, -_UNENDING_CLOCK, _UNENDING_CLOCK).view("m8[us]").tolist()


def _lie_within_a_day(ends: Ends) -> bool:
    latest = (_local(ends.high).astype(np.int64) / 10**6).max(initial=0)
    earliest = _local(ends.low).astype(np.int64).min(initial=0)
    return earliest >= 0 and (latest < DAY or (latest == DAY and ends.slack is None))


def _zoned(values: list[Any], points: EndColumn, ends: Ends) -> list[Any]:
    if not ends.is_zoned:
        return values
    zone = functools.cache(lambda seconds: timezone(timedelta(seconds=seconds)))
    offsets = (points.offset * (points.infinite == 0)).tolist()
    return [value.replace(tzinfo=zone(offset)) for value, offset in zip(values, offsets)]
