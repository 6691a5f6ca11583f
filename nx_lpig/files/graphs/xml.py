"""GraphML, and Gephi's GEXF. The attributes come out as networkx names them.

Its readers are not used: they lose nested nodes, defaults, the order of an undirected edge's ends
and edges with equal ids, and refuse mixed directions, padded values and hexadecimal colours.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from xml.etree.ElementTree import Element, fromstring

import networkx as nx

from nx_lpig.files.formats import FormatError
from nx_lpig.files.graphs.contents import ALL_AT_ONCE, Attributes, Edge, GraphFile, first_of
from nx_lpig.files.options import Options
from nx_lpig.files.source import Source

_TRUTHS = {"true": True, "1": True, "false": False, "0": False}
_DIRECTIONS = _TRUTHS | {"directed": True, "undirected": False, "mutual": False}
_TIMES = {"start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals"}
_JAVA_SUFFIX = re.compile(r"(?i)^([^x]*[\d.]|.*p[-+]?\d+)[fd]$")  # as in 1.5f


def read_graphml(source: Source, options: Options) -> GraphFile:
    root, top, notes = _parse(source, "graphml")
    if top.find(".//hyperedge") is not None or top.find(".//locator") is not None:
        raise FormatError("hyperedges, and graphs that are kept in other files, are not read")
    if top.find(".//graph") is not None:
        notes.append("nested graphs are read as one, and what holds them as a node of it")
    keys, defaults = {}, defaultdict[str, Attributes](dict)
    for key in root.iterfind("key"):
        name = key.get("yfiles.type") or key.get("attr.name", key.attrib["id"])
        keys[key.attrib["id"]] = name, key.get("attr.type", "")
        if (text := key.findtext("default", "")).strip():
            domain = key.get("for", "all")
            for tag in ("node", "edge") if domain == "all" else [domain]:
                defaults[tag] |= _typed(text, *keys[key.attrib["id"]])

    def attributes(element: Element) -> Attributes:
        data = dict(defaults[element.tag])
        if element.tag == "edge" and "id" in element.attrib:
            data["id"] = element.get("id")
        for item in element.iterfind("data"):
            key = _declared(keys, item.get("key"))
            data |= _drawn_by_yed(item) if len(item) else _typed(item.text or "", *key)
        return data

    edges = [
        _edge(edge, attributes(edge), edge.get("directed") or default)
        for graph in top.iter("graph")
        for default in [graph.get("edgedefault", top.get("edgedefault"))]
        for edge in graph.iterfind("edge")
    ]
    nodes = _nodes(top, edges, attributes, notes)
    return GraphFile(nodes, edges, _write_graphml, attributes(top), notes=notes)


def _drawn_by_yed(item: Element) -> Attributes:
    """yEd keeps a label and a position in XML of its own."""
    data: Attributes = {}
    for shape in item.iterfind("GenericNode"):
        data["shape_type"] = shape.get("configuration")
    for place in item.iterfind("*/Geometry"):
        data |= {"x": place.get("x"), "y": place.get("y")}
    for shape in item.iterfind("*/Shape"):
        data["shape_type"] = shape.get("type")
    data["label"] = item.findtext("*/NodeLabel") or item.findtext("*/EdgeLabel")
    return {key: value for key, value in data.items() if value}


def read_gexf(source: Source, options: Options) -> GraphFile:
    _, top, notes = _parse(source, "gexf")
    if top.find(".//node//node") is not None:
        notes.append("nested nodes are read beside the nodes that hold them")
    # Gephi does not always declare the edges' weight, and otherwise calls it "Weight".
    keys = defaultdict[str, dict[str, tuple[str, str]]](dict, edge={"weight": ("weight", "float")})
    defaults, changing = defaultdict[str, Attributes](dict), set[str]()
    for group in top.iterfind("attributes"):
        for key in group.iterfind("attribute"):
            tag, own_id = group.get("class", "node"), key.attrib["id"]
            name = own_id if (tag, own_id) == ("edge", "weight") else key.get("title", own_id)
            name += "_" * (name in ("networkx_key", "key", "id"))  # networkx's writer takes these
            keys[tag][own_id] = name, key.get("type", "")
            if (text := key.findtext("default")) is not None:
                defaults[tag] |= _typed(text, *keys[tag][own_id])

    def attributes(element: Element) -> Attributes:
        timed = defaultdict(list)
        data = _looks(element) | defaults[element.tag]
        for item in element.iterfind("attvalues/attvalue"):
            name, kind = _declared(keys[element.tag], item.get("for", item.get("id")))
            value, moment = _typed(item.get("value", ""), name, kind), item.get("timestamp")
            if _TIMES.isdisjoint(item.attrib):
                data |= value
            else:
                timed[name].append((value.get(name), item.get("start", moment), item.get("end")))
        changing.update(timed)
        own = ("label", "start", "end", "id" if element.tag == "edge" else "pid")
        data |= timed | {key: element.get(key) for key in own if key in element.attrib}
        if spells := [(s.get("start"), s.get("end")) for s in element.iterfind("spells/spell")]:
            data["spells"] = spells
        if parents := [parent.get("for") for parent in element.iterfind("parents/parent")]:
            data["parents"] = parents
        return data | _typed(element.get("weight", ""), "weight", "float")

    default = top.get("defaultedgetype", "undirected")
    edges = [_edge(e, attributes(e), e.get("type", default)) for e in top.iter("edge")]
    nodes = _nodes(top, edges, attributes, notes)
    parts = (part for part in top.iter() if part.tag in ("node", "edge", "spell", "slice"))
    if any(not _TIMES.isdisjoint(part.attrib) for part in parts):
        notes.append(ALL_AT_ONCE)
    if changing:
        notes.append(
            f"the values of {sorted(changing)[:10]} change over time, so they are no weights; "
            "only a weight that an edge has for all times is read as one"
        )
    return GraphFile(nodes, edges, _write_gexf, notes=notes)


def _looks(element: Element) -> Attributes:
    """How Gephi draws a node."""
    viz: Attributes = {}
    for item in element if element.tag == "node" else ():
        numbers: Attributes = {}
        for key in item.attrib.keys() & {*"rgbaxyz"}:
            numbers |= _typed(item.attrib[key], key, "int" if key in "rgb" else "float")
        if item.tag == "color":
            digits = re.findall("(?i)[0-9a-f]{2}", item.get("hex", ""))
            channels = dict.fromkeys("rgb", 0) | dict(zip("rgb", bytes.fromhex("".join(digits))))
            viz["color"] = channels | {"a": 1.0} | numbers
        elif item.tag == "position":
            viz["position"] = dict.fromkeys("xyz", 0.0) | numbers
        elif item.tag in ("size", "thickness"):
            viz |= _typed(item.get("value", ""), item.tag, "float")
        elif item.tag == "shape":
            viz["shape"] = item.get("uri") or item.get("value") or item.get("shape")
    position = {key: viz["position"][key] for key in "xy" if "position" in viz}
    return position | {"viz": viz} if viz else {}


def _parse(source: Source, top: str) -> tuple[Element, Element, list[str]]:
    """The tree without namespaces, its first graph, and a note on any others."""
    root = fromstring(source.text.lstrip())
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    if root.tag != top:
        raise FormatError(f"it begins with <{root.tag}>")
    return root, *first_of(root.findall("graph"))


def _declared(keys: dict[str, tuple[str, str]], key: str | None) -> tuple[str, str]:
    if key is None or key not in keys:
        raise FormatError(f"a value has the key {key!r}, which is not declared")
    return keys[key]


def _typed(text: str, name: str, kind: str) -> Attributes:
    """The attribute, or none for a number that is left empty. Both formats have Java's types."""
    if kind not in ("boolean", "int", "integer", "long", "float", "double"):
        return {name: text}
    if not (word := text.strip().lower()):
        return {}
    try:
        if kind not in ("float", "double"):
            return {name: _TRUTHS[word] if kind == "boolean" else int(word)}
        word = _JAVA_SUFFIX.sub(r"\1", word) if word[-1] in "fd" else word
        return {name: float.fromhex(word) if "0x" in word else float(word)}
    except (KeyError, ValueError, OverflowError):
        raise FormatError(f"{text.strip()[:60]!r} in {name!r} is not of the type {kind}") from None


def _edge(edge: Element, data: Attributes, direction: str | None) -> Edge:
    if not {"source", "target"} <= edge.attrib.keys():
        raise FormatError("an edge lacks its source or its target")
    if direction and direction.strip().lower() not in _DIRECTIONS:
        raise FormatError(f"{direction[:60]!r} is no direction of an edge")
    is_directed = _DIRECTIONS[direction.strip().lower()] if direction else None
    return Edge(edge.get("source"), edge.get("target"), data, is_directed)


def _nodes(
    top: Element, edges: list[Edge], attributes: Callable[[Element], Attributes], notes: list[str]
) -> dict[Hashable, Attributes]:
    """With a note on those that only an edge names."""
    nodes: dict[Hashable, Attributes] = {}
    for node in top.iter("node"):
        nodes.setdefault(node.attrib["id"], {}).update(attributes(node))
    unlisted = dict.fromkeys(end for edge in edges for end in edge[:2] if end not in nodes)
    if unlisted:
        more = f" and {len(unlisted) - 1:,} more" * (len(unlisted) > 1)
        notes.append(f"only the edges name the node {min(map(str, unlisted))!r}{more}")
    return nodes | {node: attributes(Element("node")) for node in unlisted}


def _write_graphml(part: GraphFile) -> Iterable[str]:
    return nx.generate_graphml(part.as_networkx())


def _write_gexf(part: GraphFile) -> Iterable[str]:
    graph = part.as_networkx()
    for data in (*graph.nodes.values(), *graph.edges.values()):
        data.update({key: str(value) for key, value in data.items() if type(value) is list})
        data.pop("spells", None)
        data.pop("parents", None)  # which need not be on the path
    for number, data in enumerate(graph.edges.values()):
        data["id"] = str(number)
    return nx.generate_gexf(graph)
