"""Undirected graphs. One that is narrow goes to the tables whole, and any other block by block."""

from dataclasses import replace

import networkx as nx
import numpy as np

from nx_lpig.core.arrays import IntArray, arange, inverse, stable_order
from nx_lpig.core.candidates import best_candidate
from nx_lpig.core.request import Answer, Request
from nx_lpig.core.sums import sum_by
from nx_lpig.solvers.network.between import path_between
from nx_lpig.solvers.network.blocks import Blocks, find_blocks
from nx_lpig.solvers.network.branches import Branches
from nx_lpig.solvers.network.network import Network
from nx_lpig.solvers.network.passes import Passes

_MANY_BLOCKS = 8  # from here on, it pays to try a component as one interval graph


def undirected_path(network: Network, request: Request) -> Answer:
    """Raises `NetworkXNoPath` if the ends are in different components."""
    network = network.unpacked()
    passes = Passes(replace(network, ends=()), request)
    source, target, *_ = *network.ends, None, None
    roots = arange(len(network)) if source is None else np.array([source])
    blocks = find_blocks(network.graph, roots)
    if source is not None and target is not None:
        if blocks.root[target] != source:
            raise nx.NetworkXNoPath
        return path_between(passes, blocks, source, target)
    is_forest = len(blocks.members) == len(blocks.top)  # which is quicker by its bridges
    if len(blocks.top) > 1 and not is_forest and (found := passes.solve_if_narrow(network)):
        return found
    return _free_path(passes, blocks) if source is None else _path_from(passes, blocks, source)


def undirected_cycle(network: Network, request: Request) -> Answer:
    """A cycle lies within one block."""
    blocks = find_blocks(network.graph, arange(len(network)))
    parts = [blocks.nodes(block) for block in np.flatnonzero(blocks.sizes() > 1).tolist()]
    return Passes(network.unpacked(), request).heaviest_cycle(parts)


def _path_from(passes: Passes, blocks: Blocks, source: int) -> Answer:
    network = passes.network
    if network.model is not None:
        blocks = blocks.grouped(_hanging_groups(blocks))
    total = network.share_of_ceiling[blocks.root == source].sum()
    alone = network.answer([source], "", int(total))
    return passes.run(lambda _: Branches(passes, blocks).path_from(source), alone)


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


def _free_path(passes: Passes, blocks: Blocks) -> Answer:
    network = passes.network
    blocks = _rooted_in_largest(network, blocks)
    starts = blocks.component_offsets()
    roots = blocks.root[blocks.top[starts[:-1]]]
    bounds = sum_by(blocks.root, network.share_of_ceiling, len(network))[roots].tolist()

    def one_pass(best: Answer) -> Answer:
        branches = Branches(passes, blocks)

        def attempt(component: int, request: Request) -> Answer:
            start, stop = starts[component : component + 2]
            offsets = blocks.offsets[start : stop + 1]
            if np.count_nonzero(np.diff(offsets) > 1) >= _MANY_BLOCKS and not request.expired():
                nodes = np.append(roots[component], blocks.members[offsets[0] : offsets[-1]])
                if found := passes.solve_if_interval(nodes, request):
                    return found
            return branches.free_path(range(start, stop), request)

        return best_candidate(bounds, attempt, best, passes.request)

    return passes.run(one_pass, network.answer(network.lone_node(), "", network.ceiling))


def _rooted_in_largest(network: Network, blocks: Blocks) -> Blocks:
    """The blocks, with each component's largest last. That one is solved once, and others twice."""
    if len(blocks.top) in (1, len(blocks.members)):
        return blocks
    tops = blocks.top[np.argsort(-blocks.sizes(), kind="stable")]
    blocks = find_blocks(network.graph, np.append(tops, arange(len(network))))
    roots = blocks.root[blocks.top]
    size_at_root = np.where(blocks.top == roots, blocks.sizes(), 0)
    return blocks.grouped(inverse(stable_order(roots, size_at_root)))
