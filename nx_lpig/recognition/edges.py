"""Read the nodes and edges of a networkx graph into arrays."""

import itertools
from collections.abc import Hashable
from typing import Any

import networkx as nx
import numpy as np

from nx_lpig.core.adjacency import Adjacency
from nx_lpig.core.arrays import offsets_of
from nx_lpig.core.networkx_private import parent_of, rows_of
from nx_lpig.recognition.numbering import number_neighbors


def read_edges(graph: nx.Graph) -> tuple[list[Hashable], Adjacency]:
    """The nodes, and the edges between their numbers, without self-loops or parallel edges."""
    by_node = rows_of(graph)
    is_view = parent_of(graph) is not None
    if is_view:
        nodes = _reproducible_order(graph)
        rows: list[Any] = [list(by_node[node]) for node in nodes]
    else:
        nodes, rows = list(by_node), list(by_node.values())
    offsets = offsets_of(np.fromiter(map(len, rows), np.int64, len(rows)))
    targets = number_neighbors(nodes, rows, int(offsets[-1]))
    adjacency = Adjacency(offsets, targets)
    sources = adjacency.sources()
    if is_view:
        targets[:] = targets[np.lexsort((targets, sources))]
    proper = sources != targets
    return nodes, adjacency if proper.all() else adjacency.keeping(proper)


def _reproducible_order(view: nx.Graph) -> list[Hashable]:
    """A subgraph view may list its nodes in the order of a set, which varies with the hash seed."""
    nodes = list(view)
    try:
        nodes.sort()
        if all(a < b for a, b in itertools.pairwise(nodes)):
            return nodes
    except (TypeError, ValueError):
        pass
    root = view
    while (parent := parent_of(root)) is not None:
        root = parent
    return list(filter(set(nodes).__contains__, root))
