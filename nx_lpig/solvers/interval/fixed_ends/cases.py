"""A case of the branch and bound: a set of paths that one plain instance bounds."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from nx_lpig.core.arrays import BoolArray, IntArray, stable_order
from nx_lpig.solvers.interval.fixed_ends.ranges import LEFT, Span, Spans, hull, mirror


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
    """What the zones leave of the `steps` that each connector may take within its `reach`.

    To slide from an end to a wall costs a spare over each step on the way. As in `cycle.py`, that
    may be the connector that reaches furthest, so the cost is paid by cutting those short.
    """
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


class Pool(NamedTuple):
    """One of the `connectors` is held in the `span`. The more promising come first.

    None of them is held yet, and they all cross the same walls of the zones.
    """

    connectors: IntArray
    span: Span


@dataclass(frozen=True)
class Case:
    """The paths that start and stop in `ends`, and choose no point in the `dropped` spans.

    Slides lead from the ends to their outermost points on these `sides`, and through the `zones`.
    A connector that is `held` in a span takes its step there, or rests at a chosen point there.
    The weights of the `prepaid` count whether they are touched or not.
    """

    reach: Spans
    ends: tuple[Span, ...]
    sides: tuple[int, ...] = ()
    zones: tuple[Zone, ...] = ()
    held: dict[int, Span] = field(default_factory=dict)
    dropped: tuple[Span, ...] = ()
    pool: Pool | None = None
    prepaid: frozenset[int] = frozenset()

    def kept(self) -> BoolArray:
        kept = np.ones(self.reach.size, bool)
        for first, last in self.dropped:
            kept[first : last + 1] = False
        return kept

    def places(self) -> Spans:
        """The reach of each connector, or the span in which it is held."""
        places = self.reach.copy()
        for connector, span in self.held.items():
            places.first[connector], places.last[connector] = span
        return places

    def steps(self) -> Spans:
        """Where each connector may take a step in the plain instance. There must be no pool."""
        line = (Zone(side, (0, self.reach.size - 1), hull(self.ends)) for side in self.sides)
        return narrowed(self.reach, self.places(), (*line, *self.zones))

    def admits(self, chosen: BoolArray) -> bool:
        """Whether these points are a path of the plain instance. They may miss an end."""
        case = self.relaxed()
        if (chosen > case.kept()).any():
            return False
        steps, held = case.steps().among(chosen), list(case.held)
        return not (steps.first[held] > steps.last[held]).any() and steps.takers() is not None

    def missed_end(self, chosen: BoolArray) -> int | None:
        missed = (i for i, (a, b) in enumerate(self.ends) if not chosen[a : b + 1].any())
        return next(missed, None)

    def holding(self, pool: Pool) -> "Case":
        if len(pool.connectors) > 1:
            return replace(self, pool=pool)
        connector = int(pool.connectors[0])
        reach = int(self.reach.first[connector]), int(self.reach.last[connector])
        first, last = self.held.get(connector, reach)
        span = max(first, pool.span[0]), min(last, pool.span[1])
        return replace(self, pool=None, held=self.held | {connector: span})

    def relaxed(self) -> "Case":
        """A case without a pool, whose longer connectors can do all that those of this one can.

        Of the pool, those that contain no other form a staircase. Its first stands for the one
        that is held, and each other is stretched to stand in for the one before it.
        """
        if not self.pool:
            return self
        rows, reach = self.pool.connectors, self.reach.copy()
        rows = rows[np.lexsort((-reach.first[rows], reach.last[rows]))]
        stairs = rows[np.diff(np.maximum.accumulate(reach.first[rows]), prepend=-1) > 0]
        reach.first[stairs[1:]] = reach.first[stairs[:-1]]
        reach.first[stairs[0]] = self.reach.first[rows].min()
        reach.last[stairs[0]] = self.reach.last[rows].max()
        longer = replace(self, reach=reach, prepaid=self.prepaid | {*stairs.tolist()})
        return longer.holding(Pool(stairs[:1], self.pool.span))

    def with_best_of_pool(self) -> "Case":
        return self.holding(Pool(self.pool.connectors[:1], self.pool.span)) if self.pool else self

    def halved(self, chosen: BoolArray) -> list["Case"]:
        """Halve the pool, or else an end that the points miss."""
        if not self.pool:
            return self.with_halved_end(self.missed_end(chosen) or 0)
        rows = self.pool.connectors
        spans = self.reach.first[rows] * self.reach.size + self.reach.last[rows]
        rows = rows[np.sort(np.unique(spans, return_index=True)[1])]  # of twins, any will do
        halves = np.array_split(rows, min(len(rows), 2))
        return [self.holding(Pool(half, self.pool.span)) for half in halves]

    def with_halved_end(self, i: int) -> list["Case"]:
        first, last = self.ends[i]
        halves = (first, (first + last) // 2), ((first + last) // 2 + 1, last)
        return [replace(self, ends=(*self.ends[:i], half, *self.ends[i + 1 :])) for half in halves]
