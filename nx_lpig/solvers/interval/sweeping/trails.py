"""The points that each partial path has chosen, kept as a tree so that paths share their starts."""

import numpy as np

from nx_lpig.core import cython
from nx_lpig.core.arrays import BoolArray, zeros
from nx_lpig.core.memory import require_memory

if not cython.compiled:
    from nx_lpig.core.native import Int, Ints


@cython.final
@cython.cclass
class Trails:
    """A trail is a `point` and the trail `before` it. Trail 0 is empty."""

    point: Ints
    before: Ints
    count: Int

    def __init__(self) -> None:
        self.point, self.before, self.count = zeros(256), zeros(256), 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def extended(self, trail: Int, point: Int) -> Int:
        if self.count == len(self.point):
            with cython.gil:
                require_memory(48 * self.count, "The sweep")
                self.point = np.resize(self.point, 2 * self.count)
                self.before = np.resize(self.before, 2 * self.count)
        self.point[self.count], self.before[self.count] = point, trail
        self.count += 1
        return self.count - 1

    def chosen(self, trail: Int, point_count: Int) -> BoolArray:
        marks: Ints = zeros(point_count)
        while trail:
            marks[self.point[trail]], trail = 1, self.before[trail]
        return np.asarray(marks, bool)
