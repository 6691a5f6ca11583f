"""Exact arithmetic on weight arrays of any width, and floats as such arrays."""

import math
from fractions import Fraction

import numpy as np

from nx_lpig.core import cython
from nx_lpig.core.arrays import FloatArray, IntArray, WeightArray, zeros
from nx_lpig.core.widths import WIDE, any_width, width_for

if not cython.compiled:
    from nx_lpig.core.native import Floats, Int, Ints, Weight, Weights, view


@any_width
def total(weights: WeightArray) -> int:
    weight: Weights = view(weights)
    size: Int = len(weights)
    result: Weight = 0
    with cython.nogil:
        for i in range(size):
            result += weight[i]
    return int(result)


@any_width
def negative_total(weights: WeightArray) -> int:
    """The sum of the weights below 0."""
    weight: Weights = view(weights)
    size: Int = len(weights)
    result: Weight = 0
    with cython.nogil:
        for i in range(size):
            if weight[i] < 0:
                result += weight[i]
    return int(result)


@any_width
def add_by(sums: WeightArray, index: Ints, weights: WeightArray) -> None:
    """Add each weight to the sum at its index, unless that is negative."""
    weight: Weights = view(weights)
    summed: Weights = view(sums)
    with cython.nogil:
        for i in range(len(index)):
            if index[i] >= 0:
                summed[index[i]] += weight[i]


def sum_by(index: IntArray, weights: WeightArray, size: Int) -> WeightArray:
    add_by(sums := np.zeros(size, weights.dtype), index, weights)
    return sums


@any_width
def times(weights: WeightArray, factors: IntArray | int) -> WeightArray:
    if weights.dtype != WIDE:
        return weights * factors
    size: Int = len(weights)
    products = weights.copy()
    product: Weights = view(products)
    factor: Ints = np.full(size, factors, np.int64)
    with cython.nogil:
        for i in range(size):
            product[i] *= factor[i]
    return products


@any_width
def shift_into(weights: WeightArray, integers: Ints, shifts: Ints) -> None:
    """Set each weight to its integer, shifted to the left."""
    if weights.dtype.hasobject:  # the loop would run uncompiled
        weights[:] = np.asarray(integers, object) << np.asarray(shifts, object)
        return
    weight: Weights = view(weights)
    for i in range(len(integers)):
        widened: Weight = integers[i]
        weight[i] = widened << shifts[i]


@any_width
def heaviest(weights: WeightArray) -> int:
    """The first position of the largest weight."""
    weight: Weights = view(weights)
    size: Int = len(weights)
    best: Int = 0
    with cython.nogil:
        for i in range(size):
            if weight[i] > weight[best]:
                best = i
    return best


@any_width
def sum_over(base: WeightArray, first: Ints, last: Ints, weights: WeightArray) -> WeightArray:
    """For each position, its `base` plus the weights of the closed ranges that hold it."""
    size: Int = len(base)
    sums = base.copy()
    summed: Weights = view(sums)
    starting: Weights = view(sum_by(first, weights, size))
    ending: Weights = view(sum_by(last, weights, size))
    holding: Weight = 0
    with cython.nogil:
        for i in range(size):
            holding += starting[i]
            summed[i] += holding
            holding -= ending[i]
    return sums


def in_common_unit(values: FloatArray) -> tuple[WeightArray, Fraction]:
    """Finite floats as multiples of their greatest common divisor, and that.

    Each is an odd integer times a power of two.
    """
    values = values.astype(np.float64)  # np.array would keep a longdouble that has 64 bits
    rough_sum = _rough_sum(values)
    odds, shifts = values.view(np.int64), zeros(len(values))
    unit = _factor_out(odds, shifts)
    units = rough_sum / unit * (1 + 1e-9)  # a little more, for the rounding
    integers = np.empty(len(odds), width_for(units))
    shift_into(integers, odds, shifts)
    return integers, Fraction(*unit.as_integer_ratio())


def _rough_sum(values: Floats) -> float:
    result: float = 0
    for i in range(len(values)):
        result += abs(float(values[i]))
    return result


def _factor_out(odd: Ints, shift: Ints) -> float:
    """Find the unit, and turn the bits of each float into ``odd << shift`` of those units."""
    leading_bit: Int = 2**52
    factor: Int = 0
    lowest: Int = 2047 + 52
    with cython.nogil:
        for i in range(len(odd)):
            digits: Int = odd[i] & (leading_bit - 1)
            power: Int = odd[i] >> 52 & 2047
            if power:  # or else it is subnormal
                digits, power = digits + leading_bit, power - 1
            step: Int = 32
            while step:
                spare: Int = step * (digits >> step << step == digits)
                digits, power, step = digits >> spare, power + spare, step >> 1
            odd[i], shift[i] = -digits if odd[i] < 0 else digits, power
            if digits:
                lowest = min(lowest, power)
            while digits and factor != 1:  # Euclid's algorithm
                factor, digits = digits, factor % digits
        for i in range(len(odd)):
            shift[i] = max(shift[i] - lowest, 0)
            if factor > 1:
                odd[i] //= factor
    return math.ldexp(factor, int(lowest) - 1074) if factor else 1.0
