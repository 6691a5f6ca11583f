"""Parse both ends of each row as exact numbers, or seconds since 1970, and put them in order."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from nx_lpig.core.arrays import BoolArray, IntArray
from nx_lpig.errors import InvalidInputError
from nx_lpig.files.intervals.roles import End, Roles
from nx_lpig.files.options import DecimalMark, Options, option
from nx_lpig.files.tables import headings
from nx_lpig.files.tables.cells import Cells, RowIndex, shape_of
from nx_lpig.files.tables.durations import (
    UNITS,
    Durations,
    Unit,
    has_two_fields,
    is_duration,
    parse_durations,
)
from nx_lpig.files.tables.headings import squeezed
from nx_lpig.files.tables.kinds import TIMES, is_blank
from nx_lpig.files.tables.numbers import Decimals, is_number, parse_numbers
from nx_lpig.files.tables.table import Table
from nx_lpig.files.tables.times import (
    BILLION,
    DAY,
    ORDER_NAMES,
    Times,
    add_months,
    date_order,
    only_zone,
)

EndKind: TypeAlias = Literal["numbers", "dates", "date-times", "times of day", "durations"]
Problems: TypeAlias = Sequence[tuple[IntArray, str]]
# What programs write for an end that is not set.
_ZERO_DAYS = np.array(["0001-01-01", "1899-12-30", "1900-01-01", "1970-01-01"], "M8[s]").astype(int)
_CLOCK_LIKE = re.compile(r"[12]\d[.,]?[0-5]\d 0?\d[.,]?[0-5]\d")
_THOUSANDS_LIKE = re.compile(r"[1-9]\d{0,2}\.\d{3}")
_UNSET: dict[EndKind, Any] = {"numbers": [-1, 0], "dates": _ZERO_DAYS, "date-times": _ZERO_DAYS}
_ZONE_HEADING = "timezone|^tz|utcoffset"
_NEVER = np.datetime64("9999-12-31").astype(np.int64)
_LONGEST_SLACK = 3_650_000 * DAY
_EPOCH_UNITS = {10: "s", 13: "ms", 16: "us", 19: "ns"}  # by the digits of a time since 2001


@dataclass(frozen=True)
class EndColumn:
    """One end of each row."""

    value: Decimals
    infinite: NDArray[np.int8]  # -1, 0 or 1
    offset: NDArray[np.int32]  # seconds ahead of UTC, as written
    days_covered: NDArray[np.int16]  # by a date without a time; 0 for an instant

    @classmethod
    def of(cls, value: Decimals, infinite: Any = 0) -> "EndColumn":
        zeros = np.zeros(len(value), np.int8)
        return cls(value, zeros + infinite, zeros.astype(np.int32), zeros.astype(np.int16))

    def take(self, rows: RowIndex) -> "EndColumn":
        return EndColumn(self.value.take(rows), *(array[rows] for array in self._arrays))

    def where(self, chosen: BoolArray, other: "EndColumn") -> "EndColumn":
        arrays = (np.where(chosen, b, a) for a, b in zip(self._arrays, other._arrays))
        return EndColumn(self.value.where(chosen, other.value), *arrays)

    def moved(self, amount: Decimals) -> "EndColumn":
        return replace(self, value=self.value + amount)

    @property
    def _arrays(self) -> tuple[Any, Any, Any]:
        return self.infinite, self.offset, self.days_covered


class _ParsedEnds(NamedTuple):
    """The ends that the file has columns for: both, or the one beside a duration."""

    points: list[EndColumn]
    kind: EndKind
    is_zoned: bool = False
    may_be_overnight: Any = False  # for each row


@dataclass(frozen=True)
class Ends:
    """An end with `days_covered` stands at the midnight after them, unless all ends are dates."""

    low: EndColumn
    high: EndColumn
    kind: EndKind
    is_zoned: bool
    slack: Decimal | None
    remarks: list[str]

    def take(self, rows: RowIndex) -> "Ends":
        return replace(self, low=self.low.take(rows), high=self.high.take(rows))


@dataclass(frozen=True)
class Context:
    table: Table
    roles: Roles
    options: Options
    column: Callable[[int], Cells]  # which remembers
    mark: DecimalMark
    remarks: list[str] = field(default_factory=list)

    def refuse_unread(
        self, number: int, problems: Problems, is_end: bool, among: Any = True
    ) -> BoolArray:
        """Make faults of the cells that were not read, and return those that mean "never"."""
        is_open = self.blanks(number, problems if is_end else []) & among
        for rows, reason in problems:
            self.table.refuse_cells(number, rows[~is_open[rows]], reason)
        if self.options.ongoing:
            return is_open
        self.table.refuse_cells(number, is_open, f"is no end; {_ongoing_advice()}")
        return np.zeros_like(is_open)

    def blanks(self, number: int, problems: Problems) -> BoolArray:
        blank = np.zeros(len(self.table), bool)
        if len(rows := np.concatenate([np.zeros(0, np.int64), *(rows for rows, _ in problems)])):
            codes, texts = self.column(number).take(rows).coded()
            # MySQL writes a missing date as zeros.
            said = [is_blank(text) or text.startswith("0000-00-00") for text in texts]
            blank[rows] = np.array(said)[codes]
        return blank


def _ongoing_advice() -> str:
    return f"{option(ongoing=True)} reads it as never ending"


def read_ends(context: Context) -> Ends:
    roles, options = context.roles, context.options
    kinds = [context.table.kind(end.column) for end in roles.ends]
    is_elapsed = kinds[0] == "duration" and not kinds[-1].startswith("date")
    written = _moments(context) if roles.are_times and not is_elapsed else _plain(context)
    points, kind = written.points, written.kind
    if roles.is_duration:
        points.insert(0 if roles.is_backwards else 1, _other_ends(context, points[0], kind))
    low, high = _in_order(context, written)
    slack = None if options.slack is None else _read_slack(context, options.slack, kind)
    if kind == "dates" and not _are_whole_days(low, high, slack):
        kind, high = "date-times", replace(high, days_covered=0 * high.days_covered)
    if high.days_covered.any() and (kind != "dates" or roles.closed == "both"):
        # A date at the end covers its whole day, and a week or a month all of its days.
        covered = high.days_covered.astype(np.int64) - (kind == "dates")
        high = high.moved(Decimals(covered.clip(0) * DAY))
    remarks = [] if kind == "numbers" else [f"as {kind}{' with a zone' * written.is_zoned}"]
    return Ends(low, high, kind, written.is_zoned, slack, remarks + context.remarks)


def _plain(context: Context) -> _ParsedEnds:
    """Numbers, or times that count from some zero."""
    if context.options.overnight and len(context.table):
        raise InvalidInputError(f"{option(overnight=True)} needs times of day, such as 22:00")
    read = _elapsed if context.roles.are_times else _numbers
    points = [read(context, end.column, side == 1) for side, end in enumerate(context.roles.ends)]
    return _ParsedEnds(points, "durations" if context.roles.are_times else "numbers")


def _numbers(context: Context, number: int, is_end: bool) -> EndColumn:
    numbers = parse_numbers(context.column(number), context.mark)
    reason = "is not a number"
    if context.table.kind(number) == "text":
        as_edges = option(format="edgelist")
        reason += f", a date or a time (if it is the node of an edge, use {as_edges})"
    unending = context.refuse_unread(number, [(np.flatnonzero(~numbers.is_read), reason)], is_end)
    return EndColumn.of(numbers.value, numbers.infinite + unending)


def _elapsed(context: Context, number: int, is_end: bool) -> EndColumn:
    lengths = parse_durations(context.column(number), None)
    unread = np.flatnonzero(~lengths.is_read | (lengths.months != 0))
    return EndColumn.of(
        lengths.seconds, context.refuse_unread(number, [(unread, "is no time")], is_end)
    )


def _in_order(context: Context, written: _ParsedEnds) -> tuple[EndColumn, EndColumn]:
    options, table, (low, high) = context.options, context.table, written.points
    is_reversed = _are_reversed(low, high)
    if not is_reversed.any():
        return low, high
    if options.overnight:
        high = high.moved(Decimals((is_reversed & written.may_be_overnight) * DAY))
        is_reversed = _are_reversed(low, high)
    unset = _UNSET.get(written.kind, [])
    is_unset = is_reversed & np.isin(
        high.value.units, Decimals(np.array(unset, int)).at(high.value.places)
    )
    # Where ends are often reversed, as on the minus strand, a zero is an end like any other.
    if options.ongoing and not (options.sort_ends and written.kind == "numbers"):
        high = high.where(is_unset, EndColumn.of(low.value, 1))
        is_reversed &= ~is_unset
    if options.sort_ends:
        return low.where(is_reversed, high), high.where(is_reversed, low)
    is_reversed &= ~table.is_bad
    may_be_overnight = is_reversed & written.may_be_overnight & (not options.overnight)

    def explain(row: int) -> str:
        roles = context.roles
        start, end = (
            " ".join(table.cell(i, row) for i in end.columns) for end in (roles.start, roles.end)
        )
        shown = f"{start[:60]} {'for' if roles.is_duration else 'to'} {end[:60]}"
        advice = _sorting_advice(context, int(is_reversed.sum()))
        if may_be_overnight[row]:
            advice = f"{option(overnight=True)} puts such an end on the next day"
        elif _CLOCK_LIKE.fullmatch(f"{start} {end}"):
            advice += f", and {option(overnight=True)} reads such numbers as times of day"
        elif not options.decimal and start.isdigit() and _THOUSANDS_LIKE.fullmatch(end):
            advice = f"{option(decimal=',')} reads {end} as {end.replace('.', '')}, and {advice}"
        if is_unset[row]:
            advice = f"{_ongoing_advice()}, and {advice}"
        return f"it ends before it starts ({shown}); {advice}"

    table.refuse_rows(is_reversed, explain)
    return low, high


def _sorting_advice(context: Context, count: int) -> str:
    table, roles = context.table, context.roles
    advice = f"{option(sort_ends=True)} takes the smaller end as the start"
    if roles.groups and not (roles.are_times or table.conventions.is_free_form):
        advice += ", unless the feature wraps round a circular sequence and must be split"
    if 2 * count > len(table) and not roles.is_duration:
        start, end = (table.names[end.column] for end in roles.ends)
        advice += f"; most rows do, so try swapping the columns with {option(start=end, end=start)}"
    return advice


def _are_reversed(low: EndColumn, high: EndColumn) -> BoolArray:
    length = high.value - low.value
    is_reversed = length.units < 0
    if high.days_covered.any():
        covered = Decimals(high.days_covered.astype(np.int64) * DAY)
        is_reversed &= (length + covered).units <= 0
    are_finite = (low.infinite | high.infinite) == 0
    return np.where(are_finite, is_reversed, low.infinite > high.infinite)


def _are_whole_days(low: EndColumn, high: EndColumn, slack: Decimal | None) -> bool:
    ends = (points.value.reduced() for points in (low, high))
    return not ((slack or 0) % DAY or any(end.places or (end.units % DAY).any() for end in ends))


def _moments(context: Context) -> _ParsedEnds:
    table, roles, ends = context.table, context.roles, context.roles.ends
    dated = [i for end in ends for i in end.columns if i == end.date or end.bare != "clock"]
    order = context.options.date_order or date_order(list(map(context.column, dated)))
    context.remarks.extend([ORDER_NAMES[order]] if order else [])
    local_zone = only_zone([context.column(end.column) for end in ends])

    read, unending, lengths = [], [], {}
    for side, end in enumerate(ends):
        times, is_end = Times(context.column(end.column), order, end.bare, local_zone), side == 1
        if not roles.is_duration and (found := _take_durations(context, end, times)):
            lengths[side] = found
        if end.date is None:
            unending.append(context.refuse_unread(end.column, times.problems, is_end))
        else:
            days = Times(context.column(end.date), order, "date")
            unending.append(_join(context, end, times, days, is_end))
        read.append(times)
    if len(lengths) == 2:
        are_both = lengths[0].is_read & lengths[1].is_read
        table.refuse_rows(are_both, lambda _: "it has two durations, and no date or time")
    usable = [~table.is_bad & ~is_unending for is_unending in unending]
    for side, found in lengths.items():
        usable[side] &= ~found.is_read

    may_be_overnight = np.zeros(len(table), bool)
    if len(read) == 2:
        start, stop = read
        if stop.half.any():
            table.refuse_cells(roles.start.column, _on_either_half(start, stop), "needs am or pm")
        if roles.end.date is None and "clock" in (roles.end.bare, table.kind(roles.end.column)):
            stop.take_dates(start, ~stop.has_date)
        may_be_overnight = stop.has_clock & (start.day == stop.day)
    _lend_zones(read)
    kind, is_zoned = _common_kind(context, read, usable)
    if kind != "dates" and not is_zoned:
        table.notes += _unused_zones(table)
    points = list(map(_points, read, unending))
    for side, found in lengths.items():
        sign = 2 * side - 1
        moved = _later_by(points[1 - side], found.seconds * sign, found.months * sign)
        points[side] = points[side].where(found.is_read, moved)
        if kind == "times of day":
            table.refuse_cells(ends[side].column, found.months != 0, "has no fixed length")
    return _ParsedEnds(points, kind, is_zoned, may_be_overnight)


def _take_durations(context: Context, end: End, times: Times) -> Durations | None:
    """In ISO 8601, a duration such as PT2H may stand for either end. It is then no problem."""
    cells = context.column(end.column)
    batches = [batch for batch in cells.batches if batch.shape.startswith(("P", "p"))]
    if not batches:
        return None
    found = parse_durations(cells, None, batches=batches)
    times.problems = [(rows[~found.is_read[rows]], reason) for rows, reason in times.problems]
    return found


def _join(context: Context, end: End, times: Times, days: Times, is_end: bool) -> BoolArray:
    """Give the times of day their dates. Returns which of them never come."""
    assert end.date is not None
    lacks_time = context.blanks(end.column, times.problems)
    # With a date for each end, a row without times lasts all day.
    is_all_day = lacks_time & (context.roles.end.date is not None)
    problems = [(rows[~is_all_day[rows]], reason) for rows, reason in times.problems]
    context.refuse_unread(end.column, problems, False)
    unending = context.refuse_unread(end.date, days.problems, is_end, among=lacks_time)
    times.take_dates(days, ~times.has_date)
    return unending


def _on_either_half(start: Times, stop: Times) -> BoolArray:
    """From 1:00 to 2:30 pm may mean from 1:00 pm."""
    hour = 3600 * BILLION
    is_plain = start.has_clock & (start.half == 0) & (start.day == stop.day) & (start.clock >= hour)
    return is_plain & (stop.half == 2) & (start.clock + 12 * hour < stop.clock)


def _lend_zones(read: list[Times]) -> None:
    """A date, or the end of time, has the zone of the row's other end, or the file's only one."""
    if not any(times.has_zone.any() for times in read):
        return
    offsets = np.concatenate([times.offset[times.has_zone] for times in read])
    for times, other in zip(read, read[::-1]):
        lacks_zone = ~times.has_zone & (~times.has_clock | (times.day == _NEVER))
        times.take_zones(other.offset, lacks_zone & other.has_zone)
        if offsets.min() == offsets.max():
            times.take_zones(offsets[0], lacks_zone)


def _common_kind(
    context: Context, read: list[Times], usable: list[BoolArray]
) -> tuple[EndKind, bool]:
    """The kind of most ends, and whether they have a zone. The rows of any other are bad."""
    codes = [2 * times.has_date.view(np.uint8) + times.has_zone for times in read]
    counts = [
        sum(int((rows & (c == code)).sum()) for c, rows in zip(codes, usable)) for code in range(4)
    ]
    common = max((2, 3, 0, 1), key=counts.__getitem__)
    has_clock = any((times.has_clock & rows).any() for times, rows in zip(read, usable))
    kind: EndKind = "times of day" if common < 2 else "date-times" if has_clock else "dates"
    is_zoned = bool(common % 2)
    reason = f"is unlike the other ends, which are {kind}"
    reason += " with a zone" if is_zoned else " without a zone" * bool(counts[common + 1])
    for end, code, rows in zip(context.roles.ends, codes, usable):
        context.table.refuse_cells(end.column, rows & (code != common), reason)
    return kind, is_zoned


def _unused_zones(table: Table) -> list[str]:
    """Beside such a column, some files hold local times and others UTC."""
    named = (i for i, name in enumerate(table.names) if re.search(_ZONE_HEADING, squeezed(name)))
    return [
        f"the times are read as if on one clock, although {table.names[number]!r} names several "
        "zones; if they are local, write the zone after each time"
        for number in named
        if len(set(table.sample(number))) > 1
    ][:1]


def _points(times: Times, unending: BoolArray) -> EndColumn:
    value = Decimals(times.day * DAY - times.offset) + Decimals(times.clock, 9).reduced()
    covered = times.days_covered * ~(times.has_clock | unending)
    return EndColumn(value, unending.view(np.int8), times.offset, covered)


def _other_ends(context: Context, known: EndColumn, kind: EndKind) -> EndColumn:
    """The ends that lie a duration away from the known ones."""
    table, number, given = context.table, context.roles.end.column, context.options.duration_unit
    name, sign = table.names[number], -1 if context.roles.is_backwards else 1
    unit = UNITS[given] if given else headings.unit_in(name)
    scale = _unit_of_ends(context, kind)
    if (
        kind == "numbers"
        and table.kind(number) not in TIMES
        and (not scale or unit in (None, scale))
    ):
        numbers = parse_numbers(context.column(number), context.mark)
        problems = [(np.flatnonzero(~numbers.is_read), "is not a number")]
        infinite = sign * numbers.infinite + context.refuse_unread(number, problems, sign > 0)
        return EndColumn.of(known.value + numbers.value.reduced() * sign, known.infinite | infinite)
    if scale is None or scale.months:
        raise InvalidInputError(
            f"{name!r} holds lengths of time, but the starts are numbers of no fixed unit; "
            "put the unit into their heading, as in start_ms"
        )
    unit = unit or _unit_of_unmarked(context, number, kind)
    lengths = parse_durations(context.column(number), unit, context.mark)
    is_read = lengths.is_read & ((lengths.months == 0) | (kind in ("dates", "date-times")))
    problems = [(np.flatnonzero(~is_read), "is not a length of time")]
    unending = context.refuse_unread(number, problems, sign > 0)
    amount = lengths.seconds
    if kind == "numbers":
        amount = _in_unit(amount, scale, repr(name))
    elif amount.places > 9:  # no time is finer: 1.3333333333333333 h are 80 minutes
        amount = Decimals(amount.at(9), 9)
    moved = _later_by(known, amount * sign, lengths.months * is_read * sign)
    return replace(moved, infinite=known.infinite | unending)


def _later_by(points: EndColumn, seconds: Decimals, months: IntArray) -> EndColumn:
    """Instants. How long a month is depends on where it starts."""
    if months.any():
        local = Decimals(points.offset.astype(np.int64)) + points.value
        day = (local.units // 10**local.places // DAY).astype(np.int64)
        seconds += Decimals((add_months(day, months) - day) * DAY)
    return replace(points.moved(seconds.reduced()), days_covered=0 * points.days_covered)


def _read_slack(context: Context, text: str, kind: EndKind) -> Decimal:
    cells = Cells.of([text])
    number, length = parse_numbers(cells), parse_durations(cells, None)
    is_plain = bool(number.is_read[0] and not number.infinite[0])
    if is_plain and (kind == "numbers" or not number.value.units[0]):
        return Decimal(number.value.tolist()[0])
    if not is_duration(shape_of(text)) or length.months[0]:
        wanted = "a number" if kind == "numbers" else "a time, such as 90s, 15m, 2h or 1d"
        raise InvalidInputError(f"{option('slack')} must be {wanted}, as the ends are {kind}")
    if not len(context.table):
        return Decimal(0)
    if (scale := _unit_of_ends(context, kind)) is None or scale.months:
        raise InvalidInputError(
            f"{option('slack')}: {text} has a unit, but the ends are plain numbers; leave it out"
        )
    if abs(length.seconds.tolist()[0]) > _LONGEST_SLACK:
        raise InvalidInputError(f"{option('slack')} must be shorter than 10,000 years")
    return Decimal(_in_unit(length.seconds, scale, option("slack")).tolist()[0])


def _unit_of_ends(context: Context, kind: EndKind) -> Unit | None:
    """Numbers have one only if the format, the heading or their size shows it."""
    if kind != "numbers":
        return UNITS["s"]
    table, number = context.table, context.roles.start.column
    if unit := table.conventions.unit or headings.unit_in(table.names[number]):
        return unit
    sizes = {len(re.split("[.,]", text)[0]) for text in table.sample(number)}
    is_epoch = all(re.match("[12]", text) for text in table.sample(number)) and len(sizes) == 1
    return UNITS.get(_EPOCH_UNITS.get(sizes.pop(), "")) if is_epoch else None


def _unit_of_unmarked(context: Context, number: int, kind: EndKind) -> Unit | None:
    """For durations such as 1:30 or 45. Raises where only a guess could tell."""
    table = context.table
    if table.kind(number) not in ("number", "clock"):
        return None
    texts = table.sample(number)
    unclear = [text for text in texts if is_number(shape_of(text))]
    if not unclear:
        unclear = [text for text in texts if has_two_fields(shape_of(text))]
        if unclear and kind != "dates" and _lacks_seconds(table, context.roles.start.column):
            context.remarks.append("durations in hours and minutes")
            return UNITS["h"]
    if unclear:
        raise InvalidInputError(
            f"{unclear[0]!r} in {table.names[number]!r} has no unit; "
            f"give it with {option('duration_unit')}, such as s, m, h or d"
        )
    return None


def _lacks_seconds(table: Table, number: int) -> bool:
    return not any(re.search(r":\d\d:(?!00)", text) for text in table.sample(number))


def _in_unit(seconds: Decimals, unit: Unit, name: str) -> Decimals:
    # Nine more places make room for any quotient that ends at all.
    numerator, denominator = unit.seconds.as_integer_ratio()
    units = (seconds * denominator).at(seconds.places + 9)
    if (units % numerator).any():
        raise InvalidInputError(f"{name} cannot be written exactly in the unit of the ends")
    return Decimals(units // numerator, seconds.places + 9).reduced()
