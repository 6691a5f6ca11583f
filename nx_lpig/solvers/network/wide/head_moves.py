"""The random moves of the annealing.

Only the path's last node, its *head*, moves: on to a new node, back by one, or by a rotation (Pósa,
1976), which steps onto the path and reverses all that follows. In a directed graph that step cuts
off a ring, which is then entered at another node.
"""

from typing import NamedTuple

import numpy as np

from nx_lpig.core import cython
from nx_lpig.core.adjacency import Adjacency
from nx_lpig.core.arrays import FloatArray, IntArray, arange, full, zeros
from nx_lpig.core.query import Query
from nx_lpig.solvers.network.network import Network

if not cython.compiled:
    from nx_lpig.core.native import Bool, Floats, Int, Ints, Void

_MOVE_WORK = cython.declare(Int, 30)
_DETOUR = cython.declare(Int, 8)  # moves between cutting a ring off and entering it
_LUCK = -np.log((arange(4096) + 0.5) / 4096)


class Side(NamedTuple):
    """The network as one end of the path sees it. Weights are floats, by `Network.in_steps`."""

    graph: Adjacency
    edge_weight: FloatArray
    before: FloatArray
    after: FloatArray


@cython.final
@cython.cclass
class MovingPath:
    """The path is ``order[:length]``, and ``link[i]`` weighs the edge into its i-th node.

    The `place` of a node off the path is -1, and that of the target is -2.
    """

    order: Ints
    link: Floats
    place: Ints
    length: Int
    weight: float
    best: Ints
    best_length: Int
    best_weight: float
    is_saved: Bool  # if not, the best path is the start of this one
    shortest: Int
    directed: Bool
    side: Int
    offsets: Ints
    targets: Ints
    edge_weight: Floats
    node_weight: Floats
    price: Floats
    luck: Floats
    detour: Ints  # entries
    seed: Int
    work: Int

    def __init__(
        self,
        network: Network,
        query: Query,
        node_weight: Floats,
        path: IntArray,
        steps: FloatArray,
        seed: Int,
    ) -> None:
        size = len(network)
        self.directed, self.node_weight, self.seed = network.directed, node_weight, seed
        self.length = len(path) - len(query.ends[1:])
        self.order = np.append(path, zeros(size - len(path)))
        self.link = np.concatenate([[0], steps, np.zeros(size - len(path))])
        place = full(size, -1)
        place[path] = arange(len(path))
        place[[*query.ends[1:]]] = -2
        self.place, self.best, self.detour, self.luck = place, zeros(size), zeros(_DETOUR), _LUCK
        self.weight, self.best_weight, self.side = 0, -np.inf, 0  # only changes in weight matter
        self.shortest = network.fewest_nodes(query)

    def run(self, view: Side, side: Int, price: Floats, heat: float, work: Int) -> IntArray:
        """The best path, if these moves have found a better one."""
        self.offsets, self.targets = view.graph.offsets, view.graph.targets
        self.edge_weight, self.price = view.edge_weight, price
        self.work, self.best_length, self.is_saved = 0, 0, True
        if side != self.side:
            self._reverse(0, self.length)
            self.side = side
        before: float = view.before[self.order[0]]
        after: Floats = view.after
        with cython.nogil:
            while self.work < work:
                weight = self.weight + before + after[self.order[self.length - 1]]
                if weight > self.best_weight + 1e-9 and self.length >= self.shortest:
                    self.best_weight, self.best_length, self.is_saved = weight, self.length, False
                self.work += _MOVE_WORK
                self._move(heat * self.luck[self._random(4096)])
            self._save()
        return np.asarray(self.best)[: self.best_length].copy()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _move(self, slack: float) -> Void:
        """Make a random move, unless it loses more than `slack`."""
        last = self.length - 1
        head = self.order[last]
        least = self.price[head] - slack  # for the gain plus the new head's price
        entry = self._random_entry(head)
        node = self.targets[entry] if entry >= 0 else head
        at = self.place[node]
        if entry < 0 or (at == last - 1 and at >= 0 and not self.directed):
            gain = -self.link[last] - self.node_weight[head]
            if last > 0 and gain + self.price[self.order[last - 1]] >= least:
                self._pop()
        elif at == -1:
            if self.edge_weight[entry] + self.node_weight[node] + self.price[node] >= least:
                self._push(entry)
        elif at > 0 and self.directed:
            self._reenter(entry, least)
        elif at >= 0 and not self.directed:
            gain = self.edge_weight[entry] - self.link[at + 1]
            if gain + self.price[self.order[at + 1]] >= least:
                self._save()
                self._reverse(at + 1, self.length)
                self.link[at + 1] = self.edge_weight[entry]
                self.weight += gain

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _reenter(self, closing: Int, least: float) -> Bool:
        """Close a ring by this entry, and seek a short way from the rest of the path into it."""
        ring = self.place[self.targets[closing]]
        kept: Int = ring  # the nodes before the ring that stay
        added: Int = 0
        node = self.order[kept - 1]
        gain = self.edge_weight[closing] - self.link[ring]
        for _ in range(_DETOUR):
            self.work += _MOVE_WORK // 2
            entry = self._random_entry(node)
            if entry < 0:
                if added or kept == 1:
                    return False
                kept -= 1
                gain -= self.link[kept] + self.node_weight[node]
                node = self.order[kept - 1]
                continue
            node = self.targets[entry]
            at = self.place[node]
            self.detour[added] = entry
            gain += self.edge_weight[entry]
            if at > ring:
                if gain - self.link[at] + self.price[self.order[at - 1]] < least:
                    return False
                return self._reorder(kept, added, ring, self.edge_weight[closing])
            for i in range(added):
                if self.targets[self.detour[i]] == node:
                    return False
            if at != -1:
                return False
            gain += self.node_weight[node]
            added += 1
        return False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _reorder(self, kept: Int, added: Int, ring: Int, closing_weight: float) -> Bool:
        """Make the path of its first nodes, the detour, and the ring from where that enters it."""
        self._save()
        entry, stop = self.detour[added], self.length
        cut = self.place[self.targets[entry]]
        self.weight += closing_weight - self.link[ring] + self.edge_weight[entry] - self.link[cut]
        self.link[ring], self.link[cut] = closing_weight, self.edge_weight[entry]
        # Turning a stretch round twice over moves it, and both passes keep `link` with its node.
        for i in range(added):
            self._push(self.detour[i])
        self._flip(kept, cut)
        self._flip(cut, stop)
        self._flip(stop, self.length)
        self._flip(kept, self.length)
        # That gave detour, ring from the cut, dropped nodes, rest of the ring.
        start = self.length - (cut - kept)
        if kept < ring:
            self._flip(start, start + ring - kept)
            self._flip(start + ring - kept, self.length)
            self._flip(start, self.length)
        for i in range(kept, self.length):
            self.place[self.order[i]] = i
        for _ in range(ring - kept):
            self._pop()
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _push(self, entry: Int) -> Void:
        node = self.targets[entry]
        self.order[self.length], self.link[self.length] = node, self.edge_weight[entry]
        self.place[node] = self.length
        self.length += 1
        self.weight += self.edge_weight[entry] + self.node_weight[node]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _pop(self) -> Void:
        if self.length <= self.best_length:
            self._save()
        self.length -= 1
        self.place[self.order[self.length]] = -1
        self.weight -= self.link[self.length] + self.node_weight[self.order[self.length]]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _reverse(self, start: Int, stop: Int) -> Void:
        """Walk a stretch the other way. The link into its first place stays."""
        for i in range((stop - start) // 2):
            one, other = self.order[start + i], self.order[stop - 1 - i]
            self.order[start + i], self.order[stop - 1 - i] = other, one
            self.place[other], self.place[one] = start + i, stop - 1 - i
            link = self.link[start + 1 + i]
            self.link[start + 1 + i], self.link[stop - 1 - i] = self.link[stop - 1 - i], link
        self.work += stop - start

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _flip(self, start: Int, stop: Int) -> Void:
        """Reverse a stretch of the arrays, each node with its link."""
        for i in range((stop - start) // 2):
            one, other = start + i, stop - 1 - i
            self.order[one], self.order[other] = self.order[other], self.order[one]
            self.link[one], self.link[other] = self.link[other], self.link[one]
        self.work += stop - start

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _save(self) -> Void:
        if not self.is_saved:
            for i in range(self.best_length):
                self.best[i] = self.order[i]
            self.is_saved = True

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-2)
    def _random_entry(self, node: Int) -> Int:
        """In a directed graph, -1 stands for the step back."""
        degree = self.offsets[node + 1] - self.offsets[node]
        choice = self._random(degree + self.directed)
        return self.offsets[node] + choice if choice < degree else -1

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-2)
    def _random(self, count: Int) -> Int:
        self.seed = self.seed * 48271 % 2147483647
        return self.seed * count >> 31
