"""Wide networks under a time limit: the path, the bound and the gap"""

from unittest import mock

import nx_lpig
from nx_lpig.solvers.network.wide import cp_sat
from tests import oracles
from tests.benchmarks.networks import name

COLUMNS = ["Network", "1 s", "20 s", "1 s, with OR-Tools", "20 s, with OR-Tools"]


def rows():
    for row in oracles.expected_rows("networks"):
        if row["kind"] == "wide":
            graph, _ = oracles.real_network(row)
            with mock.patch.object(cp_sat, "is_worth_starting", return_value=False):
                without = [_gap(graph, seconds) for seconds in (1, 20)]
            yield f"{name(row)}, {len(graph):,} nodes", *without, _gap(graph, 1), _gap(graph, 20)


def _gap(graph, seconds):
    found = nx_lpig.solve(graph, weight="weight", fallback=True, time_limit=seconds)
    gap = "proved" if found.optimal else f"{1 - found.weight / found.bound:.1%}"
    return f"{found.weight:,} / {found.bound:,}, {gap}"
