"""Solve a network whose edges are listed, by methods that take turns with ever more work.

Tables prove a narrow network. In a wide one, annealing and regions raise the path while a linear
program and pruned tables lower the bound. If they do not meet, CP-SAT is the last resort.
"""

import contextlib
import functools
import math
from collections.abc import Iterator
from fractions import Fraction

from nx_lpig.core.arrays import IntArray
from nx_lpig.core.incumbent import Incumbent
from nx_lpig.core.query import Query
from nx_lpig.errors import TooLargeError
from nx_lpig.solvers.network.deep_paths import deep_path
from nx_lpig.solvers.network.narrow.attempts import Narrow
from nx_lpig.solvers.network.network import Network
from nx_lpig.solvers.network.wide import cp_sat
from nx_lpig.solvers.network.wide.annealing import Annealing
from nx_lpig.solvers.network.wide.linear_bound import LinearBound
from nx_lpig.solvers.network.wide.pruned_tables import PrunedTables
from nx_lpig.solvers.network.wide.regions import Regions

# Work is counted in about nanoseconds, and never read off a clock, so that runs can be repeated.
_FIRST_WORK_PER_EDGE = 2e3
_CP_SAT_FROM = 3e7  # the work of the round from which on CP-SAT takes part
_UNAIDED_WORK = 1e9  # that of the last round, if only CP-SAT could help and it cannot run
_LEAST_SHARE = 0.1  # of a round's work, for a method that has gained nothing


class Portfolio:
    """Each call goes on where the last left off."""

    def __init__(self, network: Network, query: Query, best: Incumbent) -> None:
        self.network, self.query, self.best = network, query, best
        self._narrow = Narrow(network, query)
        self._shares = {self._tighten: 1.0, self._anneal: 1.0, self._improve_regions: 1.0}
        self._work = _FIRST_WORK_PER_EDGE * (len(network.edges.tail) + 200)

    def start(self) -> None:
        """Try what takes little work."""
        # Without weights on the edges, a path that misses no node is often found at once.
        quick_work, best = self._narrow.quick_work, self.best
        work = self._work if self.network.has_plain_edges else quick_work
        if not best.is_over:
            self._narrow.attempt(work, best)
        if not best.is_over:
            self._offer_first_paths()
        if not best.is_over:
            self._anneal(self._work)
        if not best.is_over and work < quick_work:
            self._narrow.attempt(quick_work, best)

    def finish(self) -> None:
        """Without a time limit, this proves the answer or raises."""
        best = self.best
        self._offer_first_paths()
        with contextlib.ExitStack() as beside:
            run = None
            while not best.is_over:
                self._round()
                if run is not None:
                    run.offer_to(best)
                elif self._work < _CP_SAT_FROM or best.is_over:
                    continue
                elif not best.deadline.is_set:
                    self._prove()
                elif cp_sat.is_worth_starting(self.network, best.deadline):
                    run = beside.enter_context(self._cp_sat())
                    best.deadline = run.deadline
        if run is not None:
            run.offer_to(best)

    @functools.cached_property
    def _annealing(self) -> Annealing:
        return Annealing(self.network, self.query)

    @functools.cached_property
    def _regions(self) -> Regions:
        return Regions(self.network, self.query)

    @functools.cached_property
    def _bound(self) -> LinearBound:
        return LinearBound(self.network, self.query)

    @functools.cached_property
    def _tables(self) -> PrunedTables:
        return PrunedTables(self._narrow, self._bound)

    def _offer_first_paths(self) -> None:
        self.best.log.method = "depth-first"
        for path in deep_path(self.network, self.query), self.network.lone_node(self.query):
            self.network.offer(path, self.query, self.best)

    def _round(self) -> None:
        # A method gets at most a tenth of the time that is left, so that it can finish its turn.
        best = self.best
        self._work = min(2 * self._work, 1e8 * best.deadline.seconds_left() + 1e6)
        rates = {}
        for method, share in self._shares.items():
            gap = best.bound - best.weight
            method(share * self._work)
            rates[method] = Fraction(gap - best.bound + best.weight) / Fraction(share)
            if best.is_over:
                return
        # Each method's share of the work follows the rate at which it has closed the gap.
        for method, rate in rates.items():
            deserved = rate / max(rates.values()) if any(rates.values()) else 0.5
            self._shares[method] = math.sqrt(self._shares[method] * max(deserved, _LEAST_SHARE))
        # Tables that are cut short prove nothing, so they leave time for the other methods.
        with best.with_time_share(0.6):
            self._tables.lower(self._work, best)

    def _tighten(self, work: float) -> None:
        for bound in self._bound.tighten(work):
            self.best.tighten(bound)
            if self._is_over():
                break
        self._annealing.use_prices(*self._bound.prices())

    def _anneal(self, work: float) -> None:
        self._offer_each(self._annealing.improve(self.best.path, work))

    def _improve_regions(self, work: float) -> None:
        self._offer_each(self._regions.improve(self.best.path, self._bound.use_of_edges(), work))

    def _offer_each(self, paths: Iterator[IntArray]) -> None:
        for path in paths:
            self.network.offer(path, self.query, self.best)
            if self._is_over():
                break

    def _prove(self) -> None:
        """Give CP-SAT a turn, which has no end if the tables have no hope."""
        has_hope = self._tables.has_hope
        try:
            with self._cp_sat(self._work if has_hope else math.inf) as run:
                while not (run.wait() or self.best.deadline.has_passed()):
                    run.offer_to(self.best)
                    self.best.report()
            run.offer_to(self.best)
        except (ModuleNotFoundError, TooLargeError):
            if not has_hope and self._work > _UNAIDED_WORK:
                raise

    def _cp_sat(self, work: float = math.inf) -> cp_sat.Run:
        useful = self.network.edges.among(self._bound.useful_edges(self.best))
        return cp_sat.Run(self.network.with_edges(useful), self.query, self.best, work)

    def _is_over(self) -> bool:
        self.best.log.method = "search"
        self.best.report()
        return self.best.is_over
