"""Solve a network whose edges are listed, by methods that take turns with ever more work.

Tables prove a narrow network. In a wide one, annealing and regions raise the path while a linear
program and pruned tables lower the bound. If they do not meet, CP-SAT is the last resort.
"""

import contextlib
import functools
import math
from dataclasses import replace
from fractions import Fraction

from nx_lpig.core.candidates import improved, is_settled
from nx_lpig.core.request import Answer, Request, Share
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
    """`best` has the best path so far and a bound. Each call goes on where the last left off."""

    def __init__(self, network: Network) -> None:
        self.network, self.best = network, network.answer([], "search", network.ceiling)
        self._narrow = Narrow(network)
        self._shares = {self._tighten: 1.0, self._anneal: 1.0, self._improve_regions: 1.0}
        self._work = _FIRST_WORK_PER_EDGE * (len(network.edges.tail) + 200)

    def start(self, request: Request) -> None:
        """Try what takes little work."""
        # Without weights on the edges, a path that misses no node is often found at once.
        work = self._work if self.network.has_plain_edges else self._narrow.quick_work
        self._keep(self._narrow.attempt(work, request), request)
        if not self._is_over(request):
            self._keep(deep_path(self.network), request)
        if not self._is_over(request):
            self._anneal(self._work, request)
        if not self._is_over(request) and work < self._narrow.quick_work:
            self._keep(self._narrow.attempt(self._narrow.quick_work, request), request)

    def finish(self, request: Request) -> None:
        """Without a time limit, this proves the answer or raises."""
        is_timed = request.seconds_left() < math.inf
        if not len(self.best.path):
            self._keep(deep_path(self.network), request)
        with contextlib.ExitStack() as beside:
            run = None
            while not self._is_over(request):
                self._round(request)
                if run is not None:
                    self._keep(run.answer(), request)
                elif self._work < _CP_SAT_FROM or self._is_over(request):
                    continue
                elif not is_timed:
                    self._prove(request)
                elif cp_sat.is_worth_starting(self.network, request):
                    run = beside.enter_context(self._cp_sat(request))
                    request = replace(request, deadline=run.deadline)
        if run is not None:
            self._keep(run.answer(), request)

    @functools.cached_property
    def _annealing(self) -> Annealing:
        return Annealing(self.network)

    @functools.cached_property
    def _regions(self) -> Regions:
        return Regions(self.network)

    @functools.cached_property
    def _bound(self) -> LinearBound:
        return LinearBound(self.network)

    @functools.cached_property
    def _tables(self) -> PrunedTables:
        return PrunedTables(self._narrow, self._bound)

    def _round(self, request: Request) -> None:
        # A method gets at most a tenth of the time that is left, so that it can finish its turn.
        self._work = min(2 * self._work, 1e8 * request.seconds_left() + 1e6)
        rates = {}
        for method, share in self._shares.items():
            gap = self.best.bound - self.best.weight
            method(share * self._work, request)
            rates[method] = Fraction(gap - self.best.bound + self.best.weight) / Fraction(share)
            if self._is_over(request):
                return
        # Each method's share of the work follows the rate at which it has closed the gap.
        for method, rate in rates.items():
            deserved = rate / max(rates.values()) if any(rates.values()) else 0.5
            self._shares[method] = math.sqrt(self._shares[method] * max(deserved, _LEAST_SHARE))
        self._run_tables(request)

    def _run_tables(self, request: Request) -> None:
        # Tables that are cut short give nothing, so they leave time for the other methods.
        deadline = Share(request.deadline, 0.6)
        quiet = replace(request, deadline=deadline, report=lambda *_: self._keep(None, request))
        for found in self._tables.lower(self.best, self._work, quiet):
            self._keep(found, request)

    def _tighten(self, work: float, request: Request) -> None:
        for bound in self._bound.tighten(work):
            self._keep(self.best._replace(bound=bound, method="search"), request)
            if self._is_over(request):
                break
        self._annealing.use_prices(*self._bound.prices())

    def _anneal(self, work: float, request: Request) -> None:
        for path in self._annealing.improve(self.best.path, work):
            self._keep(self.network.answer(path, "search", self.best.bound), request)
            if self._is_over(request):
                break

    def _improve_regions(self, work: float, request: Request) -> None:
        for path in self._regions.improve(self.best.path, self._bound.use_of_edges(), work):
            found = self.network.answer(path, "search", self.best.bound)
            self.best = improved(found, self.best)  # an equal path may open new ways
            self._keep(None, request)
            if self._is_over(request):
                break

    def _prove(self, request: Request) -> None:
        """Give CP-SAT a turn, which has no end if the tables have no hope."""
        has_hope = self._tables.has_hope
        try:
            with self._cp_sat(request, self._work if has_hope else math.inf) as run:
                while not (run.wait() or request.expired()):
                    found = run.answer()
                    request.report(max(found.weight, self.best.weight), found.bound)
            self._keep(run.answer(), request)
        except (ModuleNotFoundError, TooLargeError):
            if not has_hope and self._work > _UNAIDED_WORK:
                raise

    def _cp_sat(self, request: Request, work: float = math.inf) -> cp_sat.Run:
        useful = self.network.edges.among(self._bound.useful_edges(self.best))
        return cp_sat.Run(self.network.with_edges(useful), self.best, request, work)

    def _keep(self, found: Answer | None, request: Request) -> None:
        if found is not None and not is_settled(self.best):
            self.best = improved(self.best, found)._replace(method=found.method)
        request.report(self.best.weight, self.best.bound)

    def _is_over(self, request: Request) -> bool:
        return is_settled(self.best, request.target) or request.expired()
