"""An instance in finer units, so that its prices can be fractions of a weight."""

from dataclasses import replace

import numpy as np

from nx_lpig.core.arrays import BoolArray, WeightArray
from nx_lpig.core.sums import sum_over, times
from nx_lpig.core.widths import HEADROOM, as_integers, packed
from nx_lpig.solvers.interval.instance import Instance
from nx_lpig.solvers.interval.relaxation import Relaxation, relax

# Each fitted price may be off by a fine unit, and all together by less than a whole one.
_FINE_BITS = 24
_FEWEST_FINE_BITS = 14  # which will do, to stay within a narrower width


class Priced:
    """`fine` has each weight multiplied by `unit`, and so have the best `price` and its `bound`."""

    def __init__(self, instance: Instance, price: WeightArray, bound: int) -> None:
        total = instance.total_weight()
        rooms = [width - (total * HEADROOM).bit_length() for width in (63, 127)]
        self.unit = 1 << min([_FINE_BITS, *(room for room in rooms if room >= _FEWEST_FINE_BITS)])
        self.total, self.bound = total * self.unit, bound * self.unit
        own, weight, self.price = (
            times(self.packed(weights), self.unit)
            for weights in (instance.own, instance.weight, price)
        )
        self.fine = replace(instance, own=own, weight=weight)

    def packed(self, weights: WeightArray) -> WeightArray:
        return packed(weights, self.total)

    def offer(self, price: WeightArray) -> Relaxation:
        """Relax at other prices, and keep them if their bound is no higher."""
        relaxation = relax(self.fine, price)
        if (bound := relaxation.bound()) <= self.bound:
            self.price, self.bound = price, bound
        return relaxation

    def worth_keeping(self, target: int) -> BoolArray:
        """Prune: the points through which a relaxed path reaches `target`."""
        onward = relax(self.fine, self.price)
        mirror, order = self.fine.mirrored()
        backward = relax(mirror, self.price[order])
        gain = self.packed(as_integers(self.fine.weight) + as_integers(self.price))
        twice = as_integers(sum_over(self.fine.own, self.fine.first, self.fine.last, gain))
        through = as_integers(onward.starting_at) + as_integers(backward.starting_at)[::-1] - twice
        return np.asarray(through >= target * self.unit, bool)
