"""The bound on a case: the best path of its plain instance, by the default solver."""

from dataclasses import replace

import numpy as np

from nx_lpig.core.arrays import BoolArray, arange
from nx_lpig.core.request import Request
from nx_lpig.core.stages import StageLog
from nx_lpig.core.sums import add_by, total
from nx_lpig.core.widths import packed
from nx_lpig.solvers.interval.fixed_ends.cases import Case
from nx_lpig.solvers.interval.fixed_ends.problem import Problem, silent
from nx_lpig.solvers.interval.fixed_ends.ranges import Spans
from nx_lpig.solvers.interval.fixed_ends.reduced import Reduced
from nx_lpig.solvers.interval.instance import Instance
from nx_lpig.solvers.interval.search import choose


class Bounds:
    """What a path must touch is given a *heavy* weight, more than that of the whole graph."""

    def __init__(self, problem: Problem, request: Request) -> None:
        self._request, self.count = replace(request, report=silent), 0
        self._end_weight = int(problem.weight[list(problem.ends)].sum())
        self._heavy = problem.ceiling() + 1
        room = self._heavy * (len(problem) + 3)  # for each node and each leaf to be heavy
        self._one_heavy = packed(np.array([self._heavy], object), room)
        self.reduced = Reduced(problem, room)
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
        found = choose(instance, replace(self._request, target=target + surplus, log=StageLog()))
        kept[kept] = found.chosen[1:-1]
        return found.bound - surplus, kept if found.weight >= found.bound else None
