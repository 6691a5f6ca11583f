"""`longest_simple_paths` and `longest_path_lengths`, against a list of every path."""

import itertools
import random
import time
from fractions import Fraction

import networkx as nx
import pytest
from walk_oracle import CLASSES, Walks, random_ends, random_graph, random_weights

import nx_lpig

ROLES = [[], ["source"], ["target"], ["source", "target"]]


@pytest.fixture(params=["tables", "searches"])
def seeds(request, monkeypatch):
    if request.param == "tables":
        return range(500)
    for module in ("ranking", "lengths"):
        monkeypatch.setattr(f"nx_lpig.solvers.network.{module}.ways_if_narrow", lambda *_: None)
    monkeypatch.setattr("nx_lpig.solvers.network.strong_components.MOST_STEPS", 6)
    return range(500, 700)


def question(seed, roles):
    """A graph, the options, and the weight of each list of nodes that they allow."""
    rng = random.Random(seed)
    graph = random_graph(rng, CLASSES[seed % 4], 10)
    if graph.is_directed() and rng.random() < 0.3:
        graph.remove_edges_from([edge for edge in graph.edges if edge[0] > edge[1]])
    walks = Walks(graph, random_weights(rng) | random_ends(rng, graph, rng.choice(roles)))
    weights = {}
    for nodes, edges in walks.all():
        weight = walks.weight_of(nodes, edges)
        weights[*nodes] = max(weights.get(tuple(nodes), weight), weight)
    return graph, walks.options, weights


def test_every_path_comes_once_and_in_order(seeds):
    for graph, options, weights in (question(seed, ROLES) for seed in seeds):
        paths = nx_lpig.longest_simple_paths(graph, fallback=True, **options)
        if not weights:
            with pytest.raises(nx.NetworkXNoPath):
                next(paths)
            continue
        found = list(map(tuple, paths))
        assert [weights[path] for path in found] == sorted(map(weights.get, found), reverse=True)
        if not (graph.is_directed() or {"source", "target"} & options.keys()):
            found += [path[::-1] for path in found if len(path) > 1]
        assert sorted(found) == sorted(weights)


def test_the_length_at_each_node(seeds, request):
    if "searches" in request.node.name:
        request.getfixturevalue("by_parts")
    for graph, options, weights in (question(seed, ROLES[:3]) for seed in seeds):
        surplus, expected = not {"weight", "node_weight"} & options.keys(), {}
        for path, weight in sorted(weights.items(), key=lambda item: item[1]):
            expected[path[-1 if "source" in options else 0]] = weight - surplus
        lengths = nx_lpig.longest_path_lengths(graph, fallback=True, **options)
        like = float if isinstance(next(iter(lengths.values())), float) else Fraction
        assert lengths == {node: like(weight) for node, weight in expected.items()}


def test_cliques_too_wide_for_tables():
    graph = nx_lpig.IntervalGraph([(0, 1)] * 17 + [(1, 2), (2, 3), (9, 9)])
    assert [len(path) for path in itertools.islice(nx_lpig.longest_simple_paths(graph), 5)] == [
        19
    ] * 5
    assert nx_lpig.longest_path_lengths(graph) == dict.fromkeys(range(19), 18) | {17: 17, 19: 0}


def test_an_empty_graph_has_no_paths_and_no_lengths():
    assert list(nx_lpig.longest_simple_paths(nx.Graph())) == []
    assert nx_lpig.longest_path_lengths(nx.DiGraph(), fallback=True) == {}


def test_bad_input_is_refused_before_a_path_is_asked_for():
    with pytest.raises(nx.NodeNotFound):
        nx_lpig.longest_simple_paths(nx.path_graph(3), source=7)
    with pytest.raises(nx_lpig.NotIntervalGraphError):
        nx_lpig.longest_simple_paths(nx.cycle_graph(4))
    with pytest.raises(nx_lpig.InvalidInputError, match="one end must vary"):
        nx_lpig.longest_path_lengths(nx.path_graph(3), source=0, target=1)


def test_later_edits_do_not_change_the_ranking():
    graph = nx.path_graph(3)
    paths = nx_lpig.longest_simple_paths(graph, source=0)
    graph.clear()
    assert list(paths) == [[0, 1, 2], [0, 1], [0]]


def test_only_the_search_counts_against_the_time_limit(monkeypatch):
    now = [0]
    monkeypatch.setattr(time, "monotonic", lambda: now[0])
    for _ in nx_lpig.longest_simple_paths(nx.path_graph(4), time_limit=1):
        now[0] += 5
    assert now == [50]
    with pytest.raises(nx_lpig.TimeLimitError):
        next(nx_lpig.longest_simple_paths(nx.path_graph(4), time_limit=0))
    with pytest.raises(nx_lpig.TimeLimitError):
        nx_lpig.longest_path_lengths(nx.petersen_graph(), fallback=True, time_limit=0)
