"""Where the tables of `tables.py` are kept. Import this under ``if not cython.compiled``.

A row's `record` says which edges it uses: 0 for none, i + 1 for edge i alone, and beyond the edges
it is the place in the `history` of a pair of records.
"""

import numpy as np

from nx_lpig.core import cython
from nx_lpig.core.arrays import IntArray, WeightArray, zeros

if not cython.compiled:
    from nx_lpig.core.native import Floats, Int, Ints, Void, Weight, Weights, view
    from nx_lpig.solvers.network.narrow.numbering import HALF, grown


@cython.final
@cython.cclass
class RowStore:
    """The columns of some rows. `weight` is a view of `weights`."""

    mates: Ints
    record: Ints
    loss: Floats
    weight: Weights
    weights: WeightArray

    def __init__(self, like: WeightArray) -> None:
        self.mates, self.record, self.loss, self.weights = zeros(0), zeros(0), np.zeros(0), like[:0]

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-2)
    def put(self, row: Int, mates: Int, record: Int, weight: Weight, loss: float) -> Void:
        if row == len(self.mates):
            self._grow(2 * row + 1024)
        self.mates[row], self.record[row] = mates, record
        self.weight[row], self.loss[row] = weight, loss

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _grow(self, size: Int) -> Void:
        with cython.gil:
            self.mates, self.record = grown(self.mates, size), grown(self.record, size)
            self.loss, self.weights = grown(self.loss, size), grown(self.weights, size)
            self.weight = view(self.weights)


@cython.final
@cython.cclass
class TableStack:
    """The tables that wait for a join. Each is a run of groups, and each group a run of rows."""

    depth: Int
    first_group: Ints  # by depth; the last is one past the groups of the top table
    pattern: Ints  # by group
    first_row: Ints  # by group
    rows: RowStore
    edge_count: Int
    history: Ints
    history_size: Int

    def __init__(self, edge_weight: WeightArray) -> None:
        self.edge_count, self.rows = len(edge_weight), RowStore(edge_weight)
        self.depth, self.first_group = 0, zeros(self.edge_count + 1)
        self.pattern, self.first_row = zeros(1), zeros(1)
        self.history, self.history_size = zeros(self.edge_count + 1), self.edge_count + 1

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-2)
    def add_table(self) -> Void:
        self.depth += 1
        self.first_group[self.depth] = self.first_group[self.depth - 1]

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-2)
    def add_group(self, pattern: Int) -> Void:
        """To the top table."""
        group = self.first_group[self.depth]
        if group + 1 == len(self.pattern):
            self._grow_groups(2 * group + 1024)
        self.pattern[group], self.first_row[group + 1] = pattern, self.first_row[group]
        self.first_group[self.depth] += 1

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-2)
    def add_row(self, mates: Int, pair: Int, weight: Weight, loss: float) -> Void:
        """To the last group. It uses the edges of a pair of records."""
        record: Int = pair >> 31 | pair & HALF
        if pair > HALF and pair & HALF:
            if self.history_size == len(self.history):
                self._grow_history()
            record, self.history[self.history_size] = self.history_size, pair
            self.history_size += 1
        end = self.first_group[self.depth]
        self.rows.put(self.first_row[end], mates, record, weight, loss)
        self.first_row[end] += 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _grow_groups(self, size: Int) -> Void:
        with cython.gil:
            self.pattern, self.first_row = grown(self.pattern, size), grown(self.first_row, size)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _grow_history(self) -> Void:
        with cython.gil:
            self.history = grown(self.history, 2 * self.history_size + 4096)

    def edges_of(self, pair: Int) -> IntArray:
        found = zeros(2 * self.edge_count + 2)
        records: Ints = found
        records[0], records[1] = pair >> 31, pair & HALF
        count: Int = 2
        i: Int = 0
        while i < count:
            if records[i] > self.edge_count:
                pair = self.history[records[i]]
                records[i], records[count] = pair >> 31, pair & HALF
                count += 1
            else:
                i += 1
        return found[found > 0] - 1
