"""Directed graphs. Only the hard strong components, and what lies between them, need a search.

Those nodes are the *core*. A path that meets it does so in one stretch, and the heaviest ways into
and out of each of its nodes are found beforehand.
"""

import numpy as np

from nx_lpig.core.arrays import IntArray, full
from nx_lpig.core.incumbent import Incumbent
from nx_lpig.core.query import Query
from nx_lpig.core.reach import reach
from nx_lpig.core.sums import heaviest, total
from nx_lpig.core.widths import HEADROOM, as_integers
from nx_lpig.solvers.network.deep_paths import deep_path
from nx_lpig.solvers.network.network import Edges, Network
from nx_lpig.solvers.network.passes import Passes
from nx_lpig.solvers.network.strong_components import (
    Arrivals,
    Components,
    find_arrivals,
    find_components,
)


def directed_path(network: Network, query: Query, best: Incumbent) -> None:
    """First keep only the nodes and edges that lie on some walk between the ends."""
    if not query.ends:
        return _path(network, query, best)
    source, *targets = query.ends
    leads_astray = (network.edges.head == source) | np.isin(network.edges.tail, targets)
    network = network.with_edges(network.edges.among(~leads_astray))
    useful = reach(network.graph, [source]).mask()
    if not useful[targets].all():
        return best.settle()
    if targets:
        useful &= reach(network.reversed().graph, targets).mask()
    nodes = np.flatnonzero(useful)
    query = query.renewed(len(nodes), tuple(nodes.searchsorted(query.ends).tolist()))
    _path(network.induced(nodes), query, best.part(nodes.__getitem__))


def _path(network: Network, query: Query, best: Incumbent) -> None:
    components = find_components(network.graph)
    forward = arrivals_from(network, components, query.ends[:1])
    lasts = np.array(query.ends[1:] or np.flatnonzero(forward.link >= 0), np.int64)
    if len(lasts := lasts[forward.link[lasts] >= 0]):
        last = lasts[heaviest(forward.weight[lasts])]
        best.offer(np.array(forward.way_to(last)[::-1]), total(forward.weight[last : last + 1]))
    hard = np.flatnonzero(forward.hard)
    best.log.record("components", components=len(components.offsets) - 1, hard=len(hard))
    best.log.method = "components"
    if not len(hard):
        return best.settle()

    backwards = network.reversed()
    backward = arrivals_from(backwards, components.reversed(), query.ends[1:])
    network = network.unpacked()
    network.offer(deep_path(network, query), query, best)
    hard = np.flatnonzero(forward.hard | backward.hard)
    nodes = np.flatnonzero(reach(network.graph, hard).mask() & reach(backwards.graph, hard).mask())

    def with_ways(path: IntArray) -> IntArray:
        if not (inner := nodes[path[path < len(nodes)]].tolist()):
            return np.array(query.ends)
        way_in = forward.way_to(forward.entered_from[inner[0]])[::-1]
        return np.array([*way_in, *inner, *backward.way_to(backward.entered_from[inner[-1]])])

    # The core's new source weighs 0, so all in the core is weighed less the true one.
    start = sum(network.node_weight[[*query.ends[:1]]].tolist())
    forward = forward._replace(entering=as_integers(forward.entering) - start)
    core, of_core = _core(network.induced(nodes), query, nodes, forward, backward)
    Passes(core, of_core, best.part(with_ways, gain=start)).solve_whole()


def arrivals_from(network: Network, components: Components, sources: tuple[int, ...]) -> Arrivals:
    """Without sources, a path may start anywhere."""
    may_start = full(len(network), not sources)
    may_start[[*sources]] = True
    return find_arrivals(
        network.node_weight, network.edge_weight, may_start, network.graph, components
    )


def _core(
    core: Network, query: Query, nodes: IntArray, forward: Arrivals, backward: Arrivals
) -> tuple[Network, Query]:
    """The ways in and out are bonuses, or for a fixed end the edges of a new node."""
    size, ways = len(nodes), [as_integers(side.entering[nodes]) for side in (forward, backward)]
    if query.ends and size * int(max(abs(way).max() for way in ways)) * HEADROOM >= 2**63:
        # Many of the new edges may stand for one way, so their sum can pass that of all weights.
        core, ways = core.unpacked(object), [way.astype(object) for way in ways]
    edges, ends = core.edges, tuple(range(size, size + len(query.ends)))
    for side, end in enumerate(ends):
        possible = np.flatnonzero((forward, backward)[side].is_entered[nodes])
        star = Edges(full(len(possible), end), possible, ways[side][possible])
        edges, ways[side] = edges.followed_by(star.reversed() if side else star), 0 * ways[side]
    none = np.zeros(len(ends), core.node_weight.dtype)
    weight, before, after = (np.append(values, none) for values in (core.node_weight, *ways))
    query = query._replace(before=before, after=after, ends=ends)
    return Network.from_edges(weight, edges, directed=True), query


def directed_cycle(network: Network, query: Query, best: Incumbent) -> None:
    """A cycle lies within one strong component."""
    components, edges = find_components(network.graph), network.edges
    number, offsets = components.numbers(), components.offsets
    network = network.with_edges(edges.among(number[edges.tail] == number[edges.head])).unpacked()
    cyclic = np.flatnonzero(np.diff(offsets) > 1)
    parts = [components.nodes[offsets[c] : offsets[c + 1]] for c in cyclic]
    Passes(network, query, best).heaviest_cycle(parts)
