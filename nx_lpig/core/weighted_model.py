"""An interval graph with weights on its nodes: the graph that the two interval solvers take."""

from typing import NamedTuple

from nx_lpig.core.arrays import IntArray, WeightArray, full
from nx_lpig.core.model import CliqueModel
from nx_lpig.core.query import Query
from nx_lpig.core.sums import total
from nx_lpig.core.widths import WIDE, packed


class WeightedModel(NamedTuple):
    """`weight` is by node number, and never negative. None weighs each node as 1."""

    model: CliqueModel
    weight: WeightArray | None = None

    def by_row(self) -> WeightArray:
        """The weights in the order of the model's rows, in the least width."""
        if self.weight is None:
            return full(len(self.model), 1)
        return (self.weight if self.weight.dtype == WIDE else packed(self.weight))[self.model.node]

    def weigh(self, path: IntArray, query: Query) -> int:
        bonus = sum(int(query.after[end]) for end in {int(path[0]), int(path[-1])})
        return bonus + (len(path) if self.weight is None else total(self.weight[path]))

    def induced(self, rows: IntArray) -> "WeightedModel":
        """The subgraph on these rows, whose nodes are numbered as in `rows`."""
        weight = None if self.weight is None else self.weight[self.model.node[rows]]
        return WeightedModel(self.model.induced(rows), weight)
