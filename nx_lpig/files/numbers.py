"""Numbers as people write them: with either decimal mark, and with grouped thousands."""

import re
from decimal import Decimal
from typing import get_args

from nx_lpig.errors import InvalidInputError
from nx_lpig.files.options import DecimalMark, Unreadable

_GROUPING = " '’_\u00a0\u2009\u202f"


def _pattern(mark: str, other: str) -> re.Pattern[str]:
    gap = f"[{other}{_GROUPING}]"
    # Groups of three, or the Indian groups of two before a last one of three.
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:{gap}\d{{3}})+|[1-9]\d?(?:,\d\d)+,\d{{3}})"
    digits = rf"(?:{whole}(?:[{mark}]\d*)?|[{mark}]\d+)(?:e[-+]?\d{{1,3}})?"
    return re.compile(rf"[-+−]?(?:{digits}|inf|infinity)", re.IGNORECASE)


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_TO_PLAIN = {
    ".": str.maketrans("−", "-", "," + _GROUPING),
    ",": str.maketrans("−,", "-.", "." + _GROUPING),
}
_MOST_DIGITS = 4000  # Python itself refuses to convert more than 4,300


def is_number(cell: str) -> bool:
    return any(pattern.fullmatch(cell) for pattern in _PATTERNS.values())


def parse_number(cell: str, mark: DecimalMark) -> int | Decimal | Unreadable:
    if len(cell) > _MOST_DIGITS or not _PATTERNS[mark].fullmatch(cell):
        return Unreadable("is not a number")
    plain = cell.translate(_TO_PLAIN[mark])
    return int(plain) if plain.lstrip("+-").isdecimal() else Decimal(plain)


def decimal_mark(
    starts: list[str], ends: list[str], weights: list[str], delimiter: str | None
) -> DecimalMark:
    """The mark that reads the most cells. Raises where only a guess could choose."""
    end_cells, weight_cells = {*starts, *ends}, set(weights)
    marked = [cell for cell in end_cells | weight_cells if "." in cell or "," in cell]
    point, comma = ({c for c in marked if pattern.fullmatch(c)} for pattern in _PATTERNS.values())
    if len(point) != len(comma):
        return "." if len(point) > len(comma) else ","
    if point != comma or not point:
        return "."  # and the cells that disagree are bad rows
    # Every marked cell looks like 1,234 or 1.234.
    has_commas = any("," in cell for cell in point)
    if delimiter == "," or (delimiter != ";" and not has_commas):
        return "."
    if end_cells <= point and not weight_cells & point and len({"," in c for c in point}) == 1:
        return "," if has_commas else "."  # the other reading only scales all ends alike
    # A row such as 950 to 1.040 makes sense in only one of the readings.
    ordered = [mark for mark in get_args(DecimalMark) if _are_ordered(starts, ends, mark)]
    if len(ordered) == 1:
        return ordered[0]
    raise InvalidInputError(
        f"{min(point)!r} could have a decimal mark or a thousands separator; "
        "say which the decimal mark is with --decimal . or --decimal ,"
    )


def _are_ordered(starts: list[str], ends: list[str], mark: DecimalMark) -> bool:
    pairs = ((parse_number(a, mark), parse_number(b, mark)) for a, b in zip(starts, ends))
    return all(isinstance(a, Unreadable) or isinstance(b, Unreadable) or a <= b for a, b in pairs)
