"""The two reduction rules, which merge sets that a heaviest path takes whole or not at all."""

import numpy as np

from nx_lpig.core.arrays import BoolArray, IntArray, arange, full, offsets_of
from nx_lpig.solvers.paper.representation import Representation


def deletion_ends(graph: Representation, deleted: BoolArray) -> IntArray:
    """L ∪ R, in order. The paper's two dummy vertices only close the outer cells."""
    return np.sort(np.concatenate([graph.left[deleted], graph.right[deleted]]))


def reducible_sets(graph: Representation, deleted: BoolArray) -> IntArray:
    """Rule 1 (Section 3.1): for each vertex, the number of its set in 𝒮₁, or -1.

    The ends of the deletion set D cut the line into cells. The vertices that end in a cell, cross
    no right end of D and meet no such vertex of an earlier cell form a proper interval graph U**.
    Each of its components becomes one vertex, and these are the independent set A.
    """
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


def most_copies(deleted: BoolArray) -> int:
    return int(deleted.sum()) + 4


def weakly_reducible_sets(graph: Representation, deleted: BoolArray, in_a: BoolArray) -> IntArray:
    """Rule 2 (Section 3.2): for each vertex, the number of its set in 𝒮₂, or -1.

    T holds the ends of D, and of the first two and last two vertices of A in each cell. The other
    vertices are grouped by the gaps of T in which they start and end. Each group is a clique that a
    heaviest path leaves at most |D| + 3 times on the way, so |D| + 4 copies of its span will do.
    """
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
