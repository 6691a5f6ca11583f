"""Every networkx function of a graph gives the same on an IntervalGraph as on the explicit graph.

Two equal exceptions prove little, so each function must answer on at least one sample, or be listed
in NOT_COVERED.
"""

import inspect
import itertools
import random
import warnings
from collections.abc import Iterable, Iterator, Mapping

import networkx as nx
import numpy as np
import pytest

import nx_lpig
from nx_lpig.backend.info import FUNCTIONS

SAMPLES = {
    "nested": [(0, 9), (1, 2), (2, 4), (5, 6), (7, 10), (9, 12), (3, 7)],
    "path": [(i, i + 1) for i in range(6)],
    "clique": [(i, i + 9) for i in range(7)],
}
EVEN, ODD = {0, 2, 4, 6}, {1, 3, 5}

# For the parameters that have no default, and for `seed`.
ARGUMENTS = {
    **dict.fromkeys(["source", "s", "u", "n", "node", "root", "_s", "start", "center"], 1),
    **dict.fromkeys(["target", "t", "v", "_t"], 5),
    **dict.fromkeys(["nodes", "nbunch", "S", "sources", "nbunch1", "terminal_nodes"], (1, 2, 5)),
    **dict.fromkeys(["C", "center_nodes", "targets", "row_order"], (0, 4)),
    **dict.fromkeys(["k", "l", "distance", "number_of_sets", "threshold", "walk_length"], 2),
    **dict.fromkeys(["max_size", "radius", "sample_size", "stretch"], 3),
    **dict.fromkeys(["communities", "partition"], (EVEN, ODD)),
    **dict.fromkeys(["cover", "matching"], ((0, 1), (2, 3), (4, 5))),
    "alpha": 0.5,
    "attribute": "community",
    "edge": (0, 1),
    "edges": ((0, 1),),
    "init_cycle": "greedy",
    "mapping": {0: "zero"},
    "name": "interval",
    "node_attributes": ("community",),
    "num_colors": 7,
    "path": (0, 1, 2),
    "seed": 0,
    "value": abs,
    "values": {0: "zero"},
}
ARGUMENTS_OF = {
    "full_join": {"rename": ("G", "H")},
    "union": {"rename": ("G", "H")},
    "geometric_edges": {"pos_name": "interval"},
    "is_bipartite_node_set": {"nodes": ODD},
    "panther_vector_similarity": {"D": 3, "k": 3},
    "rich_club_coefficient": {"normalized": False},
    "set_node_attributes": {"name": "word"},
    "to_vertex_cover": {"matching": {0: 1, 1: 0, 2: 3, 3: 2, 4: 5, 5: 4}},
}
GRAPH_NAMES = ("G", "G1", "graph")
OTHER_GRAPH_NAMES = ("H", "G2")

NOT_COVERED = {
    "tested in test_backend.py, since ties may fall differently": " ".join(FUNCTIONS),
    "edit edges, which an IntervalGraph refuses": """
        connected_double_edge_swap double_edge_swap set_edge_attributes
    """,
    "need a bipartite cycle, which no interval graph has": "maximal_extendability",
    "need attributes on the edges": """
        cost_of_flow find_negative_cycle gomory_hu_tree max_flow_min_cost path_weight
    """,
    "need a graph read from GEXF": "relabel_gexf_graph",
    "need another package or backend": """
        chromatic_polynomial leiden_communities leiden_partitions tutte_polynomial
    """,
    "need a directed graph": """
        all_pairs_lowest_common_ancestor all_topological_sorts all_triads all_triplets antichains
        asadpour_atsp attracting_components capacity_scaling cd_index compute_v_structures
        condensation d_separated dag_longest_path dag_longest_path_length dag_to_branching
        directed_combinatorial_laplacian_matrix directed_edge_swap directed_laplacian_matrix
        directed_modularity_matrix dominance_frontiers find_minimal_d_separator flow_hierarchy
        group_in_degree_centrality group_out_degree_centrality immediate_dominators
        in_degree_centrality is_aperiodic is_arborescence is_attracting_component is_branching
        is_d_separator is_minimal_d_separator is_semiconnected is_strongly_connected is_tournament
        is_weakly_connected kosaraju_strongly_connected_components lexicographical_topological_sort
        lowest_common_ancestor magnetic_laplacian_matrix magnetic_spectrum
        maximum_spanning_arborescence min_cost_flow min_cost_flow_cost minimal_d_separator
        minimum_spanning_arborescence moral_graph network_simplex number_attracting_components
        number_strongly_connected_components number_weakly_connected_components
        out_degree_centrality random_triad recursive_simple_cycles reverse reverse_view
        stochastic_graph strongly_connected_components topological_generations topological_sort
        transitive_closure_dag transitive_reduction tree_all_pairs_lowest_common_ancestor tree_data
        triad_type triadic_census triads_by_type trophic_differences trophic_incoherence_parameter
        trophic_levels weakly_connected_components
    """,
}
# These give a picture or a file rather than a value.
NOT_COVERED_PREFIXES = ("apply_matplotlib", "display", "draw", "write_")
MOST_ITEMS = 200  # some generators, such as random_walk, never end


def functions():
    left_out = " ".join(NOT_COVERED.values()).split()
    for module in (nx, nx.approximation, nx.community, nx.connectivity, nx.tree, nx.bipartite):
        for name, function in vars(module).items():
            if inspect.isfunction(function) and not name.startswith(("_", *NOT_COVERED_PREFIXES)):
                parameters = inspect.signature(function).parameters
                if name not in left_out and next(iter(parameters), None) in GRAPH_NAMES:
                    yield function


def implicit(pairs):
    graph = nx_lpig.IntervalGraph(pairs)
    for node, data in graph.nodes.items():
        data.update(dict.fromkeys(["bipartite", "community", "subset"], node % 2))
    return graph


def explicit(pairs):
    return implicit(pairs).to_networkx()


def plain_data(value):
    if isinstance(value, nx.Graph):
        return value.is_directed(), plain_data(value.nodes.data()), plain_data(value.edges.data())
    if isinstance(value, float | complex):
        return repr(np.round(value, 5) + 0)
    if hasattr(value, "toarray"):
        return plain_data(value.toarray())
    if hasattr(value, "to_dict"):
        return plain_data(value.to_dict())
    if isinstance(value, Mapping):
        return {repr(key): plain_data(item) for key, item in value.items()}
    if isinstance(value, Iterator):
        value = itertools.islice(value, MOST_ITEMS)
    if isinstance(value, Iterable) and not isinstance(value, str | bytes):
        return [plain_data(item) for item in value]
    return value if type(value).__eq__ is not object.__eq__ else type(value)


def outcome(function, graph, other):
    """The error, or the answer. For a function that returns nothing, that is the graph."""
    given = {
        **ARGUMENTS,
        **dict.fromkeys(GRAPH_NAMES, graph),
        **dict.fromkeys(OTHER_GRAPH_NAMES, other),
    }
    arguments = {
        name: given[name]
        for name, parameter in inspect.signature(function).parameters.items()
        if name in given and (parameter.default is parameter.empty or name == "seed")
    } | ARGUMENTS_OF.get(function.__name__, {})
    graph = arguments.pop(next(iter(arguments)))  # some take it by position only
    random.seed(0)
    np.random.seed(0)  # noqa: NPY002 (networkx draws from the global generators)
    try:
        with warnings.catch_warnings(action="ignore"):
            answer = function(graph, **arguments)
            return {"answer": plain_data(graph if answer is None else answer)}
    except Exception as error:
        return {"error": repr(error)}


@pytest.mark.parametrize("function", dict.fromkeys(functions()), ids=lambda f: f.__name__)
def test_same_as_on_the_explicit_graph(function):
    takes_two = set(OTHER_GRAPH_NAMES) & set(inspect.signature(function).parameters)
    errors = []
    for pairs in SAMPLES.values():
        expected = outcome(function, explicit(pairs), explicit(pairs))
        for other in (explicit, implicit) if takes_two else (explicit,):
            assert outcome(function, implicit(pairs), other(pairs)) == expected
        if "answer" in expected:
            return
        errors.append(expected["error"])
    pytest.fail(f"give it arguments that work, or list it in NOT_COVERED: {errors}")


def test_lists_of_graphs_and_writers():
    graph = nx_lpig.IntervalGraph(SAMPLES["nested"])
    plain = graph.to_networkx()
    for other in (graph, nx.path_graph(3)):
        ours, theirs = nx.disjoint_union_all([graph, other]), nx.disjoint_union_all([plain, other])
        assert nx.utils.graphs_equal(ours, theirs)
    assert list(nx.generate_gml(graph)) == list(nx.generate_gml(plain))
    assert nx.utils.graphs_equal(nx.Graph(graph), plain)
