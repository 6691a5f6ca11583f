"""Whether a graph is chordal, by lexicographic breadth-first search (LexBFS), in O(n + m).

Rose, Tarjan and Lueker (1976). The unvisited nodes stand in a row of classes. Visiting a node moves
its neighbours to the front of their classes, where they form new ones.

Nodes are then numbered by that order, and `earlier` lists each one's neighbours before it. The
graph is chordal exactly when those always form a clique.
"""

from nx_lpig.core import cython
from nx_lpig.core.adjacency import Adjacency
from nx_lpig.core.arrays import IntArray, zeros

if not cython.compiled:
    from nx_lpig.core.native import Int, Ints, check_signals
    from nx_lpig.core.scratch import scratch, scratch_range


def lexbfs(adjacency: Adjacency, source: Int = 0) -> tuple[IntArray, Adjacency]:
    """The order of visits, and for each position in it the positions of its earlier neighbours."""
    offsets: Ints = adjacency.offsets
    targets: Ints = adjacency.targets
    size: Int = len(offsets) - 1
    visit_order, earlier = zeros(size), Adjacency(zeros(size + 1), zeros(len(targets) // 2))
    earlier_offsets: Ints = earlier.offsets
    earlier_targets: Ints = earlier.targets
    order: Ints = visit_order
    position: Ints = scratch_range(size)
    if source:
        position[0], position[source] = source, 0
    order[:] = position  # a swap is its own inverse
    # Every split leaves two classes that are not empty, so there are at most `size` in all.
    class_at: Ints = scratch(size)
    class_start: Ints = scratch(size)
    class_end: Ints = scratch(size, size)
    moved: Ints = scratch(size)  # for each class, its members that the current node has pulled
    pulled: Ints = scratch(size)  # the classes with such members
    class_count: Int = 1
    listed: Int = 0
    work: Int = 0
    with cython.nogil:
        for turn in range(size):
            node = order[turn]
            class_start[class_at[turn]] += 1
            pulled_count: Int = 0
            for entry in range(offsets[node], offsets[node + 1]):
                neighbor = targets[entry]
                place = position[neighbor]
                if place < turn:
                    earlier_targets[listed] = place
                    listed += 1
                    continue
                part = class_at[place]
                if not moved[part]:
                    pulled[pulled_count] = part
                    pulled_count += 1
                front = class_start[part] + moved[part]
                moved[part] += 1
                order[place], order[front] = order[front], neighbor
                position[order[place]], position[neighbor] = place, front
            earlier_offsets[turn + 1] = listed

            for i in range(pulled_count):
                part = pulled[i]
                start, middle = class_start[part], class_start[part] + moved[part]
                moved[part] = 0
                if middle < class_end[part]:
                    class_start[class_count], class_end[class_count] = start, middle
                    class_start[part] = middle
                    for place in range(start, middle):
                        class_at[place] = class_count
                    class_count += 1
            work = check_signals(work + offsets[node + 1] - offsets[node])
    return visit_order, earlier


def latest_neighbors(earlier: Adjacency) -> IntArray:
    """For each node, the last of its earlier neighbours, or -1."""
    offsets: Ints = earlier.offsets
    targets: Ints = earlier.targets
    found = zeros(len(offsets) - 1)
    latest: Ints = found
    with cython.nogil:
        for node in range(len(latest)):
            latest[node] = -1
            for entry in range(offsets[node], offsets[node + 1]):
                latest[node] = max(latest[node], targets[entry])
    return found


def first_non_simplicial(earlier: Adjacency, latest: Ints) -> int | None:
    """The first node with an earlier neighbour that its latest one does not share, if any."""
    size: Int = len(latest)
    offsets: Ints = earlier.offsets
    targets: Ints = earlier.targets
    # The children of a node are those whose latest neighbour it is.
    first_child: Ints = scratch(size, -1)
    next_sibling: Ints = scratch(size)
    marked_by: Ints = scratch(size, -1)
    first: Int = size
    with cython.nogil:
        for node in range(size - 1, -1, -1):
            marked_by[node] = node
            for entry in range(offsets[node], offsets[node + 1]):
                marked_by[targets[entry]] = node
            child = first_child[node]
            while child >= 0:
                for entry in range(offsets[child], offsets[child + 1]):
                    if marked_by[targets[entry]] != node:
                        first = min(first, child)
                child = next_sibling[child]
            if latest[node] >= 0:
                next_sibling[node], first_child[latest[node]] = first_child[latest[node]], node
    return first if first < size else None
