"""A network that is an interval graph. Its cliques are wide, so its edges go unlisted."""

import functools

import numpy as np

from nx_lpig.core.adjacency import Adjacency
from nx_lpig.core.arrays import IntArray, WeightArray, arange, inverse
from nx_lpig.core.incumbent import Incumbent
from nx_lpig.core.model import CliqueModel
from nx_lpig.core.query import Query
from nx_lpig.core.sums import negative_total
from nx_lpig.core.weighted_model import WeightedModel
from nx_lpig.core.widths import as_integers, packed
from nx_lpig.recognition.recognize import model_from_edges
from nx_lpig.solvers.interval.fixed_ends.leaves import solve_with_leaves
from nx_lpig.solvers.network.network import Network


class IntervalNetwork(Network):
    """Only its nodes have weights. `graph` lists just enough edges to have the same blocks.

    With a negative weight, it goes no further than `interval_cases.py`.
    """

    def __init__(self, model: CliqueModel, node_weight: WeightArray) -> None:
        self.model, self.node_weight, self.directed = model, node_weight, False

    @functools.cached_property
    def graph(self) -> Adjacency:  # type: ignore[override]
        """A row's earlier neighbours form a clique, so any two tie it to the same block as all do.

        Those that reach furthest are sure to be among them.
        """
        model, size = self.model, len(self)
        reach = model.last * size + arange(size)
        furthest = np.maximum.accumulate(reach)
        second = np.maximum.accumulate(np.minimum(reach[1:], furthest[:-1]))
        earlier = np.concatenate([furthest[:-1], second[:-1]]) % size
        later = np.concatenate([arange(size)[1:], arange(size)[2:]])
        meet = model.last[earlier] >= model.first[later]
        return Adjacency.from_edges(size, model.node[earlier[meet]], model.node[later[meet]])

    @functools.cached_property
    def edge_weight(self) -> WeightArray:  # type: ignore[override]
        return np.zeros(len(self.graph.targets), self.node_weight.dtype)

    @functools.cached_property
    def share_of_ceiling(self) -> WeightArray:
        return self.node_weight.clip(0)

    @functools.cached_property
    def floor(self) -> int:
        return negative_total(self.node_weight)

    def unpacked(self, dtype: type | None = None) -> "IntervalNetwork":
        return IntervalNetwork(self.model, as_integers(self.node_weight))

    def with_node_weights(self, weight: WeightArray) -> "IntervalNetwork":
        return IntervalNetwork(self.model, packed(weight))

    def induced(self, nodes: IntArray) -> "IntervalNetwork":
        return IntervalNetwork(self.model.induced(self._row[nodes]), self.node_weight[nodes])

    def weights_of(self, tails: IntArray, heads: IntArray) -> WeightArray:
        return np.zeros(len(tails), self.node_weight.dtype)

    def steps_from(self, node: int) -> tuple[IntArray, WeightArray]:
        model, row = self.model, self._row[node]
        met = model.node[(model.first <= model.last[row]) & (model.first[row] <= model.last)]
        return met[met != node], np.zeros(len(met) - 1, self.node_weight.dtype)

    def component_of(self, node: int) -> IntArray:
        offsets = self.model.component_offsets()
        after = offsets.searchsorted(self._row[node], "right")
        return self.model.node[offsets[after - 1] : offsets[after]]

    def weighted_model(self) -> WeightedModel:
        return WeightedModel(self.model, packed(self.node_weight))

    def listed(self) -> Network:
        return Network(Adjacency.from_model(self.model), self.node_weight)

    @functools.cached_property
    def _row(self) -> IntArray:
        return inverse(self.model.node)


def recognized(network: Network) -> Network:
    """The same as an `IntervalNetwork`, if it is one."""
    if isinstance(network, IntervalNetwork) or not network.has_plain_edges or network.floor:
        return network
    model = model_from_edges(network.graph)
    return network if model is None else IntervalNetwork(model, network.node_weight)


def solve_if_leaves_fit(network: Network, query: Query, best: Incumbent) -> bool:
    """Solve it, if a leaf for each end and each bonus leaves an interval graph."""
    if query.closed or not network.has_plain_edges or network.floor:
        return False
    stems, edges = np.array(query.stems(), np.int64), network.edges
    size = len(network) + len(stems)
    one, other = np.append(edges.tail, stems), np.append(edges.head, arange(size)[len(network) :])
    if (model := model_from_edges(Adjacency.from_edges(size, one, other))) is not None:
        solve_with_leaves(WeightedModel(model, packed(network.node_weight)), query, best)
    return model is not None
