"""Fixed ends that take no leaf: a branch and bound in which each case is a plain instance.

The best points of a case either can be rerouted to the ends, or have a trap that splits the case.
A dive looks for a path, and for the trap that costs the most to get out of.
"""

from collections import deque
from dataclasses import replace

import numpy as np

from nx_lpig.core.arrays import BoolArray, arange
from nx_lpig.core.deadline import check_deadline
from nx_lpig.core.incumbent import Incumbent
from nx_lpig.core.query import Query
from nx_lpig.core.sums import total
from nx_lpig.core.weighted_model import WeightedModel
from nx_lpig.solvers.interval.fixed_ends.bounding import Bounds, CaseQueue, Solved
from nx_lpig.solvers.interval.fixed_ends.cases import Case
from nx_lpig.solvers.interval.fixed_ends.ranges import LEFT, RIGHT, hull
from nx_lpig.solvers.interval.fixed_ends.rerouting import Route, reroute
from nx_lpig.solvers.interval.fixed_ends.traps import Trap, widenings

METHOD = "slides"
_LEAST_BUDGET = 100  # bounds, and one more for each node, before the solver for networks takes over
_KNOWN_TRAPS = 8


def solve_by_branching(graph: WeightedModel, query: Query, best: Incumbent) -> None:
    """The query has fixed ends, and no bonus."""
    search = _Branching(graph, query, best.part())
    with best.deadline.cutting_short():
        search.run()
    best.log.method = METHOD
    best.log.record(METHOD, bounds=search.bounds.count)


class _Branching:
    def __init__(self, graph: WeightedModel, query: Query, best: Incumbent) -> None:
        self.graph, self.query, self.best = graph, query, best
        self.bounds = Bounds(graph, query, best)
        self._known: deque[Trap] = deque(maxlen=_KNOWN_TRAPS)  # the latest that had a cost
        best.tighten(total(graph.by_row()))
        if query.free_ends:
            best.offer(alone := np.array(query.ends), graph.weigh(alone, query))

    def run(self) -> None:
        whole, unsplit = self.bounds.whole, 0
        sides = [(LEFT, RIGHT)] if whole.ends[1:] else [(LEFT,), (RIGHT,)]
        queue = self._queue([replace(whole, sides=both) for both in sides], self.best.bound)
        while solved := self._next_definite(queue, probes=True):
            self.best.tighten(max(solved.bound, unsplit))
            if self.bounds.count > _LEAST_BUDGET + len(self.graph.model):
                return
            if len(self.best.path) <= 1:
                self._offer_straight(whole, solved.chosen)
                self._rush(solved)
            if trap := self._dive(solved):
                queue.push(trap.split(solved.case), solved.bound, solved.chosen)
            else:
                unsplit = max(unsplit, solved.bound)
        self.best.tighten(max(unsplit, self.best.cutoff - 1))

    def _rush(self, solved: Solved | None) -> None:
        """A good path after few bounds, for a time limit: always hold the longest exit."""
        while solved and solved.bound >= self.best.cutoff:
            case, bound, chosen = solved
            if isinstance(found := reroute(case, chosen), Route):
                self._offer(chosen, found)
                return
            longest = [other.with_best_of_pool() for other in found.split(case)]
            newly_held = [other for other in longest if other.held != case.held]
            solved = self._next_definite(self._queue(newly_held, bound, chosen))

    def _dive(self, solved: Solved | None) -> Trap | None:
        """Take the best way out of one trap after another, and return the dearest of them.

        One with more walls counts as dearer, since its cost is harder to get round.
        """
        dearest, most = None, (0, 1)
        while solved and solved.bound >= self.best.cutoff:
            check_deadline()
            case, bound, chosen = solved
            found = reroute(case, chosen)
            if isinstance(found, Route) and self._offer(chosen, found):
                break
            way_out = None if isinstance(found, Route) else _admitting(found.split(case), chosen)
            if isinstance(found, Route) or (way_out and way_out.held == case.held):
                solved = self._next_definite(self._queue(_with_one_more_exit(case), bound, chosen))
            elif way_out:
                solved = Solved(way_out, bound, chosen)
            else:
                traps = *self._known, *widenings(found, case, chosen)
                trap = next((t for t in traps if not _admitting(t.split(case), chosen)), found)
                solved = self._next_definite(self._queue(trap.split(case), bound))
                loss = bound - (solved.bound if solved else self.best.cutoff - 1)
                if loss and trap.walled and trap not in self._known:
                    self._known.appendleft(trap)
                if loss and (len(trap.walled), loss) >= most:
                    dearest, most = trap, (len(trap.walled), loss)
        return dearest

    def _next_definite(self, queue: CaseQueue, probes: bool = False) -> Solved | None:
        """The best case that has no pool, with points that touch its ends. Others are halved."""
        while solved := queue.pop():
            case, bound, chosen = solved
            if not case.pool and case.missed_end(chosen) is None:
                break
            bound = self._probe(solved) if probes else bound
            queue.push(case.halved(chosen), bound, chosen if case.pool else None)
        return solved

    def _probe(self, solved: Solved | None) -> int:
        """A bound from the known traps alone, which saves finding them again in each half."""
        queue = self._queue([], 0)
        while solved:
            case, bound, chosen = solved
            splits = (trap.split(case.relaxed()) for trap in self._known)
            cases = next((some for some in splits if not any(c.admits(chosen) for c in some)), None)
            if cases is None:
                return bound
            queue.push(cases, bound)
            solved = queue.pop()
        return -1

    def _queue(self, cases: list[Case], bound: int, chosen: BoolArray | None = None) -> CaseQueue:
        queue = CaseQueue(self.bounds, self.best)
        queue.push(cases, bound, chosen)
        return queue

    def _offer_straight(self, whole: Case, chosen: BoolArray) -> None:
        """The parts of a path that need no slide, in case time runs out in the first dive."""
        (first, last), points = hull(whole.ends), arange(len(chosen))
        onward, back = chosen & (points >= first), chosen & (points <= last)
        for part in [onward & back] if whole.ends[1:] else [onward, back]:
            if isinstance(route := reroute(whole, part), Route):
                self._offer(part, route)

    def _offer(self, chosen: BoolArray, route: Route) -> bool:
        """Whether the route is a path."""
        path = self.bounds.reduced.path(chosen, route)
        if len(path):
            self.best.offer(path, self.graph.weigh(path, self.query))
        return len(path) > 0


def _admitting(cases: list[Case], chosen: BoolArray) -> Case | None:
    """The first that admits the points, with any pool narrowed down to one connector."""
    for case in cases:
        if case.admits(chosen):
            found = _admitting(case.halved(chosen), chosen) if case.pool else case
            if found:
                return found
    return None


def _with_one_more_exit(case: Case) -> list[Case]:
    """Where the slides of two ends get in each other's way. These cases may leave out paths."""
    ends = hull(case.ends)
    cases = Trap((0, 1), ends, ends, ends).split(case)
    return [other for other in cases if other.pool or len(other.held) > len(case.held)]
