"""The way in to the solver for interval graphs."""

import heapq
import itertools

from nx_lpig.core.incumbent import Incumbent, best_first
from nx_lpig.core.query import Query
from nx_lpig.core.weighted_model import WeightedModel
from nx_lpig.solvers.interval.components import solve_free
from nx_lpig.solvers.interval.fixed_ends.branch_and_bound import solve_by_branching
from nx_lpig.solvers.interval.fixed_ends.leaves import model_with_leaves, solve_with_leaves

_BONUSES = 4  # the largest, which are each tried as an end


def solve(graph: WeightedModel, query: Query, best: Incumbent) -> None:
    """Fixed ends and bonuses need a connected graph, and may leave a gap, or even no path."""
    if not (query.ends or len(query.after.nonzero()[0])):
        solve_free(graph, query, best)
    elif (leafy := model_with_leaves(graph.model, query)) is not None:
        solve_with_leaves(WeightedModel(leafy, graph.weight), query, best)
    elif query.after.any():
        _try_bonuses_as_ends(graph, query, best)
    else:
        solve_by_branching(graph, query, best)


def _try_bonuses_as_ends(graph: WeightedModel, query: Query, best: Incumbent) -> None:
    size, fixed = len(graph.model), query.ends
    bonus = {stem: int(query.after[stem]) for stem in query.stems()[len(fixed) :]}
    solve_free(graph, query, free := best.aside(0))
    stems = heapq.nlargest(_BONUSES + 1, bonus, key=bonus.__getitem__)
    choices = [
        (*fixed, *chosen)
        for count in range(query.free_ends + 1)
        for chosen in itertools.combinations(stems, count)
    ]
    gains = [sum(bonus.get(end, 0) for end in ends) for ends in choices]

    def attempt(i: int, case: Incumbent) -> None:
        if set(choices[i]) & set(stems[_BONUSES:]):  # its bound stands for all smaller bonuses
            return
        found = case.part(gain=gains[i])
        if choices[i]:
            solve(graph, query.renewed(size, choices[i]), found)
        else:
            found.resume(free)
        if found.is_found and found.weight >= found.floor:  # a free end may have a bonus too
            best.offer(found.path, graph.weigh(found.path, query))

    best_first([free.bound + gain for gain in gains], attempt, best)
