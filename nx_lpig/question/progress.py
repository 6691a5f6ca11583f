"""A status line for long work, on a terminal and only there."""

import contextlib
import logging
import shutil
import sys
import threading
import time
from collections.abc import Callable, Iterator
from decimal import Decimal
from typing import TypeAlias

from nx_lpig.core.stages import logger
from nx_lpig.core.weights import Number
from nx_lpig.errors import InvalidInputError

Report: TypeAlias = Callable[[Number, Number], object]
Progress: TypeAlias = bool | Report | None

_QUIET_SECONDS = 0.5


class Status(logging.Handler):
    """Shows `detail` once the work has set it, and until then the last stage that was logged."""

    def __init__(self, activity: str) -> None:
        super().__init__()
        self.activity, self.detail, self.stage = activity, "", ""

    def emit(self, record: logging.LogRecord) -> None:
        self.stage = f"finished {record.getMessage()}"

    def show(self, weight: Number, bound: Number) -> None:
        self.detail = f"best {_grouped(weight)}, bound {_grouped(bound)}"


def _grouped(number: Number) -> str:
    return f"{number:,}" if isinstance(number, int | float | Decimal) else str(number)


@contextlib.contextmanager
def reporter(given: Progress) -> Iterator[Report | None]:
    """What the caller's `progress` argument asks to be told."""
    if given is True:
        with progress("solving") as status:
            yield status.show
    elif given is None or given is False:
        yield None
    elif callable(given):
        yield given
    else:
        raise InvalidInputError(f"progress must be True or a function, not {given!r}")


@contextlib.contextmanager
def progress(activity: str) -> Iterator[Status]:
    finished, status, started = threading.Event(), Status(activity), time.monotonic()
    if sys.stderr is None or not sys.stderr.isatty():  # None in a program without a console
        yield status
        return

    def show() -> None:
        shown = 0  # characters to cover with blanks: a Windows console may not obey escape codes
        while not finished.wait(_QUIET_SECONDS):
            seconds = time.monotonic() - started
            line = f"{status.activity}, {seconds:.0f} s: {status.detail or status.stage}"
            line = line.rstrip(": ")[: shutil.get_terminal_size().columns - 1]
            print(f"\r{line:{shown}}", end="", file=sys.stderr, flush=True)
            shown = len(line)
        if shown:
            print(f"\r{'':{shown}}\r", end="", file=sys.stderr, flush=True)

    thread, level = threading.Thread(target=show, daemon=True), logger.level
    logger.setLevel(logging.DEBUG)
    logger.addHandler(status)
    thread.start()
    try:
        yield status
    finally:
        finished.set()
        thread.join()
        logger.removeHandler(status)
        logger.setLevel(level)
