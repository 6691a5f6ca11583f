"""Choose the kind and the size of a picture, and paint it."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import networkx as nx
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from nx_lpig.drawing.bars import paint_bars
from nx_lpig.drawing.coordinates import Coordinates, given_coordinates, own_coordinates
from nx_lpig.drawing.node_link_diagram import paint_network
from nx_lpig.drawing.spans import Spans, find_spans
from nx_lpig.drawing.style import Route
from nx_lpig.recognition.hints import IntervalName

# Spans give bars, coordinates give a map, and None a network that has yet to be laid out.
Geometry: TypeAlias = Spans | Coordinates | None

# In inches.
_WIDTH, _LANES_HEIGHT, _NETWORK_HEIGHT = 10, 5.5, 8
_LOWEST_MAP, _HIGHEST_MAP, _CAPTION = 2, 9, 1
_ROW, _FRAME, _PAD = 0.172, 2.2, 0.1
_MOST_ROWS = 50


def geometry_of(
    graph: nx.Graph,
    interval: IntervalName | None = None,
    pos: Mapping[Any, Any] | None = None,
    *,
    is_trail: bool = False,
) -> Geometry:
    """The first that there is of `pos`, the graph's intervals, its coordinates and its cliques.

    Bars have one place in a sequence each, so they cannot show a trail.
    """
    if pos is not None:
        return given_coordinates(graph, pos)
    spans = None if graph.is_directed() or is_trail else find_spans(graph, interval)
    if spans is not None and spans.scale.kind != "cliques":
        return spans
    return own_coordinates(graph) or spans


def fill(
    figure: Figure, graph: nx.Graph, routes: Sequence[Route], geometry: Geometry
) -> list[Axes]:
    """Size an empty figure to fit, and give each route a panel. Several are each in one group."""
    heights = [_height(graph, geometry, route) for route in routes]
    figure.set_size_inches(_WIDTH, sum(heights))
    figure.set_layout_engine("constrained", h_pad=_PAD, w_pad=_PAD)
    # No gaps, so that each panel judges its room by its full share before the layout runs.
    panels = figure.subplots(
        len(routes), squeeze=False, height_ratios=heights, gridspec_kw={"hspace": 0}
    )[:, 0]
    for route, ax in zip(routes, panels):
        paint(ax, graph, route, geometry, is_alone=len(routes) > 1)
    return list(panels)


def paint(
    ax: Axes, graph: nx.Graph, route: Route, geometry: Geometry, *, is_alone: bool = False
) -> None:
    if not len(graph):
        ax.set_axis_off()
    elif isinstance(geometry, Spans):
        paint_bars(ax, geometry, route, is_alone=is_alone)
    else:
        paint_network(ax, graph, route, geometry)


def _height(graph: nx.Graph, geometry: Geometry, route: Route) -> float:
    if isinstance(geometry, Spans):
        rows = len(graph) if len(graph) <= _MOST_ROWS else len(route.nodes)
        return _FRAME + _ROW * rows if 0 < rows <= _MOST_ROWS else _LANES_HEIGHT
    if geometry is None or not len(graph):
        return _NETWORK_HEIGHT
    across, up = np.ptp(geometry.points, axis=0)
    to_scale = _WIDTH * geometry.aspect * up / across if across else _HIGHEST_MAP
    return _CAPTION + float(np.clip(to_scale, _LOWEST_MAP, _HIGHEST_MAP))
