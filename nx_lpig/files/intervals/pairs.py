"""Choose the two columns that hold the ends, by their headings and their values together."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from nx_lpig.errors import InvalidInputError
from nx_lpig.files.intervals.column_kinds import ColumnKinds, join_parts, split_periods
from nx_lpig.files.options import option
from nx_lpig.files.tables import headings
from nx_lpig.files.tables.headings import START_END, EndHeading, Side, end_heading
from nx_lpig.files.tables.kinds import TIMES
from nx_lpig.files.tables.numbers import parse_numbers
from nx_lpig.files.tables.table import Table
from nx_lpig.files.tables.times import Times

_MOST_CANDIDATES = 40  # for each end; among more than these, the best are bound to tie
_IN_A_REPEAT = {"repeat", "rep", "consensus"}  # RepeatMasker's second pair is not on the genome


class NoEndsError(InvalidInputError):
    """No columns of the table look like the ends of intervals."""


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


def choose_pair(kinds: ColumnKinds) -> Pair:
    table, options = kinds.table, kinds.options
    start = table.find(options.start, "start") if options.start else table.conventions.start
    end = table.find(options.end, "end") if options.end else table.conventions.end
    duration = table.find(options.duration, "duration") if options.duration else None
    if start is not None and duration is not None:
        return Pair(start, duration, True)
    if start is not None and end is not None:
        return _as_its_values_say(kinds, Pair(start, end))

    is_given = start is not None or end is not None
    parts = set() if is_given or options.duration else join_parts(table)
    starts = _candidates(kinds, "start", parts) if start is None else [start]
    ends = _candidates(kinds, "end", parts) if end is None else [end]
    paired = {
        Pair(a, b): score
        for a in starts
        for b in ends
        if a != b and not options.duration and (score := _score(kinds, a, b, is_given))
    }
    scores = dict(paired)
    if not options.end:
        ended = {pair.start for pair, (rank, _) in paired.items() if rank > _WEAK.times}
        unended = [number for number in starts if number not in ended]
        scores |= _with_durations(kinds, unended, duration, has_rivals=bool(paired))
    if not (scores or starts or options.end):
        lasting = _with_durations(kinds, ends, duration, has_rivals=True)
        scores = {pair._replace(is_backwards=True): score for pair, score in lasting.items()}
    if not scores:
        if is_given or options.duration or not (found := _by_values(kinds)):
            raise _not_found(table, starts, ends)
        return _as_its_values_say(kinds, found)

    top = max(scores.values())
    best = [pair for pair, score in scores.items() if score == top]
    table.only(sorted({pair.start for pair in best}), "start")
    table.only([pair.end for pair in best], "duration" if best[0].is_duration else "end")
    pair = _as_its_values_say(kinds, best[0])
    if is_given:
        return pair
    if pair.is_duration:
        if rivals := [rival for rival in paired if pair.start not in rival.ends]:
            setting = _setting(table, max(rivals, key=paired.__getitem__).ends)
            table.notes.append(f"{setting} would read two other columns as the ends")
        return pair
    _require_no_rival_times(kinds, pair, rank=top[0])
    return _with_clocks(kinds, _in_order(kinds, pair))


def _candidates(kinds: ColumnKinds, side: Side, parts: set[int]) -> list[int]:
    named = {
        number: heading
        for number, name in enumerate(kinds.table.names)
        if (heading := end_heading(name)) and heading.side == side and number not in parts
    }
    found = sorted(named, key=lambda number: _rank_of(named[number]), reverse=True)
    del found[_MOST_CANDIDATES:]
    # "Start date" beside "Start time" is no rival, but the other half of it, or a rougher copy.
    days = list(filter(kinds.is_day, found))
    timed = {
        named[i].topic
        for i in found
        if kinds.of(i) == "clock" or (kinds.of(i) == "date-time" and i not in days)
    }
    return [i for i in found if not (named[i].topic in timed and i in days)]


def _by_values(kinds: ColumnKinds) -> Pair | None:
    """Where no headings make a pair: one column of intervals, or the only two columns of times."""
    table = kinds.table
    if halves := split_periods(table):
        return Pair(*halves)
    if len(kinds.times) != 2:
        return None
    pair = Pair(kinds.times[0], kinds.times[1])
    for number, other_side in zip(pair.ends, ("end", "start")):
        heading = end_heading(table.names[number])
        if heading and heading.family is START_END and heading.side == other_side:
            return None
    if _forwardness(table, pair) < 0:
        return None
    table.notes.append(
        f"the ends are the only two columns of times; {option('start', 'end')} name others"
    )
    return pair


def _require_no_rival_times(kinds: ColumnKinds, pair: Pair, rank: int) -> None:
    """Numbers such as start_dock may be ids, and times of unknown names the ends."""
    table = kinds.table
    is_doubtful = rank <= _PLAIN.numbers and table.kind(pair.start) == "number"
    if is_doubtful and len(kinds.times) > 1 and not headings.are_genomic(table.names):
        raise InvalidInputError(
            f"the ends could be numbers or times; choose with {_setting(table, pair.ends)} "
            f"or {_setting(table, kinds.times)}"
        )


def _with_clocks(kinds: ColumnKinds, pair: Pair) -> Pair:
    """Two dates, each followed by a column that is only called "Time", yield to these."""
    names, clocks = kinds.table.names, Pair(pair.start + 1, pair.end + 1)
    if max(clocks.ends) == len(names) or not all(map(kinds.is_day, pair.ends)):
        return pair
    are_plain = not any(
        end_heading(names[i]) or headings.duration_rank(names[i]) for i in clocks.ends
    )
    return clocks if are_plain and all(kinds.of(i) == "clock" for i in clocks.ends) else pair


def _score(kinds: ColumnKinds, start: int, end: int, is_given: bool) -> tuple[int, int] | None:
    """Larger for a likelier pair, and None for two columns that do not belong together."""
    a, b = (end_heading(kinds.table.names[number]) for number in (start, end))
    seen = {kinds.of(start), kinds.of(end)} - {"blank"}
    are_times = bool(seen) and seen <= set(TIMES)
    are_values = are_times or seen <= {"number"}
    rank = min(_rank(kinds, number, are_times) for number in (start, end))
    if a is None or b is None:  # the caller named one of them
        if (named := a or b) and (named.is_glued or named.family.needs_times):
            return None
        return (_rank(kinds, start if a else end, are_times) if are_values else 0), 0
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


def _rank(kinds: ColumnKinds, number: int, holds_times: bool) -> int:
    name = kinds.table.names[number]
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
        return _WEAK_AND_PREFIXED if heading.topic <= _IN_A_REPEAT else _PREFIXED
    return _START_OR_END if heading.family is START_END else _PLAIN


def _with_durations(
    kinds: ColumnKinds, starts: list[int], given: int | None, has_rivals: bool
) -> dict[Pair, tuple[int, int]]:
    """The scores of each start, or each plain moment, with each duration."""
    table = kinds.table
    ranks = {i: headings.duration_rank(name) for i, name in enumerate(table.names)}
    # A mere "size" or "length" gives way to any pair of ends, unless there is a plain start.
    has_start = any(_rank(kinds, i, holds_times=False) == _START_OR_END.numbers for i in starts)
    ranks = {i: rank for i, rank in ranks.items() if rank > (has_rivals and not has_start)}
    durations = sorted(ranks, key=ranks.__getitem__, reverse=True) if given is None else [given]
    if durations and not kinds.options.start:
        moments = [
            number
            for number, name in enumerate(table.names)
            if headings.is_moment(name)
            and (headings.squeezed(name) == "offset" or not end_heading(name))
        ][:_MOST_CANDIDATES]
        moments = moments or [i for i in kinds.times if not (starts or end_heading(table.names[i]))]
        has_clock = any(kinds.of(number) == "clock" for number in [*starts, *moments])
        starts = [*starts, *(i for i in moments if not (has_clock and kinds.is_day(i)))]
    scores = {}
    for start in starts:
        heading, kind = end_heading(table.names[start]), kinds.of(start)
        is_doubtful = heading and (heading.is_glued or heading.is_id or heading.family.is_weak)
        if kind == "text" or (is_doubtful and kind not in TIMES and not kinds.options.start):
            continue
        for duration in durations[:_MOST_CANDIDATES]:
            if duration != start and (duration == given or table.kind(duration) != "text"):
                fit = ranks.get(duration, 0) - headings.BEST_DURATION - 1  # below any two ends'
                scores[Pair(start, duration, True)] = _rank(kinds, start, kind in TIMES), fit
    return scores


def _as_its_values_say(kinds: ColumnKinds, pair: Pair) -> Pair:
    """An end such as "90 min", after a date, is a duration whatever its heading."""
    seen = kinds.table.kind(pair.start), kinds.table.kind(pair.end)
    is_length = seen[0] in ("date", "date-time") and seen[1] == "duration"
    # ISO 8601's durations may stand among ends, and are told from them when they are read.
    is_length = is_length and not any(text[0] in "Pp" for text in kinds.table.sample(pair.end))
    return pair._replace(is_duration=True) if is_length else pair


def _in_order(kinds: ColumnKinds, pair: Pair) -> Pair:
    table = kinds.table
    a, b = (end_heading(table.names[number]) for number in pair.ends)
    if not (a and b and a.family.goes_both_ways and b.family.goes_both_ways):
        return pair
    # Where each end has a date beside its time, the dates say more.
    days = {
        (heading.family, heading.side): number
        for number, name in enumerate(table.names)
        if (heading := end_heading(name)) and heading.family.goes_both_ways and kinds.is_day(number)
    }
    dates = Pair(days.get((a.family, a.side), pair.start), days.get((b.family, b.side), pair.end))
    are_clocks = kinds.of(pair.start) == "clock"
    votes = (are_clocks and _forwardness(table, dates)) or _forwardness(table, pair)
    return Pair(pair.end, pair.start) if votes < 0 else pair


def _forwardness(table: Table, pair: Pair) -> int:
    """Of the first rows, those that end after they start, less those that end before."""
    columns = [table.column(number, slice(200)) for number in pair[:2]]
    if table.kind(pair.start) == "number":
        departure, arrival = (parse_numbers(cells).value for cells in columns)
        return int(np.sign((arrival - departure).units).sum())
    votes = 0
    for order in ("dmy", "mdy"):
        left, came = (Times(cells, order) for cells in columns)
        if not left.has_date.any() and pair.start < pair.end:
            return 0  # a night train, rather than a stay that names its end first
        signs = np.sign(2 * np.sign(came.day - left.day) + np.sign(came.clock - left.clock))
        for rows, _ in [*left.problems, *came.problems]:
            signs[rows] = 0
        votes += int(signs.sum())
    return votes


def _setting(table: Table, ends: Sequence[int]) -> str:
    return option(start=table.names[ends[0]], end=table.names[ends[1]])


def _not_found(table: Table, starts: list[int], ends: list[int]) -> NoEndsError:
    missing = [side for side, found in (("start", starts), ("end", ends)) if not found]
    missing = missing or ["start", "end"]
    duration = f" (or {option('duration')})" if "end" in missing else ""
    other = f"another format with {option('format')}"
    if not table.has_header and "".join(table.first_row()).startswith("chr"):
        other = f"read it as BED with {option(format='bed')}"
    elif table.conventions.is_free_form:
        other = f"read it as a graph with {option(format='edgelist')}"
    return NoEndsError(
        f"found no {' or '.join(missing)} column among {table.listing()}; give a name, or a "
        f"number from 1, with {option(*missing)}{duration}, or {other}"
    )
