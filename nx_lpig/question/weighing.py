"""The weights that `node_weight` stands for, in the order of the nodes."""

import collections
import contextlib
import inspect
import itertools
import traceback
import warnings
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, TypeAlias

import networkx as nx
import numpy as np

from nx_lpig.core.weights import ExactWeights, from_integers, weigh
from nx_lpig.errors import InvalidInputError
from nx_lpig.intervals.columns import Column, as_array, as_list
from nx_lpig.intervals.graph import IntervalGraph
from nx_lpig.recognition.recognize import node_column

NodeWeight: TypeAlias = Any  # an attribute's name, a function, a mapping, a Series, or a list


def node_weights(
    graph: nx.Graph, nodes: Sequence[Hashable], node_weight: NodeWeight
) -> ExactWeights | None:
    """None stands for a weight of 1 on each node."""
    column = weight_column(graph, nodes, node_weight)
    if column is None:
        return None
    if hasattr(column, "scaled_integers"):  # decimals, as read from a file
        integers, unit = column.scaled_integers()
        return from_integers(integers, unit, column.number)
    if isinstance(column, list | np.ndarray):
        return weigh(nodes, column)
    array = as_array(column)
    return weigh(nodes, as_list(column) if array is None else array)


def weight_column(
    graph: nx.Graph, nodes: Sequence[Hashable], node_weight: NodeWeight
) -> Column | None:
    if node_weight is None:
        return None
    if is_hashable(node_weight):
        column = node_column(graph, nodes, node_weight, default=1)
        if column is None and callable(node_weight) and not isinstance(node_weight, Iterable):
            return _from_function(graph, nodes, node_weight)
        if column is None and len(nodes):
            _warn_of_absence(graph, node_weight)
        return column
    if isinstance(node_weight, Mapping):
        return _from_mapping(nodes, node_weight)
    if hasattr(node_weight, "iloc") and node_weight.ndim == 1:
        return _from_series(nodes, node_weight)
    return _in_node_order(graph, nodes, node_weight)


def is_hashable(value: object) -> bool:
    try:
        hash(value)
    except TypeError:
        return False
    return True


def _warn_of_absence(graph: nx.Graph, name: Hashable) -> None:
    message = f"no node has the attribute {name!r}, so each weighs 1"
    if isinstance(name, Iterable) and not isinstance(name, str | bytes):
        message += ". To give the weights themselves, pass a dict or a list"
    elif not isinstance(graph, IntervalGraph) and any(name in e[2] for e in graph.edges(data=True)):
        message += ". The edges have it: to weigh them, pass it as `weight`"
    warn_caller(message)


def warn_caller(message: str) -> None:
    here = inspect.currentframe()
    callers = (frame.f_globals.get("__name__", "") for frame, _ in traceback.walk_stack(here))
    inside = itertools.takewhile(lambda module: module.startswith("nx_lpig."), callers)
    warnings.warn(message, UserWarning, stacklevel=len(list(inside)) + 1)


def _from_function(graph: nx.Graph, nodes: Sequence[Hashable], function: Any) -> list[Any]:
    try:
        with contextlib.suppress(ValueError):  # some built-in functions have no signature
            inspect.signature(function).bind("node", "data")
    except TypeError:
        raise InvalidInputError("a function as node_weight must take (node, data)") from None
    data = graph.nodes
    return [function(node, data[node]) for node in nodes]


def _from_mapping(nodes: Sequence[Hashable], mapping: Mapping[Any, Any]) -> list[Any]:
    if isinstance(mapping, collections.defaultdict):  # which a lookup would change
        mapping = mapping.copy()
    try:
        return [mapping[node] for node in nodes]
    except KeyError:
        raise _left_out(next(node for node in nodes if node not in mapping)) from None


def _from_series(nodes: Sequence[Hashable], series: Any) -> Column:
    import pandas as pd

    index = series.index
    if not index.is_unique:
        repeated = as_list(index[index.duplicated()])[0]
        raise InvalidInputError(f"node {repeated!r} is in the index of node_weight more than once")
    if isinstance(nodes, range) and index.dtype.kind in "iu":  # with no object for each node
        if not index.equals(wanted := pd.Index(nodes)):
            if ((rows := index.get_indexer(wanted)) < 0).any():
                raise _left_out(nodes[int(rows.argmin())])
            series = series.iloc[rows]
    else:  # pandas's own lookup would round large integers, and find a number in an interval.
        series = series.iloc[_from_mapping(nodes, dict(zip(as_list(index), itertools.count())))]
    return series.to_numpy() if isinstance(series.dtype, np.dtype) else series.tolist()


def _in_node_order(graph: nx.Graph, nodes: Sequence[Hashable], values: Any) -> Column:
    if np.ma.is_masked(values):
        values = values.tolist()  # with None for each masked one
    elif hasattr(values, "__array__"):
        values = np.asarray(values)
    elif isinstance(values, Sequence):
        values = list(values)
    if not isinstance(values, list | np.ndarray) or getattr(values, "ndim", 1) != 1:
        raise InvalidInputError(
            "node_weight must be an attribute's name, a function of (node, data), a mapping, "
            "a Series, or a flat list or array"
        )
    if len(values) != len(nodes):
        counts = f"node_weight has {len(values):,} values for {len(nodes):,} nodes"
        if len(values) < len(nodes):
            counts += f": node {list(graph)[len(values)]!r} is the first without one"
        raise InvalidInputError(counts)
    if isinstance(graph, IntervalGraph) or nodes == list(graph):
        return values
    return _from_mapping(nodes, dict(zip(graph, values)))  # a view's nodes are read in sorted order


def _left_out(node: Hashable) -> InvalidInputError:
    return InvalidInputError(f"node_weight has no value for node {node!r}")
