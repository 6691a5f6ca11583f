"""Meet many linear inequalities at once, by projecting onto each violated one in turn.

Agmon, Motzkin and Schoenberg (1954): this converges if they can all be met. If they cannot, those
that conflict go on being violated.
"""

import numpy as np
from numpy.typing import NDArray

from nx_lpig.core import cython
from nx_lpig.core.arrays import BoolArray

if not cython.compiled:
    from nx_lpig.core.native import Floats, Int, Ints, check_signals


def project(
    offsets: Ints, variable: Ints, factor: Ints, excess: Floats, floor: Floats, rounds: Int
) -> tuple[NDArray[np.float64], BoolArray]:
    """Moves x ≥ `floor` for which ``excess[i] + Σ factor · x[variable] ≤ 0``, within rounding.

    The sum is over the entries from ``offsets[i]`` to ``offsets[i + 1]``. Also tells which rows
    were still violated in the last quarter of the rounds.
    """
    moves, violated_in = np.zeros(len(floor)), np.full(len(excess), -1)
    x: Floats = moves
    violated: Ints = violated_in
    latest: Int = -1
    work: Int = 0
    with cython.nogil:
        for turn in range(rounds):
            for row in range(len(excess)):
                amount: float = excess[row]
                noise: float = abs(amount)
                norm: float = 0
                for entry in range(offsets[row], offsets[row + 1]):
                    amount += factor[entry] * x[variable[entry]]
                    noise += abs(x[variable[entry]])
                    norm += factor[entry] * factor[entry]
                if amount > 0.5 + 1e-14 * noise:
                    violated[row] = latest = turn
                    for entry in range(offsets[row], offsets[row + 1]):
                        i = variable[entry]
                        x[i] = max(x[i] - amount / norm * factor[entry], floor[i])
            work = check_signals(work + 2 * len(variable))
            if latest < turn:
                break
    return moves, violated_in >= rounds - rounds // 4
