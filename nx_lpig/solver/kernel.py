"""Apply the reductions until they stop paying."""

from nx_lpig.core.stages import StageLog
from nx_lpig.solver.contract import contract
from nx_lpig.solver.fold import fold
from nx_lpig.solver.instance import Instance, Reduction
from nx_lpig.solver.trim import trim


def halved(before: Instance, after: Instance) -> bool:
    return 2 * after.size <= before.size


def kernelize(kernel: Reduction, log: StageLog) -> Reduction:
    while True:
        before = kernel.instance
        for rule in (contract, fold, trim):
            kernel = kernel.then(rule(kernel.instance))
            log.record(rule.__name__, **kernel.instance.sizes())
            if not kernel.instance.connector_count:
                return kernel
        # Every further pass has at most half the work, so all of them together stay near-linear.
        if not halved(before, kernel.instance):
            return kernel
