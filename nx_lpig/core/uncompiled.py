"""Say once that the loops are running as plain Python, when that begins to matter, and why."""

import functools
import itertools
import os
import shutil
import sys
import sysconfig
import warnings
from pathlib import Path

_LARGE = 10_000  # nodes
_MANY_CHECKS = 100  # for Ctrl-C, which an uncompiled loop makes some dozens of times a second
_COMPILERS = {
    "win32": 'Microsoft\'s C++ Build Tools, with "Desktop development with C++"',
    "darwin": "one with `xcode-select --install`",
}
_AGAIN = "run the same `pip install` again, with `--force-reinstall --no-cache-dir`"

_checks = itertools.count(1)


def is_compiled() -> bool:
    from nx_lpig.core import model  # which, uncompiled, imports this module

    return not str(model.__file__).endswith(".py")


def warn_if_slow(node_count: int) -> None:
    if node_count >= _LARGE:
        warn_once()


def note_work() -> None:
    """A graph with few nodes can be slow too, if it is dense or hard."""
    if next(_checks) == _MANY_CHECKS:
        warn_once()


@functools.cache
def warn_once() -> None:
    if not is_compiled():
        warnings.warn(
            "nx_lpig is running uncompiled, which is exact but far slower on large graphs. "
            + cause(Path(__file__).parents[2]),
            RuntimeWarning,
            stacklevel=3,
        )


def cause(home: Path) -> str:
    """With its remedy. `home` is the folder from which the package was imported."""
    compiler = _COMPILERS.get(sys.platform, "one, such as GCC or Clang")
    command = (os.environ.get("CC") or sysconfig.get_config_var("CC") or "").split()
    if command and not shutil.which(command[0]):
        return f"No C compiler was found. Install {compiler}, and {_AGAIN}."
    if not Path(sysconfig.get_config_h_filename()).exists():
        return f"Python's C headers are missing. Install them (python3-dev), and {_AGAIN}."
    # Windows keeps its compiler off the PATH, so there is no telling whether it has one.
    needs = "" if command else f" Compiling needs {compiler}."
    if (home / "setup.py").exists():
        return (
            f"It was imported from the source in {home}, which has not been built for this "
            f"Python. Run `pip install -e .` there.{needs}"
        )
    return (
        f"It was installed without its compiled modules.{needs} "
        f"To mend that, {_AGAIN}; `-v` shows any error."
    )
