"""Draw a network as dots and lines: as a map if its nodes have coordinates."""

import itertools
import math
from collections.abc import Hashable, Sequence
from typing import Any

import networkx as nx
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch
from matplotlib.transforms import Bbox

from nx_lpig.core.arrays import FloatArray, IntArray
from nx_lpig.drawing import style
from nx_lpig.drawing.coordinates import Coordinates, embed, unplaced_count
from nx_lpig.drawing.curves import Curves, point_along
from nx_lpig.drawing.style import DARK_GREY, FONT_SIZE, GREY, INK, LITERALLY, Route

_MOST_EMBEDDED = 5000  # nodes, unless the route is longer
_MOST_NAMES = 80
_MOST_NUMBERS = 60  # of the steps of a long trail
_MOST_ARROWS = 400  # each is an artist of its own, and takes a millisecond
_SMALL_SHARE = 1 / 8  # of a map's extent: the view closes in on a route that is smaller
_MARGIN = 0.05  # of the extent, on each side
# In points.
_WIDEST_DOT, _NARROWEST_DOT, _NARROWEST_CLEAR_DOT = 15, 1.2, 3
_SHORTEST_ARROW_GAP, _WIDEST_BAND = 22, 5
_LETTER = 0.62 * FONT_SIZE
_EDGE = "#aeb4bd"


def paint_network(ax: Axes, graph: nx.Graph, route: Route, coordinates: Coordinates | None) -> None:
    """The whole graph at its coordinates, or without them the part that is nearest the route."""
    nodes = list(graph) if coordinates else _nearest(graph, route.nodes)
    number = {node: i for i, node in enumerate(nodes)}
    edges = _edges_among(graph, number)
    path = np.array([number[node] for node in route.nodes], np.int64)
    walk = np.append(path, path[:1]) if route.is_cycle else path
    placed = coordinates or Coordinates(embed(len(nodes), edges, walk.tolist()))
    curves = Curves(graph, number, placed.points)
    steps = curves.of_walk(walk, route.keys)

    painter = _Painter(ax, placed, edges, [placed.points[path], *steps], curves)
    painter.lines(curves, edges, is_directed=graph.is_directed())
    painter.dots(edges, path, route)
    if len(path):
        painter.steps(steps or [placed.points[path]], route, is_directed=graph.is_directed())
        painter.legend |= style.mark_ends(ax, route, *placed.points[path[[0, -1]]])
    painter.names(nodes, path, route)
    if hidden := len(graph) - int(painter.is_in_view.sum()):
        painter.legend[f"{hidden:,} more nodes are not shown"] = style.symbol("")
    if not coordinates and (unplaced := unplaced_count(graph)):
        painter.legend[f"no map: {unplaced:,} without a position"] = style.symbol("")
    style.caption(ax, route, painter.legend, has_others=len(nodes) > len(set(route.nodes)))


def _nearest(graph: nx.Graph, path: Sequence[Hashable]) -> list[Hashable]:
    either_way = graph.to_undirected(as_view=True) if graph.is_directed() else graph
    near = set(path)
    for layer in nx.bfs_layers(either_way, list(path) or [max(graph, key=graph.degree)]):
        new, room = set(layer) - near, max(_MOST_EMBEDDED - len(near), 0)
        if len(new) > room:  # go by the graph's order, since that of a layer follows the hashes
            near.update(itertools.islice(filter(new.__contains__, graph), room))
            break
        near |= new
    return [node for node in graph if node in near]


def _edges_among(graph: nx.Graph, number: dict[Hashable, int]) -> IntArray:
    """A row for each edge, without self-loops and with parallel edges as one."""
    pairs = [(i, number[v]) for u, i in number.items() for v in graph[u] if v in number]
    edges = np.array(pairs, np.int64).reshape(-1, 2)
    u, v = edges.T
    return edges[u != v if graph.is_directed() else u < v]


class _Painter:
    """Each method adds one thing to the axes, and to `legend` what explains it."""

    def __init__(
        self,
        ax: Axes,
        placed: Coordinates,
        edges: IntArray,
        route: list[FloatArray],
        curves: Curves,
    ) -> None:
        self.ax, self.points = ax, placed.points
        self.legend: dict[str, Any] = {}
        stretch = np.array([1, placed.aspect])
        plane = placed.points * stretch
        everything = np.concatenate([placed.points, *route, *(line for _, line in curves.shaped())])
        middle, extent = _view(everything * stretch, np.concatenate(route) * stretch, len(plane))
        size = np.array(style.size(ax))
        scale = 1 / (extent / size).max()
        self.to_page = stretch * scale
        self.on_page = (plane - middle) * scale  # in points, from the middle of the axes
        self.is_in_view = (abs(self.on_page) <= size / 2).all(axis=1)
        if not ax.has_data():  # an image or a map that is there already keeps its view
            low, high = (middle - size / scale / 2) / stretch, (middle + size / scale / 2) / stretch
            ax.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect=placed.aspect)
        ax.set_axis_off()
        if len(edges) > style.MOST_VECTOR_SHAPES:
            ax.set_rasterization_zorder(4)

        # Dots and lines shrink with the crowd and with the typical edge, so that edges show.
        widest = math.sqrt(size.prod() / max(self.is_in_view.sum(), 1)) / 7
        if len(edges):
            widest = min(widest, 0.5 * float(np.median(self._lengths(edges))))
        self.dot = float(np.clip(widest, _NARROWEST_DOT, _WIDEST_DOT))
        self.line = min(0.3 * self.dot + 0.1, 1.4)

    def lines(self, curves: Curves, edges: IntArray, *, is_directed: bool) -> None:
        edges, straight = (e[self.is_in_view[e].any(axis=1)] for e in (edges, curves.straight))
        shaped = curves.shaped()
        ends: Any = [*self.points[straight], *(line for _, line in shaped)]
        lines = LineCollection(ends, colors=_EDGE, linewidths=max(0.6 * self.line, 0.55), zorder=1)
        lines.set_alpha(float(np.clip(2 * len(self.points) / max(len(edges), 1), 0.2, 1)))
        self.ax.add_collection(lines, autolim=False)
        self.legend["edge"] = Line2D([], [], color=_EDGE)
        if is_directed:
            arcs = set(map(tuple, edges.tolist()))
            one_way = sorted(arc for arc in arcs if arc[::-1] not in arcs)
            if len(one_way) <= _MOST_ARROWS:
                bent = dict(shaped)
                along = [bent.get(arc, self.points[[*arc]]) for arc in one_way]
                self._arrowheads(along, _EDGE, 0.8, zorder=1)

    def dots(self, edges: IntArray, path: IntArray, route: Route) -> None:
        is_other = self.is_in_view.copy()
        if self.dot < _NARROWEST_CLEAR_DOT:  # in a crowd, its edges show where a node is
            is_other[edges] = False
        is_other[path] = False
        looks: dict[str, Any] = {"s": self.dot**2, "zorder": 3}
        others = self.points[is_other].T
        self.ax.scatter(*others, color=GREY, edgecolors=DARK_GREY, linewidths=0.3, **looks)
        if len(path):  # a node may have several places in a trail, so there the steps are coloured
            color = DARK_GREY if route.is_trail else route.colors()
            self.ax.scatter(*self.points[path].T, color=color, linewidths=0.6, **looks)

    def steps(self, steps: list[FloatArray], route: Route, *, is_directed: bool) -> None:
        walk = np.concatenate([steps[0][:1], *(step[1:] for step in steps)])
        (line,) = self.ax.plot(*walk.T, color=INK, linewidth=self.line, zorder=2)
        self.legend["step to the next"] = line
        if route.is_trail or self.dot < _NARROWEST_CLEAR_DOT:  # the dots cannot show the colours
            ends: Any = steps
            width = min(self.dot + 0.6, _WIDEST_BAND)
            band = LineCollection(ends, colors=route.colors(), linewidths=width, zorder=1.5)
            self.ax.add_collection(band, autolim=False)
            line.set_linewidth(self.line / 2)
        if len(walk) > 1 and (is_directed or route.is_trail):
            self._arrowheads(
                [steps[i] for i in self._spread(steps, _MOST_ARROWS)], INK, 1, zorder=3.5
            )
        for i in self._spread(steps, _MOST_NUMBERS) if route.is_trail and len(walk) > 1 else ():
            badge = {"boxstyle": "round,pad=0.15", "facecolor": "white", "linewidth": 0.5}
            x, y = point_along(steps[i], 0.35)
            self.ax.annotate(
                str(i + 1),
                (x, y),
                ha="center",
                va="center",
                fontsize=FONT_SIZE,
                zorder=6,
                bbox=badge,
            )

    def names(self, nodes: list[Hashable], path: IntArray, route: Route) -> None:
        """Name a few nodes, those of the route first, wherever no other name is in the way."""
        path = path[np.sort(np.unique(path, return_index=True)[1])]
        others = np.setdiff1d(np.flatnonzero(self.is_in_view), path)
        named = np.append(path, others) if len(path) + len(others) <= _MOST_NAMES else path
        if len(named) > _MOST_NAMES:
            return
        taken: list[Bbox] = []
        for rank, (i, name) in enumerate(zip(named, route.names([nodes[i] for i in named]))):
            text = style.label(name)
            width, height, gap = _LETTER * len(text), FONT_SIZE + 1, self.dot / 2 + 1.5
            x, y = self.on_page[i]
            for lift in (gap, -gap - height):
                box = Bbox.from_bounds(x - width / 2, y + lift, width, height)
                if not box.count_overlaps(taken):
                    taken.append(box)
                    self._name(text, self.points[i], lift, INK if rank < len(path) else DARK_GREY)
                    break

    def _name(self, text: str, point: Any, lift: float, color: str) -> None:
        self.ax.annotate(
            text,
            point,
            xytext=(0, lift),
            textcoords="offset points",
            ha="center",
            va="bottom",
            color=color,
            fontsize=FONT_SIZE,
            zorder=5,
            bbox={"color": "white", "alpha": 0.7, "pad": 0, "linewidth": 0},
            **LITERALLY,
        )

    def _spread(self, steps: list[FloatArray], most: int) -> Sequence[int]:
        """All of a few steps. Of more, one in each stretch of a length is enough."""
        if len(steps) <= _MOST_NAMES:
            return range(len(steps))
        ends = np.array([step[[0, -1]] for step in steps]) * self.to_page
        along = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1).cumsum()
        gap = max(_SHORTEST_ARROW_GAP, along[-1] / most)
        return np.unique(along // gap, return_index=True)[1].tolist()

    def _arrowheads(self, lines: list[FloatArray], color: str, size: float, zorder: float) -> None:
        """Each lies a little past the middle of its arc, clear of the dots and their names."""
        for line in lines:
            arrow = FancyArrowPatch(
                tuple(point_along(line, 0.58)),
                tuple(point_along(line, 0.68)),
                arrowstyle="-|>",
                mutation_scale=size * float(np.clip(2 * self.dot, 10, 16)),
                shrinkA=0,
                shrinkB=0,
                color=color,
                linewidth=0,
                zorder=zorder,
            )
            arrow.set_in_layout(False)
            self.ax.add_artist(arrow)

    def _lengths(self, edges: IntArray) -> FloatArray:
        return np.linalg.norm(self.on_page[edges[:, 0]] - self.on_page[edges[:, 1]], axis=1)


def _view(points: FloatArray, route: FloatArray, node_count: int) -> tuple[FloatArray, FloatArray]:
    """The middle and the extent of everything, unless the path would be lost in it."""
    extent = np.ptp(points, axis=0)
    if node_count > _MOST_NAMES and len(route):
        reach = np.ptp(route, axis=0).max()
        if 0 < reach < _SMALL_SHARE * extent.max():
            points, extent = route, np.full(2, 2 * reach)
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    return middle, extent + 2 * _MARGIN * (extent.max() or 1)
