"""The boundaries of a join, side by side. Import this under ``if not cython.compiled``."""

from nx_lpig.core import cython
from nx_lpig.core.arrays import zeros
from nx_lpig.solvers.network.narrow.join_tree import MAX_JOINED
from nx_lpig.solvers.network.narrow.planning import Plan

if not cython.compiled:
    from nx_lpig.core.native import Int, Ints, Void

SLOTS = cython.declare(Int, MAX_JOINED)


@cython.final
@cython.cclass
class Lineup:
    """A node has a *place* on each table's boundary, and one *slot* in the join.

    The first slots are the nodes that stay on the boundary, and the others those that leave.
    """

    first_entry: Ints
    size: Ints
    nodes: Ints
    dead_end: Ints
    node_at: Ints  # by slot
    slot_of: Ints  # by node
    slot_at: Ints  # by place, with those of the right table from `SLOTS` on
    place_at: Ints  # the reverse
    staying: Int  # a mask of slots, and so are the next two
    leaving: Int
    dead_ends: Int

    def __init__(self, plan: Plan, node_count: Int) -> None:
        self.first_entry, self.size = plan.start, plan.size
        self.nodes, self.dead_end = plan.nodes, plan.dead_end
        self.node_at, self.slot_of = zeros(SLOTS), zeros(node_count)
        self.slot_at, self.place_at = zeros(2 * SLOTS), zeros(2 * SLOTS)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def arrange(self, table: Int, left: Int, right: Int) -> Void:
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
                self.slot_at[side * SLOTS + place] = slot
                self.place_at[side * SLOTS + slot] = place
        self.leaving = (1 << count) - 1 - self.staying
