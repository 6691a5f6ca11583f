"""The table: a dynamic program with a polynomial bound.

T[x][b] is the best weight of a choice that ends at point b, and that uses and counts only nodes
that start after point x. Each connector in turn joins two choices: one that ends at a point z
under it, and one from row z, which therefore shares nothing with the first.

Row x is stored at index x + 1, so that index 0, which allows every node, holds the answer.
"""

from typing import Any

import numpy as np

from nx_lpig.core import cython
from nx_lpig.core.arrays import BoolArray
from nx_lpig.core.memory import fits, require_memory
from nx_lpig.core.widths import WIDE, any_width, bytes_each
from nx_lpig.solvers.interval.instance import Instance

if not cython.compiled:
    from nx_lpig.core.native import Int, Ints, Void, Weight, Weights, check_signals, view
    from nx_lpig.core.scratch import scratch

# Of one step, against the passes of the search in the same width. Those slow down less.
_STEP_COST = {np.dtype(np.int64): 1, WIDE: 2}
_UNBOUNDED_STEP_COST = 4


@cython.final
@cython.cclass
class _Shape:
    """Which cells exist, and what filling them will cost.

    Row x is read only by connectors that cover x, so it ends where the longest of those does.
    """

    first: Ints
    last: Ints
    reach: Ints
    lowest_row: Ints
    origin: Ints  # the cell of row i and point b is origin[i] + b
    cells: Int
    updates: float
    steps: float

    def __init__(self, instance: Instance) -> None:
        size: Int = instance.point_count
        first: Ints = instance.first
        last: Ints = instance.last
        reach: Ints = scratch(size + 1)
        lowest_row: Ints = scratch(len(first))
        origin: Ints = scratch(size + 1)
        for connector in range(len(first)):
            reach[first[connector] + 1] = last[connector]  # they come by last point
        cells: Int = size
        for row in range(1, size + 1):
            reach[row] = max(reach[row], reach[row - 1], row - 1)
            origin[row], cells = cells - row, cells + reach[row] - row + 1
        # Besides row 0, a connector updates the rows before it that reach as far as it does.
        lowest: Int = 1
        updates: float = 0
        steps: float = cells
        for connector in range(len(first)):
            while reach[lowest] < last[connector]:
                lowest += 1
            lowest_row[connector], length = lowest, last[connector] - first[connector]
            rows: float = max(first[connector] + 1 - lowest, 0) + 1
            updates, steps = updates + rows * length, steps + rows * length * (length + 1) / 2
        reach[0] = size - 1
        self.first, self.last, self.reach, self.origin = first, last, reach, origin
        self.lowest_row, self.cells, self.updates, self.steps = lowest_row, cells, updates, steps

    def bytes(self, dtype: np.dtype[Any]) -> float:
        return self.cells * (8.0 + bytes_each(dtype)) + self.updates * 16


def table_cost(instance: Instance) -> float:
    """In steps of the inner loop at 64 bits. It is infinite if the table does not fit in memory."""
    shape: _Shape = _Shape(instance)
    if not fits(shape.bytes(instance.dtype)):
        return np.inf
    return shape.steps * _STEP_COST.get(instance.dtype, _UNBOUNDED_STEP_COST)


@any_width
def solve_by_table(instance: Instance) -> BoolArray:
    """The points of a heaviest path."""
    shape: _Shape = _Shape(instance)
    if not fits(size := shape.bytes(instance.dtype)):
        work = f"The table for {instance.point_count:,} points"
        require_memory(size, work, "The default method avoids it where it can.")
    table: _Table = _Table(instance, shape)
    table.start_with_single_points(instance, shape.first, shape.last)
    table.add_connectors(shape.first, shape.last, shape.lowest_row)
    return table.best_choice()


@cython.final
@cython.cclass
class _Table:
    reach: Ints
    origin: Ints
    weight: Weights
    # A choice is ~p for the single point p, or else the number of a join of two choices.
    choice: Ints
    joined: Ints
    join_count: Int
    split: Ints  # for each point, the z that last improved it in the current row

    def __init__(self, instance: Instance, shape: _Shape) -> None:
        self.reach, self.origin, self.split = shape.reach, shape.origin, scratch(len(instance.own))
        self.weight = view(np.zeros(shape.cells, instance.dtype))
        self.choice = scratch(shape.cells)
        self.joined, self.join_count = scratch(2 * int(shape.updates)), 0

    @cython.cfunc
    def start_with_single_points(self, instance: Instance, first: Ints, last: Ints) -> Void:
        size: Int = len(self.split)
        own: Weights = view(instance.own)
        weight: Weights = view(instance.weight)
        # Of the connectors that the row allows.
        starting: Weights = view(np.zeros(size, instance.dtype))
        ending: Weights = view(np.zeros(size, instance.dtype))
        # The connectors that start at one point form a linked list.
        first_at: Ints = scratch(size, -1)
        next_at: Ints = scratch(len(first))
        work: Int = 0
        with cython.nogil:
            for connector in range(len(first)):
                next_at[connector] = first_at[first[connector]]
                first_at[first[connector]] = connector
            for row in range(size - 1, -1, -1):
                allowed = first_at[row]
                while allowed >= 0:
                    starting[row] += weight[allowed]
                    ending[last[allowed]] += weight[allowed]
                    allowed = next_at[allowed]
                covering: Weight = 0
                for point in range(row, self.reach[row] + 1):
                    covering += starting[point]
                    self.weight[self.origin[row] + point] = own[point] + covering
                    self.choice[self.origin[row] + point] = ~point
                    covering -= ending[point]
                work = check_signals(work + self.reach[row] - row + 1)

    @cython.cfunc
    def add_connectors(self, first: Ints, last: Ints, lowest_row: Ints) -> Void:
        work: Int = 0
        with cython.nogil:
            for connector in range(len(first)):
                start, end = first[connector], last[connector]
                work = self._join(self.origin[0], start, end, work)
                for row in range(max(lowest_row[connector], 1), start + 1):
                    work = self._join(self.origin[row], start, end, work)

    def best_choice(self) -> BoolArray:
        end: Int = 0
        for point in range(len(self.split)):
            if self.weight[point] >= self.weight[end]:
                end = point
        chosen, pending = np.zeros(len(self.split), bool), [self.choice[end]]
        while pending:
            choice: Int = pending.pop()
            if choice < 0:
                chosen[~choice] = True
            else:
                pending += [self.joined[2 * choice], self.joined[2 * choice + 1]]
        return chosen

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
            for point in range(z + 1, end + 1):
                total: Weight = head + self.weight[after + point]
                if total > self.weight[here + point]:
                    self.weight[here + point] = total
                    self.split[point] = z
            work = check_signals(work + end - z)
        for point in range(end, start, -1):
            z = self.split[point]
            if z >= 0:
                self.joined[2 * self.join_count] = self.choice[here + z]
                self.joined[2 * self.join_count + 1] = self.choice[self.origin[z + 1] + point]
                self.choice[here + point] = self.join_count
                self.join_count += 1
        return work
