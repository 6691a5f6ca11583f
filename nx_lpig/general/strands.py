"""Thread a path with fixed ends through given intervals, in one sweep from left to right.

Two *inner* strands grow from the node that ends first, and an *outer* one from each fixed end. The
strand whose tip ends first moves on, to the unvisited neighbour that ends first. Each outer strand
is in the end tied to an inner one. When to tie is a guess, so a miss proves nothing.
"""

import heapq
from collections.abc import Iterator

from nx_lpig.core.arrays import IntArray, stable_order

_Strand = list[int]


def threads(first: IntArray, last: IntArray, ends: list[int]) -> Iterator[list[int]]:
    """Paths through all or most of these ranges of points, with one or two fixed `ends`."""
    for patient in (False, True):
        for left, right in ((first, last), (last.max() - last, last.max() - first)):
            if path := _Sweep(left, right, ends).run(patient):
                yield path if path[0] == ends[0] else path[::-1]


class _Sweep:
    def __init__(self, first: IntArray, last: IntArray, ends: list[int]) -> None:
        self.first: list[int] = first.tolist()
        self.last: list[int] = last.tolist()
        self.by_first: list[int] = stable_order(first)[::-1].tolist()
        self.by_last: list[int] = stable_order(last)[::-1].tolist()
        self.started: list[tuple[int, int]] = []
        self.visited = set(ends)
        self.outer = [[end] for end in ends]

    def run(self, patient: bool) -> list[int] | None:
        """Tie two strands once they would use up a node that outlasts them.

        If `patient`, wait until it outlasts every strand, which lets the path spiral.
        """
        if (origin := self._soonest()) is None:
            return None
        self.visited.add(origin)
        halves = [origin], [origin]
        inner, outer, last = list(halves), self.outer, self.last
        while (soonest := self._soonest()) is not None:
            begun = [strand for strand in outer if self.first[strand[-1]] <= last[soonest]]
            strand = min(inner + begun, key=self._reach)
            node = self._next(strand[-1], soonest)
            if len(inner) == 2 and (partner := self._partner(strand, inner, outer)):
                limit = max(map(self._reach, inner + begun)) if patient else self._reach(partner)
                if node is None or last[node] > limit:
                    _tie(strand, partner, inner, outer)
                    continue
            if node is not None:
                self.visited.add(node)
                strand.append(node)
            elif len(inner) > len(outer) > 0 and strand in inner:  # the free end
                inner.remove(strand)
            elif len(strand) > 1 and last[strand[-2]] > last[strand[-1]]:  # give up a dead end
                strand.pop()
            else:
                break
        for strand in sorted(outer, key=self._reach):
            if not (partner := self._partner(strand, inner, outer)):
                return None
            _tie(strand, partner, inner, outer)
        return halves[0][::-1] + halves[1][1:]

    def _reach(self, strand: _Strand) -> int:
        return self.last[strand[-1]]

    def _partner(
        self, strand: _Strand, inner: list[_Strand], outer: list[_Strand]
    ) -> _Strand | None:
        """Of the strands that this one can be tied to, the one that ends first."""
        start, end = self.first[strand[-1]], self._reach(strand)
        others = inner if strand in outer else outer
        meeting = (s for s in others if self.first[s[-1]] <= end and start <= self._reach(s))
        return min(meeting, key=self._reach, default=None)

    def _soonest(self) -> int | None:
        """The unvisited node that ends first. No tip that has begun starts after its end."""
        while self.by_last and self.by_last[-1] in self.visited:
            self.by_last.pop()
        return self.by_last[-1] if self.by_last else None

    def _next(self, tip: int, soonest: int) -> int | None:
        """The unvisited neighbour that ends first."""
        point = self.last[tip]
        if self.first[soonest] <= point:
            return soonest
        while self.by_first and self.first[node := self.by_first[-1]] <= point:
            heapq.heappush(self.started, (self.last[node], self.by_first.pop()))
        while self.started and self.started[0][1] in self.visited:
            heapq.heappop(self.started)
        return self.started[0][1] if self.started else None


def _tie(one: _Strand, other: _Strand, inner: list[_Strand], outer: list[_Strand]) -> None:
    if one in outer:
        one, other = other, one
    inner.remove(one)
    outer.remove(other)
    one += reversed(other)
