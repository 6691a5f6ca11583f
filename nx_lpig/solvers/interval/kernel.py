"""The rules that shrink an instance before the search. Each is quicker than peeling."""

import numpy as np

from nx_lpig.core.arrays import arange, depth, stable_order
from nx_lpig.core.stages import StageLog
from nx_lpig.core.widths import ascending_order
from nx_lpig.solvers.interval.contract import contract
from nx_lpig.solvers.interval.fold import fold
from nx_lpig.solvers.interval.instance import Instance, Reduction

_FEW_POINTS = 64  # up to here, peeling does the work of those rules in less than their fixed cost


def kernelize(instance: Instance, log: StageLog) -> Reduction:
    kernel = contract(instance)
    log.record("contract", **kernel.instance.sizes())
    if kernel.instance.point_count <= _FEW_POINTS:
        return kernel
    for name, rule in ("fold", fold), ("trim", trim), ("contract again", contract):
        if kernel.instance.connector_count:
            kernel = kernel.then(rule)
            log.record(name, **kernel.instance.sizes())
    return kernel


def trim(instance: Instance) -> Reduction:
    """Of a run of points under the same d connectors, keep the d + 1 heaviest.

    Each step within the run spends one of the d, and any point can be swapped for a heavier one.
    """
    size = instance.point_count
    starts_run = np.zeros(size + 1, bool)
    starts_run[instance.first] = starts_run[instance.last + 1] = True
    run_start = np.maximum.accumulate(np.where(starts_run[:size], arange(size), 0))
    heaviest_first = ascending_order(instance.own)[::-1]
    ranked = heaviest_first[stable_order(run_start[heaviest_first])]
    kept = np.zeros(size, bool)
    kept[ranked] = arange(size) - run_start <= depth(instance.first, instance.last + 1, size)
    return instance.keeping(kept)
