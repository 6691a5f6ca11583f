"""Choose the two columns that hold the ends, by their headings and their values together."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from nx_lpig.errors import InvalidInputError
from nx_lpig.files import headings
from nx_lpig.files.cells import Cells, shape_of
from nx_lpig.files.durations import is_duration
from nx_lpig.files.headings import JOURNEY, START_END, EndHeading, Side, end_heading
from nx_lpig.files.kinds import TIMES, Kind, is_period
from nx_lpig.files.numbers import parse_numbers
from nx_lpig.files.options import Options
from nx_lpig.files.sheet import Sheet
from nx_lpig.files.times import Times

_MOST_CANDIDATES = 40  # for each end; among more than these, the best are bound to tie
_COMPACT_DATE = re.compile(r"(1[89]|20|99)\d\d(0[1-9]|1[0-2])[0-3]\d(\d{4}|\d{6})?")
_DOTTED_CLOCK = re.compile(r"([0-2]?\d)\.([0-5]\d)(\.[0-5]\d)?")
_COMPACT_CLOCK = re.compile(r"([0-2]?\d)[0-5]\d|[0-5]?\d")


class Pair(NamedTuple):
    start: int
    end: int
    is_duration: bool = False

    @property
    def ends(self) -> tuple[int, ...]:
        return (self.start,) if self.is_duration else (self.start, self.end)


class _Rank(NamedTuple):
    """How surely a heading names an end, if its column holds times and if it holds numbers."""

    times: int
    numbers: int


_START_OR_END = _Rank(9, 9)
_PLAIN = _Rank(9, 6)  # "from" and "to" often hold ids
_PREFIXED = _Rank(8, 4)
_MOMENT = _Rank(7, 3)  # "timestamp", beside a duration
_RARE = _Rank(5, 0)  # "since" and "completed"
_WEAK = _Rank(4, 2)
_WEAK_AND_PREFIXED = _Rank(4, 1)
_BOOKKEEPING = _Rank(3, 0)  # "created" and "closed"


@dataclass(frozen=True)
class Evidence:
    """What each column holds, where its heading or the other columns show more than its cells."""

    sheet: Sheet
    options: Options

    def kind(self, number: int) -> Kind:
        if self.is_compact_date(number) and headings.has_word(self._name(number), "date day"):
            return "date"
        return "clock" if self.is_bare_clock(number) else self.sheet.kind(number)

    def is_day(self, number: int) -> bool:
        """Whether it holds dates, be they written with a time of midnight."""
        if self.kind(number) != "date-time":
            return self.kind(number) == "date"
        return not Times(Cells.of(self.sheet.sample(number)), None).clock.any()

    def is_compact_date(self, number: int) -> bool:
        """Whether its numbers are all like 20240305."""
        is_numeric = self.sheet.kind(number) == "number"
        return is_numeric and all(map(_COMPACT_DATE.fullmatch, self.sheet.sample(number)))

    def is_bare_clock(self, number: int) -> bool:
        """Whether it holds times of day that look like numbers or dates: 9.30, 0930, 09.30.00."""
        is_marked = self._clock_marks(number)
        if is_marked is None:
            return False
        kind = self.sheet.kind(number)
        is_marked = is_marked or kind in self._kinds_of_marked_clocks  # 0900 vouches for 1030
        return is_marked and (kind == "date" or self._wants_times or self._has_dates)

    def _clock_marks(self, number: int) -> bool | None:
        """None if the cells cannot be times of day, else whether anything says that they are."""
        kind, name = self.sheet.kind(number), self._name(number)
        if kind not in ("number", "date") or headings.has_word(name, "date day"):
            return None
        texts = self.sheet.sample(number)
        dotted = list(filter(None, map(_DOTTED_CLOCK.fullmatch, texts)))
        if kind == "date":
            parts = [sorted((int(found[1]), int(found[2]))) for found in dotted]
            no_dates = sum(not 0 < low <= 12 or high > 31 for low, high in parts)
            return 3 * no_dates >= len(texts) if len(dotted) == len(texts) else None
        if len(dotted) < len(texts):
            if not all(map(_COMPACT_CLOCK.fullmatch, texts)):
                return None
            if max(map(len, texts)) < 3:  # whole hours, perhaps
                return (self.options.overnight and max(map(int, texts)) <= 24) or None
        elif all(int(found[2]) % 5 == 0 for found in dotted):
            return True
        is_padded = any(re.match(r"0\d", text) for text in texts)
        return is_padded or self._wants_times or bool(re.search("time|hour", name.lower()))

    @cached_property
    def _kinds_of_marked_clocks(self) -> set[Kind]:
        named = [i for i, name in enumerate(self.sheet.names) if end_heading(name)]
        return {self.sheet.kind(i) for i in named[:_MOST_CANDIDATES] if self._clock_marks(i)}

    @cached_property
    def _wants_times(self) -> bool:
        return self.options.overnight or is_duration(shape_of(self.options.slack or ""))

    @cached_property
    def _has_dates(self) -> bool:
        if self.options.date is not None:
            return bool(self.options.date)
        if {"day", "weekday"} & set(map(headings.squeezed, self.sheet.names)):
            return True
        names = enumerate(self.sheet.names)
        named = (i for i, name in names if headings.has_word(name, "date datum day"))
        return any(self.sheet.kind(i) in TIMES or self.is_compact_date(i) for i in named)

    def _name(self, number: int) -> str:
        return self.sheet.names[number]


def choose_pair(evidence: Evidence) -> Pair:
    sheet, options = evidence.sheet, evidence.options
    start = sheet.find(options.start, "--start") if options.start else sheet.conventions.start
    end = sheet.find(options.end, "--end") if options.end else sheet.conventions.end
    duration = sheet.find(options.duration, "--duration") if options.duration else None
    if start is not None and duration is not None:
        return Pair(start, duration, True)
    if start is not None and end is not None:
        return _as_its_values_say(evidence, Pair(start, end))

    starts = _candidates(evidence, "start") if start is None else [start]
    ends = [] if options.duration else _candidates(evidence, "end") if end is None else [end]
    is_given = start is not None or end is not None
    scores = {
        Pair(a, b): score
        for a in starts
        for b in ends
        if a != b and (score := _score(evidence, a, b, is_given))
    }
    if not options.end:
        ended = {pair.start for pair, (rank, _) in scores.items() if rank > _WEAK.times}
        scores |= _with_durations(
            evidence, [a for a in starts if a not in ended], duration, bool(scores)
        )
    if not scores:
        return _periods(sheet) or _refuse(sheet, starts, ends)
    top = max(scores.values())
    best = [pair for pair, score in scores.items() if score == top]
    sheet.only(sorted({pair.start for pair in best}), "--start")
    sheet.only([pair.end for pair in best], "--duration" if best[0].is_duration else "--end")
    pair = _as_its_values_say(evidence, best[0])
    return Pair(pair.end, pair.start) if not is_given and _is_a_stay(sheet, pair) else pair


def _candidates(evidence: Evidence, side: Side) -> list[int]:
    named = {
        number: heading
        for number, name in enumerate(evidence.sheet.names)
        if (heading := end_heading(name)) and heading.side == side
    }
    found = sorted(named, key=lambda number: _rank_of(named[number]), reverse=True)
    del found[_MOST_CANDIDATES:]
    # "Start date" beside "Start time" is no rival, but the other half of it.
    timed = {named[number].topic for number in found if evidence.kind(number) == "clock"}
    return [i for i in found if not (named[i].topic in timed and evidence.is_day(i))]


def _score(evidence: Evidence, start: int, end: int, is_given: bool) -> tuple[int, int] | None:
    """Larger for a likelier pair, and None for two columns that do not belong together."""
    a, b = (end_heading(evidence.sheet.names[number]) for number in (start, end))
    kinds = {evidence.kind(start), evidence.kind(end)} - {"blank"}
    are_times = bool(kinds) and kinds <= set(TIMES)
    are_values = are_times or kinds <= {"number"}
    rank = min(_rank(evidence, number, are_times) for number in (start, end))
    if a is None or b is None:  # the caller named one of them
        if (named := a or b) and (named.is_glued or named.family.needs_times):
            return None
        return (_rank(evidence, start if a else end, are_times) if are_values else 0), 0
    are_twins = a.family is b.family and a.rest == b.rest
    if not (is_given or are_times) and (a.is_id or b.is_id or _needs_times(a, b)):
        return None
    if not are_twins and not _may_cross(a, b, are_times) and not is_given:
        return None
    if not are_values:  # only so that the error can show a bad cell
        is_sure = not (a.topic or b.topic) or (
            are_twins and a.family is START_END and not a.is_glued
        )
        return (0, are_twins) if is_sure and not a.family.is_weak else None
    if is_given and are_twins:
        return _START_OR_END.times + 1, 0
    return rank, are_twins + (a.topic == b.topic) + (a.family is b.family)


def _needs_times(a: EndHeading, b: EndHeading) -> bool:
    return a.family.needs_times or b.family.needs_times


def _may_cross(a: EndHeading, b: EndHeading, are_times: bool) -> bool:
    """Whether two headings that are no twins may still be a pair, as "begin" and "until" are."""
    if a.is_glued or b.is_glued:
        return False
    if a.topic == b.topic and (a.family is b.family or (are_times and not a.topic)):
        return True
    if any(heading.topic and heading.family.is_weak for heading in (a, b)):
        return False
    if are_times:
        return not any(heading.family.is_weak and heading.family.needs_times for heading in (a, b))
    are_sure = all(heading.family is START_END or not heading.topic for heading in (a, b))
    return are_sure and (a.topic == b.topic or not a.topic or not b.topic)


def _rank(evidence: Evidence, number: int, holds_times: bool) -> int:
    name = evidence.sheet.names[number]
    if (heading := end_heading(name)) is None:
        return _MOMENT.times if holds_times else _MOMENT.numbers
    rank = _rank_of(heading)
    return rank.times if holds_times or headings.says_time(name) else rank.numbers


def _rank_of(heading: EndHeading) -> _Rank:
    if heading.family.needs_times:
        return _BOOKKEEPING if heading.family.is_weak else _RARE
    if heading.family.is_weak:
        return _WEAK_AND_PREFIXED if heading.topic else _WEAK
    if heading.topic:
        return _PREFIXED
    return _START_OR_END if heading.family is START_END else _PLAIN


def _with_durations(
    evidence: Evidence, starts: list[int], given: int | None, has_rivals: bool
) -> dict[Pair, tuple[int, int]]:
    sheet = evidence.sheet
    ranks = {i: headings.duration_rank(name) for i, name in enumerate(sheet.names)}
    # A mere "size" or "length" gives way to any pair of ends.
    ranks = {i: rank for i, rank in ranks.items() if rank > has_rivals}
    durations = sorted(ranks, key=ranks.__getitem__, reverse=True) if given is None else [given]
    if durations and not evidence.options.start:
        moments = [
            number
            for number, name in enumerate(sheet.names)
            if headings.is_moment(name)
            and (headings.squeezed(name) == "offset" or not end_heading(name))
        ][:_MOST_CANDIDATES]
        has_clock = any(evidence.kind(number) == "clock" for number in [*starts, *moments])
        starts = [*starts, *(i for i in moments if not (has_clock and evidence.is_day(i)))]
    scores = {}
    for start in starts:
        heading, kind = end_heading(sheet.names[start]), evidence.kind(start)
        is_doubtful = heading and (heading.is_glued or heading.is_id or heading.family.is_weak)
        if kind == "text" or (is_doubtful and kind not in TIMES and not evidence.options.start):
            continue
        for duration in durations[:_MOST_CANDIDATES]:
            if duration != start and (duration == given or sheet.kind(duration) != "text"):
                # Just below a pair of ends that is named as well.
                rank = _rank(evidence, start, kind in TIMES)
                scores[Pair(start, duration, True)] = rank, ranks.get(duration, 0) - 5
    return scores


def _as_its_values_say(evidence: Evidence, pair: Pair) -> Pair:
    """An end such as PT2H, after a start that is a time, is a duration whatever its heading."""
    kinds = evidence.sheet.kind(pair.start), evidence.sheet.kind(pair.end)
    is_length = kinds[0] in ("date", "date-time", "clock") and kinds[1] == "duration"
    is_elapsed = kinds[0] == "clock" and not any(
        text.upper().startswith("P") for text in evidence.sheet.sample(pair.end)
    )
    return pair._replace(is_duration=True) if is_length and not is_elapsed else pair


def _is_a_stay(sheet: Sheet, pair: Pair) -> bool:
    """A trip departs and then arrives, but a guest arrives and then departs."""
    names = [end_heading(sheet.names[number]) for number in pair[:2]]
    if not all(heading and heading.family is JOURNEY for heading in names):
        return False
    columns = [sheet.column(number, slice(200)) for number in pair[:2]]
    if sheet.kind(pair.start) == "number":
        departure, arrival = (parse_numbers(cells).value for cells in columns)
        return bool(np.sign((arrival - departure).units).sum() < 0)
    votes = 0
    for order in ("dmy", "mdy"):
        left, came = (Times(cells, order) for cells in columns)
        if not left.has_date.any() and pair.start < pair.end:
            return False  # a night train, rather than a stay that names its end first
        signs = np.sign(2 * np.sign(came.day - left.day) + np.sign(came.clock - left.clock))
        for rows, _ in [*left.problems, *came.problems]:
            signs[rows] = 0
        votes += int(signs.sum())
    return votes < 0


def _periods(sheet: Sheet) -> Pair | None:
    """The two halves of a column of ISO 8601 intervals, such as 2024-03-01/2024-03-05."""
    found = [number for number, text in enumerate(sheet.first_row()) if is_period(text)]
    if len(found) != 1:
        return None
    starts, ends = [], []
    for text in sheet.column(found[0]).texts():
        start, end = re.split("/|--|$", text, maxsplit=1)
        # The end may leave out what it shares with the start, as in 2024-03-01T09:00/10:30.
        shared = next(_cuts(start, end), 0) if end[:1].isdecimal() else 0
        starts.append(start)
        ends.append(start[:shared] + end)
    name = sheet.names[found[0]]
    pair = (
        sheet.derive(f"{name} start", Cells.of(starts)),
        sheet.derive(f"{name} end", Cells.of(ends)),
    )
    return Pair(*pair, is_duration=sheet.kind(pair[1]) == "duration")


def _cuts(start: str, end: str) -> Iterator[int]:
    if not re.match(r"\d{4}[-\dW]", end):
        local = shape_of(re.sub(r"(?<=:\d\d)(Z|[-+].*)", "", start))
        if local.endswith(shape_of(end)):
            yield len(local) - len(end)


def _refuse(sheet: Sheet, starts: list[int], ends: list[int]) -> Pair:
    missing = [side for side, found in (("start", starts), ("end", ends)) if not found]
    missing = missing or ["start", "end"]
    duration = " (or --duration)" if "end" in missing else ""
    other = "another format with --format"
    if [headings.squeezed(name) for name in sheet.names[:2]] == ["source", "target"]:
        other = "read it as a graph with --format edgelist"
    raise InvalidInputError(
        f"found no {' or '.join(missing)} column among {sheet.listing()}; give a name, or a "
        f"number from 1, with --{' and --'.join(missing)}{duration}, or {other}"
    )
