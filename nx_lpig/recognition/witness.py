"""Why a graph is not an interval graph: a hole or an asteroidal triple.

Lekkerkerker and Boland (1962) showed that it must have one of the two.
"""

import bisect

import numpy as np

from nx_lpig.core.adjacency import Adjacency
from nx_lpig.core.arrays import BoolArray, IntArray, arange, full, offsets_of, ranges
from nx_lpig.core.reach import Reach, reach
from nx_lpig.recognition.chordal import first_non_simplicial, latest_neighbors, lexbfs
from nx_lpig.recognition.ordering import chordal_model


def find_witness(adjacency: Adjacency) -> tuple[str, list[int]]:
    """The kind and the nodes of a witness, for a graph that is known not to be interval."""
    order, earlier = lexbfs(adjacency)
    latest = latest_neighbors(earlier)
    node = first_non_simplicial(earlier, latest)
    if node is None:
        nodes = order[: _shortest_failing_prefix(earlier)]
        return "asteroidal triple", nodes[_triple(_induced(adjacency, nodes))].tolist()
    nodes = order[: node + 1]
    return "hole", nodes[_hole(_induced(adjacency, nodes), int(latest[node]))].tolist()


def _hole(graph: Adjacency, neighbor: int) -> list[int]:
    """A hole through the last node of a LexBFS order and its latest neighbour.

    Any two non-adjacent neighbours of such a node are joined by a path that avoids the others.
    """
    node = len(graph) - 1
    other = int(np.setdiff1d(graph.neighbors(node), _around(graph, neighbor))[0])
    hops = _reach(graph, other, np.setdiff1d(_around(graph, node), [neighbor])).hops
    cycle = [node, neighbor]
    while cycle[-1] != other:
        options = graph.neighbors(cycle[-1])
        cycle.append(int(options[hops[options] == hops[cycle[-1]] - 1][0]))
    return cycle


def _triple(graph: Adjacency) -> list[int]:
    """An asteroidal triple of a chordal graph that is interval without its last node.

    That node is simplicial, so no shortest path runs through it, and it belongs to every triple.
    Searching again from it gives a second such node.
    """
    order, earlier = lexbfs(graph, len(graph) - 1)
    nodes = order[: _shortest_failing_prefix(earlier)]
    graph, a, b = _induced(graph, nodes), 0, len(nodes) - 1
    without_b = chordal_model(earlier.prefix(b), latest_neighbors(earlier)[:b])
    assert without_b is not None
    first, last = without_b.ranges()
    candidates = np.flatnonzero(_reaches(graph, a, avoiding=b) & _reaches(graph, b, avoiding=a))
    # A path from a to b that avoids the third node lies on one side of it, in the model without
    # b. The candidate that is furthest to the other side then serves as well.
    third = int(candidates[np.argmax(first[candidates])])
    if not _reaches(graph, a, avoiding=third)[b]:
        third = int(candidates[np.argmin(last[candidates])])
    return [int(nodes[i]) for i in (a, b, third)]


def _shortest_failing_prefix(earlier: Adjacency) -> int:
    """A prefix of a LexBFS order is a LexBFS order, so no search has to be repeated."""

    def fails(size: int) -> bool:
        return chordal_model(prefix := earlier.prefix(size), latest_neighbors(prefix)) is None

    return bisect.bisect_left(range(len(earlier)), True, lo=1, key=fails)


def _around(graph: Adjacency, node: int) -> IntArray:
    return np.append(graph.neighbors(node), node)


def _reaches(graph: Adjacency, source: int, *, avoiding: int) -> BoolArray:
    return _reach(graph, source, _around(graph, avoiding)).mask()


def _reach(graph: Adjacency, source: int, avoided: IntArray) -> Reach:
    is_open = np.ones(len(graph), bool)
    is_open[avoided] = False
    return reach(graph.keeping(is_open[graph.targets]), [source])


def _induced(graph: Adjacency, nodes: IntArray) -> Adjacency:
    """The subgraph on `nodes`, numbered in their order."""
    number = full(len(graph), -1)
    number[nodes] = arange(len(nodes))
    degrees = graph.degrees()[nodes]
    targets = number[graph.targets[ranges(graph.offsets[nodes], degrees)]]
    return Adjacency(offsets_of(degrees), targets).keeping(targets >= 0)
