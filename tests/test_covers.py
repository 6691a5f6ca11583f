import functools
import itertools
import random

import families
import networkx as nx
import oracles
import pytest
from hypothesis import given

import nx_lpig


def fewest_paths(graph):
    paths = oracles.path_sets(graph)

    @functools.cache
    def cover(left):
        lowest = left & -left
        options = (path for path in paths if path & lowest and path & left == path)
        return 1 + min(cover(left ^ path) for path in options) if left else 0

    return cover(2 ** len(graph) - 1)


def assert_covers_are_right(given_graph, graph):
    cover, fewest = nx_lpig.minimum_path_cover(given_graph), fewest_paths(graph)
    assert len(cover) == fewest
    assert sorted(itertools.chain(*cover)) == sorted(graph)
    for path in cover:
        oracles.assert_path(graph, path)

    path = nx_lpig.hamiltonian_path(given_graph)
    assert (path is not None) == (fewest <= 1)
    if path is not None:
        assert len(path) == len(graph)
        oracles.assert_path(graph, path)


def test_every_interval_graph_of_the_atlas():
    for graph in oracles.interval_atlas():
        assert_covers_are_right(graph, graph)


@given(pairs=oracles.small_pairs(10))
def test_ties_points_and_empty_intervals(pairs):
    for closed in ("both", "left"):
        implicit = nx_lpig.IntervalGraph(pairs, closed=closed)
        assert_covers_are_right(implicit, oracles.explicit_graph(pairs, closed))


@pytest.mark.parametrize("seed", range(30))
def test_k_nodes_that_meet_all_others_join_k_plus_one_paths(seed):
    pairs = random.Random(seed).choice([families.heavy_tail, families.call_tree])(150, seed)
    joins = len(nx_lpig.minimum_path_cover(nx_lpig.IntervalGraph(pairs))) - 1
    for extra in range(max(joins - 1, 0), joins + 1):
        graph = nx_lpig.IntervalGraph(pairs + [(0, 10**9)] * extra)
        assert (len(nx_lpig.longest_path(graph)) == len(graph)) == (extra == joins)


@pytest.mark.parametrize("function", [nx_lpig.hamiltonian_path, nx_lpig.minimum_path_cover])
def test_other_graphs_are_refused(function):
    with pytest.raises(nx_lpig.NotIntervalGraphError, match="hole"):
        function(nx.cycle_graph(5))
    with pytest.raises(nx.NetworkXNotImplemented):
        function(nx.DiGraph([(0, 1)]))
