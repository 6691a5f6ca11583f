"""Columns of exact decimals, and how people write them: with either mark, and in thousands."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nx_lpig.core.arrays import BoolArray, IntArray
from nx_lpig.core.memory import require_memory
from nx_lpig.errors import InvalidInputError
from nx_lpig.files.options import DecimalMark, option
from nx_lpig.files.tables.cells import Batch, Cells, RowIndex
from nx_lpig.files.tables.plain_numbers import NOT_PLAIN

_ROOMY = 2**62  # the sum of two smaller integers fits in int64


def _pattern(mark: str, other: str) -> re.Pattern[str]:
    # Groups of three, or the Indian groups of two before a last one of three.
    grouped = rf"0{{1,3}}(?:[{other} '_]000)+|00?(?:,00)+,000"
    digits = rf"(?=[{mark}]?0)(?:0*|(?P<grouped>{grouped}))(?:[{mark}](?P<fraction>0*))?"
    exponent = r"(?:e(?P<exponent>[-+]?0{1,3}))?"
    return re.compile(rf"[-+]?(?:(?P<digits>{digits}){exponent}|inf|infinity)", re.IGNORECASE)


_PATTERNS: dict[DecimalMark, re.Pattern[str]] = {".": _pattern(".", ","), ",": _pattern(",", ".")}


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


@dataclass(frozen=True)
class Numbers:
    parts: list[tuple[IntArray, Decimals]]  # the finite values, by rows that have as many places
    infinite: NDArray[np.int8]  # -1, 0 or 1
    is_read: BoolArray

    @cached_property
    def value(self) -> Decimals:
        """0 where a cell is infinite or not read."""
        return Decimals.gather(len(self.is_read), self.parts)


def is_number(shape: str) -> bool:
    return any(pattern.fullmatch(shape) for pattern in _PATTERNS.values())


def parse_numbers(cells: Cells, mark: DecimalMark = ".") -> Numbers:
    infinite, is_read = np.zeros(len(cells), np.int8), np.zeros(len(cells), bool)
    parts: list[tuple[IntArray, Decimals]] = []
    if mark == ".":
        units, places, other_rows, others = cells.plain
        is_read = places != NOT_PLAIN
        for count in np.flatnonzero(np.bincount(places - NOT_PLAIN)[1:]).tolist():
            rows = np.flatnonzero(places == count)
            parts.append((rows, Decimals(units if len(rows) == len(units) else units[rows], count)))
        batches = [batch._replace(rows=other_rows[batch.rows]) for batch in others.batches]
    else:
        batches = cells.batches
    for batch in batches:
        if found := _PATTERNS[mark].fullmatch(batch.shape):
            is_read[batch.rows] = _is_plausible(batch, found)
            if found["digits"]:
                parts += _values(batch, found)
            else:
                infinite[batch.rows] = -1 if batch.shape[0] == "-" else 1
    return Numbers(parts, infinite, is_read)


def _is_plausible(batch: Batch, found: re.Match[str]) -> Any:
    """Nobody groups thousands after a leading zero, as in 0,123."""
    return not found["grouped"] or batch.matrix[:, found.start("grouped")] != ord("0")


def _values(batch: Batch, found: re.Match[str]) -> Iterator[tuple[IntArray, Decimals]]:
    units, places = batch.digits(*found.span("digits")), len(found["fraction"] or "")
    if batch.shape[0] == "-":
        units = -units
    if not found["exponent"]:
        yield batch.rows, Decimals(units, places)
        return
    exponents = batch.digits(*found.span("exponent")) * (-1 if "-" in found["exponent"] else 1)
    for exponent in set(exponents.tolist()):
        chosen = exponents == exponent
        yield batch.rows[chosen], Decimals(units[chosen], places - exponent)


def decimal_mark(
    ends: Sequence[Cells], amounts: Sequence[Cells], delimiter: str | None, scale_matters: bool
) -> DecimalMark:
    """The mark that reads the most cells. Raises where only a guess could choose."""
    columns = [*ends, *amounts]
    if all(_has_only_points(cells, delimiter) for cells in columns):
        return "."
    marked = [batch for cells in columns for batch in cells.batches if _is_marked(batch)]
    point, comma = ([_count_read(batch, mark) for batch in marked] for mark in _PATTERNS)
    if sum(point) != sum(comma):
        return "." if sum(point) > sum(comma) else ","
    if point != comma or not any(point):
        return "."  # and the cells that disagree are bad rows
    # Every marked cell looks like 1,234 or 1.234.
    has_comma = {"," in batch.shape for batch in marked}
    if delimiter == "," or (delimiter != ";" and True not in has_comma):
        return "."
    is_everywhere = [all(map(_is_marked, cells.batches)) for cells in ends]
    is_in_amounts = any(_is_marked(batch) for cells in amounts for batch in cells.batches)
    if all(is_everywhere) and len(has_comma) == 1 and not (is_in_amounts or scale_matters):
        return "," if True in has_comma else "."  # the other reading only scales all ends alike
    # A row such as 950 to 1.040 makes sense in only one of the readings.
    ordered = [mark for mark in _PATTERNS if len(ends) < 2 or _are_ordered(ends, mark)]
    if len(ordered) == 1:
        return ordered[0]
    example = marked[0].matrix[0].tobytes().rstrip(b"\0").decode()
    raise InvalidInputError(
        f"{example!r} could have a decimal mark or a thousands separator; "
        f"say which the decimal mark is with {option(decimal='.')} or {option(decimal=',')}"
    )


def mark_remarks(columns: Sequence[Cells], mark: DecimalMark) -> list[str]:
    if mark == ",":
        return ["decimal commas"]
    batches = (batch for cells in columns for batch in cells.plain.others.batches)
    is_grouped = any("," in batch.shape and _is_marked(batch) for batch in batches)
    return ["commas between thousands"] if is_grouped else []


def _has_only_points(cells: Cells, delimiter: str | None) -> bool:
    """Whether no cell speaks for decimal commas. Beside semicolons, 1.234 does."""
    if delimiter == ";" and (cells.plain.places == 3).any():
        return False
    marked = filter(_is_marked, cells.plain.others.batches)
    return all("e" in batch.shape.lower() and "," not in batch.shape for batch in marked)


def _is_marked(batch: Batch) -> bool:
    return ("." in batch.shape or "," in batch.shape) and is_number(batch.shape)


def _count_read(batch: Batch, mark: DecimalMark) -> int:
    found = _PATTERNS[mark].fullmatch(batch.shape)
    return int(np.broadcast_to(_is_plausible(batch, found), len(batch.rows)).sum()) if found else 0


def _are_ordered(ends: Sequence[Cells], mark: DecimalMark) -> bool:
    low, high = (parse_numbers(cells, mark) for cells in ends)
    return not (((high.value - low.value).units < 0) & low.is_read & high.is_read).any()


def attribute_values(cells: Cells, mark: DecimalMark) -> list[Any]:
    """Numbers if the cells hold nothing else, with None for the empty ones, and otherwise text."""
    texts = cells.texts()
    # A leading zero marks a code, such as a postcode, and not a quantity.
    if any(text[:1] == "0" and text[1:2].isdecimal() for text in texts):
        return texts
    numbers = parse_numbers(cells, mark)
    if not (numbers.is_read | cells.are_empty()).all():
        return texts
    values = with_infinities(numbers.value.tolist(), numbers.infinite)
    return [_typed(text, value, mark) if text else None for text, value in zip(texts, values)]


def _typed(text: str, value: Any, mark: DecimalMark) -> int | float:
    if type(value) is int and mark not in text and "e" not in text.lower():
        return value
    return float(Decimal(value))  # which gives infinity where an int would overflow


def with_infinities(values: list[Any], signs: Any) -> list[Any]:
    for row in np.flatnonzero(signs).tolist():
        values[row] = math.inf * int(signs[row])
    return values
