"""An `intervaltree` index for single queries. Passes over a whole graph use sorted arrays."""

import bisect
import itertools
from array import array
from collections import defaultdict
from collections.abc import Hashable, Iterable
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from intervaltree import Interval, IntervalTree

from nx_lpig.core.arrays import BoolArray
from nx_lpig.intervals.columns import Closed

# (x, 0) is the position x, and (x, 1) lies just after it. Between such positions every kind of
# interval is half-open, as the tree demands, and a single point is not empty.
Position: TypeAlias = tuple[Any, int]

# The tree spends on one interval about as long as it takes to mark this many off in bulk.
_MARKS_PER_VISIT = 32
_FEW_VISITS = 64  # for these, the tree is as quick as anything
_DEPTH_SAMPLES = 64


class Span(NamedTuple):
    """One node's interval. `serial` rises in the order of the nodes."""

    begin: Position
    end: Position
    group: Hashable
    serial: int

    @staticmethod
    def between(low: Any, high: Any, closed: Closed, group: Hashable, serial: int) -> "Span":
        begin = (low, int(closed in ("right", "neither")))
        return Span(begin, (high, int(closed in ("right", "both"))), group, serial)

    @property
    def is_empty(self) -> bool:
        return not self.begin < self.end

    def meets(self, other: "Span") -> bool:
        overlap = max(self.begin, other.begin) < min(self.end, other.end)
        return overlap and self.group == other.group


class IntervalIndex:
    """Each node has a slot, and slots rise in node order. A removed node leaves its slot unused."""

    def __init__(self, spans: Iterable[tuple[Hashable, Span]]) -> None:
        self._nodes: list[Hashable] = []
        members = defaultdict(list)
        for slot, (node, span) in enumerate(sorted(spans, key=lambda item: item[1].serial)):
            self._nodes.append(node)
            if not span.is_empty:
                members[span.group].append((span.begin, span.end, slot))
        self._slot = {node: slot for slot, node in enumerate(self._nodes)}
        self._lines = {group: _Line(found) for group, found in members.items()}

    @property
    def is_mostly_unused(self) -> bool:
        return len(self._nodes) > 2 * len(self._slot)

    def change(self, node: Hashable, old: Span | None, new: Span | None) -> None:
        """Add, move or remove a node."""
        if old is None:
            self._slot[node] = len(self._nodes)
            self._nodes.append(node)
        slot = self._slot.pop(node) if new is None else self._slot[node]
        if old is not None and not old.is_empty:
            self._lines[old.group].remove(old.begin, old.end, slot)
        if new is not None and not new.is_empty:
            if new.group not in self._lines:
                self._lines[new.group] = _Line([])
            self._lines[new.group].add(new.begin, new.end, slot)

    def neighbors(self, node: Hashable, span: Span) -> list[Hashable]:
        """From the tree, unless it would visit far more intervals than it returns."""
        if span.is_empty:
            return []
        line = self._lines[span.group]
        crowd = line.depth - self._affordable_visits
        started, ended = line.cut(span.begin, span.end) if crowd > 0 else (0, 0)
        if crowd > 4 * (started - ended):
            slots = np.flatnonzero(line.marks(started, ended, len(self._nodes))).tolist()
        else:
            slots = sorted(line.meeting(span.begin, span.end))
        slots.remove(self._slot[node])
        return list(map(self._nodes.__getitem__, slots))

    def meeting_range(self, query: Span) -> list[Hashable]:
        """In node order. It marks them in bulk where the tree would visit many intervals."""
        begin, end, group, _ = query
        if (line := self._lines.get(group)) is None or not begin < end:
            return []
        started, ended = line.cut(begin, end)
        if started - ended + line.depth <= self._affordable_visits:
            return list(map(self._nodes.__getitem__, sorted(line.meeting(begin, end))))
        marks = line.marks(started, ended, len(self._nodes))
        return list(itertools.compress(self._nodes, marks.tobytes()))

    @property
    def _affordable_visits(self) -> int:
        return _FEW_VISITS + len(self._nodes) // _MARKS_PER_VISIT


class _Line:
    """The intervals of one group."""

    def __init__(self, members: list[tuple[Position, Position, int]]) -> None:
        self._members = {member[2]: member for member in members}
        self._starts = _SortedEnds([(begin, slot) for begin, _, slot in members])
        self._ends = _SortedEnds([(end, slot) for _, end, slot in members])
        self._depth, self._edits_until_sampled = 0, 0

    @property
    def depth(self) -> int:
        """About the most intervals over one position. Any query of the tree may visit as many."""
        if self._edits_until_sampled <= 0:
            step = len(self._members) // _DEPTH_SAMPLES + 1
            depths = (self._starts.up_to(x) - self._ends.up_to(x) for x in self._starts.every(step))
            self._depth, self._edits_until_sampled = max(depths, default=0), step + _FEW_VISITS
        return self._depth

    @cached_property
    def _tree(self) -> IntervalTree:
        return IntervalTree(itertools.starmap(Interval, self._members.values()))

    def add(self, begin: Position, end: Position, slot: int) -> None:
        self._members[slot] = begin, end, slot
        self._edits_until_sampled -= 1
        self._starts.add(begin, slot)
        self._ends.add(end, slot)
        if "_tree" in vars(self):
            self._tree.addi(begin, end, slot)

    def remove(self, begin: Position, end: Position, slot: int) -> None:
        del self._members[slot]
        self._edits_until_sampled -= 1
        self._starts.remove(begin, slot)
        self._ends.remove(end, slot)
        if "_tree" in vars(self):
            self._tree.removei(begin, end, slot)

    def cut(self, begin: Position, end: Position) -> tuple[int, int]:
        """How many start before the range ends, and how many of those end before it."""
        return self._starts.before(end), self._ends.up_to(begin)

    def marks(self, started: int, ended: int, size: int) -> BoolArray:
        """By slot, whether an interval meets the range that has this `cut`."""
        marks = np.zeros(size, bool)
        marks[np.frombuffer(self._starts.slots, np.int64, started)] = True
        marks[np.frombuffer(self._ends.slots, np.int64, ended)] = False
        return marks

    def meeting(self, begin: Position, end: Position) -> list[int]:
        # The tree's own `overlap` is quadratic in its hits. Whatever meets the range holds its
        # first position or starts later inside it.
        inside = self._starts.slots[self._starts.up_to(begin) : self._starts.before(end)]
        return [*inside, *[member.data for member in self._tree.at(begin)]]


class _SortedEnds:
    """Positions in ascending order, each with its slot."""

    def __init__(self, ends: list[tuple[Position, int]]) -> None:
        # Flat tuples sort several times faster than nested ones.
        self._ends = sorted([(*position, slot) for position, slot in ends])
        self.slots = array("q", [slot for _, _, slot in self._ends])

    def every(self, step: int) -> list[Position]:
        return [end[:2] for end in self._ends[::step]]

    def before(self, position: Position) -> int:
        return bisect.bisect_left(self._ends, position)

    def up_to(self, position: Position) -> int:
        return bisect.bisect_left(self._ends, (position[0], position[1] + 1))

    def add(self, position: Position, slot: int) -> None:
        place = bisect.bisect_left(self._ends, (*position, slot))
        self._ends.insert(place, (*position, slot))
        self.slots.insert(place, slot)

    def remove(self, position: Position, slot: int) -> None:
        place = bisect.bisect_left(self._ends, (*position, slot))
        del self._ends[place], self.slots[place]
