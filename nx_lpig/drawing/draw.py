"""The public `draw`. It loads matplotlib only when called."""

from __future__ import annotations

import importlib.util
import itertools
from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING

import networkx as nx

from nx_lpig.errors import InvalidInputError
from nx_lpig.paths import longest_path

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def draw(G: nx.Graph, path: Iterable[Hashable] | None = None, *, ax: Axes | None = None) -> Axes:
    """Draw the intervals of `G` in lanes, with a path in colour and the rest in grey.

    The colour runs from yellow to purple along the path, and a line threads it in order. Where the
    path takes up only a small part of a large graph, the view closes in on it, and a strip on top
    shows where that is. A graph without intervals is drawn over its maximal cliques.

    Parameters
    ----------
    G : networkx.Graph
        An interval graph.
    path : list of nodes, optional
        By default a longest path. ``[]`` highlights nothing.
    ax : matplotlib.axes.Axes, optional
        By default those of a new figure.

    Raises
    ------
    InvalidInputError
        If `path` is not a path of `G`.
    """
    if not importlib.util.find_spec("matplotlib"):
        raise ImportError("nx_lpig.draw needs matplotlib: pip install matplotlib")
    from nx_lpig.drawing.picture import paint

    return paint(G, longest_path(G) if path is None else _checked(G, list(path)), ax)


def _checked(graph: nx.Graph, path: list[Hashable]) -> list[Hashable]:
    for node in path:
        if node not in graph:
            raise InvalidInputError(f"the path's node {node!r} is not in the graph")
    for u, v in itertools.pairwise(path):
        if not graph.has_edge(u, v):
            raise InvalidInputError(f"the path's nodes {u!r} and {v!r} are not adjacent")
    if len(set(path)) < len(path):
        raise InvalidInputError("the path visits a node twice")
    return path
