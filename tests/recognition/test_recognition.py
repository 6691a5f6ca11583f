import pickle
import random
from collections import Counter

import families
import networkx as nx
import oracles
import pytest

import nx_lpig


def check(graph):
    """Verify the representation or the witness, and return which it was."""
    try:
        oracles.assert_representation(graph, nx_lpig.interval_representation(graph))
    except nx_lpig.NotIntervalGraphError as error:
        kind, witness = error.kind, error.witness
    else:
        assert nx_lpig.is_interval_graph(graph)
        return "interval"
    oracles.assert_witness(graph, kind, witness)
    assert not nx_lpig.is_interval_graph(graph)
    return kind


def shuffled(graph, rng):
    result = nx.Graph()
    result.add_nodes_from(rng.sample(list(graph), len(graph)))
    result.add_edges_from(rng.sample(list(graph.edges), graph.number_of_edges()))
    return result


def test_atlas_counts_are_those_of_oeis_a005975():
    counts = Counter(len(graph) for graph in nx.graph_atlas_g() if check(graph) == "interval")
    assert [counts[size] for size in range(8)] == [1, 1, 2, 4, 10, 27, 92, 369]


def test_random_interval_graphs_in_any_order():
    rng = random.Random(1)
    for _ in range(300):
        graph = oracles.explicit_graph(oracles.random_pairs(rng, rng.randint(8, 40)))
        assert check(shuffled(graph, rng)) == "interval"


def test_random_chordal_graphs():
    rng, kinds = random.Random(2), Counter()
    for _ in range(400):
        graph, cliques = nx.empty_graph(1), [[0]]
        for node in range(1, rng.randint(7, 25)):
            clique = rng.choice(cliques[-rng.randint(1, 6) :])
            cliques.append([*rng.sample(clique, rng.randint(1, len(clique))), node])
            graph.add_edges_from((other, node) for other in cliques[-1][:-1])
        kinds[check(shuffled(graph, rng))] += 1
    assert set(kinds) == {"interval", "asteroidal triple"}


@pytest.mark.parametrize("family", [families.heavy_tail, families.call_tree])
def test_large_graphs_with_one_edge_added_or_removed(family):
    rng, kinds = random.Random(3), set()
    graph = shuffled(oracles.explicit_graph(family(1000)), rng)
    for _ in range(6):
        for edge in (rng.choice(list(graph.edges)), rng.sample(list(graph), 2)):
            kinds.add(
                check(
                    nx.symmetric_difference(
                        graph, nx.compose(nx.Graph([edge]), nx.empty_graph(graph))
                    )
                )
            )
    assert kinds - {"interval"}


@pytest.mark.filterwarnings("ignore:nx_lpig is running uncompiled")
def test_long_graphs_need_no_recursion():
    assert check(nx.path_graph(20_000)) == "interval"
    assert check(nx.cycle_graph(20_000)) == "hole"


def test_the_message_names_the_witness_and_the_error_pickles():
    with pytest.raises(nx.NetworkXError, match="hole") as caught:
        nx_lpig.longest_path(nx.cycle_graph("wxyz"))
    assert all(repr(node) in str(caught.value) for node in "wxyz")
    assert pickle.loads(pickle.dumps(caught.value)).witness == caught.value.witness


def test_is_interval_graph_does_not_look_for_a_witness(monkeypatch):
    monkeypatch.delattr("nx_lpig.recognition.recognize.find_witness")
    assert not nx_lpig.is_interval_graph(nx.cycle_graph(5))
