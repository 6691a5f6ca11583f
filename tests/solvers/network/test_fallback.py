import os
import random
import subprocess
import sys
import threading
from fractions import Fraction

import families
import networkx as nx
import pytest
from oracles import assert_path, explicit_graph

import nx_lpig
from nx_lpig.core import memory
from nx_lpig.core.deadline import Deadline
from nx_lpig.question.question import Question
from nx_lpig.solvers.network.wide import cp_sat, portfolio


def wide_graph():
    """Too wide for whole tables, and its linear program leaves a gap."""
    graph = nx.gnm_random_graph(40, 200, seed=1)
    nx.set_edge_attributes(
        graph, {edge: random.Random(str(edge)).randrange(1000) for edge in graph.edges}, "w"
    )
    return graph


def solve(graph, **options):
    solution = nx_lpig.solve(graph, fallback=True, **options)
    assert_path(graph, solution.path)
    return solution


@pytest.mark.usefixtures("no_ortools")
class TestWithoutOrtools:
    def test_a_deep_forest_needs_no_recursion(self):
        forest = nx.disjoint_union(nx.random_labeled_tree(300, seed=0), nx.path_graph(5000))
        nx.add_path(forest, [2000, "a", "b"])
        solution = solve(forest)
        assert (solution.weight, solution.method) == (5000, "depth-first")
        assert solve(forest, source="b").weight == 3302

    def test_a_tree_gives_its_diameter(self):
        tree = nx.random_labeled_tree(400, seed=1)
        assert solve(tree).weight == nx.diameter(tree, usebounds=True) + 1

    def test_a_long_ring_with_trees_on_it(self):
        graph = nx.cycle_graph(500)
        graph.add_edges_from((node, 500 + node) for node in range(500))
        graph.add_edges_from([(600, 1000), (1000, 1001), (602, 1002), (1002, 1003)])
        solution = solve(graph)
        assert (solution.weight, solution.method) == (499 + 3 + 3, "tables")

    def test_many_small_blocks(self):
        graph = nx.Graph()
        for start in range(0, 800, 4):
            graph.add_edges_from((start + a, start + b) for a in (0, 4) for b in (1, 2, 3))
        assert solve(graph, source=0, target=800).weight == 401
        assert solve(graph).weight == 403

    @pytest.mark.parametrize("shared", [1, 2], ids=["at a node", "on an edge"])
    def test_a_hole_at_the_edge_of_an_interval_graph(self, shared):
        pairs = [*families.k_long(300, 8), (0, 40_000), (1, 40_001)]
        graph = explicit_graph(pairs)
        # To a path, the hole's other nodes are one interval that weighs as much as they do.
        stand_in = nx_lpig.IntervalGraph([*pairs, (40_002 - shared, 50_000)])
        expected = nx_lpig.solve(stand_in, node_weight=[1] * len(pairs) + [5]).weight
        nx.add_cycle(graph, [*(300 + 8, 300 + 9)[-shared:], *"abcde"])
        assert solve(graph).weight == expected

    def test_a_hole_beside_an_interval_graph(self):
        pairs = families.heavy_tail(2000)
        graph = nx.disjoint_union(explicit_graph(pairs), nx.cycle_graph(5))
        assert solve(graph).weight == nx_lpig.solve(nx_lpig.IntervalGraph(pairs)).weight

    def test_a_path_that_misses_nothing_proves_itself(self):
        assert solve(nx.grid_2d_graph(20, 20), source=(7, 7), target=(10, 11)).weight == 400

    @pytest.mark.usefixtures("no_pruned_tables")
    def test_the_error_names_the_install_command(self):
        with pytest.raises(ImportError, match="pip install ortools"):
            solve(wide_graph(), weight="w")

    def test_self_loops_and_parallel_edges_are_ignored(self):
        graph = nx.MultiGraph([*nx.cycle_graph(4).edges, (0, 1), (2, 2), (2, 4), (2, 4), (4, 4)])
        assert solve(graph).weight == 5
        assert solve(graph, source=4, target=2).path == [4, 2]

    def test_weights_of_any_size_where_cp_sat_is_not_needed(self):
        weights = [10**50, 1, 10**50, 2, 10**50]
        graph = nx.complete_bipartite_graph([0, 2, 4], [1, 3])
        solution = solve(graph, node_weight=dict(enumerate(weights)), source=0, target=1)
        assert solution.weight == 2 * 10**50 + 3

    @pytest.mark.parametrize(
        ("graph", "nodes"), [(nx.karate_club_graph(), 25), (nx.les_miserables_graph(), 54)]
    )
    @pytest.mark.compiled
    def test_known_graphs(self, graph, nodes):
        assert solve(graph).weight == nodes

    def test_the_method_is_what_ran_whatever_was_asked(self):
        assert solve(nx.complete_bipartite_graph(3, 6), method="sweep").method == "tables"
        assert solve(nx.star_graph(30), method="sweep").method == "sweep"

    @pytest.mark.compiled
    def test_a_long_ladder_with_float_weights(self):
        """Each rung outweighs all the rails, so the path winds through every one."""
        graph = nx.ladder_graph(2000)
        for u, v, data in graph.edges(data=True):
            data["km"] = 0.1 + 1000 * (abs(u - v) > 1)
        solution = solve(graph, weight="km")
        assert solution.weight == float(2000 * Fraction(1000.1) + 1999 * Fraction(0.1))

    @pytest.mark.usefixtures("no_pruned_tables")
    def test_the_search_goes_on_until_it_is_stopped(self):
        graph, deadline, reports = wide_graph(), Deadline(10**6), []

        def expire_later(weight, bound):
            reports.append((weight, bound))
            if len(reports) == 30:
                deadline.expire()

        question = Question(
            graph, fallback=True, deadline=deadline, on_progress=expire_later, weight="w"
        )
        solution = question.path()
        assert nx.path_weight(graph, solution.path, "w") == solution.weight < solution.bound
        weights, bounds = map(list, zip(*reports))
        assert (weights, bounds) == (sorted(weights), sorted(bounds, reverse=True))

    def test_tables_that_do_not_fit_in_memory_leave_it_to_the_search(self, monkeypatch):
        monkeypatch.setattr(memory, "_ALWAYS_FITS", 0)
        monkeypatch.setattr(memory, "memory_budget", lambda: 10**5)
        solution = solve(nx.grid_2d_graph(7, 7), source=(3, 3))
        assert (solution.weight, solution.method) == (49, "search")


@pytest.mark.compiled
class TestWithOrtools:
    @pytest.fixture(autouse=True)
    def _ortools(self):
        pytest.importorskip("ortools")

    @pytest.mark.usefixtures("no_pruned_tables")
    def test_weights_of_more_bits_than_cp_sat_has(self):
        graph = wide_graph()
        small = solve(graph, weight="w", node_weight=[10**6] * 40)
        large = solve(graph, weight="w", node_weight=[2**90 + 1] * 40)
        assert large.method == "cp-sat"
        assert large.weight % (2**90 + 1) == small.weight % 10**6

    def test_floats_under_a_time_limit(self):
        graph = nx.gnm_random_graph(120, 170, seed=2)
        solution = solve(graph, node_weight=[0.1, 10] * 60, time_limit=600)
        scaled = solve(graph, node_weight=[1, 100] * 60)
        assert (solution.weight, solution.optimal) == (pytest.approx(scaled.weight / 10), True)

    @pytest.mark.usefixtures("no_pruned_tables")
    @pytest.mark.parametrize("name", ["cp-sat", "ThreadPoolExecutor"])
    def test_the_deadline_stops_each_thread(self, name, monkeypatch):
        monkeypatch.setattr(portfolio, "_THREADS_FROM", 0)
        graph, deadline = nx.gnm_random_graph(600, 900, seed=0), Deadline()

        def running():
            return [thread for thread in threading.enumerate() if thread.name.startswith(name)]

        def expire_in_it(weight, bound):
            if running():
                deadline.expire()

        question = Question(graph, fallback=True, deadline=deadline, on_progress=expire_in_it)
        solution = question.path()
        assert_path(graph, solution.path)
        assert solution.weight == len(solution.path) < solution.bound <= 600
        for thread in running():
            thread.join()

    @pytest.mark.usefixtures("no_pruned_tables")
    def test_a_part_too_large_for_memory(self, monkeypatch):
        monkeypatch.setattr(cp_sat, "_BYTES_PER_ARC", 10**15)
        with pytest.raises(nx_lpig.TooLargeError, match="time limit"):
            solve(wide_graph(), weight="w")
        assert solve(wide_graph(), weight="w", time_limit=0.1).path

    def test_ctrl_c_ends_the_threads_of_the_search(self):
        program = """if True:
            import signal, threading, networkx as nx, nx_lpig
            from nx_lpig.question.question import Question
            signal.signal(signal.SIGINT, signal.default_int_handler)
            def interrupt(weight, bound):
                if threading.active_count() > 1:
                    signal.raise_signal(signal.SIGINT)
            graph = nx.gnm_random_graph(3000, 4500, seed=0)
            try:
                Question(graph, fallback=True, on_progress=interrupt).path()
            except KeyboardInterrupt:
                print("threads:", threading.active_count())
        """
        assert run(program) == "threads: 1\n"

    def test_the_hash_seed_does_not_change_the_path(self):
        program = """if True:
            import networkx as nx, nx_lpig
            graph = nx.les_miserables_graph()
            for given in graph, graph.subgraph(list(graph)[10:40]):
                print(nx_lpig.longest_path(given, fallback=True, source="Valjean"))
        """
        assert run(program, PYTHONHASHSEED="1") == run(program, PYTHONHASHSEED="2")


def run(program, **variables):
    command, env = [sys.executable, "-c", program], os.environ | variables
    return subprocess.run(command, env=env, capture_output=True, text=True, check=True).stdout
