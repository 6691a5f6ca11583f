"""The default solver: peel the kernel, and close whatever gap that leaves.

Each round fits the prices to the best path, and looks for a better path among the points at which
they will not fit. A round that gets nowhere doubles the effort of the next, and soon adds a sweep
of all points. ``"auto"`` turns to the table once the rounds have cost as much as it would, so it
stays polynomial.
"""

import functools
import math

import numpy as np

from nx_lpig.core.arrays import BoolArray, WeightArray
from nx_lpig.core.deadline import check_deadline
from nx_lpig.core.incumbent import Incumbent, Lift
from nx_lpig.core.sums import heaviest, total
from nx_lpig.core.widths import as_integers
from nx_lpig.solvers.interval.contract import contract
from nx_lpig.solvers.interval.instance import Instance
from nx_lpig.solvers.interval.kernel import kernelize
from nx_lpig.solvers.interval.neighborhood import neighborhood
from nx_lpig.solvers.interval.peeling.peel import peel
from nx_lpig.solvers.interval.repricing import Priced, Repricer
from nx_lpig.solvers.interval.sweep import Sweep, sweep
from nx_lpig.solvers.interval.table import solve_by_table, table_cost

# Costs are counted in steps of the table's inner loop, about a nanosecond each at 64 bits.
_PASS_COST = 300_000  # of the numpy calls in one pass of repricing
_NODE_COST = 300  # of one point or connector in such a pass
_FEW_POINTS = 32  # up to here, the table costs less than setting up the peeling

_PASSES = 3  # of repricing in a round, and one more in the first, which starts from no detours
_PROVING_PASSES = 400  # before it accepts prices that leave a gap
_FAR = 50  # a path that misses the bound by one part in this many is too poor to fit prices to
_SHALLOW = 12  # connectors over the average point; under fewer, a sweep often has few labels
_DEEP = 128  # under more, a gain and its cost lie far apart
_WIDTH = 8  # labels in a sweep of all points; one of disputes has 3 to 8 times as many


def choose(instance: Instance, method: str, best: Incumbent, lift: Lift = np.asarray) -> None:
    """Offer the points of a heaviest path, or of the best one found by the deadline, lifted."""
    log, kernel = best.log, kernelize(instance, best.log)
    small = kernel.instance
    if not len(small.first):
        chosen, weight = _heaviest_point(small)
        log.method = "kernel"
    elif len(small.own) <= _FEW_POINTS and method == "auto":
        weight = small.weight_of(chosen := solve_by_table(small))
        log.method = "table"
        log.record("table", points=len(small.own))
    else:
        search = Search(small, method, best.part(lambda chosen: lift(kernel.expand(chosen))))
        with best.deadline.cutting_short():
            search.run()
        return
    best.offer(lambda: lift(kernel.expand(chosen)), weight)
    best.tighten(weight)


def _heaviest_point(instance: Instance) -> tuple[BoolArray, int]:
    """It alone is chosen. Its weight leaves out the connectors."""
    chosen, point = np.zeros(len(instance.own), bool), heaviest(instance.own)
    chosen[point] = True
    return chosen, as_integers(instance.own[point : point + 1]).item()


class Search:
    """The paths that it offers to `best` are choices of points."""

    def __init__(self, instance: Instance, method: str, best: Incumbent) -> None:
        self.instance, self.method, self.best, self.log = instance, method, best, best.log
        self.offer(_heaviest_point(instance)[0])
        best.tighten(instance.total_weight())
        self.log.method = "kernel"
        self.repricer: Repricer | None = None
        self.softening = 1  # of the next sweep of disputed points

    @property
    def gap(self) -> int:
        return self.best.bound - self.best.weight

    def run(self) -> None:
        price = self.peel()
        if not self.best.is_settled:
            self.close_gap(Priced(self.instance, price, self.best.bound))

    def peel(self) -> WeightArray:
        peeled = peel(self.instance)
        top = peeled.heaviest()
        self.tighten("peel", total(peeled.weight[top : top + 1]), bridges=peeled.bridges[top])
        if peeled.bridges[top] and not self.best.is_settled:
            held = peel(self.instance, peeled.hold)
            self.offer(held.piece == held.heaviest())
            self.log.record("hold", gap=self.gap)
        elif not peeled.bridges[top]:
            self.offer(peeled.piece == top)
        return peeled.price

    def close_gap(self, priced: Priced) -> None:
        check_deadline()
        table_cost = self.table_cost()
        pass_cost = _PASS_COST + _NODE_COST * sum(self.instance.sizes().values())
        spent, effort, may_exhaust = 0, 1, self.depth <= _SHALLOW
        while not self.best.is_settled:
            is_first, spent = not spent, spent + effort * _PASSES * pass_cost
            if table_cost <= spent:
                return self.table(priced)
            is_poor = self.gap > self.best.bound // _FAR
            is_aimed_high = self.gap > 8 * (self.best.bound - self.best.cutoff + 1)
            if is_first and is_aimed_high and self.depth <= _SHALLOW:
                self._sweep_all(priced, 32 * _WIDTH)
            elif effort > (1 if self.depth > _DEEP else 2) or (is_first and is_poor):
                self._sweep_all(priced, effort * _WIDTH)
            weight, gap = self.best.weight, self.gap
            if not self.best.is_settled:
                self._round(priced, effort)
            if not self.best.is_settled and 2 * self.gap > gap:
                effort *= 1 if self.best.weight > weight else 2
                if may_exhaust:
                    self._sweep_exhaustively(priced)
                    may_exhaust = False

    def proving_prices(self, target: int) -> tuple[WeightArray, int]:
        """The best prices found for a proof that no path reaches `target`, and their unit."""
        price = self.peel()
        priced = Priced(self.instance, price, self.best.bound)
        self.close_gap(priced)  # prices can be fitted only to the heaviest path
        self._fit_prices(priced, _PROVING_PASSES, target)
        return as_integers(priced.price), priced.unit

    def _round(self, priced: Priced, effort: int) -> None:
        passes = _PASSES * math.isqrt(effort) + (self.repricer is None)
        repricer = self._fit_prices(priced, passes, self.best.cutoff)
        if not self.best.is_settled and (disputed := repricer.disputed(effort)).any():
            self._sweep_among(priced, disputed, effort)

    def _fit_prices(self, priced: Priced, passes: int, target: int) -> Repricer:
        """Go on beyond so many `passes` for as long as each halves the gap."""
        repricer = self.repricer = self.repricer or Repricer(priced, self.best.path)
        if repricer.chosen is not self.best.path:
            repricer.follow(self.best.path)
        gap = before = 0
        while passes > 0 or 2 * gap < before:
            check_deadline()
            relaxation = priced.offer(repricer.price)
            self.tighten("reprice", priced.bound // priced.unit, detours=len(repricer.detours.stop))
            if priced.bound < target * priced.unit:
                break
            repricer.learn(relaxation)
            passes, before, gap = passes - 1, gap, relaxation.bound() - (target - 1) * priced.unit
        return repricer

    def _sweep_among(self, priced: Priced, disputed: BoolArray, effort: int) -> None:
        """Sweep the paths that differ from the best one only on the disputed points."""
        part, price, fixed, guide = neighborhood(priced, self.best.path, disputed)
        small, count, stiffness = part.instance, int(disputed.sum()), self._stiffness(priced)
        width = effort * min(max(len(disputed) // count, 3 * _WIDTH), 8 * _WIDTH)
        weight, target = self.best.weight, small.weight_of(guide)
        for softening in dict.fromkeys([self.softening, 1]):  # too soft a sweep gains nothing
            soft = stiffness // softening
            found = sweep(small, price, target, priced.unit, width, width // 2, guide, soft)
            if found.chosen is not None and found.chosen[fixed].all():
                self.offer(part.expand(found.chosen))
            gain, gap = self.best.weight - weight, self.gap
            if 32 * gain > gap:
                break
        if self.depth > _DEEP:  # only there can the guide be off by many connectors
            self.softening = min(4 * softening, 16) if 0 < gain < gap else softening
        self.log.record("disputes", points=count, labels=found.most_labels)

    def _sweep_all(self, priced: Priced, width: int) -> None:
        check_deadline()
        unit, guide, stiffness = priced.unit, self.best.path, self._stiffness(priced)
        # The guide itself stays within reach, unless something far heavier is wanted.
        target = (self.best.cutoff - (self.best.cutoff == self.best.weight + 1)) * unit
        found = sweep(priced.fine, priced.price, target, unit, width, width // 4, guide, stiffness)
        self._accept(found, unit)

    def _sweep_exhaustively(self, priced: Priced) -> None:
        """Under few connectors this often has room for every label, and ends the slow rounds."""
        target, unit = self.best.cutoff * priced.unit, priced.unit
        found = sweep(priced.fine, priced.price, target, unit, 8 * _WIDTH, all_or_nothing=True)
        self._accept(found, unit)

    def _accept(self, found: Sweep, unit: int) -> None:
        if found.chosen is not None:
            self.offer(found.chosen)
        bound = max(found.missed // unit, self.best.cutoff - 1)
        self.tighten("sweep", bound, labels=found.most_labels)

    def _stiffness(self, priced: Priced) -> int:
        """One connector more or less matters less among many, and once the prices are close."""
        mean_price, gap = total(priced.price) // len(priced.price), self.gap
        return 2 * min(mean_price, gap * priced.unit) // min(self.depth, _DEEP)

    @functools.cached_property
    def depth(self) -> int:
        """How many connectors lie over the average point."""
        return self.instance.crossings() // self.instance.point_count + 1

    def table(self, priced: Priced) -> None:
        kernel = self.instance.keeping(priced.worth_keeping(self.best.cutoff))
        self.log.record("prune", **kernel.instance.sizes())
        if kernel.instance.point_count:
            kernel = kernel.then(contract)
            self.offer(kernel.expand(solve_by_table(kernel.instance)))
        self.tighten("table", self.best.cutoff - 1, points=kernel.instance.point_count)

    def table_cost(self) -> float:
        if self.method != "auto":
            return 0 if self.method == "table" else np.inf
        return table_cost(self.instance)

    def offer(self, chosen: BoolArray) -> None:
        self.best.offer(chosen, self.instance.weight_of(chosen))

    def tighten(self, method: str, bound: int, **sizes: int) -> None:
        self.log.method = method
        self.log.record(method, **sizes)
        self.best.tighten(bound)
