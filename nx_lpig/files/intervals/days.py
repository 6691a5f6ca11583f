"""Which columns say on what day a time of day is."""

import re

from nx_lpig.errors import InvalidInputError
from nx_lpig.files.intervals.column_kinds import ColumnKinds, join_columns
from nx_lpig.files.intervals.pairs import Pair
from nx_lpig.files.options import option
from nx_lpig.files.tables import headings
from nx_lpig.files.tables.cells import Cells
from nx_lpig.files.tables.headings import Side, end_heading
from nx_lpig.files.tables.table import Table
from nx_lpig.files.tables.time_formats import WEEKDAY

_CALENDAR = re.compile("(?:the)?(?:week|month|year)")
_DAY = re.compile(
    r"(?!.*(all|per|full|half|holi|timeof)day|.*(up|candi)date)"
    r"(\w*(date|day|datum)|dow|wochentag|jour|fecha|d[ií]a)(of(week|month|year)|no|num|number|id)?"
)
_MONTH = r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_DAY_WITHOUT_YEAR = re.compile(
    rf"{WEEKDAY}|({WEEKDAY},? )?(\d\d?\w*[-. ]+{_MONTH}|{_MONTH}[- ]\d\d?\w*)|day ?\d+"
    "|(mon|diens|donners|frei|sams|sonn)tag|mittwoch",
    re.IGNORECASE,
)
_SEVERAL_DAYS = re.compile(
    rf"{WEEKDAY}([-,;/&+ ]+{WEEKDAY})+|(?-i:(M|Tu?|W|Th|R|F){{2,5}})", re.IGNORECASE
)


def choose_dates(
    kinds: ColumnKinds, pair: Pair, groups: tuple[int, ...]
) -> tuple[int | None, int | None]:
    """The columns that date the start and the end, where these are times of day."""
    table, given = kinds.table, kinds.options.date
    start_is_clock = kinds.of(pair.start) == "clock"
    end_is_clock = kinds.of(pair.end) == "clock" and not pair.is_duration
    if given and not start_is_clock:
        raise InvalidInputError(
            f"{option('date')} needs times of day, and {table.names[pair.start]!r} has none"
        )
    if given == "" or not (start_is_clock or end_is_clock):
        return None, None
    days = [i for i in kinds.columns if i not in pair[:2] and kinds.is_day(i)]
    end = _own_date(table, days, pair.end, "end") if end_is_clock else None
    if given or not start_is_clock:
        return table.find(given, "date") if given else None, end
    start = _own_date(table, days, pair.start, "start")
    if start is None and end is None and end_is_clock and {pair.start - 1, pair.end - 1} <= {*days}:
        return pair.start - 1, pair.end - 1  # each time follows its date
    if start is None:
        start = _shared_date(
            kinds, [i for i in days if i != end] or _date_from_parts(table, groups)
        )
    if start is None and end is not None:
        raise InvalidInputError(
            f"{table.names[end]!r} dates the ends, but nothing dates the starts; "
            f"name their column with {option('date')}, or pass {option(date='')} for none"
        )
    if start is not None and end is None and _tells_nothing(table, start, groups):
        return None, None
    return start, end


def day_labels(table: Table, pair: Pair, groups: tuple[int, ...]) -> tuple[int, ...]:
    """The columns that tell the day without being a date: Monday, Day 2, a month beside a day."""
    names = {i: name for i, name in enumerate(table.names) if not headings.is_other_date(name)}
    days = [i for i, name in names.items() if _DAY.fullmatch(headings.squeezed(name))]
    # A real date has had its turn.
    days = [i for i in days if i not in pair[:2] and table.kind(i) != "date"]
    days += table.holding(_DAY_WITHOUT_YEAR)
    # A year alone may be a class at school.
    more = [i for i, name in names.items() if days and _CALENDAR.fullmatch(headings.squeezed(name))]
    plural = [i for i, name in names.items() if headings.has_word(name, "days weekdays")]
    found = {*days, *more, *(i for i in plural if table.kind(i) == "text")}
    found -= {pair.start, pair.end, *groups}
    labels = sorted(number for number in found if len(table.column(number).coded()[1]) > 1)
    for number in labels:
        heading = end_heading(name := table.names[number])
        is_last = heading and heading.side == "end" and not heading.is_glued
        if is_last or any(map(_SEVERAL_DAYS.fullmatch, table.sample(number))):
            raise InvalidInputError(
                f"by {name!r}, a row may lie on several days, which are no dates; "
                f"{option(date='')} ignores the days, and with {option(group=name)} only equal "
                "cells meet"
            )
    return tuple(_spelled_alike(table, number) for number in labels)


def _spelled_alike(table: Table, number: int) -> int:
    """The column, or a copy in which Monday, monday and Mon are one day."""
    codes, texts = table.column(number).coded()
    days = [text[:3].title() if re.fullmatch(WEEKDAY, text.lower()) else text for text in texts]
    if len(set(days)) == len(days):
        return number
    return table.derive(table.names[number], Cells.of(days).take(codes))


def _date_from_parts(table: Table, groups: tuple[int, ...]) -> list[int]:
    parts = ("year", "month", "day")
    found = [headings.columns_called(table.names, part) for part in parts]
    if any(len(numbers) != 1 or numbers[0] in groups for numbers in found):
        return []
    date = join_columns(table, "year-month-day", parts, [number for [number] in found])
    return [] if date is None else [date]


def _own_date(table: Table, days: list[int], clock: int, side: Side) -> int | None:
    """Such as "End date" for "End time"."""
    own = end_heading(table.names[clock])
    if own is not None and own.family.goes_both_ways:
        side = own.side  # an arrival may be the start
    named = {i: heading for i in days if (heading := end_heading(table.names[i]))}
    found = [i for i, heading in named.items() if heading.side == side and not heading.is_glued]
    kin = [i for i in found if own and named[i].family is own.family]
    twins = [i for i in kin if own and named[i].topic == own.topic]
    found = twins or kin or [i for i in found if named[i].family is headings.START_END]
    return table.only(found, "date") if found else None


def _shared_date(kinds: ColumnKinds, days: list[int]) -> int | None:
    table = kinds.table
    plain = [i for i in days if headings.squeezed(table.names[i]) in ("date", "day")]
    names = {i: table.names[i] for i in days}
    likely = [i for i, name in names.items() if not headings.is_other_date(name)]
    stamps = (i for i in kinds.columns if table.kind(i) == "date-time")
    if not likely and (unused := next(iter(days or stamps), None)) is not None:
        name = table.names[unused]
        table.notes.append(
            f"the times of day have no date; {option(date=name)} would give them that one"
        )
    return table.only(plain or likely, "date") if likely else None


def _tells_nothing(table: Table, date: int, groups: tuple[int, ...]) -> bool:
    """Whether rows that may meet all have the same date, which then need not be understood."""
    is_constant = len(set(table.sample(date))) == 1 and len(table.column(date).coded()[1]) == 1
    return date in groups or is_constant
