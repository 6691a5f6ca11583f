"""RepeatMasker's own ``.out`` table, whose header takes two lines and repeats its words."""

import re

from nx_lpig.core.arrays import IntArray
from nx_lpig.files.grid import BLANKS, Grid
from nx_lpig.files.options import Options
from nx_lpig.files.sheet import Conventions, Sheet
from nx_lpig.files.text import Source
from nx_lpig.files.values.cells import Cells, Rows

_NAMES = "score div del ins sequence begin end left strand name class repeat1 repeat2 repeat3 ID"


class RepeatSheet(Sheet):
    conventions = Conventions(start=5, end=6, groups=(4,), closed="both", is_free_form=False)

    def __init__(self, text: bytes) -> None:
        first = re.search(rb"^ *\d|\Z", text, re.MULTILINE)
        offset = first.start() if first else 0
        self._preamble = text[:offset].decode()
        first_line = self._preamble.count("\n") + 1
        self._grid = Grid(text[offset:], BLANKS, quotes=False, first_line=first_line)
        self._grid.keep(~self._grid.blank_rows())
        super().__init__("repeatmasker", "RepeatMasker output", _NAMES.split(), self._grid.lines)

    def write(self, rows: IntArray) -> str:
        return "".join([self._preamble, *self._grid.records(rows)])

    def _cells(self, number: int, rows: Rows) -> Cells:
        return self._grid.column(number, rows)


def read(source: Source, options: Options) -> Sheet:
    return RepeatSheet(source.utf8)
