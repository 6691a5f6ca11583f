"""Paths that visit every node."""

from typing import Any

import networkx as nx

from nx_lpig.core.deadline import Deadline
from nx_lpig.question.ends import End
from nx_lpig.question.question import Question
from nx_lpig.recognition.hints import IntervalName
from nx_lpig.recognition.recognize import require_undirected


def minimum_path_cover(G: nx.Graph, *, interval: IntervalName | None = None) -> list[list[Any]]:
    """The fewest disjoint paths that together visit every node of an interval graph.

    Parameters
    ----------
    G : networkx.Graph
    interval
        As in `longest_path`.

    Returns
    -------
    list of lists
        The paths. An empty graph gives ``[]``.

    Raises
    ------
    NotIntervalGraphError
        If `G` is not an interval graph. It carries a hole or an asteroidal triple.
    NetworkXNotImplemented
        If `G` is directed.
    InvalidInputError
        If a named interval is unusable, or disagrees with the edges.

    See Also
    --------
    hamiltonian_path

    Notes
    -----
    The greedy method of [1]_ takes O(n log n) once the graph is recognised.

    References
    ----------
    .. [1] S. R. Arikati and C. Pandu Rangan. Linear algorithm for optimal path cover problem on
       interval graphs. Information Processing Letters 35, 1990.

    Examples
    --------
    >>> G = nx_lpig.IntervalGraph({"day": (0, 24), "a": (1, 2), "b": (3, 4), "c": (5, 6)})
    >>> nx_lpig.minimum_path_cover(G)
    [['a', 'day', 'b'], ['c']]
    """
    require_undirected(G)
    return Question(G, interval=interval).path_cover()


def hamiltonian_path(
    G: nx.Graph,
    *,
    interval: IntervalName | None = None,
    source: End = None,
    target: End = None,
    fallback: bool = False,
    time_limit: float | None = None,
) -> list[Any] | None:
    """A path through every node of an interval graph or, with `fallback`, of any graph.

    Parameters
    ----------
    G : networkx.Graph
    interval, source, target, fallback, time_limit
        As in `longest_path`.

    Returns
    -------
    list or None
        The nodes in order, or None if there is no such path, as when the source does not lead to
        the target at all. An empty graph gives ``[]``.

    Raises
    ------
    NetworkXException
        In the other cases of `longest_path`.

    See Also
    --------
    hamiltonian_cycle, minimum_path_cover, longest_path

    Notes
    -----
    With free ends, an interval graph takes O(n log n) once it is recognised [1]_. Any other
    question costs no more than its `longest_path`.

    References
    ----------
    .. [1] S. R. Arikati and C. Pandu Rangan. Linear algorithm for optimal path cover problem on
       interval graphs. Information Processing Letters 35, 1990.

    Examples
    --------
    >>> nx_lpig.hamiltonian_path(nx_lpig.IntervalGraph([(0, 9), (1, 2), (3, 4)]))
    [1, 0, 2]
    >>> nx_lpig.hamiltonian_path(nx.star_graph(3)) is None
    True
    >>> nx_lpig.hamiltonian_path(nx.cycle_graph(4), source=0, target=1, fallback=True)
    [0, 3, 2, 1]
    """
    question = Question(G, interval=interval, fallback=fallback, deadline=Deadline(time_limit))
    return question.hamiltonian_path(source, target)
