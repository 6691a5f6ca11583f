"""Intervals found on a graph's nodes. They are only a hint: the edges are the truth."""

import contextlib
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import replace
from typing import Any, TypeAlias

import networkx as nx
import numpy as np

from nx_lpig.core.adjacency import Adjacency
from nx_lpig.core.arrays import BoolArray
from nx_lpig.core.model import CliqueModel
from nx_lpig.errors import InvalidInputError
from nx_lpig.intervals.columns import Columns, read_pairs
from nx_lpig.intervals.ends import build_model

IntervalName: TypeAlias = Hashable | Sequence[Hashable]


def guessed_intervals(
    graph: nx.Graph, nodes: Sequence[Hashable], adjacency: Adjacency
) -> tuple[Columns, CliqueModel] | None:
    """Those from the first of the usual places whose intervals give exactly these edges."""
    guesses: list[Callable[[], Sequence[Any]]] = [
        lambda: _attribute(graph, nodes, "interval"),
        lambda: _attribute(graph, nodes, ("start", "end")),
        lambda: nodes,
    ]
    for pairs in guesses:
        with contextlib.suppress(InvalidInputError):
            for columns in _readings(graph, read_pairs(nodes, pairs(), "both")):
                if describes(model := build_model(columns), adjacency):
                    return columns, model
    return None


def named_readings(
    graph: nx.Graph, nodes: Sequence[Hashable], name: IntervalName
) -> Iterator[CliqueModel]:
    columns = read_pairs(nodes, _attribute(graph, nodes, name), "both")
    return map(build_model, _readings(graph, columns))


def named_model(
    graph: nx.Graph, nodes: Sequence[Hashable], adjacency: Adjacency, name: IntervalName
) -> CliqueModel:
    """The model from the attribute that the caller named, which must give exactly these edges."""
    misfits = []
    for model in named_readings(graph, nodes, name):
        if describes(model, adjacency):
            return model
        misfits.append(model)
    closest = min(misfits, key=lambda model: _disagreements(model, adjacency))
    u, v, problem = _first_disagreement(closest, adjacency)
    raise InvalidInputError(
        f"the attribute {name!r} disagrees with the edges: nodes {nodes[u]!r} and {nodes[v]!r} "
        f"{problem}. Leave out `interval` to work from the edges alone."
    )


def describes(model: CliqueModel, adjacency: Adjacency) -> bool:
    """Whether every edge is an overlap and there are no more overlaps than edges."""
    if 2 * model.edge_count() != len(adjacency.targets):
        return False
    first, last = model.ranges()
    # Each edge is listed from both ends, so one comparison for each entry covers both sides.
    return bool((np.repeat(first, adjacency.degrees()) <= last[adjacency.targets]).all())


def _attribute(graph: nx.Graph, nodes: Sequence[Hashable], name: IntervalName) -> list[Any]:
    if isinstance(name, tuple | list):
        if len(name) != 2:
            raise InvalidInputError(f"interval must be one attribute name or two, not {name!r}")
        return list(zip(*(_attribute(graph, nodes, part) for part in name)))
    data = graph._node
    try:
        return [data[node][name] for node in nodes]
    except KeyError:
        node = next(node for node in nodes if name not in data[node])
        raise InvalidInputError(f"node {node!r} has no attribute {name!r}") from None


def _readings(graph: nx.Graph, columns: Columns) -> Iterator[Columns]:
    """The intervals taken as closed and as half-open, and then within their groups, if any."""
    yield columns
    yield replace(columns, closed="left")
    try:
        columns = columns.grouped(_attribute(graph, columns.nodes, "group"))
    except InvalidInputError:
        return
    yield columns
    yield replace(columns, closed="left")


def _overlaps(model: CliqueModel, adjacency: Adjacency) -> BoolArray:
    first, last = model.ranges()
    u, v = adjacency.sources(), adjacency.targets
    overlaps: BoolArray = (first[u] <= last[v]) & (first[v] <= last[u])
    return overlaps


def _disagreements(model: CliqueModel, adjacency: Adjacency) -> int:
    agreed = int(_overlaps(model, adjacency).sum())
    return len(adjacency.targets) + 2 * model.edge_count() - 2 * agreed


def _first_disagreement(model: CliqueModel, adjacency: Adjacency) -> tuple[int, int, str]:
    for entry in np.flatnonzero(~_overlaps(model, adjacency))[:1]:
        u, v = adjacency.sources()[entry], adjacency.targets[entry]
        return int(u), int(v), "are adjacent, but their intervals do not overlap"
    u = int(np.argmax(model.degrees() > adjacency.degrees()))
    first, last = model.ranges()
    unlisted = (first <= last[u]) & (first[u] <= last)
    unlisted[u] = unlisted[adjacency.neighbors(u)] = False
    return u, int(np.argmax(unlisted)), "are not adjacent, but their intervals overlap"
