"""The networkx backend"""

import subprocess
import sys
from collections.abc import Iterator

import networkx as nx

import nx_lpig
from tests import families, oracles
from tests.benchmarks import measure
from tests.benchmarks.measure import against, amount, best_of, clock, faster, warm_clock

COLUMNS = measure.RATIO_COLUMNS

IMPORT = """
import importlib.metadata, time
start = time.perf_counter()
import nx_lpig.backend.info
nx_lpig.backend.info.get_info()
print(time.perf_counter() - start)
"""
ALL_OVERLAP = """
import networkx as nx, nx_lpig
G = nx_lpig.IntervalGraph([(i, i + 10**5) for i in range(10**5)])
assert G.number_of_edges() == 4_999_950_000
assert len(nx.max_weight_clique(G, weight=None)[0]) == len(nx_lpig.longest_path(G)) == 10**5
"""
ONE_NEIGHBOURHOOD = """
import networkx as nx, nx_lpig
G = nx_lpig.IntervalGraph([(i, i + 6000) for i in range(6000)])
assert len(nx.node_boundary(G, [0])) == 5999
"""
# Each with the number of nodes that it takes.
EVERYDAY = {
    "has_path": 2,
    "shortest_path": 2,
    "shortest_path_length": 2,
    "single_source_shortest_path_length": 1,
    **dict.fromkeys(["articulation_points", "bridges", "biconnected_components"], 0),
    **dict.fromkeys(["triangles", "clustering"], 0),
}
# networkx's triangles and clustering take cubic time: far too long for 5,000.
DENSE_SIZES = {
    5000: [
        "single_source_shortest_path_length",
        "articulation_points",
        "bridges",
        "biconnected_components",
    ],
    500: ["triangles", "clustering"],
}
CALLS = {
    "is_chordal": nx.is_chordal,
    "chordal_graph_cliques": lambda graph, **where: set(nx.chordal_graph_cliques(graph, **where)),
    "chordal_graph_treewidth": nx.chordal_graph_treewidth,
}


def rows():
    (seconds,) = best_of(5, lambda: float(subprocess.check_output([sys.executable, "-c", IMPORT])))
    yield amount("added to `import networkx`", 1000 * seconds, "ms")
    graph = oracles.explicit_graph(families.easy(2000))
    for name, call in CALLS.items():
        yield _against_networkx(f"`{name}`, 2,000 nodes", call, graph)
    job = "10⁵ that all overlap: edge count, clique and path"
    yield amount(job, measure.peak_megabytes(ALL_OVERLAP), "MB")
    yield from _everyday_rows()
    job = "`node_boundary` of one of 6,000 that all overlap"
    yield amount(job, measure.peak_megabytes(ONE_NEIGHBOURHOOD), "MB")
    yield _overlapping_row()


def _everyday_rows():
    for name, ours, theirs in _against_explicit(families.easy(20_000), EVERYDAY):
        yield against(f"`{name}`, 20,000 sparse", ours, theirs, "the explicit graph")
    for size, names in DENSE_SIZES.items():
        # With one node out of reach, networkx's search cannot stop early.
        pairs = [*families.uniform(size - 1), (-1, -1)]
        for name, ours, theirs in _against_explicit(pairs, names):
            yield faster(f"`{name}`, {size:,} dense", ours, theirs, "the explicit graph")


def _against_explicit(pairs, names):
    """Paths cross the largest component. Each of our readings is of a fresh graph."""
    explicit = oracles.explicit_graph(pairs)
    largest = sorted(max(nx.connected_components(explicit), key=len), key=pairs.__getitem__)
    for name in names:
        nodes = (largest[0], largest[-1])[: EVERYDAY[name]]
        ours = min(clock(_finish, name, nx_lpig.IntervalGraph(pairs), nodes) for _ in range(5))
        yield name, ours, clock(_finish, name, explicit, nodes)


def _finish(name, graph, nodes):
    result = getattr(nx, name)(graph, *nodes)
    return list(result) if isinstance(result, Iterator) else result


def _overlapping_row():
    pairs, low, high = families.uniform(10**5), 2 * 10**6, 8 * 10**6
    graph = nx_lpig.IntervalGraph(pairs)

    def scan():
        return [node for node, (start, end) in enumerate(pairs) if start <= high and low <= end]

    assert graph.overlapping(low, high) == scan()
    ours = warm_clock(lambda: graph.overlapping(low, high))
    return against("`overlapping`, most of 10⁵", ours, warm_clock(scan), "a plain scan")


def _against_networkx(job, call, graph):
    answers = []
    baseline = clock(lambda: answers.append(call(graph, backend="networkx")))
    assert answers == [call(graph, backend="lpig")]
    # A fresh copy has nothing cached, so each reading includes the conversion.
    (ours,) = best_of(5, lambda: clock(call, graph.copy(), backend="lpig"))
    return faster(job, ours, baseline, "networkx")
