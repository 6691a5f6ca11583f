"""Two fixed ends: only the blocks between them matter, and each is solved on its own."""

import itertools

import numpy as np

from nx_lpig.core.arrays import BoolArray, IntArray, full
from nx_lpig.solvers.network.blocks import Blocks
from nx_lpig.solvers.network.interval_network import IntervalNetwork
from nx_lpig.solvers.network.passes import Passes, solve_if_narrow


def path_between(passes: Passes, blocks: Blocks) -> None:
    """The blocks are rooted in the source."""
    network, best, (source, target) = passes.network, passes.best, passes.query.ends
    if blocks.root[target] != source:
        return best.settle()
    legs = _legs(blocks, target)
    if isinstance(network, IntervalNetwork) and len(legs) > 3:
        # The ends of the inner blocks are cut nodes, which take leaves. One call does for them all.
        group = full(len(blocks.top), -1)
        group[list(legs)] = [0, *[1] * (len(legs) - 2), 2]
        blocks = blocks.grouped(group)
        legs = _legs(blocks, target)
    elif len(legs) > 1 and _solve_at_once(passes, np.isin(blocks.homes(), [*legs])):
        return
    ceilings, climb, weight = blocks.ceilings(network), blocks.climbs(network), network.node_weight
    weights = {b: int(weight[leg[0]]) + sum(climb[v] for v in leg[1:]) for b, leg in legs.items()}
    bounds = {b: ceilings[b] if blocks.has_cycle(b) else weights[b] for b in legs}
    # Each leg starts where the one before it ends.
    twice = int(weight[[leg[0] for leg in legs.values()]].sum() - weight[source])

    def joined(_: object = None) -> IntArray:
        path = itertools.chain([source], *(leg[1:] for leg in reversed(legs.values())))
        return np.fromiter(path, np.int64)

    def one_pass() -> None:
        weight, bound = sum(weights.values()) - twice, sum(bounds.values()) - twice
        best.tighten(bound)
        best.offer(joined, weight)
        for block, leg in legs.items():
            if weights[block] == bounds[block] or best.is_over:
                continue
            weight, bound = weight - weights[block], bound - bounds[block]
            found = best.part(joined, gain=weight, doubt=bound - weight)
            found.tighten(bounds[block])
            found.offer(np.array(leg), weights[block])
            nodes = blocks.nodes(block)
            passes.solve(nodes, found, ends=(0, int((nodes == leg[-1]).argmax())))
            legs[block], weights[block], bounds[block] = (
                found.path.tolist(),
                found.weight,
                found.bound,
            )
            weight, bound = weight + weights[block], bound + bounds[block]

    passes.run(one_pass)


def _solve_at_once(passes: Passes, is_between: BoolArray) -> bool:
    source, target = passes.query.ends
    nodes = np.append(source, np.flatnonzero(is_between))
    query = passes.query.renewed(len(nodes), (0, int((nodes == target).argmax())))
    return solve_if_narrow(
        passes.network.induced(nodes), query, passes.best.part(nodes.__getitem__)
    )


def _legs(blocks: Blocks, node: int) -> dict[int, list[int]]:
    """For each block from `node` up to the root, the search tree's way down through it."""
    parent, home, top = blocks.parent.tolist(), blocks.homes().tolist(), blocks.top.tolist()
    legs = {}
    while (block := home[node]) >= 0:
        upward = [node]
        while node != top[block]:
            upward.append(node := parent[node])
        legs[block] = upward[::-1]
    return legs
