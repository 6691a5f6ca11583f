"""Tables for a network that is too wide for all their rows.

A run asks whether any answer reaches some *goal*. It drops each row whose losses take the linear
bound below that. If it finds none, the bound falls below the goal, and the next run aims lower. So
the cost depends on the gap that the linear program leaves, far more than on the width.
"""

import math

import numpy as np

from nx_lpig.core.arrays import BoolArray
from nx_lpig.core.incumbent import Incumbent
from nx_lpig.core.query import Query
from nx_lpig.solvers.network.narrow.attempts import Narrow
from nx_lpig.solvers.network.narrow.join_tree import TOO_DEAR
from nx_lpig.solvers.network.wide.prices import Prices

_FIRST_LOSS = 0.5  # that a run allows, in steps
_LOSS_GROWTH, _WORK_GROWTH = 1.5, 3  # from one run to the next
_SURE_SHARE = 8  # a run that is sure to end the search may take this many times the work


def useful_edges(prices: Prices, query: Query, best: Incumbent) -> BoolArray:
    """The edges of the best path, and all that a heavier one could have."""
    tail, head, _ = prices.network.edges
    is_step = prices.network.is_step(best.path, query.closed, tail, head)
    return is_step | prices.affordable_edges(best.cutoff)


class PrunedTables:
    def __init__(self, narrow: Narrow) -> None:
        self._narrow, self._kept = narrow, np.ones(len(narrow.network.edges.tail), bool)
        self._loss, self._needed = _FIRST_LOSS, 0.0

    @property
    def has_hope(self) -> bool:
        return self._narrow.planner.cost < TOO_DEAR and not self._narrow.is_out_of_memory

    def lower(self, prices: Prices, work: float, best: Incumbent) -> None:
        network, query = prices.network, self._narrow.query
        if (is_useful := useful_edges(prices, query, best)).sum() < 0.9 * self._kept.sum():
            self._narrow = Narrow(network.with_edges(network.edges.among(is_useful)), query)
            self._kept, self._needed = is_useful, 0
        narrow = self._narrow
        narrow.plan(4 * work, best)
        if narrow.cost <= _SURE_SHARE * work:
            self._loss, work = math.inf, _SURE_SHARE * work
        while self.has_hope and self._needed <= work and not best.is_settled:
            goal = prices.weight_at_loss(self._loss) if self._loss < math.inf else best.cutoff
            goal = min(max(goal, best.cutoff), best.bound)
            is_finished = narrow.run(work, best, prices.losses(goal, self._kept))
            self._needed = _WORK_GROWTH * narrow.work_done
            if not is_finished:
                return
            best.tighten(goal - 1)
            self._loss, work = _LOSS_GROWTH * self._loss, work - narrow.work_done
