"""The best answer so far, which every solver offers its paths and bounds to."""

import contextlib
import math
from collections.abc import Callable, Iterator
from typing import Any, TypeAlias, cast

from numpy.typing import NDArray

from nx_lpig.core.arrays import zeros
from nx_lpig.core.deadline import Deadline, Share
from nx_lpig.core.stages import StageLog

Path: TypeAlias = NDArray[Any]  # its nodes in order or, within the interval solver, its points
Lift: TypeAlias = Callable[[Path], Path]
Test: TypeAlias = Callable[[Path], bool]

_NO_PATH, _NO_BOUND = zeros(0), cast(int, math.inf)


class Incumbent:
    """The heaviest `path` so far, and a `bound` on all. `weight` counts only if one `is_found`.

    A search is over when the bound falls below the `cutoff`, the least weight still worth finding.
    That starts at the `floor`, which every answer reaches. A subproblem has an incumbent of its
    own, made by `part` or `aside`.
    """

    def __init__(
        self,
        floor: int = 0,
        deadline: Deadline | None = None,
        log: StageLog | None = None,
        report: Callable[[], None] = lambda: None,
    ) -> None:
        self.floor = self.cutoff = self.weight = floor
        self.is_found, self.bound = False, _NO_BOUND
        self.deadline, self.log, self.report = deadline or Deadline(), log or StageLog(), report
        self._path: Path | Callable[[], Path] = _NO_PATH

    @property
    def path(self) -> Path:
        """Empty if none is found."""
        if callable(self._path):
            self._path = self._path()
        return self._path

    @property
    def is_settled(self) -> bool:
        return self.bound < self.cutoff

    @property
    def is_over(self) -> bool:
        return self.is_settled or self.deadline.has_passed()

    def offer(self, path: Path | Callable[[], Path], weight: int) -> None:
        """Keep it if it is the heaviest so far. A function is called only if the path is read."""
        if weight > self.weight or not self.is_found:
            self._path, self.weight, self.is_found = path, weight, True
            if weight >= self.cutoff:
                self.cutoff = weight + 1
            if weight > self.bound:
                self.bound = weight
            self._pass_on_path()

    def tighten(self, bound: int) -> None:
        """No answer outweighs both this and the best so far."""
        if self.is_found and bound < self.weight:
            bound = self.weight
        if bound < self.bound:
            self.bound = bound
            self._pass_on_bound()

    def settle(self) -> None:
        """Every answer that reaches the cutoff has been tried."""
        self.tighten(self.cutoff - 1)

    def resume(self, earlier: "Incumbent") -> "Incumbent":
        """Take over what an earlier search knew of the same problem."""
        self.tighten(earlier.bound)
        if earlier.is_found:
            self.offer(lambda: earlier.path, earlier.weight)
        return self

    def part(
        self,
        lift: Lift | None = None,
        *,
        gain: int = 0,
        doubt: int = 0,
        others: int | None = None,
        admits: Test | None = None,
    ) -> "Incumbent":
        """For a subproblem whose answers, once lifted, are answers here that weigh `gain` more.

        The best answer that one of them stands for may weigh up to `doubt` more still. `others`
        bounds the answers that the subproblem leaves out. If some of its paths stand for no answer,
        `admits` tells which do, once they are lifted.
        """
        return _Part(self, lift, gain, doubt, others, admits)

    def aside(self, floor: int) -> "Incumbent":
        """For a problem of its own, which shares only the deadline."""
        return Incumbent(floor, self.deadline, None, self.report)

    @contextlib.contextmanager
    def with_time_share(self, share: float) -> Iterator[None]:
        whole, self.deadline = self.deadline, Share(self.deadline, share)
        try:
            yield
        finally:
            self.deadline = whole

    def _pass_on_path(self) -> None:
        self.report()

    def _pass_on_bound(self) -> None:
        self.report()


class _Part(Incumbent):
    def __init__(
        self,
        whole: Incumbent,
        lift: Lift | None,
        gain: int,
        doubt: int,
        others: int | None,
        admits: Test | None,
    ) -> None:
        super().__init__(whole.floor - gain, whole.deadline, whole.log, whole.report)
        self.cutoff = whole.cutoff - gain - doubt
        self._whole, self._lift, self._others = whole, lift, others
        self._gain, self._doubt, self._admits = gain, doubt, admits

    def _pass_on_path(self) -> None:
        if self.weight < self.floor:  # it lacks a heavy node that stands for a demand
            return
        if self._admits is None:
            self._whole.offer(self._lifted, self.weight + self._gain)
        elif self._admits(path := self._lifted()):
            self._whole.offer(path, self.weight + self._gain)

    def _lifted(self) -> Path:
        return self.path if self._lift is None else self._lift(self.path)

    def _pass_on_bound(self) -> None:
        bound = self.bound + self._gain + self._doubt
        self._whole.tighten(bound if self._others is None else max(bound, self._others))


def best_first(
    bounds: list[int], attempt: Callable[[int, Incumbent], object], best: Incumbent
) -> None:
    """Attempt the cases from the highest bound down, while they can win. Lowers the `bounds`.

    The first attempt is made even if time has run out.
    """
    order = sorted(range(len(bounds)), key=bounds.__getitem__, reverse=True)
    earlier = best.cutoff - 1
    for i, later in zip(order, [*(bounds[i] for i in order[1:]), earlier]):
        if bounds[i] < best.cutoff:
            break
        case = best.part(others=max(earlier, later))
        case.tighten(bounds[i])
        attempt(i, case)
        bounds[i], earlier = case.bound, max(earlier, case.bound)
        if best.deadline.has_passed():
            break
    best.tighten(max(bounds, default=best.cutoff - 1))
