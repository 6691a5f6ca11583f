"""Rows of totals, which sum up a table and are no intervals."""

import re
from collections.abc import Callable

import numpy as np

from nx_lpig.core.arrays import BoolArray
from nx_lpig.files.cells import Cells
from nx_lpig.files.kinds import is_value
from nx_lpig.files.numbers import parse_numbers
from nx_lpig.files.options import DecimalMark
from nx_lpig.files.roles import Roles
from nx_lpig.files.sheet import Sheet

_WORDS = "(grand |sub-? ?)?(totals?|totale|totaal|sum|summe|gesamt|average|mean|合計|合计|итого)"
_LABEL = re.compile(rf"{_WORDS} ?:?", re.IGNORECASE)
_WITHIN_LABEL = re.compile(rf"\b{_WORDS}\b", re.IGNORECASE)
_LAST_ROWS, _FIRST_COLUMNS = 3, 20
_MOST_SUBTOTALS = 10_000
_ROUNDING = 0.002  # a spreadsheet adds up the values that it has, and not those that it shows


def find_totals(
    sheet: Sheet, roles: Roles, column: Callable[[int], Cells], mark: DecimalMark
) -> BoolArray:
    """The rows that are labelled as totals, or not at all, and whose values bear that out."""
    is_total = np.zeros(len(sheet), bool)
    labels = _labelled_rows(sheet) if sheet.conventions.is_free_form else {}
    if not labels:
        return is_total
    ends = [roles.start.column, roles.end.column]
    amounts = [*ends, *([] if roles.weight is None else [roles.weight])]
    values = np.array([_roughly(column(number), mark) for number in amounts]).T
    is_plain = np.ones(len(sheet), bool)
    is_plain[[row for row, label in labels.items() if label]] = False
    plain_values = np.where(is_plain[:, None], values, 0)
    sums = np.vstack([np.zeros(len(amounts)), np.cumsum(plain_values, axis=0)])
    counts = np.concatenate([[0], np.cumsum(is_plain)])

    since = 0
    for row, label in sorted(labels.items()):
        is_exact = bool(_LABEL.fullmatch(label))
        has_ends = [is_value(sheet.cell(number, row)) for number in ends]
        found = bool(label) and not (all(has_ends) if is_exact else has_ends[0])
        for first, last in {(0, row), (since, row), (row + 1, len(sheet))}:
            count, total = counts[last] - counts[first], sums[last] - sums[first]
            if count >= (1 if is_exact else 2 if label else 3):
                share = count if re.search("average|mean", label.lower()) else 1
                agrees = np.isclose(values[row], total / share, _ROUNDING if label else 1e-12, 0)
                agrees &= (values[row] != 0) | (total == 0)
                found |= bool(agrees[:2].all() and values[row, 1]) or (
                    is_exact and agrees[2:].any()
                )
        if is_exact and not found and len(labels) <= _LAST_ROWS:
            found = _spans_the_rest(sheet, roles, row, values)
        if found:
            is_total[row], since = True, row + 1
        elif is_exact and row >= len(sheet) - _LAST_ROWS:
            sheet.notes.append(
                f"{sheet.where_is(row)} is called {label!r}, but does not add up the others, "
                "so it is read as an interval"
            )
    if len(rows := np.flatnonzero(is_total).tolist()):
        more = f", and {len(rows) - 1:,} more" if len(rows) > 1 else ""
        label = f" ({labels[rows[-1]][:60]!r})" if labels[rows[-1]] else ""
        sheet.notes.append(f"left out the row of totals on {sheet.where_is(rows[-1])}{label}{more}")
    return is_total


def _labelled_rows(sheet: Sheet) -> dict[int, str]:
    """A table that has totals begins or ends with some, and labels the others in that column."""
    size = len(sheet)
    edges = np.array(sorted({0, *range(size)[-_LAST_ROWS:]}))
    labels: dict[int, str] = {}
    for number in range(min(len(sheet.names), _FIRST_COLUMNS) if size > 1 else 0):
        texts = sheet.column(number, edges).texts()
        if any(map(_WITHIN_LABEL.search, texts)):
            codes, distinct = sheet.column(number).coded()
            is_label = np.array([bool(_WITHIN_LABEL.search(text)) for text in distinct])
            rows = np.flatnonzero(is_label[codes]).tolist()
            if len(rows) <= min(_MOST_SUBTOTALS, (size + 2) // 2):  # else it is an ordinary word
                labels |= {row: distinct[codes[row]] for row in rows}
        elif not texts[-1] and all(texts[:-1]) and sheet.kind(number) == "text":
            labels.setdefault(size - 1, "")
    return labels


def _spans_the_rest(sheet: Sheet, roles: Roles, row: int, values: np.ndarray) -> bool:
    """Whether it runs from the first start to the last end. Times only have to be among them."""
    if not roles.are_times:
        rest = np.delete(values, row, axis=0)
        return len(rest) > 1 and (*values[row, :2],) == (rest[:, 0].min(), rest[:, 1].max())
    columns = (sheet.column(end.column).texts() for end in (roles.start, roles.end))
    return all(texts.count(texts[row]) > 1 for texts in columns)


def _roughly(cells: Cells, mark: DecimalMark) -> np.ndarray:
    value = parse_numbers(cells, mark).value
    places = min(value.places, 12)
    return value.at(places).astype(object).clip(-(10**200), 10**200).astype(float) / 10**places
