"""Trim: of a run of points under the same d connectors, keep the d + 1 heaviest.

Each step within the run spends one of the d, so a path visits at most d + 1 of its points, and
it can swap any of them for a heavier one.
"""

import numpy as np

from nx_lpig.core.arrays import arange, depth, stable_order
from nx_lpig.core.widths import ascending_order
from nx_lpig.solvers.interval.instance import Instance, Reduction


def trim(instance: Instance) -> Reduction:
    size = instance.point_count
    starts_run = np.zeros(size + 1, bool)
    starts_run[instance.first] = starts_run[instance.last + 1] = True
    run_start = np.maximum.accumulate(np.where(starts_run[:size], arange(size), 0))
    heaviest_first = ascending_order(instance.own)[::-1]
    ranked = heaviest_first[stable_order(run_start[heaviest_first])]
    kept = np.zeros(size, bool)
    kept[ranked] = arange(size) - run_start <= depth(instance.first, instance.last + 1, size)
    return instance.keeping(kept)
