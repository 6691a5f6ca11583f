"""Paths that must end at given nodes, or gain by ending there. An answer may be left with a gap."""

import heapq
import itertools
from dataclasses import replace

import networkx as nx

from nx_lpig.core.arrays import WeightArray, arange, full, inverse
from nx_lpig.core.candidates import best_candidate
from nx_lpig.core.model import CliqueModel
from nx_lpig.core.request import Answer, Request
from nx_lpig.core.widths import as_integers
from nx_lpig.solvers.interval.fixed_ends.branch_and_bound import solve_by_branching
from nx_lpig.solvers.interval.fixed_ends.leaves import solve_with_leaves
from nx_lpig.solvers.interval.fixed_ends.problem import Problem, silent

_BONUSES = 4  # the largest, which are each tried as an end


def solve_in_component(
    model: CliqueModel, weight: WeightArray | None, ends: tuple[int, ...], request: Request
) -> Answer:
    """Like `solve_ends`, in any interval graph. Raises `NetworkXNoPath` if the ends lie apart."""
    offsets, rows = model.component_offsets(), inverse(model.node)[list(ends)]
    component = offsets.searchsorted(rows, "right") - 1
    if component[0] != component[-1]:
        raise nx.NetworkXNoPath
    start, stop = offsets[component[0] : component[0] + 2]
    nodes = model.node[start:stop]
    weight = full(len(nodes), 1) if weight is None else as_integers(weight[nodes])
    part = model.induced(arange(stop - start) + start)
    found = solve_ends(Problem(part, weight, tuple((rows - start).tolist())), request)
    return found._replace(path=nodes[found.path])


def solve_ends(problem: Problem, request: Request) -> Answer:
    """The best path found, which may be empty, and a bound."""
    if found := solve_with_leaves(problem, request):
        return found
    bonus, fixed = problem.bonus, problem.ends
    if not bonus:
        return solve_by_branching(problem, request)
    request, bare = replace(request, report=silent), replace(problem, bonus={})
    free = solve_ends(replace(bare, ends=()), request)
    stems = heapq.nlargest(_BONUSES + 1, bonus, key=bonus.__getitem__)
    choices = [
        (*fixed, *chosen)
        for count in range(3 - len(fixed))
        for chosen in itertools.combinations(stems, count)
    ]
    gains = [sum(bonus.get(end, 0) for end in ends) for ends in choices]

    def attempt(i: int, request: Request) -> Answer | None:
        if set(choices[i]) & set(stems[_BONUSES:]):  # its bound stands for all smaller bonuses
            return None
        request = replace(request, target=request.target - gains[i])
        found = solve_ends(replace(bare, ends=choices[i]), request) if choices[i] else free
        return problem.answer(found.path, found.method, found.bound + gains[i])

    bounds = [free.bound + gain for gain in gains]
    return best_candidate(bounds, attempt, problem.answer([], free.method), request)
