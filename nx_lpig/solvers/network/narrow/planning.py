"""Choose the order in which tables are joined: a branch decomposition of the edges.

A table's *boundary* is its nodes that also have an edge outside it, and a join costs time
exponential in the boundaries.
"""

import functools
import itertools
import math
from typing import NamedTuple

import numpy as np

from nx_lpig.core.arrays import FloatArray, IntArray, arange
from nx_lpig.core.query import Query
from nx_lpig.solvers.network.narrow.join_tree import MAX_BOUNDARY, MAX_PLANNED, JoinTree
from nx_lpig.solvers.network.network import Network

_SHARE = 0.4
_HOPELESS = 1e5  # a plan seldom gets this many times cheaper


class Plan(NamedTuple):
    """Table i holds the edge from ``tail[i]`` to ``head[i]``, or else joins `left` and `right`.

    An edge may lack a node, marked -1. So half an edge leads to each fixed end, and one table holds
    nothing. In `order`, each table follows all that it is made of. A boundary is
    ``nodes[start:start + size]``. An entry is a `dead_end` if its node has two edges or more in the
    table, and just one outside.
    """

    tail: IntArray
    head: IntArray
    left: IntArray
    right: IntArray
    order: IntArray
    start: IntArray
    size: IntArray
    nodes: IntArray
    dead_end: IntArray


class Planner:
    """Keeps the best plan so far. `cost` and `effort` are estimates, in about nanoseconds."""

    def __init__(self, network: Network, query: Query) -> None:
        source, target = query.ends[:1], query.ends[1:]
        self._tail = np.append(network.edges.tail, [-1] * len(source) + [*target, -1])
        self._head = np.append(network.edges.head, [*source] + [-1] * len(target) + [-1])
        self._size, self._factors = len(network), _factors(query.free_ends)
        self._best: JoinTree | None = None
        self._trials = self._sweeps = 0
        self.cost, self.effort, self._last_effort = math.inf, 0, 0
        self._is_hopeless = len(network.edges.tail) > 2 * MAX_BOUNDARY * len(network)

    def is_worth_improving(self, work: float) -> bool:
        """Planning takes a share of the plan's cost, or of the `work` allowed if that is less."""
        if self._is_hopeless or (self.cost > _HOPELESS * work and self._trials >= 3):
            return False
        return self.effort + self._last_effort < _SHARE * min(self.cost, work)

    def improve(self) -> None:
        """Make one more trial. Each takes longer than the one before."""
        tree = JoinTree(self._size, self._tail, self._head, self._factors, self._trials)
        if tree.eliminate(self._trials):
            if self._trials:
                tree.anneal(self._sweeps)
            if (cost := tree.total_cost()) < self.cost:
                self.cost, self._best = cost, tree
        else:
            self._is_hopeless = self._best is None
        self._last_effort = tree.effort()
        self.effort += self._last_effort
        self._trials += 1
        self._sweeps = max(8, self._sweeps * 3 // 2)

    def plan(self) -> Plan:
        assert self._best is not None
        return Plan(self._tail, self._head, *self._best.arrays())


@functools.cache
def _factors(free: int) -> FloatArray:
    """By how much a node multiplies a join's work, by its edges in each table and outside.

    Each count is 0, 1, or 2 for more. This counts the ways in which a path can use the node. After
    these 27 comes a factor for each number of nodes, which is for the places of the `free` ends.
    """
    end = 1.3  # the end of a piece comes with a choice of partner
    factors = np.zeros(27)
    for i, (one, other, outside) in enumerate(itertools.product(range(3), repeat=3)):
        ending = (bool(one) + bool(other)) * end * (1 if outside else 0.15 * free)
        passing = (one == 2) + (other == 2) + bool(one and other) * end
        factors[i] = 1 + ending + passing * (0.3 if outside == 1 and not (one and other) else 1)
    return np.append(factors, 1.2 ** (free * (arange(2 * MAX_PLANNED + 1) - 2.5).clip(0)))
