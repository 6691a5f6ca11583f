"""The dynamic program over narrow boundaries. docs/network-methods.md works through an example.

Within a set of edges, a path falls into *pieces*. The set's table has a row for each way in which
pieces can meet the boundary, with the most weight that they can have. A row's *pattern* says of
each boundary node that it is unused, *open* (the end of a piece) or *full*, and counts the path's
free ends that are spent. Its *mates* give each open node's other end: another node, or itself if
that end is *loose* inside the set. Rows of one pattern form a *group*.

A pattern has three masks of `SLOTS` bits (open, full, and open with its edge pointing away), and
then the counts of starts and of finishes. Without directions, every end is a finish.
"""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np

from nx_lpig.core import cython
from nx_lpig.core.arrays import FloatArray, IntArray, WeightArray, zeros
from nx_lpig.core.widths import any_width
from nx_lpig.solvers.network.narrow.join_tree import MAX_JOINED
from nx_lpig.solvers.network.narrow.planning import Plan
from nx_lpig.solvers.network.narrow.ways import Ways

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
    from nx_lpig.solvers.network.narrow.lineup import SLOTS, Lineup
    from nx_lpig.solvers.network.narrow.numbering import HALF, Numbering, grown
    from nx_lpig.solvers.network.narrow.table_stack import RowStore, TableStack

GoOn: TypeAlias = Callable[[int], bool]

_MASK = cython.declare(Int, 2**MAX_JOINED - 1)
_IS_CYCLE = cython.declare(Int, 2**MAX_JOINED)  # a flag beside a mask
_FULL = cython.declare(Int, MAX_JOINED)
_AWAY = cython.declare(Int, 2 * MAX_JOINED)
_ONE_SLOT = cython.declare(Int, 1 + 2**MAX_JOINED + 4**MAX_JOINED)
_STARTS = cython.declare(Int, 3 * MAX_JOINED)
_FINISHES = cython.declare(Int, 3 * MAX_JOINED + 2)
_COUNTS = cython.declare(Int, 31 * 8**MAX_JOINED)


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
) -> tuple[IntArray, bool]:
    """The edges of a heaviest path or cycle so far, if any, and whether all have been tried.

    `go_on` is asked now and then, with the work so far.
    """
    joins: _Joins = _Joins(weight, rules, losses, plan, go_on)
    joins.run(plan.order, plan.left, plan.right, plan.tail, plan.head)
    return joins.stack.edges_of(joins.best_pair), not joins.is_stopped


@any_width
def all_ways(
    weight: WeightArray, rules: Rules, losses: Losses, plan: Plan, go_on: GoOn
) -> Ways | None:
    """Every pair of rows that fits, or None if it is told to stop."""
    joins: _Joins = _Joins(weight, rules, losses, plan, go_on)
    joins.keeps_ways = True
    joins.run(plan.order, plan.left, plan.right, plan.tail, plan.head)
    if joins.is_stopped:
        return None
    row, pair, weights = [
        np.asarray(column)[: joins.way_count]
        for column in (joins.ways.mates, joins.ways.record, joins.ways.weights)
    ]
    row[row < 0] = joins.row_count
    return Ways(row, pair >> 31, pair & HALF, weights, len(weight), joins.row_count + 1)


@cython.final
@cython.cclass
class _Joins:
    """Each join replaces the top two tables of the stack."""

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
    lowest_bit: Ints  # by the remainder of a power of two, modulo 37

    stack: TableStack
    rows: RowStore  # those of the stack
    lineup: Lineup
    buckets: Numbering  # the right table's groups, by the ends that they spend
    next_in_bucket: Ints
    groups: Numbering  # of the new table; each links to its last row
    keys: Numbering  # of the `new` rows; each links to the one before it in its group
    new: RowStore  # with a pair of records for each
    gain: Weight  # of the ends that two groups spend, and so is the next
    ends_loss: float

    keeps_ways: Bool  # then a row's record is its number in `Ways`
    ways: RowStore  # with the row that each makes in place of its mates, or -1 for an answer
    way_count: Int
    row_count: Int

    best: Weight
    best_pair: Int  # 0 until there is an answer
    work: Int
    checked: Int
    is_stopped: Bool

    def __init__(
        self, weight: WeightArray, rules: Rules, losses: Losses, plan: Plan, go_on: GoOn
    ) -> None:
        self.go_on, self.edge_weight = go_on, view(weight)
        self.start_gain, self.finish_gain = view(rules.start_gain), view(rules.finish_gain)
        self.edge_used, self.edge_unused, self.node_unused, self.node_as_end, self.allowed = losses
        self.starts, self.finishes = rules.starts, rules.finishes
        self.directed, self.closed = rules.directed, rules.closed
        self.lowest_bit = zeros(37)
        for slot in range(SLOTS):
            self.lowest_bit[(1 << slot) % 37] = slot
        self.stack, self.lineup = TableStack(weight), Lineup(plan, len(rules.start_gain))
        self.rows, self.new, self.next_in_bucket = self.stack.rows, RowStore(weight), zeros(0)
        self.buckets, self.groups, self.keys = Numbering(), Numbering(), Numbering()
        self.keeps_ways, self.ways = False, RowStore(weight)
        self.way_count, self.row_count = 0, len(weight) + 1
        self.best_pair, self.work, self.checked, self.is_stopped = 0, 0, 0, False

    def run(self, order: Ints, left: Ints, right: Ints, tail: Ints, head: Ints) -> None:
        with cython.nogil:
            for i in range(len(order)):
                table = order[i]
                if left[table] < 0:
                    self._push_edge(table, tail[table], head[table])
                else:
                    self.lineup.arrange(table, left[table], right[table])
                    self._join(self.lineup.size[left[table]], self.lineup.size[right[table]])
                    self._replace_operands()
                if self.is_stopped:
                    break
        self.go_on(self.work)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _push_edge(self, edge: Int, tail: Int, head: Int) -> Void:
        """An edge may be used or not. The half edge to a fixed end must be."""
        size = self.lineup.size[edge]
        self.stack.add_table()
        if size != 1:
            self.stack.add_group(0)
            self.stack.add_row(0, 0, 0, self.edge_unused[edge] if size else 0)
        if size:
            away: Int = 0
            if self.directed and tail >= 0:
                away = 2 if tail > head >= 0 else 1
            self.stack.add_group(away << _AWAY | 2 * size - 1)
            loss: float = self.edge_used[edge] if size == 2 else 0
            self.stack.add_row(size - 1, edge + 1, self.edge_weight[edge], loss)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _join(self, left_size: Int, right_size: Int) -> Void:
        """Try each group on the left with the groups on the right that leave few enough ends."""
        depth, leaving = self.stack.depth, self.lineup.leaving
        low, middle = self.stack.first_group[depth - 2], self.stack.first_group[depth - 1]
        high = self.stack.first_group[depth]
        if high > len(self.next_in_bucket):
            with cython.gil:
                self.next_in_bucket = grown(zeros(0), len(self.stack.pattern))
        self.groups.clear(max(middle - low, high - middle))
        self.keys.clear(self.stack.first_row[high] - self.stack.first_row[low])
        self.buckets.clear(2)
        for group in range(middle, high):
            self.stack.pattern[group] = two = self._in_slots(group, SLOTS, right_size)
            bucket = self.buckets.number(two & (leaving | leaving << _AWAY | _COUNTS))
            self.next_in_bucket[group], self.buckets.link[bucket] = self.buckets.link[bucket], group
        for group in range(low, middle):
            self.stack.pattern[group] = one = self._in_slots(group, 0, left_size)
            full = one >> _FULL & _MASK
            clashing = full | (full | one & _MASK) << _FULL
            for bucket in range(self.buckets.count):
                counts = self._spend_ends(one, self.buckets.key[bucket])
                other = self.buckets.link[bucket] if counts >= 0 else -1
                while other >= 0:
                    two = self.stack.pattern[other]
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
    def _in_slots(self, group: Int, side: Int, size: Int) -> Int:
        pattern = self.stack.pattern[group]
        moved = pattern & _COUNTS
        for place in range(size):
            moved |= (pattern >> place & _ONE_SLOT) << self.lineup.slot_at[side + place]
        return moved

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-2)
    def _spend_ends(self, one: Int, other: Int) -> Int:
        """A node that leaves with one edge ends the path. Sets `gain`; gives the counts or -1."""
        starts = (one >> _STARTS & 3) + (other >> _STARTS & 3)
        finishes = (one >> _FINISHES) + (other >> _FINISHES)
        ends, away = (one ^ other) & self.lineup.leaving, (one | other) >> _AWAY
        self.gain, self.ends_loss = 0, 0
        while starts <= self.starts and finishes <= self.finishes:
            if not ends:
                return starts << _STARTS | finishes << _FINISHES
            slot = self._lowest(ends)
            ends &= ends - 1
            self.ends_loss += self.node_as_end[self.lineup.node_at[slot]]
            if away >> slot & 1:
                starts += 1
                self.gain += self.start_gain[self.lineup.node_at[slot]]
            else:
                finishes += 1
                self.gain += self.finish_gain[self.lineup.node_at[slot]]
        return -1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _join_groups(self, left: Int, right: Int, counts: Int) -> Void:
        one, other = self.stack.pattern[left], self.stack.pattern[right]
        links, away = one & other & _MASK, (one ^ other) >> _AWAY
        touched, ends = (one | other) & _MASK, (one ^ other) & self.lineup.staying
        if touched and not ends:
            return self._complete(left, right)
        full = (one | other) >> _FULL | links
        unused = self.lineup.leaving & ~(full | touched)
        if counts == self.starts << _STARTS | self.finishes << _FINISHES:
            # No path can use these any more, so it is all one if they are called full.
            unused |= self.lineup.dead_ends & ~(full | touched)
            full |= unused
        nodes_loss: float = self.ends_loss
        while unused:
            nodes_loss += self.node_unused[self.lineup.node_at[self._lowest(unused)]]
            unused &= unused - 1
        pattern = ends | (full & self.lineup.staying) << _FULL | (away & ends) << _AWAY | counts
        group: Int = -1
        work: Int = 0
        allowed = self.allowed
        first, stop = self.stack.first_row[right], self.stack.first_row[right + 1]
        for a in range(self.stack.first_row[left], self.stack.first_row[left + 1]):
            on_left, left_loss = self.rows.mates[a], nodes_loss + self.rows.loss[a]
            for b in range(first, stop):
                loss = left_loss + self.rows.loss[b]
                if loss > allowed:
                    work += 5
                    continue
                work += 30
                unseen, on_right = touched, self.rows.mates[b]
                mates: Int = 0
                pairing: Int = 0  # the mates, in half the bits
                while unseen & ends:
                    slot = self._lowest(unseen & ends)
                    passed = self._follow(slot, other >> slot & 1, links, on_left, on_right)
                    far_end = passed & ends & ~(1 << slot)
                    mate = self._lowest(far_end) if far_end else slot
                    mates |= mate << 4 * slot | slot << 4 * mate
                    pairing, unseen = pairing << 4 | mate, unseen & ~passed
                if unseen:  # a piece has closed, while others are open
                    continue
                if group < 0:
                    group = self.groups.number(pattern)
                self._offer(group, pairing, mates, a, b, loss)
        self.work += work

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-2)
    def _offer(self, group: Int, pairing: Int, mates: Int, a: Int, b: Int, loss: float) -> Void:
        """Keep the heaviest way to each new row."""
        weight: Weight = self.rows.weight[a] + self.rows.weight[b] + self.gain
        known = self.keys.count
        row = self.keys.number(group << 32 | pairing)
        if row == known:
            self.keys.link[row], self.groups.link[group] = self.groups.link[group], row
        if row == known or weight > self.new.weight[row]:
            self.new.put(row, mates, self.rows.record[a] << 31 | self.rows.record[b], weight, loss)
        if self.keeps_ways:
            self._keep_way(self.row_count + row, a, b, weight)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _keep_way(self, row: Int, a: Int, b: Int, weight: Weight) -> Void:
        self.ways.put(
            self.way_count, row, self.rows.record[a] << 31 | self.rows.record[b], weight, 0
        )
        self.way_count += 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _complete(self, left: Int, right: Int) -> Void:
        """No end stays open. That is an answer if the pieces make one path, or one cycle."""
        one, other = self.stack.pattern[left] & _MASK, self.stack.pattern[right] & _MASK
        slot = self._lowest(one | other)
        for a in range(self.stack.first_row[left], self.stack.first_row[left + 1]):
            for b in range(self.stack.first_row[right], self.stack.first_row[right + 1]):
                self.work += 3
                weight: Weight = self.rows.weight[a] + self.rows.weight[b] + self.gain
                if self.best_pair and weight <= self.best:
                    continue
                on_left, on_right = self.rows.mates[a], self.rows.mates[b]
                passed: Int = 0
                if one >> slot & 1:
                    passed = self._follow(slot, 0, one & other, on_left, on_right)
                if other >> slot & 1:
                    passed |= self._follow(slot, 1, one & other, on_left, on_right)
                if (one | other) & ~passed or (passed & _IS_CYCLE and not self.closed):
                    continue
                if self.keeps_ways:
                    self._keep_way(-1, a, b, weight)
                else:
                    self.best = weight
                    self.best_pair = self.rows.record[a] << 31 | self.rows.record[b]

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-2)
    def _follow(self, start: Int, side: Int, links: Int, on_left: Int, on_right: Int) -> Int:
        """Go along the pieces of two rows in turn, by their mates. Gives the slots passed."""
        slot: Int = start
        passed: Int = 1 << start
        while True:
            place = self.lineup.place_at[side * SLOTS + slot]
            mate: Int = (on_right if side else on_left) >> 4 * place & 15
            if mate == place:  # a loose end
                return passed
            slot = self.lineup.slot_at[side * SLOTS + mate]
            if slot == start:
                return passed | _IS_CYCLE
            passed |= 1 << slot
            if not links >> slot & 1:
                return passed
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
        self.stack.depth -= 2
        self.stack.add_table()
        for group in range(self.groups.count):
            self.stack.add_group(self.groups.key[group])
            row = self.groups.link[group]
            while row >= 0:
                mates, pair = self.new.mates[row], self.new.record[row]
                if self.keeps_ways and pair:
                    pair = self.row_count + row
                self.stack.add_row(mates, pair, self.new.weight[row], self.new.loss[row])
                row = self.keys.link[row]
        self.row_count += self.keys.count
        self.work += 200 + 10 * self.keys.count

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _is_told_to_stop(self) -> Bool:
        with cython.gil:
            self.checked, self.is_stopped = self.work, not self.go_on(self.work)
        return self.is_stopped
