"""Rows that a fractional answer breaks and every true one keeps.

A path is closed into a cycle by a *link* from each of its ends to an added root. The other links
are the pairs of adjacent nodes. Each family of cuts says something about the links that cross the
border of a set of nodes.
"""

import numpy as np

from nx_lpig.core.adjacency import Adjacency
from nx_lpig.core.arrays import (
    FloatArray,
    IntArray,
    arange,
    full,
    inverse,
    offsets_of,
    ranges,
    stable_order,
)
from nx_lpig.core.deadline import check_deadline
from nx_lpig.core.query import Query
from nx_lpig.solvers.network.network import Network
from nx_lpig.solvers.network.wide.clusters import Clusters, contract
from nx_lpig.solvers.network.wide.min_cuts import Borders, MinCuts
from nx_lpig.solvers.network.wide.primal_dual import Constraints

_LEAST_VIOLATION = 0.04
_ENTRIES_PER_LINK = 3  # that a family may look at in one call
_FLOW_WORK_PER_LINK = 300


class Cuts:
    """Columns are numbered as in `LinearBound`: the edges, the nodes, and then the ends."""

    def __init__(self, network: Network, query: Query, end_count: int) -> None:
        size, self._random = len(network), np.random.default_rng(0)
        one, other, of_edge = network.pairs
        if query.closed and network.directed:  # two opposite arcs are a cycle
            one, other, of_edge = *network.edges[:2], arange(len(network.edges.tail))
        self._one, self._other, self._closed = one, other, query.closed
        self._nodes = slice(len(of_edge), len(of_edge) + size)
        ends, pairs = arange(end_count), arange(len(one))
        link = np.append(of_edge, len(one) + ends)
        order = stable_order(link)
        columns = np.append(arange(len(of_edge)), self._nodes.stop + ends)[order]
        self._columns = Adjacency(offsets_of(np.bincount(link)), columns)
        owner = np.concatenate([one, other, ends % size])
        order = stable_order(owner)
        others = np.concatenate([other, one, full(end_count, size)])[order]
        self._around = Adjacency(offsets_of(np.bincount(owner, minlength=size)), others)
        self._link_at = np.concatenate([pairs, pairs, len(one) + ends])[order]

    def violated(self, use: FloatArray) -> list[Constraints]:
        """The rows of each family that these values of the columns break."""
        of_link = np.add.reduceat(use[self._columns.targets], self._columns.offsets[:-1])
        found = []
        for family in self._overuse, self._subtours, self._subtours_by_flows, self._parity:
            check_deadline()
            found.append(family(of_link, use[self._nodes]))
        return found

    def _overuse(self, of_link: FloatArray, of_node: FloatArray) -> Constraints:
        """A link is used no more than either of its nodes."""
        link, node = self._link_at, self._around.sources()
        is_over = of_link[link] > of_node[node] + _LEAST_VIOLATION
        over = np.flatnonzero(is_over & (link < len(self._one) if self._closed else True))
        return self._rows(Borders(arange(len(over)), link[over], node[over]), 1, 0, of_source=-1)

    def _subtours(self, of_link: FloatArray, of_node: FloatArray) -> Constraints:
        """A cycle through the root and a node of some set crosses the set's border twice.

        In a query for a cycle, the links to the root only say where the one true cycle is.
        """
        uses = np.sort([of_node[self._one], of_node[self._other]], axis=0) + 1e-3
        scale = uses[0] ** self._random.random() * uses[1] ** self._random.random()
        clusters, _ = self._clusters(of_link, of_node, scale)
        violation = 2 * of_node[clusters.busiest] - clusters.border
        return self._rows(self._most_violated(clusters, violation), -1, 0, of_source=2)

    def _subtours_by_flows(self, of_link: FloatArray, of_node: FloatArray) -> Constraints:
        """Clusters give many at once, and minimum cuts the few that they miss."""
        order = np.argsort(0.05 * self._random.random(len(of_node)) - of_node)
        room, work = _ENTRIES_PER_LINK * len(of_link), _FLOW_WORK_PER_LINK * len(of_link)
        flows = MinCuts(self._around, self._link_at, of_link, room, work)
        borders = flows.around_each(order, 2 * of_node - _LEAST_VIOLATION)
        return self._rows(borders, -1, 0, of_source=2)

    def _parity(self, of_link: FloatArray, of_node: FloatArray) -> Constraints:
        """A cycle crosses a border an even number of times.

        So of an odd set of the border's links it misses one, or else it takes one of the others.
        The set is the links that are more than half used, with the closest call turned if need be.
        """
        is_real = arange(len(of_link)) < len(self._one) if self._closed else True
        of_link = of_link * is_real
        is_taken, doubt = of_link > 0.5, np.minimum(of_link, 1 - of_link).clip(0)
        clusters, contracted = self._clusters(doubt, of_node, 1)
        taken_at = np.bincount(self._around.sources(), is_taken[self._link_at], len(of_node))
        before = offsets_of(taken_at[clusters.line])
        is_even = (before[clusters.start + clusters.size] - before[clusters.start]) % 2 == 0
        closest_call = np.append(doubt[contracted], 0)[clusters.joined_by]
        violation = 1 - clusters.border - is_even * (1 - 2 * closest_call)
        owner, link, sources = self._most_violated(clusters, violation)
        if self._closed:
            owner, link = owner[link < len(self._one)], link[link < len(self._one)]
        closest = np.lexsort((doubt[link], owner))[np.diff(owner, append=-1) != 0]
        is_in_set = is_taken[link]
        is_in_set[closest] ^= np.bincount(owner, is_in_set)[owner[closest]] % 2 == 0
        limits = (np.bincount(owner, is_in_set, len(sources)) - 1.0).clip(0)
        return self._rows(Borders(owner, link, sources), 2.0 * is_in_set - 1, limits)

    def _clusters(
        self, capacity: FloatArray, of_node: FloatArray, scale: FloatArray | int
    ) -> tuple[Clusters, IntArray]:
        """Contract the links of most capacity for their scale first. Gives their order too."""
        links = np.flatnonzero(capacity[: len(self._one)] > 1e-3)
        closeness = (capacity[: len(self._one)] / scale)[links]
        noise = self._random.random() * self._random.random(len(links))
        links = links[np.argsort(-closeness * (1 + noise))]
        one, other, at_entry = self._one[links], self._other[links], capacity[self._link_at]
        return contract(one, other, self._around, at_entry, of_node), links

    def _most_violated(self, clusters: Clusters, violation: FloatArray) -> Borders:
        chosen = np.flatnonzero(clusters.standing_out(violation, _LEAST_VIOLATION))
        worth = violation[chosen] / np.sqrt(clusters.size[chosen])
        chosen = chosen[np.argsort(-worth, kind="stable")]
        start, size, degrees = clusters.start[chosen], clusters.size[chosen], self._around.degrees()
        before = offsets_of(degrees[clusters.line])
        looked_at = (before[start + size] - before[start]).cumsum()
        affordable = looked_at <= _ENTRIES_PER_LINK * before[-1]
        chosen, start, size = chosen[affordable], start[affordable], size[affordable]

        members = clusters.line[ranges(start, size)]
        entries = ranges(self._around.offsets[members], degrees[members])
        owner = arange(len(chosen)).repeat(size).repeat(degrees[members])
        place = np.append(inverse(clusters.line), -1)[self._around.targets[entries]] - start[owner]
        crosses = (place < 0) | (place >= size[owner])
        return Borders(owner[crosses], self._link_at[entries[crosses]], clusters.busiest[chosen])

    def _rows(
        self,
        borders: Borders,
        of_links: FloatArray | int,
        limits: FloatArray | int,
        of_source: int = 0,
    ) -> Constraints:
        """A row for each border, with these factors."""
        (owner, link, source), columns = borders, self._columns
        counts = columns.degrees()[link]
        column = columns.targets[ranges(columns.offsets[link], counts)]
        parts = [(owner.repeat(counts), column, np.full(len(link), of_links).repeat(counts))]
        if of_source:
            parts.append(
                (arange(len(source)), self._nodes.start + source, full(len(source), of_source))
            )
        return Constraints.from_entries(parts, np.full(len(source), limits, float))
