"""A graph with weights on its nodes and edges: what every method here takes."""

import functools
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from nx_lpig.core.adjacency import Adjacency
from nx_lpig.core.arrays import (
    BoolArray,
    FloatArray,
    IntArray,
    WeightArray,
    arange,
    full,
    offsets_of,
    ranges,
    sort_with_order,
    stable_order,
)
from nx_lpig.core.incumbent import Incumbent
from nx_lpig.core.query import Query
from nx_lpig.core.sums import negative_total
from nx_lpig.core.widths import as_integers, packed_alike


class Edges(NamedTuple):
    """Edge i leads from ``tail[i]`` to ``head[i]``."""

    tail: IntArray
    head: IntArray
    weight: WeightArray

    def among(self, chosen: BoolArray | IntArray) -> "Edges":
        return Edges(self.tail[chosen], self.head[chosen], self.weight[chosen])

    def reversed(self) -> "Edges":
        return Edges(self.head, self.tail, self.weight)

    def followed_by(self, *others: "Edges") -> "Edges":
        return Edges(*map(np.concatenate, zip(self, *others)))


class Pairs(NamedTuple):
    """The pairs of adjacent nodes, and the pair of each edge. Two opposite arcs share one."""

    one: IntArray
    other: IntArray
    of_edge: IntArray


class Network:
    """A simple graph. `edge_weight` is by entry of `graph`, where an undirected edge has two."""

    def __init__(
        self,
        graph: Adjacency,
        node_weight: WeightArray,
        edge_weight: WeightArray | None = None,
        directed: bool = False,
    ) -> None:
        if edge_weight is None:
            edge_weight = np.zeros(len(graph.targets), node_weight.dtype)
        self.graph, self.directed = graph, directed
        self.node_weight, self.edge_weight = node_weight, edge_weight

    @staticmethod
    def from_edges(node_weight: WeightArray, edges: Edges, directed: bool) -> "Network":
        entries = edges if directed else edges.followed_by(edges.reversed())
        entries = entries.among(stable_order(entries.tail))
        offsets = offsets_of(np.bincount(entries.tail, minlength=len(node_weight)))
        return Network(Adjacency(offsets, entries.head), node_weight, entries.weight, directed)

    def __len__(self) -> int:
        return len(self.node_weight)

    @functools.cached_property
    def entries(self) -> Edges:
        return Edges(self.graph.sources(), self.graph.targets, self.edge_weight)

    @functools.cached_property
    def edges(self) -> Edges:
        """Each edge once."""
        entries = self.entries
        return entries if self.directed else entries.among(entries.tail < entries.head)

    @functools.cached_property
    def pairs(self) -> Pairs:
        tail, head, _ = self.edges
        keys = np.minimum(tail, head) * len(self) + np.maximum(tail, head)
        distinct, of_edge = np.unique(keys, return_inverse=True)
        return Pairs(distinct // len(self), distinct % len(self), of_edge)

    @functools.cached_property
    def has_plain_edges(self) -> bool:
        """Whether the edges have neither directions nor weights."""
        return not (self.directed or self.edge_weight.any())

    @functools.cached_property
    def floor(self) -> int:
        """A weight that every path and cycle reaches."""
        return negative_total(self.node_weight) + negative_total(self.edge_weight)

    @functools.cached_property
    def share_of_ceiling(self) -> WeightArray:
        """The most that each node adds to an answer, with an edge out of it."""
        share, busy = self.node_weight.copy(), self.graph.degrees().nonzero()[0]
        share[busy] += np.maximum(
            np.maximum.reduceat(self.edge_weight, self.graph.offsets[busy]), 0
        )
        return np.maximum(share, 0)

    def ceiling(self, query: Query) -> int:
        """A weight that no answer exceeds."""
        return int(self.share_of_ceiling.sum()) + query.most_bonus(self.directed)

    @functools.cached_property
    def step(self) -> Fraction:
        """The weight of an average edge with a node. A few huge weights hardly count."""
        sizes = [abs(weights) for weights in (self.node_weight, self.edge_weight)]
        usual = np.sort(
            np.concatenate([s[s > 0] for s in sizes])[:: sum(map(len, sizes)) // 999 + 1]
        )
        if not len(usual):
            return Fraction(1)
        most = min(
            100 * int(usual[len(usual) // 2]), largest := int(max(s.max(initial=0) for s in sizes))
        )
        step = sum(Fraction(int(s[s <= most].sum()), max(len(s), 1)) for s in sizes)
        return max(Fraction(step), Fraction(largest, 10**9))  # so that no weight overflows a float

    @functools.cached_property
    def heaviest_first(self) -> "Network":
        """The entries as arcs, with each node's in descending order of weight."""
        if not self.edge_weight.any():
            return self
        order = np.argsort(-self.in_steps(self.edge_weight), kind="stable")
        return Network.from_edges(self.node_weight, self.entries.among(order), directed=True)

    def in_steps(self, weights: WeightArray) -> FloatArray:
        """Floats for the methods that only guide the search, or allow for their rounding."""
        if self.node_weight.dtype != object:
            return weights / float(self.step)
        return (weights.astype(object) * self.step.denominator / self.step.numerator).astype(float)

    def gains_towards(self, goal: int) -> FloatArray:
        """In steps, the weight of the edge from each node to `goal`, or minus infinity."""
        gains, edges = np.full(len(self), -np.inf), self.entries.among(self.graph.targets == goal)
        gains[edges.tail] = self.in_steps(edges.weight)
        return gains

    def fewest_nodes(self, query: Query) -> int:
        return 3 - self.directed if query.closed else 1

    def unpacked(self, dtype: type | None = None) -> "Network":
        """The same with weights that numpy can add, which all but the pass over a DAG needs."""
        weights = (np.asarray(as_integers(w), dtype) for w in (self.node_weight, self.edge_weight))
        return Network(self.graph, next(weights), next(weights), self.directed)

    def with_edges(self, edges: Edges) -> "Network":
        return Network.from_edges(self.node_weight, edges, self.directed)

    def with_node_weights(self, weight: WeightArray) -> "Network":
        weight, of_edges = packed_alike(weight, self.edge_weight)
        return Network(self.graph, weight, of_edges, self.directed)

    def reversed(self) -> "Network":
        return self.with_edges(self.edges.reversed()) if self.directed else self

    def induced(self, nodes: IntArray) -> "Network":
        """The subgraph on `nodes`, numbered in their order."""
        # Where it can, this passes over the first node, since a hub is the top of many blocks.
        skipped = int(not self.directed)
        entries, tail = self._entries_of(nodes[skipped:])
        targets = self.graph.targets[entries]
        ascending, order = sort_with_order(nodes)
        head = order[ascending[:-1].searchsorted(targets)]
        edges, inside = (
            Edges(tail + skipped, head, self.edge_weight[entries]),
            nodes[head] == targets,
        )
        edges = edges.among(inside if self.directed else inside & (edges.head < edges.tail))
        return Network.from_edges(self.node_weight[nodes], edges, self.directed)

    def weights_of(self, tails: IntArray, heads: IntArray) -> WeightArray:
        """The weights of these edges, in the time of the tails' degrees."""
        return self.edge_weight[self.entries_at(tails, heads)]

    def entries_at(self, tails: IntArray, heads: IntArray) -> IntArray:
        entries, owner = self._entries_of(tails)
        return entries[self.graph.targets[entries] == heads[owner]]

    def steps_from(self, node: int) -> tuple[IntArray, WeightArray]:
        """Its neighbours, and the weights of the edges to them."""
        entries = slice(*self.graph.offsets[node : node + 2])
        return self.graph.targets[entries], self.edge_weight[entries]

    def weigh(self, path: IntArray, query: Query) -> int:
        weight = int(self.node_weight[path].sum()) + int(query.after[path[-1]])
        if len(path) > 1:
            heads = np.append(path[1:], path[0]) if query.closed else path[1:]
            weight += int(self.weights_of(path[: len(heads)], heads).sum())
        return weight + int(query.before[path[0]] if self.directed or len(path) > 1 else 0)

    def offer(self, path: IntArray | Sequence[int], query: Query, best: Incumbent) -> None:
        """Weigh the path and offer it, unless it is empty."""
        if len(nodes := np.asarray(path, np.int64)):
            best.offer(nodes, self.weigh(nodes, query))

    def lone_node(self, query: Query) -> list[int]:
        """The heaviest path without an edge, or none if the query rules that out."""
        if query.free_ends < 2:
            return [*query.ends] * query.free_ends
        return [int((self.node_weight + query.after + query.before * self.directed).argmax())]

    def is_step(self, path: IntArray, closed: bool, one: IntArray, other: IntArray) -> BoolArray:
        """Whether each of these pairs follows each other on the path, in either order."""
        following = full(len(self), -1)
        following[path] = np.append(path[1:], path[0] if closed else -1)
        return (following[one] == other) | (following[other] == one)

    def _entries_of(self, nodes: IntArray) -> tuple[IntArray, IntArray]:
        """The entries of these nodes, and for each the position of its node."""
        starts = self.graph.offsets[nodes]
        degrees = self.graph.offsets[nodes + 1] - starts
        return ranges(starts, degrees), arange(len(nodes)).repeat(degrees)
