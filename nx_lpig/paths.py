"""Longest paths."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias, get_args

import networkx as nx

from nx_lpig.core.request import Request
from nx_lpig.core.stages import Stage
from nx_lpig.core.weights import Number, integer_weights, total_weight
from nx_lpig.errors import InvalidInputError
from nx_lpig.fpt import pipeline
from nx_lpig.recognition.hints import IntervalName
from nx_lpig.recognition.recognize import node_values, recognize
from nx_lpig.solver import components

Method: TypeAlias = Literal["auto", "sweep", "table", "fpt"]


@dataclass(frozen=True)
class Solution:
    """A longest path and how it was found.

    Attributes
    ----------
    path : list
        The nodes, in order.
    weight : number
        The sum of their weights, or their number if no weight was named.
    method : str
        The method that was asked for, or for ``"auto"`` the program that it ran last, which
        is ``"kernel"`` where the reductions left nothing to do.
    stages : tuple of Stage
        Each step in the order run, with its time and the size that it left.
    """

    path: list[Any]
    weight: Number
    method: str
    stages: tuple[Stage, ...]


def longest_path(
    G: nx.Graph,
    *,
    node_weight: Hashable | None = None,
    interval: IntervalName | None = None,
    method: Method = "auto",
) -> list[Any]:
    """A longest path of an interval graph, as a list of nodes.

    The answer is exact. Of several longest paths, the same input always gives the same one.

    Parameters
    ----------
    G : networkx.Graph
        Any undirected graph, view or `IntervalGraph`. Self-loops and parallel edges are ignored.
    node_weight : attribute name, optional
        Maximise the sum of this node attribute instead of the number of nodes. A node without it
        weighs 1. Weights are finite and non-negative, and are compared without rounding.
    interval : attribute name or pair of names, optional
        Where the nodes keep their intervals: one attribute that holds a pair, a `pandas.Interval`
        or an `intervaltree.Interval`, or two, such as ``("start", "end")``. They must agree with
        the edges. By default the usual places are tried, and then the edges alone.
    method : {"auto", "sweep", "table", "fpt"}
        All are exact, and ``"auto"`` is nearly always the fastest. ``"fpt"`` is the paper's
        algorithm, for graphs that are a few nodes away from proper.

    Raises
    ------
    NotIntervalGraphError
        If `G` is not an interval graph. It carries a hole or an asteroidal triple.
    NetworkXNotImplemented
        If `G` is directed.
    InvalidInputError
        If a weight or a named interval is unusable, or disagrees with the edges.
    TooLargeError
        If the work would not fit in memory, or if the table of ``"fpt"`` would take too long.

    Examples
    --------
    >>> G = nx.star_graph(3)
    >>> len(nx_lpig.longest_path(G))
    3
    >>> nx.set_node_attributes(G, {1: 5, 3: 8}, "value")
    >>> sorted(nx_lpig.longest_path(G, node_weight="value"))
    [0, 1, 3]
    """
    return solve(G, node_weight=node_weight, interval=interval, method=method).path


def longest_path_length(
    G: nx.Graph, *, interval: IntervalName | None = None, method: Method = "auto"
) -> int:
    """The number of edges on a longest path, and 0 for an empty graph. See `longest_path`.

    Examples
    --------
    >>> nx_lpig.longest_path_length(nx.star_graph(3))
    2
    """
    return max(len(longest_path(G, interval=interval, method=method)) - 1, 0)


def solve(
    G: nx.Graph,
    *,
    node_weight: Hashable | None = None,
    interval: IntervalName | None = None,
    method: Method = "auto",
) -> Solution:
    """Like `longest_path`, but gives a `Solution`, with the weight and the stages.

    Examples
    --------
    >>> solution = nx_lpig.solve(nx_lpig.IntervalGraph([(0, 9), (1, 2), (3, 4), (5, 6)]))
    >>> solution.weight
    3
    >>> [stage.name for stage in solution.stages]
    ['model', 'components', 'contract', 'fold', 'lift']
    """
    if method not in get_args(Method):
        raise InvalidInputError(f"method must be one of {get_args(Method)}, not {method!r}")
    request = Request(method)
    log = request.log
    graph = recognize(G, interval)
    values = None if node_weight is None else node_values(G, graph, node_weight, default=1)
    weights = None if values is None else integer_weights(graph.nodes, values)
    log.record("model", nodes=len(graph.model), points=graph.model.point_count)

    answer = (pipeline if method == "fpt" else components).find_path(graph.model, weights, request)
    numbers = answer.path
    weight = len(numbers) if values is None else total_weight([values[i] for i in numbers.tolist()])
    used = answer.method if method == "auto" else method
    return Solution(graph.named(numbers), weight, used, tuple(log.stages))
