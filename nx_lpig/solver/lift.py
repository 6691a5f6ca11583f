"""Lift: turn chosen points into an actual path.

The nodes at one point form a clique, so they can be listed in any order, provided that the
connector for the next step comes last.
"""

import numpy as np

from nx_lpig.core.arrays import BoolArray, IntArray, ranges_among, stable_order
from nx_lpig.core.model import CliqueModel
from nx_lpig.solver.steps import match_steps


def lift(model: CliqueModel, chosen: BoolArray) -> IntArray:
    """The rows of every node that covers a chosen point, in path order."""
    first, last = ranges_among(chosen, model.first, model.last)
    touched = np.flatnonzero(first <= last)
    rows = touched[stable_order(last[touched])]
    takers = match_steps(int(chosen.sum()), first[rows], last[rows])[:-1]
    if (takers < 0).any():
        raise AssertionError("the chosen points do not form a path; please report this input")
    position = 2 * first[rows]
    position[takers] = 2 * np.arange(len(takers)) + 1
    return rows[stable_order(position)]
