"""Read a file of any supported format."""

import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from datetime import timedelta
from decimal import Decimal
from typing import Any

import networkx as nx

from nx_lpig.files import archives, registry
from nx_lpig.files.document import Document, NetworkDocument, SheetDocument
from nx_lpig.files.options import DateOrder, DecimalMark, Options, Unit, condition
from nx_lpig.files.sheet import Sheet
from nx_lpig.files.text import Source
from nx_lpig.intervals.columns import Closed
from nx_lpig.intervals.graph import IntervalGraph
from nx_lpig.recognition.recognize import recognize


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
    duration_unit: Unit | None = None,
    skip_invalid: bool = False,
) -> IntervalGraph:
    """Read a table, a genomic file, a trace or a graph file, compressed or not.

    The nodes of a table are 0 to n - 1, in the order of the rows that are kept, and its columns are
    their attributes. A graph file keeps its nodes, and gets intervals that fit its edges.
    ``G.graph["source"]`` says how the file was read. Each option is also a flag of the command,
    and error messages name it that way.

    Parameters
    ----------
    path : path, or ``"-"`` for standard input
    format : str, optional
        By default it follows from the file's name, or else from its content.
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
    decimal : {".", ","}, optional
    date_order : {"dmy", "mdy", "ymd"}, optional
    duration_unit : {"ns", "us", "ms", "s", "m", "h", "d", "w"}, optional
        These four are needed only where the file leaves them open.
    skip_invalid : bool
        Leave out bad rows, with a warning that counts them.

    Raises
    ------
    InvalidInputError
        For a bad row, with its line, or an ambiguous file, with the option that settles it.
    NotIntervalGraphError
        If a graph file holds some other graph.
    """
    options = Options(
        format=format,
        sheet=_text(sheet),
        start=_text(start),
        end=_text(end),
        duration=_text(duration),
        date=_text(date),
        group=None if group is None else tuple(map(str, _one_or_many(group))),
        name=_text(name),
        weight=_text(weight),
        by_length=by_length,
        where=_conditions(where or ()),
        closed=closed,
        slack=_amount(slack),
        ongoing=ongoing,
        overnight=overnight,
        sort_ends=sort_ends,
        encoding=encoding,
        decimal=decimal,
        date_order=date_order,
        duration_unit=duration_unit,
        skip_invalid=skip_invalid,
    )
    document = read_document(os.fspath(path), options)
    for note in document.notes:
        warnings.warn(f"{os.fspath(path)}: {note}", stacklevel=2)
    graph = document.graph
    if not isinstance(graph, IntervalGraph):
        graph = _with_intervals(graph, document.interval, options)
    graph.graph["source"] = document.description
    return graph


def read_document(path: str, options: Options) -> Document:
    if options.format is None and os.path.isfile(path):
        registry.refuse_by_name(path)
    source = Source(*archives.unpack(path), options.encoding)
    content, spelling = (
        registry.reader_for(source, options.format)(source, options),
        source.spelling,
    )
    del source  # a sheet has its own copy of the text
    if isinstance(content, Sheet):
        return SheetDocument(content, spelling, options)
    return NetworkDocument(content, spelling, options)


def _with_intervals(
    listed: nx.Graph, interval: tuple[str, str] | None, options: Options
) -> IntervalGraph:
    recognized = recognize(listed, interval)
    ranges = zip(*(ends.tolist() for ends in recognized.model.ranges()))
    graph = IntervalGraph(dict(zip(recognized.nodes, ranges)))
    roles = {"name": options.name, "weight": options.weight}
    for node, data in listed.nodes.items():
        own = {role: data[key] for role, key in roles.items() if key in data}
        graph.nodes[node].update({key: data[key] for key in data if key != "interval"} | own)
    return graph


def _text(column: str | int | None) -> str | None:
    return None if column is None else str(column)


def _one_or_many(value: Any) -> Iterable[Any]:
    return value if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def _conditions(where: Mapping[Any, Any] | str | Iterable[str]) -> tuple[tuple[str, str], ...]:
    if not isinstance(where, Mapping):
        return tuple(map(condition, _one_or_many(where)))
    return tuple((str(key), str(value)) for key in where for value in _one_or_many(where[key]))


def _amount(slack: Any) -> str | None:
    if getattr(getattr(slack, "dtype", None), "kind", None) == "m":  # numpy's timedelta64
        return f"{slack.astype('m8[ns]').astype('int64')}ns"
    if isinstance(slack, timedelta):
        return f"{Decimal(slack // timedelta(microseconds=1)).scaleb(-6).normalize():f}s"
    return _text(slack)
