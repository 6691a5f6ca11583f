"""Say why the loops are running as plain Python."""

import functools
import os
import shutil
import sysconfig
import warnings
from pathlib import Path

from nx_lpig.core import model

_LARGE = 10_000


def warn_if_slow(node_count: int) -> None:
    if node_count >= _LARGE and str(model.__file__).endswith(".py"):
        _warn_once()


@functools.cache
def _warn_once() -> None:
    warnings.warn(
        "nx_lpig is running uncompiled, which is exact but far slower on large graphs. "
        + cause(Path(__file__).parents[2]),
        RuntimeWarning,
        stacklevel=3,
    )


def cause(home: Path) -> str:
    """`home` is the folder from which the package was imported."""
    if (home / "setup.py").exists() and _has_compiler():
        return (
            f"It was imported from the source in {home}, which has not been built for this "
            "Python. Run `pip install -e .` there."
        )
    if _has_compiler():
        return "It was installed without its compiled modules. `pip install -v` shows why."
    return "No C compiler was found. Install one, and then nx-lpig again."


def _has_compiler() -> bool:
    command = (os.environ.get("CC") or sysconfig.get_config_var("CC") or "").split()
    return not command or bool(shutil.which(command[0]))  # on Windows there is no telling
