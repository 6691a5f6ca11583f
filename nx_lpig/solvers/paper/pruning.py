"""Make a deletion set minimal: put its vertices back, shortest first, while no claw appears.

This step is not in the paper. A claw is three disjoint intervals a < b < c, and one that reaches
from the right end of a to the left end of c. With one of the four given, the others can be chosen
greedily, so each test is a few queries of O(log n).
"""

import numpy as np

from nx_lpig.core import cython
from nx_lpig.core.arrays import BoolArray, IntArray, full, stable_order
from nx_lpig.solvers.paper.representation import Representation

if not cython.compiled:
    from nx_lpig.core.native import Bool, Int, Ints, Void, check_signals


def minimal_subset(graph: Representation, deleted: IntArray) -> BoolArray:
    """Which of the `deleted` vertices cannot be put back."""
    needed = np.zeros(len(graph), bool)
    if len(deleted):
        needed[deleted] = True
        rest = _ClawFree(graph.left[~needed], graph.right[~needed], 2 * len(graph))
        deleted = deleted[stable_order((graph.right - graph.left)[deleted])]
        needed[deleted] = rest.put_back(graph.left[deleted], graph.right[deleted]) == 0
    return needed


@cython.final
@cython.cclass
class _Maxima:
    """A Fenwick tree for the largest value stored below a key, or -1."""

    tree: Ints

    def __init__(self, keys: IntArray, values: IntArray, size: Int) -> None:
        tree = full(size + 1, -1)
        tree[keys + 1] = values
        self.tree = np.maximum.accumulate(tree)  # an entry may as well cover its whole prefix

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def store(self, key: Int, value: Int) -> Void:
        i = key + 1
        while i < len(self.tree):
            self.tree[i] = max(self.tree[i], value)
            i += i & -i

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def below(self, key: Int) -> Int:
        best: Int = -1
        while key > 0:
            best = max(best, self.tree[key])
            key -= key & -key
        return best


@cython.final
@cython.cclass
class _ClawFree:
    """A claw-free set of intervals. Each tree is named for its values and then its keys."""

    end: Int
    right_by_left: _Maxima
    right_by_right: _Maxima
    left_by_right: _Maxima
    left_by_left: _Maxima
    # The same on the line reflected by x -> end - x, for queries that look rightwards.
    mirror_right_by_right: _Maxima
    mirror_left_by_right: _Maxima

    def __init__(self, left: IntArray, right: IntArray, size: Int) -> None:
        self.end = size - 1
        self.right_by_left = _Maxima(left, right, size)
        self.right_by_right = _Maxima(right, right, size)
        self.left_by_right = _Maxima(right, left, size)
        self.left_by_left = _Maxima(left, left, size)
        self.mirror_right_by_right = _Maxima(self.end - left, self.end - left, size)
        self.mirror_left_by_right = _Maxima(self.end - left, self.end - right, size)

    def put_back(self, left: Ints, right: Ints) -> IntArray:
        """Add each interval in turn unless it makes a claw, and tell which were added."""
        result = full(len(left), 0)
        added: Ints = result
        work: Int = 0
        with cython.nogil:
            for i in range(len(left)):
                if not self._makes_claw(left[i], right[i]):
                    self._add(left[i], right[i])
                    added[i] = True
                work = check_signals(work + 200)
        return result

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _add(self, left: Int, right: Int) -> Void:
        self.right_by_left.store(left, right)
        self.right_by_right.store(right, right)
        self.left_by_right.store(right, left)
        self.left_by_left.store(left, left)
        self.mirror_right_by_right.store(self.end - left, self.end - left)
        self.mirror_left_by_right.store(self.end - left, self.end - right)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _makes_claw(self, left: Int, right: Int) -> Bool:
        """Whether the interval would be the centre of a claw, or its leaf a, b or c."""
        next_right = self.end - self.mirror_left_by_right.below(self.end - right)
        return (
            self._second_end_before(self.left_by_left.below(right)) > left
            or self._is_spanned(right, self._next_left(next_right))
            or self._is_spanned(self.right_by_right.below(left), self._next_left(right))
            or self._is_spanned(self._second_end_before(left), left)
        )

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _second_end_before(self, x: Int) -> Int:
        """The latest right end of an a with a < b < x."""
        return self.right_by_right.below(self.left_by_right.below(x))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _next_left(self, x: Int) -> Int:
        return self.end - self.mirror_right_by_right.below(self.end - x)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _is_spanned(self, low: Int, high: Int) -> Bool:
        return self.right_by_left.below(low) > high
