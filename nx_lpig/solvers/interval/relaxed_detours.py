"""The best relaxed path leaves a real one in *detours*, each between two points that they share.

What a detour gains is linear in a few prices. The prices prove the real path heaviest once no
detour gains. A detour outlives any change to the real path that lies outside it.
"""

from typing import NamedTuple

import numpy as np

from nx_lpig.core.arrays import BoolArray, IntArray, WeightArray, offsets_of
from nx_lpig.core.sums import add_by, times
from nx_lpig.solvers.interval.instance import Instance
from nx_lpig.solvers.interval.relaxation import Relaxation


class Detours(NamedTuple):
    """Detour i lies on the points ``start[i]:stop[i]``, and gains ``constant[i]`` plus its terms.

    A term is `sign` times the price of an `item`: of a connector, or of whichever takes the real
    step from the point ``item - connector_count``. The detours add or leave out each `point`.
    """

    constant: WeightArray
    start: IntArray
    stop: IntArray
    term_of: IntArray
    item: IntArray
    sign: IntArray
    point_of: IntArray
    point: IntArray

    def keeping(self, kept: BoolArray) -> "Detours":
        number, terms, points = offsets_of(kept), kept[self.term_of], kept[self.point_of]
        return Detours(
            *(self.constant[kept], self.start[kept], self.stop[kept]),
            *(number[self.term_of[terms]], self.item[terms], self.sign[terms]),
            *(number[self.point_of[points]], self.point[points]),
        )

    def joined(self, more: "Detours") -> "Detours":
        count = len(self.start)
        more = more._replace(term_of=more.term_of + count, point_of=more.point_of + count)
        return Detours(*map(np.append, self, more))


def find_detours(
    instance: Instance, chosen: BoolArray, tier: IntArray, relaxation: Relaxation
) -> Detours:
    """`tier` is by item. A step that both paths take at the price of one tier is no detour."""
    size, step_tier = instance.point_count, tier[instance.connector_count :]
    visited = relaxation.best_path()
    shared, differs = visited & chosen, visited != chosen
    paid_tier = np.where(relaxation.paid < 0, -1, tier[relaxation.paid])
    ends = np.flatnonzero(np.concatenate([[True], shared, [True]])) - 1
    after = offsets_of(shared)[1:]  # the entry of `ends` at or before each point
    marked = np.zeros(len(ends), bool)
    marked[after[differs | (shared & (paid_tier != step_tier))]] = True
    number, kept = offsets_of(marked), np.flatnonzero(marked)
    inside = np.flatnonzero(marked[after])
    points = inside[differs[inside]]
    real = inside[step_tier[inside] >= 0]
    relaxed = inside[visited[inside] & (paid_tier[inside] >= 0)]
    touched = instance.touched(visited)
    connectors = np.flatnonzero(touched != instance.touched(chosen))
    gained, first = 2 * touched[connectors] - 1, instance.first[connectors]

    constant = np.zeros(len(kept), instance.dtype)
    add_by(constant, number[after[points]], times(instance.own[points], 2 * visited[points] - 1))
    add_by(constant, number[after[first]], times(instance.weight[connectors], gained))
    return Detours(
        constant,
        start=np.maximum(ends[kept], 0),
        stop=np.minimum(ends[kept + 1] + 1, size),
        term_of=number[after[np.concatenate([first, real, relaxed])]],
        item=np.concatenate(
            [connectors, instance.connector_count + real, relaxation.paid[relaxed]]
        ),
        sign=np.append(gained, np.repeat([1, -1], [len(real), len(relaxed)])),
        point_of=number[after[points]],
        point=points,
    )
