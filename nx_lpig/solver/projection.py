"""Meet many linear inequalities at once, by projecting onto each violated one in turn.

Agmon, Motzkin and Schoenberg (1954): this converges if they can all be met. If they cannot, those
that conflict go on being violated.
"""

import numpy as np
from numpy.typing import NDArray

from nx_lpig.core import cython
from nx_lpig.core.arrays import IntArray, arange, full, offsets_of, stable_order, zeros

if not cython.compiled:
    from nx_lpig.core.native import Floats, Int, Ints, check_signals


def project(
    rows: IntArray, variables: IntArray, factor: Ints, excess: Floats, floor: Floats, rounds: Int
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Moves x ≥ `floor` that bring each ``excess[row] + Σ factor · x[variable]`` down to 0.

    The entries are sorted by row. Also gives each row's *strain*, the sum of its violations in the
    later half of the rounds. A round skips the rows that were met and have not moved since.
    """
    variable: Ints = variables
    row_start: Ints = offsets_of(np.bincount(rows, minlength=len(excess)))
    user_start: Ints = offsets_of(np.bincount(variables, minlength=len(floor)))
    users: Ints = rows[stable_order(variables)]
    moves, strains = np.zeros(len(floor)), np.zeros(len(excess))
    x: Floats = moves
    strain: Floats = strains
    due: Ints = arange(len(excess))
    due_count: Int = len(excess)
    due_after: Ints = full(len(excess), -1)
    moved: Ints = zeros(len(floor))
    moved_in: Ints = full(len(floor), -1)
    work: Int = 0
    with cython.nogil:
        for turn in range(rounds):
            moved_count: Int = 0
            looked_at, due_count = due_count, 0
            for i in range(looked_at):
                row = due[i]
                amount: float = excess[row]
                noise: float = abs(amount)
                norm: float = 0
                for entry in range(row_start[row], row_start[row + 1]):
                    amount += factor[entry] * x[variable[entry]]
                    noise += abs(x[variable[entry]])
                    norm += factor[entry] * factor[entry]
                work = check_signals(work + 4 * (row_start[row + 1] - row_start[row]))
                if amount <= 0.5 + 1e-14 * noise:  # within the rounding of floats, and to integers
                    continue
                strain[row] += amount if 2 * turn >= rounds else 0
                due[due_count], due_after[row] = row, turn
                due_count += 1
                for entry in range(row_start[row], row_start[row + 1]):
                    j = variable[entry]
                    x[j] = max(x[j] - amount / norm * factor[entry], floor[j])
                    if moved_in[j] < turn:
                        moved[moved_count], moved_in[j] = j, turn
                        moved_count += 1
            for i in range(moved_count):
                for user in range(user_start[moved[i]], user_start[moved[i] + 1]):
                    if due_after[users[user]] < turn:
                        due[due_count], due_after[users[user]] = users[user], turn
                        due_count += 1
    return moves, strains
