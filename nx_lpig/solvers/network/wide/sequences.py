"""Sequences that are cut, joined and reversed in O(log n), as splay trees.

After Sleator and Tarjan (1985). Import this under ``if not cython.compiled``.
"""

import numpy as np

from nx_lpig.core import cython
from nx_lpig.core.arrays import full, zeros

if not cython.compiled:
    from nx_lpig.core.native import Bool, Floats, Int, Ints, Void


@cython.final
@cython.cclass
class Sequences:
    """At first each node is alone. Any of its nodes stands for a sequence, and `none` for no node.

    The children of v are at 2v and 2v + 1. If v `is_flipped`, its subtree has yet to be mirrored.
    """

    none: Int
    child: Ints
    parent: Ints
    is_flipped: Ints
    weight: Floats
    total: Floats  # of the subtree
    rotations: Int

    def __init__(self, weight: Floats) -> None:
        self.none = none = len(weight)
        self.child, self.parent = full(2 * none + 2, none), full(none + 1, none)
        self.weight, self.total = np.append(weight, 0), np.append(weight, 0)
        self.is_flipped, self.rotations = zeros(none + 1), 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-2)
    def add_weight(self, node: Int, amount: float) -> Void:
        self._splay(node, self.none)
        self.weight[node] += amount
        self.total[node] += amount

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-2)
    def total_of(self, node: Int) -> float:
        self._splay(node, self.none)
        return self.total[node]

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-2)
    def are_together(self, one: Int, other: Int) -> Bool:
        self._splay(one, self.none)
        self._splay(other, self.none)
        return self.parent[one] != self.none

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-2)
    def is_next(self, node: Int, other: Int) -> Bool:
        """Whether `other`, which is in the same sequence, follows right after `node`."""
        self._splay(node, self.none)
        self._splay(other, node)
        return self.child[2 * node + 1] == other and self.child[2 * other] == self.none

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-2)
    def cut(self, node: Int, after: Bool) -> Int:
        """Split off what comes before the node, or after it, and return that."""
        self._splay(node, self.none)
        rest = self.child[2 * node + after]
        self.child[2 * node + after] = self.parent[rest] = self.none
        self._add_up(node)
        return rest

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-2)
    def join(self, front: Int, back: Int) -> Void:
        if back != self.none:
            self._splay(front, self.none)
            while self.child[2 * front + 1] != self.none:
                front = self.child[2 * front + 1]
                self._unflip(front)
            self._splay(front, self.none)
            self._splay(back, self.none)
            self.child[2 * front + 1], self.parent[back] = back, front
            self._add_up(front)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-2)
    def reverse_after(self, node: Int) -> Void:
        self._splay(node, self.none)
        self.is_flipped[self.child[2 * node + 1]] ^= 1

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-2)
    def _splay(self, node: Int, under: Int) -> Void:
        """Raise the node until its parent is `under`."""
        while self.parent[node] != under:
            above = self.parent[node]
            top = self.parent[above]
            if top != under:
                self._unflip(top)
            self._unflip(above)
            self._unflip(node)
            if top != under:
                is_straight: Bool = (self.child[2 * top] == above) == (
                    self.child[2 * above] == node
                )
                self._rotate(above if is_straight else node)
            self._rotate(node)
        self._unflip(node)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-2)
    def _rotate(self, node: Int) -> Void:
        above = self.parent[node]
        top = self.parent[above]
        side: Int = self.child[2 * above + 1] == node
        inner = self.child[2 * node + 1 - side]
        self.child[2 * top + (self.child[2 * top + 1] == above)], self.parent[node] = node, top
        self.child[2 * above + side], self.parent[inner] = inner, above
        self.child[2 * node + 1 - side], self.parent[above] = above, node
        self.total[node] = self.total[above]
        self._add_up(above)
        self.rotations += 1

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-2)
    def _unflip(self, node: Int) -> Void:
        if self.is_flipped[node]:
            left, right = self.child[2 * node], self.child[2 * node + 1]
            self.child[2 * node], self.child[2 * node + 1], self.is_flipped[node] = right, left, 0
            self.is_flipped[left] ^= 1
            self.is_flipped[right] ^= 1

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-2)
    def _add_up(self, node: Int) -> Void:
        left, right = self.child[2 * node], self.child[2 * node + 1]
        self.total[node] = self.weight[node] + self.total[left] + self.total[right]
