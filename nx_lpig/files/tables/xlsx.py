"""Excel workbooks, through openpyxl, which gives each cell's format along with its value."""

import io
import itertools
import re
import warnings
import zipfile
from collections.abc import Iterator
from datetime import datetime, time, timedelta
from typing import Any, NamedTuple

import numpy as np

from nx_lpig.core.arrays import IntArray
from nx_lpig.errors import InvalidInputError
from nx_lpig.files import limits
from nx_lpig.files.formats import import_extra, reading_as
from nx_lpig.files.options import Options, option
from nx_lpig.files.source import Source
from nx_lpig.files.tables import headings
from nx_lpig.files.tables.cells import Cells, RowIndex
from nx_lpig.files.tables.header import HEADER_WITHIN, Header, find_header, numbered
from nx_lpig.files.tables.table import Table, picked

_BYTES_PER_CELL = 200
_FORMULA = "a formula with no saved value; open the workbook in a spreadsheet and save it"
_MERGED = "part of a merged cell, whose value is only in the first; unmerge it and fill each"
# A formula with no value after it, or an empty one. If that is a string, it may be its result.
_UNSAVED_FORMULA = re.compile(
    rb'<c (?=[^>]*\br="([A-Z]+\d+)")((?=[^>]*t="str"))?+[^>]*>\s*<f\b[^>]*>(?:[^<]*</f>)?\s*'
    rb"(?(2)|(?:<v ?/>|<v></v>)?)\s*</c>"
)
_MERGED_CELLS = re.compile(rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')


class _Cell(NamedTuple):
    text: str
    value: Any
    number_format: str


class _Row(NamedTuple):
    number: int
    cells: dict[int, _Cell]  # those that are filled, by column

    def texts(self) -> list[str]:
        return [self.text(column) for column in range(max(self.cells) + 1)]

    def text(self, column: int) -> str:
        return self.cells[column].text if column in self.cells else ""


class Worksheet(Table):
    place = "row"

    def __init__(self, sheet: Any, header: Header) -> None:
        self._name, self._epoch, rows = sheet.title, sheet.parent.epoch, list(_rows(sheet))
        first = header.row + header.is_present
        self._header, self._rows = rows[header.row : first], rows[first:]
        width = max(max(row.cells) for row in rows[header.row :]) + 1
        names = self._header[0].texts() if self._header else []
        names += numbered(width)[len(names) :]
        places = np.array([row.number for row in self._rows], np.int64)
        super().__init__("xlsx", f"xlsx (the sheet {self._name!r})", names, places)
        with sheet._get_source() as part:  # openpyxl gives both kinds of cell as empty
            self._find_unsaved(part.read())

    def _find_unsaved(self, xml: bytes) -> None:
        from openpyxl.utils import range_boundaries

        formulas = [cell for cell, _ in _UNSAVED_FORMULA.findall(xml)]
        if formulas:
            self.notes.append(
                f"{len(formulas):,} cells from {formulas[0].decode()} on are read as empty: "
                f"each is {_FORMULA}"
            )
        elif 0 < xml.count(b"</f><v>0</v>") == xml.count(b"</f>"):  # as XlsxWriter leaves them
            self.notes.append(f"every formula's result is 0, so each may be {_FORMULA}")
        for reason, ranges in ((_FORMULA, formulas), (_MERGED, _MERGED_CELLS.findall(xml))):
            for left, top, right, bottom in (range_boundaries(cells.decode()) for cells in ranges):
                rows = range(*self.places.searchsorted([top, bottom + 1]))
                for column in range(left - 1, min(right, len(self.names))):
                    empty = [row for row in rows if column not in self._rows[row].cells]
                    self.unsaved.setdefault(column, {}).update(dict.fromkeys(empty, reason))

    def write(self, rows: IntArray) -> bytes:
        from openpyxl import Workbook

        book = Workbook(write_only=True)
        book.epoch = self._epoch
        sheet = book.create_sheet(self._name)
        for row in [*self._header, *picked(self._rows, rows)]:
            sheet.append([_written(sheet, row.cells.get(i)) for i in range(max(row.cells) + 1)])
        book.save(output := io.BytesIO())
        return output.getvalue()

    def _cells(self, number: int, rows: RowIndex) -> Cells:
        return Cells.of(row.text(number) for row in picked(self._rows, rows))


def read(source: Source, options: Options) -> Table:
    openpyxl = import_extra("openpyxl", "xlsx")
    # openpyxl warns of styles and extensions that it drops, which have no bearing on the values.
    with reading_as("xlsx"), warnings.catch_warnings(action="ignore"):
        members = zipfile.ZipFile(io.BytesIO(source.data)).infolist()
        limits.check_size(sum(member.file_size for member in members), len(source.data))
        book = openpyxl.load_workbook(io.BytesIO(source.data), read_only=True, data_only=True)
        sheet, header = _choose(book.worksheets, options)
        return Worksheet(sheet, header)


def _choose(sheets: list[Any], options: Options) -> tuple[Any, Header]:
    """The sheet that the caller named, or the only one whose header names what is looked for."""
    titles = [sheet.title for sheet in sheets]
    if options.sheet:
        sheets = [sheets[i] for i in headings.columns_called(titles, options.sheet)]
        if not sheets:
            raise InvalidInputError(
                f"{option('sheet')}: there is no sheet {options.sheet!r} among {titles}"
            )
    else:
        sheets = [sheet for sheet in sheets if sheet.sheet_state == "visible"]
    found = []
    for sheet in sheets:
        if rows := [row.texts() for row in itertools.islice(_rows(sheet), HEADER_WITHIN)]:
            found.append((sheet, find_header(rows, options)))
    found = [(sheet, header) for sheet, header in found if header.ends_named == 2] or found
    found = [pair for pair in found if pair[1].names_nodes == bool(options.as_edges)] or found
    if not found:
        raise InvalidInputError("the sheet is empty" if options.sheet else "the workbook is empty")
    if len(found) > 1:
        choices = " or ".join(repr(sheet.title) for sheet, _ in found[:10])
        raise InvalidInputError(f"the table could be on {choices}; choose with {option('sheet')}")
    return found[0]


def _rows(sheet: Any) -> Iterator[_Row]:
    sheet.reset_dimensions()  # some programs state them wrongly
    count, epoch = 0, sheet.parent.epoch
    for number, row in enumerate(sheet.iter_rows(), 1):
        cells = {
            i: _Cell(text, cell.value, cell.number_format)
            for i, cell in enumerate(row)
            if cell.value is not None and (text := _as_text(cell.value, cell.number_format, epoch))
        }
        if cells:
            count += len(cells)
            if number % 4096 == 0:
                limits.check_rows(number, _BYTES_PER_CELL * count)
            yield _Row(number, cells)


def _as_text(value: Any, number_format: str, epoch: datetime) -> str:
    """A date or a time is a count of days since `epoch`, which is in 1899 or, from a Mac, 1904."""
    if isinstance(value, float):
        return f"{value:.15g}"  # Excel shows and compares no more digits
    if isinstance(value, datetime | time):
        codes = re.sub(r'"[^"]*"|\[[^]]*\]|\\.', "", number_format).lower()
    if isinstance(value, time) and epoch.year == 1904 and re.search("[dy]", codes):
        value = datetime.combine(epoch, value)  # its first day
    if isinstance(value, datetime):
        if value.time() == time() and not re.search("[hs]", codes):
            return value.date().isoformat()
        if abs(value - epoch).days > 366 or re.search("[dy]", codes):
            return value.isoformat(" ")
        # A time of day from 24:00 on, or below zero. Excel counts a 29 February in 1900.
        value = value - epoch - timedelta(days=epoch < value < datetime(1900, 3, 1))
    if isinstance(value, timedelta):
        minutes, seconds = divmod(abs(value) // timedelta(seconds=1), 60)
        fraction = f".{abs(value).microseconds:06}".rstrip(".0")
        sign = "-" if value < timedelta() else ""
        return f"{sign}{minutes // 60:02}:{minutes % 60:02}:{seconds:02}{fraction}"
    return str(value).strip()


def _written(sheet: Any, cell: _Cell | None) -> Any:
    from openpyxl.cell import WriteOnlyCell

    if cell is None:
        return None
    written = WriteOnlyCell(sheet, cell.value)
    written.number_format = cell.number_format
    if isinstance(cell.value, str):
        written.data_type = "s"  # or text that begins with "=" would become a formula
    return written
