"""JSON records: an array of objects, or one object a line. Nested keys are joined by dots."""

import itertools
import json
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from typing import Any

import numpy as np

from nx_lpig.core.arrays import IntArray
from nx_lpig.errors import InvalidInputError
from nx_lpig.files.columns.header import numbered
from nx_lpig.files.sheet import Sheet, picked
from nx_lpig.files.values.cells import Cells, Rows


class RecordSheet(Sheet):
    place = "record"

    def __init__(
        self,
        title: str,
        records: Sequence[dict[str, Any]],
        write: Callable[[list[int]], str],
        is_lines: bool,
    ) -> None:
        names = list(dict.fromkeys(itertools.chain.from_iterable(records)))
        format = "jsonl" if is_lines else "json"
        super().__init__(format, title, names or ["start", "end"], np.arange(1, len(records) + 1))
        self._records, self._write = records, write

    def write(self, rows: IntArray) -> str:
        return self._write(rows.tolist())

    def _cells(self, number: int, rows: Rows) -> Cells:
        name = self.names[number]
        return Cells.of(_as_cell(record.get(name)) for record in picked(self._records, rows))


def read(content: Any, lines: list[int] | None) -> Sheet:
    """`lines` holds the line of each record, for JSON lines."""
    key = _key_of_records(content) if isinstance(content, dict) else None
    records = (
        [content] if isinstance(content, dict) and key is None else content[key] if key else content
    )
    if not isinstance(records, list) or not all(isinstance(item, dict | list) for item in records):
        raise InvalidInputError(
            'this JSON holds no records such as [{"start": 1, "end": 5}], no trace and no graph'
        )

    def write(rows: list[int]) -> str:
        chosen = [records[row] for row in rows]
        return (
            as_lines(chosen) if lines else as_document(content | {key: chosen} if key else chosen)
        )

    title = "JSON lines" if lines else "JSON records"
    sheet = RecordSheet(title, list(map(_with_keys, records)), write, bool(lines))
    if lines:
        sheet.place, sheet.places = "line", np.array(lines)
    return sheet


def flattened(record: dict[str, Any], prefix: str = "") -> dict[str, Any]:
    if not prefix and dict not in map(type, record.values()):
        return record
    flat: dict[str, Any] = {}
    for key, value in record.items():
        flat |= (
            flattened(value, f"{prefix}{key}.") if type(value) is dict else {prefix + key: value}
        )
    return flat


def as_lines(values: Iterable[Any]) -> str:
    return "".join(f"{_as_json(value)}\n" for value in values)


def as_document(value: Any) -> str:
    return _as_json(value, ",\n ") + "\n"


def _with_keys(record: dict[str, Any] | list[Any]) -> dict[str, Any]:
    return (
        flattened(record) if isinstance(record, dict) else dict(zip(numbered(len(record)), record))
    )


def _key_of_records(content: dict[str, Any]) -> str | None:
    """Where an object such as {"data": [...], "count": 2} keeps them."""
    keys = [
        key
        for key, value in content.items()
        if isinstance(value, list) and value and isinstance(value[0], dict)
    ]
    if len(keys) > 1:
        raise InvalidInputError(f"this JSON holds several lists of records, {keys[:10]}; keep one")
    return next(iter(keys), None)


def _as_cell(value: Any) -> str:
    if type(value) in (str, int, Decimal):
        return str(value)
    return "" if value is None else _as_json(value)


def _as_json(value: Any, between_items: str = ", ") -> str:
    """The json module would round a Decimal. `between_items` parts those of the outer arrays."""
    if isinstance(value, dict):
        items = (f"{json.dumps(key)}: {_as_json(value[key], between_items)}" for key in value)
        return f"{{{', '.join(items)}}}"
    if isinstance(value, list):
        return f"[{between_items.join(map(_as_json, value))}]"
    return str(value) if isinstance(value, Decimal) else json.dumps(value)
