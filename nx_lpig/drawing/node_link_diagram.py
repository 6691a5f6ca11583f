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
from nx_lpig.drawing.style import DARK_GREY, FONT_SIZE, GREY, INK, LITERALLY, Route

_MOST_EMBEDDED = 5000  # nodes, unless the route is longer
_MOST_NAMES = 80
_MOST_ARROWS = 400  # each is an artist of its own, and takes a millisecond
_SMALL_SHARE = 1 / 8  # of a map's extent: the view closes in on a route that is smaller
_MARGIN = 0.05  # of the extent, on each side
# In points.
_WIDEST_DOT, _NARROWEST_DOT, _NARROWEST_CLEAR_DOT = 15, 1.2, 3
_SHORTEST_ARROW_GAP = 22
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

    painter = _Painter(ax, placed, edges, path)
    painter.lines(edges, is_directed=graph.is_directed())
    painter.dots(edges, path, route)
    if len(path):
        painter.steps(walk, route, is_directed=graph.is_directed())
        painter.legend |= style.mark_ends(ax, route, *placed.points[path[[0, -1]]])
    painter.names(nodes, path, route)
    if hidden := len(graph) - int(painter.is_in_view.sum()):
        painter.legend[f"{hidden:,} more nodes are not shown"] = style.symbol("")
    if not coordinates and (unplaced := unplaced_count(graph)):
        painter.legend[f"no map: {unplaced:,} without a position"] = style.symbol("")
    style.caption(ax, route, painter.legend, has_others=len(nodes) > len(path))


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

    def __init__(self, ax: Axes, placed: Coordinates, edges: IntArray, path: IntArray) -> None:
        self.ax, self.points = ax, placed.points
        self.legend: dict[str, Any] = {}
        stretch = np.array([1, placed.aspect])
        plane = placed.points * stretch
        middle, extent = _view(plane, path)
        size = np.array(style.size(ax))
        scale = 1 / (extent / size).max()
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

    def lines(self, edges: IntArray, *, is_directed: bool) -> None:
        edges = edges[self.is_in_view[edges].any(axis=1)]
        ends: Any = self.points[edges]
        lines = LineCollection(ends, colors=_EDGE, linewidths=max(0.6 * self.line, 0.55), zorder=1)
        lines.set_alpha(float(np.clip(2 * len(self.points) / max(len(edges), 1), 0.2, 1)))
        self.ax.add_collection(lines, autolim=False)
        self.legend["edge"] = Line2D([], [], color=_EDGE)
        if is_directed:
            arcs = set(map(tuple, edges.tolist()))
            one_way = sorted(arc for arc in arcs if arc[::-1] not in arcs)
            if len(one_way) <= _MOST_ARROWS:
                self._arrowheads(np.array(one_way, np.int64).reshape(-1, 2), _EDGE, 0.8, zorder=1)

    def dots(self, edges: IntArray, path: IntArray, route: Route) -> None:
        is_other = self.is_in_view.copy()
        if self.dot < _NARROWEST_CLEAR_DOT:  # in a crowd, its edges show where a node is
            is_other[edges] = False
        is_other[path] = False
        looks: dict[str, Any] = {"s": self.dot**2, "zorder": 3}
        others = self.points[is_other].T
        self.ax.scatter(*others, color=GREY, edgecolors=DARK_GREY, linewidths=0.3, **looks)
        if len(path):
            self.ax.scatter(*self.points[path].T, color=route.colors(), linewidths=0.6, **looks)

    def steps(self, walk: IntArray, route: Route, *, is_directed: bool) -> None:
        (line,) = self.ax.plot(*self.points[walk].T, color=INK, linewidth=self.line, zorder=2)
        self.legend["step to the next"] = line
        steps = np.column_stack([walk[:-1], walk[1:]])
        if self.dot < _NARROWEST_CLEAR_DOT:  # then the steps have to show the colours
            ends: Any = self.points[steps]
            band = LineCollection(
                ends, colors=route.colors(), linewidths=self.dot + 0.6, zorder=1.5
            )
            self.ax.add_collection(band, autolim=False)
            line.set_linewidth(self.line / 2)
        if is_directed:
            if len(steps) > _MOST_NAMES:  # one arrow in each stretch of a length is enough
                along = np.cumsum(self._lengths(steps))
                gap = max(_SHORTEST_ARROW_GAP, along[-1] / _MOST_ARROWS)
                steps = steps[np.unique(along // gap, return_index=True)[1]]
            self._arrowheads(steps, INK, 1, zorder=3.5)

    def names(self, nodes: list[Hashable], path: IntArray, route: Route) -> None:
        """Name a few nodes, those of the route first, wherever no other name is in the way."""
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

    def _arrowheads(self, arcs: IntArray, color: str, size: float, zorder: float) -> None:
        """Each lies a little past the middle of its arc, clear of the dots and their names."""
        for (start, stop), length in zip(self.points[arcs], self._lengths(arcs)):
            arrow = FancyArrowPatch(
                start,
                stop,
                arrowstyle="-|>",
                mutation_scale=size * float(np.clip(2 * self.dot, 10, 16)),
                shrinkA=0,
                shrinkB=0.35 * length,
                color=color,
                linewidth=0,
                zorder=zorder,
            )
            arrow.set_in_layout(False)
            self.ax.add_artist(arrow)

    def _lengths(self, edges: IntArray) -> FloatArray:
        return np.linalg.norm(self.on_page[edges[:, 0]] - self.on_page[edges[:, 1]], axis=1)


def _view(points: FloatArray, path: IntArray) -> tuple[FloatArray, FloatArray]:
    """The middle and the extent of everything, unless the path would be lost in it."""
    extent = np.ptp(points, axis=0)
    if len(points) > _MOST_NAMES and len(path):
        reach = np.ptp(points[path], axis=0).max()
        if 0 < reach < _SMALL_SHARE * extent.max():
            points, extent = points[path], np.full(2, 2 * reach)
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    return middle, extent + 2 * _MARGIN * (extent.max() or 1)
