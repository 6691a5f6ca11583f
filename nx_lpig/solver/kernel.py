"""The rules that shrink an instance before the search. Each is quicker than peeling."""

from nx_lpig.core.stages import StageLog
from nx_lpig.solver.contract import contract
from nx_lpig.solver.cycle import contract_cycles
from nx_lpig.solver.fold import fold
from nx_lpig.solver.instance import Reduction
from nx_lpig.solver.trim import trim

_FOR_PATHS = {"contract": contract, "fold": fold, "trim": trim, "contract again": contract}
_FOR_CYCLES = {"contract": contract_cycles, "trim": trim}


def kernelize(kernel: Reduction, log: StageLog, *, closed: bool) -> Reduction:
    for name, rule in (_FOR_CYCLES if closed else _FOR_PATHS).items():
        if kernel.instance.connector_count:
            kernel = kernel.then(rule)
            log.record(name, **kernel.instance.sizes())
    return kernel
