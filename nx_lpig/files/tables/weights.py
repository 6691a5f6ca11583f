"""A column of weights, which the solver takes as integers without a Python number for each."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from nx_lpig.core.arrays import IntArray, WeightArray
from nx_lpig.core.sums import times
from nx_lpig.core.widths import WIDE, as_integers, packed, width_for
from nx_lpig.files.options import DecimalMark
from nx_lpig.files.tables.cells import Cells, RowIndex
from nx_lpig.files.tables.durations import parse_durations
from nx_lpig.files.tables.numbers import Decimals, exact_number, largest, parse_numbers
from nx_lpig.files.tables.table import Table


@dataclass(frozen=True)
class WeightColumn:
    """Node i weighs ``integers[i] / 10**places``."""

    integers: WeightArray
    places: int

    @classmethod
    def gather(cls, size: int, parts: Sequence[tuple[IntArray, Decimals]]) -> "WeightColumn":
        """Floats written in full need more than 64 bits, which Python's integers make slow."""
        places = max([0, *(part.places for _, part in parts)])
        most = max([0, *(max(largest(p.units), 1) * 10 ** (places - p.places) for _, p in parts)])
        are_narrow = all(part.units.dtype != object for _, part in parts)
        if not (are_narrow and most >= 2**62 and width_for(most) is WIDE):
            return cls(Decimals.gather(size, parts).units, places)
        integers = np.zeros(size, WIDE)
        for rows, part in parts:
            half, odd = divmod(places - part.places, 2)  # as each factor must fit in 64 bits
            integers[rows] = times(times(packed(part.units, most), 10**half), 10 ** (half + odd))
        return cls(integers, places)

    def take(self, rows: RowIndex) -> "WeightColumn":
        return WeightColumn(self.integers[rows], self.places)

    def scaled_integers(self) -> tuple[WeightArray, Fraction]:
        return self.integers, Fraction(1, 10**self.places)

    def number(self, total: Fraction) -> int | Decimal | Fraction:
        units = total * 10**self.places
        return exact_number(int(units), self.places) if units.denominator == 1 else total

    def tolist(self) -> list[Any]:
        return Decimals(as_integers(self.integers), self.places).tolist()

    def __len__(self) -> int:
        return len(self.integers)

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (self.tolist(),)


def find_weights(table: Table, given: str, role: str) -> int:
    """The column, or a copy without its one currency sign. Any other sign makes a bad row."""
    number = table.find(given, role)
    signs = [c for c in "".join(table.sample(number)) if unicodedata.category(c) == "Sc"]
    if not signs:
        return number
    texts = (text.replace(signs[0], "") for text in table.column(number).texts())
    return table.derive(table.names[number], Cells.of(texts))


def read_weights(table: Table, number: int, cells: Cells, mark: DecimalMark) -> WeightColumn:
    """A row whose cell is no weight is a bad one."""
    table.refuse_unsaved(number)
    if _holds_times(table, number):
        lengths = parse_durations(cells, None)
        is_unread = ~lengths.is_read | (lengths.months != 0) | (lengths.seconds.units < 0)
        table.refuse_cells(number, is_unread, "is not a length of time such as 01:30:00")
        return WeightColumn(lengths.seconds.units, lengths.seconds.places)
    numbers = parse_numbers(cells, mark)
    table.refuse_cells(number, ~numbers.is_read, "is not a number")
    table.refuse_cells(number, numbers.infinite != 0, "is not a finite weight")
    if any((part.units < 0).any() for _, part in numbers.parts):  # as -999 may mean "unknown"
        table.notes.append(f"{table.names[number]!r} has negative values, which count as such")
    return WeightColumn.gather(len(table), numbers.parts)


def weight_remark(table: Table, number: int) -> str:
    return f"weighted by {table.names[number]!r}{' in seconds' * _holds_times(table, number)}"


def _holds_times(table: Table, number: int) -> bool:
    """Weights such as 5m are more often millions or metres, so a time needs colons or a P."""
    if table.kind(number) not in ("clock", "duration"):
        return False
    return all(":" in text or text.startswith("P") for text in table.sample(number))
