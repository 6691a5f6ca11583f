"""A status line for long work, on a terminal and only there."""

import contextlib
import logging
import sys
import threading
import time
from collections.abc import Iterator

from nx_lpig.core.stages import logger

_QUIET_SECONDS = 0.5
_CLEAR_LINE = "\r\x1b[K"


class _LastStage(logging.Handler):
    text = ""

    def emit(self, record: logging.LogRecord) -> None:
        self.text = f" (finished {record.getMessage()})"


@contextlib.contextmanager
def progress(activity: str) -> Iterator[None]:
    if not sys.stderr.isatty():
        yield
        return
    finished, stage, started = threading.Event(), _LastStage(), time.monotonic()

    def show() -> None:
        shown = False
        while not finished.wait(_QUIET_SECONDS):
            status = f"{activity}, {time.monotonic() - started:.0f} s{stage.text}"
            print(_CLEAR_LINE + status[:78], end="", file=sys.stderr, flush=True)
            shown = True
        if shown:
            print(_CLEAR_LINE, end="", file=sys.stderr, flush=True)

    thread = threading.Thread(target=show, daemon=True)
    logger.setLevel(logging.DEBUG)
    logger.addHandler(stage)
    thread.start()
    try:
        yield
    finally:
        finished.set()
        thread.join()
        logger.removeHandler(stage)
