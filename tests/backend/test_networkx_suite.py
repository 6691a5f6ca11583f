"""networkx's own tests of every function of the backend, run against the backend."""

import os
import subprocess
import sys

import networkx as nx

from nx_lpig.backend.info import FUNCTIONS

MODULES = [
    "algorithms.chordal",  # only its doctest gives chordal_graph_treewidth an interval graph
    "algorithms.distance_measures",  # and likewise diameter
    "algorithms.tests.test_chordal",
    "algorithms.tests.test_clique",
    "algorithms.tests.test_max_weight_clique",
    "algorithms.tests.test_asteroidal",
    *["algorithms.tests.test_perfect_graph"] * hasattr(nx, "is_perfect_graph"),
    "algorithms.tests.test_bridges",
    "algorithms.tests.test_cluster",
    "algorithms.components.tests.test_biconnected",
    "algorithms.shortest_paths.tests.test_generic",
    "algorithms.shortest_paths.tests.test_unweighted",
    "algorithms.tests.test_distance_measures",
    "algorithms.components.tests.test_connected",
    "generators.tests.test_interval_graph",
]

# Notes each function of ours that returns an answer, rather than declining.
PLUGIN = """
from nx_lpig.backend import algorithms
from nx_lpig.backend.info import FUNCTIONS
import functools

answered = set()

def watch(name, function):
    @functools.wraps(function)
    def watched(*args, **kwargs):
        result = function(*args, **kwargs)
        answered.add(name)
        return result
    setattr(algorithms, name, watched)

for name in FUNCTIONS:
    watch(name, getattr(algorithms, name))

def pytest_terminal_summary(terminalreporter):
    terminalreporter.write_line("answered: " + " ".join(sorted(answered)))
"""


def test_networkxs_tests_pass_and_reach_every_function(tmp_path):
    (tmp_path / "watcher.py").write_text(PLUGIN)
    command = [
        sys.executable,
        "-m",
        "pytest",
        "-q",
        "--doctest-modules",
        "-p",
        "watcher",
        "-p",
        "no:cacheprovider",
        "-k",
        "not use_bounds_on_off",  # 500 random graphs, which networkx itself answers
    ]
    result = subprocess.run(
        [*command, "--pyargs", *(f"networkx.{module}" for module in MODULES)],
        env={**os.environ, "NETWORKX_TEST_BACKEND": "lpig", "NETWORKX_FALLBACK_TO_NX": "True"},
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    assert result.returncode == 0, result.stdout
    assert "xfailed" not in result.stdout
    present = sorted(name for name in FUNCTIONS if hasattr(nx, name))
    assert f"answered: {' '.join(present)}" in result.stdout
