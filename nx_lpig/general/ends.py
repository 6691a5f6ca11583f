"""Ends that take no leaf, in a block of an interval graph."""

import heapq
import itertools
from dataclasses import replace

from nx_lpig.core.arrays import IntArray, arange
from nx_lpig.core.model import CliqueModel
from nx_lpig.core.request import Answer, Request
from nx_lpig.general.candidates import best_candidate
from nx_lpig.general.leaves import solve_with_leaves
from nx_lpig.general.problem import Problem, better, silent
from nx_lpig.general.strands import threads

_STEMS = 4  # the heaviest tails, which are each tried as an end


def solve_ends(problem: Problem[CliqueModel], request: Request) -> Answer:
    """The best path found, which may be empty, and a bound."""
    request = replace(request, report=silent)
    tails, fixed = problem.tails, problem.ends
    if not tails:
        return _with_ends(problem, request)
    bare = Problem(problem.graph, problem.weight, {})
    free = _with_ends(bare, request)
    stems = heapq.nlargest(_STEMS + 1, tails, key=tails.__getitem__)
    choices = [
        (*fixed, *chosen)
        for count in range(3 - len(fixed))
        for chosen in itertools.combinations(stems, count)
    ]
    gains = [sum(tails.get(end, 0) for end in ends) for ends in choices]

    def attempt(i: int, request: Request) -> Answer | None:
        if set(choices[i]) & set(stems[_STEMS:]):  # its bound stands for all lighter tails
            return None
        request = replace(request, target=request.target - gains[i])
        found = _with_ends(replace(bare, ends=choices[i]), request) if choices[i] else free
        return problem.answer(found.path, found.method, found.bound + gains[i])

    bounds = [free.bound + gain for gain in gains]
    return best_candidate(bounds, attempt, problem.answer([], free.method), request)


def _with_ends(problem: Problem[CliqueModel], request: Request) -> Answer:
    if found := solve_with_leaves(problem, request):
        return found
    return _threaded(problem, arange(len(problem)), problem.ceiling())


def _threaded(problem: Problem[CliqueModel], nodes: IntArray, bound: int) -> Answer:
    """The heaviest path threaded through the sorted `nodes`, which is empty if all failed."""
    first, last = problem.graph.ranges()
    ends = nodes.searchsorted(problem.ends).tolist()
    best = problem.answer([], "strands", bound)
    for path in threads(first[nodes], last[nodes], ends):
        best = better(best, problem.answer(nodes[path], "strands", bound))
        if len(path) == len(nodes):
            break
    return best
