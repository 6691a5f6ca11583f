"""Tables for a network that is too wide for all their rows.

A run asks whether any answer reaches some *goal*. It drops each row whose losses take the linear
bound below that. If it finds none, the bound falls below the goal, and the next run aims lower. So
the cost depends on the gap that the linear program leaves, far more than on the width.
"""

import math
from collections.abc import Iterator

import numpy as np

from nx_lpig.core.request import Answer, Request
from nx_lpig.solvers.network.narrow.attempts import Narrow
from nx_lpig.solvers.network.narrow.join_tree import TOO_DEAR
from nx_lpig.solvers.network.wide.linear_bound import LinearBound

_FIRST_LOSS = 0.5  # that a run allows, in steps
_LOSS_GROWTH, _WORK_GROWTH = 1.5, 3  # from one run to the next
_SURE_SHARE = 8  # a run that is sure to end the search may take this many times the work


class PrunedTables:
    def __init__(self, narrow: Narrow, bound: LinearBound) -> None:
        self._narrow, self._bound, self._network = narrow, bound, narrow.network
        self._kept = np.ones(len(self._network.edges.tail), bool)
        self._loss, self._needed = _FIRST_LOSS, 0.0

    @property
    def has_hope(self) -> bool:
        return self._narrow.planner.cost < TOO_DEAR and not self._narrow.is_out_of_memory

    def lower(self, best: Answer, work: float, request: Request) -> Iterator[Answer]:
        """A path, which may be empty, and a bound after each run."""
        is_useful = self._bound.useful_edges(best)
        if is_useful.sum() < 0.9 * self._kept.sum():
            sparse = self._network.with_edges(self._network.edges.among(is_useful))
            self._narrow, self._kept, self._needed = Narrow(sparse), is_useful, 0
        narrow, least_goal, bound = self._narrow, max(best.weight + 1, request.target), best.bound
        narrow.plan(4 * work, request)
        if narrow.cost <= _SURE_SHARE * work:
            self._loss, work = math.inf, _SURE_SHARE * work
        while self.has_hope and self._needed <= work and least_goal <= bound:
            goal = min(max(self._bound.weight_at_loss(self._loss), least_goal), bound)
            found = narrow.run(work, request, self._bound.losses(goal, self._kept))
            if found is None:
                self._needed = _WORK_GROWTH * narrow.work_done
                return
            bound, least_goal = max(found.weight, goal - 1), max(least_goal, found.weight + 1)
            self._loss, self._needed = _LOSS_GROWTH * self._loss, _WORK_GROWTH * narrow.work_done
            work -= narrow.work_done
            yield found._replace(bound=bound)
