"""The options that say what the rows mean."""

import itertools
import pickle
import random
from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import nx_lpig
from nx_lpig import InvalidInputError

FEATURES = """##gff-version 3
c\t.\tgene\t1\t100\t.\t+\t.\tID=g1;Name=one%3B1;cov=2.5;tag=a,b
c\t.\texon\t1\t40\t.\t+\t.\tParent=g1
c\t.\tgene\t90\t200\t.\t-\t.\tID=g2;Name=two;cov=4;tag=b
"""
SPELLINGS = {  # how to write the integer k, and the slack that is k steps long
    "integers": (str, int),
    "decimals": (lambda k: str(Decimal(k) / 10), lambda k: Decimal(k) / 10),
    "huge": (lambda k: str(10**25 + k), int),
    "dates": (lambda k: str(date(2024, 2, 20) + timedelta(k)), lambda k: f"{k}d"),
    "times": (lambda k: f"{20 + k // 4}:{k % 4 * 15:02}", lambda k: timedelta(minutes=15 * k)),
    "zoned": (lambda k: f"2024-01-01T{10 + k % 2}:{k:02}+0{k % 2}:00", lambda k: f"{k}m"),
    "nanoseconds": (lambda k: f"2024-01-01 10:00:00.{k:09}", lambda k: np.timedelta64(k, "ns")),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
@pytest.mark.parametrize("closed", ["both", "left"])
@pytest.mark.parametrize("slack", [None, 2, -2])
def test_edges_against_every_pair(read, spelling, closed, slack):
    write, amount = SPELLINGS[spelling]
    rng = random.Random(f"{spelling}{closed}{slack}")
    rows = [
        (rng.choice("ab"), rng.choice("xy"), rng.randrange(30), rng.randrange(30))
        for _ in range(80)
    ]
    rows = [(g, h, a, None if rng.random() < 0.1 else b) for g, h, a, b in rows]
    lines = [f"{g},{h},{write(a)},{'' if b is None else write(b)}" for g, h, a, b in rows]
    options = {"closed": closed, "ongoing": True, "sort_ends": True, "group": ["g", "h"]}
    graph = read("\n".join(["g,h,start,end", *lines]), slack=slack and amount(slack), **options)

    spans = [(a, 99) if b is None else (min(a, b), max(a, b)) for *_, a, b in rows]
    expected = [
        (i, j)
        for i, j in itertools.combinations(range(len(rows)), 2)
        if rows[i][:2] == rows[j][:2]
        and max(spans[i][0], spans[j][0]) + (closed == "left")
        <= min(spans[i][1], spans[j][1]) + (slack or 0)
    ]
    assert sorted(graph.edges) == sorted(pickle.loads(pickle.dumps(graph)).edges) == expected


@pytest.mark.parametrize(
    "word",
    ["", "NULL", "Unknown", "present", "-", "\\N", "(null)", "not yet", "0000-00-00", "0001-01-01"],
)
def test_ongoing(read, word):
    content = f"start,end\n2021-01-01,{word}\n2030-01-01,2030-01-02\n"
    with pytest.raises(InvalidInputError, match=r"line 2: .*ongoing=True"):
        read(content)
    assert read(content, ongoing=True).size() == 1
    with pytest.raises(InvalidInputError, match="line 2: it never ends"):
        read(content, ongoing=True, by_length=True)


def test_ongoing_excuses_no_other_fault(read):
    for row in (",5", "1,soon"):
        with pytest.raises(InvalidInputError, match="line 3"):
            read(f"start,end\n1,2\n{row}\n", ongoing=True)
    assert read("start,end\n1,\n7,-1\n", ongoing=True).size() == 1
    split = "start date,start time,end date,end time\n"
    split += "2024-01-01,9:00,,\n2025-01-01,9:00,2025-01-01,9:30"
    assert read(split, ongoing=True).size() == 1


def test_overnight(read, ends):
    content = "date,start,end\n2024-03-01,22:00,06:00\n2024-03-02,05:00,09:00\n"
    with pytest.raises(InvalidInputError, match=r"line 2: .*overnight=True"):
        read(content)
    assert ends(content, overnight=True)[0][1] == datetime(2024, 3, 2, 6)
    for row in ("2200,0600", "22.00,6.00", "22,6", "10 pm,6 am"):
        assert ends(f"start,end\n{row}\n", overnight=True)[0][1] == timedelta(hours=30)
    with pytest.raises(InvalidInputError, match="sort_ends=True"):
        read("start,end\n2024-03-02 10:00,2024-03-01 11:00\n", overnight=True)


@pytest.mark.parametrize(
    ("row", "length"),
    [
        ("0.1,0.3", Decimal("0.2")),
        ("2024-02-01,2024-03-01", 29),
        ("09.45,10.00", 900),
        ("2024-03-01T12:00+05:00,2024-03-01", 43_200),
        ("20240201,20240301", 29),
        ("09:00,09:30:00.5", Decimal("1800.5")),
        ("2024-03-01 12:00,2024-03-01", 43_200),
        ("2024-03-31T01:00+01:00,2024-03-31T04:00+02:00", 7200),
    ],
)
def test_by_length(read, row, length):
    graph = read(f"start,end\n{row}\n", by_length=True)
    assert nx_lpig.solve(graph, node_weight="weight").weight == length


@pytest.mark.parametrize("spread", [0, 8, 200])
def test_float_weights_add_exactly(read, spread):
    rng = random.Random(1)
    weights = [repr(rng.random() * 10 ** rng.randint(-spread, spread)) for _ in range(200)]
    graph = read("start,end,w\n" + "".join(f"0,1,{w}\n" for w in weights), weight="w")
    assert Fraction(nx_lpig.solve(graph, node_weight="weight").weight) == sum(
        map(Fraction, weights)
    )


def test_a_length_of_time_weighs_its_seconds(read):
    content = "start,end,cpu\n1,2,01:30:00\n2,3,1-00:00:01\n"
    assert [w for _, w in read(content, weight="cpu").nodes(data="weight")] == [5400, 86_401]
    with pytest.raises(InvalidInputError, match="line 4: '1:30'"):
        read(content + "3,4,1:30\n", weight="cpu")


def test_slack_needs_the_unit_of_the_ends(read, save, command):
    for content, slack in (("1,2", "1h"), ("09:00,10:00", 5), ("1,2", "wide"), ("1,2", "inf")):
        with pytest.raises(InvalidInputError, match="`slack`"):
            read(f"start,end\n{content}\n", slack=slack)
    assert read("start,end\n1700000000,1700000001\n1700000061,1700000099\n", slack="1m").size() == 1
    file = save("start,end\n09:00,10:00\n09:50,11:00\n")
    counts = [command(file, "--slack", slack)[0]["node_count"] for slack in ("-10m", "-11m")]
    assert counts == [2, 1]


def test_where(read):
    content = "k,n,start,end\na,1,1,2\nb,1,x,y\nc,1,2,3\na,2,3,4\n"
    assert len(read(content, where="k=a")) == 2
    assert len(read(content, where=["k=a", "k=c", "n=1"])) == 2
    assert len(read(content, where={"k": ["a", "c"], "n": 1})) == 2
    for where, cause in (
        ("k=z", "no row has 'z'"),
        ("z=1", "no column 'z'"),
        ("k", "COLUMN=VALUE"),
    ):
        with pytest.raises(InvalidInputError, match=cause):
            read(content, where=where)


def test_attributes_count_as_columns(read):
    graph = read(FEATURES, "a.gff3", where="tag=b", name="Name", weight="cov", group="tag")
    assert [(d["name"], d["weight"], d["group"]) for d in graph.nodes.values()] == [
        ("one;1", Decimal("2.5"), "a,b"),
        ("two", 4, "b"),
    ]
    line = 'c\t.\tgene\t1\t9\t.\t+\t.\tgene_id "{}"; note "x; level 9"; level {};\n'
    graph = read(
        line.format("A", 1) + line.format("B", 2), "a.gtf", where="level=2", name="gene_id"
    )
    assert list(graph.nodes(data="name")) == [(0, "B")]


def test_a_feature_between_two_bases_meets_what_bedtools_says(read):
    spans = [(10, 20), (20, 20), (21, 21), (22, 22), (20, 30), (9, 9), (10, 10), (31, 31)]
    graph = read("".join(f"c\t{a}\t{b}\n" for a, b in spans), "a.bed", by_length=True)
    # From `bedtools intersect`, version 2.30.
    assert list(graph.edges) == [(0, 1), (0, 6), (1, 2), (1, 4), (2, 3), (2, 4), (3, 4), (5, 6)]
    assert [graph.nodes[1][key] for key in ("start", "end", "weight")] == [20, 20, 0]


def test_only_a_wrapping_feature_gets_the_note(read):
    region = "p\t.\tregion\t1\t1000\t.\t+\t.\tIs_circular=true\n"
    read(region + "p\t.\tgene\t900\t1000\t.\t+\t.\tID=a\n", "a.gff")
    with pytest.warns(UserWarning, match="'p' is circular.* line 2"):
        read(region + "p\t.\tgene\t900\t1001\t.\t+\t.\tID=a\n", "a.gff")
    with pytest.warns(UserWarning, match="too short, or is circular"):
        read("##sequence-region p 1 1000\np\t.\tgene\t900\t1001\t.\t+\t.\tID=a\n", "a.gff")
    with pytest.raises(InvalidInputError, match="circular"):
        read("chrM\t16000\t50\n", "a.bed")


def test_options_that_conflict(read):
    for options in (
        {"end": 2, "duration": 2},
        {"weight": 2, "by_length": True},
        {"overnight": True},
    ):
        with pytest.raises(InvalidInputError, match="|".join(options)):
            read("start,end\n100.5,200\n", **options)
    with pytest.raises(InvalidInputError, match="`slack` has no meaning"):
        read("a b\n", "a.edges", slack=1)
