"""From a table to its edges: one for each row, with the other columns as its attributes."""

import functools
import re
import unicodedata
from collections.abc import Callable, Collection, Iterator
from itertools import repeat
from typing import Any

import numpy as np

from nx_lpig.core.arrays import BoolArray, IntArray
from nx_lpig.errors import InvalidInputError
from nx_lpig.files.graphs.contents import BIPARTITE, OPEN, Attributes, EdgeArrays, GraphFile
from nx_lpig.files.options import Options, option
from nx_lpig.files.tables import headings
from nx_lpig.files.tables.cells import Cells, classify
from nx_lpig.files.tables.headings import Endpoints, endpoint_pairs
from nx_lpig.files.tables.kinds import is_label_of_totals
from nx_lpig.files.tables.numbers import attribute_values, decimal_mark, mark_remarks
from nx_lpig.files.tables.table import Table, picked, wanted_rows
from nx_lpig.files.tables.weights import find_weights, read_weights, weight_remark

# As Gephi writes them, and as a repeated header has it.
_DIRECTIONS = {"directed": 1, "undirected": 0, "mutual": 0, "": OPEN, "type": OPEN}
_MISSING = {"NA", "N/A", "#N/A", "NaN", "nan", "NULL", "null", "None", "\\N"}

_FLOAT = re.compile(r"\d+\.0")
_WHOLE = re.compile(r"(\d+(\.0)?)?")
_ROW_IDS = re.compile(r"|unnamed0|(edge|link|row)?(id|index|key|no|nr|number)")
_NUMBERED = re.compile(r"((column_?|V|X|_c)?\d+)?")  # as programs name them
_OF_VALUES = ("from", "von", "u")  # which also head depths, dates or the wind
_BETWEEN_NODES = r" *[,;|\n] *"
_ONE_EACH = "write a row for each pair of nodes, as pandas' explode does"
_FRACTION = re.compile(r"\.0*[1-9]|,0?[1-9]\d?$")
_ZERO = re.compile(r"0[0.e+]*")
_FIRST_COLUMNS, _FIRST_ROWS = 20, 10_000


def read_edges(table: Table, options: Options, kind: str = "") -> GraphFile:
    """`kind` is what a comment says of the graph: "directed", "undirected" or "bipartite"."""
    if not table.conventions.is_free_form:
        raise InvalidInputError(f"{table.title} holds intervals, and lists no edges")
    options.refuse("sheet where start end weight", "a table that lists edges")
    ends = _choose_node_columns(table, options)
    if not table.has_header and ends == (0, 1) and table.names[2:] and table.kind(2) == "number":
        table.names[2] = "weight"
    for number in ends:
        table.refuse_unsaved(number)
        is_empty = table.column(number).are_empty()
        table.refuse_cells(number, is_empty, "is empty; an edge needs two nodes")
    names, pairs = _numbered_nodes(table, ends)
    is_wanted = wanted_rows(table, options) & ~_rows_without_edges(table, ends, names, pairs)

    remarks = [f"from {table.names[ends[0]]!r} to {table.names[ends[1]]!r}"]
    weight = weights = None
    if given := options.edge_weight or options.weight:
        if options.edge_weight and options.weight:
            raise InvalidInputError(
                f"{option('weight')}: the nodes of an edge table have no attributes"
            )
        number = find_weights(table, given, "weight" if options.weight else "edge_weight")
        cells, weight = table.column(number), table.names[number]
        mark = options.decimal or decimal_mark([], [cells], table.conventions.delimiter, True)
        weights = read_weights(table, number, cells, mark)
        remarks += [*mark_remarks([cells], mark), weight_remark(table, number)]
    skipped = table.report_bad_rows(is_wanted, options)
    if options.where:
        remarks.append(f"chosen from {len(table):,} rows")
    others = _other_columns(table, ends)
    columns = {name: _values(table, i, options) for name, i in others.items() if name != weight}

    def data(rows: IntArray) -> Iterator[Attributes]:
        values = {name: picked(column(), rows) for name, column in columns.items()}
        if weight is not None and weights is not None:
            values[weight] = weights.take(rows).tolist()
        records = zip(*values.values()) if values else repeat((), len(rows))
        return (dict(zip(values, record)) for record in records)

    def write(part: GraphFile) -> str | bytes:
        return table.write(np.array([edge.row for edge in part.edges], np.int64))

    if kind == "bipartite":
        pairs[:, 1] += len(names)
        names = [f"{side} {name}" for side in ("row", "column") for name in names]
        skipped.append(BIPARTITE)
    rows = np.flatnonzero(is_wanted & ~table.is_bad)
    mentions = pairs[rows].reshape(-1, 1)
    places, firsts = classify(mentions)  # so that the nodes are in the order of the kept rows
    no_attributes: Attributes = {}
    nodes: dict[Any, Attributes] = dict.fromkeys(picked(names, mentions[firsts, 0]), no_attributes)
    file = GraphFile(nodes, [], write, notes=[*table.notes, *skipped], remarks=remarks)
    file.format, file.title, file.weight = table.format, f"an edge list in {table.title}", weight
    ways = np.full(len(table), int(kind == "directed")) if kind else _directions(table, others)
    file.table = EdgeArrays(places[::2], places[1::2], ways[rows], rows, data, weights)
    return file


def _rows_without_edges(
    table: Table, ends: tuple[int, int], names: list[str], pairs: IntArray
) -> BoolArray:
    """Titles, units, repeated headers and totals. They get a note."""
    is_other = np.zeros(len(table), bool)
    if len(table) < 2:
        return is_other
    last, is_filled = len(table) - 1, pairs != (names.index("") if "" in names else -1)
    is_other[[0, last]] = ~is_filled[[0, last]].any(axis=1)  # units, or sums without a label
    if table.has_header:
        source, target = (table.names[number] for number in ends)
        header = [names.index(name) if name in names else -1 for name in (source, target)]
        is_other |= (repeats := (pairs == header).all(axis=1))
        if max(header) >= 0 and not repeats.any() and len(table.names) == 2:
            table.notes.append(f"{source!r} and {target!r} are read as the header, and as no edge")
    else:
        first = int(is_filled[:, 1].argmax())
        is_other[:first] = True
        _note_a_doubtful_first_edge(table, first, names, pairs)
    label, *_ = [*filter(None, (table.cell(i, last) for i in range(max(ends) + 1))), ""]
    is_other[last] |= not is_filled[last, 1] and is_label_of_totals(label)
    if rows := np.flatnonzero(is_other).tolist():
        more = f", and {len(rows) - 1:,} more" * (len(rows) > 1)
        table.notes.append(f"left out {table.where_is(rows[0])}, which is no edge{more}")
    return is_other


def _note_a_doubtful_first_edge(table: Table, row: int, names: list[str], pairs: IntArray) -> None:
    """Nothing tells a header of unknown words, or the counts of nodes and edges, from an edge."""
    source, target = ends = picked(names, pairs[row])
    is_below = np.bincount(pairs[row + 1 :].ravel(), minlength=len(names)) > 0
    edge = f"{table.where_is(row)} is read as the edge from {source!r} to {target!r}"
    if not all(end.isdecimal() and len(end) < 10 for end in ends):
        is_apart = is_below.any() and not is_below[pairs[row]].any()
        if is_apart and len(table.names) == len(table.first_row()):
            setting = option(start=source, end=target)
            table.notes.append(f"{edge}; if it is the header, say {setting}")
    elif int(source) >= is_below.sum() and table.first_row()[-1] == str(len(table) - row - 1):
        table.notes.append(f"{edge}; if it counts the nodes and the edges, put a # before it")


def _other_columns(table: Table, ends: tuple[int, int]) -> dict[str, int]:
    """By name. One whose heading is empty or taken goes by its number."""
    columns: dict[str, int] = {}
    for number, name in enumerate(table.names):
        if number not in ends and (name or not table.column(number).are_empty().all()):
            columns[name if name and name not in columns else f"column{number + 1}"] = number
    return columns


def _values(table: Table, number: int, options: Options) -> Callable[[], list[Any]]:
    """What makes the column's values. A search needs none of them."""
    as_text = functools.cache(lambda: table.column(number).texts())
    if table.kind(number) != "number":
        return as_text
    try:
        delimiter = table.conventions.delimiter
        mark = options.decimal or decimal_mark([], [table.column(number)], delimiter, True)
    except InvalidInputError as error:
        table.notes.append(f"{table.names[number]!r} stays text, since {error}")
        return as_text

    def as_numbers() -> list[Any]:
        cells = table.column(number)
        if not _MISSING.isdisjoint(texts := cells.texts()):
            cells = Cells.of("" if text in _MISSING else text for text in texts)
        return attribute_values(cells, mark)

    return functools.cache(as_numbers)


def _directions(table: Table, columns: dict[str, int]) -> IntArray:
    for number in columns.values():
        if headings.squeezed(table.names[number]) == "type":
            codes, texts = table.column(number).coded()
            if all(text.lower() in _DIRECTIONS for text in texts):
                return np.array([_DIRECTIONS[text.lower()] for text in texts], np.int64)[codes]
    return np.full(len(table), OPEN)


def _numbered_nodes(table: Table, ends: tuple[int, int]) -> tuple[list[str], IntArray]:
    """The nodes' names, and for each row the places of its two among them."""
    coded = [table.column(number).coded() for number in ends]
    _check_for_lists(table, {i: texts for i, (_, texts) in zip(ends, coded)})
    usual = _usual_names(table, ends, dict.fromkeys(coded[0][1] + coded[1][1]))
    place: dict[str, int] = {}
    columns = [
        np.array([place.setdefault(usual.get(t, t), len(place)) for t in texts], np.int64)[codes]
        for codes, texts in coded
    ]
    return list(place), np.column_stack(columns)


def _usual_names(table: Table, ends: tuple[int, int], names: Collection[str]) -> dict[str, str]:
    """Spellings that look the same are one node. Those that only come close get a note."""
    are_floats = [all(map(_FLOAT.fullmatch, table.sample(number))) for number in ends]
    if sum(are_floats) == 1 and all(map(_WHOLE.fullmatch, names)):
        # pandas writes 7.0 for 7 in a column that once had an empty cell.
        return {name: name.removesuffix(".0") for name in names}
    if all(name.isdigit() and name.isascii() for name in names):
        return {}
    first: dict[str, str] = {}
    usual = {n: alike for n in names if (alike := first.setdefault(_as_it_looks(n), n)) != n}
    for name in list(usual)[:1]:
        table.notes.append(f"{name!a} and {usual[name]!a} look alike, and are one node")
    similar: dict[str, str] = {}
    for name in first.values():
        if (other := similar.setdefault(_roughly(name), name)) != name:
            table.notes.append(f"{other!r} and {name!r} are read as two nodes")
            break
    if missing := sorted(name for name in _MISSING if name in names):
        table.notes.append(f"{missing[0]!r} is read as a node, and not as an empty cell")
    return usual


def _as_it_looks(name: str) -> str:
    """An accent may be a character of its own, and a space may be one that does not break."""
    if name.isascii():
        return name
    return re.sub(r"[^\S\t\n]", " ", unicodedata.normalize("NFC", name))


def _roughly(name: str) -> str:
    return unicodedata.normalize("NFKC", name).casefold().removesuffix(".")


def named_node_columns(table: Table) -> Endpoints | None:
    """Those whose headings show that the table may list edges, if their cells allow it."""
    for pair in endpoint_pairs(table.names):
        is_sure = (
            not pair.rank.has_topic
            and headings.squeezed(table.names[pair.source]) not in _OF_VALUES
        )
        if not pair.rank.is_vague and (is_sure or _may_hold_nodes(table, *pair.columns)):
            return pair
    return None


def _may_hold_nodes(table: Table, *columns: int) -> bool:
    """Words and whole numbers name nodes. Times and fractions hardly ever do."""
    return all(
        table.kind(number) == "text"
        or (table.kind(number) == "number" and not any(map(_FRACTION.search, table.sample(number))))
        for number in columns
    )


def _choose_node_columns(table: Table, options: Options) -> tuple[int, int]:
    if options.start or options.end:
        return _given(table, options)
    pairs = endpoint_pairs(table.names)
    pairs = [pair for pair in pairs if _may_hold_nodes(table, *pair.columns)] or pairs
    if not pairs or all(map(_NUMBERED.fullmatch, table.names)):
        return _first_two(table)
    best = [pair for pair in pairs if pair.rank == pairs[0].rank]
    source = table.only([pair.source for pair in best], "start")
    is_plain_start = headings.squeezed(table.names[source]) == "start"
    if is_plain_start and table.kind(source) != "text" and options.format != "edgelist":
        raise InvalidInputError(
            "this table seems to hold intervals, and not edges; "
            f"if its start and end are nodes, say so with {option(format='edgelist')}"
        )
    return source, best[0].target


def _check_for_lists(table: Table, columns: dict[int, list[str]]) -> None:
    """Under "predecessors", "2,3" is two nodes. Elsewhere it may be one, as "Paris, Texas" is."""
    for (number, texts), others in zip(columns.items(), reversed(columns.values())):
        is_plural = headings.lists_rows(name := table.names[number])
        marks = re.compile(_BETWEEN_NODES + "| " * is_plural)
        if not marks.search("".join(texts)):
            continue
        elsewhere, known = set(others), {*texts, *others}
        for text in (text for text in texts if marks.search(text) and text not in elsewhere):
            parts = [part.strip("'\"[]") for part in marks.split(text)]
            are_ids = any(part in known or part[:1].isdecimal() for part in parts)  # such as 2FS
            if known.issuperset(parts) or (is_plural and are_ids and re.search("[,;|]", text)):
                doubt = f"{text[:60]!r} in {name!r} seems to list several nodes"
                if is_plural:
                    raise InvalidInputError(f"{doubt}; {_ONE_EACH}")
                table.notes.append(f"{doubt}, but is read as one")
                return


def _given(table: Table, options: Options) -> tuple[int, int]:
    if not (options.start and options.end):
        raise InvalidInputError(f"name both columns of nodes, with {option('start', 'end')}")
    source, target = table.find(options.start, "start"), table.find(options.end, "end")
    if source == target:
        raise InvalidInputError(f"{option('start', 'end')} name the same column")
    return source, target


def _first_two(table: Table) -> tuple[int, int]:
    """Where the headings say nothing. The two columns of a graph usually share some nodes."""
    names = table.names[:_FIRST_COLUMNS]
    if len(names) < 2:
        raise InvalidInputError("an edge needs two nodes, but the table has only one column")
    if table.format.startswith("json") and table.has_header:  # keys have no order, and may be nodes
        raise InvalidInputError(
            f"found no keys for nodes among {table.listing()}; "
            f"name them with {option('start', 'end')}"
        )
    if _is_a_matrix(table):
        raise InvalidInputError(
            "this looks like an adjacency matrix, which nx-lpig does not read; save it as an edge "
            f"list, or if it is one, name its columns of nodes with {option('start', 'end')}"
        )
    columns = [i for i, name in enumerate(names) if not _ROW_IDS.fullmatch(headings.squeezed(name))]
    source, target, *others = columns if len(columns) > 1 else (0, 1)
    cells = {i: set(table.column(i, slice(_FIRST_ROWS)).texts()) - {""} for i in range(len(names))}
    for i in (i for i in others if headings.lists_rows(names[i])):
        listed = set(re.split(_BETWEEN_NODES, ",".join(cells[i])))
        if any(not listed.isdisjoint(cells[j]) for j in range(i)):
            raise InvalidInputError(
                f"{names[i]!r} seems to list other rows; {_ONE_EACH}, and name the two columns of "
                f"nodes with {option('start', 'end')}"
            )
    is_named = not all(map(_NUMBERED.fullmatch, names))
    if others and cells[source].isdisjoint(cells[target]):
        either = cells[source] | cells[target]
        has_rival = any(table.kind(i) == "text" and either & cells[i] for i in others)
        is_weighted = others == [len(names) - 1] and table.kind(others[0]) == "number"
        is_weighted = is_weighted and cells[target].isdisjoint(cells[others[0]])
        is_arrow = len(cells[target]) == 1 and not any(map(str.isalnum, min(cells[target])))
        # As in "A binds B": there are fewer kinds of relation than nodes.
        is_relation = table.kind(target) == "text" and len(cells[target]) < len(cells[others[0]])
        is_relation &= table.kind(others[0]) == table.kind(source) == "text"
        if has_rival or is_arrow or is_relation or (is_named and not is_weighted):
            raise InvalidInputError(
                f"{table.where_is(0)}: which two of {table.first_row()[:10]} are the nodes? "
                f"Give the names or the numbers of their columns with {option('start', 'end')}"
            )
    if others and is_named:
        table.notes.append(
            f"{names[source]!r} and {names[target]!r} are taken for the nodes; "
            f"{option('start', 'end')} name other columns"
        )
    return source, target


def _is_a_matrix(table: Table) -> bool:
    """Its rows are named as its columns are, or it is square with zeros on its diagonal."""
    if len(table) == len(table.names) - 1 > 1:
        return table.names[1:] == table.column(0).texts()
    is_square = len(table) == len(table.names) > 2
    return is_square and all(_ZERO.fullmatch(table.cell(i, i)) for i in range(len(table)))
