"""Refuse work that would not fit in memory."""

import contextlib
import math
import os
import sys
from collections.abc import Callable
from pathlib import Path

from nx_lpig.errors import TooLargeError

_ALWAYS_FITS = 2**26
_ASSUMED_MEMORY = 2**33  # where the system does not tell
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def fits(size: float) -> bool:
    return size <= _ALWAYS_FITS or size <= memory_budget()


def require_memory(size: float, work: str, advice: str = "") -> None:
    if not fits(size):
        # Rounded apart, so that the two never read the same.
        needed, available = gigabytes(size), gigabytes(memory_budget(), math.floor)
        raise TooLargeError(
            f"{work} would need about {needed} of memory, and {available} is available. "
            f"{advice}".strip()
        )


def gigabytes(size: float, rounded: Callable[[float], int] = math.ceil) -> str:
    return f"{rounded(size / 1e8) / 10:,.1f} GB"


def memory_budget() -> int:
    """Bytes that one job may take: three quarters of the tightest limit on this process."""
    limits = []
    try:
        limits.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    except (AttributeError, ValueError, OSError):
        limits.append(_ASSUMED_MEMORY)
    for path in _CONTAINER_LIMITS:
        with contextlib.suppress(OSError, ValueError):
            limits.append(int(Path(path).read_text()))
    if sys.platform != "win32":
        import resource

        limits.append(resource.getrlimit(resource.RLIMIT_AS)[0])
    return min(limit for limit in limits if limit > 0) * 3 // 4
