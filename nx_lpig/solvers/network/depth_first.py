"""The depth-first search for blocks, of Hopcroft and Tarjan (1973), in O(n + m).

Nodes wait on a stack. When no edge leads from a node's subtree to below its parent on the stack,
the node and all above it are the members of a block.
"""

from nx_lpig.core import cython
from nx_lpig.core.adjacency import Adjacency
from nx_lpig.core.arrays import zeros

if not cython.compiled:
    from nx_lpig.core.native import Int, Ints


def search(
    graph: Adjacency, roots: Ints, top: Ints, bounds: Ints, members: Ints, parent: Ints, root: Ints
) -> int:
    """Fill in the fields of `Blocks`, and return the number of blocks."""
    offsets: Ints = graph.offsets
    targets: Ints = graph.targets
    next_entry: Ints = graph.offsets.copy()
    stack: Ints = zeros(len(graph))
    place: Ints = zeros(len(graph))  # on the stack
    low: Ints = zeros(len(graph))  # the lowest place that an edge from the subtree reaches
    height: Int = 0
    count: Int = 0
    with cython.nogil:
        for i in range(len(roots)):
            node = roots[i]
            if root[node] >= 0:
                continue
            root[node], place[node] = node, -1
            while node >= 0:
                if next_entry[node] < offsets[node + 1]:
                    other = targets[next_entry[node]]
                    next_entry[node] += 1
                    if root[other] >= 0:
                        low[node] = min(low[node], place[other])
                    else:
                        root[other], parent[other] = root[node], node
                        stack[height], place[other], low[other] = other, height, height
                        height += 1
                        node = other
                    continue
                child, node = node, parent[node]
                if node >= 0 and low[child] < place[node]:
                    low[node] = min(low[node], low[child])
                elif node >= 0:
                    for j in range(height - place[child]):
                        members[bounds[count] + j] = stack[place[child] + j]
                    top[count], bounds[count + 1] = node, bounds[count] + height - place[child]
                    count += 1
                    height = place[child]
    return count
