"""Where each interval goes in a picture: two floats on the axis, and a lane."""

import datetime
import heapq
import numbers
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Literal, TypeAlias

import networkx as nx
import numpy as np
from matplotlib import dates
from numpy.typing import NDArray

from nx_lpig.core.arrays import IntArray, stable_order, zeros
from nx_lpig.core.model import CliqueModel
from nx_lpig.intervals.columns import Columns, as_list
from nx_lpig.intervals.graph import IntervalGraph
from nx_lpig.recognition.edges import read_edges
from nx_lpig.recognition.hints import guessed_intervals
from nx_lpig.recognition.recognize import recognize

Floats: TypeAlias = NDArray[np.float64]
Scale: TypeAlias = Literal["numbers", "dates", "times of day", "seconds", "cliques"]


@dataclass(frozen=True)
class Layout:
    """Each group has a band of lanes, in which no two intervals meet. Arrays are by node number."""

    nodes: Sequence[Hashable]
    left: Floats
    right: Floats
    lane: IntArray
    group: IntArray
    labels: Sequence[Hashable]
    scale: Scale
    zone: datetime.tzinfo | None


def lay_out(graph: nx.Graph) -> Layout:
    nodes, model = recognize(graph)
    columns = _intervals(graph)
    ends = [] if columns is None else as_list(columns.low) + as_list(columns.high)
    positions, scale = _positions(ends)
    if columns is None or positions is None:
        first, last = model.ranges()
        positions, scale = np.concatenate([first - 0.35, last + 0.35]), "cliques"
    group = zeros(len(nodes)) if columns is None or columns.group is None else columns.group
    labels = () if columns is None else columns.labels
    zone = getattr(ends[0], "tzinfo", None) if scale == "dates" else None
    left, right = np.split(positions, 2)
    return Layout(nodes, left, right, _lanes(model, group), group, labels, scale, zone)


def _intervals(graph: nx.Graph) -> Columns | None:
    if isinstance(graph, IntervalGraph):
        return graph._store().snapshot.columns
    found = guessed_intervals(graph, *read_edges(graph))
    return None if found is None else found[0]


def _positions(ends: list[Any]) -> tuple[Floats | None, Scale]:
    """The ends as floats, unless they have no place on an axis or floats would blur them."""
    scale: Scale = "numbers"
    example = ends[0] if ends else None
    if isinstance(example, datetime.date | np.datetime64):
        values, scale = dates.date2num(ends), "dates"
    elif isinstance(example, datetime.time):
        day = datetime.date(2000, 1, 1)
        values = dates.date2num([datetime.datetime.combine(day, end) for end in ends])
        scale = "times of day"
    elif isinstance(example, datetime.timedelta | np.timedelta64):
        values, scale = np.array(ends, "m8[us]") / np.timedelta64(1, "s"), "seconds"
    elif isinstance(example, numbers.Real | Decimal):
        values = ends
    else:
        return None, "cliques"
    try:
        positions = np.array(values, float)
    except OverflowError:
        return None, "cliques"
    finite = positions[np.isfinite(positions)]
    if not len(finite) or (np.ptp(finite) < 1e-12 * abs(finite).max() and len(set(ends)) > 1):
        return None, "cliques"
    margin = 0.1 * np.ptp(finite) or 1.0  # how far an endless interval sticks out
    return np.clip(positions, finite.min() - margin, finite.max() + margin), scale


def _lanes(model: CliqueModel, group: IntArray) -> IntArray:
    """Give each interval, from left to right, the lowest lane that is free."""
    lane = zeros(len(model))
    rows = stable_order(model.first, model.point_count - model.last)
    busy: list[tuple[int, int]] = []
    free: list[int] = []
    for node, first, last in zip(
        *(a[rows].tolist() for a in (model.node, model.first, model.last))
    ):
        while busy and busy[0][0] < first:
            heapq.heappush(free, heapq.heappop(busy)[1])
        lane[node] = taken = heapq.heappop(free) if free else len(busy)
        heapq.heappush(busy, (last, taken))
    heights = zeros(int(group.max(initial=0)) + 1)
    np.maximum.at(heights, group, lane + 2)  # with an empty lane between bands
    return lane + (np.cumsum(heights) - heights)[group]
