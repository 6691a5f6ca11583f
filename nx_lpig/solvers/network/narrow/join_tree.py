"""One plan of joins, as a tree that can be built and improved.

It is built by eliminating nodes by approximate least fill-in (Rothberg and Eisenstat, 1998).
Annealing then rotates its dearest joins, as is done to plan the contraction of tensor networks.
"""

import numpy as np

from nx_lpig.core import cython
from nx_lpig.core.arrays import IntArray, arange, full, offsets_of, zeros

if not cython.compiled:
    from nx_lpig.core.native import Bool, Floats, Int, Ints, Void, check_signals
    from nx_lpig.core.union_find import find_root

MAX_BOUNDARY = 15  # what a row has room for
MAX_JOINED = 19  # the nodes on the two boundaries of a join
MAX_PLANNED = 24  # a boundary may be this wide while the plan is being improved
TOO_DEAR = 1e13  # the cost of a table that is too wide, which is more than any work that is allowed

# By what factor a rotation may raise the cost: 64 random draws at each of 16 falling temperatures.
_TOLERANCES = (np.linspace(0, 1, 66)[1:65] ** -np.linspace(0.22, 0, 16)[:, None]).ravel()
_ROOM = cython.declare(Int, MAX_PLANNED)
_TOO_WIDE = cython.declare(Int, MAX_PLANNED**2)  # a rank that no node within that room has
_COUNT = cython.declare(Int, 2**32 - 1)
_MERGE_WORK = cython.declare(Int, 60)


@cython.final
@cython.cclass
class JoinTree:
    """A binary tree of tables. Each boundary is a run in `pool`, sorted by node.

    An entry has the node in its high half, and the node's edges outside the table in its low half.
    """

    leaves: Int
    count: Int
    left: Ints
    right: Ints
    start: Ints
    size: Ints
    room: Ints
    cost: Floats
    pool: Ints
    pool_used: Int
    degree: Ints
    factor: Floats
    last_cost: float
    seed: Int
    work: Int
    unchecked: Int
    # For elimination: each node's tables, of which some have since become part of another.
    first_listed: Ints
    listed_count: Ints
    listed: Ints
    part_of: Ints
    seen: Ints  # tables, and then nodes
    stamp: Int

    def __init__(self, size: Int, tail: Ints, head: Ints, factor: Floats, seed: Int) -> None:
        self.leaves = self.count = len(tail)
        tables = 2 * self.leaves
        self.left, self.right, self.part_of = full(tables, -1), full(tables, -1), arange(tables)
        self.start, self.size, self.room = zeros(tables), zeros(tables), zeros(tables)
        self.cost, self.factor, self.seed = np.zeros(tables), factor, 12345 * (seed + 1)
        # Two runs are scratch. A join moves at most once, to a run with full room.
        self.pool = zeros(4 * _ROOM + (2 + 2 * _ROOM) * self.leaves)
        self.pool_used = 4 * _ROOM
        self.degree, self.listed, self.listed_count = zeros(size), zeros(tables), zeros(size)
        self.seen, self.stamp, self.work, self.unchecked = zeros(tables + size), 0, 0, 0
        for leaf in range(self.leaves):
            if tail[leaf] >= 0:
                self.degree[tail[leaf]] += 1
            if head[leaf] >= 0:
                self.degree[head[leaf]] += 1
        self.first_listed = offsets_of(np.asarray(self.degree))
        for leaf in range(self.leaves):
            self.start[leaf] = self.pool_used
            self._add_to_leaf(leaf, min(tail[leaf], head[leaf]))
            self._add_to_leaf(leaf, max(tail[leaf], head[leaf]))

    def effort(self) -> int:
        return self.work + 1500 * self.leaves + 50_000

    def total_cost(self) -> float:
        """In about nanoseconds."""
        total: float = 0
        most: Int = MAX_BOUNDARY
        most_joined: Int = MAX_JOINED
        for table in range(self.leaves, self.count):
            total += 300 + 10 * self.cost[table]
            one, other = self.size[self.left[table]], self.size[self.right[table]]
            if self.size[table] > most or (
                one + other > most_joined and self._joined_size(table) > most_joined
            ):
                total += TOO_DEAR
        return total

    def arrays(self) -> tuple[IntArray, ...]:
        """The fields of `Plan` from `left` on."""
        visited, waiting = zeros(self.count), zeros(self.count + 1)
        order: Ints = visited
        stack: Ints = waiting
        stack[0] = self.count - 1
        height: Int = 1
        for i in range(self.count - 1, -1, -1):
            height -= 1
            order[i] = table = stack[height]
            if table >= self.leaves:
                stack[height], stack[height + 1] = self.left[table], self.right[table]
                height += 2
        left, right, start, size = map(np.asarray, (self.left, self.right, self.start, self.size))
        pool = np.asarray(self.pool)[: self.pool_used]
        dead_end = (pool & _COUNT == 1) & (np.asarray(self.degree)[pool >> 32] > 2)
        return left, right, visited, start, size, pool >> 32, dead_end.astype(np.int64)

    def eliminate(self, noise: Int) -> bool:
        """Join all the tables of the node with the least fill-in, and repeat. False if too wide."""
        size: Int = len(self.degree)
        rank: Ints = full(size, -1)  # -1 for a node that waits in no bucket
        changes: Ints = zeros(size)
        # Buckets by rank, last in first out. A node that has moved on leaves a stale entry behind.
        newest: Ints = full(_TOO_WIDE + 1, -1)
        queued: Ints = np.empty(size * (_ROOM + 2), np.int64)
        older: Ints = np.empty(size * (_ROOM + 2), np.int64)
        due: Ints = arange(size)
        due_count: Int = size
        entries: Int = 0
        lowest: Int = 0
        node: Int
        with cython.nogil:
            while True:
                for i in range(due_count):
                    node = due[i]
                    rank[node], changes[node] = self._rank(node, noise), 0
                    queued[entries], older[entries] = node, newest[rank[node]]
                    newest[rank[node]], lowest = entries, min(lowest, rank[node])
                    entries += 1
                due_count = 0
                while lowest <= _TOO_WIDE and newest[lowest] < 0:
                    lowest += 1
                if lowest > _TOO_WIDE:
                    break
                node, newest[lowest] = queued[newest[lowest]], older[newest[lowest]]
                if rank[node] != lowest:
                    continue
                if changes[node]:
                    due[0], due_count = node, 1
                    continue
                if self._rank(node, 0) == _TOO_WIDE:
                    break
                rank[node] = -1
                table = self._join_all(node)
                for i in range(self.size[table]):
                    node = self.pool[self.start[table] + i] >> 32
                    changes[node] += 1
                    # A hub is ranked afresh only now and then, or its cost would be quadratic.
                    if rank[node] >= 0 and 8 * changes[node] >= self.listed_count[node]:
                        due[due_count] = node
                        due_count += 1
        if lowest == _TOO_WIDE:
            return False
        root: Int = self.leaves - 1
        for table in range(self.count):
            if self.part_of[table] == table and table != self.leaves - 1:
                root = self._join(root, table)
        return True

    def anneal(self, sweeps: Int) -> None:
        """Sweep over the dearest joins, and try a rotation at each, ever more strictly."""
        dear: Ints = zeros(self.count)
        dear_count: Int = 0
        tolerance: Floats = _TOLERANCES
        with cython.nogil:
            for sweep in range(sweeps):
                if sweep % 4 == 0:
                    dear_count = self._dearest(dear)
                stage: Int = 16 * sweep // sweeps
                for i in range(dear_count):
                    self._rotate(dear[i], tolerance[64 * stage + (self._random() & 63)])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _dearest(self, dear: Ints) -> Int:
        """List the joins that matter, and return their number."""
        total: float = 0
        count: Int = 0
        for table in range(self.leaves, self.count):
            total += self.cost[table]
        least = min(total / self.leaves / 2, 200.0)
        for table in range(self.leaves, self.count):
            if (
                self.cost[table] + self.cost[self.left[table]] + self.cost[self.right[table]]
                > least
            ):
                dear[count] = table
                count += 1
        self.work += 3 * self.leaves
        return count

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _rotate(self, table: Int, tolerance: float) -> Bool:
        """Turn ((kept, moved), other) into ((kept, other), moved), if that costs little more."""
        coins = self._random()
        inner, other = self.left[table], self.right[table]
        if inner < self.leaves or (coins & 1 and other >= self.leaves):
            inner, other = other, inner
        if inner < self.leaves:
            return False
        kept, moved = self.left[inner], self.right[inner]
        if coins & 2:
            kept, moved = moved, kept
        allowed = (self.cost[table] + self.cost[inner]) * tolerance
        size = self._merge(self.start[kept], self.size[kept], other, 0)
        inner_cost = self.last_cost
        if size > _ROOM or inner_cost > allowed:
            return False
        self._merge(0, size, moved, 2 * _ROOM)
        if inner_cost + self.last_cost > allowed:
            return False
        self.left[inner], self.right[inner], self.cost[inner] = kept, other, inner_cost
        self.left[table], self.right[table], self.cost[table] = inner, moved, self.last_cost
        self._keep(inner, size)
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _rank(self, node: Int, noise: Int) -> Int:
        """The pairs of its neighbours that its largest table does not hold. Updates its list."""
        first, count = self.first_listed[node], 0
        members: Int = 0
        largest: Int = 0
        self.stamp += 1
        for i in range(first, first + self.listed_count[node]):
            table = find_root(self.part_of, self.listed[i])
            if self.seen[table] != self.stamp:
                self.seen[table], self.listed[first + count] = self.stamp, table
                count += 1
                largest = max(largest, self.size[table])
                for j in range(self.start[table], self.start[table] + self.size[table]):
                    member = 2 * self.leaves + (self.pool[j] >> 32)
                    members += self.seen[member] != self.stamp
                    self.seen[member] = self.stamp
        self.listed_count[node] = count
        self.work += 10 * (members + count)
        if count <= 1:
            return 0
        if members > _ROOM:
            return _TOO_WIDE
        fill = ((members - 1) * (members - 2) - (largest - 1) * (largest - 2)) // 2
        return fill + (self._random() % (1 + fill // 2) if noise else 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _join_all(self, node: Int) -> Int:
        """Join a node's tables, the smallest first."""
        first, remaining = self.first_listed[node], self.listed_count[node]
        table: Int = -1
        size: Int = 0
        if remaining <= 1:
            return self.leaves - 1
        while remaining:
            for i in range(first, first + self.listed_count[node]):
                if self.size[self.listed[i]] == size:
                    table = self.listed[i] if table < 0 else self._join(table, self.listed[i])
                    remaining -= 1
            size += 1
        return table

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _join(self, one: Int, other: Int) -> Int:
        table = self.count
        self.count += 1
        self.left[table], self.right[table] = one, other
        self.part_of[one] = self.part_of[other] = table
        self._keep(table, self._merge(self.start[one], self.size[one], other, 0))
        self.cost[table] = self.last_cost
        return table

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _merge(self, i: Int, size: Int, other: Int, to: Int) -> Int:
        """Write the boundary of a join into the pool, return its size, and set `last_cost`."""
        j: Int = self.start[other]
        written: Int = to
        i_stop, j_stop = i + size, j + self.size[other]
        cost: float = 1
        nodes: Int = 0
        while i < i_stop or j < j_stop:
            one: Int = self.pool[i] >> 32 if i < i_stop else _COUNT
            two: Int = self.pool[j] >> 32 if j < j_stop else _COUNT
            node = min(one, two)
            degree = self.degree[node]
            in_one: Int = degree - (self.pool[i] & _COUNT) if one == node else 0
            in_two: Int = degree - (self.pool[j] & _COUNT) if two == node else 0
            i, j = i + (one == node), j + (two == node)
            outside = degree - in_one - in_two
            cost *= self.factor[9 * min(in_one, 2) + 3 * min(in_two, 2) + min(outside, 2)]
            self.pool[written] = node << 32 | outside
            written, nodes = written + (outside > 0), nodes + 1
        self.last_cost = cost * self.factor[27 + nodes]
        self.work += _MERGE_WORK
        self.unchecked = check_signals(self.unchecked + _MERGE_WORK)
        return written - to

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _keep(self, table: Int, size: Int) -> Void:
        """Make the first scratch run the boundary of `table`."""
        if size > self.room[table]:
            self.start[table], self.room[table] = (
                self.pool_used,
                _ROOM if self.room[table] else size,
            )
            self.pool_used += self.room[table]
        self.size[table] = size
        for i in range(size):
            self.pool[self.start[table] + i] = self.pool[i]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _add_to_leaf(self, leaf: Int, node: Int) -> Void:
        if node >= 0:
            self.pool[self.pool_used] = node << 32 | self.degree[node] - 1
            self.pool_used += 1
            self.size[leaf] += 1
            self.listed[self.first_listed[node] + self.listed_count[node]] = leaf
            self.listed_count[node] += 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _joined_size(self, table: Int) -> Int:
        one, other = self.left[table], self.right[table]
        size: Int = self.size[one] + self.size[other]
        for i in range(self.start[one], self.start[one] + self.size[one]):
            for j in range(self.start[other], self.start[other] + self.size[other]):
                size -= self.pool[i] >> 32 == self.pool[j] >> 32
        return size

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _random(self) -> Int:
        self.seed = self.seed * 48271 % 2147483647
        return self.seed >> 8
