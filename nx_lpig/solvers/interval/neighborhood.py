"""The paths that differ from a given one only on a few free points, as a small instance.

A step between two fixed points is taken whatever else is chosen, and it may as well be taken by a
connector that contains no other over it. Those form a staircase [a₁, b₁], [a₂, b₂], ... Whichever
takes the step, the ones before it may serve to the left and the ones after it to the right. So the
step contracts and leaves [a₁, b₂], [a₂, b₃], ... in their place, one connector fewer.
"""

from typing import NamedTuple

import numpy as np

from nx_lpig.core import cython
from nx_lpig.core.arrays import (
    BoolArray,
    IntArray,
    WeightArray,
    inverse,
    offsets_of,
    stable_order,
    zeros,
)
from nx_lpig.core.sums import times
from nx_lpig.core.widths import HEADROOM, ascending_order
from nx_lpig.solvers.interval.instance import Instance, Reduction
from nx_lpig.solvers.interval.repricing import Priced

if not cython.compiled:
    from nx_lpig.core.native import Int, Ints, check_signals


class Neighborhood(NamedTuple):
    """A choice in it is a path of the larger instance if it has all the `fixed` points.

    Those weigh as much as the width allows. `start` is the given path.
    """

    reduction: Reduction
    price: WeightArray
    fixed: BoolArray
    start: BoolArray


def neighborhood(priced: Priced, chosen: BoolArray, free: BoolArray) -> Neighborhood:
    kept = priced.fine.keeping(chosen | free)
    part, fixed, price = kept.instance, ~free[chosen | free], priced.price[kept.connectors]
    forced = fixed & np.append(fixed[1:], False)
    rank = inverse(by_price := ascending_order(price))
    first = _starts_after_contracting(part.first, part.last, np.flatnonzero(forced), rank)

    image, left = offsets_of(~forced)[: part.point_count], np.flatnonzero(first >= 0)
    own, weight = part.own[~forced], times(part.weight[left], 1 - part.touched(fixed)[left])
    small, _, order = Instance.from_ranges(
        len(own), image[first[left]], image[part.last[left]], weight
    )
    fixed, left = fixed[~forced], left[order]
    bonus = priced.total // priced.unit * (HEADROOM // 4) // (int(fixed.sum()) + 1) * priced.unit
    own[fixed] = priced.packed(np.array([bonus], object))
    np.copyto(small.own, own)
    reduction = Reduction(small, np.append(image, -1)[kept.image], kept.connectors[left])
    return Neighborhood(
        reduction, price[by_price[rank[left]]], fixed, chosen[chosen | free][~forced]
    )


def _starts_after_contracting(firsts: IntArray, last: Ints, steps: Ints, rank: Ints) -> IntArray:
    """The new first point that goes with each last point, or -1 where a connector is gone.

    The `rank` of the prices is updated too: each staircase loses its cheapest.
    """
    starts = firsts.copy()
    first: Ints = starts
    by_first: Ints = stable_order(firsts)
    over: Ints = zeros(len(first) + 1)  # from entry 1, the connectors over the step, last end first
    latest: Ints = zeros(len(first) + 1)  # the latest start up to each entry
    count: Int = 0
    seen: Int = 0
    work: Int = 0
    with cython.nogil:
        for i in range(len(steps)):
            while count and last[over[count]] <= steps[i]:
                count -= 1
            while seen < len(first) and first[by_first[seen]] <= steps[i]:
                connector, seen = by_first[seen], seen + 1
                if last[connector] > steps[i]:
                    entry = count = count + 1
                    while entry > 1 and over[entry - 1] < connector:
                        over[entry], latest[entry] = over[entry - 1], first[connector]
                        entry -= 1
                    over[entry], latest[entry] = connector, first[connector]
                    work += count - entry
            start, first[over[count]] = first[over[count]], -1
            cheapest = rank[over[count]]
            entry = count = count - 1
            while entry and latest[entry] > start:
                if first[over[entry]] > start:
                    start, first[over[entry]] = first[over[entry]], start
                    if rank[over[entry]] < cheapest:
                        cheapest, rank[over[entry]] = rank[over[entry]], cheapest
                entry -= 1
            for above in range(entry + 1, count + 1):
                latest[above] = max(latest[above - 1], first[over[above]])
            work = check_signals(work + count - entry + 5)
    return starts
