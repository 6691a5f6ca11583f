"""Turn fixed ends and bonuses into leaves. If the graph stays interval, the default solver answers.

A bonus is a leaf of its weight. A fixed end gets a leaf that outweighs the whole graph.
"""

import numpy as np

from nx_lpig.core.arrays import IntArray, arange, depth
from nx_lpig.core.incumbent import Incumbent
from nx_lpig.core.model import CliqueModel
from nx_lpig.core.query import Query
from nx_lpig.core.sums import total
from nx_lpig.core.weighted_model import WeightedModel
from nx_lpig.core.widths import extended
from nx_lpig.solvers.interval.components import solve_free


def solve_with_leaves(graph: WeightedModel, query: Query, best: Incumbent) -> None:
    """The model has the weighted nodes, and then a leaf on each of the query's stems."""
    assert graph.weight is not None
    fixed, stems = query.ends, query.stems()
    ceiling = total(graph.weight) + query.most_bonus()
    heavy = [ceiling + 1] * len(fixed)
    weight = extended(graph.weight, [*heavy, *query.after[stems[len(fixed) :]].tolist()])
    node = np.append(arange(len(graph.weight)), np.array(stems, np.int64))

    def without_leaves(path: IntArray) -> IntArray:
        path = node[path]
        path = path[np.diff(path, prepend=-1) != 0]  # each leaf has become a copy of its stem
        return path[::-1] if fixed and path[0] != fixed[0] else path

    best.tighten(ceiling)
    found = best.part(without_leaves, gain=-sum(heavy))
    found.floor = sum(heavy)
    solve_free(WeightedModel(graph.model, weight), query, found)
    if best.is_found:  # a search that was cut short may have left out the leaf at an end
        best.offer(best.path, graph.weigh(best.path, query))


def model_with_leaves(model: CliqueModel, query: Query) -> CliqueModel | None:
    """Put each leaf into a gap that its stem alone covers, or can be stretched to cover.

    Point p moves to 2p + 1, so that gap p, just before it, is at 2p.
    """
    (first, last), stems = model.ranges(), query.stems()
    count = model.point_count
    lone = np.flatnonzero(depth(first + 1, last + 1, count + 1) == 1)
    left, right = 2 * first + 1, 2 * last + 1
    outer, gaps = {0: first == 0, count: last == count - 1}, {}
    # A stem that can reach both outer gaps chooses last.
    for stem in sorted(stems, key=lambda stem: last[stem] - first[stem]):
        inner = lone[lone.searchsorted(first[stem] + 1) : lone.searchsorted(last[stem] + 1)]
        free = [*inner[:1], *(gap for gap, reached in outer.items() if reached[stem])]
        if not free:
            return None
        outer.pop(free[0], None)
        gaps[stem] = gap = 2 * free[0]
        left[stem], right[stem] = min(left[stem], gap), max(right[stem], gap)
    leaves = np.array([gaps[stem] for stem in stems], np.int64)
    return CliqueModel.from_ends(np.append(left, leaves), np.append(right, leaves))
