"""Cycles"""

import nx_lpig
from tests import families, oracles
from tests.benchmarks.measure import best_of, capped, clock, duration, figure

COLUMNS = ["Input", "Time", "× the longest path"]
CAP = 5

NESTED = {
    "heavy tail, 10⁵": lambda: families.heavy_tail(10**5),
    "k long, k = 64, 10⁵": lambda: families.k_long(10**5, 64),
    "call tree, 10⁴": lambda: families.call_tree(10**4),
    "two call trees, 10³ each": lambda: families.overlaid_call_trees(10**3),
    "two call trees, 10⁴ each": lambda: families.overlaid_call_trees(10**4),
}


def rows():
    for folder in ("data", "traces"):
        for row in oracles.expected_rows(folder):
            pairs, groups = oracles.real_intervals(row["file"], folder)
            name = row["file"].partition(".")[0]
            yield name, *_cells(pairs, closed=row.get("closed", "left"), groups=groups)
    for name, family in NESTED.items():
        yield name, *_cells(family())


def _cells(pairs, **options):
    def seconds(function):
        return clock(lambda: function(nx_lpig.IntervalGraph(pairs, **options)))

    if capped(CAP, lambda: seconds(nx_lpig.longest_cycle)) is None:
        return f"over {CAP} s", ""
    timers = (lambda f=f: seconds(f) for f in (nx_lpig.longest_cycle, nx_lpig.longest_path))
    cycle, path = best_of(3, *timers)
    return duration(cycle), f"{figure(cycle / path)} ×"
