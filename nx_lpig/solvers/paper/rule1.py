"""Reduction Rule 1, with the family 𝒮₁ of Section 3.1: each reducible set becomes one vertex.

The ends of the deletion set D cut the line into cells. The vertices that end in a cell, cross no
right end of D and meet no such vertex of an earlier cell form a proper interval graph U**. Each of
its components lies wholly on a heaviest path or off it. Their spans are the independent set A.
"""

import numpy as np

from nx_lpig.core.arrays import BoolArray, IntArray, full, offsets_of
from nx_lpig.solvers.paper.representation import Representation


def deletion_ends(graph: Representation, deleted: BoolArray) -> IntArray:
    """L ∪ R, in order. The paper's two dummy vertices only close the outer cells."""
    return np.sort(np.concatenate([graph.left[deleted], graph.right[deleted]]))


def reducible_sets(graph: Representation, deleted: BoolArray) -> IntArray:
    """For each vertex, the number of its set in 𝒮₁, or -1."""
    r_ends = graph.right[deleted]
    crosses_r = np.searchsorted(r_ends, graph.left) < np.searchsorted(r_ends, graph.right, "right")
    star = np.flatnonzero(~crosses_r)  # U*
    left, right = graph.left[star], graph.right[star]

    cell = np.searchsorted(deletion_ends(graph, deleted), right)
    earlier_reach = np.append(-1, right)[offsets_of(np.bincount(cell))[cell]]
    double_star = left > earlier_reach  # U**
    left, right = left[double_star], right[double_star]

    label = full(len(graph), -1)
    label[star[double_star]] = np.cumsum(left > np.append(-1, right)[:-1]) - 1
    return label
