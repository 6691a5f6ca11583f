"""Choose the two columns that hold the ends, by their headings and their values together."""

from typing import NamedTuple

import numpy as np

from nx_lpig.errors import InvalidInputError
from nx_lpig.files.columns import headings
from nx_lpig.files.columns.evidence import Evidence
from nx_lpig.files.columns.headings import JOURNEY, START_END, EndHeading, Side, end_heading
from nx_lpig.files.columns.periods import split_periods
from nx_lpig.files.sheet import Sheet
from nx_lpig.files.values.kinds import TIMES
from nx_lpig.files.values.numbers import parse_numbers
from nx_lpig.files.values.times import Times

_MOST_CANDIDATES = 40  # for each end; among more than these, the best are bound to tie


class Pair(NamedTuple):
    """Columns, counted from 0. `end` may hold a duration, which may count back from `start`."""

    start: int
    end: int
    is_duration: bool = False
    is_backwards: bool = False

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
        unended = [number for number in starts if number not in ended]
        scores |= _with_durations(evidence, unended, duration, has_rivals=bool(scores))
    if not (scores or starts or options.end):
        lasting = _with_durations(evidence, _candidates(evidence, "end"), duration, has_rivals=True)
        scores = {pair._replace(is_backwards=True): score for pair, score in lasting.items()}
    if not scores:
        if halves := split_periods(sheet):
            return _as_its_values_say(evidence, Pair(*halves))
        raise _not_found(sheet, starts, ends)
    top = max(scores.values())
    best = [pair for pair, score in scores.items() if score == top]
    sheet.only(sorted({pair.start for pair in best}), "--start")
    sheet.only([pair.end for pair in best], "--duration" if best[0].is_duration else "--end")
    pair = _as_its_values_say(evidence, best[0])
    return (
        Pair(pair.end, pair.start)
        if not (is_given or pair.is_duration) and _is_a_stay(sheet, pair)
        else pair
    )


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
    if not (is_given or are_times) and any(h.is_id or h.family.needs_times for h in (a, b)):
        return None
    if not are_twins and not _may_cross(a, b, are_times) and not is_given:
        return None
    if not are_values:  # only so that the error can show a bad cell
        are_start_and_end = are_twins and a.family is START_END and not a.is_glued
        are_plain = not (a.topic or b.topic or a.family.is_weak)
        return (0, are_twins) if are_start_and_end or are_plain else None
    if is_given and are_twins:
        return _START_OR_END.times + 1, 0
    return rank, are_twins + (a.topic == b.topic) + (a.family is b.family)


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
    """The scores of each start, or each plain moment, with each duration."""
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
                fit = ranks.get(duration, 0) - headings.BEST_DURATION - 1  # below any two ends'
                scores[Pair(start, duration, True)] = _rank(evidence, start, kind in TIMES), fit
    return scores


def _as_its_values_say(evidence: Evidence, pair: Pair) -> Pair:
    """An end such as "90 min", after a date, is a duration whatever its heading."""
    kinds = evidence.sheet.kind(pair.start), evidence.sheet.kind(pair.end)
    is_length = kinds[0] in ("date", "date-time") and kinds[1] == "duration"
    # ISO 8601's durations may stand among ends, and are told from them when they are read.
    is_length = is_length and not any(text[0] in "Pp" for text in evidence.sheet.sample(pair.end))
    return pair._replace(is_duration=True) if is_length else pair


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


def _not_found(sheet: Sheet, starts: list[int], ends: list[int]) -> InvalidInputError:
    missing = [side for side, found in (("start", starts), ("end", ends)) if not found]
    missing = missing or ["start", "end"]
    duration = " (or --duration)" if "end" in missing else ""
    other = "another format with --format"
    if [headings.squeezed(name) for name in sheet.names[:2]] == ["source", "target"]:
        other = "read it as a graph with --format edgelist"
    return InvalidInputError(
        f"found no {' or '.join(missing)} column among {sheet.listing()}; give a name, or a "
        f"number from 1, with --{' and --'.join(missing)}{duration}, or {other}"
    )
