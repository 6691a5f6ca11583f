"""Whether a graph is an interval graph, and its intervals."""

from typing import Any

import networkx as nx

from nx_lpig.recognition.recognize import recognize, try_to_recognize


def is_interval_graph(G: nx.Graph) -> bool:
    """Whether the nodes of `G` can be given intervals that overlap exactly where it has an edge.

    Parameters
    ----------
    G : networkx.Graph
        Any undirected graph. Self-loops and parallel edges are ignored.

    Returns
    -------
    bool
        True for an empty graph too.

    Raises
    ------
    NetworkXNotImplemented
        If `G` is directed.

    See Also
    --------
    interval_representation : The intervals, or a proof that there are none.

    Notes
    -----
    It takes O(n + m), by lexicographic breadth-first search and partition refinement [1]_.

    References
    ----------
    .. [1] M. Habib, R. McConnell, C. Paul and L. Viennot, "Lex-BFS and partition refinement, with
       applications to transitive orientation, interval graph recognition and consecutive ones
       testing", Theoretical Computer Science 234 (2000), 59–84.
       https://doi.org/10.1016/S0304-3975(97)00241-7

    Examples
    --------
    >>> nx_lpig.is_interval_graph(nx.path_graph(4)), nx_lpig.is_interval_graph(nx.cycle_graph(4))
    (True, False)
    """
    return try_to_recognize(G) is not None


def interval_representation(G: nx.Graph) -> dict[Any, tuple[int, int]]:
    """Closed integer intervals, by node, that overlap exactly where `G` has an edge.

    Parameters
    ----------
    G : networkx.Graph
        Any undirected graph. Self-loops and parallel edges are ignored.

    Returns
    -------
    dict of node to pair of int
        The first and the last maximal clique that hold the node. The cliques are numbered from 0,
        from left to right.

    Raises
    ------
    NotIntervalGraphError
        If `G` is not an interval graph. It carries a hole or an asteroidal triple.
    NetworkXNotImplemented
        If `G` is directed.

    See Also
    --------
    is_interval_graph
    IntervalGraph : The graph of given intervals.

    Notes
    -----
    From the edges it takes O(n + m), and from an `IntervalGraph` O(n log n). A graph is an
    interval graph exactly if it has neither a hole nor an asteroidal triple [1]_, so the error is a
    proof too.

    References
    ----------
    .. [1] C. G. Lekkerkerker and J. Ch. Boland, "Representation of a finite graph by a set of
       intervals on the real line", Fundamenta Mathematicae 51 (1962), 45–64.
       https://doi.org/10.4064/fm-51-1-45-64

    Examples
    --------
    >>> nx_lpig.interval_representation(nx.path_graph("abc"))
    {'a': (0, 0), 'b': (0, 1), 'c': (1, 1)}
    """
    nodes, model = recognize(G)
    first, last = model.ranges()
    return dict(zip(nodes, zip(first.tolist(), last.tolist())))
