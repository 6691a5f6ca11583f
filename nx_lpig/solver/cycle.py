"""Cycles: chosen points form one exactly when each step has a connector to spare.

The search is the path's sweep with that one change, until the table would be cheaper. The path's
prices bound every cycle too.
"""

import heapq
from dataclasses import replace

import numpy as np

from nx_lpig.core.arrays import (
    BoolArray,
    IntArray,
    arange,
    depth,
    offsets_of,
    ranges,
    ranges_among,
    stable_order,
)
from nx_lpig.core.model import CliqueModel
from nx_lpig.core.sums import heaviest, sum_over
from nx_lpig.solver.contract import contract, steps_in_windows
from nx_lpig.solver.instance import Instance, Reduction
from nx_lpig.solver.priced import Priced
from nx_lpig.solver.search import Search
from nx_lpig.solver.steps import have_spares

_FIRST_WIDTH = 16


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
    """Points that touch every node and form a cycle, if there are any.

    Each step goes as far as it can without passing an untouched node, or the end of a connector
    that it could spend instead of losing it.
    """
    ends, started = model.last.tolist(), model.rows_started().tolist()
    next_end = np.minimum.accumulate(model.last[::-1])[::-1].tolist()  # among the later rows
    chosen = np.zeros(model.point_count, bool)
    unspent: list[int] = []
    point = touched = 0
    while True:
        chosen[point] = True
        for end in ends[touched : started[point + 1]]:
            heapq.heappush(unspent, end)
        if (touched := started[point + 1]) == len(ends):
            return chosen
        while unspent and unspent[0] <= point:
            heapq.heappop(unspent)
        if len(unspent) < 2:
            return None
        point = min(heapq.heappop(unspent), next_end[touched])


def contract_cycles(instance: Instance) -> Reduction:
    """Contract the windows that are cycles as well: only such a one can always be taken whole."""
    size, first, last = instance.point_count, instance.first, instance.last
    inside = steps_in_windows(size, first, last)
    low, high = ranges_among(inside, first, last - 1)
    weak = inside.copy()
    weak[inside] = ~have_spares(int(inside.sum()) + 1, low, high + 1)[:-1]
    low, high = ranges_among(weak, first, last - 1)
    return instance.contracted(steps_in_windows(size, first[low > high], last[low > high]))


def is_cycle(instance: Instance, chosen: BoolArray) -> bool:
    first, last = ranges_among(chosen, instance.first, instance.last)
    return bool(have_spares(int(chosen.sum()), first, last)[:-1].all())


class CycleSearch(Search):
    """The components of the instance must be blocks."""

    closed = True

    def run(self) -> None:
        instance = self.instance
        if not instance.connector_count:
            return super().run()
        single = heaviest(sum_over(instance.own, instance.first, instance.last, instance.weight))
        self.offer(arange(instance.point_count) == single)
        kernel = contract(instance)
        paths = Search(kernel.instance, replace(self.request, report=lambda weight, bound: None))
        price = np.zeros_like(instance.weight)
        price[kernel.connectors] = paths.peel()
        self.tighten("peel", paths.bound)
        if is_cycle(instance, chosen := kernel.expand(paths.best)):
            self.offer(chosen)
        if self.bound >= self.aim:
            priced, table_cost, width = Priced(instance, price), self.table_cost(), _FIRST_WIDTH
            while self.bound >= self.aim:
                if table_cost <= width * self.pass_cost():
                    return self.table(priced)
                self.sweep(priced, width)
                width *= 4
