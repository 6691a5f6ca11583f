"""Ends of any ordered type, checked and mapped to integers that overlap in the same way."""

import itertools
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from nx_lpig.core.arrays import IntArray, arange, zeros
from nx_lpig.core.model import CliqueModel
from nx_lpig.errors import InvalidInputError
from nx_lpig.intervals.columns import Column, Columns, as_list, compact

# Decimal raises an ArithmeticError for NaN, and an array's truth value is a ValueError.
COMPARISON_ERRORS = (TypeError, ValueError, ArithmeticError)


def build_model(columns: Columns) -> CliqueModel:
    if not len(columns.nodes):
        return CliqueModel(zeros(0), zeros(0), zeros(0))
    left, right = _as_integers(columns)
    if columns.group is not None:
        shift = columns.group * (int(right.max()) + 1)
        left += shift
        right += shift
    if columns.closed != "both":
        # With an open end, touching is not overlapping, whichever end it is. An interval with
        # equal ends is then empty, and gets a place of its own.
        empty = np.flatnonzero(left == right)
        right -= 1
        left[empty] = right[empty] = int(right.max()) + 1 + arange(len(empty))
    return CliqueModel.from_ends(left, right)


def exact(end: Any) -> Any:
    """A numpy number as a Python one: numpy compares integers with floats by rounding them."""
    return end.item() if isinstance(end, np.number) and end.dtype.kind != "m" else end


def check_ends(node: Hashable, low: Any, high: Any) -> None:
    try:
        if low <= high:
            return
        problem = "ends before it starts" if low > high else "has an end that is NaN or missing"
    except COMPARISON_ERRORS:
        problem = "has ends that cannot be compared"
    raise InvalidInputError(f"the interval of node {node!r}, ({low!r}, {high!r}), {problem}")


def check_comparable(node: Hashable, end: Any, other_node: Hashable, other_end: Any) -> None:
    try:
        if end <= other_end or end > other_end:
            return
    except COMPARISON_ERRORS:
        pass
    raise InvalidInputError(
        f"the end {end!r} of node {node!r} cannot be compared "
        f"with the end {other_end!r} of node {other_node!r}"
    )


def _as_integers(columns: Columns) -> tuple[IntArray, IntArray]:
    """New arrays of non-negative integers, in the order of the ends, with room for the groups."""
    nodes = columns.nodes
    check_ends(nodes[0], exact(columns.low[0]), exact(columns.high[0]))
    arrays = _comparable_arrays(columns.low, columns.high)
    if arrays is None:
        return _rank_objects(nodes, as_list(columns.low), as_list(columns.high))
    low, high = arrays
    for bad in np.flatnonzero(~(low <= high))[:1].tolist():
        check_ends(nodes[bad], exact(columns.low[bad]), exact(columns.high[bad]))
    if low.dtype.kind != "f":
        low, high = low.astype(np.int64, copy=False), high.astype(np.int64, copy=False)
        origin = int(low.min())
        if (int(high.max()) - origin + 1) * (len(columns.labels) + 1) < 2**62:
            return low - origin, high - origin
    ranks = np.unique(np.concatenate([low, high]), return_inverse=True)[1]
    return ranks[: len(low)], ranks[len(low) :]


def _comparable_arrays(low: Column, high: Column) -> tuple[Any, Any] | None:
    """The columns as arrays that numpy compares exactly, or None."""
    low, high = _as_array(low), _as_array(high)
    if not isinstance(low, np.ndarray) or not isinstance(high, np.ndarray):
        return None
    if low.dtype == high.dtype and low.dtype.kind in "fmM":
        return low, high
    if np.can_cast(low.dtype, np.int64) and np.can_cast(high.dtype, np.int64):
        return low, high
    return None


def _as_array(column: Column) -> Any:
    if isinstance(column, list):
        return compact(column)
    if getattr(column, "tz", None) is not None:
        column = column.tz_convert(None)  # to UTC
    return getattr(column, "values", column)


def _rank_objects(
    nodes: Sequence[Hashable], low: list[Any], high: list[Any]
) -> tuple[IntArray, IntArray]:
    size, ends = len(nodes), low + high
    if any(issubclass(kind, np.number) for kind in set(map(type, ends))):
        ends = list(map(exact, ends))
    for node, start, end in zip(nodes, ends[:size], ends[size:]):
        check_ends(node, start, end)
    try:
        order = sorted(range(2 * size), key=ends.__getitem__)
    except COMPARISON_ERRORS as error:
        example = {type(end): i for i, end in enumerate(ends)}.values()
        for i, j in itertools.product([0, *example], range(2 * size)):
            check_comparable(nodes[j % size], ends[j], nodes[i % size], ends[i])
        raise InvalidInputError(f"the ends cannot be put in order: {error}") from error
    rises = [False]
    for i, j in itertools.pairwise(order):
        rises.append(ends[i] < ends[j])
        if not rises[-1] and ends[i] != ends[j]:  # a partial order, such as that of sets
            check_comparable(nodes[j % size], ends[j], nodes[i % size], ends[i])
    ranks = zeros(2 * size)
    ranks[order] = np.cumsum(rises)
    return ranks[:size], ranks[size:]
