"""Theorem 2: a representation in which an interval contains another only where a claw forces it.

The paper stretches v past the right end of u ⊃ v whenever v meets z₂(u), the neighbour of u that
starts last. That holds exactly when u and v end in the same maximal clique, and likewise on the
left. So two sorts of the clique model make all the stretches at once, without visiting any edge.
"""

import numpy as np

from nx_lpig.core.arrays import IntArray, WeightArray, arange, offsets_of, stable_order, zeros
from nx_lpig.core.model import CliqueModel
from nx_lpig.solvers.paper.representation import Representation


def semi_proper(model: CliqueModel, weight: WeightArray) -> tuple[Representation, IntArray]:
    """The representation, and the row of the model that each of its vertices stands for."""
    rows = stable_order(model.last)  # of those that end together, the one that started first leads
    first, last = model.first[rows], model.last[rows]
    by_left = stable_order(first)  # of those that start together, the one that ends first leads
    # At each point, all left ends come before all right ends.
    left = zeros(len(model))
    left[by_left] = arange(len(model)) + offsets_of(np.bincount(last))[first[by_left]]
    right = arange(len(model)) + model.rows_started()[last + 1]
    return Representation(left, right, weight[rows]), rows
