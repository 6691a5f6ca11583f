"""Theorem 10: the whole algorithm, in O(k⁹n) once the deletion set is known."""

from nx_lpig.core import memory
from nx_lpig.core.arrays import BoolArray, IntArray
from nx_lpig.core.incumbent import Incumbent
from nx_lpig.core.model import CliqueModel
from nx_lpig.core.query import Query
from nx_lpig.core.stages import StageLog
from nx_lpig.core.sums import total
from nx_lpig.core.weighted_model import WeightedModel
from nx_lpig.errors import TooLargeError
from nx_lpig.solvers.interval.normal_paths import normal_paths
from nx_lpig.solvers.paper.algorithm1 import TableShape, heaviest_path_vertices
from nx_lpig.solvers.paper.deletion import disjoint_claws, minimal_subset
from nx_lpig.solvers.paper.representation import Representation, collapse, semi_proper
from nx_lpig.solvers.paper.rules import most_copies, reducible_sets, weakly_reducible_sets

MOST_STEPS = 5 * 10**9  # about ten seconds


def solve(weighted: WeightedModel, query: Query, best: Incumbent) -> None:
    """Only a path with free ends. If time runs out, there is no partial answer to offer."""
    assert query.free_ends == 2
    model, log = weighted.model, best.log
    graph, rows = semi_proper(model, weighted.by_row())
    log.record("semi-proper", vertices=len(graph))
    claws = disjoint_claws(graph)
    deleted = minimal_subset(graph, claws.ravel())
    log.record("deletion set", claws=len(claws), D=int(deleted.sum()))

    chosen = solve_with_deletion_set(graph, deleted, log)
    path = model.node[_normal_path(model, rows[chosen])]
    log.record("lift", nodes=len(path))
    best.offer(path, total(graph.weight[chosen]))
    best.settle()


def solve_with_deletion_set(graph: Representation, deleted: BoolArray, log: StageLog) -> BoolArray:
    """The vertices of a heaviest path of a semi-proper representation."""
    label = reducible_sets(graph, deleted)
    sharp = collapse(graph, label, most_copies=1)  # G#
    deleted, in_a = sharp.inherited(deleted), sharp.inherited(label >= 0)
    log.record("rule 1", vertices=len(sharp.graph), A=int(in_a.sum()))

    label = weakly_reducible_sets(sharp.graph, deleted, in_a)
    hat = collapse(sharp.graph, label, most_copies(deleted))  # Ĝ
    in_a = hat.inherited(in_a)
    log.record("rule 2", vertices=len(hat.graph), A=int(in_a.sum()), B=int((~in_a).sum()))

    shape = TableShape(hat.graph, in_a)
    if shape.steps > MOST_STEPS or not memory.fits(shape.bytes):
        raise TooLargeError(
            f"This graph is too far from proper for the paper's algorithm: with |D| = "
            f"{deleted.sum()}, its table would take about {shape.steps:.1e} steps and "
            f'{memory.gigabytes(shape.bytes)}. Use method="auto", which is also exact.'
        )
    chosen = heaviest_path_vertices(hat.graph, shape)
    log.record("algorithm 1", table=shape.cells, steps=shape.steps)
    return sharp.expand(hat.expand(chosen))


def _normal_path(model: CliqueModel, rows: IntArray) -> IntArray:
    """These rows in order, where the paper stops at the weight.

    Both rules take a set whole or not at all, so the vertices behind a kernel path are those of
    some path, and by Lemma 2 those of a normal one.
    """
    order, breaks = normal_paths(model.induced(rows))
    if len(breaks):
        raise AssertionError("the kernel path does not lift to a path; please report this input")
    return rows[order]
