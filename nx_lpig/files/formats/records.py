"""JSON records, in one document or one a line. Nested keys are joined by dots."""

import itertools
import json
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from typing import Any

import numpy as np

from nx_lpig.core.arrays import IntArray
from nx_lpig.files.formats.json_tables import find_table
from nx_lpig.files.options import Options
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


def read(content: Any, lines: list[int] | None, options: Options) -> Sheet:
    """`lines` holds the line of each value, for JSON lines."""
    table = find_table(content, options)

    def write(rows: list[int]) -> str:
        return (as_lines if lines else as_document)(table.with_rows(rows))

    title = "JSON lines" if lines else "JSON records" + f" (in {table.key!r})" * bool(table.key)
    sheet = RecordSheet(title, list(map(flattened, table.records)), write, bool(lines))
    if lines:
        sheet.place, sheet.places = "line", np.array(lines[len(lines) - len(sheet) :])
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
