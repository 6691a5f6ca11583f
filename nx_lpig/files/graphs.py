"""GraphML, GML, node-link JSON and edge lists, through networkx's readers and writers."""

import itertools
import json
import re
from collections.abc import Hashable
from typing import Any

import networkx as nx

from nx_lpig.errors import InvalidInputError
from nx_lpig.files.options import Format
from nx_lpig.files.text import Text

TITLES = {"graphml": "GraphML", "gml": "GML", "json": "node-link JSON", "edgelist": "an edge list"}


def read_graph(text: Text, format: Format) -> nx.Graph:
    if format == "edgelist":
        return _read_edges(text.lines())
    reader = {"graphml": nx.parse_graphml, "gml": _read_gml, "json": _read_json}[format]
    try:
        return reader(text.content)
    except MemoryError:
        raise
    except Exception as error:  # the readers report bad input with errors of every type
        cause = f"{error} is missing" if isinstance(error, KeyError) else str(error)
        raise InvalidInputError(f"this is not valid {TITLES[format]}: {cause[:300]}") from None


def path_as_text(graph: nx.Graph, path: list[Hashable], format: Format) -> str:
    """The path's nodes and edges, in order and with their attributes."""
    part = nx.Graph()
    part.add_nodes_from((node, graph.nodes[node]) for node in path)
    for u, v in itertools.pairwise(path):
        data = next(iter(graph[u][v].values())) if graph.is_multigraph() else graph[u][v]
        part.add_edges_from([(u, v, data)])
    if format == "json":
        return json.dumps(nx.node_link_data(part), indent=1) + "\n"
    if format == "edgelist":
        delimiter = graph.graph["delimiter"] or " "
        lines = [delimiter.join(map(str, edge)) for edge in itertools.pairwise(path)]
    else:
        lines = nx.generate_gml(part) if format == "gml" else nx.generate_graphml(part)
    return "".join(f"{line}\n" for line in lines)


def _read_gml(content: str) -> nx.Graph:
    try:
        return nx.parse_gml(content)
    except nx.NetworkXError:  # labels are optional, and need not be distinct
        return nx.parse_gml(content, label="id")


def _read_json(content: str) -> nx.Graph:
    data: dict[str, Any] = json.loads(content)
    edges = "links" if "links" in data else "edges"
    graph = nx.node_link_graph(data, multigraph=False, edges=edges)
    if len(graph) > len(data["nodes"]):
        raise ValueError("an edge names a node that is not listed")
    return graph


def _read_edges(lines: list[str]) -> nx.Graph:
    rows = {
        i: row for i, line in enumerate(lines, 1) if (row := re.sub(r"(^|\s)#.*", "", line).strip())
    }
    first_number, first = next(iter(rows.items()), (0, ""))
    before_data = first.partition("{")[0]
    delimiter = next((mark for mark in "\t,;" if mark in before_data), None)
    if re.match(r"(?i)(source\W+target|from\W+to)\b", first):
        del rows[first_number]
    for number, row in rows.items():
        ends = [end.strip() for end in row.split(delimiter)[:2]]
        if len(ends) < 2 or not all(ends):  # networkx would pass over it in silence
            raise InvalidInputError(f"line {number}: an edge needs two nodes, not {row[:60]!r}")
        rows[number] = "\n".join(ends)
    graph = nx.parse_edgelist(rows.values(), comments=None, delimiter="\n", data=False)
    graph.graph["delimiter"] = delimiter
    return graph
