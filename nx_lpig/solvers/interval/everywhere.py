"""Questions about every component at once. One peeling of the whole line answers nearly all."""

from fractions import Fraction

import numpy as np

from nx_lpig.core.arrays import IntArray, depth, offsets_of, stable_order, zeros
from nx_lpig.core.incumbent import Incumbent
from nx_lpig.core.query import Query
from nx_lpig.core.weighted_model import WeightedModel
from nx_lpig.core.widths import as_integers
from nx_lpig.solvers.interval.components import solve_free
from nx_lpig.solvers.interval.contract import contract
from nx_lpig.solvers.interval.instance import Instance, Reduction
from nx_lpig.solvers.interval.lift import lift
from nx_lpig.solvers.interval.peeling.peel import peel
from nx_lpig.solvers.interval.search import Search


def solve_groups(
    graph: WeightedModel, query: Query, group: IntArray, bests: list[Incumbent]
) -> None:
    """A heaviest path for each group. `group` numbers them by node, and no edge joins two."""
    model, kernel, count = graph.model, _kernel(graph), len(bests)
    peeled = peel(kernel.instance)
    group_at = zeros(kernel.instance.point_count)
    group_at[kernel.image[model.first]] = group[model.node]
    weights = as_integers(peeled.weight)
    most = np.zeros(count, weights.dtype)
    np.maximum.at(most, group_at, weights)
    heaviest = np.flatnonzero(weights == most[group_at])
    top = peeled.piece[heaviest[np.unique(group_at[heaviest], return_index=True)[1]]]
    proved = peeled.bridges[top] == 0
    bests[0].log.record("peel", groups=count, proved=proved.sum())

    chosen = (peeled.piece == top[group_at]) & proved[group_at]
    paths = _split(model.node[lift(model, kernel.expand(chosen), int(proved.sum()))], group, count)
    for best, path, weight in zip(bests, paths, most.tolist()):
        best.tighten(weight)
        if len(path):
            best.offer(path, weight)
            best.log.method = "peel"
    if not proved.all():
        rows = _split(np.arange(len(model)), group[model.node], count)
        for number in np.flatnonzero(~proved):
            nodes = model.node[rows[number]]
            solve_free(graph.induced(rows[number]), query, bests[number].part(nodes.__getitem__))


def find_prices(graph: WeightedModel, best: int) -> dict[int, Fraction]:
    """Prices by node number, at which no relaxed path should weigh `best` plus one."""
    kernel = _kernel(graph)
    instance, peeled = kernel.instance, peel(kernel.instance)
    prices = list(map(Fraction, as_integers(peeled.price).tolist()))
    component = offsets_of(depth(instance.first, instance.last, instance.point_count) == 0)
    for number in np.unique(component[:-1][as_integers(peeled.weight) > best]):
        points = slice(*component.searchsorted([number, number + 1]))
        connectors = slice(*instance.last.searchsorted([points.start, points.stop]))
        first, last = (ends[connectors] - points.start for ends in (instance.first, instance.last))
        part = Instance(instance.own[points], first, last, instance.weight[connectors])
        search = Search(part, "auto", Incumbent())
        fitted, unit = search.proving_prices(best + 1)
        prices[connectors] = [Fraction(price, unit) for price in fitted.tolist()]
    return dict(zip(graph.model.node[kernel.connectors].tolist(), prices))


def _kernel(graph: WeightedModel) -> Reduction:
    model, by_row = graph.model, graph.by_row()
    return Instance.from_ranges(model.point_count, model.first, model.last, by_row).then(contract)


def _split(items: IntArray, label: IntArray, count: int) -> list[IntArray]:
    """The items with each label, in the order given."""
    sizes = np.bincount(label[items], minlength=count)
    return np.split(items[stable_order(label[items])], offsets_of(sizes)[1:-1])
