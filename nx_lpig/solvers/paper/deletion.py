"""Theorem 1: a proper interval deletion set of at most 4k vertices, in O(n log n).

An interval graph is proper exactly when it has no claw. Any deletion set meets each of a family of
disjoint claws, and the vertices of a maximal such family are themselves a deletion set. The paper
scans each neighbourhood, in O(n + m). Here m may be far too large for that, so it searches.
"""

import numpy as np

from nx_lpig.core import cython
from nx_lpig.core.arrays import BoolArray, IntArray, arange, full, stable_order, zeros
from nx_lpig.solvers.paper.representation import Representation

if not cython.compiled:
    from nx_lpig.core.native import Bool, Int, Ints, Void, check_signals
    from nx_lpig.core.union_find import find_root


def claw_centers(graph: Representation) -> BoolArray:
    """In a semi-proper representation, these are the vertices that contain another."""
    return np.maximum.accumulate(graph.left) > graph.left


def disjoint_claws(graph: Representation) -> IntArray:
    """A maximal family of disjoint claws, one in each row, with its centre first."""
    return _Marking(graph).mark_claws(np.flatnonzero(claw_centers(graph)))


@cython.final
@cython.cclass
class _Marking:
    left: Ints
    right: Ints
    by_left: Ints
    left_rank: Ints
    # For a vertex u: the first vertex in σ to end after u starts, and the number of left ends
    # before u ends.
    first_ending_after: Ints
    started_before: Ints
    # Union-find links that skip marked vertices: rightwards in σ, leftwards in `by_left`.
    next_unmarked: Ints
    previous_unmarked: Ints
    latest_start: Ints  # a segment tree over σ of the largest unmarked left end

    def __init__(self, graph: Representation) -> None:
        size = len(graph)
        by_left, left_rank = stable_order(graph.left), zeros(size)
        left_rank[by_left] = arange(size)
        self.left, self.right = graph.left, graph.right
        self.by_left, self.left_rank = by_left, left_rank
        self.first_ending_after = graph.left - left_rank
        self.started_before = graph.right - arange(size)
        self.next_unmarked, self.previous_unmarked = arange(size + 1), arange(size + 1)
        leaves: Int = 1 << size.bit_length()
        self.latest_start = np.concatenate([zeros(leaves), graph.left, full(leaves - size, -1)])
        for i in range(leaves - 1, 0, -1):
            self.latest_start[i] = max(self.latest_start[2 * i], self.latest_start[2 * i + 1])

    def mark_claws(self, centers: Ints) -> IntArray:
        claws = zeros(4 * len(centers))
        found: Ints = claws
        count: Int = 0
        work: Int = 0
        with cython.nogil:
            for i in range(len(centers)):
                u = centers[i]
                if self.next_unmarked[u] != u:
                    continue
                # The unmarked neighbours that end first and that start last.
                z1 = find_root(self.next_unmarked, self.first_ending_after[u])
                z2 = self.by_left[find_root(self.previous_unmarked, self.started_before[u]) - 1]
                work = check_signals(work + 50)
                if self.left[z2] < self.right[z1]:
                    continue
                v = self._first_starting_after(self.right[z1])
                if self.right[v] < self.left[z2]:
                    found[count], found[count + 1] = self._mark(u), self._mark(z1)
                    found[count + 2], found[count + 3] = self._mark(v), self._mark(z2)
                    count += 4
        return claws[:count].reshape(-1, 4)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _mark(self, vertex: Int) -> Int:
        self.next_unmarked[vertex] = vertex + 1
        self.previous_unmarked[self.left_rank[vertex] + 1] = self.left_rank[vertex]
        i = len(self.latest_start) // 2 + vertex
        self.latest_start[i] = -1
        while i > 1:
            i //= 2
            self.latest_start[i] = max(self.latest_start[2 * i], self.latest_start[2 * i + 1])
        return vertex

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _first_starting_after(self, x: Int) -> Int:
        """The first unmarked vertex in σ that starts after x. There must be one."""
        leaves = len(self.latest_start) // 2
        i: Int = 1
        while i < leaves:
            i = 2 * i if self.latest_start[2 * i] > x else 2 * i + 1
        return i - leaves


def minimal_subset(graph: Representation, deleted: IntArray) -> BoolArray:
    """Which of the `deleted` vertices cannot be put back, shortest first, without making a claw.

    This step is not in the paper. A claw is three disjoint intervals a < b < c, and one that
    reaches from the right end of a to the left end of c. With one of the four given, the others can
    be chosen greedily, so each test is a few queries of O(log n).
    """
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
