"""Peel: raise a price from zero, and drop each point as the price reaches its weight.

Every connector is matched to a step at all times. A point that cannot be dropped without leaving a
connector idle lies in a *tight* window, which contracts instead, and whose connectors keep the
price of that moment. No relaxed path gains by what was dropped, with one exception: contracted
connectors from both sides of a step may meet at dropped points, and form a *bridge*. When the price
reaches a bridge's cost, it joins the step's two points, at that cost.

So the heaviest point ever seen weighs as much as the best relaxed path, and it is a real path
unless it holds a bridge. docs/solver.md has the argument.
"""

from dataclasses import dataclass

import numpy as np

from nx_lpig.core import cython
from nx_lpig.core.arrays import IntArray, WeightArray, arange, zeros
from nx_lpig.core.sums import heaviest
from nx_lpig.core.widths import any_width
from nx_lpig.solvers.interval.instance import Instance

if not cython.compiled:
    from nx_lpig.core.native import Bool, Int, Ints, Void, Weight, Weights, check_signals, view
    from nx_lpig.solvers.interval.peeling.alternating import Matching
    from nx_lpig.solvers.interval.peeling.bridges import Bridges


@cython.final
@cython.cclass
class Events:
    """A binary heap of event numbers by the price at which they are due. -1 cancels one."""

    due: Weights
    prices: Weights
    events: Ints
    count: Int

    def __init__(self, instance: Instance) -> None:
        self.due = view(np.zeros(2 * instance.point_count, instance.dtype))
        capacity = 4 * instance.point_count + 2  # each event takes away a point, and adds three
        self.prices, self.events = view(np.empty(capacity, instance.dtype)), zeros(capacity)
        self.count = 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def schedule(self, event: Int, price: Weight) -> Void:
        self.due[event] = price
        if price >= 0:
            self.count += 1
            self._rise(self.count, event, price)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def pop(self) -> Int:
        """The next event that still stands, or -1."""
        while self.count:
            event = self.events[1]
            stands: Bool = self.due[event] == self.prices[1]
            self.count -= 1
            hole: Int = 1
            while 2 * hole <= self.count:
                right: Int = self.prices[2 * hole + 1] < self.prices[2 * hole]
                child = 2 * hole + right
                self.prices[hole], self.events[hole] = self.prices[child], self.events[child]
                hole = child
            if hole <= self.count:
                self._rise(hole, self.events[self.count + 1], self.prices[self.count + 1])
            if stands:
                return event
        return -1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _rise(self, hole: Int, event: Int, price: Weight) -> Void:
        while hole > 1 and price < self.prices[hole // 2]:
            self.prices[hole], self.events[hole] = self.prices[hole // 2], self.events[hole // 2]
            hole //= 2
        self.prices[hole], self.events[hole] = price, event


@dataclass(frozen=True)
class Peeled:
    """Point p ended up in the *piece* that is named by its first point, ``piece[p]``.

    `weight` and `bridges` are by piece. No other point has a larger `weight` than its piece.
    `hold` is, for each point on a bridge, a price by which it has proved useful.
    """

    piece: IntArray
    weight: WeightArray
    bridges: IntArray
    hold: WeightArray
    price: WeightArray

    def heaviest(self) -> int:
        return int(self.piece[heaviest(self.weight)])


@any_width
def peel(instance: Instance, hold: WeightArray | None = None) -> Peeled:
    """Peel an instance in which nothing is left to contract.

    Given the `hold` of an earlier peeling, build no bridges, but drop no point before that price.
    The pieces are then real paths, and the prices prove nothing.
    """
    size = instance.point_count
    held = np.zeros(size, instance.dtype) if hold is None else hold.copy()
    price = np.zeros(instance.connector_count, instance.dtype)
    peeled = Peeled(arange(size), instance.own.copy(), zeros(size), held, price)
    _Peeling(instance, peeled, hold is None).run()
    return peeled


@cython.final
@cython.cclass
class _Peeling:
    """The pieces that are left form a linked list. Event 2p drops p, and 2p + 1 bridges onwards."""

    events: Events
    matching: Matching
    crossing: Bridges
    builds_bridges: Bool
    now: Weight

    previous: Ints
    following: Ints
    last_point: Ints
    # How far the contracted connectors of a piece reach.
    reach_left: Ints
    reach_right: Ints

    piece: Ints
    weight: Weights
    bridges: Ints
    hold: Weights

    def __init__(self, instance: Instance, peeled: Peeled, builds_bridges: Bool) -> None:
        size: Int = instance.point_count
        self.events, self.matching = Events(instance), Matching(instance)
        self.crossing, self.builds_bridges = Bridges(instance, peeled.price), builds_bridges
        self.previous, self.following = arange(size) - 1, arange(size) + 1
        self.following[size - 1] = -1
        self.last_point = arange(size)
        self.reach_left, self.reach_right = arange(size), arange(size)
        self.piece, self.bridges = peeled.piece, peeled.bridges
        self.weight, self.hold = view(peeled.weight), view(peeled.hold)

    def run(self) -> None:
        with cython.nogil:
            for point in range(len(self.piece)):
                self._schedule_drop(point)
            event = self.events.pop()
            while event >= 0:
                self.now = self.events.due[event]
                self.events.schedule(event, -1)
                if event % 2:
                    self._bridge(event // 2)
                else:
                    self._drop(event // 2)
                self.crossing.work = check_signals(self.crossing.work + 200)
                event = self.events.pop()
            for point in range(len(self.piece)):
                self.piece[point] = self.piece[self.piece[point]]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _drop(self, piece: Int) -> Void:
        """Make one step of the piece's two, or else contract the tight window around it."""
        before = self.previous[piece]
        idle = self._vacate(piece, -2)
        other = self._vacate(before, -1) if before >= 0 else -1
        if not self._place(idle, piece, before):
            self._contract(piece, before, idle)
            self._place(other, -1, -1)
        elif not self._place(other, piece, before):
            self._contract(piece, before, other)
        else:
            self._unlink(piece)
            self._schedule_bridge(before)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _bridge(self, piece: Int) -> Void:
        """Join the piece to the next, or else contract the tight window around their step."""
        after, idle = self.following[piece], self._vacate(piece, -2)
        if not self._place(idle, -1, -1):
            self._contract(piece, -1, idle)
        else:
            self.crossing.cross(self.last_point[piece], self.reach_right[piece], after)
            point = self.crossing.came_from[after]
            while point > self.last_point[piece]:
                self.hold[point] = self.now + 1
                point = self.crossing.came_from[point]
            self._absorb_next(piece)
            self.weight[piece] -= self.now
            self.bridges[piece] += 1
            self._schedule_all(piece)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _contract(self, inside: Int, before: Int, idle: Int) -> Void:
        """Contract the window in which the `idle` connector found no step."""
        piece, end = inside, max(inside, self.matching.end)
        if (
            self.matching.end < inside
        ):  # the step that stood in for two is the one out of the window
            self.matching.assign(self.last_point[inside], self._vacate(before, -2))
        while (
            self.previous[piece] >= 0
            and self.last_point[self.previous[piece]] >= self.matching.start
        ):
            piece = self.previous[piece]
        self._retire(idle, piece)
        while self.last_point[piece] < end:
            self._retire(self._vacate(piece, -2), piece)
            self._absorb_next(piece)
        self._schedule_all(piece)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _vacate(self, piece: Int, state: Int) -> Int:
        """Take the connector, or -1, off the step after the piece."""
        connector = max(self.matching.taker[self.last_point[piece]], -1)
        self.matching.assign(self.last_point[piece], state)
        return connector

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _place(self, connector: Int, absent: Int, before: Int) -> Bool:
        return connector < 0 or self.matching.place(connector, absent, before)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _retire(self, connector: Int, piece: Int) -> Void:
        if connector >= 0:
            self.crossing.price[connector] = self.now
            self.weight[piece] += self.crossing.weight[connector]
            self.reach_left[piece] = min(self.reach_left[piece], self.matching.first[connector])
            self.reach_right[piece] = max(self.reach_right[piece], self.matching.last[connector])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _absorb_next(self, piece: Int) -> Void:
        after = self.following[piece]
        self.piece[after], self.last_point[piece] = piece, self.last_point[after]
        self.weight[piece] += self.weight[after]
        self.bridges[piece] += self.bridges[after]
        self.reach_left[piece] = min(self.reach_left[piece], self.reach_left[after])
        self.reach_right[piece] = max(self.reach_right[piece], self.reach_right[after])
        if not self.builds_bridges:
            self.hold[piece] = max(self.hold[piece], self.hold[after])
        self._unlink(after)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _unlink(self, piece: Int) -> Void:
        before, after = self.previous[piece], self.following[piece]
        if before >= 0:
            self.following[before], self.matching.behind[piece] = after, before
        if after >= 0:
            self.previous[after] = before
        self.events.schedule(2 * piece, -1)
        self.events.schedule(2 * piece + 1, -1)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _schedule_all(self, piece: Int) -> Void:
        self._schedule_drop(piece)
        self._schedule_bridge(self.previous[piece])
        self._schedule_bridge(piece)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _schedule_drop(self, piece: Int) -> Void:
        self.events.schedule(2 * piece, max(self.weight[piece], self.hold[piece]))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _schedule_bridge(self, piece: Int) -> Void:
        if self.builds_bridges and piece >= 0:
            start, reach = self.last_point[piece], self.reach_right[piece]
            after = self.following[piece]
            overhangs: Bool = after >= 0 and start < reach and self.reach_left[after] < after
            if overhangs and self.crossing.cross(start, reach, after):
                self.events.schedule(2 * piece + 1, -self.crossing.value)
            else:
                self.events.schedule(2 * piece + 1, -1)
