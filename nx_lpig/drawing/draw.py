"""The public `draw`. It loads matplotlib only when called."""

import importlib.util
import itertools
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import networkx as nx

from nx_lpig.core.solution import Solution
from nx_lpig.cycles import longest_cycle
from nx_lpig.errors import InvalidInputError
from nx_lpig.paths import longest_path
from nx_lpig.recognition.recognize import require_graph

if TYPE_CHECKING:
    from matplotlib.axes import Axes
else:
    Axes = Any  # so that the annotations can be read without matplotlib


def draw(
    G: nx.Graph,
    path: Iterable[Hashable] | Solution | None = None,
    *,
    cycle: bool = False,
    ax: Axes | None = None,
    pos: Mapping[Any, Any] | None = None,
    fallback: bool = False,
    time_limit: float | None = None,
) -> Axes:
    """Draw `G` with a path in colour, from yellow to purple, and the rest in grey.

    Intervals are drawn as bars, with a line from each bar of the path to the next. Any other graph
    is drawn as dots and lines, with arrows if it is directed. Where there is room, a node is
    labelled with its attribute ``"name"``, or else with itself. Where the path takes up only a
    small part of the graph, the view closes in on it.

    Parameters
    ----------
    G : networkx.Graph
        Any graph. Parallel edges are drawn as one, and self-loops are left out.
    path : list of nodes or Solution, optional
        By default a path with the most nodes. ``[]`` highlights nothing. The solution of a cycle
        is drawn closed.
    cycle : bool
        Take `path` for a cycle, with each node once, and draw the step back to its first node. By
        default it is then a longest cycle.
    ax : matplotlib.axes.Axes, optional
        By default those of a new figure, which is sized to fit.
    pos : mapping of node to pair, optional
        Draw dots and lines with each node at this x and y, as `networkx.draw` does.
    fallback : bool
        Without `path`, also look for one in a graph that is not an interval graph, as
        `longest_path` does.
    time_limit : float, optional
        Without `path`, the seconds that the search for one may take.

    Returns
    -------
    matplotlib.axes.Axes
        ``ax.figure.savefig(name)`` saves the picture.

    Raises
    ------
    InvalidInputError
        If `path` is not a path of `G`, or with `cycle` not a cycle, or if `pos` lacks a node.
    NotIntervalGraphError, NetworkXNotImplemented
        If `G` is not an interval graph, or is directed, without `path` or `fallback`.
    TimeLimitError
        If that time runs out. Its ``solution``, unless None, can be passed as `path`.
    ImportError
        If matplotlib is not installed.

    See Also
    --------
    longest_path, longest_cycle

    Notes
    -----
    The first of these that places every node decides the picture:

    1. `pos`;
    2. the nodes' intervals, if they give the edges;
    3. the node attributes ``"x"`` and ``"y"``, ``"pos"``, or ``"lon"`` and ``"lat"``;
    4. the maximal cliques of an interval graph, over which its nodes are drawn as bars;
    5. a layout of the path's component, cut to the path and the 5,000 nodes nearest to it. Above
       100 nodes it is by stress majorization [1]_.

    Given `path`, the time is near-linear in the size of `G`.

    References
    ----------
    .. [1] E. R. Gansner, Y. Koren and S. North, "Graph drawing by stress majorization", Graph
       Drawing 2004, LNCS 3383, 239–250. https://doi.org/10.1007/978-3-540-31843-9_25

    Examples
    --------
    >>> from matplotlib.figure import Figure
    >>> G = nx.grid_2d_graph(3, 3)
    >>> path = nx_lpig.longest_path(G, fallback=True)
    >>> ax = nx_lpig.draw(G, path, pos={node: node for node in G}, ax=Figure().add_subplot())
    >>> ax.get_title("left")
    'A path through 9 of 9 nodes'
    """
    if not importlib.util.find_spec("matplotlib"):
        raise ImportError("nx_lpig.draw needs matplotlib: pip install matplotlib")
    from nx_lpig.drawing import picture
    from nx_lpig.drawing.spans import Spans
    from nx_lpig.drawing.style import Route

    require_graph(G)
    if isinstance(path, Solution):
        cycle, path = cycle or path._is_cycle, path.path
    geometry = picture.geometry_of(G, pos=pos)
    if path is None:
        nodes = (longest_cycle if cycle else longest_path)(
            G, fallback=fallback, time_limit=time_limit
        )
    else:
        nodes = _checked(G, list(path), is_cycle=cycle)
    noun = "intervals" if isinstance(geometry, Spans) else "nodes"
    title = f"A {'cycle' if cycle else 'path'} through {len(nodes):,} of {len(G):,} {noun}"

    def names(some: Sequence[Hashable]) -> list[str]:
        return [str(G.nodes[node].get("name", node)) for node in some]

    route = Route(nodes, title if nodes else "", names, cycle)
    if ax is None:
        from matplotlib import pyplot

        return picture.fill(pyplot.figure(), G, [route], geometry)[0]
    picture.paint(ax, G, route, geometry)
    return ax


def _checked(graph: nx.Graph, path: list[Hashable], *, is_cycle: bool) -> list[Hashable]:
    for node in path:
        if node not in graph:
            raise InvalidInputError(f"the path's node {node!r} is not in the graph")
    if len(set(path)) < len(path):
        raise InvalidInputError("the path visits a node twice")
    fewest = 2 if graph.is_directed() else 3
    if is_cycle and 0 < len(path) < fewest:
        raise InvalidInputError(f"the path is no cycle, which has at least {fewest} nodes")
    for u, v in itertools.pairwise(path + path[:1] if is_cycle else path):
        if not graph.has_edge(u, v):
            raise InvalidInputError(f"the path steps from {u!r} to {v!r}, where there is no edge")
    return path
