"""Columns of dates, times of day and date-times."""

import functools
import re
from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Any

import numpy as np

from nx_lpig.core.arrays import BoolArray, IntArray
from nx_lpig.errors import InvalidInputError
from nx_lpig.files.options import DateOrder, option
from nx_lpig.files.tables.cells import Batch, Cells
from nx_lpig.files.tables.time_formats import Bare, TimeFormat, month_number, time_format

DAY = 86_400  # seconds
BILLION = 10**9
EPOCH = datetime(1970, 1, 1)
ORDER_NAMES = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
# An abbreviation that is widely used for several zones, such as IST, is left out.
_ZONES_BY_HOUR = {
    -10: "HST",
    -9: "AKST",
    -8: "PST AKDT",
    -7: "MST PDT",
    -6: "CST MDT",
    -5: "EST CDT",
    -4: "EDT",
    0: "Z UT UTC GMT WET",
    1: "CET MEZ WEST BST",
    2: "CEST MESZ EET SAST",
    3: "EEST MSK",
    8: "AWST HKT SGT",
    9: "JST KST",
    10: "AEST",
    11: "AEDT",
    12: "NZST",
    13: "NZDT",
}
_ZONE_HOURS = {name: hour for hour, names in _ZONES_BY_HOUR.items() for name in names.split()}
_NO_TIME = "is not a date or a time"


class Times:
    """A column's dates and clocks. A field is 0 in the rows that lack it.

    A time in `local_zone` is read as one without a zone.
    """

    def __init__(
        self,
        cells: Cells,
        order: DateOrder | None,
        bare: Bare = None,
        local_zone: str | None = None,
    ) -> None:
        size = len(cells)
        self.day = np.zeros(size, np.int64)  # since 1970
        self.days_covered = np.zeros(size, np.int16)  # 1, or more for a week, a month or a year
        self.clock = np.zeros(size, np.int64)  # nanoseconds since midnight
        self.offset = np.zeros(size, np.int32)  # seconds ahead of UTC
        self.has_clock, self.has_zone = np.zeros(size, bool), np.zeros(size, bool)
        self.half = np.zeros(size, np.int8)  # 1 for "am" and 2 for "pm"
        self.problems: list[tuple[IntArray, str]] = []
        for batch in cells.batches:
            form = time_format(batch.shape, bare)
            if form is None:
                self._refuse(batch, True, _NO_TIME)
                continue
            if form.has_date:
                self._read_date(batch, form, order or "dmy")
            if form.has_clock:
                self._read_clock(batch, form)
                if not local_zone:
                    self._read_zone(batch, form)

    @property
    def has_date(self) -> BoolArray:
        return self.days_covered > 0

    def take_dates(self, other: "Times", chosen: BoolArray) -> None:
        self.day = np.where(chosen, other.day, self.day)
        self.days_covered = np.where(chosen, other.days_covered, self.days_covered)

    def take_zones(self, offset: Any, chosen: BoolArray) -> None:
        self.offset, self.has_zone = np.where(chosen, offset, self.offset), self.has_zone | chosen

    def _refuse(self, batch: Batch, chosen: Any, reason: str) -> None:
        if np.any(chosen):
            self.problems.append((batch.rows[np.broadcast_to(chosen, len(batch.rows))], reason))

    def _read_date(self, batch: Batch, form: TimeFormat, order: DateOrder) -> None:
        self.day[batch.rows], self.days_covered[batch.rows], is_valid = _days(batch, form, order)
        how = f"a date with the {ORDER_NAMES[order]}" if "first" in form.spans else "a real date"
        how += f"; {option('date_order')} names another" if "first" in form.spans else ""
        if "era" in form.spans:
            is_valid &= (form.words["era"][0] == "+") & (_field(batch, form, "era") == 0)
            how += " in the years 1 to 9999"
        self._refuse(batch, ~is_valid, f"is not {how}")

    def _read_clock(self, batch: Batch, form: TimeFormat) -> None:
        hour, minute, second = (
            _field(batch, form, name) for name in ("hour", "minute", "second_of_minute")
        )
        is_wrong = (minute > 59) | (second > 60)  # a minute may have a leap second
        if half := form.words.get("half"):
            is_wrong |= hour > 12
            hour = hour % 12 + 12 * (half in "pP")
            self.half[batch.rows] = 1 + (half in "pP")
        clock = ((hour * 60 + minute) * 60 + second) * BILLION
        if "fraction" in form.spans:  # of the last field that is there
            start, stop = form.spans["fraction"]
            last = min(stop, start + 9)
            unit = 60 ** sum(name not in form.spans for name in ("minute", "second_of_minute"))
            clock += batch.digits(start, last) * (unit * 10 ** (9 - last + start))
            self._refuse(batch, batch.digits(last, stop) > 0, "is finer than a nanosecond")
        if form.has_date:  # only a timetable's bare hours run past 24
            is_wrong |= (hour >= 24) & (clock > DAY * BILLION)
        self._refuse(batch, is_wrong, "is not a real time")
        self.clock[batch.rows], self.has_clock[batch.rows] = clock, True

    def _read_zone(self, batch: Batch, form: TimeFormat) -> None:
        words = form.words
        offset: Any
        if "sign" in words:  # an offset says more than a name beside it
            hour, minute = _field(batch, form, "zone_hour"), _field(batch, form, "zone_minute")
            self._refuse(batch, (hour > 23) | (minute > 59), "has no real offset")
            offset = (hour * 60 + minute) * (60 if words["sign"] == "+" else -60)
        elif not (name := form.zone):
            return
        elif "/" in name and form.has_date:
            offset = self._offsets_in(name, batch)
        else:
            advice = f"has the unknown time zone {name!r}; write an offset such as +05:30"
            self._refuse(batch, name.upper() not in _ZONE_HOURS, advice)
            offset = 3600 * _ZONE_HOURS.get(name.upper(), 0)
        self.offset[batch.rows], self.has_zone[batch.rows] = offset, True

    def _offsets_in(self, region: str, batch: Batch) -> Any:
        import zoneinfo

        seconds = self.day[batch.rows] * DAY + self.clock[batch.rows] // BILLION
        try:
            zone = zoneinfo.ZoneInfo(region)
            clocks = [EPOCH + timedelta(seconds=second) for second in seconds.tolist()]
        except (LookupError, ValueError, OSError, OverflowError):
            self._refuse(batch, True, f"is no time in a known zone {region!r}; write an offset")
            return 0
        earlier, later = (
            np.array([zone.utcoffset(clock.replace(fold=fold)) for clock in clocks], "m8[s]")
            for fold in (0, 1)
        )
        self._refuse(batch, earlier != later, "falls where the clocks change; write an offset")
        return earlier.astype(np.int64)


def date_order(columns: Sequence[Cells]) -> DateOrder | None:
    """The one order of all the dates such as 03/04/2020, or None if there are none."""
    forms = ((batch, time_format(batch.shape)) for cells in columns for batch in cells.batches)
    found = [(batch, form) for batch, form in forms if form and "first" in form.spans]
    if not found:
        return None
    orders: list[DateOrder] = ["dmy", "mdy"]
    if all((form.words["mark"], form.words["year"]) == ("-", "00") for _, form in found):
        orders.append("ymd")
    days, valid = {}, {}
    for order in orders:
        parts = [_days(batch, form, order) for batch, form in found]
        days[order], valid[order] = (np.concatenate([part[i] for part in parts]) for i in (0, 2))

    def example(chosen: BoolArray) -> str:
        index = int(chosen.argmax())
        for batch, form in found:
            if index < len(batch.rows):
                cell = batch.matrix[index, form.spans["first"][0] : form.spans["year"][1]]
                break
            index -= len(batch.rows)
        return cell.tobytes().decode()

    readable: BoolArray = np.logical_or.reduce(list(valid.values()))  # the rest are bad rows
    fitting = [order for order in orders if np.array_equal(valid[order], readable)]
    if not fitting:
        examples = sorted({example(readable > is_valid) for is_valid in valid.values()})
        raise InvalidInputError(
            f"the dates {examples} do not put day and month in the same order; "
            f"choose one with {option('date_order')}"
        )
    first, *others = fitting
    for other in others:
        if (differ := readable & (days[first] != days[other])).any():
            ours, theirs = (days[order][differ][0].astype("M8[D]") for order in (first, other))
            raise InvalidInputError(
                f"the date {example(differ)!r} is ambiguous: it could be {ours} or {theirs}; "
                f"choose with {option(date_order=first)} or {option(date_order=other)}"
            )
    return first


def only_zone(columns: Sequence[Cells]) -> str | None:
    """An unknown abbreviation that every time has. Its offset then cannot change who meets whom."""
    forms = filter(None, (time_format(batch.shape) for cells in columns for batch in cells.batches))
    names = {None if "sign" in found.words else found.zone for found in forms if found.has_clock}
    name = names.pop() if len(names) == 1 else None
    return name if name and re.fullmatch("[A-Z]{1,4}T", name) and name not in _ZONE_HOURS else None


def add_months(day: IntArray, months: IntArray) -> IntArray:
    """The same day of a later month, or its last day if it has no such day."""
    month = day.astype("M8[D]").astype("M8[M]")
    later = (month + (months + i).astype("m8[M]") for i in (0, 1))
    first, next_first = (start.astype("M8[D]").astype(np.int64) for start in later)
    return np.minimum(first + day - month.astype("M8[D]").astype(np.int64), next_first - 1)


def _days(batch: Batch, form: TimeFormat, order: DateOrder) -> tuple[IntArray, Any, BoolArray]:
    """Each cell's first day, how many days it covers, and whether it is in the calendar."""
    names = {"y": "year", "m": "month", "d": "day"}
    if "first" in form.spans:
        names = dict(zip(order, ("first", "second", "year")))
    year, month, day = (_field(batch, form, names[part]) for part in "ymd")
    if len(form.words[names["y"]]) <= 2:
        year += np.where(year < 69, 2000, 1900)  # as POSIX has it
    if name := form.words.get("month_name"):
        month += month_number(name) or 0
    firsts = _first_days()
    if "week" in form.spans or "ordinal" in form.spans:
        new_year, next_year = firsts[12 * year], firsts[12 * year + 12]
        if "ordinal" in form.spans:
            days = new_year + _field(batch, form, "ordinal") - 1
            return days, 1, (year > 0) & (new_year <= days) & (days < next_year)
        # A week belongs to the year of its Thursday, and day 0 was a Thursday.
        thursday = new_year + -new_year % 7 + 7 * (_field(batch, form, "week") - 1)
        is_valid = (year > 0) & (new_year <= thursday) & (thursday < next_year)
        if "weekday" not in form.spans:
            return thursday - 3, 7, is_valid
        weekday = _field(batch, form, "weekday")
        return thursday - 4 + weekday, 1, is_valid & (weekday >= 1) & (weekday <= 7)
    if not {"month", "month_name", "first"} & set(form.spans):
        return firsts[12 * year], firsts[12 * year + 12] - firsts[12 * year], year >= 1000
    index = 12 * year + month.clip(1, 12) - 1
    first = firsts[index]
    length, is_valid = firsts[index + 1] - first, (year > 0) & (month >= 1) & (month <= 12)
    if names["d"] not in form.spans:
        return first, length, is_valid
    return first + day - 1, 1, is_valid & (day >= 1) & (day <= length)


def _field(batch: Batch, form: TimeFormat, name: str) -> IntArray:
    return batch.digits(*form.spans.get(name, (0, 0)))


@functools.cache
def _first_days() -> IntArray:
    """The first day of each month since the year 0."""
    return np.arange("0000-01", "10000-02", dtype="M8[M]").astype("M8[D]").astype(np.int64)
