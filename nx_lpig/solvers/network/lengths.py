"""The weight of the heaviest path to each node."""

import numpy as np

from nx_lpig.core.arrays import IntArray, arange, full, stable_order
from nx_lpig.core.deadline import Deadline
from nx_lpig.core.query import Query
from nx_lpig.core.widths import as_integers
from nx_lpig.solvers.network.blocks import find_blocks
from nx_lpig.solvers.network.many_answers import between_ends, proved, ways_if_narrow
from nx_lpig.solvers.network.narrow.ways import heaviest_with_each
from nx_lpig.solvers.network.network import Network
from nx_lpig.solvers.network.strong_components import find_arrivals, find_components


def lengths_to_each(
    network: Network, query: Query, deadline: Deadline
) -> tuple[IntArray, list[int]]:
    """The nodes that the query's sources reach, and their lengths. Without sources, from any."""
    nodes, network, query = between_ends(network, query)
    return nodes, (_directed if network.directed else _undirected)(network, query, deadline)


def _directed(network: Network, query: Query, deadline: Deadline) -> list[int]:
    """Once the lengths in a hard component are known, its nodes are starts of those weights."""
    may_start = full(len(network), not query.choices)
    for sources in query.choices:
        may_start[sources] = True
    easier = network
    while True:
        components = find_components(easier.graph)
        found = find_arrivals(
            easier.node_weight, easier.edge_weight, may_start, easier.graph, components
        )
        if not len(hard := np.flatnonzero(found.hard)):
            return as_integers(found.weight).tolist()
        if easier is network and (lengths := _by_tables(network, query, deadline)):
            return lengths
        weight = as_integers(easier.node_weight).astype(object)
        weight[hard], may_start[hard] = _one_by_one(network, query, hard, deadline), True
        easier = easier.with_edges(easier.edges.among(found.hard[easier.edges.head] == 0))
        easier = easier.with_node_weights(weight)


def _undirected(network: Network, query: Query, deadline: Deadline) -> list[int]:
    if lengths := _by_tables(network, query, deadline):
        return lengths
    size = len(network)
    root = find_blocks(network.graph, arange(size)).root
    if not root.any():
        return _one_by_one(network, query, arange(size), deadline)
    found, order = np.empty(size, object), stable_order(root)
    for nodes in np.split(order, np.flatnonzero(np.diff(root[order])) + 1):
        choices = tuple(np.flatnonzero(np.isin(nodes, sources)) for sources in query.choices)
        of_part = query.renewed(len(nodes))._replace(choices=choices)
        found[nodes] = _undirected(network.induced(nodes), of_part, deadline)
    return found.tolist()


def _by_tables(network: Network, query: Query, deadline: Deadline) -> list[int] | None:
    """Go backwards from a new node with an edge to each, and ask what each of those allows."""
    size = len(network)
    query = query._replace(choices=(arange(size), *query.choices))
    if (narrow := ways_if_narrow(network.reversed(), query, deadline)) is None:
        return None
    (tail, head, _), ways = narrow[0].edges, narrow[2]
    first_steps = np.flatnonzero((tail == size) | (head == size))
    first_steps = first_steps[(tail + head)[first_steps].argsort()]
    return (as_integers(heaviest_with_each(ways.weight, ways)[first_steps]) // 2).tolist()


def _one_by_one(network: Network, query: Query, nodes: IntArray, deadline: Deadline) -> list[int]:
    backwards, plain = network.reversed(), query.renewed(len(network))
    queries = (plain.between([node, *query.choices]) for node in nodes[:, None])
    return [proved(backwards, each, deadline).weight for each in queries]
