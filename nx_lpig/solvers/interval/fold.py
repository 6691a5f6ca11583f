"""Fold: a connector over one run of points joins the two heaviest of them, and disappears.

In a run, all points lie under the same connectors, so a path that visits any can visit the
heaviest, and the run's own connector buys it the second heaviest too. Removing a connector may
join its run to the next, so one pass from the inside out dissolves any tree of nested intervals.
"""

import numpy as np

from nx_lpig.core import cython
from nx_lpig.core.arrays import BoolArray, IntArray, WeightArray, arange, full, offsets_of
from nx_lpig.core.widths import any_width
from nx_lpig.solvers.interval.instance import Instance, Reduction

if not cython.compiled:
    from nx_lpig.core.native import Int, Ints, Void, Weight, Weights, view


def fold(instance: Instance) -> Reduction:
    image, first, last = folded(instance)
    return instance.regrouped(int(image.max()) + 1, image, first, last)


@any_width
def folded(instance: Instance) -> tuple[IntArray, IntArray, IntArray]:
    """The new number of each point, and the new range of each connector."""
    runs = _Runs(instance)
    home = runs.fold_connectors(instance.first, instance.last, instance.weight)
    owner = runs.owners()
    survives: BoolArray = owner == arange(instance.point_count)
    before = offsets_of(survives)
    image, is_folded = before[owner], home >= 0
    first = np.where(is_folded, image[home], before[instance.first])
    return image, first, np.where(is_folded, image[home], before[instance.last + 1] - 1)


@cython.final
@cython.cclass
class _Runs:
    """The maximal runs of points between connector ends, each with a skew heap of its points."""

    walls: Ints  # walls[p]: connectors that start at p or end at p - 1; a run lies between two
    other_end: Ints  # for the first or last point of a run, the point at its other end
    heaviest: Ints  # for the first point of a run, the root of its heap
    left: Ints
    right: Ints
    own: Weights
    joined_to: Ints

    def __init__(self, instance: Instance) -> None:
        size = instance.point_count
        ends = np.concatenate([instance.first, instance.last + 1, [0, size]])
        self.walls = np.bincount(ends)
        self.other_end = arange(size)
        self.heaviest = arange(size)
        self.left = full(size, -1)
        self.right = full(size, -1)
        self.own = view(instance.own.copy())
        self.joined_to = arange(size)

    def fold_connectors(self, first: Ints, last: Ints, weights: WeightArray) -> IntArray:
        """Fold all that can be, and return the point that took in each connector, or -1."""
        weight: Weights = view(weights)
        homes = full(len(first), -1)
        home: Ints = homes
        with cython.nogil:
            for point in range(len(self.left)):
                self._join_at(point)
            for connector in range(len(first)):
                start, end = first[connector], last[connector]
                if self.other_end[start] == end:
                    home[connector] = self._join_two_heaviest(start, weight[connector])
                    self.walls[start] -= 1
                    self.walls[end + 1] -= 1
                    self._join_at(start)
                    self._join_at(end + 1)
        return homes

    def owners(self) -> IntArray:
        """For each point, the surviving point that it is now part of."""
        owner = np.asarray(self.joined_to)
        while not np.array_equal(owner, further := owner[owner]):
            owner = further
        return owner

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _join_at(self, point: Int) -> Void:
        """Join the runs on either side of the gap before `point`, unless a wall stands there."""
        if self.walls[point] == 0:
            start, end = self.other_end[point - 1], self.other_end[point]
            self.other_end[start], self.other_end[end] = end, start
            self.heaviest[start] = self._meld(self.heaviest[start], self.heaviest[point])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _join_two_heaviest(self, run: Int, weight: Weight) -> Int:
        top = self.heaviest[run]
        self.own[top] = self.own[top] + weight
        second = self._meld(self.left[top], self.right[top])
        if second >= 0:
            self.own[top] = self.own[top] + self.own[second]
            self.joined_to[second] = top
            self.left[top] = self._meld(self.left[second], self.right[second])
            self.right[top] = -1
        return top

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _meld(self, a: Int, b: Int) -> Int:
        if a < 0 or b < 0:
            return max(a, b)
        if self.own[a] < self.own[b]:
            a, b = b, a
        root = a
        while b >= 0:  # `a` is in place; its right heap and `b` meld into its new left heap
            rest = self.right[a]
            self.right[a] = self.left[a]
            if rest < 0 or self.own[rest] < self.own[b]:
                rest, b = b, rest
            self.left[a] = rest
            a = rest
        return root
