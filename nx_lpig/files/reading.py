"""Read a file of any supported format."""

import os
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, TypeAlias, get_args

import networkx as nx

from nx_lpig.errors import InvalidInputError
from nx_lpig.files import genomic, graphs
from nx_lpig.files.delimited import read_delimited
from nx_lpig.files.formats import detect_format
from nx_lpig.files.options import DateOrder, DecimalMark, Format, Options
from nx_lpig.files.rows import read_rows
from nx_lpig.files.table import Table
from nx_lpig.files.text import Text, read_text
from nx_lpig.intervals.columns import Closed
from nx_lpig.intervals.graph import IntervalGraph
from nx_lpig.recognition.recognize import recognize

Role: TypeAlias = Literal["place", "name", "group", "start", "end", "weight"]


class Cells(NamedTuple):
    heading: str
    texts: list[str]


@dataclass(frozen=True)
class Document:
    """A file's graph, with what is needed to solve it and to write part of it back."""

    graph: nx.Graph
    format: Format
    encoding: str
    newline: str
    description: str
    table: Table | None = None  # None for the graph formats
    skipped: str | None = None
    node_weight: str | None = None
    interval: tuple[str, str] | None = None
    name: str | None = None
    notes: tuple[str, ...] = ()  # warnings for standard error, a line each

    def cells(self, nodes: Sequence[Any]) -> dict[Role, Cells]:
        """What the file says of these nodes, as it was written, for each role that it has."""
        table = self.table
        if table is None:
            return {"name": Cells("node", list(map(str, self.labels(nodes))))}
        cells: dict[Role, Cells] = {
            "place": Cells("line", [str(table.line_numbers[row]) for row in nodes])
        }
        for role in get_args(Role)[1:]:
            if (number := getattr(table.roles, role)) is not None:
                cells[role] = Cells(table.names[number], table.column(number, nodes))
        if "group" in cells and not any(cells["group"].texts):
            del cells["group"]
        return cells

    def names(self, nodes: Sequence[Any]) -> list[str]:
        """What to call each node: its name, or else its place, such as "line 7"."""
        cells = self.cells(nodes)
        if "place" not in cells:
            return cells["name"].texts
        places = [f"{cells['place'].heading} {text}" for text in cells["place"].texts]
        names = cells["name"].texts if "name" in cells else places
        return [name or place for name, place in zip(names, places)]

    def labels(self, nodes: Sequence[Any]) -> list[Any]:
        """For JSON: names, if they were asked for or tell the rows apart, else row numbers."""
        table = self.table
        if table is None:
            return [self.graph.nodes[node].get(self.name, node) for node in nodes]
        if table.roles.name is None or not (self.name or table.is_csv):
            return list(nodes)
        if not self.name and len(set(table.column(table.roles.name)) - {""}) < len(table.records):
            return list(nodes)
        return table.column(table.roles.name, nodes)

    def as_text(self, paths: Sequence[Sequence[Any]]) -> str:
        """The rows of these paths, in order, for standard output."""
        from nx_lpig.files.writing import rows_as_text

        return rows_as_text(self, [node for path in paths for node in path])

    def as_bytes(self, paths: Sequence[Sequence[Any]], target: str) -> bytes:
        """The same in the input's format and encoding, for the file `target`."""
        from nx_lpig.files.writing import rows_as_bytes

        return rows_as_bytes(self, [node for path in paths for node in path], target)

    def output_note(self, target: str) -> str | None:
        """A warning if the name `target` suggests another format than the one written."""
        suggested = detect_format(target, "")
        if suggested == self.format or "csv" in (suggested, self.format):
            return None
        return f"{target} is written in the input's format, {self.format}, despite its name"


def read_intervals(
    path: str | os.PathLike[str],
    *,
    format: Format | None = None,
    start: str | None = None,
    end: str | None = None,
    group: str | None = None,
    name: str | None = None,
    weight: str | None = None,
    closed: Closed | None = None,
    encoding: str | None = None,
    decimal: DecimalMark | None = None,
    date_order: DateOrder | None = None,
    skip_invalid: bool = False,
) -> IntervalGraph:
    """Read BED, narrowPeak, GFF, GTF, CSV or TSV, gzipped or not, or a graph file.

    The nodes of a table are 0 to n - 1, in the order of its rows, and its columns are their
    attributes. A graph file keeps its nodes, and gets intervals that fit its edges.
    ``G.graph["source"]`` says how the file was read. Each option is also a flag of the command,
    and error messages name it that way.

    Parameters
    ----------
    path : path, or ``"-"`` for standard input
    format : str, optional
        By default it follows from the file's name, or else from its content.
    start, end, group, name : str, optional
        Column names, or numbers counted from 1. By default they are found by their usual names.
        ``group=""`` turns grouping off. The name is stored in the attribute ``"name"``.
    weight : str, optional
        A column to check and to store exactly in the attribute ``"weight"``.
    closed : {"both", "left", "right", "neither"}, optional
        By default BED and narrowPeak are ``"left"``, and the others ``"both"``.
    encoding : str, optional
    decimal : {".", ","}, optional
    date_order : {"dmy", "mdy", "ymd"}, optional
        These three are needed only where the file leaves them open.
    skip_invalid : bool
        Leave out bad rows, with a warning that counts them.

    Raises
    ------
    InvalidInputError
        For a bad row, with its line, or an ambiguous file, with the option that settles it.
    NotIntervalGraphError
        If a graph file holds some other graph.
    """
    columns = (
        None if column is None else str(column) for column in (start, end, group, name, weight)
    )
    start, end, group, name, weight = columns
    options = Options(
        format, start, end, group, name, weight, closed, encoding, decimal, date_order, skip_invalid
    )
    document = read_document(os.fspath(path), options)
    if document.skipped:
        warnings.warn(f"{os.fspath(path)}: {document.skipped}", stacklevel=2)
    graph = document.graph
    if not isinstance(graph, IntervalGraph):
        nodes, model = recognize(graph, document.interval)
        graph = IntervalGraph(dict(zip(nodes, zip(*(ends.tolist() for ends in model.ranges())))))
        for node, data in document.graph.nodes.items():
            own = {
                role: data[key] for role, key in (("name", name), ("weight", weight)) if key in data
            }
            graph.nodes[node].update(data | own)
    graph.graph["source"] = document.description
    return graph


def read_document(path: str, options: Options) -> Document:
    text = read_text(path, options.encoding)
    format = options.format or detect_format(path, text.content)
    if format in graphs.TITLES:
        return _graph_document(text, format, options)
    if format in genomic.FORMATS:
        rows = read_rows(genomic.read_genomic(text, format, options), options)
    else:
        rows = read_rows(read_delimited(text, options), options)
    notes = [rows.table.title, *text.notes(), *rows.notes, *filter(None, [rows.skipped])]
    weight = "weight" if options.weight else None
    return Document(
        rows.graph,
        format,
        text.encoding,
        text.newline,
        ", ".join(notes),
        rows.table,
        rows.skipped,
        weight,
        name=options.name,
    )


def _graph_document(text: Text, format: Format, options: Options) -> Document:
    for option in ("group", "closed"):
        if getattr(options, option):
            raise InvalidInputError(f"--{option} has no meaning for a file that lists its edges")
    graph = graphs.read_graph(text, format)
    for option in ("name", "weight"):
        key = getattr(options, option)
        if key and not any(key in data for data in graph.nodes.values()):
            raise InvalidInputError(f"--{option}: no node has the attribute {key!r}")
    named = options.start or options.end
    interval = (options.start or "start", options.end or "end") if named else None
    sizes = f"{len(graph):,} nodes and {graph.number_of_edges():,} edges"
    description = ", ".join([graphs.TITLES[format], *text.notes(), sizes])
    weight = options.weight or None
    return Document(
        graph,
        format,
        "utf-8",
        "\n",
        description,
        node_weight=weight,
        interval=interval,
        name=options.name,
    )
