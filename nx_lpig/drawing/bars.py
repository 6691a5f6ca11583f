"""Draw intervals as bars. The *thread* is the line that runs through a route's bars in order."""

from typing import Any

import numpy as np
from matplotlib import dates, ticker
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_rgba_array
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from nx_lpig.core.arrays import FloatArray, IntArray
from nx_lpig.drawing import style
from nx_lpig.drawing.layout import Layout, View, choose_view, lay_out
from nx_lpig.drawing.spans import Scale, Spans
from nx_lpig.drawing.style import DARK_GREY, FONT_SIZE, GREY, INK, LITERALLY, Route

ROW = 9.5  # points: the least for a row with a name
_TALLEST_ROW, _THINNEST_OUTLINED = 32, 3  # points
_NARROWEST_BAR = 3  # points
_STRIP = 12  # points
_GUIDE = "#f5f6f8"
_MOST_NAMED_BARS = 40
_DOTS_A_POINT = 2
_CROWD = 60  # steps, from which the thread starts to fade
_LONGEST_THREAD = 30_000  # steps; a longer one would only muddy the bars
_MINUTE, _HOUR, _DAY = 60, 3600, 86400
_CLOCK_STEPS = [k * unit for unit in (1, _MINUTE) for k in (1, 2, 5, 10, 15, 30)]
_CLOCK_STEPS += [k * _HOUR for k in (1, 2, 3, 6, 12, 24)]
_MOST_TICKS = 10
_DATES = np.array(["0001-01-02", "9999-12-30"], "M8[D]")  # matplotlib refuses any beyond


def paint_bars(ax: Axes, spans: Spans, route: Route, *, is_alone: bool = False) -> None:
    path = spans.numbers(route.nodes)
    view = choose_view(spans, path, is_alone=is_alone)
    layout = lay_out(spans, view, path, room=int(style.size(ax)[1] / ROW))
    painter = _Painter(ax, spans, view, layout)
    others = np.setdiff1d(view.nodes, path, assume_unique=True)
    painter.bars(others, to_rgba_array([GREY]).repeat(len(others), axis=0))
    painter.bars(path, route.colors())
    if len(path):
        painter.thread(path, route)
    painter.name_rows(path, route)
    if not len(layout.in_rows):
        painter.name_bars(path, route)
    elif len(path):
        painter.number_steps(path)
    lift = painter.overview()
    mark_axis(ax, spans.scale, view.low, view.high)
    style.caption(ax, route, painter.legend, has_others=len(others) > 0, lift=lift)


class _Painter:
    """Each method adds one thing to the axes, and to `legend` what explains it."""

    def __init__(self, ax: Axes, spans: Spans, view: View, layout: Layout) -> None:
        self.ax, self.spans, self.view, self.layout = ax, spans, view, layout
        self.legend: dict[str, Any] = {}
        width, height = style.size(ax)
        bottom = max(layout.y[view.nodes].max() + 0.7, height / _TALLEST_ROW)
        margin = max(0.3, bottom * 4 / height)  # thin lanes would touch the legend
        ax.set_ylim(bottom, -margin)
        self.x_points, self.y_points = width / (view.high - view.low), height / (bottom + margin)
        self.left, self.right, self.reach = (
            np.clip(x, view.low, view.high)
            for x in (spans.left, spans.right, spans.right + spans.slack)
        )

    def bars(self, nodes: IntArray, colors: Any) -> None:
        """A bar that runs out of the view ends in a point."""
        if not len(nodes):
            return
        is_few = len(nodes) <= style.MOST_VECTOR_SHAPES
        if not is_few:  # of those that fall on the same pixels, one is enough
            across = (np.stack([self.left, self.right]) - self.view.low) * self.x_points
            places = np.vstack([across, self.layout.y * self.y_points])[:, nodes]
            dots = (places * _DOTS_A_POINT).astype(int)
            keys = np.ravel_multi_index(tuple(dots), dots.max(axis=1) + 1)
            kept = np.sort(np.unique(keys, return_index=True)[1])
            nodes, colors = nodes[kept], colors[kept]
        left, right, y = self.left[nodes], self.right[nodes], self.layout.y[nodes]
        points = self.layout.height[nodes[0]] * self.y_points
        is_thick = points > _THINNEST_OUTLINED  # gaps between thin lanes would only shimmer
        half = self.layout.height[nodes] * (0.34 if is_thick else 0.5)
        comes_in, goes_on = self.spans.left[nodes] < left, self.spans.right[nodes] > right
        if len(self.view.nodes) <= _CROWD:  # or the thread would hide a short bar
            lack = np.maximum(_NARROWEST_BAR / self.x_points - (right - left), 0)
            left, right = left - lack / 2, right + lack / 2
        tip = np.minimum(6 / self.x_points, (right - left) / 2)
        if is_thick and (comes_in.any() or goes_on.any()):
            self.legend["runs on out of view"] = style.symbol(">", DARK_GREY)
        start, stop = left + tip * comes_in, right - tip * goes_on
        xs = np.stack([left, start, stop, right, stop, start], axis=1)
        ys = y[:, None] + half[:, None] * np.array([0, -1, -1, 0, 1, 1])
        # The outline parts bars that touch, and keeps one visible however short it is.
        outlines = colors[:, :3] * (0.62 if is_thick and is_few else 0.9)
        shapes: Any = np.stack([xs, ys], axis=2)
        self._add(PolyCollection(shapes, facecolors=colors, edgecolors=outlines, linewidths=0.6))
        if self.spans.slack > 0:
            lines: Any = np.stack([right, y, self.reach[nodes], y], axis=1).reshape(-1, 2, 2)
            self._add(LineCollection(lines, colors=colors, linewidths=0.3 * points, alpha=0.5))
            self.legend["slack"] = Line2D([], [], color=GREY, linewidth=3)

    def thread(self, path: IntArray, route: Route) -> None:
        """Run along each bar, and cross to the next where the two meet."""
        u, v = (path, np.roll(path, -1)) if route.is_cycle else (path[:-1], path[1:])
        low, high = np.maximum(self.left[u], self.left[v]), np.minimum(self.reach[u], self.reach[v])
        # Alternating sides keeps the way into a short bar apart from the way out.
        length = self.right - self.left
        crossings = low + (high - low) * np.where(length[v] < length[u], 0.3, 0.7)
        if route.is_cycle:
            x = np.concatenate([crossings[-1:], crossings])
        else:
            inset = 4 / self.x_points  # or the edge of the view would cut the marks
            ends = [self.left[path[0]], self.right[path[-1]]]
            start, stop = np.clip(ends, self.view.low + inset, self.view.high - inset)
            x = np.concatenate([[start], crossings, [stop]])
        points = np.column_stack([np.repeat(x, 2)[1:-1], np.repeat(self.layout.y[path], 2)])
        if 1 < len(path) <= _LONGEST_THREAD:
            self._line(points, route)
        if not len(self.layout.in_rows):
            self.legend |= style.mark_ends(self.ax, route, points[0], points[-1])

    def _line(self, points: FloatArray, route: Route) -> None:
        crowding = max(len(route.nodes) / _CROWD, 1.0)
        width, alpha = max(1.1 / crowding**0.4, 0.2), max(0.9 / crowding**0.35, 0.12)
        # Long pieces do not darken where they cross themselves, and short ones suit the renderer.
        pieces = [points[start : start + 2001] for start in range(0, len(points), 2000)]
        # In rows it runs behind the bars, and shows as a link from each to the one below.
        looks: dict[str, Any] = {"color": INK, "linewidth": width, "alpha": alpha}
        thread = LineCollection(pieces, zorder=0.9 if len(self.layout.in_rows) else 2, **looks)
        self._add(thread, shapes=len(route.nodes))
        self.legend["step to the next"] = Line2D([], [], color=INK, linewidth=1.1)
        if route.is_cycle:
            (closing,) = self.ax.plot(*points[[-1, 0]].T, "--", **looks)
            self.legend["step back to the first"] = closing

    def name_rows(self, path: IntArray, route: Route) -> None:
        """Put on the vertical axis the nodes that have a row, and the bands' headings."""
        spans, layout = self.spans, self.layout
        names = map(style.label, route.names([spans.nodes[i] for i in layout.in_rows]))
        ticks = [
            (y, name, {"color": INK if row < len(path) else DARK_GREY})
            for row, (y, name) in enumerate(zip(layout.y[layout.in_rows], names))
        ]
        self.ax.hlines(layout.y[layout.in_rows], self.view.low, self.view.high, _GUIDE, zorder=0)
        next_free, named = -np.inf, None
        for y, group in layout.bands:
            if y < next_free:
                continue
            if y > 0:
                self.ax.axhline(y, color=GREY, linewidth=0.6)
            if spans.labels and group != named:
                ticks.append((y, style.label(spans.labels[group]), {"weight": "bold"}))
            next_free, named = y + ROW / self.y_points, group
        self.ax.set_yticks([tick[0] for tick in ticks], [tick[1] for tick in ticks], **LITERALLY)
        for text, (*_, looks) in zip(self.ax.get_yticklabels(), ticks):
            text.set(**looks)

    def number_steps(self, path: IntArray) -> None:
        steps = self.ax.secondary_yaxis("right")
        rows = self.layout.y[path]
        steps.set_yticks([rows[0] - 1, *rows], ["step", *map(str, range(1, len(path) + 1))])
        steps.tick_params(length=0, labelsize=FONT_SIZE, labelcolor=DARK_GREY)
        steps.spines[:].set_visible(False)

    def name_bars(self, path: IntArray, route: Route) -> None:
        """In lanes, name the widest bars of the route, where they have room for it."""
        if self.y_points < 1.5 * ROW:
            return
        room = (self.right[path] - self.left[path]) * self.x_points
        steps = np.argsort(-room, kind="stable")[:_MOST_NAMED_BARS].tolist()
        for step, name in zip(steps, route.names([route.nodes[step] for step in steps])):
            text = style.label(name)
            if 0.62 * FONT_SIZE * (len(text) + 2) <= room[step]:
                corner = (self.left[path[step]], self.layout.y[path[step]])
                self.ax.annotate(
                    text,
                    corner,
                    xytext=(6, 2),
                    textcoords="offset points",
                    color=INK,
                    fontsize=FONT_SIZE - 1,
                    **LITERALLY,
                )

    def overview(self) -> float:
        """Where the view closes in, a strip on top shows on what. Returns the points it takes."""
        ax, view = self.ax, self.view
        if view.whole is None or view.starts is None:
            return 0
        strip = ax.inset_axes((0, 1, 1, _STRIP / style.size(ax)[1]), xlim=view.whole)
        counts, edges = np.histogram(view.starts.clip(*view.whole), bins=400, range=view.whole)
        strip.stairs(np.sqrt(counts), edges, fill=True, color=GREY)
        marked: dict[str, Any] = {"edgecolor": INK, "facecolor": "none", "linewidth": 1}
        strip.axvspan(view.low, view.high, **marked)
        strip.set_axis_off()
        self.legend["this view, within the whole"] = Patch(**marked)
        return 1.3 * _STRIP + 4

    def _add(self, collection: PolyCollection | LineCollection, shapes: int = 0) -> None:
        collection.set_rasterized(
            (shapes or len(collection.get_paths())) > style.MOST_VECTOR_SHAPES
        )
        self.ax.add_collection(collection, autolim=False)


def mark_axis(ax: Axes, scale: Scale, low: float, high: float) -> None:
    ax.spines[["top", "left", "right"]].set_visible(False)
    ax.tick_params(left=False, labelsize=FONT_SIZE)
    ax.set_xlim(low, high)
    unit = ""
    if scale.kind == "dates":
        ax.set_xlim(*np.clip([low, high], *dates.date2num(_DATES)))
        locator = dates.AutoDateLocator(scale.zone, minticks=3, maxticks=_MOST_TICKS)
        formatter = dates.ConciseDateFormatter(locator, scale.zone)
        ax.xaxis.set(major_locator=locator, major_formatter=formatter)
    elif scale.kind == "cliques":
        ax.xaxis.set_major_locator(ticker.MaxNLocator(integer=True, min_n_ticks=1))
        unit = "maximal cliques, in order"
    elif scale.kind == "durations" and _MINUTE <= high - low <= _MOST_TICKS * _DAY:
        step = next(step for step in _CLOCK_STEPS if high - low <= _MOST_TICKS * step)
        ax.xaxis.set_major_locator(ticker.MultipleLocator(step))
        ax.xaxis.set_major_formatter(lambda x, _: _clock(round(x), with_seconds=step < _MINUTE))
    else:
        ax.locator_params(axis="x", nbins=_MOST_TICKS if max(-low, high) < 1e7 else 6)
        ax.ticklabel_format(axis="x", useOffset=False, scilimits=(-5, 16))
        if 10_000 <= max(-low, high) < 1e16 and high - low >= 100:  # whole numbers, and no years
            ax.xaxis.set_major_formatter("{x:,.0f}")
        unit = "seconds" if scale.kind == "durations" else ""
    if scale.origin is not None:
        unit = f"{unit} after {scale.origin}".strip()
    ax.set_xlabel(unit, fontsize=FONT_SIZE, **LITERALLY)


def _clock(seconds: int, *, with_seconds: bool) -> str:
    """Hours count on past 24, as in a timetable."""
    minutes, second = divmod(abs(seconds), _MINUTE)
    text = f"{'−' * (seconds < 0)}{minutes // 60:02}:{minutes % 60:02}"
    return f"{text}:{second:02}" if with_seconds else text
