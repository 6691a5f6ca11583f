"""Move over the points with a set of labels, each of which is a partial path.

At each point a label passes by, or lands by spending the soonest-ending connector left to it. A
label is dropped when another can do all that it can, or when the relaxation shows that it cannot
beat the best path known. If too many are left the most promising go on, as in a beam search.
"""

from dataclasses import dataclass

import numpy as np

from nx_lpig.core import cython
from nx_lpig.core.arrays import BoolArray, WeightArray, arange, zeros
from nx_lpig.core.memory import require_memory
from nx_lpig.core.sums import sum_by
from nx_lpig.core.widths import any_width
from nx_lpig.solvers.interval.instance import Instance
from nx_lpig.solvers.interval.relaxation import Lookahead, relax

if not cython.compiled:
    from nx_lpig.core.native import Bool, Int, Ints, Void, Weight, Weights, check_signals, view
    from nx_lpig.solvers.interval.labels import Labels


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
    quota: int | None = None,
    guide: BoolArray | None = None,
    stiffness: int = 0,
    *,
    all_or_nothing: bool = False,
) -> Sweep:
    """Look for paths that weigh `target` or more, where all weights are multiples of `unit`.

    Of more than `width` labels, the most promising go on, or with `all_or_nothing` it stops.
    Labels that differ only in long connectors would crowd out the rest, and `quota` limits them.
    A `guide` is a choice that reaches the target. Its label, or a better one, always has room.
    A label with d more or fewer connectors left than that one ranks lower by `stiffness` · d².
    """
    frontier: _Frontier = _Frontier(instance, price, target, unit, width, quota or width)
    frontier.stiffness = stiffness
    frontier.most_strain = min(instance.total_weight() // max(stiffness, 1), 2**62)
    return frontier.run(instance, guide, all_or_nothing)


@cython.final
@cython.cclass
class _Histories:
    """The points that the partial paths have chosen, as a tree, so that they share their starts.

    A history is a `point` and the history `before` it. History 0 is empty.
    """

    point: Ints
    before: Ints
    count: Int

    def __init__(self) -> None:
        self.point, self.before, self.count = zeros(256), zeros(256), 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def extended(self, history: Int, point: Int) -> Int:
        if self.count == len(self.point):
            with cython.gil:
                require_memory(48 * self.count, "The sweep")
                self.point = np.resize(self.point, 2 * self.count)
                self.before = np.resize(self.before, 2 * self.count)
        self.point[self.count], self.before[self.count] = point, history
        self.count += 1
        return self.count - 1

    def chosen(self, history: Int, point_count: Int) -> BoolArray:
        marks: Ints = zeros(point_count)
        while history:
            marks[self.point[history]], history = 1, self.before[history]
        return np.asarray(marks, bool)


@cython.final
@cython.cclass
class _Frontier:
    labels: Labels
    # The numbers of all labels. The first is the empty path, from which new ones start. Those up
    # to `count` are in use, and the rest are free.
    slots: Ints
    count: Int
    scratch: Ints
    # Of the labels kept so far, in rank order, which scans faster.
    kept_potential: Weights
    kept_reach: Ints

    histories: _Histories
    history: Ints  # of each label; it ends before the anchor until the label has been kept there
    best_history: Int

    own: Weights
    starting: Weights  # the weight of the connectors that start at each point
    starting_at: Weights  # the bound on paths that start there
    target: Weight
    unit: Weight
    width: Int
    quota: Int
    follower: Int  # the label that can still do as the guide does, or -1
    missed: Weight
    promise: Weights  # by which the labels rank
    stiffness: Weight
    most_strain: Int  # a larger d² counts as this, so as not to overflow

    def __init__(
        self,
        instance: Instance,
        price: WeightArray,
        target: Weight,
        unit: Weight,
        width: Int,
        quota: Int,
    ) -> None:
        room: Int = 2 * width + 4  # the empty path, the labels and the follower, and their landings
        require_memory(200 * room, f"A sweep with {width:,} labels")
        self.starting_at = view(relax(instance, price, ahead := Lookahead(instance)).starting_at)
        self.labels = Labels(instance, price, ahead, room)
        self.labels.anchor[0] = -1
        self.slots, self.count, self.scratch = arange(room), 1, zeros(room)
        self.kept_potential, self.kept_reach = view(np.zeros(room, instance.dtype)), zeros(room)
        self.histories, self.history, self.best_history = _Histories(), zeros(room), 0
        self.own = view(instance.own)
        self.starting = view(sum_by(instance.first, instance.weight, instance.point_count))
        self.target, self.unit, self.width, self.quota = target, unit, width, quota
        self.follower, self.missed = 0, -1
        self.promise = view(np.zeros(room, instance.dtype))

    def run(self, instance: Instance, guide: BoolArray | None, all_or_nothing: Bool) -> Sweep:
        size: Int = instance.point_count
        guided: Ints = zeros(size) if guide is None else guide.astype(np.int64)
        last_start = size - 1
        while last_start >= 0 and self.starting_at[last_start] < self.target:
            last_start -= 1
        crowded: Int = 0
        most: Int = 0
        work: Int = 0
        with cython.nogil:
            for point in range(size):
                if self.labels.lists.count > crowded:
                    with cython.gil:
                        self._compact()
                    crowded = 4 * self.labels.lists.count + 16_000
                cells = self.labels.lists.count
                self._land(point, guided[point])
                self.labels.move_past(self.slots, point >= last_start, self.count, point)
                self._drop_hopeless(point)
                self._rank()
                candidates, self.count = self.count, 1
                for i in range(1, candidates):
                    self._keep_if_needed(i, point)
                    work = check_signals(work + self.count + 50)
                work = check_signals(work + 10 * (self.labels.lists.count - cells))
                most = max(most, self.count - 1)
                if all_or_nothing and self.missed >= 0:
                    break
        chosen = self.histories.chosen(self.best_history, size) if self.best_history else None
        missed = instance.total_weight() if all_or_nothing and self.missed >= 0 else self.missed
        return Sweep(chosen, missed, most)

    def _compact(self) -> None:
        unspent, in_use = np.asarray(self.labels.unspent), np.asarray(self.slots)[: self.count]
        self.labels.lists.compact(roots := unspent[in_use])
        unspent[in_use] = roots

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _land(self, point: Int, guided: Bool) -> Void:
        """Add a landing for each label, and note the heaviest path that ends here."""
        passing = self.count
        for i in range(0 if self.starting_at[point] >= self.target else 1, passing):
            label, landed = self.slots[i], self.slots[self.count]
            self.count += 1
            self.labels.land(label, landed, point, self.own[point])
            self.history[landed] = self.history[label]
            if guided and label == self.follower:
                self.follower = landed
            weight: Weight = self.labels.potential[landed] + self.starting[point]
            if weight >= self.target:
                self.target = weight + self.unit
                self.best_history = self.histories.extended(self.history[label], point)
        if guided and self.follower == 0:  # the guide cannot reach the target any more
            self.follower = -1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _drop_hopeless(self, point: Int) -> Void:
        kept: Int = 1
        for i in range(1, self.count):
            label = self.slots[i]
            self.labels.assess(label, point)
            if self.labels.bound[label] >= self.target:
                self.slots[i], self.slots[kept] = self.slots[kept], label
                kept += 1
            elif label == self.follower:
                self.follower = -1
        self.count = kept

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _rank(self) -> Void:
        """Merge sort the labels, the most promising first."""
        for i in range(1, self.count):
            label = self.slots[i]
            apart: Int = self._left(label) - self._left(self.follower) if self.follower > 0 else 0
            strain: Int = min(apart * apart, self.most_strain)
            if not cython.compiled:
                strain = int(strain)  # numpy's integers overflow
            self.promise[label] = self.labels.bound[label] - self.stiffness * strain
        size: Int = 1
        while size < self.count:
            start: Int = 1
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
        if self.promise[a] != self.promise[b]:
            return self.promise[a] > self.promise[b]
        if self.labels.potential[a] != self.labels.potential[b]:
            return self.labels.potential[a] > self.labels.potential[b]
        return self._reach(a) > self._reach(b)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _left(self, label: Int) -> Int:
        return self.labels.lists.size[self.labels.unspent[label]]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _reach(self, label: Int) -> Int:
        """No label reaches less than one that it dominates."""
        return self.labels.lists.reach[self.labels.unspent[label]]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _keep_if_needed(self, i: Int, point: Int) -> Bool:
        """Add the label of rank i to those kept, unless one of them makes it redundant."""
        label, kept = self.slots[i], self.count
        alike: Int = 0
        for j in range(1, kept if self.quota <= kept <= self.width else 0):
            alike += self.labels.kind[self.slots[j]] == self.labels.kind[label]
        is_full: Bool = (kept > self.width or alike >= self.quota) and label != self.follower
        if (is_full and self.labels.bound[label] <= self.missed) or self._is_redundant(label):
            return False
        if is_full:
            self.missed = self.labels.bound[label]
            return False
        self.slots[i], self.slots[kept] = self.slots[kept], label
        self.kept_potential[kept] = self.labels.potential[label]
        self.kept_reach[kept] = self._reach(label)
        self.count += 1
        if self.labels.anchor[label] == point:
            self.history[label] = self.histories.extended(self.history[label], point)
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _is_redundant(self, label: Int) -> Bool:
        reach = self._reach(label)
        potential: Weight = self.labels.potential[label]
        for i in range(self.count - 1, 0, -1):
            may_dominate: Int = (self.kept_reach[i] >= reach) & (
                self.kept_potential[i] >= potential
            )
            if may_dominate and self.labels.dominates(self.slots[i], label):
                if label == self.follower:
                    self.follower = self.slots[i]
                return True
        return False
