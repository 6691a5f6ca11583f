"""The ends of all rows, as arrays."""

from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from nx_lpig.core.arrays import BoolArray
from nx_lpig.files.values.cells import Rows
from nx_lpig.files.values.decimals import Decimals

EndKind: TypeAlias = Literal["numbers", "dates", "date-times", "times of day", "durations"]


@dataclass(frozen=True)
class Points:
    """One end of each row."""

    value: Decimals
    infinite: NDArray[np.int8]  # -1, 0 or 1
    offset: NDArray[np.int32]  # seconds ahead of UTC, as written
    days_covered: NDArray[np.int16]  # by a date without a time; 0 for an instant

    @classmethod
    def of(cls, value: Decimals, infinite: Any = 0) -> "Points":
        zeros = np.zeros(len(value), np.int8)
        return cls(value, zeros + infinite, zeros.astype(np.int32), zeros.astype(np.int16))

    def take(self, rows: Rows) -> "Points":
        return Points(self.value.take(rows), *(array[rows] for array in self._arrays))

    def where(self, chosen: BoolArray, other: "Points") -> "Points":
        arrays = (np.where(chosen, b, a) for a, b in zip(self._arrays, other._arrays))
        return Points(self.value.where(chosen, other.value), *arrays)

    def moved(self, amount: Decimals) -> "Points":
        return replace(self, value=self.value + amount)

    @property
    def _arrays(self) -> tuple[Any, Any, Any]:
        return self.infinite, self.offset, self.days_covered


class Written(NamedTuple):
    """The ends that the file has columns for: both, or the one beside a duration."""

    points: list[Points]
    kind: EndKind
    is_zoned: bool = False
    may_be_overnight: Any = False  # for each row


@dataclass(frozen=True)
class Ends:
    """An end with `days_covered` stands at the midnight after them, unless all ends are dates."""

    low: Points
    high: Points
    kind: EndKind
    is_zoned: bool
    slack: Decimal | None
    remarks: list[str]

    def take(self, rows: Rows) -> "Ends":
        return replace(self, low=self.low.take(rows), high=self.high.take(rows))
