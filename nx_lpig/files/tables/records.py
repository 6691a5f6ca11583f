"""Tables in JSON: by rows or by columns, at the top or further in, or a record on each line."""

import itertools
import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np

from nx_lpig.core.arrays import IntArray
from nx_lpig.errors import InvalidInputError
from nx_lpig.files.options import Options, option
from nx_lpig.files.tables.cells import Cells, RowIndex
from nx_lpig.files.tables.header import ends_named, names_endpoints, numbered
from nx_lpig.files.tables.table import Table, picked

_Object = dict[str, Any]
_DEEPEST = 4


class RecordTable(Table):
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

    def _cells(self, number: int, rows: RowIndex) -> Cells:
        name = self.names[number]
        return Cells.of(_as_cell(record.get(name)) for record in picked(self._records, rows))


def read_records(content: Any, lines: list[int] | None, options: Options) -> Table:
    """`lines` holds the line of each value, for JSON lines."""
    found = find_table(content, options)

    def write(rows: list[int]) -> str:
        return (as_lines if lines else as_document)(found.with_rows(rows))

    title = "JSON lines" if lines else "JSON records" + f" (in {found.key!r})" * bool(found.key)
    table = RecordTable(title, list(map(flattened, found.records)), write, bool(lines))
    if lines:
        table.place, table.places = "line", np.array(lines[len(lines) - len(table) :])
    return table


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


class JsonTable(NamedTuple):
    records: list[_Object]
    with_rows: Callable[[list[int]], Any]  # the document again, with only these
    key: str = ""


def find_table(content: Any, options: Options) -> JsonTable:
    tables = list(_tables(content, options, _DEEPEST))
    keys = [table.key for table in tables[:10]]
    if options.sheet and any(keys):
        tables = [table for table in tables if table.key == options.sheet]
        if not tables:
            raise InvalidInputError(
                f"{option('sheet')}: there is no table {options.sheet!r} among {keys}"
            )
    if len(tables) > 1:
        named = (
            table for table in tables if table.records and _has_ends(table.records[0], options)
        )
        tables = list(named) or tables
    if len(tables) > 1:
        choices = " or ".join(repr(table.key) for table in tables[:10])
        raise InvalidInputError(f"the table could be in {choices}; choose with {option('sheet')}")
    if not tables and not isinstance(content, dict):
        raise InvalidInputError(
            'this JSON holds no records such as [{"start": 1, "end": 5}], no trace and no graph'
        )
    return tables[0] if tables else JsonTable([content], lambda rows: [content] * len(rows))


def _tables(value: Any, options: Options, depth: int) -> Iterator[JsonTable]:
    if isinstance(value, list) and all(isinstance(item, dict | list) for item in value):
        yield _of_rows(value, options)
    elif isinstance(value, dict) and value:
        if table := _split(value) or _keyed(value, options) or _of_columns(value):
            yield table
        elif depth:
            for key, inner in value.items():
                yield from (_inside(value, key, t) for t in _tables(inner, options, depth - 1))


def _inside(outer: _Object, key: str, table: JsonTable) -> JsonTable:
    path = f"{key}.{table.key}".rstrip(".")
    return JsonTable(table.records, lambda rows: outer | {key: table.with_rows(rows)}, path)


def _of_rows(items: list[Any], options: Options) -> JsonTable:
    """Objects, or arrays of which the first may be a header."""
    first = items[0] if items and isinstance(items[0], list) else []
    is_wordy = all(type(cell) is str for cell in first)
    is_header = is_wordy and (_has_ends(first, options) or names_endpoints(first, options))
    header = [first] if is_header else []
    body = items[len(header) :]
    records = [
        item
        if isinstance(item, dict)
        else dict(zip(first if header else numbered(len(item)), item))
        for item in body
    ]
    return JsonTable(records, lambda rows: header + [body[row] for row in rows])


def _split(value: _Object) -> JsonTable | None:
    """As pandas writes with orient="split"."""
    names, data = value.get("columns"), value.get("data")
    if not (_are_all([names, data], list) and _are_all(data, list)):
        return None
    by_row = [key for key in ("index", "data") if len(value.get(key) or ()) == len(value["data"])]
    return JsonTable(
        [dict(zip(map(str, value["columns"]), row)) for row in value["data"]],
        lambda rows: value | {key: [value[key][row] for row in rows] for key in by_row},
    )


def _keyed(value: _Object, options: Options) -> JsonTable | None:
    """An object of records."""
    if not _are_all(value.values(), dict) or _has_ends(value, options):
        return None
    keys = list(value)
    if not all(_has_ends(value[key], options) for key in (keys[0], keys[-1])):
        return None
    records = [{"key": key} | record for key, record in value.items()]
    return JsonTable(records, lambda rows: {keys[row]: value[keys[row]] for row in rows})


def _of_columns(value: _Object) -> JsonTable | None:
    """Each column is an array, or an object by the rows' keys, as pandas writes by default."""
    columns = list(value.values())
    if _are_all(columns, list) and len(set(map(len, columns))) == 1:
        cells = columns
    elif _are_all(columns, dict) and all(column.keys() == columns[0].keys() for column in columns):
        cells = [[column[key] for key in columns[0]] for column in columns]
    else:
        return None
    if sum(not any(isinstance(cell, dict | list) for cell in column[:1]) for column in cells) < 2:
        return None

    def with_rows(rows: list[int]) -> _Object:
        if isinstance(columns[0], list):
            return {name: [column[row] for row in rows] for name, column in value.items()}
        keys = list(columns[0])
        return {name: {keys[i]: column[keys[i]] for i in rows} for name, column in value.items()}

    return JsonTable([dict(zip(value, row)) for row in zip(*cells)], with_rows)


def _are_all(values: Any, kind: type) -> bool:
    return all(isinstance(value, kind) for value in values)


def _has_ends(names: Any, options: Options) -> bool:
    if options.as_edges:
        return names_endpoints(list(names), options)
    return ends_named(list(names), options) == 2
