"""Longest cycles."""

from typing import Any

import networkx as nx

from nx_lpig.core.deadline import Deadline
from nx_lpig.question.edge_weights import EdgeWeight
from nx_lpig.question.ends import Through
from nx_lpig.question.question import Method, Question
from nx_lpig.question.street_question import question_for
from nx_lpig.question.weighing import NodeWeight
from nx_lpig.recognition.hints import IntervalName


def longest_cycle(
    G: nx.Graph,
    *,
    weight: EdgeWeight = None,
    node_weight: NodeWeight = None,
    interval: IntervalName | None = None,
    method: Method = "auto",
    through: Through = None,
    two_way: bool = False,
    fallback: bool = False,
    time_limit: float | None = None,
) -> list[Any]:
    """A longest cycle of an interval graph or, with `fallback`, of any graph. It is exact.

    Parameters
    ----------
    G : networkx.Graph
    weight, node_weight, interval, method, through, fallback, time_limit
        As in `longest_path`, but the method ``"fpt"`` finds no cycles. With `through`, this is
        the longest loop from home: it starts at the first of those nodes.
    two_way : bool
        As in `longest_trail`. A cycle then cannot go along one street and back.

    Returns
    -------
    list
        The nodes in order, each once, or ``[]`` if there is no cycle. A cycle has at least three
        nodes, or two in a directed graph. The heaviest is returned even if it weighs less than 0.

    Raises
    ------
    NetworkXNoPath
        If no cycle passes `through` all those nodes.
    NetworkXException
        In the other cases of `longest_path`.

    See Also
    --------
    solve : The same with the weight, or at the time limit the best so far and a bound.
    hamiltonian_cycle, longest_path

    Notes
    -----
    On an interval graph the time is polynomial, and seldom twice that of `longest_path`. With
    `weight` or `fallback` it may be exponential, but is linear on a graph that can be taken apart
    along boundaries of a few nodes [1]_.

    References
    ----------
    .. [1] W. Cook and P. Seymour. Tour merging via branch-decomposition. INFORMS Journal on
       Computing 15, 2003.

    Examples
    --------
    >>> sorted(nx_lpig.longest_cycle(nx.lollipop_graph(4, 3)))
    [0, 1, 2, 3]
    >>> nx_lpig.longest_cycle(nx.path_graph(5))
    []
    """
    question = question_for(
        G,
        cycle=True,
        two_way=two_way,
        weight=weight,
        node_weight=node_weight,
        interval=interval,
        method=method,
        fallback=fallback,
        deadline=Deadline(time_limit),
    )
    return question.names(question.exact(question.search(through=through, closed=True)))


def hamiltonian_cycle(
    G: nx.Graph,
    *,
    interval: IntervalName | None = None,
    fallback: bool = False,
    time_limit: float | None = None,
) -> list[Any] | None:
    """A cycle through every node of an interval graph or, with `fallback`, of any graph.

    Parameters
    ----------
    G : networkx.Graph
    interval, fallback, time_limit
        As in `longest_path`.

    Returns
    -------
    list or None
        The nodes in order, each once, or None if there is no such cycle.

    Raises
    ------
    NetworkXException
        In the cases of `longest_path`.

    See Also
    --------
    hamiltonian_path, longest_cycle

    Notes
    -----
    An interval graph takes O(n log n) once it is recognised; [1]_ first solved this case. Any other
    graph costs no more than its `longest_cycle`.

    References
    ----------
    .. [1] J. M. Keil. Finding Hamiltonian circuits in interval graphs. Information Processing
       Letters 20, 1985.

    Examples
    --------
    >>> nx_lpig.hamiltonian_cycle(nx_lpig.IntervalGraph([(0, 9), (0, 9), (1, 2), (3, 4)]))
    [2, 0, 3, 1]
    >>> nx_lpig.hamiltonian_cycle(nx.petersen_graph(), fallback=True) is None
    True
    """
    question = Question(G, interval=interval, fallback=fallback, deadline=Deadline(time_limit))
    return question.hamiltonian_cycle()
