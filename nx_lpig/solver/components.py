"""Solve the components heaviest first, and stop when the next cannot beat the best path so far."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from nx_lpig.core.arrays import IntArray, WeightArray, offsets_of, ranges, stable_order, zeros
from nx_lpig.core.model import CliqueModel
from nx_lpig.core.request import Answer, Request
from nx_lpig.core.widths import as_integers
from nx_lpig.solver.search import heaviest_path

_SMALL = 1000  # components up to this size are pooled, since each call has a fixed cost


def find_path(model: CliqueModel, weight: WeightArray | None, request: Request) -> Answer:
    """The node numbers of a heaviest path. `weight` is by node number; None weighs each as 1."""
    weight = None if weight is None else as_integers(weight)
    offsets = model.component_offsets()
    starts, sizes = offsets[:-1], np.diff(offsets)
    totals = sizes if weight is None else np.add.reduceat(weight[model.node], starts)
    best = Answer(zeros(0), 0, 0, "kernel")
    for batch in _batches(np.argsort(-totals, kind="stable"), sizes):
        batch = batch[totals[batch] >= request.target]
        if not len(batch):
            break
        rows = ranges(starts[batch], sizes[batch])
        part = model.induced(rows)
        nodes = model.node[rows[part.node]]
        part_weight = np.ones(len(part), np.int64) if weight is None else weight[nodes]
        request.log.record("components", taken=len(batch), nodes=len(part), points=part.point_count)
        if (found := heaviest_path(part, part_weight, request)) is not None:
            best = found._replace(path=nodes[found.path])
            request = replace(request, target=best.weight + 1)
    return best


def find_paths(
    model: CliqueModel, weight: WeightArray | None, group: IntArray, request: Request
) -> list[Answer]:
    """A heaviest path for each group. `group` numbers them by node, and no edge joins two."""
    answers = []
    by_group = stable_order(group[model.node])
    for rows in np.split(by_group, offsets_of(np.bincount(group))[1:-1]):
        nodes = model.node[rows]
        found = find_path(model.induced(rows), None if weight is None else weight[nodes], request)
        answers.append(found._replace(path=nodes[found.path]))
    return answers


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
