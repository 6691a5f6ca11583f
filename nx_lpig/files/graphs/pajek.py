"""Pajek's networks.

networkx's reader is not used: it reads no second section of edges, and no list of neighbours, and
it joins vertices that share a label.
"""

import itertools
import re
from collections.abc import Hashable, Iterable

from nx_lpig.files import limits
from nx_lpig.files.formats import FormatError
from nx_lpig.files.graphs.contents import ALL_AT_ONCE, Attributes, Edge, GraphFile, relabelled
from nx_lpig.files.graphs.numbered_lines import lines_of, node_number, numbered_nodes
from nx_lpig.files.options import Options
from nx_lpig.files.source import Source

_CELL = re.compile(r'"((?:\\"(?=.*")|[^"])*)"|(\[[^]]*\]|\S+)')
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")
_SHAPES = ("ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman")
_OF_VALUES = ("*partition", "*vector", "*permutation")
_OF_EDGES = ("*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix")


def read(source: Source, options: Options) -> GraphFile:
    nodes: dict[Hashable, Attributes] | None = None
    edges: list[Edge] = []
    notes, section, first_mode, entry = [], "", 0, 0
    skipped: list[str] = []  # a title, and the partitions or vectors of a project file
    with lines_of(source, ("%", "#")) as lines:
        for line in lines:
            cells = [quoted.replace('\\"', '"') or plain for quoted, plain in _CELL.findall(line)]
            if line.startswith("*"):
                before, section, entry = section, cells[0].lower(), 0
                if nodes is not None and section not in _OF_EDGES:  # the rest of a project file
                    notes.append(f"left out all from {line[:60]!r} on")
                    break
                if section == "*vertices" and before in _OF_VALUES:  # which has such a line too
                    section = "*values"
                elif section == "*vertices":
                    nodes, first_mode = numbered_nodes(int(cells[1])), int([*cells, "0"][2])
                elif nodes is None and section != "*network":
                    skipped.append(line)
            elif nodes is None:
                if section in _OF_EDGES:
                    raise FormatError("its edges must follow a line such as '*Vertices 6'")
                skipped = skipped or [line]
            elif section == "*vertices":
                nodes[node_number(cells[0], len(nodes))] = _vertex(cells[1:])
            elif section == "*matrix":
                # In a network of two modes, the rows are the first and the columns the second.
                limits.check_graph(0, len(edges) + len(cells))
                for value in cells:
                    row, column = divmod(entry, max(len(nodes) - first_mode, 1))
                    u, entry = node_number(str(row + 1), first_mode or len(nodes)), entry + 1
                    if float(value):
                        v = first_mode + column + 1
                        edges.append(Edge(u, v, {"weight": value}, not first_mode))
            else:
                edges += _edges(section, cells, len(nodes))
        if nodes is None:
            raise FormatError("it has no network, which begins with a line such as '*Vertices 6'")
    notes += [f"left out {line[:60]!r} and all else before the network" for line in skipped[:1]]
    if any("time" in edge.data for edge in edges):
        notes.append(ALL_AT_ONCE)
    if len({(data.get("x"), data.get("y")) for data in nodes.values()}) == 1:  # as networkx writes
        nodes = {n: {k: v for k, v in d.items() if k not in ("x", "y")} for n, d in nodes.items()}
    return relabelled(GraphFile(nodes, edges, _write, notes=notes), "label")


def _vertex(cells: list[str]) -> Attributes:
    position = list(itertools.takewhile(_NUMBER.fullmatch, cells[1:4]))
    data = dict(zip(("label", "x", "y", "z"), cells[:1] + position))
    return data | _options(cells[len(data) :])


def _edges(section: str, cells: list[str], count: int) -> list[Edge]:
    is_directed = section.startswith("*arcs")
    if cells[0].endswith(":"):  # the number of a relation
        cells = cells[1:]
    u = node_number(cells[0], count)
    if section.endswith("list"):
        return [Edge(u, node_number(v.lstrip("-"), count), {}, is_directed) for v in cells[1:]]
    weight = dict(zip(["weight"], filter(_NUMBER.fullmatch, cells[2:3])))
    data = weight | _options(cells[2 + len(weight) :])
    return [Edge(u, node_number(cells[1], count), data, is_directed)]


def _options(cells: list[str]) -> Attributes:
    """Names and values in turn, but for a shape and a list of times, which stand alone."""
    data, rest = {}, iter(cells)
    for cell in rest:
        key = "shape" if cell in _SHAPES else "time" if cell.startswith("[") else None
        data[key or cell] = cell if key else next(rest, "")
    return data


def _write(part: GraphFile) -> Iterable[str]:
    numbers = {node: number for number, node in enumerate(part.nodes, 1)}
    lines = [f"*Vertices {len(numbers)}"]
    for node, data in part.nodes.items():
        position = [data[key] for key in "xyz" if key in data]
        label = _quoted(data.get("label", node))
        lines.append(" ".join([str(numbers[node]), label, *position, *_spelled(data)]))
    lines.append("*Arcs" if part.is_directed else "*Edges")
    for u, v, data, *_ in part.edges:
        weight = [data.get("weight", "1")] if data else []
        lines.append(" ".join([str(numbers[u]), str(numbers[v]), *weight, *_spelled(data)]))
    return lines


def _spelled(data: Attributes) -> list[str]:
    return [
        value if key in ("shape", "time") else f"{key} {_quoted(value)}"
        for key, value in data.items()
        if key not in ("label", "x", "y", "z", "weight")
    ]


def _quoted(value: object) -> str:
    return '"' + str(value).replace('"', '\\"') + '"'
