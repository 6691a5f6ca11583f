"""Real data"""

import nx_lpig
from tests import oracles
from tests.benchmarks.measure import best_of, clock, duration

COLUMNS = ["Data", "Intervals", "Edges", "Nodes on the path", "Time"]


def rows():
    for row in oracles.expected_rows():
        yield _row(row["file"], row["closed"], int(row["longest_path_nodes"]))


def _row(file, closed, expected):
    pairs, groups = oracles.real_intervals(file)

    def graph():
        return nx_lpig.IntervalGraph(pairs, closed=closed, groups=groups)

    assert len(nx_lpig.longest_path(graph())) == expected
    (seconds,) = best_of(3, lambda: clock(lambda: nx_lpig.longest_path(graph())))
    counts = (len(pairs), graph().number_of_edges(), expected)
    return file.partition(".")[0], *(f"{count:,}" for count in counts), duration(seconds)
