"""The line that each edge follows: its `geometry`, a straight one, or a bend that sets it apart."""

import re
from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import networkx as nx
import numpy as np

from nx_lpig.core.arrays import FloatArray, IntArray

_WKT_LINE = re.compile(r"\s*LINESTRING(?: ?Z)? *\((.*)\)\s*", re.IGNORECASE | re.DOTALL)
_MISFIT = 0.1  # of its length: by how much a geometry's ends may miss the nodes
_BEND, _LOOP = 0.2, 0.15  # of an edge's length, and of a typical edge's
_ALONG = np.linspace(0, 1, 33)


class Curves:
    """`straight` has a row for each pair of nodes that an edge without a geometry joins."""

    def __init__(self, graph: nx.Graph, number: Mapping[Hashable, int], points: FloatArray) -> None:
        self._points, self._is_directed = points, graph.is_directed()
        self._shapes: dict[tuple[int, int], dict[Hashable, FloatArray | None]] = {}
        straight = []
        for u, i in number.items():
            for v, data in graph[u].items():
                if (j := number.get(v, -1)) < (0 if self._is_directed else i):
                    continue
                parallel = data if graph.is_multigraph() else {None: data}
                shapes = {key: self._geometry(i, j, each) for key, each in parallel.items()}
                is_shaped = [shape is not None for shape in shapes.values()]
                if any(is_shaped):
                    self._shapes[i, j] = shapes
                if i != j and not all(is_shaped):
                    straight.append((i, j))
        self.straight: IntArray = np.array(straight, np.int64).reshape(-1, 2)

    def shaped(self) -> list[tuple[tuple[int, int], FloatArray]]:
        """The edges that have a geometry."""
        listed = ((pair, line) for pair, lines in self._shapes.items() for line in lines.values())
        return [(pair, line) for pair, line in listed if line is not None]

    def of_walk(self, walk: IntArray, keys: Sequence[Hashable] | None) -> list[FloatArray]:
        """A line for each step. Without `keys`, each takes the first of parallel edges.

        Steps between the same nodes fan out, and take the place of the `straight` line.
        """
        steps = list(zip(walk[:-1].tolist(), walk[1:].tolist()))
        lines, plain = [], defaultdict(list)
        for rank, (i, j) in enumerate(steps):
            is_turned = i > j and not self._is_directed
            shapes = self._shapes.get((j, i) if is_turned else (i, j), {None: None})
            line = shapes.get(keys[rank]) if keys else next(iter(shapes.values()))
            if line is None:
                plain[min(i, j), max(i, j)].append(rank)
            lines.append(self._points[[i, j]] if line is None else line[:: -1 if is_turned else 1])
        bent = {
            pair: ranks for pair, ranks in plain.items() if len(ranks) > 1 or pair[0] == pair[1]
        }
        for (i, j), ranks in bent.items():
            for place, rank in enumerate(ranks):
                line = self._loop(i, place) if i == j else self._bend(i, j, place, len(ranks))
                lines[rank] = line if steps[rank][0] == i else line[::-1]
        if bent:
            self.straight = self.straight[
                [(min(e), max(e)) not in bent for e in self.straight.tolist()]
            ]
        return lines

    def _geometry(self, i: int, j: int, data: Mapping[Any, Any]) -> FloatArray | None:
        """From node i to node j, if it joins them in the coordinates of the picture."""
        if (given := data.get("geometry")) is None:
            return None
        if isinstance(given, str) and (text := _WKT_LINE.fullmatch(given)):
            given = [point.split() for point in text[1].split(",")]
        try:
            line = np.array(getattr(given, "coords", given), float)[:, :2].reshape(-1, 2)
            misses = [_length(way[[0, -1]] - self._points[[i, j]]) for way in (line, line[::-1])]
        except (IndexError, NotImplementedError, TypeError, ValueError):
            return None
        if not min(misses) < _MISFIT * _length(np.diff(line, axis=0)) < np.inf:
            return None
        return line if misses[0] <= misses[1] else line[::-1]

    def _bend(self, i: int, j: int, place: int, count: int) -> FloatArray:
        start, (across, up) = self._points[i], self._points[j] - self._points[i]
        aside = _BEND * (2 * place / (count - 1) - 1) * 4 * _ALONG * (1 - _ALONG)
        return start + np.outer(_ALONG, [across, up]) + np.outer(aside, [-up, across])

    def _loop(self, i: int, place: int) -> FloatArray:
        """It points away from the middle of the picture."""
        lengths = np.linalg.norm(np.diff(self._points[self.straight], axis=1), axis=2)
        radius = _LOOP * (np.median(lengths) if len(lengths) else 1) * (1 + place) ** 0.6
        outwards = np.exp(1j * np.angle((self._points[i] - self._points.mean(axis=0)) @ [1, 1j]))
        circle = radius * outwards * (1 - np.exp(2j * np.pi * _ALONG))
        return self._points[i] + np.column_stack([circle.real, circle.imag])


def point_along(line: FloatArray, share: float) -> FloatArray:
    covered = np.append(0, np.linalg.norm(np.diff(line, axis=0), axis=1).cumsum())
    return np.array([np.interp(share * covered[-1], covered, axis) for axis in line.T])


def _length(vectors: FloatArray) -> float:
    return float(np.linalg.norm(vectors, axis=1).sum())
