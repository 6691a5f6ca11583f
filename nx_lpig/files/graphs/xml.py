"""What GraphML and GEXF share: the XML is tidied, and then networkx reads it.

As it stands, networkx would lose nested nodes, the defaults of attributes, the order of an
undirected edge's ends and edges with equal ids, and it would refuse mixed directions. So it is
given a flat, directed graph whose edges are numbered.
"""

import copy
import io
import warnings
from collections.abc import Callable, Hashable, Sequence
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement, tostring

import networkx as nx

from nx_lpig.core.memory import require_memory
from nx_lpig.files.formats import reading_as
from nx_lpig.files.graphs.contents import Attributes, Edge, GraphFile, first_of, joined
from nx_lpig.files.options import Options
from nx_lpig.files.source import Source

_BYTES_PER_CHARACTER = 30
_GRAPHML = "http://graphml.graphdrawing.org/xmlns"
_TYPES = {"boolean", "int", "integer", "long", "float", "double"}
_DIRECTIONS = {"directed": True, "undirected": False, "true": True, "false": False}
_DIRECTIONS |= {"1": True, "0": False}
_GEXF = "http://www.gexf.net/1.2draft"  # the one version that every networkx reads
_TIMES = ("start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals")


def _parse_xml(source: Source, top: str, namespace: Callable[[str], str | None]) -> Element:
    """The tree, with each tag moved to the namespace that is given for its own. "" is for none."""
    require_memory(_BYTES_PER_CHARACTER * len(source.utf8), "Reading this XML")
    root = ElementTree.fromstring(source.text.lstrip())
    for element in root.iter():
        own, _, name = element.tag.removeprefix("{").rpartition("}")
        if (new := namespace(own)) is not None:
            element.tag = f"{{{new}}}{name}" if new else name
    if root.tag != top:
        raise ValueError(f"it begins with <{root.tag.rpartition('}')[2]}>")
    return root


def _nodes_and_edges(
    graph: nx.Graph, directions: Sequence[bool | None], ids: Sequence[str | None]
) -> tuple[dict[Hashable, Attributes], list[Edge]]:
    """Of a graph whose edges have their numbers for ids. It gives up its defaults to them."""
    node_default, edge_default = (graph.graph.pop(f"{k}_default", {}) for k in ("node", "edge"))
    nodes = {node: node_default | data for node, data in graph.nodes.items()}
    edges = {}
    for u, v, key, data in graph.edges(keys=True, data=True):
        number = int(key)
        own_id = {} if ids[number] is None else {"id": ids[number]}
        edges[number] = Edge(u, v, edge_default | own_id | data, directions[number])
    return nodes, [edges[number] for number in sorted(edges)]


def _check_ends(nodes: Sequence[Element], edges: Sequence[Element]) -> list[str]:
    """A note on the nodes that only an edge names."""
    ends = [edge.get(end) for edge in edges for end in ("source", "target")]
    ids = [node.get("id") for node in nodes]
    if None in ends or None in ids:
        raise ValueError("an edge lacks its source or its target, or a node its id")
    unlisted = sorted(map(str, set(ends) - set(ids)))
    more = f" and {len(unlisted) - 1:,} more" * (len(unlisted) > 1)
    return [f"only the edges name the node {node!r}{more}" for node in unlisted[:1]]


def read_graphml(source: Source, options: Options) -> GraphFile:
    # networkx warns of ports, which only say where on a node an edge is drawn.
    with reading_as("GraphML"), warnings.catch_warnings(action="ignore"):
        root = _parse_xml(source, "graphml", lambda own: "" if "graphdrawing.org" in own else None)
        top, notes = first_of(root.findall("graph"))
        if top.find(".//hyperedge") is not None or top.find(".//locator") is not None:
            raise ValueError("hyperedges, and graphs that are kept in other files, are not read")
        graphs, nodes = list(top.iter("graph")), list(top.iter("node"))
        if len(graphs) > 1:
            notes.append("nested graphs are read as one, and what holds them as a node of it")
        edges = [edge for graph in graphs for edge in graph.findall("edge")]
        notes += _check_ends(nodes, edges)
        default = top.get("edgedefault", "")
        directions = [
            _DIRECTIONS.get(edge.get("directed") or graph.get("edgedefault", default))
            for graph in graphs
            for edge in graph.findall("edge")
        ]
        ids = [edge.get("id") for edge in edges]

        flat = Element("graph", edgedefault="directed")
        flat.extend(top.findall("data"))
        flat.extend(_with_data(node, id=node.attrib["id"]) for node in nodes)
        for number, edge in enumerate(edges):
            ends = {end: edge.attrib[end] for end in ("source", "target")}
            flat.append(_with_data(edge, id=str(number), **ends))
        tidy = Element("graphml", xmlns=_GRAPHML)
        tidy.extend([*_keys(root), flat])
        graph = nx.parse_graphml(tostring(tidy, "unicode"), force_multigraph=True)
    contents = _nodes_and_edges(graph, directions, ids)
    return GraphFile("graphml", "GraphML", *contents, _write_graphml, graph.graph, notes=notes)


def _keys(root: Element) -> list[Element]:
    """A key is for all elements unless it says otherwise, but networkx then drops its default."""
    keys = []
    for key in root.findall("key"):
        key.attrib.setdefault("attr.name", key.attrib["id"])
        if key.get("attr.type") not in _TYPES:
            key.set("attr.type", "string")
        key[:] = [default for default in key.findall("default") if (default.text or "").strip()]
        keys.append(key)
        if key.get("for", "all") == "all":
            keys.append(twin := copy.deepcopy(key))
            key.set("for", "node")
            twin.attrib |= {"for": "edge", "id": f"{key.attrib['id']} for edges"}
    return keys


def _with_data(element: Element, **attributes: str) -> Element:
    bare = Element(element.tag, attributes)
    bare.extend(element.findall("data"))
    return bare


def _write_graphml(part: GraphFile) -> str:
    graph = part.as_networkx()
    for data in (graph.graph, *graph.nodes.values(), *graph.edges.values()):
        for key in [key for key, value in data.items() if value is None]:  # yEd's empty labels
            del data[key]
    return joined(nx.generate_graphml(graph))


def read_gexf(source: Source, options: Options) -> GraphFile:
    with reading_as("GEXF"):
        root = _parse_xml(source, "gexf", lambda own: f"{_GEXF}/viz" * ("/viz" in own))
        top, notes = first_of(root.findall("graph"))
        nodes, edges = list(top.iter("node")), list(top.iter("edge"))
        notes += _check_ends(nodes, edges)
        if top.find(".//node//node") is not None:
            notes.append("nested nodes are read beside the nodes that hold them")
        if top.find(".//spell") is not None or any(e.get(t) for e in edges for t in _TIMES):
            notes.append("the graph changes over time, and is read with all its edges at once")
        default = top.get("defaultedgetype", "undirected")
        directions = [edge.attrib.pop("type", default) == "directed" for edge in edges]
        ids = [edge.get("id") for edge in edges]
        for number, edge in enumerate(edges):
            edge.set("id", str(number))
        for node in nodes:
            node[:] = [child for child in node if child.tag not in ("nodes", "edges")]

        tidy = Element("gexf", xmlns=_GEXF)
        flat = SubElement(tidy, "graph", defaultedgetype="directed", timeformat="string")
        flat.extend(_declarations(top))
        SubElement(flat, "nodes").extend(nodes)
        SubElement(flat, "edges").extend(edges)
        graph = nx.read_gexf(io.BytesIO(tostring(tidy, "utf-8")))

    numbered = nx.MultiDiGraph(**graph.graph)
    for node, data in graph.nodes.items():
        position = data.get("viz", {}).get("position", {})
        own = {key: position[key] for key in "xy" if key in position} | data
        numbered.add_nodes_from([(node, {k: v for k, v in own.items() if v is not None})])
    numbered.add_edges_from((u, v, data.pop("id"), data) for u, v, data in graph.edges(data=True))
    contents = _nodes_and_edges(numbered, directions, ids)
    return GraphFile("gexf", "GEXF", *contents, _write_gexf, notes=notes)


def _declarations(top: Element) -> list[Element]:
    """networkx knows only some of the types, and would take its own keys for the edges' ids."""
    groups = top.findall("attributes")
    for attribute in (attribute for group in groups for attribute in group):
        attribute.attrib.setdefault("title", attribute.attrib["id"])
        if attribute.get("type") not in _TYPES - {"int"}:
            attribute.set("type", "string")
        if attribute.get("title") in ("networkx_key", "key", "id"):
            attribute.set("title", f"{attribute.get('title')}_")
    return groups


def _write_gexf(part: GraphFile) -> str:
    graph = part.as_networkx()
    for data in (*graph.nodes.values(), *graph.edges.values()):
        data.update({key: str(value) for key, value in data.items() if type(value) is list})
        data.pop("spells", None)
    for number, data in enumerate(graph.edges.values()):
        data["id"] = str(number)
    return joined(nx.generate_gexf(graph))
