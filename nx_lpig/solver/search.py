"""The default solver: kernelize, then choose between the sweep and the table.

Each round of the sweep finds prices, takes a good path from a narrow sweep, and prunes the points
that cannot improve on it. If most points remain, a wide sweep tries to settle the matter, and where
that takes too many labels the next round works twice as hard. ``"auto"`` turns to the table once
the rounds would cost more than it does, so it stays polynomial.
"""

import math

from nx_lpig.core.arrays import BoolArray, WeightArray, arange
from nx_lpig.core.memory import fits
from nx_lpig.core.model import CliqueModel
from nx_lpig.core.request import Answer, Request
from nx_lpig.solver.fill import fill
from nx_lpig.solver.instance import Instance, Reduction
from nx_lpig.solver.kernel import halved, kernelize
from nx_lpig.solver.lift import lift
from nx_lpig.solver.prices import Priced, find_prices, unpriced
from nx_lpig.solver.prune import prune
from nx_lpig.solver.relaxation import Cuts
from nx_lpig.solver.sweep import sweep
from nx_lpig.solver.table import TableShape, solve_by_table

# Costs are counted in steps of the table's inner loop, about a nanosecond each.
_CALL_COST = 100_000
_ENTRY_COST = 8  # of one entry of the cuts, for one label or one round of pricing

_FIRST_ROUNDS = 120
_FIRST_WIDTH = 24


def heaviest_path(model: CliqueModel, weight: WeightArray, request: Request) -> Answer | None:
    """The rows of a heaviest path, in order, or None if it weighs less than the target."""
    instance = Instance.from_ranges(model.point_count, model.first, model.last, weight)
    search = _Search(instance, request)
    chosen = search.run()
    if chosen is None:
        return None
    path = lift(model, chosen)
    request.log.record("lift", nodes=len(path))
    return Answer(path, search.target - 1, search.target - 1, search.program)


class _Search:
    def __init__(self, instance: Instance, request: Request) -> None:
        self.instance, self.target = instance, request.target
        self.method, self.log = request.method, request.log
        self.kernel = kernelize(Reduction.identity(instance), self.log)
        self.program = "kernel"
        self.best: BoolArray | None = None
        self.spent = 0

    def run(self) -> BoolArray | None:
        rounds, width = 0, _FIRST_WIDTH
        while self.kernel.instance.point_count:
            kernel = self.kernel.instance
            if not kernel.connector_count and self.method == "auto":
                self._offer(arange(kernel.point_count) == kernel.own.argmax())
                break
            shape = TableShape(kernel)
            cost = (rounds + width) * (_ENTRY_COST * shape.crossings + _CALL_COST // 4)
            if self._table_is_cheaper(shape, cost):
                self._offer(solve_by_table(kernel, shape))
                self.program = "table"
                self.log.record("table", cells=shape.cells, steps=shape.steps)
                break
            self.spent += 2 * cost
            if not rounds:  # shallow kernels need no prices
                if self._sweep(unpriced(kernel, Cuts(kernel)), self.target, width, patience=0):
                    break
                rounds = _FIRST_ROUNDS
            elif self._priced_round(rounds, width, cost):
                break
            elif not halved(kernel, self.kernel.instance):
                rounds, width = 2 * rounds, 2 * width
        return self.best

    def _table_is_cheaper(self, shape: TableShape, round_cost: int) -> bool:
        if self.method != "auto":
            return self.method == "table"
        return shape.steps <= self.spent + round_cost and fits(shape.bytes)

    def _priced_round(self, rounds: int, width: int, cost: int) -> bool:
        """Whether the best path is now known to be optimal."""
        kernel = self.kernel.instance
        priced = find_prices(kernel, Cuts(kernel), rounds, self.target)
        self.log.record("prices", bound=priced.bound())
        if priced.bound() < self.target or self._sweep(priced, self.target, width):
            return True
        pruned = prune(kernel, priced, self.target)
        self.log.record("prune", **pruned.instance.sizes())
        if not halved(kernel, pruned.instance) and self._prove(priced, width, cost):
            return True
        self.kernel = self.kernel.then(pruned)
        if self.kernel.instance.point_count:
            self.kernel = kernelize(self.kernel, self.log)
        return False

    def _prove(self, priced: Priced, width: int, cost: int) -> bool:
        """Aim near the bound first: the optimum is often there, and a high aim needs few labels."""
        room = math.isqrt(cost * width) // 16 + width
        slack = max(priced.bound() - self.target, 0)
        for aim in sorted({self.target + slack - slack // 4**i for i in range(4)}, reverse=True):
            if not self._sweep(priced, aim, room, patience=cost):
                return False
            if self.target >= aim:
                break
        return True

    def _sweep(self, priced: Priced, aim: int, width: int, patience: int | None = None) -> bool:
        """Whether no path is left that both reaches `aim` and beats the best one."""
        result = sweep(priced.relaxation, aim * priced.unit, priced.unit, width, patience)
        if result.chosen is not None:
            self._offer(fill(self.kernel.instance, result.chosen))
        self.program = "sweep"
        self.log.record("sweep", labels=result.most_labels)
        return result.missed < max(aim, self.target) * priced.unit

    def _offer(self, chosen: BoolArray) -> None:
        chosen = self.kernel.expand(chosen)
        if (weight := self.instance.weight_of(chosen)) >= self.target:
            self.best, self.target = chosen, weight + 1
