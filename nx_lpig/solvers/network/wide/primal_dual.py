"""The primal-dual hybrid gradient method for linear programs, with Halpern's iteration.

Lu and Yang (2024). It maximises the gain of variables between limits, under rows of which the first
are equations and the others upper limits.
"""

from dataclasses import dataclass

import numpy as np

from nx_lpig.core import cython
from nx_lpig.core.arrays import BoolArray, FloatArray, IntArray, arange, offsets_of, stable_order

if not cython.compiled:
    from nx_lpig.core.native import Bool, Floats, Int, Ints


@dataclass(frozen=True)
class Rows:
    """A sparse matrix. The entries of row i are those from ``offsets[i]`` on."""

    offsets: IntArray
    column: IntArray
    value: FloatArray

    @staticmethod
    def from_entries(row: IntArray, column: IntArray, value: FloatArray) -> "Rows":
        order = stable_order(row)
        return Rows(offsets_of(np.bincount(row)), column[order], value[order])

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def numbers(self) -> IntArray:
        """The row of each entry."""
        return arange(len(self)).repeat(np.diff(self.offsets))

    def charges(self, price: FloatArray, columns: int) -> FloatArray:
        """What a unit of each column costs at these prices of the rows."""
        return np.bincount(self.column, price[self.numbers()] * self.value, columns).astype(float)

    def among(self, rows: BoolArray) -> "Rows":
        sizes = np.diff(self.offsets)
        entries = rows.repeat(sizes)
        return Rows(offsets_of(sizes[rows]), self.column[entries], self.value[entries])

    def within(self, columns: BoolArray) -> "Rows":
        entries = columns[self.column]
        return Rows(offsets_of(entries)[self.offsets], self.column[entries], self.value[entries])

    def followed_by(self, other: "Rows") -> "Rows":
        offsets = np.append(self.offsets, other.offsets[1:] + len(self.column))
        return Rows(
            offsets, np.append(self.column, other.column), np.append(self.value, other.value)
        )


def iterate(
    rows: Rows,
    right: Floats,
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
    first_use: Floats = np.array(use)
    first_price: Floats = np.array(price)
    reflected: Floats = np.array(use)
    charge: Floats = rows.charges(np.asarray(price), len(use))
    pull: float
    total: float
    new: float
    with cython.nogil:
        for step in range(steps):
            pull = 1.0 / (step + 2)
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
