"""The maximal cliques of a chordal graph, and a tree on them, from a LexBFS order.

Nodes are numbered by that order, and `earlier` lists each one's neighbours before it. The graph is
chordal exactly when those always form a clique.
"""

from dataclasses import dataclass

import numpy as np

from nx_lpig.core import cython
from nx_lpig.core.adjacency import Adjacency
from nx_lpig.core.arrays import IntArray, arange, full, offsets_of, stable_order

if not cython.compiled:
    from nx_lpig.core.native import Int, Ints


@dataclass(frozen=True)
class CliqueTree:
    """Cliques are numbered as found. Each shares the earlier neighbours of its `founder` with its
    `parent` (-1 for a root), and nothing else. `holding` lists the cliques that hold each node.
    """

    founder: IntArray
    parent: IntArray
    holding: Adjacency


def latest_neighbors(earlier: Adjacency) -> IntArray:
    """For each node, the last of its earlier neighbours, or -1."""
    latest = full(len(earlier), -1)
    has_any = np.flatnonzero(earlier.degrees())
    latest[has_any] = np.maximum.reduceat(earlier.targets, earlier.offsets[has_any])
    return latest


def first_non_simplicial(earlier: Adjacency, latest: IntArray) -> int | None:
    """The first node with an earlier neighbour that its latest one does not share, if any."""
    size: Int = len(earlier)
    offsets: Ints = earlier.offsets
    targets: Ints = earlier.targets
    follows: Ints = latest
    by_latest: Ints = stable_order(latest + 1)
    marked_by: Ints = full(size, -1)
    first: Int = size
    with cython.nogil:
        for i in range(size):
            node = by_latest[i]
            parent = follows[node]
            if parent >= 0 and marked_by[parent] != parent:
                marked_by[parent] = parent
                for entry in range(offsets[parent], offsets[parent + 1]):
                    marked_by[targets[entry]] = parent
            for entry in range(offsets[node], offsets[node + 1]):
                if marked_by[targets[entry]] != parent:
                    first = min(first, node)
    return first if first < size else None


def clique_tree(earlier: Adjacency, latest: IntArray) -> CliqueTree:
    """A node joins the clique of the node just before it if it sees all of it, or founds one."""
    counts = earlier.degrees()
    joins = np.zeros(len(earlier), bool)
    joins[1:] = (latest[1:] == arange(len(earlier) - 1)) & (counts[1:] == counts[:-1] + 1)
    founder = np.flatnonzero(~joins)
    home = offsets_of(~joins)[1:] - 1
    parent = np.where(latest[founder] < 0, -1, home[latest[founder]])
    return CliqueTree(founder, parent, _cliques_holding(earlier, founder, home))


def _cliques_holding(earlier: Adjacency, founder: Ints, home: Ints) -> Adjacency:
    offsets: Ints = earlier.offsets
    targets: Ints = earlier.targets
    counts = full(len(home), 1)
    count: Ints = counts
    with cython.nogil:
        for clique in range(len(founder)):
            for entry in range(offsets[founder[clique]], offsets[founder[clique] + 1]):
                count[targets[entry]] += 1
    holding = Adjacency(offsets_of(counts), np.repeat(home, counts))
    next_entry: Ints = holding.offsets + 1
    cliques: Ints = holding.targets
    with cython.nogil:
        for clique in range(len(founder)):
            for entry in range(offsets[founder[clique]], offsets[founder[clique] + 1]):
                cliques[next_entry[targets[entry]]] = clique
                next_entry[targets[entry]] += 1
    return holding
