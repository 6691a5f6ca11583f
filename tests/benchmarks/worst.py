"""The slowest inputs known"""

import random

from tests import families
from tests.benchmarks import measure

COLUMNS = ["Input", "Weights", "Time", "× `sorted(pairs)`"]
CAP = 120

WEIGHTS = {
    "unit": lambda n: None,
    "1 to 1,000": families.random_weights,
    "floats": lambda n: [random.Random(i).random() for i in range(n)],
}
CASES = [
    ("two call trees, 10⁴ each", lambda: families.overlaid_call_trees(10**4), ["floats"]),
    ("three call trees, 10⁴ each", lambda: families.overlaid_call_trees(10**4, 3), None),
    ("two call trees, 10⁵ each", lambda: families.overlaid_call_trees(10**5), None),
    ("5,000 points under 1,000 long", lambda: families.points_under_long(5000, 1000), None),
    ("call tree of 10⁵ plus 500", lambda: families.call_tree_plus_long(10**5, 500), None),
]


def rows():
    for name, family, kinds in CASES:
        pairs = family()
        for kind in kinds or ["unit", "1 to 1,000"]:
            yield name, kind, *_cells(pairs, WEIGHTS[kind](len(pairs)))


def _cells(pairs, weights):
    times = measure.capped(CAP, lambda: measure.against_sorting(pairs, weights, repeats=1))
    if times is None:
        return f"over {CAP} s", ""
    return measure.duration(times[0]), f"{measure.figure(times[0] / times[1])} ×"
