"""Find a long path by the rotations of Pósa (1976). It is proven only if it meets a bound.

Where the end of a path has a neighbour on the path, reversing all that follows that neighbour gives
a path on the same nodes with another end.
"""

import numpy as np

from nx_lpig.core.adjacency import Adjacency
from nx_lpig.core.arrays import BoolArray, IntArray, arange, full, zeros
from nx_lpig.core.request import Answer, Request
from nx_lpig.general.problem import Problem
from nx_lpig.recognition.bfs import bfs_avoiding

_POLL = 256  # steps between looks at the clock
_PATIENCE = 2000  # rotations in a row, at most; halved whenever they do not help


def long_path(problem: Problem[Adjacency], request: Request) -> Answer:
    graph = problem.graph
    ends = problem.best_ends() or [int(np.argmin(graph.degrees()))]
    goal = ends[0] if problem.closed else ends[1] if len(ends) == 2 else None
    walk = _Walk(graph, ends[0], goal, request)
    walk.grow()
    if goal is None and not problem.best_ends():
        walk.reverse_from(0)
        walk.grow()
    path = walk.path() if goal is None else walk.path_to(goal)
    return problem.answer(path, "rotation", problem.ceiling())


class _Walk:
    """A path from `start` that keeps clear of `goal`."""

    def __init__(self, graph: Adjacency, start: int, goal: int | None, request: Request) -> None:
        self.graph, self.request = graph, request
        self.nodes, self.length = zeros(len(graph)), 0
        self.position = full(len(graph), -1)
        self.open: BoolArray = np.ones(len(graph), bool)
        self.exits = graph.degrees()  # open neighbours
        self.times_at_end = zeros(len(graph))
        if goal is not None and goal != start:
            self._close(goal)
        self._append(start)

    def path(self) -> IntArray:
        return self.nodes[: self.length]

    def grow(self) -> None:
        """Step to the neighbour with the fewest exits. At a dead end rotate, or else back up."""
        longest, patience = zeros(0), _PATIENCE
        for step in range(np.count_nonzero(self.open)):
            if step % _POLL == _POLL - 1 and self.request.expired():
                break
            if not self._rotate_until(self.exits, patience):
                patience //= 2
                if self.length > len(longest):
                    longest = self.path().copy()
                while self.length and not self.exits[self.nodes[self.length - 1]]:
                    self.length -= 1
                    self.position[self.nodes[self.length]] = -1
                if not self.length:
                    break
            around = self.graph.neighbors(self.nodes[self.length - 1])
            around = around[self.open[around]]
            self._append(around[self.exits[around].argmin()])
        if len(longest) > self.length:
            self.position[self.path()] = -1
            self.nodes[: len(longest)], self.length = longest, len(longest)
            self.position[longest] = arange(len(longest))

    def path_to(self, goal: int) -> IntArray:
        """End at `goal`, or next to it if it is the start, giving up as little as need be."""
        beside = zeros(len(self.graph))
        beside[self.graph.neighbors(goal)] = 1
        self._rotate_until(beside, _PATIENCE)
        toward = bfs_avoiding(self.graph, goal, self.path())
        toward[goal] = goal
        leaving = np.where(toward[self.graph.targets] >= 0, self.position[self.graph.sources()], -1)
        entry = leaving.argmax()
        rest = [self.graph.targets[entry]]
        while rest[-1] != goal:
            rest.append(toward[rest[-1]])
        path = np.append(self.nodes[: leaving[entry] + 1], rest)
        return path[:-1] if path[0] == goal else path

    def reverse_from(self, position: int) -> None:
        self.nodes[position : self.length] = self.nodes[position : self.length][::-1]
        self.position[self.nodes[position : self.length]] = arange(self.length)[position:]

    def _rotate_until(self, wanted: IntArray, patience: int) -> bool:
        """Rotate until `wanted` is positive at the end, trying the least tried ends first."""
        for _ in range(min(self.length, patience)):
            if wanted[end := self.nodes[self.length - 1]]:
                return True
            pivots = self.position[self.graph.neighbors(end)]
            pivots = pivots[(pivots >= 0) & (pivots < self.length - 2)]
            if not len(pivots) or self.request.expired():
                break
            ends = self.nodes[pivots + 1]
            choice = np.where(wanted[ends] > 0, -1, self.times_at_end[ends]).argmin()
            self.times_at_end[end] += 1
            self.reverse_from(pivots[choice] + 1)
        return bool(wanted[self.nodes[self.length - 1]])

    def _append(self, node: int) -> None:
        self.nodes[self.length], self.position[node] = node, self.length
        self.length += 1
        self._close(node)

    def _close(self, node: int) -> None:
        self.open[node] = False
        self.exits[self.graph.neighbors(node)] -= 1
