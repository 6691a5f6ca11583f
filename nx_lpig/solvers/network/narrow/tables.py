"""The dynamic program over narrow boundaries. docs/networks.md works through an example.

Within a set of edges, a path falls into *pieces*. The set's table has a row for each way in which
pieces can meet the boundary, with the most weight that they can have. A row's *pattern* says of
each boundary node that it is unused, *open* (the end of a piece) or *full*, and counts the path's
free ends that are spent. Its *mates* give each open node's other end: another node, or itself if
that end is *loose* inside the set. Rows of one pattern form a *group*.

A pattern has three masks of `_SLOTS` bits (open, full, and open with its edge pointing away), and
then the counts of starts and of finishes. Without directions, every end is a finish.
"""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from nx_lpig.core import cython
from nx_lpig.core.arrays import FloatArray, IntArray, WeightArray, zeros
from nx_lpig.core.memory import fits
from nx_lpig.core.widths import any_width, bytes_each
from nx_lpig.errors import TooLargeError
from nx_lpig.solvers.network.narrow.join_tree import MAX_JOINED
from nx_lpig.solvers.network.narrow.planning import Plan

if not cython.compiled:
    from nx_lpig.core.native import (
        Bool,
        Floats,
        Int,
        Ints,
        Void,
        Weight,
        Weights,
        check_signals,
        view,
    )

GoOn: TypeAlias = Callable[[int, int], bool]

_SLOTS = cython.declare(Int, MAX_JOINED)
_MASK = cython.declare(Int, 2**MAX_JOINED - 1)
_FULL = cython.declare(Int, MAX_JOINED)
_AWAY = cython.declare(Int, 2 * MAX_JOINED)
_ONE_SLOT = cython.declare(Int, 1 + 2**MAX_JOINED + 4**MAX_JOINED)
_STARTS = cython.declare(Int, 3 * MAX_JOINED)
_FINISHES = cython.declare(Int, 3 * MAX_JOINED + 2)
_COUNTS = cython.declare(Int, 31 * 8**MAX_JOINED)
_HALF = cython.declare(Int, 2**31 - 1)


class Rules(NamedTuple):
    """How many free ends a path has, and what each node adds as one of them."""

    starts: int
    finishes: int
    start_gain: WeightArray
    finish_gain: WeightArray
    directed: bool
    closed: bool


class Losses(NamedTuple):
    """How far each choice lowers a bound on the answer, and how far a row may lower it."""

    edge_used: FloatArray
    edge_unused: FloatArray
    node_unused: FloatArray
    node_as_end: FloatArray
    allowed: float


@any_width
def heaviest_edges(
    weight: WeightArray, rules: Rules, losses: Losses, plan: Plan, go_on: GoOn
) -> IntArray | None:
    """The edges of a heaviest path or cycle, or None if stopped.

    `go_on` is asked now and then, with the best weight and the work so far.
    """
    tables: _Tables = _Tables(weight, rules, losses, plan, go_on)
    return tables.run()


@cython.final
@cython.cclass
class _Numbering:
    """A hash table that numbers its keys as they come. Each has a `link`, which is -1 at first."""

    count: Int
    key: Ints
    link: Ints
    slots: Ints
    bits: Int

    def __init__(self) -> None:
        self.key, self.link, self.slots = zeros(64), zeros(64), zeros(128)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def clear(self, expected: Int) -> Void:
        self.count, self.bits = 0, 3
        while 1 << self.bits < 4 * expected:
            self.bits += 1
        self._rebuild()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def number(self, key: Int) -> Int:
        slot = self._slot(key)
        if self.slots[slot] >= 0:
            return self.slots[slot]
        self.slots[slot], self.key[self.count], self.link[self.count] = self.count, key, -1
        self.count += 1
        if 2 * self.count == 1 << self.bits:
            self.bits += 1
            self._rebuild()
        return self.count - 1

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-2)
    def _slot(self, key: Int) -> Int:
        scattered = (key & _HALF) * 1327217885 ^ (key >> 31) * 1123411259
        slot: Int = (scattered & _HALF) >> (31 - self.bits)
        while self.slots[slot] >= 0 and self.key[self.slots[slot]] != key:
            slot = (slot + 1) & ((1 << self.bits) - 1)
        return slot

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _rebuild(self) -> Void:
        size: Int = 1 << self.bits
        if size > len(self.slots):
            with cython.gil:
                self.key, self.link = _grown(self.key, size // 2), _grown(self.link, size // 2)
                self.slots = _grown(zeros(0), size)
        for slot in range(size):
            self.slots[slot] = -1
        for number in range(self.count):
            self.slots[self._slot(self.key[number])] = number


def _grown(array: Any, size: int) -> Any:
    array = np.asarray(array)
    # There are a dozen such arrays, and each may double. Rows are numbered in 31 bits.
    if size > _HALF // 2 or not fits(24 * size * bytes_each(array.dtype)):
        raise TooLargeError("the tables for this graph do not fit in memory")
    grown = np.empty(size, array.dtype)
    grown[: len(array)] = array
    return grown


@cython.final
@cython.cclass
class _Tables:
    """The tables that wait for a join lie on a stack, and a join replaces the top two.

    A row's `record` says which edges it uses: 0 for none, i + 1 for edge i alone, and beyond the
    edges it is the place in `history` of a pair of records.
    """

    plan: Plan
    go_on: GoOn
    edge_weight: Weights
    start_gain: Weights
    finish_gain: Weights
    edge_used: Floats
    edge_unused: Floats
    node_unused: Floats
    node_as_end: Floats
    allowed: float
    starts: Int
    finishes: Int
    directed: Bool
    closed: Bool
    first_entry: Ints
    size: Ints
    nodes: Ints
    dead_end: Ints
    lowest_bit: Ints  # by the remainder of a power of two, modulo 37

    depth: Int
    first_group: Ints  # by depth
    pattern: Ints  # by group
    first_row: Ints  # by group
    mates: Ints  # by row, and so are the next four
    loss: Floats
    record: Ints
    weight: Weights
    weights: WeightArray
    history: Ints
    history_size: Int

    # The join in hand. Its slots are the nodes that stay on the boundary, then those that leave.
    node_at: Ints
    slot_of: Ints  # by node
    outer: Ints  # the slot of each place on the two boundaries
    inner: Ints  # the reverse
    staying: Int  # a mask, and so are the next three
    leaving: Int
    dead_ends: Int
    unseen: Int
    buckets: _Numbering
    next_in_bucket: Ints
    groups: _Numbering
    rows: _Numbering  # a row's link is the one before it in its group
    new_mates: Ints
    new_pair: Ints
    new_loss: Floats
    new_weight: Weights
    new_weights: WeightArray
    gain: Weight  # of the ends that two groups spend, and so is the next
    ends_loss: float

    best: Weight
    best_pair: Int
    work: Int
    checked: Int
    is_stopped: Bool

    def __init__(
        self, weight: WeightArray, rules: Rules, losses: Losses, plan: Plan, go_on: GoOn
    ) -> None:
        self.plan, self.go_on, self.edge_weight = plan, go_on, view(weight)
        self.start_gain, self.finish_gain = view(rules.start_gain), view(rules.finish_gain)
        self.edge_used, self.edge_unused, self.node_unused, self.node_as_end, self.allowed = losses
        self.loss, self.new_loss = np.zeros(0), np.zeros(0)
        self.starts, self.finishes = rules.starts, rules.finishes
        self.directed, self.closed = rules.directed, rules.closed
        self.first_entry, self.size = plan.start, plan.size
        self.nodes, self.dead_end = plan.nodes, plan.dead_end
        self.lowest_bit = zeros(37)
        for slot in range(_SLOTS):
            self.lowest_bit[(1 << slot) % 37] = slot

        self.depth, self.first_group = 0, zeros(len(weight) + 1)
        self.pattern, self.first_row, self.next_in_bucket = zeros(1), zeros(1), zeros(1)
        self.mates, self.record, self.weights = zeros(0), zeros(0), weight[:0]
        self.history, self.history_size = zeros(len(weight) + 1), len(weight) + 1
        self.node_at, self.slot_of = zeros(_SLOTS), zeros(len(rules.start_gain))
        self.outer, self.inner = zeros(2 * _SLOTS), zeros(2 * _SLOTS)
        self.buckets, self.groups, self.rows = _Numbering(), _Numbering(), _Numbering()
        self.new_mates, self.new_pair, self.new_weights = zeros(0), zeros(0), weight[:0]
        self.best, self.best_pair, self.is_stopped = -1, 0, False
        self.work = self.checked = 0

    def run(self) -> IntArray | None:
        order: Ints = self.plan.order
        left: Ints = self.plan.left
        right: Ints = self.plan.right
        tail: Ints = self.plan.tail
        head: Ints = self.plan.head
        with cython.nogil:
            for i in range(len(order)):
                table = order[i]
                if left[table] < 0:
                    self._push_edge(table, tail[table], head[table])
                else:
                    self._line_up(table, left[table], right[table])
                    self._join(self.size[left[table]], self.size[right[table]])
                    self._replace_operands()
                if self.is_stopped:
                    break
        self.go_on(int(self.best), self.work)
        return None if self.is_stopped else self._edges_of(self.best_pair)

    def _edges_of(self, pair: Int) -> IntArray:
        edges: Int = len(self.first_group) - 1
        found = zeros(2 * edges + 2)
        records: Ints = found
        records[0], records[1] = pair >> 31, pair & _HALF
        count: Int = 2
        i: Int = 0
        while i < count:
            if records[i] > edges:
                pair = self.history[records[i]]
                records[i], records[count] = pair >> 31, pair & _HALF
                count += 1
            else:
                i += 1
        return found[found > 0] - 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _push_edge(self, edge: Int, tail: Int, head: Int) -> Void:
        """An edge may be used or not. The half edge to a fixed end must be."""
        group = self.first_group[self.depth]
        self._reserve(group + 2, self.first_row[group] + 2)
        row, size = self.first_row[group], self.size[edge]
        if size != 1:
            self.pattern[group], self.first_row[group + 1] = 0, row + 1
            self.mates[row], self.record[row], self.weight[row] = 0, 0, 0
            self.loss[row] = self.edge_unused[edge] if size else 0
            group, row = group + 1, row + 1
        if size:
            away: Int = 0
            if self.directed and tail >= 0:
                away = 2 if tail > head >= 0 else 1
            self.pattern[group], self.first_row[group + 1] = away << _AWAY | 2 * size - 1, row + 1
            self.mates[row], self.record[row] = size - 1, edge + 1
            self.weight[row] = self.edge_weight[edge]
            self.loss[row] = self.edge_used[edge] if size == 2 else 0
            group += 1
        self.depth += 1
        self.first_group[self.depth] = group

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _line_up(self, table: Int, left: Int, right: Int) -> Void:
        """Give each node of the two boundaries its slot."""
        count = self.size[table]
        self.staying, self.dead_ends = (1 << count) - 1, 0
        for slot in range(count):
            node = self.nodes[self.first_entry[table] + slot]
            self.slot_of[node], self.node_at[slot] = slot, node
            self.dead_ends |= self.dead_end[self.first_entry[table] + slot] << slot
        for side in range(2):
            operand = right if side else left
            for place in range(self.size[operand]):
                node = self.nodes[self.first_entry[operand] + place]
                slot = self.slot_of[node]
                if slot >= count or self.node_at[slot] != node:
                    slot, self.slot_of[node], self.node_at[count] = count, count, node
                    count += 1
                self.outer[side * _SLOTS + place], self.inner[side * _SLOTS + slot] = slot, place
        self.leaving = (1 << count) - 1 - self.staying

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _join(self, left_size: Int, right_size: Int) -> Void:
        """Try each group on the left with the groups on the right that leave few enough ends."""
        low, middle = self.first_group[self.depth - 2], self.first_group[self.depth - 1]
        high = self.first_group[self.depth]
        leaving = self.leaving
        self.groups.clear(max(middle - low, high - middle))
        self.rows.clear(self.first_row[high] - self.first_row[low])
        self.buckets.clear(2)
        for group in range(middle, high):
            self.pattern[group] = self._in_slots(self.pattern[group], _SLOTS, right_size)
            bucket = self.buckets.number(
                self.pattern[group] & (leaving | leaving << _AWAY | _COUNTS)
            )
            self.next_in_bucket[group], self.buckets.link[bucket] = self.buckets.link[bucket], group
        for group in range(low, middle):
            self.pattern[group] = one = self._in_slots(self.pattern[group], 0, left_size)
            full = one >> _FULL & _MASK
            clashing = full | (full | one & _MASK) << _FULL
            for bucket in range(self.buckets.count):
                counts = self._spend_ends(one, self.buckets.key[bucket])
                other = self.buckets.link[bucket] if counts >= 0 else -1
                while other >= 0:
                    two = self.pattern[other]
                    # Where two arcs meet, one must lead in and the other out.
                    head_on = one & two & _MASK & ~((one ^ two) >> _AWAY) if self.directed else 0
                    if not (two & clashing or head_on):
                        self._join_groups(group, other, counts)
                    other = self.next_in_bucket[other]
                    self.work += 2
            self.work += 20 + 3 * self.buckets.count
            if not check_signals(self.work - self.checked) and self._is_told_to_stop():
                break

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-2)
    def _in_slots(self, pattern: Int, side: Int, size: Int) -> Int:
        moved = pattern & _COUNTS
        for place in range(size):
            moved |= (pattern >> place & _ONE_SLOT) << self.outer[side + place]
        return moved

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-2)
    def _spend_ends(self, one: Int, other: Int) -> Int:
        """A node that leaves with one edge ends the path. Sets `gain`; gives the counts or -1."""
        starts = (one >> _STARTS & 3) + (other >> _STARTS & 3)
        finishes = (one >> _FINISHES) + (other >> _FINISHES)
        ends, away = (one ^ other) & self.leaving, (one | other) >> _AWAY
        self.gain, self.ends_loss = 0, 0
        while starts <= self.starts and finishes <= self.finishes:
            if not ends:
                return starts << _STARTS | finishes << _FINISHES
            slot = self._lowest(ends)
            ends &= ends - 1
            self.ends_loss += self.node_as_end[self.node_at[slot]]
            if away >> slot & 1:
                starts += 1
                self.gain += self.start_gain[self.node_at[slot]]
            else:
                finishes += 1
                self.gain += self.finish_gain[self.node_at[slot]]
        return -1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _join_groups(self, left: Int, right: Int, counts: Int) -> Void:
        one, other = self.pattern[left], self.pattern[right]
        links, away = one & other & _MASK, (one ^ other) >> _AWAY
        touched, ends = (one | other) & _MASK, (one ^ other) & self.staying
        if touched and not ends:
            return self._complete(left, right)
        full = (one | other) >> _FULL | links
        unused = self.leaving & ~(full | touched)
        if counts == self.starts << _STARTS | self.finishes << _FINISHES:
            # No path can use these any more, so it is all one if they are called full.
            unused |= self.dead_ends & ~(full | touched)
            full |= unused
        nodes_loss: float = self.ends_loss
        while unused:
            nodes_loss += self.node_unused[self.node_at[self._lowest(unused)]]
            unused &= unused - 1
        pattern = ends | (full & self.staying) << _FULL | (away & ends) << _AWAY | counts
        group: Int = -1
        for a in range(self.first_row[left], self.first_row[left + 1]):
            for b in range(self.first_row[right], self.first_row[right + 1]):
                loss = nodes_loss + self.loss[a] + self.loss[b]
                if loss > self.allowed:
                    self.work += 5
                    continue
                self.work += 30
                self.unseen = touched
                mates: Int = 0
                pairing: Int = 0  # the mates, in half the bits
                while self.unseen & ends:
                    slot = self._lowest(self.unseen & ends)
                    mate = self._follow(slot, other >> slot & 1, links, a, b)
                    if mate < 0 or not self.staying >> mate & 1:
                        mate = slot
                    mates |= mate << 4 * slot | slot << 4 * mate
                    pairing = pairing << 4 | mate
                if self.unseen:  # a piece has closed, while others are open
                    continue
                if group < 0:
                    group = self.groups.number(pattern)
                self._offer(group, pairing, mates, a, b, loss)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-2)
    def _offer(self, group: Int, pairing: Int, mates: Int, a: Int, b: Int, loss: float) -> Void:
        """Keep the heaviest way to each new row."""
        weight: Weight = self.weight[a] + self.weight[b] + self.gain
        known = self.rows.count
        row = self.rows.number(group << 32 | pairing)
        if row == known:
            if row == len(self.new_mates):
                self._reserve_new(2 * row + 64)
            self.rows.link[row], self.groups.link[group] = self.groups.link[group], row
            self.new_mates[row] = mates
        if row == known or weight > self.new_weight[row]:
            self.new_loss[row] = loss
            self.new_weight[row], self.new_pair[row] = weight, self.record[a] << 31 | self.record[b]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _complete(self, left: Int, right: Int) -> Void:
        """No end stays open. That is an answer if the pieces make one path, or one cycle."""
        one, other = self.pattern[left] & _MASK, self.pattern[right] & _MASK
        slot = self._lowest(one | other)
        for a in range(self.first_row[left], self.first_row[left + 1]):
            for b in range(self.first_row[right], self.first_row[right + 1]):
                self.work += 3
                weight: Weight = self.weight[a] + self.weight[b] + self.gain
                if weight <= self.best:
                    continue
                self.unseen = one | other
                is_cycle: Bool = (
                    one >> slot & 1 and self._follow(slot, 0, one & other, a, b) == slot
                )
                if other >> slot & 1:
                    self._follow(slot, 1, one & other, a, b)
                if not self.unseen and (self.closed or not is_cycle):
                    self.best, self.best_pair = weight, self.record[a] << 31 | self.record[b]

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-2)
    def _follow(self, start: Int, side: Int, links: Int, a: Int, b: Int) -> Int:
        """Go along the pieces of two rows in turn, to their last slot, or -1 for a loose end."""
        slot: Int = start
        self.unseen &= ~(1 << slot)
        while True:
            place = self.inner[side * _SLOTS + slot]
            mate: Int = self.mates[b if side else a] >> 4 * place & 15
            if mate == place:
                return -1
            slot = self.outer[side * _SLOTS + mate]
            self.unseen &= ~(1 << slot)
            if slot == start or not links >> slot & 1:
                return slot
            side ^= 1

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-2)
    def _lowest(self, mask: Int) -> Int:
        return self.lowest_bit[(mask & -mask) % 37]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _replace_operands(self) -> Void:
        self.depth -= 1
        first = self.first_group[self.depth - 1]
        self.first_group[self.depth] = first + self.groups.count
        row = self.first_row[first]
        self._reserve(first + self.groups.count, row + self.rows.count)
        for group in range(self.groups.count):
            new = self.groups.link[group]
            while new >= 0:
                self.mates[row], self.weight[row] = self.new_mates[new], self.new_weight[new]
                self.record[row] = self._recorded(self.new_pair[new])
                self.loss[row] = self.new_loss[new]
                row, new = row + 1, self.rows.link[new]
            self.pattern[first + group] = self.groups.key[group]
            self.first_row[first + group + 1] = row
        self.work += 200 + 10 * self.rows.count

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-2)
    def _recorded(self, pair: Int) -> Int:
        if pair <= _HALF or not pair & _HALF:
            return pair >> 31 | pair & _HALF
        if self.history_size == len(self.history):
            with cython.gil:
                self.history = _grown(self.history, 2 * self.history_size)
        self.history[self.history_size] = pair
        self.history_size += 1
        return self.history_size - 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _reserve(self, groups: Int, rows: Int) -> Void:
        if groups >= len(self.pattern):
            with cython.gil:
                self.pattern = _grown(self.pattern, 2 * groups + 256)
                self.first_row = _grown(self.first_row, len(self.pattern))
                self.next_in_bucket = _grown(zeros(0), len(self.pattern))
        if rows > len(self.mates):
            with cython.gil:
                self.mates = _grown(self.mates, 2 * rows + 256)
                self.record = _grown(self.record, len(self.mates))
                self.loss = _grown(self.loss, len(self.mates))
                self.weights = _grown(self.weights, len(self.mates))
                self.weight = view(self.weights)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _reserve_new(self, rows: Int) -> Void:
        with cython.gil:
            self.new_mates, self.new_pair = (
                _grown(self.new_mates, rows),
                _grown(self.new_pair, rows),
            )
            self.new_loss = _grown(self.new_loss, rows)
            self.new_weights = _grown(self.new_weights, rows)
            self.new_weight = view(self.new_weights)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _is_told_to_stop(self) -> Bool:
        with cython.gil:
            self.checked, self.is_stopped = self.work, not self.go_on(int(self.best), self.work)
        return self.is_stopped
