"""What the command calls each node, what it quotes about it, and which one a flag means."""

import abc
import difflib
import itertools
from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from nx_lpig.core.arrays import IntArray
from nx_lpig.errors import InvalidInputError
from nx_lpig.files.document import Document, Paths
from nx_lpig.files.intervals.document import IntervalDocument
from nx_lpig.files.tables.cells import PADDING, Cells

if TYPE_CHECKING:  # intervals need not wait for it
    from nx_lpig.files.graphs.document import GraphDocument

Role: TypeAlias = Literal["place", "name", "group", "start", "end", "weight"]

_LABELS = ("label", "name", "Label", "Name")
_OWN_NAMES = ("name", "node")
_MOST_CHOICES = 5
_MOST_TO_COMPARE = 50_000


class Quoted(NamedTuple):
    """Cells as the file spells them."""

    heading: str
    texts: list[str]


class Step(NamedTuple):
    source: Hashable
    target: Hashable
    weight: Any


def naming_of(document: Any) -> "Naming":
    return _OfNodes(document) if document.lists_edges else _OfRows(document)


class Naming(abc.ABC):
    document: Document

    @abc.abstractmethod
    def cells(self, nodes: Sequence[Any]) -> dict[Role, Quoted]:
        """What the file says of these nodes, for each role that it has."""

    def byte_cells(self, nodes: Sequence[Any]) -> dict[Role, tuple[str, NDArray[np.uint8]]] | None:
        """The same as matrices of UTF-8, filled up with zeros, or None if that is not simple."""
        return None

    @abc.abstractmethod
    def names(self, nodes: Sequence[Any]) -> list[str]:
        """What to call each node: its name, or else its place, such as "line 7"."""

    def captions(self, nodes: Sequence[Any]) -> list[str]:
        """The same for a terminal or a picture, where no script depends on them."""
        return self.names(nodes)

    @abc.abstractmethod
    def labels(self, nodes: Sequence[Any]) -> list[Any]:
        """For JSON: names, if they were asked for or tell the rows apart, else row numbers."""

    @abc.abstractmethod
    def keys(self) -> dict[str, list[str]]:
        """Each way to point at a node, with a text for every node in the graph's order."""

    def steps(self, paths: Paths) -> list[Step]:
        """The edges of these paths in order."""
        return [Step(*pair, 1) for path in paths for pair in itertools.pairwise(path)]


class _OfRows(Naming):
    def __init__(self, document: IntervalDocument) -> None:
        self.document, name = document, document.options.name
        self._table, self._rows, self._roles = document.table, document.rows, document.roles
        self._is_name_given, self._wants_names = bool(name), name != ""

    def cells(self, nodes: Sequence[Any]) -> dict[Role, Quoted]:
        quoted = {}
        for role, (heading, columns) in self._columns(nodes).items():
            texts, *more = (cells.texts() for cells in columns)
            texts = [" ".join(parts).strip() for parts in zip(texts, *more)] if more else texts
            quoted[role] = Quoted(heading, texts)
        return quoted

    def byte_cells(self, nodes: Sequence[Any]) -> dict[Role, tuple[str, NDArray[np.uint8]]] | None:
        matrices = {}
        for role, (heading, [cells, *more]) in self._columns(nodes).items():
            if more or (matrix := cells.as_matrix()) is None:
                return None
            matrices[role] = heading, matrix
        return matrices

    def names(self, nodes: Sequence[Any]) -> list[str]:
        rows = self._rows_of(nodes)
        names = self._given_names(rows) or [""] * len(rows)
        return [name or self._table.where_is(row) for name, row in zip(names, rows.tolist())]

    def labels(self, nodes: Sequence[Any]) -> list[Any]:
        rows, number = self._rows_of(nodes), self._roles.name
        if number is None or not (self._is_name_given or self._names_tell_rows_apart):
            return rows.tolist()
        return self._table.column(number, rows).texts()

    def keys(self) -> dict[str, list[str]]:
        table, rows = self._table, self._rows
        keys = {"name": names} if any(names := self._given_names(rows)) else {}
        numbers = {table.place: table.places[rows], "index": rows}
        return keys | {key: list(map(str, column.tolist())) for key, column in numbers.items()}

    def _columns(self, nodes: Sequence[Any]) -> dict[Role, tuple[str, list[Cells]]]:
        table, roles, rows = self._table, self._roles, self._rows_of(nodes)
        numbers: dict[Role, Sequence[int]] = {
            "name": [] if roles.name is None else [roles.name],
            "group": roles.groups,
            "start": roles.start.columns,
            "end": roles.end.columns,
            "weight": [] if roles.weight is None else [roles.weight],
        }
        columns: dict[Role, tuple[str, list[Cells]]] = {
            "place": (table.place, [_as_cells(table.places[rows])])
        }
        for role, some in numbers.items():
            if some:
                heading = " ".join(table.names[number] for number in some)
                columns[role] = heading, [table.column(number, rows) for number in some]
        return columns

    def _given_names(self, rows: Any) -> list[str]:
        """From the name column, or else from whatever stands in for one. Empty if nothing does."""
        if self._roles.name is not None:
            return self._table.column(self._roles.name, rows).texts()
        return self._table.stand_in_names(rows, self._roles.groups) if self._wants_names else []

    @cached_property
    def _names_tell_rows_apart(self) -> bool:
        if self._roles.name is None or not self._table.conventions.is_free_form:
            return False
        names = self._table.column(self._roles.name, self._rows)
        return not names.are_empty().any() and names.are_distinct()

    def _rows_of(self, nodes: Sequence[Any]) -> Any:
        return self._rows[np.fromiter(nodes, np.int64, len(nodes))]


class _OfNodes(Naming):
    def __init__(self, document: "GraphDocument") -> None:
        self.document, self._name = document, document.options.name
        self._nodes, self._weights_along = document.file.nodes, document.weights_along

    def cells(self, nodes: Sequence[Any]) -> dict[Role, Quoted]:
        cells: dict[Role, Quoted] = {"name": Quoted("node", self.captions(nodes))}
        if (key := self.document.node_weight) is not None:
            cells["weight"] = Quoted(key, [str(self._nodes[n].get(key, 1)) for n in nodes])
        return cells

    def captions(self, nodes: Sequence[Any]) -> list[str]:
        """With the label that says more to a person than a node's id does."""
        labels = (self._nodes[node].get(self._label or "") for node in nodes)
        return [
            name if label in (None, "", name, node) else f"{label} ({name})"
            for node, name, label in zip(nodes, self.names(nodes), labels)
        ]

    def names(self, nodes: Sequence[Any]) -> list[str]:
        return list(map(str, self.labels(nodes)))

    def labels(self, nodes: Sequence[Any]) -> list[Any]:
        return [self._nodes[n].get(self._name, n) for n in nodes] if self._name else [*nodes]

    def keys(self) -> dict[str, list[str]]:
        keys = {"name": self.names(list(self._nodes))} if self._name else {}
        keys["node"] = list(map(str, self._nodes))
        if self._label is not None:
            keys["label"] = [str(data.get(self._label, "")) for data in self._nodes.values()]
        return keys

    def steps(self, paths: Paths) -> list[Step]:
        pairs = (pair for path in paths for pair in itertools.pairwise(path))
        return [Step(*pair, weight) for pair, weight in zip(pairs, self._weights_along(paths))]

    @property
    def _label(self) -> str | None:
        first = next(iter(self._nodes.values()), {})
        found = (key for key in _LABELS if first.get(key) not in (None, "", r"\N"))  # DOT's own id
        return None if self._name else next(found, None)


class NodeFinder:
    """Takes a name, or a key and its value, such as `line:7` or `index:5`.

    A bare number that is no name is an index, as in the JSON. A person sees line numbers instead,
    so without `--json` it is refused wherever it could be either.
    """

    def __init__(self, naming: Naming, *, is_for_json: bool) -> None:
        self._nodes, self._keys = list(naming.document.graph), naming.keys()
        self._is_for_json = is_for_json
        self._json_has_indexes = is_for_json and isinstance(
            next(iter(naming.labels(self._nodes[:1])), ""), int
        )
        self._place = next(key for key in self._keys if key != "name")  # it tells all nodes apart

    def find(self, flag: str, text: str) -> Hashable:
        readings = self._readings(text) if text else {}  # an unset variable means no nameless row
        if not readings:
            raise InvalidInputError(f"{flag}: no node is called {text!r}{self._hint(text)}")
        if len(readings) > 1:
            choices = " or ".join(map(repr, list(readings.values())[:_MOST_CHOICES]))
            more = ", and so on" * (len(readings) > _MOST_CHOICES)
            raise InvalidInputError(
                f"{flag} {text!r} could mean {len(readings):,} nodes; choose with {choices}{more}"
            )
        return self._nodes[next(iter(readings))]

    def _readings(self, text: str) -> dict[int, str]:
        """The numbers of the nodes that the text could mean, and how to say each one."""
        found = {i: self._spelled(i) for key in _OWN_NAMES for i in self._matches(key, text)}
        if not found:
            for key in self._keys:
                if text.startswith((f"{key}:", f"{key} ")):
                    return {i: self._spelled(i) for i in self._matches(key, text[len(key) + 1 :])}
            found = {i: self._spelled(i) for i in self._matches("label", text)}
        if not found or self._json_has_indexes:
            indexed = dict.fromkeys(self._matches("index", text), f"index:{text}")
            if not self._is_for_json:
                found = {i: self._spelled(i) for i in self._matches(self._place, text)}
            found |= indexed
        return found

    def _matches(self, key: str, text: str) -> list[int]:
        return [i for i, value in enumerate(self._keys.get(key, ())) if value == text]

    def _spelled(self, number: int) -> str:
        return f"{self._place}:{self._keys[self._place][number]}"

    def _hint(self, text: str) -> str:
        names = [name for key in (*_OWN_NAMES, "label") for name in self._keys.get(key, ())]
        if close := difflib.get_close_matches(text, set(names[:_MOST_TO_COMPARE]), 1):
            return f"; did you mean {close[0]!r}?"
        return f"; give its name, or its place as in {self._spelled(0)!r}" if self._nodes else ""


def _as_cells(values: IntArray) -> Cells:
    """Counts as text, without a Python string for each."""
    width = len(str(values.max(initial=0)))
    digits, rest = np.empty((width, len(values)), np.uint8), values.astype(np.uint32)
    for place in reversed(range(width)):
        digits[place] = rest - 10 * (rest := rest // 10) + ord("0")
    stops = np.arange(1, len(values) + 1) * width
    lengths = 1 + np.searchsorted(10 ** np.arange(1, width), values, side="right")
    return Cells(digits.T.tobytes() + PADDING, stops - lengths, stops)
