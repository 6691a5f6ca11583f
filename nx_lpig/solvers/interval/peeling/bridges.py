"""A bridge is the best relaxed path from one piece to the next, over the points dropped between.

It may use only connectors that have contracted, and pays their prices. Its cost is what it pays,
less the weight that it collects.
"""

import numpy as np

from nx_lpig.core import cython
from nx_lpig.core.arrays import WeightArray, stable_order, zeros
from nx_lpig.solvers.interval.instance import Instance

if not cython.compiled:
    from nx_lpig.core.native import Bool, Int, Ints, Void, Weight, Weights, view


@cython.final
@cython.cclass
class Bridges:
    """Finds one bridge at a time, from left to right. `came_from` leads back along it."""

    own: Weights
    weight: Weights
    price: Weights  # -1 until the connector has contracted
    first: Ints
    last: Ints
    by_first: Ints
    started: Ints
    ended: Ints

    # The connectors over the current point, by first point. `best` is the best value of a walk that
    # stands, at `best_at`, on or after the start of one and before that of the next.
    over: Ints
    best: Weights
    best_at: Ints
    count: Int
    value: Weight
    work: Int
    came_from: Ints

    def __init__(self, instance: Instance, price: WeightArray) -> None:
        size: Int = instance.point_count
        self.own, self.weight, self.price = view(instance.own), view(instance.weight), view(price)
        self.first, self.last = instance.first, instance.last
        self.by_first = stable_order(instance.first)
        self.started, self.ended = zeros(size + 1), zeros(size + 1)
        self.over, self.best_at = zeros(len(price)), zeros(len(price))
        self.best, self.came_from = view(np.zeros(len(price), price.dtype)), zeros(size)
        self.work = 0
        for connector in range(len(self.first)):
            self.price[connector] = -1
            self.started[self.first[connector] + 1] += 1
            self.ended[self.last[connector] + 1] += 1
        for point in range(size):
            self.started[point + 1] += self.started[point]
            self.ended[point + 1] += self.ended[point]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def cross(self, start: Int, reach: Int, stop: Int) -> Bool:
        """Whether a bridge leads from `start`, whose connectors end by `reach`, to `stop`.

        It then costs ``-value``.
        """
        self.count, self.value = 0, 0
        for connector in range(self.ended[start + 1], self.ended[reach + 1]):
            if self.first[connector] <= start:
                self._open(connector)
        for point in range(start + 1, stop + 1):
            self._leave(point - 1)
            if not self.count:
                return False
            self._land(point, start, stop)
            for i in range(self.started[point], self.started[point + 1]):
                connector = self.by_first[i]
                if self._open(connector) and self.last[connector] < stop:
                    self.value += self.weight[connector] + self.price[connector]
            self.work += self.count
        self.value -= self.own[stop]
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _open(self, connector: Int) -> Bool:
        if self.price[connector] < 0:
            return False
        self.over[self.count], self.best_at[self.count] = connector, -1
        self.count += 1
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _leave(self, point: Int) -> Void:
        """Note the walk that stands here, and forget the connectors that end here."""
        self._note(self.count - 1, self.value, point)
        kept: Int = 0
        for i in range(self.count):
            if self.last[self.over[i]] > point:
                self.over[kept], self.best[kept] = self.over[i], self.best[i]
                self.best_at[kept] = self.best_at[i]
                kept += 1
            elif kept and self.best_at[i] >= 0:
                self._note(kept - 1, self.best[i], self.best_at[i])
        self.count = kept

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _note(self, i: Int, value: Weight, point: Int) -> Void:
        if self.best_at[i] < 0 or value > self.best[i]:
            self.best[i], self.best_at[i] = value, point

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _land(self, point: Int, start: Int, stop: Int) -> Void:
        touched: Weight = 0  # by landing here, and not before
        walk: Weight = 0
        walk_at: Int = -1
        self.came_from[point] = -1
        for i in range(self.count - 1, -1, -1):
            connector = self.over[i]
            if self.best_at[i] >= 0 and (walk_at < 0 or self.best[i] + touched > walk):
                walk, walk_at = self.best[i] + touched, self.best_at[i]
            if self.came_from[point] < 0 or walk - self.price[connector] > self.value:
                self.value, self.came_from[point] = walk - self.price[connector], walk_at
            if start < self.first[connector] and self.last[connector] < stop:
                touched += self.weight[connector] + self.price[connector]
        self.value += self.own[point]
