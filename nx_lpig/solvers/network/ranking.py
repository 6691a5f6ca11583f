"""Every path, the heaviest first."""

import heapq
import itertools
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

import numpy as np

from nx_lpig.core.arrays import IntArray, arange, zeros
from nx_lpig.core.deadline import Deadline
from nx_lpig.core.query import Query
from nx_lpig.core.widths import as_integers
from nx_lpig.solvers.network.demands import joined_to_ends
from nx_lpig.solvers.network.directed import arrivals_from
from nx_lpig.solvers.network.many_answers import between_ends, proved, ways_if_narrow
from nx_lpig.solvers.network.narrow.ordering import in_order
from nx_lpig.solvers.network.narrow.ways import Ways, ranked
from nx_lpig.solvers.network.network import Network
from nx_lpig.solvers.network.strong_components import find_components

Ranking: TypeAlias = Iterator[tuple[int, IntArray]]  # each path with its weight


def ranked_paths(network: Network, query: Query, deadline: Deadline) -> Ranking:
    """Without directions and ends, a path and its reverse are one."""
    nodes, network, query = between_ends(network, query)
    if not len(nodes):
        return
    if network.directed and len(find_components(network.graph).offsets) > len(network):
        ranking = _in_dag(network, query)
    elif (narrow := ways_if_narrow(network, query, deadline)) is not None:
        ranking = _along_ways(*narrow, len(network))
    else:
        ranking = _by_prefixes(network.unpacked(), query, deadline)
    for weight, path in ranking:
        deadline.enforce()
        yield weight, nodes[path]


def _along_ways(network: Network, query: Query, ways: Ways, size: int) -> Ranking:
    """The nodes from `size` on stand for sets of ends. The ways have twice the true weights."""

    def with_edges() -> Ranking:
        tail, head, _ = network.edges
        for weight, used in ranked(ways):
            if edges := [edge for edge in used if edge < len(tail)]:
                path = in_order(network, query, tail[edges], head[edges])
                yield weight // 2, path[path < size]

    weights = [] if query.ends else as_integers(network.node_weight).tolist()
    alone = sorted(zip(weights, arange(size)[:, None]), key=lambda each: -each[0])
    return heapq.merge(with_edges(), alone, key=lambda each: -each[0])


def _in_dag(network: Network, query: Query) -> Ranking:
    """Each node is a row, and each edge into it a way."""
    size = len(network)
    query = query._replace(choices=(*query.choices, arange(size), arange(size))[:2])
    network, query = joined_to_ends(network, query)
    found = arrivals_from(network, find_components(network.graph), (size,))
    tail, head, weight = network.edges
    weight = as_integers(found.weight)[tail] + as_integers(weight)
    weight += as_integers(network.node_weight)[head]
    first = len(tail) + 1
    before = np.where(tail == size, 0, first + tail)
    ways = Ways(first + head, before, arange(first)[1:], 2 * weight, len(tail), first + size + 2)
    return _along_ways(network, query, ways, size)


class _Case(NamedTuple):
    """The paths that start with `prefix`, which weighs `weight`, and go on to no `banned` node."""

    prefix: IntArray
    weight: int
    banned: tuple[int, ...]


def _by_prefixes(network: Network, query: Query, deadline: Deadline) -> Ranking:
    """By the method of Lawler (1972). A case waits unsolved, at its parent's weight."""
    is_reversible, seen = not (network.directed or query.choices), set()
    is_target = np.isin(
        arange(len(network)), query.choices[1] if query.choices[1:] else arange(len(network))
    )
    newest_first = itertools.count(0, -1)
    # Each entry has a case to solve, a case and its best path, or a path alone.
    queue: list[tuple[int, bool, int, _Case | None, IntArray | None]] = [
        (0, True, 0, _Case(zeros(0), 0, ()), None)
    ]

    def push(weight: int, case: _Case | None, path: IntArray | None = None) -> None:
        heapq.heappush(queue, (-weight, path is None, next(newest_first), case, path))

    while queue:
        lack, _, _, case, path = heapq.heappop(queue)
        if path is None:
            if case and (found := _heaviest(network, query, case, deadline)):
                push(found[0], case, found[1])
            continue
        if not (is_reversible and path[::-1].tobytes() in seen):
            if is_reversible:
                seen.add(path.tobytes())
            yield -lack, path
        if case:
            gains = network.node_weight[path] + np.append(
                0, network.weights_of(path[:-1], path[1:])
            )
            weights, start = [0, *gains.cumsum().tolist()], len(case.prefix)
            push(-lack, case._replace(banned=(*case.banned, path[start])))
            for i in range(start + 1, len(path) + 1):
                push(-lack, _Case(path[:i], weights[i], tuple(path[i : i + 1])))
                if i < len(path) and is_target[path[i - 1]]:
                    push(weights[i], None, path[:i])


def _heaviest(
    network: Network, query: Query, case: _Case, deadline: Deadline
) -> tuple[int, IntArray] | None:
    """The nodes that may come next are a set of sources in the rest of the network."""
    size, rest = len(network), np.setdiff1d(arange(len(network)), case.prefix)
    before = np.zeros(size, network.node_weight.dtype)
    if len(case.prefix):
        sources, gains = network.steps_from(case.prefix[-1])
        before[sources] = gains
    else:
        sources = query.choices[0] if query.choices else rest
    sides = np.setdiff1d(sources, np.array(case.banned, np.int64)), *query.choices[1:]
    sides = tuple(np.flatnonzero(np.isin(rest, side)) for side in sides)
    if not all(map(len, sides)):
        return None
    of_rest = query.renewed(len(rest))
    if len(case.prefix) or case.banned or query.choices:
        of_rest = of_rest._replace(before=before[rest], choices=sides)
    if not (best := proved(network.induced(rest), of_rest, deadline)).is_found:
        return None
    return case.weight + best.weight, np.append(case.prefix, rest[best.path])
