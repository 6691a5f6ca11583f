"""The strong components of a directed graph, and the heaviest paths that avoid the hard ones.

A path crosses the components in their topological order. So one pass gives the heaviest path into
each node, if it can try every way through each component. Where there are too many, it is *hard*.
"""

from typing import NamedTuple

import numpy as np

from nx_lpig.core import cython
from nx_lpig.core.adjacency import Adjacency
from nx_lpig.core.arrays import IntArray, WeightArray, full, zeros
from nx_lpig.core.widths import any_width

if not cython.compiled:
    from nx_lpig.core.native import Int, Ints, Weight, Weights, check_signals, view

# The steps that trying a component may take. They are enough for any of seven nodes.
STEPS_PER_NODE = 14_000
MOST_STEPS = 200_000


class Components(NamedTuple):
    """Component c is ``nodes[offsets[c]:offsets[c + 1]]``. No edge leads to an earlier one."""

    nodes: IntArray
    offsets: IntArray

    def numbers(self) -> IntArray:
        """The component of each node."""
        number = zeros(len(self.nodes))
        number[self.nodes] = np.arange(len(self.offsets) - 1).repeat(np.diff(self.offsets))
        return number

    def reversed(self) -> "Components":
        return Components(self.nodes[::-1].copy(), len(self.nodes) - self.offsets[::-1])


def find_components(graph: Adjacency) -> Components:
    """By the depth-first search of Tarjan (1972), in O(n + m)."""
    size: Int = len(graph)
    found = Components(zeros(size), zeros(size + 1))
    finished: Ints = found.nodes
    bounds: Ints = found.offsets
    offsets: Ints = graph.offsets
    targets: Ints = graph.targets
    next_entry: Ints = graph.offsets.copy()
    parent: Ints = full(size, -1)
    stack: Ints = zeros(size)
    place: Ints = full(size, -1)  # on the stack, and `size` once the node's component is found
    low: Ints = zeros(size)  # the lowest place that an edge from the subtree reaches
    height: Int = 0
    count: Int = 0
    node: Int
    with cython.nogil:
        for root in range(size):
            node = root if place[root] < 0 else -1
            while node >= 0:
                if place[node] < 0:
                    stack[height], place[node], low[node] = node, height, height
                    height += 1
                if next_entry[node] < offsets[node + 1]:
                    other = targets[next_entry[node]]
                    next_entry[node] += 1
                    if place[other] < 0:
                        parent[other], node = node, other
                    else:
                        low[node] = min(low[node], place[other])
                    continue
                if low[node] < place[node]:
                    low[parent[node]] = min(low[parent[node]], low[node])
                else:
                    for i in range(low[node], height):
                        finished[bounds[count] + i - low[node]], place[stack[i]] = stack[i], size
                    bounds[count + 1] = bounds[count] + height - low[node]
                    count, height = count + 1, low[node]
                node = parent[node]
    return Components(found.nodes, found.offsets[: count + 1]).reversed()


class Arrivals(NamedTuple):
    """For each node, the heaviest paths to it that avoid the `hard` nodes.

    If the node `is_entered`, a path starts there or comes straight from another component.
    `entering` weighs the best of those, without the node, and `entered_from` is its last node.
    `weight` is that of any path, if there is one. Its last steps, which are those within the
    component, are a chain of `links` from ``link[node]``: each has a node and the link before it.
    Where there is no such node or link, the index is -1.
    """

    is_entered: IntArray
    entering: WeightArray
    entered_from: IntArray
    weight: WeightArray
    link: IntArray
    links: IntArray
    hard: IntArray

    def way_to(self, node: int) -> list[int]:
        """The nodes of the heaviest path to `node`, backwards. None lead to -1."""
        way = []
        while node >= 0:
            link = self.link[node]
            while link >= 0:
                node, link = self.links[link : link + 2].tolist()
                way.append(node)
            node = self.entered_from[node]
        return way


@any_width
def find_arrivals(
    node_weight: WeightArray,
    edge_weight: WeightArray,
    may_start: Ints,
    graph: Adjacency,
    components: Components,
) -> Arrivals:
    """One pass over the components, in their order."""
    size: Int = len(graph)
    found = Arrivals(
        np.array(may_start),
        np.zeros(size, node_weight.dtype),
        full(size, -1),
        np.zeros(size, node_weight.dtype),
        full(size, -1),
        zeros(0),
        zeros(size),
    )
    entering: Weights = view(found.entering)
    best: Weights = view(found.weight)
    of_node: Weights = view(node_weight)
    of_edge: Weights = view(edge_weight)
    is_entered: Ints = found.is_entered
    entered_from: Ints = found.entered_from
    link: Ints = found.link
    hard: Ints = found.hard
    offsets: Ints = graph.offsets
    targets: Ints = graph.targets
    nodes: Ints = components.nodes
    bounds: Ints = components.offsets
    component: Ints = components.numbers()
    # The path that is being tried, by depth.
    next_entry: Ints = zeros(size)
    so_far: Weights = view(np.zeros(size, node_weight.dtype))
    link_at: Ints = zeros(size)
    on_path: Ints = zeros(size)  # by node
    links: Ints = zeros(2 * size)
    link_count: Int = 0
    per_node: Int = STEPS_PER_NODE
    most: Int = MOST_STEPS
    path: Ints = zeros(size)
    work: Int = 0
    depth: Int
    steps: Int
    linked: Int
    total: Weight
    with cython.nogil:
        for c in range(len(bounds) - 1):
            steps = max(min(per_node * (bounds[c + 1] - bounds[c]), most), 1)
            for i in range(bounds[c], bounds[c + 1]):
                node, depth, linked = nodes[i], -1, 0
                if not is_entered[node]:
                    continue
                total = entering[node]
                while steps > 0:
                    if node >= 0:
                        depth += 1
                        path[depth], next_entry[depth], on_path[node] = node, offsets[node], True
                        so_far[depth] = total + of_node[node]
                        if link[node] < 0 or so_far[depth] > best[node]:
                            if link_count + 2 * (depth + 1 - linked) > len(links):
                                with cython.gil:
                                    links = np.append(links, links)
                            for at in range(linked, depth + 1):
                                links[link_count] = path[at]
                                links[link_count + 1] = link_at[at - 1] if at else -1
                                link_at[at], link_count = link_count, link_count + 2
                            best[node], link[node] = so_far[depth], link_at[depth]
                            linked = depth + 1
                    entry, node = next_entry[depth], -1
                    if entry == offsets[path[depth] + 1] or bounds[c + 1] - bounds[c] == 1:
                        on_path[path[depth]], linked = False, min(linked, depth)
                        depth -= 1
                        if depth < 0:
                            break
                        continue
                    next_entry[depth] += 1
                    steps, work = steps - 1, check_signals(work + 10)
                    if component[targets[entry]] == c and not on_path[targets[entry]]:
                        node, total = targets[entry], so_far[depth] + of_edge[entry]
            for i in range(bounds[c], bounds[c + 1]):
                node = nodes[i]
                if steps <= 0:
                    hard[node], link[node] = True, -1
                if link[node] < 0:
                    continue
                for entry in range(offsets[node], offsets[node + 1]):
                    other, total = targets[entry], best[node] + of_edge[entry]
                    if component[other] != c and (not is_entered[other] or total > entering[other]):
                        is_entered[other], entering[other], entered_from[other] = True, total, node
    return found._replace(links=np.asarray(links))
