"""From a table to its edges: one for each row, with the other columns as its attributes."""

import re
import unicodedata
from collections.abc import Hashable
from itertools import chain, repeat
from typing import Any

import numpy as np

from nx_lpig.core.arrays import BoolArray
from nx_lpig.errors import InvalidInputError
from nx_lpig.files.graphs.contents import Edge, GraphFile, check_graph_size
from nx_lpig.files.graphs.node_columns import choose_node_columns
from nx_lpig.files.options import Options, option
from nx_lpig.files.tables import headings
from nx_lpig.files.tables.cells import Cells
from nx_lpig.files.tables.kinds import is_label_of_totals
from nx_lpig.files.tables.numbers import attribute_values, decimal_mark, mark_remarks
from nx_lpig.files.tables.table import Table, report_bad_rows, wanted_rows
from nx_lpig.files.tables.weights import find_weights, read_weights, weight_remark

_DIRECTIONS = {"directed": True, "undirected": False, "mutual": False}  # as Gephi writes them
_MISSING = {"NA", "N/A", "#N/A", "NaN", "nan", "NULL", "null", "None", "\\N"}

_FLOAT = re.compile(r"\d+\.0")
_WHOLE = re.compile(r"(\d+(\.0)?)?")


def read_edges(table: Table, options: Options) -> GraphFile:
    if not table.conventions.is_free_form:
        raise InvalidInputError(f"{table.title} holds intervals, and lists no edges")
    options.refuse("sheet where start end weight", "a table that lists edges")
    check_graph_size(0, len(table))
    ends = choose_node_columns(table, options)
    if not table.has_header and ends == (0, 1) and table.names[2:] and table.kind(2) == "number":
        table.names[2] = "weight"
    for number in ends:
        table.refuse_cells(
            number, table.column(number).are_empty(), "is empty; an edge needs two nodes"
        )
    sources, targets = _node_names(table, ends)
    is_wanted = wanted_rows(table, options) & ~_rows_without_edges(table, ends, sources, targets)

    others = [number for number in range(len(table.names)) if number not in ends]
    remarks = [f"from {table.names[ends[0]]!r} to {table.names[ends[1]]!r}"]
    weight, weights = None, {}
    if given := options.edge_weight or options.weight:
        if options.edge_weight and options.weight:
            raise InvalidInputError(
                f"{option('weight')}: the nodes of an edge table have no attributes"
            )
        number = find_weights(table, given, "weight" if options.weight else "edge_weight")
        cells, weight = table.column(number), table.names[number]
        mark = options.decimal or decimal_mark([], [cells], table.conventions.delimiter, True)
        weights = {weight: read_weights(table, number, cells, mark).tolist()}
        remarks += [*mark_remarks([cells], mark), weight_remark(table, number)]
    skipped = report_bad_rows(table, is_wanted, options)
    if options.where:
        remarks.append(f"chosen from {len(table):,} rows")

    names = _distinct_names(table, others)
    columns = {name: _values(table, i, options) for i, name in names.items() if name != weight}
    columns |= weights
    values = zip(*columns.values()) if columns else repeat(())
    data = (dict(zip(columns, row)) for row in values)
    edges = list(map(Edge, sources, targets, data, _directions(table, others), range(len(table))))
    if not (is_kept := is_wanted & ~table.bad_rows.is_bad).all():
        edges = [edges[row] for row in np.flatnonzero(is_kept).tolist()]
    nodes: dict[Hashable, Any] = {node: {} for node in chain.from_iterable(e[:2] for e in edges)}

    def write(part: GraphFile) -> str | bytes:
        return table.write(np.array([edge.row for edge in part.edges], np.int64))

    notes = [*table.notes, *skipped]
    title = f"an edge list in {table.title}"
    return GraphFile(
        table.format,
        title,
        nodes,
        edges,
        write,
        remarks=remarks,
        notes=notes,
        weight=weight,
        is_table=True,
    )


def _rows_without_edges(
    table: Table, ends: tuple[int, int], sources: list[str], targets: list[str]
) -> BoolArray:
    """Titles, units, repeated headers and totals. They get a note."""
    is_other = np.zeros(len(table), bool)
    if len(table) < 2:
        return is_other
    last = len(table) - 1
    for row in (0, last):  # units below the header, or sums without a label
        is_other[row] = not (sources[row] or targets[row])
    if table.has_header:
        source, target = (table.names[number] for number in ends)
        repeats = [pair == (source, target) for pair in zip(sources, targets)]
        is_other |= repeats
        is_a_node = any(name in sources or name in targets for name in (source, target))
        if is_a_node and not any(repeats) and len(table.names) == 2:
            table.notes.append(f"{source!r} and {target!r} are read as the header, and as no edge")
    else:
        first = next((row for row, target in enumerate(targets) if target), 0)
        is_other[:first] = True
        _note_a_doubtful_first_edge(table, first, sources, targets)
    label, *_ = [*filter(None, (table.cell(i, last) for i in range(max(ends) + 1))), ""]
    is_other[last] |= not targets[last] and is_label_of_totals(label)
    if rows := np.flatnonzero(is_other).tolist():
        more = f", and {len(rows) - 1:,} more" * (len(rows) > 1)
        table.notes.append(f"left out {table.where_is(rows[0])}, which is no edge{more}")
    return is_other


def _note_a_doubtful_first_edge(
    table: Table, row: int, sources: list[str], targets: list[str]
) -> None:
    """Nothing tells a header of unknown words, or the counts of nodes and edges, from an edge."""
    ends, below = (sources[row], targets[row]), {*sources[row + 1 :], *targets[row + 1 :]}
    edge = f"{table.where_is(row)} is read as the edge from {ends[0]!r} to {ends[1]!r}"
    if not all(end.isdecimal() and len(end) < 10 for end in ends):
        if below and below.isdisjoint(ends) and len(table.names) == len(table.first_row()):
            setting = option(start=ends[0], end=ends[1])
            table.notes.append(f"{edge}; if it is the header, say {setting}")
    elif int(ends[0]) >= len(below) and table.first_row()[-1] == str(len(table) - row - 1):
        table.notes.append(f"{edge}; if it counts the nodes and the edges, put a # before it")


def _distinct_names(table: Table, numbers: list[int]) -> dict[int, str]:
    """A column whose heading is empty or taken goes by its number."""
    names: dict[str, int] = {}
    for number in numbers:
        name = table.names[number]
        if name or not table.column(number).are_empty().all():
            names[name if name and name not in names else f"column{number + 1}"] = number
    return {number: name for name, number in names.items()}


def _values(table: Table, number: int, options: Options) -> list[Any]:
    cells = table.column(number)
    texts = cells.texts()
    if table.kind(number) != "number":
        return texts
    if not _MISSING.isdisjoint(texts):
        cells = Cells.of("" if text in _MISSING else text for text in texts)
    try:
        mark = options.decimal or decimal_mark([], [cells], table.conventions.delimiter, True)
    except InvalidInputError as error:
        table.notes.append(f"{table.names[number]!r} stays text, since {error}")
        return texts
    return attribute_values(cells, mark)


def _directions(table: Table, others: list[int]) -> list[bool | None]:
    for number in others:
        if headings.squeezed(table.names[number]) == "type":
            texts = [text.lower() for text in table.column(number).texts()]
            if set(texts) - {"", "type"} <= _DIRECTIONS.keys():
                return list(map(_DIRECTIONS.get, texts))
    return [None] * len(table)


def _node_names(table: Table, ends: tuple[int, int]) -> list[list[str]]:
    """Spellings that look the same are one node. Those that only come close get a note."""
    columns = [table.column(number).texts() for number in ends]
    names = dict.fromkeys(columns[0]) | dict.fromkeys(columns[1])
    are_floats = [all(map(_FLOAT.fullmatch, table.sample(number))) for number in ends]
    if sum(are_floats) == 1 and all(map(_WHOLE.fullmatch, names)):
        # pandas writes 7.0 for 7 in a column that once had an empty cell.
        return [[text.removesuffix(".0") for text in texts] for texts in columns]

    first: dict[str, str] = {}
    usual = {name: first.setdefault(_as_it_looks(name), name) for name in names}
    if len(first) < len(names):
        columns = [[usual[text] for text in texts] for texts in columns]
        example = next(name for name in names if usual[name] != name)
        table.notes.append(f"{example!a} and {usual[example]!a} look alike, and are one node")
    similar: dict[str, str] = {}
    for name in first.values():
        if (other := similar.setdefault(_roughly(name), name)) != name:
            table.notes.append(f"{other!r} and {name!r} are read as two nodes")
            break
    if missing := sorted(_MISSING & names.keys()):
        table.notes.append(f"{missing[0]!r} is read as a node, and not as an empty cell")
    return columns


def _as_it_looks(name: str) -> str:
    """An accent may be a character of its own, and a space may be one that does not break."""
    if name.isascii():
        return name
    return re.sub(r"[^\S\t\n]", " ", unicodedata.normalize("NFC", name))


def _roughly(name: str) -> str:
    return unicodedata.normalize("NFKC", name).casefold().removesuffix(".")
