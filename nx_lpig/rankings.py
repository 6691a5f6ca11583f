"""More than the one longest path: the next ones, and the longest at each node."""

from collections.abc import Iterator
from typing import Any

import networkx as nx

from nx_lpig.core.deadline import Deadline
from nx_lpig.question.edge_weights import EdgeWeight
from nx_lpig.question.ends import End
from nx_lpig.question.many_question import ManyQuestion
from nx_lpig.question.weighing import NodeWeight

_ADVICE = "Pass time_limit to stop it."


def longest_simple_paths(
    G: nx.Graph,
    *,
    weight: EdgeWeight = None,
    node_weight: NodeWeight = None,
    source: End = None,
    target: End = None,
    fallback: bool = False,
    time_limit: float | None = None,
) -> Iterator[list[Any]]:
    """Every simple path, from the longest down, found as it is asked for.

    Parameters
    ----------
    G : networkx.Graph
        It is read at once, so later edits do not matter.
    weight, node_weight, source, target, fallback
        As in `longest_path`.
    time_limit : float, optional
        The seconds for all the paths together. The time that you spend between them does not count.

    Returns
    -------
    iterator of lists
        Each list of nodes once, down to the single nodes. In an undirected graph with neither
        `source` nor `target`, a path and its reverse are one.

    Raises
    ------
    NetworkXNoPath
        When the first path is asked for, if none joins the ends.
    TimeLimitError
        When a path is asked for, if the time is up. Those before it were exact.
    NetworkXException
        In the other cases of `longest_path`.

    See Also
    --------
    longest_path, networkx.shortest_simple_paths

    Notes
    -----
    On a DAG, and on a graph that can be taken apart along boundaries of a few nodes, the first path
    costs a few calls of `longest_path` and each further one far less. On any other graph, a path
    costs up to one such call for each node of the path before it [1]_.

    References
    ----------
    .. [1] E. L. Lawler. A procedure for computing the K best solutions to discrete optimization
       problems and its application to the shortest path problem. Management Science 18, 1972.

    Examples
    --------
    >>> from itertools import islice
    >>> G = nx.DiGraph()
    >>> G.add_weighted_edges_from([("a", "b", 2), ("b", "c", 1), ("c", "a", 4)], "km")
    >>> list(islice(nx_lpig.longest_simple_paths(G, weight="km", fallback=True), 3))
    [['c', 'a', 'b'], ['b', 'c', 'a'], ['c', 'a']]
    """
    deadline = Deadline(time_limit, _ADVICE)
    question = ManyQuestion(G, node_weight, fallback=fallback, deadline=deadline, weight=weight)
    return (question.names(best) for best in question.ranking(source, target))


def longest_path_lengths(
    G: nx.Graph,
    *,
    weight: EdgeWeight = None,
    node_weight: NodeWeight = None,
    source: End = None,
    target: End = None,
    fallback: bool = False,
    time_limit: float | None = None,
) -> dict[Any, Any]:
    """The length of a longest path that starts at each node, or that joins it to a given end.

    Parameters
    ----------
    G : networkx.Graph
    weight, node_weight, fallback, time_limit
        As in `longest_path`.
    source : node, or list or set of nodes, optional
        Measure the paths from here to each node that it reaches.
    target : node, or list or set of nodes, optional
        Measure the paths to here from each node that reaches it.

    Returns
    -------
    dict
        For each of those nodes, what `longest_path_length` would give.

    Raises
    ------
    InvalidInputError
        If both `source` and `target` are given, which leaves no end to vary.
    NetworkXException
        In the cases of `longest_path`. A `TimeLimitError` carries no solution.

    See Also
    --------
    longest_path_length, networkx.single_source_dijkstra_path_length

    Notes
    -----
    A DAG takes one pass. A graph that can be taken apart along boundaries of a few nodes costs a
    few calls of `longest_path`. Any other costs one such call for each node, with that as an end.

    Examples
    --------
    >>> nx_lpig.longest_path_lengths(nx.path_graph(4))
    {0: 3, 1: 2, 2: 2, 3: 3}
    >>> nx_lpig.longest_path_lengths(nx.cycle_graph(4), source=0, fallback=True)
    {0: 0, 1: 3, 2: 2, 3: 3}
    """
    deadline = Deadline(time_limit, _ADVICE)
    question = ManyQuestion(G, node_weight, fallback=fallback, deadline=deadline, weight=weight)
    return question.lengths(source, target)
