"""The record of what each stage of a solver did."""

import itertools
import logging
import time
from collections.abc import Mapping
from dataclasses import dataclass, field

logger = logging.getLogger("nx_lpig")


@dataclass(frozen=True)
class Stage:
    """One step of a solver.

    Attributes
    ----------
    name : str
    sizes : mapping of str to int
        What was left after the step, such as ``{"points": 12, "connectors": 8}``.
    seconds : float
        Left out when stages are compared.
    """

    name: str
    sizes: Mapping[str, int]
    seconds: float = field(compare=False)

    def __str__(self) -> str:
        sizes = ", ".join(f"{name} {size:,}" for name, size in self.sizes.items())
        return f"{self.name:<14}{self.seconds:9.4f} s  {sizes}"


class StageLog:
    """Collects stages, each timed from the end of the one before. Most logs are never read.

    `method` names what ran last.
    """

    def __init__(self) -> None:
        self.method = "kernel"
        self._entries: list[tuple[str, dict[str, int], float]] = [("", {}, time.perf_counter())]

    def record(self, name: str, **sizes: int) -> None:
        self._entries.append((name, sizes, time.perf_counter()))
        if logger.isEnabledFor(logging.DEBUG):
            logger.debug("%s", name)

    @property
    def stages(self) -> tuple[Stage, ...]:
        return tuple(
            Stage(name, {key: int(size) for key, size in sizes.items()}, end - start)
            for (_, _, start), (name, sizes, end) in itertools.pairwise(self._entries)
        )
