"""The queue of what falls due as the price rises."""

import numpy as np

from nx_lpig.core import cython
from nx_lpig.core.arrays import zeros
from nx_lpig.solvers.interval.instance import Instance

if not cython.compiled:
    from nx_lpig.core.native import Bool, Int, Ints, Void, Weight, Weights, view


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
