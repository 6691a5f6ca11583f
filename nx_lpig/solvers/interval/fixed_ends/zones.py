"""What it costs to slide from an end to the wall of a zone: a spare over each step on the way.

As in `cycle.py`, the spare may be the connector that reaches furthest, so the cost is paid by
cutting those short. The result is a plain instance, whose best path is a bound.
"""

from typing import NamedTuple

import numpy as np

from nx_lpig.core.arrays import BoolArray, IntArray, stable_order
from nx_lpig.solvers.interval.fixed_ends.ranges import LEFT, Span, Spans, mirror


class Zone(NamedTuple):
    """Slides from `ends` reach the last chosen point before the wall on this `side`.

    They use only connectors that lie between the `walls`, and no other takes a step there.
    """

    side: int
    walls: Span
    ends: Span

    @property
    def stretch(self) -> Span:
        if self.side == LEFT:
            return self.walls[0], self.ends[0]
        return self.ends[1], self.walls[1]

    def opposes(self, other: "Zone") -> bool:
        """Whether some step would need a spare for each direction, which cuts cannot express."""
        one, another = self.stretch, other.stretch
        return self.side != other.side and max(one[0], another[0]) < min(one[1], another[1])

    def mirrored(self, size: int) -> "Zone":
        return Zone(1 - self.side, mirror(self.walls, size), mirror(self.ends, size))


def narrowed(reach: Spans, steps: Spans, zones: tuple[Zone, ...]) -> Spans:
    """What the zones leave of the `steps` that each connector may take within its `reach`."""
    size = reach.size
    mirrored = tuple(zone.mirrored(size) for zone in zones)
    first = _without_spares(reach, steps, zones)
    last = size - 1 - _without_spares(reach.mirrored(), steps.mirrored(), mirrored)
    for _, (low, high), (start, stop) in zones:  # one that crosses a wall stays on that side
        over_ends = (first <= stop) & (last >= start)
        last[over_ends & (reach.first < low) & (stop < last) & (last <= high)] = stop
        first[over_ends & (reach.last > high) & (low <= first) & (first < start)] = start
    return Spans(first, last, size)


def _without_spares(reach: Spans, steps: Spans, zones: tuple[Zone, ...]) -> IntArray:
    """The first points, when each spare on the way to the left starts only where the next does."""
    first, stop = steps.first.copy(), reach.size
    is_held: BoolArray = reach.first < steps.first
    leftward = [zone for zone in zones if zone.side == LEFT]
    for zone in sorted(leftward, key=lambda zone: (-zone.walls[0], zone.walls[1])):
        (low, high), stop = zone.walls, min(stop, zone.ends[0])
        rows = np.flatnonzero((reach.first >= low) & (reach.first < stop) & (reach.last <= high))
        # A connector that is held back already may be the spare from its first point on.
        stop = int(reach.first[rows[is_held[rows]]].min(initial=stop))
        spares = _spares(steps, rows[reach.first[rows] < stop])
        first[spares] = np.append(reach.first[spares[1:]], stop)[: len(spares)]
        stop = low
    return first


def _spares(steps: Spans, rows: IntArray) -> IntArray:
    """Those that reach further than all that start by then."""
    rows = rows[stable_order(steps.first[rows])]
    rows = rows[np.diff(np.maximum.accumulate(steps.last[rows]), prepend=-1) > 0]
    spares: IntArray = rows[np.diff(steps.first[rows], append=steps.size) > 0]
    return spares
