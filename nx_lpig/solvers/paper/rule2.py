"""Reduction Rule 2, with the family 𝒮₂ of Section 3.2: each weakly reducible set becomes at most
|D| + 4 copies of its span.

T holds the ends of D, and of the first two and last two vertices of A in each cell. The remaining
vertices are grouped by the gaps of T in which they start and end. Each group is a clique that a
heaviest path takes whole or not at all, and leaves at most |D| + 3 times on the way.
"""

import numpy as np

from nx_lpig.core.arrays import BoolArray, IntArray, arange, full
from nx_lpig.solvers.paper.representation import Representation
from nx_lpig.solvers.paper.rule1 import deletion_ends


def most_copies(deleted: BoolArray) -> int:
    return int(deleted.sum()) + 4


def weakly_reducible_sets(graph: Representation, deleted: BoolArray, in_a: BoolArray) -> IntArray:
    """For each vertex, the number of its set in 𝒮₂, or -1."""
    cuts = deletion_ends(graph, deleted)
    a = np.flatnonzero(in_a)
    cell = np.searchsorted(cuts, graph.right[a])
    before = arange(len(a)) - np.searchsorted(cell, cell)
    after = np.searchsorted(cell, cell, "right") - arange(len(a)) - 1
    outer = a[(before < 2) | (after < 2)]
    t = np.sort(np.concatenate([cuts, graph.left[outer], graph.right[outer]]))

    rest = ~deleted & ~in_a  # U#
    j, i = np.searchsorted(t, graph.left[rest]), np.searchsorted(t, graph.right[rest])
    label = full(len(graph), -1)
    label[rest] = np.unique(j * (len(t) + 1) + i, return_inverse=True)[1]
    return label
