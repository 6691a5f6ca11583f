"""The way in to the solver for networks."""

from nx_lpig.core.incumbent import Incumbent
from nx_lpig.core.query import Query
from nx_lpig.solvers.interval import entry as interval
from nx_lpig.solvers.network.demands import with_end_nodes, with_heavy_nodes
from nx_lpig.solvers.network.directed import directed_cycle, directed_path
from nx_lpig.solvers.network.interval_cases import solve_by_cases
from nx_lpig.solvers.network.interval_network import IntervalNetwork
from nx_lpig.solvers.network.network import Network
from nx_lpig.solvers.network.undirected import undirected_cycle, undirected_path


def solve(network: Network, query: Query, best: Incumbent) -> None:
    """If the query has no answer, `best` ends settled and without a path."""
    best.log.method = "depth-first"
    if query.through:
        solve(*with_heavy_nodes(network, query, best))
    elif isinstance(network, IntervalNetwork) and (query.choices or network.floor):
        solve_by_cases(network, query, best, solve)
    elif isinstance(network, IntervalNetwork) and not query.ends:
        interval.solve(network.weighted_model(), query, best)
    elif query.choices:
        solve(*with_end_nodes(network, query, best))
    elif query.closed:
        (directed_cycle if network.directed else undirected_cycle)(network, query, best)
    elif len(set(query.ends)) < len(query.ends):  # from a node to itself
        network.unpacked().offer(query.ends[:1], query, best)
        best.settle()
    else:
        (directed_path if network.directed else undirected_path)(network, query, best)
