"""Pairs of plain numbers as an array. For a list of pairs, this can be most of the work.

The pairs may lie anywhere in memory, so each is visited only once.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nx_lpig.core import cython

if not cython.compiled:
    from nx_lpig.core.native import Floats, Int, Ints


def plain_ends(pairs: Sequence[Any]) -> NDArray[Any] | None:
    """A 2×n array of the ends, if they are all ints of 64 bits or all floats."""
    count: Int = len(pairs)
    ends = np.empty(2 * count, np.int64)
    integers: Ints = ends
    floats: Floats = ends.view(np.float64)
    i: Int = 0
    float_count: Int = 0
    try:
        for pair in pairs:
            if i == count or not (isinstance(pair, (tuple, list)) and len(pair) == 2):
                return None
            low, high = pair
            if type(low) is int and type(high) is int:
                integers[i], integers[count + i] = low, high
            elif type(low) is float and type(high) is float:
                floats[i], floats[count + i] = low, high
                float_count += 1
            else:
                return None
            i += 1
    except OverflowError:
        return None
    if i < count or 0 < float_count < count:
        return None
    return (ends.view(np.float64) if float_count else ends).reshape(2, count)
