"""Widen a trap, so that one split rules out all the small ways round it.

A *wall* is a gap whose connectors are all needed beyond it. The best is the furthest one before any
connector that could be an exit. Any trap gives a valid split, so these choices affect only speed.
"""

import itertools
from typing import NamedTuple

import numpy as np

from nx_lpig.core.arrays import BoolArray, depth
from nx_lpig.solvers.interval.fixed_ends.cases import Case
from nx_lpig.solvers.interval.fixed_ends.ranges import Span, Spans, hull, mirror
from nx_lpig.solvers.interval.fixed_ends.traps import Trap
from nx_lpig.solvers.interval.fixed_ends.traversals import spread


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
