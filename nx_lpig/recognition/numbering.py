"""Turn neighbours into node numbers. On an explicit graph this is most of the work.

Where no two nodes share a hash, the hash names the node. Looking all hashes up at once is several
times faster than a dict, which waits for memory on each neighbour in turn.
"""

import itertools
from collections.abc import Collection, Hashable, Sequence

import numpy as np

from nx_lpig.core import cython
from nx_lpig.core.arrays import IntArray, arange, zeros

if not cython.compiled:
    from nx_lpig.core.native import Int, Ints, check_signals

_Rows = Sequence[Collection[Hashable]]

_GOLDEN_RATIO = np.uint64(0x9E3779B97F4A7C15)  # multiplying by it scatters regular hashes


def number_neighbors(nodes: Sequence[Hashable], rows: _Rows, count: int) -> IntArray:
    """The position in `nodes` of each of the `count` entries of the rows."""
    known = _hashes([nodes], len(nodes))
    order = np.argsort(known)
    if not np.diff(known[order]).all():
        number = dict(zip(nodes, range(len(nodes))))
        neighbors = itertools.chain.from_iterable(rows)
        return np.fromiter(map(number.__getitem__, neighbors), np.int64, count)

    wanted = _hashes(rows, count)
    bits = len(nodes).bit_length() + 2
    table = zeros(1 << bits)
    table[_slots(known, bits)] = arange(len(nodes))
    numbers = table[_slots(wanted, bits)]
    displaced = np.flatnonzero(known[numbers] != wanted)
    numbers[displaced] = order[np.searchsorted(known[order], wanted[displaced])]
    return numbers


def _hashes(rows: _Rows, count: Int) -> IntArray:
    hashes = zeros(count)
    filled: Ints = hashes
    i: Int = 0
    work: Int = 0
    for row in rows:
        for node in row:
            if i == count:  # compiled code would write past the end
                raise RuntimeError("the graph changed while it was being read")
            filled[i] = hash(node)
            i += 1
        work = check_signals(work + len(row))
    return hashes


def _slots(hashes: IntArray, bits: int) -> IntArray:
    scattered = hashes.view(np.uint64) * _GOLDEN_RATIO
    scattered >>= np.uint64(64 - bits)
    return scattered.view(np.int64)
