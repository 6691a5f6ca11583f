"""An IntervalGraph's intervals and attributes as plain data, which names no private class.

Format 2 is format 1 with a slack, categories, mirrors and the fields of a subclass.
"""

import warnings
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from nx_lpig.errors import InvalidInputError
from nx_lpig.intervals.attributes import Attributes, Mirrors
from nx_lpig.intervals.columns import Columns, WritableTuple, as_list
from nx_lpig.intervals.frames import in_declared_order
from nx_lpig.intervals.snapshot import Snapshot

_FORMAT = 2


def state_of(columns: Columns, attributes: Attributes) -> dict[str, Any]:
    by_name = attributes.columns_for(columns.nodes)
    rows = None
    if by_name is None:
        rows = {v: _retyped(attributes.rows[v], WritableTuple, tuple) for v in columns.nodes}
    return {
        "format": _FORMAT,
        "columns": dict(vars(columns)),
        "attribute_columns": by_name or {},
        "node_data": rows,
        "mirrors": tuple(attributes.mirrors),
    }


def restore(state: Mapping[str, Any]) -> tuple[Snapshot, Attributes]:
    if state["format"] > _FORMAT:
        raise InvalidInputError("this IntervalGraph was pickled by a later release of nx-lpig")
    columns, by_name = Columns(**state["columns"]), state["attribute_columns"]
    if state["format"] == 1:
        snapshot, mirrors = _from_format_1(columns), Mirrors.among(by_name, columns)
    else:
        snapshot, mirrors = Snapshot(columns), Mirrors(*state["mirrors"])
    if state["node_data"] is None:
        return snapshot, Attributes(snapshot.columns, by_name, mirrors)
    rows = {v: _retyped(data, tuple, WritableTuple) for v, data in state["node_data"].items()}
    return snapshot, Attributes.copied(snapshot.columns, rows, mirrors)


def _retyped(data: Mapping[Any, Any], old: type, new: type) -> dict[Any, Any]:
    """A copy of a node's attributes, with its interval and its group as the other type of tuple."""
    copy = {**data}
    for name in ("interval", "group"):
        if type(copy.get(name)) is old:
            copy[name] = new(copy[name])
    return copy


def _from_format_1(columns: Columns) -> Snapshot:
    """Its writer took any ends that `<` could sort. Those now refused keep the order they had."""
    try:
        return Snapshot(in_declared_order(columns))
    except InvalidInputError as error:
        message = f"this pickled IntervalGraph keeps the order that its ends had, but {error}"
        warnings.warn(message, stacklevel=4)
    ends = sorted({*as_list(columns.low), *as_list(columns.high)})
    return Snapshot(replace(columns, categories=ends))
