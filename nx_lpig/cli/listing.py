"""The rows or the steps of a path: all of them for a pipe, and what fits for a terminal.

Scripts count on the layout for a pipe.
"""

import json
import shutil
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from nx_lpig.cli.naming import Naming, Quoted, Role, Step
from nx_lpig.core.printable import printable

Matrix: TypeAlias = NDArray[np.uint8]  # a row of bytes for each cell, filled up with zeros

_GAP = "  "
_PIPE_ROLES: tuple[Role, ...] = ("place", "group", "start", "end", "weight", "name")
_MOST_PADDING = 40
_ROWS_AT_ONCE = 20_000
Item = TypeVar("Item")

_SCREEN_ROLES: tuple[Role, ...] = ("name", "group", "start", "end", "weight", "place")
_MOST_ROWS, _FEWEST_ROWS = 40, 10
_OTHER_LINES = 8  # the prompts, how the file was read, the headings and the summary
_NARROWEST_COLUMN = 12


def listing(naming: Naming, path: Sequence[Any]) -> Iterator[str]:
    """A line for each node, several at a time, under headings unless the input was a graph file."""
    if not path:
        return
    if naming.document.lists_edges:
        yield "\n".join(map(printable, naming.names(path)))
    elif plain := _plain_columns(naming, path):
        yield from _plain_lines(plain)
    else:
        yield _padded(list(_text_columns(naming.cells(path), _PIPE_ROLES).values()))


def _padded(columns: Sequence[Sequence[str]]) -> str:
    widths = (min(max(map(len, column)), _MOST_PADDING) for column in columns)
    layout = _GAP.join(f"%-{width}s" for width in widths)
    return "\n".join((layout % row).rstrip() for row in zip(*columns))


def _text_columns(cells: dict[Role, Quoted], roles: Sequence[Role]) -> dict[Role, list[str]]:
    """Each one's heading and cells, safe to print. A column with two roles comes once."""
    columns: dict[Role, list[str]] = {}
    for role in filter(cells.__contains__, roles):
        column = [cells[role].heading, *cells[role].texts]
        if not "".join(column).isprintable():
            column = list(map(printable, column))
        if column not in columns.values():
            columns[role] = column
    return columns


def _plain_columns(naming: Naming, path: Sequence[Any]) -> dict[str, Matrix] | None:
    """By heading, if all is printable ASCII and no line ends in an empty cell."""
    if (cells := naming.byte_cells(path)) is None:
        return None
    columns = {printable(cells[role][0]): cells[role][1] for role in _PIPE_ROLES if role in cells}
    *_, last = columns.values()
    # Less 1, the zeros wrap round and leave the control characters lowest.
    is_plain = all(m.max() <= ord("~") and (m - 1).min() >= ord(" ") - 1 for m in columns.values())
    return columns if is_plain and len(columns) == len(cells) and last[:, 0].all() else None


def _plain_lines(columns: dict[str, Matrix]) -> Iterator[str]:
    """The same lines without a Python string for each cell, which would cost more than reading."""
    matrices = list(columns.values())
    lengths = [int(matrix.any(axis=0).sum()) for matrix in matrices]
    widths = [min(max(len(name), size), _MOST_PADDING) for name, size in zip(columns, lengths)]
    yield _GAP.join(name.ljust(width) for name, width in zip(columns, widths)).rstrip()

    blanks = b"".join(
        (b" " * width).ljust(size, b"\0") + _GAP.encode()
        for width, size in zip(widths, lengths[:-1])
    )
    template = np.frombuffer(blanks + bytes(lengths[-1]) + b"\n", np.uint8)
    for first in range(0, len(matrices[0]), _ROWS_AT_ONCE):
        parts = [matrix[first : first + _ROWS_AT_ONCE] for matrix in matrices]
        lines, place = np.zeros((len(parts[0]), len(template)), np.uint8), 0
        for part, width, size in zip(parts, widths, lengths):
            lines[:, place : place + size] = part[:, :size]
            place += max(width, size) + len(_GAP)
        # Any character outweighs a blank, and a blank outweighs a zero.
        yield np.maximum(lines, template).tobytes().replace(b"\0", b"")[:-1].decode()


class Column(NamedTuple):
    cells: list[str]  # the heading first
    is_text: bool = False  # text goes to the left and may be cut, unlike numbers and dates


def screen_listing(naming: Naming, path: Sequence[Any]) -> list[str]:
    """The nodes with their steps along the path."""

    def describe(steps: Sequence[int]) -> list[Column]:
        texts = _text_columns(_named_cells(naming, [path[step] for step in steps]), _SCREEN_ROLES)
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


def _named_cells(naming: Naming, nodes: Sequence[Any]) -> dict[Role, Quoted]:
    """A file may have names that are no column of its own, as GFF has among its attributes."""
    cells, names = naming.cells(nodes), naming.names(nodes)
    if "name" not in cells and names != [
        f"{cells['place'].heading} {text}" for text in cells["place"].texts
    ]:
        cells["name"] = Quoted("name", names)
    return cells


def _aligned(columns: list[Column], screen_width: int) -> list[str]:
    widths = [min(max(map(_width, column.cells)), screen_width) for column in columns]
    texts = [i for i, column in enumerate(columns) if column.is_text]
    for _ in range(sum(widths) + len(_GAP) * (len(widths) - 1) - screen_width):
        widest = max(texts, key=widths.__getitem__, default=None)
        if widest is None or widths[widest] <= _NARROWEST_COLUMN:
            break
        widths[widest] -= 1
    fitted = (
        [_fitted(cell, width, to_the_right=not column.is_text) for cell in column.cells]
        for column, width in zip(columns, widths)
    )
    return [_GAP.join(row).rstrip() for row in zip(*fitted)]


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


def steps_for_a_screen(naming: Naming, steps: Sequence[Step]) -> list[str]:
    def describe(numbers: Sequence[int]) -> list[Column]:
        columns = _step_columns(naming, [steps[number] for number in numbers], naming.captions)
        return [Column(["step", *(f"{number + 1:,}" for number in numbers)]), *columns]

    return screen_table(range(len(steps)), describe)


def steps_for_a_pipe(naming: Naming, steps: Sequence[Step]) -> str:
    return _padded([column.cells for column in _step_columns(naming, steps, naming.names)])


def steps_as_json(naming: Naming, steps: Sequence[Step]) -> str:
    """Weights go in as their own digits, since json would round a Decimal."""
    sources, targets = (naming.labels([step[end] for step in steps]) for end in (0, 1))
    objects = (
        f'{{"source": {_as_json(u)}, "target": {_as_json(v)}, "weight": {step.weight}}}'
        for u, v, step in zip(sources, targets, steps)
    )
    return f"[{', '.join(objects)}]"


def _step_columns(
    naming: Naming, steps: Sequence[Step], names: Callable[[Sequence[Any]], list[str]]
) -> list[Column]:
    columns = []
    for heading, end in (("from", 0), ("to", 1)):
        nodes = [step[end] for step in steps]
        columns.append(Column([heading, *names(nodes)], is_text=True))
        if naming.document.node_weight is not None:
            own = naming.cells(nodes)["weight"]
            columns.append(Column([own.heading, *own.texts]))
    if (name := naming.document.edge_weight) is not None:
        columns.append(Column([name, *(str(step.weight) for step in steps)]))
    return [column._replace(cells=list(map(printable, column.cells))) for column in columns]


def _as_json(label: Any) -> str:
    return json.dumps(label, default=str)
