"""Solve the components heaviest first, and stop when the next cannot beat the best path so far."""

from collections.abc import Iterator

import numpy as np

from nx_lpig.core.arrays import BoolArray, IntArray, WeightArray, arange, ranges
from nx_lpig.core.incumbent import Incumbent, best_first
from nx_lpig.core.model import CliqueModel
from nx_lpig.core.query import Query
from nx_lpig.core.sums import sum_by
from nx_lpig.core.weighted_model import WeightedModel
from nx_lpig.core.widths import rounded_up
from nx_lpig.solvers.interval.cycle import blocks, choose_cycle
from nx_lpig.solvers.interval.instance import Instance
from nx_lpig.solvers.interval.lift import lift, lift_cycle
from nx_lpig.solvers.interval.search import choose

_SMALL = 1000  # components up to this size are pooled, since each call has a fixed cost
_FEW_NODES = 200  # up to here, sorting out the components costs more than solving them all


def solve_free(graph: WeightedModel, query: Query, best: Incumbent) -> None:
    """A cycle, or a path with free ends and no bonuses."""
    if query.closed:
        parts, nodes = blocks(graph.model)
        graph = WeightedModel(parts, None if graph.weight is None else graph.weight[nodes])
        best = best.part(nodes.__getitem__)
    model, weight = graph.model, graph.by_row()
    if 0 < len(model) <= _FEW_NODES or len(offsets := model.component_offsets()) == 2:
        if query.closed:  # drop the points that `blocks` left without nodes
            model = CliqueModel.from_ends(*model.ranges())
            weight = graph._replace(model=model).by_row()
        return _solve(model, weight, model.node, query, best)
    starts, sizes = offsets[:-1], np.diff(offsets)
    totals = sizes
    if graph.weight is not None:
        totals = rounded_up(sum_by(arange(len(sizes)).repeat(sizes), weight, len(sizes)))
    batches = list(_batches(np.argsort(-totals, kind="stable"), sizes))

    def attempt(i: int, case: Incumbent) -> None:
        batch = batches[i][totals[batches[i]] >= case.cutoff]
        rows = ranges(starts[batch], sizes[batch])
        part = model.induced(rows)
        rows = rows[part.node]
        _solve(part, weight[rows], model.node[rows], query, case.part(others=case.cutoff - 1))

    best_first([int(totals[batch[0]]) for batch in batches], attempt, best)


def _solve(
    model: CliqueModel, weight: WeightArray, node: IntArray, query: Query, best: Incumbent
) -> None:
    """`weight` and `node` are by row."""
    best.log.record("components", nodes=len(model), points=model.point_count)

    def nodes_of(chosen: BoolArray) -> IntArray:
        rows = (lift_cycle if query.closed else lift)(model, chosen)
        best.log.record("lift", nodes=len(rows))
        return node[rows]

    if query.closed:
        return choose_cycle(model, weight, query.method, best.part(nodes_of))
    whole = Instance.from_ranges(model.point_count, model.first, model.last, weight)
    choose(whole.instance, query.method, best, nodes_of)


def _batches(order: IntArray, sizes: IntArray) -> Iterator[IntArray]:
    """Split `order` into large components on their own, and ever larger pools of small ones."""
    start, pool = 0, 1
    while start < len(order):
        batch = order[start : start + pool]
        large = np.flatnonzero(sizes[batch] > _SMALL)
        if len(large):
            batch = batch[: max(large[0], 1)]
        else:
            pool *= 4
        yield batch
        start += len(batch)
