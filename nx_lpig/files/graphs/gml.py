"""GML, through networkx's parser."""

import re
from collections.abc import Hashable
from typing import Any

import networkx as nx

from nx_lpig.core.memory import require_memory
from nx_lpig.files.formats import reading_as
from nx_lpig.files.graphs.contents import Attributes, Edge, GraphFile, first_of, joined, relabelled
from nx_lpig.files.options import Options
from nx_lpig.files.source import Source

_BYTES_PER_CHARACTER = 20
# igraph writes 1e-05, which networkx would read as 1 and an attribute "e", and also NaN and Inf.
_ODD_NUMBERS = re.compile(
    r'"[^"]*"|#.*|(?<=\s)([-+]?\d+)([eE][-+]?\d+)\b|(?<=\s)(NaN|[-+]?Inf)$', re.M
)


def read(source: Source, options: Options) -> GraphFile:
    require_memory(_BYTES_PER_CHARACTER * len(source.utf8), "Reading this GML")
    with reading_as("GML"):
        # As an attribute, the file comes back as it is written. As a graph, networkx would refuse
        # a repeated edge or label, and forget the order of an undirected edge's ends.
        text = _ODD_NUMBERS.sub(_as_networkx_spells_it, source.text)
        tree = nx.parse_gml(f"graph [ file [ {text}\n] ]").graph["file"]
        top, notes = first_of(_all(tree, "graph"))
        listed, is_directed = _all(top, "node"), bool(top.pop("directed", 0))
        nodes: dict[Hashable, Attributes] = {data.pop("id"): _placed(data) for data in listed}
        if len(nodes) < len(listed):
            raise ValueError("two nodes have the same id")
        edges = [Edge(e.pop("source"), e.pop("target"), e, is_directed) for e in _all(top, "edge")]
        for node in (node for edge in edges for node in edge[:2] if node not in nodes):
            raise ValueError(f"an edge names the node {node!r}, which is not listed")
        top.pop("multigraph", None)
        return relabelled(GraphFile("gml", "GML", nodes, edges, _write, top, notes=notes), "label")


def _as_networkx_spells_it(found: re.Match[str]) -> str:
    return f"{found[1]}.{found[2]}" if found[1] else found[0].upper() if found[3] else found[0]


def _all(tree: Attributes, key: str) -> list[Any]:
    found = tree.pop(key, [])
    return found if isinstance(found, list) else [found]


def _placed(node: Attributes) -> Attributes:
    graphics = node.get("graphics")
    position = graphics if isinstance(graphics, dict) else {}
    return {key: position[key] for key in "xy" if key in position} | node


def _write(part: GraphFile) -> str:
    return joined(nx.generate_gml(part.as_networkx()))
