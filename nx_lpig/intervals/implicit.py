"""The dicts that networkx reads nodes and edges from, made from the intervals when asked."""

from collections.abc import Callable, Hashable, ItemsView, Iterator, Mapping, ValuesView
from itertools import chain
from typing import Any, NoReturn, TypeVar

import networkx as nx

from nx_lpig.intervals.attributes import Attributes
from nx_lpig.intervals.store import IntervalStore, Snapshot

_Value = TypeVar("_Value")


def refuse_edge_edit(*args: Any, **kwargs: Any) -> NoReturn:
    raise nx.NetworkXError(
        "The edges of an IntervalGraph follow from its intervals and cannot be edited. "
        "Use to_networkx() for an ordinary graph."
    )


class _NoEdgeData(dict[str, Any]):
    """The attributes of every edge. Its copies are ordinary dicts."""

    __setitem__ = __ior__ = setdefault = update = refuse_edge_edit

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, ()


_NO_EDGE_DATA = _NoEdgeData()


class ByNode(Mapping[Hashable, _Value]):
    """A mapping whose keys are the nodes that the graph has now."""

    def __init__(self, graph: nx.Graph, store: Callable[[], IntervalStore]) -> None:
        self._owner, self._store = graph, store

    def __len__(self) -> int:
        return len(self._store())

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self._store())

    def __contains__(self, node: object) -> bool:
        return node in self._store()


class ImplicitAdjacency(ByNode["Neighbors"]):
    """With `in_bulk`, it expects to be read again and again, and keeps the rows it has listed."""

    def __init__(
        self, graph: nx.Graph, store: Callable[[], IntervalStore], *, in_bulk: bool = False
    ) -> None:
        super().__init__(graph, store)
        self._in_bulk = in_bulk
        self._rows: dict[Hashable, Neighbors] = {}

    def __getitem__(self, node: Hashable) -> "Neighbors":
        if node not in self._store():
            raise KeyError(node)
        if not self._in_bulk:
            return Neighbors(self._store, node, in_bulk=False)
        if node not in self._rows:
            self._rows[node] = Neighbors(self._store, node, in_bulk=True)
        return self._rows[node]

    def items(self) -> ItemsView[Hashable, "Neighbors"]:
        return _AllRows(self)

    def __repr__(self) -> str:
        return repr(dict(self.items()))

    def __reduce__(self) -> tuple[Any, ...]:
        # A copy of one of networkx's views of the graph then reads the copy of the graph.
        return getattr, (self._owner, "adj")


class _AllRows(ItemsView[Hashable, "Neighbors"]):
    _mapping: ImplicitAdjacency

    def __iter__(self) -> Iterator[tuple[Hashable, "Neighbors"]]:
        store = self._mapping._store
        return ((node, Neighbors(store, node, in_bulk=True)) for node in store())


class Neighbors(Mapping[Hashable, dict[str, Any]]):
    """One node's neighbours, in node order. Length and membership do not list them."""

    def __init__(self, store: Callable[[], IntervalStore], node: Hashable, *, in_bulk: bool):
        self._store, self._node, self._in_bulk = store, node, in_bulk
        self._listed: dict[Hashable, dict[str, Any]] = {}
        self._listed_from: tuple[IntervalStore, int] | None = None

    def __len__(self) -> int:
        return self._store().degree(self._node)

    def __contains__(self, other: object) -> bool:
        store = self._store()
        if self._listed_from == (store, store.version):
            return other in self._listed
        return store.has_edge(self._node, other)

    def __getitem__(self, other: Hashable) -> dict[str, Any]:
        if other not in self:
            raise KeyError(other)
        return _NO_EDGE_DATA

    def __iter__(self) -> Iterator[Hashable]:
        if self._in_bulk and self._listed_from is None:
            # A search to a fixed depth asks for many iterators that it never starts.
            return chain.from_iterable(map(Neighbors._list, (self,)))
        return iter(self._list())

    def items(self) -> ItemsView[Hashable, dict[str, Any]]:
        return self._list().items()

    def values(self) -> ValuesView[dict[str, Any]]:
        return self._list().values()

    def copy(self) -> dict[Hashable, dict[str, Any]]:
        return self._list().copy()

    def __repr__(self) -> str:
        return repr(self._list())

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (self._list(),)

    def _list(self) -> dict[Hashable, dict[str, Any]]:
        store = self._store()
        if self._listed_from != (store, store.version):
            nodes = (store.neighbors_in_bulk if self._in_bulk else store.neighbors)(self._node)
            self._listed = dict.fromkeys(nodes, _NO_EDGE_DATA)
            self._listed_from = store, store.version
        return self._listed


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
