"""Networks that are proved"""

import functools
import random
import statistics

import networkx as nx

import nx_lpig
from tests import oracles
from tests.benchmarks import solvers
from tests.benchmarks.measure import (
    RATIO_COLUMNS,
    against,
    amount,
    best_of,
    clock,
    faster,
    peak_megabytes,
)

COLUMNS = RATIO_COLUMNS
WITH_A_HOLE = ["geologic_timescale.csv.gz", "gencode_chr1.csv.gz"]


def rows():
    yield from (_tree(), *_dag(), _grid())
    if "CP-SAT" not in solvers.installed():
        return
    for kind in ("narrow", "directed"):
        yield from _real([row for row in oracles.expected_rows("networks") if row["kind"] == kind])
    yield faster("10 × 10 grid, no weights", *_against_cp_sat(nx.grid_2d_graph(10, 10)))
    for row in oracles.expected_rows():
        if row["file"] in WITH_A_HOLE:
            yield faster(f"{name(row)} and a hole", *_against_cp_sat(_with_a_hole(row)))


def name(row):
    return row["file"].partition(".")[0]


def _seconds(graph, **options):
    return clock(nx_lpig.longest_path, graph, fallback=True, **options)


def _tree():
    tree = nx.random_labeled_tree(10**5, seed=0)

    def two_searches():
        *_, furthest = nx.single_source_shortest_path_length(tree, 0)
        return nx.single_source_shortest_path_length(tree, furthest)

    times = best_of(3, lambda: _seconds(tree), lambda: clock(two_searches))
    return against("Random tree, 10⁵ nodes", *times, "two breadth-first searches")


def random_dag(lightest=1):
    rng, dag = random.Random(7), nx.empty_graph(10**5, nx.DiGraph)
    order = rng.sample(list(dag), len(dag))
    for _ in range(4 * len(dag)):
        one, other = sorted(rng.sample(range(len(dag)), 2))
        dag.add_edge(
            order[one],
            order[other],
            whole=rng.randint(lightest, 100),
            float=rng.uniform(lightest - 1, 100),
        )
    return dag


def _dag():
    dag = random_dag()
    for weight in ("whole", "float"):
        ours = functools.partial(_seconds, dag, weight=weight)
        times = best_of(3, ours, functools.partial(clock, nx.dag_longest_path, dag, weight))
        yield against(f"DAG, 10⁵ nodes, 4·10⁵ {weight} weights", *times, "`nx.dag_longest_path`")


def _grid():
    rng, grids = random.Random(7), [nx.grid_2d_graph(4, size) for size in (25_000, 2_500)]
    for grid in grids:
        nx.set_edge_attributes(grid, {edge: rng.random() for edge in grid.edges}, "weight")
    times = best_of(3, *(functools.partial(_seconds, grid, weight="weight") for grid in grids))
    return against("4 × 25,000 grid, float weights", *times, "4 × 2,500")


def _real(known):
    if not known:
        return
    ratios = []
    for row in known:
        graph, ends = oracles.real_network(row)
        ours, theirs, baseline = _against_cp_sat(graph, weight="weight", **ends)
        ratios.append(theirs / ours)
        yield faster(f"{name(row)}, {len(graph):,} nodes", ours, theirs, baseline)
    kind = known[0]["kind"]
    yield amount(f"The {kind} ones, geometric mean", statistics.geometric_mean(ratios), "× faster")
    program = f"""if True:
        import nx_lpig
        from tests import oracles
        for graph, ends in map(oracles.real_network, {known}):
            nx_lpig.longest_path(graph, weight="weight", fallback=True, **ends)
    """
    yield amount(f"The {kind} ones, peak memory", peak_megabytes(program), "MB")


def _against_cp_sat(graph, weight=None, **ends):
    """Our time, that of CP-SAT on the whole graph, and what to call the latter."""
    number = {node: i for i, node in enumerate(graph)}
    graph = nx.relabel_nodes(graph, number)
    options = {"weight": weight} | {role: number[end] for role, end in ends.items()}
    expected = nx_lpig.solve(graph, fallback=True, **options).weight
    (ours,) = best_of(3, lambda: _seconds(graph, **options))
    peer = functools.partial(solvers.peer_seconds, "CP-SAT", graph, expected, **options)
    if (theirs := peer()) is None:
        return ours, solvers.CAP, f"CP-SAT, stopped at {solvers.CAP} s"
    return ours, min(theirs, *best_of(2, peer)) if theirs < 1 else theirs, "CP-SAT"


def _with_a_hole(row):
    """A ring of four through the interval that ends last in the largest component."""
    pairs, groups = oracles.real_intervals(row["file"])
    graph = oracles.explicit_graph(pairs, row["closed"], groups)
    last = max(sorted(max(nx.connected_components(graph), key=len)), key=lambda v: pairs[v][1])
    nx.add_cycle(graph, [last, "a", "b", "c"])
    return graph
