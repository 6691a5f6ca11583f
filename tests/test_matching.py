import random
import tracemalloc

import networkx as nx
import pytest

import nx_lpig


def check_every_k(graph):
    most = len(nx.max_weight_matching(nx.Graph(graph), maxcardinality=True))
    for k in range(most + 3):
        matching = nx_lpig.find_matching(graph, k)
        kernel, rest = nx_lpig.matching_kernel(graph, k)
        assert (matching is not None) == (k <= most)
        assert (len(nx.max_weight_matching(kernel)) >= rest) == (k <= most)
        assert max(len(kernel), kernel.size()) <= 4 * rest**2 <= 4 * k**2
        if matching is not None:
            assert len(matching) == k
            assert nx.is_matching(nx.Graph(graph), matching)


def test_the_atlas():
    for graph in nx.graph_atlas_g():
        check_every_k(graph)


@pytest.mark.parametrize("seed", range(30))
def test_graphs_with_a_few_hubs(seed):
    rng = random.Random(seed)
    graph = nx.MultiGraph(nx.gnm_random_graph(40, rng.randint(0, 20), seed))
    for hub in rng.sample(range(40), rng.randint(1, 6)):
        graph.add_edges_from((hub, rng.randrange(40)) for _ in range(rng.randint(3, 40)))
    check_every_k(graph)


def test_only_o_of_k_neighbors_of_each_node_are_read():
    class Counting(dict):
        def __iter__(self):
            for count, key in enumerate(super().__iter__(), 1):
                assert count <= 6
                yield key

    graph = nx.complete_bipartite_graph(2, 200)
    graph._adj = {node: Counting(row) for node, row in graph._adj.items()}
    assert nx_lpig.find_matching(graph, 3) is None


def test_the_edges_of_an_interval_graph_are_not_listed():
    graph = nx_lpig.IntervalGraph([(i, i + 2000) for i in range(2000)])
    tracemalloc.start()
    matching = nx_lpig.find_matching(graph, 3)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert len(matching) == 3
    assert peak < 8 * graph.size()


@pytest.mark.parametrize("function", [nx_lpig.find_matching, nx_lpig.matching_kernel])
def test_bad_input(function):
    for k in (-1, 1.5, 2.0, "2", None, True):
        with pytest.raises(nx_lpig.InvalidInputError, match="non-negative integer"):
            function(nx.path_graph(4), k)
    with pytest.raises(nx.NetworkXNotImplemented):
        function(nx.DiGraph(), 1)
