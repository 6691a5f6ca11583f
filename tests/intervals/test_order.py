"""Ends whose own `<` would give the wrong graph, and inputs that could be matched up two ways."""

import datetime as dt
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import pytest

from nx_lpig import IntervalGraph, InvalidInputError


def new_york(hour, minute, fold=0):
    return dt.datetime(2023, 11, 5, hour, minute, fold=fold, tzinfo=ZoneInfo("America/New_York"))


ASCENDING = {
    "daylight saving": [new_york(1, 10), new_york(1, 50), new_york(1, 10, 1), new_york(1, 20, 1)],
    "zones and types": [
        new_york(1, 50),
        pd.Timestamp("2023-11-05 05:50:00.000000001", tz="UTC"),
        "2023-11-05T01:10-05:00",
        new_york(1, 20, 1),
    ],
    "units": [
        np.datetime64(x) for x in ("1500", "2020-01-01T00:00:00.000000001", "2021-02", "9999-12-31")
    ],
    "durations": [
        np.timedelta64(1, "ps"),
        pd.Timedelta(1),
        dt.timedelta(1),
        np.timedelta64(10**6, "W"),
    ],
    "ISO dates": ["0999-01-01", "2023-01-13", "2023-02-01", "9999-12-31"],
    "ISO notations": ["2023-01-13", "2023-01-13T09:00", "2023-01-13 10:00", "20230113T110000"],
    "ISO offsets": [
        "2023-01-13T12:00+05:00",
        "2023-01-13T08:00Z",
        "2023-01-13T04:00-05:00",
        "2023-01-13T10:00Z",
    ],
    "ISO fractions": [f"2023-01-13T12:00:00.{x}" for x in ("0000001", "0000002", "00000021", "1")],
    "clock": ["09:00", "09:00:30", "10:00", "23:59:59.5"],
    "clock in one form": ["00:00:00", "09:00:30", "10:00:00", "23:59:59"],
    "zoned clock": ["00:00Z", "09:00Z", "10:00Z", "23:59Z"],
    "to midnight": ["09:00", "10:30", "23:59", "24:00"],
    "past midnight": ["08:00:00", "23:59:59", "24:00:00", "25:10:00"],
    "one named zone": [f"2023-01-{day} 09:00:00 UTC" for day in ("01", "09", "10", "31")],
    "laps": ["09:30.5", "09:30.7", "23:59.9", "59:30.0"],
    "months": ["2022-12", "2023-01", "2023-02", "2023-10"],
    "year first": ["2022/12/31", "2023/01/01", "2023/01/13", "2023/02/01"],
    "padded": ["v001", "v002", "v010", "v100"],
    "lists": [[2022, 12], [2023, 1], [2023, 2], [2023, 10]],
    "words": ["ant", "bee", "cat", "dog"],
}


@pytest.mark.parametrize("name", ASCENDING)
def test_ends_are_in_their_true_order(name):
    a, b, c, d = ASCENDING[name]
    pairs = [(a, b), (c, d), (b, c), (a, a)]
    grown = IntervalGraph()
    for node, pair in enumerate(pairs):
        grown.add_interval(node, *pair)
    for graph in (IntervalGraph(pairs), grown):
        assert list(graph.edges) == list(graph.to_networkx().edges) == [(0, 2), (0, 3), (1, 2)]
        assert (graph.at(c), graph.overlapping(a, b), list(graph[1])) == ([1, 2], [0, 2, 3], [2])
        with pytest.raises(InvalidInputError, match="ends before it starts"):
            graph.add_interval("reversed", c, b)


@pytest.mark.parametrize(
    "pairs",
    [
        [("1", "5"), ("10", "20")],
        [(b"1", b"5"), (b"10", b"20")],
        [("-1", "-5")],
        [("59:30", "59:40"), ("01:02:03", "01:02:04")],
        [("2023-11-05 01:10 EST", "2023-11-05 01:50 EDT")],
        [("01/13/2023", "02/01/2023")],
        [("13.01.2023", "14.01.2023")],
        [("2023-1-9", "2023-1-9"), ("2023-1-10", "2023-1-11")],
        [("Feb 1 2023", "Jan 5 2024")],
        [("01:00 PM", "12:30 PM")],
        [("chr1", "chr2"), ("chr10", "chr11")],
        [("2023-01-13", "present")],
    ],
)
def test_text_that_does_not_sort_as_it_reads_is_refused(pairs):
    for given in (pairs, np.array(pairs)):
        with pytest.raises(InvalidInputError, match="convert text to numbers or dates"):
            IntervalGraph(given)
    graph = IntervalGraph(pairs[:-1])
    with pytest.raises(InvalidInputError, match="convert text to numbers or dates"):
        graph.add_interval("new", *pairs[-1])
    assert len(graph) == len(pairs) - 1


@pytest.mark.parametrize(
    ("a", "b"),
    [
        (dt.date(2020, 1, 1), dt.datetime(2020, 1, 1)),
        (dt.datetime(2020, 1, 1), new_york(1, 0)),
        (np.datetime64(1, "ns"), 1),
        (dt.timedelta(1), dt.time(1)),
    ],
)
def test_times_of_different_kinds_do_not_mix(a, b):
    for mix in (
        lambda: IntervalGraph([(a, b)]),
        lambda: IntervalGraph([(a, a), (b, b)]),
        lambda: IntervalGraph([(a, a)]).at(b),
    ):
        with pytest.raises(InvalidInputError, match="cannot be compared"):
            mix()


@pytest.mark.parametrize("last", ["2030-01-01", "9999-12-31"])
def test_columns_in_different_units(last):
    starts = np.array(["2020-01-01", "2020-01-02T00:00:00.000000001", "2020-01-02"], "M8[ns]")
    ends = np.array(["2020-01-02", last, last], "M8[s]")
    graph = IntervalGraph.from_pandas(pd.DataFrame({"start": starts, "end": ends}))
    assert list(graph.edges) == [(0, 2), (1, 2)]
    assert graph.at(np.datetime64("9999-01-01")) == ([1, 2] if last > "3" else [])


def test_later_edits_to_pandas_intervals_do_not_reach_the_graph():
    series = pd.Series(pd.IntervalIndex.from_tuples([(0, 2), (1, 3)]))
    graphs = [IntervalGraph(given) for given in (series, series.array, pd.Index(series.array))]
    series.array[1] = pd.Interval(7, 8)
    assert all(list(graph[0]) == [1] and graph.nodes[1]["interval"] == (1, 3) for graph in graphs)


ROOMS = pd.Series({"c": "x", "a": "x", "b": "y"})
SAME = pd.IntervalIndex.from_tuples([(0, 1)] * 3)


@pytest.mark.parametrize(
    ("intervals", "groups", "edge"),
    [
        (dict.fromkeys("abc", (0, 1)), ROOMS, ("a", "c")),
        (dict.fromkeys("ac", (0, 1)), ROOMS, ("a", "c")),
        (pd.Series(SAME, list("abc")), ROOMS, (0, 2)),
        (pd.Series(SAME), ROOMS.set_axis([2, 0, 1]), (0, 2)),
        (pd.Series(SAME, [2, 0, 1]), ROOMS.set_axis([2, 0, 1]), (0, 1)),
        # An index that names no nodes leaves only the positions.
        (SAME, ROOMS, (0, 1)),
        (SAME, ROOMS.set_axis([0, 2, 5]), (0, 1)),
        (dict.fromkeys("abc", (0, 1)), ROOMS.reset_index(drop=True), ("a", "b")),
    ],
)
def test_a_series_of_groups_goes_by_its_index(intervals, groups, edge):
    assert list(IntervalGraph(intervals, groups=groups).edges) == [edge]


@pytest.mark.parametrize(
    ("intervals", "groups", "cause"),
    [
        (SAME, ROOMS.set_axis([2, 0, 1]), "another order"),
        (dict.fromkeys("ac", (0, 1)), ROOMS.set_axis(list("aac")), "repeated"),
        (dict.fromkeys("abd", (0, 1)), ROOMS, "node 'd' has no group"),
    ],
)
def test_a_series_of_groups_that_fits_two_ways_or_none(intervals, groups, cause):
    with pytest.raises(InvalidInputError, match=cause):
        IntervalGraph(intervals, groups=groups)


@pytest.mark.parametrize(
    "groups", [pd.DataFrame({"chrom": [1, 1], "strand": [1, 1]}), {"a", "b"}, 7]
)
def test_groups_that_give_no_label_in_turn_are_refused(groups):
    with pytest.raises(InvalidInputError, match="a label for each interval"):
        IntervalGraph([(0, 1), (1, 2)], groups=groups)


def test_a_group_with_a_missing_part_is_refused():
    with pytest.raises(InvalidInputError, match="node 1 has the group"):
        IntervalGraph([(0, 1), (1, 2)], groups=[("chr1", 1.0), ("chr1", float("nan"))])


@pytest.mark.parametrize("form", ["%Y-%m-%d", "%Y-%m-%d %H:%M", "%Y-%m-%dT%H:%M:%S.%fZ"])
def test_iso_text_in_one_form_is_checked_in_every_row(form):
    a, b, c, d = (dt.datetime(2024, 2, day).strftime(form) for day in (1, 9, 10, 29))
    assert list(IntervalGraph([(a, b), (c, d)]).edges) == []
    graph = IntervalGraph([(a, b), (c, d)], slack=dt.timedelta(1))
    assert (list(graph.edges), graph.at(c)) == ([(0, 1)], [1])
    for bad in (d.replace("29", "30"), b, None, f"{d},{d}", 5):
        with pytest.raises(InvalidInputError, match="node 1"):
            IntervalGraph([(a, b), (c, bad)])
