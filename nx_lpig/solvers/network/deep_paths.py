"""A first path: the heaviest way down a depth-first search.

The search goes to the neighbour with the fewest edges first, so as to strand few nodes. Where edges
are plenty and have weights, it takes the heaviest.
"""

import numpy as np

from nx_lpig.core import cython
from nx_lpig.core.adjacency import Adjacency
from nx_lpig.core.arrays import IntArray, full, stable_order, zeros
from nx_lpig.core.query import Query
from nx_lpig.solvers.network.network import Network

if not cython.compiled:
    from nx_lpig.core.native import Floats, Int, Ints

_PLENTY = 12  # edges out of the average node


def deep_path(network: Network, query: Query) -> IntArray:
    """A path from the source or else from node 0, or a cycle through that. There must be one."""
    graph = network.graph
    if len(graph.targets) > _PLENTY * len(graph) and network.edge_weight.any():
        ordered = network.heaviest_first
    else:
        entries = network.entries.among(stable_order(graph.degrees()[graph.targets]))
        ordered = Network.from_edges(network.node_weight, entries, directed=True)
    gain = network.in_steps(ordered.edge_weight + network.node_weight[ordered.graph.targets])

    root, targets = (*query.ends, 0)[0], query.ends[1:]
    goal = targets[0] if targets else root
    after = network.in_steps(query.after) if query.free_ends else network.gains_towards(goal)
    path = _descend(ordered.graph, gain, after, root, goal, network.fewest_nodes(query))
    return np.append(path, np.array(targets, np.int64))


def _descend(
    graph: Adjacency, gain: Floats, after: Floats, root: Int, avoided: Int, fewest_nodes: Int
) -> IntArray:
    offsets: Ints = graph.offsets
    targets: Ints = graph.targets
    next_entry: Ints = graph.offsets.copy()
    parent: Ints = full(len(graph), -1)
    depth: Ints = zeros(len(graph))  # counted in nodes, and 0 for a node that is yet to come
    weight: Floats = np.zeros(len(graph))
    most: float = -np.inf
    node: Int = root
    last: Int = root
    depth[avoided] = depth[root] = 1
    with cython.nogil:
        while node >= 0:
            if next_entry[node] == offsets[node + 1]:
                if depth[node] >= fewest_nodes and weight[node] + after[node] > most:
                    most, last = weight[node] + after[node], node
                node = parent[node]
                continue
            other = targets[next_entry[node]]
            next_entry[node] += 1
            if not depth[other]:
                parent[other], depth[other] = node, depth[node] + 1
                weight[other], node = weight[node] + gain[next_entry[node] - 1], other
    path = zeros(depth[last])
    for i in range(len(path) - 1, -1, -1):
        path[i], last = last, parent[last]
    return path
