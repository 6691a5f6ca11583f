"""Draw the intervals in lanes, with a path threaded through them."""

from collections.abc import Hashable
from typing import Any

import networkx as nx
import numpy as np
from matplotlib import dates, ticker
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import LinearSegmentedColormap

from nx_lpig.core.arrays import BoolArray, IntArray
from nx_lpig.core.printable import printable
from nx_lpig.drawing.layout import Layout, lay_out

FIGURE_SIZE = (10, 4.5)

_GREY, _INK = "#c9ccd1", "#1c2430"
_ALONG_THE_PATH = LinearSegmentedColormap.from_list("path", ["#ffc24b", "#f2704e", "#b5509c"])
_MOST_LABELS = 40
_MOST_VECTOR_SHAPES = 5000


def paint(G: nx.Graph, path: list[Hashable], ax: Axes | None) -> Axes:
    layout = lay_out(G)
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.subplots(figsize=FIGURE_SIZE, layout="constrained")[1]
    number = {node: i for i, node in enumerate(layout.nodes)}
    on_path = np.array([number[node] for node in path], np.int64)
    if len(G):
        lanes = _frame(ax, layout, on_path)
        height = 0.7 if lanes < 60 else 1.0  # gaps between thin lanes would only shimmer
        _bars(ax, layout, np.setdiff1d(np.arange(len(G)), on_path), _GREY, height)
        _bars(ax, layout, on_path, _ALONG_THE_PATH(np.linspace(0, 1, len(path))), height)
        _thread(ax, layout, on_path)
        if len(path) <= _MOST_LABELS and lanes <= 30:
            _name_nodes(ax, layout, on_path, [G.nodes[node].get("name", node) for node in path])
    _mark_axis(ax, layout)
    title = f"A path through {len(path):,} of {len(G):,} intervals" if path else ""
    ax.set_title(title, loc="left", fontsize=11, pad=30 if ax.child_axes else 8)
    return ax


def _frame(ax: Axes, layout: Layout, path: IntArray) -> int:
    """Set the limits and the names of the bands, and return the number of lanes in view."""
    low, high = whole = layout.left.min(), layout.right.max()
    shown: BoolArray = np.ones(len(layout.lane), bool)
    if len(path) and len(shown) > 2 * _MOST_LABELS:
        start, stop = layout.left[path].min(), layout.right[path].max()
        shown = layout.group == layout.group[path[0]]
        if 0 < 4 * (stop - start) < high - low:
            low, high = start - 0.15 * (stop - start), stop + 0.15 * (stop - start)
            _overview(ax, layout.left[shown], whole, (low, high))
        shown &= (layout.left <= high) & (low <= layout.right)
    margin = 0.01 * (high - low) or 1.0
    ax.set_xlim(low - margin, high + margin)
    bottom, top = layout.lane[shown].min(), layout.lane[shown].max()
    ax.set_ylim(max(top, bottom + 5) + 0.7, bottom - 0.7)

    groups = np.unique(layout.group[shown]) if layout.labels else np.array([], np.int64)
    groups = groups[:: len(groups) // 25 + 1]
    places = [layout.lane[shown & (layout.group == group)].min() for group in groups]
    names = [_label(layout.labels[group]) for group in groups]
    ax.set_yticks(places, names, parse_math=False, usetex=False)
    return int(top - bottom + 1)


def _overview(ax: Axes, starts: Any, whole: tuple[float, float], view: tuple[float, float]) -> None:
    strip = ax.inset_axes((0, 1.02, 1, 0.05), xlim=whole, xticks=[], yticks=[])
    counts, edges = np.histogram(starts, bins=400, range=whole)
    strip.stairs(np.sqrt(counts), edges, fill=True, color=_GREY)
    strip.axvspan(*view, color=_ALONG_THE_PATH(0.5), linewidth=2, alpha=0.7)
    strip.spines[:].set_visible(False)


def _bars(ax: Axes, layout: Layout, nodes: IntArray, colors: Any, height: float) -> None:
    left, right, lane = layout.left[nodes], layout.right[nodes], layout.lane[nodes]
    x = np.stack([left, right, right, left], axis=1)
    y = lane[:, None] + height / 2 * np.array([-1, -1, 1, 1])
    # The outline keeps an interval visible however short it is.
    outline = 1.5 if len(layout.lane) < 200 else 0.4
    bars = PolyCollection(list(np.stack([x, y], axis=2)), color=colors, linewidths=outline)
    bars.set_rasterized(len(nodes) > _MOST_VECTOR_SHAPES)
    ax.add_collection(bars, autolim=False)


def _thread(ax: Axes, layout: Layout, path: IntArray) -> None:
    """Run along each bar, and cross to the next where the two overlap."""
    if not len(path):
        return
    left, right, lane = layout.left[path], layout.right[path], layout.lane[path]
    low, high = np.maximum(left[:-1], left[1:]), np.minimum(right[:-1], right[1:])
    # Alternating sides keeps the way into a short bar apart from the way out.
    is_entering_shorter = (right - left)[1:] < (right - left)[:-1]
    crossings = low + (high - low) * np.where(is_entering_shorter, 0.3, 0.7)
    x = np.repeat(np.concatenate([left[:1], crossings, right[-1:]]), 2)[1:-1]
    points = np.column_stack([x, np.repeat(lane, 2)])
    crowding = max(len(path) / 60, 1.0)
    # Long pieces do not darken where they cross themselves, and short ones suit the renderer.
    segments = [points[start : start + 2001] for start in range(0, len(points), 2000)]
    width, alpha = max(1.1 / crowding**0.4, 0.2), max(0.9 / crowding**0.35, 0.15)
    thread = LineCollection(segments, colors=_INK, linewidths=width, alpha=alpha)
    thread.set_rasterized(len(path) > _MOST_VECTOR_SHAPES)
    ax.add_collection(thread, autolim=False)
    ax.plot(*points[0], "o", *points[-1], "s", color=_INK, markersize=5)


def _name_nodes(ax: Axes, layout: Layout, path: IntArray, names: list[Any]) -> None:
    """Name the bars that have room for it."""
    width = np.ptp(ax.get_xlim())
    for node, name in zip(path, map(_label, names)):
        if 130 * (layout.right[node] - layout.left[node]) >= width * (len(name) + 1):
            ax.annotate(
                name,
                (layout.left[node], layout.lane[node]),
                xytext=(3, 2),
                textcoords="offset points",
                color=_INK,
                fontsize=8,
                parse_math=False,
                usetex=False,
            )


def _mark_axis(ax: Axes, layout: Layout) -> None:
    ax.spines[["top", "left", "right"]].set_visible(False)
    ax.tick_params(left=False, labelsize=9)
    if layout.scale in ("dates", "times of day"):
        locator = dates.AutoDateLocator(layout.zone)
        formatter = dates.ConciseDateFormatter(locator, layout.zone)
        if layout.scale == "times of day":
            formatter.show_offset, formatter.zero_formats[3] = False, "%H:%M"
        ax.xaxis.set(major_locator=locator, major_formatter=formatter)
    elif layout.scale == "cliques":
        ax.xaxis.set_major_locator(ticker.MaxNLocator(integer=True))
        ax.set_xlabel("maximal cliques, in order")
    else:
        ax.ticklabel_format(axis="x", useOffset=False, scilimits=(-5, 10))
        ax.set_xlabel("seconds" if layout.scale == "seconds" else "")


def _label(value: Any) -> str:
    text = printable(str(value))
    return text if len(text) <= 30 else f"{text[:29]}…"
