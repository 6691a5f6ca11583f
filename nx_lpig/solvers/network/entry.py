"""The way in to the solver for networks."""

from nx_lpig.core.incumbent import Incumbent
from nx_lpig.core.query import Query
from nx_lpig.solvers.network.directed import directed_cycle, directed_path
from nx_lpig.solvers.network.network import Network
from nx_lpig.solvers.network.undirected import undirected_cycle, undirected_path


def solve(network: Network, query: Query, best: Incumbent) -> None:
    """If the query has no answer, `best` ends settled and without a path."""
    best.log.method = "depth-first"
    if query.closed:
        (directed_cycle if network.directed else undirected_cycle)(network, query, best)
    elif len(set(query.ends)) < len(query.ends):  # from a node to itself
        network.unpacked().offer(query.ends[:1], query, best)
        best.settle()
    else:
        (directed_path if network.directed else undirected_path)(network, query, best)
