"""Undirected graphs. One that is narrow goes to the tables whole, and any other block by block."""

import numpy as np

from nx_lpig.core.arrays import IntArray, arange, inverse, stable_order
from nx_lpig.core.incumbent import Incumbent, best_first
from nx_lpig.core.query import Query
from nx_lpig.core.sums import sum_by
from nx_lpig.solvers.network.between import path_between
from nx_lpig.solvers.network.blocks import Blocks, find_blocks
from nx_lpig.solvers.network.branches import Branches
from nx_lpig.solvers.network.interval_network import IntervalNetwork
from nx_lpig.solvers.network.network import Network
from nx_lpig.solvers.network.part import Part
from nx_lpig.solvers.network.passes import Passes, solve_if_narrow

_MANY_BLOCKS = 8  # from here on, it pays to try a component as one interval graph


def undirected_path(network: Network, query: Query, best: Incumbent) -> None:
    if isinstance(network, IntervalNetwork) and query.ends:
        nodes = network.component_of(query.ends[0])
        ends = tuple(place for end in query.ends for place in np.flatnonzero(nodes == end).tolist())
        if len(ends) < len(query.ends):
            return best.settle()
        # The interval solver nearly always settles it in one piece, and far sooner than by blocks.
        whole = Part(network.induced(nodes).unpacked(), query.renewed(len(nodes), ends))
        whole.start(best.part(nodes.__getitem__))
        if best.is_settled or (best.is_found and best.is_over):
            return
    network = network.unpacked()
    passes = Passes(network, query, best)
    blocks = find_blocks(network.graph, np.array(query.ends[:1] or arange(len(network))))
    if not query.free_ends:
        return path_between(passes, blocks)
    best.tighten(int(network.share_of_ceiling[blocks.root >= 0].sum()))
    network.offer(network.lone_node(query), query, best)
    is_forest = len(blocks.members) == len(blocks.top)  # which is quicker by its bridges
    if len(blocks.top) > 1 and not is_forest and solve_if_narrow(network, query, best):
        return
    if not query.ends:
        return _free_path(passes, _rooted_in_largest(network, blocks))
    if isinstance(network, IntervalNetwork):
        blocks = blocks.grouped(_hanging_groups(blocks))
    passes.run(lambda: Branches(passes, blocks).solve(range(len(blocks.top)), best))


def undirected_cycle(network: Network, query: Query, best: Incumbent) -> None:
    """A cycle lies within one block."""
    blocks = find_blocks(network.graph, arange(len(network)))
    parts = [blocks.nodes(block) for block in np.flatnonzero(blocks.sizes() > 1).tolist()]
    Passes(network.unpacked(), query, best).heaviest_cycle(parts)


def _hanging_groups(blocks: Blocks) -> IntArray:
    """Group the blocks by the node of the last one from which they hang.

    In an interval graph each such group stays interval with a leaf on that node.
    """
    last = len(blocks.top) - 1
    top, home = blocks.top.tolist(), blocks.homes().tolist()
    group = [len(home)] * len(top)
    for block in reversed(range(last)):
        above = home[top[block]]
        group[block] = top[block] if above in (-1, last) else group[above]
    return np.array(group, np.int64)


def _free_path(passes: Passes, blocks: Blocks) -> None:
    network, starts = passes.network, blocks.component_offsets()
    roots = blocks.root[blocks.top[starts[:-1]]]
    bounds = sum_by(blocks.root, network.share_of_ceiling, len(network))[roots].tolist()

    def one_pass() -> None:
        branches = Branches(passes, blocks)

        def attempt(component: int, best: Incumbent) -> None:
            start, stop = starts[component : component + 2]
            offsets = blocks.offsets[start : stop + 1]
            if np.count_nonzero(np.diff(offsets) > 1) >= _MANY_BLOCKS and not best.is_over:
                nodes = np.append(roots[component], blocks.members[offsets[0] : offsets[-1]])
                if passes.solve_if_interval(nodes, best):
                    return
            branches.solve(range(start, stop), best)

        best_first(bounds, attempt, passes.best)

    passes.run(one_pass)


def _rooted_in_largest(network: Network, blocks: Blocks) -> Blocks:
    """The blocks, with each component's largest last. That one is solved once, and others twice."""
    if len(blocks.top) in (1, len(blocks.members)):
        return blocks
    tops = blocks.top[np.argsort(-blocks.sizes(), kind="stable")]
    blocks = find_blocks(network.graph, np.append(tops, arange(len(network))))
    roots = blocks.root[blocks.top]
    size_at_root = np.where(blocks.top == roots, blocks.sizes(), 0)
    return blocks.grouped(inverse(stable_order(roots, size_at_root)))
