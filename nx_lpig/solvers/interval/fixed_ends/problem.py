"""What is asked of a connected interval graph."""

from dataclasses import dataclass, field

import numpy as np

from nx_lpig.core.arrays import IntArray, WeightArray
from nx_lpig.core.model import CliqueModel
from nx_lpig.core.request import Answer


@dataclass(frozen=True)
class Problem:
    """The heaviest path whose `ends` are the source and the target, the source alone, or free.

    A free end gains the `bonus` of its node, which stands for a way on outside the graph.
    """

    model: CliqueModel
    weight: WeightArray
    ends: tuple[int, ...] = ()
    bonus: dict[int, int] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.weight)

    def ceiling(self) -> int:
        """The weight of a path that misses nothing."""
        largest = sorted(self.bonus.values(), reverse=True)[: 2 - len(self.ends)]
        return int(self.weight.sum()) + sum(largest)

    def answer(self, path: IntArray | list[int], method: str, bound: int = 0) -> Answer:
        """Weigh `path`. Without a `bound`, it is known to be the heaviest."""
        nodes = np.asarray(path, np.int64)
        weight = int(self.weight[nodes].sum())
        weight += sum(self.bonus.get(end, 0) for end in {*nodes[:1].tolist(), *nodes[-1:].tolist()})
        return Answer(nodes, weight, max(bound, weight), method)


def silent(weight: int, bound: int) -> None:
    """The report of a search whose progress says nothing about the whole."""
