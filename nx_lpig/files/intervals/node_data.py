"""The nodes' ends, weights and attributes, which become Python objects only when asked for."""

import functools
from collections.abc import Callable
from datetime import datetime, time, timedelta, timezone
from typing import Any

import numpy as np

from nx_lpig.core.arrays import IntArray
from nx_lpig.errors import InvalidInputError
from nx_lpig.files.intervals.end_columns import EndColumn, Ends
from nx_lpig.files.tables.decimals import Decimals, largest
from nx_lpig.files.tables.numbers import with_infinities
from nx_lpig.files.tables.times import DAY, EPOCH
from nx_lpig.intervals.columns import Column, compact

_MICROSECOND = timedelta(microseconds=1)
_CALENDAR = tuple((limit - EPOCH) // _MICROSECOND for limit in (datetime.min, datetime.max))
_MOST_NANOSECONDS = 2**63 - 1
_UNENDING_CLOCK = 10**6 * DAY * 10**6  # a million days, in microseconds
_FLOAT_DIGITS, _FLOAT_PLACES = 15, 22  # floats keep these apart, and divide exactly by 10**22


class LazyColumn:
    def __init__(self, size: int, make: Callable[[], list[Any]]) -> None:
        self._size, self.tolist = size, functools.cache(make)

    def __len__(self) -> int:
        return self._size

    def __getitem__(self, index: Any) -> Any:
        return self.tolist()[index]

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (self.tolist(),)


def end_columns(ends: Ends) -> tuple[Column, Column]:
    """The ends as the most familiar type that holds all of them exactly."""
    convert = _number_type(ends) if ends.kind == "numbers" else _time_type(ends)
    return convert(ends.low), convert(ends.high)


def slack_value(ends: Ends) -> Any:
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
        return LazyColumn(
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
    return lambda points: LazyColumn(len(points.value), lambda: make(points))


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
