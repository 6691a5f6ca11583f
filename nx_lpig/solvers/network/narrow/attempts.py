"""Solve a network by tables: decide whether that is worth it, run them, and read off the path."""

import math
from collections.abc import Callable
from typing import TypeVar

import numpy as np

from nx_lpig.core.arrays import WeightArray, zeros
from nx_lpig.core.incumbent import Incumbent
from nx_lpig.core.query import Query
from nx_lpig.core.widths import packed
from nx_lpig.errors import TooLargeError
from nx_lpig.solvers.network.narrow.ordering import in_order
from nx_lpig.solvers.network.narrow.planning import Planner
from nx_lpig.solvers.network.narrow.tables import Losses, Rules, all_ways, heaviest_edges
from nx_lpig.solvers.network.narrow.ways import Ways
from nx_lpig.solvers.network.network import Network

_T = TypeVar("_T")

_QUICK_WORK, _QUICK_WORK_PER_EDGE = 2e7, 3e4
_PYTHON_INTEGERS = 100  # how much slower the tables are on weights that need them
_OVERRUN = 4  # how far the work may pass what was allowed, since estimates are rough


class Narrow:
    """Attempts on one network. Each goes on planning where the last left off.

    `work_done` is that of the last run. All work is counted in about nanoseconds.
    """

    def __init__(self, network: Network, query: Query) -> None:
        self.network, self.query, self.planner = network, query, Planner(network, query)
        self._ceiling = network.ceiling(query)
        self.work_done, self.is_out_of_memory = 0, False
        self.quick_work = _QUICK_WORK + _QUICK_WORK_PER_EDGE * len(network.edges.tail)
        is_wide = network.node_weight.dtype == object and self._fitted(zeros(0)).dtype == object
        self._slowness = _PYTHON_INTEGERS if is_wide else 1

    @property
    def cost(self) -> float:
        """The work that the best plan so far should take."""
        return self._slowness * self.planner.cost

    def attempt(self, work: float, best: Incumbent) -> bool:
        """Settle it, if there is a plan that should take no more than `work`."""
        best.tighten(self._ceiling)
        self.plan(work, best)
        if is_solved := self.cost <= work and self.run(_OVERRUN * work, best):
            best.settle()
        return is_solved

    def plan(self, work: float, best: Incumbent) -> None:
        with best.deadline.cutting_short():
            while self.planner.is_worth_improving(work) and not best.deadline.has_passed():
                self.planner.improve()

    def run(self, work: float, best: Incumbent, losses: Losses | None = None) -> bool:
        """Offer the heaviest answer that the `losses` allow. False if it could not finish."""
        if (found := self._join(heaviest_edges, work, best, losses)) is None:
            return False
        (used, is_finished), network, query = found, self.network, self.query
        chosen = network.edges.among(used[used < len(network.edges.tail)])
        network.offer(in_order(network, query, chosen.tail, chosen.head), query, best)
        network.offer(network.lone_node(query), query, best)
        best.log.method = "tables"
        return is_finished

    def all_ways(self, work: float, best: Incumbent) -> Ways | None:
        """With twice the true weights, if there is a plan that should take no more than `work`."""
        self.plan(work, best)
        return self._join(all_ways, _OVERRUN * work, best) if self.cost <= work else None

    def _join(
        self, program: Callable[..., _T], work: float, best: Incumbent, losses: Losses | None = None
    ) -> _T | None:
        network, query, edges = self.network, self.query, self.network.edges
        if best.deadline.has_passed():
            return None

        def go_on(done: int) -> bool:
            self.work_done = self._slowness * done
            best.report()
            return self.work_done <= work and not best.deadline.has_passed()

        # Every weight is doubled, so that each node can give half of its own to each of its edges.
        nodes = network.node_weight
        weight = 2 * edges.weight + nodes[edges.tail] + nodes[edges.head]
        weight = self._fitted(np.concatenate([weight, nodes[[*query.ends]], [0]]))
        starts = int(network.directed and query.free_ends == 2)
        before, after = (self._fitted(nodes + 2 * bonus) for bonus in (query.before, query.after))
        rules = Rules(
            starts, query.free_ends - starts, before, after, network.directed, query.closed
        )
        none = np.zeros(len(weight) + len(network))
        losses = losses or Losses(none, none, none, none, math.inf)
        try:
            return program(weight, rules, losses, self.planner.plan(), go_on)
        except TooLargeError:
            self.is_out_of_memory = True
            return None

    def _fitted(self, weights: WeightArray) -> WeightArray:
        return packed(weights, 2 * (self._ceiling - self.network.floor))
