"""Intervals as columns, read from whatever the caller has."""

import itertools
import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, TypeAlias, get_args

import numpy as np
from numpy.typing import NDArray

from nx_lpig.core.arrays import IntArray
from nx_lpig.errors import InvalidInputError

Closed: TypeAlias = Literal["both", "left", "right", "neither"]
Column: TypeAlias = Any  # a list, a numpy array, a pandas Index, or anything with their `tolist`


class WritableTuple(tuple[Any, ...]):
    """A tuple that networkx's GraphML and GEXF writers take, as text."""

    __slots__ = ()

    def __deepcopy__(self, memo: dict[int, Any]) -> "WritableTuple":
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return tuple, (tuple(self),)


@dataclass(frozen=True)
class Columns:
    """Node ``nodes[i]`` runs from ``low[i]`` to ``high[i]``, in the group ``labels[group[i]]``.

    It meets others as if it ended `slack` later. `categories`, if given, are the ends in order.
    """

    nodes: Sequence[Hashable]
    low: Column
    high: Column
    closed: Closed = "both"
    group: IntArray | None = None
    labels: Sequence[Hashable] = ()
    slack: Any = None
    categories: Sequence[Hashable] | None = None

    def __post_init__(self) -> None:
        if self.closed not in get_args(Closed):
            raise InvalidInputError(
                f"closed must be one of {get_args(Closed)}, not {self.closed!r}"
            )

    def groups(self) -> list[Hashable]:
        """Each node's label, or None throughout."""
        if self.group is None:
            return [None] * len(self.nodes)
        return [self.labels[code] for code in self.group.tolist()]

    def grouped(self, groups: Iterable[Hashable] | Mapping[Any, Hashable]) -> "Columns":
        if isinstance(groups, Mapping):
            groups = _labels_by_node(self.nodes, groups)
        labels = as_list(groups)
        if len(labels) != len(self.nodes):
            raise InvalidInputError(f"{len(labels)} groups given for {len(self.nodes)} intervals")
        group, distinct = number_groups(self.nodes, labels)
        return replace(self, group=group, labels=distinct)


def number_groups(nodes: Sequence[Hashable], labels: list[Any]) -> tuple[IntArray, list[Hashable]]:
    """A number for each node's label, and the labels that the numbers stand for."""
    try:
        code = {label: i for i, label in enumerate(dict.fromkeys(labels))}
        usable = all(map(is_label, code))
    except TypeError:
        usable = False
    if not usable:
        node, label = next(pair for pair in zip(nodes, labels) if not is_label(pair[1]))
        raise InvalidInputError(f"node {node!r} has the group {label!r}, which is no label")
    group = np.fromiter(map(code.__getitem__, labels), np.int64, len(labels))
    return group, list(code)


def is_label(value: Any) -> bool:
    """Whether the value can name a group: it must be hashable, and equal to itself, unlike NaN."""
    try:
        hash(value)
        return bool(value == value)
    except TypeError:
        return False


def as_list(column: Column) -> list[Any]:
    # numpy would turn nanosecond times into plain integers.
    is_numpy_time = isinstance(column, np.ndarray) and column.dtype.kind in "mM"
    return column.tolist() if hasattr(column, "tolist") and not is_numpy_time else list(column)


def as_array(column: Column) -> NDArray[Any] | None:
    """The column as a numpy array of numbers or times, if that holds it exactly. Times are UTC."""
    if isinstance(column, list):
        column = compact(column)
    elif getattr(column, "tz", None) is not None:
        column = column.tz_convert(None)
    values = getattr(column, "values", column)
    if not isinstance(values, np.ndarray) or values.dtype.kind not in "biufmM":
        return None
    if values.dtype == np.uint64 and values.max(initial=0) < 2**63:
        return values.astype(np.int64)
    return values


def read_columns(intervals: Any, closed: Closed | None, groups: Any) -> Columns:
    """Take any of the inputs of `IntervalGraph`."""
    columns = _read_ends(intervals, closed)
    if is_a(groups, "pandas", "Series"):
        groups = _aligned(groups, intervals, columns.nodes)
    return columns if groups is None else columns.grouped(groups)


def _read_ends(intervals: Any, closed: Closed | None) -> Columns:
    if is_a(intervals, "pandas", "Series") or is_a(intervals, "pandas", "IntervalIndex"):
        intervals = intervals.array if intervals.dtype.name.startswith("interval") else intervals
    if is_a(intervals, "pandas.arrays", "IntervalArray"):
        own = intervals.copy()  # safe from later edits
        return Columns(range(len(own)), own.left, own.right, closed or own.closed)
    if hasattr(type(intervals), "columns"):
        raise InvalidInputError(
            "for a data frame, use IntervalGraph.from_dataframe(df, start, end), or from_pandas"
        )
    if is_a(intervals, "intervaltree", "IntervalTree"):
        members = sorted(intervals, key=lambda member: (*member[:2], repr(member.data)))
        return read_pairs(members, members, closed)
    if isinstance(intervals, np.ndarray) and intervals.dtype != object and intervals.size:
        if intervals.ndim != 2 or intervals.shape[1] != 2:
            raise InvalidInputError(f"expected an n×2 array, not one of shape {intervals.shape}")
        if np.ma.is_masked(intervals):
            node = np.flatnonzero(np.ma.getmaskarray(intervals).any(axis=1))[0]
            raise InvalidInputError(f"node {node} has a masked end")
        low, high = np.array(intervals.T, order="C")  # a copy, safe from later edits
        return Columns(range(len(low)), low, high, closed or "both")
    if isinstance(intervals, Mapping):
        if None in intervals:
            raise InvalidInputError("None cannot be a node")
        return read_pairs(list(intervals), list(intervals.values()), closed)
    if not isinstance(intervals, Iterable):
        raise InvalidInputError(f"expected intervals, not {intervals!r}")
    pairs = intervals if isinstance(intervals, list) else list(intervals)
    return read_pairs(range(len(pairs)), pairs, closed)


def read_pairs(nodes: Sequence[Hashable], pairs: Sequence[Any], closed: Closed | None) -> Columns:
    """Where `closed` is None, objects that know which of their ends are closed decide it."""
    if set(map(type, pairs)) <= {tuple, list, WritableTuple} and set(map(len, pairs)) <= {2}:
        ends = list(itertools.chain.from_iterable(pairs))
    else:
        split = [split_interval(node, pair) for node, pair in zip(nodes, pairs)]
        ends = [end for low, high, _ in split for end in (low, high)]
        closed = closed or _shared_closedness(nodes, [own for *_, own in split])
    column = compact(ends)
    return Columns(nodes, column[0::2], column[1::2], closed or "both")


def split_interval(node: Hashable, value: Any) -> tuple[Any, Any, Closed | None]:
    """Its two ends, and which of them are closed if it says."""
    if is_a(value, "pandas", "Interval"):
        return value.left, value.right, value.closed
    if is_a(value, "intervaltree", "Interval"):
        return value.begin, value.end, "left"
    is_row = isinstance(value, np.ndarray) and value.ndim == 1
    is_sequence = isinstance(value, Sequence) and not isinstance(value, str | bytes)
    if (is_row or is_sequence) and len(value) == 2:
        return value[0], value[1], None
    raise InvalidInputError(f"node {node!r} has {value!r} where a pair of ends is expected")


def compact(values: list[Any]) -> Column:
    """The values as a numpy array, if that holds them exactly."""
    kinds = set(map(type, values))
    try:
        if kinds <= {int} or kinds == {np.int64}:
            return np.array(values, np.int64)
    except OverflowError:
        return values
    return np.array(values, np.float64) if kinds <= {float, np.float64} else values


def _shared_closedness(nodes: Sequence[Hashable], own: list[Closed | None]) -> Closed | None:
    examples = {closed: node for node, closed in zip(nodes, own) if closed}
    if len(examples) > 1:
        found = " and ".join(f"node {node!r} is closed={how!r}" for how, node in examples.items())
        raise InvalidInputError(f"the intervals must all be closed alike, but {found}")
    return next(iter(examples), None)


def _aligned(groups: Any, intervals: Any, nodes: Sequence[Hashable]) -> list[Hashable]:
    """A Series of groups, in node order. Its index may be only what is left of a frame's."""
    are_named = isinstance(intervals, Mapping) or is_a(intervals, "pandas", "Series")
    keys = as_list(intervals.index) if is_a(intervals, "pandas", "Series") else list(nodes)
    index, by_position = as_list(groups.index), as_list(groups)
    label = dict(zip(index, by_position))
    # Where either side merely counts from 0, a match of the two may be chance.
    may_be_chance = not are_named or index == list(range(len(index)))
    found = sum(key in label for key in keys)
    if index == keys or not found or (may_be_chance and found < len(keys)):
        return by_position
    if len(label) < len(index):
        problem = "has repeated labels in its index"
    else:
        by_index = _labels_by_node(keys, label)
        if not may_be_chance or len(index) != len(keys) or by_index == by_position:
            return by_index
        problem = "has its index in another order than the intervals"
    raise InvalidInputError(
        f"the Series of groups {problem}: pass groups.to_dict() to match it to the nodes "
        "by its index, or groups.to_list() to match it by position"
    )


def _labels_by_node(nodes: Sequence[Hashable], groups: Mapping[Any, Hashable]) -> list[Hashable]:
    try:
        return [groups[node] for node in nodes]
    except KeyError as missing:
        raise InvalidInputError(f"node {missing} has no group") from None


def is_a(value: object, module: str, name: str) -> bool:
    """`isinstance` without the import: a library that is not loaded has no instances."""
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], name))
