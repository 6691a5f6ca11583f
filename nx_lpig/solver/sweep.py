"""The frontier sweep: a dynamic program over the partial paths that could still win.

A *label* is a choice of points so far: its weight, its last point (the anchor), and the connectors
that it has spent and that have not ended yet. At each point a label passes by, or lands by spending
the soonest-ending connector left to it. A label is dropped when another can do all that it can, or
when the relaxation shows that it cannot beat the best path known.
"""

from dataclasses import dataclass

import numpy as np

from nx_lpig.core import cython
from nx_lpig.core.arrays import BoolArray, WeightArray, arange, zeros
from nx_lpig.core.memory import require_memory
from nx_lpig.core.sums import sum_over
from nx_lpig.core.widths import any_width
from nx_lpig.solver.instance import Instance
from nx_lpig.solver.relaxation import Cuts, relax

if not cython.compiled:
    from nx_lpig.core.native import Bool, Int, Ints, Void, Weight, Weights, check_signals, view


@dataclass(frozen=True)
class Sweep:
    """The heaviest path found that reaches the target, if any, and a bound on all that were missed.

    A sweep that had room for all its labels misses none, and `missed` is then -1.
    """

    chosen: BoolArray | None
    missed: int
    most_labels: int


@any_width
def sweep(
    instance: Instance,
    price: WeightArray,
    target: int,
    unit: int,
    width: int,
    *,
    give_up: bool = False,
    guide: BoolArray | None = None,
) -> Sweep:
    """Look for paths that weigh `target` or more, where all weights are multiples of `unit`.

    Of more than `width` labels, the most promising go on, or with `give_up` the sweep stops.
    A `guide` is a choice that reaches the target. Its label, or a better one, always has room.
    """
    return _Frontier(instance, price, target, unit, width).run(instance, give_up, guide)


@cython.final
@cython.cclass
class _Frontier:
    first: Ints
    last: Ints
    connector_weight: Weights
    offsets: Ints
    crossing: Ints
    price: Weights
    ahead: Weights
    target: Weight
    unit: Weight
    width: Int

    # Labels live in numbered slots. The first `count` of `slots` are in use, and the rest are free.
    slots: Ints
    count: Int
    weight: Weights
    anchor: Ints
    spent: Ints  # `depth` entries for each slot, the last to end first
    spent_count: Ints
    depth: Int
    next_connector: Ints  # the one to spend on landing
    seen: Ints  # how many of the crossing connectors cover the anchor
    sketch: Ints  # see `_set_lanes`
    lanes: Ints  # for each crossing connector, what spending it adds to a sketch
    potential: Weights  # the weight, plus that of the crossing connectors not yet touched
    bound: Weights
    scratch: Ints
    kept_potential: Weights  # copies in rank order, which scan faster
    kept_sketch: Ints

    # A trail is a point and the trail before it, or -1. A label's trail ends before its anchor
    # until the label has survived the point where it landed.
    trail: Ints
    trails: Ints
    trail_count: Int
    best_trail: Int

    follower: Int  # the label that can still do as the guide does; -1 before it, and -2 after

    missed: Weight
    most_labels: Int

    def __init__(
        self, instance: Instance, price: WeightArray, target: Weight, unit: Weight, width: Int
    ) -> None:
        relax(instance, price, cuts := Cuts(instance))
        self.first, self.last = instance.first, instance.last
        self.connector_weight = view(instance.weight)
        self.offsets, self.crossing = cuts.offsets, cuts.connector
        self.price, self.ahead = view(price), view(cuts.ahead)
        self.target, self.unit, self.width = target, unit, width

        capacity: Int = 2 * width + 3  # each label and the follower, their landings, and a new path
        self.depth = cuts.depth + 1
        require_memory(8 * capacity * (self.depth + 10), f"A sweep with {width:,} labels")
        self.slots, self.count = arange(capacity), 0
        self.weight = view(np.zeros(capacity, instance.dtype))
        self.potential = view(np.zeros(capacity, instance.dtype))
        self.bound = view(np.zeros(capacity, instance.dtype))
        self.spent, self.spent_count = zeros(capacity * self.depth), zeros(capacity)
        self.anchor, self.next_connector = zeros(capacity), zeros(capacity)
        self.seen, self.sketch, self.trail = zeros(capacity), zeros(capacity), zeros(capacity)
        self.scratch, self.kept_sketch = zeros(capacity), zeros(width + 1)
        self.lanes = zeros(self.depth)
        self.kept_potential = view(np.zeros(width + 1, instance.dtype))
        self.trails, self.trail_count, self.best_trail = zeros(0), 0, -1
        self.missed, self.most_labels, self.follower = -1, 0, -1

    def run(self, instance: Instance, give_up: Bool, guide: BoolArray | None) -> Sweep:
        size: Int = instance.point_count
        guided: Ints = zeros(size) if guide is None else guide.astype(np.int64)
        starting: Weights = view(
            sum_over(instance.own, instance.first, instance.first, instance.weight)
        )
        covering: Weights = view(
            sum_over(instance.own, instance.first, instance.last, instance.weight)
        )
        gave_up: Bool = False
        point: Int = 0
        unchecked: Int = 0
        while point < size and not gave_up:
            room: Int = self._grow_trails()
            with cython.nogil:
                while point < size and not gave_up and self.trail_count + self.width + 1 < room:
                    self._land(point, starting[point], covering[point])
                    if guided[point]:
                        self._follow_landing()
                    self._note_best(point)
                    self._drop_hopeless(point)
                    self._rank()
                    candidates, self.count = self.count, 0
                    for i in range(candidates):
                        self._keep_if_needed(i, point)
                        unchecked = check_signals(unchecked + self.count + self.depth)
                    self.most_labels = max(self.most_labels, self.count)
                    gave_up = give_up and self.missed >= 0
                    point += 1
        missed = instance.total_weight() if gave_up else self.missed
        return Sweep(self._best_choice(size), missed, self.most_labels)

    def _grow_trails(self) -> Int:
        room: Int = 2 * self.trail_count + 16 * self.width
        require_memory(32 * room, f"A sweep with {self.width:,} labels")
        self.trails = np.append(self.trails, zeros(2 * room - len(self.trails)))
        return room

    def _best_choice(self, size: Int) -> BoolArray | None:
        chosen = np.zeros(size, bool)
        trail = self.best_trail
        while trail >= 0:
            chosen[self.trails[2 * trail]] = True
            trail = self.trails[2 * trail + 1]
        return chosen if self.best_trail >= 0 else None

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _land(self, point: Int, starting: Weight, covering: Weight) -> Void:
        """Add a landing for each label, and a path that starts here."""
        for i in range(self.count):
            label, landed = self.slots[i], self.slots[self.count + i]
            self._place(landed, point, self.potential[label] + starting, self.trail[label])
            source, copy = label * self.depth, landed * self.depth
            position = self.spent_count[label]
            self.spent_count[landed] = position + 1
            while position and self.spent[source + position - 1] < self.next_connector[label]:
                self.spent[copy + position] = self.spent[source + position - 1]
                position -= 1
            self.spent[copy + position] = self.next_connector[label]
            for j in range(position):
                self.spent[copy + j] = self.spent[source + j]
        self._place(self.slots[2 * self.count], point, covering, -1)
        self.count = 2 * self.count + 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _follow_landing(self) -> Void:
        passing = self.count // 2
        if self.follower == -1:
            self.follower = self.slots[2 * passing]
        for i in range(passing):
            if self.slots[i] == self.follower:
                self.follower = self.slots[passing + i]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _place(self, label: Int, point: Int, weight: Weight, trail: Int) -> Void:
        self.anchor[label], self.weight[label], self.trail[label] = point, weight, trail
        self.spent_count[label] = 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _note_best(self, point: Int) -> Void:
        best = self.slots[0]
        for i in range(self.count):
            if self.weight[self.slots[i]] > self.weight[best]:
                best = self.slots[i]
        if self.weight[best] >= self.target:
            self.target = self.weight[best] + self.unit
            self.best_trail = self._new_trail(point, self.trail[best])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _drop_hopeless(self, point: Int) -> Void:
        self._set_lanes(point)
        kept: Int = 0
        for i in range(self.count):
            label = self.slots[i]
            self._assess(label, point)
            if self.bound[label] >= self.target:
                self.slots[i], self.slots[kept] = self.slots[kept], label
                kept += 1
            elif label == self.follower:
                self.follower = -2
        self.count = kept

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _set_lanes(self, point: Int) -> Void:
        """A sketch holds ten 6-bit counts: of the untouched connectors, and of the spent ones that
        reach each of nine points. A label dominates another only if none of its counts is larger.
        """
        start, size = self.offsets[point], self.offsets[point + 1] - self.offsets[point]
        ones: Int = 0x0041041041041041
        lane: Int = 1
        for i in range(size):
            end = self.last[self.crossing[start + i]]
            while end < self.last[self.crossing[start + (size - 1) * lane // 9]]:
                lane += 1
            self.lanes[i] = ones >> 6 * lane  # a one in this lane and all after it

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _assess(self, label: Int, point: Int) -> Void:
        """Work out what the label can still do with the connectors that go on past `point`."""
        anchor, row, count = self.anchor[label], label * self.depth, self.spent_count[label]
        start, stop = self.offsets[point], self.offsets[point + 1]
        spent: Int = 0
        seen: Int = 0
        sketch: Int = 0
        soonest: Int = -1
        untouched: Weight = 0
        counted: Weight = 0  # what `ahead` counts but this label cannot collect
        cheapest: Weight = 0
        future: Weight = 0
        for entry in range(start, stop):
            connector = self.crossing[entry]
            if self.first[connector] > anchor:
                untouched += self.connector_weight[connector]
            else:
                seen += 1
                counted += self.connector_weight[connector]
                if spent < count and self.spent[row + spent] == connector:
                    spent += 1
                    counted += self.price[connector]
                    if spent <= 31:
                        sketch += self.lanes[entry - start]
                else:
                    if soonest < 0 or self.price[connector] < cheapest:
                        cheapest = self.price[connector]
                    soonest = connector
            if seen > spent:
                future = max(future, self.ahead[entry] - counted - cheapest)
        self.spent_count[label], self.seen[label] = spent, seen
        self.sketch[label] = min(stop - start - seen, 31) << 54 | sketch
        self.next_connector[label] = soonest
        self.potential[label] = self.weight[label] + untouched
        self.bound[label] = self.weight[label] + future

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _rank(self) -> Void:
        """Merge sort the labels, the most promising first."""
        size: Int = 1
        while size < self.count:
            start: Int = 0
            while start + size < self.count:
                middle, stop = start + size, min(start + 2 * size, self.count)
                self._merge(start, middle, stop)
                start = stop
            size *= 2

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _merge(self, start: Int, middle: Int, stop: Int) -> Void:
        for i in range(start, middle):
            self.scratch[i] = self.slots[i]
        left, right = start, middle
        while left < middle:
            if right < stop and self._ranks_above(self.slots[right], self.scratch[left]):
                self.slots[left + right - middle] = self.slots[right]
                right += 1
            else:
                self.slots[left + right - middle] = self.scratch[left]
                left += 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _ranks_above(self, a: Int, b: Int) -> Bool:
        if self.bound[a] != self.bound[b]:
            return self.bound[a] > self.bound[b]
        if self.potential[a] != self.potential[b]:
            return self.potential[a] > self.potential[b]
        return self.sketch[a] < self.sketch[b]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _keep_if_needed(self, i: Int, point: Int) -> Bool:
        """Add the label of rank i to those kept, unless one of them makes it redundant."""
        label, kept = self.slots[i], self.count
        is_full: Bool = kept >= self.width and label != self.follower
        if (is_full and self.bound[label] <= self.missed) or self._is_redundant(label):
            return False
        if is_full:
            self.missed = self.bound[label]
            return False
        self.slots[i], self.slots[kept] = self.slots[kept], label
        self.kept_potential[kept] = self.potential[label]
        self.kept_sketch[kept] = self.sketch[label]
        self.count += 1
        if self.anchor[label] == point:
            self.trail[label] = self._new_trail(point, self.trail[label])
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _is_redundant(self, label: Int) -> Bool:
        # One subtraction compares all ten counts: a count that is too large clears its guard bit.
        guards: Int = 0x0820820820820820
        padded = self.sketch[label] | guards
        potential: Weight = self.potential[label]
        for i in range(self.count - 1, -1, -1):
            spent_no_more: Int = (padded - self.kept_sketch[i]) & guards == guards
            lost_no_more: Int = self.kept_potential[i] >= potential
            if spent_no_more & lost_no_more and self._dominates(self.slots[i], label):
                if label == self.follower:
                    self.follower = self.slots[i]
                return True
        return False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _dominates(self, a: Int, b: Int) -> Bool:
        """Whether a has lost no more, is anchored no earlier, and has spent no more than b."""
        if (
            self.potential[a] < self.potential[b]
            or self.seen[a] < self.seen[b]
            or self.spent_count[a] > self.spent_count[b]
        ):
            return False
        for j in range(self.spent_count[a]):
            mine, theirs = self.spent[a * self.depth + j], self.spent[b * self.depth + j]
            if mine > theirs and self.last[mine] > self.last[theirs]:
                return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _new_trail(self, point: Int, before: Int) -> Int:
        self.trails[2 * self.trail_count], self.trails[2 * self.trail_count + 1] = point, before
        self.trail_count += 1
        return self.trail_count - 1
