"""A minimum proper interval deletion set, by branch and bound on claws.

No polynomial algorithm for this is known. The search splits the graph into parts that share no
claw, and in each either deletes a vertex of a claw or commits to keeping it.
"""

from collections.abc import Iterable, Iterator
from typing import TypeAlias, cast

import networkx as nx

from nx_lpig.core.deadline import Deadline
from nx_lpig.intervals.index import IntervalIndex, Span
from nx_lpig.solvers.paper.representation import Representation

Vertices: TypeAlias = frozenset[int]

_INDEX_COST = 40  # of adding a vertex to the index, in visits to a neighbour
_DEEPEST = 300
_CHECK_EVERY = 10_000  # visits, between two looks at the clock


class OutOfWorkError(Exception):
    pass


class ClawSearch:
    """Raises `OutOfWorkError` after about `work` visits to a neighbour, or at the deadline."""

    def __init__(
        self, graph: Representation, centers: Iterable[int], work: float, deadline: Deadline
    ) -> None:
        self._left: list[int] = graph.left.tolist()
        self._right: list[int] = graph.right.tolist()
        self._centers = set(centers)
        self._work, self._deadline, self._unchecked = work, deadline, _CHECK_EVERY
        self._neighbors: dict[int, list[int]] = {}
        # For a part and its kept vertices: a lower bound, and a set of that size if one is known.
        self._known: dict[tuple[Vertices, Vertices], tuple[int, Vertices | None]] = {}

    def parts_of_component(self, vertices: range) -> list[Vertices]:
        self._spend(_INDEX_COST * len(vertices))
        spans = {v: Span.between(self._left[v], self._right[v], "both", None, v) for v in vertices}
        index = IntervalIndex(spans.items())
        for u in self._centers.intersection(vertices):
            self._neighbors[u] = cast(list[int], index.neighbors(u, spans[u]))
            self._spend(_INDEX_COST + len(self._neighbors[u]) + 1)
        return self._parts(frozenset(vertices))

    def smallest(
        self, part: Vertices, limit: int, kept: Vertices = frozenset(), depth: int = 0
    ) -> Vertices | None:
        """A minimum deletion set of a part that spares `kept`, unless it has `limit` or more."""
        key = part, kept & part
        bound, best = self._known.get(key) or (self._lower_bound(part, kept), None)
        if bound >= limit or best is not None:
            return best if bound < limit else None
        if depth > _DEEPEST:
            raise OutOfWorkError
        if (vertex := self._branching_vertex(part, kept)) is not None:
            rest = self._smallest_overall(part - {vertex}, limit - 1, kept, depth + 1)
            if rest is not None:
                best, limit = rest | {vertex}, len(rest) + 1
            if bound < limit:
                best = self.smallest(part, limit, kept | {vertex}, depth + 1) or best
        self._known[key] = limit if best is None else len(best), best
        return best

    def _smallest_overall(
        self, vertices: Vertices, limit: int, kept: Vertices, depth: int
    ) -> Vertices | None:
        parts = self._parts(vertices)
        bounds = [self._lower_bound(part, kept) for part in parts]
        spare, deleted = limit - sum(bounds), frozenset[int]()
        for part, bound in zip(parts, bounds):
            found = self.smallest(part, bound + spare, kept, depth) if spare > 0 else None
            if found is None:
                return None
            spare, deleted = spare - (len(found) - bound), deleted | found
        return deleted if spare > 0 else None

    def _parts(self, vertices: Vertices) -> list[Vertices]:
        """The groups of vertices that claws tie together. A vertex in no claw is in none."""
        groups = nx.utils.UnionFind()
        for u, around in self._neighborhoods(vertices):
            if len(leaves := self._independent(around)) >= 3:
                groups.union(u, *self._all_leaves(around, leaves))
        return sorted(map(frozenset, groups.to_sets()), key=lambda part: (len(part), min(part)))

    def _all_leaves(self, around: list[int], earliest: list[int]) -> Iterator[int]:
        """The neighbours with two disjoint others: both before, both after, or one on each side."""
        left, right = self._left, self._right
        last = max(left[v] for v in around)
        second_last = max(left[v] for v in around if right[v] < last)
        first, second = right[earliest[0]], right[earliest[1]]
        for v in around:
            if second < left[v] or right[v] < second_last or (first < left[v] and right[v] < last):
                yield v

    def _lower_bound(self, part: Vertices, kept: Vertices) -> int:
        """Pack claws that share only kept vertices. A kept centre spares at most two leaves."""
        used: set[int] = set()
        bound = 0
        for u, around in self._neighborhoods(part):
            leaves = self._independent(v for v in around if v not in used)
            if len(leaves) >= 3 and u not in used:
                if u not in kept:
                    leaves = sorted(leaves, key=lambda v: v not in kept)[:3]
                bound += len(leaves) - 2
                used.update({u, *leaves} - kept)
        return bound

    def _branching_vertex(self, part: Vertices, kept: Vertices) -> int | None:
        """A vertex of the widest claw, or None if some claw has only kept vertices."""
        widest: list[int] = []
        for u, around in self._neighborhoods(part):
            if u in kept and len(self._independent(v for v in around if v in kept)) >= 3:
                return None
            star = [u, *self._independent(around)]
            if len(star) >= 4 and len(star) > len(widest):
                widest = star
        return next(v for v in widest if v not in kept)

    def _neighborhoods(self, vertices: Vertices) -> Iterator[tuple[int, list[int]]]:
        """Each possible centre with its neighbours among `vertices`, all in the order σ."""
        self._spend(len(vertices))
        for u in sorted(vertices & self._centers):
            self._spend(len(self._neighbors[u]) + 10)
            yield u, [v for v in self._neighbors[u] if v in vertices]

    def _independent(self, vertices: Iterable[int]) -> list[int]:
        """A maximum independent set, of vertices given in the order σ."""
        chosen: list[int] = []
        for v in vertices:
            if not chosen or self._right[chosen[-1]] < self._left[v]:
                chosen.append(v)
        return chosen

    def _spend(self, work: int) -> None:
        self._unchecked += work
        if self._unchecked >= _CHECK_EVERY:
            self._work, self._unchecked = self._work - self._unchecked, 0
            if self._work < 0 or self._deadline.has_passed():
                raise OutOfWorkError
