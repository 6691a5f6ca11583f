"""Mend: move the prices until no relaxed path beats a given real one.

The best relaxed path leaves the real one in *detours*. Each that gains is a linear inequality on a
few prices, so the work is local. Where the inequalities conflict, the real path is not the
heaviest, and the points of those detours are *disputed*.
"""

import numpy as np

from nx_lpig.core.arrays import BoolArray, IntArray, WeightArray, arange, offsets_of, zeros
from nx_lpig.core.sums import sum_by
from nx_lpig.core.widths import HEADROOM
from nx_lpig.solver.priced import Priced
from nx_lpig.solver.projection import project
from nx_lpig.solver.relaxation import Relaxation, best_relaxed_path
from nx_lpig.solver.tiers import find_tiers


class Mender:
    """Holds the inequalities ``constant[i] + Σ factor · level[tier] ≤ 0``, one in each row.

    `level` is the price of each tier. The entries are sorted by `row`.
    """

    def __init__(self, priced: Priced, chosen: BoolArray) -> None:
        self.priced, self.chosen = priced, chosen
        self.tiers = tiers = find_tiers(priced.numbers, chosen)
        self.touched = priced.numbers.touched(chosen)
        self.level = np.zeros(tiers.size, priced.price.dtype)
        np.maximum.at(self.level, tiers.of, priced.price)

        self.constant = np.zeros(0, priced.price.dtype)
        self.row = self.tier = self.factor = zeros(0)
        self.point = self.row_of_point = zeros(0)  # those that each detour adds or leaves out
        self.conflicting = np.zeros(0, bool)
        pairs = arange(len(tiers.outer))
        entries = np.append(pairs, pairs), np.append(tiers.inner, tiers.outer)
        self._add(np.zeros_like(pairs, self.level.dtype), *entries, np.repeat([1, -1], len(pairs)))
        unspent = self.touched.copy()
        unspent[tiers.taker] = False
        free = tiers.of[unspent]  # a connector that is refunded but not paid for must cost nothing
        self._add(np.zeros_like(free, self.level.dtype), arange(len(free)), free, free * 0 + 1)

    def move_prices(self, rounds: int) -> None:
        terms = self.level[self.tier] * self.factor
        excess = self.constant + _sums(self.row, terms, len(self.constant))
        offsets = offsets_of(np.bincount(self.row, minlength=len(excess)))
        # Floats only suggest the moves. They are scaled down to keep within their range.
        shift = max(self.priced.total.bit_length() - 1000, 0)
        excess, floor = (excess >> shift).astype(float), (-self.level >> shift).astype(float)
        moves, self.conflicting = project(offsets, self.tier, self.factor, excess, floor, rounds)
        moved = np.flatnonzero(moves)
        steps = np.array([round(move) << shift for move in moves[moved].tolist()], self.level.dtype)
        self.level[moved] = np.clip(self.level[moved] + steps, 0, self.priced.total)
        price = self.level[self.tiers.of]
        if (price >> shift).astype(float).sum() < (self.priced.total >> shift) * HEADROOM / 4:
            self.priced.price = price

    def learn(self, relaxation: Relaxation) -> None:
        """Add a row for each detour of the best relaxed path that gains."""
        instance, tiers, chosen = self.priced.numbers, self.tiers, self.chosen
        paid = best_relaxed_path(relaxation)
        visited = paid > -2
        detour = offsets_of(visited & chosen)  # of each point, and of the step after point - 1
        count = int(detour[-1]) + 1
        points = np.flatnonzero(visited != chosen)
        gained = instance.touched(visited).astype(np.int64) - self.touched
        connectors = np.flatnonzero(gained)
        holding = detour[instance.first[connectors]]
        constant = _sums(detour[points], instance.own[points] * (2 * visited[points] - 1), count)
        constant += _sums(holding, instance.weight[connectors] * gained[connectors], count)

        leaving = np.flatnonzero(paid >= 0)
        row = np.concatenate([holding, detour[1:][chosen][:-1], detour[1:][leaving]])
        tier = tiers.of[np.concatenate([connectors, tiers.taker, paid[leaving]])]
        signs = np.repeat([1, -1], [len(tiers.taker), len(leaving)])
        row, tier, factor = _collected(row, tier, np.append(gained[connectors], signs), tiers.size)
        gains = constant + _sums(row, self.level[tier] * factor, count) > 0
        number, kept = offsets_of(gains), gains[row]
        points = points[gains[detour[points]]]
        self.point = np.append(self.point, points)
        self.row_of_point = np.append(
            self.row_of_point, len(self.constant) + number[detour[points]]
        )
        self._add(constant[gains], number[row[kept]], tier[kept], factor[kept])

    def disputed(self) -> BoolArray:
        conflicting = np.append(self.conflicting, np.ones(len(self.constant), bool))
        disputed = np.zeros(len(self.chosen), bool)
        disputed[self.point[conflicting[self.row_of_point]]] = True
        return disputed

    def _add(self, constant: WeightArray, row: IntArray, tier: IntArray, factor: IntArray) -> None:
        order = row.argsort(kind="stable")
        self.row = np.append(self.row, len(self.constant) + row[order])
        self.tier = np.append(self.tier, tier[order])
        self.factor = np.append(self.factor, factor[order])
        self.constant = np.append(self.constant, constant)


def _collected(
    row: IntArray, tier: IntArray, factor: IntArray, tier_count: int
) -> tuple[IntArray, IntArray, IntArray]:
    """The entries with like terms collected, less those that cancel."""
    keys, index = np.unique(row * tier_count + tier, return_inverse=True)
    factor = sum_by(index, factor, len(keys))
    row, tier = np.divmod(keys[factor != 0], max(tier_count, 1))
    return row, tier, factor[factor != 0]


def _sums(index: IntArray, values: WeightArray, size: int) -> WeightArray:
    sums = np.zeros(size, values.dtype)
    np.add.at(sums, index, values)
    return sums
