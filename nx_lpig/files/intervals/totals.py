"""Rows of totals, which sum up a table and are no intervals."""

import re
from collections.abc import Callable

import numpy as np

from nx_lpig.core.arrays import BoolArray
from nx_lpig.files.intervals.roles import Roles
from nx_lpig.files.options import DecimalMark
from nx_lpig.files.tables.cells import Cells
from nx_lpig.files.tables.kinds import LAST_TOTAL_LABEL, TOTAL_LABEL, TOTAL_WORD, is_value
from nx_lpig.files.tables.numbers import parse_numbers
from nx_lpig.files.tables.table import Table

_LAST_ROWS, _FIRST_COLUMNS = 3, 20
_FIRST_ROWS, _BEYOND_CHANCE = 200, 100
_MOST_SUBTOTALS = 10_000
_ROUNDING = 0.002  # a spreadsheet adds up the values that it has, and not those that it shows


def find_totals(
    table: Table, roles: Roles, column: Callable[[int], Cells], mark: DecimalMark
) -> BoolArray:
    """The rows that are labelled as totals, or not at all, and whose values bear that out."""
    is_total, last = np.zeros(len(table), bool), len(table) - 1
    if not table.conventions.is_free_form or last < 1:
        return is_total
    ends, labels = [roles.start.column, roles.end.column], _labelled_rows(table)
    if last not in labels and _may_be_sums(table, roles, mark):
        labels[last] = ""
    if not labels:
        return is_total
    amounts = [*ends, *([] if roles.weight is None else [roles.weight])]
    values = np.array([_roughly(column(number), mark) for number in amounts]).T
    is_plain = np.ones(len(table), bool)
    is_plain[[row for row, label in labels.items() if label]] = False
    sums = np.vstack([np.zeros(len(amounts)), np.cumsum(values * is_plain[:, None], axis=0)])
    counts = np.concatenate([[0], np.cumsum(is_plain)])
    with_subtotals = np.cumsum(values, axis=0) - values  # as SUM over a whole column gives

    section = 0  # the row after the last subtotal
    for row, label in sorted(labels.items()):
        is_sure = bool(TOTAL_LABEL.fullmatch(label))
        may_span = is_sure or (row == last and LAST_TOTAL_LABEL.fullmatch(label))
        has_start, has_end = (is_value(table.cell(number, row)) for number in ends)
        is_total[row] = (
            (not has_start and bool(label or (not has_end and _sums_a_column(table, mark))))
            or (is_sure and not has_end)
            or any(
                _adds_up(label, values[row], sums[stop] - sums[first], counts[stop] - counts[first])
                for first, stop in ((0, row), (section, row), (row + 1, len(table)))
            )
            or (is_sure and _adds_up(label, values[row], with_subtotals[row], row))
            or bool(
                may_span
                and len(labels) <= _LAST_ROWS
                and _spans_the_rest(table, roles, row, values)
            )
        )
        if is_total[row]:
            section = row + 1
        elif is_sure and row >= len(table) - _LAST_ROWS:
            table.notes.append(
                f"{table.where_is(row)} is called {label!r}, but does not add up the others, "
                "so it is read as an interval"
            )
    if rows := np.flatnonzero(is_total).tolist():
        more = f", and {len(rows) - 1:,} more" if len(rows) > 1 else ""
        label = f" ({labels[rows[-1]][:60]!r})" if labels[rows[-1]] else ""
        table.notes.append(f"left out the row of totals on {table.where_is(rows[-1])}{label}{more}")
    return is_total


def _adds_up(label: str, own: np.ndarray, sums: np.ndarray, count: int) -> bool:
    """`own` and `sums` hold a start, an end and any weight. A vaguer label needs more to go on."""
    is_sure = bool(TOTAL_LABEL.fullmatch(label))
    if count < (1 if is_sure else 2 if label or own[2:].any() else 3):
        return False
    if re.search("average|mean", label.lower()):
        sums, count = sums / count, 1
    tolerance = np.minimum(_ROUNDING * abs(sums), count / 2) if label else 0
    agrees = abs(own - sums) <= tolerance + 1e-12 * abs(sums)
    ends_agree = agrees[:2].all() and own[1] and (label or count > 2 or agrees.all())
    return bool(ends_agree or (is_sure and agrees[2:].any() and own[2]))


def _labelled_rows(table: Table) -> dict[int, str]:
    """A table that has totals begins or ends with some, and labels the others in that column."""
    size = len(table)
    edges = np.array(sorted({0, *range(size)[-_LAST_ROWS:]}))
    labels: dict[int, str] = {}
    for number in range(min(len(table.names), _FIRST_COLUMNS)):
        texts = table.column(number, edges).texts()
        if any(map(TOTAL_WORD.search, texts)):
            codes, distinct = table.column(number).coded()
            is_label = np.array([bool(TOTAL_WORD.search(text)) for text in distinct])
            rows = np.flatnonzero(is_label[codes]).tolist()
            if len(rows) <= min(_MOST_SUBTOTALS, (size + 2) // 2):  # else it is an ordinary word
                labels |= {row: distinct[codes[row]] for row in rows}
        elif LAST_TOTAL_LABEL.fullmatch(texts[-1]) and texts[-1] not in texts[:-1]:
            labels[size - 1] = texts[-1]
        elif not texts[-1] and all(texts[:-1]):
            labels.setdefault(size - 1, "")
    return labels


def _may_be_sums(table: Table, roles: Roles, mark: DecimalMark) -> bool:
    """Whether the last row may be totals under any label: its ends are too large for chance."""
    rows = np.r_[: min(len(table) - 1, _FIRST_ROWS), len(table) - 1]
    starts, ends = (
        _roughly(table.column(end.column, rows), mark) for end in (roles.start, roles.end)
    )
    return bool(
        ends[-1] >= _BEYOND_CHANCE and 0 < starts[:-1].sum() <= starts[-1] * (1 + _ROUNDING)
    )


def _sums_a_column(table: Table, mark: DecimalMark) -> bool:
    """Whether some cell of the last row adds up those above it."""
    filled = (i for i in range(len(table.names))[:_FIRST_COLUMNS] if table.cell(i, len(table) - 1))
    columns = (_roughly(table.column(number), mark) for number in filled)
    return any(c[-1] and np.isclose(c[-1], c[:-1].sum(), _ROUNDING) for c in columns)


def _spans_the_rest(table: Table, roles: Roles, row: int, values: np.ndarray) -> bool:
    """Whether it runs from the first start to the last end. Times only have to be among them."""
    if not roles.are_times:
        rest = np.delete(values, row, axis=0)
        return len(rest) > 1 and (*values[row, :2],) == (rest[:, 0].min(), rest[:, 1].max())
    starts, ends = (table.column(end.column).texts() for end in (roles.start, roles.end))
    return starts.count(starts[row]) > 1 and ends.count(ends[row]) > 1


def _roughly(cells: Cells, mark: DecimalMark) -> np.ndarray:
    value = parse_numbers(cells, mark).value
    places = min(value.places, 12)
    units = value.at(places)
    units = units.clip(-(10**200), 10**200) if units.dtype == object else units
    return units.astype(float) / 10**places
