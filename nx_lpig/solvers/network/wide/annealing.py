"""Look for a heavy path by simulated annealing. Nothing here proves anything."""

import itertools

import numpy as np

from nx_lpig.core.adjacency import Adjacency
from nx_lpig.core.arrays import FloatArray
from nx_lpig.core.incumbent import Incumbent
from nx_lpig.core.query import Query
from nx_lpig.core.reach import reach
from nx_lpig.solvers.network.network import Network
from nx_lpig.solvers.network.wide.head_moves import MovingPath, Terrain

# These are in units of what a move is worth.
_HOT, _COLD = 0.3, 0.05
_RING_COST = 2.2
_DIRECTED_RING_COSTS = 0.6, 1.5  # from the first turn to the last: most moves there make a ring
_PULL = 0.3  # in the last turn, for each edge between the head and its goal
# In temperatures: how far the average price falls in one cooling, and the limits for one move.
_WEAR, _LEAST_FATIGUE, _MOST_FATIGUE = 60, 0.05, 0.3

_RIVAL = 6  # a move trades a node's heaviest edge for about its sixth
_WORK_PER_MOVE = 100
_LEAST_TURNS, _TURN_WORK = 12, 2e7


class Annealing:
    """A path with free ends starts at an added root, which has an edge to every node."""

    def __init__(self, network: Network, query: Query) -> None:
        self._network, self._query, self._random = network, query, np.random.default_rng(0)
        size, graph = len(network), network.heaviest_first.graph
        of_edge = network.in_steps(network.heaviest_first.edge_weight)
        of_node = network.in_steps(network.node_weight)
        self._unit = _worth_of_a_move(graph, of_edge, of_node)
        start = network.in_steps(query.before)
        starts = np.argsort(-start, kind="stable")
        self._warmths = itertools.cycle([1, 0.5])  # large graphs do better in the cold
        self._start = start / self._unit
        self._terrain = Terrain(
            Adjacency(
                np.append(graph.offsets, graph.offsets[-1] + size), np.append(graph.targets, starts)
            ),
            np.append(of_edge, start[starts]) / self._unit,
            np.append(of_node, 0) / self._unit,
            np.append(network.in_steps(query.after), -np.inf) / self._unit,
            network.directed,
        )

    def improve(self, work: float, best: Incumbent) -> None:
        """Cool down from the best path, for about `work` nanoseconds."""
        network, query, terrain, path = self._network, self._query, self._terrain, best.path
        root, targets, price = len(network), query.ends[1:], np.zeros(len(network) + 1)
        if query.closed:
            path = np.roll(path, self._random.integers(len(path)))
        pull = np.zeros(root)
        if not query.free_ends:
            goal = path[0] if query.closed else path[-1]
            finish = np.append(network.gains_towards(goal), -np.inf) / self._unit
            terrain = terrain._replace(finish=finish)
            pull += _PULL * reach(network.reversed().graph, [goal]).hops
        path = path[: len(path) - len(targets)]
        steps = network.in_steps(network.weights_of(path[:-1], path[1:])) / self._unit
        if query.free_ends == 2:
            path, steps = np.append(root, path), np.append(self._start[path[0]], steps)
        seed = int(self._random.integers(1, 2**30))
        walk = MovingPath(terrain, path, steps, (*targets, -1)[0], price, seed)

        fatigue = min(max(_WEAR * _WORK_PER_MOVE * root / work, _LEAST_FATIGUE), _MOST_FATIGUE)
        turns = max(_LEAST_TURNS, int(work / _TURN_WORK))
        heats = np.geomspace(_HOT, _COLD, turns) * next(self._warmths)
        first, last = _DIRECTED_RING_COSTS if network.directed else (_RING_COST, _RING_COST)
        costs = np.linspace(first, last, turns)
        for turn, (heat, ring_cost) in enumerate(zip(heats.tolist(), costs.tolist())):
            if turn == turns - 1:
                price[:root] -= pull
            if len(found := walk.run(heat, fatigue * heat, ring_cost, int(work / turns))):
                network.offer([*found[found < root].tolist(), *targets], query, best)
            if best.is_over:
                break


def _worth_of_a_move(graph: Adjacency, of_edge: FloatArray, of_node: FloatArray) -> float:
    """At a typical node: its weight, and the lead of its heaviest edge over a rival."""
    padded, degrees = np.append(np.abs(of_edge), 0), graph.degrees()
    top, rival = (
        padded[np.where(degrees > i, graph.offsets[:-1] + i, -1)] for i in (0, _RIVAL - 1)
    )
    worth = np.abs(of_node) + np.abs(top - rival)
    return float(np.median(worth[worth > 0])) if worth.any() else 1.0
