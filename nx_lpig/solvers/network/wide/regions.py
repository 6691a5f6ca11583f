"""Improve a path by solving one narrow region after another exactly.

A region is one or two balls of nodes. It keeps the path's edges, and those that the linear program
favours. The fewer those are, the larger it can be, up to the whole network.
"""

import functools
import itertools
import math
from collections.abc import Iterator

import numpy as np

from nx_lpig.core.adjacency import Adjacency
from nx_lpig.core.arrays import FloatArray, IntArray
from nx_lpig.core.incumbent import Incumbent
from nx_lpig.core.query import Query
from nx_lpig.core.reach import reach
from nx_lpig.solvers.network.narrow.attempts import Narrow
from nx_lpig.solvers.network.network import Network
from nx_lpig.solvers.network.wide.linear_bound import Use
from nx_lpig.solvers.network.wide.region import cut_out

_USUAL_WORK = 1e7  # for one region
_FEWEST, _MOST = 3, 25  # regions in one call, which make do with less work or get more
_FIXED_WORK, _WORK_PER_EDGE = 7e5, 100  # of cutting a region out
# Regions take turns to keep only the edges with this much use, give or take some noise.
_LEAST_USES = (0.55, 0.25, 0.05, -1)
_SHARE_OF_EACH_END = 0.15  # of the regions
_LEAST_NOISE, _MOST_NOISE = 0.1, 0.5


class Regions:
    """Until `use` is set, nothing is done."""

    def __init__(self, network: Network, query: Query, seed: int) -> None:
        self._network, self._query, self._random = network, query, np.random.default_rng(seed)
        self._sizes = {least: 200 * 3 ** max(3 * least, 0) for least in _LEAST_USES}
        self._turns = itertools.cycle(_LEAST_USES)
        self.use: Use | None = None

    def improve(self, work: float, best: Incumbent) -> None:
        """Go from region to region for about `work` nanoseconds."""
        network, path, size = self._network, best.path, len(self._network)
        fixed_work = _FIXED_WORK + _WORK_PER_EDGE * len(network.edges.tail)
        if self.use is None or work < fixed_work:
            return
        allowed = min(max(_USUAL_WORK, work / _MOST), work / _FEWEST)
        for promise, preferred in self._promises(self.use.of_pair):
            if work < 0 or best.is_over:
                break
            wanted = self._sizes[least := next(self._turns)]
            ball = reach(self._both_ways, self._centers(path, self.use), round(wanted)).nodes
            # Where it could be larger than the network, it takes more edges instead.
            is_kept = promise > least - 0.3 * math.log(max(wanted / size, 1))
            region = cut_out(network, self._query, path, ball, is_kept, preferred)
            narrow, found = Narrow(region.network, region.query), best.aside(region.network.floor)
            if is_solved := narrow.attempt(allowed, found):
                path = region.lift(found.path)  # even an equal path may open new ways
                network.offer(path, self._query, best)
            self._sizes[least] = min(max(wanted * (1.15 if is_solved else 0.75), 4), 200 * size)
            work -= narrow.planner.effort + narrow.work_done + fixed_work

    def _centers(self, path: IntArray, use: Use) -> IntArray:
        """Where the path and the linear program disagree: about an edge, or about an end."""
        network, query, random = self._network, self._query, self._random
        if random.random() < _SHARE_OF_EACH_END * query.free_ends:
            end = path[-1 if query.ends else -random.integers(2)]
            return np.unique([end, self._draw(use.of_end)])
        one, other, _ = network.pairs
        is_on_path = np.bincount(path, minlength=len(network)) > 0
        dispute = abs(use.of_pair - network.is_step(path, query.closed, one, other))
        center = one[self._draw(dispute * self._stakes * (is_on_path[one] | is_on_path[other]))]
        return np.unique([center, random.choice(path)][: random.integers(1, 3)])

    def _draw(self, odds: FloatArray) -> int:
        sums = (odds + 1e-6).cumsum()
        return int(sums.searchsorted(self._random.random() * sums[-1]))

    @functools.cached_property
    def _stakes(self) -> FloatArray:
        """The weight of each pair of nodes, but not so much more than usual that it is all."""
        network, (tail, head, weight) = self._network, self._network.edges
        of_node = np.maximum(network.node_weight[tail], network.node_weight[head])
        stakes = abs(network.in_steps(weight + of_node))
        return np.bincount(network.pairs.of_edge, stakes).clip(max=30)

    def _promises(self, of_pair: FloatArray) -> Iterator[tuple[FloatArray, IntArray]]:
        """For each region, the use of each pair of nodes with noise, and their order by that."""
        while True:
            noise = self._random.uniform(_LEAST_NOISE, _MOST_NOISE)
            promise = of_pair + self._random.uniform(-noise, noise, len(of_pair))
            yield from [(promise, np.argsort(-promise))] * len(_LEAST_USES)

    @functools.cached_property
    def _both_ways(self) -> Adjacency:
        one, other, _ = self._network.pairs
        return Adjacency.from_edges(len(self._network), one, other)
