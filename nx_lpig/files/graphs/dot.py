"""Graphviz's DOT language, through pydot's parser.

networkx's conversion is not used: it loses subgraphs and defaults, and takes ports for nodes.
"""

import itertools
import re
import warnings
from collections.abc import Hashable, Mapping
from typing import Any

from nx_lpig.core.memory import require_memory
from nx_lpig.files.formats import import_extra, reading_as
from nx_lpig.files.graphs.contents import (
    Attributes,
    Edge,
    GraphFile,
    check_graph_size,
    first_of,
    joined,
)
from nx_lpig.files.limits import check_nesting
from nx_lpig.files.options import Options
from nx_lpig.files.source import Source

_BYTES_PER_CHARACTER = 200
_STRING = r'"(?:\\.|[^"\\])*+"'
_TOKEN = re.compile(
    rf"{_STRING}|//[^\n]*|/\*.*?\*/|#[^\n]*|<(?:[^<>]|<[^<>]*>)*+>|--|->|[][{{}};]"
    r"|(?P<name>-?[\d.]+[eE][-+]\d+|-?[\w.\x80-\U0010ffff]+)",
    re.DOTALL,
)
# These need quotes: -1, 1e-05, "subgraphs", and the names of pydot's own arguments.
_MISREAD = re.compile(r"(?ai)[^\w.]|^[\d.]+[a-z_]|^subgraph.|^(name|src|dst|self|obj_dict)$")
_NODE = re.compile(rf"{_STRING}|<.*>|[^:]*", re.DOTALL)  # before any port
_POSITION = re.compile(r"([-+.\de]+), *([-+.\de]+)(,[-+.\de]+)?!?")


def read(source: Source, options: Options) -> GraphFile:
    with warnings.catch_warnings(action="ignore"):  # of names that pyparsing has changed
        parser = import_extra("pydot.dot_parser", "DOT").graphparser
    require_memory(_BYTES_PER_CHARACTER * len(source.utf8), "Reading this DOT")
    with reading_as("DOT"):
        top, notes = first_of(parser.parse_string(_for_pydot(source.text), parse_all=True))
        walk = _Walk(top.get_type() == "digraph", bool(top.obj_dict["strict"]))
        walk.graph(top.obj_dict, {}, {})
    for data in walk.nodes.values():
        if position := _POSITION.fullmatch(data.get("pos", "")):
            data |= {"x": position[1], "y": position[2]}
            del data["pos"]
    attributes = _attributes(top.obj_dict)
    return GraphFile("dot", "DOT", walk.nodes, walk.edges, _write, attributes, notes=notes)


def _for_pydot(text: str) -> str:
    """The same graph, without the few spellings that pydot fails on."""
    depth, is_in_list = 0, False

    def rewritten(found: re.Match[str]) -> str:
        nonlocal depth, is_in_list
        token = found[0]
        depth += (token == "{") - (token == "}")
        check_nesting(depth)  # pydot takes twice as long for each level
        is_in_list = token == "[" or (is_in_list and token != "]")
        if found["name"] and _MISREAD.search(token):
            return f'"{token}"'
        return "," if token == ";" and is_in_list else token

    return _TOKEN.sub(rewritten, text)


class _Walk:
    """Goes through the statements in order, since a default holds only for what comes after it."""

    def __init__(self, is_directed: bool, is_strict: bool) -> None:
        self.nodes: dict[Hashable, Attributes] = {}
        self.edges: list[Edge] = []
        self._is_directed, self._is_strict = is_directed, is_strict
        self._strict_edges: dict[Hashable, Attributes] = {}
        self._members: dict[str, list[str]] = {}
        self._last_end: tuple[Any, list[str]] = None, []

    def graph(
        self, tree: Mapping[str, Any], for_nodes: Attributes, for_edges: Attributes
    ) -> list[str]:
        """The nodes of a graph or a subgraph, which may be written in several parts."""
        members = self._members.setdefault(name, []) if (name := _text(tree["name"])) else []
        parts = (tree[kind].values() for kind in ("nodes", "edges", "subgraphs"))
        statements = [statement for part in parts for some in part for statement in some]
        for statement in sorted(statements, key=lambda statement: statement["sequence"]):
            data = _attributes(statement)
            if statement["type"] == "edge":
                sources, targets = (self._end(e, for_nodes, for_edges) for e in statement["points"])
                check_graph_size(0, len(self.edges) + len(sources) * len(targets))
                for u, v in itertools.product(sources, targets):
                    self._edge(u, v, for_edges, data)
                members += sources + targets
            elif statement["type"] != "node":
                members += self.graph(statement, for_nodes, for_edges)
            elif (keyword := statement["name"].lower()) == "node":
                for_nodes = for_nodes | data
            elif keyword == "edge":
                for_edges = for_edges | data
            elif keyword != "graph":
                members += self._end(statement["name"], for_nodes, for_edges)
                self.nodes[members[-1]] |= data
        return list(dict.fromkeys(members))

    def _end(self, end: Any, for_nodes: Attributes, for_edges: Attributes) -> list[str]:
        if isinstance(end, str):
            node = _text(_NODE.match(end)[0])  # type: ignore[index]
            self.nodes.setdefault(node, dict(for_nodes))
            return [node]
        if end is not self._last_end[0]:  # in a chain, it ends one edge and starts the next
            self._last_end = end, self.graph(end, for_nodes, for_edges)
        return self._last_end[1]

    def _edge(self, u: str, v: str, defaults: Attributes, own: Attributes) -> None:
        pair = (u, v) if self._is_directed else frozenset((u, v))
        if self._is_strict and pair in self._strict_edges:
            self._strict_edges[pair] |= own
            return
        self.edges.append(Edge(u, v, defaults | own, self._is_directed))
        self._strict_edges[pair] = self.edges[-1].data


def _attributes(statement: Mapping[str, Any]) -> Attributes:
    return {_text(key): _text(value or "true") for key, value in statement["attributes"].items()}


def _text(word: str) -> str:
    return word[1:-1].replace('\\"', '"') if word.startswith('"') else word


def _write(part: GraphFile) -> str:
    kind, arrow = ("digraph", "->") if part.is_directed else ("graph", "--")
    lines = [f"{kind} {{"]
    for node, data in part.nodes.items():
        position = {"pos": f"{data['x']},{data['y']}"} if "x" in data and "y" in data else {}
        own = {key: value for key, value in data.items() if not (position and key in ("x", "y"))}
        lines.append(f"  {_quoted(node)}{_listed(own | position)};")
    for u, v, data, *_ in part.edges:
        lines.append(f"  {_quoted(u)} {arrow} {_quoted(v)}{_listed(data)};")
    return joined([*lines, "}"])


def _listed(data: Attributes) -> str:
    pairs = ", ".join(f"{_quoted(key)}={_quoted(value)}" for key, value in data.items())
    return f" [{pairs}]" if pairs else ""


def _quoted(value: object) -> str:
    text = str(value)
    is_html = text.startswith("<<") and text.endswith(">>")
    return text if is_html else '"' + text.replace('"', '\\"') + '"'
