"""The small problem that is left when a path may change only within a region.

Outside the region there remain the path, each stretch of which becomes one edge, and a forest of
detours. The old path is still an answer, so the best one is no lighter.
"""

import numpy as np

from nx_lpig.core.arrays import BoolArray, IntArray, arange, full, ranges
from nx_lpig.core.query import Query
from nx_lpig.solvers.network.merging import Merged
from nx_lpig.solvers.network.network import Edges, Network
from nx_lpig.solvers.network.wide.detours import detours


def cut_out(
    network: Network,
    query: Query,
    path: IntArray,
    ball: IntArray,
    is_favoured: BoolArray,
    preferred: IntArray,
) -> Merged:
    """The ball keeps its favoured pairs of nodes, and detours take pairs in the preferred order."""
    is_inside = np.zeros(len(network), bool)
    is_inside[ball] = True
    if query.closed:
        path = np.roll(path, -is_inside[path].argmax())
    is_free = is_inside[path]
    is_kept = is_free | np.roll(is_free, 1) | np.roll(is_free, -1)
    is_kept[[0, -1]] = True
    kept = np.flatnonzero(is_kept)  # the places on the path whose nodes come first in the region

    one, other, pair_of = network.pairs
    is_barred = np.zeros(len(network), bool)
    is_barred[path] = ~is_free
    is_within = is_inside[one] & is_inside[other]
    is_chosen = is_within & (is_favoured | network.is_step(path, query.closed, one, other))
    free = preferred[~(is_barred[one] | is_barred[other] | is_within)[preferred]]
    is_chosen[free] = detours(one[free], other[free], is_inside.astype(np.int64))
    edges = network.edges.among(np.flatnonzero(is_chosen[pair_of]))

    is_new = np.zeros(len(network), bool)
    is_new[edges.tail] = is_new[edges.head] = True
    is_new[path] = False
    nodes, number = np.append(path[kept], np.flatnonzero(is_new)), full(len(network), -1)
    number[nodes] = arange(len(nodes))
    along = _stretches(network, path, kept, query.closed)
    along = along.among(~(is_free[kept[along.tail]] & is_free[kept[along.head]]))
    edges = along.followed_by(Edges(number[edges.tail], number[edges.head], edges.weight))
    region = Network.from_edges(network.node_weight[nodes], edges, network.directed)

    # An end outside the region stays where it is, which makes the tables far smaller.
    ends = [] if query.closed else [0, len(kept) - 1]
    fixed = [end for i, end in enumerate(ends) if i < len(query.ends) or not is_free[-i]]
    before, after = query.before[nodes], query.after[nodes]
    before[fixed] = after[fixed] = 0
    if is_turned := len(fixed) == 1 and fixed != [0]:
        region, before, after = region.reversed(), after, before

    def with_stretches(order: IntArray) -> IntArray:
        order = order[::-1] if is_turned else order
        place = np.append(kept, len(path) + arange(len(nodes) - len(kept)))[order]
        following = np.roll(order, -1) if query.closed else np.append(order[1:], order[-1])
        step = np.where(np.maximum(order, following) < len(kept), following - order, 0)
        counts = np.where(abs(step) == 1, abs(np.roll(place, -1) - place), 1)
        places = place.repeat(counts) + ranges(0 * counts, counts) * step.repeat(counts)
        return np.append(path, nodes[len(kept) :])[places]

    return Merged(
        region, query._replace(before=before, after=after, ends=tuple(fixed)), with_stretches
    )


def _stretches(network: Network, path: IntArray, kept: IntArray, closed: bool) -> Edges:
    """An edge from each `kept` place on the path to the next, for all that lies between.

    With directions there is an edge back too, if each of its steps has one.
    """
    tails = arange(len(kept) - (not closed))
    heads = (tails + 1) % len(kept)
    if closed:
        path, kept = np.append(path, path[0]), np.append(kept, len(path))
    inner = network.node_weight[path[1:]]
    inner[kept[1:] - 1] = 0
    entries = network.entries_at(path[:-1], path[1:])
    along = Edges(tails, heads, np.add.reduceat(inner + network.edge_weight[entries], kept[:-1]))
    if not network.directed:
        return along
    pair_of = network.pairs.of_edge
    is_two_way = np.bincount(pair_of)[pair_of[entries]] == 2
    inner[is_two_way] += network.weights_of(path[1:][is_two_way], path[:-1][is_two_way])
    back = Edges(heads, tails, np.add.reduceat(inner, kept[:-1]))
    has_back = np.logical_and.reduceat(is_two_way, kept[:-1])
    if closed:  # there and back again is no true cycle, so it must never be the heaviest
        of_node = network.node_weight[path[kept]]
        there_and_back = along.weight + back.weight + of_node[:-1] + of_node[1:]
        has_back &= there_and_back < along.weight.sum() + of_node[1:].sum()
    return along.followed_by(back.among(has_back))
