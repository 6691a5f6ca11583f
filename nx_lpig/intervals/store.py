"""The intervals of an `IntervalGraph`: as arrays for passes over all, and by node for edits."""

import itertools
from collections.abc import Callable, Hashable, Iterator
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

import numpy as np

from nx_lpig.core.adjacency import Adjacency
from nx_lpig.core.arrays import IntArray
from nx_lpig.core.memory import require_memory
from nx_lpig.core.model import CliqueModel
from nx_lpig.errors import InvalidInputError
from nx_lpig.intervals.axis import Axis, Kinds, exact, incomparable
from nx_lpig.intervals.columns import Closed, Columns, compact, is_label, numbered
from nx_lpig.intervals.index import IntervalIndex, Span
from nx_lpig.intervals.positions import are_comparable, build_model, positions

_Result = TypeVar("_Result")

_BYTES_PER_EXPLICIT_EDGE = 280
_MOST_LISTED_EDGES = 20_000_000
_SCANNED_PER_LISTED = 64  # how many nodes can be scanned in the time of listing one edge
# How many edges can be listed in the time that it takes to index a node, or to look up a neighbour.
_LISTED_PER_INDEXED, _LISTED_PER_LOOKED_UP = 32, 8


class Snapshot:
    """One state of the intervals, with what is worked out from it. An edit starts a new one."""

    def __init__(self, columns: Columns, model: CliqueModel | None = None) -> None:
        self.columns = columns
        self.model = build_model(columns) if model is None else model
        self._derived: dict[Any, Any] = {}
        self._is_numbered = columns.nodes == range(len(columns.nodes))

    def __contains__(self, node: object) -> bool:
        is_number = self._is_numbered and type(node) is int
        return node in (self.columns.nodes if is_number else self._number)

    def number_of(self, node: Hashable) -> int:
        """Of a node that is in the graph."""
        return node if self._is_numbered and type(node) is int else self._number[node]

    @cached_property
    def _number(self) -> dict[Hashable, int]:
        return {node: i for i, node in enumerate(self.columns.nodes)}

    def derived(self, work_out: Callable[[CliqueModel], _Result]) -> _Result:
        """``work_out(model)``, kept for the next time."""
        if work_out not in self._derived:
            self._derived[work_out] = work_out(self.model)
        return self._derived[work_out]

    def named(self, numbers: IntArray) -> list[Any]:
        listed: list[Any] = numbers.tolist()
        return listed if self._is_numbered else list(map(self.columns.nodes.__getitem__, listed))

    @cached_property
    def edge_count(self) -> int:
        return self.model.edge_count()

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
        """From a list of all edges, or where they are many, from a scan of the model."""
        number = self.number_of(node)
        if self._listed_edges is not None:
            return self.named(self._listed_edges.neighbors(number))
        first, last = self.derived(CliqueModel.ranges)
        meets = (first <= last[number]) & (first[number] <= last)
        meets[number] = False
        return self.named(np.flatnonzero(meets))

    @cached_property
    def _listed_edges(self) -> Adjacency | None:
        most = min(len(self.model) ** 2 // _SCANNED_PER_LISTED, _MOST_LISTED_EDGES)
        return Adjacency.from_model(self.model) if self.edge_count <= most else None


class _Question(NamedTuple):
    """What an index is for. Each is built when it is first asked."""

    by_group: bool
    with_slack: bool

    def sees(self, own: Span, reaching: Span) -> Span:
        span = reaching if self.with_slack else own
        return span if self.by_group else Span(span.begin, span.end, None, span.serial)


class _Entries:
    """Each node's ends as given, and its span on the axis, without the slack and with it."""

    def __init__(self, columns: Columns, axis: Axis) -> None:
        self.kinds: Kinds | None = None
        self.has_groups = columns.group is not None
        self.ends = dict(zip(columns.nodes, columns.pairs()))
        self.own: dict[Hashable, Span] = {}
        if self.ends:
            found = positions(columns, axis)
            self.kinds = found.kinds
            closed = itertools.repeat(columns.closed)
            spans = map(Span.between, *found.listed(), closed, columns.groups(), itertools.count())
            self.own = dict(zip(columns.nodes, spans))
        self.spans = self.own
        if axis.slack:
            self.spans = {node: _reaching(span, axis) for node, span in self.own.items()}


class IntervalStore:
    """Holds columns, for passes over all nodes, or entries by node, for edits, or both."""

    def __init__(self, snapshot: Snapshot) -> None:
        columns = snapshot.columns
        self.closed: Closed = columns.closed
        self.slack, self.categories = columns.slack, columns.categories
        self.version = 0
        self._axis = Axis(columns.slack, columns.categories)
        self._snapshot: Snapshot | None = snapshot
        self._indexes: dict[_Question, IntervalIndex] = {}
        self._next_serial = len(columns.nodes)
        self._neighbors_read, self._has_paid_for_listing = 0, False

    def __len__(self) -> int:
        return len(self._snapshot.columns.nodes if self._snapshot else self.spans)

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self.spans if "_entries" in vars(self) else self.snapshot.columns.nodes)

    def __contains__(self, node: object) -> bool:
        return node in self.spans if self._snapshot is None else node in self._snapshot

    @property
    def spans(self) -> dict[Hashable, Span]:
        """Two nodes are adjacent when these meet, so they include the slack."""
        return self._entries.spans

    @property
    def snapshot(self) -> Snapshot:
        if self._snapshot is None:
            self._snapshot = Snapshot(self.columns_of(list(self.spans)))
        return self._snapshot

    def columns_of(self, nodes: list[Hashable]) -> Columns:
        ends, spans = self._entries.ends, self.spans
        low, high = (compact([ends[node][side] for node in nodes]) for side in (0, 1))
        groups = [spans[node].group for node in nodes]
        group, labels = numbered(groups) if any(g is not None for g in groups) else (None, [])
        return Columns(nodes, low, high, self.closed, group, labels, self.slack, self.categories)

    def neighbors(self, node: Hashable) -> list[Hashable]:
        return self._index(True, True).neighbors(node, self.spans[node])

    def has_edge(self, u: Hashable, v: object) -> bool:
        if u is v:  # networkx asks this for every degree, which needs no spans
            return False
        spans = self.spans
        span, other = spans.get(u), spans.get(v)
        return span is not None and other is not None and span is not other and span.meets(other)

    def neighbors_in_bulk(self, node: Hashable) -> list[Hashable]:
        """For a reader that may go on to any number of nodes.

        It gets the index until listing every edge costs no more than it has spent already.
        """
        if not self._has_paid_for_listing:
            spent = _LISTED_PER_LOOKED_UP * self._neighbors_read
            if not self._indexes:
                spent += _LISTED_PER_INDEXED * len(self)
            self._has_paid_for_listing = len(self) <= spent and self.snapshot.edge_count <= spent
        if self._has_paid_for_listing:
            return self.snapshot.neighbors(node)
        neighbors = self.neighbors(node)
        self._neighbors_read += len(neighbors) + 1
        return neighbors

    def degree(self, node: Hashable) -> int:
        if self._snapshot is None and self._indexes:  # between edits, spare the rebuild
            return len(self.neighbors(node))
        snapshot = self.snapshot
        return snapshot.derived(CliqueModel.degrees).item(snapshot.number_of(node))

    def holding(self, point: Any, group: Hashable) -> list[Hashable]:
        """The nodes whose own interval holds the point, in one group or, for None, in all."""
        query = self._span("<query>", point, point, "both", group, 0)[1]
        return self._index(group is not None, False).meeting_range(query)

    def meeting(self, low: Any, high: Any, group: Hashable) -> list[Hashable]:
        """The nodes that a node with these ends would meet, in one group or, for None, in all."""
        query = _reaching(self._span("<query>", low, high, self.closed, group, 0)[1], self._axis)
        return self._index(group is not None, True).meeting_range(query)

    def put(self, node: Hashable, low: Any, high: Any, group: Hashable) -> None:
        """Add a node, or move one that is there."""
        if not is_label(group):
            raise InvalidInputError(f"node {node!r} has the group {group!r}, which is no label")
        entries = self._entries
        serial = entries.own[node].serial if node in entries.own else self._next_serial
        kinds, own = self._span(node, low, high, self.closed, group, serial)
        span = _reaching(own, self._axis)
        self._change(node, own, span)
        entries.kinds, entries.ends[node] = kinds, (exact(low), exact(high))
        entries.own[node], entries.spans[node] = own, span
        entries.has_groups |= group is not None
        self._next_serial += 1

    def remove(self, node: Hashable) -> None:
        entries = self._entries
        self._change(node, None, None)
        for by_node in (entries.ends, entries.own, entries.spans):
            by_node.pop(node, None)
        if not entries.ends:
            entries.kinds = None

    @cached_property
    def _entries(self) -> _Entries:
        return _Entries(self.snapshot.columns, self._axis)

    def _span(
        self, node: Hashable, low: Any, high: Any, closed: Closed, group: Hashable, serial: int
    ) -> tuple[Kinds, Span]:
        """Raises unless these are the ends of an interval that can be compared with the others."""
        entries = self._entries
        kinds, start, end = self._axis.place(node, low, high)
        if entries.kinds is not None:
            kinds &= entries.kinds
            other = next(reversed(entries.own))
            known = entries.own[other].begin[0]
            if not (kinds and are_comparable(start, known) and are_comparable(end, known)):
                raise incomparable(node, low, other, entries.ends[other][0])
        self._axis.check_slack(kinds)
        return kinds, Span.between(start, end, closed, group, serial)

    def _index(self, by_group: bool, with_slack: bool) -> IntervalIndex:
        # Without groups, or without slack, one index answers both ways.
        question = _Question(
            by_group or not self._entries.has_groups, with_slack or not self._axis.slack
        )
        if question not in self._indexes:
            self._indexes[question] = IntervalIndex(
                (node, question.sees(own, self.spans[node]))
                for node, own in self._entries.own.items()
            )
        return self._indexes[question]

    def _change(self, node: Hashable, own: Span | None, span: Span | None) -> None:
        old_own, old_span = self._entries.own.get(node), self.spans.get(node)
        for question, index in list(self._indexes.items()):
            old = old_own and old_span and question.sees(old_own, old_span)
            index.change(node, old, own and span and question.sees(own, span))
            if index.is_mostly_unused:
                del self._indexes[question]
        self._snapshot, self._neighbors_read, self._has_paid_for_listing = None, 0, False
        self.version += 1


def _reaching(span: Span, axis: Axis) -> Span:
    return span._replace(end=(axis.reach(span.end[0]), span.end[1])) if axis.slack else span
