"""The rules that shrink an instance before the search. Each is quicker than peeling."""

from nx_lpig.core.stages import StageLog
from nx_lpig.solvers.interval.contract import contract
from nx_lpig.solvers.interval.fold import fold
from nx_lpig.solvers.interval.instance import Instance, Reduction
from nx_lpig.solvers.interval.trim import trim

_RULES = {"fold": fold, "trim": trim, "contract again": contract}
_FEW_POINTS = 64  # up to here, peeling does the work of those rules in less than their fixed cost


def kernelize(instance: Instance, log: StageLog) -> Reduction:
    kernel = contract(instance)
    log.record("contract", **kernel.instance.sizes())
    for name, rule in _RULES.items() if kernel.instance.point_count > _FEW_POINTS else ():
        if kernel.instance.connector_count:
            kernel = kernel.then(rule)
            log.record(name, **kernel.instance.sizes())
    return kernel
