"""Chrome trace events. A span is an ``X`` event, or a ``B`` and the ``E`` that closes it."""

import decimal
from collections import defaultdict
from decimal import Decimal
from typing import Any

import numpy as np

from nx_lpig.files.formats.records import RecordSheet, as_document, as_lines, flattened
from nx_lpig.files.sheet import Conventions, Sheet
from nx_lpig.files.values.durations import UNITS

_Event = dict[str, Any]
_EXACT = decimal.Context(prec=4000, traps=[decimal.Inexact, decimal.InvalidOperation])


def is_trace(content: Any) -> bool:
    if isinstance(content, dict):
        return "traceEvents" in content
    events = [event for event in content[:20] if event] if isinstance(content, list) else []
    return bool(events) and all(
        isinstance(event, dict) and isinstance(event.get("ph"), str) and len(event["ph"]) == 1
        for event in events
    )


def read(content: Any, is_lines: bool) -> Sheet:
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
    sheet = RecordSheet("Chrome trace events", spans, write, is_lines)
    sheet.place, sheet.places = "event", np.array(numbers, np.int64) + 1
    sheet.conventions = Conventions(0, 1, (), "left", UNITS["us"], is_free_form=False)
    if strays:
        sheet.notes.append(f"left out {strays:,} E events that close no B event")
    if others := sum(event.get("ph") == "b" for event in events):
        sheet.notes.append(f"left out {others:,} async spans; only X, B and E events are read")
    return sheet


def _closers(events: list[_Event]) -> tuple[dict[int, _Event], int]:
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


def _complete(event: _Event, closer: _Event | None) -> _Event:
    """A B event and its E as one X event, which means the same wherever it stands in a file."""
    if closer is None:
        return event
    duration = _EXACT.subtract(Decimal(closer["ts"]), Decimal(event["ts"]))
    arguments = (event.get("args") or {}) | (closer.get("args") or {})
    return event | {"ph": "X", "dur": duration} | ({"args": arguments} if arguments else {})


def _with_end(event: _Event) -> dict[str, Any]:
    end: Any
    try:
        end = _EXACT.add(Decimal(event["ts"]), Decimal(event["dur"]))
    except (KeyError, TypeError, ValueError, ArithmeticError):
        end = event.get("dur") and f"{event.get('ts')} + {event['dur']}"  # a bad row, or no end yet
    return {"ts": None, "end": None} | flattened(event) | {"end": end}
