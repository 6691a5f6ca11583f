"""Merge each run of nodes of degree 2 into one node.

A path that enters the run can go on to its other end. If both its ends lie in the run, one of them
can take all of it. So some heaviest path, and every cycle, takes the whole run or none of it.
"""

from typing import NamedTuple

import numpy as np

from nx_lpig.core.adjacency import Adjacency
from nx_lpig.core.arrays import full
from nx_lpig.core.request import Answer
from nx_lpig.general.graphs import from_edges
from nx_lpig.general.problem import Problem


class Merged(NamedTuple):
    """Node v of `problem` stands for ``runs[v]``, a path in `original`."""

    problem: Problem[Adjacency]
    runs: list[list[int]]
    original: Adjacency

    def lift(self, answer: Answer) -> Answer:
        runs = [self.runs[node] for node in answer.path.tolist()]
        lifted: list[int] = []
        for run in runs:
            if len(run) == 1 or len(runs) == 1:
                forward = True
            elif lifted:
                forward = lifted[-1] in self.original.neighbors(run[0])
            else:
                forward = runs[1][0] in self.original.neighbors(run[-1])
            lifted += run if forward else run[::-1]
        return answer._replace(path=np.array(lifted, np.int64))


def merge_runs(problem: Problem[Adjacency]) -> Merged | None:
    """The problem on a block with its runs merged, or None if it has none."""
    graph = problem.graph
    plain = graph.degrees() == 2
    plain[[*problem.tails, *problem.fixed_ends()]] = False
    if np.count_nonzero(~plain) < 2:  # a ring, of which a triangle must remain
        anchor = int(np.argmin(plain))
        plain[[anchor, graph.neighbors(anchor)[0]]] = False
    one, other = graph.sources(), graph.targets
    if not (plain[one] & plain[other]).any():
        return None

    runs = [[node] for node in np.flatnonzero(~plain).tolist()]
    image = full(len(graph), -1)
    image[~plain] = range(len(runs))
    entering = ~plain[one] & plain[other]
    for previous, node in zip(one[entering].tolist(), other[entering].tolist()):
        run = []
        while image[node] < 0:
            image[node] = len(runs)
            run.append(node)
            previous, node = node, sum(graph.neighbors(node).tolist()) - previous
        if run:
            runs.append(run)

    kept = image[one] < image[other]
    merged = Problem(
        from_edges(len(runs), image[one[kept]], image[other[kept]]),
        [sum(problem.weight[node] for node in run) for run in runs],
        {int(image[node]): tail for node, tail in problem.tails.items()},
        None if problem.source is None else int(image[problem.source]),
        None if problem.target is None else int(image[problem.target]),
        problem.closed,
    )
    return Merged(merged, runs, graph)
