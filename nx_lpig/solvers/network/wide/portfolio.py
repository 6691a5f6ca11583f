"""Solve a network whose edges are listed, in rounds of ever more work.

Tables prove a narrow network. In a wide one, annealing and regions raise the path while a linear
program and pruned tables lower the bound. If they do not meet, the last resort is the table of
subsets for a few nodes, and CP-SAT for more.
"""

import contextlib
import functools
import math
from collections.abc import Callable
from fractions import Fraction

import numpy as np

from nx_lpig.core.arrays import IntArray
from nx_lpig.core.incumbent import Incumbent
from nx_lpig.core.query import Query
from nx_lpig.errors import TooLargeError
from nx_lpig.solvers.network.deep_paths import deep_path
from nx_lpig.solvers.network.narrow.attempts import Narrow
from nx_lpig.solvers.network.network import Network
from nx_lpig.solvers.network.wide import cp_sat
from nx_lpig.solvers.network.wide.annealing import Annealing
from nx_lpig.solvers.network.wide.lanes import run_side_by_side
from nx_lpig.solvers.network.wide.linear_bound import LinearBound
from nx_lpig.solvers.network.wide.pruned_tables import PrunedTables, useful_edges
from nx_lpig.solvers.network.wide.regions import Regions
from nx_lpig.solvers.network.wide.subsets import solve_by_subsets, subsets_cost

# Work is counted in about nanoseconds, and never read off a clock, so that runs can be repeated.
_FIRST_WORK_PER_EDGE, _MOST_FIRST_WORK = 2e3, 2e8
_THREADS_FROM = 1e7  # the work of the round from which on it has two threads
_CP_SAT_FROM = 3e7  # and from which on CP-SAT takes part
_CP_SAT_DELAY = 10  # times the square of the edges, since on many it seldom helps
_MOST_SUBSETS_WORK = 3e9
_UNAIDED_WORK = 1e9  # that of the last round, if only CP-SAT could help and it cannot run
_LEAST_SHARE = 0.1  # of a lane's work, for a method that has gained nothing


class _Lane:
    """A method and a search of regions, which share the work by how fast each closes the gap."""

    def __init__(
        self, method: Callable[[float, Incumbent], None], regions: Regions, share: float
    ) -> None:
        self._method, self.regions, self._share = method, regions, share

    def run(self, work: float, best: Incumbent) -> None:
        rates = []
        for method, share in (self._method, self._share), (self.regions.improve, 1 - self._share):
            gap = best.bound - best.weight
            method(share * work, best)
            rates.append(Fraction(gap - best.bound + best.weight) / Fraction(share))
            if best.is_over:
                return
        deserved = rates[0] / sum(rates) if any(rates) else 0.5
        self._share = min(max((self._share + 2 * deserved) / 3, _LEAST_SHARE), 1 - _LEAST_SHARE)


class Portfolio:
    """Each call goes on where the last left off."""

    def __init__(self, network: Network, query: Query, best: Incumbent) -> None:
        self.network, self.query, self.best = network, query, best
        self._narrow = Narrow(network, query)
        self._work = min(_FIRST_WORK_PER_EDGE * (len(network.edges.tail) + 200), _MOST_FIRST_WORK)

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
            best.log.method = "search"
            self._anneal(self._work, best)
        if not best.is_over and work < quick_work:
            self._narrow.attempt(quick_work, best)

    def finish(self) -> None:
        """Without a time limit, this proves the answer or raises."""
        best, network = self.best, self.network
        if not best.is_found:
            self._offer_first_paths()
        most_work = 1e8 * best.deadline.seconds_left() + 1e6  # a tenth of the time
        cost_of_subsets = subsets_cost(network, self.query)
        with contextlib.ExitStack() as beside:
            run = None
            while not best.is_over:
                self._round(most_work)
                if run is not None:
                    run.offer_to(best)
                elif best.is_over:
                    break
                elif cost_of_subsets < _MOST_SUBSETS_WORK:
                    if cost_of_subsets < 16 * self._work:
                        with best.deadline.cutting_short():
                            solve_by_subsets(network, self.query, best)
                elif self._work < _CP_SAT_FROM + _CP_SAT_DELAY * len(network.edges.tail) ** 2:
                    continue
                elif not best.deadline.is_set:
                    self._prove()
                elif cp_sat.is_worth_starting(useful := self._useful_network(), best.deadline):
                    run = beside.enter_context(cp_sat.Run(useful, self.query, best))
                    best.deadline = run.deadline
        if run is not None:
            run.offer_to(best)

    @functools.cached_property
    def _annealing(self) -> Annealing:
        return Annealing(self.network, self.query)

    @functools.cached_property
    def _bound(self) -> LinearBound:
        return LinearBound(self.network, self.query)

    @functools.cached_property
    def _tables(self) -> PrunedTables:
        return PrunedTables(self._narrow)

    @functools.cached_property
    def _lanes(self) -> list[_Lane]:
        network, query, most = self.network, self.query, 1 - _LEAST_SHARE
        is_like_a_map = len(network.pairs.one) < 1.8 * len(network)  # where regions gain the most
        annealing_share = _LEAST_SHARE if is_like_a_map else most
        return [
            _Lane(self._anneal, Regions(network, query, 0), annealing_share),
            _Lane(self._tighten, Regions(network, query, 1), most),
        ]

    def _offer_first_paths(self) -> None:
        self.best.log.method = "depth-first"
        self.network.offer(self.network.lone_node(self.query), self.query, self.best)
        self.network.offer(deep_path(self.network, self.query), self.query, self.best)

    def _anneal(self, work: float, best: Incumbent) -> None:
        self._annealing.improve(work, best)

    def _tighten(self, work: float, best: Incumbent) -> None:
        self._bound.tighten(work, best)
        self._lanes[1].regions.use = self._bound.use()

    def _round(self, most_work: float) -> None:
        best, weight = self.best, self.best.weight
        self._work = work = min(2 * self._work, most_work, 7e8 * best.deadline.seconds_left() + 1e6)
        best.log.method = "search"
        searches = [functools.partial(lane.run, work) for lane in self._lanes]
        found = run_side_by_side([*searches], best, work >= _THREADS_FROM)
        self._lanes[0].regions.use = self._lanes[1].regions.use
        if not best.is_over and all(lane.weight > weight for lane in found):
            self._merge([lane.path for lane in found])
        if not best.is_over:
            # Tables that are cut short prove nothing, so they leave time for the other methods.
            with best.with_time_share(0.6):
                self._tables.lower(self._bound.prices, work, best)

    def _merge(self, paths: list[IntArray]) -> None:
        """The best path on the edges of these, which are seldom wide (Cook and Seymour, 2003)."""
        network, (tail, head, _) = self.network, self.network.edges
        steps = [network.is_step(path, self.query.closed, tail, head) for path in paths]
        union = network.with_edges(network.edges.among(np.logical_or(*steps)))
        Narrow(union, self.query).attempt(self._work / 8, found := self.best.aside(network.floor))
        network.offer(found.path, self.query, self.best)

    def _prove(self) -> None:
        """Give CP-SAT a turn, which has no end if it alone has any hope."""
        best, has_hope, network = self.best, self._tables.has_hope, self._useful_network()
        work = self._work if has_hope or cp_sat.is_large(network) else math.inf
        try:
            with cp_sat.Run(network, self.query, best, work) as run:
                while not (run.wait() or best.deadline.has_passed()):
                    run.offer_to(best)
                    best.report()
            run.offer_to(best)
        except (ModuleNotFoundError, TooLargeError):
            if not has_hope and self._work > _UNAIDED_WORK:
                raise

    def _useful_network(self) -> Network:
        is_useful = useful_edges(self._bound.prices, self.query, self.best)
        return self.network.with_edges(self.network.edges.among(is_useful))
