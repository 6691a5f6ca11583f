"""Reprice: move the prices until no relaxed path beats a given real one.

The best relaxed path leaves the real one in *detours*, each between two points that they share.
What a detour gains is linear in a few prices, so the work is local, and it outlives any change to
the real path that lies outside it. The prices prove the real path heaviest once no detour gains.
Where that cannot be, the real path is not the heaviest, and those detours' points are *disputed*.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from nx_lpig.core.arrays import (
    BoolArray,
    FloatArray,
    IntArray,
    WeightArray,
    full,
    offsets_of,
    sort_with_order,
    zeros,
)
from nx_lpig.core.sums import add_by, sum_over, times
from nx_lpig.core.widths import HEADROOM, approximate, as_integers, packed
from nx_lpig.solvers.interval.instance import Instance
from nx_lpig.solvers.interval.projection import Inequalities, project, values
from nx_lpig.solvers.interval.relaxation import Relaxation, relax
from nx_lpig.solvers.interval.tiers import find_tiers, restore_order

# Each fitted price may be off by a fine unit, and all together by less than a whole one.
_FINE_BITS = 24
_FEWEST_FINE_BITS = 14  # which will do, to stay within a narrower width
_FEW_POINTS = 300  # so many cost next to nothing to sweep
_FIRST_STRIDE, _LONGEST_STRIDE = 2.0**-3, 2.0**30  # it doubles with each pass, as rows are added
_MOST_PATIENCE = 32  # times that a move may go through all terms; each pass on one path allows more


class Priced:
    """An instance in finer units, so that its prices can be fractions of a weight.

    `fine` has each weight multiplied by `unit`, and so have the best `price` and its `bound`.
    """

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


class Detours(NamedTuple):
    """Detour i lies on the points ``start[i]:stop[i]``, and gains ``constant[i]`` plus its terms.

    A term is `sign` times the price of an `item`: of a connector, or of whichever takes the real
    step from the point ``item - connector_count``. The detours add or leave out each `point`.
    """

    constant: WeightArray
    start: IntArray
    stop: IntArray
    term_of: IntArray
    item: IntArray
    sign: IntArray
    point_of: IntArray
    point: IntArray

    def keeping(self, kept: BoolArray) -> "Detours":
        number, terms, points = offsets_of(kept), kept[self.term_of], kept[self.point_of]
        return Detours(
            *(self.constant[kept], self.start[kept], self.stop[kept]),
            *(number[self.term_of[terms]], self.item[terms], self.sign[terms]),
            *(number[self.point_of[points]], self.point[points]),
        )

    def joined(self, more: "Detours") -> "Detours":
        count = len(self.start)
        more = more._replace(term_of=more.term_of + count, point_of=more.point_of + count)
        return Detours(*map(np.append, self, more))


def _find_detours(
    instance: Instance, chosen: BoolArray, tier: IntArray, relaxation: Relaxation
) -> Detours:
    """`tier` is by item. A step that both paths take at the price of one tier is no detour."""
    size, step_tier = instance.point_count, tier[instance.connector_count :]
    visited = relaxation.best_path()
    shared, differs = visited & chosen, visited != chosen
    paid_tier = np.where(relaxation.paid < 0, -1, tier[relaxation.paid])
    ends = np.flatnonzero(np.concatenate([[True], shared, [True]])) - 1
    after = offsets_of(shared)[1:]  # the entry of `ends` at or before each point
    marked = np.zeros(len(ends), bool)
    marked[after[differs | (shared & (paid_tier != step_tier))]] = True
    number, kept = offsets_of(marked), np.flatnonzero(marked)
    inside = np.flatnonzero(marked[after])
    points = inside[differs[inside]]
    real = inside[step_tier[inside] >= 0]
    relaxed = inside[visited[inside] & (paid_tier[inside] >= 0)]
    touched = instance.touched(visited)
    connectors = np.flatnonzero(touched != instance.touched(chosen))
    gained, first = 2 * touched[connectors] - 1, instance.first[connectors]

    constant = np.zeros(len(kept), instance.dtype)
    add_by(constant, number[after[points]], times(instance.own[points], 2 * visited[points] - 1))
    add_by(constant, number[after[first]], times(instance.weight[connectors], gained))
    return Detours(
        constant,
        start=np.maximum(ends[kept], 0),
        stop=np.minimum(ends[kept + 1] + 1, size),
        term_of=number[after[np.concatenate([first, real, relaxed])]],
        item=np.concatenate(
            [connectors, instance.connector_count + real, relaxation.paid[relaxed]]
        ),
        sign=np.append(gained, np.repeat([1, -1], [len(real), len(relaxed)])),
        point_of=number[after[points]],
        point=points,
    )


class Repricer:
    """Moves the `level` of each tier, and with it the `price`, until no row is positive.

    The first rows keep the tiers in order, and there is one more for each of the `detours`.
    """

    def __init__(self, priced: Priced, chosen: BoolArray) -> None:
        self.priced, self.chosen, self.stride = priced, chosen, _FIRST_STRIDE
        self.shift = max(priced.total.bit_length() - 900, 0)  # to keep within the range of floats
        self.detours = Detours(np.zeros(0, priced.fine.dtype), *[zeros(0)] * 7)
        self.follow(chosen)

    def follow(self, chosen: BoolArray) -> None:
        """Turn to another real path, from the best prices so far and the detours that it leaves."""
        instance, changed = self.priced.fine, offsets_of(chosen != self.chosen)
        self.chosen, self.tiers, self.patience = chosen, find_tiers(instance, chosen), 1.0
        tier, taker, inner = self.tiers.of, self.tiers.taker, self.tiers.inner
        self.tier_of_item = np.append(tier, full(len(chosen), -1))
        self.tier_of_item[len(tier) + np.flatnonzero(chosen)[:-1]] = tier[taker]
        self.members = self.tiers.members.astype(float)
        self.price = self.priced.price
        self.level = self.price[self._typical_members()]

        unspent = instance.touched(chosen)
        unspent[taker] = False
        free = tier[unspent]  # a connector that is refunded but never paid must cost nothing
        self.rows = Inequalities(
            constant=np.zeros(len(inner) + len(free), instance.dtype),
            terms=np.repeat([2, 1], [len(inner), len(free)]),
            tier=np.append(np.column_stack([inner, self.tiers.outer]), free),
            factor=np.append(np.tile([1, -1], len(inner)), full(len(free), 1)),
        )
        known = self.detours
        self.detours = known.keeping(changed[known.start] == changed[known.stop])
        self.rows = Inequalities(*map(np.append, self.rows, self._rows_of(self.detours)))
        self._move_prices()

    def learn(self, relaxation: Relaxation) -> None:
        """Add a row for each detour of the best relaxed path that gains, and move the prices."""
        found = _find_detours(self.priced.fine, self.chosen, self.tier_of_item, relaxation)
        gains = found.constant.copy()
        add_by(gains, found.term_of, times(self.level[self.tier_of_item[found.item]], found.sign))
        found = found.keeping(self._rough(gains) > 0)
        self.detours = self.detours.joined(found)
        self.rows = Inequalities(*map(np.append, self.rows, self._rows_of(found)))
        self.patience = min(1.6 * self.patience, _MOST_PATIENCE)
        self.stride = min(2 * self.stride, _LONGEST_STRIDE)
        self._move_prices()

    def disputed(self, effort: int) -> BoolArray:
        """The points of the detours under strain, and more of those that lose the least."""
        gains = np.where(self.strain > 0, self.strain, self._values(self.rows))
        gains = gains[len(gains) - len(self.detours.start) :]
        gain = np.full(len(self.chosen), -np.inf)
        np.maximum.at(gain, self.detours.point, gains[self.detours.point_of])
        points, gaining = np.flatnonzero(gain > -np.inf), int((gain > 1).sum())
        most = effort * (min(3 * gaining, len(gain) // 4) + _FEW_POINTS) if gaining else 0
        disputed = np.zeros(len(gain), bool)
        disputed[points[np.argsort(-gain[points], kind="stable")[:most]]] = True
        if effort > 1:  # what is missing is often a tie next to a detour
            near = np.flatnonzero(disputed)[:, None] + np.arange(-2, 3)
            disputed[near.clip(0, len(gain) - 1)] = True
        return disputed

    def _typical_members(self) -> IntArray:
        """For each tier, a connector whose price is nearest to the tier's mean."""
        tier, price = self.tiers.of, self._rough(self.price)
        off = np.abs(price - (np.bincount(tier, price) / self.members)[tier])
        least, typical = np.full(len(self.members), np.inf), zeros(len(self.members))
        np.minimum.at(least, tier, off)
        nearest = np.flatnonzero(off == least[tier])
        typical[tier[nearest]] = nearest
        return typical

    def _move_prices(self) -> None:
        level, excess = self._rough(self.level), self._values(self.rows)
        # A move by x brings out detours that no row knows yet, which gain about members·x²/level.
        gap, scale = np.maximum(excess, 0).sum(), np.maximum(level, excess.max(initial=0))
        total = float(self.priced.total >> self.shift)
        most = np.minimum(self.stride * np.sqrt(gap) * np.sqrt(scale / self.members), total)
        budget = int(self.patience * (len(self.rows.tier) + 1000))
        least = -np.minimum(level, most)
        moves, self.strain = project(self.rows, excess, least, most, self.members, budget)
        moved, new = np.flatnonzero(moves), self.level.copy()
        add_by(new, moved, self._exact(moves[moved]))
        new[moved[self._rough(new[moved]) < 0]] = np.zeros(1, new.dtype)
        restore_order(new, self.tiers)
        if self._rough(new) @ self.members <= total * HEADROOM / 4:  # or the loops could overflow
            self.level, self.price = new, new[self.tiers.of]

    def _rows_of(self, detours: Detours) -> Inequalities:
        """With like terms collected, less those that cancel."""
        count = len(self.members)
        keys, order = sort_with_order(detours.term_of * count + self.tier_of_item[detours.item])
        starts = np.flatnonzero(np.diff(keys, prepend=-1))
        factor = np.add.reduceat(detours.sign[order], starts)
        row, tier = np.divmod(keys[starts[factor != 0]], count)
        terms = np.bincount(row, minlength=len(detours.start))
        return Inequalities(detours.constant, terms, tier, factor[factor != 0])

    def _values(self, rows: Inequalities) -> FloatArray:
        return self._rough(values(self.level, rows))

    def _rough(self, numbers: WeightArray) -> FloatArray:
        """Floats only suggest the moves."""
        return approximate(numbers >> self.shift if self.shift else numbers)

    def _exact(self, moves: FloatArray) -> WeightArray:
        """The reverse of `_rough`, to 62 bits of the largest."""
        shift = max(int(np.abs(moves).max(initial=0)).bit_length() - 62, 0)
        sizes = self.priced.packed(np.rint(np.ldexp(np.abs(moves), -shift)).astype(np.int64))
        return times(times(sizes, np.sign(moves).astype(np.int64)), 1 << shift + self.shift)
