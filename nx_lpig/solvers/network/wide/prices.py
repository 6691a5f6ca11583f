"""What prices on the rows of the linear program prove, whatever floats produced them."""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from nx_lpig.core.arrays import BoolArray, FloatArray
from nx_lpig.solvers.network.narrow.tables import Losses
from nx_lpig.solvers.network.network import Network


class Prices(NamedTuple):
    """In steps, an answer weighs at most `total`, less each profit it forgoes and cost it takes.

    `profit` is by column: the edges, the nodes, and then each node as an end.
    """

    network: Network
    total: float
    profit: FloatArray

    def weight_at_loss(self, loss: float) -> int:
        """The heaviest that an answer can be if it loses this much."""
        return math.floor(Fraction(self.total - loss) * self.network.step)

    def affordable_edges(self, goal: int) -> BoolArray:
        """Those that an answer of this weight could have."""
        tail, head, _ = self.network.edges
        cost = (-self.profit).clip(0)
        of_node = cost[len(tail) :]
        return cost[: len(tail)] + of_node[tail] + of_node[head] <= self._loss_at(goal)

    def losses(self, goal: int, edges: BoolArray) -> Losses:
        """For tables on these edges that ask whether any answer reaches the goal."""
        (tail, head, _), size = self.network.edges.among(edges), len(self.network)
        of_edge, of_node, of_end = np.split(self.profit, [len(edges), len(edges) + size])
        half = (-of_node).clip(0) / 2  # what a node costs goes with its two edges or ends
        return Losses(
            edge_used=(-of_edge[edges]).clip(0) + half[tail] + half[head],
            edge_unused=of_edge[edges].clip(0),
            node_unused=of_node.clip(0),
            node_as_end=half + (-of_end).clip(0).reshape(-1, size).min(axis=0),
            allowed=self._loss_at(goal),
        )

    def _loss_at(self, weight: int) -> float:
        return self.total - float(weight / self.network.step)
