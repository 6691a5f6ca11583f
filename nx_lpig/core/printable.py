"""Users' text and nodes, made safe and short enough to show."""

import reprlib
from collections.abc import Sequence
from typing import Any

_SHOWN_AT_EACH_END = 4

_brief = reprlib.Repr()
_brief.maxstring = _brief.maxother = 60


def printable(text: str, keep: str = "") -> str:
    """The text with control characters, such as a terminal's escape codes, spelled out."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() or c in keep else ascii(c)[1:-1] for c in text)


def abridged(path: Sequence[Any]) -> str:
    """Like the repr of a list, but a long one shows only its two ends and its length."""
    if len(path) <= 3 * _SHOWN_AT_EACH_END:
        return f"[{', '.join(map(_brief.repr, path))}]"
    start, end = abridged(path[:_SHOWN_AT_EACH_END]), abridged(path[-_SHOWN_AT_EACH_END:])
    return f"{start[:-1]}, ..., {end[1:]} ({len(path):,} nodes)"
