"""Proper interval deletion sets: their size is the parameter k of ``method="fpt"``."""

import math
from typing import Any

import networkx as nx
import numpy as np

from nx_lpig.core.arrays import BoolArray, IntArray, offsets_of
from nx_lpig.core.deadline import Deadline
from nx_lpig.errors import TimeLimitError, WorkLimitError
from nx_lpig.recognition.hints import IntervalName
from nx_lpig.recognition.recognize import recognize
from nx_lpig.solvers.paper.branching import ClawSearch, OutOfWorkError
from nx_lpig.solvers.paper.deletion import claw_centers, disjoint_claws, minimal_subset
from nx_lpig.solvers.paper.representation import Representation, semi_proper

WORK_LIMIT = 50_000_000


def proper_interval_deletion_set(
    G: nx.Graph,
    *,
    exact: bool = False,
    interval: IntervalName | None = None,
    time_limit: float | None = None,
) -> set[Any]:
    """Nodes whose removal leaves a proper interval graph.

    That is an interval graph without a *claw*: a node with three neighbours of which no two are
    adjacent.

    Parameters
    ----------
    G : networkx.Graph
        An interval graph.
    exact : bool
        Find a smallest such set.
    interval : attribute name or pair of names, optional
        As for `longest_path`.
    time_limit : float, optional
        Seconds for the exact search, in place of its limit on work.

    Returns
    -------
    set of nodes
        If a smallest set has k nodes, this one has at most 4k, and none of them can be spared. With
        `exact` it has k.

    Raises
    ------
    NotIntervalGraphError
        If `G` is not an interval graph. It carries a hole or an asteroidal triple.
    NetworkXNotImplemented
        If `G` is directed.
    TimeLimitError
        If time runs out. Its ``solution`` is the best set found.
    WorkLimitError
        If the exact search stops for work. It carries the bounds on k and the best set found.

    See Also
    --------
    longest_path : With ``method="fpt"``, its time is O(k⁹n).

    Notes
    -----
    Disjoint claws give the set of at most 4k nodes (Theorem 1 of [1]_), in O(n log n) once the
    graph is recognised. Each of its nodes is then put back if that makes no claw.

    The exact search is a branch and bound on claws. It can take exponential time, so without a
    time limit it stops after 50 million visits to a neighbour, which takes seconds.

    References
    ----------
    .. [1] A. C. Giannopoulou, G. B. Mertzios and R. Niedermeier, "Polynomial fixed-parameter
       algorithms: a case study for longest path on interval graphs", Theoretical Computer Science
       689 (2017), 67–95. https://doi.org/10.1016/j.tcs.2017.05.017

    Examples
    --------
    >>> nx_lpig.proper_interval_deletion_set(nx.star_graph(4), exact=True)
    {0}
    """
    deadline = Deadline(time_limit, "Pass time_limit to stop it with the best set so far.")
    recognized = recognize(G, interval)
    model = recognized.model
    graph, rows = semi_proper(model, np.ones(len(model), np.int64))
    claws = disjoint_claws(graph)
    deleted = minimal_subset(graph, claws.ravel())
    lower = _minimize(graph, model.component_offsets(), claws, deleted, deadline) if exact else None
    nodes = set(recognized.named(model.node[rows[deleted]]))
    if lower is not None and lower < len(nodes):
        if deadline.has_passed():
            raise TimeLimitError(
                f"the time limit came first: a minimum set has between {lower} and {len(nodes)} "
                "nodes. The error's solution is the best set so far.",
                nodes,
            )
        raise WorkLimitError(lower, nodes)
    return nodes


def _minimize(
    graph: Representation,
    components: IntArray,
    claws: IntArray,
    deleted: BoolArray,
    deadline: Deadline,
) -> int:
    """Shrink `deleted` in place as far as the limits allow, and return a lower bound."""
    has_claw = np.zeros(len(graph), bool)
    has_claw[claws[:, 0]] = True
    lower = len(claws)
    open_components = np.flatnonzero(
        np.diff((offsets_of(deleted) - offsets_of(has_claw))[components])
    )
    work = math.inf if deadline.is_set else WORK_LIMIT
    search = ClawSearch(graph, np.flatnonzero(claw_centers(graph)).tolist(), work, deadline)
    try:
        for i in sorted(open_components, key=lambda i: components[i + 1] - components[i]):
            for part in search.parts_of_component(range(components[i], components[i + 1])):
                vertices = list(part)
                if smaller := search.smallest(part, limit=int(deleted[vertices].sum())):
                    deleted[vertices] = [vertex in smaller for vertex in vertices]
                lower += int(deleted[vertices].sum() - has_claw[vertices].sum())
    except OutOfWorkError:
        pass
    return lower
