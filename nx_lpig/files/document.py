"""A file that has been read: its graph, how it was read, and a way to write a path back."""

import abc
from collections.abc import Sequence
from typing import Any, TypeAlias

import networkx as nx

from nx_lpig.files.options import Options
from nx_lpig.files.source import Encoding

Paths: TypeAlias = Sequence[Sequence[Any]]


class Walk(list[Any]):
    """Nodes in order, which know the `keys` of the edges between them."""

    def __init__(self, nodes: Sequence[Any], keys: Sequence[int]) -> None:
        super().__init__(nodes)
        self.keys = keys


class Document(abc.ABC):
    lists_edges = False
    graph: nx.Graph
    description: str
    notes: Sequence[str] = ()  # warnings, a line each
    node_weight: str | None = None
    edge_weight: str | None = None
    edge_places: int = 0  # an edge of `graph` has 10**edge_places times its weight in the file
    interval: tuple[str, str] | None = None

    def __init__(self, format: str, title: str, encoding: Encoding, options: Options) -> None:
        self.format, self.title, self.encoding, self.options = format, title, encoding, options

    @property
    def multigraph(self) -> nx.Graph:
        """For a search in which each of parallel edges counts, if the file can have any."""
        return self.graph

    def whole_graph(self) -> nx.Graph:
        """With all that the file says, of which `graph` need have only what a search reads."""
        return self.graph

    @abc.abstractmethod
    def write(self, paths: Paths) -> str | bytes:
        """The rows or the edges of these paths, in order and in the file's format."""

    def _describe(self, remarks: Sequence[str]) -> str:
        return ", ".join([self.title, *self.encoding.remarks(), *remarks])
