"""Which column serves for what."""

import re
import unicodedata
from dataclasses import dataclass

import numpy as np

from nx_lpig.errors import InvalidInputError
from nx_lpig.files.columns import headings
from nx_lpig.files.columns.evidence import Evidence
from nx_lpig.files.columns.headings import Side, end_heading
from nx_lpig.files.columns.pairs import Pair, choose_pair
from nx_lpig.files.options import Options
from nx_lpig.files.sheet import Sheet
from nx_lpig.files.values.cells import Cells
from nx_lpig.files.values.kinds import TIMES, kind_of
from nx_lpig.files.values.numbers import parse_numbers
from nx_lpig.files.values.time_layouts import Bare
from nx_lpig.intervals.columns import Closed

_FIRST_ROWS, _FIRST_COLUMNS = 2000, 20
_CHROMOSOME = re.compile(r"chr(\d+[LRp-q]?|[IVX]+|[YMWZ]|MT|Un)(_\w+)?", re.IGNORECASE)
_CALENDAR = re.compile("(?:the)?(?:date|day|weekday|dayofweek|dow|week|month|year|dayofmonth)")
_WEEKDAY = re.compile(r"(?i)(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?\.?")
_OTHER_DATES = "created updated update modified changed birth dob born booked hire hired export"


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


def choose_roles(sheet: Sheet, options: Options) -> Roles:
    evidence = Evidence(sheet, options)
    pair = choose_pair(evidence)
    groups = _groups(sheet, options, pair)
    start, end = _ends(evidence, pair, groups)
    days: tuple[int, ...] = ()
    if evidence.kind(pair.start) == "clock" and start.date is None and options.date is None:
        days = tuple(i for i in _calendar_columns(sheet, pair) if i not in groups)
    are_times = bool(start.bare) or _holds_times(sheet, pair.ends)
    if not are_times and not groups and options.group is None and options.date is None:
        sheet.notes += _unused_groups(sheet, pair)
    is_ucsc = not are_times and headings.is_ucsc_start(sheet.names[pair.start])
    is_ucsc = is_ucsc and any(_names_a_sequence(sheet, i, pair) for i in range(len(sheet.names)))
    closed = sheet.conventions.closed or ("left" if is_ucsc else "both")
    is_like_bed = is_ucsc or (closed == "left" and sheet.conventions.unit is None)
    return Roles(
        start,
        end,
        pair.is_duration,
        pair.is_backwards,
        are_times,
        groups + days,
        days,
        _name(sheet, options),
        _without_currency(sheet, sheet.find(options.weight, "--weight"))
        if options.weight
        else None,
        options.closed or closed,
        is_like_bed and options.closed in (None, "left"),
    )


def _holds_times(sheet: Sheet, columns: tuple[int, ...]) -> bool:
    kinds = (sheet.kind(number) for number in columns)
    return next((kind in TIMES for kind in kinds if kind not in ("text", "blank")), False)


def _ends(evidence: Evidence, pair: Pair, groups: tuple[int, ...]) -> tuple[End, End]:
    start_date, end_date = _dates(evidence, pair, groups)
    start = End(pair.start, start_date, _bare(evidence, pair, pair.start))
    return start, End(pair.end, end_date, _bare(evidence, pair, pair.end))


def _bare(evidence: Evidence, pair: Pair, number: int) -> Bare:
    """Numbers such as 0930 are times only if the other end is a time too."""
    options, kinds = evidence.options, {i: evidence.kind(i) for i in pair.ends}
    are_times = all(k in (*TIMES, "blank") or evidence.is_compact_date(i) for i, k in kinds.items())
    if number not in kinds or not are_times:
        return None
    if evidence.is_bare_clock(number):
        return "clock"
    if evidence.sheet.kind(number) == "date":
        return "date"  # among dates, 2024 is a year
    # 20240305 is in order as a number too, so it is a date only where that changes the answer.
    matters = pair.is_duration or options.by_length or not _is_plain(options.slack or "")
    matters |= any(kind == "clock" or evidence.sheet.kind(i) in TIMES for i, kind in kinds.items())
    return "date" if matters and evidence.is_compact_date(number) else None


def _dates(
    evidence: Evidence, pair: Pair, groups: tuple[int, ...]
) -> tuple[int | None, int | None]:
    """The columns that date the start and the end, where these are times of day."""
    sheet, given = evidence.sheet, evidence.options.date
    start_is_clock = evidence.kind(pair.start) == "clock"
    end_is_clock = evidence.kind(pair.end) == "clock" and not pair.is_duration
    if given and not start_is_clock:
        raise InvalidInputError(
            f"--date needs times of day, and {sheet.names[pair.start]!r} has none"
        )
    if given == "" or not (start_is_clock or end_is_clock):
        return None, None
    days = [i for i in range(len(sheet.names)) if i not in pair[:2] and evidence.is_day(i)]
    end = _own_date(sheet, days, pair.end, "end") if end_is_clock else None
    if given or not start_is_clock:
        return sheet.find(given, "--date") if given else None, end
    start = _own_date(sheet, days, pair.start, "start")
    if start is None:
        start = _shared_date(
            sheet, [i for i in days if i != end] or _date_from_parts(sheet, groups)
        )
    if start is None and end is not None:
        raise InvalidInputError(
            f"{sheet.names[end]!r} dates the ends, but nothing dates the starts; "
            "name their column with --date, or pass --date '' for none"
        )
    if start is not None and end is None and _tells_nothing(sheet, start, groups):
        return None, None
    return start, end


def _date_from_parts(sheet: Sheet, groups: tuple[int, ...]) -> list[int]:
    """A new column, if the year, the month and the day each have their own."""
    found = [headings.columns_called(sheet.names, part) for part in ("year", "month", "day")]
    if any(len(numbers) != 1 or numbers[0] in groups for numbers in found):
        return []
    parts = zip(*(sheet.column(number).texts() for [number] in found))
    dates = Cells.of(map("-".join, parts))
    is_date = kind_of(dates.take(slice(_FIRST_ROWS)).texts()) == "date"
    return [sheet.derive("year-month-day", dates)] if is_date else []


def _is_plain(amount: str) -> bool:
    return not re.search("[a-df-z:]", amount, re.IGNORECASE)


def _own_date(sheet: Sheet, days: list[int], clock: int, side: Side) -> int | None:
    """Such as "End date" for "End time"."""
    own = end_heading(sheet.names[clock])
    if own is not None and own.family is headings.JOURNEY:
        side = own.side  # an arrival may be the start
    named = {i: heading for i in days if (heading := end_heading(sheet.names[i]))}
    found = [i for i, heading in named.items() if heading.side == side and not heading.is_glued]
    kin = [i for i in found if own and named[i].family is own.family]
    twins = [i for i in kin if own and named[i].topic == own.topic]
    found = twins or kin or [i for i in found if named[i].family is headings.START_END]
    return sheet.only(found, "--date") if found else None


def _shared_date(sheet: Sheet, days: list[int]) -> int | None:
    plain = [i for i in days if headings.squeezed(sheet.names[i]) in ("date", "day")]
    names = {i: sheet.names[i] for i in days}
    likely = [i for i, name in names.items() if not headings.has_word(name, _OTHER_DATES)]
    if days and not likely:
        name = names[days[0]]
        sheet.notes.append(
            f"the times of day have no date; --date {name!r} would give them that one"
        )
    return sheet.only(plain or likely, "--date") if likely else None


def _tells_nothing(sheet: Sheet, date: int, groups: tuple[int, ...]) -> bool:
    """Whether rows that may meet all have the same date, which then need not be understood."""
    is_constant = len(set(sheet.sample(date))) == 1 and len(sheet.column(date).coded()[1]) == 1
    return date in groups or is_constant


def _calendar_columns(sheet: Sheet, pair: Pair) -> list[int]:
    """Those that tell the day without being a date: Monday, Day 2, or a month beside a day."""
    named = [
        i for i, name in enumerate(sheet.names) if _CALENDAR.fullmatch(headings.squeezed(name))
    ]
    weekdays = _holding(sheet, _WEEKDAY)
    if not (weekdays or any(re.search("(?i)da[yt]|dow", sheet.names[i]) for i in named)):
        return []  # a year alone may be a class at school
    found = sorted({*named, *weekdays} - {pair.start, pair.end})
    return [number for number in found if len(sheet.column(number).coded()[1]) > 1]


def _unused_groups(sheet: Sheet, pair: Pair) -> list[str]:
    """A note on a column within which the numbers may count: a date, or a hole that is drilled."""
    head = slice(_FIRST_ROWS)
    starts = parse_numbers(sheet.column(pair.start, head)).value.units
    restarts = starts[1:] < starts[:-1]
    for number, name in enumerate(sheet.names[:_FIRST_COLUMNS]):
        is_date = headings.squeezed(name) in ("date", "day")
        if number in pair[:2] or not (is_date or sheet.kind(number) == "text"):
            continue
        changes = np.diff(sheet.column(number, head).coded()[0]) != 0
        runs_restart = np.array_equal(changes, restarts) and 2 * (changes.sum() + 1) <= len(starts)
        if changes.any() and (is_date or runs_restart):
            return [f"rows meet whatever their {name!r}; --group {name!r} keeps them apart"]
    return []


def _groups(sheet: Sheet, options: Options, pair: Pair) -> tuple[int, ...]:
    if options.group is not None:
        return tuple(dict.fromkeys(sheet.find(name, "--group") for name in options.group if name))
    if sheet.conventions.groups is not None:
        return sheet.conventions.groups
    others = {i: name for i, name in enumerate(sheet.names) if i not in pair[:2]}
    start = end_heading(sheet.names[pair.start])
    own = [i for i, name in others.items() if start and headings.is_sequence_of(name, start)]
    plain = [i for i, name in others.items() if headings.is_group(name)]
    found = own[:1] or plain
    has_sequence = own or any(headings.is_sequence(others[i]) for i in plain)
    if not has_sequence and sheet.kind(pair.start) == "number":
        sequences = [i for i, name in others.items() if headings.is_sequence(name)]
        sequences = sequences or [i for i in _holding(sheet, _CHROMOSOME) if i in others]
        sequences = sequences or [i for i in others if _holds_sequence_names(sheet, i)]
        found = sorted({*plain, *sequences})
    return (sheet.only(found, "--group"),) if found else ()


def _names_a_sequence(sheet: Sheet, number: int, pair: Pair) -> bool:
    name, start = sheet.names[number], end_heading(sheet.names[pair.start])
    return headings.is_sequence(name) or bool(start and headings.is_sequence_of(name, start))


def _holds_sequence_names(sheet: Sheet, number: int) -> bool:
    """RepeatMasker's "sequence" holds names such as scaffold_7, and others' holds bases."""
    if sheet.names[number].lower() != "sequence" or sheet.kind(number) != "text":
        return False
    return any(re.search(r"\d", text) for text in sheet.sample(number))


def _holding(sheet: Sheet, pattern: re.Pattern[str]) -> list[int]:
    """The columns whose first cell matches, and most of the others."""
    found = [number for number, text in enumerate(sheet.first_row()) if pattern.fullmatch(text)]
    samples = {number: list(map(pattern.fullmatch, sheet.sample(number))) for number in found}
    return [i for i, matches in samples.items() if 2 * matches.count(None) < len(matches)]


def _without_currency(sheet: Sheet, number: int) -> int:
    """The column, or a copy without its one currency sign. Any other sign makes a bad row."""
    signs = [c for c in "".join(sheet.sample(number)) if unicodedata.category(c) == "Sc"]
    if not signs:
        return number
    texts = (text.replace(signs[0], "") for text in sheet.column(number).texts())
    return sheet.derive(sheet.names[number], Cells.of(texts))


def _name(sheet: Sheet, options: Options) -> int | None:
    if options.name is not None:
        return sheet.find(options.name, "--name") if options.name else None
    found = [number for number, name in enumerate(sheet.names) if headings.is_name(name)]
    return min(found, key=lambda i: headings.squeezed(sheet.names[i]) != "name", default=None)
