"""Sets of nodes with a light border, found by pushing flow along shortest ways."""

from typing import NamedTuple

import numpy as np

from nx_lpig.core import cython
from nx_lpig.core.adjacency import Adjacency
from nx_lpig.core.arrays import IntArray, zeros

if not cython.compiled:
    from nx_lpig.core.native import Bool, Floats, Int, Ints, Void

_TRICKLE = cython.declare(float, 2e-3)  # a link with less room than this counts as full


class Borders(NamedTuple):
    """Link ``link[i]`` leaves set ``owner[i]``, in ascending order. Each set holds its `source`."""

    owner: IntArray
    link: IntArray
    source: IntArray


@cython.final
@cython.cclass
class MinCuts:
    """The root is the node after those of `around`, and is in no set.

    A search stops once it has spent its `work`, or has listed `room` links.
    """

    offsets: Ints
    targets: Ints
    link_at: Ints  # by entry
    capacity: Floats  # by link, and so is the next
    flow: Floats  # from the lower node to the higher
    wet: Ints  # the nodes that flow has left, and so many of them
    wet_count: Int
    is_wet: Ints
    is_sink: Ints
    queue: Ints  # the nodes that the last search reached, and so many of them
    reached: Int
    seen: Ints
    stamp: Int
    came_from: Ints
    came_by: Ints
    owner: Ints
    link: Ints
    source: Ints
    listed: Int
    count: Int
    room: Int
    work: Int

    def __init__(
        self, around: Adjacency, link_at: Ints, capacity: Floats, room: Int, work: Int
    ) -> None:
        size = len(around) + 1
        self.offsets, self.targets, self.link_at = around.offsets, around.targets, link_at
        self.capacity, self.flow = capacity, np.zeros(len(capacity))
        self.wet, self.is_wet, self.is_sink = zeros(size), zeros(size), zeros(size)
        self.queue, self.seen = zeros(size), zeros(size)
        self.came_from, self.came_by, self.source = zeros(size), zeros(size), zeros(size)
        self.owner, self.link = zeros(room + len(capacity)), zeros(room + len(capacity))
        self.is_sink[size - 1], self.room, self.work = True, room, work
        self.wet_count = self.reached = self.stamp = self.listed = self.count = 0

    def around_each(self, nodes: Ints, demand: Floats) -> Borders:
        """For each node, a set without the earlier ones whose border falls short of its demand."""
        with cython.nogil:
            for i in range(len(nodes)):
                if self._is_cut_off(nodes[i], demand[nodes[i]]):
                    self._list_border(nodes[i])
                self.is_sink[nodes[i]] = True
        owner, link = np.array(self.owner[: self.listed]), np.array(self.link[: self.listed])
        return Borders(owner, link, np.array(self.source[: self.count]))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _is_cut_off(self, source: Int, demand: float) -> Bool:
        """Whether less than the demand can flow to the sinks. The queue then has the set."""
        node: Int = source
        while demand > 0 and self.work > 0 and self.listed < self.room:
            sink = self._nearest_sink(source)
            if sink < 0:
                node = sink
                break
            amount, node = demand, sink
            while node != source:
                amount = min(amount, self._room(self.came_by[node], self.came_from[node], node))
                node = self.came_from[node]
            demand, node = demand - amount, sink
            while node != source:
                before = self.came_from[node]
                self.flow[self.came_by[node]] += amount if before < node else -amount
                if not self.is_wet[before]:
                    self.wet[self.wet_count], self.is_wet[before] = before, True
                    self.wet_count += 1
                node = before
        for i in range(self.wet_count):
            self.is_wet[self.wet[i]] = False
            for entry in range(self.offsets[self.wet[i]], self.offsets[self.wet[i] + 1]):
                self.flow[self.link_at[entry]] = 0
        self.wet_count = 0
        return node < 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _nearest_sink(self, source: Int) -> Int:
        """By breadth-first search along the links that have room. -1 if there is none."""
        self.stamp += 1
        self.queue[0], self.reached, self.seen[source] = source, 1, self.stamp
        done: Int = 0
        while done < self.reached:
            node = self.queue[done]
            done += 1
            self.work -= 4 * (self.offsets[node + 1] - self.offsets[node])
            for entry in range(self.offsets[node], self.offsets[node + 1]):
                other, link = self.targets[entry], self.link_at[entry]
                if self.seen[other] != self.stamp and self._room(link, node, other) > _TRICKLE:
                    self.came_from[other], self.came_by[other] = node, link
                    if self.is_sink[other]:
                        return other
                    self.queue[self.reached], self.seen[other] = other, self.stamp
                    self.reached += 1
        return -1

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-2)
    def _room(self, link: Int, tail: Int, head: Int) -> float:
        return self.capacity[link] - (self.flow[link] if tail < head else -self.flow[link])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _list_border(self, source: Int) -> Void:
        for i in range(self.reached):
            for entry in range(self.offsets[self.queue[i]], self.offsets[self.queue[i] + 1]):
                if self.seen[self.targets[entry]] != self.stamp:
                    self.owner[self.listed], self.link[self.listed] = (
                        self.count,
                        self.link_at[entry],
                    )
                    self.listed += 1
        self.source[self.count] = source
        self.count += 1
