"""Longest trails."""

from typing import Any

import networkx as nx

from nx_lpig.core.deadline import Deadline
from nx_lpig.question.edge_weights import EdgeWeight
from nx_lpig.question.ends import End, Through
from nx_lpig.question.street_question import question_for


def longest_trail(
    G: nx.Graph,
    *,
    weight: EdgeWeight = None,
    source: End = None,
    target: End = None,
    through: Through = None,
    cycle: bool = False,
    two_way: bool = False,
    time_limit: float | None = None,
) -> list[tuple[Any, ...]]:
    """A longest trail: a walk that uses no edge twice, but may return to a node. It is exact.

    Parameters
    ----------
    G : networkx.Graph
        Any graph of any class. Self-loops and parallel edges all count.
    weight : attribute name or function, optional
        As in `longest_path`. By default each edge weighs 1. In a multigraph, a function is called
        for each edge on its own, with ``(u, v, {key: data})``.
    source, target, through, time_limit
        As in `longest_path`. A trail may pass its ends on the way, and end where it started.
    cycle : bool
        The trail must end where it starts, and have an edge or more. It starts at the first node
        of `through`.
    two_way : bool
        In a directed graph, opposite arcs whose weights agree to 1 part in 10⁹ pair off, and so do
        equal loops. A pair is one street, which is used once, in either direction. That is how
        osmnx stores a two-way street.

    Returns
    -------
    list of tuple
        The edges in order, as ``(u, v)`` or in a multigraph ``(u, v, key)``, each turned the way
        of the trail. It is empty if the heaviest trail is a single node, or if `cycle` finds none.

    Raises
    ------
    NodeNotFound, NetworkXNoPath
        If an end or a node of `through` is not in `G`, or no trail has them all.
    InvalidInputError
        If a weight is unusable, a set of ends is empty, or `cycle` comes with an end.
    TimeLimitError, TooLargeError, ModuleNotFoundError
        In the cases of `longest_path`.

    See Also
    --------
    solve : With ``trail=True``, the same with its nodes and its weight, or the best so far.
    longest_path

    Notes
    -----
    The time may be exponential. It is linear on a graph that can be taken apart by cutting a few
    edges at a time, such as a railway or the streets of a district. A dense graph mostly takes one
    matching [1]_, or with directions one flow. For a city, give `solve` a time limit.

    References
    ----------
    .. [1] J. Edmonds and E. L. Johnson. Matching, Euler tours and the Chinese postman.
       Mathematical Programming 5, 1973.

    Examples
    --------
    >>> dominoes = nx.MultiGraph([(1, 2), (2, 2), (2, 3), (3, 1), (3, 4), (5, 6)])
    >>> [edge[:2] for edge in nx_lpig.longest_trail(dominoes, source=4)]
    [(4, 3), (3, 1), (1, 2), (2, 2), (2, 3)]
    >>> len(nx_lpig.longest_trail(nx.complete_graph(6), cycle=True))
    12
    """
    question = question_for(
        G, cycle=cycle, trail=True, two_way=two_way, weight=weight, deadline=Deadline(time_limit)
    )
    best = question.exact(question.search(source, target, through, closed=cycle))
    return question.solution(best).edges
