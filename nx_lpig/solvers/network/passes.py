"""Go over the parts of a graph in passes: first with little work for each, and then thoroughly.

So one hard part cannot use up a time limit before the others have an answer, and no long search is
made in a part that cannot beat the first pass.
"""

from collections import Counter
from collections.abc import Callable, Hashable

import numpy as np

from nx_lpig.core.arrays import IntArray
from nx_lpig.core.incumbent import Incumbent, best_first
from nx_lpig.core.query import Query
from nx_lpig.core.stages import StageLog
from nx_lpig.solvers.network import METHODS
from nx_lpig.solvers.network.deep_paths import deep_path
from nx_lpig.solvers.network.interval_network import IntervalNetwork, solve_if_leaves_fit
from nx_lpig.solvers.network.narrow.attempts import Narrow
from nx_lpig.solvers.network.network import Network
from nx_lpig.solvers.network.part import Part


class Passes:
    """Answers questions about parts of one network, and remembers them for the next pass."""

    def __init__(self, network: Network, query: Query, best: Incumbent) -> None:
        self.network, self.query, self.best = network, query, best
        self._parts: dict[tuple[int, tuple[int, ...]], tuple[dict[int, int], Part]] = {}
        self._waiting: int | None = None  # in a thorough pass, the nodes of the open parts to come
        self._methods: dict[Hashable, str] = {}  # what gave each part its answer

    def run(self, one_pass: Callable[[], object]) -> None:
        while True:
            one_pass()
            runs, log = Counter(self._methods.values()), self.best.log
            log.record("quick pass" if self._waiting is None else "thorough pass", **runs)
            log.method = max(runs, key=_rank, default="depth-first")
            if self.best.is_over:
                return
            parts = [part for _, part in self._parts.values()]
            self._waiting = sum(len(part.network) for part in parts if not part.known.is_settled)

    def solve(
        self,
        nodes: IntArray,
        best: Incumbent,
        ends: tuple[int, ...] = (),
        bonus: dict[int, int] | None = None,
    ) -> None:
        """Give the part on `nodes` a turn. The ends and the keys of `bonus` are positions in it."""
        key, bonus = (int(nodes[1]), ends), bonus or {}
        earlier_bonus, earlier = self._parts.get(key, (None, None))
        if bonus != earlier_bonus:
            if best.deadline.has_passed():
                return
            gain = np.zeros(len(nodes), self.network.node_weight.dtype)
            gain[[*bonus]] = [*bonus.values()]
            query = self.query.renewed(len(nodes), ends, gain)
            part = Part(self.network.induced(nodes), query)
            if earlier is not None:
                part.network.offer(earlier.known.path, query, part.known)
            self._parts[key] = bonus, part
        self._turn(key, self._parts[key][1], best.part(nodes.__getitem__))

    def solve_whole(self) -> None:
        """Treat the network as one part."""
        self._parts[0, ()] = {}, (part := Part(self.network, self.query))
        self.best.tighten(part.known.bound)
        self.run(lambda: self._turn(0, part, self.best.part()))

    def heaviest_cycle(self, parts: list[IntArray]) -> None:
        """Each part has a cycle through each of its nodes, and every cycle lies in one of them."""
        network, best = self.network, self.best
        if not parts:
            return best.settle()
        bounds = [int(network.share_of_ceiling[nodes].sum()) for nodes in parts]
        best.tighten(max(bounds))
        if len(parts) > 1 and solve_if_narrow(network, self.query, best):
            return
        nodes = parts[bounds.index(max(bounds))]
        first = deep_path(network.induced(nodes), self.query.renewed(len(nodes)))
        network.offer(nodes[first], self.query, best)
        self.run(lambda: best_first(bounds, lambda i, case: self.solve(parts[i], case), best))

    def solve_if_interval(self, nodes: IntArray, best: Incumbent) -> bool:
        """Find the heaviest path within `nodes`, if they form an interval graph."""
        (best := best.part(nodes.__getitem__)).log = StageLog()
        network, query = self.network.induced(nodes), self.query.renewed(len(nodes))
        if is_interval := solve_if_leaves_fit(network, query, best):
            self._methods[int(nodes[0])] = best.log.method
        return is_interval

    def _turn(self, key: Hashable, part: Part, best: Incumbent) -> None:
        part.known, best.log = best.resume(part.known), StageLog()
        if best.is_over:
            return
        if not part.is_started:
            part.start(best)
        if self._waiting is not None:
            size = len(part.network)
            with best.with_time_share(size / max(self._waiting, size)):
                self._waiting -= size
                part.finish(best)
        self._methods[key] = best.log.method


def solve_if_narrow(network: Network, query: Query, best: Incumbent) -> bool:
    """Many blocks cost less in one run of the tables than in one run each."""
    if isinstance(network, IntervalNetwork):
        return False
    narrow = Narrow(network, query)
    if is_solved := narrow.attempt(narrow.quick_work, best):
        best.log.record("tables", nodes=len(network), edges=len(network.edges.tail))
    return is_solved


def _rank(method: str) -> int:
    return METHODS.index(method if method in METHODS else None)
