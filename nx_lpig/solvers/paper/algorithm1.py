"""Algorithm 1: a heaviest path of a special weighted interval graph A ∪ B, in O(κ³n) for |B| = κ.

W[ξ][y] is the best weight of a normal path that ends at y and uses only vertices that start at ξ or
later. The vertices vᵢ are added in the order σ, so the paper's W_ξ(π_{y,vᵢ}, y) is just what the
cell holds before vᵢ, and one table is updated in place. With A empty, this solves any weighted
interval graph in O(n⁴).
"""

import numpy as np

from nx_lpig.core import cython
from nx_lpig.core.arrays import BoolArray, arange, offsets_of, stable_order, zeros
from nx_lpig.core.widths import any_width, bytes_each
from nx_lpig.solvers.paper.representation import Representation

if not cython.compiled:
    from nx_lpig.core.native import Int, Ints, Void, Weight, Weights, check_signals, view


class TableShape:
    """The points Ξ, one for each row, the cells that exist, and what filling them will cost.

    Row ξ is read only by vertices that cover ξ, so it ends where the longest of those does. Row 0
    belongs to the dummy v₀, left of everything, and holds the answer.
    """

    def __init__(self, graph: Representation, in_a: BoolArray) -> None:
        size, left, right = len(graph), graph.left, graph.right
        b_left = left[~in_a]
        a_left = np.append(left[in_a], 2 * size)[np.searchsorted(right[in_a], b_left)]
        self.xi = np.unique(np.concatenate([[-1], b_left, np.minimum(a_left, b_left)]))

        by_left = stable_order(left)
        longest = np.append(-1, np.maximum.accumulate(by_left))
        self.first_column = np.searchsorted(right, self.xi)
        reach = longest[np.searchsorted(left[by_left], self.xi)]
        self.ended_before = np.searchsorted(right, left)
        # Besides row 0, vᵢ updates the rows up to its left end that reach as far as it does.
        self.lowest_row = np.searchsorted(reach, arange(size))
        self.row_limit = np.searchsorted(self.xi, left, "right")
        reach[0] = size - 1
        self.offsets = offsets_of(np.maximum(reach + 1 - self.first_column, 0))

        rows = np.maximum(self.row_limit - self.lowest_row, 0) + 1.0
        neighbors = arange(size) - self.ended_before + 1
        zeta_limit, columns_before = np.searchsorted(self.xi, right), offsets_of(self.first_column)
        pairs = (zeta_limit - self.row_limit) * arange(size)
        pairs -= columns_before[zeta_limit] - columns_before[self.row_limit]
        self.cells = int(self.offsets[len(self.xi)])
        self.updates = int(rows @ neighbors)
        self.steps = int(rows @ (pairs + neighbors))
        self.bytes = self.cells * (8 + bytes_each(graph.dtype)) + self.updates * 24


@any_width
def heaviest_path_vertices(graph: Representation, shape: TableShape) -> BoolArray:
    table = _Table(graph, shape)
    table.fill(shape.lowest_row, shape.row_limit)
    return table.best_path()


@cython.final
@cython.cclass
class _Table:
    left: Ints
    right: Ints
    w: Weights
    xi: Ints
    ended_before: Ints  # for a vertex, how many end before it starts; the next are neighbours
    first_column: Ints
    origin: Ints  # the cell of row ξ and vertex y is origin[ξ] + y
    weight: Weights  # -1 stands for the paper's -∞

    # A path is a number: v for the single vertex v, or size + j for the j-th triple (P₁, vᵢ, P₂).
    path: Ints
    triples: Ints
    triple_count: Int

    # The prefix maxima ω of one row: the best path to end at a neighbour of vᵢ before a vertex.
    omega: Weights
    omega_path: Ints
    # For a vertex y inside vᵢ, the two paths that last improved it in that row, or -1.
    head: Ints
    tail: Ints

    def __init__(self, graph: Representation, shape: TableShape) -> None:
        size = len(graph)
        self.left, self.right, self.w = graph.left, graph.right, view(graph.weight)
        self.xi, self.first_column = shape.xi, shape.first_column
        self.ended_before = shape.ended_before
        self.origin = shape.offsets[: len(shape.xi)] - shape.first_column
        self.weight, self.path = view(np.empty(shape.cells, graph.dtype)), zeros(shape.cells)
        for cell in range(len(self.path)):
            self.weight[cell] = -1
        self.triples, self.triple_count = zeros(3 * shape.updates), 0
        self.omega, self.omega_path = view(np.zeros_like(graph.weight)), zeros(size)
        self.head, self.tail = zeros(size), zeros(size)

    def fill(self, lowest_row: Ints, row_limit: Ints) -> None:
        work: Int = 0
        with cython.nogil:
            for i in range(len(self.left)):
                start = self.ended_before[i]
                for turn in range(lowest_row[i] - 1, max(row_limit[i], lowest_row[i])):
                    origin = self.origin[turn if turn >= lowest_row[i] else 0]
                    self._prefix_maxima(origin, start, i)
                    self._end_at_vertex(origin, i)
                    self._end_just_after(origin, start, i)
                    zeta = row_limit[i]
                    while zeta < len(self.xi) and self.xi[zeta] < self.right[i]:
                        if self.omega[self.first_column[zeta]] >= 0:
                            self._end_with_path_from(origin, zeta, i)
                        work = check_signals(work + i - self.first_column[zeta])
                        zeta += 1
                    self._remember_paths(origin, start, i)
                    work = check_signals(work + i - start + 1)

    def best_path(self) -> BoolArray:
        size: Int = len(self.left)
        end: Int = 0
        for y in range(size):
            if self.weight[y] > self.weight[end]:
                end = y
        chosen, pending = np.zeros(size, bool), [self.path[end]]
        while pending:
            path: Int = pending.pop()
            if path >= size:
                pending.extend(self.triples[3 * (path - size) : 3 * (path - size + 1)])
            elif path >= 0:
                chosen[path] = True
        return chosen

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _prefix_maxima(self, origin: Int, start: Int, i: Int) -> Void:
        """Lines 8, 14 and 16, all at once."""
        self.omega[start], self.omega_path[start] = -1, -1
        for x in range(start, i):
            self.head[x] = -1
            self.omega[x + 1], self.omega_path[x + 1] = self.omega[x], self.omega_path[x]
            if self.weight[origin + x] > self.omega[x]:
                self.omega[x + 1] = self.weight[origin + x]
                self.omega_path[x + 1] = self.path[origin + x]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _end_at_vertex(self, origin: Int, i: Int) -> Void:
        """Lines 4 and 9: the path (P₁, vᵢ), where P₁ may be empty."""
        self.weight[origin + i] = max(self.omega[i], 0) + self.w[i]
        self.path[origin + i] = self._triple(self.omega_path[i], i, -1)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _end_just_after(self, origin: Int, start: Int, i: Int) -> Void:
        """The path (P₁, vᵢ, y). As printed, line 17 misses it where there is no ζ."""
        for y in range(start, i):
            split = self.ended_before[y]
            if self.left[y] > self.left[i] and self.omega[split] >= 0:
                total: Weight = self.omega[split] + self.w[i] + self.w[y]
                if total > self.weight[origin + y]:
                    self.weight[origin + y] = total
                    self.head[y], self.tail[y] = self.omega_path[split], y

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _end_with_path_from(self, origin: Int, zeta: Int, i: Int) -> Void:
        """Line 17: the path (P₁, vᵢ, P₂), where P₁ ends before ζ and P₂ lies after it."""
        split, after = self.first_column[zeta], self.origin[zeta]
        head: Weight = self.omega[split] + self.w[i]
        for y in range(split, i):
            tail: Weight = self.weight[after + y]
            if head + tail > self.weight[origin + y] and tail >= 0:
                self.weight[origin + y] = head + tail
                self.head[y], self.tail[y] = self.omega_path[split], self.path[after + y]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _remember_paths(self, origin: Int, start: Int, i: Int) -> Void:
        for y in range(start, i):
            if self.head[y] >= 0:
                self.path[origin + y] = self._triple(self.head[y], i, self.tail[y])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _triple(self, head: Int, vertex: Int, tail: Int) -> Int:
        at = 3 * self.triple_count
        self.triples[at], self.triples[at + 1], self.triples[at + 2] = head, vertex, tail
        self.triple_count += 1
        return len(self.left) + self.triple_count - 1
