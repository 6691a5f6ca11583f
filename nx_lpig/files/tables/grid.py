"""Split text into rows and cells, in a few passes of numpy."""

import re
from typing import Any

import numpy as np

from nx_lpig.core.arrays import BoolArray, IntArray
from nx_lpig.core.memory import fits, require_memory
from nx_lpig.errors import InvalidInputError
from nx_lpig.files import limits
from nx_lpig.files.tables.cells import EVERY_ROW, PADDING, Cells, RowIndex

BLANKS = " "  # as a delimiter: any run of spaces and tabs
GAPS = "  "  # only a run of two or more, as between aligned columns whose cells hold spaces
_NEWLINE, _QUOTE = ord("\n"), ord('"')
_BYTES_PER_CELL = 24
_CHUNK = 2**18  # bytes, so that a pass stays in the processor's cache


class Grid:
    """Cell j of row i lies between the separators at ``bounds[firsts[i] + j]`` and the next."""

    def __init__(
        self, text: bytes | memoryview, delimiter: str, *, quotes: bool, first_line: int = 1
    ) -> None:
        ending = b"" if text[-1:] == b"\n" else b"\n"
        self.data = b"".join([b"\n", text, ending, PADDING])
        self.delimiter, self._needs_gaps = delimiter[0], delimiter == GAPS
        self.unclosed_line: int | None = None
        self._buffer = np.frombuffer(self.data, np.uint8)
        self._has_blanks = b" " in self.data or (delimiter != "\t" and b"\t" in self.data)
        self._has_quotes = quotes and b'"' in self.data
        self._doubles_quotes = self._has_quotes and b'""' in self.data

        self._bounds = self._separators()
        breaks = np.flatnonzero(self._buffer[self._bounds] == _NEWLINE)
        limits.check_rows(len(breaks), len(self.data))
        line_starts = self._bounds[breaks]
        if self._has_quotes:
            self._hide_quoted(breaks, first_line)
            breaks = np.flatnonzero(self._buffer[self._bounds] == _NEWLINE)
        self._firsts, self.widths = breaks[:-1], np.diff(breaks)
        if len(breaks) == len(line_starts):
            self.lines = np.arange(first_line, first_line + len(self))
        else:
            self.lines = first_line + np.searchsorted(line_starts, self._bounds[self._firsts])
        lengths = np.diff(line_starts)
        limits.check_line(int(lengths.max()) - 1, f"line {first_line + lengths.argmax()}")

    def __len__(self) -> int:
        return len(self._firsts)

    def require_closed_quotes(self) -> None:
        if self.unclosed_line is not None:
            raise InvalidInputError(f"line {self.unclosed_line}: a quote is not closed")

    def keep(self, rows: RowIndex | BoolArray) -> None:
        self._firsts, self.widths, self.lines = (
            column[rows] for column in (self._firsts, self.widths, self.lines)
        )

    def column(self, number: int, rows: RowIndex = EVERY_ROW) -> Cells:
        """The cells without blanks and quotes around them, and empty where a row is too short."""
        if isinstance(rows, slice) and rows == EVERY_ROW and number < (width := self._even_width()):
            bounds = self._bounds[self._firsts[0] + number :]
            starts, stops = (bounds[side::width][: len(self)] for side in (0, 1))
            return self._cleaned(Cells(self.data, starts + 1, stops.copy()))
        widths = self.widths[rows]
        index = self._firsts[rows] + np.minimum(number, widths - 1)
        starts, stops = self._bounds[index] + 1, self._bounds[1:][index]
        return self._cleaned(Cells(self.data, np.where(widths > number, starts, stops), stops))

    def row(self, row: int) -> list[str]:
        return self._cleaned(self._raw_row(row)).texts()

    def raw_row(self, row: int) -> list[str]:
        """The cells as they stand in the file, each with the separator after it."""
        cells = self._raw_row(row)
        return [self.data[a : b + 1].decode() for a, b in zip(cells.starts, cells.stops)]

    def records(self, rows: RowIndex) -> list[str]:
        """The rows as they stand in the file, each with its line end."""
        firsts = self._firsts[rows]
        starts, stops = self._bounds[firsts] + 1, self._bounds[firsts + self.widths[rows]] + 1
        return [self.data[a:b].decode() for a, b in zip(starts.tolist(), stops.tolist())]

    def beginning_with(self, first_bytes: bytes, pattern: bytes) -> IntArray:
        """The rows whose start matches `pattern`, which begins with one of `first_bytes`."""
        starts = self._bounds[self._firsts] + 1
        is_listed = np.zeros(256, bool)
        is_listed[list(first_bytes)] = True
        rows = np.flatnonzero(is_listed[self._buffer[starts]])
        match = re.compile(pattern).match
        return rows[[bool(match(self.data, start)) for start in starts[rows].tolist()]]

    def blank_rows(self) -> BoolArray:
        """Those of nothing but delimiters, blanks, empty quotes, a ruler or a code fence."""
        fillers = f' \t"`+=:{self.delimiter}-'.encode()
        is_filler = np.zeros(256, bool)
        is_filler[list(fillers)] = True
        places, rows = self._bounds[self._firsts] + 1, np.arange(len(self))
        is_blank = np.zeros(len(self), bool)
        while len(rows) > 100:  # all rows advance together, and most stop at their first byte
            found = self._buffer[places]
            is_blank[rows[found == _NEWLINE]] = True
            rows, places = rows[is_filler[found]], places[is_filler[found]] + 1
        rest = re.compile(b"[%s]*\n" % fillers).match
        is_blank[rows] = [bool(rest(self.data, place)) for place in places.tolist()]
        return is_blank

    def overlong_rows(self, width: int) -> IntArray:
        """Those with something in a cell beyond the first `width`."""
        rows = np.flatnonzero(self.widths > width)
        firsts, extra = self._firsts[rows], self.widths[rows] - width
        rows = rows[self._bounds[firsts + width + extra] - self._bounds[firsts + width] > extra]
        if len(rows) and self.widths[rows].max() == width + 1:
            return rows[~self.column(width, rows).are_empty()]
        return rows[[any(self.row(row)[width:]) for row in rows.tolist()]]

    def _even_width(self) -> int:
        """The width of all rows, if they have the same and follow each other, or else 0."""
        if not len(self) or (width := int(self.widths.min())) != self.widths.max():
            return 0
        return width if self._firsts[-1] - self._firsts[0] == width * (len(self) - 1) else 0

    def _raw_row(self, row: int) -> Cells:
        bounds = self._bounds[self._firsts[row] :][: self.widths[row] + 1]
        return Cells(self.data, bounds[:-1] + 1, bounds[1:])

    def _cleaned(self, cells: Cells) -> Cells:
        cells = cells.trimmed() if self._has_blanks else cells
        return cells.unquoted(self._doubles_quotes) if self._has_quotes else cells

    def _separators(self) -> IntArray:
        parts = []
        if not fits(_BYTES_PER_CELL * len(self.data)):  # else even the worst case fits
            cells = self.data.count(b"\n") + self.data.count(self.delimiter.encode())
            require_memory(_BYTES_PER_CELL * cells, f"Reading {cells:,} cells")
        index_type = np.int32 if len(self.data) < 2**31 else np.int64
        for start in range(1, len(self.data) - len(PADDING), _CHUNK):
            chunk = self._buffer[start : start + _CHUNK]
            if self.delimiter == BLANKS:  # the first of each run, unless it begins the line
                before = self._buffer[start - 1 :][: len(chunk)]
                found = ((chunk == ord(" ")) | (chunk == ord("\t"))) & (before > ord(" "))
                if self._needs_gaps:
                    places = np.flatnonzero(found)
                    found[places] = self._buffer[start + places + 1] <= ord(" ")
            else:
                found = chunk == ord(self.delimiter)
            parts.append((np.flatnonzero(found | (chunk == _NEWLINE)) + start).astype(index_type))
        return np.concatenate([np.zeros(1, index_type), *parts])

    def _hide_quoted(self, breaks: IntArray, first_line: int) -> None:
        """Drop the separators that stand inside quoted cells."""
        quotes, unclosed = self._paired_quotes()
        shown = self._bounds[np.searchsorted(quotes, self._bounds) % 2 == 0]
        if self.delimiter in "\t|":
            # Such files are seldom quoted, so a quote is a character unless that makes them ragged.
            shown_breaks = np.flatnonzero(self._buffer[shown] == _NEWLINE)
            if _count_ragged(breaks) <= _count_ragged(shown_breaks):
                return
        elif unclosed is not None:
            self.unclosed_line = first_line + self.data.count(b"\n", 1, unclosed)
        self._bounds = shown

    def _paired_quotes(self) -> tuple[Any, int | None]:
        """Where quoted cells open and close, in turn, and where the first one fails to close."""
        quotes = np.flatnonzero(self._buffer == _QUOTE)
        outside = self._buffer[np.concatenate([quotes[::2] - 1, quotes[1::2] + 1])]
        is_at_edge = (outside == ord(self.delimiter)) | (outside == _NEWLINE) | (outside == _QUOTE)
        if len(quotes) % 2 == 0 and is_at_edge.all():
            return quotes, None
        edge = f"[\n{self.delimiter}]"
        cell = rf'(?<={edge}) *+(?:("(?:[^"]++|"")*+")(?= *{edge})|"[^"\n]*+\n)'
        if self.delimiter == BLANKS:
            cell = cell.replace(" *+", "")
        places, unclosed = [], None
        for found in re.finditer(cell.encode(), self.data):
            if found[1]:
                places += [found.start(1), found.end(1) - 1]
            elif unclosed is None:
                unclosed = found.start()
        return np.array(places, np.int64), unclosed


def _count_ragged(breaks: IntArray) -> int:
    widths = np.diff(breaks)
    return int((widths != widths[0]).sum())
