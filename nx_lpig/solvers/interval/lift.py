"""Lift: turn chosen points into an actual path or cycle.

The nodes at one point form a clique, so they can be listed in any order, provided that the
connector for the next step comes last.
"""

import numpy as np

from nx_lpig.core.arrays import BoolArray, IntArray, arange, full, offsets_of, stable_order
from nx_lpig.core.model import CliqueModel
from nx_lpig.solvers.interval.steps import along_steps, match_steps, touched_rows


def lift(model: CliqueModel, chosen: BoolArray, paths: int = 1) -> IntArray:
    """The rows of every node that covers a chosen point, in path order, one path after another."""
    rows, first, _, taker = _steps(model, chosen)
    path, breaks = along_steps(rows, first, taker)
    if breaks != paths:
        raise AssertionError("the chosen points do not form a path; please report this input")
    return path


def lift_cycle(model: CliqueModel, chosen: BoolArray) -> IntArray:
    """Like `lift`, on two strands that meet at both ends. One takes each step, and one spares it.

    A spare serves for as long as it can. If it then has to take a step, the strands swap roles.
    """
    rows, first, last, taker = _steps(model, chosen)
    steps, until = len(taker) - 1, last.copy()
    until[taker[:-1]] = arange(steps)  # the step from which each is spent, or has ended
    longest = full(steps + 1, -1)  # of the spares that have started by each step
    np.maximum.at(longest, first, until * len(rows) + arange(len(rows)))
    ends, spares = (part.tolist() for part in np.divmod(np.maximum.accumulate(longest), len(rows)))
    entered, step = [], 0
    while step < steps:
        if ends[step] <= step:
            raise AssertionError("the chosen points do not form a cycle; please report this input")
        entered.append(step)
        step = ends[step]
    since = np.array(entered, np.int64)
    spare = np.array([spares[step] for step in entered], np.int64)
    swaps = until[spare][until[spare] < last[spare]]
    strand = offsets_of(np.bincount(swaps, minlength=steps)) % 2  # that took the step to each point
    position, side = 2 * first, strand[first]
    position[taker[:-1]], side[taker[:-1]] = 2 * arange(steps) + 1, strand[1:]
    position[spare], side[spare] = 2 * since + 1, 1 - strand[since + 1]
    return rows[stable_order(np.where(side, 4 * steps + 2 - position, position))]


def _steps(model: CliqueModel, chosen: BoolArray) -> tuple[IntArray, IntArray, IntArray, IntArray]:
    """The touched rows, their ranges among the chosen points, and the taker of each step."""
    rows, first, last, count = touched_rows(model.first, model.last, chosen)
    return rows, first, last, match_steps(count, first, last)
