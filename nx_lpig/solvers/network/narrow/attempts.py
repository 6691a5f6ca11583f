"""Solve a network by tables: decide whether that is worth it, run them, and read off the path."""

import math

import numpy as np

from nx_lpig.core.arrays import WeightArray, zeros
from nx_lpig.core.candidates import heavier
from nx_lpig.core.request import Answer, Request
from nx_lpig.core.widths import packed
from nx_lpig.errors import TooLargeError
from nx_lpig.solvers.network.narrow.planning import Planner
from nx_lpig.solvers.network.narrow.tables import Losses, Rules, heaviest_edges
from nx_lpig.solvers.network.narrow.trail import trail
from nx_lpig.solvers.network.network import Network

_QUICK_WORK, _QUICK_WORK_PER_EDGE = 2e7, 3e4
_PYTHON_INTEGERS = 100  # how much slower the tables are on weights that need them
_OVERRUN = 4  # how far the work may pass what was allowed, since estimates are rough


class Narrow:
    """Attempts on one network. Each goes on planning where the last left off.

    `work_done` is that of the last run. All work is counted in about nanoseconds.
    """

    def __init__(self, network: Network) -> None:
        self.network, self.planner = network, Planner(network)
        self.work_done, self.is_out_of_memory = 0, False
        self.quick_work = _QUICK_WORK + _QUICK_WORK_PER_EDGE * len(network.edges.tail)
        is_wide = network.node_weight.dtype == object and self._fitted(zeros(0)).dtype == object
        self._slowness = _PYTHON_INTEGERS if is_wide else 1

    @property
    def cost(self) -> float:
        """The work that the best plan so far should take."""
        return self._slowness * self.planner.cost

    def attempt(self, work: float, request: Request) -> Answer | None:
        """The exact answer, if there is a plan that should take no more than `work`."""
        self.plan(work, request)
        return self.run(_OVERRUN * work, request) if self.cost <= work else None

    def plan(self, work: float, request: Request) -> None:
        with request.deadline.cutting_short():
            while self.planner.is_worth_improving(work) and not request.expired():
                self.planner.improve()

    def run(self, work: float, request: Request, losses: Losses | None = None) -> Answer | None:
        """The heaviest answer that the `losses` allow, or None for lack of work, time or memory."""
        network, edges = self.network, self.network.edges
        if request.expired():
            return None

        def go_on(best: int, done: int) -> bool:
            self.work_done = self._slowness * done
            request.report(max(best // 2, 0), network.ceiling)
            return self.work_done <= work and not request.expired()

        # Every weight is doubled, so that each node can give half of its own to each of its edges.
        nodes, ends = network.node_weight, [*network.ends]
        weight = 2 * edges.weight + nodes[edges.tail] + nodes[edges.head]
        weight = self._fitted(np.concatenate([weight, nodes[ends], [0]]))
        free = 0 if network.closed else 2 - len(ends)
        starts = int(network.directed and free == 2)
        gains = [self._fitted(nodes + 2 * bonus) for bonus in (network.before, network.after)]
        rules = Rules(starts, free - starts, gains[0], gains[1], network.directed, network.closed)
        none = np.zeros(len(weight) + len(network))
        losses = losses or Losses(none, none, none, none, math.inf)
        try:
            used = heaviest_edges(weight, rules, losses, self.planner.plan(), go_on)
        except TooLargeError:
            used, self.is_out_of_memory = None, True
        if used is None:
            return None
        chosen = edges.among(used[used < len(edges.tail)])
        found = network.answer(trail(network, chosen.tail, chosen.head), "tables")
        return heavier(found, network.answer(network.lone_node(), "tables"))

    def _fitted(self, weights: WeightArray) -> WeightArray:
        return packed(weights, 2 * self.network.ceiling)
