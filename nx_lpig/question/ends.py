"""The nodes that `source`, `target` and `through` stand for."""

from collections.abc import Hashable, Iterable, Sequence, Set
from typing import Any, NamedTuple, TypeAlias

import networkx as nx
import numpy as np

from nx_lpig.core.printable import abridged
from nx_lpig.core.query import Query
from nx_lpig.errors import InvalidInputError
from nx_lpig.question.weighing import is_hashable

End: TypeAlias = Any  # a node, a list or a set of nodes, or None
Through: TypeAlias = Iterable[Hashable] | None

_FEW = 8  # nodes, for which a search of the list is quicker than making a dict


class Ends(NamedTuple):
    """Nodes of the graph, each once. A list is empty where the caller asks for nothing."""

    sources: list[Hashable]
    targets: list[Hashable]
    through: list[Hashable]

    @staticmethod
    def read(G: nx.Graph, source: End, target: End, through: Through = None) -> "Ends":
        if source is target is through is None:
            return _FREE
        return Ends(_end(G, "source", source), _end(G, "target", target), _through(G, through))

    @property
    def is_backwards(self) -> bool:
        """A query has no target without a source, so then it asks for the reverse."""
        return bool(self.targets) and not self.sources

    def added_to(self, query: Query, nodes: Sequence[Hashable]) -> Query:
        if not any(self):
            return query
        is_many = sum(map(len, self)) > _FEW and not isinstance(nodes, range)
        number = dict(zip(nodes, range(len(nodes)))).__getitem__ if is_many else nodes.index
        # Sorted, since the order of a set of names varies with the hash seed.
        sides = [np.array(sorted(map(number, side)), np.int64) for side in self[:2] if side]
        return query._replace(through=tuple(map(number, self.through))).between(sides)

    def refusal(self, noun: str, is_directed: bool) -> nx.NetworkXNoPath:
        """For when nothing meets them."""
        source, target = (
            repr(side[0]) if len(side) == 1 else f"any of {abridged(side)}" for side in self[:2]
        )
        if self.sources and self.targets:
            demands = [f"joins {source} and {target}{' in this direction' * is_directed}"]
        else:
            demands = [f"starts at {source}"] * bool(self.sources)
            demands += [f"ends at {target}"] * bool(self.targets)
        demands += [f"passes through {abridged(self.through)}"] * bool(self.through)
        return nx.NetworkXNoPath(f"no {noun} {' and '.join(demands)}")


_FREE = Ends([], [], [])


def _end(G: nx.Graph, role: str, given: End) -> list[Hashable]:
    if given is None:
        return []
    if not is_hashable(given) and isinstance(given, Iterable):
        if not (nodes := _checked(G, f"the {role}", given)):
            raise InvalidInputError(f"{role} is empty: give a node or more, or None for any")
        return nodes
    if given not in G:
        hint = ". For several, pass a list or a set" * isinstance(given, tuple | frozenset | range)
        raise nx.NodeNotFound(f"the {role} {given!r} is not in the graph{hint}")
    return [given]


def _through(G: nx.Graph, given: Through) -> list[Hashable]:
    if given is None:
        return []
    if given in G and isinstance(given, tuple | frozenset) and given and set(given) <= G.nodes:
        raise InvalidInputError(
            f"through={given!r} is a node, and so are its members. Pass a list of those you mean"
        )
    is_one = given in G or isinstance(given, str | bytes) or not isinstance(given, Iterable)
    nodes = _checked(G, "through: the node", [given] if is_one else given)
    return [node for node in G if node in given] if isinstance(given, Set) and not is_one else nodes


def _checked(G: nx.Graph, called: str, given: Iterable[Any]) -> list[Hashable]:
    nodes = given.tolist() if hasattr(given, "tolist") else list(given)
    for node in nodes:
        if node not in G:
            raise nx.NodeNotFound(f"{called} {node!r} is not in the graph")
    return list(dict.fromkeys(nodes))
