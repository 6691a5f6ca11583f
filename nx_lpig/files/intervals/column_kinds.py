"""Times that a table holds in disguise: as numbers such as 0930, in parts, or two in a cell."""

import itertools
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from nx_lpig.files.options import Options
from nx_lpig.files.tables import headings
from nx_lpig.files.tables.cells import Cells, shape_of
from nx_lpig.files.tables.durations import is_duration
from nx_lpig.files.tables.headings import end_heading
from nx_lpig.files.tables.kinds import TIMES, Kind, is_blank, is_period, kind_of
from nx_lpig.files.tables.table import Table
from nx_lpig.files.tables.times import Times

_MOST_ENDS, _FIRST_COLUMNS = 80, 200
_COMPACT_DATE = re.compile(r"(1[89]|20|99)\d\d(0[1-9]|1[0-2])[0-3]\d(\d{4}|\d{6})?")
_DOTTED_CLOCK = re.compile(r"([0-2]?\d)\.([0-5]\d)(\.[0-5]\d)?")
_COMPACT_CLOCK = re.compile(r"([0-2]?\d)[0-5]\d|[0-5]?\d")
_PART = re.compile("(?i)(year|month|day|date|hour|min|sec)(?:ute|ond)?s?")
_RUNS = ("year month day hour min sec", "date hour min sec", "hour min sec")
_MARKS = {"month": "-", "day": "-", "hour": "T", "min": ":", "sec": ":"}
_FIRST_ROWS = 200


@dataclass(frozen=True)
class ColumnKinds:
    """What each column holds, where its heading or the other columns show more than its cells."""

    table: Table
    options: Options

    def of(self, number: int) -> Kind:
        if self.is_compact_date(number) and headings.has_word(self._name(number), "date day"):
            return "date"
        return "clock" if self.is_bare_clock(number) else self.table.kind(number)

    def is_day(self, number: int) -> bool:
        """Whether it holds dates, be they written with a time of midnight."""
        if self.of(number) != "date-time":
            return self.of(number) == "date"
        return not Times(Cells.of(self.table.sample(number)), None).clock.any()

    @cached_property
    def columns(self) -> list[int]:
        """Those worth a look at their cells: in a wide table the first, and the named dates."""
        names = self.table.names
        named = (i for i, name in enumerate(names) if i >= _FIRST_COLUMNS and "dat" in name.lower())
        return [*range(len(names))[:_FIRST_COLUMNS], *itertools.islice(named, _FIRST_COLUMNS)]

    @cached_property
    def times(self) -> list[int]:
        """The columns that may hold the ends by their values: times of day, or else dates."""
        names = ((i, self._name(i)) for i in self.columns)
        likely = [
            i
            for i, name in names
            if not (headings.is_other_date(name) or headings.duration_rank(name))
        ]
        clocks = [i for i in likely if self.table.kind(i) == "clock"]
        return clocks or [i for i in likely if self.table.kind(i) in ("date", "date-time")]

    def is_compact_date(self, number: int) -> bool:
        """Whether its numbers are all like 20240305."""
        is_numeric = self.table.kind(number) == "number"
        return is_numeric and all(map(_COMPACT_DATE.fullmatch, self.table.sample(number)))

    def is_bare_clock(self, number: int) -> bool:
        """Whether it holds times of day that look like numbers or dates: 9.30, 0930, 09.30.00."""
        is_marked = self._clock_marks(number)
        if is_marked is None:
            return False
        kind = self.table.kind(number)
        is_marked = is_marked or kind in self._kinds_of_marked_clocks  # 0900 vouches for 1030
        # As numbers, 09.45 and 10.00 are in the right order, but at the wrong distance.
        measures = self.options.by_length or self.options.slack is not None
        matters = self._wants_times or (measures and self._are_ends_padded)
        return is_marked and (kind == "date" or matters or self._has_dates)

    def _clock_marks(self, number: int) -> bool | None:
        """None if the cells cannot be times of day, else whether anything says that they are."""
        kind, name = self.table.kind(number), self._name(number)
        if kind not in ("number", "date") or headings.has_word(name, "date day"):
            return None
        texts = self.table.sample(number)
        dotted = list(filter(None, map(_DOTTED_CLOCK.fullmatch, texts)))
        if kind == "date":
            parts = [sorted((int(found[1]), int(found[2]))) for found in dotted]
            no_dates = sum(not 0 < low <= 12 or high > 31 for low, high in parts)
            return 3 * no_dates >= len(texts) if len(dotted) == len(texts) else None
        if len(dotted) < len(texts):
            if not all(map(_COMPACT_CLOCK.fullmatch, texts)):
                return None
            if max(map(len, texts)) < 3:  # whole hours, perhaps
                is_said = self.options.overnight or headings.has_word(name, "time hour")
                return (is_said and max(map(int, texts)) <= 24) or None
        elif all(int(found[2]) % 5 == 0 for found in dotted):
            return True
        return _are_padded(texts) or self._wants_times or bool(re.search("time|hour", name.lower()))

    @cached_property
    def _kinds_of_marked_clocks(self) -> set[Kind]:
        return {self.table.kind(i) for i in self._named_ends if self._clock_marks(i)}

    @cached_property
    def _named_ends(self) -> list[int]:
        return [i for i, name in enumerate(self.table.names) if end_heading(name)][:_MOST_ENDS]

    @cached_property
    def _are_ends_padded(self) -> bool:
        return any(_are_padded(self.table.sample(number)) for number in self._named_ends)

    @cached_property
    def _wants_times(self) -> bool:
        return self.options.overnight or is_duration(shape_of(self.options.slack or ""))

    @cached_property
    def _has_dates(self) -> bool:
        if self.options.date is not None:
            return bool(self.options.date)
        if {"day", "weekday"} & set(map(headings.squeezed, self.table.names)):
            return True
        named = (i for i in self.columns if headings.has_word(self._name(i), "date datum day"))
        return any(self.table.kind(i) in TIMES or self.is_compact_date(i) for i in named)

    def _name(self, number: int) -> str:
        return self.table.names[number]


def _are_padded(texts: list[str]) -> bool:
    return any(re.match(r"0\d", text) for text in texts)


def split_periods(table: Table) -> tuple[int, int] | None:
    """Two new columns for the halves, if just one column holds ISO 8601 intervals."""
    found = [number for number, text in enumerate(table.first_row()) if is_period(text)]
    if len(found) != 1:
        return None
    name, halves = table.names[found[0]], list(map(_halves, table.column(found[0]).texts()))
    starts, ends = map(Cells.of, zip(*halves))
    return table.derive(f"{name} start", starts), table.derive(f"{name} end", ends)


def join_parts(table: Table) -> set[int]:
    """A new column for each end in parts, such as start_year and start_month. Returns the parts."""
    ends: dict[str, dict[str, int]] = defaultdict(dict)
    dated = False
    for number, name in enumerate(table.names):
        if not (heading := headings.end_heading(name)) or heading.family.is_weak:
            continue
        part = _PART.search(name)
        if part and headings.end_heading(stem := name.replace(part[0], "").strip(" _-.")):
            ends[stem][part[1].lower()] = number
        dated |= number < _FIRST_COLUMNS and table.kind(number).startswith("date")
    used: set[int] = set()
    for stem, parts in ends.items():
        runs = (list(itertools.takewhile(parts.__contains__, run.split())) for run in _RUNS)
        run = max(runs, key=len)
        numbers = [parts[part] for part in run]
        if len(run) < 2 or (run[0] == "year" and dated):  # then the parts were made from a date
            continue
        if join_columns(table, f"{stem} ({', '.join(run)})", run, numbers) is not None:
            used.update(numbers)
    return used


def join_columns(
    table: Table, name: str, parts: Sequence[str], numbers: Sequence[int]
) -> int | None:
    """A new column of dates or times from these parts, if that is what they make."""
    marks = ["", *(_MARKS[part] for part in parts[1:])]

    def join(cells: tuple[str, ...]) -> str:
        known = list(itertools.takewhile(lambda cell: not is_blank(cell), cells))
        if not all(map(is_blank, cells[len(known) :])):
            return " ".join(cells)
        # pandas writes 3.0 in a column that has gaps.
        return "".join(m + cell.removesuffix(".0").zfill(2) for m, cell in zip(marks, known))

    def texts(rows: slice) -> list[str]:
        return list(map(join, zip(*(table.column(number, rows).texts() for number in numbers))))

    if kind_of(texts(slice(_FIRST_ROWS))) not in TIMES:
        return None
    return table.derive(name, Cells.of(texts(slice(None))))


def _halves(text: str) -> tuple[str, str]:
    """The end may leave out what it shares with the start, as in 2024-03-01T09:00/10:30."""
    start, end = re.split("/|--|$", text, maxsplit=1)
    local = re.sub(r"(?<=:\d\d)(Z|[-+].*)", "", start)
    if end[:1].isdecimal() and len(end) < len(local) and shape_of(local).endswith(shape_of(end)):
        end = local[: -len(end)] + end + start[len(local) :]
    return start, end
