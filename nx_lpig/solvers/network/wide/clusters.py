"""The clusters of a fractional answer that hold more edges than a path could have in them."""

import numpy as np

from nx_lpig.core import cython
from nx_lpig.core.adjacency import Adjacency
from nx_lpig.core.arrays import FloatArray, IntArray, arange, full, zeros

if not cython.compiled:
    from nx_lpig.core.native import Floats, Int, Ints


def overfull_clusters(
    one: Ints,
    other: Ints,
    around: Adjacency,
    of_entry: Floats,
    of_node: Floats,
    spare: Floats,
    least: float,
) -> tuple[IntArray, IntArray, IntArray, IntArray, FloatArray]:
    """Merge along these pairs, and give the clusters that fall shorter than all inside them.

    In the line of nodes that is returned, each is a run: its start, its size, its most used node,
    and half its shortfall. That is its inner edges less the `spare` of all but that node.
    """
    size: Int = len(around)
    offsets: Ints = around.offsets
    targets: Ints = around.targets
    cluster: Ints = arange(size)  # named after its first node
    following: Ints = full(size, -1)
    last: Ints = arange(size)
    members: Ints = full(size, 1)
    busiest: Ints = arange(size)
    excess: Floats = -np.asarray(spare)
    worst: Floats = np.zeros(size)
    found = zeros(size), zeros(size), zeros(size), np.zeros(size)
    first: Ints = found[0]
    sizes: Ints = found[1]
    anchor: Ints = found[2]
    shortfall: Floats = found[3]
    count: Int = 0
    node: Int
    with cython.nogil:
        for i in range(len(one)):
            large, small = cluster[one[i]], cluster[other[i]]
            if large == small:
                continue
            if members[large] < members[small]:
                large, small = small, large
            excess[large] += excess[small]
            node = small
            while node >= 0:
                for entry in range(offsets[node], offsets[node + 1]):
                    if cluster[targets[entry]] == large:
                        excess[large] += of_entry[entry]
                node = following[node]
            following[last[large]], last[large], node = small, last[small], small
            while node >= 0:
                cluster[node], node = large, following[node]
            members[large] += members[small]
            if of_node[busiest[small]] > of_node[busiest[large]]:
                busiest[large] = busiest[small]
            worst[large] = max(worst[large], worst[small])
            short = excess[large] + of_node[busiest[large]]
            if short > worst[large] + least:
                first[count], sizes[count] = large, members[large]
                anchor[count], shortfall[count], worst[large] = busiest[large], short, short
                count += 1
    nodes, places = zeros(size), zeros(size)
    line: Ints = nodes
    place: Ints = places
    lined: Int = 0
    for start in range(size):
        node = start if cluster[start] == start else -1
        while node >= 0:
            line[lined], place[node] = node, lined
            lined, node = lined + 1, following[node]
    return nodes, places[found[0][:count]], found[1][:count], found[2][:count], found[3][:count]
