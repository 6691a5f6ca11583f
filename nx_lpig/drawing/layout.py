"""Which intervals are in view, and how far down each one goes.

Where there is room, each node has a row, and the path reads from top to bottom as the command
lists it. Otherwise intervals that do not overlap share a *lane*. A *band* is one group's lanes.
"""

import heapq
from dataclasses import dataclass

import numpy as np

from nx_lpig.core.arrays import FloatArray, IntArray, arange, zeros
from nx_lpig.drawing.spans import Spans, near_range

_FEW_NODES, _FEW_GROUPS = 80, 6  # up to these, the groups beside the path's are in view too
_SMALL_SHARE, _TINY_SHARE = 1 / 4, 1 / 20  # of the axis: close in, among many nodes and among few
_MARGIN, _WIDE_MARGIN = 0.015, 0.1
_OTHERS_ROWS = 6  # the most that packed lanes take up under a path in rows


@dataclass(frozen=True)
class View:
    low: float
    high: float
    nodes: IntArray  # those in sight
    whole: tuple[float, float] | None = None  # the range that it closes in from
    starts: FloatArray | None = None  # of the intervals in that range


@dataclass(frozen=True)
class Layout:
    """`y` and `height` are by node number, and y grows downwards."""

    y: FloatArray
    height: FloatArray
    in_rows: IntArray  # the nodes that have a row, and so a name on the axis
    bands: list[tuple[float, int]]  # where each starts, and its group


def choose_view(spans: Spans, path: IntArray, *, is_alone: bool = False) -> View:
    """Everything, unless the path would be lost in it. `is_alone` leaves out the other groups."""
    nodes = arange(len(spans.nodes))
    if len(path) and (is_alone or len(nodes) > _FEW_NODES or len(spans.labels) > _FEW_GROUPS):
        nodes = np.flatnonzero(spans.group == spans.group[path[0]])
    left, right = spans.left[nodes], spans.right[nodes] + max(spans.slack, 0)
    low, high = whole = near_range(left, right)
    is_close = False
    if len(path):
        start, stop = near_range(spans.left[path], spans.right[path] + max(spans.slack, 0))
        share = _SMALL_SHARE if len(nodes) > _FEW_NODES else _TINY_SHARE
        if is_close := 0 < stop - start < share * (high - low):
            low, high = start, stop
    extent = high - low or max(1.0, 1e-9 * abs(low)) / _MARGIN
    low -= extent * (_WIDE_MARGIN if left.min() < low else _MARGIN)
    high += extent * (_WIDE_MARGIN if right.max() > high else _MARGIN)
    in_sight = nodes[((left <= high) & (low <= right)) | np.isin(nodes, path)]
    return View(low, high, in_sight, whole, left) if is_close else View(low, high, in_sight)


def lay_out(spans: Spans, view: View, path: IntArray, room: int) -> Layout:
    """`room` is the number of named rows that can be read."""
    y, height = np.zeros(len(spans.nodes)), np.ones(len(spans.nodes))
    own_group = int(spans.group[path[0]]) if len(path) else -1
    in_rows = path if len(path) + _OTHERS_ROWS <= room else path[:0]
    y[in_rows] = 1 + arange(len(in_rows))
    tops = [(0.0, own_group)] if len(in_rows) else []
    rest = np.setdiff1d(view.nodes, in_rows, assume_unique=True)
    if not len(rest):
        return Layout(y, height, in_rows, tops)

    group = spans.group[rest]
    rest = rest[np.lexsort((-spans.right[rest], spans.left[rest], group, group != own_group))]
    bands = np.split(rest, np.flatnonzero(np.diff(spans.group[rest])) + 1)
    all_have_rows = len(in_rows) == len(path) and len(view.nodes) + len(bands) < room
    lanes = [arange(len(band)) if all_have_rows else _lanes(spans, band) for band in bands]
    pitch = 1.0
    if len(in_rows) and not all_have_rows:
        pitch = min(0.5, _OTHERS_ROWS / sum(int(lane.max()) + 2 for lane in lanes))

    top = y.max() + 1 if len(in_rows) else 0.0
    for band, lane in zip(bands, lanes):
        tops.append((top, int(spans.group[band[0]])))
        y[band], height[band] = top + 0.5 + pitch * (lane + 0.5), pitch
        top = y[band].max() + pitch / 2 + 0.5
    return Layout(y, height, np.concatenate([in_rows, rest]) if all_have_rows else in_rows, tops)


def _lanes(spans: Spans, nodes: IntArray) -> IntArray:
    """Give each interval, from left to right, the highest lane that is free."""
    free_from = spans.right[nodes] + max(spans.slack, 0)
    is_blocking = spans.touching_meets | (free_from == spans.left[nodes])
    free_from = np.where(is_blocking, np.nextafter(free_from, np.inf), free_from)
    lane = zeros(len(nodes))
    busy: list[tuple[float, int]] = []
    free: list[int] = []
    for i, (start, stop) in enumerate(zip(spans.left[nodes].tolist(), free_from.tolist())):
        while busy and busy[0][0] <= start:
            heapq.heappush(free, heapq.heappop(busy)[1])
        lane[i] = taken = heapq.heappop(free) if free else len(busy)
        heapq.heappush(busy, (stop, taken))
    return lane
