"""Meet many linear inequalities at once, by projecting onto each violated one in turn.

Agmon, Motzkin and Schoenberg (1954): this converges if they can all be met, but slowly where they
leave a narrow wedge. So each round carries on the move of the one before, as in Nesterov's method.
If they cannot be met, a variable on which many of them pull moves by their average.
"""

from typing import NamedTuple

import numpy as np

from nx_lpig.core import cython
from nx_lpig.core.arrays import FloatArray, IntArray, WeightArray, offsets_of, zeros
from nx_lpig.core.widths import any_width

if not cython.compiled:
    from nx_lpig.core.native import Bool, Floats, Int, Ints, Void, Weights, check_signals, view


class Inequalities(NamedTuple):
    """Row i is ``constant[i]``, plus ``factor * level[tier]`` for each of the next ``terms[i]``."""

    constant: WeightArray
    terms: IntArray
    tier: IntArray
    factor: IntArray


@any_width
def values(levels: WeightArray, rows: Inequalities) -> WeightArray:
    sums = rows.constant.copy()
    summed: Weights = view(sums)
    level: Weights = view(levels)
    terms: Ints = rows.terms
    tier: Ints = rows.tier
    factor: Ints = rows.factor.astype(object) if levels.dtype == object else rows.factor
    start: Int = 0
    with cython.nogil:
        for row in range(len(terms)):
            for term in range(start, start + terms[row]):
                summed[row] += level[tier[term]] * factor[term]
            start += terms[row]
    return sums


def project(
    rows: Inequalities, excess: Floats, least: Floats, most: Floats, mass: Floats, budget: Int
) -> tuple[FloatArray, FloatArray]:
    """Moves x, from `least` to `most`, that bring each ``excess + Σ factor · x[tier]`` down to 0.

    A row shares out its move in inverse proportion to `mass`. It gives up after `budget` terms.
    Also gives each row's *strain*, its worst violation in the later half of that work.
    """
    state: _Projection = _Projection(rows, excess, least, most, mass)
    spent: Int = 0
    scanned_at: Int = 0
    turn: Int = 0
    next_scan: Int = 0
    streak: Int = 0
    before: float = 0
    violation: float = 0
    work: Int = 0
    with cython.nogil:
        while spent < budget:
            # Most rows are never violated, and a round leaves them out until a scan finds them so.
            scans: Bool = not violation or turn == next_scan
            if scans or spent - scanned_at > len(state.tier):
                state.scan()
                next_scan = 4 * turn + 1
                scanned_at = spent = spent + (0 if violation else len(state.tier) // 2)
            before, violation = violation, state.project_each(2 * spent >= budget)
            if scans and not violation:
                break
            turn, spent = turn + 1, spent + state.active_terms + 1
            streak = streak + 1 if 0 < violation <= 1.5 * before and spent < budget else 0
            state.carry_on(streak / (streak + 3.0))
            work = check_signals(work + 10 * state.active_terms + 10)
    return np.asarray(state.x), np.asarray(state.strain)


@cython.final
@cython.cclass
class _Projection:
    excess: Floats
    strain: Floats
    start: Ints
    is_active: Ints
    active: Ints
    active_count: Int
    active_terms: Int

    tier: Ints
    factor: Ints
    direction: Floats  # of each term of an active row, the move that would take 1 off the row

    x: Floats
    least: Floats
    most: Floats
    mass: Floats
    previous: Floats
    pull: Floats  # how many rows' worth of moves it was asked for in this round
    damping: Floats  # at most the reciprocal of that in the last one; 0 if it is in no active row
    moving: Ints
    moving_count: Int

    def __init__(
        self, rows: Inequalities, excess: Floats, least: Floats, most: Floats, mass: Floats
    ) -> None:
        self.excess, self.least, self.most, self.mass = excess, least, most, mass
        self.start, self.tier, self.factor = offsets_of(rows.terms), rows.tier, rows.factor
        self.strain = np.zeros(len(excess))
        self.is_active, self.active = zeros(len(excess)), np.empty(len(excess), np.int64)
        self.direction, self.moving = np.empty(len(rows.tier)), np.empty(len(mass), np.int64)
        self.x, self.previous, self.pull, self.damping = np.zeros((4, len(mass)))
        self.active_count, self.active_terms, self.moving_count = 0, 0, 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def scan(self) -> Void:
        for row in range(len(self.excess)):
            if self._violation(row) and not self.is_active[row]:
                self.is_active[row], self.active[self.active_count] = 1, row
                self.active_count += 1
                self.active_terms += self.start[row + 1] - self.start[row]
                norm: float = 0
                for term in range(self.start[row], self.start[row + 1]):
                    j = self.tier[term]
                    self.direction[term] = self.factor[term] / self.mass[j]
                    norm += self.factor[term] * self.direction[term]
                    if not self.damping[j]:
                        self.damping[j], self.moving[self.moving_count] = 1, j
                        self.moving_count += 1
                for term in range(self.start[row], self.start[row + 1]):
                    self.direction[term] /= norm

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def project_each(self, is_late: Bool) -> float:
        """One round, which gives the sum of the violations that it met."""
        violation: float = 0
        for i in range(self.active_count):
            row = self.active[i]
            amount: float = self._violation(row)
            if amount:
                violation += amount
                if is_late:
                    self.strain[row] = max(self.strain[row], amount)
                for term in range(self.start[row], self.start[row + 1]):
                    j = self.tier[term]
                    self.pull[j] += self.factor[term] * self.direction[term]
                    self._move(j, -amount * self.direction[term] * self.damping[j])
        return violation

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def carry_on(self, momentum: float) -> Void:
        for i in range(self.moving_count):
            j = self.moving[i]
            moved, self.previous[j] = self.x[j] - self.previous[j], self.x[j]
            self._move(j, momentum * moved)
            self.damping[j] = min(1 / max(self.pull[j], 1.0), 1.4 * self.damping[j])
            self.pull[j] = 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-2)
    def _violation(self, row: Int) -> float:
        """0 if it is within the rounding of floats, or of the prices to integers."""
        amount: float = self.excess[row]
        noise: float = 0
        for term in range(self.start[row], self.start[row + 1]):
            move: float = self.factor[term] * self.x[self.tier[term]]
            amount, noise = amount + move, noise + abs(move)
        return amount if amount > 0.5 + 1e-14 * noise else 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-2)
    def _move(self, j: Int, amount: float) -> Void:
        self.x[j] = min(max(self.x[j] + amount, self.least[j]), self.most[j])
