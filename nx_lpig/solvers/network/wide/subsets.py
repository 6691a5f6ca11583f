"""The dynamic program over subsets of Held and Karp (1962), for a few nodes at any width.

A cell holds the heaviest path that visits just the nodes of a set, and ends at one of them. A cycle
is such a path from the set's lowest node, with an edge back to it.
"""

import numpy as np

from nx_lpig.core import cython
from nx_lpig.core.arrays import IntArray, WeightArray, zeros
from nx_lpig.core.incumbent import Incumbent
from nx_lpig.core.memory import fits
from nx_lpig.core.query import Query
from nx_lpig.core.widths import any_width, bytes_each, packed
from nx_lpig.solvers.network.network import Network

if not cython.compiled:
    from nx_lpig.core.native import Bool, Int, Ints, Weight, Weights, check_signals, view

MOST_NODES = 22
_PYTHON_INTEGERS = 300  # how much slower it is on weights that need them


def subsets_cost(network: Network, query: Query) -> float:
    """In about nanoseconds, and infinite if the table is too large."""
    size = len(network)
    if size > MOST_NODES:
        return np.inf
    dtype = _weights(network, query).dtype
    if not fits(size * 2 ** (size - 1) * bytes_each(dtype)):
        return np.inf
    return size**2 * 2**size / 2 * (_PYTHON_INTEGERS if dtype.hasobject else 1)


def solve_by_subsets(network: Network, query: Query, best: Incumbent) -> None:
    size, (tail, head, _) = len(network), network.entries
    into = zeros(size)
    np.add.at(into, head, 1 << tail)
    starts, finishes = (1 << (*query.ends, size, size)[side] for side in (0, 1))
    starts, finishes = (mask if mask < 1 << size else mask - 1 for mask in (starts, finishes))
    fewest = max(network.fewest_nodes(query), 2)
    path = _heaviest(_weights(network, query), into, starts, finishes, query.closed, fewest)
    network.offer(path, query, best)
    network.offer(network.lone_node(query), query, best)
    best.log.method = "subsets"
    best.settle()


def _weights(network: Network, query: Query) -> WeightArray:
    """A row for each node of the steps into it, one of the starts, and one of the finishes.

    Last comes a weight below that of any path.
    """
    size, (tail, head, weight) = len(network), network.entries
    rows, of_node = np.zeros((size + 2, size), object), network.node_weight.astype(object)
    rows[head, tail] = weight.astype(object) + of_node[head]
    if not query.closed:  # a cycle enters its first node last
        rows[size], rows[size + 1] = of_node + query.before, query.after.astype(object)
    extent = int(abs(rows).max(axis=1).sum())
    return packed(np.append(rows.ravel(), np.array([-extent - 1], object)), 2 * extent + 1)


@any_width
def _heaviest(
    weights: WeightArray, into: Ints, starts: Int, finishes: Int, closed: Bool, fewest: Int
) -> IntArray:
    """`into` has a mask of the nodes with an edge to each. There is no path if it is empty."""
    size: Int = len(into)
    weight: Weights = view(weights)
    none: Weight = weight[size * (size + 2)]
    stride: Int = (1 << size - 1) + 24  # not a power of two, or the nodes would share cache lines
    cell: Weights = view(np.empty(size * stride, weights.dtype))
    ends: Ints = zeros(size)  # of the paths on the set in hand, and then their weights
    so_far: Weights = view(np.empty(size, weights.dtype))
    most: Weight = none
    found: Weight
    best_set: Int = 0
    best_end: Int = 0
    work: Int = 0
    members: Int
    with cython.nogil:
        for node in range(size):
            cell[node * stride] = weight[size * size + node] if starts >> node & 1 else none
        for members in range(1, 1 << size):
            count: Int = 0
            member_count: Int = 0
            lowest: Int = 0
            for node in range(size - 1, -1, -1):
                if members >> node & 1:
                    lowest, member_count = node, member_count + 1
                    ends[count], so_far[count] = node, cell[_place(members, node, stride)]
                    count += so_far[count] != none
            for i in range(count if member_count >= fewest else 0):
                if (into[lowest] if closed else finishes) >> ends[i] & 1:
                    found = so_far[i] + weight[size * (lowest if closed else size + 1) + ends[i]]
                    if found > most:
                        most, best_set, best_end = found, members, ends[i]
            for node in range(size):
                if not members >> node & 1:
                    found = none
                    for i in range(0 if closed and node < lowest else count):
                        step: Weight = so_far[i] + weight[size * node + ends[i]]
                        found = step if into[node] >> ends[i] & 1 and step > found else found
                    cell[_place(members, node, stride)] = found
            work = check_signals(work + size * (count + 4))
    path = []
    while best_set:
        path.append(best_end)
        found, best_set = cell[_place(best_set, best_end, stride)], best_set ^ 1 << best_end
        for node in range(size):
            if (best_set & into[best_end]) >> node & 1:
                step = cell[_place(best_set, node, stride)]
                if step != none and step + weight[size * best_end + node] == found:
                    best_end = node
                    break
    path.reverse()
    return np.array(path, np.int64)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-2)
def _place(members: Int, end: Int, stride: Int) -> Int:
    """The set's bit for `end` is left out, since it is always 1."""
    return end * stride + (members >> end + 1 << end | members & (1 << end) - 1)
