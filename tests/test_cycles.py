import functools
import random

import families
import networkx as nx
import oracles
import pytest

import nx_lpig
from nx_lpig.question.question import Question


def assert_cycle(graph, cycle):
    oracles.assert_path(graph, cycle)
    assert len(cycle) >= 3
    assert graph.has_edge(cycle[-1], cycle[0])


def by_each_method(graph, weights):
    yield nx_lpig.longest_cycle(graph, node_weight=weights)
    for method in ("sweep", "table"):
        yield Question(graph, weights, method=method).cycle().path


def check(graph, explicit, weights):
    expected = oracles.best_cycle_weight(explicit, weights)
    for cycle in by_each_method(graph, weights):
        if expected is None:
            assert cycle == []
        else:
            assert_cycle(explicit, cycle)
            assert sum(1 if weights is None else weights[node] for node in cycle) == expected
    if weights is None:
        whole = nx_lpig.hamiltonian_cycle(graph)
        assert (whole is not None) == (expected == len(graph))
        if whole is not None:
            assert_cycle(explicit, whole)
            assert len(whole) == len(graph)


def test_every_interval_graph_of_the_atlas():
    for graph in oracles.interval_atlas():
        check(graph, graph, None)


@pytest.mark.parametrize("top", [None, 0, 2, 1000, 2**70, 2**130])
def test_against_brute_force(top):
    for seed in range(60):
        rng = random.Random(seed)
        pairs = oracles.random_pairs(rng, rng.randint(5, 9)) + [(0, rng.randrange(30))] * (seed % 3)
        weights = None if top is None else [rng.randint(0, top) for _ in pairs]
        check(nx_lpig.IntervalGraph(pairs), oracles.explicit_graph(pairs), weights)


def test_a_chain_does_not_contract_where_no_connector_is_to_spare():
    bow_tie = [(0, 0), (0, 1), (0, 3), (1, 1), (2, 2), (2, 3), (3, 3)]
    check(nx_lpig.IntervalGraph(bow_tie), oracles.explicit_graph(bow_tie), None)


@pytest.mark.parametrize("seed", range(10))
def test_larger_cycles_are_cycles_and_the_same_by_each_method_from_either_side(seed):
    pairs = [families.overlaid_call_trees(40, 2, seed), families.k_long(300, 5, seed)][seed % 2]
    graph, weights = nx_lpig.IntervalGraph(pairs), families.random_weights(len(pairs), seed)
    mirror = nx_lpig.IntervalGraph([(-high, -low) for low, high in pairs])
    cycles = [cycle for form in (graph, mirror) for cycle in by_each_method(form, weights)]
    assert len({sum(weights[node] for node in cycle) for cycle in cycles}) == 1
    assert_cycle(graph, cycles[0])
    assert_cycle(graph, nx_lpig.hamiltonian_cycle(graph.subgraph(cycles[0])))


def weight_by_spares(pairs, weights):
    """The best choice of places in which each step has two unspent intervals to choose from."""
    places = sorted({low for low, _ in pairs})
    over = {x: {i for i, (low, high) in enumerate(pairs) if low <= x <= high} for x in places}

    @functools.cache
    def onward(here, spent):
        gains = [0]
        for there in places[places.index(here) + 1 :]:
            if len(unspent := over[here] & over[there] - spent) >= 2:
                taker = min(unspent, key=lambda i: pairs[i][1])
                gain = sum(weights[i] for i in over[there] - over[here])
                gains.append(gain + onward(there, (spent | {taker}) & over[there]))
        return max(gains)

    starts = [x for x in places if len(over[x]) >= 3]
    return max(sum(weights[i] for i in over[x]) + onward(x, frozenset()) for x in starts)


@pytest.mark.parametrize("scale", [1, 2**50, 2**70, 2**130])
def test_the_heaviest_path_need_not_end_where_the_heaviest_cycle_closes(scale):
    searches = []
    for seed in range(25):
        rng = random.Random(seed)
        windows = [(x, x + rng.randint(3, 9)) for x in rng.choices(range(40), k=16)]
        pairs = windows + [(x, x) for x in range(45)]
        weights = [rng.choice([0, 1, 5, 40]) * scale for _ in pairs]
        found = Question(nx_lpig.IntervalGraph(pairs), weights).cycle()
        assert_cycle(oracles.explicit_graph(pairs), found.path)
        assert sum(weights[node] for node in found.path) == found.weight == found.bound
        assert found.weight == weight_by_spares(pairs, weights)
        searches.append([stage.name for stage in found.stages].count("contract"))
    assert max(searches) >= 3


def test_other_graphs_raise():
    for function in (nx_lpig.longest_cycle, nx_lpig.hamiltonian_cycle):
        with pytest.raises(nx_lpig.NotIntervalGraphError):
            function(nx.cycle_graph(4))
        with pytest.raises(nx.NetworkXNotImplemented):
            function(nx.DiGraph([(0, 1)]))


@pytest.mark.compiled
@pytest.mark.parametrize("row", oracles.expected_rows(), ids=lambda row: row["file"])
def test_real_data(row):
    pairs, groups = oracles.real_intervals(row["file"])
    cycle = nx_lpig.longest_cycle(nx_lpig.IntervalGraph(pairs, closed=row["closed"], groups=groups))
    oracles.assert_interval_path(pairs, cycle, row["closed"], groups)
    assert oracles.overlap(pairs[cycle[0]], pairs[cycle[-1]], row["closed"])
    assert len(cycle) == int(row["longest_cycle_nodes"])


@pytest.mark.compiled
@pytest.mark.parametrize("row", oracles.expected_rows("traces"), ids=lambda row: row["file"])
def test_traces_give_as_long_a_cycle_from_either_side(row):
    pairs, _ = oracles.real_intervals(row["file"], "traces")
    mirror = nx_lpig.IntervalGraph([(-high, -low) for low, high in pairs], closed="right")
    cycle = nx_lpig.longest_cycle(nx_lpig.IntervalGraph(pairs, closed="left"))
    oracles.assert_interval_path(pairs, cycle, "left")
    assert oracles.overlap(pairs[cycle[0]], pairs[cycle[-1]], "left")
    assert len(cycle) == len(nx_lpig.longest_cycle(mirror))


def test_hamiltonian_cycles_against_the_longest():
    outcomes = []
    for seed in range(60):
        graph = nx_lpig.IntervalGraph(families.overlaid_call_trees(12, 3, seed))
        cycle = nx_lpig.hamiltonian_cycle(graph)
        outcomes.append(cycle is not None)
        assert outcomes[-1] == (len(nx_lpig.longest_cycle(graph)) == len(graph))
    assert 5 <= sum(outcomes) <= 55
