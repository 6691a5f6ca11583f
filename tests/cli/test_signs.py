"""Negative weights in files."""

import json

import networkx as nx
import pytest

TINY = "0.00000000000000001"  # with it, the sums need more than 64 bits


@pytest.mark.parametrize(
    ("toll", "total"), [("-2.5", 497.5), (f"-2{TINY[1:]}", 498), ("-400", 300)]
)
def test_an_edge_table(run, folder, toll, total):
    (folder / "a.csv").write_text(f"source,target,km\na,b,300\nb,c,{toll}\nb,c,-500\nc,d,200\n")
    status, out, err = run("a.csv", "--fallback", "--edge-weight", "km", "--json")
    assert (status, json.loads(out)["weight"], "negative values" in err) == (0, total, True)


def test_a_graph_file(run):
    graph = nx.Graph()
    graph.add_weighted_edges_from([("a", "b", 3.0), ("b", "c", -1.5), ("c", "d", 2.0)])
    nx.write_graphml(graph, "a.graphml")
    assert json.loads(run("a.graphml", "--edge-weight", "weight", "--json")[1])["weight"] == 3.5


def test_intervals(run, folder):
    (folder / "a.csv").write_text("name,start,end,pay\nlong,0,9,-1.5\na,1,2,4\nb,4,5,7\nc,7,8,-9\n")
    assert json.loads(run("a.csv", "--weight", "pay", "--json")[1])["weight"] == 9.5
    assert "-1.5" in run("a.csv", "--weight", "pay")[1]
    status, out, err = run("a.csv", "--weight", "pay", "--verify")
    assert (status, out, "a certificate cannot" in err) == (2, "", True)
