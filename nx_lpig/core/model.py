"""The clique model: an interval graph as the solvers take it.

The maximal cliques of an interval graph can be lined up so that each node lies in consecutive
ones. Number them and call them *points*: a node is then a range of points, and two nodes are
adjacent exactly when their ranges meet.
"""

from dataclasses import dataclass

import numpy as np

from nx_lpig.core import cython
from nx_lpig.core.arrays import IntArray, arange, depth, inverse, offsets_of, sort_with_order, zeros

if not cython.compiled:
    from nx_lpig.core.native import Int, Ints
    from nx_lpig.core.scratch import scratch


@dataclass(slots=True)
class CliqueModel:
    """Row i says that node number ``node[i]`` covers the points ``first[i]`` to ``last[i]``.

    Rows are sorted by `first`, so each connected component is a slice of them.
    """

    node: IntArray
    first: IntArray
    last: IntArray

    @staticmethod
    def from_ends(left: IntArray, right: IntArray) -> "CliqueModel":
        """The model of the closed intervals ``[left[i], right[i]]``, with ``0 <= left[i]``."""
        left, node = sort_with_order(left)
        right, by_right = sort_with_order(right[node])
        _number_points(left, right, by_right, last := zeros(len(node)))
        return CliqueModel(node, left, last)

    def __len__(self) -> int:
        return len(self.node)

    @property
    def point_count(self) -> int:
        return self.first.item(-1) + 1 if len(self.first) else 0

    def ranges(self) -> tuple[IntArray, IntArray]:
        """`first` and `last` by node number instead of by row."""
        row = inverse(self.node)
        return self.first[row], self.last[row]

    def induced(self, rows: IntArray) -> "CliqueModel":
        """The model of the subgraph on these rows, whose nodes are numbered as in `rows`."""
        return CliqueModel.from_ends(self.first[rows], self.last[rows])

    def component_offsets(self) -> IntArray:
        """The row at which each component starts, and then the number of rows."""
        first: Ints = self.first
        last: Ints = self.last
        offsets = zeros(len(first) + 1)
        offset: Ints = offsets
        count: Int = 0
        reach: Int = -1
        for row in range(len(first)):
            if first[row] > reach:
                offset[count], count = row, count + 1
            reach = max(reach, last[row])
        offset[count] = len(first)
        return offsets[: count + 1].copy()

    def clique_sizes(self) -> IntArray:
        return depth(self.first, self.last + 1, self.point_count)

    def rows_started(self) -> IntArray:
        """For each point p, and one past the end, the number of rows with ``first < p``."""
        return offsets_of(np.bincount(self.first))

    def later_neighbor_counts(self) -> IntArray:
        """For each row, the number of later rows that it meets. They follow it directly."""
        counts: IntArray = self.rows_started()[self.last + 1] - arange(len(self)) - 1
        return counts

    def edge_count(self) -> int:
        first: Ints = self.first
        last: Ints = self.last
        started: Ints = scratch(self.point_count)  # the rows that start by each point
        count: Int = 0
        with cython.nogil:
            for row in range(len(first)):
                started[first[row]] = row + 1
            for point in range(1, len(started)):
                started[point] = max(started[point], started[point - 1])
            for row in range(len(first)):
                count += started[last[row]] - row - 1
        return int(count)

    def degrees(self) -> IntArray:
        """The degree of each node, by node number."""
        ended = offsets_of(np.bincount(self.last))
        degrees = zeros(len(self))
        degrees[self.node] = self.rows_started()[self.last + 1] - ended[self.first] - 1
        return degrees


def _number_points(left: Ints, right: Ints, by_right: Ints, last: Ints) -> None:
    """Merge the sorted ends. A point is a run of left ends followed by a run of right ends.

    Overwrites `left` with each row's first point.
    """
    size: Int = len(left)
    started: Int = 0
    point: Int = -1
    with cython.nogil:
        for i in range(size):
            if started < size and left[started] <= right[i]:
                point += 1
            while started < size and left[started] <= right[i]:
                left[started] = point
                started += 1
            last[by_right[i]] = point
