"""Data frames as columns: pandas with its index, and polars, Arrow and others through narwhals."""

import itertools
import numbers
import warnings
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from nx_lpig.errors import InvalidInputError
from nx_lpig.intervals.columns import Closed, Column, Columns, as_list, is_a, is_label
from nx_lpig.intervals.group_columns import suggests_groups


class Frame(NamedTuple):
    """A frame's contents, safe from later edits to it."""

    nodes: Sequence[Hashable]
    by_name: dict[Hashable, Column]

    def group_names(self, group: Any) -> tuple[Hashable, ...]:
        # A tuple may be the name of one column, under a MultiIndex.
        if isinstance(group, list) or (isinstance(group, tuple) and group not in self.by_name):
            return tuple(group)
        return () if group is None else (group,)

    def intervals(
        self, start: Hashable, end: Hashable, groups: Sequence[Hashable], closed: Closed, slack: Any
    ) -> Columns:
        for name in (start, end, *groups):
            if not is_label(name) or name not in self.by_name:
                raise InvalidInputError(f"the frame has no column {name!r}: {list(self.by_name)}")
        low, high = self.by_name[start], self.by_name[end]
        columns = in_declared_order(Columns(self.nodes, low, high, closed, slack=slack))
        if not groups:
            return columns
        labels = list(map(self._labels, groups))
        return columns.grouped(labels[0] if len(labels) == 1 else zip(*labels))

    def warn_of_groups(self, start: Hashable, end: Hashable) -> None:
        """Where the same table in a file would be grouped, and that would part some rows."""
        if not len(self.nodes):
            return
        is_numeric = isinstance(self.by_name[start][0], numbers.Number)
        for name, column in self.by_name.items():
            if name in (start, end) or not isinstance(name, str):
                continue
            is_suggested = suggests_groups(name, column[0], str(start), is_numeric=is_numeric)
            if is_suggested and _varies(as_list(column)):
                warnings.warn(
                    f"rows meet whatever their {name!r}: pass group={name!r} to keep them "
                    "apart, or group=[] if they do lie on one line",
                    stacklevel=3,
                )
                return

    def _labels(self, name: Hashable) -> list[Hashable]:
        labels = as_list(column := self.by_name[name])
        if isinstance(column, _SeriesColumn) and None in labels:  # a null is like pandas's NaN
            raise InvalidInputError(f"node {labels.index(None)} has no group: its {name!r} is null")
        return labels


def read_frame(df: Any) -> Frame:
    return _read_pandas(df) if is_a(df, "pandas", "DataFrame") else _read_other(df)


def in_declared_order(columns: Columns) -> Columns:
    """Ends that are ordered categories follow that order, and not their own."""
    orders = [order for order in map(_declared_order, (columns.low, columns.high)) if order]
    if all(map(_is_ascending, orders)):
        return columns
    longest = max(orders, key=len)
    for order in orders:
        if list(filter(set(order).__contains__, longest)) != order:
            raise InvalidInputError(
                "the starts and the ends have different ordered categories; give both the same"
            )
    return replace(columns, categories=longest)


def _varies(values: list[Any]) -> bool:
    try:
        return len(set(values)) > 1
    except TypeError:  # they could not be the labels of groups
        return False


def _declared_order(column: Column) -> list[Hashable]:
    if isinstance(column, _SeriesColumn):
        if not is_a(native := column.series.to_native(), "pyarrow", "ChunkedArray"):
            return list(getattr(column.series.dtype, "categories", ()))  # those of an Enum
    elif is_a(getattr(column, "dtype", None), "pandas", "ArrowDtype"):
        native = column.array.__arrow_array__()
    else:
        return as_list(column.categories) if getattr(column, "ordered", False) else []
    is_ordered = getattr(native.type, "ordered", False)
    return native.combine_chunks().dictionary.to_pylist() if is_ordered else []


def _is_ascending(order: list[Any]) -> bool:
    """Whether these are numbers or times in their own order, which then needs no declaring."""
    try:
        return not isinstance(order[0], str) and all(a < b for a, b in itertools.pairwise(order))
    except TypeError:
        return False


def _read_pandas(df: Any) -> Frame:
    import pandas as pd

    for labels, kind in ((df.index, "index"), (df.columns, "columns")):
        if not labels.is_unique:
            repeated = as_list(labels[labels.duplicated()])[0]
            raise InvalidInputError(f"{repeated!r} is in the frame's {kind} more than once")
    nodes = range(len(df)) if df.index.identical(pd.RangeIndex(len(df))) else as_list(df.index)
    if isinstance(nodes, list) and None in nodes:
        raise InvalidInputError("None cannot be a node")
    by_name = {}
    for name, series in df.items():
        if series.dtype == np.float16:  # no Index holds it
            series = series.astype(np.float32)
        by_name[name] = pd.Index(series.copy(), dtype=series.dtype, tupleize_cols=False)
    return Frame(nodes, by_name)


def _read_other(df: Any) -> Frame:
    import narwhals.stable.v2 as nw
    from narwhals.exceptions import DuplicateError

    if is_a(df, "pyarrow", "RecordBatch"):
        import pyarrow

        df = pyarrow.table(df)
    try:
        frame = nw.from_native(df, pass_through=True)
    except DuplicateError as error:
        raise InvalidInputError(f"the frame's columns need distinct names. {error}") from None
    if isinstance(frame, nw.LazyFrame):
        frame = frame.collect()
    if not isinstance(frame, nw.DataFrame):
        raise InvalidInputError(
            f"expected a pandas, polars or Arrow data frame, not a {type(df).__name__}"
        )
    columns = (_SeriesColumn(_unshared(series)) for series in frame.iter_columns())
    return Frame(range(len(frame)), dict(zip(frame.columns, columns)))


def _unshared(series: Any) -> Any:
    """A column may share its memory with an array that can be edited. Taking its rows copies it."""
    try:
        return series[np.arange(len(series))]
    except NotImplementedError:  # Arrow's views of text and the like, which no array can hold
        return series


@dataclass(frozen=True)
class _SeriesColumn:
    """A narwhals series, which becomes Python objects only if someone reads them."""

    series: Any

    @property
    def values(self) -> Any:
        """Numbers and times as an array, with times in UTC, like those of a pandas Index."""
        import narwhals.stable.v2 as nw

        dtype = self.series.dtype
        if self.series.null_count() or dtype in (nw.Int128, nw.UInt128, nw.Decimal, nw.Time):
            return None
        return self.series.to_numpy() if dtype.is_numeric() or dtype.is_temporal() else None

    def __len__(self) -> int:
        return len(self.series)

    def __getitem__(self, row: int) -> Any:
        return _SeriesColumn(self.series[row : row + 1]).tolist()[0]

    def tolist(self) -> list[Any]:
        """Python's times stop at microseconds. Finer ones become numpy's, or else ISO text."""
        import narwhals.stable.v2 as nw

        series, dtype = self.series, self.series.dtype
        if dtype == nw.Time and any(ns and ns % 1000 for ns in series.dt.nanosecond()):
            pairs = zip(series.to_list(), series.dt.nanosecond())
            return [time and f"{time:%H:%M:%S}.{nanosecond:09}" for time, nanosecond in pairs]
        if getattr(dtype, "time_unit", None) == "ns":
            times = series.to_numpy()
            if (times[~np.isnat(times)].astype(np.int64) % 1000).any():
                is_zoned = getattr(dtype, "time_zone", None)
                return as_list(np.datetime_as_string(times, timezone="UTC") if is_zoned else times)
        return series.to_list()

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (self.tolist(),)
