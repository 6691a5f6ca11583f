"""A graph with its weights and the ends that are asked for: what every method here takes."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass, replace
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
    inverse,
    offsets_of,
    ranges,
    sort_with_order,
    stable_order,
)
from nx_lpig.core.model import CliqueModel
from nx_lpig.core.request import Answer
from nx_lpig.core.widths import as_integers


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


@dataclass(frozen=True)
class Network:
    """Asks for the heaviest path, or if `closed` the heaviest cycle.

    Attributes
    ----------
    graph, edge_weight
        The edges out of each node, and a weight for each entry. An undirected edge has two.
    before, after
        The *bonus* of starting and of finishing at each node. It stands for a way on through a part
        of the graph that has been solved and removed. Without directions the two are the same.
    ends
        The source and the target, the source alone, or neither. They have no bonus.
    model
        If given, the graph is this interval graph, whose edges weigh nothing. Then `graph` need
        list only enough of them to have the same blocks.
    """

    graph: Adjacency
    edge_weight: WeightArray
    node_weight: WeightArray
    before: WeightArray
    after: WeightArray
    directed: bool = False
    ends: tuple[int, ...] = ()
    closed: bool = False
    model: CliqueModel | None = None

    @staticmethod
    def of(
        graph: Adjacency | CliqueModel,
        node_weight: WeightArray,
        edge_weight: WeightArray | None = None,
        *,
        directed: bool = False,
    ) -> "Network":
        model = graph if isinstance(graph, CliqueModel) else None
        listed = _skeleton(graph) if isinstance(graph, CliqueModel) else graph
        if edge_weight is None:
            edge_weight = np.zeros(len(listed.targets), node_weight.dtype)
        none = np.zeros(len(graph), node_weight.dtype)
        return Network(listed, edge_weight, node_weight, none, none, directed, model=model)

    def __len__(self) -> int:
        return len(self.node_weight)

    @functools.cached_property
    def edges(self) -> Edges:
        """Each edge once."""
        entries = Edges(self.graph.sources(), self.graph.targets, self.edge_weight)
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
    def share_of_ceiling(self) -> WeightArray:
        """The weight of each node, with that of the heaviest edge out of it."""
        share, busy = self.node_weight.copy(), self.graph.degrees().nonzero()[0]
        share[busy] += np.maximum.reduceat(self.edge_weight, self.graph.offsets[busy])
        return share

    @functools.cached_property
    def ceiling(self) -> int:
        """A weight that no answer exceeds."""
        starts, finishes = not self.ends, len(self.ends) < 2
        bonus = self.before.max() * starts + self.after.max() * finishes
        if starts and not self.directed and bonus:  # one node cannot be both ends
            bonus = np.sort(self.after)[-2:].sum()
        return int(self.share_of_ceiling.sum() + bonus)

    @functools.cached_property
    def step(self) -> Fraction:
        """The weight of an average edge with a node."""
        weights = self.node_weight, self.edge_weight
        return sum(Fraction(int(w.sum()), max(len(w), 1)) for w in weights) or Fraction(1)

    def in_steps(self, weights: WeightArray) -> FloatArray:
        """Floats for the methods that only guide the search, or allow for their rounding."""
        if weights.dtype != object:
            return weights / float(self.step)
        return (weights * self.step.denominator / self.step.numerator).astype(float)

    def finishing_gains(self, goals: Sequence[int]) -> FloatArray:
        """In steps, what a path gains by stopping at a node: its bonus, or the edge to a goal."""
        if not goals:
            return self.in_steps(self.after)
        gains, entries = np.full(len(self), -np.inf), np.flatnonzero(self.graph.targets == goals[0])
        tails = self.graph.offsets.searchsorted(entries, "right") - 1
        gains[tails] = self.in_steps(self.edge_weight[entries])
        return gains

    @property
    def fewest_nodes(self) -> int:
        return 3 - self.directed if self.closed else 1

    def stems(self) -> list[int]:
        """The nodes at which an undirected path must end, or gains by ending."""
        return [*self.ends, *self.after.nonzero()[0].tolist()]

    def unpacked(self, dtype: type | None = None) -> "Network":
        """The same with weights that numpy can add, which all but the pass over a DAG needs."""
        arrays = self.edge_weight, self.node_weight, self.before, self.after
        edges, nodes, before, after = (np.asarray(as_integers(array), dtype) for array in arrays)
        return replace(self, edge_weight=edges, node_weight=nodes, before=before, after=after)

    def with_edges(self, edges: Edges) -> "Network":
        entries = edges if self.directed else edges.followed_by(edges.reversed())
        entries = entries.among(stable_order(entries.tail))
        graph = Adjacency(offsets_of(np.bincount(entries.tail, minlength=len(self))), entries.head)
        return replace(self, graph=graph, edge_weight=entries.weight, model=None)

    def reversed(self) -> "Network":
        """The same graph, to be walked backwards, with free ends."""
        turned = self.with_edges(self.edges.reversed()) if self.directed else self
        return replace(turned, before=self.after, after=self.before, ends=())

    def listed(self) -> "Network":
        """The same, with all its edges listed."""
        if self.model is None:
            return self
        graph = Adjacency.from_model(self.model)
        weight = np.zeros(len(graph.targets), self.edge_weight.dtype)
        return replace(self, graph=graph, edge_weight=weight, model=None)

    def induced(self, nodes: IntArray) -> "Network":
        """The subgraph on `nodes`, numbered in their order, with free ends."""
        if self.model is None:
            return self.on_nodes(nodes, self._edges_within(nodes))
        model = self.model.induced(self._row_in_model[nodes])
        part = Network.of(model, self.node_weight[nodes])
        return replace(part, before=self.before[nodes], after=self.after[nodes], closed=self.closed)

    def on_nodes(self, nodes: IntArray, edges: Edges) -> "Network":
        """These nodes with other edges, which are between positions in `nodes`, and free ends."""
        weights = self.node_weight[nodes], self.before[nodes], self.after[nodes]
        bare = Network(self.graph, self.edge_weight, *weights, self.directed, closed=self.closed)
        return bare.with_edges(edges)

    def weights_of(self, tails: IntArray, heads: IntArray) -> WeightArray:
        """The weights of these edges, in the time of the tails' degrees."""
        if self.model is not None:
            return np.zeros(len(tails), self.edge_weight.dtype)
        entries, owner = self._entries_of(tails)
        return self.edge_weight[entries[self.graph.targets[entries] == heads[owner]]]

    def answer(self, path: IntArray | list[int], method: str, bound: int | None = None) -> Answer:
        """Weigh `path`. Without a `bound`, it is known to be the heaviest."""
        nodes, weight = np.asarray(path, np.int64), 0
        if len(nodes):
            heads = np.append(nodes[1:], nodes[0]) if self.closed else nodes[1:]
            weight += self.node_weight[nodes].sum()
            weight += self.weights_of(nodes[: len(heads)], heads).sum()
            weight += self.before[nodes[0]] if self.directed or len(nodes) > 1 else 0
            weight += self.after[nodes[-1]]
        return Answer(nodes, int(weight), int(max(weight, bound or 0)), method)

    def is_step(self, path: IntArray, one: IntArray, other: IntArray) -> BoolArray:
        """Whether each of these pairs follows each other on the path, in either order."""
        following = full(len(self), -1)
        following[path] = np.append(path[1:], path[0] if self.closed else -1)
        return (following[one] == other) | (following[other] == one)

    def lone_node(self) -> list[int]:
        """The heaviest path without an edge, or none if the question rules that out."""
        if self.closed or len(self.ends) == 2:
            return []
        weight = self.node_weight + self.after + self.before * self.directed
        return [*self.ends] or [int(weight.argmax())]

    @functools.cached_property
    def _row_in_model(self) -> IntArray:
        assert self.model is not None
        return inverse(self.model.node)

    def _entries_of(self, nodes: IntArray) -> tuple[IntArray, IntArray]:
        """The entries of these nodes, and for each the position of its node."""
        starts = self.graph.offsets[nodes]
        degrees = self.graph.offsets[nodes + 1] - starts
        return ranges(starts, degrees), arange(len(nodes)).repeat(degrees)

    def _edges_within(self, nodes: IntArray) -> Edges:
        # Where it can, this passes over the first node, since a hub is the top of many blocks.
        skipped = int(not self.directed)
        entries, tail = self._entries_of(nodes[skipped:])
        targets = self.graph.targets[entries]
        ascending, order = sort_with_order(nodes)
        edges = Edges(
            tail + skipped, order[ascending[:-1].searchsorted(targets)], self.edge_weight[entries]
        )
        inside = nodes[edges.head] == targets
        return edges.among(inside if self.directed else inside & (edges.head < edges.tail))


def _skeleton(model: CliqueModel) -> Adjacency:
    """A subgraph with the same blocks, and at most two edges a node.

    A row's earlier neighbours form a clique, so any two tie it to the same block as all do. Those
    that reach furthest are sure to be among them.
    """
    size = len(model)
    reach = model.last * size + arange(size)
    furthest = np.maximum.accumulate(reach)
    second = np.maximum.accumulate(np.minimum(reach[1:], furthest[:-1]))
    earlier = np.concatenate([furthest[:-1], second[:-1]]) % size
    later = np.concatenate([arange(size)[1:], arange(size)[2:]])
    meet = model.last[earlier] >= model.first[later]
    return Adjacency.from_edges(size, model.node[earlier[meet]], model.node[later[meet]])
