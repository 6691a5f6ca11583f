"""The bound on a case: the best path of its plain instance, by the default solver."""

import numpy as np

from nx_lpig.core.arrays import BoolArray, arange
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
