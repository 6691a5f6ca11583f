"""What a caller passes to `IntervalGraph`, as columns that are safe from later edits to it."""

import itertools
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from nx_lpig.errors import InvalidInputError
from nx_lpig.intervals.columns import Closed, Columns, WritableTuple, as_list, compact, is_a
from nx_lpig.intervals.plain import plain_ends


def read_columns(intervals: Any, closed: Closed | None, groups: Any) -> Columns:
    """Take any of the inputs of `IntervalGraph`."""
    columns = _read_ends(intervals, closed)
    if groups is None:
        return columns
    if is_a(groups, "pandas", "Series"):
        groups = _aligned(groups, intervals, columns.nodes)
    elif isinstance(groups, Mapping):
        groups = _labels_by_node(columns.nodes, groups)
    elif (
        not isinstance(groups, Iterable) or isinstance(groups, set | frozenset) or _is_frame(groups)
    ):
        raise InvalidInputError(
            f"groups must give a label for each interval in turn, not be a {type(groups).__name__}"
        )
    return columns.grouped(groups)


def _is_frame(value: object) -> bool:
    return hasattr(type(value), "columns")


def _read_ends(intervals: Any, closed: Closed | None) -> Columns:
    if is_a(intervals, "pandas", "Series") or is_a(intervals, "pandas", "IntervalIndex"):
        intervals = intervals.array if intervals.dtype.name.startswith("interval") else intervals
    if is_a(intervals, "pandas.arrays", "IntervalArray"):
        own = intervals.copy()
        return Columns(range(len(own)), own.left, own.right, closed or own.closed)
    if _is_frame(intervals):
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
        low, high = np.array(intervals.T, order="C")  # a copy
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
    if (plain := plain_ends(pairs)) is not None:
        return Columns(nodes, plain[0], plain[1], closed or "both")
    if set(map(type, pairs)) <= {tuple, list, WritableTuple} and set(map(len, pairs)) <= {2}:
        ends = list(itertools.chain.from_iterable(pairs))
    else:
        split = [_split(node, pair) for node, pair in zip(nodes, pairs)]
        ends = [end for low, high, _ in split for end in (low, high)]
        closed = closed or _shared_closedness(nodes, [own for *_, own in split])
    column = compact(ends)
    return Columns(nodes, column[0::2], column[1::2], closed or "both")


def _split(node: Hashable, value: Any) -> tuple[Any, Any, Closed | None]:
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
