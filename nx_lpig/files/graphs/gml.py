"""GML, through networkx's parser."""

import re
from collections.abc import Callable, Iterable
from typing import Any

import networkx as nx

from nx_lpig.files.formats import FormatError
from nx_lpig.files.graphs.contents import Attributes, Edge, GraphFile, first_of, relabelled
from nx_lpig.files.options import Options
from nx_lpig.files.source import Source

# networkx would read igraph's 1e-05 as 1 and an attribute "e". It refuses NaN and Inf, a key that
# begins with an underscore, and most strings that span lines.
_ODD_TOKENS = re.compile(
    r'"[^"]*"|#.*|(?<=\s)([-+]?\d+)([eE][-+]?\d+)\b|(?<=\s)(?i:(nan|[-+]?inf))(?=[ \t]*[]\n])|\b_'
)
_BEFORE_UNDERSCORE = "Underscored0"


def read(source: Source, options: Options) -> GraphFile:
    # As an attribute, the file comes back as it is written. As a graph, networkx would refuse
    # a repeated edge or label, and forget the order of an undirected edge's ends.
    text = _ODD_TOKENS.sub(_as_networkx_spells_it, source.text)
    try:
        tree = nx.parse_gml(f"graph [ file [ {text}\n] ]").graph["file"]
    except nx.NetworkXError as error:  # which quotes the changed text, and may be past its end
        lines, place = source.text.rstrip().split("\n"), re.search(r"\((\d+), \d+\)$", str(error))
        if not place or (number := int(place[1])) > len(lines):
            raise FormatError("its brackets do not match, or its last key has no value") from None
        line = lines[number - 1].strip()
        raise FormatError(f"line {number}: cannot read {line[:60]!r}") from None
    if _BEFORE_UNDERSCORE in text:
        tree = _rekeyed(tree, lambda key: key.removeprefix(_BEFORE_UNDERSCORE))
    top, notes = first_of(_all(tree, "graph"))
    listed, default = _all(top, "node"), _is_directed(top, False)
    # A node without edges needs no id.
    nodes = {data.pop("id", f"node {i}"): _placed(data) for i, data in enumerate(listed, 1)}
    if len(nodes) < len(listed):
        raise FormatError("two nodes have the same id")
    edges = [
        Edge(data.pop("source"), data.pop("target"), data, _is_directed(data, default))
        for data in _all(top, "edge")
    ]
    for node in (node for edge in edges for node in edge[:2] if node not in nodes):
        raise FormatError(f"an edge names the node {node!r}, which is not listed")
    top.pop("multigraph", None)
    return relabelled(GraphFile(nodes, edges, _write, top, notes=notes), "label")


def _as_networkx_spells_it(found: re.Match[str]) -> str:
    token = found[0]
    if token[0] == '"' and not token.isprintable():  # the lines after it keep their numbers
        entities = (c if c.isprintable() else f"&#{ord(c)};" for c in token)
        return "".join(entities) + "\n" * token.count("\n")
    if token == "_":
        return _BEFORE_UNDERSCORE + token
    return f"{found[1]}.{found[2]}" if found[1] else token.upper() if found[3] else token


def _rekeyed(value: Any, rename: Callable[[str], str]) -> Any:
    if isinstance(value, dict):
        return {rename(key): _rekeyed(inner, rename) for key, inner in value.items()}
    return [_rekeyed(item, rename) for item in value] if isinstance(value, list) else value


def _is_directed(owner: Attributes, default: bool) -> bool:
    """An edge may have a direction of its own."""
    word = str(owner.pop("directed", default)).lower()
    if word not in ("0", "1", "false", "true"):
        raise FormatError(f"'directed' must be 0 or 1, not {word[:60]!r}")
    return word in ("1", "true")


def _all(tree: Attributes, key: str) -> list[Attributes]:
    found = tree.pop(key, [])
    found = found if isinstance(found, list) else [found]
    if not all(isinstance(item, dict) for item in found):
        raise FormatError(f"{key!r} must be followed by a list in brackets")
    return found


def _placed(node: Attributes) -> Attributes:
    graphics = node.get("graphics")
    position = graphics if isinstance(graphics, dict) else {}
    return {key: position[key] for key in "xy" if key in position} | node


def _write(part: GraphFile) -> Iterable[str]:
    graph = part.as_networkx()
    for data in (graph.graph, *graph.nodes.values(), *graph.edges.values()):
        renamed = _rekeyed(data, lambda key: _BEFORE_UNDERSCORE * key.startswith("_") + key)
        data.clear()
        data.update(renamed)
    return (re.sub(rf"^( *){_BEFORE_UNDERSCORE}", r"\1", line) for line in nx.generate_gml(graph))
