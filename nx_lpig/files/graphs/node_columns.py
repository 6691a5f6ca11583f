"""Whether a table lists edges, and which two of its columns hold their nodes."""

import re

from nx_lpig.errors import InvalidInputError
from nx_lpig.files.options import Options, option
from nx_lpig.files.tables import headings
from nx_lpig.files.tables.headings import Endpoints, endpoint_pairs
from nx_lpig.files.tables.table import Table

_ROW_IDS = re.compile(r"|unnamed0|(edge|link|row)?(id|index|key|no|nr|number)")
_NUMBERED = re.compile(r"((column_?|V|X|_c)?\d+)?")  # as programs name them
_OF_VALUES = ("from", "von", "u")  # which also head depths, dates or the wind
_FRACTION = re.compile(r"\.0*[1-9]|,0?[1-9]\d?$")
_ZERO = re.compile(r"0[0.e+]*")
_FIRST_COLUMNS, _FIRST_ROWS = 20, 10_000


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


def choose_node_columns(table: Table, options: Options) -> tuple[int, int]:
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
    is_named = not all(map(_NUMBERED.fullmatch, names))
    if others and cells[source].isdisjoint(cells[target]):
        either = cells[source] | cells[target]
        has_rival = any(table.kind(i) == "text" and either & cells[i] for i in others)
        is_weighted = others == [len(names) - 1] and table.kind(others[0]) == "number"
        is_weighted = is_weighted and cells[target].isdisjoint(cells[others[0]])
        is_arrow = len(cells[target]) == 1 and not any(map(str.isalnum, min(cells[target])))
        if has_rival or is_arrow or (is_named and not is_weighted):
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
