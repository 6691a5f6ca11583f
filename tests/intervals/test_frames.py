import datetime as dt
import pickle
import random
import warnings

import networkx as nx
import numpy as np
import oracles
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import nx_lpig
from nx_lpig import IntervalGraph, InvalidInputError
from nx_lpig.intervals.columns import as_array
from nx_lpig.intervals.graph import attribute_column

LIBRARIES = [pd.DataFrame, pl.DataFrame, pl.LazyFrame, pa.table, pa.record_batch]
SIZES = ["small", "medium", "large", "huge"]


def through_pickle(value):
    return pickle.loads(pickle.dumps(value))


@pytest.mark.parametrize("library", LIBRARIES)
@pytest.mark.parametrize(
    "end",
    [
        int,
        lambda x: x / 4,
        lambda x: dt.date(2020, 1, 1) + dt.timedelta(x),
        lambda x: dt.datetime(2020, 1, 1, tzinfo=dt.UTC) + dt.timedelta(x),
        lambda x: dt.timedelta(seconds=x),
        lambda x: dt.time(x // 60, x % 60),
    ],
)
def test_every_library_gives_the_same_graph(library, end):
    rng = random.Random(0)
    pairs = oracles.random_pairs(rng, 12)
    data = {"on": [end(a) for a, _ in pairs], "off": [end(b) for _, b in pairs]}
    data |= {"chrom": rng.choices("aab", k=12), "strand": rng.choices([1, 1, -1], k=12)}
    data["w"] = list(range(12))
    groups = list(zip(data["chrom"], data["strand"]))
    expected = oracles.explicit_graph(pairs, "left", groups)
    graph = IntervalGraph.from_dataframe(
        library(data), "on", "off", ["chrom", "strand"], closed="left"
    )
    assert as_array(attribute_column(graph, "w", 1)).tolist() == data["w"]
    assert attribute_column(graph, "absent", 1) is None
    for other in (through_pickle(graph), graph):
        assert nx_lpig.solve(other, node_weight="w").weight == oracles.best_weight(
            expected, data["w"]
        )
        assert all(list(other[v]) == list(expected[v]) for v in expected)
        own = {"interval": (data["on"][3], data["off"][3]), "group": groups[3]}
        assert other.nodes[3] == own | {name: column[3] for name, column in data.items()}


@pytest.mark.parametrize("library", LIBRARIES)
def test_what_is_wrong_with_a_frame_is_named(library):
    frame = library({"start": [1, 2], "end": [3, 4], "gap": [3.5, None], "g": ["a", "b"]})
    with pytest.raises(InvalidInputError, match="no column 'strand'"):
        IntervalGraph.from_dataframe(frame, group=["g", "strand"])
    for arguments in ({"end": "gap"}, {"group": "gap"}, {"group": ["g", "gap"]}):
        with pytest.raises(InvalidInputError, match="node 1"):
            IntervalGraph.from_dataframe(frame, **arguments)
    with pytest.raises(InvalidInputError, match="from_dataframe"):
        IntervalGraph(frame)
    empty = library({"start": np.zeros(0), "end": np.zeros(0)})
    assert len(IntervalGraph.from_dataframe(empty)) == 0


def test_what_is_no_frame():
    with pytest.raises(InvalidInputError, match="not a dict"):
        IntervalGraph.from_dataframe({"start": [1], "end": [2]})
    with pytest.raises(InvalidInputError, match="distinct names"):
        IntervalGraph.from_dataframe(pa.table([[1], [2], [3]], ["start", "end", "end"]))


@pytest.mark.parametrize("library", LIBRARIES)
def test_later_edits_to_a_frames_arrays_do_not_reach_the_graph(library):
    starts, ends = np.array([0, 1]), np.array([2, 3])
    graph = IntervalGraph.from_dataframe(library({"start": starts, "end": ends}))
    starts[1], ends[1] = 7, 8
    assert (list(graph[0]), graph.nodes[1]["start"]) == ([1], 1)


@pytest.mark.parametrize("convert", [lambda table: table, pl.from_arrow])
@pytest.mark.parametrize(
    "kind",
    [pa.timestamp("ns"), pa.timestamp("ns", "Asia/Tokyo"), pa.duration("ns"), pa.time64("ns")],
)
def test_nanoseconds_are_kept(convert, kind):
    starts, ends = [0, 2000, 1998, 1997], [1999, 2001, 1998, 1997]
    table = pa.table({"start": pa.array(starts, kind), "end": pa.array(ends, kind)})
    graph = IntervalGraph.from_dataframe(convert(table))
    for other in (graph, through_pickle(graph)):
        assert list(other.edges) == [(0, 2), (0, 3)]
        assert list(other[2]) == [0]


def sizes_frame():
    ends = {"start": ["small", "large", "medium"], "end": ["medium", "huge", "large"]}
    return pd.DataFrame(ends).astype(pd.CategoricalDtype(SIZES, ordered=True))


@pytest.mark.parametrize(
    "convert",
    [
        lambda frame: frame,
        pa.Table.from_pandas,
        lambda frame: pa.Table.from_pandas(frame).to_pandas(types_mapper=pd.ArrowDtype),
        lambda frame: pl.DataFrame(frame.to_dict("list")).cast(pl.Enum(SIZES)),
    ],
)
def test_ordered_categories_keep_their_order(convert):
    graph = through_pickle(IntervalGraph.from_dataframe(convert(sizes_frame())))
    assert list(graph.edges) == [(0, 2), (1, 2)]
    graph.add_interval(3, "small", "huge")
    assert graph.at("large") == [1, 2, 3]
    assert list(through_pickle(graph.subgraph([0, 1, 3])).edges) == [(0, 3), (1, 3)]
    with pytest.raises(InvalidInputError, match="categories"):
        graph.add_interval(4, "small", "tiny")


def test_categories_that_disagree_or_need_no_declaring():
    frame = sizes_frame()
    frame["end"] = frame["end"].cat.reorder_categories(SIZES[::-1])
    with pytest.raises(InvalidInputError, match="different ordered categories"):
        IntervalGraph.from_pandas(frame)
    numbers = pd.DataFrame({"start": [1, 4], "end": [5, 9]}).apply(pd.Categorical, ordered=True)
    assert IntervalGraph.from_pandas(numbers).at(4.5) == [0, 1]


def test_half_precision():
    frame = pd.DataFrame({"start": [0, 1.5], "end": [1.5, 2], "w": [1, 2]}, dtype="float16")
    assert nx_lpig.solve(IntervalGraph.from_pandas(frame), node_weight="w").weight == 3


def test_the_columns_that_placed_a_node_follow_it():
    frame = pd.DataFrame({"on": [0, 5], "off": [1, 6], "chrom": [1, 1], "strand": ["+", "+"]})
    graph = through_pickle(IntervalGraph.from_pandas(frame, "on", "off", ["chrom", "strand"]))
    for name in frame:
        with pytest.raises(nx.NetworkXError, match=f"{name}.*add_interval"):
            graph.nodes[1][name] = 0
    with pytest.raises(InvalidInputError, match="a value for each of"):
        graph.add_interval(1, 2, 3, group=2)
    graph.add_interval(1, 2, 3, group=(2, "-"), on=2)
    assert [graph.nodes[1][name] for name in frame] == [2, 3, 2, "-"]


def test_arrow_columns_of_text_views():
    hosts = pa.array(["a", "b", "a"], pa.string_view())
    table = pa.table({"start": [0, 1, 2], "end": [5, 5, 5], "host": hosts})
    graph = IntervalGraph.from_dataframe(table, group="host")
    assert (list(graph.edges), graph.nodes[1]["host"]) == ([(0, 2)], "b")


@pytest.mark.parametrize("library", [pd.DataFrame, pl.DataFrame, pa.table])
@pytest.mark.parametrize(
    ("name", "values", "start", "end"),
    [
        *((name, "ab", "start", "end") for name in ["chrom", "Group ID", "geneChrom", "room"]),
        ("Chromosome/scaffold name", [1, 2], "start", "end"),
        ("chrom_length", [1, 2], "start", "end"),
        ("where", ["chr1", "chrX"], "start", "end"),
        ("accession", ["AB1", "AB2"], "start", "end"),
        ("sequence", ["ACGT", "TTGA"], "start", "end"),
        ("tName", "ab", "tStart", "tEnd"),
        ("chrom", "aa", "start", "end"),
    ],
)
def test_a_frame_warns_where_its_file_would_be_grouped(library, name, values, start, end, tmp_path):
    table = {name: list(values), start: [1, 2], end: [5, 6]}
    pd.DataFrame(table).to_csv(tmp_path / "table.csv", index=False)
    is_parted = not nx_lpig.read_intervals(tmp_path / "table.csv").number_of_edges()
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        for group, edges in [(None, 1), ([], 1), (name, values[0] == values[1])]:
            assert IntervalGraph.from_dataframe(library(table), start, end, group).size() == edges
    said = [(w.filename, f"group={name!r}" in str(w.message)) for w in caught]
    assert said == [(__file__, True)] * is_parted
