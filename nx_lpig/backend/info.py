"""What networkx reads on every import, to list its backends. This module imports nothing."""

FUNCTIONS = (
    "articulation_points",
    "biconnected_components",
    "bridges",
    "chordal_graph_cliques",
    "chordal_graph_treewidth",
    "clustering",
    "connected_components",
    "diameter",
    "find_cliques",
    "has_path",
    "interval_graph",
    "is_at_free",
    "is_chordal",
    "is_connected",
    "is_perfect_graph",
    "max_weight_clique",
    "number_connected_components",
    "shortest_path",
    "shortest_path_length",
    "single_source_shortest_path_length",
    "triangles",
)


def get_info() -> dict[str, object]:
    return {
        "backend_name": "lpig",
        "project": "nx-lpig",
        "package": "nx_lpig",
        "short_summary": "Near-linear algorithms for interval graphs.",
        "functions": {name: {} for name in FUNCTIONS},
    }
