"""Paths that visit every node."""

import itertools
from typing import Any

import networkx as nx

from nx_lpig.recognition.recognize import recognize
from nx_lpig.solver.normal_paths import normal_paths


def minimum_path_cover(G: nx.Graph) -> list[list[Any]]:
    """The fewest disjoint paths that together visit every node of an interval graph.

    It takes O(n log n) once the graph is recognised. An empty graph gives ``[]``.

    Raises
    ------
    NotIntervalGraphError
        If `G` is not an interval graph. It carries a hole or an asteroidal triple.
    NetworkXNotImplemented
        If `G` is directed.

    Examples
    --------
    >>> G = nx_lpig.IntervalGraph({"day": (0, 24), "a": (1, 2), "b": (3, 4), "c": (5, 6)})
    >>> nx_lpig.minimum_path_cover(G)
    [['a', 'day', 'b'], ['c']]
    """
    graph = recognize(G)
    if not graph.nodes:
        return []
    numbers, fresh_starts = normal_paths(graph.model)
    nodes = graph.named(numbers)
    offsets = [0, *fresh_starts.tolist(), len(nodes)]
    return [nodes[start:stop] for start, stop in itertools.pairwise(offsets)]


def hamiltonian_path(G: nx.Graph) -> list[Any] | None:
    """A path through every node of an interval graph, or None if there is none.

    An empty graph gives ``[]``. Time and errors are those of `minimum_path_cover`.

    Examples
    --------
    >>> nx_lpig.hamiltonian_path(nx_lpig.IntervalGraph([(0, 9), (1, 2), (3, 4)]))
    [1, 0, 2]
    >>> nx_lpig.hamiltonian_path(nx.star_graph(3)) is None
    True
    """
    graph = recognize(G)
    numbers, fresh_starts = normal_paths(graph.model)
    return None if len(fresh_starts) else graph.named(numbers)
