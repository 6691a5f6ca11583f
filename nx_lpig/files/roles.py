"""Which column serves for what."""

import re
from dataclasses import dataclass
from typing import Literal

from nx_lpig.errors import InvalidInputError
from nx_lpig.files import headings
from nx_lpig.files.headings import Side, end_heading
from nx_lpig.files.kinds import TIMES
from nx_lpig.files.options import Options
from nx_lpig.files.pairs import Evidence, Pair, choose_pair
from nx_lpig.files.sheet import Sheet
from nx_lpig.intervals.columns import Closed

_CHROMOSOME = re.compile(r"chr(\d+[LRp-q]?|[IVX]+|[YMWZ]|MT|Un)(_\w+)?", re.IGNORECASE)
_CALENDAR = re.compile("(?:the)?(?:date|day|weekday|dayofweek|dow|week|month|year|dayofmonth)")
_WEEKDAY = re.compile(r"(?i)(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?\.?")
_OTHER_DATES = "created updated modified changed birth dob born booked booking hire hired export"


@dataclass(frozen=True)
class End:
    """The column of one end, and that of its date if the file keeps the two apart."""

    column: int
    date: int | None = None
    bare: Literal["clock", "date"] | None = None  # what a cell such as 0930 or 20240305 means

    @property
    def columns(self) -> list[int]:
        return [self.column] if self.date is None else [self.date, self.column]


@dataclass(frozen=True)
class Roles:
    start: End
    end: End
    is_duration: bool  # then `end` holds the duration
    are_times: bool
    groups: tuple[int, ...]
    days: tuple[int, ...]  # the groups that were added because they tell days apart, as weekdays do
    name: int | None
    weight: int | None
    closed: Closed
    is_like_bed: bool


def choose_roles(sheet: Sheet, options: Options) -> Roles:
    evidence = Evidence(sheet, options)
    pair = choose_pair(evidence)
    groups = _groups(sheet, options, pair)
    start, end = _ends(evidence, pair, groups)
    days: tuple[int, ...] = ()
    if evidence.kind(pair.start) == "clock" and start.date is None and options.date is None:
        days = tuple(i for i in _calendar_columns(sheet, pair) if i not in groups)
    kinds = [evidence.kind(number) for number in pair[: 2 - pair.is_duration]]
    are_times = bool(start.bare) or _holds_times(sheet, pair[: 2 - pair.is_duration])
    if not are_times and "clock" not in kinds:
        _note_unused_dates(evidence, pair, groups)
    is_ucsc = not are_times and headings.is_ucsc_start(sheet.names[pair.start])
    is_ucsc = is_ucsc and any(_names_a_sequence(sheet, i, pair) for i in range(len(sheet.names)))
    closed = sheet.conventions.closed or ("left" if is_ucsc else "both")
    is_like_bed = is_ucsc or (closed == "left" and sheet.conventions.unit is None)
    return Roles(
        start,
        end,
        pair.is_duration,
        are_times,
        groups + days,
        days,
        _name(sheet, options),
        sheet.find(options.weight, "--weight") if options.weight else None,
        options.closed or closed,
        is_like_bed and options.closed in (None, "left"),
    )


def _holds_times(sheet: Sheet, columns: tuple[int, ...]) -> bool:
    kinds = (sheet.kind(number) for number in columns)
    return next((kind in TIMES for kind in kinds if kind not in ("text", "blank")), False)


def _ends(evidence: Evidence, pair: Pair, groups: tuple[int, ...]) -> tuple[End, End]:
    sheet, options = evidence.sheet, evidence.options
    ends = pair[: 2 - pair.is_duration]
    # 20240305 is in order as a number too, so it is a date only where that changes the answer.
    adds = pair.is_duration or options.by_length or not _is_plain(options.slack or "")
    bare: list[Literal["clock", "date"] | None] = [None, None]
    if all(evidence.kind(i) in (*TIMES, "blank") or evidence.is_compact_date(i) for i in ends):
        adds |= any(evidence.kind(i) == "clock" or sheet.kind(i) in TIMES for i in ends)
        for side, number in enumerate(ends):
            if evidence.is_bare_clock(number):
                bare[side] = "clock"
            elif adds and evidence.is_compact_date(number):
                bare[side] = "date"

    dates: list[int | None] = [None, None]
    if options.date:
        if evidence.kind(pair.start) != "clock":
            name = sheet.names[pair.start]
            raise InvalidInputError(f"--date needs times of day, and {name!r} holds none")
        dates[0] = sheet.find(options.date, "--date")
    if options.date != "" and "clock" in map(evidence.kind, ends):
        days = [i for i in range(len(sheet.names)) if i not in pair[:2] and evidence.is_day(i)]
        if not pair.is_duration and evidence.kind(pair.end) == "clock":
            dates[1] = _own_date(sheet, days, pair.end, "end")
        if dates[0] is None and evidence.kind(pair.start) == "clock":
            dates[0] = _own_date(sheet, days, pair.start, "start")
            if dates[0] is None:
                dates[0] = _shared_date(sheet, [i for i in days if i != dates[1]])
            if (
                dates[1] is None
                and dates[0] is not None
                and _tells_nothing(sheet, dates[0], groups)
            ):
                dates[0] = None
        if dates[0] is None and dates[1] is not None and evidence.kind(pair.start) == "clock":
            raise InvalidInputError(
                f"{sheet.names[dates[1]]!r} dates the ends, but nothing dates the starts; "
                "name their column with --date, or pass --date '' for none"
            )
    return End(pair.start, dates[0], bare[0]), End(pair.end, dates[1], bare[1])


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
    found = twins or kin or [i for i in found if not named[i].family.is_weak]
    return sheet.only(found, "--date") if found else None


def _shared_date(sheet: Sheet, days: list[int]) -> int | None:
    plain = [i for i in days if headings.squeezed(sheet.names[i]) in ("date", "day")]
    likely = [i for i in days if not headings.has_word(sheet.names[i], _OTHER_DATES)]
    if days and not likely:
        raise InvalidInputError(
            f"{sheet.names[days[0]]!r} may be the date of the times of day; "
            "say so with --date, or pass --date '' if they have none"
        )
    return sheet.only(plain or likely, "--date") if days else None


def _tells_nothing(sheet: Sheet, date: int, groups: tuple[int, ...]) -> bool:
    """Whether rows that may meet all have the same date, which then need not be understood."""
    is_constant = len(set(sheet.sample(date))) == 1 and len(sheet.column(date).coded()[1]) == 1
    return date in groups or is_constant


def _calendar_columns(sheet: Sheet, pair: Pair) -> list[int]:
    """Those that tell the day without being a date: Monday, Day 2, or a month beside a day."""
    named = [
        i for i, name in enumerate(sheet.names) if _CALENDAR.fullmatch(headings.squeezed(name))
    ]
    found = sorted({*named, *_holding(sheet, _WEEKDAY)} - {pair.start, pair.end})
    return [number for number in found if len(sheet.column(number).coded()[1]) > 1]


def _note_unused_dates(evidence: Evidence, pair: Pair, groups: tuple[int, ...]) -> None:
    """Numbers beside a date may count hours or minutes within that day."""
    sheet = evidence.sheet
    for number, name in enumerate(sheet.names):
        is_date = headings.squeezed(name) in ("date", "day") and number not in (*pair[:2], *groups)
        if is_date and evidence.options.date is None and len(set(sheet.sample(number))) > 1:
            sheet.notes.append(
                f"the ends are plain numbers, so rows meet whatever their {name!r}; "
                f"--group {name!r} keeps the days apart"
            )
            return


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
        found = sorted({*plain, *sequences})
    return (sheet.only(found, "--group"),) if found else ()


def _names_a_sequence(sheet: Sheet, number: int, pair: Pair) -> bool:
    name, start = sheet.names[number], end_heading(sheet.names[pair.start])
    return headings.is_sequence(name) or bool(start and headings.is_sequence_of(name, start))


def _holding(sheet: Sheet, pattern: re.Pattern[str]) -> list[int]:
    """The columns whose first cell matches, and most of the others."""
    found = [number for number, text in enumerate(sheet.first_row()) if pattern.fullmatch(text)]
    samples = {number: list(map(pattern.fullmatch, sheet.sample(number))) for number in found}
    return [i for i, matches in samples.items() if 2 * matches.count(None) < len(matches)]


def _name(sheet: Sheet, options: Options) -> int | None:
    if options.name is not None:
        return sheet.find(options.name, "--name") if options.name else None
    found = [number for number, name in enumerate(sheet.names) if headings.is_name(name)]
    return min(found, key=lambda i: headings.squeezed(sheet.names[i]) != "name", default=None)
