"""Keep every connector matched to a step while the steps change, by alternating paths.

A connector that loses its step takes that of another, and so on until one finds a free step. The
steps that such a path can reach form a window. Only the two connectors in it that reach furthest
can widen it, so the search looks at those alone, in O(log n) each.
"""

from nx_lpig.core import cython
from nx_lpig.core.arrays import arange, full, zeros
from nx_lpig.solvers.interval.instance import Instance
from nx_lpig.solvers.interval.steps import match_steps

if not cython.compiled:
    from nx_lpig.core.native import Bool, Int, Ints, Void
    from nx_lpig.core.union_find import find_root

_STEP = cython.declare(Int, 2**32 - 1)
_NEVER = cython.declare(Int, 2**62)


@cython.final
@cython.cclass
class Matching:
    """Which connector takes each step. A step is named by the last point of the piece before it.

    Two segment trees over the steps find the takers that start first and that end last. Their
    entries have the step in the low 32 bits. A free step counts as starting before everything.
    """

    first: Ints
    last: Ints
    taker: Ints  # -1 for a free step, and -2 where there is no step
    earliest: Ints
    latest: Ints
    behind: Ints  # union-find: from a position to the last piece that starts by then

    # The search for an alternating path has found `count` connectors, which reach from `start` to
    # the piece `end`. Each leaves the step `leaves` to the one that it was `found_by`.
    mover: Ints
    leaves: Ints
    found_by: Ints
    count: Int
    start: Int
    end: Int

    def __init__(self, instance: Instance) -> None:
        size: Int = instance.point_count
        self.first, self.last, self.behind = instance.first, instance.last, arange(size)
        self.taker = match_steps(size, instance.first, instance.last)
        self.earliest, self.latest = full(2 * size, _NEVER), full(2 * size, -1)
        room = 2 * instance.connector_count + 1
        self.mover, self.leaves, self.found_by = zeros(room), zeros(room), zeros(room)
        for step in range(size - 1):
            self.assign(step, self.taker[step])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def assign(self, step: Int, connector: Int) -> Void:
        self.taker[step] = connector
        i = len(self.taker) + step
        early: Int = step if connector == -1 else _NEVER
        late: Int = -1
        if connector >= 0:
            early, late = (
                (self.first[connector] + 1) << 32 | step,
                self.last[connector] << 32 | step,
            )
        while self.earliest[i] != early or self.latest[i] != late:
            self.earliest[i], self.latest[i] = early, late
            if i > 1:
                early, late = min(early, self.earliest[i ^ 1]), max(late, self.latest[i ^ 1])
                i //= 2

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def place(self, connector: Int, absent: Int, before: Int) -> Bool:
        """Find the connector a step, as if the piece `absent`, which follows `before`, were gone.

        If there is none, `start` and `end` are left around a window that is tight with that piece.
        """
        self.mover[0], self.count = connector, 1
        self.start = low = high = self.first[connector]
        self.end = self._reach(connector, absent, before)
        leftmost: Int = 0
        rightmost: Int = 0
        while self.start < low or high < self.end:
            if high < self.end:
                finder, i, j, high = rightmost, high, self.end, self.end
            else:
                finder, i, j, low = leftmost, self.start, low, self.start
            early: Int = _NEVER
            late: Int = -1
            i, j = i + len(self.taker), j + len(self.taker)
            while i < j:
                early = min(early, self.earliest[i], self.earliest[j - 1])
                late = max(late, self.latest[i], self.latest[j - 1])
                i, j = (i + 1) // 2, j // 2
            if early >> 32 == 0:
                self._shift(finder, early)
                return True
            if (early >> 32) - 1 < self.start:
                self.start, leftmost = (early >> 32) - 1, self._enlist(early & _STEP, finder)
            if late >= 0:
                step: Int = late & _STEP
                reach = self._reach(self.taker[step], absent, before)
                if reach > self.end:
                    self.end, rightmost = reach, self._enlist(step, finder)
        return False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _reach(self, connector: Int, absent: Int, before: Int) -> Int:
        piece = find_root(self.behind, self.last[connector])
        return before if piece == absent else piece

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _enlist(self, step: Int, finder: Int) -> Int:
        i = self.count
        self.mover[i], self.leaves[i], self.found_by[i] = self.taker[step], step, finder
        self.count += 1
        return i

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _shift(self, i: Int, step: Int) -> Void:
        self.assign(step, self.mover[i])
        while i:
            step, i = self.leaves[i], self.found_by[i]
            self.assign(step, self.mover[i])
