"""From what a graph file says to its networkx graph, its nodes' names and a path written back."""

import contextlib
import csv
import io
import itertools
import math
from collections.abc import Collection, Hashable, Iterable, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

import networkx as nx

from nx_lpig.errors import InvalidInputError
from nx_lpig.files.document import Document, Paths, Quoted, Role, Step
from nx_lpig.files.graphs.contents import Attributes, Edge, GraphFile
from nx_lpig.files.options import Options, option
from nx_lpig.files.source import Encoding
from nx_lpig.files.tables import headings
from nx_lpig.files.tables.cells import Cells
from nx_lpig.files.tables.decimals import shortest
from nx_lpig.files.tables.delimited import as_plain_text
from nx_lpig.files.tables.kinds import is_value
from nx_lpig.files.tables.numbers import attribute_values

_LABELS = ("label", "name", "Label", "Name")


class GraphDocument(Document):
    lists_edges = True

    def __init__(self, file: GraphFile, encoding: Encoding, options: Options) -> None:
        super().__init__(file.format, file.title, encoding)
        listed, is_open = len(file.edges), all(edge.is_directed is None for edge in file.edges)
        self._file = file = _oriented(file, options.directed)
        self._name, self.edge_weight = options.name, file.weight
        data = [edge.data for edge in file.edges]
        if not file.is_table:  # whose reader has done all this for its columns
            self._choose_attributes(options)
            data = _with_numbers(data)
            if self.edge_weight is not None:
                _make_weights_exact(file.edges, data, self.edge_weight)
            self.encoding = Encoding()  # a GraphML file that networkx writes declares no other
        name = self.edge_weight
        self._weights = [own.get(name, 1) if name is not None else 1 for own in data]

        nodes = _with_numbers(file.nodes.values(), [options.name or ""])
        edges = [(edge.source, edge.target, own) for edge, own in zip(file.edges, data)]
        is_directed = file.is_directed if options.directed is None else options.directed
        self.graph = _build_graph(zip(file.nodes, nodes), edges, is_directed)
        self.graph.graph.update(file.attributes)

        kind = "directed" if is_directed else "undirected"
        sizes = f"{len(file.nodes):,} nodes and {listed:,} {kind} edges"
        if is_open and options.directed is None and option("directed"):
            sizes += f" (see {option('directed')})"
        self.description, self.notes = self._describe([sizes, *file.remarks]), file.notes

    def cells(self, nodes: Sequence[Any]) -> dict[Role, Quoted]:
        cells: dict[Role, Quoted] = {"name": Quoted("node", self.captions(nodes))}
        if (key := self.node_weight) is not None:
            cells["weight"] = Quoted(key, [str(self._file.nodes[n].get(key, 1)) for n in nodes])
        return cells

    def captions(self, nodes: Sequence[Any]) -> list[str]:
        """With the label that says more to a person than a node's id does."""
        labels = (self._file.nodes[node].get(self._label or "") for node in nodes)
        return [
            name if label in (None, "", name, node) else f"{label} ({name})"
            for node, name, label in zip(nodes, self.names(nodes), labels)
        ]

    def names(self, nodes: Sequence[Any]) -> list[str]:
        return list(map(str, self.labels(nodes)))

    def labels(self, nodes: Sequence[Any]) -> list[Any]:
        return [self.graph.nodes[node].get(self._name, node) for node in nodes]

    def keys(self) -> dict[str, list[str]]:
        keys = {"name": self.names(list(self.graph))} if self._name else {}
        keys["node"] = list(map(str, self.graph))
        if self._label is not None:
            keys["label"] = [str(data.get(self._label, "")) for data in self._file.nodes.values()]
        return keys

    def attributes_as_written(self, node: Hashable) -> Attributes:
        return self._file.nodes[node]

    def steps(self, paths: Paths) -> list[Step]:
        if self.edge_weight is None:
            return []
        return [Step(edge.source, edge.target, weight) for edge, weight in self._edges_of(paths)]

    def write(self, paths: Paths) -> str | bytes:
        return self._file.writer(self._part(paths))

    def write_table(self, paths: Paths, delimiter: str) -> str:
        """The edges of these paths with their attributes, whatever the file's format."""
        edges = [edge for edge, _ in self._edges_of(paths)]
        names = list(dict.fromkeys(key for edge in edges for key in edge.data))
        rows: list[list[Any]] = [[u, v, *map(data.get, names)] for u, v, data, *_ in edges]
        writer = csv.writer(text := io.StringIO(), delimiter=delimiter, lineterminator="\n")
        for row in [["source", "target", *names], *rows]:
            writer.writerow("" if cell is None else as_plain_text(str(cell)) for cell in row)
        return text.getvalue()

    @property
    def _label(self) -> str | None:
        first = next(iter(self._file.nodes.values()), {})
        found = (key for key in _LABELS if first.get(key) not in (None, "", r"\N"))  # DOT's own id
        return None if self._name else next(found, None)

    def _choose_attributes(self, options: Options) -> None:
        options.refuse("start end name weight", "a file that lists its edges")
        if options.name and not any(options.name in data for data in self._file.nodes.values()):
            raise InvalidInputError(f"{option('name')}: no node has the attribute {options.name!r}")
        if options.start or options.end:
            self.interval = options.start or "start", options.end or "end"
        self._choose_weights(options)

    def _choose_weights(self, options: Options) -> None:
        """`weight` means the nodes' attribute, or else the edges'."""
        file, role, given = self._file, "edge_weight", options.edge_weight
        if options.weight:
            self.node_weight = _attribute_called(options.weight, file.nodes.values())
            if self.node_weight is None and given is None:
                role, given = "weight", options.weight
            elif self.node_weight is None:
                raise InvalidInputError(
                    f"{option('weight')}: no node has the attribute {options.weight!r}"
                )
        if not given:
            return
        name = self.edge_weight = _attribute_called(given, (e.data for e in file.edges))
        if name is None:
            holders = "node or edge" if role == "weight" else "edge"
            known = list(dict.fromkeys(key for edge in file.edges for key in edge.data))[:30]
            raise InvalidInputError(
                f"{option(role)}: no {holders} has the attribute {given!r}; the edges have {known}"
            )
        file.remarks.append(f"weighted by the edges' {name!r}")
        if missing := sum(name not in edge.data for edge in file.edges):
            file.notes.append(f"{missing:,} of the edges have no {name!r}, and weigh 1 each")

    def _edges_of(self, paths: Paths) -> list[tuple[Edge, Any]]:
        """Turned the way of the path, with their weights. Of parallel edges, the heaviest."""
        pairs = [pair for path in paths for pair in itertools.pairwise(path)]
        wanted, best = set(pairs), dict[tuple[Any, Any], tuple[Edge, Any]]()
        for edge, weight in zip(self._file.edges, self._weights):
            for pair in [edge[:2]] if edge.is_directed else [edge[:2], (edge.target, edge.source)]:
                if pair in wanted and (pair not in best or weight > best[pair][1]):
                    best[pair] = edge.between(*pair), weight
        return [best[pair] for pair in pairs]

    def _part(self, paths: Paths) -> GraphFile:
        nodes = {node: self._file.nodes[node] for path in paths for node in path}
        edges = [edge for edge, _ in self._edges_of(paths)]
        return replace(self._file, nodes=nodes, edges=edges)


def _oriented(file: GraphFile, directed: bool | None) -> GraphFile:
    """The file with one direction for all edges. Among directed ones, the others go both ways."""
    if directed is None and file.is_directed:
        both_ways = [e for e in file.edges if not e.is_directed and e.source != e.target]
        if both_ways:
            file.notes.append(
                f"{len(both_ways):,} of the {len(file.edges):,} edges are undirected, "
                "and are read as two directed edges each"
            )
        back = [edge.between(edge.target, edge.source) for edge in both_ways]
        file, directed = replace(file, edges=file.edges + back), True
    if directed is not None and any(edge.is_directed != directed for edge in file.edges):
        edges = [Edge(u, v, data, directed, row) for u, v, data, _, row in file.edges]
        file = replace(file, edges=edges)
    return file


def _with_numbers(items: Iterable[Attributes], names: Collection[str] = ()) -> list[Attributes]:
    """Copies in which an attribute that is all numbers as text, as osmnx saves them, is numbers.

    Labels stay text, and so do these `names`.
    """
    copies = list(map(dict, items))
    holders: dict[str, list[Attributes]] = {}
    for data in copies:
        for key, value in data.items():
            if type(value) is str:
                holders.setdefault(key, []).append(data)
    for key, some in holders.items():
        first = next((data[key] for data in some if data[key]), "")
        if key not in names and not headings.is_name(str(key)) and is_value(first):
            texts = [data[key] for data in some]
            if not any("," in text or " " in text.strip() for text in texts):  # lists, not numbers
                values = attribute_values(Cells.of(texts), ".")
                for data, value in zip(some, values if str not in map(type, values) else ()):
                    data[key] = value
    return copies


def _attribute_called(given: str, items: Iterable[Attributes]) -> str | None:
    """In any case and spacing, as for a column."""
    names = list(dict.fromkeys(key for data in items for key in data if isinstance(key, str)))
    found = [given] if given in names else [] if given.isdecimal() else None
    if found is None:
        found = [names[number] for number in headings.columns_called(names, given)]
    return found[0] if len(found) == 1 else None


def _make_weights_exact(edges: list[Edge], copies: list[Attributes], name: str) -> None:
    """The digits that the file has, not the nearest float, so that sums come out as on paper."""
    for edge, data in zip(edges, copies):
        if name in data:
            data[name] = _exact_weight(edge, name)


def _exact_weight(edge: Edge, name: str) -> int | Decimal:
    value = edge.data[name]
    if isinstance(value, str | int | float | Decimal) and not isinstance(value, bool):
        with contextlib.suppress(ArithmeticError, ValueError):
            number = Decimal(str(value))
            if math.isfinite(number) and number >= 0 and (not number or float(number)):
                return shortest(number)
    raise InvalidInputError(
        f"the edge from {edge.source!r} to {edge.target!r} has {str(value)[:60]!r} in {name!r}, "
        "which is not a finite, non-negative weight"
    )


def _build_graph(
    nodes: Iterable[tuple[Any, Attributes]],
    edges: list[tuple[Any, Any, Attributes]],
    directed: bool,
) -> nx.Graph:
    """A multigraph only if some edges are parallel."""
    pairs = {(u, v) for u, v, _ in edges}
    has_parallels = len(pairs) < len(edges)
    has_parallels |= not directed and any((v, u) in pairs for u, v in pairs if u != v)
    graph: nx.Graph
    if has_parallels:
        graph = nx.MultiDiGraph() if directed else nx.MultiGraph()
    else:
        graph = nx.DiGraph() if directed else nx.Graph()
    graph.add_nodes_from(nodes)
    graph.add_edges_from([(u, v, None, data) for u, v, data in edges] if has_parallels else edges)
    return graph
