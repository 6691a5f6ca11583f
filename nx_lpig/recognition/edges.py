"""Read the nodes and edges of a networkx graph into arrays.

Most of the work is turning neighbours into node numbers. Where no two nodes share a hash, the hash
names the node. Looking all hashes up in one loop is several times faster than a dict, which waits
for memory on each neighbour in turn.
"""

import operator
from collections.abc import Collection, Hashable, Sequence
from typing import Any

import networkx as nx
import numpy as np

from nx_lpig.core import cython
from nx_lpig.core.adjacency import Adjacency
from nx_lpig.core.arrays import zeros
from nx_lpig.core.networkx_private import parent_of, rows_of

if not cython.compiled:
    from nx_lpig.core.native import Bool, Int, Ints, check_signals
    from nx_lpig.core.scratch import scratch

_CHANGED = "the graph changed while it was being read"


def read_edges(graph: nx.Graph) -> tuple[list[Hashable], Adjacency]:
    """The nodes, and the edges between their numbers, without self-loops or parallel edges."""
    by_node = rows_of(graph)
    is_view = parent_of(graph) is not None
    if is_view:
        nodes = _reproducible_order(graph)
        rows: list[Any] = [list(by_node[node]) for node in nodes]
    else:
        nodes, rows = list(by_node), list(by_node.values())
    adjacency = numbered_edges(nodes, rows)
    if is_view:
        targets = adjacency.targets
        targets[:] = targets[np.lexsort((targets, adjacency.sources()))]
    return nodes, adjacency


def _reproducible_order(view: nx.Graph) -> list[Hashable]:
    """A subgraph view may list its nodes in the order of a set, which varies with the hash seed."""
    nodes = list(view)
    try:
        nodes.sort()
        if all(map(operator.lt, nodes, nodes[1:])):
            return nodes
    except (TypeError, ValueError):
        pass
    root = view
    while (parent := parent_of(root)) is not None:
        root = parent
    return list(filter(set(nodes).__contains__, root))


def numbered_edges(nodes: Sequence[Hashable], rows: Sequence[Collection[Hashable]]) -> Adjacency:
    """The neighbours in each node's row, by their positions in `nodes`, without self-loops."""
    size: Int = len(nodes)
    count: Int = sum(map(len, rows))
    offsets, targets = zeros(size + 1), zeros(count)
    offset: Ints = offsets
    target: Ints = targets
    table: _Table = _Table(nodes)
    number = None if table.is_exact else dict(zip(nodes, range(size)))
    filled: Int = 0
    work: Int = 0
    for i in range(size):
        for neighbor in rows[i]:
            if filled == count:  # compiled code would write past the end
                raise RuntimeError(_CHANGED)
            target[filled] = hash(neighbor) if number is None else number[neighbor]
            filled += 1
        offset[i + 1] = filled
        work = check_signals(work + filled - offset[i])
    kept: Int = 0
    entry: Int = 0
    for i in range(size):
        while entry < offset[i + 1]:
            target[kept] = (
                table.node[table.slot(target[entry])] if table.is_exact else target[entry]
            )
            if target[kept] < 0:
                raise RuntimeError(_CHANGED)
            kept, entry = kept + (target[kept] != i), entry + 1
        offset[i + 1] = kept
    return Adjacency(offsets, targets[:kept])


@cython.final
@cython.cclass
class _Table:
    """From hashes to node numbers, by linear probing. It `is_exact` if all hashes differ."""

    hashes: Ints
    node: Ints
    bits: Int
    is_exact: Bool

    def __init__(self, nodes: Sequence[Hashable]) -> None:
        self.bits, self.is_exact = min(len(nodes).bit_length() + 1, 32), True
        self.hashes, self.node = scratch(len(nodes)), scratch(1 << self.bits, -1)
        for i in range(len(self.hashes)):
            self.hashes[i] = hash(nodes[i])
            slot = self.slot(self.hashes[i])
            self.is_exact = self.is_exact and self.node[slot] < 0
            self.node[slot] = i

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def slot(self, code: Int) -> Int:
        """Where the hash is, or belongs. Multiplying by the golden ratio scatters regular ones."""
        golden: Int = 0x9E3779B1
        word: Int = 0xFFFFFFFF
        slot: Int = (((code ^ code >> 31) & word >> 1) * golden & word) >> (32 - self.bits)
        while self.node[slot] >= 0 and self.hashes[self.node[slot]] != code:
            slot = (slot + 1) & (len(self.node) - 1)
        return slot
