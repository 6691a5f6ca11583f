"""Candidates for cuts: the clusters that form as links are contracted one by one."""

from typing import NamedTuple

import numpy as np

from nx_lpig.core import cython
from nx_lpig.core.adjacency import Adjacency
from nx_lpig.core.arrays import BoolArray, FloatArray, IntArray, arange, full, zeros

if not cython.compiled:
    from nx_lpig.core.native import Floats, Int, Ints


class Clusters(NamedTuple):
    """Cluster c is ``line[start[c] : start[c] + size[c]]``. The first are the single nodes.

    `border` is the capacity of the links that leave it, and `busiest` its most used node. It became
    part of `parent`, which comes later, by the contraction numbered `joined_by`. Both may be -1.
    """

    line: IntArray
    start: IntArray
    size: IntArray
    border: FloatArray
    busiest: IntArray
    parent: IntArray
    joined_by: IntArray

    def standing_out(self, value: Floats, margin: float) -> BoolArray:
        """Those whose value passes 0, and that of all such clusters inside them, by the margin."""
        parent: Ints = self.parent
        inside: Floats = np.zeros(len(parent))
        found = zeros(len(parent))
        stands_out: Ints = found
        with cython.nogil:
            for c in range(len(parent)):
                stands_out[c] = value[c] > inside[c] + margin
                if parent[c] >= 0:
                    most: float = value[c] if stands_out[c] else inside[c]
                    inside[parent[c]] = max(inside[parent[c]], most)
        return found > 0


def contract(one: Ints, other: Ints, around: Adjacency, capacity: Floats, use: Floats) -> Clusters:
    """Contract these pairs in turn. `capacity` is by entry of `around`, and `use` by node.

    The smaller of two clusters takes the name of the larger, so this costs O(m log n).
    """
    count: Int = len(use)
    offsets: Ints = around.offsets
    targets: Ints = around.targets
    name: Ints = arange(count + 1)  # a cluster's first node; the last is for the root
    cluster: Ints = arange(count)  # by name, and so is the next
    last: Ints = arange(count)
    following: Ints = full(count, -1)
    place: Ints = zeros(count)  # in the line
    most = 2 * count
    found = Clusters(
        zeros(count),
        zeros(most),
        full(most, 1),
        np.zeros(most),
        arange(most),
        full(most, -1),
        full(most, -1),
    )
    line: Ints = found.line
    start: Ints = found.start
    size: Ints = found.size
    border: Floats = found.border
    busiest: Ints = found.busiest
    parent: Ints = found.parent
    joined_by: Ints = found.joined_by
    lined: Int = 0
    node: Int
    with cython.nogil:
        for node in range(len(use)):
            start[node] = node
            for entry in range(offsets[node], offsets[node + 1]):
                border[node] += capacity[entry]
        for i in range(len(one)):
            large, small = name[one[i]], name[other[i]]
            if large == small:
                continue
            if size[cluster[large]] < size[cluster[small]]:
                large, small = small, large
            a, b = cluster[large], cluster[small]
            border[count], node = border[a] + border[b], small
            while node >= 0:
                for entry in range(offsets[node], offsets[node + 1]):
                    if name[targets[entry]] == large:
                        border[count] -= 2 * capacity[entry]
                node = following[node]
            following[last[large]], last[large], node = small, last[small], small
            while node >= 0:
                name[node], node = large, following[node]
            start[count], size[count] = large, size[a] + size[b]
            busiest[count] = busiest[b] if use[busiest[b]] > use[busiest[a]] else busiest[a]
            parent[a] = parent[b] = cluster[large] = count
            joined_by[a] = joined_by[b] = i
            count += 1

        for first in range(len(use)):
            node = first if name[first] == first else -1
            while node >= 0:
                line[lined], place[node] = node, lined
                lined, node = lined + 1, following[node]
        for c in range(count):
            start[c] = place[start[c]]
    return Clusters._make([found.line, *[array[:count] for array in found[1:]]])
