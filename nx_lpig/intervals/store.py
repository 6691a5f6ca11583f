"""The intervals of an `IntervalGraph`, and everything worked out from them on demand."""

from collections.abc import Hashable, Iterator
from functools import cached_property
from typing import Any

from nx_lpig.core.adjacency import Adjacency
from nx_lpig.core.arrays import IntArray
from nx_lpig.core.memory import require_memory
from nx_lpig.core.model import CliqueModel
from nx_lpig.errors import InvalidInputError
from nx_lpig.intervals.columns import Closed, Columns, as_list, compact, is_label
from nx_lpig.intervals.ends import build_model, check_comparable, check_ends, exact
from nx_lpig.intervals.index import IntervalIndex, Span

_BYTES_PER_EXPLICIT_EDGE = 280


class Snapshot:
    """Whole-graph data for one state of the intervals. An edit starts a new snapshot."""

    def __init__(self, columns: Columns) -> None:
        self.columns = columns
        self.model: CliqueModel = build_model(columns)

    @cached_property
    def number(self) -> dict[Hashable, int]:
        return {node: i for i, node in enumerate(self.columns.nodes)}

    @cached_property
    def degrees(self) -> IntArray:
        return self.model.degrees()

    @cached_property
    def edge_count(self) -> int:
        return self.model.edge_count()

    @cached_property
    def adjacency(self) -> Adjacency:
        return Adjacency.from_model(self.model)

    def edges(self) -> Iterator[tuple[Hashable, Hashable]]:
        """Each edge once, in an order that leaves every node's neighbours in node order."""
        count = self.edge_count
        require_memory(count * _BYTES_PER_EXPLICIT_EDGE, f"An explicit graph of {count:,} edges")
        nodes, adjacency = list(self.columns.nodes), Adjacency.from_model(self.model)
        sources = adjacency.sources()
        forward = sources < adjacency.targets
        ends = (sources[forward].tolist(), adjacency.targets[forward].tolist())
        return ((nodes[u], nodes[v]) for u, v in zip(*ends))

    def neighbors(self, node: Hashable) -> list[Hashable]:
        nodes = self.columns.nodes
        return [nodes[i] for i in self.adjacency.neighbors(self.number[node]).tolist()]


class IntervalStore:
    """Holds columns, for passes over all nodes, or spans by node, for edits, or both."""

    def __init__(self, snapshot: Snapshot) -> None:
        self.closed: Closed = snapshot.columns.closed
        self.version = 0
        self._snapshot: Snapshot | None = snapshot
        self._index: IntervalIndex | None = None
        self._next_serial = len(snapshot.columns.nodes)

    def __len__(self) -> int:
        return len(self._snapshot.columns.nodes if self._snapshot else self.spans)

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self.spans if "spans" in vars(self) else self.snapshot.columns.nodes)

    def __contains__(self, node: object) -> bool:
        if self._snapshot is None:
            return node in self.spans
        nodes = self._snapshot.columns.nodes
        if isinstance(nodes, range) and type(node) is int:
            return node in nodes
        return node in self._snapshot.number

    @cached_property
    def spans(self) -> dict[Hashable, Span]:
        columns = self.snapshot.columns
        rows = zip(columns.nodes, as_list(columns.low), as_list(columns.high), columns.groups())
        return {
            node: Span.between(exact(low), exact(high), self.closed, group, serial)
            for serial, (node, low, high, group) in enumerate(rows)
        }

    @property
    def snapshot(self) -> Snapshot:
        if self._snapshot is None:
            self._snapshot = Snapshot(self.columns_of(list(self.spans)))
        return self._snapshot

    @property
    def index(self) -> IntervalIndex:
        if self._index is None:
            self._index = IntervalIndex(self.spans.items())
        return self._index

    def columns_of(self, nodes: list[Hashable]) -> Columns:
        spans = [self.spans[node] for node in nodes]
        low, high = [span.begin[0] for span in spans], [span.end[0] for span in spans]
        columns = Columns(nodes, compact(low), compact(high), self.closed)
        groups = [span.group for span in spans]
        return columns.grouped(groups) if any(group is not None for group in groups) else columns

    def neighbors(self, node: Hashable) -> list[Hashable]:
        span = self.spans[node]
        meeting = self.index.meeting(span.begin, span.end, [span.group])
        return [other for other in meeting if self.spans[other] is not span]

    def degree(self, node: Hashable) -> int:
        if self._snapshot is None and self._index is not None:  # between edits, spare the rebuild
            return len(self.neighbors(node))
        return int(self.snapshot.degrees[self.snapshot.number[node]])

    def check(self, node: Hashable, low: Any, high: Any) -> None:
        """Raise unless these are the ends of an interval that can be compared with the others."""
        check_ends(node, low, high)
        for other, span in self.spans.items():
            check_comparable(node, low, other, span.begin[0])
            check_comparable(node, high, other, span.end[0])
            break

    def put(self, node: Hashable, low: Any, high: Any, group: Hashable) -> None:
        """Add a node, or move one that is there."""
        low, high = exact(low), exact(high)
        self.check(node, low, high)
        if not is_label(group):
            raise InvalidInputError(f"node {node!r} has the group {group!r}, which is no label")
        old = self.spans.get(node)
        span = Span.between(low, high, self.closed, group, old.serial if old else self._next_serial)
        if self._index is not None:
            if old:
                self._index.remove(old)
            self._index.add(node, span)
        self.spans[node] = span
        self._next_serial += 1
        self._changed()

    def remove(self, node: Hashable) -> None:
        span = self.spans.pop(node)
        if self._index is not None:
            self._index.remove(span)
        self._changed()

    def _changed(self) -> None:
        self._snapshot = None
        self.version += 1
