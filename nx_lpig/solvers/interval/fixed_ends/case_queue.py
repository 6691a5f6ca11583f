"""Cases in the order of their bounds, each solved only when it comes to the front."""

import heapq
import itertools
from dataclasses import dataclass, field
from typing import NamedTuple

from nx_lpig.core.arrays import BoolArray
from nx_lpig.core.deadline import check_deadline
from nx_lpig.core.incumbent import Incumbent
from nx_lpig.solvers.interval.fixed_ends.bounding import Bounds
from nx_lpig.solvers.interval.fixed_ends.cases import Case

_SLACK_BITS = 8  # a first try aims this many binary places below the bound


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
    """Cases that fall below the cutoff are dropped. Of equal ones the newest comes first."""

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
