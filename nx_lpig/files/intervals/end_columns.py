"""The ends of all rows as arrays, and what the parsers of ends share."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from nx_lpig.core.arrays import BoolArray, IntArray
from nx_lpig.files.intervals.roles import Roles
from nx_lpig.files.options import DecimalMark, Options, option
from nx_lpig.files.tables.cells import Cells, RowIndex
from nx_lpig.files.tables.kinds import is_blank
from nx_lpig.files.tables.numbers import Decimals
from nx_lpig.files.tables.table import Table

EndKind: TypeAlias = Literal["numbers", "dates", "date-times", "times of day", "durations"]
Problems: TypeAlias = Sequence[tuple[IntArray, str]]


@dataclass(frozen=True)
class EndColumn:
    """One end of each row."""

    value: Decimals
    infinite: NDArray[np.int8]  # -1, 0 or 1
    offset: NDArray[np.int32]  # seconds ahead of UTC, as written
    days_covered: NDArray[np.int16]  # by a date without a time; 0 for an instant

    @classmethod
    def of(cls, value: Decimals, infinite: Any = 0) -> "EndColumn":
        zeros = np.zeros(len(value), np.int8)
        return cls(value, zeros + infinite, zeros.astype(np.int32), zeros.astype(np.int16))

    def take(self, rows: RowIndex) -> "EndColumn":
        return EndColumn(self.value.take(rows), *(array[rows] for array in self._arrays))

    def where(self, chosen: BoolArray, other: "EndColumn") -> "EndColumn":
        arrays = (np.where(chosen, b, a) for a, b in zip(self._arrays, other._arrays))
        return EndColumn(self.value.where(chosen, other.value), *arrays)

    def moved(self, amount: Decimals) -> "EndColumn":
        return replace(self, value=self.value + amount)

    @property
    def _arrays(self) -> tuple[Any, Any, Any]:
        return self.infinite, self.offset, self.days_covered


class ParsedEnds(NamedTuple):
    """The ends that the file has columns for: both, or the one beside a duration."""

    points: list[EndColumn]
    kind: EndKind
    is_zoned: bool = False
    may_be_overnight: Any = False  # for each row


@dataclass(frozen=True)
class Ends:
    """An end with `days_covered` stands at the midnight after them, unless all ends are dates."""

    low: EndColumn
    high: EndColumn
    kind: EndKind
    is_zoned: bool
    slack: Decimal | None
    remarks: list[str]

    def take(self, rows: RowIndex) -> "Ends":
        return replace(self, low=self.low.take(rows), high=self.high.take(rows))


@dataclass(frozen=True)
class Context:
    table: Table
    roles: Roles
    options: Options
    column: Callable[[int], Cells]  # which remembers
    mark: DecimalMark
    remarks: list[str] = field(default_factory=list)

    def refuse_unread(
        self, number: int, problems: Problems, is_end: bool, among: Any = True
    ) -> BoolArray:
        """Make faults of the cells that were not read, and return those that mean "never"."""
        is_open = self.blanks(number, problems if is_end else []) & among
        for rows, reason in problems:
            self.table.refuse_cells(number, rows[~is_open[rows]], reason)
        if self.options.ongoing:
            return is_open
        self.table.refuse_cells(number, is_open, f"is no end; {ongoing_advice()}")
        return np.zeros_like(is_open)

    def blanks(self, number: int, problems: Problems) -> BoolArray:
        blank = np.zeros(len(self.table), bool)
        if len(rows := np.concatenate([np.zeros(0, np.int64), *(rows for rows, _ in problems)])):
            codes, texts = self.column(number).take(rows).coded()
            # MySQL writes a missing date as zeros.
            said = [is_blank(text) or text.startswith("0000-00-00") for text in texts]
            blank[rows] = np.array(said)[codes]
        return blank


def ongoing_advice() -> str:
    return f"{option(ongoing=True)} reads it as never ending"
