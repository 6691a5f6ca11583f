"""Node weights, as exact integers for the solvers and as the caller's numbers for the result."""

import decimal
import math
import numbers
from collections.abc import Hashable, Sequence
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

from nx_lpig.core.arrays import WeightArray, narrowest
from nx_lpig.core.memory import require_memory
from nx_lpig.errors import InvalidInputError

Number: TypeAlias = int | float | Fraction | decimal.Decimal


def integer_weights(nodes: Sequence[Hashable], values: list[Any]) -> WeightArray:
    """Integers in the same proportions as the `values`. A float counts at its exact value."""
    if set(map(type, values)) <= {int} and min(values, default=0) >= 0:
        integers = values
    else:
        ratios = [_ratio(node, value) for node, value in zip(nodes, values)]
        scale = math.lcm(*{denominator for _, denominator in ratios})
        require_memory(len(ratios) * scale.bit_length(), "Exact sums of these weights")
        integers = [numerator * (scale // denominator) for numerator, denominator in ratios]
    weights = np.array(integers, np.int64 if max(integers, default=0) < 2**63 else object)
    return narrowest(weights // max(int(np.gcd.reduce(weights, initial=0)), 1))


def total_weight(values: list[Any]) -> Number:
    """The exact sum, which is rounded once if there are floats among the values."""
    kinds = set(map(type, values))
    if all(issubclass(kind, numbers.Integral | np.bool_) for kind in kinds):
        return sum(map(int, values))
    if kinds <= {int, decimal.Decimal}:
        with decimal.localcontext(prec=decimal.MAX_PREC):
            return sum(values, decimal.Decimal())
    exact = sum((Fraction(*_ratio(None, value)) for value in values), Fraction())
    if not any(issubclass(kind, float | np.floating) for kind in kinds):
        return exact
    try:
        return float(exact)
    except OverflowError:
        return exact


def _ratio(node: Hashable, value: Any) -> tuple[int, int]:
    if isinstance(value, np.timedelta64):  # numpy registers it as an integer
        problem = "is not a number"
    elif isinstance(value, float | np.floating | decimal.Decimal):
        try:
            if (ratio := value.as_integer_ratio())[0] >= 0:
                return ratio
            problem = "is negative"
        except (ValueError, OverflowError):
            problem = "is not a finite number"
    elif isinstance(value, np.bool_):
        return int(value), 1
    elif isinstance(value, numbers.Rational):
        if int(value.numerator) >= 0:
            return int(value.numerator), int(value.denominator)
        problem = "is negative"
    else:
        problem = "is not a number"
    raise InvalidInputError(f"node {node!r} has the weight {value!r}, which {problem}")
