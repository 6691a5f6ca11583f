"""The heaviest set of streets that would be a trail if it hung together.

Without directions, all degrees but those of the ends must be even, which takes a lightest T-join
(Edmonds and Johnson, 1973). On one-way streets as many must enter a node as leave, which is a flow
of least cost. networkx solves both in exact integers.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import networkx as nx
import numpy as np

from nx_lpig.core.arrays import BoolArray, IntArray
from nx_lpig.core.deadline import check_deadline
from nx_lpig.solvers.network.trails.streets import Streets, opposite


def relaxation_work(streets: Streets) -> float:
    """In about nanoseconds. No relaxation serves a mix of one-way and two-way streets."""
    arcs = np.flatnonzero(streets.is_open & ~streets.is_loop)
    if not streets.directed:
        odd = int((np.bincount(streets.tail[arcs[streets.weight[arcs] >= 0]]) % 2).sum()) + 2
        return 1e6 + 400 * odd * len(arcs) + 100 * odd**3
    if opposite(streets.is_open)[arcs].any():
        return np.inf
    return 1e6 + 2000 * len(arcs) + 500 * len(_alike(streets, arcs)) ** 1.5


def heaviest_balanced(
    streets: Streets, is_forced: BoolArray, ends: list[list[int]]
) -> IntArray | None:
    """An arc for each street of the set, which has all the forced ones. None if there is no set.

    `ends` has the sources and the targets, or for a closed trail neither.
    """
    is_free = streets.is_open & ~is_forced & ~streets.is_loop
    is_taken = streets.is_open & (is_forced | (streets.weight >= 0))
    changes = (_by_flow if streets.directed else _by_matching)(streets, is_free, is_taken, ends)
    if changes is None:
        return None
    arcs = np.flatnonzero(is_taken ^ (streets.is_open & streets.both_ways(changes)))
    return arcs[np.diff(arcs // 2, prepend=-1) > 0]


def _by_matching(
    streets: Streets, is_free: BoolArray, is_taken: BoolArray, ends: list[list[int]]
) -> list[int] | None:
    """Pair off the odd nodes and the ends by shortest paths, whose streets are to change."""
    arcs = np.flatnonzero(is_free & (streets.tail < streets.head))
    arcs = arcs[np.argsort(-abs(streets.weight[arcs]), kind="stable")]  # the lightest stays
    graph = nx.empty_graph(streets.size)
    for (u, v, weight), alike in _alike(streets, arcs).items():
        graph.add_edge(u, v, weight=abs(weight), arc=alike[0])
    odd = np.flatnonzero(np.bincount(streets.tail[is_taken & ~streets.is_loop]) % 2)
    terminals = [*odd[:, None].tolist(), *ends]
    closure = _Interruptible()
    for i, sources in enumerate(terminals[:-1]):
        check_deadline()
        distance = nx.multi_source_dijkstra_path_length(graph, sources)
        for j in range(i + 1, len(terminals)):
            if reached := [(distance[node], node) for node in terminals[j] if node in distance]:
                closure.add_edge(i, j, weight=-min(reached)[0], target=min(reached)[1])
    pairs = nx.max_weight_matching(closure, maxcardinality=True)
    if 2 * len(pairs) < len(terminals):
        return None
    changes: set[int] = set()
    for i, j in pairs:
        _, path = nx.multi_source_dijkstra(graph, terminals[min(i, j)], closure[i][j]["target"])
        changes ^= {graph[u][v]["arc"] for u, v in nx.utils.pairwise(path)}
    return list(changes)


class _Interruptible(nx.Graph):
    """The matching asks for neighbours all the time, which lets it heed the deadline."""

    def neighbors(self, n: Any) -> Iterator[Any]:
        check_deadline()
        return super().neighbors(n)


def _by_flow(
    streets: Streets, is_free: BoolArray, is_taken: BoolArray, ends: list[list[int]]
) -> list[int] | None:
    """A unit of flow takes an arc that was left, or goes back along one that was taken."""
    graph, groups = nx.MultiDiGraph(), _alike(streets, np.flatnonzero(is_free))
    leaving, entering = (
        np.bincount(at[is_taken], None, streets.size) for at in (streets.tail, streets.head)
    )
    graph.add_nodes_from((v, {"demand": d}) for v, d in enumerate((leaving - entering).tolist()))
    for key, ((u, v, weight), alike) in enumerate(groups.items()):
        graph.add_edge(
            *((v, u) if weight >= 0 else (u, v)), key, weight=abs(weight), capacity=len(alike)
        )
    if ends:  # the trail is closed by a step from a target to a source
        graph.add_nodes_from([("after", {"demand": 1}), ("before", {"demand": -1})])
        graph.add_edges_from([("before", node) for node in ends[0]])
        graph.add_edges_from([(node, "after") for node in ends[1]])
    try:
        _, flow = nx.network_simplex(graph)
    except nx.NetworkXUnfeasible:
        return None
    changes = []
    for key, ((u, v, weight), alike) in enumerate(groups.items()):
        changes += alike[: (flow[v][u] if weight >= 0 else flow[u][v])[key]]
    return changes


def _alike(streets: Streets, arcs: IntArray) -> dict[tuple[int, int, int], list[int]]:
    """The arcs by tail, head and weight."""
    groups, columns = defaultdict(list), (streets.tail, streets.head, streets.weight)
    for arc, kind in zip(arcs.tolist(), zip(*(column[arcs].tolist() for column in columns))):
        groups[kind].append(arc)
    return groups
