import datetime
import io
import itertools
import math
import random

import families
import networkx as nx
import numpy as np
import oracles
import pandas as pd
import pytest
from matplotlib import pyplot
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.dates import ConciseDateFormatter, date2num
from matplotlib.figure import Figure
from matplotlib.text import Text

import nx_lpig
from nx_lpig.drawing.picture import fill, geometry_of
from nx_lpig.drawing.spans import near_range
from nx_lpig.drawing.style import Route

ROOMY, CRAMPED = 9, 1  # inches: with and without the height for a row a node


def rendered(graph, path=None, height=ROOMY, **options):
    figure = Figure(figsize=(10, height))
    ax = nx_lpig.draw(graph, path, ax=figure.add_subplot(), **options)
    figure.savefig(io.BytesIO(), format="png", dpi=30)
    return ax


def bars(ax):
    """The left, right and middle height of each: the grey ones, then the path's in order."""
    collections = (c for c in ax.collections if isinstance(c, PolyCollection))
    boxes = (shape.get_extents() for c in collections for shape in c.get_paths())
    return [(box.x0, box.x1, round((box.y0 + box.y1) / 2, 6)) for box in boxes]


def thread(ax):
    lines = (c for c in ax.collections if isinstance(c, LineCollection) and c.get_alpha() == 0.9)
    return next(lines).get_segments()[0]


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def row_names(ax):
    return dict(zip(ax.get_yticks(), (text.get_text() for text in ax.get_yticklabels())))


@pytest.mark.parametrize("slack", [0, 3, -3])
@pytest.mark.parametrize("seed", range(3))
def test_lanes_are_as_few_as_possible_and_hold_no_overlap(seed, slack):
    rng = random.Random(seed)
    pairs = [(a := rng.randrange(100), a + rng.randint(1, 20)) for _ in range(70)]
    drawn = bars(rendered(nx_lpig.IntervalGraph(pairs, slack=slack), [], CRAMPED))
    assert sorted(bar[:2] for bar in drawn) == sorted(pairs)
    reach = max(slack, 0)
    for (a, b, y), (c, d, z) in itertools.combinations(drawn, 2):
        assert y != z or b + reach < c or d + reach < a
    deepest = max(sum(a <= x <= b + reach for a, b in pairs) for x in range(100))
    assert len({y for *_, y in drawn}) == deepest


@pytest.mark.parametrize("height", [ROOMY, CRAMPED])
@pytest.mark.parametrize("slack", [0, 2, -1])
def test_the_thread_visits_the_bars_in_order_and_crosses_where_they_meet(height, slack):
    pairs = oracles.random_pairs(random.Random(1), 20)
    graph = nx_lpig.IntervalGraph(pairs, slack=slack)
    path = nx_lpig.longest_path(graph)
    ax = rendered(graph, path, height)
    assert len(bars(ax)) == 20
    assert list(thread(ax)[::2, 1]) == [y for *_, y in bars(ax)[-len(path) :]]
    for node, x in zip(np.repeat(path, 2)[1:-1], thread(ax)[1:-1, 0], strict=True):
        assert pairs[node][0] <= x <= pairs[node][1] + slack
    assert ("slack" in legend(ax)) == (slack > 0)


def test_each_row_is_named_and_the_path_reads_downwards():
    ends = {"day": (9, 17), "mail": (9, 10), "lunch": (12, 13), "demo": (15, 16), "far": (9, 11)}
    graph = nx_lpig.IntervalGraph(ends, groups=["here"] * 4 + ["there"])
    graph.nodes["demo"]["name"] = "Demo"
    ax = rendered(graph, ["demo", "day", "mail"])
    names = row_names(ax)
    assert " ".join(names[y] for y in sorted(names)) == "here Demo day mail lunch there far"
    assert {names[y].lower(): (a, b) for a, b, y in bars(ax)} == ends
    assert legend(ax) == ["on the path, in order", "not on the path", "step to the next"]


@pytest.mark.parametrize("height", [ROOMY, CRAMPED])
def test_a_cycle_is_closed_where_its_ends_meet(height):
    pairs = [(0, 4), (1, 9), (3, 9), (8, 12), (11, 13)]
    ax = rendered(nx_lpig.IntervalGraph(pairs), height=height, cycle=True)
    assert ax.get_title("left") == "A cycle through 4 of 5 intervals"
    first, *_, last = bars(ax)[1:]
    (closing,) = (line for line in ax.lines if line.get_linestyle() == "--")
    for (x, y), (left, right, middle) in zip(closing.get_xydata(), (last, first), strict=True):
        assert (left <= x <= right, y) == (True, middle)


@pytest.mark.parametrize("nodes", [[0, 1], [0, 1, 2], [0, 1, 2, 0]])
def test_only_a_cycle_is_drawn_as_one(nodes):
    with pytest.raises(nx_lpig.InvalidInputError):
        rendered(nx.path_graph(3), nodes, cycle=True)


def test_a_long_title_stays_within_the_picture():
    graph = nx_lpig.IntervalGraph([(0, 1)])
    route = Route(
        [0], "Best path so far, not proved longest " * 5, lambda nodes: ["name"] * len(nodes)
    )
    (ax,) = fill(figure := Figure(), graph, [route], geometry_of(graph))
    figure.draw_without_rendering()
    assert ax.get_title("left").split() == route.title.split()
    (title,) = (text for text in ax.findobj(Text) if text.get_text() == ax.get_title("left"))
    assert title.get_window_extent().x1 < figure.bbox.x1


def test_a_new_figure_grows_to_name_each_row():
    ax = nx_lpig.draw(nx_lpig.IntervalGraph((i, i + 1) for i in range(50)))
    pyplot.close(ax.figure)
    assert sorted(map(int, row_names(ax).values())) == list(range(50))


def test_in_lanes_the_legend_names_the_ends():
    graph = nx_lpig.IntervalGraph({f"n{i}": (i, i + 1) for i in range(200)})
    assert legend(rendered(graph, list(graph)))[-2:] == ["first: n0", "last: n199"]


@pytest.mark.parametrize(
    ("first", "last"),
    [
        (datetime.date.min, datetime.date.max),
        (datetime.date(1900, 1, 1), datetime.date(2099, 12, 31)),
        (datetime.date(2020, 1, 1), datetime.date.max),
    ],
)
def test_far_off_ends_run_out_of_the_view(first, last):
    days = [datetime.date(2020, month, 1) for month in (2, 3, 4, 5)]
    ax = rendered(nx_lpig.IntervalGraph([(first, days[1]), (days[0], days[3]), (days[2], last)]))
    low, high = ax.get_xlim()
    assert low < date2num(days[0]) < date2num(days[3]) < high < low + 200
    assert max(right for _, right, _ in bars(ax)) == high
    assert "runs on out of view" in legend(ax)


@pytest.mark.parametrize(
    ("pairs", "expected"),
    [
        ([(0, 100), (99, 200)], (0, 200)),
        ([(1, math.inf), (2, math.inf), (3, math.inf)], (1, 3)),
        ([(1, 2), (2, 999), (3, 99999), (3, 4)], (1, 4)),
        ([(1, 2), (2, 3), (3, 4), (5000, 5001)], (1, 5001)),  # a far start is no open end
        ([(-math.inf, math.inf)], (0, 0)),
    ],
)
def test_the_near_range(pairs, expected):
    assert near_range(*np.array(pairs, float).T) == expected


def test_ends_too_close_for_floats_are_counted_from_the_first():
    ax = rendered(nx_lpig.IntervalGraph([(10**18, 10**18 + 2), (10**18 + 1, 10**18 + 5)]), [0, 1])
    assert [bar[:2] for bar in bars(ax)] == [(0, 2), (1, 5)]
    assert ax.get_xlabel() == f"after {10**18}"


def test_times_of_day_count_on_past_midnight():
    hours = [datetime.timedelta(hours=hour) for hour in (22, 25, 27)]
    ax = rendered(nx_lpig.IntervalGraph(itertools.pairwise(hours)))
    assert {"22:00", "25:00"} <= {text.get_text() for text in ax.get_xticklabels()}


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
        ([datetime.time(hour) for hour in (1, 5, 9)], False),
        (["2020-01-01", "2020-01-05", "2020-01-09"], True),
        ([datetime.date.max] * 3, False),
        ([datetime.date.min, datetime.date(5000, 1, 1), datetime.date(9998, 12, 31)], True),
        (
            [datetime.datetime(2020, 1, 1), datetime.datetime(2021, 1, 1), datetime.datetime.max],
            True,
        ),
        (list(np.datetime64("2020-01-01", "ns") + np.arange(3)), False),
        ([(1, 1), (1, 2), (2, 0)], False),
        ([-1e308, 0, 1e308], False),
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
    ax = rendered(nx.path_graph(3), [])
    assert (len(bars(ax)), ax.get_legend(), ax.get_title("left")) == (3, None, "")


@pytest.mark.parametrize("path", [[0, 2], [0, 9], [0, 1, 0]])
def test_only_a_path_is_drawn(path):
    with pytest.raises(nx_lpig.InvalidInputError, match="path"):
        rendered(nx.path_graph(3), path)


def test_a_solution_is_drawn_as_its_path_or_its_cycle():
    graph = nx.lollipop_graph(4, 2)
    assert rendered(graph, nx_lpig.solve(graph)).get_title("left").startswith("A path through 6")
    cycle = nx_lpig.Solution([0, 1, 2, 3], 4, "kernel", (), _is_cycle=True)
    assert "step back to the first" in legend(rendered(graph, cycle))


def test_the_best_path_at_the_time_limit_can_be_drawn():
    graph = nx.les_miserables_graph()
    with pytest.raises(nx_lpig.TimeLimitError) as caught:
        rendered(graph, fallback=True, time_limit=0)
    title = rendered(graph, best := caught.value.solution).get_title("left")
    assert title == f"A path through {len(best.path)} of 77 nodes"
