"""Which column serves for what."""

import re
from dataclasses import dataclass

import numpy as np

from nx_lpig.files.intervals.column_kinds import ColumnKinds
from nx_lpig.files.intervals.days import choose_dates, day_labels
from nx_lpig.files.intervals.pairs import Pair, choose_pair
from nx_lpig.files.options import Options, option
from nx_lpig.files.tables import headings
from nx_lpig.files.tables.headings import end_heading
from nx_lpig.files.tables.kinds import TIMES
from nx_lpig.files.tables.numbers import parse_numbers
from nx_lpig.files.tables.table import Table
from nx_lpig.files.tables.time_formats import Bare
from nx_lpig.files.tables.weights import find_weights
from nx_lpig.intervals.columns import Closed

_FIRST_ROWS, _FIRST_COLUMNS = 2000, 20
_CHROMOSOME = re.compile(
    r"chr(\d+[LRp-q]?|[IVX]+|[YMWZ]|MT|Un)(_\w+)?|N[CTW]_\d{6,}\.\d+|scaffold_?\d+", re.IGNORECASE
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
    start, end = _ends(kinds, pair, groups)
    days: tuple[int, ...] = ()
    if kinds.of(pair.start) == "clock" and start.date is None and options.date is None:
        days = day_labels(table, pair, groups)
    are_times = bool(start.bare) or _holds_times(table, pair.ends)
    if not are_times and not groups and options.group is None and options.date is None:
        table.notes += _unused_groups(table, pair)
    is_ucsc = not are_times and _is_ucsc_table(table, pair)
    closed = table.conventions.closed or ("left" if is_ucsc else "both")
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


def _ends(kinds: ColumnKinds, pair: Pair, groups: tuple[int, ...]) -> tuple[End, End]:
    start_date, end_date = choose_dates(kinds, pair, groups)
    start = End(pair.start, start_date, _bare(kinds, pair, pair.start))
    return start, End(pair.end, end_date, _bare(kinds, pair, pair.end))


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
        sequences = sequences or [i for i in table.holding(_CHROMOSOME) if i in others]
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
