"""What all pictures share: the route to draw, colours, labels, the title and the legend."""

import math
import textwrap
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.legend_handler import HandlerTuple
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.transforms import ScaledTranslation

from nx_lpig.core.printable import printable

GREY, DARK_GREY, INK = "#d5d8dd", "#6b7280", "#1c2430"
ALONG_THE_PATH = LinearSegmentedColormap.from_list("path", ["#ffc24b", "#f2704e", "#b5509c"])
FONT_SIZE = 8
LITERALLY: dict[str, Any] = {"parse_math": False, "usetex": False}  # users' text is no formula
MOST_VECTOR_SHAPES = 5000

_LONGEST_LABEL = 32
_LEGEND_ROW, _LEGEND_COLUMN, _TITLE_LETTER = 13, 135, 6.5  # points


@dataclass(frozen=True)
class Route:
    """A path, a cycle or a trail, with the words to put on its picture."""

    nodes: Sequence[Hashable]
    title: str
    names: Callable[[Sequence[Hashable]], list[str]]  # of any nodes of the graph
    is_cycle: bool = False
    is_trail: bool = False
    keys: Sequence[Hashable] | None = None  # of the steps, in a multigraph

    @property
    def kind(self) -> str:
        return "trail" if self.is_trail else "cycle" if self.is_cycle else "path"

    def colors(self) -> Any:
        return ALONG_THE_PATH(np.linspace(0, 1, len(self.nodes)))


def label(value: Any) -> str:
    """Long names often share their start, so the cut is in the middle."""
    text = printable(", ".join(map(str, value)) if isinstance(value, tuple) else str(value))
    half = _LONGEST_LABEL // 2
    return text if len(text) <= _LONGEST_LABEL else f"{text[:half]}…{text[1 - half :]}"


def size(ax: Axes) -> tuple[float, float]:
    """In points."""
    return ax.bbox.width * 72 / ax.figure.dpi, ax.bbox.height * 72 / ax.figure.dpi


def symbol(marker: str, color: str = INK) -> Line2D:
    return Line2D([], [], marker=marker, color=color, linestyle="", markersize=5)


def mark_ends(ax: Axes, route: Route, first: Any, last: Any) -> dict[str, Any]:
    """Mark where the route starts and stops, and return the marks' entries for the legend."""
    names = list(map(label, route.names([route.nodes[0], route.nodes[-1]])))
    has_room = size(ax)[0] >= 4 * _LEGEND_COLUMN
    named = zip(("first", "last"), names)
    texts = [f"{end}: {name}" if has_room and name else end for end, name in named]
    ends = dict(zip(texts, [("o", first), ("s", last)]))
    for marker, place in ends.values():
        ax.plot(*place, marker, color=INK, markersize=6, markeredgecolor="white", zorder=4)
    return {text: symbol(marker) for text, (marker, _) in ends.items()}


def caption(
    ax: Axes, route: Route, entries: dict[str, Any], *, has_others: bool, lift: float = 0
) -> None:
    """The title and the legend, `lift` points above the axes."""
    shades = tuple(Patch(color=ALONG_THE_PATH(x), linewidth=0) for x in np.linspace(0, 1, 6))
    fills: dict[str, Any] = {f"on the {route.kind}, in order": shades} if route.nodes else {}
    if has_others and route.nodes:
        fills[f"not on the {route.kind}"] = Patch(color=GREY)
    entries = fills | entries
    columns = max(int(size(ax)[0] / _LEGEND_COLUMN), 3)
    rows = math.ceil(len(entries) / columns)
    if entries:
        legend = ax.legend(
            list(entries.values()),
            list(entries),
            handler_map={tuple: HandlerTuple(ndivide=None, pad=0)},
            ncols=math.ceil(len(entries) / rows),
            loc="lower left",
            bbox_to_anchor=(0, 1),
            bbox_transform=ax.transAxes
            + ScaledTranslation(0, (lift + 3) / 72, ax.figure.dpi_scale_trans),
            borderaxespad=0,
            borderpad=0,
            frameon=False,
            fontsize=FONT_SIZE,
        )
        for text in legend.get_texts():
            text.set(**LITERALLY)
    pad = lift + rows * _LEGEND_ROW + 5
    title = textwrap.fill(printable(route.title), max(int(size(ax)[0] / _TITLE_LETTER), 40))
    ax.set_title(title, loc="left", y=1, fontsize=11, pad=pad, **LITERALLY)
