"""The paper's algorithms"""

import networkx as nx
import numpy as np

import nx_lpig
from nx_lpig.fpt.algorithm1 import TableShape, heaviest_path_vertices
from nx_lpig.fpt.semi_proper import semi_proper
from nx_lpig.recognition.recognize import recognize
from tests import families
from tests.benchmarks import measure
from tests.benchmarks.measure import at_most, best_of, clock, faster

COLUMNS = measure.RATIO_COLUMNS


def rows():
    large, small = families.unit_plus_long(10**6, 4), families.unit_plus_long(10**5, 4)
    times = best_of(3, lambda: _fpt_seconds(large), lambda: _fpt_seconds(small))
    yield at_most('`"fpt"`, k = 4, 10⁶', *times, "the same at 10⁵", 15)
    times = measure.against_sorting(families.unit_plus_long(10**5, 16), method="fpt")
    yield at_most('`"fpt"`, k = 16, 10⁵', *times, "`sorted(pairs)`", 50)
    yield _without_reductions(families.unit_plus_long(4000, 4))
    yield _matching()


def _fpt_seconds(pairs):
    return measure.path_seconds(pairs, method="fpt")


def _without_reductions(pairs):
    model = recognize(nx_lpig.IntervalGraph(pairs)).model
    graph, _ = semi_proper(model, np.ones(len(model), np.int64))
    shape, found = TableShape(graph, np.zeros(len(graph), bool)), []
    baseline = clock(lambda: found.append(heaviest_path_vertices(graph, shape)))
    assert found[0].sum() == len(nx_lpig.longest_path(nx_lpig.IntervalGraph(pairs), method="fpt"))
    (ours,) = best_of(5, lambda: _fpt_seconds(pairs))
    return faster('`"fpt"`, k = 4, 4,000', ours, baseline, "Algorithm 1 alone", 100)


def _matching():
    graph = nx.complete_bipartite_graph(10, 5000)
    baseline = clock(nx.max_weight_matching, graph)
    (ours,) = best_of(5, lambda: clock(nx_lpig.find_matching, graph, 20))
    job = "`find_matching`, k = 20, 10 hubs on 5,000 leaves"
    return faster(job, ours, baseline, "`nx.max_weight_matching`", 20)
