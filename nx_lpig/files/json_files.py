"""JSON and JSON lines: parse the text, and hand it to the format that its structure shows."""

import contextlib
import json
import re
from decimal import Decimal
from typing import Any

from nx_lpig.core.memory import require_memory
from nx_lpig.errors import InvalidInputError
from nx_lpig.files.foreign import GEOJSON, not_read
from nx_lpig.files.formats import reading_as
from nx_lpig.files.graphs.contents import GraphFile
from nx_lpig.files.graphs.node_link import graphs_in, read_node_link
from nx_lpig.files.intervals.traces import is_chrome_trace, is_otlp, read_chrome_trace, read_otlp
from nx_lpig.files.options import Options
from nx_lpig.files.source import Source
from nx_lpig.files.tables.header import ends_named, names_endpoints
from nx_lpig.files.tables.records import flattened, read_records
from nx_lpig.files.tables.table import Table

_BYTES_PER_CHARACTER = 12
_MAP_TYPES = r"(Feature|Geometry)(Collection)?|(Multi)?(Point|LineString|Polygon)|Topology"
_BLANKS = re.compile(r"\s*")


def read(source: Source, options: Options) -> Table | GraphFile:
    text = source.text
    require_memory(_BYTES_PER_CHARACTER * len(text), "Reading this JSON")
    with reading_as("JSON"):
        values, lines = _parse(text)
        if not values:
            raise InvalidInputError("the file is empty")
        is_named_so = source.name.lower().endswith(("jsonl", "ndjson"))
        is_lines = len(values) > 1 or (is_named_so and isinstance(values[0], dict))
        content = values if is_lines else values[0]
        if not (is_lines or options.sheet) and graphs_in(content):
            return read_node_link(text)
        if _is_a_map(values[0], options):
            raise not_read(GEOJSON)
        if is_otlp(values[0]):
            with reading_as("OTLP JSON"):
                return read_otlp(values, is_lines)
        if is_chrome_trace(content):
            with reading_as("Chrome trace JSON"):
                return read_chrome_trace(content, is_lines)
        return read_records(content, lines if is_lines else None, options)


def _is_a_map(value: Any, options: Options) -> bool:
    """GeoJSON is a table like any other if its features' properties name two ends or two nodes."""
    if not (isinstance(value, dict) and re.fullmatch(_MAP_TYPES, str(value.get("type")))):
        return False
    with reading_as("GeoJSON"):
        names = list(flattened(next(iter(value.get("features") or [value]))))
    return not (options.start or ends_named(names, options) == 2 or names_endpoints(names, options))


def _parse(text: str) -> tuple[list[Any], list[int]]:
    """Each value of the text, with its decimals exact, and the line on which it begins."""
    decoder = json.JSONDecoder(parse_float=Decimal, parse_constant=Decimal)
    values: list[Any] = []
    lines, line, counted, position = [], 1, 0, 0
    while (position := _BLANKS.match(text, position).end()) < len(text):  # type: ignore[union-attr]
        line, counted = line + text.count("\n", counted, position), position
        try:
            value, position = decoder.raw_decode(text, position)
        except json.JSONDecodeError:
            if values or (value := _open_trace(decoder, text)) is None:
                raise
            position = len(text)
        values.append(value)
        lines.append(line)
    return values, lines


def _open_trace(decoder: json.JSONDecoder, text: str) -> Any:
    """A program that is traced need not close its array of events, as it may never get to."""
    body = text.strip()
    events = body.removesuffix("]").rstrip().removesuffix(",")
    with contextlib.suppress(json.JSONDecodeError):
        content = decoder.decode(events + ("]}" if body.startswith("{") else "]"))
        return content if is_chrome_trace(content) else None
    return None
