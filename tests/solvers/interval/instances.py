"""Small hard instances, and what the table says of them."""

import itertools
import random

import numpy as np
import pytest
from families import call_tree_plus_long, chained_windows, k_long, overlaid_call_trees
from oracles import random_pairs

from nx_lpig.core.model import CliqueModel
from nx_lpig.core.widths import packed
from nx_lpig.solvers.interval.contract import contract
from nx_lpig.solvers.interval.instance import Instance
from nx_lpig.solvers.interval.table import solve_by_table

WEIGHTS = {
    "unit": lambda rng: 1,
    "small": lambda rng: rng.randrange(3),
    "varied": lambda rng: rng.randint(1, 1000),
    "near the 64-bit limit": lambda rng: rng.randrange(2**50),
    "128 bits": lambda rng: 2**70 * rng.randrange(3) + rng.randrange(3),
    "unbounded": lambda rng: 2**130 * rng.randrange(3) + rng.randrange(3),
}
every_kind_of_weight = pytest.mark.parametrize("kind", WEIGHTS)


def hard_pairs(seed, size):
    return [
        lambda: random_pairs(random.Random(seed), size),
        lambda: call_tree_plus_long(size, 3, seed),
        lambda: overlaid_call_trees(size // 2, 2, seed),
        lambda: k_long(size, 4, seed),
        lambda: chained_windows(size, seed),
        lambda: [(x, x) for x in range(size)] + [(seed % 7, size - 3), (size // 2, size), (2, 9)],
    ][seed % 6]()


def instance_of(pairs, weights=None):
    left, right = np.array(pairs).T.copy()
    model = CliqueModel.from_ends(left, right)
    weight = packed(np.array(weights or [1] * len(pairs), object))
    return Instance.from_ranges(
        model.point_count, model.first, model.last, weight[model.node]
    ).instance


def cases(kind, count=24):
    """Instances with a connector, each with its optimum and a source of more randomness."""
    for seed in range(count):
        rng = random.Random(seed)
        pairs = hard_pairs(seed, rng.randint(12, 60))
        instance = instance_of(pairs, [WEIGHTS[kind](rng) for _ in pairs])
        if instance.connector_count:
            yield instance, instance.weight_of(solve_by_table(instance)), rng


def kernels(kind, count=24):
    """The same, contracted."""
    for instance, optimum, rng in cases(kind, count):
        if (kernel := contract(instance).instance).connector_count:
            yield kernel, optimum, rng


def is_path(instance, chosen):
    """Whether each step has a connector of its own."""
    unspent = sorted(zip(instance.last.tolist(), instance.first.tolist()))
    for here, there in itertools.pairwise(np.flatnonzero(chosen).tolist()):
        if not (usable := [c for c in unspent if c[1] <= here and there <= c[0]]):
            return False
        unspent.remove(usable[0])
    return True


def path_weight(instance, chosen):
    assert is_path(instance, chosen)
    return instance.weight_of(chosen)
