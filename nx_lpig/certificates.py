"""Proofs that a path is longest, which can be checked without trusting the solver."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import networkx as nx

from nx_lpig.checker import claims
from nx_lpig.checker.bound import upper_bound
from nx_lpig.core.printable import abridged
from nx_lpig.core.sums import negative_total
from nx_lpig.core.weights import Number, exact_ratio, weigh
from nx_lpig.core.widths import as_integers
from nx_lpig.errors import InvalidInputError
from nx_lpig.intervals.columns import as_list
from nx_lpig.intervals.graph import IntervalGraph, store_of
from nx_lpig.question.question import Question
from nx_lpig.question.weighing import NodeWeight, weight_column
from nx_lpig.recognition.hints import IntervalName
from nx_lpig.recognition.recognize import require_undirected
from nx_lpig.solvers.interval.everywhere import find_prices


@dataclass(frozen=True)
class Certificate:
    """A longest path, and what `verify` needs to show that none is longer.

    Attributes
    ----------
    path : list of nodes
    intervals : mapping of node to pair
        Closed intervals that overlap where the graph has an edge, as `interval_representation`
        gives them.
    prices : mapping of node to int or fractions.Fraction
        Lagrange multipliers for the rule that a path uses a node only once. They are non-negative,
        in the units of the weights, or in seconds for durations. A node that is missing has the
        price 0.

    See Also
    --------
    certify, verify
    """

    path: list[Any]
    intervals: Mapping[Any, tuple[int, int]]
    prices: Mapping[Any, int | Fraction]

    def __repr__(self) -> str:
        return (
            f"Certificate(path={abridged(self.path)}, intervals=<{len(self.intervals):,}>, "
            f"prices=<{len(self.prices):,}>)"
        )


def certify(
    G: nx.Graph, *, node_weight: NodeWeight = None, interval: IntervalName | None = None
) -> Certificate:
    """A longest path of an interval graph, with a proof that `verify` can check.

    Parameters
    ----------
    G : networkx.Graph
        An interval graph.
    node_weight : attribute name, function, mapping, pandas.Series, list or array, optional
        As for `longest_path`.
    interval : attribute name or pair of names, optional
        As for `longest_path`.

    Returns
    -------
    Certificate
        The path, the graph's intervals, and a price for some of the nodes.

    Raises
    ------
    NotIntervalGraphError
        If `G` is not an interval graph. It carries a hole or an asteroidal triple.
    NetworkXNotImplemented
        If `G` is directed.
    InvalidInputError
        If a weight is unusable or negative.
    TooLargeError
        If the work would not fit in memory.

    See Also
    --------
    verify, longest_path

    Notes
    -----
    This is a certifying algorithm in the sense of [1]_. It costs a call of `longest_path`, and then
    a search for prices whose bound meets the path's weight. No input is known that has no such
    prices, but they may be missed where the weights span over 300 orders of magnitude. The path is
    still longest then, and `verify` gives a bound above its weight.

    References
    ----------
    .. [1] R. M. McConnell, K. Mehlhorn, S. Näher and P. Schweitzer, "Certifying algorithms",
       Computer Science Review 5 (2011), 119–161. https://doi.org/10.1016/j.cosrev.2010.09.009

    Examples
    --------
    >>> G = nx.star_graph(5)
    >>> certificate = nx_lpig.certify(G)
    >>> len(certificate.path), certificate.prices, nx_lpig.verify(G, certificate)
    (3, {0: 1}, 3)
    """
    require_undirected(G)
    question = Question(G, node_weight, interval)
    require_certifiable(question)
    best = question.search()
    return certificate_for(question, question.names(best), best.weight)


def require_certifiable(question: Question) -> None:
    if question.weights is not None and negative_total(question.weights.integers):
        _refuse_negative(question.nodes, as_integers(question.weights.integers).tolist())


def _refuse_negative(nodes: Sequence[Hashable], weights: Sequence[int | Fraction]) -> None:
    for node, weight in zip(nodes, weights):
        if weight < 0:
            raise InvalidInputError(
                f"node {node!r} has a negative weight, and a certificate cannot allow for one"
            )


def certificate_for(question: Question, path: list[Any], units: int) -> Certificate:
    """For a path that has been found, and whose integer weights add up to `units`."""
    nodes, graph = question.nodes, question.weighted_model()
    found = find_prices(graph, units) if len(nodes) else {}
    unit = 1 if question.weights is None else question.weights.unit
    prices = {nodes[i]: _simplest(price * unit) for i, price in found.items() if price}
    intervals = dict(zip(nodes, zip(*(ends.tolist() for ends in graph.model.ranges()))))
    return Certificate(path, intervals, prices)


def verify(G: nx.Graph, certificate: Certificate, *, node_weight: NodeWeight = None) -> Number:
    """A weight that no path of `G` exceeds. If the certificate's path has it, that path is longest.

    Parameters
    ----------
    G : networkx.Graph
        The graph that the certificate is for.
    certificate : Certificate
        From `certify`, or from anywhere else. Wrong prices can only make the result larger.
    node_weight : attribute name, function, mapping, pandas.Series, list or array, optional
        As for `longest_path`. By default each node weighs 1.

    Returns
    -------
    number or duration
        Of the weights' type, and exact: a `fractions.Fraction` or an int where they are floats.

    Raises
    ------
    InvalidInputError
        If the certificate's path is no path of `G`, its intervals do not give the edges of `G`, a
        price or a weight is negative, or a weight is unusable.
    NetworkXNotImplemented
        If `G` is directed.

    See Also
    --------
    certify

    Notes
    -----
    This is the checker of a certifying algorithm [1]_, and runs none of the solver's code. It lets
    a path use a node again and again, at the node's price each time, and finds the best such walk
    in one sweep. The time is that of sorting, plus the number of overlaps at most.

    References
    ----------
    .. [1] R. M. McConnell, K. Mehlhorn, S. Näher and P. Schweitzer, "Certifying algorithms",
       Computer Science Review 5 (2011), 119–161. https://doi.org/10.1016/j.cosrev.2010.09.009

    Examples
    --------
    >>> G = nx.star_graph(5)
    >>> certificate = nx_lpig.certify(G)
    >>> nx_lpig.verify(G, certificate) == len(certificate.path)
    True
    >>> nx_lpig.verify(G, nx_lpig.Certificate(certificate.path, certificate.intervals, prices={}))
    6
    """
    require_undirected(G)
    nodes = list(G)
    claims.check_path(G, certificate.path)
    intervals = claims.checked_intervals(nodes, certificate.intervals)
    if isinstance(G, IntervalGraph):
        claims.check_spans(_spans_by_group(G), intervals)
    else:
        claims.check_edges(_simple_edges(G), intervals)
    column = weight_column(G, nodes, node_weight)
    values = [1] * len(nodes) if column is None else as_list(column)
    weights = [
        top if bottom == 1 else Fraction(top, bottom)
        for top, bottom in map(exact_ratio, nodes, values)
    ]
    _refuse_negative(nodes, weights)
    prices = claims.checked_prices(nodes, certificate.prices)
    bound = upper_bound(list(intervals.values()), weights, prices)
    like_the_weights = weigh(nodes, values).number(bound)
    return _simplest(bound) if isinstance(like_the_weights, float) else like_the_weights


def _spans_by_group(graph: IntervalGraph) -> list[list[tuple[Any, Any, Hashable]]]:
    groups = defaultdict(list)
    for node, span in store_of(graph).spans.items():
        if span.begin < span.end:
            groups[span.group].append((span.begin, span.end, node))
    return list(groups.values())


def _simple_edges(graph: nx.Graph) -> Iterator[tuple[Hashable, Hashable]]:
    seen = set()
    for node in graph:
        seen.add(node)
        yield from ((node, other) for other in graph[node] if other not in seen)


def _simplest(number: Fraction) -> int | Fraction:
    return number.numerator if number.denominator == 1 else number
