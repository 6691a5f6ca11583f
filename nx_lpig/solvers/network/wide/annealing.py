"""Look for a heavy path by simulated annealing. Nothing here proves anything.

A price for the node at the head cancels what the moves of `head_moves.py` gain and lose in
passing. With the prices of the linear program, the head roams freely among the best answers.
"""

from collections.abc import Iterator

import numpy as np

from nx_lpig.core.arrays import FloatArray, IntArray
from nx_lpig.core.query import Query
from nx_lpig.core.reach import reach
from nx_lpig.solvers.network.network import Network
from nx_lpig.solvers.network.wide.head_moves import MovingPath, Side

_HOT, _COLD = 0.45, 0.1  # temperatures, in units of an average step
_PULL = 0.2  # towards a goal, at most, for each step that the head is away from it
_LEAST_TURNS = 8
_TURN_WORK, _TURN_WORK_PER_NODE = 2e6, 500


class Annealing:
    def __init__(self, network: Network, query: Query) -> None:
        self._network, self._query, self._random = network, query, np.random.default_rng(0)
        self._backwards = network.reversed()
        self._sides = [
            Side(side.graph, *map(network.in_steps, (side.edge_weight, *bonuses)))
            for side, bonuses in ((network, query[:2]), (self._backwards, query[1::-1]))
        ]
        self._node_weight = network.in_steps(network.node_weight)
        self._prices = [np.zeros(len(network))] * 2

    def use_prices(self, forward: FloatArray, backward: FloatArray) -> None:
        self._prices = [forward, backward]

    def improve(self, path: IntArray, work: float) -> Iterator[IntArray]:
        """Cool down from `path` for about `work` nanoseconds. After each turn, give the best."""
        network, query = self._network, self._query
        turns = max(_LEAST_TURNS, int(work / (_TURN_WORK + _TURN_WORK_PER_NODE * len(network))))
        goals = [*query.ends[1:]]
        if query.closed:
            path = np.roll(path, self._random.integers(len(path)))
            goals = [int(path[0])]
        sides, distance = self._sides, np.zeros(len(network))
        if goals:
            sides = [sides[0]._replace(after=network.gains_towards(goals[0]))]
            distance = reach(self._backwards.graph, goals).hops.astype(float)
        steps = network.in_steps(network.weights_of(path[:-1], path[1:]))
        walk = MovingPath(
            network, query, self._node_weight, path, steps, int(self._random.integers(1, 2**30))
        )
        for turn in range(turns):
            side = turn % 2 * (not query.ends and not query.closed)
            temperature = _HOT * (_COLD / _HOT) ** (turn / (turns - 1))
            price = self._prices[side] - distance * _PULL * self._random.random() ** 2
            if len(found := walk.run(sides[side], side, price, temperature, int(work / turns))):
                path = np.append(found[:: -1 if side else 1], query.ends[1:]).astype(np.int64)
            yield path
