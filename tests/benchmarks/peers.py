"""Beside the peers, on real components"""

import random
import statistics
import sys

import networkx as nx

import nx_lpig
from tests import oracles
from tests.benchmarks import solvers
from tests.benchmarks.measure import duration, figure, warm_clock

COLUMNS = ["Peer", "Nodes", "Solved in 20 s", "Peer's median", "Our median", "Median speed-up"]


def rows():
    peers = solvers.installed()
    for fewest, most in ((10, 30), (100, 500)):
        graphs = list(_components(fewest, most, count=2))
        for peer in peers if graphs else []:
            yield peer, f"{fewest} to {most}, a sample", *_compare(peer, graphs)
    if "CP-SAT" in peers and (graphs := list(_components(100, 500, sys.maxsize))):
        yield "CP-SAT", "100 to 500, all", *_compare("CP-SAT", graphs)


def _components(fewest, most, count):
    """A seeded sample from each file, as plain graphs with no attributes."""
    for row in oracles.expected_rows():
        pairs, groups = oracles.real_intervals(row["file"])
        whole = nx_lpig.IntervalGraph(pairs, closed=row["closed"], groups=groups)
        parts = [sorted(part) for part in nx.connected_components(whole)]
        parts = sorted(part for part in parts if fewest <= len(part) <= most)
        for part in random.Random(0).sample(parts, min(count, len(parts))):
            yield oracles.explicit_graph([pairs[node] for node in part], row["closed"])


def _compare(peer, graphs):
    ours = [warm_clock(lambda g=g: nx_lpig.longest_path(g)) for g in graphs]
    theirs = [solvers.peer_seconds(peer, g, len(nx_lpig.longest_path(g))) for g in graphs]
    solved = sum(seconds is not None for seconds in theirs)
    theirs = [seconds or solvers.CAP for seconds in theirs]  # so the ratios are lower bounds
    at_least = "" if solved == len(graphs) else "≥ "
    return (
        f"{solved} of {len(graphs)}",
        at_least + duration(statistics.median(theirs)),
        duration(statistics.median(ours)),
        f"{at_least}{figure(statistics.median(a / b for a, b in zip(theirs, ours)))} ×",
    )
