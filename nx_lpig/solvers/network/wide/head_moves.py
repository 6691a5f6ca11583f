"""The random moves of the annealing.

Only the path's last node, its *head*, moves: on to a free node, back by one, or onto a node that is
taken. That node lets go of a neighbour, which becomes the head. On the path itself, this reverses
all that follows (Pósa, 1976) or splits it off as a *ring*. A step onto a ring takes that in.
"""

from typing import NamedTuple

import numpy as np

from nx_lpig.core import cython
from nx_lpig.core.adjacency import Adjacency
from nx_lpig.core.arrays import FloatArray, IntArray, arange, full, zeros

if not cython.compiled:
    from nx_lpig.core.native import Bool, Floats, Int, Ints, Void
    from nx_lpig.solvers.network.wide.sequences import Sequences

_MOVE_WORK = cython.declare(Int, 45)
_ROTATION_WORK = cython.declare(Int, 12)
_FAVOURITES = cython.declare(Int, 8)  # the first entries of a node, which get half of its moves
_LUCK = -np.log((arange(4096) + 0.5) / 4096)


class Terrain(NamedTuple):
    """A path gains `finish` by stopping at a node. Weights are floats."""

    graph: Adjacency
    edge_weight: FloatArray
    node_weight: FloatArray
    finish: FloatArray
    directed: bool


@cython.final
@cython.cclass
class MovingPath:
    """Node v has its neighbours at 2v and 2v + 1, or -1, and `link` weighs the edges to them.

    The head has only the first, and the path's first node only the second. With directions, they
    are the nodes before and after. In `sequences`, each node has half the weight of its links.

    The `target`, if there is one, counts as taken.

    A move also gains the difference in the heads' `price`, which falls wherever the head stays. So
    the prices come to cancel what a move gains in passing, and the head roams everywhere.
    """

    offsets: Ints
    targets: Ints
    edge_weight: Floats
    node_weight: Floats
    finish: Floats
    directed: Bool
    ring_cost: float
    price: Floats
    luck: Floats
    seed: Int
    work: Int

    first: Int
    head: Int
    neighbor: Ints
    link: Floats
    is_taken: Ints
    sequences: Sequences
    weight: float

    best: Ints
    best_length: Int
    best_weight: float
    credit: Int  # work that may go into writing down the best path

    def __init__(
        self,
        terrain: Terrain,
        path: Ints,
        steps: Floats,
        target: Int,
        price: Floats,
        seed: Int,
    ) -> None:
        size = len(terrain.graph)
        self.offsets, self.targets = terrain.graph.offsets, terrain.graph.targets
        _, self.edge_weight, self.node_weight, self.finish, self.directed = terrain
        self.price, self.luck, self.seed = price, _LUCK, seed
        self.neighbor, self.link = full(2 * size, -1), np.zeros(2 * size)
        self.is_taken, self.sequences = zeros(size), Sequences(terrain.node_weight)
        self.first = self.head = path[0]
        self.is_taken[self.first] = True
        if target >= 0:
            self.is_taken[target] = True
        with cython.nogil:
            self.weight = self.node_weight[self.head]
            for i in range(len(steps)):
                self._advance(path[i + 1], steps[i])
        self.best, self.best_weight = zeros(size), self.weight + self.finish[self.head]
        self.credit = 100 * size

    def run(self, heat: float, fatigue: float, ring_cost: float, work: Int) -> IntArray:
        """The best path, if these moves find a better one. Each lowers the head's price."""
        self.work = self.best_length = self.sequences.rotations = 0
        self.ring_cost, self.credit = ring_cost, self.credit + work // 4
        with cython.nogil:
            while self.work + _ROTATION_WORK * self.sequences.rotations < work:
                choices = self.offsets[self.head + 1] - self.offsets[self.head]
                self.price[self.head] -= fatigue / (1 + choices // _FAVOURITES**2)
                self.work += _MOVE_WORK
                self._move(self.price[self.head] - heat * self.luck[self._random(4096)])
                if self.weight + self.finish[self.head] > self.best_weight + 1e-7:
                    self._write_down()
        return np.array(self.best[: self.best_length])

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-2)
    def _move(self, least: float) -> Void:
        """Make a random move, if its gain and the new head's price reach `least`."""
        head, entry = self.head, self._random_entry(self.head)
        back = self.neighbor[2 * head]
        node = self.targets[entry] if entry >= 0 else back
        if node == back and (entry < 0 or not self.directed):
            gain = -self.link[2 * head] - self.node_weight[head]
            if back >= 0 and gain + self.price[back] >= least:
                self._unlink(back, head)
                self._unlink(head, back)
                self.sequences.cut(head, False)
                self.is_taken[head], self.head, self.weight = False, back, self.weight + gain
        elif not self.is_taken[node]:
            if self.edge_weight[entry] + self.node_weight[node] + self.price[node] >= least:
                self._advance(node, self.edge_weight[entry])
        else:
            slot = 2 * node + (0 if self.directed else self._random(2))
            if self.neighbor[slot] >= 0:
                gain = self.edge_weight[entry] - self.link[slot]
                margin = gain + self.price[self.neighbor[slot]] - least
                if margin + self.ring_cost >= 0:
                    self._step_onto(slot, self.edge_weight[entry], margin)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-2)
    def _advance(self, node: Int, weight: float) -> Void:
        self._link(2 * self.head + 1, node, weight)
        self._link(2 * node, self.head, weight)
        self.sequences.join(self.head, node)
        self.is_taken[node], self.head = True, node
        self.weight += weight + self.node_weight[node]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _step_onto(self, slot: Int, weight: float, margin: float) -> Bool:
        """Take the place of a node's neighbour, if the `margin` allows for any ring it makes."""
        node, freed = slot >> 1, self.neighbor[slot]
        if not self.sequences.are_together(self.head, node):
            self.sequences.join(node, self.sequences.cut(node, False))  # the ring starts there now
            if not self.directed and self.sequences.is_next(node, freed):
                self.sequences.reverse_after(node)
            self.sequences.join(self.head, node)
        elif margin >= 0 and not self.directed and self.sequences.is_next(node, freed):
            self.sequences.reverse_after(node)
        elif margin >= self.ring_cost:
            self.sequences.cut(node, False)
        else:
            return False
        self._unlink(freed, node)
        self._link(slot, self.head, weight)
        self._link(2 * self.head + 1, node, weight)
        self.head, self.weight = freed, self.sequences.total_of(freed)
        return True

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-2)
    def _link(self, slot: Int, other: Int, weight: float) -> Void:
        self.sequences.add_weight(slot >> 1, (weight - self.link[slot]) / 2)
        self.neighbor[slot], self.link[slot] = other, weight

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-2)
    def _unlink(self, node: Int, other: Int) -> Void:
        """What is left goes first."""
        one, two = 2 * node, 2 * node + 1
        if self.neighbor[two] != other:
            self.neighbor[one], self.neighbor[two] = self.neighbor[two], other
            self.link[one], self.link[two] = self.link[two], self.link[one]
        self._link(two, -1, 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _write_down(self) -> Void:
        """While better paths come thick and fast, most are passed over."""
        # An undirected cycle cannot return by the edge that it left by.
        if self.credit > 0 and (self.directed or self.neighbor[2 * self.head] != self.first):
            self.best_weight, self.best_length = self.weight + self.finish[self.head], 0
            node, before = self.first, -1
            while node >= 0:
                self.best[self.best_length] = node
                self.best_length += 1
                node, before = self.neighbor[2 * node] + self.neighbor[2 * node + 1] - before, node
            self.credit -= 5 * self.best_length

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-2)
    def _random_entry(self, node: Int) -> Int:
        """In a directed graph, -1 stands for the step back."""
        degree = self.offsets[node + 1] - self.offsets[node]
        if degree > _FAVOURITES and self._random(2):
            degree = _FAVOURITES
        choice = self._random(degree + self.directed)
        return self.offsets[node] + choice if choice < degree else -1

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-2)
    def _random(self, count: Int) -> Int:
        self.seed = self.seed * 48271 % 2147483647
        return self.seed * count >> 31
