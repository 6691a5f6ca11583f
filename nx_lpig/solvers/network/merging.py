"""Two rules that merge nodes of a block whose edges weigh nothing, and keep its optimum."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from nx_lpig.core.adjacency import Adjacency
from nx_lpig.core.arrays import IntArray, arange, full, stable_order, zeros
from nx_lpig.core.model import CliqueModel
from nx_lpig.core.query import Query
from nx_lpig.core.sums import sum_by
from nx_lpig.solvers.network.interval_network import IntervalNetwork
from nx_lpig.solvers.network.network import Network


class Merged(NamedTuple):
    """A smaller problem. `lift` turns its paths into those of the one that it was made from."""

    network: Network
    query: Query
    lift: Callable[[IntArray], IntArray] = np.asarray


def merge_series(merged: Merged) -> Merged:
    """Merge each run of nodes of degree 2.

    A path that enters the run can go on to its other end. If both its ends lie in the run, one of
    them can take all of it. So some heaviest path, and every cycle, takes all of the run or none.
    """
    network, query, _ = merged
    if isinstance(network, IntervalNetwork) or not network.has_plain_edges or network.floor:
        return merged
    if len((graph := network.graph).targets) == 2 * len(graph):  # a ring
        return merged
    plain = graph.degrees() == 2
    plain[query.stems()] = False
    one, other = graph.sources(), graph.targets
    if not (plain[one] & plain[other]).any():
        return merged

    runs = [[node] for node in np.flatnonzero(~plain).tolist()]
    image = full(len(graph), -1)
    image[~plain] = range(len(runs))
    entering = ~plain[one] & plain[other]
    for previous, node in zip(one[entering].tolist(), other[entering].tolist()):
        run = []
        while image[node] < 0:
            image[node] = len(runs)
            run.append(node)
            previous, node = node, sum(graph.neighbors(node).tolist()) - previous
        if run:
            runs.append(run)

    def expand(path: IntArray) -> list[int]:
        expanded: list[int] = []
        for run in map(runs.__getitem__, path.tolist()):
            if len(run) == 1 or len(path) == 1:
                forward = True
            elif expanded:
                forward = expanded[-1] in graph.neighbors(run[0])
            else:
                forward = runs[path[1]][0] in graph.neighbors(run[-1])
            expanded += run if forward else run[::-1]
        return expanded

    kept = image[one] < image[other]
    smaller = Adjacency.from_edges(len(runs), image[one[kept]], image[other[kept]])
    return _renamed(merged, smaller, image, expand)


def merge_twins(merged: Merged) -> Merged:
    """Of the intervals on the same k points keep k + 1, or one if k = 1. It takes in the rest.

    A path that visits one twin can visit all. If two of them are followed by nodes at the same
    point, reversing the stretch between brings them together. So k + 1 separate visits are enough.
    """
    network, stems = merged.network, merged.query.stems()
    assert isinstance(network, IntervalNetwork)
    first, last = network.model.ranges()
    kind = first * network.model.point_count + last
    kind[stems] = kind.max() + 1 + arange(len(stems))
    order = stable_order(kind)
    rank = arange(len(order)) - kind[order].searchsorted(kind[order])
    span = (last - first)[order]
    starts_run = rank < np.where(span, span + 2, 1)
    image = zeros(len(order))
    image[order] = starts_run.cumsum() - 1
    heads = order[starts_run]
    runs = [run.tolist() for run in np.split(order, np.flatnonzero(starts_run)[1:])]
    smaller = CliqueModel.from_ends(first[heads], last[heads])
    return _renamed(merged, smaller, image, lambda path: [v for run in path for v in runs[run]])


def _renamed(
    merged: Merged,
    graph: Adjacency | CliqueModel,
    image: IntArray,
    expand: Callable[[IntArray], list[int]],
) -> Merged:
    network, query, lift = merged
    weight, bonus = (sum_by(image, w, len(graph)) for w in (network.node_weight, query.after))
    return Merged(
        Network(graph, weight) if isinstance(graph, Adjacency) else IntervalNetwork(graph, weight),
        query.renewed(len(graph), tuple(image[[*query.ends]].tolist()), bonus),
        lambda path: lift(np.array(expand(path), np.int64)),
    )
