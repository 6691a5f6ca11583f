"""Columns of decimal numbers, with arithmetic that never rounds."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nx_lpig.core.arrays import BoolArray, IntArray
from nx_lpig.core.memory import require_memory
from nx_lpig.files.tables.cells import RowIndex

_ROOMY = 2**62  # the sum of two smaller integers fits in int64


@dataclass(frozen=True)
class Decimals:
    """Value i is ``units[i] / 10**places``. The units are int64, or Python's if they are large."""

    units: NDArray[Any]
    places: int = 0

    @classmethod
    def gather(cls, size: int, parts: Sequence[tuple[IntArray, "Decimals"]]) -> "Decimals":
        """One column from the values of some of its rows. The other rows are 0."""
        places = max([0, *(part.places for _, part in parts)])
        digits = places - min([0, *(part.places for _, part in parts)])
        require_memory(size * digits / 2, "Holding these numbers exactly")
        column = np.zeros(size, np.int64)
        for rows, part in parts:
            units = part.at(places)
            column = column.astype(np.result_type(column, units), copy=False)
            column[rows] = units
        return cls(column, places)

    def __len__(self) -> int:
        return len(self.units)

    def __add__(self, other: "Decimals") -> "Decimals":
        places = max(self.places, other.places)
        return Decimals(self.at(places) + other.at(places), places)

    def __sub__(self, other: "Decimals") -> "Decimals":
        return self + Decimals(-other.units, other.places)

    def __mul__(self, factor: Decimal | int) -> "Decimals":
        _, digits, exponent = Decimal(factor).as_tuple()
        whole = int("".join(map(str, digits))) * (-1 if factor < 0 else 1)
        return Decimals(_times(self.units, whole), self.places - int(exponent))

    def at(self, places: int) -> NDArray[Any]:
        """The units for this many places, rounded to the nearest if they are fewer."""
        if places >= self.places:
            return _times(self.units, 10 ** (places - self.places))
        step = 10 ** (self.places - places)
        units = self.units if step < _ROOMY else self.units.astype(object)
        return _narrowed((_times(units, 1) + step // 2) // step)

    def take(self, rows: RowIndex) -> "Decimals":
        return Decimals(self.units[rows], self.places)

    def where(self, chosen: BoolArray, other: "Decimals") -> "Decimals":
        """With the other's values in the chosen rows."""
        places = max(self.places, other.places)
        return Decimals(np.where(chosen, other.at(places), self.at(places)), places)

    def reduced(self) -> "Decimals":
        """The same values, with the fewest places."""
        most = self.places if self.units.dtype == object else min(self.places, 18)
        for dropped in range(most, 0, -1):
            step = 10**dropped
            if not ((self.units[:100] % step).any() or (self.units % step).any()):
                return Decimals(_narrowed(self.units // step), self.places - dropped)
        return self

    def tolist(self) -> list[Any]:
        if self.places <= 0:
            return self.at(0).tolist()
        return [exact_number(units, self.places) for units in self.units.tolist()]


def exact_number(units: int, places: int) -> int | Decimal:
    """``units / 10**places``, without trailing zeros."""
    while places and units % 10 == 0:
        units, places = units // 10, places - 1
    sign, digits, _ = Decimal(units).as_tuple()
    return Decimal((sign, digits, -places)) if places else units


def shortest(number: Decimal) -> int | Decimal:
    """The same finite number, without trailing zeros."""
    places = max(0, -int(number.as_tuple().exponent)) if number else 0
    top, bottom = number.as_integer_ratio()
    return exact_number(top * 10**places // bottom, places)


def largest(units: NDArray[Any]) -> int:
    return max(int(units.max(initial=0)), -int(units.min(initial=0)))


def _times(units: NDArray[Any], factor: int) -> NDArray[Any]:
    if units.dtype != object and max(largest(units), 1) * abs(factor) >= _ROOMY:
        units = units.astype(object)
    return units if factor == 1 else units * factor


def _narrowed(units: NDArray[Any]) -> NDArray[Any]:
    return units.astype(np.int64) if units.dtype == object and largest(units) < _ROOMY else units
