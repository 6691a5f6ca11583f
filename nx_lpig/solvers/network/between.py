"""Two fixed ends: only the blocks between them matter, and each is solved on its own."""

import functools
import itertools
from dataclasses import replace

import numpy as np

from nx_lpig.core.arrays import full
from nx_lpig.core.request import Answer
from nx_lpig.solvers.network.blocks import Blocks
from nx_lpig.solvers.network.passes import Passes


def path_between(passes: Passes, blocks: Blocks, source: int, target: int) -> Answer:
    """The heaviest path from `source`, the root of `blocks`, to `target`."""
    network, legs = passes.network, _legs(blocks, target)
    if len(legs) > 1 and (found := _all_at_once(passes, blocks, legs, (source, target))):
        return found
    if network.model is not None and len(legs) > 3:
        # The ends of the inner blocks are cut nodes, which take leaves. One call does for them all.
        group = full(len(blocks.top), -1)
        group[list(legs)] = [0, *[1] * (len(legs) - 2), 2]
        blocks = blocks.grouped(group)
        legs = _legs(blocks, target)
    ceilings, climb, weight = blocks.ceilings(network), blocks.climbs(network), network.node_weight
    weights = {b: int(weight[leg[0]]) + sum(climb[v] for v in leg[1:]) for b, leg in legs.items()}
    bounds = {
        block: ceilings[block] if blocks.has_cycle(block) else weights[block] for block in legs
    }
    # Each leg starts where the one before it ends.
    twice = int(weight[[leg[0] for leg in legs.values()]].sum() - weight[source])

    def report(other_weight: int, other_bound: int, weight: int, bound: int) -> None:
        passes.report(other_weight + weight, other_bound + bound)

    def joined() -> Answer:
        path = itertools.chain([source], *(leg[1:] for leg in reversed(legs.values())))
        weight, bound = sum(weights.values()) - twice, sum(bounds.values()) - twice
        return Answer(np.fromiter(path, np.int64), weight, bound, "")

    def one_pass(best: Answer) -> Answer:
        weight, bound = best.weight, best.bound
        for block, leg in legs.items():
            if weights[block] == bounds[block] or passes.request.expired():
                continue
            weight, bound = weight - weights[block], bound - bounds[block]
            nodes = blocks.nodes(block)
            request = replace(
                passes.request,
                target=passes.request.target - bound,
                report=functools.partial(report, weight, bound),
            )
            if found := passes.solve(nodes, request, ends=(0, int((nodes == leg[-1]).argmax()))):
                bounds[block] = min(bounds[block], found.bound)
                if found.weight > weights[block]:
                    legs[block], weights[block] = found.path.tolist(), found.weight
            weight, bound = weight + weights[block], bound + bounds[block]
        return joined()

    return passes.run(one_pass, joined())


def _all_at_once(
    passes: Passes, blocks: Blocks, legs: dict[int, list[int]], ends: tuple[int, int]
) -> Answer | None:
    if passes.network.model is not None:
        return None
    nodes = np.append(ends[0], np.flatnonzero(np.isin(blocks.homes(), [*legs])))
    network = replace(passes.network.induced(nodes), ends=(0, int((nodes == ends[1]).argmax())))
    found = passes.solve_if_narrow(network)
    return found and found._replace(path=nodes[found.path])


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
