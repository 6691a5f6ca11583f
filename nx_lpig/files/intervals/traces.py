"""Traces in JSON, whose spans are half-open.

In Chrome's events a span is an ``X``, or a ``B`` and the ``E`` that closes it. In OpenTelemetry's
OTLP, the attributes of spans and resources count as columns.
"""

import decimal
from collections import Counter, defaultdict
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

import numpy as np

from nx_lpig.files.tables.durations import UNITS
from nx_lpig.files.tables.records import RecordTable, as_document, as_lines, flattened
from nx_lpig.files.tables.table import Conventions, Table

_Object = dict[str, Any]
_EXACT = decimal.Context(prec=4000, traps=[decimal.Inexact, decimal.InvalidOperation])
# Each level's key, as the specification, Python's exporter and older versions spell it.
_RESOURCES = ("resourceSpans", "resource_spans", "batches")
_SCOPES = ("scopeSpans", "scope_spans", "instrumentationLibrarySpans")
_ENDS = ("startTimeUnixNano", "start_time_unix_nano"), ("endTimeUnixNano", "end_time_unix_nano")


def is_chrome_trace(content: Any) -> bool:
    if isinstance(content, dict):
        return "traceEvents" in content
    events = [event for event in content[:20] if event] if isinstance(content, list) else []
    return bool(events) and all(
        isinstance(event, dict) and isinstance(event.get("ph"), str) and len(event["ph"]) == 1
        for event in events
    )


def read_chrome_trace(content: Any, is_lines: bool) -> Table:
    events = content["traceEvents"] if isinstance(content, dict) else content
    closers, strays = _closers(events)
    numbers = [i for i, event in enumerate(events) if event.get("ph") in ("X", "B")]

    def write(rows: list[int]) -> str:
        chosen = [event for event in events if event.get("ph") == "M"]  # the threads' names
        for row in rows:
            chosen.append(_complete(events[numbers[row]], closers.get(numbers[row])))
        if is_lines:
            return as_lines(chosen)
        return as_document({"traceEvents": chosen} if isinstance(content, dict) else chosen)

    spans = [_with_end(_complete(events[i], closers.get(i))) for i in numbers]
    table = RecordTable("Chrome trace events", spans, write, is_lines)
    table.place, table.places = "event", np.array(numbers, np.int64) + 1
    table.conventions = Conventions(0, 1, (), "left", UNITS["us"], is_free_form=False)
    if strays:
        table.notes.append(f"left out {strays:,} E events that close no B event")
    kinds = Counter(str(event.get("ph")) for event in events if event)
    if spans_left := kinds["b"] + kinds["S"]:
        table.notes.append(f"left out {spans_left:,} async spans; only X, B and E events are read")
    if others := sorted(kinds.keys() - {*"XBEM", *"beSF" * bool(spans_left)}):
        count = sum(map(kinds.__getitem__, others))
        table.notes.append(f"left out {count:,} other events, whose 'ph' is in {others[:20]}")
    return table


def _closers(events: list[_Object]) -> tuple[dict[int, _Object], int]:
    """The E event of each B event, and how many close none. They nest on each thread, by time."""
    marks = [i for i, event in enumerate(events) if event.get("ph") in ("B", "E")]
    stacks: dict[tuple[str, str], list[int]] = defaultdict(list)
    closers, strays = {}, 0
    for number in sorted(marks, key=lambda i: Decimal(events[i]["ts"])):
        event = events[number]
        stack = stacks[str(event.get("pid")), str(event.get("tid"))]
        if event["ph"] == "B":
            stack.append(number)
        elif stack:
            closers[stack.pop()] = event
        else:
            strays += 1
    return closers, strays


def _complete(event: _Object, closer: _Object | None) -> _Object:
    """A B event and its E as one X event, which means the same wherever it stands in a file."""
    if closer is None:
        return event
    duration = _EXACT.subtract(Decimal(closer["ts"]), Decimal(event["ts"]))
    arguments = (event.get("args") or {}) | (closer.get("args") or {})
    return event | {"ph": "X", "dur": duration} | ({"args": arguments} if arguments else {})


def _with_end(event: _Object) -> dict[str, Any]:
    end: Any
    try:
        end = _EXACT.add(Decimal(event["ts"]), Decimal(event["dur"]))
    except (KeyError, TypeError, ValueError, ArithmeticError):
        end = event.get("dur") and f"{event.get('ts')} + {event['dur']}"  # a bad row, or no end yet
    return {"ts": None, "end": None} | flattened(event) | {"end": end}


def is_otlp(content: Any) -> bool:
    if not isinstance(content, dict):
        return False
    resources = content.get("batches")
    if isinstance(resources, list) and resources and isinstance(resources[0], dict):
        return _key(resources[0], _SCOPES) in resources[0]
    return any(key in content for key in _RESOURCES[:2])


def read_otlp(requests: list[_Object], is_lines: bool) -> Table:
    spans = list(_spans(requests))

    def write(rows: list[int]) -> str:
        # Each span has a resource to itself, since only that keeps the spans in their order.
        resources = [
            resource | {_key(resource, _SCOPES): [scope | {"spans": [span]}]}
            for resource, scope, span in map(spans.__getitem__, rows)
        ]
        request = {_key(requests[0], _RESOURCES): resources}
        return as_lines([request]) if is_lines else as_document(request)

    table = RecordTable("OTLP JSON", [_record(*found) for found in spans], write, is_lines)
    table.place = "span"
    table.conventions = Conventions(0, 1, (), "left", UNITS["ns"], is_free_form=False)
    return table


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
