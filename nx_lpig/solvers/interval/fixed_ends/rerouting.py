"""Move the ends of a path from its outermost points to where they are wanted.

See each touched connector as an edge between two chosen points: those of its step, or a loop where
it *rests*. The left tip of an edge may *slide* left within the connector's reach, and the right one
right. A slide from p to q changes the parity of both, so a chain of slides from an end to an
outermost point makes that end the start of an Euler trail. Two ends need two chains that share no
tip, which is a flow problem.
"""

from typing import NamedTuple

import numpy as np

from nx_lpig.core.arrays import BoolArray, IntArray, arange
from nx_lpig.solvers.interval.fixed_ends.cases import Case
from nx_lpig.solvers.interval.fixed_ends.ranges import Spans, widest
from nx_lpig.solvers.interval.fixed_ends.traps import Trap
from nx_lpig.solvers.interval.fixed_ends.traversals import spread


class Route(NamedTuple):
    """``connectors[i]`` joins ``tips[2i : 2i + 2]``. All points are counted among the chosen."""

    connectors: IntArray
    tips: IntArray
    start: int


def reroute(case: Case, chosen: BoolArray) -> Route | Trap:
    """The case must admit the points."""
    ends = Spans.of(case.ends, len(chosen)).among(chosen)
    connectors, tips = _edges(case, chosen, ends)
    origin, count = tips.at.copy(), len(tips.at)
    is_rightward = case.ends[0] <= case.ends[-1]  # chains that cross could cut off a cycle
    outermost = [0, ends.size - 1][:: 1 if is_rightward else -1]
    for i, (first, last) in enumerate(zip(ends.first.tolist(), ends.last.tolist())):
        tips = tips.with_one_more(first, last)
        if (caught := tips.slide_out(outermost)) is not None:
            inside = np.flatnonzero(caught)
            core = widest(chosen, (inside[0], inside[-1]))
            trap = Trap((i,), core, core, (max(core[0] - 1, 0), min(core[1] + 1, len(chosen) - 1)))
            if not i or not caught[tips.at[count]]:
                return trap
            exits = np.flatnonzero(caught[origin] & ~caught[tips.at[:count]]).tolist()
            only_exit = next(((int(connectors[tip // 2]), tip % 2) for tip in exits), None)
            return trap._replace(ends=(0, 1), only_exit=only_exit)
    return Route(connectors, tips.at[:count], int(tips.at[count]))


class _Tips(NamedTuple):
    """Tip i is ``at[i]``, and may go anywhere in its span of the `scope`."""

    at: IntArray
    scope: Spans

    def with_one_more(self, first: int, last: int) -> "_Tips":
        """An end of the path, which is a tip without an edge. It is placed by `slide_out`."""
        scope = np.append(self.scope.first, first), np.append(self.scope.last, last)
        return _Tips(np.append(self.at, first), Spans(*scope, self.scope.size))

    def slide_out(self, outermost: list[int]) -> BoolArray | None:
        """Lead the newest end to one of the `outermost` points, and take that off the list.

        If there is no way, give the points that it can reach.
        """
        (first, last, size), count = self.scope, len(self.at)
        others, numbers = self.at[:-1], arange(count - 1)
        leftmost, rightmost = arange(size) * count, arange(size) * count
        np.minimum.at(leftmost, others, first[:-1] * count + numbers)
        np.maximum.at(rightmost, others, last[:-1] * count + numbers)
        parent = spread(leftmost // count, rightmost // count, arange(last[-1] + 1)[first[-1] :])
        if not (reached := [point for point in outermost if parent[point] >= 0]):
            return parent >= 0
        outermost.remove(point := reached[0])
        while (before := parent[point]) != point:
            self.at[(leftmost if point < before else rightmost)[before] % count] = point
            point = before
        self.at[-1] = point
        return None


def _edges(case: Case, chosen: BoolArray, ends: Spans) -> tuple[IntArray, _Tips]:
    """The touched connectors and their tips. One without a step rests nearest to an end."""
    taker = case.steps().among(chosen).takers()
    assert taker is not None
    reach, places = case.reach.among(chosen), case.places().among(chosen)
    nearest = np.clip(ends.first[:, None], places.first, places.last)
    distance = np.maximum(ends.first[:, None] - nearest, nearest - ends.last[:, None]).clip(0)
    takes_turn = arange(len(reach.first)) % 2  # where both ends are as near
    left = np.where(distance[0] + takes_turn <= distance[-1], nearest[0], nearest[-1])
    right = left.copy()
    left[taker], right[taker] = arange(len(taker)), arange(len(taker)) + 1
    rows = np.flatnonzero(reach.first <= reach.last)
    at, first, last = (
        np.column_stack([one[rows], other[rows]]).ravel()
        for one, other in ((left, right), (reach.first, right), (left, reach.last))
    )
    return rows, _Tips(at, Spans(first, last, reach.size))
