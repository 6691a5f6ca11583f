"""Where the nodes of a network go: as the caller or their attributes say, or else by a layout."""

import itertools
import math
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from nx_lpig.core.arrays import FloatArray, IntArray
from nx_lpig.errors import InvalidInputError

_Reader = Callable[[Mapping[Any, Any]], Any]

# Each reader of a node's attributes, and whether it gives longitude and latitude.
_SPELLINGS: list[tuple[_Reader, bool]] = [
    (lambda data: (data["x"], data["y"]), False),
    (lambda data: data["pos"], False),
    (lambda data: (data["lon"], data["lat"]), True),
    (lambda data: (data["longitude"], data["latitude"]), True),
    (lambda data: (data["viz"]["position"]["x"], data["viz"]["position"]["y"]), False),  # GEXF
    (lambda data: (data["graphics"]["x"], data["graphics"]["y"]), False),  # GML
]
_GPS = "epsg:4326"  # the `crs` of an osmnx graph that has not been projected
_HIGHEST_LATITUDE = 85  # as on web maps, since a degree of longitude has no length at a pole
_NO_POINT = (LookupError, TypeError, ValueError, OverflowError)
_MOST_ON_SPRINGS = 100
_PIVOT_PAIRS = 250_000  # of a node and a pivot; each round of majorization visits them all
_FEWEST_PIVOTS = 10
_ROUNDS = 60


@dataclass(frozen=True)
class Coordinates:
    """`points` has a row for each node, in the graph's order."""

    points: FloatArray
    aspect: float = 1.0  # the length of a unit of y, in units of x


def given_coordinates(graph: nx.Graph, pos: Mapping[Any, Any]) -> Coordinates:
    def point_of(node: Hashable) -> tuple[float, float]:
        try:
            return _point(pos[node])
        except _NO_POINT:
            raise InvalidInputError(f"pos has no finite x and y for node {node!r}") from None

    return Coordinates(np.array(list(map(point_of, graph))).reshape(-1, 2))


def own_coordinates(graph: nx.Graph) -> Coordinates | None:
    """From the first spelling that places every node, and not all on one spot."""
    for read, is_degrees in _SPELLINGS:
        points = np.array(list(itertools.takewhile(bool, _points(graph, read))))
        if len(points) == len(graph) > 0 and np.ptp(points, axis=0).any():
            if is_degrees or _GPS in str(graph.graph.get("crs")).lower():
                latitude = min(abs(points[:, 1].mean()), _HIGHEST_LATITUDE)
                return Coordinates(points, 1 / math.cos(math.radians(latitude)))
            return Coordinates(points)
    return None


def unplaced_count(graph: nx.Graph) -> int:
    """How many nodes lack the coordinates that other nodes have."""
    placed = max(sum(map(bool, _points(graph, read))) for read, _ in _SPELLINGS)
    return len(graph) - placed if placed else 0


def _points(graph: nx.Graph, read: _Reader) -> Iterator[tuple[float, float] | None]:
    for data in graph.nodes.values():
        try:
            yield _point(read(data))
        except _NO_POINT:
            yield None


def _point(value: Any) -> tuple[float, float]:
    """Files hold numbers as text, and Graphviz writes a point as "1.5,2" or "1.5,2!"."""
    if isinstance(value, str):
        value = value.strip('"()[]! ').replace(",", " ").split()
    x, y, *_ = map(float, value)
    if not math.isfinite(x + y):
        raise ValueError("not a point of the plane")
    return x, y


def embed(node_count: int, edges: IntArray, walk: Sequence[int]) -> FloatArray:
    """An x and y for each node of a connected graph. The route, `walk`, comes out untangled."""
    graph = nx.empty_graph(node_count)
    graph.add_edges_from(edges.tolist())
    return _on_springs(graph, walk) if node_count <= _MOST_ON_SPRINGS else _by_stress(graph)


def _on_springs(graph: nx.Graph, walk: Sequence[int]) -> FloatArray:
    """Weak springs let dense clusters spread, and strong ones along the route untangle it."""
    for u, v, data in graph.edges(data=True):
        data["weight"] = 1 / (1 + min(graph.degree[u], graph.degree[v])) ** 2
    graph.add_edges_from(((u, v) for u, v in itertools.pairwise(walk) if u != v), weight=0.6)
    return np.array(list(nx.spring_layout(graph, iterations=400, seed=0).values()))


def _by_stress(graph: nx.Graph) -> FloatArray:
    """Make distances in the plane match those in the graph, along edges and to a few pivots.

    This is stress majorization, started from the two main axes of the distances to the pivots.
    networkx's layouts of this quality need scipy, and time for every pair of nodes.
    """
    n = len(graph)
    pivots, distances = _far_apart(graph, min(n, max(_PIVOT_PAIRS // n, _FEWEST_PIVOTS)))
    squares = distances**2 - (distances**2).mean(axis=0)
    axes, strengths, _ = np.linalg.svd(squares - squares.mean(axis=1)[:, None], full_matrices=False)
    z = axes[:, :2] * np.sqrt(strengths[:2]) @ [1, 1j]  # a point is a complex number
    z *= distances.mean() / abs(z[:, None] - z[pivots]).mean()
    z += np.random.default_rng(0).normal(0, 0.1, (n, 2)) @ [1, 1j]  # or twins would never part

    # A pivot stands for the nodes around it: its share of all, or fewer for a node that is near.
    weights = np.minimum(n / len(pivots), distances) / np.maximum(distances, 1) ** 2
    u, v = np.array(graph.edges).T
    u, v = np.append(u, v), np.append(v, u)
    total = weights.sum(axis=1) + np.bincount(u)
    for _ in range(_ROUNDS):  # each node moves to the mean of where its distances would put it
        wanted = (weights * (z[pivots] + distances * _direction(z[:, None] - z[pivots]))).sum(1)
        np.add.at(wanted, u, z[v] + _direction(z[u] - z[v]))
        z = wanted / total
    return np.column_stack([z.real, z.imag])


def _far_apart(graph: nx.Graph, count: int) -> tuple[list[int], FloatArray]:
    """Nodes of which each is furthest from those before, and a column of distances for each."""
    pivots, distances = [], np.empty((len(graph), count))
    nearest = np.full(len(graph), np.inf)
    for column in distances.T:
        pivots.append(int(nearest.argmax()))
        for distance, layer in enumerate(nx.bfs_layers(graph, pivots[-1])):
            column[layer] = distance
        nearest = np.minimum(nearest, column)
    return pivots, distances


def _direction(z: NDArray[Any]) -> NDArray[Any]:
    return z / np.maximum(abs(z), 1e-9)
