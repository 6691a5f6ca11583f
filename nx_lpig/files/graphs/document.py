"""From what a graph file says to its networkx graph, and to a path written back."""

import contextlib
import itertools
import math
from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from nx_lpig.core.arrays import IntArray
from nx_lpig.core.memory import require_memory
from nx_lpig.core.networkx_private import rows_of
from nx_lpig.core.widths import as_integers
from nx_lpig.errors import InvalidInputError
from nx_lpig.files import limits
from nx_lpig.files.document import Document, Paths, Walk
from nx_lpig.files.graphs.contents import OPEN, Attributes, Edge, EdgeArrays, GraphFile
from nx_lpig.files.options import Options, option
from nx_lpig.files.source import Encoding
from nx_lpig.files.tables import headings
from nx_lpig.files.tables.cells import Cells
from nx_lpig.files.tables.kinds import is_value
from nx_lpig.files.tables.numbers import Decimals, attribute_values, shortest
from nx_lpig.files.tables.table import picked

_BYTES_PER_EDGE = 400  # with its share of the nodes
_BYTES_PER_KEY = 900  # the same in a multigraph


class GraphDocument(Document):
    lists_edges = True

    def __init__(self, file: GraphFile, encoding: Encoding, options: Options) -> None:
        # A GraphML file that networkx writes declares no other encoding.
        super().__init__(file.format, file.title, encoding if file.table else Encoding(), options)
        self.file, self.edge_weight = file, file.weight
        self._nodes, listed = list(file.nodes), file.table or EdgeArrays.of(file.nodes, file.edges)
        self._edges, self._is_directed = _oriented(listed, options.directed, file.notes)
        self._data = listed.data
        if not file.table:  # whose reader has done all this for its columns
            self._choose_attributes(options)
            data = _with_numbers(edge.data for edge in file.edges)
            for edge, own in zip(file.edges, data):
                if (name := self.edge_weight) is not None and name in own:
                    own[name] = _exact_weight(edge, name)
            self._data = lambda rows: picked(data, rows)
        elif listed.weights is not None:
            self.edge_places = listed.weights.places

        kind = "directed" if self._is_directed else "undirected"
        sizes = f"{len(file.nodes):,} nodes and {len(listed.rows):,} {kind} edges"
        if (listed.directions == OPEN).all() and options.directed is None and option("directed"):
            sizes += f" (see {option('directed')})"
        self.description, self.notes = self._describe([sizes, *file.remarks]), file.notes

    def whole_graph(self) -> nx.Graph:
        """With every edge and attribute. A multigraph only if some edges are parallel."""
        edges = self._edges
        limits.check_graph(len(self._nodes), len(edges.rows))
        ends = picked(self._nodes, edges.sources), picked(self._nodes, edges.targets)
        if len(self._pairs[0]) == len(edges.rows):
            graph = self._with_nodes(nx.DiGraph if self._is_directed else nx.Graph)
            graph.add_edges_from(zip(*ends, self._data(edges.rows)))
        else:
            graph = self._with_nodes(nx.MultiDiGraph if self._is_directed else nx.MultiGraph)
            graph.add_edges_from(zip(*ends, itertools.repeat(None), self._data(edges.rows)))
        return graph

    @cached_property
    def graph(self) -> nx.Graph:
        """All that a search needs, in a fraction of the time and memory. It is only to be read.

        Of parallel edges it has the heaviest. Edges have no attribute but their weight, and those
        of equal weight share it.
        """
        edges, (_, heaviest, firsts) = self._edges, self._pairs
        order = np.argsort(firsts)
        require_memory(_BYTES_PER_EDGE * len(order), f"A graph of {len(order):,} edges")
        shared: dict[Any, _OnlyWeight] = {}
        data: Iterable[Mapping[str, Any]] = itertools.repeat({})
        if (name := self.edge_weight) is not None:
            weights = self._weights[heaviest[order]].tolist()
            data = [
                shared[w] if w in shared else shared.setdefault(w, _OnlyWeight(name, w))
                for w in weights
            ]
            del weights, shared
        graph = self._with_nodes(nx.DiGraph if self._is_directed else nx.Graph)
        back = graph.reverse(copy=False) if self._is_directed else graph
        nodes = np.fromiter(self._nodes, object)
        leaving, entering = (np.fromiter(rows_of(way).values(), object) for way in (graph, back))
        u, v = edges.sources[firsts[order]], edges.targets[firsts[order]]
        for tail, head, out, into, own in zip(nodes[u], nodes[v], leaving[u], entering[v], data):
            out[head] = into[tail] = own
        return graph

    @cached_property
    def multigraph(self) -> nx.Graph:
        """Like `graph`, but with every edge, and its geometry. Its keys are those of a `Walk`."""
        edges, name = self._edges, self.edge_weight
        require_memory(_BYTES_PER_KEY * len(edges.rows), f"A graph of {len(edges.rows):,} edges")
        data = [{} if name is None else {name: weight} for weight in self._weights.tolist()]
        for own, given in zip(data, () if self.file.table else edges.data(edges.rows)):
            if "geometry" in given:
                own.setdefault("geometry", given["geometry"])
        graph = self._with_nodes(nx.MultiDiGraph if self._is_directed else nx.MultiGraph)
        ends = picked(self._nodes, edges.sources), picked(self._nodes, edges.targets)
        graph.add_edges_from(zip(*ends, itertools.count(), data))
        return graph

    def keys_along(self, paths: Paths) -> list[int]:
        return self._steps(paths)[2].tolist()

    def weights_along(self, paths: Paths) -> list[Any]:
        return Decimals(self._weights[self._steps(paths)[2]], self.edge_places).tolist()

    def write(self, paths: Paths) -> str | bytes:
        nodes = {node: self.file.nodes[node] for path in paths for node in path}
        written = self.file.writer(replace(self.file, nodes=nodes, edges=self.edges_along(paths)))
        return written if isinstance(written, str | bytes) else "\n".join([*written, ""])

    def _choose_attributes(self, options: Options) -> None:
        options.refuse("start end name weight", "a file that lists its edges")
        if options.name and not any(options.name in data for data in self.file.nodes.values()):
            raise InvalidInputError(f"{option('name')}: no node has the attribute {options.name!r}")
        if options.start or options.end:
            self.interval = options.start or "start", options.end or "end"
        self._choose_weights(options)

    def _choose_weights(self, options: Options) -> None:
        """`weight` means the nodes' attribute, or else the edges'."""
        file, role, given = self.file, "edge_weight", options.edge_weight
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

    def _with_nodes(self, kind: type[nx.Graph]) -> nx.Graph:
        graph, file = kind(), self.file
        data = [] if file.table else _with_numbers(file.nodes.values(), self.options.name)
        graph.add_nodes_from(zip(self._nodes, data) if data else self._nodes)
        graph.graph.update(file.attributes)
        return graph

    @cached_property
    def _weights(self) -> NDArray[Any]:
        """Of each edge, in units of `edge_places`."""
        rows, column, name = self._edges.rows, self._edges.weights, self.edge_weight
        if name is None:
            return np.ones(len(rows), np.int64)
        if column is not None:
            return as_integers(column.integers[rows])
        return np.array([data.get(name, 1) for data in self._data(rows)], object)

    @cached_property
    def _pairs(self) -> tuple[IntArray, IntArray, IntArray]:
        """The sorted keys of the pairs of nodes with edges, and each one's heaviest and first."""
        keys = self._keys(self._edges.sources, self._edges.targets)
        keys, firsts, pairs = np.unique(keys, return_index=True, return_inverse=True)
        heaviest = firsts.copy()
        if self.edge_weight is not None:
            for edge in np.flatnonzero(firsts[pairs] != np.arange(len(pairs))).tolist():
                if self._weights[edge] > self._weights[heaviest[pairs[edge]]]:
                    heaviest[pairs[edge]] = edge
        return keys, heaviest, firsts

    @cached_property
    def _place(self) -> dict[Hashable, int]:
        return dict(zip(self._nodes, itertools.count()))

    def _keys(self, u: IntArray, v: IntArray) -> IntArray:
        u, v = (u, v) if self._is_directed else (np.minimum(u, v), np.maximum(u, v))
        return u * len(self._nodes) + v

    def _steps(self, paths: Paths) -> tuple[IntArray, IntArray, IntArray]:
        """The places of each step's two nodes, and its edge. Of parallel ones, the heaviest.

        A `Walk` names its own.
        """
        steps = [step for path in paths for step in itertools.pairwise(map(self._place.get, path))]
        sources, targets = np.array(steps, np.int64).reshape(-1, 2).T
        if named := [key for path in paths if isinstance(path, Walk) for key in path.keys]:
            return sources, targets, np.array(named, np.int64)
        keys, heaviest, _ = self._pairs
        return sources, targets, heaviest[keys.searchsorted(self._keys(sources, targets))]

    def edges_along(self, paths: Paths) -> list[Edge]:
        """Turned the way of the path, with their attributes as the file spells them."""
        sources, targets, chosen = self._steps(paths)
        ends = picked(self._nodes, sources), picked(self._nodes, targets)
        rows, are_turned = self._edges.rows[chosen], self._edges.sources[chosen] != sources
        data, ways = self._edges.data(rows), itertools.repeat(self._is_directed)
        return list(map(Edge, *ends, data, ways, rows.tolist(), are_turned.tolist()))


@dataclass(slots=True, eq=False)
class _OnlyWeight(Mapping[str, Any]):
    """An edge's attributes, in a quarter of the memory of a dict."""

    name: str
    weight: Any

    def __getitem__(self, name: str) -> Any:
        return {self.name: self.weight}[name]

    def get(self, name: str, default: Any = None) -> Any:  # quicker than the inherited one
        return self.weight if name == self.name else default

    def __iter__(self) -> Iterator[str]:
        yield self.name

    def __len__(self) -> int:
        return 1


def _oriented(
    edges: EdgeArrays, directed: bool | None, notes: list[str]
) -> tuple[EdgeArrays, bool]:
    """The edges, and whether they are directed. Among directed ones, the others go both ways."""
    if directed is not None or not (edges.directions == 1).any():
        return edges, bool(directed)
    u, v, ways, rows = edges[:4]
    if len(back := np.flatnonzero((ways != 1) & (u != v))):
        notes.append(
            f"{len(back):,} of the {len(rows):,} edges are undirected, "
            "and are read as two directed edges each"
        )
    u, v, rows = np.r_[u, v[back]], np.r_[v, u[back]], np.r_[rows, rows[back]]
    return edges._replace(sources=u, targets=v, rows=rows), True


def _with_numbers(items: Iterable[Attributes], name: str | None = None) -> list[Attributes]:
    """Copies in which an attribute that is all numbers as text, as osmnx saves them, is numbers.

    Labels stay text, and so does the attribute `name`.
    """
    copies = list(map(dict, items))
    holders: dict[str, list[Attributes]] = {}
    for data in copies:
        for key, value in data.items():
            if type(value) is str:
                holders.setdefault(key, []).append(data)
    for key, some in holders.items():
        first = next((data[key] for data in some if data[key]), "")
        if key != name and not headings.is_name(str(key)) and is_value(first):
            texts = [data[key] for data in some]
            if not any("," in text or " " in text.strip() for text in texts):  # lists, not numbers
                values = attribute_values(Cells.of(texts), ".")
                for data, value in zip(some, values if str not in map(type, values) else ()):
                    data[key] = value
    return copies


def _attribute_called(given: str, items: Iterable[Attributes]) -> str | None:
    """In any case and spacing, as for a column."""
    names = list(dict.fromkeys(key for data in items for key in data if isinstance(key, str)))
    found = headings.columns_called(names, given) if given in names or not given.isdecimal() else []
    return names[found[0]] if len(found) == 1 else None


def _exact_weight(edge: Edge, name: str) -> int | Decimal:
    """The digits that the file has, not the nearest float, so that sums come out as on paper."""
    value = edge.data[name]
    if isinstance(value, str | int | float | Decimal) and not isinstance(value, bool):
        with contextlib.suppress(ArithmeticError, ValueError):
            number = Decimal(str(value))
            if math.isfinite(number) and (not number or float(number)):
                return shortest(number)
    is_timed = isinstance(value, list) and tuple in map(type, value)  # as in GEXF
    raise InvalidInputError(
        f"the edge from {edge.source!r} to {edge.target!r} has {str(value)[:60]!r} in {name!r}, "
        f"which {'changes over time' if is_timed else 'is not a finite weight'}"
    )
