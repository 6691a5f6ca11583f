"""OpenTelemetry traces, as OTLP JSON. The attributes of spans and resources count as columns."""

from collections.abc import Iterator
from typing import Any

from nx_lpig.files.formats.records import RecordSheet, as_document, as_lines, flattened
from nx_lpig.files.sheet import Conventions, Sheet
from nx_lpig.files.values.durations import UNITS

_Object = dict[str, Any]
# Each level's key, as the specification, Python's exporter and older versions spell it.
_RESOURCES = ("resourceSpans", "resource_spans", "batches")
_SCOPES = ("scopeSpans", "scope_spans", "instrumentationLibrarySpans")
_ENDS = ("startTimeUnixNano", "start_time_unix_nano"), ("endTimeUnixNano", "end_time_unix_nano")


def is_otlp(content: Any) -> bool:
    if not isinstance(content, dict):
        return False
    resources = content.get("batches")
    if isinstance(resources, list) and resources and isinstance(resources[0], dict):
        return _key(resources[0], _SCOPES) in resources[0]
    return any(key in content for key in _RESOURCES[:2])


def read(requests: list[_Object], is_lines: bool) -> Sheet:
    spans = list(_spans(requests))

    def write(rows: list[int]) -> str:
        # Each span has a resource to itself, since only that keeps the spans in their order.
        resources = [
            resource | {_key(resource, _SCOPES): [scope | {"spans": [span]}]}
            for resource, scope, span in map(spans.__getitem__, rows)
        ]
        request = {_key(requests[0], _RESOURCES): resources}
        return as_lines([request]) if is_lines else as_document(request)

    sheet = RecordSheet("OTLP JSON", [_record(*found) for found in spans], write, is_lines)
    sheet.place = "span"
    sheet.conventions = Conventions(0, 1, (), "left", UNITS["ns"], is_free_form=False)
    return sheet


def _spans(requests: list[_Object]) -> Iterator[tuple[_Object, _Object, _Object]]:
    for request in requests:
        for resource in request.get(_key(request, _RESOURCES)) or ():
            for scope in resource.get(_key(resource, _SCOPES)) or ():
                for span in scope.get("spans") or ():
                    yield resource, scope, span


def _record(resource: _Object, scope: _Object, span: _Object) -> _Object:
    start, end = (span.get(_key(span, keys)) for keys in _ENDS)
    # Protocol buffers write a time that is not set as 0, or not at all.
    ends = {
        _ENDS[0][0]: start or 0,
        _ENDS[1][0]: None if str(end) == "0" != str(start or 0) else end,
    }
    own = {key: value for key, value in span.items() if not isinstance(value, list)}
    attributes = _attributes(resource.get("resource") or {}) | _attributes(span)
    return ends | attributes | flattened(own | {"scope": scope.get("scope") or {}}) | ends


def _attributes(owner: _Object) -> _Object:
    pairs = owner.get("attributes") or ()
    return {pair["key"]: next(iter((pair.get("value") or {}).values()), None) for pair in pairs}


def _key(value: _Object, spellings: tuple[str, ...]) -> str:
    return next((key for key in spellings if key in value), spellings[0])
