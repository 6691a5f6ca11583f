"""An `intervaltree` index for single queries. Passes over a whole graph use sorted arrays."""

import bisect
from collections import defaultdict
from collections.abc import Hashable, Iterable
from typing import Any, NamedTuple, TypeAlias

from intervaltree import Interval, IntervalTree

from nx_lpig.intervals.columns import Closed

# (x, 0) is the position x, and (x, 1) lies just after it. Between such positions every kind of
# interval is half-open, as the tree demands, and a single point is not empty.
Position: TypeAlias = tuple[Any, int]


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
    def __init__(self, spans: Iterable[tuple[Hashable, Span]]) -> None:
        self._node: dict[int, Hashable] = {}
        members = defaultdict(list)
        for node, span in spans:
            if not span.is_empty:
                self._node[span.serial] = node
                members[span.group].append(Interval(span.begin, span.end, span.serial))
        self._trees = {group: IntervalTree(found) for group, found in members.items()}
        self._starts = {
            group: sorted((member.begin, member.data) for member in found)
            for group, found in members.items()
        }

    def groups(self) -> list[Hashable]:
        return list(self._trees)

    def add(self, node: Hashable, span: Span) -> None:
        if not span.is_empty:
            bisect.insort(self._starts.setdefault(span.group, []), (span.begin, span.serial))
            self._trees.setdefault(span.group, IntervalTree()).addi(*span[:2], span.serial)
            self._node[span.serial] = node

    def remove(self, span: Span) -> None:
        if not span.is_empty:
            starts = self._starts[span.group]
            del starts[bisect.bisect_left(starts, (span.begin, span.serial))]
            self._trees[span.group].removei(*span[:2], span.serial)
            del self._node[span.serial]

    def meeting(self, begin: Position, end: Position, groups: Iterable[Hashable]) -> list[Hashable]:
        """The nodes that meet ``[begin, end)`` in these groups, in node order."""
        serials: set[int] = set()
        for group in groups:
            if begin < end and group in self._trees:
                # The tree's own `overlap` is quadratic in its hits. Whatever meets the range
                # holds its first position or starts inside it.
                starts = self._starts[group]
                inside = slice(*(bisect.bisect_left(starts, (edge,)) for edge in (begin, end)))
                serials.update(serial for _, serial in starts[inside])
                serials.update(member.data for member in self._trees[group].at(begin))
        return [self._node[serial] for serial in sorted(serials)]
