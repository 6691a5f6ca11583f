"""Turn nodes to pass through, and sets of ends, into a plain question about another network."""

from typing import TypeAlias

import numpy as np

from nx_lpig.core.arrays import IntArray, full, zeros
from nx_lpig.core.incumbent import Incumbent
from nx_lpig.core.query import Query
from nx_lpig.core.widths import as_integers, packed_alike
from nx_lpig.solvers.network.network import Edges, Network

Problem: TypeAlias = tuple[Network, Query, Incumbent]


def made_plain(network: Network, query: Query, best: Incumbent) -> Problem:
    """The same problem with neither."""
    if query.through:
        network, query, best = with_heavy_nodes(network, query, best)
    return with_end_nodes(network, query, best) if query.choices else (network, query, best)


def with_heavy_nodes(network: Network, query: Query, best: Incumbent) -> Problem:
    """Each node to pass gains so much that a path which misses one stays below the floor."""
    network = network.unpacked()
    heavy = max(network.ceiling(query) - best.floor, 0) + 1
    weight = network.node_weight.astype(object)
    weight[[*query.through]] += heavy
    found = best.part(gain=-heavy * len(query.through))
    return network.with_node_weights(weight), query._replace(through=()), found


def with_end_nodes(network: Network, query: Query, best: Incumbent) -> Problem:
    """The path runs from one new node, to another if there are targets."""
    size, sources = len(network), query.choices[0]
    entering, gain = query.before[sources].astype(object), 0
    if len(query.choices) == 1:  # the new node alone must not beat a source alone
        alone = as_integers(network.node_weight[sources]) + entering
        best.offer(sources[[alone.argmax()]], alone.max())
        gain = min(alone.max(), 0)
    network, query = joined_to_ends(network, query, entering - gain)
    return network, query, best.part(lambda path: path[path < size], gain=gain)


def joined_to_ends(
    network: Network, query: Query, entering: IntArray | None = None
) -> tuple[Network, Query]:
    """Each set of ends gets a new node with an edge to each. `entering` weighs the first set's."""
    size, (sources, *others) = len(network), query.choices
    stars = [Edges(full(len(sources), size), sources, zeros(len(sources)))]
    stars += [Edges(ends, full(len(ends), size + 1), zeros(len(ends))) for ends in others]
    if entering is not None:
        stars[0] = stars[0]._replace(weight=entering)
    parts = [network.edges, *stars]
    nodes = np.append(network.node_weight, np.zeros(len(stars), network.node_weight.dtype))
    nodes, *weights = packed_alike(nodes, *(part.weight for part in parts))
    edges = Edges.followed_by(*(part._replace(weight=w) for part, w in zip(parts, weights)))
    query = query.renewed(len(nodes), tuple(range(size, len(nodes))))
    return Network.from_edges(nodes, edges, network.directed), query
