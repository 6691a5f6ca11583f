"""From the vertices of a kernel path to a normal path of the graph.

The paper stops at the weight. Both rules take a set whole or not at all, so the original vertices
behind a kernel path are those of some path, and by Lemma 2 those of a normal one, which is unique.
"""

from nx_lpig.core.arrays import IntArray
from nx_lpig.core.model import CliqueModel
from nx_lpig.solvers.interval.normal_paths import normal_paths


def normal_path(model: CliqueModel, rows: IntArray) -> IntArray:
    """These rows of the model, in the order of the normal path through them."""
    order, breaks = normal_paths(model.induced(rows))
    if len(breaks):
        raise AssertionError("the kernel path does not lift to a path; please report this input")
    return rows[order]
