"""A graph's intervals as floats on an axis."""

import contextlib
import datetime
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, Literal, NamedTuple

import networkx as nx
import numpy as np
from matplotlib import dates

from nx_lpig.core.arrays import FloatArray, IntArray, zeros
from nx_lpig.intervals.axis import DURATIONS, MOMENTS, PLAIN, Axis
from nx_lpig.intervals.columns import Column, Columns, as_list
from nx_lpig.intervals.graph import IntervalGraph, store_of
from nx_lpig.intervals.positions import positions
from nx_lpig.recognition.edges import read_edges
from nx_lpig.recognition.hints import IntervalName, guessed_intervals
from nx_lpig.recognition.recognize import try_to_recognize

_HALF_A_CLIQUE = 0.35
_FAR = 10  # times the extent of the other ends
_FINEST_DETAIL = 1e-11  # relative to the ends' size; below it floats would blur them
_HUGE = 1e250  # beyond it, arithmetic on the axis could overflow
_YEARS = np.array(["1970", "0001", "9999"], "M8[D]")  # the epoch, the first, and "never"
_NANOSECONDS_A_SECOND, _SECONDS_A_DAY = 10**9, 86_400


class Scale(NamedTuple):
    """What the floats stand for. Dates are matplotlib's days, and durations are seconds."""

    kind: Literal["numbers", "dates", "durations", "cliques"]
    zone: datetime.tzinfo | None = None
    origin: Any = None  # if it was subtracted from every end


@dataclass(frozen=True)
class Spans:
    """Arrays are by node number. An unending interval has an infinite end."""

    nodes: Sequence[Hashable]
    left: FloatArray
    right: FloatArray
    scale: Scale
    group: IntArray
    labels: Sequence[Hashable] = ()
    slack: float = 0.0
    touching_meets: bool = True

    @cached_property
    def _number(self) -> dict[Hashable, int]:
        return {node: i for i, node in enumerate(self.nodes)}

    def numbers(self, nodes: Sequence[Hashable]) -> IntArray:
        return np.array([self._number[node] for node in nodes], np.int64)


def find_spans(graph: nx.Graph, interval: IntervalName | None = None) -> Spans | None:
    """By the graph's own ends where they fit an axis, else by its cliques; None if not interval."""
    if (recognized := try_to_recognize(graph)) is None:
        return None
    nodes, model = recognized
    group, labels = zeros(len(nodes)), list[Hashable]()
    if len(nodes) and (columns := _intervals(graph, interval)) is not None:
        if columns.group is not None:
            group, labels = columns.group, list(columns.labels)
        with contextlib.suppress(TypeError, OverflowError):
            left, right, slack, scale = _on_axis(columns)
            return Spans(nodes, left, right, scale, group, labels, slack, columns.closed == "both")
    first, last = map(_floats, model.ranges())
    left, right = first - _HALF_A_CLIQUE, last + _HALF_A_CLIQUE
    return Spans(nodes, left, right, Scale("cliques"), group, labels)


def near_range(left: FloatArray, right: FloatArray) -> tuple[float, float]:
    """From the first end to the last, but for those that are infinite or far from all others.

    The range starts from most of the ends and every place where two intervals part, and grows
    until nothing more is within reach. So what is left out cannot change who meets whom.
    """
    ends = np.unique(np.concatenate([left, right]))
    ends = ends[np.isfinite(ends)]
    if not len(ends):
        return 0.0, 0.0
    half = len(ends) // 2
    densest = np.argmin(ends[half:] - ends[: len(ends) - half])
    low = max(min(ends[densest], right.min()), ends[0])
    high = min(max(ends[densest + half], left.max()), ends[-1])
    while True:
        reach = _FAR * (high - low)
        near = ends[(low - reach <= ends) & (ends <= high + reach)]
        if (near[0], near[-1]) == (low, high):
            return float(low), float(high)
        low, high = near[0], near[-1]


def _intervals(graph: nx.Graph, interval: IntervalName | None) -> Columns | None:
    if isinstance(graph, IntervalGraph):
        return store_of(graph).snapshot.columns
    guess = partial(guessed_intervals, graph, *read_edges(graph))
    found = guess() if interval is None else guess([interval])
    return None if found is None else found[0]


def _on_axis(columns: Columns) -> tuple[FloatArray, FloatArray, float, Scale]:
    """The starts, ends and slack. Raises TypeError or OverflowError if floats cannot hold them."""
    axis = Axis(columns.slack, columns.categories)
    kinds, low, high, unit = positions(columns, axis)
    if not kinds & (PLAIN | MOMENTS | DURATIONS):
        raise TypeError(f"{min(kinds)} have no distances")
    left, right = _floats(low), _floats(high)
    scale = Scale("numbers" if kinds & PLAIN else "durations")
    start, stop = near_range(left, right)
    if stop - start < _FINEST_DETAIL * max(abs(start), abs(stop)):
        row = int(np.argmin(abs(left - start)))
        (origin,) = as_list(low[row : row + 1])
        shifted = [_floats([end - origin for end in as_list(ends)]) for ends in (low, high)]
        if np.any(shifted):
            (left, right), scale = shifted, scale._replace(origin=columns.low[row])
    if kinds & PLAIN:
        return left, right, float(axis.slack), scale

    left, right = (ends * float(unit) / _NANOSECONDS_A_SECOND for ends in (left, right))
    slack = float(axis.slack / _NANOSECONDS_A_SECOND)
    if kinds & DURATIONS or scale.origin is not None:
        return left, right, slack, scale
    epoch, first, never = dates.date2num(_YEARS)
    left, right = (epoch + ends / _SECONDS_A_DAY for ends in (left, right))
    right[right >= never] = np.inf
    start, stop = near_range(left, right)
    if start < first or not first + 1 < stop < never:
        raise OverflowError("matplotlib has no such dates")
    return (
        left,
        right,
        slack / _SECONDS_A_DAY,
        Scale("dates", getattr(columns.low[0], "tzinfo", None)),
    )


def _floats(ends: Column) -> FloatArray:
    floats = np.array(ends if isinstance(ends, np.ndarray) else list(map(float, ends)), float)
    return np.where(abs(floats) > _HUGE, np.copysign(np.inf, floats), floats)
