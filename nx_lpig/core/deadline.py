"""The moment at which a search must make do with what it has."""

import math
import time
from contextvars import ContextVar
from numbers import Real

from nx_lpig.core.stages import logger
from nx_lpig.errors import InvalidInputError, TimeLimitError, TooLargeError

PATIENCE = 10  # seconds after which a search without a limit says so

_ADVICE = (
    "Pass time_limit to stop it with the best answer so far, or progress=True to solve to watch it."
)


class Deadline:
    """`refusal` is the lack of memory that ended a timed search early, if one did."""

    def __init__(self, time_limit: float | None = None, advice: str = _ADVICE) -> None:
        now, seconds = time.monotonic(), math.inf if time_limit is None else _checked(time_limit)
        self._due, self._advice, self.is_set = now + seconds, advice, seconds < math.inf
        self._warning_due = math.inf if self.is_set else now + PATIENCE
        self.refusal: TooLargeError | None = None

    def seconds_left(self) -> float:
        if (now := time.monotonic()) > self._warning_due:
            self._warning_due = math.inf
            logger.warning(
                "The search has run for %s s, and may be long. %s", PATIENCE, self._advice
            )
        return max(self._due - now, 0.0)

    def has_passed(self) -> bool:
        return not self.seconds_left()

    def expire(self, refusal: TooLargeError | None = None) -> None:
        self._due, self.refusal = -math.inf, refusal

    def enforce(self) -> None:
        """For work that has no best so far."""
        if self.has_passed():
            raise self.refusal or TimeLimitError(
                "the time limit passed before the answer was proved"
            )

    def pause(self) -> None:
        self._paused_at = time.monotonic()

    def resume(self) -> None:
        """The time since `pause` does not count."""
        idle = time.monotonic() - self._paused_at
        self._due, self._warning_due = self._due + idle, self._warning_due + idle

    def cutting_short(self) -> "_Enforcement":
        """Leave the block, from within any compiled loop, once the deadline has passed.

        Whoever sets a deadline makes do with the best so far, so a lack of memory ends it too.
        """
        return _Enforcement(self)


def _checked(time_limit: object) -> float:
    if isinstance(time_limit, bool) or not (
        isinstance(time_limit, Real) and float(time_limit) >= 0
    ):
        raise InvalidInputError(f"time_limit must be 0 or more seconds, not {time_limit!r}")
    return float(time_limit)


class Share(Deadline):
    """A share of the time that is left."""

    def __init__(self, whole: Deadline, share: float) -> None:
        super().__init__(whole.seconds_left() * share)
        self._whole, self.is_set, self._warning_due = whole, whole.is_set, math.inf

    def seconds_left(self) -> float:
        return min(super().seconds_left(), self._whole.seconds_left())

    def expire(self, refusal: TooLargeError | None = None) -> None:
        self._whole.expire(refusal)

    def cancel(self) -> None:
        """End this share alone."""
        super().expire()


class _OutOfTime(BaseException):
    """No handler of errors may stop it on its way out of a loop."""


_enforced: ContextVar[Deadline | None] = ContextVar("enforced", default=None)


class _Enforcement:
    def __init__(self, deadline: Deadline) -> None:
        self._deadline = deadline

    def __enter__(self) -> None:
        self._token = _enforced.set(self._deadline)

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> bool:
        _enforced.reset(self._token)
        if isinstance(error, TooLargeError) and self._deadline.is_set:
            self._deadline.expire(error)
            return True
        return isinstance(error, _OutOfTime)


def check_deadline() -> None:
    if (deadline := _enforced.get()) and deadline.has_passed():
        raise _OutOfTime
