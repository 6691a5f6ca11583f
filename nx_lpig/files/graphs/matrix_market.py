"""Matrix Market: each entry of the matrix is an edge from its row to its column.

SciPy's reader would round the values, and refuses the Network Repository's first line.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator

from nx_lpig.files import limits
from nx_lpig.files.formats import FormatError
from nx_lpig.files.graphs.contents import BIPARTITE, Edge, GraphFile
from nx_lpig.files.graphs.numbered_lines import as_written, lines_of, node_number, numbered_nodes
from nx_lpig.files.options import Options, option
from nx_lpig.files.source import Source

_BANNER = re.compile(rb"\s*%+ *MatrixMarket[ \t]+matrix[ \t]+(\w+)[ \t]+(\w+)[ \t]+([\w-]+)", re.I)
_SYMMETRIES = ("general", "symmetric", "skew-symmetric", "hermitian")
_VALUES = ("weight", "imaginary")


def read(source: Source, options: Options) -> GraphFile:
    banner = _BANNER.match(source.utf8)
    layout, field, symmetry = (
        b" ".join(banner.groups()).decode().lower().split() if banner else ("coordinate", "", "")
    )
    is_directed = symmetry == "general" if banner else None
    with lines_of(source, ("%",)) as lines:
        if banner and (layout not in ("coordinate", "array") or symmetry not in _SYMMETRIES):
            raise FormatError(f"its first line names the unknown kind '{layout} {symmetry}'")
        if len(sizes := next(lines, "").split()) != (2 if layout == "array" else 3):
            raise FormatError(
                f"it must begin with its sizes; for a plain list, use {option(format='edgelist')}"
            )
        height, width, *declared = map(int, sizes)
        limits.check_graph(height + width * (height != width), 0)
        places, expected = _places(height, width, symmetry)
        edges, found, expected = [], 0, declared[0] if declared else expected
        for cells in map(str.split, lines):
            found += 1
            u, v, *values = cells if declared else (*next(places, ("1", "1")), *cells)
            data = dict(zip(_VALUES, map(as_written, values), strict=len(values) > 2))
            if declared or any(map(float, values)):
                edges.append(Edge(node_number(u, height), node_number(v, width), data, None))
        if expected != found:
            raise FormatError(f"it should have {expected:,} entries, but has {found:,}")
    notes = ["of each complex entry, the real part is the edge's 'weight'"] * (field == "complex")
    if symmetry == "skew-symmetric":
        notes.append(
            "the matrix is skew-symmetric: each listed entry is read as one edge, "
            "and its mirror image, which has the other sign, is left out"
        )

    def write(part: GraphFile) -> Iterable[str]:
        is_general = part.is_directed or height != width
        kind = field or ("real" if any(edge.data for edge in part.edges) else "pattern")
        heading = f"{kind} {'general' if is_general else 'symmetric'}"
        entries = (
            " ".join(map(str, [*_entry(edge, is_general), *edge.data.values()]))
            for edge in part.edges
        )
        sizes = f"{height} {width} {len(part.edges)}"
        return [f"%%MatrixMarket matrix coordinate {heading}", sizes, *entries]

    if height != width:
        edges = [Edge(f"row {u}", f"column {v}", data, False) for u, v, data, *_ in edges]
        sides = (("row", height), ("column", width))
        names = (f"{side} {i + 1}" for side, count in sides for i in range(count))
        return GraphFile({name: {} for name in names}, edges, write, notes=[*notes, BIPARTITE])
    if is_directed and options.directed is None and _is_symmetric(edges):
        edges, is_directed = [edge for edge in edges if edge[0] >= edge[1]], False  # type: ignore[operator]
    edges = [Edge(u, v, data, is_directed) for u, v, data, *_ in edges]
    return GraphFile(numbered_nodes(height), edges, write, notes=notes)


def _places(height: int, width: int, symmetry: str) -> tuple[Iterator[tuple[str, str]], int]:
    """Those of an array's entries, which run by columns, and how many there are."""
    is_whole, skips_diagonal = symmetry == "general", symmetry == "skew-symmetric"
    places = (
        (str(row), str(column))
        for column in range(1, width + 1)
        for row in range(1 if is_whole else column + skips_diagonal, height + 1)
    )
    return places, height * width if is_whole else height * (height + 1 - 2 * skips_diagonal) // 2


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
