"""How the public names compare, print and describe their types."""

import inspect
import typing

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


@pytest.mark.parametrize("name", nx_lpig.__all__)
def test_type_hints_resolve(name):
    public = getattr(nx_lpig, name)
    typing.get_type_hints(public)
    functions = [public]
    if inspect.isclass(public):
        members = (getattr(public, member) for member in vars(public))
        functions = [getattr(each, "fget", getattr(each, "func", each)) for each in members]
    for function in filter(inspect.isroutine, functions):
        annotated = getattr(function, "__annotations__", {})
        assert typing.get_type_hints(function).keys() == annotated.keys()


@pytest.mark.parametrize(
    ("convert", "advice"),
    [
        (nx.to_numpy_array, "nx.from_numpy_array"),
        (lambda graph: type("csr_array", (), {"__module__": "scipy.sparse._csr"})(), "from_scipy"),
        (lambda graph: type("Graph", (), {"__module__": "igraph"})(), r"G.to_networkx\(\)"),
        (lambda graph: type("PyGraph", (), {"__module__": "rustworkx"})(), "weighted_edge_list"),
        (nx.to_pandas_edgelist, "nx.from_pandas_edgelist.*from_dataframe"),
        (lambda graph: list(graph.edges), "nx.from_edgelist.*IntervalGraph"),
        (lambda graph: graph.edges, "nx.from_edgelist"),
        (nx.to_dict_of_lists, "nx.from_dict_of_lists"),
        (lambda graph: "roads.graphml", "read_graph"),
        (lambda graph: None, "not NoneType"),
    ],
)
def test_every_function_names_what_converts_another_kind_of_graph(convert, advice):
    functions = filter(inspect.isfunction, (getattr(nx_lpig, name) for name in nx_lpig.__all__))
    for function in functions:
        parameters = inspect.signature(function).parameters
        if "G" in parameters:
            required = [1 for each in parameters.values() if each.default is each.empty][1:]
            for options in [{}, {"fallback": True}][: 1 + ("fallback" in parameters)]:
                with pytest.raises(TypeError, match=advice):
                    function(convert(nx.path_graph(3)), *required, **options)
