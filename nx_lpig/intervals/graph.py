"""`IntervalGraph`: a networkx graph that stores intervals and no edges."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any, Self

import networkx as nx

from nx_lpig.core.model import CliqueModel
from nx_lpig.errors import InvalidInputError
from nx_lpig.intervals.columns import Closed, Column, Columns, as_list, read_columns
from nx_lpig.intervals.dispatch import backend_name
from nx_lpig.intervals.implicit import ImplicitAdjacency, refuse_edge_edit
from nx_lpig.intervals.store import IntervalStore, Snapshot
from nx_lpig.intervals.views import Restriction, SharedNodeData


class IntervalGraph(nx.Graph):
    """A graph in which two nodes are adjacent when their intervals overlap. It stores no edges.

    Each node has the attribute ``"interval"``, and ``"group"`` if there are groups. These are for
    reading: to move an interval, call `add_interval`. Other attributes are set as on any graph.

    Parameters
    ----------
    intervals : iterable of pairs, n×2 array, mapping, pandas.IntervalIndex or IntervalTree
        Nodes are the keys of a mapping, the members of a tree, and otherwise 0 to n - 1. Ends are
        anything ordered: integers of any size, floats, infinities, dates, decimals.
    closed : {"both", "left", "right", "neither"}, optional
        Which ends belong to an interval. The default is ``"both"``, except that pandas and
        intervaltree objects keep their own. An empty interval is an isolated node.
    groups : iterable or mapping, optional
        A label for each interval, such as a chromosome. Intervals meet only within a group.
    slack : number or timedelta, optional
        Intervals meet as if each ended this much later, so 1 joins [1, 5] to [6, 9]. A negative
        slack demands that much overlap, and isolates shorter intervals. Nodes keep their own ends.

    Raises
    ------
    InvalidInputError
        If ends are reversed, NaN or incomparable. The message names the node.

    Examples
    --------
    >>> G = nx_lpig.IntervalGraph({"a": (0, 2), "b": (2, 5), "c": (4, 6)})
    >>> list(G.edges)
    [('a', 'b'), ('b', 'c')]
    >>> list(nx_lpig.IntervalGraph([(0, 2), (2, 5), (4, 6)], closed="left").edges)
    [(1, 2)]
    """

    def __init__(
        self,
        intervals: Any = (),
        *,
        closed: Closed | None = None,
        groups: Iterable[Hashable] | Mapping[Any, Hashable] | None = None,
        slack: Any = None,
    ) -> None:
        columns = replace(read_columns(intervals, closed), slack=slack)
        self._hold(Snapshot(columns if groups is None else columns.grouped(groups)), {})

    @classmethod
    def from_pandas(
        cls,
        df: Any,
        start: Hashable = "start",
        end: Hashable = "end",
        group: Hashable | None = None,
        *,
        closed: Closed = "both",
        slack: Any = None,
    ) -> Self:
        """One node for each row, named by the frame's index, with its columns as attributes.

        Parameters
        ----------
        df : pandas.DataFrame
        start, end, group : column labels
        closed : {"both", "left", "right", "neither"}

        Examples
        --------
        >>> import pandas as pd
        >>> df = pd.DataFrame({"on": [1, 3], "off": [4, 9], "cost": [5, 7]}, index=["a", "b"])
        >>> G = nx_lpig.IntervalGraph.from_pandas(df, "on", "off")
        >>> list(G.edges), G.nodes["b"]["cost"]
        ([('a', 'b')], 7)
        """
        import pandas as pd

        for name in (start, end) if group is None else (start, end, group):
            if name not in df.columns:
                raise InvalidInputError(f"the frame has no column {name!r}: {list(df.columns)}")
        for labels, kind in ((df.index, "index"), (df.columns, "columns")):
            if not labels.is_unique:
                repeated = as_list(labels[labels.duplicated()])[0]
                raise InvalidInputError(f"{repeated!r} is in the frame's {kind} more than once")
        if None in (nodes := as_list(df.index)) and df.index.hasnans:
            raise InvalidInputError("None cannot be a node")
        values = {name: pd.Index(df[name], copy=True, tupleize_cols=False) for name in df.columns}
        columns = Columns(nodes, values[start], values[end], closed, slack=slack)
        return cls._from_columns(columns if group is None else columns.grouped(df[group]), values)

    @property
    def closed(self) -> Closed:
        """Which ends belong to the intervals."""
        return self._store().closed

    @property
    def slack(self) -> Any:
        """How far past its right end each interval reaches, or None."""
        return self._store().slack

    def at(self, x: Any, *, group: Hashable | None = None) -> list[Hashable]:
        """The nodes whose interval holds `x`, in node order, from one group or from all.

        Examples
        --------
        >>> nx_lpig.IntervalGraph([(0, 2), (2, 5), (4, 6)]).at(2)
        [0, 1]
        """
        return self._store().holding(x, group)

    def overlapping(self, lo: Any, hi: Any, *, group: Hashable | None = None) -> list[Hashable]:
        """The nodes that an interval from `lo` to `hi`, closed like the graph's own, would meet.

        Examples
        --------
        >>> nx_lpig.IntervalGraph([(0, 2), (2, 5), (4, 6)]).overlapping(3, 4)
        [1, 2]
        """
        return self._store().meeting(lo, hi, group)

    def add_interval(
        self, node: Hashable, lo: Any, hi: Any, *, group: Hashable | None = None, **attr: Any
    ) -> None:
        """Add a node with this interval and these attributes, or move a node that is there.

        A node that moves stays in its group unless another is given.

        Examples
        --------
        >>> G = nx_lpig.IntervalGraph({"a": (0, 2)})
        >>> G.add_interval("b", 1, 5, colour="red")
        >>> list(G["a"])
        ['b']
        """
        if nx.is_frozen(self):
            nx.classes.function.frozen()
        if node is None:
            raise InvalidInputError("None cannot be a node")
        store, attributes = self._store(), self._node
        if group is None and node in store:
            group = store.spans[node].group
        store.put(node, lo, hi, group)
        own = {"interval": (lo, hi)} | ({} if group is None else {"group": group})
        attributes.setdefault(node, {}).update(own | attr)
        nx._clear_cache(self)

    def to_networkx(self) -> nx.Graph:
        """An ordinary graph with the same nodes, attributes and edges, in O(n log n + m).

        Raises
        ------
        TooLargeError
            If the edges would not fit in memory.
        """
        edges = self._store().snapshot.edges()
        explicit = nx.Graph()
        explicit.graph.update(self.graph)
        explicit.add_nodes_from(self._node.items())
        explicit.add_edges_from(edges)
        return explicit

    def __len__(self) -> int:
        return len(self._store())

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self._store())

    def __contains__(self, n: object) -> bool:
        try:
            return n in self._store()
        except TypeError:
            return False

    number_of_nodes = order = __len__
    has_node = __contains__

    def size(self, weight: str | None = None) -> float:
        count = self._store().snapshot.edge_count
        return count if weight is None else float(count)

    def add_node(self, node_for_adding: Hashable, **attr: Any) -> None:
        self.add_nodes_from([(node_for_adding, attr)])

    def add_nodes_from(self, nodes_for_adding: Iterable[Any], **attr: Any) -> None:
        updates = []
        for item in nodes_for_adding:
            has_data = isinstance(item, tuple) and len(item) == 2 and isinstance(item[1], dict)
            node, data = item if has_data else (item, {})
            if node not in self:
                raise nx.NetworkXError(
                    f"Node {node!r} needs an interval: use add_interval(node, lo, hi), "
                    "or to_networkx() for an ordinary graph."
                )
            updates.append((node, attr | data))
        for node, data in updates:
            self._node[node].update(data)
        nx._clear_cache(self)

    def remove_node(self, n: Hashable) -> None:
        if n not in self:
            raise nx.NetworkXError(f"The node {n} is not in the graph.")
        del self._node[n]
        self._store().remove(n)
        nx._clear_cache(self)

    def remove_nodes_from(self, nodes: Iterable[Hashable]) -> None:
        for node in list(nodes):
            if node in self:
                self.remove_node(node)

    def clear(self) -> None:
        self.remove_nodes_from(self)
        self.graph.clear()

    def update(self, edges: Any = None, nodes: Any = None) -> None:
        if edges is not None:
            refuse_edge_edit()
        super().update(nodes=nodes)

    add_edge = add_edges_from = add_weighted_edges_from = refuse_edge_edit
    remove_edge = remove_edges_from = clear_edges = refuse_edge_edit

    def copy(self, as_view: bool = False) -> "IntervalGraph":
        if as_view:
            return self._view(None)
        duplicate = object.__new__(type(self))
        duplicate._hold(self._store().snapshot, self._attribute_columns)
        duplicate.graph.update(self.graph)
        if "_node" in vars(self):
            duplicate._node = {node: data.copy() for node, data in self._node.items()}
        return duplicate

    def subgraph(self, nodes: Any) -> "IntervalGraph":
        return self._view(set(self.nbunch_iter(nodes)))

    def __getstate__(self) -> dict[str, Any]:
        """Plain data only, so that a pickle does not depend on the private classes."""
        columns = self._store().snapshot.columns
        return {
            "format": 1,
            "columns": dict(vars(columns)),
            "attribute_columns": self._attribute_columns,
            "node_data": dict(self._node) if "_node" in vars(self) else None,
            "graph": self.graph,
            "frozen": nx.is_frozen(self),
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._hold(Snapshot(Columns(**state["columns"])), state["attribute_columns"])
        self.graph = state["graph"]
        if state["node_data"] is not None:
            self._node = state["node_data"]
        if state["frozen"]:
            nx.freeze(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (), self.__getstate__()

    @property  # type: ignore[misc]
    def __class__(self) -> type[nx.Graph]:
        # networkx builds its results and views by adding edges to `G.__class__()`.
        return nx.Graph

    @property
    def __networkx_backend__(self) -> str:
        return backend_name(IntervalGraph)

    @classmethod
    def _from_columns(
        cls,
        columns: Columns,
        attributes: Mapping[Hashable, Column],
        model: CliqueModel | None = None,
    ) -> Self:
        graph = object.__new__(cls)
        graph._hold(Snapshot(columns, model), attributes)
        return graph

    def _hold(self, snapshot: Snapshot, attributes: Mapping[Hashable, Column]) -> None:
        store = IntervalStore(snapshot)
        self._connect(lambda: store)
        self._attribute_columns = attributes
        self.graph = {}

    def _connect(self, store: Callable[[], IntervalStore]) -> None:
        self._store = store
        self._adj = ImplicitAdjacency(store)
        self.__networkx_cache__: dict[Any, Any] = {}

    @cached_property
    def _node(self) -> dict[Hashable, dict[Any, Any]]:
        """Built on first use: a dict for each node costs more than solving the graph."""
        columns = self._store().snapshot.columns
        pairs = zip(as_list(columns.low), as_list(columns.high))
        data: list[dict[Any, Any]] = [{"interval": pair} for pair in pairs]
        groups = [] if columns.group is None else [("group", columns.groups())]
        for name, column in [*groups, *self._attribute_columns.items()]:
            for attributes, value in zip(data, as_list(column)):
                attributes[name] = value
        self._attribute_columns = {}
        return dict(zip(columns.nodes, data))

    def _attribute_values(self, name: Hashable, default: Any) -> list[Any]:
        """One attribute of every node, without building `_node` for it."""
        if name in self._attribute_columns:
            return as_list(self._attribute_columns[name])
        return [data.get(name, default) for data in self._node.values()]

    def _view(self, nodes: set[Hashable] | None) -> "IntervalGraph":
        view = object.__new__(type(self))
        view._connect(self._store if nodes is None else Restriction(self._store, nodes))
        view._node = SharedNodeData(self._node, view._store)  # type: ignore[assignment]
        view._attribute_columns = {}
        view.graph = self.graph
        nx.freeze(view)
        return view


def store_of(graph: IntervalGraph) -> IntervalStore:
    """The graph's intervals, for the rest of the package. Ask again after an edit."""
    return graph._store()
