"""The way in to the solver for streets."""

from collections import defaultdict

import numpy as np

from nx_lpig.core.arrays import IntArray, arange, full
from nx_lpig.core.deadline import Deadline
from nx_lpig.core.incumbent import Incumbent
from nx_lpig.core.query import Query
from nx_lpig.solvers.network import entry as network
from nx_lpig.solvers.network.demands import made_plain
from nx_lpig.solvers.network.narrow.attempts import Narrow
from nx_lpig.solvers.network.trails.branching import solve_by_branching
from nx_lpig.solvers.network.trails.detours import with_detours
from nx_lpig.solvers.network.trails.ports import Ports
from nx_lpig.solvers.network.trails.relaxation import relaxation_work
from nx_lpig.solvers.network.trails.streets import Streets

_FEW_TURNS = 5  # for each street. With more, the ports are not narrow
_TABLE_WORK = 3e9  # in about nanoseconds
_WORK, _WORK_PER_TURN = 2e9, 3e5  # for the branch and bound
_SECONDS_PER_TURN = 4e-6  # to set up the search, which is not cut short
_USUAL_CASES = 20  # that it takes on a sparse graph


def solve(streets: Streets, query: Query, best: Incumbent) -> None:
    """Offers walks. Unless the query is for a `trail`, no node comes twice."""
    best.log.method = "depth-first"
    best.tighten(streets.ceiling())
    if query.closed:
        return _closed(streets, query, best)
    nodes = arange(streets.size) if not query.through else full(1, query.through[0])
    for ends in query.end_sets():
        nodes = np.intersect1d(nodes, ends)
    if len(nodes):
        streets.offer(nodes[:1], query, best)
    _search(streets, query, best)


def _search(streets: Streets, query: Query, best: Incumbent) -> IntArray:
    """Gives the best walk of the ports, which for a closed query may be no answer."""
    ports = Ports(streets, query)
    if not ports.is_trivial:
        _try_other_methods(streets, ports, query, best)
        if best.is_settled or (best.is_found and best.is_over):
            return best.path
    graph, of_ports, found = ports.problem(best)
    network.solve(graph, of_ports, found)
    return ports.walk(found.path) if found.is_found and not best.is_settled else best.path


def _try_other_methods(streets: Streets, ports: Ports, query: Query, best: Incumbent) -> None:
    """Branch and bound if its cases are cheap enough, unless tables on the ports are cheaper."""
    each = relaxation_work(streets)
    most_cases = int((_WORK + _WORK_PER_TURN * ports.turn_count) / each)
    if streets.directed and each > 1e9 * best.deadline.seconds_left():  # a flow is not cut short
        most_cases = 0
    if ports.turn_count <= _FEW_TURNS * len(streets.tail) / 2:
        with best.with_time_share(0.6):
            _try_tables(ports, min(_USUAL_CASES * each, _TABLE_WORK), best)
        if best.is_settled or not most_cases:
            return
    first = Incumbent(streets.floor(), Deadline(0))
    solve(streets, query._replace(trail=False), first)
    if first.is_found:
        streets.offer(with_detours(streets, first.path), query, best)
    if most_cases and not best.is_over:
        best.log.method = "flow" if streets.directed else "matching"
        with best.with_time_share(0.5), best.deadline.cutting_short():
            solve_by_branching(streets, query, best, most_cases)
        best.log.record(best.log.method)
    if best.is_found and not best.is_over:
        with best.deadline.cutting_short():
            ports.require_memory()
        if _SECONDS_PER_TURN * ports.turn_count > best.deadline.seconds_left():
            best.deadline.expire()


def _try_tables(ports: Ports, work: float, best: Incumbent) -> None:
    graph, query, found = made_plain(*ports.problem(best))
    work = min(work, 5e8 * best.deadline.seconds_left())
    has_distinct_ends = len(set(query.ends)) == len(query.ends)
    if has_distinct_ends and Narrow(graph.unpacked(), query).attempt(work, found):
        best.log.record("tables", nodes=len(graph), edges=len(graph.edges.tail))


def _closed(streets: Streets, query: Query, best: Incumbent) -> None:
    """If the best cycle of ports is no answer, try one street on its own, and then close it."""
    _offer_short_cycles(streets, query, best)
    while (is_inner := streets.is_open & streets.may_be_on_cycle()).any():
        streets = streets.only(is_inner | streets.is_loop)
        false_cycle = _search(streets, query, best)
        if best.is_settled or (best.is_over and (best.is_found or query.through)):
            return
        suspects = false_cycle[1:][is_inner[false_cycle[1:]]]
        if len(suspects) != 2:
            is_near = np.isin(streets.tail, query.through[:1] or streets.tail)
            suspects = np.flatnonzero(is_inner & is_near)
        if not len(suspects):
            break
        street = streets.both_ways(suspects[:1])
        for arc in np.flatnonzero(street & streets.is_open)[: 1 + streets.directed].tolist():
            _close_by(arc, streets.only(~street), query, best)
        if best.is_over and (best.is_found or query.through):
            return
        streets = streets.only(~street)
    best.settle()


def _close_by(arc: int, streets: Streets, query: Query, best: Incumbent) -> None:
    back = query._replace(closed=False, ends=(int(streets.tail[arc ^ 1]), int(streets.tail[arc])))
    gain = int(streets.weight[arc])
    solve(streets, back, best.part(lambda walk: np.append(walk, arc), gain=gain, others=best.bound))


def _offer_short_cycles(streets: Streets, query: Query, best: Incumbent) -> None:
    """Those that a network cannot hold: the loops at one node, and two parallel streets."""
    arcs = 2 * np.flatnonzero(streets.is_open[::2])
    arcs ^= streets.tail[arcs] > streets.head[arcs]
    arcs, between = arcs[np.argsort(-streets.weight[arcs], kind="stable")], defaultdict(list)
    for arc, *pair in np.column_stack([arcs, streets.tail[arcs], streets.head[arcs]]).tolist():
        between[*pair].append(arc)
    for (u, v), (first, *others) in between.items():
        if u == v and query.trail:
            gains = (arc for arc in others if streets.weight[arc] > 0)
            streets.offer(np.array([u, first, *gains]), query, best)
        elif u != v and others and not streets.directed:
            streets.offer(np.array([u, first, others[0] ^ 1]), query, best)
