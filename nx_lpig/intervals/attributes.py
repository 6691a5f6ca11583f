"""The nodes' attributes: columns at first, and a dict for each node once someone asks for one."""

import contextlib
import threading
from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple, NoReturn, Self

import networkx as nx

from nx_lpig.core.networkx_private import write_as_text
from nx_lpig.errors import InvalidInputError
from nx_lpig.intervals.axis import COMPARISON_ERRORS
from nx_lpig.intervals.columns import Column, Columns, WritableTuple, as_list

write_as_text(WritableTuple)


class Mirrors(NamedTuple):
    """The names of the columns that the ends and the groups came from."""

    starts: tuple[Hashable, ...] = ()
    ends: tuple[Hashable, ...] = ()
    groups: tuple[Hashable, ...] = ()

    @classmethod
    def among(
        cls, by_name: Mapping[Hashable, Column], columns: Columns, groups: tuple[Hashable, ...] = ()
    ) -> Self:
        starts = tuple(name for name, column in by_name.items() if column is columns.low)
        ends = tuple(name for name, column in by_name.items() if column is columns.high)
        return cls(starts, ends, groups)

    def names(self, has_group: bool) -> frozenset[Hashable]:
        grouping = ("group", *self.groups) if has_group else ()
        return frozenset(("interval", *self.starts, *self.ends, *grouping))

    def values(self, low: Any, high: Any, group: Hashable) -> dict[Hashable, Any]:
        """The attributes that say where a node lies."""
        values: dict[Hashable, Any] = {"interval": WritableTuple((low, high))}
        values |= dict.fromkeys(self.starts, low) | dict.fromkeys(self.ends, high)
        if group is None:
            return values
        parts = group if len(self.groups) > 1 else (group,)
        if not isinstance(parts, tuple) or len(parts) < len(self.groups):
            raise InvalidInputError(f"a group needs a value for each of {self.groups}: {group!r}")
        return values | {"group": _writable(group)} | dict(zip(self.groups, parts))


class NodeAttributes(dict[Any, Any]):
    """One node's attributes, of which those that say where it lies cannot be changed.

    Its copies are ordinary dicts.
    """

    __slots__ = ("fixed",)
    fixed: frozenset[Hashable]

    def check(self, changes: Mapping[Any, Any]) -> None:
        for name in self.fixed.intersection(changes):
            with contextlib.suppress(KeyError, *COMPARISON_ERRORS):
                if self[name] == changes[name]:
                    continue
            _refuse(name)

    def check_removal(self, names: Iterable[Hashable]) -> None:
        for name in self.fixed.intersection(names):
            _refuse(name)

    def __setitem__(self, name: Hashable, value: Any) -> None:
        if name in self.fixed:
            self.check({name: value})
        else:
            dict.__setitem__(self, name, value)

    def update(self, /, *args: Any, **kwargs: Any) -> None:
        changes = dict(*args, **kwargs)
        self.check(changes)
        super().update(item for item in changes.items() if item[0] not in self.fixed)

    def __ior__(self, changes: Any) -> Self:  # type: ignore[misc]
        self.update(changes)
        return self

    def __delitem__(self, name: Hashable) -> None:
        self.check_removal([name])
        super().__delitem__(name)

    def pop(self, name: Hashable, /, *default: Any) -> Any:
        self.check_removal([name])
        return super().pop(name, *default)

    def popitem(self) -> tuple[Any, Any]:
        self.check_removal(list(self)[-1:])
        return super().popitem()

    def clear(self) -> NoReturn:
        _refuse("interval")

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (), None, None, iter(self.items())


class Attributes:
    """`by_name` has columns in the order of `columns.nodes`, until `rows` takes its place."""

    def __init__(
        self, columns: Columns, by_name: Mapping[Hashable, Column], mirrors: Mirrors
    ) -> None:
        self.mirrors = mirrors
        self._source: tuple[Columns, Mapping[Hashable, Column]] | None = columns, by_name
        self._building = threading.Lock()

    @classmethod
    def copied(
        cls, columns: Columns, rows: Mapping[Hashable, Mapping[Any, Any]], mirrors: Mirrors
    ) -> Self:
        attributes = cls(columns, {}, mirrors)
        attributes._publish(columns, [NodeAttributes(rows[node]) for node in columns.nodes])
        return attributes

    def copy(self, columns: Columns) -> "Attributes":
        if (by_name := self.columns_for(columns.nodes)) is not None:
            return Attributes(columns, by_name, self.mirrors)
        return Attributes.copied(columns, self.rows, self.mirrors)

    def columns_for(self, nodes: Sequence[Hashable]) -> Mapping[Hashable, Column] | None:
        """The columns, if they still hold the attributes, and those of just these nodes."""
        source = self._source
        return source[1] if source is not None and source[0].nodes is nodes else None

    @cached_property
    def rows(self) -> dict[Hashable, NodeAttributes]:
        """Built on first use: a dict for each node costs more than solving the graph."""
        with self._building:  # every thread must get the same dicts
            if self._source is not None:
                columns, by_name = self._source
                data = [NodeAttributes() for _ in columns.nodes]
                for name in dict.fromkeys([*_own_names(columns), *by_name]):
                    for attributes, value in zip(data, as_list(_column(columns, by_name, name))):
                        dict.__setitem__(attributes, name, value)
                self._publish(columns, data)
        return vars(self)["rows"]

    def column(self, name: Hashable, nodes: Iterable[Hashable], default: Any) -> Column | None:
        """One attribute of these nodes, or None if none has it. It builds no dicts."""
        if (source := self._source) is None:
            return column_of(self.rows, name, nodes, default)
        if (column := _column(*source, name)) is None or nodes is source[0].nodes:
            return column
        return list(map(dict(zip(source[0].nodes, as_list(column))).__getitem__, nodes))

    def placed(
        self, node: Hashable, low: Any, high: Any, group: Hashable, others: Mapping[str, Any]
    ) -> NodeAttributes:
        """The attributes that the node would have if it were put there. Nothing changes yet."""
        data = NodeAttributes(self.rows.get(node, {}) | self.mirrors.values(low, high, group))
        data.fixed = self.mirrors.names(group is not None)
        data.update(others)
        return data

    def put(self, node: Hashable, data: NodeAttributes) -> None:
        held = self.rows.setdefault(node, data)  # a caller may have a reference to the old dict
        dict.update(held, data)
        held.fixed = data.fixed

    def _publish(self, columns: Columns, data: list[NodeAttributes]) -> None:
        fixed = self.mirrors.names(False), self.mirrors.names(True)
        for attributes, group in zip(data, columns.groups()):
            attributes.fixed = fixed[group is not None]
        vars(self)["rows"] = dict(zip(columns.nodes, data))
        self._source = None


def column_of(
    rows: Mapping[Hashable, Mapping[Any, Any]],
    name: Hashable,
    nodes: Iterable[Hashable],
    default: Any,
) -> list[Any] | None:
    """One attribute from the nodes' dicts, or None if none has it."""
    if not any(name in rows[node] for node in nodes):
        return None
    return [rows[node].get(name, default) for node in nodes]


def _own_names(columns: Columns) -> list[Hashable]:
    return ["interval"] if columns.group is None else ["interval", "group"]


def _column(columns: Columns, by_name: Mapping[Hashable, Column], name: Hashable) -> Column | None:
    if name in by_name or name not in _own_names(columns):
        return by_name.get(name)
    if name == "group":
        return list(map(_writable, columns.groups()))
    return list(map(WritableTuple, zip(as_list(columns.low), as_list(columns.high))))


def _writable(value: Any) -> Any:
    return WritableTuple(value) if type(value) is tuple else value


def _refuse(name: Hashable) -> NoReturn:
    raise nx.NetworkXError(
        f"The attribute {name!r} says where a node of an IntervalGraph lies, and cannot be edited. "
        "Move the node with add_interval(node, lo, hi), or use to_networkx() for an ordinary graph."
    )
