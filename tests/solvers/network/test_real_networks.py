"""Public networks with known answers, and large graphs whose answers networkx knows."""

import random

import networkx as nx
import oracles
import pytest

import nx_lpig

PROVED = [row for row in oracles.expected_rows("networks") if row["weight"] == row["bound"]]
OPEN = [row for row in oracles.expected_rows("networks") if row not in PROVED]

pytestmark = pytest.mark.compiled


def solved(row, **options):
    graph, ends = oracles.real_network(row)
    solution = nx_lpig.solve(graph, weight="weight", fallback=True, **ends, **options)
    assert nx.is_simple_path(graph, solution.path)
    assert nx.path_weight(graph, solution.path, "weight") == solution.weight
    assert ends in ({}, {"source": solution.path[0], "target": solution.path[-1]})
    return solution


@pytest.mark.parametrize("row", PROVED, ids=lambda row: row["file"])
def test_known_optima(row, request):
    if row["width"]:
        request.getfixturevalue("no_ortools")
    else:
        pytest.importorskip("ortools")
    assert solved(row).weight == int(row["weight"])


@pytest.mark.parametrize("row", OPEN, ids=lambda row: row["file"])
def test_a_path_and_a_bound_fit_those_that_are_known(row):
    solution = solved(row, time_limit=0.5)
    assert solution.weight <= int(row["bound"])
    assert solution.bound >= int(row["weight"] or 0)


def random_dag(size, rng):
    graph, order = nx.DiGraph(), rng.sample(range(size), size)
    for _ in range(4 * size):
        one, other = sorted(rng.sample(range(size), 2))
        graph.add_edge(order[one], order[other], weight=rng.randrange(100))
    return graph


@pytest.mark.usefixtures("no_ortools")
def test_a_dag_agrees_with_networkx():
    graph = random_dag(3000, random.Random(0))
    solution = nx_lpig.solve(graph, weight="weight", fallback=True)
    assert (solution.weight, solution.method) == (nx.dag_longest_path_length(graph), "components")


@pytest.mark.usefixtures("no_ortools")
@pytest.mark.parametrize("sizes", [[3] * 500, [600, 2, 5]], ids=["small", "one long"])
def test_rings_in_a_wide_dag(sizes):
    """Edges enter a ring just after the node that they leave it from, so a path takes all of it."""
    dag = random_dag(1000, rng := random.Random(1))
    graph = dag.copy()
    for node, size in zip(rng.sample(list(dag), len(sizes)), sizes):
        out, ring = list(graph.out_edges(node, "weight")), [(node, i) for i in range(size - 1)]
        graph.remove_edges_from(edge[:2] for edge in out)
        nx.add_cycle(graph, [node, *ring], weight=1)
        graph.add_weighted_edges_from((ring[-1], head, weight) for _, head, weight in out)
    opened = graph.copy()
    opened.remove_edges_from([(u, v) for u, v in graph.edges if isinstance(u, tuple) and u[0] == v])
    found = nx_lpig.longest_path_length(graph, weight="weight", fallback=True)
    assert found == nx.dag_longest_path_length(opened)


@pytest.mark.usefixtures("no_ortools")
def test_one_heavy_way_out_of_many_nodes_does_not_overflow():
    graph = nx.cycle_graph(400, nx.DiGraph)
    graph.add_edges_from((node, "exit") for node in range(400))
    graph.add_edges_from(("entrance", node) for node in range(400))
    graph.add_edge("exit", "end", weight=2**55)
    reports = []
    ends = {"source": "entrance", "target": "end"}
    solution = nx_lpig.solve(
        graph, weight="weight", fallback=True, progress=lambda *at: reports.append(at), **ends
    )
    assert solution.weight == 2**55 + 401
    assert all(weight <= solution.weight <= bound for weight, bound in reports)
