"""Mend: move the prices until no relaxed path beats a given real one.

The best relaxed path leaves the real one in *detours*. Each that gains is a linear inequality on a
few prices, so the work is local. Where the inequalities conflict, the real path is not the
heaviest, and the points of those detours are *disputed*.
"""

import numpy as np
from numpy.typing import NDArray

from nx_lpig.core.arrays import BoolArray, IntArray, WeightArray, arange, full, offsets_of, zeros
from nx_lpig.core.sums import sum_by
from nx_lpig.core.widths import HEADROOM, as_integers, rounded_up
from nx_lpig.solver.priced import Priced
from nx_lpig.solver.projection import project
from nx_lpig.solver.relaxation import Relaxation, best_relaxed_path
from nx_lpig.solver.tiers import find_tiers


class Mender:
    """Holds the inequalities, one in each row, and moves the prices of `priced` to meet them.

    Row i is violated by ``excess[i]``, which grows by `factor` with the `level` of each of its
    tiers. The first rows keep the tiers in order.
    """

    def __init__(self, priced: Priced, chosen: BoolArray) -> None:
        self.priced, self.chosen = priced, chosen
        self.tiers = tiers = find_tiers(priced.numbers, chosen)
        self.shift = max(priced.total.bit_length() - 1000, 0)  # to keep within the range of floats
        self.touched = priced.numbers.touched(chosen)
        self.level = np.zeros(tiers.size, priced.numbers.dtype)
        np.maximum.at(self.level, tiers.of, as_integers(priced.price))
        self.packed_level = priced.packed(self.level).copy()

        self.excess, self.rough_excess = self.level[:0], np.zeros(0)
        self.row = self.tier = self.factor = zeros(0)
        self.point = self.row_of_point = zeros(0)  # those that each detour adds or leaves out
        self.strain = np.zeros(0)
        pairs = arange(len(tiers.outer))
        self._add(
            self.level[tiers.inner] - self.level[tiers.outer],
            pairs.repeat(2),
            np.column_stack([tiers.inner, tiers.outer]).ravel(),
            np.tile([1, -1], len(pairs)),
        )
        unspent = self.touched.copy()
        unspent[tiers.taker] = False
        free = tiers.of[unspent]  # a connector that is refunded but never paid must cost nothing
        self._add(self.level[free], arange(len(free)), free, full(len(free), 1))

    def move_prices(self, rounds: int) -> None:
        level = self._rough(rounded_up(self.packed_level))
        entries = self.row, self.tier, self.factor
        moves, self.strain = project(*entries, self.rough_excess, -level, rounds)
        if (level + moves)[self.tiers.of].sum() > (self.priced.total >> self.shift) * HEADROOM / 4:
            return  # prices as wild as that could overflow
        moved = np.flatnonzero(moves)
        steps = [round(move) << self.shift for move in moves[moved].tolist()]
        self._set(moved, np.maximum(self.level[moved] + np.array(steps, self.level.dtype), 0))
        # An inner tier that is the least bit dearer would be undercut at every one of its steps.
        while len(dear := np.flatnonzero(self.rough_excess[: len(self.tiers.inner)] > 0)):
            inner, which = np.unique(self.tiers.inner[dear], return_index=True)
            self._set(inner, self.level[self.tiers.outer[dear[which]]])
        self.priced.price = self.packed_level[self.tiers.of]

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
        excess = constant + _sums(row, self.level[tier] * factor, count)
        gains = excess > 0
        number, kept = offsets_of(gains), gains[row]
        points = points[gains[detour[points]]]
        self.point = np.append(self.point, points)
        self.row_of_point = np.append(self.row_of_point, len(self.excess) + number[detour[points]])
        self._add(excess[gains], number[row[kept]], tier[kept], factor[kept])

    def disputed(self, most: int) -> BoolArray:
        """The points of the detours that the last move left under the most strain."""
        strain = np.bincount(self.point, self.strain[self.row_of_point], len(self.chosen))
        disputed = np.zeros(len(self.chosen), bool)
        disputed[np.argsort(-strain, kind="stable")[:most]] = True
        return disputed & (strain > 0)

    def _add(self, excess: WeightArray, row: IntArray, tier: IntArray, factor: IntArray) -> None:
        self.row = np.append(self.row, len(self.excess) + row)
        self.tier, self.factor = np.append(self.tier, tier), np.append(self.factor, factor)
        self.excess = np.append(self.excess, excess)
        self.rough_excess = np.append(self.rough_excess, self._rough(excess))

    def _set(self, tiers: IntArray, levels: WeightArray) -> None:
        index = full(len(self.level), -1)
        index[tiers] = arange(len(tiers))
        entries = np.flatnonzero(index[self.tier] >= 0)
        rows, rise = self.row[entries], (levels - self.level[tiers])[index[self.tier[entries]]]
        np.add.at(self.excess, rows, rise * self.factor[entries])
        self.rough_excess[rows] = self._rough(self.excess[rows])
        self.level[tiers], self.packed_level[tiers] = levels, self.priced.packed(levels)

    def _rough(self, numbers: WeightArray) -> NDArray[np.float64]:
        """Floats only suggest the moves."""
        return (numbers >> self.shift if self.shift else numbers).astype(np.float64)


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
