"""Turn fixed ends and bonuses into leaves. If the graph stays interval, the default solver answers.

A bonus is a leaf of its weight. A fixed end gets a leaf that outweighs the whole graph.
"""

from dataclasses import replace

import numpy as np

from nx_lpig.core.arrays import IntArray, arange, depth
from nx_lpig.core.model import CliqueModel
from nx_lpig.core.request import Answer, Request
from nx_lpig.core.widths import extended
from nx_lpig.solvers.interval import components
from nx_lpig.solvers.interval.fixed_ends.problem import Problem


def solve_with_leaves(problem: Problem, request: Request) -> Answer | None:
    """The heaviest path, or None if the line has no place for the leaves."""
    model = _on_line(problem.model, _stems(problem))
    return None if model is None else solve_leafy(model, problem, request)


def solve_leafy(model: CliqueModel, problem: Problem, request: Request) -> Answer:
    """`model` has the nodes of the problem, then a leaf on each fixed end and on each bonus."""
    fixed, stems = problem.ends, _stems(problem)
    ceiling = problem.ceiling()
    heavy = [ceiling + 1] * len(fixed)
    weight = extended(problem.weight, [*heavy, *problem.bonus.values()])

    def report(found: int, bound: int) -> None:
        request.report(max(found - sum(heavy), 0), min(bound - sum(heavy), ceiling))

    found = components.find_path(model, weight, replace(request, target=0, report=report))
    path = np.append(arange(len(problem)), stems)[found.path]
    path = path[np.diff(path, prepend=-1) != 0]  # each leaf has become a copy of its stem
    if found.weight < sum(heavy):  # time ran out before the path reached the ends
        path = path[:0]
    elif fixed and path[0] != fixed[0]:
        path = path[::-1]
    return problem.answer(path, found.method, min(found.bound - sum(heavy), ceiling))


def _stems(problem: Problem) -> IntArray:
    """The nodes that get a leaf."""
    return np.array([*problem.ends, *problem.bonus], np.int64)


def _on_line(model: CliqueModel, stems: IntArray) -> CliqueModel | None:
    """Put each leaf into a gap that its stem alone covers, or can be stretched to cover.

    Point p moves to 2p + 1, so that gap p, just before it, is at 2p.
    """
    first, last = model.ranges()
    count = model.point_count
    lone = np.flatnonzero(depth(first + 1, last + 1, count + 1) == 1)
    left, right = 2 * first + 1, 2 * last + 1
    outer, gaps = {0: first == 0, count: last == count - 1}, {}
    # A stem that can reach both outer gaps chooses last.
    for stem in sorted(stems.tolist(), key=lambda stem: last[stem] - first[stem]):
        inner = lone[lone.searchsorted(first[stem] + 1) : lone.searchsorted(last[stem] + 1)]
        free = [*inner[:1], *(gap for gap, reached in outer.items() if reached[stem])]
        if not free:
            return None
        outer.pop(free[0], None)
        gaps[stem] = gap = 2 * free[0]
        left[stem], right[stem] = min(left[stem], gap), max(right[stem], gap)
    leaves = np.array([gaps[stem] for stem in stems.tolist()], np.int64)
    return CliqueModel.from_ends(np.append(left, leaves), np.append(right, leaves))
