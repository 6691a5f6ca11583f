"""CSV, TSV and their kin: find the delimiter and the header, and split the records below."""

import itertools
import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from nx_lpig.core.arrays import IntArray
from nx_lpig.errors import InvalidInputError
from nx_lpig.files import limits
from nx_lpig.files.options import Options
from nx_lpig.files.source import Source
from nx_lpig.files.tables.cells import Cells, RowIndex, shape_of
from nx_lpig.files.tables.grid import BLANKS, GAPS, Grid
from nx_lpig.files.tables.header import (
    COMMENT_MARKS,
    HEADER_WITHIN,
    Header,
    find_header,
    has_row_names,
    numbered,
    records_among,
)
from nx_lpig.files.tables.kinds import is_value
from nx_lpig.files.tables.numbers import is_number
from nx_lpig.files.tables.table import Conventions, Table

_TITLES = {
    "\t": "TSV",
    ",": "CSV",
    ";": "CSV with semicolons",
    "|": "CSV with bars",
    BLANKS: "space-separated text",
    GAPS: "aligned text",
}
_FILLED_LINE = re.compile(rb"^(?!sep=)(?=[ \t]*+[^\n]).+", re.MULTILINE)
COMMENT = rb"[ \t]*[#%]+(?:[ \t].*)?\n"
_LEADING_COMMENTS = re.compile(rb"(?:%s(?=%s)|[ \t]*\n)*+" % (COMMENT, COMMENT))  # but the last
_ROW_COUNT = rb"\(\d+ rows?( affected)?\) *\n"  # as databases' clients print it
_QUOTED_NAME = r'"\d+"|"[^"]+"\s.*\s\d'  # R quotes a row's name, and no other number
_WIDE_LINE, _MOST_WIDE_LINES = 2000, 5


class Dialect(NamedTuple):
    delimiter: str
    header: Header
    rows: list[list[str]]  # the first few
    offsets: list[int]  # of these rows in the text


class GridTable(Table):
    """The rows of a text. `preamble` stands above those that are written back."""

    def __init__(
        self, format: str, title: str, names: list[str], grid: Grid, preamble: str = ""
    ) -> None:
        super().__init__(format, title, names, grid.lines)
        self._grid, self._preamble = grid, preamble

    def write(self, rows: IntArray) -> str:
        return "".join([self._preamble, *self._grid.records(rows)])

    def _cells(self, number: int, rows: RowIndex) -> Cells:
        return self._grid.column(number, rows)


class DelimitedTable(GridTable):
    comment_marks = "#"

    def __init__(self, grid: Grid, dialect: Dialect) -> None:
        self._grid, self._header = grid, ""
        below = dialect.rows[dialect.header.row + 1 :]
        names = numbered(int(grid.widths[0]))
        if dialect.header.is_present:
            self._header, names = grid.records(slice(1))[0], _header_names(grid, self.comment_marks)
            is_quoted = len(grid) > 1 and bool(re.match(_QUOTED_NAME, grid.records(slice(1, 2))[0]))
            if has_row_names(names, below, is_quoted):
                names.insert(0, "")
            grid.keep(slice(1, None))
        is_record = ~grid.blank_rows()
        is_record[self._comments(len(names))] = False
        is_record[grid.beginning_with(b"(", _ROW_COUNT)] = False
        if not is_record.all():
            grid.keep(is_record)

        format = {"\t": "tsv", BLANKS: "text"}.get(grid.delimiter, "csv")
        super().__init__(format, _TITLES[dialect.delimiter], self._names_for(names), grid)
        self.conventions = Conventions(delimiter=grid.delimiter)
        width = len(self.names)
        are_all_longer = (grid.widths == width + 1).all()
        advice = "; if the first is the row's name, give it a heading" * bool(are_all_longer)
        self.refuse_rows(
            grid.overlong_rows(width),
            lambda row: f"it has {grid.widths[row]} cells for {width} columns{advice}",
        )

    def write(self, rows: IntArray) -> str:
        grid, records = self._grid, self._grid.records(rows)
        suspect = re.compile(rf'(?:^|[{grid.delimiter}])[\s"]*[-=+@]')
        for index, record in enumerate(records):
            if suspect.search(record):
                records[index] = as_plain_record(grid.raw_row(rows[index]))
        header = Grid(self._header.encode(), grid.delimiter, quotes=True).raw_row(0)
        return "".join([as_plain_record(header if self._header else ()), *records])

    def first_row(self) -> list[str]:
        return self._grid.row(0)[: len(self.names)] if len(self) else []

    def _comments(self, width: int) -> Sequence[int]:
        """A row that begins with "#" is a record only if it looks like one."""
        grid = self._grid
        rows = grid.beginning_with(b"#", b"#")
        if len(rows) > HEADER_WITHIN:  # such as ids of the form #17
            return rows[grid.widths[rows] < min(width, 2)].tolist()
        is_record = [grid.widths[row] > 1 and sum(map(is_value, grid.row(row))) > 1 for row in rows]
        if grid.delimiter == BLANKS:
            is_record = [found and grid.row(row)[0] != "#" for found, row in zip(is_record, rows)]
        return rows[~np.array(is_record, bool)].tolist()

    def _names_for(self, names: list[str]) -> list[str]:
        """The columns' names, from the header's or the first row's, once the comments are gone."""
        return names


def read(source: Source, options: Options) -> Table:
    dialect = sniff(source.utf8, options)
    return DelimitedTable(split(source.utf8, dialect), dialect)


def split(text: bytes, dialect: Dialect) -> Grid:
    """The rows from the header on."""
    offset = dialect.offsets[dialect.header.row]
    first_line = text.count(b"\n", 0, offset) + 1
    grid = Grid(memoryview(text)[offset:], dialect.delimiter, quotes=True, first_line=first_line)
    grid.require_closed_quotes()
    return grid


def sniff(text: bytes, options: Options) -> Dialect:
    """Of the ways to cut the first lines into cells, the one that fits best."""
    comments = _LEADING_COMMENTS.match(text) if options.as_edges else None
    lines = _first_lines(text, comments.end() if comments else 0)
    head = b"\n".join(line[0] for line in lines)

    dialects: list[Dialect] = []
    widest = 0
    for delimiter in _TITLES:
        if delimiter == BLANKS and any(dialect.header.ends_named == 2 for dialect in dialects):
            break
        if delimiter.encode() in head or delimiter == ",":
            grid = Grid(head, delimiter, quotes=True)
            if grid.widths.max() > limits.MOST_COLUMNS:
                widest = max(widest, int(grid.widths.max()))
                continue
            rows = [grid.row(row) for row in range(len(grid))]
            offsets = [lines[line - 1].start() for line in grid.lines.tolist()]
            dialects.append(Dialect(delimiter, find_header(rows, options), rows, offsets))
    if not any(dialect.header.ends_named == 2 for dialect in dialects):
        limits.check_columns(widest)
    return max(dialects, key=lambda dialect: _fit(dialect, options))


def _first_lines(text: bytes, start: int) -> list[re.Match[bytes]]:
    """Enough to hold a header and some records, and of very wide rows only a few."""
    lines, wide = [], 0
    for line in itertools.islice(_FILLED_LINE.finditer(text, start), HEADER_WITHIN):
        if len(line[0]) > limits.LONGEST_LINE:
            number = text.count(b"\n", 0, line.start()) + 1
            limits.check_line(len(line[0]), f"line {number}")
        lines.append(line)
        wide += len(line[0]) > _WIDE_LINE
        if wide == _MOST_WIDE_LINES:
            break
    if not lines:
        raise InvalidInputError("the file is empty")
    return lines


def _fit(dialect: Dialect, options: Options) -> tuple[float, ...]:
    """The right delimiter shows the header and what is looked for, and cuts all rows alike."""
    rows, named = dialect.rows[dialect.header.row :], dialect.header.ends_named
    records = [rows[number] for number in records_among(rows)] if options.as_edges else rows
    [(width, alike)] = Counter(map(len, records)).most_common(1) or [(0, 0)]
    cells = [cell for row in records[:20] for cell in row[: 2 if options.as_edges else 50]]
    is_fallback = dialect.delimiter in (BLANKS, GAPS) and (named < 2 or options.as_edges)
    signs: tuple[float, ...]
    if options.as_edges:  # the same nodes stand in both of the first two columns
        is_named = named == 2 and not rows[0][0].startswith(COMMENT_MARKS)
        shared = {row[0] for row in records} & {row[1] for row in records}
        plain = sum(not row[0].startswith(COMMENT_MARKS) for row in records)
        signs = is_named, len(shared), plain, bool(records), named == 2
    else:
        signs = named == 2, width > 1 and 2 * alike > len(rows) - 2 and any(map(is_value, cells))
    uncut = sum(bool(re.search(r"[\t;|]", cell)) for cell in cells) / max(len(cells), 1)
    misfit = abs(len(records[-1]) - len(records[0])) if records else 0
    return *signs, not is_fallback, named, -uncut, alike, -misfit


def _header_names(grid: Grid, marks: str) -> list[str]:
    """Without the "#" that makes a header a comment to other programs."""
    first, *others = grid.row(0)
    name = first.lstrip(marks).strip()
    if name or not first:
        return [name.strip('"'), *others]
    return others if grid.delimiter == BLANKS else [first, *others]


def as_plain_record(raw_cells: Sequence[str]) -> str:
    """The cells, each with its quotes and the separator after it, so that none is a formula."""
    cells = []
    for raw in raw_cells:
        text = raw[:-1].strip().strip('"')
        cells.append(
            raw if as_plain_text(text) == text else re.sub(r'^( *"?)', r"\1'", raw, count=1)
        )
    return "".join(cells)


def as_plain_text(cell: str) -> str:
    """A leading apostrophe keeps a spreadsheet from running the cell as a formula."""
    text = cell.strip()
    is_formula = text.startswith(("=", "+", "-", "@")) and text not in ("+", "-")
    return f"'{cell}" if is_formula and not is_number(shape_of(text)) else cell
