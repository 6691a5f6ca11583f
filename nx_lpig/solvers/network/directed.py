"""Directed graphs. Only the hard strong components, and what lies between them, need a search.

Those nodes are the *core*. A path that meets it does so in one stretch, and the heaviest ways into
and out of each of its nodes are found beforehand.
"""

from dataclasses import replace

import networkx as nx
import numpy as np

from nx_lpig.core.arrays import IntArray, full
from nx_lpig.core.candidates import heavier
from nx_lpig.core.reach import reach
from nx_lpig.core.request import Answer, Request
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


def directed_path(network: Network, request: Request) -> Answer:
    """Raises `NetworkXNoPath` if the source does not lead to the target."""
    if not network.ends:
        return _path(network, request)
    nodes, useful = _within_reach(network)
    found = _path(useful, request)
    return found._replace(path=nodes[found.path])


def _within_reach(network: Network) -> tuple[IntArray, Network]:
    """The nodes and edges that lie on some walk between the ends."""
    source, *targets = network.ends
    leads_astray = (network.edges.head == source) | np.isin(network.edges.tail, targets)
    network = network.with_edges(network.edges.among(~leads_astray))
    useful = reach(network.graph, [source]).mask()
    if not useful[targets].all():
        raise nx.NetworkXNoPath
    if targets:
        useful &= reach(network.reversed().graph, targets).mask()
    nodes = np.flatnonzero(useful)
    ends = tuple(nodes.searchsorted(network.ends).tolist())
    return nodes, replace(network.induced(nodes), ends=ends)


def _path(network: Network, request: Request) -> Answer:
    components = find_components(network.graph)
    forward = _arrivals(network, components, network.ends[:1])
    last = network.ends[1] if len(network.ends) == 2 else heaviest(forward.weight)
    weight = max(total(forward.weight[last : last + 1]), 0)
    path = forward.way_to(last)[::-1] if forward.link[last] >= 0 else []
    best = Answer(np.array(path, np.int64), weight, weight, "components")
    hard = np.flatnonzero(forward.hard)
    request.log.record("components", components=len(components.offsets) - 1, hard=len(hard))
    if not len(hard):
        return best

    backwards = network.reversed()
    backward = _arrivals(backwards, components.reversed(), network.ends[1:])
    network = network.unpacked()
    best = heavier(best, deep_path(network))
    hard = np.flatnonzero(forward.hard | backward.hard)
    nodes = np.flatnonzero(reach(network.graph, hard).mask() & reach(backwards.graph, hard).mask())
    core = _core(network, nodes, forward, backward)

    def report(weight: int, bound: int) -> None:
        request.report(max(weight, best.weight), max(bound, best.weight))

    target = max(request.target, best.weight + 1)
    found = Passes(core, replace(request, target=target, report=report)).solve_whole()
    inner = nodes[found.path[found.path < len(nodes)]].tolist()
    if inner:
        way_in = forward.way_to(forward.entered_from[inner[0]])[::-1]
        inner = [*way_in, *inner, *backward.way_to(backward.entered_from[inner[-1]])]
    best = heavier(best, network.answer(inner, ""))
    return best._replace(bound=max(found.bound, best.weight), method=found.method)


def _arrivals(network: Network, components: Components, sources: tuple[int, ...]) -> Arrivals:
    may_start = full(len(network), not sources)
    may_start[[*sources]] = True
    return find_arrivals(
        network.node_weight, network.edge_weight, may_start, network.graph, components
    )


def _core(network: Network, nodes: IntArray, forward: Arrivals, backward: Arrivals) -> Network:
    """The ways in and out are bonuses, or for a fixed end the edges of a new node."""
    core, size = network.induced(nodes), len(nodes)
    ways = [as_integers(side.entering[nodes]) for side in (forward, backward)]
    if network.ends and size * int(max(way.max() for way in ways)) * HEADROOM >= 2**63:
        # Many of the new edges may stand for one way, so their sum can pass that of all weights.
        core, ways = core.unpacked(object), [way.astype(object) for way in ways]
    edges, ends = core.edges, tuple(range(size, size + len(network.ends)))
    for side, end in enumerate(ends):
        possible = np.flatnonzero(ways[side] >= 0)
        star = Edges(full(len(possible), end), possible, ways[side][possible])
        edges, ways[side] = edges.followed_by(star.reversed() if side else star), 0 * ways[side]
    none = np.zeros(len(ends), core.node_weight.dtype)
    weight, before, after = (np.append(values, none) for values in (core.node_weight, *ways))
    core = replace(core, node_weight=weight, before=before, after=after, ends=ends)
    return core.with_edges(edges)


def directed_cycle(network: Network, request: Request) -> Answer:
    """A cycle lies within one strong component."""
    components, edges = find_components(network.graph), network.edges
    number, offsets = components.numbers(), components.offsets
    network = network.with_edges(edges.among(number[edges.tail] == number[edges.head])).unpacked()
    cyclic = np.flatnonzero(np.diff(offsets) > 1)
    parts = [components.nodes[offsets[c] : offsets[c + 1]] for c in cyclic]
    return Passes(network, request).heaviest_cycle(parts)
