"""The paper's algorithms"""

import networkx as nx
import numpy as np

import nx_lpig
from nx_lpig.core.arrays import offsets_of
from nx_lpig.recognition.recognize import recognize
from nx_lpig.solvers.paper.algorithm1 import TableShape, heaviest_path_vertices
from nx_lpig.solvers.paper.representation import semi_proper
from tests import families
from tests.benchmarks import measure
from tests.benchmarks.measure import against, best_of, clock, faster

COLUMNS = measure.RATIO_COLUMNS


def rows():
    large, small = families.unit_plus_long(10**6, 4), families.unit_plus_long(10**5, 4)
    times = best_of(3, lambda: _fpt_seconds(large), lambda: _fpt_seconds(small))
    yield against('`"fpt"`, k = 4, 10⁶', *times, "the same at 10⁵")
    times = measure.against_sorting(families.unit_plus_long(10**5, 16), method="fpt")
    yield against('`"fpt"`, k = 16, 10⁵', *times, "`sorted(pairs)`")
    for shape, baseline in ((_full_shape, "full table"), (TableShape, "only the cells it reads")):
        times = [_without_reductions(families.unit_plus_long(4000, 4, s), shape) for s in range(5)]
        median = sorted(times, key=lambda pair: pair[1] / pair[0])[2]
        yield faster('`"fpt"`, k = 4, 4,000', *median, f"Algorithm 1 alone, {baseline}")
    yield _matching()


def _fpt_seconds(pairs):
    return measure.path_seconds(pairs, method="fpt")


def _full_shape(graph, in_a):
    """The table as the paper has it, where every vertex updates every row to its left."""
    shape = TableShape(graph, in_a)
    shape.lowest_row[:] = 1
    shape.offsets = offsets_of(len(graph) - shape.first_column)
    shape.cells = int(shape.offsets[-1])
    shape.updates = int(shape.row_limit @ (np.arange(len(graph)) - shape.ended_before + 1))
    return shape


def _without_reductions(pairs, make_shape):
    model = recognize(nx_lpig.IntervalGraph(pairs)).model
    graph, _ = semi_proper(model, np.ones(len(model), np.int64))
    shape, found = make_shape(graph, np.zeros(len(graph), bool)), []
    baseline = clock(lambda: found.append(heaviest_path_vertices(graph, shape)))

    def reduced():
        return nx_lpig.longest_path(nx_lpig.IntervalGraph(pairs), method="fpt")

    assert found[0].sum() == len(reduced())
    return measure.warm_clock(reduced), baseline


def _matching():
    graph = nx.complete_bipartite_graph(10, 5000)
    baseline = clock(nx.max_weight_matching, graph)
    (ours,) = best_of(5, lambda: clock(nx_lpig.find_matching, graph, 20))
    job = "`find_matching`, k = 20, 10 hubs on 5,000 leaves"
    return faster(job, ours, baseline, "`nx.max_weight_matching`")
