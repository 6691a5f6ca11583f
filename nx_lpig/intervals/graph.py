"""`IntervalGraph`: a networkx graph that stores intervals and no edges."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, Self, SupportsIndex

import networkx as nx

from nx_lpig.core import networkx_private
from nx_lpig.core.model import CliqueModel
from nx_lpig.errors import InvalidInputError
from nx_lpig.intervals import pickling
from nx_lpig.intervals.attributes import Attributes, Mirrors, Table
from nx_lpig.intervals.columns import Closed, Column, Columns
from nx_lpig.intervals.frames import read_frame
from nx_lpig.intervals.implicit import ImplicitAdjacency, NodeDicts, Restriction, refuse_edge_edit
from nx_lpig.intervals.inputs import read_columns
from nx_lpig.intervals.store import IntervalStore, Snapshot


class IntervalGraph(networkx_private.ComputedGraph):
    """A graph in which two nodes are adjacent when their intervals overlap. It stores no edges.

    Each node has the attribute ``"interval"``, and ``"group"`` if there are groups. Editing them
    raises: to move an interval, call `add_interval`. Other attributes are set as on any graph.

    Parameters
    ----------
    intervals : iterable of pairs, n×2 array, mapping, pandas.IntervalIndex or IntervalTree
        Nodes are the keys of a mapping, the members of a tree, and otherwise 0 to n - 1. Ends are
        anything ordered: integers of any size, floats, infinities, decimals, dates and times, also
        as ISO text. Other text with digits must sort as it reads, which "5" and "10" do not.
    closed : {"both", "left", "right", "neither"}, optional
        Which ends belong to an interval. The default is ``"both"``, except that pandas and
        intervaltree objects keep their own. An empty interval is an isolated node.
    groups : iterable, mapping or pandas.Series, optional
        A label for each interval, such as a chromosome. Intervals meet only within a group.
        A mapping goes by its keys and a Series by its index.
    slack : number or timedelta, optional
        Intervals meet as if each ended this much later, so 1 joins [1, 5] to [6, 9]. A negative
        slack demands that much overlap, and isolates shorter intervals. Nodes keep their own ends.

    Raises
    ------
    InvalidInputError
        If ends are reversed, NaN or incomparable. The message names the node.

    See Also
    --------
    IntervalGraph.from_dataframe, read_intervals
    networkx.interval_graph : The same graph with its edges stored, in quadratic time.

    Notes
    -----
    Building takes O(n log n) time and O(n) memory, however many intervals overlap. Editing an edge
    raises, so use `to_networkx` for that.

    ``G.__class__`` is `networkx.Graph`, because networkx builds its results by adding edges to
    ``G.__class__()``. `functools.singledispatch` goes by that, and `type` and `isinstance` do not.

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
        columns = read_columns(intervals, closed, groups)
        if slack is not None:
            columns = replace(columns, slack=slack)
        self._hold(Snapshot(columns), Table(columns, {}, {}), Mirrors())

    @classmethod
    def from_dataframe(
        cls,
        df: Any,
        start: Hashable = "start",
        end: Hashable = "end",
        group: Hashable | Sequence[Hashable] | None = None,
        *,
        closed: Closed = "both",
        slack: Any = None,
    ) -> Self:
        """One node for each row, with the frame's columns as its attributes.

        Parameters
        ----------
        df : pandas.DataFrame, polars.DataFrame or pyarrow.Table
            The nodes are the index of a pandas frame, and otherwise 0 to n - 1.
        start, end : column labels
            Ordered categories are compared in their declared order.
        group : column label or list of them, optional
            Rows meet only if all these columns agree. With several, a group is a tuple. Without
            it, a column by which `read_intervals` would group, such as ``"chrom"``, gives a
            warning. ``[]`` says that no groups are meant.
        closed : {"both", "left", "right", "neither"}
            Which ends belong to an interval.
        slack : number or timedelta, optional
            As for `IntervalGraph`.

        Returns
        -------
        IntervalGraph
            Later edits to the frame do not reach it.

        Raises
        ------
        InvalidInputError
            If a column is absent, a label is repeated, or a row has bad ends or no group.

        See Also
        --------
        read_intervals : The same from a file.

        Notes
        -----
        It takes O(n log n). The attributes stay in columns until a node's dict is asked for.

        Examples
        --------
        >>> import pandas as pd
        >>> df = pd.DataFrame({"on": [1, 3], "off": [4, 9], "cost": [5, 7]}, index=["a", "b"])
        >>> G = nx_lpig.IntervalGraph.from_dataframe(df, "on", "off")
        >>> list(G.edges), G.nodes["b"]["cost"]
        ([('a', 'b')], 7)
        """
        frame = read_frame(df)
        groups = frame.group_names(group)
        columns = frame.intervals(start, end, groups, closed, slack)
        if group is None:
            frame.warn_of_groups(start, end)
        return cls._from_columns(columns, frame.by_name, groups=groups)

    from_pandas = from_dataframe

    @property
    def closed(self) -> Closed:
        """Which ends belong to the intervals."""
        return self._store().closed

    @property
    def slack(self) -> Any:
        """How far past its right end each interval reaches, or None."""
        return self._store().slack

    def at(self, x: Any, *, group: Hashable | None = None) -> list[Hashable]:
        """The nodes whose interval holds `x`.

        Parameters
        ----------
        x : an end
            The slack plays no part, since it only decides which intervals meet.
        group : label, optional
            Look in this group only. By default in all.

        Returns
        -------
        list of nodes
            In the graph's order.

        Raises
        ------
        InvalidInputError
            If `x` is NaN, or cannot be compared with the graph's ends.

        See Also
        --------
        overlapping

        Notes
        -----
        The first query builds an interval tree, in O(n log n). Later ones search it, or mark their
        hits in an array where that is quicker.

        Examples
        --------
        >>> nx_lpig.IntervalGraph([(0, 2), (2, 5), (4, 6)]).at(2)
        [0, 1]
        """
        return self._store().holding(x, group)

    def overlapping(self, lo: Any, hi: Any, *, group: Hashable | None = None) -> list[Hashable]:
        """The nodes that an interval from `lo` to `hi` would meet, if it were added.

        Parameters
        ----------
        lo, hi : ends
            They are closed like the graph's own, and the slack moves `hi` too.
        group : label, optional
            Look in this group only. By default in all.

        Returns
        -------
        list of nodes
            In the graph's order.

        Raises
        ------
        InvalidInputError
            If the ends are reversed or NaN, or cannot be compared with the graph's.

        See Also
        --------
        at

        Notes
        -----
        The first query builds an interval tree, in O(n log n). Later ones search it, or mark their
        hits in an array where that is quicker.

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

        Parameters
        ----------
        node : hashable
            Anything but None.
        lo, hi : ends
            They are closed like the graph's own.
        group : label, optional
            A node that moves stays in its group unless another is given.
        **attr
            Attributes to set on the node.

        Raises
        ------
        InvalidInputError
            If the ends are reversed or NaN, or cannot be compared with the graph's.
        NetworkXError
            If the graph is frozen or a view.

        See Also
        --------
        networkx.Graph.remove_node

        Notes
        -----
        The first edit takes O(n). Edits keep the index for queries up to date, but the next
        pass over the whole graph, such as `longest_path`, sorts the ends again.

        Examples
        --------
        >>> G = nx_lpig.IntervalGraph({"a": (0, 2)})
        >>> G.add_interval("b", 1, 5, colour="red")
        >>> list(G["a"])
        ['b']
        """
        if nx.is_frozen(self):
            raise nx.NetworkXError("Frozen graph can't be modified")
        if node is None:
            raise InvalidInputError("None cannot be a node")
        store = self._store()
        if group is None and node in store:
            group = store.spans[node].group
        data = self._attributes.placed(node, lo, hi, group, attr)
        store.put(node, lo, hi, group)
        self._attributes.put(node, data)

    def to_networkx(self) -> nx.Graph:
        """An ordinary graph with the same nodes, attributes and edges.

        Returns
        -------
        networkx.Graph
            Its edges can be edited. Its attribute dicts are copies.

        Raises
        ------
        TooLargeError
            If the edges would not fit in memory.

        See Also
        --------
        interval_representation : The way back.

        Notes
        -----
        It takes O(n log n + m).

        Examples
        --------
        >>> H = nx_lpig.IntervalGraph([(0, 2), (2, 5), (4, 6)]).to_networkx()
        >>> H.add_edge(0, 2)
        >>> list(H.edges)
        [(0, 1), (0, 2), (1, 2)]
        """
        edges = self._store().snapshot.edges()
        explicit = nx.Graph()
        explicit.graph.update(self.graph)
        explicit.add_nodes_from(self._computed_node_data().items())
        explicit.add_edges_from(edges)
        return explicit

    def __repr__(self) -> str:
        store = self._store()
        facts = [f"{len(store):,} interval{'s' * (len(store) != 1)}"]
        if groups := len(store.snapshot.columns.labels):
            facts[0] += f" in {groups:,} group{'s' * (groups != 1)}"
        facts.append(f"closed={store.closed!r}")
        if store.slack is not None:
            facts.append(f"slack={store.slack!r}")
        return f"<{type(self).__name__} of {', '.join(facts)}>"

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

    def has_edge(self, u: Hashable, v: Hashable) -> bool:
        return self._store().has_edge(u, v)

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
            updates.append((self._attributes.rows[node], attr | data))
        for held, changes in updates:
            held.check(changes)
        for held, changes in updates:
            held.update(changes)

    def remove_node(self, n: Hashable) -> None:
        if n not in self:
            raise nx.NetworkXError(f"The node {n} is not in the graph.")
        del self._attributes.rows[n]
        self._store().remove(n)

    def remove_nodes_from(self, nodes: Iterable[Hashable]) -> None:
        for node in list(nodes):
            if node in self:
                self.remove_node(node)

    def clear(self) -> None:
        if len(self) and networkx_private.is_being_reused():
            raise nx.NetworkXError(
                "An IntervalGraph cannot be create_using, since its edges follow from its "
                "intervals. Pass nx.Graph instead."
            )
        self.remove_nodes_from(self)
        self.graph.clear()

    def update(self, edges: Any = None, nodes: Any = None) -> None:
        if edges is not None:
            refuse_edge_edit()
        super().update(nodes=nodes)

    def remove_edges_from(self, ebunch: Iterable[Sequence[Any]]) -> None:
        # Like networkx, pass over edges that are not there, as in a routine purge of self-loops.
        if any(self.has_edge(*edge[:2]) for edge in ebunch):
            refuse_edge_edit()

    add_edge = add_edges_from = add_weighted_edges_from = refuse_edge_edit
    remove_edge = clear_edges = refuse_edge_edit

    def copy(self, as_view: bool = False) -> "IntervalGraph":
        if as_view:
            return self._view(None)
        snapshot = self._store().snapshot
        duplicate = self._blank()
        duplicate._hold(
            snapshot, self._attributes.table(snapshot.columns), self._attributes.mirrors
        )
        duplicate.graph.update(self.graph)
        return duplicate

    def subgraph(self, nodes: Any) -> "IntervalGraph":
        return self._view(set(self.nbunch_iter(nodes)))

    def __getstate__(self) -> dict[str, Any]:
        table = self._attributes.table(self._store().snapshot.columns)
        return pickling.state_of(table, self._attributes.mirrors) | {
            "graph": self.graph,
            "frozen": nx.is_frozen(self),
            "fields": self._added_fields(),
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._hold(*pickling.restore(state))
        self.__dict__.update(state.get("fields", {}))
        self.graph = state["graph"]
        if state["frozen"]:
            nx.freeze(self)

    def __copy__(self) -> "IntervalGraph":
        return nx.freeze(self.copy()) if nx.is_frozen(self) else self.copy()

    def __reduce_ex__(self, protocol: SupportsIndex) -> tuple[Any, ...]:
        pickling.check_protocol(self._store().snapshot.columns, int(protocol))
        return self.__reduce__()

    def __reduce__(self) -> tuple[Any, ...]:
        # A subclass's constructor may need arguments, and pickle's own way trusts `__class__`.
        return object.__new__, (type(self),), self.__getstate__()

    @property
    def __networkx_backend__(self) -> str:
        """``"lpig"``, except in a call that also takes an ordinary graph.

        By default networkx refuses to mix the graphs of two backends, and has no hook to allow it.
        So for ``nx.compose(G, H)`` and the like, pass as an ordinary graph, which this also is.
        """
        is_mixed = any(
            isinstance(graph, nx.Graph) and not isinstance(graph, IntervalGraph)
            for graph in networkx_private.graphs_being_dispatched()
        )
        return "lpig" if networkx_private.is_installed("lpig") and not is_mixed else "networkx"

    @classmethod
    def _from_columns(
        cls,
        columns: Columns,
        attributes: Mapping[Hashable, Column],
        model: CliqueModel | None = None,
        groups: tuple[Hashable, ...] = (),
    ) -> Self:
        """`groups` names the attributes that the groups came from."""
        graph, mirrors = object.__new__(cls), Mirrors.among(attributes, columns, groups)
        graph._hold(Snapshot(columns, model), Table(columns, attributes, {}), mirrors)
        return graph

    def _hold(self, snapshot: Snapshot, table: Table, mirrors: Mirrors) -> None:
        store = IntervalStore(snapshot)
        self._store: Callable[[], IntervalStore] = lambda: store
        self._attributes = Attributes(table, mirrors)
        self.graph = {}

    def _view(self, nodes: set[Hashable] | None) -> "IntervalGraph":
        view = self._blank()
        view._store = self._store if nodes is None else Restriction(self._store, nodes)
        view._attributes, view.graph = self._attributes, self.graph
        nx.freeze(view)
        return view

    def _blank(self) -> Self:
        graph = object.__new__(type(self))
        graph.__dict__.update(self._added_fields())
        return graph

    def _added_fields(self) -> dict[str, Any]:
        """What a subclass or a caller has set on the object."""
        own = {"_store", "_attributes", "graph", "frozen"}
        own.update(networkx_private.edits_blocked_by_freezing(self))
        return {
            name: value
            for name, value in dict(vars(self)).items()
            if name not in own and not isinstance(getattr(type(self), name, None), cached_property)
        }

    def _computed_rows(self) -> ImplicitAdjacency:
        return ImplicitAdjacency(self, self._store)

    def _computed_node_data(self) -> NodeDicts:
        return NodeDicts(self, self._store, self._attributes)


def store_of(graph: IntervalGraph) -> IntervalStore:
    """The graph's intervals, for the rest of the package. Ask again after an edit."""
    return graph._store()


def attribute_column(graph: IntervalGraph, name: Hashable, default: Any) -> Column | None:
    """One attribute in node order, as it is held, or None if no node has it."""
    return graph._attributes.column(name, graph._store().snapshot.columns.nodes, default)


def stand_in(graph: IntervalGraph) -> nx.Graph:
    """An ordinary graph that reads the same intervals and attributes, and keeps what it lists."""
    is_view = isinstance(graph._store, Restriction)
    node_data = graph._computed_node_data() if is_view else graph._attributes.rows
    rows = ImplicitAdjacency(graph, graph._store, in_bulk=True)
    plain = networkx_private.graph_over(node_data, rows)
    plain.graph = graph.graph
    return plain
