"""Random questions of every kind about tiny graphs, answered by listing every path or trail."""

import itertools
import random
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from unittest import mock

import networkx as nx
from oracles import explicit_graph, random_pairs

import nx_lpig

CLASSES = [nx.Graph, nx.MultiGraph, nx.DiGraph, nx.MultiDiGraph]
VALUES = [
    [1],
    [-1],
    [0, 0, 1, 3],
    [-2, -1, 0, 0, 1, 3],
    range(1, 50),
    range(-30, 50),
    range(-50, 0),
    [2**61, -(2**61), 2**61 + 2**40, 1],
    [0.1, 0.2, -0.3, 10.0, -1e-5],
    [Decimal("0.1"), Decimal("-2.25"), 3],
    [10**45, 2 * 10**45 + 1, -(10**45), -1],
]


@dataclass
class Walks:
    """A walk is its nodes, with the first again if it is closed, and the edges between them."""

    graph: nx.Graph
    options: dict

    def __post_init__(self):
        graph, options = self.graph, self.options
        self.is_trail, self.is_closed = options.get("trail"), options.get("cycle")
        self.street = {}  # what each edge uses up
        for edge in graph.edges:
            self.street[edge] = edge
            if not graph.is_directed():
                self.street[edge[1], edge[0], *edge[2:]] = edge
        for edge in graph.edges if options.get("two_way") and graph.is_directed() else ():
            is_single = [*self.street.values()].count(edge) == 1
            for other in graph.edges if is_single else ():
                is_free = other != edge and [*self.street.values()].count(other) == 1
                if (
                    is_free
                    and other[:2] == edge[1::-1]
                    and self.of_edge(other) == self.of_edge(edge)
                ):
                    self.street[other] = edge
                    break

    def of_node(self, node):
        if "node_weight" in self.options:
            return Fraction(self.graph.nodes[node]["w"])
        return int("weight" not in self.options and not self.is_trail)

    def of_edge(self, edge):
        if "weight" in self.options:
            return Fraction(self.graph.edges[edge]["w"])
        return int(bool(self.is_trail))

    def weight_of(self, nodes, edges):
        counted = nodes[1:] if self.is_closed else nodes
        return sum(map(self.of_node, counted)) + sum(map(self.of_edge, edges))

    def is_wanted(self, nodes, edges):
        for role, node in ("source", nodes[0]), ("target", nodes[-1]):
            given = self.options.get(role, node)
            if node not in (given if isinstance(given, list | set) else [given]):
                return False
        fewest = 1 if self.is_trail else 3 - self.graph.is_directed()
        if self.is_closed and (nodes[0] != nodes[-1] or len(edges) < fewest):
            return False
        distinct = nodes[1:] if self.is_closed else nodes
        is_simple = self.is_trail or len(set(distinct)) == len(distinct)
        return is_simple and set(self.options.get("through", ())) <= set(nodes)

    def all(self):
        leaving = {node: [e for e in self.street if e[0] == node] for node in self.graph}
        waiting, seen = [([node], []) for node in self.graph], set()
        while waiting:
            nodes, edges = waiting.pop()
            used = frozenset(map(self.street.get, edges))
            if self.is_trail:  # the order of the steps makes no difference
                if (nodes[0], nodes[-1], used) in seen:
                    continue
                seen.add((nodes[0], nodes[-1], used))
            if self.is_wanted(nodes, edges):
                yield nodes, edges
            for edge in leaving[nodes[-1]] if self.is_trail or nodes[-1] not in nodes[:-1] else ():
                if self.street[edge] not in used:
                    waiting.append(([*nodes, edge[1]], [*edges, edge]))

    def checked_weight(self, solution):
        nodes, edges = solution.path + solution.path[: bool(self.is_closed)], solution.edges
        assert [edge[:2] for edge in edges] == list(itertools.pairwise(nodes))
        assert self.is_wanted(nodes, edges)
        assert not self.is_closed or nodes[0] == self.options.get("through", nodes)[0]
        assert len(set(edges)) == len(edges)
        # Which of several equal arcs pair off is open, so count the streets of each kind.
        kinds = [(frozenset(edge[:2]), self.of_edge(edge)) for edge in edges]
        streets = [(frozenset(e[:2]), self.of_edge(e)) for e in set(self.street.values())]
        assert all(kinds.count(kind) <= streets.count(kind) for kind in kinds)
        assert self.graph.is_directed() or len({self.street[edge] for edge in edges}) == len(edges)
        return self.weight_of(nodes, edges)

    def check(self, solve=nx_lpig.solve):
        """The solution, if there is one, after checking it and every report on the way."""
        optimum, reports = max((self.weight_of(*walk) for walk in self.all()), default=None), []
        options = {**self.options, "fallback": True, "progress": lambda *at: reports.append(at)}
        try:
            solution = solve(self.graph, **options)
        except nx.NetworkXNoPath:
            assert optimum is None
            assert not self.is_closed or "through" in options
            return None
        except nx_lpig.TimeLimitError as error:
            if solve is nx_lpig.solve or "through" not in options or error.solution is not None:
                raise
            return None
        assert reports[-1] == (solution.weight, solution.bound)
        if optimum is None:
            assert (solution.path, solution.edges, solution.weight) == ([], [], 0)
            assert solution.optimal
            assert "through" not in options
            return None
        exact = self.checked_weight(solution)
        like = float if isinstance(solution.weight, float) else Fraction
        assert solution.weight == like(exact)
        assert exact == optimum or not solution.optimal
        assert solution.optimal or solve is not nx_lpig.solve
        assert all(weight <= like(optimum) <= bound for weight, bound in reports)
        return solution


def random_graph(rng, kind, most_edges):
    size, values = rng.randint(1, 8), rng.choice(VALUES)
    graph = nx.empty_graph(size, kind)
    if not graph.is_directed() and rng.random() < 0.3:
        edges = list(explicit_graph(random_pairs(rng, size)).edges)[:most_edges]
    else:
        count = min(round(size * rng.uniform(0.8, 2.2)), most_edges)
        edges = [(rng.randrange(size), rng.randrange(size)) for _ in range(count)]
    two_way_share = rng.choice([0, 0.5, 1]) * graph.is_directed()
    for u, v in edges:
        if graph.size() > most_edges + 3:
            break
        graph.add_edge(u, v, w=(weight := rng.choice(values)))
        if rng.random() < two_way_share:
            graph.add_edge(v, u, w=weight)
    nx.set_node_attributes(graph, {node: rng.choice(values) for node in graph}, "w")
    return graph


def random_ends(rng, graph, roles):
    def some():
        return rng.sample(list(graph), rng.randint(1, min(len(graph), 4)))

    return {role: rng.choice([some()[0], some(), set(some())]) for role in roles}


def random_weights(rng):
    names = rng.choice([[], ["weight"], ["node_weight"], ["weight", "node_weight"]])
    return dict.fromkeys(names, "w")


def random_walks(seed, graph=None, **fixed):
    rng = random.Random(seed)
    graph = graph or random_graph(rng, CLASSES[seed % 4], 8 if fixed.get("trail") else 13)
    options = random_weights(rng)
    if fixed.get("trail"):
        options = {"weight": "w"} if rng.random() < 0.8 else {}
    roles = rng.choice([[], ["source"], ["target"], ["source", "target"], None])
    is_closed = roles is None or fixed.get("cycle")
    options |= {"cycle": True} if is_closed else random_ends(rng, graph, roles)
    if rng.random() < 0.4:
        options["through"] = rng.sample(list(graph), rng.randint(1, min(len(graph), 3)))
    return Walks(graph, options | fixed)


def stopped_early(graph, **options):
    """Like `solve`, with a clock that gains a second each time that it is read."""
    looks = random.Random(str(graph.edges)).choice([0, 1, 2, 3, 5, 8, 12, 18, 27, 40, 80])
    with mock.patch("nx_lpig.core.deadline.time", monotonic=itertools.count().__next__):
        return nx_lpig.solve(graph, time_limit=looks, **options)


def count_answers(cases, solve=nx_lpig.solve):
    count = 0
    for case in cases:
        try:
            count += case.check(solve) is not None
        except Exception as error:
            error.add_note(f"{case.options} in {case.graph} {case.graph.edges(data='w')}")
            error.add_note(f"with the nodes {case.graph.nodes(data='w')}")
            raise
    return count
