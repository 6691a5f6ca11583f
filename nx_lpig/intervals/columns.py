"""Intervals as columns: lists or arrays of nodes, ends and groups."""

import contextlib
import sys
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, TypeAlias, get_args

import numpy as np
from numpy.typing import NDArray

from nx_lpig.core.arrays import IntArray
from nx_lpig.errors import InvalidInputError

Closed: TypeAlias = Literal["both", "left", "right", "neither"]
Column: TypeAlias = Any  # a list, a numpy array, a pandas Index, or anything with their `tolist`

_CLOSED = get_args(Closed)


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
        if self.closed not in _CLOSED:
            raise InvalidInputError(f"closed must be one of {_CLOSED}, not {self.closed!r}")

    def pairs(self) -> Iterator[tuple[Any, Any]]:
        return zip(as_list(self.low), as_list(self.high))

    def groups(self) -> list[Hashable]:
        """Each node's label, or None throughout."""
        if self.group is None:
            return [None] * len(self.nodes)
        return [self.labels[code] for code in self.group.tolist()]

    def grouped(self, groups: Iterable[Hashable]) -> "Columns":
        labels = as_list(groups)
        if len(labels) != len(self.nodes):
            raise InvalidInputError(f"{len(labels)} groups given for {len(self.nodes)} intervals")
        group, distinct = number_groups(self.nodes, labels)
        return replace(self, group=group, labels=distinct)


def number_groups(nodes: Sequence[Hashable], labels: list[Any]) -> tuple[IntArray, list[Hashable]]:
    """Like `numbered`, but raises for a value that is no label."""
    with contextlib.suppress(TypeError):
        group, distinct = numbered(labels)
        if all(map(is_label, distinct)):
            return group, distinct
    node, label = next(pair for pair in zip(nodes, labels) if not is_label(pair[1]))
    raise InvalidInputError(f"node {node!r} has the group {label!r}, which is no label")


def numbered(labels: list[Hashable]) -> tuple[IntArray, list[Hashable]]:
    """A number for each label, and the labels that the numbers stand for."""
    code = {label: i for i, label in enumerate(dict.fromkeys(labels))}
    return np.fromiter(map(code.__getitem__, labels), np.int64, len(labels)), list(code)


def is_label(value: Any) -> bool:
    """Whether the value can name a group: it must be hashable, and equal to itself, unlike NaN."""
    if isinstance(value, tuple):  # which is equal to itself whatever it holds
        return all(map(is_label, value))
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


def compact(values: list[Any]) -> Column:
    """The values as a numpy array, if that holds them exactly."""
    kinds = set(map(type, values))
    try:
        if kinds <= {int} or kinds == {np.int64}:
            return np.array(values, np.int64)
    except OverflowError:
        return values
    return np.array(values, np.float64) if kinds <= {float, np.float64} else values


def is_a(value: object, module: str, name: str) -> bool:
    """`isinstance` without the import: a library that is not loaded has no instances."""
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], name))
