"""Cycles: chosen points form one exactly when each step has a connector to spare.

Whatever is chosen, the spare may be the node that reaches furthest from the step's first point.
Take those stretches away, and the cycles become paths, each closed by the spare at its last point.
docs/solver.md has the argument.
"""

import heapq

import numpy as np

from nx_lpig.core.arrays import (
    BoolArray,
    IntArray,
    WeightArray,
    arange,
    depth,
    offsets_of,
    ranges,
    stable_order,
)
from nx_lpig.core.incumbent import Incumbent
from nx_lpig.core.model import CliqueModel
from nx_lpig.core.widths import as_integers, extended
from nx_lpig.solvers.interval.contract import contract
from nx_lpig.solvers.interval.instance import Instance
from nx_lpig.solvers.interval.normal_paths import normal_paths
from nx_lpig.solvers.interval.search import choose


def blocks(model: CliqueModel) -> tuple[CliqueModel, IntArray]:
    """The blocks that hold a cycle, as the components of a model, and the node behind each of its.

    A block ends at each gap that fewer than two nodes cross. A cut node gets a copy on each side.
    The points keep their numbers, so some have no nodes.
    """
    size = model.point_count
    block = offsets_of(depth(model.first, model.last, size) < 2)
    start = np.flatnonzero(np.diff(block, prepend=-1))
    copies = block[model.last] - block[model.first] + 1
    rows, home = np.repeat(arange(len(model)), copies), ranges(block[model.first], copies)
    first = np.maximum(model.first[rows], start[home])
    last = np.minimum(model.last[rows], start[home + 1] - 1)
    kept = np.flatnonzero(np.bincount(home)[home] >= 3)
    kept = kept[stable_order(first[kept])]
    return CliqueModel(arange(len(kept)), first[kept], last[kept]), model.node[rows[kept]]


def hamiltonian_points(model: CliqueModel) -> BoolArray | None:
    """Points that touch all of at least three nodes and form a cycle, if there are any."""
    _, first = _spares(model)
    rows = np.flatnonzero(first <= model.last)
    path, fresh_starts = normal_paths(CliqueModel.from_ends(first[rows], model.last[rows]))
    if len(rows) < len(model) - 1 or len(fresh_starts):
        return None
    starts, chosen = first[rows[path]], np.zeros(model.point_count, bool)
    chosen[np.maximum(starts[:-1], starts[1:])] = True
    return chosen


def choose_cycle(model: CliqueModel, weight: WeightArray, method: str, best: Incumbent) -> None:
    """Offer the points of a heaviest cycle. The components of the model must be blocks."""
    spares, first = _spares(model)
    kernel = Instance.from_ranges(model.point_count, first, model.last, weight).then(contract)
    window_ends = np.flatnonzero(np.diff(kernel.image, append=-1))
    serving = model.first[spares].searchsorted(window_ends, side="right") - 1
    closing = as_integers(weight[spares])[serving]
    _choose_last_point(kernel.instance, closing, method, best.part(kernel.expand))


def _spares(model: CliqueModel) -> tuple[IntArray, IntArray]:
    """The rows that reach further than all before them, and each row's first point as no spare."""
    spares = np.flatnonzero(np.diff(np.maximum.accumulate(model.last), prepend=-1))
    first = model.first.copy()
    first[spares] = np.append(model.first[spares[1:]], model.point_count)
    return spares, first


def _choose_last_point(
    instance: Instance, closing: WeightArray, method: str, best: Incumbent
) -> None:
    """Branch and bound on a path's last point p, which earns it ``closing[p]`` more.

    Each branch is a set of last points, and takes one search for a path. If all closing weights
    are equal, the first is the only one.
    """
    # A heap of: minus the bound, the first of the ends, a bound on their paths, the ends.
    branches: list[tuple[int, int, int, IntArray]] = []

    def branch(ends: IntArray, path_bound: int) -> None:
        if len(ends):
            bound = path_bound + int(closing[ends].max())
            heapq.heappush(branches, (-bound, int(ends[0]), path_bound, ends))

    def waiting_bound() -> int:
        return max(best.cutoff - 1, -branches[0][0] if branches else 0)

    branch(arange(instance.point_count), instance.total_weight())
    while waiting_bound() >= best.cutoff:
        _, _, path_bound, ends = heapq.heappop(branches)
        ends = ends[closing[ends] >= best.cutoff - path_bound]
        end, bound = _end_among(instance, closing, ends, method, best.part(others=waiting_bound()))
        for part in np.split(ends, sorted([int(ends.searchsorted(end)), len(ends) // 2])):
            branch(part, min(path_bound, bound))
        if best.deadline.has_passed():
            break
    best.tighten(waiting_bound())


def _end_among(
    instance: Instance, closing: WeightArray, ends: IntArray, method: str, best: Incumbent
) -> tuple[int, int]:
    """Offer a heaviest path that ends between the first and the last of these points.

    Returns its last point, and a bound on such paths.
    """
    low, high = int(ends[0]), int(ends[-1])
    least, most = int(closing[low : high + 1].min()), int(closing[ends].max())
    prefix = instance.keeping(arange(instance.point_count) <= high)
    leafy, leaf_weight = _with_leaf(prefix.instance, low) if low else (prefix.instance, 0)

    def without_leaf(chosen: BoolArray) -> BoolArray:
        chosen = chosen[: high + 1].copy()
        chosen[high] |= not chosen.any()  # the leaf alone is no path
        return chosen

    # Until the search is over, its paths count as if they had the lightest closing.
    paths = best.part(
        lambda chosen: prefix.expand(without_leaf(chosen)),
        gain=least - leaf_weight,
        doubt=most - least,
    )
    choose(leafy, method, paths)
    if not paths.is_found:  # none reaches the cutoff
        return high, paths.bound - leaf_weight
    chosen = without_leaf(paths.path)
    end = int(np.flatnonzero(chosen)[-1])
    best.offer(prefix.expand(chosen), prefix.instance.weight_of(chosen) + int(closing[end]))
    return end, paths.bound - leaf_weight


def _with_leaf(instance: Instance, low: int) -> tuple[Instance, int]:
    """Add a last point that can be reached from `low` on, and that outweighs all the rest."""
    size, leaf_weight = instance.point_count, instance.total_weight() + 1
    own = extended(instance.own, [leaf_weight], 2 * leaf_weight)
    weight = extended(instance.weight, [0], 2 * leaf_weight)
    first, last = np.append(instance.first, low), np.append(instance.last, size)
    return Instance(own, first, last, weight), leaf_weight
