"""Search for prices at which the relaxation is tight.

This is a subgradient method: a connector gets dearer while the best relaxed path spends it more
than once, and cheaper while that path touches it without spending it. It decides only how fast the
sweep is. Any prices give a valid bound, and the bound itself is computed in exact integers.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from nx_lpig.core import cython
from nx_lpig.core.arrays import IntArray, narrowest, zeros
from nx_lpig.solver.instance import Instance
from nx_lpig.solver.relaxation import Cuts, Relaxation, relax

if not cython.compiled:
    from nx_lpig.core.native import Int, Ints

_ONE_STEP = 2**16  # loads are fixed-point numbers

# Measured on the benchmark families. Prices change by factors, as they span many magnitudes.
_FIRST_RATE = 0.12
_LAST_RATE = 0.033  # divided by the number of rounds
_MOMENTUM = 0.73
_LARGEST_EXCESS = 2.1
_LEAST_SHARING = 0.55
_SHARING_PER_PILE_UP = 6.0


class Priced(NamedTuple):
    """A relaxation of the instance with every weight multiplied by `unit`, for finer prices."""

    relaxation: Relaxation
    unit: int

    def bound(self) -> int:
        return self.relaxation.bound() // self.unit


def unpriced(instance: Instance, cuts: Cuts) -> Priced:
    relaxation = Relaxation(instance, cuts)
    relax(relaxation, relaxation.price)
    return Priced(relaxation, 1)


def find_prices(instance: Instance, cuts: Cuts, rounds: int, target: int) -> Priced:
    """Improve the prices for some rounds, or until they show that no path reaches `target`."""
    # Scale the weights so that all connectors could be priced at their total without overflow.
    shift = 60 - instance.total_weight().bit_length() - (instance.connector_count + 2).bit_length()
    if shift >= 0:
        own, weight = instance.own << shift, instance.weight << shift
        scaled = replace(instance, own=own.astype(np.int64), weight=weight.astype(np.int64))
        relaxation = _descend(scaled, cuts, rounds, target << shift)
        _round_if_no_worse(relaxation, 1 << shift)
        return Priced(relaxation, 1 << shift)

    own, weight = instance.own >> -shift, instance.weight >> -shift
    rounded = replace(instance, own=own.astype(np.int64), weight=weight.astype(np.int64))
    prices = _descend(rounded, cuts, rounds, 0).price.astype(object) << -shift
    exact = narrowest(np.concatenate([instance.own, instance.weight, prices]))
    own, weight, prices = np.split(exact, [len(own), len(own) + len(weight)])
    relaxation = Relaxation(replace(instance, own=own, weight=weight), cuts)
    relax(relaxation, prices)
    return Priced(relaxation, 1)


def _descend(instance: Instance, cuts: Cuts, rounds: int, target: int) -> Relaxation:
    weights = np.concatenate([instance.own, instance.weight])
    ceiling = float(weights.sum())
    floor = max(0.7 * float(np.median(weights[weights > 0])), 1.0) if ceiling else 1.0
    level = np.full(instance.connector_count, 1.5 * floor)  # a level is a price plus the floor
    drift = np.zeros(instance.connector_count)
    pile_up = 0.0
    relaxation = Relaxation(instance, cuts)
    for done in range(rounds):
        relax(relaxation, (level - floor).astype(np.int64))
        if done == rounds - 1 or relaxation.bound() < target:
            break
        rate = _FIRST_RATE * (_LAST_RATE / rounds / _FIRST_RATE) ** ((done / rounds) ** 2.1)
        # Narrow sharing tightens fastest, but stalls once steps pile up on a few connectors.
        sharing = _LEAST_SHARING + _SHARING_PER_PILE_UP * pile_up
        excess = _excess_load(relaxation, sharing * rate, floor) / _ONE_STEP
        capped = np.minimum(excess, _LARGEST_EXCESS)
        # What the cap cuts off is spread over all, or prices would settle too low.
        cut_off = min(float((excess - capped).mean()), 1.0)
        pile_up += (1 - _MOMENTUM) * (cut_off - pile_up)
        drift += (1 - _MOMENTUM) * (capped + cut_off - drift)
        level = np.clip(level * (1 + rate * drift), floor, floor + ceiling)
    return relaxation


def _round_if_no_worse(relaxation: Relaxation, unit: int) -> None:
    """With small weights the best prices are often whole numbers, which a descent only nears."""
    found, bound = relaxation.price, relaxation.bound()
    relax(relaxation, (found + unit // 2) // unit * unit)
    if relaxation.bound() > bound:
        relax(relaxation, found)


def _excess_load(relaxation: Relaxation, tolerance: float, floor: float) -> IntArray:
    """For each connector that the best relaxed path touches, the steps that it takes, less one.

    A step is shared among the connectors that are nearly the cheapest for it. Were it all given to
    the cheapest, rivals would take turns to be overloaded and never settle.
    """
    instance, cuts = relaxation.instance, relaxation.cuts
    one_step: Int = _ONE_STEP
    loads, visits = zeros(instance.connector_count), zeros(instance.point_count)
    load: Ints = loads
    visited: Ints = visits
    offsets: Ints = cuts.offsets
    crossing: Ints = cuts.connector
    last: Ints = instance.last
    price: Ints = relaxation.price
    starting_at: Ints = relaxation.starting_at
    exit_entry: Ints = relaxation.exit
    toll: Ints = relaxation.toll
    ahead: Ints = relaxation.ahead
    rival: Ints = zeros(cuts.depth + 1)
    share: Ints = zeros(cuts.depth)
    point: Int = int(np.argmax(relaxation.starting_at))
    with cython.nogil:
        visited[point] = 1
        while exit_entry[point] >= 0:
            entry = exit_entry[point]
            margin: Int = int(1 + tolerance * (toll[point] + floor))
            rivals: Int = 0
            for other in range(offsets[point], entry + 1):
                rival[rivals] = crossing[other]
                rivals += price[crossing[other]] < toll[point] + margin
            total = 0.0
            for i in range(rivals):
                share[i] = toll[point] + margin - price[rival[i]]
                total += 1.0 * share[i] * share[i]
            for i in range(rivals):
                portion: Int = int(one_step / total * share[i] * share[i])
                load[rival[i]] += portion

            point = last[crossing[entry + 1]] + 1 if entry + 1 < offsets[point + 1] else point + 1
            while starting_at[point] != ahead[entry]:
                point += 1
            visited[point] = 1
    excess: IntArray = loads - _ONE_STEP * instance.touched(visits > 0)
    return excess
