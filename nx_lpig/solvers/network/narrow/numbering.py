"""A hash table, and arrays that grow. Import this under ``if not cython.compiled``."""

from typing import Any

import numpy as np

from nx_lpig.core import cython
from nx_lpig.core.arrays import zeros
from nx_lpig.core.memory import fits
from nx_lpig.core.widths import bytes_each
from nx_lpig.errors import TooLargeError

if not cython.compiled:
    from nx_lpig.core.native import Int, Ints, Void

HALF = cython.declare(Int, 2**31 - 1)  # the mask of one of two numbers in a word


@cython.final
@cython.cclass
class Numbering:
    """A hash table that numbers its keys as they come. Each has a `link`, which is -1 at first."""

    count: Int
    key: Ints
    link: Ints
    slots: Ints
    bits: Int

    def __init__(self) -> None:
        self.key, self.link, self.slots = zeros(512), zeros(512), zeros(1024)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def clear(self, expected: Int) -> Void:
        self.count, self.bits = 0, 3
        while 1 << self.bits < 4 * expected:
            self.bits += 1
        self._rebuild()

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-2)
    def number(self, key: Int) -> Int:
        slot = self._slot(key)
        if self.slots[slot] >= 0:
            return self.slots[slot]
        self.slots[slot], self.key[self.count], self.link[self.count] = self.count, key, -1
        self.count += 1
        if 2 * self.count == 1 << self.bits:
            self.bits += 1
            self._rebuild()
        return self.count - 1

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-2)
    def _slot(self, key: Int) -> Int:
        scattered = (key & HALF) * 1327217885 ^ (key >> 31) * 1123411259
        slot: Int = (scattered & HALF) >> (31 - self.bits)
        while self.slots[slot] >= 0 and self.key[self.slots[slot]] != key:
            slot = (slot + 1) & ((1 << self.bits) - 1)
        return slot

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _rebuild(self) -> Void:
        size: Int = 1 << self.bits
        if size > len(self.slots):
            with cython.gil:
                self.key, self.link = grown(self.key, size // 2), grown(self.link, size // 2)
                self.slots = grown(zeros(0), size)
        for slot in range(size):
            self.slots[slot] = -1
        for number in range(self.count):
            self.slots[self._slot(self.key[number])] = number


def grown(array: Any, size: int) -> Any:
    array = np.asarray(array)
    # There are a dozen such arrays, and each may double. Rows are numbered in 31 bits.
    if size > HALF // 2 or not fits(24 * size * bytes_each(array.dtype)):
        raise TooLargeError("the tables for this graph do not fit in memory")
    grown = np.empty(size, array.dtype)
    grown[: len(array)] = array
    return grown
