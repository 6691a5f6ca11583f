"""A trap is a window that no slide leaves. It splits a case into those in which one does.

A trap is widened to a *wall*, a gap whose connectors are all needed beyond it, so that one split
rules out all the small ways round it. The best wall is the furthest one before any connector that
could be an exit. Any trap gives a valid split, so these choices affect only speed.
"""

import itertools
from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from nx_lpig.core.arrays import BoolArray, IntArray, depth
from nx_lpig.solvers.interval.fixed_ends.cases import Case, Pool, Zone
from nx_lpig.solvers.interval.fixed_ends.ranges import LEFT, RIGHT, Span, Spans, hull, mirror
from nx_lpig.solvers.interval.fixed_ends.traversals import spread


class Trap(NamedTuple):
    """The `ends` with these numbers are caught in the `core`.

    The `window` is the core, widened on each side that has a wall. On another side, the step out of
    it lands `around` it. Two ends need two exits, so they are also caught if they have just one.
    That is a connector and a side.
    """

    ends: tuple[int, ...]
    core: Span
    window: Span
    around: Span
    only_exit: tuple[int, int] | None = None

    @property
    def walled(self) -> list[int]:
        return [side for side in (LEFT, RIGHT) if self.window[side] != self.core[side]]

    def split(self, case: Case) -> list[Case]:
        """Cases that have all paths of `case` between them."""
        for i in self.ends:
            if not self.core[0] <= case.ends[i][0] <= case.ends[i][1] <= self.core[1]:
                return case.with_halved_end(i)
        (low, high), (before, after) = self.window, self.around
        gaps = [gap for gap in ((before, low - 1), (high + 1, after)) if gap[0] <= gap[1]]
        return [
            *(replace(case, zones=(*case.zones, zone)) for zone in self.zones(case)),
            *map(case.holding, self._pools(case, ((low, after), (before, high)))),
            *(replace(case, dropped=(*case.dropped, gap)) for gap in gaps),
        ]

    def zones(self, case: Case) -> list[Zone]:
        """With one wall, the step out at the other side may lead to anywhere in the core."""
        ends = list(hull([case.ends[i] for i in self.ends]))
        if len(self.walled) == 1:
            ends[self.walled[0]] = self.core[self.walled[0]]
        return [Zone(side, self.window, (ends[0], ends[1])) for side in self.walled]

    def _pools(self, case: Case, spans: tuple[Span, Span]) -> list[Pool]:
        """The connectors that could be an exit to either side, and where they would have to be."""
        (low, high), (first, last, _), places = self.window, case.reach, case.places()
        exits = np.array([first < low, last > high])
        if spans[LEFT] == spans[RIGHT]:
            exits[RIGHT] &= ~exits[LEFT]
        else:
            exits |= exits[::-1] & np.array([first < self.core[0], last > self.core[1]])
        exits &= (places.first <= high) & (places.last >= low)
        if self.only_exit:
            exits[self.only_exit[::-1]] = False
        pools = []
        for side in (RIGHT, LEFT) if case.sides == (RIGHT,) else (LEFT, RIGHT):
            rows = np.flatnonzero(exits[side])
            rows = rows[(-last if side == RIGHT else first)[rows].argsort(kind="stable")]
            pools += [Pool(alike, spans[side]) for alike in _alike(case, rows)]
        return sorted(pools, key=lambda pool: pool.connectors[0] not in case.held)


def _alike(case: Case, rows: IntArray) -> list[IntArray]:
    """Group the connectors by the walls that they cross. One that is held is on its own."""
    groups: dict[object, list[int]] = defaultdict(list)
    firsts, lasts = case.reach.first[rows].tolist(), case.reach.last[rows].tolist()
    for row, first, last in zip(rows.tolist(), firsts, lasts):
        crossed = tuple((first < zone.walls[0], last > zone.walls[1]) for zone in case.zones)
        groups[row if row in case.held else crossed].append(row)
    return [np.array(group) for group in groups.values()]


def widenings(trap: Trap, case: Case, chosen: BoolArray) -> list[Trap]:
    """Traps with a wall on both sides, on either and on none. Some may not hold the points."""
    if trap.only_exit:
        return []
    is_held = np.zeros(len(case.reach.first), bool)
    is_held[list(case.held)] = True
    room, ends = _room(case.steps().among(chosen)), hull([case.ends[i] for i in trap.ends])
    view, end = _View(chosen, case.reach, room, is_held, trap.core, ends), len(chosen) - 1
    found = (
        Trap(trap.ends, *((end - low, high) for low, high in zip(left, right)))
        for left, right in itertools.product(view.mirrored().right_sides(), view.right_sides())
    )
    return [
        wide
        for wide in sorted(found, key=lambda wide: -len(wide.walled))
        if not any(zone.opposes(other) for zone in wide.zones(case) for other in case.zones)
    ]


class _View(NamedTuple):
    """A trap as seen from left to right. Only the `room` is counted in chosen points."""

    chosen: BoolArray
    reach: Spans
    room: Spans
    is_held: BoolArray
    core: Span
    ends: Span

    def mirrored(self) -> "_View":
        chosen, reach, room, is_held, *spans = self
        core, ends = (mirror(span, len(chosen)) for span in spans)
        return _View(chosen[::-1], reach.mirrored(), room.mirrored(), is_held, core, ends)

    def right_sides(self) -> list[tuple[int, int, int]]:
        """The last points of a trap's three spans: with a wall if there is one, and without."""
        chosen, reach, room, is_held, core, ends = self
        points = np.append(np.flatnonzero(chosen), len(chosen))
        low, high = points.searchsorted([core[0], core[1] + 1]) - [0, 1]
        if high == room.size - 1:
            return [(core[1],) * 3]
        stays = (reach.first <= points[high]) & (reach.last <= core[1])
        edge = int(reach.last[stays].max(initial=max(ends[1], points[high])))

        rows = np.flatnonzero(room.last >= high)
        place, (first, last, _) = np.maximum(room.first[rows], high), reach.among(chosen)
        is_exit = (first[rows] < low) | (is_held[rows] & (first[rows] <= high) & (place > high + 1))
        limit = place[is_exit].min(initial=room.size)
        is_crossed = depth(place, np.maximum(place, last[rows]), room.size) > 0
        walls = points[high + 2 : limit + 1][~is_crossed[high + 1 : limit]] - 1
        around = max(int(points[limit]) - 1, core[1] + 1)
        return [*((edge, wall, wall) for wall in walls[-1:].tolist()), (edge, edge, around)]


def _room(steps: Spans) -> Spans:
    """Each connector can keep to the points up to `first`, or to those from `last` on.

    One that takes a step needs both its points, unless a chain of others can set it free. One that
    is not touched is nowhere.
    """
    taker = steps.takers()
    assert taker is not None
    is_free = steps.first <= steps.last
    first, last = np.where(is_free, steps.first, steps.size), np.where(is_free, steps.last, -1)
    is_free[taker] = False
    under_free = np.flatnonzero(depth(steps.first[is_free], steps.last[is_free], len(taker)))
    tight = np.flatnonzero(spread(steps.first[taker], steps.last[taker] - 1, under_free) < 0)
    first[taker[tight]], last[taker[tight]] = tight + 1, tight
    return Spans(first, last, steps.size)
