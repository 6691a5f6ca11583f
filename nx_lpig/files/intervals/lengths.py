"""Lengths along the axis, in its unit: a column of durations, and the slack."""

import re
from dataclasses import replace
from decimal import Decimal

import numpy as np

from nx_lpig.core.arrays import IntArray
from nx_lpig.errors import InvalidInputError
from nx_lpig.files.intervals.end_columns import Context, EndColumn, EndKind
from nx_lpig.files.options import option
from nx_lpig.files.tables import headings
from nx_lpig.files.tables.cells import Cells, shape_of
from nx_lpig.files.tables.decimals import Decimals
from nx_lpig.files.tables.durations import UNITS, Unit, has_two_fields, is_duration, parse_durations
from nx_lpig.files.tables.kinds import TIMES
from nx_lpig.files.tables.numbers import is_number, parse_numbers
from nx_lpig.files.tables.table import Table
from nx_lpig.files.tables.times import DAY, add_months

_LONGEST_SLACK = 3_650_000 * DAY
_EPOCH_UNITS = {10: "s", 13: "ms", 16: "us", 19: "ns"}  # by the digits of a time since 2001


def other_ends(context: Context, known: EndColumn, kind: EndKind) -> EndColumn:
    """The ends that lie a duration away from the known ones."""
    table, number, given = context.table, context.roles.end.column, context.options.duration_unit
    name, sign = table.names[number], -1 if context.roles.is_backwards else 1
    unit = UNITS[given] if given else headings.unit_in(name)
    scale = _unit_of_ends(context, kind)
    if (
        kind == "numbers"
        and table.kind(number) not in TIMES
        and (not scale or unit in (None, scale))
    ):
        numbers = parse_numbers(context.column(number), context.mark)
        problems = [(np.flatnonzero(~numbers.is_read), "is not a number")]
        infinite = sign * numbers.infinite + context.refuse_unread(number, problems, sign > 0)
        return EndColumn.of(known.value + numbers.value.reduced() * sign, known.infinite | infinite)
    if scale is None or scale.months:
        raise InvalidInputError(
            f"{name!r} holds lengths of time, but the starts are numbers of no fixed unit; "
            "put the unit into their heading, as in start_ms"
        )
    unit = unit or _unit_of_unmarked(context, number, kind)
    lengths = parse_durations(context.column(number), unit, context.mark)
    is_read = lengths.is_read & ((lengths.months == 0) | (kind in ("dates", "date-times")))
    problems = [(np.flatnonzero(~is_read), "is not a length of time")]
    unending = context.refuse_unread(number, problems, sign > 0)
    amount = lengths.seconds
    if kind == "numbers":
        amount = _in_unit(amount, scale, repr(name))
    elif amount.places > 9:  # no time is finer: 1.3333333333333333 h are 80 minutes
        amount = Decimals(amount.at(9), 9)
    moved = later_by(known, amount * sign, lengths.months * is_read * sign)
    return replace(moved, infinite=known.infinite | unending)


def later_by(points: EndColumn, seconds: Decimals, months: IntArray) -> EndColumn:
    """Instants. How long a month is depends on where it starts."""
    if months.any():
        local = Decimals(points.offset.astype(np.int64)) + points.value
        day = (local.units // 10**local.places // DAY).astype(np.int64)
        seconds += Decimals((add_months(day, months) - day) * DAY)
    return replace(points.moved(seconds.reduced()), days_covered=0 * points.days_covered)


def read_slack(context: Context, text: str, kind: EndKind) -> Decimal:
    cells = Cells.of([text])
    number, length = parse_numbers(cells), parse_durations(cells, None)
    is_plain = bool(number.is_read[0] and not number.infinite[0])
    if is_plain and (kind == "numbers" or not number.value.units[0]):
        return Decimal(number.value.tolist()[0])
    if not is_duration(shape_of(text)) or length.months[0]:
        wanted = "a number" if kind == "numbers" else "a time, such as 90s, 15m, 2h or 1d"
        raise InvalidInputError(f"{option('slack')} must be {wanted}, as the ends are {kind}")
    if not len(context.table):
        return Decimal(0)
    if (scale := _unit_of_ends(context, kind)) is None or scale.months:
        raise InvalidInputError(
            f"{option('slack')}: {text} has a unit, but the ends are plain numbers; leave it out"
        )
    if abs(length.seconds.tolist()[0]) > _LONGEST_SLACK:
        raise InvalidInputError(f"{option('slack')} must be shorter than 10,000 years")
    return Decimal(_in_unit(length.seconds, scale, option("slack")).tolist()[0])


def _unit_of_ends(context: Context, kind: EndKind) -> Unit | None:
    """Numbers have one only if the format, the heading or their size shows it."""
    if kind != "numbers":
        return UNITS["s"]
    table, number = context.table, context.roles.start.column
    if unit := table.conventions.unit or headings.unit_in(table.names[number]):
        return unit
    sizes = {len(re.split("[.,]", text)[0]) for text in table.sample(number)}
    is_epoch = all(re.match("[12]", text) for text in table.sample(number)) and len(sizes) == 1
    return UNITS.get(_EPOCH_UNITS.get(sizes.pop(), "")) if is_epoch else None


def _unit_of_unmarked(context: Context, number: int, kind: EndKind) -> Unit | None:
    """For durations such as 1:30 or 45. Raises where only a guess could tell."""
    table = context.table
    if table.kind(number) not in ("number", "clock"):
        return None
    texts = table.sample(number)
    unclear = [text for text in texts if is_number(shape_of(text))]
    if not unclear:
        unclear = [text for text in texts if has_two_fields(shape_of(text))]
        if unclear and kind != "dates" and _lacks_seconds(table, context.roles.start.column):
            context.remarks.append("durations in hours and minutes")
            return UNITS["h"]
    if unclear:
        raise InvalidInputError(
            f"{unclear[0]!r} in {table.names[number]!r} has no unit; "
            f"give it with {option('duration_unit')}, such as s, m, h or d"
        )
    return None


def _lacks_seconds(table: Table, number: int) -> bool:
    return not any(re.search(r":\d\d:(?!00)", text) for text in table.sample(number))


def _in_unit(seconds: Decimals, unit: Unit, name: str) -> Decimals:
    # Nine more places make room for any quotient that ends at all.
    numerator, denominator = unit.seconds.as_integer_ratio()
    units = (seconds * denominator).at(seconds.places + 9)
    if (units % numerator).any():
        raise InvalidInputError(f"{name} cannot be written exactly in the unit of the ends")
    return Decimals(units // numerator, seconds.places + 9).reduced()
