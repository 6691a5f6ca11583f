"""A file that has been read: its graph, and what the file says about each node."""

import abc
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, Literal, NamedTuple, TypeAlias

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from nx_lpig.files.source import Encoding

Role: TypeAlias = Literal["place", "name", "group", "start", "end", "weight"]
Paths: TypeAlias = Sequence[Sequence[Any]]


class Quoted(NamedTuple):
    """Cells as the file spells them."""

    heading: str
    texts: list[str]


class Step(NamedTuple):
    source: Hashable
    target: Hashable
    weight: Any


class Document(abc.ABC):
    lists_edges = False
    graph: nx.Graph
    description: str
    notes: Sequence[str] = ()  # warnings, a line each
    node_weight: str | None = None
    edge_weight: str | None = None
    edge_places: int = 0  # an edge of `graph` has 10**edge_places times its weight in the file
    interval: tuple[str, str] | None = None

    def __init__(self, format: str, title: str, encoding: Encoding) -> None:
        self.format, self.title, self.encoding = format, title, encoding

    def whole_graph(self) -> nx.Graph:
        """With all that the file says, of which `graph` need have only what a search reads."""
        return self.graph

    @abc.abstractmethod
    def cells(self, nodes: Sequence[Any]) -> dict[Role, Quoted]:
        """What the file says of these nodes, for each role that it has."""

    def byte_cells(self, nodes: Sequence[Any]) -> dict[Role, tuple[str, NDArray[np.uint8]]] | None:
        """The same as matrices of UTF-8, filled up with zeros, or None if that is not simple."""
        return None

    @abc.abstractmethod
    def names(self, nodes: Sequence[Any]) -> list[str]:
        """What to call each node: its name, or else its place, such as "line 7"."""

    def captions(self, nodes: Sequence[Any]) -> list[str]:
        """The same for a person to read, so with any label that says more."""
        return self.names(nodes)

    @abc.abstractmethod
    def labels(self, nodes: Sequence[Any]) -> list[Any]:
        """For a program: names, if they were asked for or tell the rows apart, else row numbers."""

    @abc.abstractmethod
    def keys(self) -> dict[str, list[str]]:
        """Each way to point at a node, with a text for every node in the graph's order."""

    def attributes_as_written(self, node: Hashable) -> Mapping[str, Any]:
        """In a graph file, with any numbers that it keeps as text still text."""
        return self.graph.nodes[node]

    def steps(self, paths: Paths) -> list[Step]:
        """The edges of these paths in order, if the edges have weights."""
        return []

    @abc.abstractmethod
    def write(self, paths: Paths) -> str | bytes:
        """The rows or the edges of these paths, in order and in the file's format."""

    def _describe(self, remarks: Sequence[str]) -> str:
        return ", ".join([self.title, *self.encoding.remarks(), *remarks])
