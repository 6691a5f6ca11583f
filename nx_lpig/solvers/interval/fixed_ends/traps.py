"""A window that no slide leaves, and the cases in which one does."""

from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from nx_lpig.core.arrays import IntArray
from nx_lpig.solvers.interval.fixed_ends.cases import Case, Pool
from nx_lpig.solvers.interval.fixed_ends.ranges import LEFT, RIGHT, Span, hull
from nx_lpig.solvers.interval.fixed_ends.zones import Zone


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
