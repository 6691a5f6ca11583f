"""The loops behind `Instance`. Each reduction ends in them, so they are also its fixed cost."""

import numpy as np

from nx_lpig.core import cython
from nx_lpig.core.arrays import IntArray, WeightArray, zeros
from nx_lpig.core.widths import any_width

if not cython.compiled:
    from nx_lpig.core.native import Bools, Int, Ints, Weight, Weights, view
    from nx_lpig.core.scratch import scratch, scratch_counts


@any_width
def sort_nodes(
    weights: WeightArray, first: Ints, last: Ints, point_count: Int
) -> tuple[WeightArray, IntArray]:
    """The weight of the nodes at each point alone, and the connectors by last point, shorter first.

    Two counting sorts do it: by falling first point, and then by last point.
    """
    owns = np.zeros(point_count, weights.dtype)
    own: Weights = view(owns)
    weight: Weights = view(weights)
    starting: Ints = scratch(point_count + 1)
    ending: Ints = scratch(point_count + 1)
    with cython.nogil:
        for node in range(len(first)):
            if first[node] == last[node]:
                own[first[node]] += weight[node]
            elif first[node] < last[node]:
                starting[point_count - first[node]] += 1
                ending[last[node] + 1] += 1
        for point in range(point_count):
            starting[point + 1] += starting[point]
            ending[point + 1] += ending[point]
    connectors = zeros(ending[point_count])
    by_last: Ints = connectors
    by_first: Ints = scratch(len(by_last))
    with cython.nogil:
        for node in range(len(first)):
            if first[node] < last[node]:
                by_first[starting[point_count - 1 - first[node]]] = node
                starting[point_count - 1 - first[node]] += 1
        for i in range(len(by_first)):
            by_last[ending[last[by_first[i]]]] = by_first[i]
            ending[last[by_first[i]]] += 1
    return owns, connectors


@any_width
def touched_weight(
    owns: WeightArray, weights: WeightArray, first: Ints, last: Ints, chosen: Bools
) -> int:
    """Of the chosen points and the connectors over them."""
    before: Ints = scratch_counts(chosen)
    own: Weights = view(owns)
    weight: Weights = view(weights)
    result: Weight = 0
    with cython.nogil:
        for point in range(len(chosen)):
            if chosen[point]:
                result += own[point]
        for connector in range(len(first)):
            if before[last[connector] + 1] > before[first[connector]]:
                result += weight[connector]
    return int(result)
