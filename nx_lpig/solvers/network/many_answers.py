"""What `ranking.py` and `lengths.py` share."""

import numpy as np

from nx_lpig.core.arrays import IntArray, least
from nx_lpig.core.deadline import Deadline
from nx_lpig.core.incumbent import Incumbent
from nx_lpig.core.query import Query
from nx_lpig.core.reach import reach
from nx_lpig.solvers.network.demands import joined_to_ends
from nx_lpig.solvers.network.entry import solve
from nx_lpig.solvers.network.interval_network import IntervalNetwork
from nx_lpig.solvers.network.narrow.attempts import Narrow
from nx_lpig.solvers.network.narrow.join_tree import MAX_BOUNDARY
from nx_lpig.solvers.network.narrow.ways import Ways
from nx_lpig.solvers.network.network import Network

# What tables may take, in about nanoseconds. The other way is a search for each node.
_MOST_WORK, _WORK_PER_NODE = 2e9, 5e6


def between_ends(network: Network, query: Query) -> tuple[IntArray, Network, Query]:
    """The nodes that some walk between the ends has, and the same query there, by `choices`."""
    is_useful = np.ones(len(network), bool)
    for side, ends in enumerate(query.end_sets()):
        is_useful &= reach((network.reversed() if side else network).graph, ends).mask()
    nodes = np.flatnonzero(is_useful)
    choices = tuple(nodes.searchsorted(ends[is_useful[ends]]) for ends in query.end_sets())
    part = network.induced(nodes) if 0 < len(nodes) < len(network) else network
    return nodes, part, query.renewed(len(nodes))._replace(choices=choices)


def ways_if_narrow(
    network: Network, query: Query, deadline: Deadline
) -> tuple[Network, Query, Ways] | None:
    """The ways of the tables, and what they ran on: that has a new node for each set of ends."""
    if isinstance(network, IntervalNetwork):
        if network.model.clique_sizes().max() > MAX_BOUNDARY:
            return None
        network = network.listed()
    if query.choices:
        network, query = joined_to_ends(network, query)
    narrow = Narrow(network := network.unpacked(), query)
    work = max(min(_WORK_PER_NODE * len(network), _MOST_WORK), 4 * narrow.quick_work)
    ways = narrow.all_ways(work, Incumbent(deadline=deadline))
    deadline.enforce()
    return None if ways is None else (network, query, ways)


def proved(network: Network, query: Query, deadline: Deadline) -> Incumbent:
    """A search that has settled, with or without a path."""
    deadline.enforce()
    best = Incumbent(network.floor + min(least(query.before), 0), deadline)
    solve(network, query, best)
    if not best.is_settled:
        deadline.enforce()
    assert best.is_settled
    return best
