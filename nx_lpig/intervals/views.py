"""The parts of a subgraph view, which follows edits to the graph that it was taken from."""

from collections.abc import Callable, Hashable, Iterator, Mapping
from typing import Any

from nx_lpig.intervals.store import IntervalStore, Snapshot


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


class SharedNodeData(Mapping[Hashable, dict[Any, Any]]):
    """The parent's own attribute dicts, for the nodes of a view."""

    def __init__(
        self, data: Mapping[Hashable, dict[Any, Any]], store: Callable[[], IntervalStore]
    ) -> None:
        self._data, self._store = data, store

    def __len__(self) -> int:
        return len(self._store())

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self._store())

    def __getitem__(self, node: Hashable) -> dict[Any, Any]:
        if node not in self._store():
            raise KeyError(node)
        return self._data[node]
