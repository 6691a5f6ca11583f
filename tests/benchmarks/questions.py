"""Rankings, lengths, sets of ends and signs, against the plain question"""

import functools
import itertools
import random

import networkx as nx

import nx_lpig
from tests import oracles
from tests.benchmarks.measure import RATIO_COLUMNS, against, best_of, clock
from tests.benchmarks.networks import name, random_dag

COLUMNS = RATIO_COLUMNS


def rows():
    for row in oracles.expected_rows("networks"):
        if name(row) in ("london_tube", "streets_tempe"):
            yield from _beside_solve(name(row), oracles.real_network(row)[0], weight="weight")
    dag = random_dag(lightest=-100)
    for weight in ("whole", "float"):
        lengths = functools.partial(nx_lpig.longest_path_lengths, weight=weight, fallback=True)
        times = _times(lengths, functools.partial(nx.dag_longest_path, weight=weight), dag)
        yield against(f"DAG, all lengths, signed {weight} weights", *times, "`nx.dag_longest_path`")
    yield from _beside_solve("DAG", dag, weight="whole")
    yield from _on_intervals()


def _times(ours, theirs, graph):
    return best_of(3, lambda: clock(ours, graph), lambda: clock(theirs, graph))


def _beside_solve(title, graph, **options):
    options["fallback"], nodes = True, list(graph)
    solve = functools.partial(nx_lpig.solve, **options)
    jobs = {
        "the 100 longest paths": lambda G: list(
            itertools.islice(nx_lpig.longest_simple_paths(G, **options), 100)
        ),
        "all lengths": functools.partial(nx_lpig.longest_path_lengths, **options),
        "a tenth of the nodes at each end": functools.partial(
            solve, source=nodes[::10], target=nodes[1::10]
        ),
        "through a node": functools.partial(solve, through=nodes[len(nodes) // 2 :][:1]),
    }
    for job, run in jobs.items():
        yield against(f"{title}, {job}", *_times(run, solve, graph), "`solve`")


def _on_intervals():
    """Each meets about ten others, and one in thirty is twenty times as long."""
    for size in (300, 30_000):
        rng = random.Random(size)
        starts = [rng.uniform(0, size) for _ in range(size)]
        lengths = [rng.expovariate(1 / 60 if rng.random() < 1 / 30 else 1 / 3) for _ in starts]
        graph = nx_lpig.IntervalGraph([(s, s + length) for s, length in zip(starts, lengths)])
        weights = [rng.randint(1, 9) for _ in starts]
        solve = functools.partial(nx_lpig.solve, node_weight=weights, time_limit=10)
        ends = {role: rng.sample(range(size), 100) for role in ("source", "target")}
        jobs = {"100 nodes at each end": ends, "through a node": {"through": [0]}}
        for share in (0.02, 0.4) if size < 1000 else (0.02,):
            signed = [-weight if rng.random() < share else weight for weight in weights]
            jobs[f"{share:.0%} negative"] = {"node_weight": signed}
        for job, options in jobs.items():
            times = _times(functools.partial(solve, **options), solve, graph)
            yield against(f"{size:,} intervals, {job}", *times, "`solve`")
