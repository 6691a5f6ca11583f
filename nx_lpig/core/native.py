"""What the names of native.pxd and weight*.pxi mean in a module that runs uncompiled.

A module that imports from here is compiled when the package is built. Compiled modules neither
check bounds nor accept negative indices.
"""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from nx_lpig.core.deadline import check_deadline
from nx_lpig.core.uncompiled import note_work

Int: TypeAlias = int
Ints: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]
Bool: TypeAlias = bool
Bools: TypeAlias = NDArray[np.bool_]
Void: TypeAlias = None

Weight: TypeAlias = int
Weights: TypeAlias = NDArray[Any]


def view(weights: NDArray[Any]) -> Weights:
    """The array, as a loop over weights of any width can index it."""
    return weights


def check_signals(work: int) -> int:
    """Heed Ctrl-C and the deadline once enough work has piled up, and return the work unchecked."""
    if work < 40_000:
        return work
    note_work()
    check_deadline()
    return 0
