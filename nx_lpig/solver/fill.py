"""Fill: a connector that a path touches but does not spend buys it one more point.

Any point under that connector will do. The spare one takes the step towards it from a chosen point,
and the connector that passed over it takes the step onwards. This only improves the path to beat.
"""

import numpy as np

from nx_lpig.core import cython
from nx_lpig.core.arrays import BoolArray, inverse, ranges_among
from nx_lpig.solver.instance import Instance
from nx_lpig.solver.steps import match_steps

if not cython.compiled:
    from nx_lpig.core.native import Int, Ints, check_signals

_PASSES = 3  # the new points touch more connectors


def fill(instance: Instance, chosen: BoolArray) -> BoolArray:
    heaviest_rank = inverse(np.argsort(-instance.own, kind="stable"))
    for _ in range(_PASSES):
        spare = _spare_connectors(instance, chosen)
        rank = np.where(chosen, instance.point_count, heaviest_rank)
        _take_heaviest(instance.first[spare], instance.last[spare], rank)
        chosen = rank == instance.point_count
    return chosen


def _spare_connectors(instance: Instance, chosen: BoolArray) -> BoolArray:
    first, last = ranges_among(chosen, instance.first, instance.last)
    useful = np.flatnonzero(first < last)
    taker = match_steps(int(chosen.sum()), first[useful], last[useful])
    spare: BoolArray = first <= last
    spare[useful[taker[taker >= 0]]] = False
    return spare


def _take_heaviest(first: Ints, last: Ints, rank: Ints) -> None:
    """In each range, move the point of the lowest rank to the rank past all others."""
    work: Int = 0
    with cython.nogil:
        for i in range(len(first)):
            heaviest = first[i]
            for point in range(first[i], last[i] + 1):
                if rank[point] < rank[heaviest]:
                    heaviest = point
            rank[heaviest] = len(rank)
            work = check_signals(work + last[i] - first[i])
