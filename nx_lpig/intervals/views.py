"""The parts of a graph that follow its edits: a subgraph view's store, and the nodes' dicts."""

from collections.abc import Callable, Hashable, ItemsView, ValuesView
from typing import Any

import networkx as nx

from nx_lpig.intervals.attributes import Attributes
from nx_lpig.intervals.implicit import ByNode
from nx_lpig.intervals.snapshot import Snapshot
from nx_lpig.intervals.store import IntervalStore


class Restriction:
    """When called, gives a store with the current intervals of some of the parent's nodes."""

    def __init__(self, parent: Callable[[], IntervalStore], nodes: set[Hashable]) -> None:
        self._parent, self._nodes = parent, nodes
        self._taken_from: tuple[IntervalStore, int] | None = None

    def __call__(self) -> IntervalStore:
        parent = self._parent()
        if self._taken_from != (parent, parent.version):
            spans = parent.spans
            nodes = sorted(self._nodes & spans.keys(), key=lambda node: spans[node].serial)
            self._store = IntervalStore(Snapshot(parent.columns_of(nodes)))
            self._taken_from = parent, parent.version
        return self._store


class NodeDicts(ByNode[dict[Any, Any]]):
    """Each node's attributes, which a view shares with its parent. Listing nodes builds none."""

    def __init__(
        self, graph: nx.Graph, store: Callable[[], IntervalStore], attributes: Attributes
    ) -> None:
        super().__init__(graph, store)
        self._attributes = attributes
        self._is_restricted = isinstance(store, Restriction)

    def __getitem__(self, node: Hashable) -> dict[Any, Any]:
        if self._is_restricted and node not in self._store():
            raise KeyError(node)
        return self._attributes.rows[node]

    def items(self) -> ItemsView[Hashable, dict[Any, Any]]:
        return super().items() if self._is_restricted else self._attributes.rows.items()

    def values(self) -> ValuesView[dict[Any, Any]]:
        return super().values() if self._is_restricted else self._attributes.rows.values()

    def __reduce__(self) -> tuple[Any, ...]:
        # A copy of one of networkx's views of the graph then reads the copy of the graph.
        return getattr, (self._owner, "nodes")
