"""Longest paths."""

from typing import Any

import networkx as nx

from nx_lpig.core.deadline import Deadline
from nx_lpig.core.solution import Solution
from nx_lpig.question.edge_weights import EdgeWeight
from nx_lpig.question.ends import End, Through
from nx_lpig.question.progress import Progress, reporter
from nx_lpig.question.question import Method, Question
from nx_lpig.question.street_question import question_for
from nx_lpig.question.weighing import NodeWeight
from nx_lpig.recognition.hints import IntervalName


def longest_path(
    G: nx.Graph,
    *,
    weight: EdgeWeight = None,
    node_weight: NodeWeight = None,
    interval: IntervalName | None = None,
    method: Method = "auto",
    source: End = None,
    target: End = None,
    through: Through = None,
    fallback: bool = False,
    time_limit: float | None = None,
) -> list[Any]:
    """A longest path of an interval graph or, with `fallback`, of any graph.

    The answer is exact. Of several longest paths, the same input always gives the same one.

    Parameters
    ----------
    G : networkx.Graph
        A graph of any class, a view or an `IntervalGraph`. Self-loops never count, and of parallel
        edges the heaviest does.
    weight : attribute name or function, optional
        Maximise the sum of these weights of edges. An edge without the attribute weighs 1. As in
        networkx, a function takes ``(u, v, G[u][v])`` and may return None to hide the edge. Nodes
        then weigh 0, unless `node_weight` is given too.
    node_weight : attribute name, function, mapping, pandas.Series, list or array, optional
        Maximise the sum of these weights of nodes. A node without the attribute weighs 1. A
        function takes ``(node, G.nodes[node])``. A mapping or a Series has a value for each node,
        and a list or an array has them in the order of `G`. All weights are finite numbers or
        durations, and are never rounded. They may be negative, and a path may be a single node.
    interval : attribute name or pair of names, optional
        Where the nodes keep their intervals: one attribute that holds a pair, a `pandas.Interval`
        or an `intervaltree.Interval`, or two, such as ``("start", "end")``. They must agree with
        the edges. By default the usual places are tried, and then the edges alone.
    method : {"auto", "sweep", "table", "fpt"}
        The method for interval graphs. All are exact, and ``"auto"`` is nearly always the fastest.
        ``"fpt"`` is the algorithm of [1]_, for graphs that are a few nodes away from proper.
    source, target : node, or list or set of nodes, optional
        Where the path must start, and where it must end. Of several nodes, any will do.
    through : iterable of nodes, optional
        Nodes that the path must visit, in any order.
    fallback : bool
        Also take a graph that is not an interval graph, directed or not.
    time_limit : float, optional
        Give up after this many seconds. Without one, a search logs a warning after ten.

    Returns
    -------
    list
        The nodes in order, each once. It is empty if `G` is.

    Raises
    ------
    NotIntervalGraphError
        If `G` is not an interval graph, without `fallback`. It carries a hole or an asteroidal
        triple.
    NetworkXNotImplemented
        If `G` is directed, without `fallback`.
    NodeNotFound, NetworkXNoPath
        If an end or a node of `through` is not in `G`, or no path has them all.
    InvalidInputError
        If a weight or a named interval is unusable, or disagrees with the edges, or if a set of
        ends is empty.
    TimeLimitError
        If `time_limit` passes before the answer is proved. It carries the best so far.
    TooLargeError
        If the work would not fit in memory, or if the table of ``"fpt"`` would take too long.
    ModuleNotFoundError
        If only OR-Tools could prove the answer, and it is not installed.

    See Also
    --------
    solve : The same with the weight, or at the time limit the best so far and a bound.
    longest_path_length, longest_cycle, hamiltonian_path

    Notes
    -----
    On an interval graph the time is polynomial, and in practice close to that of sorting. With
    `weight`, a negative weight, fixed ends or `fallback` it may be exponential. It is still linear
    on a DAG, and on a graph that can be taken apart along boundaries of a few nodes [2]_, such as
    most networks of streets or pipes. For other graphs, give `solve` a time limit.

    References
    ----------
    .. [1] A. C. Giannopoulou, G. B. Mertzios and R. Niedermeier. Polynomial fixed-parameter
       algorithms: a case study for longest path on interval graphs. Theoretical Computer Science
       689, 2017. https://doi.org/10.1016/j.tcs.2017.05.017
    .. [2] W. Cook and P. Seymour. Tour merging via branch-decomposition. INFORMS Journal on
       Computing 15, 2003.

    Examples
    --------
    >>> G = nx.star_graph(3)
    >>> len(nx_lpig.longest_path(G))
    3
    >>> nx.set_node_attributes(G, {1: 5, 3: 8}, "value")
    >>> sorted(nx_lpig.longest_path(G, node_weight="value"))
    [0, 1, 3]
    >>> roads = nx.DiGraph()
    >>> roads.add_weighted_edges_from([("a", "b", 2), ("b", "c", 1), ("c", "a", 4)], "km")
    >>> nx_lpig.longest_path(roads, weight="km", fallback=True)
    ['c', 'a', 'b']
    """
    question = Question(
        G, node_weight, interval, method, fallback, Deadline(time_limit), weight=weight
    )
    return question.names(question.exact(question.search(source, target, through)))


def longest_path_by_group(
    G: nx.Graph,
    *,
    weight: EdgeWeight = None,
    node_weight: NodeWeight = None,
    interval: IntervalName | None = None,
    method: Method = "auto",
    fallback: bool = False,
    time_limit: float | None = None,
) -> dict[Any, list[Any]]:
    """A longest path within each group, such as each chromosome.

    Parameters
    ----------
    G : networkx.Graph
        The groups are those of an `IntervalGraph`, or the node attribute ``"group"``.
    weight, node_weight, interval, method, fallback, time_limit
        As in `longest_path`.

    Returns
    -------
    dict
        A list of nodes for each group. Without groups the one key is None.

    Raises
    ------
    InvalidInputError
        If an edge joins two groups, or `method` is ``"fpt"`` and there are several.
    NetworkXError
        In the cases of `longest_path`.

    See Also
    --------
    longest_path

    Notes
    -----
    The groups of an interval graph are solved together, in about the time of one `longest_path`.

    Examples
    --------
    >>> G = nx_lpig.IntervalGraph([(0, 2), (1, 3), (2, 4)], groups=["x", "y", "x"])
    >>> nx_lpig.longest_path_by_group(G)
    {'x': [0, 2], 'y': [1]}
    """
    question = Question(
        G, node_weight, interval, method, fallback, Deadline(time_limit), weight=weight
    )
    return {group: found.path for group, found in question.by_group(exact=True).items()}


def longest_path_length(
    G: nx.Graph,
    *,
    weight: EdgeWeight = None,
    node_weight: NodeWeight = None,
    interval: IntervalName | None = None,
    method: Method = "auto",
    source: End = None,
    target: End = None,
    through: Through = None,
    fallback: bool = False,
    time_limit: float | None = None,
) -> Any:
    """The number of edges on a longest path or, with weights, their sum.

    Parameters
    ----------
    G : networkx.Graph
    weight, node_weight, interval, method, source, target, through, fallback, time_limit
        As in `longest_path`.

    Returns
    -------
    number
        A sum has the type of the weights, and for floats it is rounded once. An empty graph
        gives 0.

    Raises
    ------
    NetworkXException
        In the cases of `longest_path`.

    See Also
    --------
    longest_path, solve

    Notes
    -----
    It costs as much as `longest_path`. For the path and its weight together, use `solve`.

    Examples
    --------
    >>> nx_lpig.longest_path_length(nx.star_graph(3))
    2
    >>> nx_lpig.longest_path_length(nx.karate_club_graph(), weight="weight", fallback=True)
    83
    """
    question = Question(
        G, node_weight, interval, method, fallback, Deadline(time_limit), weight=weight
    )
    best = question.exact(question.search(source, target, through))
    if weight is None and node_weight is None:
        return max(best.weight - 1, 0)
    return question.length(best.weight) if best.is_found else question.solution(best).weight


def solve(
    G: nx.Graph,
    *,
    weight: EdgeWeight = None,
    node_weight: NodeWeight = None,
    interval: IntervalName | None = None,
    method: Method = "auto",
    source: End = None,
    target: End = None,
    through: Through = None,
    fallback: bool = False,
    cycle: bool = False,
    trail: bool = False,
    two_way: bool = False,
    time_limit: float | None = None,
    progress: Progress = None,
) -> Solution:
    """A longest path, cycle or trail with its weight, or at a time limit the best so far.

    Parameters
    ----------
    G : networkx.Graph
    weight, node_weight, interval, method, source, target, through, fallback
        As in `longest_path`.
    cycle : bool
        Find a cycle, as `longest_cycle` does.
    trail : bool
        Let nodes repeat but no edge, as `longest_trail` does. This takes any graph without
        `fallback`, and no `node_weight`.
    two_way : bool
        As in `longest_trail`. It matters to trails and cycles in a directed graph.
    time_limit : float, optional
        After this many seconds, return the best so far.
    progress : True or function, optional
        True shows a line on standard error, if that is a terminal. A function is called now and
        then with the best weight so far and a bound. Its last call has the final values.

    Returns
    -------
    Solution
        `Solution.optimal` says whether its path is proved longest, and `Solution.bound` how heavy
        one could be. Without a time limit it is always proved.

    Raises
    ------
    InvalidInputError
        If `cycle` comes with an end or `trail` with `node_weight`, or if `time_limit` or `progress`
        is unusable.
    TimeLimitError
        Only if the limit passes before a way `through` the nodes is either found or ruled out.
    NetworkXException
        In the cases of `longest_path`. Under a time limit, a lack of memory or of OR-Tools is none.

    See Also
    --------
    longest_path, longest_cycle, longest_trail, certify

    Notes
    -----
    The cost is that of `longest_path`. Reading the graph and finding a first path take linear time,
    and are not cut short. On a graph too wide to prove, the bound is that of a linear program with
    cuts against stray cycles [1]_.

    References
    ----------
    .. [1] G. Dantzig, R. Fulkerson and S. Johnson. Solution of a large-scale traveling-salesman
       problem. Operations Research 2, 1954.

    Examples
    --------
    >>> solution = nx_lpig.solve(nx_lpig.IntervalGraph([(0, 9), (1, 2), (3, 4), (5, 6)]))
    >>> solution.weight, solution.bound, solution.optimal
    (3, 3, True)
    >>> nx_lpig.solve(nx.petersen_graph(), cycle=True, fallback=True, time_limit=60).weight
    9
    """
    deadline = Deadline(time_limit)
    with reporter(progress) as report:
        question = question_for(
            G,
            cycle=cycle,
            trail=trail,
            two_way=two_way,
            weight=weight,
            node_weight=node_weight,
            interval=interval,
            method=method,
            fallback=fallback,
            deadline=deadline,
            on_progress=report,
        )
        return question.solution(question.search(source, target, through, closed=cycle))
