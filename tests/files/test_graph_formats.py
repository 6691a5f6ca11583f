"""The formats of graph files, each read and written back."""

import io
import json
import warnings
from decimal import Decimal

import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse

import nx_lpig

pytestmark = pytest.mark.filterwarnings("error")


def arcs(graph, data=False):
    """As text: "ab" is the edge from a to b, and "ab2" has the weight 2."""
    edges = graph.edges(data="weight", default="")
    if not graph.is_directed():
        edges = [(*sorted((u, v), key=str), weight) for u, v, weight in edges]
    return " ".join(sorted(f"{u}{v}{weight if data else ''}" for u, v, weight in edges))


def as_dot(graph):
    with warnings.catch_warnings(action="ignore"):
        return nx.nx_pydot.to_pydot(graph).to_string()


def as_matrix(graph):
    matrix = nx.to_scipy_sparse_array(graph, nodelist=sorted(graph, key=int))
    scipy.io.mmwrite(file := io.BytesIO(), matrix)
    return file.getvalue().decode()


def as_dimacs(graph):
    problem, letter = ("sp", "a") if graph.is_directed() else ("edge", "e")
    lines = [f"{letter} {u} {v} {weight}" for u, v, weight in graph.edges(data="weight")]
    return "\n".join(["c random", f"p {problem} {len(graph)} {len(lines)}", *lines])


WRITERS = {
    "graphml": lambda graph: "\n".join(nx.generate_graphml(graph)),
    "gexf": lambda graph: "\n".join(nx.generate_gexf(graph)),
    "gml": lambda graph: "\n".join(nx.generate_gml(graph)),
    "net": lambda graph: "\n".join(nx.generate_pajek(graph)),
    "dot": as_dot,
    "mtx": as_matrix,
    "gr": as_dimacs,
    "json": lambda graph: json.dumps(nx.node_link_data(graph, edges="links")),
    "adjacency.json": lambda graph: json.dumps(nx.adjacency_data(graph)),
    "cyjs": lambda graph: json.dumps(nx.cytoscape_data(graph)),
}


def weighted(kind, seed=0):
    random = nx.gnm_random_graph(8, 9, seed, directed=kind().is_directed())
    graph = kind(nx.relabel_nodes(random, lambda node: str(node + 1)))
    if graph.is_multigraph():
        graph.add_edges_from(list(graph.edges())[:2])
    for number, (*_, data) in enumerate(graph.edges(data=True), 1):
        data["weight"] = (2 * number + 1) / 20
    return graph


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("suffix", WRITERS)
def test_what_libraries_write_reads_back(graph_in, suffix, kind):
    graph = weighted(kind)
    if suffix == "mtx" and graph.is_multigraph():
        graph = (nx.DiGraph if graph.is_directed() else nx.Graph)(graph)
    for file in (f"a.{suffix}", "no suffix"):
        found = graph_in(WRITERS[suffix](graph), file)
        assert (type(found), set(map(str, found))) == (type(graph), set(graph))
        assert arcs(found, data=True) == arcs(graph, data=True)


@pytest.mark.parametrize("suffix", WRITERS)
def test_the_caller_overrules_the_direction(graph_in, suffix):
    text = WRITERS[suffix](graph := weighted(nx.DiGraph))
    assert arcs(graph_in(text, f"a.{suffix}", directed=False)) == arcs(nx.MultiGraph(graph.edges))
    text = WRITERS[suffix](weighted(nx.Graph))
    assert graph_in(text, f"a.{suffix}", directed=True).number_of_edges() == 9


@pytest.mark.parametrize("suffix", WRITERS)
def test_a_damaged_file_gets_an_error_and_no_traceback(graph_in, suffix):
    text = WRITERS[suffix](weighted(nx.Graph))
    outcomes = set()
    for cut in range(0, len(text), len(text) // 25):
        for damaged in (text[:cut], f"{text[:cut]}x{text[cut + 3 :]}"):
            try:
                with warnings.catch_warnings(action="ignore"):
                    outcomes.add(isinstance(graph_in(damaged, f"a.{suffix}"), nx.Graph))
            except nx_lpig.InvalidInputError:
                outcomes.add("refused")
    assert "refused" in outcomes


def graphml(body, keys="", direction="undirected"):
    return f'<graphml>{keys}<graph edgedefault="{direction}">{body}</graph></graphml>'


def gexf(body, version="http://gexf.net/1.3", graph=""):
    spaces = f'xmlns="{version}" xmlns:viz="{version}/viz"'
    return f"<?xml version='1.0'?><gexf {spaces}><graph {graph}>{body}</graph></gexf>"


AB = '<node id="a"/><node id="b"/>'
BA = '<edge id="0" source="b" target="a"/>'
D3 = [{"name": "a"}, {"name": "b"}, {"name": "c"}]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (graphml(AB + BA + '<edge id="0" source="a" target="b"/>'), "ab ab"),
        (graphml(AB + BA, '<key id="w" attr.name="weight"><default>2</default></key>'), "ab2"),
        (graphml(AB + BA, '<key id="p" for="node" attr.type="vector_float"/>', "directed"), "ba"),
        (gexf(f"<nodes>{AB}</nodes><edges>{BA}{BA}</edges>"), "ab ab"),
        (gexf(f"<nodes>{AB}</nodes><edges>{BA}</edges>", graph='defaultedgetype="directed"'), "ba"),
        (
            gexf(
                '<attributes class="edge"><attribute id="0" title="weight" type="bigdecimal">'
                f"<default>3</default></attribute></attributes><nodes>{AB}</nodes><edges>{BA}</edges>",
                "http://www.gexf.net/1.1draft",
            ),
            "ab3",
        ),
        (
            'Creator "igraph"\nVersion 1\ngraph\n[\n directed 1 node [ id 1 label "x" ]\n'
            'node [ id 2 label "x" size NaN\n] edge [ source 2 target 1 weight 1e-05 ] ]',
            "211e-05",
        ),
        ("*Vertices 3\n*Arcs\n*Edges\n1 2\n% note\n2 3 0.5 c Blue\n", "12 230.5"),
        ('*Network n\n*vertices 3\n1 "a"\n2 "b"\n3 "c"\n*Arcslist\n3 1 2\n', "ca cb"),
        ('*Vertices 2\n1 "same"\n2 "same"\n*Edges :1 "likes"\n1 2\n*Edges :2\n2 1\n', "12 12"),
        ("*Vertices 2\n*Matrix\n0 0\n7 0\n", "217"),
        ("*Vertices 3 1\n*Matrix\n1 2\n", "121 132"),
        ("%MatrixMarket matrix coordinate pattern symmetric \n% c\n3 3 2\n2 1\n3 2\n", "12 23"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 5\n2 1 5\n", "125"),
        ("%%MatrixMarket matrix array integer general\n2 2\n0\n4\n0\n0\n", "214"),
        ("%%MatrixMarket matrix array real symmetric\n3 3\n0\n1\n0\n0\n2\n0\n", "121 232"),
        ("c x\np col 3 4\nn 1 5\ne 1 2\ne 3 2\n", "12 23"),
        ("p tw 3 2\n1 2\n2 3\n", "12 23"),
        ("p max 2 1\nn 2 s\nn 1 t\na 2 1 9\n", "219"),
        ("/* c */ strict graph { a -- b -- c; b -- a [weight=2] }", "ab2 bc"),
        (
            'digraph "g" { edge [weight=3]; a:p:n -> {"b" c}; edge [weight=1e-2; k=1] c -> a }',
            "ab3 ac3 ca0.01",
        ),
        ("digraph { subgraph cluster_0 { edge [weight=2] a -> b } b -> c }", "ab2 bc"),
        ("graph { a [name=x]; a--b [src=1, weight=2] }", "ab2"),
        ("digraph { subgraph s { a b } c -> subgraph s {} }", "ca cb"),
        ('digraph { a -> { b -> c } -> "d:e"; -1 -> graphic }', "-1graphic ab ac bc bd:e cd:e"),
        ({"nodes": D3, "links": [{"source": 0, "target": 2}]}, "02"),
        ({"nodes": D3, "links": [{"source": "a", "target": "c"}]}, "ac"),
        ({"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 1, "target": 0}]}, "ab"),
        (
            {"nodes": [{"id": 1}, {"id": 2}], "edges": [{"from": "1", "to": 2, "weight": "3"}]},
            "123",
        ),
        ({"nodes": D3, "links": [{"source": D3[0], "target": D3[1]}]}, "ab"),
        ({"vertices": ["a", "b"], "edges": [["a", "b", 2], ["b", "a"]]}, "ab ab2"),
        ({"graph": {"directed": True, "nodes": {"a": {}, "b": {}}, "edges": [["b", "a"]]}}, "ba"),
        (
            {
                "options": {"type": "directed"},
                "nodes": [{"key": "a"}, {"key": "b"}],
                "edges": [{"source": "b", "target": "a", "attributes": {"weight": 2}}],
            },
            "ba2",
        ),
        ([{"data": d} for d in ({"id": "a"}, {"id": "b"}, {"source": "a", "target": "b"})], "ab"),
        ({"links": [{"source": "a", "target": "b", "weight": 2}]}, "ab2"),
        ([["a", "b"], ["b", "c"]], "ab bc"),
    ],
)
def test_spellings(graph_in, text, expected):
    text = text if isinstance(text, str) else json.dumps(text)
    assert arcs(graph_in(text, "no suffix"), data=True) == expected


@pytest.mark.parametrize(
    ("text", "note", "expected"),
    [
        (graphml(f'<node id="n"><graph>{AB}{BA}</graph></node>'), "nested", "ab"),
        (graphml(f"{AB}{BA}</graph><graph>"), "2 graphs", "ab"),
        (graphml(BA), "only the edges name the node 'a' and 1 more", "ab"),
        (graphml(f'{AB}{BA}<edge source="a" target="b" directed="true"/>'), "two dir", "ab ab ba"),
        (
            gexf(f'<nodes><node id="n"><nodes>{AB}</nodes><edges>{BA}</edges></node></nodes>'),
            "nested",
            "ab",
        ),
        (
            gexf(f'<nodes>{AB}</nodes><edges><edge source="a" target="b" end="3"/></edges>'),
            "time",
            "ab",
        ),
        ("graph [ node [ id 1 ] ] graph [ ]", "2 graphs", ""),
        ("graph { a -- b } graph { c -- d }", "2 graphs", "ab"),
        ("*Vertices 3\n*Arcs\n1 2\n*Edges\n2 3\n", "two directed", "12 23 32"),
        ("*Vertices 2\n*Edges\n1 2\n*Partition p\n*Vertices 2\n1\n1\n", "Partition", "12"),
        ("p edge 3 5\ne 1 2\n", "declares 5 edges", "12"),
        ("p edge 3 1\ne 1 2\nx 1\n", r"begin with \['x'\]", "12"),
        (
            "%%MatrixMarket matrix coordinate pattern general\n1 2 1\n1 1\n",
            "bipartite",
            "column 1row 1",
        ),
    ],
)
def test_nothing_is_dropped_without_a_note(graph_in, text, note, expected):
    with pytest.warns(UserWarning, match=note):
        assert arcs(graph_in(text, "no suffix")) == expected


LAUGHS = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(10))


@pytest.mark.parametrize(
    ("suffix", "text", "cause"),
    [
        ("graphml", graphml("<hyperedge/>"), "hyperedges"),
        ("graphml", graphml('<edge source="a"/>'), "lacks its source or its target"),
        ("graphml", "<?xml version='1.0'?><svg/>", "begins with <svg>"),
        ("graphml", f'<!DOCTYPE g [<!ENTITY e0 "ha">{LAUGHS}]>{graphml("&e10;")}', "not valid"),
        ("gml", "graph [ " + "a [ " * 5000, "nested too deeply"),
        ("gml", "graph [ edge [ source 1 target 2 ] ]", "node 1, which is not listed"),
        ("json", '{"nodes": [], "links": [' + "[" * 200_000, "nested too deeply"),
        ("json", '{"nodes": [{"id": 1}, {"id": 2}], "links": [[0, 1]]}', "not listed"),
        ("dot", "graph " + "{" * 5000 + "}" * 5000, "nested too deeply"),
        ("dot", "graph { a -- b } graph { c -- }", "not valid DOT: line 1: expected a name"),
        ("net", "*Vertices 2\n*Edges\n1 3\n", "line 3: the node 3 is not among"),
        ("net", "1 2\n", "it has no network"),
        ("col", "p edge 2 1\ne 1 x\n", "line 2: cannot read 'e 1 x'"),
        ("mtx", "%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n", "2 entries"),
        ("adjlist", "1 2 3\n", "does not read"),
    ],
    ids=lambda value: value[:20],
)
def test_refusals(graph_in, suffix, text, cause):
    with pytest.raises(nx_lpig.InvalidInputError, match=cause):
        graph_in(text, f"a.{suffix}")


@pytest.mark.parametrize(
    "text",
    [
        "*Vertices {0}\n",
        "p edge {0} 1\ne 1 2\n",
        "%%MatrixMarket matrix coordinate real general\n{0} {0} 0\n",
    ],
)
def test_a_huge_count_of_nodes_is_refused_at_once(graph_in, text):
    with pytest.raises(nx_lpig.TooLargeError):
        graph_in(text.format(10**12), "no suffix")


def test_numbers_that_osmnx_saves_as_text(graph_in):
    streets = nx.MultiDiGraph(crs="epsg:4326")
    streets.add_node(1, x="-111.9", y="33.4", ref="01")
    streets.add_edge(1, 2, length="0.1", osmid="[4, 5]", name="7", oneway="True")
    streets.add_edge(1, 2, length="30", osmid="6")
    text = WRITERS["graphml"](streets)
    graph = graph_in(text, "a.graphml")
    assert graph.nodes["1"] == {"x": -111.9, "y": 33.4, "ref": "01"}
    first = {"length": 0.1, "osmid": "[4, 5]", "name": "7", "oneway": "True", "id": "0"}
    assert (graph["1"]["2"][0], graph.graph["crs"]) == (first, "epsg:4326")
    assert graph_in(text, "a.graphml", weight="Length")["1"]["2"][0]["length"] == Decimal("0.1")
    with pytest.raises(nx_lpig.InvalidInputError, match=r"'1' to '2' has '\[4, 5\]' in 'osmid'"):
        graph_in(text, "a.graphml", weight="osmid")


@pytest.mark.parametrize(
    "text",
    [
        gexf('<nodes><node id="a"><viz:position x="1.5" y="-2" z="0"/></node></nodes>'),
        'graph [ node [ id 0 label "a" graphics [ x 1.5 y -2 ] ] ]',
        'graph { a [pos="1.5,-2!"] }',
        '*Vertices 2\n1 "a" 1.5 -2 0.5 box\n2 "b" 0 0\n',
        '{"nodes": [{"data": {"id": "a"}, "position": {"x": 1.5, "y": -2}}], "edges": []}',
    ],
)
def test_positions_become_x_and_y(graph_in, text):
    data = graph_in(text, "no suffix").nodes["a"]
    assert np.array_equal([data["x"], data["y"]], [1.5, -2])
