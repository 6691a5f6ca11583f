"""Ranges of points, one for each connector."""

from typing import NamedTuple

import numpy as np

from nx_lpig.core.arrays import BoolArray, IntArray, ranges_among, stable_order
from nx_lpig.solvers.interval.steps import match_steps

Span = tuple[int, int]
LEFT, RIGHT = 0, 1


class Spans(NamedTuple):
    """Both ends are included, on a line of `size` points."""

    first: IntArray
    last: IntArray
    size: int

    @staticmethod
    def of(spans: tuple[Span, ...], size: int) -> "Spans":
        first, last = np.array(spans).T
        return Spans(first, last, size)

    def copy(self) -> "Spans":
        return Spans(self.first.copy(), self.last.copy(), self.size)

    def mirrored(self) -> "Spans":
        return Spans(self.size - 1 - self.last, self.size - 1 - self.first, self.size)

    def among(self, chosen: BoolArray) -> "Spans":
        """Counted in chosen points alone. A span with none gets ``first > last``."""
        return Spans(*ranges_among(chosen, self.first, self.last), int(np.count_nonzero(chosen)))

    def takers(self) -> IntArray | None:
        """For each step from one point to the next a connector of its own, if there are enough."""
        rows = np.flatnonzero(self.first < self.last)
        rows = rows[stable_order(self.last[rows])]
        taker = match_steps(self.size, self.first[rows], self.last[rows])[:-1]
        return None if (taker < 0).any() else rows[taker]


def mirror(span: Span, size: int) -> Span:
    return size - 1 - span[1], size - 1 - span[0]


def hull(spans: list[Span] | tuple[Span, ...]) -> Span:
    return min(first for first, _ in spans), max(last for _, last in spans)


def widest(chosen: BoolArray, span: Span) -> Span:
    """The widest span that has just these of the chosen points."""
    points = np.concatenate([[-1], np.flatnonzero(chosen), [len(chosen)]])
    return int(points[span[0]]) + 1, int(points[span[1] + 2]) - 1
