"""An upper bound on every path, from prices on the connectors.

Let a connector take any number of steps, but charge its price for each, and refund the price once
when it is touched. A real path touches every connector that it spends, so it never pays more than
it gets back: whatever the prices, the best relaxed path weighs at least as much as the best real
one. It takes one pass from right to left to find.
"""

from dataclasses import dataclass

import numpy as np

from nx_lpig.core import cython
from nx_lpig.core.arrays import BoolArray, IntArray, WeightArray, depth, full, offsets_of, zeros
from nx_lpig.core.sums import heaviest, total
from nx_lpig.core.widths import any_width
from nx_lpig.solvers.interval.instance import Instance

if not cython.compiled:
    from nx_lpig.core.native import Bool, Int, Ints, Void, Weight, Weights, check_signals, view

NEAREST = 8  # connectors over each gap for which a lookahead has an entry


@dataclass(frozen=True)
class Relaxation:
    """The best relaxed path from point p weighs ``starting_at[p]``.

    It pays the connector ``paid[p]`` to step to ``onward[p]``. Both are -1 if it stops there.
    """

    starting_at: WeightArray
    paid: IntArray
    onward: IntArray

    def bound(self) -> int:
        return total(self.starting_at[[heaviest(self.starting_at)]])

    def best_path(self) -> BoolArray:
        onward: Ints = self.onward
        visited: Ints = zeros(len(onward))
        point: Int = heaviest(self.starting_at)
        while point >= 0:
            visited[point], point = 1, onward[point]
        return np.asarray(visited, bool)


class Lookahead:
    """What the best relaxed path gains by a step across each gap, for a sweep to bound its labels.

    The gap after point p has the entries ``offsets[p]:offsets[p + 1]``, one for each of the few
    connectors over it that end first, in that order. `gain` is for a step that lands under this
    connector and beyond the one before, if the step itself were free. A step that lands beyond all
    of them gains at most ``further[p]``, at the cheapest price.
    """

    def __init__(self, instance: Instance) -> None:
        sizes = depth(instance.first, instance.last, instance.point_count)
        self.offsets = offsets_of(np.minimum(sizes, NEAREST))
        size = int(self.offsets[instance.point_count])
        self.connector, self.gain = zeros(size), np.zeros(size, instance.dtype)
        self.further = np.zeros_like(instance.own)


@any_width
def relax(instance: Instance, price: WeightArray, lookahead: Lookahead | None = None) -> Relaxation:
    """Also fills in the `lookahead`, if given."""
    size: Int = instance.point_count
    result = Relaxation(instance.own.copy(), full(size, -1), full(size, -1))
    starting_at: Weights = view(result.starting_at)
    paid: Ints = result.paid
    onward: Ints = result.onward
    records: Bool = lookahead is not None
    offsets: Ints = lookahead.offsets if lookahead else paid
    nearest: Ints = lookahead.connector if lookahead else paid
    gain: Weights = view(lookahead.gain if lookahead else price)
    further: Weights = view(lookahead.further if lookahead else price)
    cut: _Cut = _Cut(instance, price)
    with cython.nogil:
        for point in range(size - 1, -1, -1):
            entry = cut.best_entry[cut.count]
            if entry:
                starting_at[point] += cut.best[cut.count]
                paid[point], onward[point] = cut.cheapest[cut.under[entry]], cut.landing[entry]
            if records:
                entry, connector = cut.count, cut.nearest
                for i in range(offsets[point], offsets[point + 1]):
                    if cut.under[entry] == connector:
                        entry -= 1
                    nearest[i], gain[i] = connector, cut.gain[entry + 1]
                    connector = cut.farther[connector]
                further[point] = cut.best[entry]
            starting_at[point] = cut.pass_over(point, starting_at[point])
            cut.work = check_signals(cut.work + 10)
    return result


@cython.final
@cython.cclass
class _Cut:
    """The connectors that cross one gap, and the points at which a step across it may land.

    A landing that gains no more than a nearer one never will, so few are left, however many
    connectors there are.
    """

    weight: Weights
    price: Weights
    last: Ints
    starting: Ints  # a connector that starts at each point, or -1,
    also_starting: Ints  # and the next that starts with it
    unseen: Int
    work: Int

    # The connectors are linked by last point, from the `nearest` to `end`, which stands for none.
    nearest: Int
    end: Int
    nearer: Ints
    farther: Ints
    cheapest: Ints  # of this one and all farther ones
    shared: Weight  # their weights and refunds, which a step under them must count only once

    # The landings are the entries 1 to `count` of a stack, the farthest first.
    count: Int
    landing: Ints
    under: Ints  # the nearest connector that covers it
    gain: Weights  # what the best relaxed path from there adds, if the step were free
    best: Weights  # what a step to this entry or a farther one adds at most, or 0
    best_entry: Ints

    def __init__(self, instance: Instance, price: WeightArray) -> None:
        self.weight, self.price, self.last = view(instance.weight), view(price), instance.last
        self.unseen = self.nearest = self.end = instance.connector_count
        self.work, self.count, self.shared = 0, 0, 0
        room = instance.connector_count + 2
        self.nearer, self.farther, self.cheapest = zeros(room), zeros(room), full(room, self.end)
        self.landing, self.under, self.best_entry = zeros(room), zeros(room), zeros(room)
        self.gain = view(np.zeros(room, instance.dtype))
        self.best = view(np.zeros(room, instance.dtype))
        self.starting, self.also_starting = full(instance.point_count, -1), zeros(room)
        self.under[0] = self.end
        first: Ints = instance.first
        for connector in range(self.end - 1, -1, -1):
            self.also_starting[connector] = self.starting[first[connector]]
            self.starting[first[connector]] = connector

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def pass_over(self, point: Int, value: Weight) -> Weight:
        """Move to the gap before the point, and return `value` plus the connectors over it."""
        while self.unseen and self.last[self.unseen - 1] == point:
            self.unseen = connector = self.unseen - 1
            self.farther[connector], self.nearer[connector] = self.nearest, -1
            self.nearer[self.nearest] = self.nearest = connector
            self.shared += self.weight[connector] + self.price[connector]
            self._compare(connector)
        self._offer(point, self.nearest, value)
        value += self.shared
        connector = self.starting[point]
        while connector >= 0:
            self._remove(connector)
            connector = self.also_starting[connector]
        return value

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _remove(self, connector: Int) -> Void:
        near, far = self.nearer[connector], self.farther[connector]
        self.nearer[far] = near
        if near < 0:
            self.nearest = far
        else:
            self.farther[near] = far
        while near >= 0 and self.cheapest[near] == connector:
            self._compare(near)
            near = self.nearer[near]
            self.work += 1
        worth: Weight = self.weight[connector] + self.price[connector]
        self.shared -= worth
        top = self.count
        while self.under[self.count] <= connector:
            self.count -= 1
        self.work += top - self.count
        for entry in range(self.count + 1, top + 1):
            under = far if self.under[entry] == connector else self.under[entry]
            self._offer(self.landing[entry], under, self.gain[entry] + worth)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _compare(self, connector: Int) -> Void:
        other = self.cheapest[self.farther[connector]]
        is_cheapest: Bool = other == self.end or self.price[connector] <= self.price[other]
        self.cheapest[connector] = connector if is_cheapest else other

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _offer(self, point: Int, under: Int, gain: Weight) -> Void:
        """Push a landing that is nearer than all others, unless it is of no use."""
        while self.count and self.gain[self.count] <= gain:
            self.count -= 1
        if under != self.under[self.count]:
            self.count = entry = self.count + 1
            self.landing[entry], self.under[entry], self.gain[entry] = point, under, gain
            self.best[entry] = max(gain - self.price[self.cheapest[under]], self.best[entry - 1])
            is_best: Bool = self.best[entry] > self.best[entry - 1]
            self.best_entry[entry] = entry if is_best else self.best_entry[entry - 1]
