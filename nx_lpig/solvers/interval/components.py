"""Solve the components heaviest first, and stop when the next cannot beat the best path so far."""

import functools
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from nx_lpig.core.arrays import IntArray, WeightArray, arange, full, ranges, zeros
from nx_lpig.core.model import CliqueModel
from nx_lpig.core.request import Answer, Request
from nx_lpig.core.sums import sum_by
from nx_lpig.core.widths import WIDE, packed, rounded_up
from nx_lpig.solvers.interval.cycle import blocks, choose_cycle
from nx_lpig.solvers.interval.instance import Choice, Instance
from nx_lpig.solvers.interval.lift import lift, lift_cycle
from nx_lpig.solvers.interval.search import choose

_SMALL = 1000  # components up to this size are pooled, since each call has a fixed cost
_FEW_NODES = 200  # up to here, sorting out the components costs more than solving them all


def find_path(model: CliqueModel, weight: WeightArray | None, request: Request) -> Answer:
    """The node numbers of a heaviest path, or none if it falls short of the request's target.

    `weight` is by node number, and None weighs each as 1.
    """
    return _best_component(model, weight, request, closed=False)


def find_cycle(model: CliqueModel, weight: WeightArray | None, request: Request) -> Answer:
    """Like `find_path`. Also empty if there is no cycle."""
    parts, nodes = blocks(model)
    found = _best_component(parts, None if weight is None else weight[nodes], request, closed=True)
    return found._replace(path=nodes[found.path])


def _best_component(
    model: CliqueModel, weight: WeightArray | None, request: Request, *, closed: bool
) -> Answer:
    if weight is not None and weight.dtype != WIDE:
        weight = packed(weight)
    if 0 < len(model) <= _FEW_NODES or len(offsets := model.component_offsets()) == 2:
        return _all_at_once(model, weight, request, closed)
    starts, sizes = offsets[:-1], np.diff(offsets)
    totals = sizes
    if weight is not None:
        component = np.repeat(arange(len(sizes)), sizes)
        totals = rounded_up(sum_by(component, weight[model.node], len(sizes)))
    order = np.argsort(-totals, kind="stable")
    best, bound, done = Answer(zeros(0), 0, 0, "kernel"), 0, 0
    for batch in _batches(order, sizes):
        done += len(batch)
        others = max(bound, int(totals[order[done]]) if done < len(order) else 0)
        batch = batch[totals[batch] >= request.target]
        if not len(batch):
            break
        rows = ranges(starts[batch], sizes[batch])
        part = model.induced(rows)
        nodes = model.node[rows[part.node]]
        request.log.record("components", taken=len(batch), nodes=len(part), points=part.point_count)

        report = functools.partial(_report_at_least, request, best.weight, others)
        part_weight = np.ones(len(part), np.int64) if weight is None else weight[nodes]
        found = _solve(part, part_weight, replace(request, report=report), closed)
        bound = max(bound, found.bound)
        if len(found.path):
            best = found._replace(path=nodes[found.path])
            request = replace(request, target=best.weight + 1)
        if request.expired():
            bound = max(bound, others)
            break
    return best._replace(bound=max(bound, request.target - 1))  # for those that were skipped


def _all_at_once(
    model: CliqueModel, weight: WeightArray | None, request: Request, closed: bool
) -> Answer:
    if closed:  # drop the points that `blocks` left without nodes
        model = CliqueModel.from_ends(*model.ranges())
    request.log.record("components", nodes=len(model), points=model.point_count)
    by_row = full(len(model), 1) if weight is None else weight[model.node]
    rows, found, bound, method = _solve(model, by_row, request, closed)
    return Answer(model.node[rows], found, max(bound, request.target - 1), method)


def _report_at_least(request: Request, weight: int, bound: int, found: int, most: int) -> None:
    request.report(max(weight, found), max(bound, most))


def _solve(model: CliqueModel, weight: WeightArray, request: Request, closed: bool) -> Answer:
    """Here weights and answers are by row."""
    found = (choose_cycle if closed else _choose_path)(model, weight, request)
    if found.weight < request.target:
        return Answer(zeros(0), 0, found.bound, found.program)
    rows = (lift_cycle if closed else lift)(model, found.chosen)
    request.log.record("lift", nodes=len(rows))
    return Answer(rows, found.weight, found.bound, found.program)


def _choose_path(model: CliqueModel, weight: WeightArray, request: Request) -> Choice:
    whole = Instance.from_ranges(model.point_count, model.first, model.last, weight)
    return choose(whole.instance, request)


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
