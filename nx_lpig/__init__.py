"""Exact longest paths and cycles for networkx, in interval graphs and in any other graph.

The names in `__all__` are the public interface. Every submodule is private.
"""

import importlib
from typing import TYPE_CHECKING, Any

# networkx imports this package whenever it is imported itself, to list its backends. So nothing is
# loaded here until it is asked for.
if TYPE_CHECKING:
    from nx_lpig.certificates import Certificate, certify, verify
    from nx_lpig.core.solution import Solution
    from nx_lpig.core.stages import Stage
    from nx_lpig.covers import hamiltonian_path, minimum_path_cover
    from nx_lpig.cycles import hamiltonian_cycle, longest_cycle
    from nx_lpig.deletion_sets import proper_interval_deletion_set
    from nx_lpig.drawing.draw import draw
    from nx_lpig.errors import (
        InvalidInputError,
        NotIntervalGraphError,
        TimeLimitError,
        TooLargeError,
        WorkLimitError,
    )
    from nx_lpig.files.reading import read_graph, read_intervals
    from nx_lpig.interval_graphs import interval_representation, is_interval_graph
    from nx_lpig.intervals.graph import IntervalGraph
    from nx_lpig.matching import find_matching, matching_kernel
    from nx_lpig.paths import longest_path, longest_path_by_group, longest_path_length, solve
    from nx_lpig.rankings import longest_path_lengths, longest_simple_paths
    from nx_lpig.trails import longest_trail

__version__ = "0.1.0"

__all__ = [
    "Certificate",
    "IntervalGraph",
    "InvalidInputError",
    "NotIntervalGraphError",
    "Solution",
    "Stage",
    "TimeLimitError",
    "TooLargeError",
    "WorkLimitError",
    "certify",
    "draw",
    "find_matching",
    "hamiltonian_cycle",
    "hamiltonian_path",
    "interval_representation",
    "is_interval_graph",
    "longest_cycle",
    "longest_path",
    "longest_path_by_group",
    "longest_path_length",
    "longest_path_lengths",
    "longest_simple_paths",
    "longest_trail",
    "matching_kernel",
    "minimum_path_cover",
    "proper_interval_deletion_set",
    "read_graph",
    "read_intervals",
    "solve",
    "verify",
]

_HOMES = {
    "certificates": ("Certificate", "certify", "verify"),
    "cycles": ("hamiltonian_cycle", "longest_cycle"),
    "covers": ("hamiltonian_path", "minimum_path_cover"),
    "deletion_sets": ("proper_interval_deletion_set",),
    "drawing.draw": ("draw",),
    "errors": (
        "InvalidInputError",
        "NotIntervalGraphError",
        "TimeLimitError",
        "TooLargeError",
        "WorkLimitError",
    ),
    "files.reading": ("read_graph", "read_intervals"),
    "intervals.graph": ("IntervalGraph",),
    "matching": ("find_matching", "matching_kernel"),
    "paths": ("longest_path", "longest_path_by_group", "longest_path_length", "solve"),
    "rankings": ("longest_path_lengths", "longest_simple_paths"),
    "trails": ("longest_trail",),
    "interval_graphs": ("interval_representation", "is_interval_graph"),
    "core.solution": ("Solution",),
    "core.stages": ("Stage",),
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            globals()[name] = getattr(importlib.import_module(f"{__name__}.{module}"), name)
            return globals()[name]
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
