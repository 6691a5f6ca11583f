"""Tables for a network that is too wide for all their rows.

A run asks whether any answer reaches some *goal*. It drops each row whose losses take the linear
bound below that. If it finds none, the bound falls below the goal, and the next run aims lower. So
the cost depends on the gap that the linear program leaves, far more than on the width.
"""

import math

import numpy as np

from nx_lpig.core.incumbent import Incumbent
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

    def lower(self, work: float, best: Incumbent) -> None:
        is_useful = self._bound.useful_edges(best)
        if is_useful.sum() < 0.9 * self._kept.sum():
            sparse = self._network.with_edges(self._network.edges.among(is_useful))
            self._narrow, self._kept, self._needed = (
                Narrow(sparse, self._narrow.query),
                is_useful,
                0,
            )
        narrow = self._narrow
        narrow.plan(4 * work, best)
        if narrow.cost <= _SURE_SHARE * work:
            self._loss, work = math.inf, _SURE_SHARE * work
        while self.has_hope and self._needed <= work and not best.is_settled:
            goal = min(max(self._bound.weight_at_loss(self._loss), best.cutoff), best.bound)
            is_finished = narrow.run(work, best, self._bound.losses(goal, self._kept))
            self._needed = _WORK_GROWTH * narrow.work_done
            if not is_finished:
                return
            best.tighten(goal - 1)
            self._loss, work = _LOSS_GROWTH * self._loss, work - narrow.work_done
