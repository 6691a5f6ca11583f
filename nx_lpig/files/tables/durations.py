"""Lengths of time: 90s, 1h 30m, PT1H30M, 01:30:00, or a number in a known unit."""

import functools
import re
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from nx_lpig.core.arrays import BoolArray, IntArray
from nx_lpig.files.options import DecimalMark
from nx_lpig.files.tables.cells import Batch, Cells
from nx_lpig.files.tables.numbers import Decimals, parse_numbers


class Unit(NamedTuple):
    seconds: Decimal = Decimal(0)
    months: int = 0  # which have no fixed length


_SPELLINGS = {
    "ns nano nanos nanosecond nanoseconds": Unit(Decimal("1e-9")),
    "us usec micros microsecond microseconds": Unit(Decimal("1e-6")),
    "ms msec millis millisecond milliseconds": Unit(Decimal("1e-3")),
    "s sec secs second seconds": Unit(Decimal(1)),
    "m min mins minute minutes": Unit(Decimal(60)),
    "h hr hrs hour hours": Unit(Decimal(3600)),
    "d day days night nights": Unit(Decimal(86_400)),
    "w wk wks week weeks": Unit(Decimal(604_800)),
    "mo mon mons month months": Unit(months=1),
    "y yr yrs year years": Unit(months=12),
}
UNITS = {word: unit for words, unit in _SPELLINGS.items() for word in words.split()}

_AMOUNT = "0+(?:[.,]0+)?"
_WORD = re.compile(rf"({_AMOUNT}) ?([a-z]+)(?:,? *(?:and )?)")
_ISO = "p{}{}{}{}(?:t{}{}{})?".format(*(f"(?:({_AMOUNT}){letter})?" for letter in "ymwdhms"))
_PATTERNS = {
    _ISO: "y mo w d h m s",
    r"p(0000)-?(00)-?(00)t(00):?(00):?(00(?:[.,]0+)?)": "y mo d h m s",
    # Days before a clock, as Python, pandas, Slurm and .NET write them.
    rf"(?:(0+)(?: days?,? |[-.]))?(0+):(00):({_AMOUNT})": "d h m s",
}
_TWO_FIELDS = rf"(0+):({_AMOUNT})"


@dataclass(frozen=True)
class Durations:
    seconds: Decimals
    months: IntArray
    is_read: BoolArray


def is_duration(shape: str) -> bool:
    """Whether the cell says its own unit."""
    return _terms(shape.lower(), None) is not None


def has_two_fields(shape: str) -> bool:
    """Whether it is like 1:30, which may be hours and minutes or minutes and seconds."""
    return bool(re.fullmatch(_TWO_FIELDS, shape))


def parse_durations(
    cells: Cells, unit: Unit | None, mark: DecimalMark = ".", batches: Sequence[Batch] = ()
) -> Durations:
    """`unit` is that of plain numbers, and of the first of two fields. `batches` picks cells."""
    size = len(cells)
    seconds, months = [], []
    is_read = np.zeros(size, bool)
    for batch in batches or cells.batches:
        if terms := _terms(batch.shape.lower(), unit):
            is_read[batch.rows] = True
            total = count = Decimals(np.zeros(len(batch.rows), np.int64))
            for span, own in terms:
                amount = _amount(batch, span) * (-1 if batch.shape[0] == "-" else 1)
                total, count = total + amount * own.seconds, count + amount * own.months
            seconds.append((batch.rows, total))
            months.append((batch.rows, count))
    if unit is not None:
        numbers = parse_numbers(cells, mark)
        rows = np.flatnonzero(numbers.is_read & (numbers.infinite == 0))
        is_read[rows] = True
        seconds.append((rows, numbers.value.take(rows) * unit.seconds))
        months.append((rows, numbers.value.take(rows) * unit.months))
    count = Decimals.gather(size, months)
    whole = count.at(0)
    is_read &= ((count - Decimals(whole)).units == 0) & (abs(whole) < 12 * 10_000)
    return Durations(
        Decimals.gather(size, seconds), np.where(is_read, whole, 0).astype(np.int64), is_read
    )


@functools.lru_cache(maxsize=4096)
def _terms(shape: str, unit: Unit | None) -> list[tuple[tuple[int, int], Unit]] | None:
    """Where each amount stands, and its unit."""
    if len(shape) > 100:
        return None
    start = int(shape.startswith(("-", "+")))
    patterns = dict(_PATTERNS)
    if unit in (UNITS["h"], UNITS["m"]):
        patterns[_TWO_FIELDS] = "h m" if unit == UNITS["h"] else "m s"
    for pattern, names in patterns.items():
        if found := re.compile(pattern).fullmatch(shape, start):
            fields = enumerate(names.split(), 1)
            return [(found.span(i), UNITS[name]) for i, name in fields if found[i]] or None
    terms = []
    while (found := _WORD.match(shape, start)) and found[2] in UNITS:
        terms.append((found.span(1), UNITS[found[2]]))
        start = found.end()
    return terms if terms and start == len(shape) else None


def _amount(batch: Batch, span: tuple[int, int]) -> Decimals:
    fraction = re.split("[.,]", batch.shape[span[0] : span[1]])[1:]
    return Decimals(batch.digits(*span), len("".join(fraction)))
