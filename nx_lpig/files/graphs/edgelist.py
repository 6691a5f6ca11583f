"""Edge lists in text. They are tables, but with the comments of SNAP, KONECT and their kin."""

import ast
import contextlib
import re
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from nx_lpig.errors import InvalidInputError
from nx_lpig.files import limits
from nx_lpig.files.graphs.contents import Attributes, Edge, GraphFile
from nx_lpig.files.graphs.edge_table import read_edges
from nx_lpig.files.options import Options, option
from nx_lpig.files.source import Source
from nx_lpig.files.tables import delimited
from nx_lpig.files.tables.delimited import COMMENT, as_plain_text
from nx_lpig.files.tables.grid import BLANKS, GAPS, Grid
from nx_lpig.files.tables.header import COMMENT_MARKS, numbered
from nx_lpig.files.tables.kinds import is_blank, is_value
from nx_lpig.files.tables.numbers import parse_numbers

# The first line of KONECT's files, or a comment of SNAP's.
_BANNER = re.compile(rb"\s*(?:%+ *(a?sym|bip)\b|(?:#.*\n)*?# *((?:Und|D)irected) graph\b).*\n")
_KINDS = {"sym": "undirected", "asym": "directed", "bip": "bipartite"}
_FIRST_COLUMNS = 20
_TUPLE = r"\((?:[^()]|\((?:[^()]|\([^()]*+\))*+\))*+\)"
_FIRST_RECORD = re.compile(rb"^[ \t]*+(?![#%])\S.*", re.MULTILINE)
_DICTIONARY = re.compile(r"([ \t,;|])\{[}'\"\d(]")
_TUPLES = re.compile(rf"{_TUPLE}([ \t,;|]) *\(")


class EdgeTable(delimited.DelimitedTable):
    comment_marks = "".join(COMMENT_MARKS)

    def __init__(self, grid: Grid, dialect: delimited.Dialect) -> None:
        self._left_out: list[int] = []
        super().__init__(grid, dialect)
        if lines := self._left_out:
            more = f", and {len(lines) - 1:,} more," * (len(lines) > 1)
            self.notes.append(f"left out line {lines[0]}{more} as a comment")

    def write_edges(self, part: GraphFile) -> str:
        """Without a header nothing else refers to the order of the nodes, so it is the path's."""
        lines = []
        for edge in part.edges:
            cells = self._grid.raw_row(edge.row)
            if edge.is_turned:
                u, v = (cell[:-1].strip() for cell in cells[:2])
                cells[:2] = v + cells[0][-1], u + cells[1][-1]
            lines.append(delimited.as_plain_record(cells))
        return "".join(lines)

    @property
    def _has_plain_header(self) -> bool:
        return bool(self._header) and not self._header.lstrip().startswith(COMMENT_MARKS)

    def _comments(self, width: int) -> Sequence[int]:
        """Hashtags begin as comments do, but they also stand second, or begin most rows."""
        grid = self._grid
        rows = grid.beginning_with(b"#% \t", rb"[ \t]*[#%]").tolist()
        is_plain = set(grid.beginning_with(b"#% \t", COMMENT).tolist())
        doubtful = [row for row in rows if row not in is_plain and grid.widths[row] > 1]
        if doubtful:
            has_tags = any(re.match(r"[#%]\w", text) for text in grid.column(1).texts())
            if has_tags or 2 * len(doubtful) > len(grid) - len(is_plain) > 2:
                rows, doubtful = sorted(set(rows) - set(doubtful)), []
        if self._has_plain_header and grid.delimiter != BLANKS:  # such a table seldom has any
            doubtful += [row for row in is_plain if grid.widths[row] == width]
        self._left_out = sorted(grid.lines[doubtful].tolist())
        return rows

    def _names_for(self, names: list[str]) -> list[str]:
        """Without a header, or below a comment for one, rows may have any number of cells."""
        if self._has_plain_header:
            return names
        named = names if self._header else []
        return named + numbered(int(self._grid.widths.max(initial=2)))[len(named) :]

    def check_widths(self) -> None:
        """Between blanks, a name with a space in it would fall apart without any other sign."""
        if self._has_plain_header:
            return
        if len(self) and re.fullmatch(r"[(\[][^)\]]*", self.cell(0, 0)):
            raise InvalidInputError(f"{self.where_is(0)}: an edge takes no brackets around it")
        extra = [self.column(number) for number in range(2, min(len(self.names), _FIRST_COLUMNS))]
        if is_ragged := len(np.unique(np.sum([cells.are_empty() for cells in extra], axis=0))) > 1:
            self.notes.append("the rows differ in length; only two cells of each are nodes")
        if self._grid.delimiter != BLANKS or self.has_header:
            return
        are_words = [~(cells.are_empty() | parse_numbers(cells).is_read) for cells in extra]
        texts = (cells.take(np.flatnonzero(rows)).texts() for cells, rows in zip(extra, are_words))
        if not (words := {w for w in set().union(*texts) if not (is_value(w) or is_blank(w))}):
            return
        sources, targets = (set(self.column(number).texts()) for number in (0, 1))
        # A word in third place may end a name. The second cells are then no nodes elsewhere.
        may_end_names = are_words[0].any() and not "".join(sources | targets).isdecimal()
        is_weighted = len(extra) > 1 and self.kind(len(extra) + 1) == "number"
        is_split = may_end_names and is_weighted and sources.isdisjoint(targets)
        is_one_pair = len(sources) == len(targets) == 1 and (may_end_names or len(self) > 1)
        if is_ragged or is_split or is_one_pair or not words.isdisjoint(sources | targets):
            row = int(np.any(are_words, axis=0).argmax())
            raise InvalidInputError(
                f"{self.where_is(row)}: which two of {self._grid.row(row)[:10]} are the nodes? "
                f"Quote a name that has a space, or give their columns as {option('start', 'end')}"
            )
        if may_end_names and (is_weighted or sources.isdisjoint(targets)):
            self.notes.append("the third cell of a row is read as no part of a node's name")


def read(source: Source, options: Options) -> GraphFile:
    text = source.utf8
    if (file := _read_literals(text)) is not None:
        return file
    if not re.search(rb"^(?!%s)[ \t]*+." % COMMENT, text + b"\n", re.MULTILINE):
        return GraphFile({}, [], lambda part: "")
    dialect = delimited.sniff(text, options)
    first = dialect.rows[dialect.header.row][0]
    if not dialect.header.is_present or first.startswith(COMMENT_MARKS):
        text = _without_trailing_comments(text, dialect.delimiter)
    table = EdgeTable(delimited.split(text, dialect), dialect)
    if not options.start:
        table.check_widths()
    banner = _BANNER.match(text)
    word = (banner[1] or banner[2]).decode().lower() if banner else ""
    kind = _KINDS.get(word, word)
    file = read_edges(table, options, kind)
    if dialect.delimiter in (BLANKS, GAPS):
        file.format = file.title = ""

    def write(part: GraphFile) -> str:
        keeps_rows = table.has_header or options.start or kind == "bipartite"
        rows = str(file.writer(part)) if keeps_rows else table.write_edges(part)
        return (banner[0].decode().lstrip() if banner else "") + rows

    return replace(file, writer=write)


def _without_trailing_comments(text: bytes, delimiter: str) -> bytes:
    if b" #" not in text and b"\t#" not in text:
        return text
    if delimiter == BLANKS:
        pattern = r'^([ \t]*+[^\s#%"][^\s"]*+[ \t]++[^\s"]++[^\n"]*?)[ \t]+#.*'
    else:
        pattern = rf'^([^\n#%"]+?[{delimiter[0]}][^\n#"]+?)[ \t]+# .*'
    return re.sub(pattern.encode(), rb"\1", text, flags=re.MULTILINE)


def _read_literals(text: bytes) -> GraphFile | None:
    """None for a list without such literals."""
    first = _FIRST_RECORD.search(text)
    line = first[0][: limits.LONGEST_LINE].decode(errors="ignore").strip() if first else ""
    if not (found := _DICTIONARY.search(line) or _TUPLES.match(line)):
        return None
    delimiter = found[1]
    limits.check_graph(0, text.count(b"\n"))
    gap = r"[ \t]++" if delimiter == " " else rf" *+[{delimiter}] *+"
    name = r"\S++" if delimiter == " " else rf"[^{delimiter}]+?"
    node = rf"((?>{_TUPLE})|(?!\(){name})"
    edge = re.compile(rf"{node}{gap}{node}(?:{gap}(\{{.*\}})|(?<=\)){gap}([^{{]+?))?(?:[ \t]+#.*)?")
    edges = []
    for number, line in enumerate(map(str.strip, text.decode().split("\n")), 1):
        limits.check_line(len(line), f"line {number}")
        parts = edge.fullmatch(line)
        if not line or (line[0] in "#%" and not (parts and parts[3] and line[1] != " ")):
            continue
        if parts is None or (data := _dictionary(parts[3] or "{}")) is None:
            raise InvalidInputError(
                f"line {number}: {line[:60]!r} is not two nodes and a dictionary; "
                "if a name has a space, write the list with another delimiter"
            )
        for column, cell in enumerate(re.split(gap, parts[4]) if parts[4] else (), 3):
            data["weight" if column == 3 and is_value(cell) else f"column{column}"] = cell
        edges.append(Edge(parts[1], parts[2], data, None))
    nodes: dict[Hashable, Attributes] = {node: {} for edge in edges for node in edge[:2]}

    def write(part: GraphFile) -> Iterable[str]:
        rows = ([*(as_plain_text(str(n)) for n in e[:2]), repr(e.data)] for e in part.edges)
        return map(delimiter.join, rows)

    return GraphFile(nodes, edges, write)


def _dictionary(text: str) -> Attributes | None:
    if text == "{}":
        return {}
    with contextlib.suppress(SyntaxError, ValueError, RecursionError, MemoryError):
        tree = ast.parse(text, mode="eval").body
        if isinstance(tree, ast.Dict):
            return {str(_value(key)): _value(value) for key, value in zip(tree.keys, tree.values)}
    return None


def _value(tree: Any) -> Any:
    """Nothing is run: of ``np.float64(2.5)`` the number is taken, and any other code stays text."""
    is_wrapped = isinstance(tree, ast.Call) and len(tree.args) == 1 and not tree.keywords
    try:
        return ast.literal_eval(tree.args[0] if is_wrapped else tree)
    except (ValueError, TypeError):
        return "None" if tree is None else ast.unparse(tree)
