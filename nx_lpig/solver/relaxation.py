"""An upper bound on every path, from prices on the connectors.

Let a connector take any number of steps, but charge its price for each, and refund the price once
when it is touched. A real path touches every connector that it spends, so it never pays more than
it gets back: whatever the prices, the best relaxed path weighs at least as much as the best real
one. It takes one pass from right to left to find.
"""

import numpy as np

from nx_lpig.core import cython
from nx_lpig.core.arrays import IntArray, WeightArray, depth, full, offsets_of, zeros
from nx_lpig.core.memory import require_memory
from nx_lpig.core.sums import heaviest, total
from nx_lpig.core.widths import any_width, bytes_each
from nx_lpig.solver.instance import Instance

if not cython.compiled:
    from nx_lpig.core.native import Int, Ints, Weight, Weights, check_signals, view


class Cuts:
    """The connectors that cross the gap after each point, the last to end first.

    Those of point p are ``connector[offsets[p]:offsets[p + 1]]``.
    """

    def __init__(self, instance: Instance) -> None:
        sizes = depth(instance.first, instance.last, instance.point_count)
        self.offsets = offsets_of(sizes)
        self.depth = int(sizes.max())
        self.size = int(sizes.sum())
        work = f"The sweep over {instance.point_count:,} points under {self.depth:,} connectors"
        require_memory(self.size * (8 + bytes_each(instance.dtype)), work)
        self.connector = zeros(self.size)
        _list_crossings(instance.first, instance.last, self.offsets.copy(), self.connector)


class Relaxation:
    """The best relaxed paths at the last prices given to `relax`.

    ``starting_at[p]`` is the best weight of one whose first point is p. It leaves p through the
    entry ``exit[p]`` of the cuts, or stops if that is -1.

    ``ahead[i]`` is the best `starting_at` among the points past a cut that entry i covers and
    entry i + 1 does not, or 0 if there are none.
    """

    def __init__(self, instance: Instance) -> None:
        self.instance, self.cuts, self.dtype = instance, Cuts(instance), instance.dtype
        self.price = np.zeros_like(instance.weight)
        self.starting_at = np.zeros_like(instance.own)
        self.exit = zeros(instance.point_count)
        self.ahead = np.zeros(self.cuts.size, instance.dtype)

    def bound(self) -> int:
        return total(self.starting_at[[heaviest(self.starting_at)]])


@any_width
def relax(relaxation: Relaxation, prices: WeightArray) -> None:
    instance, cuts = relaxation.instance, relaxation.cuts
    relaxation.price = prices
    offsets: Ints = cuts.offsets
    crossing: Ints = cuts.connector
    first: Ints = instance.first
    last: Ints = instance.last
    own: Weights = view(instance.own)
    price: Weights = view(prices)
    weight: Weights = view(instance.weight)
    starting_at: Weights = view(relaxation.starting_at)
    exit_entry: Ints = relaxation.exit
    ahead: Weights = view(relaxation.ahead)
    unseen: Int = len(last)
    work: Int = 0
    with cython.nogil:
        for point in range(len(exit_entry) - 1, -1, -1):
            start, stop = offsets[point], offsets[point + 1]
            best: Weight = 0
            best_entry: Int = -1
            shared: Weight = 0  # connectors that cover both ends of the step count only once
            cheapest: Weight = price[crossing[start]] if start < stop else 0
            # The cut before this point keeps these entries, less those that start here.
            earlier = offsets[max(point - 1, 0)]
            carried: Weight = 0
            previous: Int = -1
            for entry in range(start, stop):
                connector = crossing[entry]
                shared += weight[connector] + price[connector]
                cheapest = min(cheapest, price[connector])
                if ahead[entry] - shared - cheapest > best:
                    best, best_entry = ahead[entry] - shared - cheapest, entry
                if first[connector] < point:
                    previous, carried = earlier, ahead[entry]
                    ahead[earlier] = carried
                    earlier += 1
                elif previous >= 0 and ahead[entry] > carried:
                    carried = ahead[entry]
                    ahead[previous] = carried
            while unseen and last[unseen - 1] == point:
                unseen -= 1
                shared += weight[unseen] + price[unseen]
                ahead[earlier] = 0
                earlier += 1
            starting_at[point] = own[point] + shared + best
            exit_entry[point] = best_entry
            if point and offsets[point - 1] < start:
                ahead[start - 1] = max(ahead[start - 1], starting_at[point])
            work = check_signals(work + stop - start)


@any_width
def best_relaxed_path(relaxation: Relaxation) -> IntArray:
    """For each point on it, the connector that it pays to go on, or -1 at the end. Elsewhere -2."""
    offsets: Ints = relaxation.cuts.offsets
    crossing: Ints = relaxation.cuts.connector
    last: Ints = relaxation.instance.last
    exit_entry: Ints = relaxation.exit
    price: Weights = view(relaxation.price)
    starting_at: Weights = view(relaxation.starting_at)
    ahead: Weights = view(relaxation.ahead)
    path = full(len(exit_entry), -2)
    taker: Ints = path
    point: Int = heaviest(relaxation.starting_at)
    with cython.nogil:
        while exit_entry[point] >= 0:
            entry = exit_entry[point]
            taker[point] = crossing[entry]
            for other in range(offsets[point], entry):
                if price[crossing[other]] < price[taker[point]]:
                    taker[point] = crossing[other]
            point = last[crossing[entry + 1]] + 1 if entry + 1 < offsets[point + 1] else point + 1
            while starting_at[point] != ahead[entry]:
                point += 1
        taker[point] = -1
    return path


def _list_crossings(first: Ints, last: Ints, next_entry: Ints, crossing: Ints) -> None:
    work: Int = 0
    with cython.nogil:
        for connector in range(len(first) - 1, -1, -1):
            for point in range(first[connector], last[connector]):
                crossing[next_entry[point]] = connector
                next_entry[point] += 1
            work = check_signals(work + last[connector] - first[connector])
