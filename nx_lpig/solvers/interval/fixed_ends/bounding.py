"""The bound on a case, by the default solver, and a queue of cases in the order of their bounds."""

import heapq
import itertools
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from nx_lpig.core.arrays import BoolArray, arange
from nx_lpig.core.deadline import check_deadline
from nx_lpig.core.incumbent import Incumbent
from nx_lpig.core.query import Query
from nx_lpig.core.sums import add_by, total
from nx_lpig.core.weighted_model import WeightedModel
from nx_lpig.core.widths import packed
from nx_lpig.solvers.interval.fixed_ends.cases import Case
from nx_lpig.solvers.interval.fixed_ends.ranges import Spans
from nx_lpig.solvers.interval.fixed_ends.reduced import Reduced
from nx_lpig.solvers.interval.instance import Instance
from nx_lpig.solvers.interval.search import choose

_SLACK_BITS = 8  # a first try aims this many binary places below the bound


class Bounds:
    """What a path must touch is given a *heavy* weight, more than that of the whole graph."""

    def __init__(self, graph: WeightedModel, query: Query, best: Incumbent) -> None:
        assert graph.weight is not None
        self._method, self._best, self.count = query.method, best, 0
        self._end_weight = total(graph.weight[list(query.ends)])
        self._heavy = total(graph.weight) + 1
        room = self._heavy * (len(graph.weight) + 3)  # for each node and each leaf to be heavy
        self._one_heavy = packed(np.array([self._heavy], object), room)
        self.reduced = Reduced(graph.model, packed(graph.weight, room), query.ends)
        self._instance = instance = self.reduced.instance
        reach = Spans(instance.first, instance.last, instance.point_count)
        self.whole = Case(reach, self.reduced.ends)

    def weight_of(self, chosen: BoolArray) -> int:
        return self._instance.weight_of(chosen) + self._end_weight

    def of(self, case: Case, target: int) -> tuple[int, BoolArray | None]:
        """A bound on the case, and points that meet it, unless it falls short of the target.

        A heavy leaf beyond either end of the line makes the path pass all ends of the case.
        """
        self.count += 1
        case, kept = case.relaxed(), case.kept()
        forced, prepaid = np.array([*case.held], np.int64), [*case.prepaid]
        steps, ends = case.steps().among(kept), Spans.of(case.ends, len(kept)).among(kept)
        if (ends.first > ends.last).any():
            return -1, None
        weight = np.append(self._instance.weight, np.zeros(2, self._instance.dtype))
        surplus = -self._end_weight - total(weight[prepaid])
        weight[prepaid] = weight[-1]
        add_by(weight, forced, self._one_heavy.repeat(len(forced)))
        first = np.append(steps.first, [-1, ends.first.max()]) + 1
        last = np.append(steps.last, [ends.last.min(), steps.size]) + 1
        instance = Instance.from_ranges(steps.size + 2, first, last, weight).instance
        add_by(instance.own, arange(steps.size) + 1, self._instance.own[kept])
        pinned = np.append(ends.first[ends.first == ends.last], [-1, steps.size]) + 1
        add_by(instance.own, pinned, self._one_heavy.repeat(len(pinned)))
        surplus += self._heavy * (len(forced) + len(pinned))
        found = self._best.aside(floor=0)
        found.cutoff = target + surplus
        choose(instance, self._method, found)
        kept[kept] = found.path[1:-1]
        return found.bound - surplus, kept if found.weight >= found.bound else None


class Solved(NamedTuple):
    """The case admits the `chosen` points, which weigh no less than its bound."""

    case: Case
    bound: int
    chosen: BoolArray


@dataclass(order=True)
class _Entry:
    """Until a case is solved, `chosen` are the points of its parent, if they are worth a try."""

    minus_bound: int
    tries: int  # -1 once it is solved
    minus_age: int
    case: Case = field(compare=False)
    chosen: BoolArray | None = field(compare=False)


class CaseQueue:
    """A case is solved only when it comes to the front.

    Cases that fall below the cutoff are dropped. Of equal ones the newest comes first.
    """

    def __init__(self, bounds: Bounds, best: Incumbent) -> None:
        self._bounds, self._best, self._ages = bounds, best, itertools.count()
        self._heap: list[_Entry] = []

    def push(self, cases: list[Case], bound: int, chosen: BoolArray | None = None) -> None:
        for case in reversed(cases):
            heapq.heappush(self._heap, _Entry(-bound, 0, -next(self._ages), case, chosen))

    def pop(self) -> Solved | None:
        while self._heap and -self._heap[0].minus_bound >= self._best.cutoff:
            check_deadline()
            entry = heapq.heappop(self._heap)
            if entry.tries < 0 and entry.chosen is not None:
                return Solved(entry.case, -entry.minus_bound, entry.chosen)
            self._try(entry)
            heapq.heappush(self._heap, entry)
        return None

    def _try(self, entry: _Entry) -> None:
        """A search is quicker the higher it aims, so each try aims only a little lower."""
        bound, case, chosen = -entry.minus_bound, entry.case, entry.chosen
        if entry.tries:
            target = max(self._best.cutoff, bound - (bound << entry.tries - 1 >> _SLACK_BITS))
            most, entry.chosen = self._bounds.of(case, target)
            entry.minus_bound = -min(bound, most)
        elif chosen is None or self._bounds.weight_of(chosen) < bound or not case.admits(chosen):
            entry.chosen = None
        entry.tries = entry.tries + 1 if entry.chosen is None else -1
