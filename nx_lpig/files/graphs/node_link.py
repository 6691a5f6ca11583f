"""Graphs in JSON, as networkx, d3, vis.js, Cytoscape, graphology and JGF write them."""

import json
from collections.abc import Hashable
from typing import Any

import networkx as nx

from nx_lpig.files.formats import FormatError, reading_as
from nx_lpig.files.graphs.contents import Attributes, Edge, GraphFile, first_of
from nx_lpig.files.tables.headings import endpoint_pairs

_TITLE = "node-link JSON"
_NODES, _EDGES = ("nodes", "vertices"), ("links", "edges", "arcs", "adjacency")
_LISTS = _NODES, (*_EDGES, "hyperedges")
_WRAPPERS = ("graph", "graphs", "elements", "data")
_IDS = ("id", "key", "name", "label")
_NESTED = ("data", "attributes", "metadata", "position")
_DIRECTIONS = dict.fromkeys([True, "true", "directed", "mixed"], True)
_DIRECTIONS |= dict.fromkeys([False, "false", "undirected"], False)


def read_node_link(text: str) -> GraphFile:
    with reading_as(_TITLE):
        top, notes = first_of(graphs_in(json.loads(text)))
        if top.get("hyperedges"):
            raise FormatError("hyperedges are not read")
        listed = next(top[key] for key in _NODES if key in top)
        if isinstance(listed, dict):
            listed = [{"id": node} | data for node, data in listed.items()]
        records = [_flat(item) if isinstance(item, dict) else {"id": item} for item in listed]
        links = _links(top, records)
        nodes, links = _identified(records, links)
        is_graphology = top.keys() & {"attributes", "options"} and all("key" in r for r in records)
        default = "mixed" if is_graphology else None
        kinds = top.get("directed"), (top.get("options") or {}).get("type", default)
        stated = next((_DIRECTIONS[kind] for kind in kinds if kind in _DIRECTIONS), None)
        edges = [Edge(u, v, data, _direction(data, stated)) for u, v, data in links]
        attributes = top["graph"] if isinstance(top.get("graph"), dict) else {}
    return GraphFile(nodes, edges, _write, attributes, notes, "json", _TITLE)


def graphs_in(content: Any, depth: int = 2) -> list[Attributes]:
    if isinstance(content, list):
        if depth < 2 and content and graphs_in(content[0], 0):
            return content
        return _from_elements(content)
    if not isinstance(content, dict):
        return []
    if all(any(isinstance(content.get(k), list | dict) for k in keys) for keys in _LISTS):
        return [content]
    for key in _WRAPPERS if depth else ():
        if found := graphs_in(content.get(key), depth - 1):
            # JSON Graph Format is directed unless it says otherwise.
            default = content.get("directed", (key[:5] == "graph" and "edges" in found[0]) or None)
            return [
                g if g.get("directed") is not None else g | {"directed": default} for g in found
            ]
    return []


def _from_elements(items: list[Any]) -> list[Attributes]:
    """Cytoscape's one list of both nodes and edges."""
    if not all(isinstance(item, dict) and isinstance(item.get("data"), dict) for item in items):
        return []
    edges = [item for item in items if {"source", "target"} <= item["data"].keys()]
    nodes = [item for item in items if "target" not in item["data"]]
    return [{"nodes": nodes, "edges": edges}] if nodes and edges else []


def _flat(record: Attributes) -> Attributes:
    """Some libraries keep the attributes one level down, and Cytoscape the ids too."""
    flat: Attributes = {}
    for key in _NESTED:
        if isinstance(record.get(key), dict):
            flat |= record[key]
    return flat | {k: v for k, v in record.items() if k not in _NESTED or not isinstance(v, dict)}


def _links(top: Attributes, nodes: list[Attributes]) -> list[tuple[Any, Any, Attributes]]:
    key = next((key for key in _EDGES if top.get(key)), None)
    if key is None:
        return []
    if sum(bool(top.get(other)) for other in _EDGES) > 1:
        raise FormatError("it has more than one list of edges")
    if key == "adjacency":  # where an undirected edge is listed at both of its nodes
        graph = nx.adjacency_graph(top)
        return list(graph.edges(data=True))
    links = []
    for item in top[key]:
        if isinstance(item, list):
            u, v, data, *_ = *item, {}
            links.append((u, v, data if isinstance(data, dict) else {"weight": data}))
            continue
        data = _flat(item)
        names = list(data)
        is_usual = "source" in data and "target" in data
        pairs = [] if is_usual else endpoint_pairs(names)
        ends = [names[number] for number in pairs[0].columns] if pairs else ["source", "target"]
        links.append((data.pop(ends[0]), data.pop(ends[1]), data))
    return links


def _identified(
    records: list[Attributes], links: list[tuple[Any, Any, Attributes]]
) -> tuple[dict[Hashable, Attributes], list[tuple[Any, Any, Attributes]]]:
    """Edges name their nodes by an id or a name, or in d3's older files by their place from 0."""
    keys = [key for key in _IDS if all(key in record for record in records)]
    first = next(iter(keys), "index")
    # After a simulation, d3 has put the nodes themselves in the edges.
    ends = [_hashable(end[first] if type(end) is dict else end) for e in links for end in e[:2]]
    spellings = [(key, [_hashable(record[key]) for record in records]) for key in keys]
    places: list[Hashable] = list(range(len(records)))
    for key, ids in [*spellings, ("", places)]:
        for spell in (lambda node: node, str):
            number = {spell(node): place for place, node in enumerate(ids)}
            if len(number) == len(ids) and all(spell(end) in number for end in ends):
                if not key and "id" in keys:
                    _require_no_numbers(spellings[0][1])
                    key, ids = spellings[0]
                elif key != "id" and not (ends or key == "key"):
                    key, ids = "", places
                nodes = {n: {k: v for k, v in r.items() if k != key} for n, r in zip(ids, records)}
                named = iter([ids[number[spell(end)]] for end in ends])
                return nodes, [(next(named), next(named), data) for *_, data in links]
    known = set(spellings[0][1] if spellings else places)
    if len(known) < len(records):
        raise FormatError(f"two nodes have the same {keys[0]}")
    unlisted = next(end for end in ends if end not in known)
    raise FormatError(f"an edge names the node {unlisted!r}, which is not listed")


def _require_no_numbers(ids: list[Hashable]) -> None:
    """An edge to a node 0 that is not among the ids 1, 2, 3 is more likely a fault than a place."""
    if any(str(node).isdecimal() for node in ids) or len(set(ids)) < len(ids):
        raise FormatError("an edge names a node that is not listed, or two nodes have the same id")


def _hashable(node: Any) -> Hashable:
    return tuple(map(_hashable, node)) if isinstance(node, list) else node


def _direction(data: Attributes, stated: bool | None) -> bool | None:
    if data.get("undirected") is True:
        return False
    return data["directed"] if isinstance(data.get("directed"), bool) else stated


def _write(part: GraphFile) -> str:
    return json.dumps(nx.node_link_data(part.as_networkx(), edges="edges"), indent=1) + "\n"
