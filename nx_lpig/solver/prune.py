"""Prune: drop the points through which not even a relaxed path reaches the target."""

from nx_lpig.solver.instance import Instance, Reduction
from nx_lpig.solver.prices import Priced
from nx_lpig.solver.relaxation import Cuts, Relaxation, relax


def prune(instance: Instance, priced: Priced, target: int) -> Reduction:
    """Keeps every path that weighs `target` or more, but no promise is made for lighter ones."""
    onward, scaled = priced.relaxation, priced.relaxation.instance
    mirror, order = scaled.mirrored()
    backward = Relaxation(mirror, Cuts(mirror))
    relax(backward, onward.price[order])
    counted_twice = scaled.weight_at_points(scaled.weight + onward.price)
    through = onward.starting_at + backward.starting_at[::-1] - counted_twice
    return instance.keeping(through >= target * priced.unit)
