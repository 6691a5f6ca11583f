"""A branch and bound on `relaxation.py`, for graphs whose ports are too many or too wide.

In a dense graph the relaxed set nearly always hangs together. Where it falls into pieces, a street
on the border of one of them is forced in one case and closed in the other.
"""

import heapq
import itertools
from typing import NamedTuple

import numpy as np

from nx_lpig.core.arrays import BoolArray, IntArray
from nx_lpig.core.deadline import check_deadline
from nx_lpig.core.incumbent import Incumbent
from nx_lpig.core.query import Query
from nx_lpig.solvers.network.trails.relaxation import heaviest_balanced
from nx_lpig.solvers.network.trails.streets import Streets


class _Case(NamedTuple):
    streets: Streets
    is_forced: BoolArray


def solve_by_branching(streets: Streets, query: Query, best: Incumbent, most_cases: int) -> None:
    """It leaves out the trails without an edge."""
    newest_first = itertools.count(0, -1)
    queue = [(-best.bound, next(newest_first), _Case(streets, streets.both_ways([])))]
    for _ in range(most_cases):
        check_deadline()
        known, _, case = heapq.heappop(queue)
        parts = _by_component(case)
        for bound, part in _by_street(case, query, best) if parts is None else parts:
            heapq.heappush(queue, (max(known, -bound), next(newest_first), part))
        best.tighten(max(-queue[0][0], best.cutoff - 1) if queue else best.cutoff - 1)
        if best.is_settled:
            return


def _by_component(case: _Case) -> list[tuple[int, _Case]] | None:
    """If there are several, the largest and the rest."""
    streets, is_forced = case
    component = streets.blocks().root[streets.tail]
    is_inside = component == np.bincount(component[streets.is_open], minlength=1).argmax()
    if is_inside[streets.is_open].all():
        return None
    parts = [streets.only(side) for side in (~is_inside, is_inside) if side[is_forced].all()]
    return [(part.ceiling(), _Case(part, is_forced)) for part in parts]


def _by_street(case: _Case, query: Query, best: Incumbent) -> list[tuple[int, _Case]]:
    """Offer each piece of the relaxed set that is an answer, and split the case if need be."""
    streets, is_forced = case
    nodes = np.unique(streets.tail[streets.is_street])
    ends = [np.intersect1d(side, nodes) for side in (*query.end_sets(), nodes, nodes)[:2]]
    if not (all(map(len, ends)) and np.isin(query.through, nodes).all()):
        return []
    arcs = heaviest_balanced(streets, is_forced, [] if query.closed else [s.tolist() for s in ends])
    if arcs is None:
        return []
    piece = streets.only(streets.both_ways(arcs)).blocks().root
    pieces = np.unique(piece[streets.tail[arcs]])
    for each in pieces:
        _offer(streets, arcs[piece[streets.tail[arcs]] == each], ends, query, best)
    if (bound := int(streets.weight[arcs].sum())) < best.cutoff:
        return []

    crossing = np.flatnonzero(streets.is_street & (piece[streets.tail] != piece[streets.head]))
    if len(pieces := np.union1d(pieces, piece[[*query.through]])) and len(crossing):
        side = piece[streets.tail[crossing]]
        crossing = crossing[side == pieces[np.bincount(side, None, streets.size)[pieces].argmin()]]
    crossing = crossing if len(crossing) else np.flatnonzero(streets.is_open)  # just loops are left
    street = streets.both_ways([crossing[streets.weight[crossing].argmax()]])
    return [
        (bound, _Case(streets.only(~street), is_forced)),
        (bound, _Case(streets, is_forced | street)),
    ]


def _offer(
    streets: Streets, arcs: IntArray, ends: list[IntArray], query: Query, best: Incumbent
) -> None:
    """These arcs hang together, and are balanced but perhaps at a source and a target."""
    leaving, entering = (np.bincount(streets.tail[a], None, streets.size) for a in (arcs, arcs ^ 1))
    starts = np.flatnonzero(leaving > entering if streets.directed else (leaving + entering) % 2)
    if not len(starts):
        starts = np.intersect1d(np.flatnonzero(leaving + entering), ends[1])
    elif not streets.directed:  # the other odd node must be a target
        starts = starts[np.isin(starts[::-1], ends[1])]
    for start in np.intersect1d(starts, ends[0])[:1].tolist():
        streets.offer(streets.euler_walk(start, arcs), query, best)
