"""The problem as the default solver sees it: points with weights, and connectors between them.

A path is a choice of points in which each step, from one chosen point to the next, has a connector
of its own that covers both. It weighs as much as its points and the connectors that touch them.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from nx_lpig.core.arrays import (
    BoolArray,
    IntArray,
    WeightArray,
    arange,
    offsets_of,
    stable_order,
)
from nx_lpig.core.sums import sum_by


@dataclass(frozen=True)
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
    ) -> "Instance":
        single = first == last
        own = sum_by(first[single], weight[single], point_count)
        connectors = (first < last).nonzero()[0]
        order = connectors[stable_order(last[connectors], point_count - first[connectors])]
        return Instance(own, first[order], last[order], weight[order])

    @property
    def point_count(self) -> int:
        return len(self.own)

    @property
    def connector_count(self) -> int:
        return len(self.first)

    @property
    def size(self) -> int:
        return self.point_count + self.connector_count

    def sizes(self) -> dict[str, int]:
        return {"points": self.point_count, "connectors": self.connector_count}

    def total_weight(self) -> int:
        return int(self.own.sum() + self.weight.sum())

    @property
    def dtype(self) -> np.dtype[Any]:
        return self.own.dtype

    def weight_at_points(self, weight: WeightArray) -> WeightArray:
        """For each point, its own weight plus the `weight` of the connectors that cover it."""
        size = self.point_count + 1
        change = sum_by(self.first, weight, size) - sum_by(self.last + 1, weight, size)
        total: WeightArray = self.own + np.cumsum(change[:-1])
        return total

    def touched(self, chosen: BoolArray) -> BoolArray:
        """Which connectors cover a chosen point."""
        before = offsets_of(chosen)
        touched: BoolArray = before[self.last + 1] > before[self.first]
        return touched

    def weight_of(self, chosen: BoolArray) -> int:
        return int(self.own[chosen].sum() + self.weight[self.touched(chosen)].sum())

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
        return self.regrouped(image, before[self.first], before[self.last + 1] - 1)

    def regrouped(self, image: IntArray, first: IntArray, last: IntArray) -> "Reduction":
        """Move point p to ``image[p]`` (-1 drops it) and connector c to ``[first[c], last[c]]``."""
        count = int(image.max(initial=-1)) + 1
        smaller = Instance.from_ranges(count, first, last, self.weight)
        kept = image >= 0
        np.add.at(smaller.own, image[kept], self.own[kept])
        return Reduction(smaller, image)


class Reduction(NamedTuple):
    """A smaller instance, and the point of it (or -1) that stands for each point of the larger."""

    instance: Instance
    image: IntArray

    @staticmethod
    def identity(instance: Instance) -> "Reduction":
        return Reduction(instance, arange(instance.point_count))

    def then(self, further: "Reduction") -> "Reduction":
        return Reduction(further.instance, np.append(further.image, -1)[self.image])

    def expand(self, chosen: BoolArray) -> BoolArray:
        """The choice in the larger instance that a choice in the smaller one stands for."""
        expanded: BoolArray = np.append(chosen, False)[self.image]
        return expanded
