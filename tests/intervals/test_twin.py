"""An IntervalGraph and an explicit twin go through the same operations, and must stay alike."""

import copy
import pickle

import networkx as nx
import oracles
import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule

import nx_lpig

NODES = st.integers(0, 7)
GROUPS = st.sampled_from("aab")
PAIRS = st.tuples(st.integers(0, 12), st.integers(0, 6)).map(lambda p: (p[0], p[0] + p[1]))


def through_pickle(value):
    return pickle.loads(pickle.dumps(value))


def assert_alike(graph, twin):
    assert dict(graph.nodes(data=True)) == dict(twin.nodes(data=True))
    assert {v: set(graph[v]) for v in graph} == {v: set(twin[v]) for v in twin}
    assert set(map(frozenset, graph.edges)) == set(map(frozenset, twin.edges))
    assert dict(graph.degree) == dict(twin.degree)


class Twins(RuleBasedStateMachine):
    @initialize(
        rows=st.dictionaries(NODES, st.tuples(PAIRS, GROUPS)),
        closed=st.sampled_from(["both", "left", "right", "neither"]),
        slack=st.integers(-2, 2),
    )
    def build(self, rows, closed, slack):
        self.closed, self.slack, self.twin, self.left_behind = closed, slack, nx.Graph(), []
        pairs, groups = ({node: row[i] for node, row in rows.items()} for i in (0, 1))
        self.graph = nx_lpig.IntervalGraph(pairs, closed=closed, groups=groups, slack=slack)
        self.view = self.graph.subgraph(range(4))
        for node, row in rows.items():
            self.put_in_twin(node, *row)

    def meeting(self, pair, group):
        return [
            node
            for node, data in self.twin.nodes.items()
            if group in (None, data["group"])
            and oracles.overlap(
                *((a, b + self.slack) for a, b in (pair, data["interval"])), self.closed
            )
        ]

    def put_in_twin(self, node, pair, group):
        self.twin.add_node(node, interval=pair, group=group)
        self.twin.remove_edges_from(list(self.twin.edges(node)))
        self.twin.add_edges_from((node, v) for v in self.meeting(pair, group) if v != node)

    @rule(node=NODES, pair=PAIRS, group=GROUPS)
    def put(self, node, pair, group):
        self.graph.add_interval(node, *pair, group=group)
        self.put_in_twin(node, pair, group)

    @rule(nodes=st.lists(NODES, max_size=2))
    def remove(self, nodes):
        for graph in (self.graph, self.twin):
            graph.remove_nodes_from(nodes)

    @rule(node=NODES, weight=st.integers(0, 9))
    def weigh(self, node, weight):
        for graph in (self.graph, self.twin):
            nx.set_node_attributes(graph, {v: weight if v == node else 1 for v in graph}, "w")
        expected = nx.max_weight_clique(self.twin, "w")[1]
        for backend in (None, "networkx"):
            assert nx.max_weight_clique(self.graph, "w", backend=backend)[1] == expected

    @rule(how=st.sampled_from([copy.copy, copy.deepcopy, through_pickle, lambda G: G.copy()]))
    def go_on_with_a_copy(self, how):
        self.left_behind.append((self.graph, copy.deepcopy(self.twin)))
        self.graph = how(self.graph)
        self.view = self.graph.subgraph(range(4))

    @rule(how=st.sampled_from([copy.deepcopy, through_pickle]), nodes=st.sets(NODES))
    def keep_a_copy_of_a_view(self, how, nodes):
        for view in (nx.induced_subgraph(self.graph, nodes), self.graph.subgraph(nodes)):
            self.left_behind.append((how(view), copy.deepcopy(self.twin.subgraph(nodes).copy())))

    @rule(
        edit=st.sampled_from(
            [
                lambda G, u, v: G.nodes[u].update(colour="red", interval=(50, 51)),
                lambda G, u, v: G.nodes[u].__setitem__("group", "c"),
                lambda G, u, v: G.nodes[u].pop("interval"),
                lambda G, u, v: G.nodes[u].clear(),
                lambda G, u, v: G.add_nodes_from([(u, {"colour": "red"}), (v, {"group": "c"})]),
                lambda G, u, v: G.add_interval(u, 50, 51, interval=(0, 1)),
                lambda G, u, v: G.add_interval(u, 51, 50, colour="red"),
                lambda G, u, v: nx.set_node_attributes(G, (50, 51), "interval"),
                lambda G, u, v: nx.contracted_nodes(G, u, v, copy=False),
                lambda G, u, v: nx.relabel_nodes(G, {u: "new"}, copy=False),
                lambda G, u, v: nx.add_cycle(G, [u, v]),
            ]
        )
    )
    def be_refused(self, edit):
        if len(self.graph) >= 2:
            with pytest.raises(nx.NetworkXError):
                edit(self.graph, *list(self.graph)[:2])

    @rule(pair=PAIRS, group=st.none() | GROUPS, node=NODES)
    def ask(self, pair, group, node):
        graph, twin = self.graph, self.twin
        assert graph.overlapping(*pair, group=group) == self.meeting(pair, group)
        assert len(nx_lpig.longest_path(graph)) == oracles.best_weight(twin)
        assert nx.triangles(graph) == nx.triangles(twin)
        assert set(nx.articulation_points(graph)) == set(nx.articulation_points(twin))
        if node in twin:
            assert nx.shortest_path_length(graph, node) == nx.shortest_path_length(twin, node)
            assert nx.node_boundary(graph, [node]) == nx.node_boundary(twin, [node])

    @invariant()
    def are_alike(self):
        assert list(self.graph) == list(self.twin)
        assert_alike(self.graph, self.twin)
        assert set(self.view) <= {0, 1, 2, 3}
        assert_alike(self.view, self.twin.subgraph(self.view))
        for graph, twin in self.left_behind[-3:]:
            assert_alike(graph, twin)


TestTwins = Twins.TestCase
TestTwins.settings = settings(max_examples=30, stateful_step_count=30)
