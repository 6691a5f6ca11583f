"""All the ways in which a dynamic program made its rows, and what they tell beyond the optimum."""

import functools
import heapq
import itertools
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from nx_lpig.core import cython
from nx_lpig.core.arrays import IntArray, WeightArray, offsets_of, stable_order, zeros
from nx_lpig.core.widths import any_width, as_integers

if not cython.compiled:
    from nx_lpig.core.native import Int, Ints, Weight, Weights, view


class Ways(NamedTuple):
    """Way i makes ``row[i]`` of the rows ``left[i]`` and ``right[i]``, with at best ``weight[i]``.

    Row 0 is empty, row i + 1 is edge i, and the last row is a whole answer. Each answer can be made
    in just one way.
    """

    row: IntArray
    left: IntArray
    right: IntArray
    weight: WeightArray
    edge_count: int
    row_count: int


def ranked(ways: Ways) -> Iterator[tuple[int, list[int]]]:
    """Each answer's weight and edges, the heaviest first.

    An answer is made from the top down, by the best way to each row. The next best way to each is
    put by with the rows still to make and the edges so far, which are shared linked lists.
    """
    order, offsets = stable_order(ways.row), offsets_of(np.bincount(ways.row, None, ways.row_count))

    @functools.cache
    def ways_to(row: int) -> list[tuple[int, ...]]:
        some = order[offsets[row] : offsets[row + 1]]
        columns = as_integers(ways.weight[some]), ways.left[some], ways.right[some]
        return sorted(zip(*[column.tolist() for column in columns]), reverse=True)

    newest_first, last = itertools.count(0, -1), ways.row_count - 1
    queue: list[Any] = [(-way[0], 0, 0, (last, None), None) for way in ways_to(last)[:1]]
    while queue:
        lack, _, rank, rows, edges = heapq.heappop(queue)
        while rows:
            options = ways_to(rows[0])
            if rank + 1 < len(options):
                loss = options[rank][0] - options[rank + 1][0]
                heapq.heappush(queue, (lack + loss, next(newest_first), rank + 1, rows, edges))
            parts, rows, rank = options[rank][1:], rows[1], 0
            for part in parts:
                if part > ways.edge_count:
                    rows = part, rows
                elif part:
                    edges = part - 1, edges
        listed = []
        while edges:
            edge, edges = edges
            listed.append(edge)
        yield -lack, listed


@any_width
def heaviest_with_each(weights: WeightArray, ways: Ways) -> WeightArray:
    """For each edge that some answer has, the most that such an answer weighs.

    `weights` are those of the ways. Each way must come after all the ways to its two parts.
    """
    row: Ints = ways.row
    left: Ints = ways.left
    right: Ints = ways.right
    weight: Weights = view(weights)
    found = np.zeros(ways.row_count, weights.dtype)
    is_made: Ints = zeros(ways.row_count)
    is_used: Ints = zeros(ways.row_count)
    own: Weights = view(found.copy())  # the most that a row weighs
    whole: Weights = view(found)  # and an answer that uses it
    last: Int = ways.row_count - 1
    with cython.nogil:
        for i in range(len(row)):
            if not is_made[row[i]] or weight[i] > own[row[i]]:
                is_made[row[i]], own[row[i]] = True, weight[i]
        is_used[last], whole[last] = True, own[last]
        for i in range(len(row) - 1, -1, -1):
            total: Weight = whole[row[i]] - own[row[i]] + weight[i]
            for side in range(2 * is_used[row[i]]):
                part: Int = right[i] if side else left[i]
                if not is_used[part] or total > whole[part]:
                    is_used[part], whole[part] = True, total
    return found[1 : ways.edge_count + 1]
