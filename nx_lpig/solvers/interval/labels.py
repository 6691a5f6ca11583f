"""A label is a partial path, reduced to what decides how it can go on.

It stands at a gap between two points. Its *anchor* is the last point that it chose. The connectors
over the gap that it has not spent are its *unspent* list, and those of them that start after the
anchor are *untouched*: it has yet to collect their weight, and cannot take its next step by them.

Labels differ in a few connectors that end soon, and agree on the hundreds that end later. So a list
is an immutable chain of cells, the connector that ends first in front, and a change copies only the
cells before it. A label costs the same however many connectors lie over it.
"""

import numpy as np

from nx_lpig.core import cython
from nx_lpig.core.arrays import WeightArray, offsets_of, stable_order, zeros
from nx_lpig.core.memory import require_memory
from nx_lpig.solvers.interval.instance import Instance
from nx_lpig.solvers.interval.relaxation import NEAREST, Lookahead

if not cython.compiled:
    from nx_lpig.core.native import Bool, Int, Ints, Void, Weight, Weights, view


@cython.final
@cython.cclass
class SharedLists:
    """A list is the number of its first cell. Cell 0 is the empty list."""

    first: Ints
    last: Ints
    price: Weights
    price_array: WeightArray

    count: Int
    connector: Ints
    rest: Ints
    # Of the whole list that starts at each cell:
    size: Ints
    reach: Ints  # the sum of the last points
    worth: Weights  # the sum of the prices
    cheapest: Ints
    extended: Ints  # this list with the connector that was last inserted into it
    extended_by: Ints

    passed: Ints  # the cells that a change has to copy

    def __init__(self, instance: Instance, price: WeightArray) -> None:
        self.first, self.last = instance.first, instance.last
        self.price, self.price_array = view(price), price
        self.connector = self.rest = self.size = self.reach = zeros(0)
        self.cheapest = self.extended = self.extended_by = zeros(0)
        self.passed, self.count = zeros(instance.connector_count), 0
        self._grow()
        self.connector[0], self.count = instance.connector_count, 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def inserted(self, cell: Int, connector: Int) -> Int:
        """Insert one connector into all lists before the next, and they go on sharing."""
        depth: Int = 0
        while self.connector[cell] < connector and self.extended_by[cell] != connector:
            self.passed[depth], cell = cell, self.rest[cell]
            depth += 1
        if self.extended_by[cell] != connector:
            result = self._new(connector, cell)
            self.extended[cell], self.extended_by[cell] = result, connector
        result = self.extended[cell]
        for i in range(depth - 1, -1, -1):
            cell = self.passed[i]
            result = self._new(self.connector[cell], result)
            self.extended[cell], self.extended_by[cell] = result, connector
        return result

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def without_soonest(self, cell: Int, point: Int) -> Int:
        """Remove the first connector that has started by the point. There must be one."""
        depth: Int = 0
        while self.first[self.connector[cell]] > point:
            self.passed[depth], cell = cell, self.rest[cell]
            depth += 1
        result = self.rest[cell]
        for i in range(depth - 1, -1, -1):
            result = self._new(self.connector[self.passed[i]], result)
        return result

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def outlasts(self, a: Int, b: Int) -> Bool:
        """Whether, for each t, list a has at least as many connectors that reach t as b has."""
        if self.size[a] < self.size[b]:
            return False
        while self.size[a] > self.size[b]:
            a = self.rest[a]
        while a != b:
            if self.last[self.connector[a]] < self.last[self.connector[b]]:
                return False
            a, b = self.rest[a], self.rest[b]
        return True

    def compact(self, roots: Ints) -> None:
        """Free the cells of all lists but `roots`, which are renumbered in place."""
        moved_to: Ints = zeros(self.count)
        for i in range(len(roots)):
            cell = roots[i]
            while cell and not moved_to[cell]:
                moved_to[cell], cell = cell, self.rest[cell]
        count, self.count = self.count, 1
        for cell in range(1, count):
            if moved_to[cell]:
                moved_to[cell] = self._new(self.connector[cell], moved_to[self.rest[cell]])
        for i in range(len(roots)):
            roots[i] = moved_to[roots[i]]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _new(self, connector: Int, rest: Int) -> Int:
        if self.count == len(self.rest):
            with cython.gil:
                self._grow()
        cell, cheapest = self.count, self.cheapest[rest]
        self.connector[cell], self.rest[cell], self.extended_by[cell] = connector, rest, -1
        self.size[cell] = self.size[rest] + 1
        self.reach[cell] = self.reach[rest] + self.last[connector]
        self.worth[cell] = self.worth[rest] + self.price[connector]
        is_cheapest: Bool = not rest or self.price[connector] < self.price[cheapest]
        self.cheapest[cell] = connector if is_cheapest else cheapest
        self.count += 1
        return cell

    def _grow(self) -> None:
        room: Int = 2 * self.count + 256
        require_memory(200 * room, "The sweep")
        self.connector, self.rest = np.resize(self.connector, room), np.resize(self.rest, room)
        self.size, self.reach = np.resize(self.size, room), np.resize(self.reach, room)
        self.cheapest, self.extended = np.resize(self.cheapest, room), zeros(room)
        self.extended_by = zeros(room) - 1
        worth: Weights = view(np.zeros(room, self.price_array.dtype))
        for cell in range(self.count):
            worth[cell] = self.worth[cell]
        self.worth = worth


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
