"""A bound from the linear program in which edges and nodes may be used in part.

There is a variable from 0 to 1 for each edge, for each node, and for each node as an end. A node's
edges and ends add up to twice its own use, or in a directed graph to once each way. `cuts.py` adds
further rows.

Any prices on the rows give a true bound, so the program need not be solved to the end.
"""

from typing import NamedTuple

import numpy as np

from nx_lpig.core.arrays import FloatArray, arange, zeros
from nx_lpig.core.deadline import check_deadline
from nx_lpig.core.incumbent import Incumbent
from nx_lpig.core.query import Query
from nx_lpig.solvers.network.network import Network
from nx_lpig.solvers.network.wide.cuts import Cuts
from nx_lpig.solvers.network.wide.prices import Prices
from nx_lpig.solvers.network.wide.primal_dual import Constraints, iterate

_STEPS = 70  # between restarts, at each of which the cuts are renewed
_STEP_WORK, _CUTS_WORK, _FIXED_WORK = 1.6, 800, 1e6  # for each entry, each column and each restart
_IDLE_RESTARTS = 5  # for which a cut may have no price
_LEAST_BALANCE, _MOST_BALANCE = 0.3, 30


class Use(NamedTuple):
    """What the program makes of each pair of adjacent nodes, and of each node as an end."""

    of_pair: FloatArray
    of_end: FloatArray


class LinearBound:
    """The columns are the edges, the nodes, the finishes and, if directed, the starts.

    `prices` are the best so far. They hold for the answers that have an edge.
    """

    def __init__(self, network: Network, query: Query) -> None:
        self._network, self._query = network, query
        edges, size = network.edges, len(network)
        self._first_end = len(edges.tail) + size
        bonuses = [query.after, query.before][: 1 + (network.directed and not query.closed)]
        self._gain = network.in_steps(np.concatenate([edges.weight, network.node_weight, *bonuses]))
        self._low, self._high = self._limits()
        self._rows = self._equations()
        self._equation_count = len(self._rows)
        check_deadline()
        self._cuts = Cuts(network, query, len(self._gain) - self._first_end)
        self._use, self._price = self._low.copy(), np.zeros(len(self._rows))
        self._idle, self._balance = zeros(len(self._rows)), 1.0
        self.prices = self._proved()

    def use(self) -> Use:
        pair_of, of_ends = self._network.pairs.of_edge, self._use[self._first_end :]
        of_pair = np.bincount(pair_of, self._use[: len(pair_of)]).astype(float)
        return Use(of_pair, of_ends.reshape(-1, len(self._network)).sum(axis=0))

    def tighten(self, work: float, best: Incumbent) -> None:
        """Go on for about `work` nanoseconds."""
        while work > 0:
            self._descend()
            if (prices := self._proved()).total < self.prices.total:
                self.prices = prices
                best.tighten(prices.weight_at_loss(0))
            if best.is_over:
                return
            self._renew_cuts()
            entries = len(self._rows.column) + 2 * len(self._gain)
            work -= _STEPS * _STEP_WORK * entries + _CUTS_WORK * len(self._gain) + _FIXED_WORK

    def _limits(self) -> tuple[FloatArray, FloatArray]:
        query, size = self._query, len(self._network)
        low, high = np.zeros(len(self._gain)), np.ones(len(self._gain))
        finishes, starts = self._first_end, len(low) - size
        if query.closed:  # here the ends only say where the one true cycle is
            high[finishes:] = 2
        if query.ends and self._network.directed:
            high[starts:] = 0
        if len(query.ends) == 2:
            high[finishes:] = 0
        fixed = [first + end for first, end in zip((starts, finishes), query.ends)]
        low[fixed] = high[fixed] = 1
        return low, high

    def _equations(self) -> Constraints:
        """The degree of each node (out, and then in), and the number of ends."""
        network, edges, size = self._network, self._network.edges, len(self._network)
        count, nodes, sides = len(edges.tail), arange(size), 1 + network.directed
        ends = arange(len(self._gain) - self._first_end)
        parts = [
            (edges.tail, arange(count), 1),
            (edges.head + size * network.directed, arange(count), 1),
            (arange(sides * size), count + np.tile(nodes, sides), -2 / sides),
            (sides * size + ends // size, self._first_end + ends, 1),
        ]
        if not self._query.closed:
            parts.append((ends, self._first_end + ends, 1))
        totals = len(ends) // size
        right = np.append(np.zeros(sides * size), np.full(totals, 2 / totals))
        return Constraints.from_entries(parts, right).within(self._high > 0)

    def _descend(self) -> None:
        rows, magnitudes = self._rows, self._rows.magnitudes()
        # With the steps of Pock and Chambolle (2011), the method converges without a line search.
        in_column = magnitudes.charges(np.ones(len(rows)), len(self._gain)).clip(1)
        in_row = magnitudes.times(np.ones(len(self._gain))).clip(1)
        use, price = self._use.copy(), self._price.copy()
        iterate(
            rows, self._equation_count, self._gain, self._low, self._high,
            1 / (self._balance * in_column), self._balance / in_row, use, price, _STEPS,
        )  # fmt: skip
        moved = (in_column * (self._use - use) ** 2).sum()
        repriced = (in_row * (self._price - price) ** 2).sum()
        if min(moved, repriced) > 1e-12:  # let both move at about the same pace
            balance = self._balance**0.7 * (2 * repriced / moved) ** 0.15
            self._balance = min(max(balance, _LEAST_BALANCE), _MOST_BALANCE)
        self._use, self._price = use, price

    def _proved(self) -> Prices:
        """Each variable takes its better limit. Any prices will do, once no cut's is negative."""
        rows, price = self._rows, np.nan_to_num(self._price).clip(-1e100, 1e100)
        price[self._equation_count :] = price[self._equation_count :].clip(0)
        profit = self._gain - rows.charges(price, len(self._gain))
        total = (price * rows.right).sum() + np.maximum(
            profit * self._low, profit * self._high
        ).sum()
        # A sum of k floats is off by less than k roundings of the sum of their magnitudes.
        magnitude = (
            np.abs(self._gain).sum() + (np.abs(price) * (2 + 3 * np.diff(rows.offsets))).sum()
        )
        total += 2 * magnitude * (len(rows) + len(profit)) * 2.0**-52
        return Prices(self._network, float(total), profit)

    def _renew_cuts(self) -> None:
        new = Constraints.stacked(self._cuts.violated(self._use)).within(self._high > 0)
        idle = np.where(self._price == 0, self._idle + 1, 0)
        kept = (idle <= _IDLE_RESTARTS) | (arange(len(idle)) < self._equation_count)
        new = new.unlike(rows := self._rows.among(kept))  # a cut is found until its price has risen
        self._rows = Constraints.stacked([rows, new])
        self._price = np.append(self._price[kept], np.zeros(len(new)))
        self._idle = np.append(idle[kept], zeros(len(new)))
