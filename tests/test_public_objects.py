"""How the public names compare, print and describe their types."""

import networkx as nx
import pytest

import nx_lpig


@pytest.mark.parametrize("graph", [nx.lollipop_graph(4, 3), nx.petersen_graph()])
def test_two_runs_give_equal_solutions(graph):
    one, other = (nx_lpig.solve(graph, fallback=True) for _ in range(2))
    assert one == other
    assert one.stages == other.stages
    assert one != nx_lpig.solve(graph, fallback=True, cycle=True)


def test_the_repr_of_an_answer_shows_the_ends_of_a_long_path():
    assert repr(nx_lpig.Solution(list(range(5000)), 5000, "peel", (), 5002, False)) == (
        "Solution(path=[0, 1, 2, 3, ..., 4996, 4997, 4998, 4999] (5,000 nodes), weight=5000, "
        "bound=5002, optimal=False, method='peel')"
    )
    certificate = nx_lpig.Certificate(["a", "b"], dict.fromkeys("abc", (0, 0)), {"a": 1})
    assert repr(certificate) == "Certificate(path=['a', 'b'], intervals=<3>, prices=<1>)"
    assert len(repr(nx_lpig.solve(nx.path_graph(["x" * 1000, "y" * 1000])))) < 250


def test_the_repr_of_a_graph_says_what_decides_its_edges():
    graph = nx_lpig.IntervalGraph([(0, 1), (1, 2), (2, 3)], closed="left", groups="xyx", slack=2)
    assert repr(graph) == "<IntervalGraph of 3 intervals in 2 groups, closed='left', slack=2>"
    assert repr(nx_lpig.IntervalGraph([(0, 1)])) == "<IntervalGraph of 1 interval, closed='both'>"
