"""A label is a partial path, reduced to what decides how it can go on.

It stands at a gap between two points. Its *anchor* is the last point that it chose. The connectors
over the gap that it has not spent are its *unspent* list, and those of them that start after the
anchor are *untouched*: it has yet to collect their weight, and cannot take its next step by them.
"""

import numpy as np

from nx_lpig.core import cython
from nx_lpig.core.arrays import WeightArray, offsets_of, stable_order, zeros
from nx_lpig.solvers.interval.instance import Instance
from nx_lpig.solvers.interval.relaxation import NEAREST, Lookahead

if not cython.compiled:
    from nx_lpig.core.native import Bool, Int, Ints, Void, Weight, Weights, view
    from nx_lpig.solvers.interval.sweeping.shared_lists import SharedLists


@cython.final
@cython.cclass
class Labels:
    """Room for so many labels, each known by its number."""

    anchor: Ints
    unspent: Ints
    untouched: Ints  # how many
    kind: Ints  # equal for labels that differ only in connectors beyond the lookahead
    potential: Weights  # the weight so far, plus that of the untouched connectors
    bound: Weights  # on every path that goes on from the label, or -1 if none does

    lists: SharedLists
    first: Ints
    last: Ints
    weight: Weights
    price: Weights
    by_first: Ints
    started: Ints

    offsets: Ints
    nearest: Ints
    gain: Weights
    further: Weights
    outcome: Weights  # for each entry of the lookahead, the label's bound if the step were free
    usable: Ints  # and the entry's connector if the label can step by it, or -1

    def __init__(self, instance: Instance, price: WeightArray, ahead: Lookahead, room: Int) -> None:
        self.anchor, self.unspent, self.untouched = zeros(room), zeros(room), zeros(room)
        self.potential = view(np.zeros(room, instance.dtype))
        self.bound = view(np.zeros(room, instance.dtype))
        self.kind = zeros(room)
        self.lists = SharedLists(instance, price)
        self.first, self.last = instance.first, instance.last
        self.weight, self.price = view(instance.weight), view(price)
        self.by_first = stable_order(instance.first)
        self.started = offsets_of(np.bincount(instance.first, minlength=instance.point_count))
        self.offsets, self.nearest = ahead.offsets, ahead.connector
        self.gain, self.further = view(ahead.gain), view(ahead.further)
        self.outcome, self.usable = view(np.zeros(NEAREST, instance.dtype)), zeros(NEAREST)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def land(self, label: Int, landed: Int, point: Int, own: Weight) -> Void:
        """Make `landed` the label that goes on to choose the point, or starts with it."""
        unspent, anchor = self.unspent[label], self.anchor[label]
        self.unspent[landed] = (
            self.lists.without_soonest(unspent, anchor) if anchor >= 0 else unspent
        )
        self.anchor[landed], self.untouched[landed] = point, 0
        self.potential[landed] = self.potential[label] + own

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def move_past(self, labels: Ints, start: Int, stop: Int, point: Int) -> Void:
        """Take ``labels[start:stop]`` from the gap before the point to that after it."""
        for i in range(start, stop):
            label = labels[i]
            cell = self.unspent[label]
            while cell and self.last[self.lists.connector[cell]] == point:
                connector, cell = self.lists.connector[cell], self.lists.rest[cell]
                if self.first[connector] > self.anchor[label]:
                    self.untouched[label] -= 1
                    self.potential[label] -= self.weight[connector]
            self.unspent[label] = cell
        for j in range(self.started[point + 1] - 1, self.started[point] - 1, -1):
            connector = self.by_first[j]
            for i in range(start, stop):
                label = labels[i]
                self.unspent[label] = self.lists.inserted(self.unspent[label], connector)
                self.untouched[label] += self.anchor[label] < point
                self.potential[label] += self.weight[connector]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def assess(self, label: Int, point: Int) -> Void:
        """Set the bound: the best relaxed path onwards, with each unspent connector refunded."""
        start, count = self.offsets[point], self.offsets[point + 1] - self.offsets[point]
        cell, untouched = self.unspent[label], self.untouched[label]
        potential: Weight = self.potential[label]
        kind: Int = untouched
        for i in range(count):
            self.outcome[i] = potential + self.lists.worth[cell] + self.gain[start + i]
            self.usable[i], connector = -1, self.nearest[start + i]
            kind = 2 * kind + (self.lists.connector[cell] == connector)
            if self.lists.connector[cell] == connector:
                cell = self.lists.rest[cell]
                if self.first[connector] <= self.anchor[label]:
                    self.usable[i] = connector
                else:  # a step that lands further on passes over it
                    potential -= self.weight[connector]
                    untouched -= 1
        bound: Weight = -1
        cheapest: Int = -1
        if self.lists.size[cell] > untouched:
            bound = potential + self.lists.worth[cell] + self.further[point]
            cheapest = self.lists.cheapest[cell]
        for i in range(count - 1, -1, -1):
            connector = self.usable[i]
            if connector >= 0 and (cheapest < 0 or self.price[connector] < self.price[cheapest]):
                cheapest = connector
            if cheapest >= 0:
                bound = max(bound, self.outcome[i] - self.price[cheapest])
        self.bound[label], self.kind[label] = bound, kind

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def dominates(self, a: Int, b: Int) -> Bool:
        """Whether a can go on in every way that b can, and ends up no lighter."""
        return (
            self.potential[a] >= self.potential[b]
            and self.untouched[a] <= self.untouched[b]
            and self.lists.outlasts(self.unspent[a], self.unspent[b])
        )
