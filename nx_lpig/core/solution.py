"""What `solve` returns."""

import functools
from dataclasses import dataclass, field
from typing import Any

from nx_lpig.core.printable import abridged
from nx_lpig.core.stages import Stage
from nx_lpig.core.weights import Number


@dataclass(frozen=True)
class Solution:
    """A path or a cycle, how good it is, and how it was found.

    Attributes
    ----------
    path : list
        The nodes, in order. A cycle or a closed trail does not repeat its first at the end.
    edges : list of tuple
        The steps in order, as ``(u, v)`` or in a multigraph ``(u, v, key)``, each turned the way
        of the path. A cycle has its closing step. Of parallel edges, this is the one that counted.
    weight : number
        The sum of the weights of its nodes and edges, or the number of nodes if there are none.
        For a trail it is then the number of edges.
    method : str
        The method that was asked for, or else the one that gave the answer. Like `stages` it
        describes one run, and its values may change in any release.
    stages : tuple of Stage
        Each step in the order run, with its time and the size that it left. Left out when
        solutions are compared.
    bound : number
        A weight that no path exceeds.
    optimal : bool
        Whether the weight meets the bound. Without a time limit it always does.
    """

    path: list[Any]
    weight: Number
    method: str
    stages: tuple[Stage, ...] = field(compare=False)
    bound: Any = None
    optimal: bool = True
    # Older pickles lack these, and read the defaults from the class.
    _is_cycle: bool = field(default=False, compare=False, kw_only=True)
    _is_trail: bool = field(default=False, compare=False, kw_only=True)
    _keys: list[Any] | None = field(default=None, compare=False, kw_only=True)

    def __post_init__(self) -> None:
        if self.bound is None:
            object.__setattr__(self, "bound", self.weight)

    @functools.cached_property
    def edges(self) -> list[tuple[Any, ...]]:
        heads = self.path[1:] + self.path[: self._is_cycle]
        return list(zip(self.path, heads, *([] if self._keys is None else [self._keys])))

    def __repr__(self) -> str:
        return (
            f"Solution(path={abridged(self.path)}, weight={self.weight!r}, bound={self.bound!r}, "
            f"optimal={self.optimal}, method={self.method!r})"
        )
