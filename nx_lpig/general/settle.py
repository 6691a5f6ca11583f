"""Settle one block by the cheapest means that proves its answer."""

from nx_lpig.core.adjacency import Adjacency
from nx_lpig.core.request import Answer, Request
from nx_lpig.general import cp_sat, exhaustive, rotations
from nx_lpig.general.graphs import Graph, edge_count, with_edges
from nx_lpig.general.leaves import solve_with_leaves
from nx_lpig.general.problem import Problem, better
from nx_lpig.general.series import merge_runs


def settle_quickly(problem: Problem[Graph], request: Request) -> Answer:
    """The best answer and bound short of CP-SAT. Its path is empty only if time ran out."""
    if len(problem) <= exhaustive.MAX_NODES and (
        found := exhaustive.search(problem.on(with_edges(problem.graph)))
    ):
        return found
    if isinstance(problem.graph, Adjacency) and (merged := merge_runs(problem.on(problem.graph))):
        return merged.lift(settle_quickly(merged.problem, request))
    if not problem.closed and (found := solve_with_leaves(problem, request)):
        return found
    return rotations.long_path(problem.on(with_edges(problem.graph)), request)


def settle_fully(problem: Problem[Graph], known: Answer, request: Request) -> Answer:
    """Close the gap that `settle_quickly` has left."""
    cp_sat.require_room(edge_count(problem.graph))
    listed = problem.on(with_edges(problem.graph))
    merged = merge_runs(listed)
    floor = max(known.weight, request.target - 1)
    found = cp_sat.search(merged.problem if merged else listed, known.bound, floor, request)
    return better(known, merged.lift(found) if merged else found)._replace(method=found.method)
