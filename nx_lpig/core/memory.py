"""Refuse work that would not fit in memory."""

import contextlib
import ctypes
import math
import os
import sys
from collections.abc import Callable
from pathlib import Path

from nx_lpig.errors import TooLargeError

_ALWAYS_FITS = 2**26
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
    return min(limit for limit in (*_limits(), sys.maxsize) if limit > 0) * 3 // 4


if sys.platform == "win32":

    class _MemoryStatus(ctypes.Structure):
        """MEMORYSTATUSEX, of sysinfoapi.h."""

        _fields_ = (
            ("length", ctypes.c_uint32),
            ("load", ctypes.c_uint32),
            ("physical", ctypes.c_uint64),
            ("free_physical", ctypes.c_uint64),
            ("commit_limit", ctypes.c_uint64),  # of the system or of this process, if that is less
            ("free_commit", ctypes.c_uint64),
            ("address_space", ctypes.c_uint64),
            ("free_address_space", ctypes.c_uint64),
            ("reserved", ctypes.c_uint64),
        )

    def _limits() -> list[int]:
        status = _MemoryStatus(length=ctypes.sizeof(_MemoryStatus))
        # Not `ctypes.windll`, whose functions other libraries give argument types of their own.
        if not ctypes.WinDLL("kernel32").GlobalMemoryStatusEx(ctypes.byref(status)):
            raise ctypes.WinError()
        return [status.physical, status.commit_limit, status.address_space]

else:

    def _limits() -> list[int]:
        import resource

        limits = [
            os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"),
            resource.getrlimit(resource.RLIMIT_AS)[0],
        ]
        for path in _CONTAINER_LIMITS:
            with contextlib.suppress(OSError, ValueError):
                limits.append(int(Path(path).read_text("ascii")))
        return limits
