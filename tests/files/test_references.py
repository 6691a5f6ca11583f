"""Random graphs in varied spellings, against each format's reference reader."""

import ctypes
import io
import random
import sys
from collections import Counter
from datetime import datetime, timedelta

import networkx as nx
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import scipy.io
import scipy.sparse

import nx_lpig

pytestmark = pytest.mark.filterwarnings("ignore")

SEEDS = range(150)


def edges_of(is_directed, edges):
    return Counter((*((u, v) if is_directed else sorted((u, v))), w) for u, v, w in edges)


def summary(graph, weight="weight"):
    """The nodes, whether the edges are directed, and how often each comes."""
    edges = [(str(u), str(v), w) for u, v, w in graph.edges(data=weight)]
    is_directed = graph.is_directed() and bool(edges)
    return set(map(str, graph)), is_directed, edges_of(is_directed, edges)


@pytest.fixture
def igraph():
    if sys.platform == "win32":  # igraph leaves a C stream open for each file, and 512 is the limit
        ctypes.cdll.ucrtbase._setmaxstdio(8192)
    return pytest.importorskip("igraph")


def from_igraph(graph, name):
    result = nx.MultiDiGraph() if graph.is_directed() else nx.MultiGraph()
    result.add_nodes_from(names := graph.vs[name])
    for edge in graph.es:
        result.add_edge(names[edge.source], names[edge.target], weight=edge["weight"])
    return result


def random_edges(rng, count):
    """Between the nodes 1 to `count`, with loops and parallel edges, and weights in eighths."""
    ends = (rng.choices(range(1, count + 1), k=2) for _ in range(rng.randint(1, 9)))
    return [(u, v, rng.randint(1, 99) / 8) for u, v in ends]


def spelled(rng, number):
    return rng.choice(["{}", "{:.4f}", "{:.6e}", "{:.6E}"]).format(number)


def random_dot(rng):
    is_directed, is_strict = rng.random() < 0.5, rng.random() < 0.25
    names = ["a", '"a"', "<h>", "b", "é", '"c d"', '"c " + "d"', "-1.5", "7", '"7"', "_x", '"node"']
    names += ['"q\\"r"', '"b\\\n"', '"x\\\\"', "b:p", 'a:"p":ne', "nodes"]

    def attributes():
        weight = rng.choice(["1", "2.5", '"3"', '""', "<4>"])
        key = [f"key={rng.choice('kl')}"] * (rng.random() < 0.3 and not is_strict)
        items = rng.sample([f"weight = {weight}", "color=red", *key], rng.randint(0, 2))
        return "[" + rng.choice([",", ";", " ", "]["]).join(items) + "]"

    def end(depth):
        if depth < 3 and rng.random() < 0.25:
            return rng.choice(["", "subgraph", "subgraph s", 'SubGraph "t"']) + body(depth + 1)
        return ", ".join(rng.choices(names, k=rng.choice([1, 1, 2])))

    def statement(depth):
        if rng.random() < 0.3:
            return rng.choice(["edge", "EDGE", "node", "graph"]) + attributes()
        ends = [end(depth) for _ in range(rng.choice([1, 2, 2, 3]))]
        return (" -> " if is_directed else " -- ").join(ends) + attributes() * rng.randint(0, 1)

    def body(depth):
        gaps = [";", "\n", " /* } */ ", " // a -> b\n", "\n# 3\n", "; rankdir=LR;"]
        statements = (statement(depth) + rng.choice(gaps) for _ in range(rng.randint(0, 4 - depth)))
        return "{" + "".join(statements) + "}"

    kind = "strict " * is_strict + ("digraph" if is_directed else "Graph")
    return f"{kind} {rng.choice(['', 'g', '<g>'])} {body(0)}"


def test_dot_against_graphviz(graph_in):
    pygraphviz = pytest.importorskip("pygraphviz")

    def weight(item):
        return float(item.attr.get("weight") or 0) or None

    for seed in range(600):
        text = random_dot(random.Random(seed))
        reference = pygraphviz.AGraph(string=text)
        expected = nx.MultiDiGraph() if reference.is_directed() else nx.MultiGraph()
        expected.add_nodes_from((str(node), {"weight": weight(node)}) for node in reference)
        expected.add_edges_from((*map(str, e), {"weight": weight(e)}) for e in reference.edges())
        found = graph_in(text, "a.dot")
        assert summary(found) == summary(expected), text
        assert dict(found.nodes(data="weight")) == dict(expected.nodes(data="weight")), text


def test_matrix_market_against_scipy(save):
    for rng in map(random.Random, SEEDS):
        size, layout = rng.randint(2, 5), rng.choice(["coordinate", "array"])
        symmetry = rng.choice(["general", "symmetric", "skew-symmetric"])
        field = rng.choice(["real", "integer", "pattern"][: 2 + (layout == "coordinate")])
        lowest = {"general": -size, "symmetric": 0, "skew-symmetric": 1}[symmetry]
        places = [(i, j) for j in range(size) for i in range(size) if i - j >= lowest]
        values = [rng.choice([0, rng.randint(-9, 9)]) for _ in places]
        texts = [spelled(rng, value / 8) if field == "real" else str(value) for value in values]
        lines = [f"{size} {size}", *texts]
        if layout == "coordinate":
            entries = [(*place, text) for place, text in zip(places, texts) if float(text)]
            lines = [f" {i + 1}\t{j + 1} {text * (field != 'pattern')}" for i, j, text in entries]
            lines = [f"{size} {size} {len(lines)}", *rng.sample(lines, len(lines))]
        kind = rng.choice([str.lower, str.upper])(f"{layout} {field} {symmetry}")
        file = save("\n".join([f"%%MatrixMarket matrix {kind}", "% c", *lines, ""]), "a.mtx")
        content = io.BytesIO(file.read_bytes())  # on Windows scipy opens no path with an accent
        expected = scipy.sparse.coo_array(scipy.io.mmread(content)).toarray()
        if symmetry == "skew-symmetric":  # whose signs above the diagonal are left out
            lower = scipy.sparse.tril(expected).toarray()
            expected = lower + lower.T
        found = nx.to_numpy_array(nx_lpig.read_graph(file), range(1, size + 1))
        assert found.tolist() == expected.tolist(), file.read_text()


def random_graphml(rng, is_padded):
    pad = (lambda text: rng.choice([" ", "\n  ", ""]) + text + "\n") if is_padded else str
    count, direction = rng.randint(1, 5), rng.choice(["directed", "undirected"])
    kind, domain = (
        rng.choice(["double", "float"]),
        rng.choice(["edge", "edge" if is_padded else "all"]),
    )
    keys = f'<key id="w" for="{domain}" attr.name="weight" attr.type="{kind}"/>'
    keys += '<key id="k" for="node" attr.name="kept" attr.type="boolean"/>'
    truths = (rng.choice(["true", "false", "1", "0"]) for _ in range(count))
    parts = [f"<node id='n{i}'><data key='k'>{t}</data></node>" for i, t in enumerate(truths, 1)]
    for u, v, weight in random_edges(rng, count):
        value = rng.choice(["{}", "<![CDATA[{}]]>", "<!-- w -->{}"]).format(
            pad(spelled(rng, weight))
        )
        parts.append(f'<edge target="n{v}" source="&#110;{u}"><data key="w">{value}</data></edge>')
    graph = f'<graph edgedefault="{direction}"><desc>x</desc>{"".join(parts)}</graph>'
    return f'<graphml xmlns="http://graphml.graphdrawing.org/xmlns">{keys}{graph}</graphml>'


def random_gexf(rng):
    count, direction = rng.randint(1, 5), rng.choice(["directed", "undirected"])
    keys = '<attributes class="node"><attribute id="0" title="size" type="integer"/></attributes>'
    looks = ["", '<viz:color r="1" g="2" b="3"/>', '<viz:size value="2"/>']
    nodes = "".join(
        f'<node id="n{i}" label="&lt;{i}"><attvalues><attvalue for="0" value="{i}"/></attvalues>'
        f"{rng.choice(looks)}</node>"
        for i in range(1, count + 1)
    )
    edges = ""
    for i, (u, v, weight) in enumerate(random_edges(rng, count)):
        value, own = spelled(rng, weight), rng.choice(["", f'type="{direction}"', 'label="x"'])
        inside = f'><attvalues><attvalue for="weight" value="{value}"/></attvalues></edge>'
        ending = rng.choice([f'weight="{value}"/>', inside, "/>"])
        edges += f'<edge id="{i}" source="n{u}" target="n{v}" {own} {ending}'
    space = "http://www.gexf.net/1.2draft"
    return (
        f'<gexf xmlns="{space}" xmlns:viz="{space}/viz"><graph defaultedgetype="{direction}">'
        f"{keys}<nodes>{nodes}</nodes><edges>{edges}</edges></graph></gexf>"
    )


def random_gml(rng, is_odd):
    count, gap = rng.randint(1, 5), rng.choice([" ", "\n", "\t\n  "])
    parts = [f"directed {rng.randint(0, 1)}", "multigraph 1", "\n# a comment\n"]
    for i in range(1, count + 1):
        label = rng.choice(["n", "a &amp; ", "[", "#", "two\nlines" if is_odd else "x"])
        parts.append(f'node [ id {-i} label "{label}{i}" {"_" * is_odd}box [ w 1.5 ] ]')
    for u, v, weight in random_edges(rng, count):
        items = [f"source {-u}", f"target {-v}", f"weight {spelled(rng, weight)}"]
        parts.append(f"edge [{gap.join(rng.sample(items, 3))}{gap}]")
    return f'Creator "x"\ngraph{gap}[{gap.join(parts)}]\n'


def random_pajek(rng, is_odd):
    count, section = rng.randint(1, 5), rng.choice(["*Arcs", "*Edges"])
    case = rng.choice([str, str.lower, str.upper])
    lines = [case("*Network x")] * rng.randint(0, 1) + [case(f"*Vertices {count}")]
    for i in range(1, count + 1):
        label = rng.choice([f"n{i}", f'"node {i}"'])
        lines.append(f" {i} {label} {rng.choice(['', '0.1 0.2 box', '0.3 0.4 ellipse ic Red'])}")
    lines += ["% a comment"] * is_odd + [case(section)]
    for u, v, weight in random_edges(rng, count):
        lines.append(f"{u}\t{v}  {spelled(rng, weight)}{rng.choice(['', ' c Blue'])}")
    return "\n".join(lines) + "\n"


def random_list(rng, is_odd):
    names = ["", "a", "b", "10", "2.5", "é", "x-y"]
    gap = rng.choice([" ", "\t", "  "])
    rows = ((names[u], names[v], spelled(rng, weight)) for u, v, weight in random_edges(rng, 6))
    return "# a comment\n" * (not is_odd) + "".join(gap.join(row) + "\n" for row in rows)


@pytest.mark.parametrize(
    ("suffix", "write", "reference"),
    [
        ("graphml", random_graphml, nx.read_graphml),
        ("gexf", lambda rng, _: random_gexf(rng), nx.read_gexf),
        ("gml", random_gml, nx.read_gml),
        ("net", random_pajek, nx.read_pajek),
        ("edges", random_list, lambda f: nx.read_weighted_edgelist(f, create_using=nx.MultiGraph)),
    ],
)
def test_against_networkx(save, suffix, write, reference):
    for rng in map(random.Random, SEEDS):
        file = save(write(rng, False), f"a.{suffix}")
        found, expected = nx_lpig.read_graph(file), reference(file)
        assert summary(found) == summary(expected), file.read_text()
        if suffix in ("graphml", "gexf", "gml"):
            assert dict(found.nodes(data=True)) == dict(expected.nodes(data=True))


@pytest.mark.parametrize(
    ("suffix", "write", "reader", "name"),
    [
        ("graphml", random_graphml, "Read_GraphML", "id"),
        ("gml", random_gml, "Read_GML", "label"),
        ("net", random_pajek, "Read_Pajek", "name"),
        ("ncol", random_list, "Read_Ncol", "name"),
    ],
)
def test_against_igraph(igraph, save, suffix, write, reader, name):
    for rng in map(random.Random, SEEDS):
        file = save(write(rng, True), f"a.{suffix}")
        expected = from_igraph(getattr(igraph.Graph, reader)(str(file)), name)
        found = nx_lpig.read_graph(file, directed=True if suffix == "ncol" else None)
        assert summary(found) == summary(expected), file.read_text()


def test_dimacs_against_igraph(igraph, save):
    for rng in map(random.Random, SEEDS):
        edges = random_edges(rng, count := rng.randint(2, 5))
        lines = ["c x", f"p max {count} {len(edges)}", "n 1 s", "n 2 t"]
        lines += [f"a  {u}\t{v} {spelled(rng, w)}" + rng.choice(["", "\nc y"]) for u, v, w in edges]
        file = save("\n".join(lines) + "\n", "a.dimacs")
        reference = igraph.Graph.Read_DIMACS(str(file), directed=True)
        reference.vs["name"], reference.es["weight"] = range(1, count + 1), reference.es["capacity"]
        assert summary(nx_lpig.read_graph(file)) == summary(from_igraph(reference, "name"))


def test_parquet_against_pyarrow(save):
    for rng in map(random.Random, range(40)):
        u, v, weights = zip(*random_edges(rng, 5))
        starts = [datetime(rng.randint(1, 9000), 3, 1, 5, 0, rng.randint(0, 59)) for _ in u]
        kind = rng.choice([pa.int8(), pa.uint64(), pa.string(), pa.large_string()])
        moment = pa.timestamp(rng.choice(["s", "ms", "us"]))
        columns = {
            "source": pa.array(u).cast(kind),
            "target": pa.array(v).cast(kind).dictionary_encode(),
            "weight": pa.array(weights).cast(rng.choice(["float", "double", pa.decimal128(9, 3)])),
            "start": pa.array(starts, moment),
            "end": pa.array([start + timedelta(days=w * 8) for start, w in zip(starts, u)], moment),
        }
        settings = {"row_group_size": rng.randint(1, 9), "store_schema": rng.random() < 0.5}
        settings["use_deprecated_int96_timestamps"] = rng.random() < 0.5
        pq.write_table(pa.table(columns), saved := io.BytesIO(), **settings)
        file = save(saved.getvalue(), "a.parquet")
        rows = pq.ParquetFile(saved, coerce_int96_timestamp_unit="us").read().to_pylist()
        expected = nx.MultiGraph((row["source"], row["target"], row) for row in rows)
        assert summary(nx_lpig.read_graph(file)) == summary(expected)
        found = nx_lpig.read_intervals(file).nodes(data="interval")
        assert [pair for _, pair in found] == [(row["start"], row["end"]) for row in rows]
