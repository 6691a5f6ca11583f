import copy
import datetime as dt
import itertools
import pickle
import random
from decimal import Decimal
from fractions import Fraction

import numpy as np
import oracles
import pandas as pd
import pytest

import nx_lpig
from nx_lpig import IntervalGraph, InvalidInputError

NOON = dt.datetime(2024, 1, 1, 12)
HOUR, DAY = dt.timedelta(hours=1), dt.timedelta(days=1)

# How to write a whole number as an end, and a number of halves as a slack.
SCALES = {
    "int": (int, lambda halves: halves / 2),
    "huge int": (lambda x: 2**70 + x, lambda halves: halves / 2),
    "int64's edge": (lambda x: 2**63 - 90 + x, lambda halves: Fraction(halves, 2)),
    "float": (float, lambda halves: halves / 2),
    "tenths": (lambda x: x / 10, lambda halves: Decimal(halves) / 20),
    "decimal": (lambda x: Decimal(x) / 10, lambda halves: halves / 20),
    "date": (lambda x: dt.date.max - (89 - x) * DAY, lambda halves: halves * DAY / 2),
    "ISO text": (lambda x: str(NOON + x * HOUR), lambda halves: halves * HOUR / 2),
    "time": (lambda x: dt.time(x // 60, x % 60), lambda halves: halves * HOUR / 120),
    "numpy": (lambda x: np.datetime64(x, "D"), lambda halves: np.timedelta64(12 * halves, "h")),
    "pandas": (lambda x: pd.Timestamp(x, tz="UTC"), lambda halves: pd.Timedelta(halves // 2)),
}


@pytest.mark.parametrize("scale", SCALES)
@pytest.mark.parametrize("closed", ["both", "left", "right", "neither"])
def test_slack_moves_every_right_end(scale, closed):
    rng, (end, amount) = random.Random(scale + closed), SCALES[scale]
    for halves in (-6, -2, 0, 2, 4) if scale == "pandas" else (-6, -3, -1, 0, 1, 2, 5):
        pairs, groups = oracles.random_pairs(rng, 10), rng.choices("aab", k=10)
        moved = [(a, b + Fraction(halves, 2)) for a, b in pairs]
        edges = [
            (u, v)
            for u, v in itertools.combinations(range(10), 2)
            if groups[u] == groups[v] and oracles.overlap(moved[u], moved[v], closed)
        ]
        given = [(end(a), end(b)) for a, b in pairs]
        options = {"closed": closed, "slack": amount(halves)}
        graph = IntervalGraph(given, groups=groups, **options)
        grown = IntervalGraph(**options)
        for node, pair in enumerate(given):
            grown.add_interval(node, *pair, group=groups[node])
        frame = pd.DataFrame(given, columns=["start", "end"]).assign(g=groups)
        for other in (
            graph,
            grown,
            IntervalGraph.from_pandas(frame, group="g", **options),
            graph.copy(),
            copy.copy(graph),
            graph.subgraph(graph),
            pickle.loads(pickle.dumps(grown)),
        ):
            assert other.slack == amount(halves)
            assert list(other.to_networkx().edges) == edges
            assert [(u, v) for u in other for v in other[u] if u < v] == edges
            assert [interval for _, interval in other.nodes(data="interval")] == given
        hits = [v for v in graph if oracles.overlap(moved[v], moved[0], closed)]
        assert graph.overlapping(*given[0]) == hits
        holding = [v for v in graph if pairs[0][1] in pd.Interval(*pairs[v], closed)]
        assert graph.at(given[0][1]) == holding
        path = nx_lpig.longest_path(graph, interval="interval")
        assert len(path) == oracles.best_weight(graph.to_networkx())


@pytest.mark.parametrize(
    ("pair", "slack"),
    [
        *(((0, 1), bad) for bad in ("1", True, float("nan"), float("inf"), Decimal("NaN"), DAY)),
        *(((NOON, NOON), bad) for bad in (1, "1d", pd.NaT, np.timedelta64(1, "M"))),
        (("a", "b"), 1),
        (((0, 1), (0, 2)), 1),
    ],
)
def test_a_slack_that_does_not_fit_the_ends(pair, slack):
    with pytest.raises(InvalidInputError, match="slack"):
        IntervalGraph([pair], slack=slack)
    with pytest.raises(InvalidInputError, match="slack"):
        IntervalGraph(slack=slack).add_interval(0, *pair)
