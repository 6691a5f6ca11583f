"""A graph with loops and parallel edges, of which some may be taken either way."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from nx_lpig.core.adjacency import Adjacency
from nx_lpig.core.arrays import BoolArray, IntArray, WeightArray, arange
from nx_lpig.core.incumbent import Incumbent
from nx_lpig.core.query import Query
from nx_lpig.solvers.network.blocks import Blocks, find_blocks
from nx_lpig.solvers.network.network import Edges, Network
from nx_lpig.solvers.network.strong_components import find_components


class Streets(NamedTuple):
    """A *street* may be used once. Street i has the arcs 2i and 2i + 1, which are opposite.

    `tail`, `weight` and `is_open` are by arc. Unless the streets are `directed`, opposite arcs are
    alike, as they always are in a loop. A *walk* is an array of its first node and then its arcs.
    """

    node_weight: WeightArray
    tail: IntArray
    weight: WeightArray
    is_open: BoolArray
    directed: bool

    @property
    def size(self) -> int:
        return len(self.node_weight)

    @property
    def head(self) -> IntArray:
        return opposite(self.tail)

    @property
    def is_street(self) -> BoolArray:
        """By arc, whether it or its opposite is open."""
        return self.is_open | opposite(self.is_open)

    @property
    def is_loop(self) -> BoolArray:
        return self.tail == self.head

    def only(self, arcs: BoolArray) -> "Streets":
        return self._replace(is_open=self.is_open & arcs)

    def reversed(self) -> "Streets":
        return self._replace(weight=opposite(self.weight), is_open=opposite(self.is_open))

    def both_ways(self, arcs: IntArray | BoolArray | list[int]) -> BoolArray:
        """A mask of these arcs and their opposites."""
        mask = np.zeros(len(self.tail), bool)
        mask[arcs] = True
        return mask | opposite(mask)

    def floor(self) -> int:
        return int(self.node_weight.clip(None, 0).sum() + self.weight.clip(None, 0).sum())

    def ceiling(self) -> int:
        weight = (self.weight * self.is_open).clip(0)
        return int(self.node_weight.clip(0).sum() + np.maximum(weight[::2], weight[1::2]).sum())

    def nodes_of(self, walk: IntArray) -> IntArray:
        return np.append(walk[:1], self.tail[walk[1:] ^ 1])

    def backwards(self, walk: IntArray) -> IntArray:
        return np.append(self.nodes_of(walk)[-1], walk[:0:-1] ^ 1)

    def offer(self, walk: IntArray, query: Query, best: Incumbent) -> None:
        """Weigh the walk and offer it, if it passes `through` all that it must."""
        nodes = self.nodes_of(walk)[int(query.closed) :]
        if np.isin(query.through, nodes).all():
            best.offer(walk, int(self.node_weight[nodes].sum() + self.weight[walk[1:]].sum()))

    def blocks(self) -> Blocks:
        """Without regard to directions."""
        is_listed = self.is_street & (self.tail < self.head)
        pairs = np.unique((self.tail * self.size + self.head)[is_listed])
        graph = Adjacency.from_edges(self.size, pairs // self.size, pairs % self.size)
        return find_blocks(graph, arange(self.size))

    def may_be_on_cycle(self) -> BoolArray:
        """By arc. It is neither a loop nor a bridge, and lies within a strong component."""
        blocks, tail, head = self.blocks(), self.tail, self.head
        home = blocks.homes()
        # A block comes after those that hang from it, so an edge's is the earlier of two homes.
        home[home < 0] = len(blocks.top)
        block, is_inner = np.minimum(home[tail], home[head]), self.is_street & ~self.is_loop
        is_inner &= np.bincount(block[is_inner], minlength=len(blocks.top) + 1)[block] > 2
        if self.directed:
            arcs = Edges(tail, head, self.weight).among(self.is_open)
            graph = Network.from_edges(self.node_weight, arcs, directed=True).graph
            component = find_components(graph).numbers()
            is_inner &= component[tail] == component[head]
        return is_inner

    def euler_walk(self, start: int, arcs: IntArray) -> IntArray:
        """Along all of these arcs that hang together with `start`, by Hierholzer's method.

        Without directions, an arc may be taken either way.
        """
        leaving = defaultdict(list)
        arcs = arcs if self.directed else np.append(arcs, arcs ^ 1)
        for step in zip(self.tail[arcs].tolist(), self.tail[arcs ^ 1].tolist(), arcs.tolist()):
            leaving[step[0]].append(step)
        stack, used, finished = [(start, start, start)], set(), []
        while stack:
            if not (steps := leaving[stack[-1][1]]):
                finished.append(stack.pop()[2])
            elif (step := steps.pop())[2] // 2 not in used:
                used.add(step[2] // 2)
                stack.append(step)
        return np.array(finished[::-1], np.int64)


def opposite(by_arc: WeightArray) -> WeightArray:
    return by_arc.reshape(-1, 2)[:, ::-1].ravel()
