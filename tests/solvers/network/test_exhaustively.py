"""Every way to an answer, against an exhaustive search."""

import itertools
import math
import random
from collections import Counter

import networkx as nx
import pytest
from network_oracle import Case, random_case
from oracles import explicit_graph

import nx_lpig
from nx_lpig.core.deadline import Deadline
from nx_lpig.question.question import Question
from nx_lpig.solvers.network import undirected


def methods_of(cases):
    solutions = [solution for case in cases if (solution := case.check())]
    assert all(solution.optimal for solution in solutions)
    return Counter(solution.method for solution in solutions)


def weighted(graph, rng):
    graph = graph.copy()
    nx.set_edge_attributes(graph, {edge: rng.randrange(9) for edge in graph.edges}, "w")
    nx.set_node_attributes(graph, {node: rng.randrange(9) for node in graph}, "w")
    return graph


@pytest.mark.compiled
def test_graphs_of_the_atlas():
    rng = random.Random(0)
    graphs = [weighted(graph, rng) for graph in nx.graph_atlas_g()[3::5] if graph.size()]
    questions = [{}, {"weight": "w"}, {"weight": "w", "cycle": True}]
    assert methods_of(Case(*pair) for pair in itertools.product(graphs, questions))["tables"] > 400


def test_every_choice_of_ends_up_to_five_nodes():
    rng, cases = random.Random(1), []
    for graph in (weighted(graph, rng) for graph in nx.graph_atlas_g()[1:53]):
        for source, target in itertools.product(graph, [None, *graph]):
            ends = {"source": source} if target is None else {"source": source, "target": target}
            cases.append(Case(graph, {"node_weight": "w", **ends}))
    assert methods_of(cases)["tables"] > 100


def test_each_mix_of_classes_weights_and_ends():
    assert methods_of(map(random_case, range(1000))).keys() >= {"tables", "components"}


@pytest.mark.usefixtures("by_parts")
def test_blocks_and_cores(monkeypatch):
    assert methods_of(map(random_case, range(1000, 1600)))["tables"] > 100
    monkeypatch.setattr(undirected, "_MANY_BLOCKS", 1)
    assert methods_of(map(random_case, range(1600, 1800)))["tables"] > 30


@pytest.mark.usefixtures("as_if_wide", "no_pruned_tables")
def test_the_search_and_cp_sat():
    pytest.importorskip("ortools")
    methods = methods_of(map(random_case, range(2000, 2400)))
    assert min(methods["search"], methods["cp-sat"]) > 20


@pytest.mark.usefixtures("as_if_wide", "no_ortools", "no_search")
def test_pruned_tables_from_a_poor_start():
    assert methods_of(map(random_case, range(2400, 3000)))["tables"] > 80


@pytest.mark.usefixtures("as_if_wide", "no_pruned_tables", "no_search")
def test_cp_sat_from_a_poor_start():
    pytest.importorskip("ortools")
    assert methods_of(map(random_case, range(3000, 3300)))["cp-sat"] > 40


@pytest.mark.usefixtures("by_parts")
def test_interval_blocks_with_fixed_ends_or_many_leaves():
    rng, cases = random.Random(2), []
    for _ in range(25):
        while not nx.is_biconnected(graph := explicit_graph(points_under_few(rng))):
            pass
        if rng.random() < 0.4:
            graph.add_edges_from(enumerate(rng.sample(list(graph), 4), len(graph)))
        source, target = rng.sample(list(graph), 2)
        for ends in ({"source": source, "target": target}, {"source": source}, {}):
            cases.append(Case(weighted(graph, rng), {"node_weight": "w", **ends}))
    methods = methods_of(cases)
    assert methods["tables"] < methods.total() / 2


def points_under_few(rng):
    """Too few connectors for all the points, so that a path has to choose."""
    connectors = [sorted(rng.sample(range(-2, 9), 2)) for _ in range(4)]
    return [*connectors, *((point, point) for point in range(7))]


class AfterLooks(Deadline):
    """Expires once it has been looked at so many times."""

    def __init__(self, looks):
        super().__init__()
        self.looks = looks

    def seconds_left(self):
        self.looks -= 1
        return math.inf if self.looks > 0 else 0.0


def stopped(graph, looks, progress, cycle=False, source=None, target=None, **options):
    question = Question(graph, deadline=AfterLooks(looks), on_progress=progress, **options)
    return question.cycle() if cycle else question.path(source, target)


@pytest.mark.parametrize("way", [None, "by_parts", "as_if_wide"])
def test_a_stop_at_any_moment_leaves_a_path_and_a_true_bound(request, way):
    if way:
        pytest.importorskip("ortools")
        request.getfixturevalue(way)
    looks = random.Random(0).choices([0, 1, 2, 3, 5, 8, 12, 18, 27, 40], k=400)
    solutions = [random_case(4000 + i).check(stopped, looks=n) for i, n in enumerate(looks)]
    assert sum(not solution.optimal for solution in solutions if solution) > 10


@pytest.mark.parametrize("way", [None, "by_parts", "as_if_wide"])
def test_hamiltonian_paths_and_cycles(request, way):
    if way:
        pytest.importorskip("ortools")
        request.getfixturevalue(way)
    found = Counter()
    for case in (random_case(seed, most_nodes=8) for seed in range(5000, 5400)):
        ends = {role: case.options[role] for role in ("source", "target") if role in case.options}
        case.options = {"cycle": True} if "cycle" in case.options else ends
        find = nx_lpig.hamiltonian_cycle if "cycle" in case.options else nx_lpig.hamiltonian_path
        path = find(case.graph, fallback=True, **ends)
        assert (path is not None) == (case.optimum() == len(case.graph))
        assert path is None or case.weight_of(path) == len(case.graph)
        found[path is None] += 1
    assert min(found.values()) > 50
