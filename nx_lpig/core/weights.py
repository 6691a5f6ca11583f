"""Weights, as exact integers for the solvers and as the caller's numbers for the result."""

import contextlib
import datetime
import decimal
import math
import numbers
from collections.abc import Callable, Hashable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from nx_lpig.core.arrays import WeightArray, least, most
from nx_lpig.core.memory import require_memory
from nx_lpig.core.sums import in_common_unit
from nx_lpig.core.widths import packed
from nx_lpig.errors import InvalidInputError

Number: TypeAlias = int | float | Fraction | decimal.Decimal | datetime.timedelta

_PLAIN_INTEGERS = {int, bool, np.int64, np.int32}
_PLAIN_FLOATS = {float, np.float64, np.float32}
_PLAIN_NUMBERS = _PLAIN_INTEGERS | _PLAIN_FLOATS
_ONE = Fraction(1)
_DURATIONS = (datetime.timedelta, np.timedelta64)
_SECONDS_IN = {
    **{unit: Fraction(size) for unit, size in zip("WDhm", (604_800, 86_400, 3600, 60))},
    **{unit: Fraction(1, 1000**i) for i, unit in enumerate(("s", "ms", "us", "ns", "ps"))},
}
_UNROUNDED = decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX, Emin=decimal.MIN_EMIN)


class Edge(NamedTuple):
    """Stands in place of a node, where a weight is that of an edge."""

    tail: Hashable
    head: Hashable


class ExactWeights(NamedTuple):
    """Node or edge i weighs exactly ``integers[i] * unit``, which for durations is in seconds.

    `number` gives an exact total the type of the caller's own values.
    """

    integers: WeightArray
    unit: Fraction
    number: Callable[[Fraction], Number]

    def total(self, integer: int) -> Number:
        return self.number(integer * self.unit)

    def totals(self, integers: list[int]) -> list[Number]:
        """Like `total` for each, but without the cost of fractions for the usual types."""
        top, bottom = self.unit.as_integer_ratio()
        if self.number is int:
            return [integer * top for integer in integers]
        if self.number is _rounded:
            with contextlib.suppress(OverflowError):
                return [integer * top / bottom for integer in integers]
        return list(map(self.total, integers))

    def bound(self, integer: int) -> Number:
        """Like `total`, but never rounded down."""
        number = self.total(integer)
        if isinstance(number, float) and number < integer * self.unit:
            return math.nextafter(number, math.inf)
        return number


def weigh(nodes: Sequence[Hashable], values: list[Any] | WeightArray) -> ExactWeights:
    """Check one value for each node. A float counts at its exact value."""
    if not len(values):
        return ExactWeights(np.zeros(0, np.int64), _ONE, int)
    if isinstance(values, list):
        return _from_objects(nodes, values)
    kind = values.dtype.kind
    if kind not in "buifm" or values.dtype.itemsize > 8:
        return _from_objects(nodes, list(values))
    if kind == "m" or not -math.inf < least(values) <= most(values) < math.inf:
        usable = np.isfinite(values)
        if not usable[bad := int(usable.argmin())]:
            exact_ratio(nodes[bad], values[bad] if kind == "m" else values[bad].item())
    if kind == "f":
        return ExactWeights(*in_common_unit(values), _rounded)
    if kind == "m":
        unit = Fraction(*exact_ratio(nodes[0], np.ones((), values.dtype)[()]))
        return from_integers(values.astype(np.int64), unit, _duration)
    return from_integers(values, _ONE, int)


def from_integers(
    integers: WeightArray, unit: Fraction, number: Callable[[Fraction], Number]
) -> ExactWeights:
    integers, factor = _in_lowest_terms(integers)
    if not integers.flags.writeable:  # as pandas gives them, which compiled loops refuse
        integers = integers.copy()
    return ExactWeights(packed(integers), unit if factor == 1 else unit * factor, number)


def exact_ratio(node: Hashable, value: Any) -> tuple[int, int]:
    """The weight as a numerator and a denominator, or an error that names the node."""
    try:
        if (ratio := _ratio(value)) is not None:
            return ratio
        problem = "is not a number"
    except (ValueError, OverflowError):
        problem = "is not a finite number"
    raise InvalidInputError(f"{_called(node)} has the weight {value!r}, which {problem}")


def exact_value(node: Hashable, value: Any) -> Fraction:
    return Fraction(*exact_ratio(node, value))


def _called(owner: Hashable) -> str:
    return f"edge {tuple(owner)!r}" if isinstance(owner, Edge) else f"node {owner!r}"


def _ratio(value: Any) -> tuple[int, int] | None:
    if isinstance(value, float | np.floating | decimal.Decimal):
        return value.as_integer_ratio()
    if hasattr(value, "to_timedelta64"):  # pandas, which keeps nanoseconds
        value = value.to_timedelta64()
    if isinstance(value, np.timedelta64):  # before the integers, among which numpy counts it
        unit, multiple = np.datetime_data(value.dtype)
        if np.isnat(value) or unit not in _SECONDS_IN:
            return None
        return (int(value.astype(np.int64)) * multiple * _SECONDS_IN[unit]).as_integer_ratio()
    if isinstance(value, datetime.timedelta):
        return value // datetime.timedelta(microseconds=1), 10**6
    if isinstance(value, np.bool_):
        return int(value), 1
    if isinstance(value, numbers.Rational):
        return int(value.numerator), int(value.denominator)
    return None


def _from_objects(nodes: Sequence[Hashable], values: list[Any]) -> ExactWeights:
    kinds = set(map(type, values))
    if kinds <= _PLAIN_NUMBERS and (array := _plain_array(values, kinds)) is not None:
        return weigh(nodes, array)
    if kinds == {int}:  # beyond 64 bits
        return from_integers(np.fromiter(values, object, len(values)), _ONE, int)
    ratios = list(map(exact_ratio, nodes, values))
    scale = math.lcm(*{denominator for _, denominator in ratios})
    require_memory(len(ratios) * scale.bit_length(), "Exact sums of these weights")
    integers = np.array([top * (scale // bottom) for top, bottom in ratios], object)
    return from_integers(integers, Fraction(1, scale), _like(nodes, values, kinds))


def _plain_array(values: list[Any], kinds: set[type]) -> WeightArray | None:
    """None if an array would not hold them exactly."""
    are_integers = kinds <= _PLAIN_INTEGERS
    try:
        array = np.fromiter(values, np.int64 if are_integers else np.float64, len(values))
    except OverflowError:
        return None
    return array if are_integers or kinds <= _PLAIN_FLOATS or most(np.abs(array)) < 2**53 else None


def _in_lowest_terms(integers: WeightArray) -> tuple[WeightArray, int]:
    """The integers divided by their common factor, and that factor."""
    if integers.dtype.kind in "bV":
        return integers, 1
    sample = integers[:: len(integers) // 100 + 1]  # which nearly always shows that there is none
    if math.gcd(*sample.tolist()) == 1:
        return integers, 1
    factor = max(int(np.gcd.reduce(integers, initial=0)), 1)
    return integers // factor if factor > 1 else integers, factor


def _like(
    nodes: Sequence[Hashable], values: list[Any], kinds: set[type]
) -> Callable[[Fraction], Number]:
    """How to give a total the type that Python's own sum of the values would have."""
    if any(issubclass(kind, _DURATIONS) for kind in kinds):
        for node, value in zip(nodes, values):
            if not isinstance(value, _DURATIONS):
                raise InvalidInputError(
                    f"{_called(node)} has no duration for a weight, as others have"
                )
        return _duration
    if all(issubclass(kind, numbers.Integral | np.bool_) for kind in kinds):
        return int
    if kinds <= {int, decimal.Decimal}:
        places = max(-int(decimal.Decimal(value).as_tuple().exponent) for value in [0, *values])
        return lambda exact: decimal.Decimal(int(exact * 10**places)).scaleb(-places, _UNROUNDED)
    return _rounded if any(issubclass(kind, float | np.floating) for kind in kinds) else Fraction


def _rounded(exact: Fraction) -> Number:
    try:
        return float(exact)
    except OverflowError:
        return exact


def _duration(seconds: Fraction) -> Any:
    """A `datetime.timedelta`, unless there are nanoseconds, which only numpy's type can hold."""
    microseconds = seconds * 10**6
    if microseconds.denominator > 1 and abs(microseconds) * 1000 < 2**63:
        return np.timedelta64(math.ceil(microseconds * 1000), "ns")
    return datetime.timedelta(microseconds=math.ceil(microseconds))
