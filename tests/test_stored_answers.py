"""What a release pickled opens whole. Never rewrite the files."""

import pickle
from datetime import date, timedelta
from decimal import Decimal
from pathlib import Path

import nx_lpig

GRAPH = nx_lpig.IntervalGraph({"day": (0, 24), "a": (1, 2), "b": (3, 4), "c": (5, 6)})
WEIGHTS = {"day": Decimal("1.5"), "a": Decimal("0.25"), "b": Decimal(2), "c": Decimal(3)}


def load(name):
    return pickle.loads((Path(__file__).parent / "stored" / f"{name}.pickle").read_bytes())


def test_solutions():
    stored = load("solutions")
    solution = stored["weighted"]
    total = Decimal("6.50")
    assert solution == nx_lpig.Solution(["b", "day", "c"], total, "kernel", solution.stages, total)
    first = solution.stages[0]
    assert first == nx_lpig.Stage("model", {"nodes": 4, "points": 3}, first.seconds)
    assert stored["durations"].bound == timedelta(minutes=5)


def test_certificates_still_verify():
    stored = load("certificates")
    assert type(stored["plain"]) is nx_lpig.Certificate
    assert (stored["plain"].path, stored["plain"].prices) == (["a", "day", "c"], {"day": 1})
    assert nx_lpig.verify(GRAPH, stored["plain"]) == 3
    assert nx_lpig.verify(GRAPH, stored["weighted"], node_weight=WEIGHTS) == Decimal("6.5")


def test_solutions_of_the_third_release():
    stored = load("third_release")
    path, cycle, unproved = stored["path"], stored["cycle"], stored["unproved"]
    assert (path.path, path.weight, path.method) == (["c", "a", "b"], 6.5, "components")
    assert path.edges == [("c", "a"), ("a", "b")]
    assert repr(path).startswith("Solution(path=['c', 'a', 'b'], weight=6.5,")
    assert path.stages[0].sizes == {"components": 1, "hard": 0}
    assert (cycle.path, cycle.weight, cycle.optimal) == (["c", "a", "b"], 7.5, True)
    assert (len(unproved.path), unproved.bound, unproved.optimal) == (24, 35, False)
    assert nx_lpig.verify(GRAPH, stored["certificate"], node_weight=WEIGHTS) == Decimal("6.5")


def test_graphs_of_the_third_release():
    stored = load("third_release")
    graph, table, genes = stored["graph"], stored["table"], stored["genes"]
    assert [list(each.edges) for each in (graph, table, genes)] == [[(0, 1)]] * 3
    assert (graph.slack, graph.nodes[2]) == (1, {"interval": (0, 9), "group": "y"})
    assert (table.nodes[2]["room"], table.nodes[2]["end"]) == ("y", date(2020, 1, 9))
    assert nx_lpig.solve(table, node_weight="weight").weight == 3.5
    assert (genes.nodes[2]["chrom"], genes.nodes[2]["name"]) == ("chr2", "c")
