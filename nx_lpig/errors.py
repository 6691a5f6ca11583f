"""The errors that nx-lpig raises. Each is a `networkx.NetworkXError`."""

import reprlib
from collections.abc import Hashable, Sequence
from typing import Any

import networkx as nx

_brief = reprlib.Repr()
_brief.maxlist = 50
_brief.maxstring = _brief.maxother = 120


class NotIntervalGraphError(nx.NetworkXError):
    """The graph is not an interval graph.

    Attributes
    ----------
    kind : str
        ``"hole"`` or ``"asteroidal triple"``.
    witness : list
        For a hole, a chordless cycle of four or more nodes, in order. For an asteroidal triple,
        three nodes of which any two are joined by a path that avoids the third's neighbours.
    """

    def __init__(self, kind: str, witness: Sequence[Hashable]) -> None:
        self.kind = kind
        self.witness = list(witness)
        found = "a hole (a chordless cycle)" if kind == "hole" else "an asteroidal triple"
        super().__init__(
            f"not an interval graph: nodes {_brief.repr(self.witness)} form {found}. The "
            "functions that find a path or a cycle take any graph with fallback=True."
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.kind, self.witness)


class InvalidInputError(nx.NetworkXError, ValueError):
    """An interval, a weight, an argument or a file is unusable. Also a `ValueError`."""


class TooLargeError(nx.NetworkXError, MemoryError):
    """A step was too large to start; the message has the estimate. Also a `MemoryError`."""


class TimeLimitError(nx.NetworkXError):
    """The time limit came before the exact answer.

    Attributes
    ----------
    solution : Solution or None
        The best so far, with its bound. `longest_path_by_group` gives a dict with one for each
        group, and `proper_interval_deletion_set` its best set.
    """

    def __init__(self, message: str, solution: Any = None) -> None:
        super().__init__(message)
        self.solution = solution


class WorkLimitError(nx.NetworkXError):
    """An exact search stopped at its work limit.

    Attributes
    ----------
    lower, upper : int
        Proven bounds on the size of a smallest set.
    best : set
        A valid set of `upper` nodes.
    """

    def __init__(self, lower: int, best: set[Any]) -> None:
        self.lower, self.upper, self.best = lower, len(best), best
        super().__init__(
            f"the exact search reached its work limit: a minimum set has between {lower} and "
            f"{len(best)} nodes. `exact=False` gives a minimal one."
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.lower, self.best)
