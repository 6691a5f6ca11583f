"""One block or strong component: by the interval solver if it can be, and else by the search."""

from nx_lpig.core.deadline import Deadline
from nx_lpig.core.incumbent import Incumbent
from nx_lpig.core.memory import require_memory
from nx_lpig.core.query import Query
from nx_lpig.solvers.interval import entry as interval
from nx_lpig.solvers.network.interval_network import (
    IntervalNetwork,
    recognized,
    solve_if_leaves_fit,
)
from nx_lpig.solvers.network.merging import Merged, merge_series, merge_twins
from nx_lpig.solvers.network.network import Network
from nx_lpig.solvers.network.wide.portfolio import Portfolio

_SMALL = 12  # up to this many nodes, any other method takes longer to set up than tables to finish
_BYTES_PER_EDGE = 500  # for all the methods of the search together
_FEW_EDGES = 20_000  # more than these are listed only for a thorough pass


class Part:
    """Each turn goes on where the last left off, whose incumbent is `known`."""

    def __init__(self, network: Network, query: Query) -> None:
        self.network, self.is_started = network, False
        self.known = Incumbent(network.floor)
        self.known.tighten(network.ceiling(query))
        self._merged = Merged(network, query)
        self._portfolio: Portfolio | None = None

    def start(self, best: Incumbent) -> None:
        """Try what takes little work."""
        self.is_started = True
        if len(self.network) > _SMALL or isinstance(self.network, IntervalNetwork):
            merged = merge_series(self._merged)
            self._merged = merged = merged._replace(network=recognized(merged.network))
            if isinstance(merged.network, IntervalNetwork):
                graph = merged.network.weighted_model()
                interval.solve(graph, merged.query, best.part(merged.lift))
                if not best.is_over:
                    self._merged = merge_twins(merged)
        if not best.is_over and self._edges_to_list() <= _FEW_EDGES:
            self._search(best).start()

    def finish(self, best: Incumbent) -> None:
        """Go on until the answer is proved or the time is up."""
        expire_unless_edges_fit(self._edges_to_list(), best.deadline)
        if not best.is_over:
            self._search(best).finish()

    def _search(self, whole: Incumbent) -> Portfolio:
        # It cannot start from the interval solver's path, whose nodes are not merged.
        (network, query, lift), portfolio = self._merged, self._portfolio
        (best := whole.part(lift)).tighten(whole.bound)
        if portfolio is not None:
            portfolio.best = best.resume(portfolio.best)
            return portfolio
        if isinstance(network, IntervalNetwork):
            # Another order of the cliques may have a place for the leaves.
            solve_if_leaves_fit(network := network.listed(), query, best)
        self._portfolio = Portfolio(network, query, best)
        return self._portfolio

    def _edges_to_list(self) -> int:
        network = self._merged.network
        return network.model.edge_count() if isinstance(network, IntervalNetwork) else 0


def expire_unless_edges_fit(count: int, deadline: Deadline) -> None:
    """Under a time limit, the best so far must do if the search could not list so many."""
    if deadline.is_set:
        with deadline.cutting_short():
            require_memory(_BYTES_PER_EDGE * count, "The search")
