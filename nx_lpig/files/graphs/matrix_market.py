"""Matrix Market: each entry of the matrix is an edge from its row to its column.

SciPy's reader would round the values, and refuses the Network Repository's first line.
"""

import itertools
import re
from collections import Counter

from nx_lpig.files.graphs.contents import (
    BIPARTITE,
    Edge,
    GraphFile,
    check_graph_size,
    joined,
    numbered_nodes,
)
from nx_lpig.files.graphs.numbered_lines import FormatError, Lines, as_written, node_number
from nx_lpig.files.options import Options, option
from nx_lpig.files.source import Source

_BANNER = re.compile(rb"\s*%+ *MatrixMarket[ \t]+matrix[ \t]+(\w+)[ \t]+(\w+)[ \t]+([\w-]+)", re.I)
_VALUES = ("weight", "imaginary")


def read(source: Source, options: Options) -> GraphFile:
    banner = _BANNER.match(source.utf8)
    layout, field, symmetry = (
        b" ".join(banner.groups()).decode().lower().split() if banner else ("coordinate", "", "")
    )
    is_directed = symmetry == "general" if banner else None
    with Lines(source, "Matrix Market", ("%",)) as lines:
        if len(sizes := next(lines, "").split()) != (2 if layout == "array" else 3):
            raise FormatError(
                f"it must begin with its sizes; for a plain list, use {option(format='edgelist')}"
            )
        height, width, *declared = map(int, sizes)
        check_graph_size(height + width * (height != width), 0)
        if layout == "array":
            edges, expected, found = _dense(lines, height, width, symmetry)
        else:
            edges = []
            for u, v, *values in map(str.split, lines):
                data = dict(zip(_VALUES, map(as_written, values), strict=len(values) > 2))
                edges.append(Edge(node_number(u, height), node_number(v, width), data, None))
            expected, found = declared[0], len(edges)
        if expected != found:
            raise FormatError(f"it should have {expected:,} entries, but has {found:,}")

    def write(part: GraphFile) -> str:
        is_general = part.is_directed or height != width
        kind = field or ("real" if any(edge.data for edge in part.edges) else "pattern")
        heading = f"{kind} {'general' if is_general else 'symmetric'}"
        entries = (
            " ".join(map(str, [*_entry(edge, is_general), *edge.data.values()]))
            for edge in part.edges
        )
        sizes = f"{height} {width} {len(part.edges)}"
        return joined([f"%%MatrixMarket matrix coordinate {heading}", sizes, *entries])

    if height != width:
        edges = [Edge(f"row {u}", f"column {v}", data, False) for u, v, data, *_ in edges]
        file = GraphFile("mtx", "Matrix Market", {}, edges, write, notes=[BIPARTITE])
        sides = (("row", height), ("column", width))
        file.nodes = {f"{side} {i + 1}": {} for side, count in sides for i in range(count)}
        return file
    if is_directed and options.directed is None and _is_symmetric(edges):
        edges, is_directed = [edge for edge in edges if edge[0] >= edge[1]], False  # type: ignore[operator]
    edges = [Edge(u, v, data, is_directed) for u, v, data, *_ in edges]
    return GraphFile("mtx", "Matrix Market", numbered_nodes(height), edges, write)


def _dense(lines: Lines, height: int, width: int, symmetry: str) -> tuple[list[Edge], int, int]:
    """The entries that are not 0, and how many there should be and are. They run by columns."""
    is_whole, skips_diagonal = symmetry == "general", symmetry == "skew-symmetric"
    places = (
        (row, column)
        for column in range(1, width + 1)
        for row in range(1 if is_whole else column + skips_diagonal, height + 1)
    )
    edges, found = [], 0
    for line, place in zip(lines, itertools.chain(places, itertools.repeat((0, 0)))):
        found += 1
        if any(map(float, line.split())):
            edges.append(
                Edge(*place, dict(zip(_VALUES, line.split(), strict=len(line.split()) > 2)), None)
            )
    triangle = height * (height + 1) // 2 - height * skips_diagonal
    return edges, height * width if is_whole else triangle, found


def _is_symmetric(edges: list[Edge]) -> bool:
    entries = Counter((u, v, *data.values()) for u, v, data, *_ in edges)
    return all(entries[(v, u, *values)] == count for (u, v, *values), count in entries.items())


def _entry(edge: Edge, is_general: bool) -> list[int]:
    """A symmetric matrix keeps its lower triangle."""
    ends = [str(node) for node in edge[:2]]
    if ends[0].startswith("column"):
        ends.reverse()
    numbers = [int(end.split()[-1]) for end in ends]
    return numbers if is_general else sorted(numbers, reverse=True)
