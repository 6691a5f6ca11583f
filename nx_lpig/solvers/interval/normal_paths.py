"""Normal paths: start at the node that ends first, and always go to the neighbour that ends first.

Starting afresh wherever this gets stuck covers an interval graph with the fewest possible paths
(Arikati and Pandu Rangan, 1990). In particular it finds a Hamiltonian path if there is one.
"""

import numpy as np

from nx_lpig.core import cython
from nx_lpig.core.arrays import IntArray, full, inverse, stable_order, zeros
from nx_lpig.core.model import CliqueModel

if not cython.compiled:
    from nx_lpig.core.native import Int, Ints, Void, check_signals


def normal_paths(model: CliqueModel) -> tuple[IntArray, IntArray]:
    """Every node number, path after path, and the offsets at which the second and later begin."""
    size: Int = len(model)
    by_end: Ints = stable_order(model.last)
    # The rows that start before a row ends are a prefix. None that is still unvisited ends before
    # that row starts, or it would have been preferred to it, so all of them are its neighbours.
    prefix: Ints = model.rows_started()[model.last + 1]
    unvisited: _Minima = _Minima(inverse(np.asarray(by_end)))
    rows, fresh_starts = zeros(size), zeros(size)
    visit: Ints = rows
    starts_path: Ints = fresh_starts
    reachable: Int = size
    work: Int = 0
    with cython.nogil:
        for turn in range(size):
            rank = unvisited.smallest(reachable)
            if rank == size:
                starts_path[turn] = True
                rank = unvisited.smallest(size)
            visit[turn] = by_end[rank]
            unvisited.remove(by_end[rank])
            reachable = prefix[by_end[rank]]
            work = check_signals(work + 40)
    return model.node[rows], np.flatnonzero(fresh_starts)


@cython.final
@cython.cclass
class _Minima:
    """A segment tree over values below `size`, which itself stands for nothing."""

    size: Int
    tree: Ints

    def __init__(self, values: IntArray) -> None:
        self.size = len(values)
        self.tree = np.append(full(self.size, self.size), values)
        for i in range(self.size - 1, 0, -1):
            self.tree[i] = min(self.tree[2 * i], self.tree[2 * i + 1])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def smallest(self, count: Int) -> Int:
        """Among the first `count` values."""
        best, low, high = self.size, self.size, self.size + count
        while low < high:
            best = min(best, self.tree[low], self.tree[high - 1])
            low, high = (low + 1) // 2, high // 2
        return best

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def remove(self, position: Int) -> Void:
        i = self.size + position
        self.tree[i] = self.size
        while i > 1:
            i //= 2
            self.tree[i] = min(self.tree[2 * i], self.tree[2 * i + 1])
