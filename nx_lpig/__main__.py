"""The command as a process of its own."""

import gc
import sys
from typing import NoReturn

from nx_lpig.cli.main import main

_OBJECTS_BETWEEN_COLLECTIONS = 200_000


def run() -> NoReturn:
    # Searching the imported modules for garbage, at the start and the exit, is a tenth of a run.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    status = main()
    gc.freeze()
    sys.exit(status)


if __name__ == "__main__":
    run()
