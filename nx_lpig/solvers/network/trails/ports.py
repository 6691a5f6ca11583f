"""A trail is a simple path in the network that has a clique of *ports* in place of each node.

There is a port for each end of a street, and a *turn* that weighs 0 from each port to each other.
A node has further ports for starting there, for finishing there, and for being visited. The last
carries the weight of its loops.

A node of three streets can be passed only once, so it stays whole, as does one that is on no cycle.
A trail may still return to it to end there. The path then ends at the *midpoint* of its last
street, which carries that street's weight.
"""

import functools

import numpy as np

from nx_lpig.core.arrays import BoolArray, IntArray, arange, ranges, stable_order, zeros
from nx_lpig.core.incumbent import Incumbent
from nx_lpig.core.memory import require_memory
from nx_lpig.core.query import Query
from nx_lpig.core.sums import sum_by
from nx_lpig.core.widths import packed_alike
from nx_lpig.solvers.network.demands import Problem
from nx_lpig.solvers.network.network import Edges, Network
from nx_lpig.solvers.network.trails.streets import Streets, opposite

_BYTES_PER_TURN = 600  # for the network and the methods that take it


class Ports:
    """The network has the streets' nodes, the ports of arcs, those of ends, and the midpoints.

    A node that is split serves as its own port for being visited.
    """

    def __init__(self, streets: Streets, query: Query) -> None:
        self._streets, self._query = streets, query
        is_gain = streets.is_open & streets.is_loop & (streets.weight > 0) & query.trail
        self._loops = 2 * np.flatnonzero(is_gain[::2])
        may_return = streets.may_be_on_cycle() & query.trail
        degrees = np.bincount(streets.tail[streets.is_street], minlength=streets.size)
        is_split = degrees > 3
        is_uneven = streets.is_open & (streets.weight != opposite(streets.weight))
        is_split[np.concatenate([streets.tail[is_uneven], *query.end_sets()])] = True
        is_split &= np.bincount(streets.tail[may_return], minlength=streets.size) > 0
        may_end_twice = degrees == 3
        may_end_twice[streets.blocks().root] = True  # a ring has no other such node
        may_end_twice &= ~is_split & (not query.closed and len(query.end_sets()) < 2)
        self._has_midpoint = may_return & streets.both_ways(may_end_twice[streets.tail])
        self._is_split, self.turn_count = is_split, int((degrees[is_split] ** 2).sum()) // 2
        self.is_trivial = not may_return.any()

    def require_memory(self) -> None:
        require_memory(_BYTES_PER_TURN * self.turn_count, "The search for a trail")

    def problem(self, best: Incumbent) -> Problem:
        """Its paths are offered to `best` as walks, and its cycles if they are closed trails."""
        network = self._network
        query = self._query.renewed(len(network))._replace(through=self._query.through)
        admits = _is_closed_trail if query.closed else None
        return network, query.between(self._ends), best.part(self.walk, admits=admits)

    def walk(self, path: IntArray) -> IntArray:
        streets, heads = self._streets, np.append(path[1:], path[: int(self._query.closed)])
        pairs = path[: len(heads)] * len(self._network) + heads
        arcs = self._arcs[self._pairs.searchsorted(pairs[np.isin(pairs, self._pairs)])]
        if len(path) == 1 and path[0] >= len(self._home):
            arcs = self._arcs[self._pairs.searchsorted(path * len(self._network))]
        is_second_half = np.append(False, self._has_midpoint[arcs[1:]] & (arcs[1:] == arcs[:-1]))
        arcs = arcs[~is_second_half[: len(arcs)]]
        walk = np.append(streets.tail[arcs[0]] if len(arcs) else self._home[path[0]], arcs)
        if len(loops := self._loops[np.isin(streets.tail[self._loops], path)]):
            nodes, first_visits = np.unique(streets.nodes_of(walk), return_index=True)
            walk = np.insert(walk, 1 + first_visits[nodes.searchsorted(streets.tail[loops])], loops)
        return walk

    @functools.cached_property
    def _network(self) -> Network:
        self.require_memory()
        streets = self._streets
        port, turns = self._split_nodes()
        of_midpoints = streets.weight[::2][self._has_midpoint[::2]]
        loops = sum_by(streets.tail[self._loops], streets.weight[self._loops], streets.size)
        of_ports = zeros(len(self._home) - streets.size)
        weight = np.concatenate([streets.node_weight + loops, of_ports, of_midpoints])
        edges = self._along_streets(port, len(weight)).followed_by(turns)
        if not streets.directed:
            edges = edges.among(edges.tail < edges.head)
        weight, of_edges = packed_alike(weight, edges.weight)
        return Network.from_edges(weight, edges._replace(weight=of_edges), streets.directed)

    def _split_nodes(self) -> tuple[IntArray, Edges]:
        """Where each arc starts in the network, and the turns. Sets each port's `_home`."""
        streets, is_split = self._streets, self._is_split
        has_port = streets.is_street & ~streets.is_loop & is_split[streets.tail]
        is_visited = np.zeros(streets.size, bool)
        is_visited[[*self._query.through, *streets.tail[self._loops]]] = True
        homes = [arange(streets.size), streets.tail[has_port]]
        arrives = [is_visited & is_split, opposite(streets.is_open)[has_port]]
        departs = [is_visited & is_split, streets.is_open[has_port]]
        self._ends = []
        for side, ends in enumerate(self._query.end_sets()):
            split = ends[is_split[ends]]
            ports = sum(map(len, homes)) + arange(len(split))
            self._ends.append(np.append(ends[~is_split[ends]], ports))
            homes.append(split)
            arrives.append(np.full(len(split), side == 0 or not streets.directed))
            departs.append(np.full(len(split), side == 1 or not streets.directed))
        self._home = np.concatenate(homes)
        port = np.where(has_port, streets.size + has_port.cumsum() - 1, streets.tail)
        return port, _turns(self._home, np.concatenate(arrives), np.concatenate(departs))

    def _along_streets(self, port: IntArray, size: int) -> Edges:
        """Of parallel ones, the heaviest. Sets the `_arcs` that the `_pairs` of nodes stand for."""
        streets = self._streets
        arcs = np.flatnonzero(streets.is_open & ~streets.is_loop)
        arcs = arcs[np.argsort(-streets.weight[arcs], kind="stable")]
        halved, whole = arcs[self._has_midpoint[arcs]], arcs[~self._has_midpoint[arcs]]
        midpoint = len(self._home) + self._has_midpoint[::2].cumsum()[halved // 2] - 1
        edges = Edges(port[whole], port[whole ^ 1], streets.weight[whole]).followed_by(
            Edges(port[halved], midpoint, zeros(len(halved))),
            Edges(midpoint, port[halved ^ 1], zeros(len(halved))),
        )
        self._pairs, first = np.unique(edges.tail * size + edges.head, return_index=True)
        self._arcs = np.concatenate([whole, halved, halved])[first]
        return edges.among(first)


def _is_closed_trail(walk: IntArray) -> bool:
    """A cycle of ports may also consist of turns, or go along one street and back."""
    return len(walk) > 1 and len(np.unique(walk[1:] // 2)) == len(walk) - 1


def _turns(home: IntArray, arrives: BoolArray, departs: BoolArray) -> Edges:
    """From each port by which a walk can arrive at a node, to each by which it can depart."""
    ways_in, ways_out = np.flatnonzero(arrives), np.flatnonzero(departs)
    ways_out = ways_out[stable_order(home[ways_out])]
    start, stop = (home[ways_out].searchsorted(home[ways_in], side) for side in ("left", "right"))
    one, other = ways_in.repeat(stop - start), ways_out[ranges(start, stop - start)]
    return Edges(one, other, zeros(len(one))).among(one != other)
