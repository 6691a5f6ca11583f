"""A forest of ways between the nodes of a region, through nodes that the path does not use."""

from nx_lpig.core import cython
from nx_lpig.core.arrays import BoolArray, arange, zeros

if not cython.compiled:
    from nx_lpig.core.native import Int, Ints
    from nx_lpig.core.union_find import find_root


def detours(one: Ints, other: Ints, is_inside: Ints) -> BoolArray:
    """Take each of these edges in turn unless it closes a cycle, and then drop the dead ends.

    A node that is inside the region closes no cycle, and is no dead end.
    """
    size: Int = len(is_inside)
    chosen = zeros(len(one))
    is_taken: Ints = chosen
    leader: Ints = arange(size)
    degree: Ints = zeros(size)
    edge_sum: Ints = zeros(size)  # so a node's last edge is known
    node: Int
    with cython.nogil:
        for edge in range(len(one)):
            u, v = one[edge], other[edge]
            a, b = find_root(leader, u), find_root(leader, v)
            if a == b:
                continue
            if not (is_inside[u] or is_inside[v]):
                leader[a] = b
            is_taken[edge] = True
            degree[u], edge_sum[u] = degree[u] + 1, edge_sum[u] + edge
            degree[v], edge_sum[v] = degree[v] + 1, edge_sum[v] + edge
        for start in range(size):
            node = start
            while degree[node] == 1 and not is_inside[node]:
                edge = edge_sum[node]
                is_taken[edge], degree[node] = False, 0
                node = one[edge] + other[edge] - node
                degree[node], edge_sum[node] = degree[node] - 1, edge_sum[node] - edge
    return chosen.astype(bool)
