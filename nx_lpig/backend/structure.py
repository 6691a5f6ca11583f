"""Blocks (biconnected components), triangles and shortest paths, from the clique model alone."""

import itertools
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from nx_lpig.core.arrays import IntArray, depth, full, inverse, offsets_of, stable_order, zeros
from nx_lpig.core.model import CliqueModel


class Blocks(NamedTuple):
    """Block i is the rows from ``offsets[i]`` to ``offsets[i + 1]``, and the row ``entry[i]``.

    The entry is the cut vertex that joins it to the block before, or -1. An isolated node is a
    block of one.
    """

    offsets: IntArray
    entry: IntArray

    def sizes(self) -> IntArray:
        sizes: IntArray = np.diff(self.offsets) + (self.entry >= 0)
        return sizes


def blocks(model: CliqueModel) -> Blocks:
    """A block ends wherever fewer than two nodes go on to the next point."""
    going_on = depth(model.first, model.last, model.point_count)
    ends = np.flatnonzero(going_on < 2)
    entry = full(len(ends), -1)
    is_cut = going_on[ends[:-1]] == 1
    # The one node that goes on is the first to reach past that point.
    reach = np.maximum.accumulate(model.last)
    entry[1:][is_cut] = reach.searchsorted(ends[:-1][is_cut], "right")
    return Blocks(model.rows_started()[np.append(0, ends + 1)], entry)


def triangle_counts(model: CliqueModel) -> tuple[IntArray, IntArray]:
    """The triangles at each node, and its pairs of neighbours, by node number.

    Two neighbours are apart when one ends and then the other starts, both within the node's range.
    """
    started, ended = model.rows_started(), offsets_of(np.bincount(model.last))
    ended_before_starts = offsets_of(ended[model.first])
    low, high = started[model.first + 1], started[model.last + 1]
    apart = zeros(len(model))
    apart[model.node] = (
        ended_before_starts[high] - ended_before_starts[low] - (high - low) * ended[model.first]
    )
    degrees = model.degrees()
    pairs = degrees * (degrees - 1) // 2
    return pairs - apart, pairs


class Component:
    """One connected component, with its rows and points counted from 0.

    The nodes within d steps of a source cover one range of points. Each end of that range is pushed
    out by the node that reaches furthest, so two chains of such nodes lead to every other node.
    """

    def __init__(self, model: CliqueModel, start: int, stop: int) -> None:
        origin = model.first[start]
        self.start, self.node = start, model.node[start:stop]
        self._first, self._last = model.first[start:stop] - origin, model.last[start:stop] - origin
        self._started = offsets_of(np.bincount(self._first))
        # For each point, the first row to reach it, which starts furthest to the left of those
        # over it; and the row over it that ends furthest to the right.
        reach = np.maximum.accumulate(self._last)
        self._leftmost = offsets_of(np.bincount(reach))[:-1]
        self._rightmost = self._leftmost[reach[self._started[1:] - 1]]

    def path(self, source: int, target: int) -> IntArray:
        """The rows of a shortest path."""
        if source > target:
            return self.path(target, source)[::-1]
        last, goal, rows = self._last.data, int(self._first[target]), []
        for row in self._chain(source, self._last, self._rightmost):
            rows.append(row)
            if last[row] >= goal:
                break
        return np.array(rows if source == target else [*rows, target])

    def distances(self, source: int, limit: int) -> tuple[IntArray, IntArray]:
        """The rows within `limit` steps, by distance and then in node order, and the distances."""
        return self._search(source, limit)[:2]

    def tree(self, source: int) -> tuple[IntArray, IntArray]:
        """The rows in the order of `distances`, and for each the one before it on its path."""
        rows, distances, leftward, rightward = self._search(source, len(self.node))
        steps = np.maximum(distances - 1, 0)
        on_the_right = self._first[rows] > self._last[source]
        sides = (chain.take(steps, mode="clip") for chain in (rightward, leftward))
        return rows, np.where(on_the_right, *sides)

    def _search(self, source: int, limit: int) -> tuple[IntArray, IntArray, IntArray, IntArray]:
        if limit == 0:
            return np.array([source]), zeros(1), zeros(0), zeros(0)
        leftward, rightward = (
            np.fromiter(itertools.islice(self._chain(source, ends, furthest), limit), np.int64)
            for ends, furthest in ((self._first, self._leftmost), (self._last, self._rightmost))
        )
        lows, highs = self._first[leftward], self._last[rightward]
        start, stop = self._leftmost[lows[-1]], self._started[highs[-1] + 1]
        rows = start + np.flatnonzero(self._last[start:stop] >= lows[-1])
        to_the_left = np.searchsorted(-lows, -self._last[rows])
        distances = np.searchsorted(highs, self._first[rows]) + to_the_left + (rows != source)
        order = stable_order(distances, self.node[rows])
        return rows[order], distances[order], leftward, rightward

    @staticmethod
    def _chain(row: int, ends: IntArray, furthest: IntArray) -> Iterator[int]:
        """Step to the row that reaches furthest past this one's end, while that gains a point."""
        end_of, best_at = ends.data, furthest.data
        reached = -1
        while (point := end_of[row]) != reached:
            yield row
            row, reached = best_at[point], point


class Components:
    """Prepares a component when it is first asked for, so a small one costs little."""

    def __init__(self, model: CliqueModel) -> None:
        self._model, self._row = model, inverse(model.node)
        self._offsets = model.component_offsets()
        self._prepared: dict[int, Component] = {}

    def label(self, number: int) -> int:
        return int(self._offsets.searchsorted(self._row[number], "right")) - 1

    def find(self, number: int) -> tuple[Component, int]:
        """The component of the node with this number, and its row there."""
        if (label := self.label(number)) not in self._prepared:
            self._prepared[label] = Component(self._model, *self._offsets[label : label + 2])
        component = self._prepared[label]
        return component, int(self._row[number] - component.start)
