"""One block or strong component: by the interval solver if it can be, and else by the search."""

import math
from dataclasses import replace

from nx_lpig.core.arrays import IntArray
from nx_lpig.core.candidates import improved, is_settled
from nx_lpig.core.memory import fits
from nx_lpig.core.request import Answer, Request
from nx_lpig.solvers.network import interval_blocks
from nx_lpig.solvers.network.merging import Merged, merge_series, merge_twins
from nx_lpig.solvers.network.network import Network
from nx_lpig.solvers.network.wide.portfolio import Portfolio

_SMALL = 12  # up to this many nodes, any other method takes longer to set up than tables to finish
_BYTES_PER_EDGE = 500  # for all the methods of the search together
_FEW_EDGES = 20_000  # more than these are listed only for a thorough pass


class Part:
    """`best` has the best path so far, which may be empty, and a bound."""

    def __init__(self, network: Network, known_path: IntArray) -> None:
        self.network, self.is_started = network, False
        self.best = network.answer(known_path, "depth-first", network.ceiling)
        self._merged = Merged(network)
        self._search: Portfolio | None = None

    def start(self, request: Request) -> None:
        """Try what takes little work."""
        self.is_started = True
        if len(self.network) > _SMALL:
            self._merged = merge_series(self._merged)
            if network := interval_blocks.with_model(self._merged.network):
                self._keep(interval_blocks.solve(network, request))
                if not self._is_over(request):
                    self._merged = merge_twins(replace(self._merged, network=network))
        if not self._is_over(request) and self._edges_to_list() <= _FEW_EDGES:
            self._searching(request).start(request)
            self._keep(self._searching(request).best)

    def finish(self, request: Request) -> None:
        """Go on until the answer is proved or the time is up."""
        if self._is_over(request):
            return
        is_timed = request.seconds_left() < math.inf
        if is_timed and not fits(_BYTES_PER_EDGE * self._edges_to_list()):
            request.deadline.expire()
            return
        search = self._searching(request)
        # The search cannot start from the interval solver's path, whose nodes are not merged.
        search.best = search.best._replace(bound=min(search.best.bound, self.best.bound))
        if search.best.weight < self.best.weight:
            request = replace(request, target=max(request.target, self.best.weight + 1))
        search.finish(request)
        self._keep(search.best)

    def _searching(self, request: Request) -> Portfolio:
        if self._search is None:
            network = self._merged.network
            self._search = Portfolio(network.listed())
            # Another order of the cliques may have a place for the leaves.
            if network.model is not None and (
                found := interval_blocks.solve_with_leaves(self._search.network, request)
            ):
                self._search.best = improved(self._search.best, found)
        return self._search

    def _edges_to_list(self) -> int:
        model = self._merged.network.model
        return 0 if model is None else model.edge_count()

    def _keep(self, found: Answer) -> None:
        self.best = improved(self.best, self._merged.lift(found))._replace(method=found.method)

    def _is_over(self, request: Request) -> bool:
        return is_settled(self.best, request.target) or request.expired()
