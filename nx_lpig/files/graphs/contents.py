"""What every format that lists its edges is read into, and written from."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

import networkx as nx
import numpy as np

from nx_lpig.core.arrays import IntArray
from nx_lpig.files.formats import FormatError
from nx_lpig.files.tables.weights import WeightColumn

Attributes: TypeAlias = dict[str, Any]

BIPARTITE = "the graph is bipartite, so its nodes are called 'row 1', 'column 1' and so on"
ALL_AT_ONCE = "the graph changes over time, and is read with all its edges at once"
OPEN = -1  # as a direction, beside 1 for directed and 0 for undirected


class Edge(NamedTuple):
    source: Hashable
    target: Hashable
    data: Attributes
    is_directed: bool | None  # None if the file leaves it open
    row: int = -1  # in a table
    is_turned: bool = False  # on a path, against the order in which the file names its nodes


class EdgeArrays(NamedTuple):
    """Edges without an object for each. Their ends are places among the file's nodes."""

    sources: IntArray
    targets: IntArray
    directions: IntArray
    rows: IntArray  # where each stands in the file
    data: Callable[[IntArray], Iterable[Attributes]]  # the attributes in some of the rows
    weights: WeightColumn | None = None  # by row

    @classmethod
    def of(cls, nodes: Iterable[Hashable], edges: Sequence[Edge]) -> "EdgeArrays":
        place = {node: number for number, node in enumerate(nodes)}
        fields = [(place[u], place[v], OPEN if way is None else way) for u, v, _, way, *_ in edges]
        sources, targets, directions = np.array(fields, np.int64).reshape(-1, 3).T
        rows = np.arange(len(edges))
        return cls(sources, targets, directions, rows, lambda some: (edges[i].data for i in some))


@dataclass
class GraphFile:
    """All that a file says, as it says it: each edge has its own direction, and may repeat.

    `writer` spells a part of the file, such as a path, in the same format: whole, or by lines.
    """

    nodes: dict[Hashable, Attributes]
    edges: list[Edge]
    writer: Callable[["GraphFile"], str | bytes | Iterable[str]]
    attributes: Attributes = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    format: str = ""  # these two only where they say more than the table of formats does
    title: str = ""
    remarks: list[str] = field(default_factory=list)  # on how it was read
    weight: str | None = None  # the edges' attribute that the reader has checked as a weight
    table: EdgeArrays | None = None  # in place of `edges`. Its text has been made numbers

    @property
    def is_directed(self) -> bool:
        return any(edge.is_directed for edge in self.edges)

    def as_networkx(self) -> nx.Graph:
        """For networkx's writers, of a part. It is a multigraph only if some edges are parallel."""
        graph = nx.MultiDiGraph() if self.is_directed else nx.MultiGraph()
        graph.graph.update(self.attributes)
        graph.add_nodes_from(self.nodes.items())
        graph.add_edges_from((u, v, None, data) for u, v, data, *_ in self.edges)
        simple = (nx.DiGraph if self.is_directed else nx.Graph)(graph)
        return simple if simple.size() == graph.size() else graph


def relabelled(file: GraphFile, key: str) -> GraphFile:
    """The file with each node replaced by this attribute, if that tells all of them apart."""
    names = {node: data.get(key) for node, data in file.nodes.items()}
    are_plain = all(isinstance(name, str | int | float) for name in names.values())
    if are_plain and len(set(names.values())) == len(names):
        file.nodes = {data.pop(key): data for data in file.nodes.values()}
        file.edges = [Edge(names[u], names[v], data, way) for u, v, data, way, *_ in file.edges]
    return file


def first_of(graphs: Sequence[Any]) -> tuple[Any, list[str]]:
    """The first of a file's graphs, and a note if there are others."""
    if not graphs:
        raise FormatError("it holds no graph")
    note = f"the file holds {len(graphs):,} graphs, and only the first is read"
    return graphs[0], [note] * (len(graphs) > 1)
