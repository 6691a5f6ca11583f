"""Deep nesting"""

from tests import families
from tests.benchmarks import measure

COLUMNS = ["Family", "n", "Weights", "Time", "× `sorted(pairs)`", "Goal"]

CASES = [
    ("call tree", "10⁵", lambda seed: families.call_tree(10**5, seed), 3, 10),
    ("call tree", "10⁶", lambda seed: families.call_tree(10**6, seed), 1, 10),
    ("call tree plus 20", "10⁵", lambda seed: families.call_tree_plus_long(10**5, 20, seed), 3, 50),
    (
        "two call trees",
        "10⁴ each",
        lambda seed: families.overlaid_call_trees(10**4, 2, seed),
        8,
        50,
    ),
    ("heavy tail", "10⁶", lambda seed: families.heavy_tail(10**6, seed), 2, 5),
    ("k long, k = 256", "10⁶", lambda seed: families.k_long(10**6, 256, seed), 2, 10),
]


def rows():
    for name, size, family, seeds, limit in CASES:
        inputs = [family(seed) for seed in range(seeds)]
        for kind in ("unit", "1 to 1,000"):
            times = [_times(pairs, kind, seed) for seed, pairs in enumerate(inputs)]
            slowest = max(times, key=lambda pair: pair[0] / pair[1])
            _, time, _, ratio, goal = measure.at_most(name, *slowest, "", limit)
            yield name, size, kind, time, ratio, goal


def _times(pairs, kind, seed):
    weights = None if kind == "unit" else families.random_weights(len(pairs), seed)
    return measure.against_sorting(pairs, weights, repeats=3 if len(pairs) < 10**6 else 1)
