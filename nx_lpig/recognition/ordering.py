"""Line up the cliques of a chordal graph so that each node's are consecutive, in O(n + m).

Habib, McConnell, Paul and Viennot (2000). The cliques stand in a row of classes. A *pivot* is a
node with cliques in several classes: it pulls those of its first and last class inwards. With no
pivot left, each class can face either way, and the clique that LexBFS found last goes to its end.
"""

from nx_lpig.core import cython
from nx_lpig.core.adjacency import Adjacency
from nx_lpig.core.arrays import IntArray, zeros
from nx_lpig.core.model import CliqueModel

if not cython.compiled:
    from nx_lpig.core.native import Bool, Int, Ints, Void, check_signals
    from nx_lpig.core.scratch import scratch, scratch_range


@cython.final
@cython.cclass
class CliqueTree:
    """The maximal cliques of a chordal graph, and a tree on them, from a LexBFS order.

    A node joins the clique of the node just before it if it sees all of it, or else founds one.
    Each clique shares the earlier neighbours of its `founder` with its `parent` (-1 for a root),
    and nothing else.
    """

    count: Int
    founder: Ints
    parent: Ints
    # The earlier neighbours of each node, and the cliques that hold it, as in an `Adjacency`.
    earlier_offsets: Ints
    earlier: Ints
    holding_offsets: Ints
    holding: Ints

    def __init__(self, earlier: Adjacency, latest: Ints) -> None:
        size: Int = len(latest)
        offsets: Ints = earlier.offsets
        targets: Ints = earlier.targets
        founder: Ints = scratch(size)
        parent: Ints = scratch(size)
        home: Ints = scratch(size)
        # The count for node v is at v + 2. Filling in its cliques moves it into place.
        start: Ints = scratch(size + 2)
        count: Int = 0
        with cython.nogil:
            for node in range(size):
                seen = offsets[node + 1] - offsets[node]
                follows: Bool = seen > 0 and latest[node] == node - 1
                if not follows or seen <= offsets[node] - offsets[node - 1]:
                    founder[count], parent[count] = node, home[latest[node]] if seen else -1
                    count += 1
                    for entry in range(offsets[node], offsets[node + 1]):
                        start[targets[entry] + 2] += 1
                home[node] = count - 1
            for node in range(size):
                start[node + 2] += start[node + 1] + 1
        holding: Ints = scratch(start[size + 1])
        with cython.nogil:
            for node in range(size):
                holding[start[node + 1]] = home[node]
                start[node + 1] += 1
            for clique in range(count):
                for entry in range(offsets[founder[clique]], offsets[founder[clique] + 1]):
                    holding[start[targets[entry] + 1]] = clique
                    start[targets[entry] + 1] += 1
        self.count, self.founder, self.parent = count, founder, parent
        self.earlier_offsets, self.earlier = offsets, targets
        self.holding_offsets, self.holding = start, holding


def chordal_model(earlier: Adjacency, latest: IntArray) -> CliqueModel | None:
    """The model of a chordal graph in LexBFS order, or None if it is not an interval graph."""
    row: _Row = _Row(CliqueTree(earlier, latest), len(latest))
    row.refine()
    return row.model()


@cython.final
@cython.cclass
class _Row:
    tree: CliqueTree
    order: Ints
    position: Ints
    class_at: Ints
    class_start: Ints
    class_end: Ints
    class_count: Int

    # Tree edges that still lie within a class. Each has two ends: 2c at the child c, and 2c + 1 at
    # its parent. The ends at one clique form a linked list.
    first_end: Ints
    next_end: Ints
    is_cut: Ints

    pivots: Ints
    pivot_count: Int
    was_pivot: Ints

    def __init__(self, tree: CliqueTree, node_count: Int) -> None:
        size: Int = tree.count
        self.tree, self.order, self.position = tree, scratch_range(size), scratch_range(size)
        self.class_at, self.class_count = scratch(size), 1
        self.class_start, self.class_end = scratch(size), scratch(size, size)
        self.first_end, self.next_end = scratch(size, -1), scratch(2 * size)
        self.is_cut, self.was_pivot = scratch(size), scratch(node_count)
        self.pivots, self.pivot_count = scratch(node_count), 0
        for child in range(size):
            if self.tree.parent[child] >= 0:
                self._link(2 * child, child)
                self._link(2 * child + 1, self.tree.parent[child])

    def refine(self) -> None:
        work: Int = 0
        with cython.nogil:
            for clique in range(len(self.order) - 1, -1, -1):
                part = self.class_at[self.position[clique]]
                self._move(clique, self.class_end[part] - 1)
                self._split_off(part, self.class_end[part] - 1, self.class_end[part])
                while self.pivot_count:
                    self.pivot_count -= 1
                    work = check_signals(work + self._pull(self.pivots[self.pivot_count]))

    def model(self) -> CliqueModel | None:
        """None if the cliques of some node are not consecutive."""
        size: Int = len(self.pivots)
        first: Ints = scratch(size, len(self.order))
        last: Ints = scratch(size)
        next_row: Ints = scratch(len(self.order) + 1)  # for the nodes that start at each point
        for node in range(size):
            start, stop = self.tree.holding_offsets[node], self.tree.holding_offsets[node + 1]
            for entry in range(start, stop):
                first[node] = min(first[node], self.position[self.tree.holding[entry]])
                last[node] = max(last[node], self.position[self.tree.holding[entry]])
            if last[node] - first[node] + 1 != stop - start:
                return None
            next_row[first[node] + 1] += 1
        for point in range(len(self.order)):
            next_row[point + 1] += next_row[point]
        columns = zeros(3 * size)
        cell: Ints = columns
        for node in range(size):
            row = next_row[first[node]]
            cell[row], cell[size + row], cell[2 * size + row] = node, first[node], last[node]
            next_row[first[node]] += 1
        return CliqueModel(columns[:size], columns[size : 2 * size], columns[2 * size :])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _link(self, end: Int, clique: Int) -> Void:
        self.next_end[end], self.first_end[clique] = self.first_end[clique], end

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _pull(self, pivot: Int) -> Int:
        """Draw the pivot's cliques together, and return how many it has."""
        start, stop = self.tree.holding_offsets[pivot], self.tree.holding_offsets[pivot + 1]
        leftmost: Int = len(self.order)
        rightmost: Int = 0
        for entry in range(start, stop):
            leftmost = min(leftmost, self.position[self.tree.holding[entry]])
            rightmost = max(rightmost, self.position[self.tree.holding[entry]])
        left, right = self.class_at[leftmost], self.class_at[rightmost]
        low, high = self.class_end[left], self.class_start[right]
        for entry in range(start, stop):
            clique = self.tree.holding[entry]
            if self.class_at[self.position[clique]] == left:
                low -= 1
                self._move(clique, low)
            elif self.class_at[self.position[clique]] == right:
                self._move(clique, high)
                high += 1
        self._split_off(left, low, self.class_end[left])
        self._split_off(right, self.class_start[right], high)
        return stop - start

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _move(self, clique: Int, place: Int) -> Void:
        other, old = self.order[place], self.position[clique]
        self.order[old], self.position[other] = other, old
        self.order[place], self.position[clique] = clique, place

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _split_off(self, part: Int, start: Int, end: Int) -> Bool:
        """Make a class of these places, which are at one end of `part`, if they are not all."""
        if end - start == self.class_end[part] - self.class_start[part]:
            return False
        if start == self.class_start[part]:
            self.class_start[part] = end
        else:
            self.class_end[part] = start
        self.class_start[self.class_count], self.class_end[self.class_count] = start, end
        for place in range(start, end):
            self.class_at[place] = self.class_count
        for place in range(start, end):
            self._cut_edges_leaving(self.order[place], self.class_count)
        self.class_count += 1
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _cut_edges_leaving(self, clique: Int, part: Int) -> Void:
        """The nodes that two adjacent cliques share become pivots once the cliques are parted."""
        end = self.first_end[clique]
        self.first_end[clique] = -1
        while end >= 0:
            following, child = self.next_end[end], end // 2
            other = child if end % 2 else self.tree.parent[child]
            if self.class_at[self.position[other]] == part:
                self._link(end, clique)
            elif not self.is_cut[child]:
                self.is_cut[child] = True
                founder = self.tree.founder[child]
                start = self.tree.earlier_offsets[founder]
                for entry in range(start, self.tree.earlier_offsets[founder + 1]):
                    node = self.tree.earlier[entry]
                    if not self.was_pivot[node]:
                        self.was_pivot[node] = True
                        self.pivots[self.pivot_count] = node
                        self.pivot_count += 1
            end = following
