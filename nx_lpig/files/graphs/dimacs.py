"""The DIMACS challenges' graphs: for colouring, cliques, shortest paths and flows, and PACE's."""

from collections.abc import Iterable

from nx_lpig.errors import InvalidInputError
from nx_lpig.files.formats import FormatError
from nx_lpig.files.graphs.contents import Edge, GraphFile
from nx_lpig.files.graphs.numbered_lines import as_written, lines_of, node_number, numbered_nodes
from nx_lpig.files.options import Options
from nx_lpig.files.source import Source

_OF_BARE_EDGES = ("tw", "td", "ds", "cep", "tww", "vc", "edge", "edges", "col", "clq", "graph")
_NO_GRAPHS = dict.fromkeys(["cnf", "wcnf", "dnf", "sat"], "a Boolean formula")
_NO_GRAPHS |= {"hs": "a hypergraph for hitting sets", "htd": "a hypergraph"}
_COST_FLOW = ("lower", "capacity", "cost")


def read(source: Source, options: Options) -> GraphFile:
    with lines_of(source, ("c", "#", "%")) as lines:
        first = next(lines, "").split()
        if first[:1] == ["p"] and (other := _NO_GRAPHS.get("".join(first[1:2]).lower())):
            raise InvalidInputError(f"this is {other} ('p {first[1]}'), and not a graph")
        if len(first) < 4 or first[0] != "p":
            raise FormatError("it must begin with a line such as 'p edge 6 5'")
        problem, count, declared = first[1], int(first[2]), int(first[3])
        nodes, edges, unknown = numbered_nodes(count), [], set()
        for line in lines:
            kind, *cells = line.split()
            if kind.isdecimal():  # PACE leaves out the letter
                if problem not in _OF_BARE_EDGES:
                    raise FormatError(f"'p {problem[:20]}' is no kind of graph that is known")
                kind, cells = "e", [kind, *cells]
            if kind in ("e", "a"):
                u, v = node_number(cells[0], count), node_number(cells[1], count)
                values = list(map(as_written, cells[2:]))
                names = _COST_FLOW if len(values) == 3 else ("weight", "column4")
                edges.append(
                    Edge(u, v, dict(zip(names, values, strict=len(values) > 3)), kind == "a")
                )
            elif kind == "n":  # a weight or a supply, or the s or t of a flow
                data = nodes[node_number(cells[0], count)]
                data |= {"terminal" if text in "st" else "weight": text for text in cells[1:2]}
            elif kind == "v":
                nodes[node_number(cells[0], count)] |= dict(zip("xyz", map(as_written, cells[1:])))
            elif kind == "p":
                raise FormatError("there is a second 'p' line")
            else:
                unknown.add(kind[:20])
        if unknown and declared and not edges:
            raise FormatError(f"no line of this 'p {problem[:20]}' begins with 'e' or 'a'")
    notes = [f"left out the lines that begin with {sorted(unknown)[:10]}"] * bool(unknown)
    if declared not in (len(edges), 2 * len(edges), len(edges) / 2):  # some count each way
        notes.append(f"the file declares {declared:,} edges, but lists {len(edges):,}")

    def write(part: GraphFile) -> Iterable[str]:
        letter = "a" if part.is_directed else "e"
        same = any(edge.is_directed == part.is_directed for edge in edges[:1])
        heading = problem if same else "sp" if part.is_directed else "edge"
        own = [
            f"n {node} {data[key]}"
            for node, data in part.nodes.items()
            for key in ("weight", "terminal")
            if key in data
        ]
        steps = (" ".join(map(str, [letter, *e[:2], *e.data.values()])) for e in part.edges)
        return [f"p {heading} {count} {len(part.edges)}", *own, *steps]

    return GraphFile(nodes, edges, write, notes=notes)
