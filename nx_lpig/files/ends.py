"""From the cells of the ends to exact numbers: as written, or as seconds since 1970."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from nx_lpig.core.arrays import BoolArray, IntArray
from nx_lpig.errors import InvalidInputError
from nx_lpig.files.columns import headings
from nx_lpig.files.columns.roles import End, Roles
from nx_lpig.files.options import DecimalMark, Options
from nx_lpig.files.sheet import Sheet
from nx_lpig.files.values.cells import Cells, Rows, shape_of
from nx_lpig.files.values.decimals import Decimals
from nx_lpig.files.values.durations import UNITS, Unit, has_two_fields, is_duration, parse_durations
from nx_lpig.files.values.kinds import TIMES, is_blank
from nx_lpig.files.values.numbers import is_number, parse_numbers
from nx_lpig.files.values.times import DAY, ORDER_NAMES, Times, add_months, date_order

EndKind: TypeAlias = Literal["numbers", "dates", "date-times", "times of day", "durations"]
_Problems: TypeAlias = Sequence[tuple[IntArray, str]]

_ONGOING = "; --ongoing reads it as never ending"
_LONGEST_SLACK = 3_650_000 * DAY
_EPOCH_UNITS = {10: "s", 13: "ms", 16: "us", 19: "ns"}  # by the digits of a time since 2001


@dataclass(frozen=True)
class Points:
    """One end of each row."""

    value: Decimals
    infinite: NDArray[np.int8]  # -1, 0 or 1
    offset: NDArray[np.int32]  # seconds ahead of UTC, as written
    days_covered: NDArray[np.int8]  # by a date without a time; 0 for an instant

    @classmethod
    def of(cls, value: Decimals, infinite: Any = 0) -> "Points":
        zeros = np.zeros(len(value), np.int8)
        return cls(value, zeros + infinite, zeros.astype(np.int32), zeros)

    def take(self, rows: Rows) -> "Points":
        return Points(self.value.take(rows), *(array[rows] for array in self._arrays))

    def where(self, chosen: BoolArray, other: "Points") -> "Points":
        arrays = (np.where(chosen, b, a) for a, b in zip(self._arrays, other._arrays))
        return Points(self.value.where(chosen, other.value), *arrays)

    def moved(self, amount: Decimals) -> "Points":
        return replace(self, value=self.value + amount)

    @property
    def _arrays(self) -> tuple[Any, Any, Any]:
        return self.infinite, self.offset, self.days_covered


@dataclass(frozen=True)
class Ends:
    """An end with `days_covered` stands at the midnight after them, unless all ends are dates."""

    low: Points
    high: Points
    kind: EndKind
    is_zoned: bool
    slack: Decimal | None
    remarks: list[str]

    def take(self, rows: Rows) -> "Ends":
        return replace(self, low=self.low.take(rows), high=self.high.take(rows))


class EndReader:
    """Reads the ends of a sheet, and adds the rows that have none to its faults."""

    def __init__(
        self,
        sheet: Sheet,
        roles: Roles,
        options: Options,
        column: Callable[[int], Cells],
        mark: DecimalMark,
    ) -> None:
        self._sheet, self._roles, self._options = sheet, roles, options
        self._column, self._mark = column, mark
        self._kind: EndKind = "numbers"
        self._is_zoned = False
        self._remarks: list[str] = []
        self._may_be_overnight = np.zeros(len(sheet), bool)

    def read(self) -> Ends:
        roles, options = self._roles, self._options
        if not roles.are_times:
            low, high = self._plain_ends(self._numbers)
        elif self._sheet.kind(roles.start.column) == "duration":
            self._kind = "durations"
            low, high = self._plain_ends(self._elapsed)
        else:
            low, high = self._times()
        high = high or self._after_durations(low)
        low, high = self._in_order(low, high)
        slack = None if options.slack is None else self._slack(options.slack)
        if self._kind == "dates" and not _are_whole_days(high, slack):
            self._kind, high = "date-times", replace(high, days_covered=0 * high.days_covered)
        if high.days_covered.any():
            high = self._through_their_days(low, high)
        if self._kind != "numbers":
            self._remarks.insert(0, f"as {self._kind}{' with a zone' * self._is_zoned}")
        return Ends(low, high, self._kind, self._is_zoned, slack, self._remarks)

    def _plain_ends(self, read: Callable[[int, bool], Points]) -> tuple[Points, Points | None]:
        roles = self._roles
        if self._options.overnight and len(self._sheet):
            raise InvalidInputError("--overnight needs times of day, such as 22:00")
        low = read(roles.start.column, False)
        return low, None if roles.is_duration else read(roles.end.column, True)

    def _numbers(self, number: int, is_end: bool) -> Points:
        numbers = parse_numbers(self._column(number), self._mark)
        problems = [(np.flatnonzero(~numbers.is_read), "is not a number")]
        return Points.of(numbers.value, numbers.infinite + self._settle(number, problems, is_end))

    def _elapsed(self, number: int, is_end: bool) -> Points:
        lengths = parse_durations(self._column(number), None)
        unread = np.flatnonzero(~lengths.is_read | (lengths.months != 0))
        return Points.of(lengths.seconds, self._settle(number, [(unread, "is no time")], is_end))

    def _times(self) -> tuple[Points, Points | None]:
        roles, sheet = self._roles, self._sheet
        ends = roles.ends
        dated = [i for end in ends for i in end.columns if i == end.date or end.bare != "clock"]
        order = self._options.date_order or date_order(list(map(self._column, dated)))
        self._remarks += [ORDER_NAMES[order]] if order else []

        read, unending = [], []
        for end in ends:
            times = Times(self._column(end.column), order, end.bare)
            is_end, problems = end is roles.end, times.problems
            if end.date is None:
                unending.append(self._settle(end.column, problems, is_end))
            else:
                days = Times(self._column(end.date), order, "date")
                unending.append(self._join(end, times, days, is_end))
            read.append(times)
        if len(read) == 2 and roles.end.date is None and self._is_clock(roles.end):
            read[1].take_dates(read[0], ~read[1].has_date)  # the end is on the day of the start

        if len(read) == 2:  # a date has no zone of its own, so it is a day where the row starts
            read[1].take_zones(read[0], ~read[1].has_clock)

        usable = [~sheet.faults.is_bad & ~is_unending for is_unending in unending]
        self._settle_kind(ends, read, usable)
        if len(read) == 2:
            self._may_be_overnight = read[1].has_clock & (read[0].day == read[1].day)
        low, *high = map(_points, read, unending)
        return low, next(iter(high), None)

    def _is_clock(self, end: End) -> bool:
        return end.bare == "clock" or self._sheet.kind(end.column) == "clock"

    def _join(self, end: End, times: Times, days: Times, is_end: bool) -> BoolArray:
        """Give the times of day their dates. Returns which of them never come."""
        assert end.date is not None
        lacks_time = self._blanks(end.column, times.problems)
        # With a date for each end, a row without times lasts all day.
        is_all_day = lacks_time & (self._roles.end.date is not None)
        problems = [(rows[~is_all_day[rows]], reason) for rows, reason in times.problems]
        self._settle(end.column, problems, False)
        unending = self._settle(end.date, days.problems, is_end, among=lacks_time)
        times.take_dates(days, ~times.has_date)
        return unending

    def _settle_kind(self, ends: list[End], read: list[Times], usable: list[BoolArray]) -> None:
        """Only ends of one kind can be compared, so the rows of any other are bad."""
        codes = [2 * times.has_date.view(np.uint8) + times.has_zone for times in read]
        counts = [
            sum(int((rows & (c == code)).sum()) for c, rows in zip(codes, usable))
            for code in range(4)
        ]
        common = max((2, 3, 0, 1), key=counts.__getitem__)
        has_clock = any((times.has_clock & rows).any() for times, rows in zip(read, usable))
        self._kind = "times of day" if common < 2 else "date-times" if has_clock else "dates"
        self._is_zoned = bool(common % 2)
        reason = f"is unlike the other ends, which are {self._kind}"
        reason += " with a zone" if self._is_zoned else " without a zone" * bool(counts[common + 1])
        for end, code, rows in zip(ends, codes, usable):
            self._sheet.refuse_cells(end.column, rows & (code != common), reason)

    def _settle(
        self, number: int, problems: _Problems, is_end: bool, among: Any = True
    ) -> BoolArray:
        """Make faults of the cells that were not read, and return those that mean "never"."""
        is_open = self._blanks(number, problems if is_end else []) & among
        for rows, reason in problems:
            self._sheet.refuse_cells(number, rows[~is_open[rows]], reason)
        if self._options.ongoing:
            return is_open
        self._sheet.refuse_cells(number, is_open, f"is no end{_ONGOING}")
        return np.zeros_like(is_open)

    def _blanks(self, number: int, problems: _Problems) -> BoolArray:
        blank = np.zeros(len(self._sheet), bool)
        if len(rows := np.concatenate([np.zeros(0, np.int64), *(rows for rows, _ in problems)])):
            codes, texts = self._column(number).take(rows).coded()
            # MySQL writes a missing date as zeros.
            said = [is_blank(text) or text.startswith("0000-00-00") for text in texts]
            blank[rows] = np.array(said)[codes]
        return blank

    def _after_durations(self, low: Points) -> Points:
        number, given = self._roles.end.column, self._options.duration_unit
        name = self._sheet.names[number]
        unit = UNITS[given] if given else headings.unit_in(name)
        if self._kind != "numbers":
            lengths = self._lengths_of_time(number, unit, low)
            if lengths.value.places > 9:  # no time is finer: 1.3333333333333333 h are 80 minutes
                lengths = replace(lengths, value=Decimals(lengths.value.at(9), 9))
        else:
            lengths = self._lengths_on_the_axis(number, unit, low)
        value, infinite = low.value + lengths.value.reduced(), low.infinite | lengths.infinite
        return Points(value, infinite, low.offset, lengths.days_covered)

    def _lengths_on_the_axis(self, number: int, unit: Unit | None, low: Points) -> Points:
        """For starts that are numbers: in their unit, if both columns show one."""
        name, scale = self._sheet.names[number], self._unit_of_numbers()
        if self._sheet.kind(number) not in TIMES and (scale is None or unit in (None, scale)):
            return self._numbers(number, True)
        if scale is None or scale.months:
            raise InvalidInputError(
                f"{name!r} holds lengths of time, but the starts are numbers of no fixed unit; "
                "put the unit into their heading, as in start_ms"
            )
        lengths = self._lengths_of_time(number, unit, low)
        return replace(lengths, value=_in_unit(lengths.value, scale, repr(name)))

    def _lengths_of_time(self, number: int, unit: Unit | None, low: Points) -> Points:
        """In seconds. How many a month has depends on the start."""
        cells = self._column(number)
        lengths = parse_durations(cells, unit or self._unit_of_unmarked(number), self._mark)
        is_dated = self._kind in ("dates", "date-times")
        unread = np.flatnonzero(~lengths.is_read | ((lengths.months != 0) & (not is_dated)))
        unending = self._settle(number, [(unread, "is not a length of time")], True)
        seconds = lengths.seconds
        if is_dated and lengths.months.any():
            local = Decimals(low.offset.astype(np.int64)) + low.value
            day = (local.units // 10**local.places // DAY).astype(np.int64)
            seconds += Decimals((add_months(day, lengths.months) - day) * DAY)
        return Points.of(seconds, unending)

    def _unit_of_unmarked(self, number: int) -> Unit | None:
        """For durations such as 1:30 or 45. Raises where only a guess could tell."""
        if self._sheet.kind(number) not in ("number", "clock"):
            return None
        texts = self._sheet.sample(number)
        unclear = [text for text in texts if is_number(shape_of(text))]
        if not unclear:
            unclear = [text for text in texts if has_two_fields(shape_of(text))]
            if unclear and self._starts_have_two_fields():
                self._remarks.append("durations in hours and minutes")
                return UNITS["h"]
        if unclear:
            raise InvalidInputError(
                f"{unclear[0]!r} in {self._sheet.names[number]!r} has no unit; "
                "give it with --duration-unit, such as s, m, h or d"
            )
        return None

    def _starts_have_two_fields(self) -> bool:
        """Then a duration such as 1:30 is in hours and minutes, as they are."""
        starts = self._sheet.sample(self._roles.start.column)
        return self._kind != "dates" and not any(re.search(r":\d\d:(?!00)", s) for s in starts)

    def _unit_of_numbers(self) -> Unit | None:
        """The unit of ends that count time, as the format, the heading or their size shows."""
        sheet, number = self._sheet, self._roles.start.column
        name = sheet.names[number]
        if unit := sheet.conventions.unit or headings.unit_in(name):
            return unit
        sizes = {len(re.split("[.,]", text)[0]) for text in sheet.sample(number)}
        is_epoch = all(re.match("[12]", text) for text in sheet.sample(number)) and len(sizes) == 1
        return UNITS.get(_EPOCH_UNITS.get(sizes.pop(), "")) if is_epoch else None

    def _in_order(self, low: Points, high: Points) -> tuple[Points, Points]:
        options, sheet = self._options, self._sheet
        is_reversed = _are_reversed(low, high)
        if options.overnight:
            high = high.moved(Decimals((is_reversed & self._may_be_overnight) * DAY))
            is_reversed = _are_reversed(low, high)
        if options.sort_ends:
            return low.where(is_reversed, high), high.where(is_reversed, low)
        is_reversed &= ~sheet.faults.is_bad
        sheet.faults.add(is_reversed, lambda row: self._why_reversed(row, int(is_reversed.sum())))
        return low, high

    def _why_reversed(self, row: int, count: int) -> str:
        sheet, roles = self._sheet, self._roles
        start, end = (
            " ".join(sheet.cell(i, row) for i in end.columns) for end in (roles.start, roles.end)
        )
        joint = "for" if roles.is_duration else "to"
        reason = f"it ends before it starts ({start[:60]} {joint} {end[:60]}); "
        if self._may_be_overnight[row] and not self._options.overnight:
            return reason + "--overnight puts such an end on the next day"
        reason += "--sort-ends takes the smaller end as the start"
        if roles.groups and not (roles.are_times or sheet.conventions.is_free_form):
            reason += ", unless the feature wraps round a circular sequence and must be split"
        if 2 * count > len(sheet) and not roles.is_duration:
            start, end = (sheet.names[end.column] for end in (roles.start, roles.end))
            swap = f"--start {end!r} --end {start!r}"
            return f"{reason}; most rows do, so try swapping the columns with {swap}"
        return reason

    def _slack(self, text: str) -> Decimal:
        cells = Cells.of([text])
        number, length = parse_numbers(cells), parse_durations(cells, None)
        is_plain = bool(number.is_read[0] and not number.infinite[0])
        if is_plain and (self._kind == "numbers" or not number.value.units[0]):
            return Decimal(number.value.tolist()[0])
        if not is_duration(shape_of(text)) or length.months[0]:
            wanted = "a number" if self._kind == "numbers" else "a time, such as 90s, 15m, 2h or 1d"
            raise InvalidInputError(f"--slack must be {wanted}, as the ends are {self._kind}")
        scale = self._unit_of_numbers() if self._kind == "numbers" else UNITS["s"]
        if not len(self._sheet):
            return Decimal(0)
        if scale is None or scale.months:
            raise InvalidInputError(
                f"--slack {text} has a unit, but the ends are plain numbers; give a plain number"
            )
        if abs(length.seconds.tolist()[0]) > _LONGEST_SLACK:
            raise InvalidInputError("--slack must be shorter than 10,000 years")
        return Decimal(_in_unit(length.seconds, scale, "--slack").tolist()[0])

    def _through_their_days(self, low: Points, high: Points) -> Points:
        """A date at the end covers its whole day, and a week or a month all of its days."""
        covered = high.days_covered.astype(np.int64)
        if self._kind != "dates":
            return high.moved(Decimals(covered * DAY))
        if self._roles.closed != "both":  # then the day, week or month of the end is left out
            return high
        return high.moved(Decimals((covered - 1).clip(0) * DAY))


def _points(times: Times, unending: BoolArray) -> Points:
    value = Decimals(times.day * DAY - times.offset) + Decimals(times.clock, 9).reduced()
    covered = times.days_covered * ~(times.has_clock | unending)
    return Points(value, unending.view(np.int8), times.offset, covered)


def _are_reversed(low: Points, high: Points) -> BoolArray:
    length = high.value - low.value
    is_reversed = length.units < 0
    if high.days_covered.any():
        covered = Decimals(high.days_covered.astype(np.int64) * DAY)
        is_reversed &= (length + covered).units <= 0
    are_finite = (low.infinite | high.infinite) == 0
    return np.where(are_finite, is_reversed, low.infinite > high.infinite)


def _are_whole_days(high: Points, slack: Decimal | None) -> bool:
    ends = high.value.reduced()
    return not ((slack or 0) % DAY or ends.places or (ends.units % DAY).any())


def _in_unit(seconds: Decimals, unit: Unit, name: str) -> Decimals:
    # Nine more places make room for any quotient that ends at all.
    numerator, denominator = unit.seconds.as_integer_ratio()
    units = (seconds * denominator).at(seconds.places + 9)
    if (units % numerator).any():
        raise InvalidInputError(f"{name} cannot be written exactly in the unit of the ends")
    return Decimals(units // numerator, seconds.places + 9).reduced()
