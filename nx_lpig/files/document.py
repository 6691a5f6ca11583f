"""A file that has been read: its graph, and what the file says about each node."""

import abc
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, Literal, NamedTuple, TypeAlias

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from nx_lpig.errors import InvalidInputError
from nx_lpig.files import formats
from nx_lpig.files.source import Encoding, inner_name, pack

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
    interval: tuple[str, str] | None = None

    def __init__(self, format: str, title: str, encoding: Encoding) -> None:
        self._format, self._title, self._encoding = format, title, encoding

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
        """The same for a terminal or a picture, where no script depends on them."""
        return self.names(nodes)

    @abc.abstractmethod
    def labels(self, nodes: Sequence[Any]) -> list[Any]:
        """For JSON: names, if they were asked for or tell the rows apart, else row numbers."""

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
    def _write(self, paths: Paths) -> str | bytes: ...

    def as_text(self, paths: Paths) -> str:
        """The rows of these paths, in order and in the input's format."""
        if isinstance(written := self._write(paths), bytes):
            raise InvalidInputError(f"{self._title} is no text, so --output needs a file's name")
        return written

    def as_bytes(self, paths: Paths, target: str) -> bytes:
        """The same as the input was saved, and compressed if the name `target` says so."""
        written = self._write(paths)
        data = written if isinstance(written, bytes) else self._encoding.encode(written)
        return pack(target, data)

    def output_note(self, target: str) -> str | None:
        """A warning if the name `target` suggests another format than the one written."""
        suggested = formats.named_by(inner_name(target))
        if suggested is None or suggested.name == self._format:
            return None
        return (
            f"{target} is written as {self._title}, the input's format, "
            f"although its name suggests {suggested.title}"
        )

    def _describe(self, remarks: Sequence[str]) -> str:
        return ", ".join([self._title, *self._encoding.remarks(), *remarks])
