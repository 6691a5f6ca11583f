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
    small part of the graph, the view closes in on it. The steps of a trail are numbered.

    Parameters
    ----------
    G : networkx.Graph
        Any graph. On a map an edge follows its ``"geometry"``, as osmnx gives it. Without one,
        parallel edges are drawn as one and self-loops are left out, unless a trail takes them.
    path : list of nodes, list of edges or Solution, optional
        By default a path with the most nodes. ``[]`` highlights nothing. The solution of a cycle
        is drawn closed. A list of edges, as from `longest_trail`, is drawn as a trail.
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
    if path is None:
        find = longest_cycle if cycle else longest_path
        path = find(G, fallback=fallback, time_limit=time_limit)
    solution = path if isinstance(path, Solution) else _as_solution(G, list(path))
    nodes, is_trail, cycle = solution.path, solution._is_trail, cycle or solution._is_cycle
    if is_trail:
        cycle = solution._is_cycle
        _check_trail(G, nodes, solution.edges)
    else:
        _check_path(G, nodes, is_cycle=cycle)
    geometry = picture.geometry_of(G, pos=pos, is_trail=is_trail)
    noun = "intervals" if isinstance(geometry, Spans) else "nodes"
    title = f"A {'cycle' if cycle else 'path'} through {len(nodes):,} of {len(G):,} {noun}"
    if is_trail:
        title = f"A {'closed ' * cycle}trail along {len(solution.edges):,} of {G.size():,} edges"
    keys = solution._keys if cycle == solution._is_cycle and G.is_multigraph() else None

    def names(some: Sequence[Hashable]) -> list[str]:
        return [str(G.nodes[node].get("name", node)) for node in some]

    route = Route(nodes, title if nodes else "", names, cycle, is_trail, keys)
    if ax is None:
        from matplotlib import pyplot

        return picture.fill(pyplot.figure(), G, [route], geometry)[0]
    picture.paint(ax, G, route, geometry)
    return ax


def _as_solution(graph: nx.Graph, given: list[Any]) -> Solution:
    """Tuples are taken for edges only if they are not nodes, and start at nodes."""
    if not given or not all(_is_like_an_edge(graph, item) for item in given):
        return Solution(given, 0, "", ())
    for edge, following in itertools.pairwise(given):
        if edge[1] != following[0]:
            raise InvalidInputError(
                f"the trail's edge {following!r} does not start where {edge!r} ends"
            )
    keys = [edge[2] for edge in given] if all(len(edge) == 3 for edge in given) else None
    nodes = [given[0][0], *(edge[1] for edge in given)]
    is_closed = nodes[0] == nodes[-1]
    return Solution(
        nodes[: len(nodes) - is_closed], 0, "", (), _is_cycle=is_closed, _is_trail=True, _keys=keys
    )


def _is_like_an_edge(graph: nx.Graph, item: Any) -> bool:
    lengths = (2, 3) if graph.is_multigraph() else (2,)
    return (
        isinstance(item, tuple) and len(item) in lengths and item not in graph and item[0] in graph
    )


def _check_trail(graph: nx.Graph, nodes: list[Hashable], edges: list[tuple[Any, ...]]) -> None:
    _check_path(graph, nodes[:1], is_cycle=False)
    for edge in edges:
        if not graph.has_edge(*edge[: 2 + graph.is_multigraph()]):
            raise InvalidInputError(f"the trail's edge {edge!r} is not in the graph")


def _check_path(graph: nx.Graph, path: list[Hashable], *, is_cycle: bool) -> None:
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
