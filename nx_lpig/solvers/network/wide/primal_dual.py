"""The primal-dual hybrid gradient method for linear programs, with Halpern's iteration.

Lu and Yang (2024). It maximises the gain of variables between limits, under rows of which the first
are equations and the others upper limits.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from nx_lpig.core import cython
from nx_lpig.core.arrays import BoolArray, FloatArray, IntArray, arange, offsets_of, stable_order

if not cython.compiled:
    from nx_lpig.core.native import Bool, Floats, Int, Ints, check_signals


@dataclass(frozen=True)
class Constraints:
    """A sparse matrix and its `right` sides. The entries of row i are from ``offsets[i]`` on."""

    offsets: IntArray
    column: IntArray
    value: FloatArray
    right: FloatArray

    @staticmethod
    def from_entries(
        parts: Sequence[tuple[IntArray, IntArray, FloatArray | float]], right: FloatArray
    ) -> "Constraints":
        """Each part has the rows, the columns and the values of some entries."""
        row, column = (np.concatenate([part[i] for part in parts]) for i in (0, 1))
        value = np.concatenate([np.full(len(rows), values, float) for rows, _, values in parts])
        order, sizes = stable_order(row), np.bincount(row, minlength=len(right))
        return Constraints(offsets_of(sizes), column[order], value[order], right)

    @staticmethod
    def stacked(parts: list["Constraints"]) -> "Constraints":
        fields = zip(
            *[(np.diff(part.offsets), part.column, part.value, part.right) for part in parts]
        )
        sizes, column, value, right = map(np.concatenate, fields)
        return Constraints(offsets_of(sizes), column, value, right)

    def __len__(self) -> int:
        return len(self.right)

    def times(self, use: Floats) -> FloatArray:
        """The value of each row."""
        offsets: Ints = self.offsets
        column: Ints = self.column
        value: Floats = self.value
        sums = np.zeros(len(self))
        total: Floats = sums
        with cython.nogil:
            for i in range(len(total)):
                for entry in range(offsets[i], offsets[i + 1]):
                    total[i] += value[entry] * use[column[entry]]
        return sums

    def charges(self, price: Floats, columns: Int) -> FloatArray:
        """What a unit of each column costs at these prices of the rows."""
        offsets: Ints = self.offsets
        column: Ints = self.column
        value: Floats = self.value
        sums = np.zeros(columns)
        charge: Floats = sums
        with cython.nogil:
            for i in range(len(price)):
                for entry in range(offsets[i], offsets[i + 1]):
                    charge[column[entry]] += value[entry] * price[i]
        return sums

    def magnitudes(self) -> "Constraints":
        return Constraints(self.offsets, self.column, np.abs(self.value), np.abs(self.right))

    def among(self, rows: BoolArray) -> "Constraints":
        sizes = np.diff(self.offsets)
        kept = rows.repeat(sizes)
        return Constraints(
            offsets_of(sizes[rows]), self.column[kept], self.value[kept], self.right[rows]
        )

    def unlike(self, others: "Constraints") -> "Constraints":
        """Without repeats, and without the others' rows. Equal rows have equal values anywhere."""
        point = np.sin(arange(int(max(self.column.max(initial=0), others.column.max())) + 1))
        values = np.append(others.times(point), self.times(point)).round(9)
        is_first = np.zeros(len(values), bool)
        is_first[np.unique(values, return_index=True)[1]] = True
        return self.among(is_first[len(others) :])

    def within(self, columns: BoolArray) -> "Constraints":
        kept = columns[self.column]
        return Constraints(
            offsets_of(kept)[self.offsets], self.column[kept], self.value[kept], self.right
        )


def iterate(
    rows: Constraints,
    equations: Int,
    gain: Floats,
    low: Floats,
    high: Floats,
    use_step: Floats,
    price_step: Floats,
    use: Floats,
    price: Floats,
    steps: Int,
) -> None:
    """Each step is reflected, and then drawn back towards the start by less and less."""
    offsets: Ints = rows.offsets
    column: Ints = rows.column
    value: Floats = rows.value
    right: Floats = rows.right
    first_use: Floats = np.array(use)
    first_price: Floats = np.array(price)
    reflected: Floats = np.array(use)
    charge: Floats = rows.charges(price, len(use))
    pull: float
    total: float
    new: float
    work: Int = 0
    with cython.nogil:
        for step in range(steps):
            pull, work = 1.0 / (step + 2), check_signals(work + len(column))
            is_last: Bool = step == steps - 1
            for j in range(len(use)):
                new = min(max(use[j] + use_step[j] * (gain[j] - charge[j]), low[j]), high[j])
                reflected[j], charge[j] = 2 * new - use[j], 0
                use[j] = new if is_last else reflected[j] + pull * (first_use[j] - reflected[j])
            for i in range(len(price)):
                total = -right[i]
                for entry in range(offsets[i], offsets[i + 1]):
                    total += value[entry] * reflected[column[entry]]
                new = price[i] + price_step[i] * total
                if i >= equations:
                    new = max(new, 0.0)
                if not is_last:
                    new = (1 - pull) * (2 * new - price[i]) + pull * first_price[i]
                price[i] = new
                if new != 0:
                    for entry in range(offsets[i], offsets[i + 1]):
                        charge[column[entry]] += value[entry] * new
