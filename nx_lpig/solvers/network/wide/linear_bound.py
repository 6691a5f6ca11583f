"""A bound from the linear program in which edges and nodes may be used in part.

There is a variable from 0 to 1 for each edge, for each node, and for each node as an end. A node's
edges and ends add up to twice its own use, or in a directed graph to once each way. `cuts.py` adds
rows against stray cycles.

Any prices on the rows give a true bound, so the program need not be solved to the end.
"""

import math
from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from nx_lpig.core.arrays import BoolArray, FloatArray, arange, zeros
from nx_lpig.core.incumbent import Incumbent
from nx_lpig.core.query import Query
from nx_lpig.solvers.network.narrow.tables import Losses
from nx_lpig.solvers.network.network import Network
from nx_lpig.solvers.network.wide.cuts import Cuts
from nx_lpig.solvers.network.wide.primal_dual import Rows, iterate

_STEPS = 100  # between restarts
_MOST_WORK = 2e7  # between restarts, however large the network
_STEP_WORK, _ROUND_WORK = 2, 300  # for each entry of the rows, and for each edge
_IDLE_ROUNDS = 3  # for which a cut may have no price


class LinearBound:
    """The columns are the edges, the nodes, the finishes and, if directed, the starts."""

    def __init__(self, network: Network, query: Query) -> None:
        self._network, self._query, self._cuts = network, query, Cuts(network, query)
        edges, size = network.edges, len(network)
        self._end_columns = len(edges.tail) + size
        bonuses = [query.after, query.before][: 1 + (network.directed and not query.closed)]
        self._gain = network.in_steps(np.concatenate([edges.weight, network.node_weight, *bonuses]))
        self._low, self._high = self._limits()
        self._rows, self._right = self._equations()
        self._equations_count = len(self._right)
        self._use, self._price = self._low.copy(), np.zeros(len(self._right))
        self._idle, self._balance = zeros(len(self._right)), 1.0
        self._least, self._profit = math.inf, np.zeros(len(self._gain))  # at the best prices so far

    def tighten(self, work: float) -> Iterator[int]:
        """A bound on the answers with an edge, after each round, for about `work` nanoseconds."""
        while work > 0:
            step_work = _STEP_WORK * (len(self._rows.column) + 2 * len(self._gain))
            steps = int(min(_STEPS, 10 + _MOST_WORK / step_work))
            self._descend(steps)
            work -= steps * step_work + _ROUND_WORK * len(self._gain) + 3e5
            yield self._bound()
            self._renew_cuts()

    def prices(self) -> tuple[FloatArray, FloatArray]:
        """What each node's edge out, and its edge in, is worth."""
        size = len(self._network)
        return self._price[:size], self._price[size * self._network.directed :][:size]

    def use_of_edges(self) -> FloatArray:
        return self._use[: len(self._network.edges.tail)]

    def useful_edges(self, best: Incumbent) -> BoolArray:
        """The edges of `best`, and all that a heavier answer could have."""
        tail, head, _ = self._network.edges
        loss = (-self._profit).clip(0)
        loss = loss[: len(tail)] + loss[len(tail) + tail] + loss[len(tail) + head]
        is_step = self._network.is_step(best.path, self._query.closed, tail, head)
        return is_step | (loss <= self._loss_at(best.cutoff))

    def losses(self, goal: int, edges: BoolArray) -> Losses:
        """An answer weighs at most the bound less the profits it forgoes and the costs it takes."""
        (tail, head, _), size = self._network.edges.among(edges), len(self._network)
        of_edge, of_node, of_end = np.split(self._profit, [len(edges), self._end_columns])
        half = (-of_node).clip(0) / 2  # what a node costs goes with its two edges or ends
        return Losses(
            edge_used=(-of_edge[edges]).clip(0) + half[tail] + half[head],
            edge_unused=of_edge[edges].clip(0),
            node_unused=of_node.clip(0),
            node_as_end=half + (-of_end).clip(0).reshape(-1, size).min(axis=0),
            allowed=self._loss_at(goal),
        )

    def weight_at_loss(self, loss: float) -> int:
        return math.ceil(Fraction(max(self._least - loss, -1e300)) * self._network.step)

    def _loss_at(self, weight: int) -> float:
        return self._least - float(weight / self._network.step)

    def _limits(self) -> tuple[FloatArray, FloatArray]:
        network, size = self._network, len(self._network)
        low, high = np.zeros(len(self._gain)), np.ones(len(self._gain))
        finishes, starts = self._end_columns, len(low) - size
        if self._query.closed:  # here the ends only say where the one true cycle is
            high[finishes:] = 2
        if self._query.ends and network.directed:
            high[starts:] = 0
        if len(self._query.ends) == 2:
            high[finishes:] = 0
        fixed = [first + end for first, end in zip((starts, finishes), self._query.ends)]
        low[fixed] = high[fixed] = 1
        return low, high

    def _equations(self) -> tuple[Rows, FloatArray]:
        """The degree of each node (out, and then in), and the number of ends."""
        network, edges, size = self._network, self._network.edges, len(self._network)
        count, nodes, sides = len(edges.tail), arange(size), 1 + network.directed
        ends = arange(len(self._gain) - self._end_columns)
        parts = [
            (edges.tail, arange(count), 1),
            (edges.head + size * network.directed, arange(count), 1),
            (arange(sides * size), count + np.tile(nodes, sides), -2 / sides),
            (sides * size + ends // size, self._end_columns + ends, 1),
        ]
        if not self._query.closed:
            parts.append((ends, self._end_columns + ends, 1))
        row, column = (np.concatenate([part[i] for part in parts]) for i in (0, 1))
        value = np.concatenate([np.full(len(part[0]), part[2], float) for part in parts])
        totals = len(ends) // size
        right = np.append(np.zeros(sides * size), np.full(totals, 2 / totals))
        return Rows.from_entries(row, column, value).within(self._high > 0), right

    def _descend(self, steps: int) -> None:
        rows, magnitude = self._rows, np.abs(self._rows.value)
        # With the steps of Pock and Chambolle (2011), the method converges without a line search.
        in_column = np.bincount(rows.column, magnitude, len(self._gain)).clip(1)
        in_row = np.bincount(rows.numbers(), magnitude, len(self._right)).clip(1)
        use, price = self._use.copy(), self._price.copy()
        iterate(
            rows, self._right, self._equations_count, self._gain, self._low, self._high,
            1 / (self._balance * in_column), self._balance / in_row, self._use, self._price, steps,
        )  # fmt: skip
        moved = (in_column * (self._use - use) ** 2).sum()
        repriced = (in_row * (self._price - price) ** 2).sum()
        if min(moved, repriced) > 1e-12:  # let both move at about the same pace
            self._balance = min(max(self._balance**0.7 * (repriced / moved) ** 0.15, 0.01), 100)

    def _bound(self) -> int:
        """At these prices, each variable takes the limit that suits it."""
        rows, price = self._rows, self._price
        profit = self._gain - rows.charges(price, len(self._gain))
        total = (price * self._right).sum() + np.maximum(
            profit * self._low, profit * self._high
        ).sum()
        # A sum of k floats is off by less than k roundings of the sum of their magnitudes.
        magnitude = (
            np.abs(self._gain).sum() + (np.abs(price) * (2 + 2 * np.diff(rows.offsets))).sum()
        )
        total += 2 * magnitude * (len(rows.column) + len(profit)) * 2.0**-52
        if total < self._least:
            self._least, self._profit = total, profit
        return math.floor(Fraction(total) * self._network.step)

    def _renew_cuts(self) -> None:
        self._idle = np.where(self._price == 0, self._idle + 1, 0)
        kept = self._idle <= _IDLE_ROUNDS
        kept[: self._equations_count] = True
        new = self._cuts.violated(self._use).within(self._high > 0)
        self._rows = self._rows.among(kept).followed_by(new)
        self._right = np.append(self._right[kept], np.zeros(len(new)))
        self._price = np.append(self._price[kept], np.zeros(len(new)))
        self._idle = np.append(self._idle[kept], zeros(len(new)))
