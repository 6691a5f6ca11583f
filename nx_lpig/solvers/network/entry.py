"""The way in: from a network and its ends to the method for its kind."""

from dataclasses import replace

from nx_lpig.core.request import Answer, Request
from nx_lpig.solvers.network.directed import directed_cycle, directed_path
from nx_lpig.solvers.network.network import Network
from nx_lpig.solvers.network.undirected import undirected_cycle, undirected_path


def find_path(
    network: Network, request: Request, source: int | None = None, target: int | None = None
) -> Answer:
    """Raises `NetworkXNoPath` if no path leads from the source to the target."""
    if not len(network) or (source is not None and source == target):
        return network.unpacked().answer([] if source is None else [source], "depth-first")
    if source is None and target is not None:
        found = find_path(network.reversed(), request, target)
        return found._replace(path=found.path[::-1])
    network = replace(network, ends=tuple(end for end in (source, target) if end is not None))
    return (directed_path if network.directed else undirected_path)(network, request)


def find_cycle(network: Network, request: Request) -> Answer:
    """The answer is empty if there is no cycle."""
    find = directed_cycle if network.directed else undirected_cycle
    return find(replace(network, closed=True), request)
