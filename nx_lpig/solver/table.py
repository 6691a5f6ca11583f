"""The table: a dynamic program with a polynomial bound.

T[x][b] is the best weight of a choice that ends at point b, and that uses and counts only nodes
that start after point x. Each connector in turn joins two choices: one that ends at a point z
under it, and one from row z, which therefore shares nothing with the first.

Row x is stored at index x + 1, so that index 0, which allows every node, holds the answer.

For cycles, index 0 holds only the choices in which each step has a spare, and a second table of the
same shape holds the others: U[q][b], where the first step without a spare is the one from q.
"""

import numpy as np

from nx_lpig.core import cython
from nx_lpig.core.arrays import BoolArray, IntArray, arange, offsets_of, stable_order, zeros
from nx_lpig.core.memory import require_memory
from nx_lpig.core.sums import sum_by
from nx_lpig.core.widths import WIDE, any_width, bytes_each
from nx_lpig.solver.instance import Instance

if not cython.compiled:
    from nx_lpig.core.native import Int, Ints, Void, Weight, Weights, check_signals, view

# Of one step, against the passes of the search in the same width. Those slow down less.
_STEP_COST = {np.dtype(np.int64): 1, WIDE: 2}
_UNBOUNDED_STEP_COST = 4


class TableShape:
    """Which cells exist, and what filling them will cost.

    Row x is read only by connectors that cover x, so it ends where the longest of those does.
    """

    def __init__(self, instance: Instance, *, closed: bool = False) -> None:
        size, self.closed = instance.point_count, closed
        self.reach = arange(size + 1) - 1
        np.maximum.at(self.reach, instance.first + 1, instance.last)
        np.maximum.accumulate(self.reach, out=self.reach)
        # Besides row 0, a connector updates the rows before it that reach as far as it does.
        self.lowest_row = np.searchsorted(self.reach, instance.last)
        self.reach[0] = size - 1
        self.offsets = offsets_of(self.reach - arange(size + 1) + 1)

        rows = np.maximum(instance.first + 1.0 - self.lowest_row, 0) + 1
        length = instance.last - instance.first
        self.cells = int(self.offsets[size + 1])
        self.updates = int(rows @ length)
        self.steps = self.cells + int(rows @ (length * (length + 1.0))) // 2
        if closed:
            self.cells, self.steps = 2 * self.cells, 2 * self.steps
            self.updates = 2 * self.updates + int(length @ (length + 1.0)) // 2
        self.cost = self.steps * _STEP_COST.get(instance.dtype, _UNBOUNDED_STEP_COST)
        self.bytes = self.cells * (8 + bytes_each(instance.dtype)) + self.updates * 16


@any_width
def solve_by_table(instance: Instance, shape: TableShape) -> BoolArray:
    """The points of a heaviest path, or cycle."""
    work = f"The table for {instance.point_count:,} points"
    require_memory(shape.bytes, work, "The default method avoids it where it can.")
    table = _Table(instance, shape)
    table.start_with_single_points(instance)
    table.add_connectors(instance.first, instance.last, shape.lowest_row)
    chosen = np.zeros(instance.point_count, bool)
    chosen[table.best_choice()] = True
    return chosen


@cython.final
@cython.cclass
class _Table:
    reach: Ints
    origin: Ints  # the cell of row i and point b is origin[i] + b
    unspared: Int  # how much further on the cells of U lie, or 0 for paths
    weight: Weights  # -1 where there is no choice yet
    # A choice is ~p for the single point p, or else the number of a join of two choices.
    choice: Ints
    joined: Ints
    join_count: Int
    split: Ints  # for each point, the z that last improved it in the current row

    def __init__(self, instance: Instance, shape: TableShape) -> None:
        size = instance.point_count
        self.reach = shape.reach
        self.origin = shape.offsets[: size + 1] - arange(size + 1)
        self.weight = view(np.zeros(shape.cells, instance.dtype))
        self.unspared = shape.cells // 2 * shape.closed
        for cell in range(self.unspared, 2 * self.unspared):
            self.weight[cell] = -1
        self.choice = zeros(shape.cells)
        self.joined = zeros(2 * shape.updates)
        self.join_count = 0
        self.split = zeros(size)

    def start_with_single_points(self, instance: Instance) -> None:
        size: Int = instance.point_count
        own: Weights = view(instance.own)
        first: Ints = instance.first
        last: Ints = instance.last
        weight: Weights = view(instance.weight)
        by_first: Ints = stable_order(instance.first)
        starting: Weights = view(sum_by(instance.first, instance.weight, size))
        ending: Weights = view(np.zeros_like(instance.own))  # of the connectors that the row allows
        waiting: Int = len(first)
        work: Int = 0
        with cython.nogil:
            for row in range(size - 1, -1, -1):
                while waiting and first[by_first[waiting - 1]] == row:
                    waiting -= 1
                    allowed = by_first[waiting]
                    ending[last[allowed]] = ending[last[allowed]] + weight[allowed]
                covering: Weight = 0
                for point in range(row, self.reach[row] + 1):
                    covering += starting[point]
                    self.weight[self.origin[row] + point] = own[point] + covering
                    self.choice[self.origin[row] + point] = ~point
                    covering -= ending[point]
                work = check_signals(work + self.reach[row] - row + 1)

    def add_connectors(self, first: Ints, last: Ints, lowest_row: Ints) -> None:
        work: Int = 0
        with cython.nogil:
            for connector in range(len(first)):
                start, end = first[connector], last[connector]
                if self.unspared:
                    self._spare(start, end)
                else:
                    work = self._join(self.origin[0], start, end, work)
                for row in range(max(lowest_row[connector], 1), start + 1):
                    work = self._join(self.origin[row], start, end, work)
                    if self.unspared:
                        work = self._join(self.origin[row] + self.unspared, start, end, work)
                work = check_signals(work + (end - start) * (end - start))

    def best_choice(self) -> IntArray:
        end: Int = 0
        for point in range(len(self.split)):
            if self.weight[point] > self.weight[end]:
                end = point
        pending, points = [self.choice[end]], []
        while pending:
            choice: Int = pending.pop()
            if choice < 0:
                points.append(~choice)
            else:
                pending += [self.joined[2 * choice], self.joined[2 * choice + 1]]
        return np.array(points)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _join(self, here: Int, start: Int, end: Int, work: Int) -> Int:
        """Let a connector take a step of the choices in the row whose origin is `here`."""
        for point in range(start, end + 1):
            self.split[point] = -1
        # Right to left, so that T[x][z] is still as it was before this connector.
        for z in range(end - 1, start - 1, -1):
            head: Weight = self.weight[here + z]
            after = self.origin[z + 1]
            for point in range(z + 1, end + 1 if head >= 0 else 0):
                total: Weight = head + self.weight[after + point]
                if total > self.weight[here + point]:
                    self.weight[here + point] = total
                    self.split[point] = z
            work = check_signals(work + end - z)
        for point in range(end, start, -1):
            z = self.split[point]
            if z >= 0:
                self._remember(here + point, here + z, self.origin[z + 1] + point)
        return work

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _spare(self, start: Int, end: Int) -> Void:
        """Let a connector be the spare of all steps so far, and then perhaps take the next one."""
        for q in range(start, end):
            for point in range(q + 1, end + 1):
                tail = self.origin[q + 1] + point
                cell = tail + self.unspared
                if self.weight[cell] > self.weight[point]:
                    self.weight[point], self.choice[point] = self.weight[cell], self.choice[cell]
                if self.weight[q] + self.weight[tail] > self.weight[cell]:
                    self.weight[cell] = self.weight[q] + self.weight[tail]
                    self._remember(cell, q, tail)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _remember(self, cell: Int, head: Int, tail: Int) -> Void:
        self.joined[2 * self.join_count] = self.choice[head]
        self.joined[2 * self.join_count + 1] = self.choice[tail]
        self.choice[cell] = self.join_count
        self.join_count += 1
