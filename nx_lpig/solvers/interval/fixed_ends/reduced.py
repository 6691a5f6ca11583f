"""The problem as a small instance without its ends, and the way back to a path.

Folding and trimming rest only on points being interchangeable, so they keep a path's ends too.
Contracting does not, since a window cannot be entered in the middle.
"""

import numpy as np

from nx_lpig.core.arrays import (
    BoolArray,
    IntArray,
    WeightArray,
    arange,
    inverse,
    stable_order,
    zeros,
)
from nx_lpig.core.model import CliqueModel
from nx_lpig.solvers.interval.fixed_ends.ranges import Span, Spans
from nx_lpig.solvers.interval.fixed_ends.rerouting import Route
from nx_lpig.solvers.interval.fixed_ends.traversals import euler_trail
from nx_lpig.solvers.interval.fold import folded
from nx_lpig.solvers.interval.instance import Instance
from nx_lpig.solvers.interval.kernel import trim
from nx_lpig.solvers.interval.lift import lift


class Reduced:
    """Each point of the `instance` stands for a path, through some points of the model."""

    def __init__(self, model: CliqueModel, weight: WeightArray, ends: tuple[int, ...]) -> None:
        self._nodes = nodes = Spans(*model.ranges(), model.point_count)
        self._end_nodes = list(ends)
        guarded = _guarded(nodes, self._end_nodes)
        padded = np.append(weight, np.zeros(len(guarded.first) - len(weight), weight.dtype))
        whole, _, node = Instance.from_ranges(guarded.size, guarded.first, guarded.last, padded)
        image, first, last = folded(whole)
        merged = whole.regrouped(int(image.max()) + 1, image, first, last)
        trimmed = trim(merged.instance)

        # The new point of each old one, and of each node that has become part of a point.
        new_point = np.where(trimmed.image < 0, 0, trimmed.image) - 1
        self._image = new_point[image[1:-1]]
        self._home = np.where(guarded.first == guarded.last, new_point[image[guarded.first]], -1)
        self._home[node[first == last]] = new_point[first[first == last]]

        kernel, node = trimmed.instance, node[merged.connectors[trimmed.connectors]]
        is_node = node < len(weight)
        self._connectors = node[is_node]
        first, last = kernel.first - 1, kernel.last - 1
        self.instance = Instance(
            kernel.own[1:-1].copy(), first[is_node], last[is_node], kernel.weight[is_node]
        )
        guards = np.flatnonzero(~is_node)[node[~is_node].argsort()].reshape(2, -1)
        spans = zip(first[guards[1]].tolist(), last[guards[0]].tolist())
        self.ends: tuple[Span, ...] = tuple(spans)

    def path(self, chosen: BoolArray, route: Route) -> IntArray:
        """The nodes along the route. There are none if its slides have cut off a cycle."""
        count, points = len(route.connectors), arange(int(chosen.sum()))
        trail = euler_trail(np.append(route.tips, points.repeat(2)), len(points), route.start)
        if len(trail) < count + len(points):
            return zeros(0)
        inner, home = self._inner_paths(chosen)
        nodes, turn = np.append(self._connectors[route.connectors], inner), inverse(trail)
        order = stable_order(np.append(turn[:count], turn[count:][home]))
        return np.insert(np.array(self._end_nodes), 1, nodes[order])

    def _inner_paths(self, chosen: BoolArray) -> tuple[IntArray, IntArray]:
        """The nodes within the chosen points in path order, and the number of the point of each."""
        number = np.append(np.where(chosen, chosen.cumsum() - 1, -1), -1)
        (first, last, size), home, image = self._nodes, number[self._home], number[self._image]
        nodes, points = np.flatnonzero(home >= 0), np.flatnonzero(image >= 0)
        line = np.sort(image[points] * size + points)  # one point's path after another
        first = line.searchsorted(home[nodes] * size + first[nodes])
        last = line.searchsorted(home[nodes] * size + last[nodes], "right") - 1
        rows = lift(CliqueModel(nodes, first, last), np.ones(len(line), bool), int(chosen.sum()))
        return nodes[rows], home[nodes[rows]]


def _guarded(nodes: Spans, ends: list[int]) -> Spans:
    """Replace each end by two connectors, to a new point before the line and to one after it.

    They cannot fold, and they keep the points under the end apart from the others.
    """
    first, last, size = nodes.first + 1, nodes.last + 1, nodes.size + 2
    before, after = [0] * len(ends), [size - 1] * len(ends)
    first = np.concatenate([first, before, first[ends]])
    last = np.concatenate([last, last[ends], after])
    last[ends] = -1
    return Spans(first, last, size)
