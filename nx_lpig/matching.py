"""A kernel for Maximum Matching, on any undirected graph."""

import itertools
import numbers
from collections.abc import Hashable
from typing import Any, NamedTuple

import networkx as nx

from nx_lpig.core.networkx_private import rows_of
from nx_lpig.errors import InvalidInputError
from nx_lpig.recognition.recognize import require_undirected


class _Reduced(NamedTuple):
    """G has k disjoint edges exactly when `graph` has `k` of them.

    `hubs` are the removed nodes, in order, each with enough neighbours to be matched afterwards.
    """

    graph: nx.Graph
    k: int
    hubs: dict[Hashable, list[Hashable]]

    def is_surely_yes(self) -> bool:
        """With degrees of at most 2(k - 1), fewer than k edges cannot touch this much."""
        most_edges, most_nodes = (self.k - 1) * (4 * self.k - 5), (self.k - 1) * (4 * self.k - 4)
        return not self.k or self.graph.size() > most_edges or len(self.graph) > most_nodes


def matching_kernel(G: nx.Graph, k: int) -> tuple[nx.Graph, int]:
    """Shrink the question whether `G` has `k` disjoint edges to a size that depends only on `k`.

    Parameters
    ----------
    G : networkx.Graph
        Any undirected graph. Self-loops, parallel edges and attributes are ignored.
    k : int
        The number of edges wanted, of which no two share a node.

    Returns
    -------
    H : networkx.Graph
        A subgraph of `G` with fewer than 4j² nodes and edges, unless it is empty.
    j : int
        `G` has `k` disjoint edges exactly when `H` has `j`. Where the reduction alone shows that it
        has, `H` is empty and `j` is 0.

    Raises
    ------
    InvalidInputError
        If `k` is negative or not an integer.
    NetworkXNotImplemented
        If `G` is directed.

    See Also
    --------
    find_matching : The edges themselves.

    Notes
    -----
    A node with more than 2(k - 1) neighbours can always be matched last, so it is removed and k
    falls by one (Section 5 of [1]_). It takes O(kn), and reads at most 2k neighbours of each node.

    References
    ----------
    .. [1] A. C. Giannopoulou, G. B. Mertzios and R. Niedermeier, "Polynomial fixed-parameter
       algorithms: a case study for longest path on interval graphs", Theoretical Computer Science
       689 (2017), 67–95. https://doi.org/10.1016/j.tcs.2017.05.017

    Examples
    --------
    >>> H, k = nx_lpig.matching_kernel(nx.star_graph(1000), 2)
    >>> len(H), k
    (0, 1)
    """
    reduced = _reduce(G, k)
    return (nx.Graph(), 0) if reduced.is_surely_yes() else (reduced.graph, reduced.k)


def find_matching(G: nx.Graph, k: int) -> set[tuple[Any, Any]] | None:
    """Exactly `k` disjoint edges of `G`, or None if it has fewer.

    Parameters
    ----------
    G : networkx.Graph
        Any undirected graph. Self-loops, parallel edges and attributes are ignored.
    k : int
        The number of edges wanted, of which no two share a node.

    Returns
    -------
    set of pairs of nodes, or None
        The same input always gives the same edges.

    Raises
    ------
    InvalidInputError
        If `k` is negative or not an integer.
    NetworkXNotImplemented
        If `G` is directed.

    See Also
    --------
    matching_kernel
    networkx.max_weight_matching : A largest matching, in O(n³).

    Notes
    -----
    It takes O(kn) to find the O(k²) nodes of `matching_kernel`. Only where a greedy matching of
    those falls short does networkx's blossom algorithm run, on the kernel alone.

    Examples
    --------
    >>> sorted(nx_lpig.find_matching(nx.path_graph(4), 2))
    [(0, 1), (2, 3)]
    >>> nx_lpig.find_matching(nx.star_graph(1000), 2) is None
    True
    """
    reduced = _reduce(G, k)
    nodes = list(reduced.graph)
    kernel = nx.convert_node_labels_to_integers(reduced.graph)  # so that hashes decide no ties
    # The size test holds for every maximal matching, so a greedy one is enough where it passed.
    found = nx.maximal_matching(kernel)
    if len(found) < reduced.k:
        found = nx.max_weight_matching(kernel, maxcardinality=True)
    if len(found) < reduced.k:
        return None
    matching = {(nodes[u], nodes[v]) for u, v in sorted(map(sorted, found))[: reduced.k]}
    taken = set(reduced.hubs).union(*matching)
    # When a hub was removed, it had more neighbours than the edges chosen since can cover.
    for hub, neighbors in reversed(reduced.hubs.items()):
        partner = next(node for node in neighbors if node not in taken)
        matching.add((hub, partner))
        taken.add(partner)
    return matching


def _reduce(graph: nx.Graph, k: int) -> _Reduced:
    """Remove a node with more than 2(k - 1) neighbours and lower k, while there is one."""
    require_undirected(graph)
    if isinstance(k, bool) or not isinstance(k, numbers.Integral) or int(k) < 0:
        raise InvalidInputError(f"k must be a non-negative integer, not {k!r}")
    k = int(k)
    enough = min(2 * k - 1, len(graph))  # with this many, a node is a hub however k falls
    hubs: dict[Hashable, list[Hashable]] = {}
    neighbors: dict[Hashable, list[Hashable]] = {}
    rows = rows_of(graph)
    for node in graph:  # not `rows.items()`, for which an IntervalGraph may list all its edges
        if len(hubs) == k:
            return _Reduced(nx.Graph(), 0, hubs)
        sample = list(itertools.islice(rows[node], enough + 1))
        if node in sample:
            sample.remove(node)
        (hubs if len(sample) >= enough else neighbors)[node] = sample

    early_hubs = set(hubs)
    degree = {
        node: sum(other not in early_hubs for other in near)
        for node, near in neighbors.items()
        if not early_hubs.issuperset(near)
    }
    # A falling k lowers the threshold, so one pass, as in the reference, is not enough.
    while degree and len(hubs) < k:
        hub = max(degree, key=degree.__getitem__)
        if degree[hub] <= 2 * (k - len(hubs) - 1):
            break
        hubs[hub] = neighbors[hub]
        del degree[hub]
        for other in degree.keys() & neighbors[hub]:
            degree[other] -= 1

    kernel = nx.Graph()
    if len(hubs) < k:
        kernel.add_edges_from((u, v) for u in degree for v in neighbors[u] if v not in hubs)
    return _Reduced(kernel, k - len(hubs), hubs)
