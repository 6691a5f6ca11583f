"""Put the edges of a path or a cycle in order."""

import numpy as np

from nx_lpig.core import cython
from nx_lpig.core.arrays import IntArray, zeros
from nx_lpig.core.query import Query
from nx_lpig.solvers.network.network import Network

if not cython.compiled:
    from nx_lpig.core.native import Int, Ints


def in_order(network: Network, query: Query, tail: IntArray, head: IntArray) -> IntArray:
    """The nodes along these edges of the network, from its source if it has one."""
    if not len(tail):
        return zeros(0)
    nodes = np.concatenate([tail, head])
    around = zeros(len(network))  # the sum of a node's neighbours, so one gives the other
    np.add.at(around, nodes, np.concatenate([head, tail]))
    if query.closed:
        return _walk(around, tail[0], head[0], len(tail))
    starts = tail if network.directed else nodes
    first = [*query.ends, *starts[np.bincount(nodes)[starts] == 1]][0]
    return _walk(around, first, around[first], len(tail) + 1)


def _walk(around: Ints, first: Int, second: Int, length: Int) -> IntArray:
    path = zeros(length)
    node: Ints = path
    node[0], node[1] = first, second
    for i in range(2, length):
        node[i] = around[node[i - 1]] - node[i - 2]
    return path
