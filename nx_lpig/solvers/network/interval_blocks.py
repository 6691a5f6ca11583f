"""Hand a part that is an interval graph to the interval solver, since its cliques are wide."""

from dataclasses import replace

import numpy as np

from nx_lpig.core.adjacency import Adjacency
from nx_lpig.core.arrays import arange
from nx_lpig.core.model import CliqueModel
from nx_lpig.core.request import Answer, Request
from nx_lpig.core.widths import packed
from nx_lpig.recognition.recognize import model_from_edges
from nx_lpig.solvers.interval import components
from nx_lpig.solvers.interval.fixed_ends import leaves
from nx_lpig.solvers.interval.fixed_ends.ends_and_bonuses import solve_ends
from nx_lpig.solvers.interval.fixed_ends.problem import Problem
from nx_lpig.solvers.network.network import Network


def with_model(network: Network) -> Network | None:
    """The network with its clique model, if it has one and only its nodes have weights."""
    if network.model is not None:
        return network
    model = model_from_edges(network.graph) if network.has_plain_edges else None
    return None if model is None else replace(network, model=model)


def solve(network: Network, request: Request) -> Answer:
    """The network has a model. Ends that take no leaf may leave a gap, and an empty path."""
    assert network.model is not None
    if network.closed:
        weight = packed(network.node_weight)
        return components.find_cycle(network.model, weight, replace(request, target=0))
    return solve_ends(_problem(network, network.model), request)


def solve_with_leaves(network: Network, request: Request) -> Answer | None:
    """The heaviest path, if a leaf for each end and each bonus leaves an interval graph."""
    if not network.has_plain_edges or network.closed:
        return None
    stems, edges = np.array(network.stems(), np.int64), network.edges
    size = len(network) + len(stems)
    one, other = np.append(edges.tail, stems), np.append(edges.head, arange(size)[len(network) :])
    model = model_from_edges(Adjacency.from_edges(size, one, other))
    return None if model is None else leaves.solve_leafy(model, _problem(network, model), request)


def _problem(network: Network, model: CliqueModel) -> Problem:
    stems = network.after.nonzero()[0]
    bonus = dict(zip(stems.tolist(), network.after[stems].tolist()))
    return Problem(model, network.node_weight, network.ends, bonus)
