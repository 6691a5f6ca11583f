"""Two rules that merge nodes of a block whose edges weigh nothing, and keep its optimum."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from nx_lpig.core.adjacency import Adjacency
from nx_lpig.core.arrays import IntArray, arange, full, stable_order, zeros
from nx_lpig.core.model import CliqueModel
from nx_lpig.core.request import Answer
from nx_lpig.core.sums import sum_by
from nx_lpig.solvers.network.network import Network


@dataclass(frozen=True)
class Merged:
    """A smaller network. `expand` turns its paths into those of the one that it was made from."""

    network: Network
    expand: Callable[[list[int]], list[int]] = list

    def lift(self, answer: Answer) -> Answer:
        return answer._replace(path=np.array(self.expand(answer.path.tolist()), np.int64))


def merge_series(merged: Merged) -> Merged:
    """Merge each run of nodes of degree 2.

    A path that enters the run can go on to its other end. If both its ends lie in the run, one of
    them can take all of it. So some heaviest path, and every cycle, takes all of the run or none.
    """
    network, graph = merged.network, merged.network.graph
    is_ring = len(graph.targets) == 2 * len(graph)
    if network.model is not None or not network.has_plain_edges or is_ring:
        return merged
    plain = graph.degrees() == 2
    plain[network.stems()] = False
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

    def expand(path: list[int]) -> list[int]:
        expanded: list[int] = []
        for run in map(runs.__getitem__, path):
            if len(run) == 1 or len(path) == 1:
                forward = True
            elif expanded:
                forward = expanded[-1] in graph.neighbors(run[0])
            else:
                forward = runs[path[1]][0] in graph.neighbors(run[-1])
            expanded += run if forward else run[::-1]
        return merged.expand(expanded)

    kept = image[one] < image[other]
    smaller = Adjacency.from_edges(len(runs), image[one[kept]], image[other[kept]])
    return Merged(_renamed(network, smaller, image), expand)


def merge_twins(merged: Merged) -> Merged:
    """Of the intervals on the same k points keep k + 1, or one if k = 1. It takes in the rest.

    A path that visits one twin can visit all. If two of them are followed by nodes at the same
    point, reversing the stretch between brings them together. So k + 1 separate visits are enough.
    """
    network, stems = merged.network, merged.network.stems()
    assert network.model is not None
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
    smaller = _renamed(network, CliqueModel.from_ends(first[heads], last[heads]), image)
    return Merged(smaller, lambda path: merged.expand([v for run in path for v in runs[run]]))


def _renamed(network: Network, graph: Adjacency | CliqueModel, image: IntArray) -> Network:
    weight, bonus = (sum_by(image, w, len(graph)) for w in (network.node_weight, network.after))
    ends = tuple(image[[*network.ends]].tolist())
    return replace(
        Network.of(graph, weight), before=bonus, after=bonus, ends=ends, closed=network.closed
    )
