"""A status line for long work, on a terminal and only there."""

import contextlib
import logging
import shutil
import sys
import threading
import time
from collections.abc import Iterator

from nx_lpig.core.stages import logger

_QUIET_SECONDS = 0.5
_CLEAR_LINE = "\r\x1b[K"


class Status(logging.Handler):
    """Shows `detail` once the work has set it, and until then the last stage that was logged."""

    def __init__(self, activity: str) -> None:
        super().__init__()
        self.activity, self.detail, self.stage = activity, "", ""

    def emit(self, record: logging.LogRecord) -> None:
        self.stage = f"finished {record.getMessage()}"


@contextlib.contextmanager
def progress(activity: str) -> Iterator[Status]:
    finished, status, started = threading.Event(), Status(activity), time.monotonic()
    if not sys.stderr.isatty():
        yield status
        return

    def show() -> None:
        shown = False
        while not finished.wait(_QUIET_SECONDS):
            seconds = time.monotonic() - started
            line = f"{status.activity}, {seconds:.0f} s: {status.detail or status.stage}"
            line = line.rstrip(": ")[: shutil.get_terminal_size().columns - 1]
            print(_CLEAR_LINE + line, end="", file=sys.stderr, flush=True)
            shown = True
        if shown:
            print(_CLEAR_LINE, end="", file=sys.stderr, flush=True)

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
