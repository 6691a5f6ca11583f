"""Random questions about small graphs of every class, and their answers by exhaustive search."""

import itertools
import random
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import pytest
from oracles import explicit_graph, random_pairs

import nx_lpig

CLASSES = [nx.Graph, nx.MultiGraph, nx.DiGraph, nx.MultiDiGraph]
VALUES = [
    [1],
    [0, 0, 1, 3],
    range(1, 50),
    range(2**56, 2**56 + 4),
    [0.1, 0.2, 0.3, 10.0],
    [Decimal("0.1"), Decimal("2.25"), 3],
    range(10**45, 10**45 + 4),
]


@dataclass
class Case:
    graph: nx.Graph
    options: dict

    def weight_of(self, path):
        """Exact. Fails unless the path is one that was asked for."""
        graph, options = self.graph, self.options
        assert len(set(path)) == len(path) > 0
        assert options.get("source", path[0]) == path[0]
        assert options.get("target", path[-1]) == path[-1]
        steps = list(itertools.pairwise(path))
        if options.get("cycle"):
            assert len(path) >= 3 - graph.is_directed()
            steps.append((path[-1], path[0]))
        return sum(map(self.of_node, path)) + sum(self.of_edge(*step) for step in steps)

    def of_node(self, node):
        if "node_weight" in self.options:
            return Fraction(self.graph.nodes[node]["w"])
        return int("weight" not in self.options)

    def of_edge(self, u, v):
        data = self.graph[u][v]
        if "weight" not in self.options:
            return 0
        return max(
            Fraction(d["w"]) for d in (data.values() if self.graph.is_multigraph() else [data])
        )

    def optimum(self):
        """None if there is no such path or cycle."""
        graph, options, found = self.graph, self.options, []
        gain = {(u, v): self.of_edge(u, v) + self.of_node(v) for u in graph for v in graph[u]}
        for start in [options["source"]] if "source" in options else graph:
            frontier = {(1 << start, start): self.of_node(start)}
            while frontier:
                longer = {}
                for (visited, end), weight in frontier.items():
                    if not options.get("cycle"):
                        found += [weight] * (options.get("target", end) == end)
                    elif start in graph[end] and visited.bit_count() >= 3 - graph.is_directed():
                        found.append(weight + self.of_edge(end, start))
                    for node in graph[end]:
                        if not visited >> node & 1:
                            state = visited | 1 << node, node
                            longer[state] = max(longer.get(state, 0), weight + gain[end, node])
                frontier = longer
        return max(found, default=None)

    def check(self, solve=nx_lpig.solve, **more):
        """The solution, if there is one, after checking it and every report on the way."""
        optimum, reports = self.optimum(), []
        options = {
            **self.options,
            "fallback": True,
            "progress": lambda *at: reports.append(at),
            **more,
        }
        if optimum is None and not options.get("cycle"):
            with pytest.raises(nx.NetworkXNoPath):
                solve(self.graph, **options)
            return None
        solution = solve(self.graph, **options)
        assert reports[-1] == (solution.weight, solution.bound)
        if optimum is None:
            assert (solution.path, solution.weight, solution.optimal) == ([], 0, True)
            return None
        exact = self.weight_of(solution.path)
        like = float if isinstance(solution.weight, float) else Fraction
        assert solution.weight == like(exact)
        assert exact == optimum or not solution.optimal
        assert all(weight <= like(optimum) <= bound for weight, bound in reports)
        return solution


def random_case(seed, most_nodes=11):
    rng = random.Random(seed)
    kind, size = CLASSES[seed % 4], rng.randint(1, most_nodes)
    graph = nx.empty_graph(size, kind)
    if not graph.is_directed() and rng.random() < 0.3:
        edges = list(explicit_graph(random_pairs(rng, size)).edges)[:24]
    else:
        count = round(size * rng.uniform(0.8, 3 if graph.is_directed() else 2.2))
        edges = [(rng.randrange(size), rng.randrange(size)) for _ in range(count)]
    values = rng.choice(VALUES)
    for edge in edges:
        graph.add_edge(*edge, w=rng.choice(values))
    nx.set_node_attributes(graph, {node: rng.choice(values) for node in graph}, "w")
    options = dict.fromkeys(
        rng.choice([[], ["weight"], ["node_weight"], ["weight", "node_weight"]]), "w"
    )
    roles = rng.choice([[], ["source"], ["target"], ["source", "target"], None])
    options |= {"cycle": True} if roles is None else {role: rng.randrange(size) for role in roles}
    return Case(graph, options)
