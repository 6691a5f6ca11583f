import random
from dataclasses import replace

import families
import networkx as nx
import numpy as np
import pytest
from oracles import assert_ends, assert_interval_path

import nx_lpig
from nx_lpig.core.adjacency import Adjacency
from nx_lpig.core.incumbent import Incumbent
from nx_lpig.core.model import CliqueModel
from nx_lpig.core.query import Query
from nx_lpig.core.weighted_model import WeightedModel
from nx_lpig.core.widths import as_integers, packed
from nx_lpig.solvers.interval.fixed_ends.bounding import Bounds
from nx_lpig.solvers.interval.fixed_ends.branch_and_bound import solve_by_branching
from nx_lpig.solvers.interval.fixed_ends.ranges import LEFT, RIGHT, hull
from nx_lpig.solvers.interval.fixed_ends.traps import Trap

pytestmark = pytest.mark.usefixtures("no_ortools")


def test_one_node_as_both_ends_is_the_whole_path():
    assert nx_lpig.longest_path(nx.complete_graph(4), source=2, target=2) == [2]
    assert nx_lpig.longest_path_length(nx.complete_graph(4), source=2, target=2) == 0


def test_an_isolated_end_is_the_whole_path():
    graph = nx_lpig.IntervalGraph({"a": (0, 1), "b": (1, 2), "c": (5, 6)})
    assert nx_lpig.longest_path(graph, source="c") == ["c"]
    assert nx_lpig.longest_path(graph, target="a") == ["b", "a"]
    with pytest.raises(nx.NetworkXNoPath, match="'a' and 'c'"):
        nx_lpig.longest_path(graph, source="a", target="c")


@pytest.mark.parametrize("role", ["source", "target"])
@pytest.mark.parametrize("graph", [nx.path_graph(3), nx.Graph(), nx_lpig.IntervalGraph([(0, 1)])])
def test_an_unknown_end_is_named(graph, role):
    with pytest.raises(nx.NodeNotFound, match=f"{role} 7"):
        nx_lpig.longest_path(graph, **{role: 7})


def test_ends_do_not_stand_in_for_fallback():
    with pytest.raises(nx_lpig.NotIntervalGraphError, match="fallback=True"):
        nx_lpig.longest_path(nx.cycle_graph(5), source=0)


def test_weightless_nodes_still_join_the_ends():
    graph = nx.path_graph(5)
    assert nx_lpig.longest_path(graph, node_weight=[0] * 5, source=3, target=1) == [3, 2, 1]


def test_a_path_that_must_turn_twice():
    points = [(i, i) for i in range(4)]
    graph = nx_lpig.IntervalGraph([*points, (0, 3), (1, 2), (2, 3)])
    assert nx_lpig.longest_path(graph, source=0, target=1) == [0, 4, 3, 6, 2, 5, 1]
    assert len(nx_lpig.longest_path(graph, source=0, target=2)) == 6


def test_a_dense_graph_keeps_its_edges_unlisted(monkeypatch):
    monkeypatch.delattr(Adjacency, "from_model")
    pairs = families.uniform(3000)
    graph = nx_lpig.IntervalGraph(pairs)
    longest = nx_lpig.longest_path(graph)
    source, target = longest[1000], longest[2000]
    path = nx_lpig.longest_path(graph, source=source, target=target)
    assert_interval_path(pairs, path)
    assert (path[0], path[-1], len(path)) == (source, target, len(longest))


@pytest.mark.parametrize("target", [None, 2003])
def test_ends_in_a_chain_of_many_blocks(target):
    graph = nx.Graph()
    for start in range(0, 3000, 3):
        graph.add_edges_from(nx.complete_graph(range(start, start + 4)).edges)
    weights = [random.Random(node).randint(1, 9) for node in graph]
    solution = nx_lpig.solve(graph, node_weight=weights, source=1, target=target)
    assert_ends(graph, solution.path, 1, target)
    assert solution.weight == sum(weights[: 3001 if target is None else 2005])


@pytest.mark.parametrize(
    "pairs",
    [
        families.call_tree(600),
        families.call_tree_plus_long(600),
        families.points_under_long(300, 80),
    ],
    ids=["call tree", "call tree plus long", "points under long"],
)
def test_ends_inside_nested_intervals(pairs):
    graph, rng = nx_lpig.IntervalGraph(pairs), random.Random(0)
    nodes = sorted(max(nx.connected_components(graph), key=len))
    for source, target in (rng.sample(nodes, 2) for _ in range(8)):
        path = nx_lpig.longest_path(graph, source=source, target=target)
        assert_interval_path(pairs, path)
        assert (path[0], path[-1]) == (source, target)
        assert len(nx_lpig.longest_path(graph, source=target, target=source)) == len(path)


def tight(rng):
    """Points with just enough connectors for one path through them all, and up to three more."""
    size = rng.randint(4, 6)
    reach = [rng.choice([1, 2, size]) for _ in range(size - 1)]
    steps = [
        (rng.randint(max(i - far, 0), i), rng.randint(i + 1, min(i + 1 + far, size - 1)))
        for i, far in enumerate(reach)
    ]
    points = [*range(0, 2 * size, 2), *rng.sample(range(1, 2 * size - 2, 2), rng.randint(0, 3))]
    return [(x, x) for x in points] + [(2 * a, 2 * b) for a, b in steps]


def paths_from(pairs, source):
    """The node set and the last node of every path, by exhaustive search."""
    near = [[v for v, (c, d) in enumerate(pairs) if a <= d and c <= b] for a, b in pairs]
    level = {(frozenset([source]), source)}
    while level:
        yield from level
        level = {(seen | {v}, v) for seen, end in level for v in near[end] if v not in seen}


def questions(seed, scale=1):
    """A problem with one end and one with two, each with its optimum."""
    pairs = tight(rng := random.Random(seed))
    weights = [scale * rng.randrange(1 + seed % 5) + seed % 2 for _ in pairs]
    model, nodes = CliqueModel.from_ends(*np.array(pairs).T.copy()), range(len(pairs))
    source, target = rng.sample(nodes, 2)
    paths = [(sum(weights[v] for v in seen), end) for seen, end in paths_from(pairs, source)]
    for ends in (source,), (source, target):
        optimum = max(weight for weight, end in paths if ends[1:] in ((), (end,)))
        graph = WeightedModel(model, packed(np.array(weights, object)))
        yield pairs, graph, Query.on(len(pairs))._replace(ends=ends), optimum


@pytest.mark.parametrize("scale", [1, 2**70])
def test_the_branch_and_bound_agrees_with_exhaustive_search(scale):
    gaps = []
    for pairs, graph, query, optimum in (q for seed in range(100) for q in questions(seed, scale)):
        found, ends = Incumbent(), query.ends
        solve_by_branching(graph, query, found)
        assert_interval_path(pairs, found.path.tolist())
        assert found.weight == as_integers(graph.weight)[found.path].sum() <= optimum <= found.bound
        assert tuple(found.path[[0, -1]][: len(ends)]) == ends
        gaps += [len(ends)] * (found.weight < found.bound)
    assert gaps in ([], [2])


def any_trap(rng, case):
    """Its three spans grow at random around an end, or around both."""
    ends = rng.choice([(0,), (1,), (0, 1)][: 2 * len(case.ends) - 1])
    sides, end = [], case.reach.size - 1
    low, high = hull([case.ends[i] for i in ends])
    for room in low, end - high:
        core = rng.randint(0, max(room - 1, 0))
        far = rng.randint(min(core + 1, room), room)
        sides.append((core, rng.choice([core, far]), far))
    trap = Trap(ends, *((low - left, high + right) for left, right in zip(*sides)))
    is_open = (trap.core[0] == 0) + (trap.core[1] == end) >= len(ends)
    opposed = any(zone.opposes(other) for zone in trap.zones(case) for other in case.zones)
    return None if is_open or opposed else trap


def most_after_splitting(rng, bounds, case, depth):
    if case.pool and rng.random() < 0.5:
        halves = case.halved(None)
        return max(most_after_splitting(rng, bounds, half, depth) for half in halves)
    if not depth or not (trap := any_trap(rng, case)):
        return bounds.of(case, 0)[0]
    parts = trap.split(case.relaxed())
    return max((most_after_splitting(rng, bounds, part, depth - 1) for part in parts), default=-1)


def test_no_split_leaves_out_the_best_path():
    for seed in range(60):
        for _, graph, query, optimum in questions(seed):
            bounds, rng = Bounds(graph, query, Incumbent()), random.Random(seed)
            sides = [(LEFT, RIGHT)] if query.ends[1:] else [(LEFT,), (RIGHT,)]
            roots = [replace(bounds.whole, sides=both) for both in sides]
            assert max(most_after_splitting(rng, bounds, root, 2) for root in roots) >= optimum


@pytest.mark.parametrize("seed", range(3))
def test_a_source_among_tangled_threads_is_proved_without_listing_edges(seed, monkeypatch):
    monkeypatch.delattr(Adjacency, "from_model")
    pairs = families.overlaid_call_trees(150, 3, seed)
    graph, mirror = (nx_lpig.IntervalGraph(p) for p in (pairs, [(-b, -a) for a, b in pairs]))
    for source in random.Random(seed).sample(range(len(pairs)), 5):
        path = nx_lpig.longest_path(graph, source=source)
        assert_interval_path(pairs, path)
        assert path[0] == source
        assert len(path) == len(nx_lpig.longest_path(mirror, target=source))
