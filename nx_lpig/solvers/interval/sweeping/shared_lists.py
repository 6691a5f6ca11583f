"""Sorted lists of connectors that share their far ends.

The labels of a sweep differ in a few connectors that end soon, and agree on the hundreds that end
later. So a list is an immutable chain of cells, the connector that ends first in front, and a
change copies only the cells before it. A label costs the same however many connectors lie over it.
"""

import numpy as np

from nx_lpig.core import cython
from nx_lpig.core.arrays import WeightArray, zeros
from nx_lpig.core.memory import require_memory
from nx_lpig.solvers.interval.instance import Instance

if not cython.compiled:
    from nx_lpig.core.native import Bool, Int, Ints, Weights, view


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
