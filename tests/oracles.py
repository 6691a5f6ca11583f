"""Slow and obvious answers that share no code with the package."""

import csv
import functools
import gzip
import itertools
import re
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import strategies as st

SHARED = Path(__file__).resolve().parents[2] / "shared"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the reference data is absent")


def strftime(moment, spelling):
    """A directive at a time: on Windows, Python 3.11 refuses what the code page lacks."""
    return re.sub("%.", lambda directive: moment.strftime(directive[0]), spelling)


def overlap(a, b, closed="both"):
    low, high = max(a[0], b[0]), min(a[1], b[1])
    return low <= high if closed == "both" else low < high


def explicit_graph(pairs, closed="both", groups=None):
    """The interval graph on 0..n-1, with no attributes."""
    groups = groups or [0] * len(pairs)
    graph = nx.empty_graph(len(pairs))
    edges, open_now = [], []
    for v in sorted(graph, key=lambda v: (groups[v], pairs[v][0])):
        open_now = [u for u in open_now if groups[u] == groups[v] and pairs[u][1] >= pairs[v][0]]
        edges += [sorted((u, v)) for u in open_now if overlap(pairs[u], pairs[v], closed)]
        open_now.append(v)
    graph.add_edges_from(sorted(edges))
    return graph


def path_sets(graph):
    """Every set of nodes that some path visits, as a bit mask over `list(graph)`."""
    number = {node: i for i, node in enumerate(graph)}
    neighbors = [[number[other] for other in graph[node]] for node in graph]
    frontier, masks = {(1 << i, i) for i in range(len(graph))}, set()
    while frontier:
        masks |= {mask for mask, _ in frontier}
        frontier = {
            (mask | 1 << j, j) for mask, i in frontier for j in neighbors[i] if not mask >> j & 1
        }
    return masks


def best_weight(graph, weights=None):
    weights = [1] * len(graph) if weights is None else weights
    totals = (sum(w for i, w in enumerate(weights) if mask >> i & 1) for mask in path_sets(graph))
    return max(totals, default=0)


def best_cycle_weight(graph, weights=None):
    """Of a graph on 0..n-1, or None if it has no cycle."""
    weights = [1] * len(graph) if weights is None else weights
    masks = set()
    for start in graph:
        frontier = {(1 << start, start)}
        while frontier:
            masks |= {m for m, i in frontier if m.bit_count() >= 3 and graph.has_edge(i, start)}
            frontier = {
                (m | 1 << j, j)
                for m, i in frontier
                for j in graph[i]
                if j > start and not m >> j & 1
            }
    return max((sum(w for i, w in enumerate(weights) if m >> i & 1) for m in masks), default=None)


def claws(graph):
    for center in graph:
        for leaves in itertools.combinations(graph[center], 3):
            if not any(graph.has_edge(u, v) for u, v in itertools.combinations(leaves, 2)):
                yield center, *leaves


def is_claw_free_without(graph, nodes):
    return not any(claws(graph.subgraph(set(graph) - set(nodes)).copy()))


def assert_path(graph, path):
    assert len(set(path)) == len(path)
    assert all(node in graph for node in path)
    assert all(graph.has_edge(u, v) for u, v in itertools.pairwise(path))


def assert_interval_path(pairs, path, closed="both", groups=None):
    assert len(set(path)) == len(path)
    for u, v in itertools.pairwise(path):
        assert overlap(pairs[u], pairs[v], closed)
        assert groups is None or groups[u] == groups[v]


def assert_representation(graph, representation):
    assert set(representation) == set(graph)
    nodes = list(graph)
    drawn = explicit_graph([representation[node] for node in nodes])
    expected = {frozenset(edge) for edge in graph.edges() if edge[0] != edge[1]}
    assert {frozenset((nodes[u], nodes[v])) for u, v in drawn.edges} == expected


def assert_witness(graph, kind, witness):
    assert len(set(witness)) == len(witness)
    if kind == "hole":
        assert len(witness) >= 4
        assert_path(graph, witness)
        assert graph.has_edge(witness[-1], witness[0])
        assert graph.subgraph(witness).number_of_edges() == len(witness)
    else:
        assert (kind, len(witness)) == ("asteroidal triple", 3)
        for a, b, c in (witness, witness[1:] + witness[:1], witness[2:] + witness[:2]):
            assert nx.has_path(nx.restricted_view(graph, [c, *graph[c]], []), a, b)


@functools.cache
def interval_atlas():
    return [g for g in nx.graph_atlas_g() if nx.is_chordal(g) and nx.is_at_free(g)]


def expected_rows(folder="data"):
    if not SHARED.is_dir():
        return []
    with open(SHARED / folder / "expected.csv", newline="") as file:
        return list(csv.DictReader(file))


def real_intervals(name, folder="data"):
    with gzip.open(SHARED / folder / name, "rt", newline="") as file:
        rows = list(csv.DictReader(file))
    return [(int(row["start"]), int(row["end"])) for row in rows], [
        row.get("group") for row in rows
    ]


def real_network(row):
    """The graph of a row of ``expected_rows("networks")``, and its fixed ends."""
    graph = nx.DiGraph() if row["directed"] == "1" else nx.Graph()
    with gzip.open(SHARED / "networks" / row["file"], "rt", newline="") as file:
        graph.add_weighted_edges_from([*map(int, edge.values())] for edge in csv.DictReader(file))
    return graph, {role: int(row[role]) for role in ("source", "target") if row[role]}


def real_streets(row):
    """The multigraph of a row of ``expected_rows("streets")``. A two-way street has two arcs."""
    graph = nx.MultiDiGraph() if row["directed"] == "1" else nx.MultiGraph()
    with gzip.open(SHARED / "streets" / row["file"], "rt", newline="") as file:
        for street in csv.DictReader(file):
            u, v, weight = (int(street[name]) for name in ("source", "target", "weight"))
            graph.add_edge(u, v, weight=weight)
            if graph.is_directed() and street["oneway"] == "0":
                graph.add_edge(v, u, weight=weight)
    return graph


def random_pairs(rng, size):
    """Short intervals under a few long ones, with ties and points, so that paths must choose."""
    span, long_share = rng.choice([1, 2, 4]) * size + 1, rng.choice([0.1, 0.25, 0.5])
    starts = [rng.randrange(span) for _ in range(size)]
    longest = rng.choice([span // 8 + 2, span // 2 + 1, span])
    return [(s, s + rng.randrange(longest if rng.random() < long_share else 3)) for s in starts]


def small_pairs(max_size=9):
    length = st.sampled_from([0, 0, 0, 1, 1, 2, 3, 5, 8, 16])
    pair = st.tuples(st.integers(0, 16), length).map(lambda p: (p[0], p[0] + p[1]))
    return st.lists(pair, max_size=max_size)


def assert_ends(graph, path, source, target):
    assert_path(graph, path)
    assert source in (None, path[0])
    assert target in (None, path[-1])
