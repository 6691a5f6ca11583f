"""Ends that take no leaf, in a block of an interval graph: find a bound, and a path that meets it.

The whole block is a bound, and so is its heaviest path with free ends. One more interval, which
reaches both ends of a path, closes it into a cycle, so the heaviest cycle through that interval is
a closer one. The nodes that give a bound can often be threaded from end to end.
"""

import heapq
import itertools
from dataclasses import replace

import numpy as np

from nx_lpig.core.arrays import IntArray, arange
from nx_lpig.core.model import CliqueModel
from nx_lpig.core.request import Answer, Request
from nx_lpig.core.widths import packed
from nx_lpig.general.candidates import best_candidate
from nx_lpig.general.leaves import solve_with_leaves
from nx_lpig.general.problem import Problem, better, is_settled, silent
from nx_lpig.general.strands import threads
from nx_lpig.solver import components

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
    best = _threaded(problem, arange(len(problem)), problem.ceiling())
    if not is_settled(best, request.target):
        free = _with_ends(replace(problem, ends=()), request)
        best = better(best, _threaded(problem, np.union1d(free.path, problem.ends), free.bound))
    if len(problem.ends) == 2:
        return _bounded(problem, [], best, request)
    # A free end lies to one side of the source or the other.
    point = int(problem.graph.ranges()[1][problem.ends[0]])
    sides = [[point, problem.graph.point_count - 1], [0, point]]

    def attempt(side: int, request: Request) -> Answer:
        return _bounded(problem, sides[side], best, request)

    return best_candidate([best.bound] * 2, attempt, best, request)


def _bounded(
    problem: Problem[CliqueModel], free_end: list[int], best: Answer, request: Request
) -> Answer:
    """Close the path in each way, until one settles it. Any free end meets `free_end`."""
    ends = list(problem.ends)
    first, last = problem.graph.ranges()
    # An end that stays may serve as a connector, and one that is left out frees its place.
    ways = [(True,) if first[end] == last[end] else (False, True) for end in ends]
    for stays in itertools.product(*ways):
        if is_settled(best, request.target) or request.expired():
            return best
        kept = list(itertools.compress(ends, stays))
        gone = [end for end in ends if end not in kept]
        low = min([*last[kept], *first[gone], *free_end])
        high = max([*first[kept], *last[gone], *free_end, low])
        best = better(best, _threaded(problem, *_closed(problem, gone, low, high, request)))
    if is_settled(best, request.target) or request.expired():
        return best
    # A cycle that does without the closing interval bounds nothing, but is easy to thread.
    nodes, _ = _closed(problem, [], first[ends[0]], first[ends[0]], request)
    return better(best, _threaded(problem, nodes, best.bound))


def _closed(
    problem: Problem[CliqueModel], gone: list[int], low: int, high: int, request: Request
) -> tuple[IntArray, int]:
    """The nodes on the heaviest cycle through a new interval and the ends, and its bound."""
    first, last = problem.graph.ranges()
    ends = list(problem.ends)
    kept = [end for end in ends if end not in gone]
    heavy = problem.ceiling() + 1
    weight = np.array(problem.weight, object)
    weight[kept] = heavy
    nodes = np.delete(arange(len(problem)), gone)
    model = CliqueModel.from_ends(np.append(first[nodes], low), np.append(last[nodes], high))
    weights = packed(np.append(weight[nodes], np.array([heavy], object)))
    cycle = components.find_cycle(model, weights, replace(request, target=0))
    # A path with one node between its ends, or none, may be too short to close.
    inner = max(cycle.bound - heavy * (len(kept) + 1), max(problem.weight))
    on_cycle = nodes[cycle.path[cycle.path < len(nodes)]]
    return np.union1d(on_cycle, ends), inner + sum(problem.weight[end] for end in ends)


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
