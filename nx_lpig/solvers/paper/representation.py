"""Weighted interval representations: how one is made, and how both reduction rules shrink it."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from nx_lpig.core.arrays import (
    BoolArray,
    IntArray,
    WeightArray,
    arange,
    full,
    inverse,
    offsets_of,
    stable_order,
    zeros,
)
from nx_lpig.core.model import CliqueModel
from nx_lpig.core.sums import sum_by


@dataclass(frozen=True)
class Representation:
    """Vertex v is ``[left[v], right[v]]``. The ends are the distinct integers 0 to 2n - 1, and the
    vertices are numbered by their right ends: this is the paper's ordering σ.
    """

    left: IntArray
    right: IntArray
    weight: WeightArray

    def __len__(self) -> int:
        return len(self.left)

    @property
    def dtype(self) -> np.dtype[Any]:
        return self.weight.dtype


class Collapsed(NamedTuple):
    """A graph in which sets of vertices were replaced by copies of their spans."""

    graph: Representation
    set_of_old: IntArray
    set_of_new: IntArray

    def inherited(self, flags: BoolArray) -> BoolArray:
        """For each new vertex, whether a vertex that it replaced has the flag."""
        return np.isin(self.set_of_new, self.set_of_old[flags])

    def expand(self, chosen: BoolArray) -> BoolArray:
        """The old vertices of every set of which a copy is chosen."""
        return np.isin(self.set_of_old, self.set_of_new[chosen])


def collapse(graph: Representation, label: IntArray, most_copies: int) -> Collapsed:
    """Replace the vertices that share a label by copies of their span; those labelled -1 stay.

    Copies are twins, so a path through one can take them all, and the first may carry the whole
    weight. That keeps weights integral, where the paper divides them evenly.
    """
    alone = label < 0
    label = np.where(alone, label.max(initial=0) + offsets_of(alone)[1:], label)
    present = np.bincount(label)
    set_of_old = offsets_of(present > 0)[label]
    sizes = present[present > 0]
    left, right = full(len(sizes), 2 * len(graph)), full(len(sizes), 0)
    np.minimum.at(left, set_of_old, graph.left)
    np.maximum.at(right, set_of_old, graph.right)

    copies = np.minimum(sizes, most_copies)
    set_of_new = np.repeat(arange(len(sizes)), copies)
    weight = np.zeros(len(set_of_new), graph.weight.dtype)
    weight[offsets_of(copies)[:-1]] = sum_by(set_of_old, graph.weight, len(sizes))
    # A stable sort staggers the copies of a span, so that none contains another.
    ends = inverse(stable_order(np.concatenate([left[set_of_new], right[set_of_new]])))
    left, right = np.split(ends, 2)
    sigma = stable_order(right)
    smaller = Representation(left[sigma], right[sigma], weight[sigma])
    return Collapsed(smaller, set_of_old, set_of_new[sigma])


def semi_proper(model: CliqueModel, weight: WeightArray) -> tuple[Representation, IntArray]:
    """Theorem 2: an interval contains another only where a claw forces it. Also each vertex's row.

    The paper stretches v past the right end of u ⊃ v whenever v meets z₂(u), the neighbour of u
    that starts last. That holds exactly when u and v end in the same maximal clique, and likewise
    on the left. So two sorts of the clique model make all the stretches, without visiting any edge.
    """
    rows = stable_order(model.last)  # of those that end together, the one that started first leads
    first, last = model.first[rows], model.last[rows]
    by_left = stable_order(first)  # of those that start together, the one that ends first leads
    # At each point, all left ends come before all right ends.
    left = zeros(len(model))
    left[by_left] = arange(len(model)) + offsets_of(np.bincount(last))[first[by_left]]
    right = arange(len(model)) + model.rows_started()[last + 1]
    return Representation(left, right, weight[rows]), rows
