"""Cycles, against the longest path"""

import functools

import nx_lpig
from tests import families, oracles
from tests.benchmarks.measure import best_of, clock, duration, figure

COLUMNS = ["Input", "Unit weights", "Whole weights"]

NESTED = {
    "heavy tail, 10⁵": lambda: families.heavy_tail(10**5),
    "k long, k = 64, 10⁵": lambda: families.k_long(10**5, 64),
    "call tree, 10⁵": lambda: families.call_tree(10**5),
    "call tree plus 500, 10⁵": lambda: families.call_tree_plus_long(10**5, 500),
    "two call trees, 10⁵ each": lambda: families.overlaid_call_trees(10**5),
    "chained windows, 10⁵": lambda: families.chained_windows(10**5),
    "14,000 points under 5,500 long": lambda: families.points_under_long(14_000, 5500),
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
    def seconds(function, weights):
        return clock(lambda: function(nx_lpig.IntervalGraph(pairs, **options), node_weight=weights))

    functions = nx_lpig.longest_cycle, nx_lpig.longest_path
    for weights in (None, families.random_weights(len(pairs))):
        cycle, path = best_of(3, *(functools.partial(seconds, f, weights) for f in functions))
        yield f"{duration(cycle)}, {figure(cycle / path)} ×"
