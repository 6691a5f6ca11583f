"""Go over the parts of a graph in passes: first with little work for each, and then thoroughly.

So one hard part cannot use up a time limit before the others have an answer, and no long search is
made in a part that cannot beat the first pass.
"""

from collections import Counter
from collections.abc import Callable, Hashable
from dataclasses import replace

import numpy as np

from nx_lpig.core.arrays import IntArray, arange, zeros
from nx_lpig.core.candidates import best_candidate, improved, is_settled
from nx_lpig.core.request import Answer, Request, Share
from nx_lpig.core.stages import StageLog
from nx_lpig.solvers.network import METHODS
from nx_lpig.solvers.network.deep_paths import deep_path
from nx_lpig.solvers.network.interval_blocks import solve_with_leaves
from nx_lpig.solvers.network.narrow.attempts import Narrow
from nx_lpig.solvers.network.network import Network
from nx_lpig.solvers.network.part import Part


class Passes:
    """Answers questions about parts of one network, and remembers them for the next pass."""

    def __init__(self, network: Network, request: Request) -> None:
        self.network, self._report = network, request.report
        self.request = replace(request, report=self.report)
        self._best: Answer | None = None
        self._parts: dict[tuple[int, tuple[int, ...]], tuple[dict[int, int], Part]] = {}
        self._waiting: int | None = None  # in a thorough pass, the nodes of the open parts to come
        self._methods: dict[Hashable, str] = {}  # what gave each part its answer

    def run(self, one_pass: Callable[[Answer], Answer], first: Answer) -> Answer:
        """Improve on the `first` answer. Each pass is given the best so far."""
        self._best = best = first
        while True:
            self._best = best = improved(best, one_pass(best))
            runs = Counter(self._methods.values())
            self.request.log.record(
                "quick pass" if self._waiting is None else "thorough pass", **runs
            )
            self.report(best.weight, best.bound)
            if is_settled(best, self.request.target) or self.request.expired():
                return best._replace(method=max(runs, key=_rank, default="depth-first"))
            parts = [part for _, part in self._parts.values()]
            self._waiting = sum(len(part.network) for part in parts if not is_settled(part.best))

    def report(self, weight: int, bound: int) -> None:
        if self._best is not None:
            weight, bound = max(weight, self._best.weight), min(bound, self._best.bound)
        self._report(weight, max(weight, bound))

    def solve(
        self,
        nodes: IntArray,
        request: Request,
        bonus: dict[int, int] | None = None,
        ends: tuple[int, ...] = (),
    ) -> Answer | None:
        """The answer within `nodes`, or None if time ran out first.

        The ends and the keys of `bonus` are positions in `nodes`. The path is of node numbers.
        """
        key, bonus = (int(nodes[1]), ends), bonus or {}
        earlier_bonus, part = self._parts.get(key, (None, None))
        if bonus != earlier_bonus:
            if request.expired():
                return None
            part = self._new_part(nodes, bonus, ends, part)
            self._parts[key] = bonus, part
        assert part is not None
        if not (is_settled(part.best, request.target) or request.expired()):
            request = replace(request, log=StageLog())
            if not part.is_started:
                part.start(request)
            if self._waiting is not None:
                share = len(nodes) / max(self._waiting, len(nodes))
                self._waiting -= len(nodes)
                part.finish(replace(request, deadline=Share(request.deadline, share)))
            self._methods[key] = part.best.method
        return part.best._replace(path=nodes[part.best.path])

    def _new_part(
        self, nodes: IntArray, bonus: dict[int, int], ends: tuple[int, ...], earlier: Part | None
    ) -> Part:
        network = replace(self.network.induced(nodes), ends=ends)
        if bonus:
            gain = np.zeros(len(nodes), network.node_weight.dtype)
            gain[[*bonus]] = [*bonus.values()]
            network = replace(network, before=gain, after=gain)
        return Part(network, zeros(0) if earlier is None else earlier.best.path)

    def solve_whole(self) -> Answer:
        nodes, first = arange(len(self.network)), deep_path(self.network)
        ends = self.network.ends
        return self.run(lambda best: self.solve(nodes, self.request, ends=ends) or best, first)

    def heaviest_cycle(self, parts: list[IntArray]) -> Answer:
        """Each part has a cycle through each of its nodes, and every cycle lies in one of them."""
        network = self.network
        if not parts:
            return network.answer([], "depth-first")
        if len(parts) > 1 and (found := self.solve_if_narrow(network)):
            return found
        bounds = [int(network.share_of_ceiling[nodes].sum()) for nodes in parts]
        nodes = parts[bounds.index(max(bounds))]
        first = network.answer(nodes[deep_path(network.induced(nodes)).path], "", max(bounds))

        def attempt(i: int, request: Request) -> Answer | None:
            return self.solve(parts[i], request)

        return self.run(lambda best: best_candidate(bounds, attempt, best, self.request), first)

    def solve_if_narrow(self, network: Network) -> Answer | None:
        """Many blocks cost less in one run of the tables than in one run each."""
        if network.model is not None:
            return None
        narrow = Narrow(network)
        if found := narrow.attempt(narrow.quick_work, self.request):
            self.request.log.record("tables", nodes=len(network), edges=len(network.edges.tail))
        return found

    def solve_if_interval(self, nodes: IntArray, request: Request) -> Answer | None:
        """The heaviest path within `nodes`, if they form an interval graph."""
        found = solve_with_leaves(self.network.induced(nodes), replace(request, log=StageLog()))
        if found:
            self._methods[int(nodes[0])] = found.method
        return found and found._replace(path=nodes[found.path])


def _rank(method: str) -> int:
    return METHODS.index(method if method in METHODS else None)
