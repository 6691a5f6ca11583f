"""What a path demands of the prices, if they are to show that it is the heaviest.

A connector may take over any step that it covers, and so free that step's taker. Steps that can
free each other in this way form a *tier*, whose takers must have one price. A tier that can free
another must be no cheaper than it.
"""

from typing import NamedTuple

import numpy as np

from nx_lpig.core import cython
from nx_lpig.core.arrays import (
    BoolArray,
    IntArray,
    WeightArray,
    arange,
    full,
    ranges_among,
    sort_with_order,
    zeros,
)
from nx_lpig.core.widths import any_width
from nx_lpig.solvers.interval.instance import Instance
from nx_lpig.solvers.interval.steps import match_steps

if not cython.compiled:
    from nx_lpig.core.native import Int, Ints, Weights, check_signals, view


class Tiers(NamedTuple):
    """Connector c is in tier ``of[c]``, which is its own if it takes no step.

    Step i is taken by ``taker[i]``. Tier ``outer[i]`` must be no cheaper than ``inner[i]``,
    which has a lower number. These pairs are sorted by `outer`.
    """

    of: IntArray
    members: IntArray
    taker: IntArray
    outer: IntArray
    inner: IntArray


def find_tiers(instance: Instance, chosen: BoolArray) -> Tiers:
    first, last = ranges_among(chosen, instance.first, instance.last)
    useful = np.flatnonzero(first < last)
    steps = int(chosen.sum()) - 1
    taker = useful[match_steps(steps + 1, first[useful], last[useful])[:steps]]
    low, high, outer, inner = _closures(first[taker], last[taker])
    key = arange(instance.connector_count)
    key[taker] = len(key) + high * (steps + 1) - low
    key, order = sort_with_order(key)
    tier = np.empty_like(order)
    tier[order] = np.cumsum(np.diff(key, prepend=-1) > 0) - 1
    count = int(tier.max()) + 1
    pairs = np.sort(tier[taker[outer]] * count + tier[taker[inner]])
    outer, inner = np.divmod(pairs[np.diff(pairs, prepend=-1) > 0], count)
    return Tiers(tier, np.bincount(tier), taker, outer[outer != inner], inner[outer != inner])


@any_width
def restore_order(level: WeightArray, tiers: Tiers) -> None:
    """Where an outer tier is the cheaper, and would undercut each inner step, move the smaller."""
    price: Weights = view(level)
    outer: Ints = tiers.outer
    inner: Ints = tiers.inner
    members: Ints = tiers.members.copy()
    with cython.nogil:
        for i in range(len(outer)):
            if price[outer[i]] < price[inner[i]] and members[outer[i]] < members[inner[i]]:
                price[outer[i]], members[outer[i]] = price[inner[i]], members[inner[i]]
        for i in range(len(outer) - 1, -1, -1):
            price[inner[i]] = min(price[inner[i]], price[outer[i]])


def _closures(first: Ints, last: Ints) -> tuple[IntArray, IntArray, IntArray, IntArray]:
    """The steps ``low <= step < high`` that each can free, if its taker covers `first` to `last`.

    Each grows by swallowing its neighbours' closures, and those pairs are returned as well.
    """
    size: Int = len(first)
    lows, highs = arange(size), arange(size) + 1
    low: Ints = lows
    high: Ints = highs
    reach: Ints = np.array(last)
    pairs: Ints = zeros(0)
    count: Int = 0
    work: Int = 0
    for turn in range(2 * size):
        step = turn if turn < size else 2 * size - 1 - turn
        start = first[step]
        while low[step] > start if turn < size else high[step] < reach[step]:
            other = low[step] - 1 if turn < size else high[step]
            low[step], high[step] = min(low[step], low[other]), max(high[step], high[other])
            reach[step] = max(reach[step], reach[other])
            if count == len(pairs):
                pairs = np.append(pairs, full(count + 2 * size, 0))
            pairs[count], pairs[count + 1] = step, other
            count += 2
            work = check_signals(work + 10)
    found = np.asarray(pairs)
    return lows, highs, found[0:count:2], found[1:count:2]
