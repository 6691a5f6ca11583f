"""Tables that fit a terminal."""

import shutil
import unicodedata
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeVar

from nx_lpig.cli.listing import GAP, text_columns
from nx_lpig.files.document import Document, Quoted, Role

Item = TypeVar("Item")

_ROLES: tuple[Role, ...] = ("name", "group", "start", "end", "weight", "place")
_MOST_ROWS, _FEWEST_ROWS = 40, 10
_OTHER_LINES = 8  # the prompts, how the file was read, the headings and the summary
_NARROWEST_COLUMN = 12


class Column(NamedTuple):
    cells: list[str]  # the heading first
    is_text: bool = False  # text goes to the left and may be cut, unlike numbers and dates


def screen_listing(document: Document, path: Sequence[Any]) -> list[str]:
    """The nodes with their steps along the path."""

    def describe(steps: Sequence[int]) -> list[Column]:
        texts = text_columns(_named_cells(document, [path[step] for step in steps]), _ROLES)
        columns = (Column(cells, role in ("name", "group")) for role, cells in texts.items())
        return [Column(["step", *(f"{step + 1:,}" for step in steps)]), *columns]

    return screen_table(range(len(path)), describe)


def screen_table(
    items: Sequence[Item], describe: Callable[[Sequence[Item]], list[Column]]
) -> list[str]:
    """A row for each item, or for the first and last few if they are too many."""
    if not items:
        return []
    width, height = shutil.get_terminal_size()
    room = max(height - _OTHER_LINES, _FEWEST_ROWS)
    if len(items) <= max(room, _MOST_ROWS):
        return _aligned(describe(items), width)
    half = min(room, _MOST_ROWS) // 2
    lines = _aligned(describe([*items[:half], *items[-half:]]), width)
    lines.insert(half + 1, f"... {len(items) - 2 * half:,} more; a pipe or --output gets them all")
    return lines


def _named_cells(document: Document, nodes: Sequence[Any]) -> dict[Role, Quoted]:
    """A file may have names that are no column of its own, as GFF has among its attributes."""
    cells, names = document.cells(nodes), document.names(nodes)
    if "name" not in cells and names != [
        f"{cells['place'].heading} {text}" for text in cells["place"].texts
    ]:
        cells["name"] = Quoted("name", names)
    return cells


def _aligned(columns: list[Column], screen_width: int) -> list[str]:
    widths = [min(max(map(_width, column.cells)), screen_width) for column in columns]
    texts = [i for i, column in enumerate(columns) if column.is_text]
    for _ in range(sum(widths) + len(GAP) * (len(widths) - 1) - screen_width):
        widest = max(texts, key=widths.__getitem__, default=None)
        if widest is None or widths[widest] <= _NARROWEST_COLUMN:
            break
        widths[widest] -= 1
    fitted = (
        [_fitted(cell, width, to_the_right=not column.is_text) for cell in column.cells]
        for column, width in zip(columns, widths)
    )
    return [GAP.join(row).rstrip() for row in zip(*fitted)]


def _fitted(text: str, width: int, *, to_the_right: bool) -> str:
    """Long names often share their start, so the cut is in the middle."""
    kept = min(len(text), width)
    shown = text
    while _width(shown) > width:
        kept -= 1
        shown = f"{text[: (kept + 1) // 2]}…{text[len(text) - kept // 2 :]}"
    padding = " " * (width - _width(shown))
    return padding + shown if to_the_right else shown + padding


def _width(text: str) -> int:
    """In a terminal's cells: two for a wide character, and none for an accent."""
    if text.isascii():
        return len(text)
    letters = (c for c in text if unicodedata.category(c) not in ("Mn", "Me"))
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in letters)
