"""The public readers, and how they tell a table of intervals from one of edges."""

import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import timedelta
from decimal import Decimal
from typing import Any, NamedTuple

import networkx as nx

from nx_lpig.errors import InvalidInputError
from nx_lpig.files import formats
from nx_lpig.files.document import Document
from nx_lpig.files.foreign import refuse_by_name
from nx_lpig.files.graphs.edge_table import named_node_columns, read_edges
from nx_lpig.files.intervals.document import IntervalDocument
from nx_lpig.files.intervals.pairs import NoEndsError
from nx_lpig.files.intervals.roles import choose_roles
from nx_lpig.files.options import DateOrder, DecimalMark, Options, UnitName, as_arguments, option
from nx_lpig.files.source import Encoding, Source, unpack
from nx_lpig.files.tables.table import Table
from nx_lpig.intervals.columns import Closed
from nx_lpig.intervals.graph import IntervalGraph
from nx_lpig.recognition.recognize import recognize

# Options that only intervals have, so that whoever gives one has said what the table holds.
_FOR_INTERVALS = {"start", "end", "duration", "date", "group", "name", "by_length", "closed"}
_FOR_INTERVALS |= {"slack", "ongoing", "overnight", "sort_ends", "date_order", "duration_unit"}
_WIDEST_EDGE_LIST = 4


def read_intervals(
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    sheet: str | int | None = None,
    start: str | int | None = None,
    end: str | int | None = None,
    duration: str | int | None = None,
    date: str | int | None = None,
    group: str | int | Sequence[str | int] | None = None,
    name: str | int | None = None,
    weight: str | int | None = None,
    by_length: bool = False,
    where: Mapping[Any, Any] | str | Iterable[str] | None = None,
    closed: Closed | None = None,
    slack: str | float | Decimal | timedelta | None = None,
    ongoing: bool = False,
    overnight: bool = False,
    sort_ends: bool = False,
    encoding: str | None = None,
    decimal: DecimalMark | None = None,
    date_order: DateOrder | None = None,
    duration_unit: UnitName | None = None,
    skip_invalid: bool = False,
) -> IntervalGraph:
    """Read a file of intervals as an `IntervalGraph`.

    The file may be a table (CSV, TSV, xlsx, Parquet or JSON), a genomic file (BED, bedGraph,
    narrowPeak, GFF, GTF or RepeatMasker's), a trace, or a graph file that holds an interval graph.
    It may be compressed.

    Parameters
    ----------
    path : str or path-like
        The file, or ``"-"`` for standard input.
    format : str, optional
        Such as ``"csv"``, ``"bed"`` or ``"gff"``. By default it follows from the file's name, or
        else from its content.
    sheet : str or int, optional
        Which sheet of a workbook, by name or by number from 1, or the key of a table in JSON.
    start, end, name : str or int, optional
        Column names, or numbers counted from 1. By default they are found by their names and
        values. The name is stored in the attribute ``"name"``.
    duration : str or int, optional
        A column to add to the start, in place of an end.
    date : str or int, optional
        The column that dates the times of day, or ``""`` for none.
    group : column or list of columns, optional
        Rows meet only if all these agree. ``""`` turns grouping off.
    weight : str or int, optional
        A column to check and to store exactly in the attribute ``"weight"``.
    by_length : bool
        Store the end less the start there instead: in days for dates, in seconds for times.
    where : mapping, or one or more ``"COLUMN=VALUE"``, optional
        Keep only the rows with these values. Of several values for one column, any will do.
    closed : {"both", "left", "right", "neither"}, optional
        By default BED, narrowPeak, UCSC tables and traces are ``"left"``, and the rest ``"both"``.
    slack : number, timedelta or str such as ``"15m"``, optional
        As in `IntervalGraph`: a row meets others as if it ended this much later.
    ongoing : bool
        An end that is empty, ``NULL``, ``present`` or the like never comes.
    overnight : bool
        A time of day before its row's start is on the next day.
    sort_ends : bool
        The smaller end is the start.
    encoding : str, optional
        By default UTF-8 or UTF-16, or else the Windows code page that fits best.
    decimal : {".", ","}, optional
        The decimal mark, for a file in which ``1,234`` could be read either way.
    date_order : {"dmy", "mdy", "ymd"}, optional
        For a file whose dates are all like ``03/04/2020``.
    duration_unit : {"ns", "us", "ms", "s", "m", "h", "d", "w"}, optional
        For durations that are bare numbers, where their heading gives no unit.
    skip_invalid : bool
        Leave out bad rows, with a warning that counts them.

    Returns
    -------
    IntervalGraph
        The nodes of a table are 0 to n - 1, in the order of the rows that are kept, and its columns
        are their attributes. A graph file keeps its nodes, and gets intervals that fit its edges.
        ``G.graph["source"]`` says in one line how the file was read.

    Raises
    ------
    InvalidInputError
        For a bad row, with its line, or a file that could be read in two ways, with the option that
        chooses one. Also if the format needs a library that is not installed.
    NotIntervalGraphError
        If a graph file holds some other graph.
    networkx.NetworkXNotImplemented
        If a graph file holds a directed graph.
    TooLargeError
        If reading would not fit in memory.
    OSError
        If the file cannot be opened.

    Warns
    -----
    UserWarning
        For each kind of row that is left out, and each choice that was open to doubt.

    See Also
    --------
    read_graph : For a file that lists the edges of any graph.
    IntervalGraph : For intervals that are already in Python.

    Notes
    -----
    For n rows it takes O(n log n) time and O(n) memory, however many pairs overlap, since no edge
    is stored. Ends are compared, and weights added, exactly as the file spells them.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file = pathlib.Path(folder, "jobs.csv")
    ...     _ = file.write_text("name,start,end,pay\\na,0,5,2.5\\nb,4,9,1\\nc,20,30,3\\n")
    ...     G = nx_lpig.read_intervals(file, weight="pay")
    >>> G.graph["source"]
    "CSV, 3 closed intervals from 'start' to 'end', weighted by 'pay'"
    >>> sorted(G.nodes[node]["name"] for node in nx_lpig.longest_path(G, node_weight="weight"))
    ['a', 'b']
    """
    document = _read(as_edges=False, **locals())
    graph = _with_intervals(document) if document.lists_edges else document.graph
    graph.graph["source"] = document.description
    return graph


def read_graph(
    file: str | os.PathLike[str],
    *,
    format: str | None = None,
    directed: bool | None = None,
    weight: str | int | None = None,
    start: str | int | None = None,
    end: str | int | None = None,
    sheet: str | int | None = None,
    where: Mapping[Any, Any] | str | Iterable[str] | None = None,
    encoding: str | None = None,
    decimal: DecimalMark | None = None,
    skip_invalid: bool = False,
) -> nx.Graph:
    """Read a file that lists edges as a networkx graph.

    The file may be a table with an edge in each row (text, xlsx, Parquet or JSON), GraphML, GEXF,
    GML, DOT, Pajek, Matrix Market, DIMACS or node-link JSON. It may be compressed.

    Parameters
    ----------
    file : str or path-like
        The file, or ``"-"`` for standard input.
    format : str, optional
        One of ``"edgelist"``, ``"graphml"``, ``"gexf"``, ``"gml"``, ``"dot"``, ``"pajek"``,
        ``"mtx"``, ``"dimacs"`` and ``"json"``, or the format of a table. By default it follows from
        the file's name, or else from its content.
    directed : bool, optional
        Whether each edge leads only from its first node to its second. By default the file says,
        and one that does not is undirected.
    weight : str or int, optional
        An attribute of the edges to check as a weight, and to store exactly, as `int` or `Decimal`,
        under its own name.
    start, end : str or int, optional
        The columns of a table that hold each edge's first and second node, by name or by number
        from 1. By default they are found by headings such as "source" and "target".
    sheet : str or int, optional
        Which sheet of a workbook, by name or by number from 1, or the key of a table in JSON.
    where : mapping, or one or more ``"COLUMN=VALUE"``, optional
        Keep only the rows of a table that have these values.
    encoding : str, optional
        By default UTF-8 or UTF-16, or else the Windows code page that fits best.
    decimal : {".", ","}, optional
        The decimal mark, for a table in which ``1,234`` could be read either way.
    skip_invalid : bool
        Leave out the bad rows of a table, with a warning that counts them.

    Returns
    -------
    networkx.Graph, DiGraph, MultiGraph or MultiDiGraph
        A multigraph only if some edges are parallel. The nodes of a table are strings, and its
        other columns are attributes of the edges. A value that the file does not name is called
        ``"weight"``. Numbers that are written as text, as osmnx writes them, become `int` or
        `float`, and positions become the nodes' ``"x"`` and ``"y"``. ``G.graph["source"]`` says in
        one line how the file was read.

    Raises
    ------
    InvalidInputError
        For a damaged file, a bad row, with its line, or a file that could be read in two ways, with
        the option that chooses one. Also if the format needs a library that is not installed.
    TooLargeError
        If the graph would not fit in memory.
    OSError
        If the file cannot be opened.

    Warns
    -----
    UserWarning
        For each part of the file that is left out, and each choice that was open to doubt.

    See Also
    --------
    read_intervals : For a file of intervals.
    longest_path : Takes any of these graphs with ``fallback=True``.

    Notes
    -----
    Time and memory grow in proportion to the size of the file. Among directed edges, an undirected
    one becomes two, one each way.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file = pathlib.Path(folder, "roads.csv")
    ...     _ = file.write_text("source;target;km\\nQuay;Mill;2,5\\nMill;Park;0,1\\n")
    ...     G = nx_lpig.read_graph(file, directed=True)
    >>> list(G.edges(data="km"))
    [('Quay', 'Mill', 2.5), ('Mill', 'Park', 0.1)]
    >>> nx_lpig.longest_path(G, weight="km", fallback=True)
    ['Quay', 'Mill', 'Park']
    """
    given: dict[str, Any] = dict(locals(), path=file, edge_weight=weight)
    del given["file"], given["weight"]
    document = _read(as_edges=True, **given)
    graph = document.whole_graph()
    graph.graph["source"] = document.description
    return graph


def _read(path: str | os.PathLike[str], **given: Any) -> Document:
    with as_arguments(of_read_graph=given["as_edges"]):
        document = read_document(os.fspath(path), Options.of(given))
    for note in document.notes:
        warnings.warn(f"{os.fspath(path)}: {note}", stacklevel=3)
    return document


def _with_intervals(document: Any) -> IntervalGraph:
    if document.edge_weight is not None:
        raise InvalidInputError(
            f"`weight`: only the edges have {document.edge_weight!r}; read_graph keeps it"
        )
    recognized = recognize(document.graph, document.interval)
    ranges = zip(*(ends.tolist() for ends in recognized.model.ranges()))
    graph = IntervalGraph(dict(zip(recognized.nodes, ranges)))
    roles = {"name": document.options.name, "weight": document.node_weight}
    for node, numbers in document.graph.nodes.items():
        data = document.file.nodes[node]  # in which numbers that are text stay text
        own = {role: numbers[key] for role, key in roles.items() if key in data}
        graph.nodes[node].update({key: data[key] for key in data if key != "interval"} | own)
    return graph


def read_document(path: str, options: Options) -> Document:
    if options.format is None and os.path.isfile(path):
        refuse_by_name(path)
    source = Source(*unpack(path), options.encoding)
    if options.edge_weight or options.directed is not None or options.format == "edgelist":
        options = replace(options, as_edges=True)
    format = formats.format_of(source, options)
    if format.name == "edgelist":
        options = replace(options, as_edges=True)
    content, encoding = formats.read_as(format, source, options), source.encoding

    if isinstance(content, Table) and not options.as_edges:
        other = _as_edges(content, source, options)
        if other is None:
            del source  # a table has its own copy of the text
            return IntervalDocument(content, choose_roles(content, options), encoding, options)
        if document := _as_intervals(content, other, encoding, options):
            return document
        options = replace(options, as_edges=True)
        if content.conventions.delimiter:  # again, since an edge list has comments of its own
            content = formats.read_as(formats.format_of(source, options), source, options)

    # Imported here, as the formats are, so that reading intervals does not wait for it.
    from nx_lpig.files.graphs.document import GraphDocument

    file = read_edges(content, options) if isinstance(content, Table) else content
    return GraphDocument(file, encoding, options)


class _OtherReading(NamedTuple):
    """The columns in which a table may list edges."""

    columns: tuple[int, int]
    words: str
    is_likely: bool  # even if other columns hold intervals


def _as_edges(table: Table, source: Source, options: Options) -> _OtherReading | None:
    """None if the table can only hold intervals."""
    if _FOR_INTERVALS.intersection(options.given()):
        return None
    if table.conventions.is_free_form and (pair := named_node_columns(table)):
        words = " and ".join(repr(table.names[number]) for number in pair.columns)
        # Whoever calls `read_intervals` has said enough, unless the very ends are in doubt.
        is_likely = options.as_edges is None and not pair.rank.has_topic
        return _OtherReading(pair.columns, words, is_likely)
    is_narrow_bed = table.format == "bed" and len(table.names) <= _WIDEST_EDGE_LIST
    is_numeric = is_narrow_bed and table.kind(0) == "number"
    if is_numeric and not options.format and formats.is_guessed_bed(source):
        return _OtherReading((0, 1), "the first two columns", True)
    return None


def _as_intervals(
    table: Table, other: _OtherReading, encoding: Encoding, options: Options
) -> IntervalDocument | None:
    """With a note on the other reading. None if the table can only list edges."""
    hint = f"if {other.words} hold the nodes of edges, use {option(format='edgelist')}"
    is_in_doubt = True
    try:
        roles = choose_roles(table, options)
        are_nodes = roles.start.column in other.columns
        if are_nodes and table.kind(roles.start.column) == "text":
            return None
        is_in_doubt = are_nodes or other.is_likely
        table.notes += [hint] * is_in_doubt
        return IntervalDocument(table, roles, encoding, options)
    except NoEndsError:
        return None
    except InvalidInputError as error:
        raise InvalidInputError(f"{error}. Or {hint}" if is_in_doubt else str(error)) from None
