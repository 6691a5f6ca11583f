"""Time against n, drawn to docs/growth.png"""

from pathlib import Path

from matplotlib.figure import Figure

import nx_lpig
from tests import families, oracles
from tests.benchmarks import measure, solvers

COLUMNS = ["Series", "Largest n", "Time there"]
PICTURE = Path(__file__).parents[2] / "docs" / "growth.png"

SIZES = [10, 20, 40, 100, 200, 400, 1000, 3000, 10**4, 30_000, 10**5, 300_000, 10**6]
FAMILIES = {
    "easy": (families.easy, 10**6),
    "heavy tail": (families.heavy_tail, 10**6),
    "call tree": (families.call_tree, 10**6),
    "two call trees": (lambda n: families.overlaid_call_trees(n // 2), 10**5),
}


def rows():
    picture = Figure(figsize=(8, 4.6), layout="constrained")
    axes = picture.add_subplot(xscale="log", yscale="log", xlabel="intervals", ylabel="seconds")
    series = [(f"nx-lpig, {name}", "o-", _ours(*family)) for name, family in FAMILIES.items()]
    series += [(f"{peer}, two call trees", "s--", _theirs(peer)) for peer in solvers.installed()]
    for label, style, points in series:
        sizes, times = zip(*points)
        axes.plot(sizes, times, style, label=label, markersize=4)
        yield label, f"{sizes[-1]:,}", measure.duration(times[-1])
    axes.axhline(solvers.CAP, color="grey", linestyle=":", label="the peers' time cap")
    axes.grid(alpha=0.3)
    picture.legend(loc="outside right center", frameon=False)
    picture.savefig(PICTURE, dpi=110)


def _ours(family, largest):
    for size in (size for size in SIZES if size <= largest):
        pairs = family(size)
        yield size, min(measure.path_seconds(pairs) for _ in range(3))


def _theirs(peer):
    for size in SIZES:
        graph = oracles.explicit_graph(families.overlaid_call_trees(size // 2))
        if (seconds := solvers.peer_seconds(peer, graph, len(nx_lpig.longest_path(graph)))) is None:
            return
        yield size, seconds
