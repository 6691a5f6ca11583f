"""An IntervalGraph's intervals and attributes as plain data, which names no private class.

Format 2 is format 1 with a slack, categories, `Mirrors` and the fields of a subclass. Its
`node_data` may leave out the nodes that the columns describe.
"""

import pickle
import warnings
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from nx_lpig.errors import InvalidInputError
from nx_lpig.intervals.attributes import Mirrors, Table
from nx_lpig.intervals.columns import Columns, WritableTuple, as_list
from nx_lpig.intervals.frames import in_declared_order
from nx_lpig.intervals.store import Snapshot

_FORMAT = 2


def state_of(table: Table, mirrors: Mirrors) -> dict[str, Any]:
    by_name = dict(table.by_name)
    intervals = by_name.get("interval")
    is_ours = isinstance(intervals, list) and set(map(type, intervals)) == {WritableTuple}
    if is_ours and intervals == list(table.columns.pairs()):
        del by_name["interval"]
    return {
        "format": _FORMAT,
        "columns": dict(vars(table.columns)),
        "attribute_columns": by_name,
        "node_data": table.odd_rows,
        "mirrors": tuple(mirrors),
    }


def check_protocol(columns: Columns, protocol: int) -> None:
    if protocol < 4 and any(getattr(end, "fold", 0) for pair in columns.pairs() for end in pair):
        raise pickle.PicklingError(
            "this IntervalGraph has a time in the hour that repeats when the clocks go back, "
            "which pickle keeps only with protocol 4 or later"
        )


def restore(state: Mapping[str, Any]) -> tuple[Snapshot, Table, Mirrors]:
    if state["format"] > _FORMAT:
        raise InvalidInputError("this IntervalGraph was pickled by a later release of nx-lpig")
    columns, by_name = Columns(**state["columns"]), state["attribute_columns"]
    if state["format"] == 1:
        snapshot, mirrors = _from_format_1(columns), Mirrors.among(by_name, columns)
    else:
        snapshot, mirrors = Snapshot(columns), Mirrors(*state["mirrors"])
    return snapshot, Table(snapshot.columns, by_name, state["node_data"] or {}), mirrors


def _from_format_1(columns: Columns) -> Snapshot:
    """Its writer took any ends that `<` could sort. Those now refused keep the order they had."""
    try:
        return Snapshot(in_declared_order(columns))
    except InvalidInputError as error:
        message = f"this pickled IntervalGraph keeps the order that its ends had, but {error}"
        warnings.warn(message, stacklevel=4)
    ends = sorted({*as_list(columns.low), *as_list(columns.high)})
    return Snapshot(replace(columns, categories=ends))
