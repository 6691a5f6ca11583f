"""Which column serves for what."""

import re
from dataclasses import dataclass

import numpy as np

from nx_lpig.errors import InvalidInputError
from nx_lpig.files.intervals.column_kinds import ColumnKinds, join_columns
from nx_lpig.files.intervals.pairs import Pair, choose_pair
from nx_lpig.files.options import Options, option
from nx_lpig.files.tables import headings
from nx_lpig.files.tables.cells import Cells
from nx_lpig.files.tables.headings import Side, end_heading
from nx_lpig.files.tables.kinds import TIMES
from nx_lpig.files.tables.numbers import parse_numbers
from nx_lpig.files.tables.table import Table
from nx_lpig.files.tables.time_formats import WEEKDAY, Bare
from nx_lpig.files.tables.weights import find_weights
from nx_lpig.intervals.columns import Closed
from nx_lpig.intervals.group_columns import CHROMOSOME

_FIRST_ROWS, _FIRST_COLUMNS = 2000, 20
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


@dataclass(frozen=True)
class End:
    """The column of one end, and that of its date if the file keeps the two apart."""

    column: int
    date: int | None = None
    bare: Bare = None

    @property
    def columns(self) -> list[int]:
        return [self.column] if self.date is None else [self.date, self.column]


@dataclass(frozen=True)
class Roles:
    start: End
    end: End
    is_duration: bool  # then `end` holds the duration
    is_backwards: bool  # then `start` holds the end, from which the duration counts back
    are_times: bool
    groups: tuple[int, ...]
    days: tuple[int, ...]  # the groups that were added because they tell days apart, as weekdays do
    name: int | None
    weight: int | None
    closed: Closed
    is_like_bed: bool

    @property
    def ends(self) -> list[End]:
        """Those that the file has columns for."""
        return [self.start] if self.is_duration else [self.start, self.end]


def choose_roles(table: Table, options: Options) -> Roles:
    kinds = ColumnKinds(table, options)
    pair = choose_pair(kinds)
    groups = _choose_groups(table, options, pair)
    dates = _choose_dates(kinds, pair, groups)
    start, end = (End(i, date, _bare(kinds, pair, i)) for i, date in zip(pair[:2], dates))
    days: tuple[int, ...] = ()
    if kinds.of(pair.start) == "clock" and start.date is None and options.date is None:
        days = _day_labels(table, pair, groups)
    are_times = bool(start.bare) or _holds_times(table, pair.ends)
    if not are_times and not groups and options.group is None and options.date is None:
        table.notes += _unused_groups(table, pair)
    is_ucsc = not are_times and _is_ucsc_table(table, pair)
    closed = table.closed_between(pair.start, pair.end) or ("left" if is_ucsc else "both")
    is_like_bed = is_ucsc or table.format in ("bed", "narrowpeak")
    return Roles(
        start,
        end,
        pair.is_duration,
        pair.is_backwards,
        are_times,
        groups + days,
        days,
        _name(table, options),
        find_weights(table, options.weight, "weight") if options.weight else None,
        options.closed or closed,
        is_like_bed and options.closed in (None, "left"),
    )


def _holds_times(table: Table, columns: tuple[int, ...]) -> bool:
    seen = (table.kind(number) for number in columns)
    return next((kind in TIMES for kind in seen if kind not in ("text", "blank")), False)


def _bare(kinds: ColumnKinds, pair: Pair, number: int) -> Bare:
    """Numbers such as 0930 are times only if the other end is a time too."""
    options, seen = kinds.options, {i: kinds.of(i) for i in pair.ends}
    are_times = all(k in (*TIMES, "blank") or kinds.is_compact_date(i) for i, k in seen.items())
    if number not in seen or not are_times:
        return None
    if kinds.is_bare_clock(number):
        return "clock"
    if kinds.table.kind(number) == "date":
        return "date"  # among dates, 2024 is a year
    # 20240305 is in order as a number too, so it is a date only where that changes the answer.
    matters = pair.is_duration or options.by_length or not _is_plain(options.slack or "")
    matters |= any(kind == "clock" or kinds.table.kind(i) in TIMES for i, kind in seen.items())
    return "date" if matters and kinds.is_compact_date(number) else None


def _is_plain(amount: str) -> bool:
    return not re.search("[a-df-z:]", amount, re.IGNORECASE)


def _name(table: Table, options: Options) -> int | None:
    if options.name is not None:
        return table.find(options.name, "name") if options.name else None
    found = [number for number, name in enumerate(table.names) if headings.is_name(name)]
    return min(
        found,
        key=lambda i: headings.squeezed(table.names[i]) != "name",
        default=table.conventions.name,
    )


def _choose_groups(table: Table, options: Options, pair: Pair) -> tuple[int, ...]:
    if options.group is not None:
        return tuple(dict.fromkeys(table.find(name, "group") for name in options.group if name))
    if table.conventions.groups is not None:
        return table.conventions.groups
    others = {i: name for i, name in enumerate(table.names) if i not in pair[:2]}
    start = end_heading(table.names[pair.start])
    own = [i for i, name in others.items() if start and headings.is_sequence_of(name, start)]
    plain = [i for i, name in others.items() if headings.is_group(name)]
    found = own[:1] or plain
    has_sequence = own or any(headings.is_sequence(others[i]) for i in plain)
    if not has_sequence and table.kind(pair.start) == "number":
        sequences = [i for i, name in others.items() if headings.is_sequence(name)]
        sequences = sequences or [i for i in table.holding(CHROMOSOME) if i in others]
        sequences = sequences or [i for i in others if _holds_sequence_names(table, i)]
        found = sorted({*plain, *sequences})
    return (table.only(found, "group"),) if found else ()


def _is_ucsc_table(table: Table, pair: Pair) -> bool:
    start = end_heading(table.names[pair.start])
    return headings.is_ucsc_start(table.names[pair.start], table.names) and any(
        headings.is_sequence(name) or (start and headings.is_sequence_of(name, start))
        for name in table.names
    )


def _unused_groups(table: Table, pair: Pair) -> list[str]:
    """A note on a column within which the numbers may count: a date, or a hole that is drilled."""
    head = slice(_FIRST_ROWS)
    starts = parse_numbers(table.column(pair.start, head)).value.units
    restarts = starts[1:] < starts[:-1]
    is_a_day = headings.has_word(table.names[pair.start], "day week month")
    calendar = ("date", "day", "month", "year") if is_a_day else ("date", "day")
    for number, name in enumerate(table.names[:_FIRST_COLUMNS]):
        is_likely = headings.squeezed(name) in calendar
        if number in pair[:2] or not (is_likely or table.kind(number) == "text"):
            continue
        changes = np.diff(table.column(number, head).coded()[0]) != 0
        runs_restart = np.array_equal(changes, restarts) and 2 * (changes.sum() + 1) <= len(starts)
        if changes.any() and (is_likely or runs_restart):
            return [f"rows meet whatever their {name!r}; {option(group=name)} keeps them apart"]
    return []


def _holds_sequence_names(table: Table, number: int) -> bool:
    """A "sequence" may hold names such as scaffold_7, but also bases, or count the rows."""
    name = table.names[number]
    if not headings.may_be_sequence(name):
        return False
    is_sure = headings.has_word(name, "sequence accession") and table.kind(number) == "text"
    has_digits = any(re.search(r"\d", text) for text in table.sample(number))
    return has_digits and (is_sure or headings.are_genomic(table.names))


def _choose_dates(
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


def _day_labels(table: Table, pair: Pair, groups: tuple[int, ...]) -> tuple[int, ...]:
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
