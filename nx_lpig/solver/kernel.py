"""The rules that shrink an instance before the search. Each is quicker than peeling."""

from nx_lpig.core.arrays import arange
from nx_lpig.core.stages import StageLog
from nx_lpig.solver.contract import contract
from nx_lpig.solver.fold import fold
from nx_lpig.solver.instance import Instance, Reduction
from nx_lpig.solver.trim import trim

_RULES = {"contract": contract, "fold": fold, "trim": trim, "contract again": contract}


def kernelize(instance: Instance, log: StageLog) -> Reduction:
    kernel = Reduction(instance, arange(instance.point_count), arange(instance.connector_count))
    for name, rule in _RULES.items():
        if kernel.instance.connector_count:
            kernel = kernel.then(rule)
            log.record(name, **kernel.instance.sizes())
    return kernel
