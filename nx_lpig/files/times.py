"""Dates, times of day and date-times, as people write them."""

import re
from collections import Counter
from collections.abc import Iterable
from datetime import UTC, date, datetime, time, timedelta, timezone
from typing import Any, NamedTuple

import numpy as np
from dateutil import parser

from nx_lpig.errors import InvalidInputError
from nx_lpig.files.options import DateOrder, Unreadable

_NUMERIC_DATE = re.compile(r"(?<![\d:./-])(\d\d?)([./-]) ?(\d\d?)\2 ?(\d{4}|\d\d)(?![\d./-])")
_NANOSECONDS = re.compile(r"(?<=:\d\d[.,]\d{6})\d+")
# Those of RFC 5322, and Central Europe. Other abbreviations mean different things to people.
_ZONE_HOURS = {"EDT": -4, "EST": -5, "CDT": -5, "CST": -6, "MDT": -6, "MST": -7, "PDT": -7}
_ZONE_HOURS |= {"PST": -8, "CET": 1, "CEST": 2}
# dateutil fills what a text leaves out from a default, so two defaults show what was left out.
_DEFAULTS = datetime(2000, 1, 1, 0), datetime(2004, 3, 1, 1)
ORDER_NAMES = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}


class Times(NamedTuple):
    values: dict[str, Any]  # by cell
    kind: str


def date_order(cells: Iterable[str]) -> DateOrder | None:
    """The order of all-numeric dates such as 03/04/2020, or None if there are none."""
    dates = [found for cell in cells if (found := _NUMERIC_DATE.search(cell))]
    if not dates:
        return None
    orders: list[DateOrder] = ["dmy", "mdy"]
    if all(found[2] == "-" and len(found[4]) == 2 for found in dates):
        orders.append("ymd")
    readings = {order: [_numeric_date(found, order) for found in dates] for order in orders}
    readable = [any(days) for days in zip(*readings.values())]  # the rest are bad rows
    fitting = [order for order in orders if list(map(bool, readings[order])) == readable]
    if not fitting:
        examples = {
            next(found[0] for found, day, ok in zip(dates, days, readable) if ok and not day)
            for days in readings.values()
        }
        raise InvalidInputError(
            f"the dates {sorted(examples)} do not put day and month in the same order; "
            "choose one with --date-order"
        )
    first, *others = fitting
    for other in others:
        for found, ours, theirs in zip(dates, readings[first], readings[other]):
            if ours != theirs:
                raise InvalidInputError(
                    f"the date {found[0]!r} is ambiguous: it could be {ours} or {theirs}; "
                    f"settle it with --date-order {first} or --date-order {other}"
                )
    return first


def parse_times(cells: Iterable[str], order: DateOrder | None) -> Times:
    """Read all cells as the kind that most of them are, so that the values can be compared."""
    counts = Counter(cells)
    values: dict[str, Any] = {cell: _parse(cell, order) for cell in counts}
    kinds: Counter[str] = Counter()
    for cell, value in values.items():
        if not isinstance(value, Unreadable):
            kinds[_kind(value)] += counts[cell]
    kind = max(kinds, key=kinds.__getitem__, default="dates")
    for cell, value in values.items():
        if not isinstance(value, Unreadable) and _kind(value) != kind:
            values[cell] = Unreadable(f"is unlike the other ends, which are {kind}")

    moments = {cell: value for cell, value in values.items() if isinstance(value, date)}
    if any(isinstance(value, datetime) for value in moments.values()):
        kind = kind.replace("dates", "date-times")
        for cell, value in moments.items():
            values[cell] = value if isinstance(value, datetime) else datetime.combine(value, time())
        if any(_digits_past_microseconds(cell) for cell in moments):
            values |= {cell: _in_nanoseconds(cell, values[cell]) for cell in moments}
    return Times(values, kind)


def _parse(cell: str, order: DateOrder | None) -> date | time | Unreadable:
    text = re.sub(r"(\d+)年(\d+)月(\d+)日", r"\1-\2-\3", cell)
    text = re.sub(r"(?:UTC|GMT) ?(?=[-+]\d)", "", text)  # dateutil would flip the sign of UTC+2
    if found := _NUMERIC_DATE.search(text):
        if (day := _numeric_date(found, order or "dmy")) is None:
            return Unreadable(f"is not a date with the {ORDER_NAMES[order or 'dmy']}")
        text = f"{text[: found.start()]}{day}{text[found.end() :]}"
    if re.fullmatch(r"24:00(:00)?", text):
        return time.max
    try:
        if re.match(r"\d{4}-\d\d-\d\d($|[T ][\d:.]+(Z|[-+][\d:]+)?$)", text):
            return date.fromisoformat(text) if len(text) == 10 else datetime.fromisoformat(text)
    except ValueError:
        pass
    try:
        if len(text) > 100 or not re.search(r"[^\d.,\s+-]|\d[.-]\d+[.-]\d|^\d{4}-\d\d$", text):
            raise ValueError  # dateutil would take a bare number for a date
        a, b = (parser.parse(text, default=default, tzinfos=_zone) for default in _DEFAULTS)
    except (ValueError, ArithmeticError):
        return Unreadable("is not a date or a time")
    except LookupError as zone:
        return Unreadable(f"has the unknown time zone {zone}; write an offset such as +05:30")
    if a.date() == b.date():
        return a if a.hour == b.hour else a.date()
    if (a.date(), b.date()) == (_DEFAULTS[0].date(), _DEFAULTS[1].date()) and a.hour == b.hour:
        if _digits_past_microseconds(cell):
            return Unreadable("is finer than a microsecond, which needs a date")
        return a.timetz()
    return Unreadable("is not a whole date")


def _numeric_date(found: re.Match[str], order: DateOrder) -> date | None:
    part = dict(zip(order, (found[1], found[3], found[4])))
    year = int(part["y"])
    if len(part["y"]) <= 2:
        year += 2000 if year < 69 else 1900  # as POSIX has it
    try:
        return date(year, int(part["m"]), int(part["d"]))
    except ValueError:
        return None


def _zone(name: str | None, offset: int | None) -> timezone | None:
    if offset is not None:
        return timezone(timedelta(seconds=offset))
    return None if name is None else timezone(timedelta(hours=_ZONE_HOURS[name]))


def _kind(value: date | time) -> str:
    zoned = " with a zone" if getattr(value, "tzinfo", None) else ""
    return ("times of day" if isinstance(value, time) else "dates") + zoned


def _digits_past_microseconds(cell: str) -> str:
    found = _NANOSECONDS.search(cell)
    return found[0].rstrip("0") if found else ""


def _in_nanoseconds(cell: str, moment: datetime) -> np.datetime64 | Unreadable:
    """`datetime` would drop the last digits, and with them the order of some ends."""
    digits = _digits_past_microseconds(cell)
    if len(digits) > 3 or not 1678 < moment.year < 2262:
        return Unreadable("cannot be held in nanoseconds")
    moment = moment.astimezone(UTC).replace(tzinfo=None) if moment.tzinfo else moment
    return np.datetime64(moment, "ns") + np.timedelta64(int(digits.ljust(3, "0")), "ns")
