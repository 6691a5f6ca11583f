"""The problem as the default solver sees it: points with weights, and connectors between them.

A path is a choice of points in which each step, from one chosen point to the next, has a connector
of its own that covers both. It weighs as much as its points and the connectors that touch them.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from nx_lpig.core.arrays import BoolArray, IntArray, WeightArray, arange, offsets_of, stable_order
from nx_lpig.core.sums import add_by, total
from nx_lpig.solvers.interval.regrouping import sort_nodes, touched_weight


@dataclass(slots=True)
class Instance:
    """Connector c covers the points ``first[c] < last[c]`` and weighs ``weight[c]``.

    ``own[p]`` is the weight of the nodes at point p alone. Connectors are sorted by last point,
    shorter first, so each comes after those that it contains.
    """

    own: WeightArray
    first: IntArray
    last: IntArray
    weight: WeightArray

    @staticmethod
    def from_ranges(
        point_count: int, first: IntArray, last: IntArray, weight: WeightArray
    ) -> "Reduction":
        """The instance with these nodes, of which those with ``first > last`` are left out.

        In the result, `connectors` refers to these nodes.
        """
        own, order = sort_nodes(weight, first, last, point_count)
        instance = Instance(own, first[order], last[order], weight[order])
        return Reduction(instance, arange(point_count), order)

    @property
    def point_count(self) -> int:
        return len(self.own)

    @property
    def connector_count(self) -> int:
        return len(self.first)

    def sizes(self) -> dict[str, int]:
        return {"points": len(self.own), "connectors": len(self.first)}

    def crossings(self) -> int:
        return int((self.last - self.first).sum())

    def total_weight(self) -> int:
        return total(self.own) + total(self.weight)

    @property
    def dtype(self) -> np.dtype[Any]:
        return self.own.dtype

    def touched(self, chosen: BoolArray) -> BoolArray:
        """Which connectors cover a chosen point."""
        before = offsets_of(chosen)
        touched: BoolArray = before[self.last + 1] > before[self.first]
        return touched

    def weight_of(self, chosen: BoolArray) -> int:
        return touched_weight(self.own, self.weight, self.first, self.last, chosen)

    def mirrored(self) -> tuple["Instance", IntArray]:
        """The instance read from right to left, and the number that each connector had."""
        end = self.point_count - 1
        order = stable_order(end - self.first, self.last)
        first, last = end - self.last[order], end - self.first[order]
        return Instance(self.own[::-1].copy(), first, last, self.weight[order]), order

    def keeping(self, kept: BoolArray) -> "Reduction":
        """Drop every point that is not `kept`."""
        before = offsets_of(kept)
        image = np.where(kept, before[:-1], -1)
        return self.regrouped(int(before[-1]), image, before[self.first], before[self.last + 1] - 1)

    def regrouped(self, size: int, image: IntArray, first: IntArray, last: IntArray) -> "Reduction":
        """Move point p to ``image[p]`` (-1 drops it) and connector c to ``[first[c], last[c]]``."""
        own, order = sort_nodes(self.weight, first, last, size)
        add_by(own, image, self.own)
        return Reduction(Instance(own, first[order], last[order], self.weight[order]), image, order)


class Reduction(NamedTuple):
    """A smaller instance, and how it stands for a larger one.

    Point p of the larger is now ``image[p]``, or -1, and connector c was ``connectors[c]``.
    """

    instance: Instance
    image: IntArray
    connectors: IntArray

    def then(self, rule: Callable[[Instance], "Reduction"]) -> "Reduction":
        further = rule(self.instance)
        image = np.append(further.image, -1)[self.image]
        return Reduction(further.instance, image, self.connectors[further.connectors])

    def expand(self, chosen: BoolArray) -> BoolArray:
        """The choice in the larger instance that a choice in the smaller one stands for."""
        padded = np.zeros(len(chosen) + 1, bool)  # the index -1 finds a point that is not chosen
        padded[:-1] = chosen
        return padded[self.image]
