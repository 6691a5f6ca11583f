"""Find the stray cycles of a fractional answer, and the rows that forbid them.

A path that uses a node of some set crosses the set's border twice, where an end inside counts as a
crossing. Sets that fall short are sought among the clusters that form as the most used edges are
contracted one by one, and among the edges themselves.
"""

import numpy as np

from nx_lpig.core.adjacency import Adjacency
from nx_lpig.core.arrays import (
    FloatArray,
    IntArray,
    arange,
    inverse,
    offsets_of,
    ranges,
    stable_order,
)
from nx_lpig.core.query import Query
from nx_lpig.solvers.network.network import Network
from nx_lpig.solvers.network.wide.clusters import overfull_clusters
from nx_lpig.solvers.network.wide.primal_dual import Rows

_LEAST_SHORTFALL = 0.03
_ENTRIES_PER_EDGE = 3  # that one round may add


class Cuts:
    """Columns are numbered as in `LinearBound`. Each row that is found must be 0 or less."""

    def __init__(self, network: Network, query: Query) -> None:
        self._network, self._closed, self._random = network, query.closed, np.random.default_rng(0)
        edges, size = network.edges, len(network)
        owner, other = np.append(edges.tail, edges.head), np.append(edges.head, edges.tail)
        order = stable_order(owner)
        self._around = Adjacency(offsets_of(np.bincount(owner, minlength=size)), other[order])
        self._edge_at = order % len(edges.tail)
        self._one, self._other, self._pair_of = network.pairs

    def violated(self, use: FloatArray) -> Rows:
        count, size = len(self._pair_of), len(self._network)
        of_node, of_ends = use[count : count + size], use[count + size :].reshape(-1, size)
        of_pair = np.bincount(self._pair_of, use[:count]).astype(float)
        found = self._clusters(use, of_pair, of_node, of_ends.sum(axis=0))
        if not (self._closed and self._network.directed):
            for nodes in self._one, self._other:
                found = found.followed_by(self._overused(self._pair_of, 0, of_pair, nodes, of_node))
        if not (self._closed or self._network.directed):
            every = arange(size)
            found = found.followed_by(
                self._overused(every, count + size, of_ends[0], every, of_node)
            )
        return found

    def _overused(
        self,
        group: IntArray,
        first_column: int,
        of_group: FloatArray,
        node: IntArray,
        of_node: FloatArray,
    ) -> Rows:
        """Each group of columns, such as the arcs of a pair, is used no more than its node."""
        is_over = of_group > of_node[node] + _LEAST_SHORTFALL
        row, members = is_over.cumsum() - 1, np.flatnonzero(is_over[group])
        return Rows.from_entries(
            np.append(row[group[members]], row[is_over]),
            np.append(first_column + members, len(self._pair_of) + node[is_over]),
            np.append(np.ones(len(members)), -np.ones(np.count_nonzero(is_over))),
        )

    def _clusters(
        self, use: FloatArray, of_pair: FloatArray, of_node: FloatArray, of_ends: FloatArray
    ) -> Rows:
        size, count = len(of_node), len(self._pair_of)
        uses = np.sort([of_node[self._one], of_node[self._other]], axis=0) + 1e-3
        closeness = of_pair / (uses[0] ** self._random.random() * uses[1] ** self._random.random())
        closeness *= 1 + 0.2 * self._random.random(len(closeness))
        pairs = np.argsort(-closeness, kind="stable")[: np.count_nonzero(of_pair > 1e-3)]
        spare = of_node + of_ends / 2 * self._closed
        line, first, sizes, anchor, shortfall = overfull_clusters(
            self._one[pairs],
            self._other[pairs],
            self._around,
            use[self._edge_at],
            of_node,
            spare,
            _LEAST_SHORTFALL,
        )
        place, degrees = inverse(line), offsets_of(self._around.degrees()[line])
        work = degrees[first + sizes] - degrees[first]
        chosen = np.argsort(-shortfall / np.sqrt(sizes), kind="stable")
        chosen = chosen[work[chosen].cumsum() <= _ENTRIES_PER_EDGE * 2 * count]
        first, sizes, anchor = first[chosen], sizes[chosen], anchor[chosen]

        members, row = line[ranges(first, sizes)], arange(len(first)).repeat(sizes)
        counts = self._around.degrees()[members]
        entries, entry_row = ranges(self._around.offsets[members], counts), row.repeat(counts)
        beyond = place[self._around.targets[entries]] - first[entry_row]
        crosses = (beyond < 0) | (beyond >= sizes[entry_row])
        ends = [start + members for start in range(count + size, len(use), size)]
        column = np.concatenate([count + anchor, self._edge_at[entries[crosses]], *ends])
        value = np.where(arange(len(column)) < len(anchor), 2.0, -1.0)
        rows = np.concatenate([arange(len(anchor)), entry_row[crosses], *[row] * len(ends)])
        return Rows.from_entries(rows, column, value)
