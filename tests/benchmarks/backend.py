"""The networkx backend"""

import subprocess
import sys

import networkx as nx

from tests import families, oracles
from tests.benchmarks import measure
from tests.benchmarks.measure import best_of, clock, faster, under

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
CALLS = {
    "is_chordal": nx.is_chordal,
    "chordal_graph_cliques": lambda graph, **where: set(nx.chordal_graph_cliques(graph, **where)),
    "chordal_graph_treewidth": nx.chordal_graph_treewidth,
}


def rows():
    (seconds,) = best_of(5, lambda: float(subprocess.check_output([sys.executable, "-c", IMPORT])))
    yield under("added to `import networkx`", 1000 * seconds, 5, "ms")
    graph = oracles.explicit_graph(families.easy(2000))
    for name, call in CALLS.items():
        yield _against_networkx(f"`{name}`, 2,000 nodes", call, graph)
    job = "10⁵ that all overlap: edge count, clique and path"
    yield under(job, measure.peak_megabytes(ALL_OVERLAP), 300, "MB")


def _against_networkx(job, call, graph):
    answers = []
    baseline = clock(lambda: answers.append(call(graph, backend="networkx")))
    assert answers == [call(graph, backend="lpig")]
    # A fresh copy has nothing cached, so each reading includes the conversion.
    (ours,) = best_of(5, lambda: clock(call, graph.copy(), backend="lpig"))
    return faster(job, ours, baseline, "networkx", 100)
