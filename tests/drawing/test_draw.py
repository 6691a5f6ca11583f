import datetime
import io
import itertools
import random

import families
import networkx as nx
import numpy as np
import oracles
import pandas as pd
import pytest
from matplotlib.dates import ConciseDateFormatter
from matplotlib.figure import Figure

import nx_lpig
from nx_lpig.drawing.layout import lay_out


def rendered(graph, path=None):
    figure = Figure()
    ax = nx_lpig.draw(graph, path, ax=figure.add_subplot())
    figure.savefig(io.BytesIO(), format="png", dpi=30)
    return ax


@pytest.mark.parametrize("seed", range(10))
def test_lanes_are_as_few_as_possible_and_hold_no_overlap(seed):
    graph = oracles.explicit_graph(oracles.random_pairs(random.Random(seed), 30))
    lane = lay_out(graph).lane
    assert all(lane[u] != lane[v] for u, v in graph.edges)
    assert lane.max() + 1 == max(map(len, nx.find_cliques(graph)))


def test_the_thread_visits_the_bars_in_order():
    pairs = oracles.random_pairs(random.Random(1), 20)
    graph = nx_lpig.IntervalGraph(pairs)
    path, lane = nx_lpig.longest_path(graph), lay_out(graph).lane
    grey, colored, thread = rendered(graph, path).collections
    assert (len(grey.get_paths()), len(colored.get_paths())) == (20 - len(path), len(path))
    (points,) = thread.get_segments()
    for node, (x, y) in zip(np.repeat(path, 2), points, strict=True):
        assert pairs[node][0] <= x <= pairs[node][1]
        assert y == lane[node]


def test_the_view_closes_in_on_a_short_path():
    pairs = families.k_long(3000, 0)
    graph = nx_lpig.IntervalGraph(pairs)
    low, high = rendered(graph).get_xlim()
    assert high - low < 300_000 / 4
    assert all(low < pairs[v][0] < pairs[v][1] < high for v in nx_lpig.longest_path(graph))


@pytest.mark.parametrize(
    ("ends", "is_date"),
    [
        ([datetime.date(2020, 1, day) for day in (1, 5, 9)], True),
        (list(pd.date_range("2020", periods=3, tz="Asia/Tokyo")), True),
        (list(np.arange(3).astype("datetime64[D]")), True),
        ([datetime.time(hour) for hour in (1, 5, 9)], True),
        ([datetime.timedelta(hours=hour) for hour in (1, 5, 9)], False),
        ([-float("inf"), 0, float("inf")], False),
        ([10**30, 10**30 + 1, 10**30 + 2], False),
        ([0, 1, 10**400], False),
        ([7, 7, 7], False),
        (list("abc"), False),
    ],
)
def test_every_kind_of_end(ends, is_date):
    implicit = nx_lpig.IntervalGraph(itertools.pairwise(ends), groups=["$\\bad$"] * 2)
    for graph in (implicit, implicit.to_networkx()):
        ax = rendered(graph)
        assert isinstance(ax.xaxis.get_major_formatter(), ConciseDateFormatter) == is_date
        assert np.isfinite(ax.get_xlim()).all()


def test_nothing_to_highlight():
    assert not rendered(nx.Graph()).collections
    assert not rendered(nx.path_graph(3), []).lines


@pytest.mark.parametrize("path", [[0, 2], [0, 9], [0, 1, 0]])
def test_only_a_path_is_drawn(path):
    with pytest.raises(nx_lpig.InvalidInputError, match="path"):
        rendered(nx.path_graph(3), path)
