import itertools
import pickle
import random

import families
import networkx as nx
import oracles
import pytest

import nx_lpig
from nx_lpig import deletion_sets


def deletion_number(graph):
    claws = [set(claw) for claw in oracles.claws(graph)]
    for size in itertools.count():
        for nodes in itertools.combinations(set().union(*claws), size):
            if not any(claw.isdisjoint(nodes) for claw in claws):
                return size


def test_unit_interval_graphs_of_the_atlas_are_counted_by_oeis_a005217():
    atlas = oracles.interval_atlas()
    proper = [len(graph) for graph in atlas if not nx_lpig.proper_interval_deletion_set(graph)]
    assert [proper.count(size) for size in range(1, 8)] == [1, 2, 4, 9, 21, 55, 151]


def test_minimal_and_minimum_sets_against_brute_force():
    improved = 0
    for seed in range(250):
        graph = oracles.explicit_graph(oracles.random_pairs(random.Random(seed), 10 + seed % 10))
        k = deletion_number(graph)
        minimal = nx_lpig.proper_interval_deletion_set(graph)
        minimum = nx_lpig.proper_interval_deletion_set(graph, exact=True)
        assert len(minimum) == k <= len(minimal) <= 4 * k
        assert oracles.is_claw_free_without(graph, minimum)
        assert oracles.is_claw_free_without(graph, minimal)
        assert not any(oracles.is_claw_free_without(graph, minimal - {v}) for v in minimal)
        improved += k < len(minimal)
    assert improved > 10


def test_past_the_work_limit_it_gives_its_bounds(monkeypatch):
    graph = oracles.explicit_graph(families.uniform(30))
    k = len(nx_lpig.proper_interval_deletion_set(graph, exact=True))
    monkeypatch.setattr(deletion_sets, "WORK_LIMIT", 1000)
    with pytest.raises(nx_lpig.WorkLimitError, match=r"between \d+ and \d+") as caught:
        nx_lpig.proper_interval_deletion_set(graph, exact=True)
    error = pickle.loads(pickle.dumps(caught.value))
    assert error.lower <= k <= error.upper == len(error.best)
    assert oracles.is_claw_free_without(graph, error.best)


def test_a_time_limit_takes_the_place_of_the_work_limit(monkeypatch):
    graph = oracles.explicit_graph(families.uniform(30))
    k = len(nx_lpig.proper_interval_deletion_set(graph, exact=True))
    monkeypatch.setattr(deletion_sets, "WORK_LIMIT", 1000)
    assert len(nx_lpig.proper_interval_deletion_set(graph, exact=True, time_limit=600)) == k
    with pytest.raises(nx_lpig.TimeLimitError, match=r"between \d+ and \d+") as caught:
        nx_lpig.proper_interval_deletion_set(graph, exact=True, time_limit=0)
    assert len(caught.value.solution) >= k
    assert oracles.is_claw_free_without(graph, caught.value.solution)
    with pytest.raises(nx_lpig.InvalidInputError, match="time_limit"):
        nx_lpig.proper_interval_deletion_set(graph, exact=True, time_limit=-1)


def test_other_graphs_are_refused():
    with pytest.raises(nx_lpig.NotIntervalGraphError):
        nx_lpig.proper_interval_deletion_set(nx.cycle_graph(4))
