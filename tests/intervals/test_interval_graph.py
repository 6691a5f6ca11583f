import copy
import pickle
import random
import threading
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime
from zoneinfo import ZoneInfo

import families
import networkx as nx
import oracles
import pandas as pd
import pytest

import nx_lpig
from nx_lpig import IntervalGraph

PAIRS = [(0, 9), (1, 2), (2, 4), (5, 6), (7, 8), (9, 12), (3, 7)]


def assert_same(graph, pairs, closed="both", groups=None):
    """`pairs` and `groups` map each node, in order, to its interval and its group."""
    nodes = list(pairs)
    labels = groups and [groups[v] for v in nodes]
    plain = oracles.explicit_graph(list(pairs.values()), closed, labels)
    plain = nx.relabel_nodes(plain, dict(enumerate(nodes)))
    assert list(graph) == list(graph.nodes) == nodes
    assert all(list(graph.neighbors(v)) == list(plain[v]) for v in nodes)
    assert all(graph.has_edge(u, v) == plain.has_edge(u, v) for u in nodes for v in [*nodes, "?"])
    assert dict(graph.degree) == dict(plain.degree)
    assert list(graph.edges) == list(plain.edges) == list(graph.to_networkx().edges)
    assert graph.number_of_edges() == len(graph.edges) == plain.number_of_edges()
    assert dict(graph.nodes(data="interval")) == pairs


@pytest.mark.parametrize("closed", ["both", "left", "right", "neither"])
def test_edits_keep_the_index_the_views_and_the_answers_current(closed):
    rng = random.Random(closed)
    pairs = dict(enumerate(oracles.random_pairs(rng, 8)))
    groups = {v: rng.choice("aab") for v in range(12)}
    graph = IntervalGraph(pairs, closed=closed, groups=groups)
    view = graph.subgraph(range(0, 8, 2))
    for _ in range(40):
        node = rng.randrange(12)
        if node in pairs and rng.random() < 0.5:
            graph.remove_node(node)
            del pairs[node]
        else:
            pairs[node] = rng.choice(oracles.random_pairs(rng, 8))
            graph.add_interval(node, *pairs[node], group=groups[node])
        assert_same(graph, pairs, closed, groups)
        assert_same(view, {v: p for v, p in pairs.items() if v in range(0, 8, 2)}, closed, groups)
        assert len(nx_lpig.longest_path(graph)) == oracles.best_weight(graph.to_networkx())

        x, y = sorted(rng.sample(range(16), 2))
        assert graph.at(x) == [v for v, p in pairs.items() if x in pd.Interval(*p, closed)]
        hits = [v for v, p in pairs.items() if oracles.overlap(p, (x, y), closed)]
        assert graph.overlapping(x, y) == hits
        assert graph.overlapping(x, y, group="a") == [v for v in hits if groups[v] == "a"]


@pytest.mark.parametrize(
    "edit",
    [
        lambda G: G.add_edge(1, 5),
        lambda G: G.add_edges_from([(1, 5)]),
        lambda G: G.remove_edge(0, 1),
        lambda G: G.clear_edges(),
        lambda G: G.update([(1, 5)], [0]),
        lambda G: G.add_nodes_from([(0, {"x": 1}), "new"]),
        lambda G: G[0][1].update(weight=2),
        lambda G: nx.set_edge_attributes(G, 2, "weight"),
        lambda G: nx.add_path(G, [1, 5]),
    ],
)
def test_editing_an_edge_points_to_to_networkx_and_changes_nothing(edit):
    graph = IntervalGraph(PAIRS)
    with pytest.raises(nx.NetworkXError, match="to_networkx"):
        edit(graph)
    assert nx.utils.graphs_equal(graph, IntervalGraph(PAIRS).to_networkx())


@pytest.mark.parametrize("ends", [(2, 1), ("a", "b"), (float("nan"), 1)])
def test_a_bad_new_interval_changes_nothing(ends):
    graph = IntervalGraph(PAIRS)
    with pytest.raises(nx_lpig.InvalidInputError, match="node 'new'"):
        graph.add_interval("new", *ends)
    assert_same(graph, dict(enumerate(PAIRS)))


@pytest.mark.parametrize(
    "duplicate", [IntervalGraph.copy, copy.deepcopy, lambda G: pickle.loads(pickle.dumps(G))]
)
def test_copies_stay_implicit_and_independent(duplicate):
    graph = IntervalGraph(PAIRS, closed="left")
    graph.name, graph.nodes[1]["colour"] = "mine", "red"
    for original in (graph, graph.subgraph(range(4)).subgraph(range(3))):
        other = duplicate(original)
        assert type(other) is IntervalGraph
        assert nx.utils.graphs_equal(other, original)
        other.nodes[1]["colour"] = "blue"
        if not nx.is_frozen(other):
            other.remove_node(0)
    assert graph.nodes[1]["colour"] == "red"
    assert_same(graph, dict(enumerate(PAIRS)), "left")


def test_a_subgraph_shares_attributes_and_is_frozen():
    graph = IntervalGraph(PAIRS)
    view = graph.subgraph([0, 1])
    view.nodes[1]["colour"] = "red"
    assert graph.nodes[1]["colour"] == "red"
    with pytest.raises(nx.NetworkXError, match="Frozen"):
        view.add_interval("new", 0, 1)


def test_from_pandas():
    days = pd.to_datetime(["2024-01-01", "2024-01-05", "2024-01-02"], utc=True)
    frame = pd.DataFrame(
        {"on": days, "off": days + pd.Timedelta(days=9), "room": [1, 1, 2], "fee": [3, 4, 9]},
        index=list("abc"),
    )
    graph = IntervalGraph.from_pandas(frame, "on", "off", group="room")
    frame.loc["c", "fee"] = 0
    assert nx_lpig.longest_path(graph) == ["a", "b"]
    assert nx_lpig.longest_path(graph, node_weight="fee") == ["c"]
    assert graph.nodes["c"]["fee"] == 9
    assert graph.at(days[2]) == ["a", "c"]
    with pytest.raises(nx_lpig.InvalidInputError, match="no column 'start'"):
        IntervalGraph.from_pandas(frame)
    with pytest.raises(nx_lpig.InvalidInputError, match="'a' is in the frame's index more than"):
        IntervalGraph.from_pandas(pd.concat([frame, frame]), "on", "off")


@pytest.mark.parametrize("dtype", ["float64", "Int64", "datetime64[s]", "object"])
def test_from_pandas_names_a_row_with_a_missing_end(dtype):
    frame = pd.DataFrame({"start": [1, 2], "end": [3, None]}, index=["a", "b"]).astype(dtype)
    with pytest.raises(nx_lpig.InvalidInputError, match="node 'b'"):
        IntervalGraph.from_pandas(frame)


@pytest.mark.compiled
def test_five_billion_edges_are_never_listed():
    size = 100_000
    tracemalloc.start()
    graph = IntervalGraph((i, size + i) for i in range(size))
    assert graph.number_of_edges() == size * (size - 1) // 2
    assert nx.max_weight_clique(graph, weight=None)[1] == size
    assert len(nx_lpig.longest_path(graph)) == size
    assert graph.degree[5] == size - 1
    assert graph.has_edge(0, size - 1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 150e6


class Calendar(IntervalGraph):
    def __init__(self, owner, pairs):
        super().__init__(pairs)
        self.owner = owner


@pytest.mark.parametrize(
    "duplicate",
    [copy.copy, copy.deepcopy, Calendar.copy, lambda G: pickle.loads(pickle.dumps(G))],
)
def test_a_subclass_keeps_its_type_and_its_fields(duplicate):
    graph = Calendar("me", PAIRS)
    assert_same(graph, dict(enumerate(PAIRS)))
    for original in (graph, graph.subgraph(graph)):
        other = duplicate(original)
        assert (type(other), other.owner) == (Calendar, "me")
        assert_same(other, dict(enumerate(PAIRS)))
        assert other.nodes[0] is not graph.nodes[0]


def test_a_view_copied_with_its_graph_follows_the_copy():
    graph = IntervalGraph(PAIRS)
    other, view = copy.deepcopy((graph, nx.induced_subgraph(graph, [0, 1])))
    other.add_interval(1, 20, 21)
    assert (list(view.edges), view.nodes[1]["interval"]) == ([], (20, 21))
    assert graph.has_edge(0, 1)


def test_where_a_node_lies_is_read_only_and_the_rest_is_free():
    graph = IntervalGraph(PAIRS)
    with pytest.raises(nx.NetworkXError, match="add_interval"):
        graph.nodes[0]["interval"] = 3, 4
    graph.add_nodes_from(graph.to_networkx().nodes.items())
    graph.nodes[0]["group"] = "only a word, in a graph without groups"
    del graph.nodes[0]["group"]
    for data in (graph.nodes[0].copy(), copy.copy(graph.nodes[0]), nx.Graph(graph).nodes[0]):
        data["interval"] = None
    assert_same(graph, dict(enumerate(PAIRS)))


@pytest.mark.parametrize(
    "edit",
    [
        lambda G: nx.contracted_edge(G, (0, 1), copy=False),
        lambda G: nx.relabel_nodes(G, {0: 1}, copy=False),
        lambda G: nx.double_edge_swap(G, seed=0),
        lambda G: nx.dedensify(G, 2, copy=False),
        lambda G: nx.set_node_attributes(G, {0: {"x": 2}, 1: {"interval": (0, 0)}}),
        lambda G: nx.remove_node_attributes(G, "x", "interval"),
    ],
)
def test_a_function_that_edits_its_input_is_stopped_in_time(edit):
    if "attributes" in edit.__code__.co_names[1] and nx.__version__.startswith("3.4"):
        pytest.skip("networkx 3.4 does not show these calls to a backend")
    graph = IntervalGraph(PAIRS)
    nx.set_node_attributes(graph, 1, "x")
    before = graph.to_networkx()
    with pytest.raises(nx.NetworkXError, match="to_networkx"):
        edit(graph)
    assert nx.utils.graphs_equal(graph, before)


@pytest.mark.parametrize(
    "make", [nx.path_graph, nx.complete_graph, nx.from_edgelist, nx.to_networkx_graph]
)
def test_a_graph_is_not_emptied_as_create_using(make):
    graph = IntervalGraph(PAIRS)
    with pytest.raises((nx.NetworkXError, TypeError)):
        make([(0, 1), (1, 2)], create_using=graph)
    assert_same(graph, dict(enumerate(PAIRS)))
    graph.clear()
    assert len(graph) == 0


def test_removing_edges_that_are_not_there_does_nothing():
    graph = IntervalGraph([(0, 1), (1, 2), (3, 4)])
    graph.remove_edges_from([*nx.selfloop_edges(graph), (0, 2), (0, "absent", {})])
    with pytest.raises(nx.NetworkXError, match="cannot be edited"):
        graph.remove_edges_from([(0, 2), (0, 1)])


def test_functions_that_edit_a_deep_copy_work():
    graph = IntervalGraph(PAIRS)
    assert nx.is_kl_connected(graph, 2, 2) == nx.is_kl_connected(graph.to_networkx(), 2, 2)


def test_threads_that_read_first_share_the_attributes():
    graph, threads = IntervalGraph([(i, i + 1) for i in range(20_000)]), 4
    barrier = threading.Barrier(threads)

    def visit(number):
        barrier.wait()
        graph.nodes[0][number] = list(graph.subgraph([0, 1, 5])[1])

    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(visit, range(threads)))
    assert graph.nodes[0] == {"interval": (0, 1)} | {number: [0] for number in range(threads)}


@pytest.mark.parametrize("format", ["graphml", "gexf"])
def test_graph_files_can_be_written(format, tmp_path):
    graph = IntervalGraph(PAIRS, groups=[("chr1", "+")] * len(PAIRS))
    graph.add_interval(1, 20, 21)
    for written in (graph.to_networkx(), graph, pickle.loads(pickle.dumps(graph))):
        getattr(nx, f"write_{format}")(written, tmp_path / "graph")
        read = getattr(nx, f"read_{format}")(tmp_path / "graph", node_type=int)
        assert list(read.edges) == list(graph.edges)
        assert read.nodes[1]["interval"] == "(20, 21)"


@pytest.mark.parametrize("grouped", [False, True])
def test_large_answers_stay_right_through_edits(grouped):
    rng = random.Random(0)
    pairs = dict(enumerate(families.uniform(400)))
    groups = {v: rng.choice("aab") if grouped else None for v in range(500)}
    graph = IntervalGraph(pairs, closed="left", groups=groups if grouped else None)
    for _ in range(60):
        for node in rng.sample(list(pairs), 20):
            graph.remove_node(node)
            del pairs[node]
        for node in rng.sample(range(500), 50):
            pairs[node] = rng.choice(list(pairs.values()))
            graph.add_interval(node, *pairs[node], group=groups[node])
        query = rng.choice(list(pairs.values()))
        hits = [v for v, pair in pairs.items() if oracles.overlap(pair, query, "left")]
        assert graph.overlapping(*query) == hits
        assert graph.overlapping(*query, group="a") == [v for v in hits if groups[v] == "a"]
        graph.add_interval("edge", 0, 900, group=groups[0])
        near = [v for v, (a, _) in pairs.items() if a < 900 and groups[v] == groups[0]]
        assert list(graph["edge"]) == near
        graph.remove_node("edge")
        assert graph.at(query[1]) == [v for v, (a, b) in pairs.items() if a <= query[1] < b]


def test_reading_one_neighbourhood_lists_no_other(monkeypatch):
    monkeypatch.setattr("nx_lpig.core.adjacency.Adjacency.from_model", None)
    graph = IntervalGraph([(i, i + 1000) for i in range(1000)])
    assert nx.node_boundary(graph, [0]) == set(range(1, 1000))
    assert next(iter(graph.edges)) == (0, 1)
    assert len(list(nx.bfs_edges(graph, 0, depth_limit=1))) == 999
    assert nx.node_boundary(graph, range(999)) == {999}
    graph.add_interval(0, 0, 1)
    assert nx.cut_size(graph, [0]) == 1


DUPLICATES = [IntervalGraph.copy, copy.deepcopy, lambda G: pickle.loads(pickle.dumps(G))]


@pytest.mark.parametrize("duplicate", DUPLICATES)
@pytest.mark.parametrize("seed", range(20))
def test_a_copy_has_just_the_attributes_of_each_node(duplicate, seed):
    rng = random.Random(seed)
    graph = IntervalGraph(PAIRS, groups=rng.choice([None, [("a", 1)] * len(PAIRS)]))
    for node in rng.sample(range(9), rng.randrange(4)):
        graph.add_interval(node, 1, node + 1, group=rng.choice([None, ("b", 2)]))
    for name in "vw":
        nodes = rng.sample(list(graph), len(graph) - rng.choice([0, 0, 1, 3]))
        nx.set_node_attributes(graph, {node: rng.randrange(9) for node in nodes}, name)
    before = {node: list(data.items()) for node, data in graph.nodes.items()}
    weight = nx_lpig.solve(graph, node_weight="w").weight
    other = duplicate(duplicate(graph))
    nx.set_node_attributes(graph, 100, "w")
    assert nx_lpig.solve(other, node_weight="w").weight == weight
    assert {node: list(data.items()) for node, data in other.nodes.items()} == before
    assert list(nx.generate_graphml(other))


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_no_pickle_moves_a_time_in_the_repeated_hour(protocol):
    first = datetime(2023, 10, 29, 2, 15, tzinfo=ZoneInfo("Europe/Berlin"))
    graph = IntervalGraph([(first, first)] * 2)
    assert pickle.loads(pickle.dumps(graph, protocol)).has_edge(0, 1)
    graph.add_interval(1, *[first.replace(fold=1)] * 2)
    if protocol < 4:
        with pytest.raises(pickle.PicklingError, match="protocol 4"):
            pickle.dumps(graph, protocol)
    else:
        assert not pickle.loads(pickle.dumps(graph, protocol)).has_edge(0, 1)
