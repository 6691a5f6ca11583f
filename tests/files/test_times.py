"""Dates, times and durations, against the standard library."""

import pickle
import random
import re
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal

import numpy as np
import oracles
import pytest

from nx_lpig import InvalidInputError

MOMENT = datetime(2024, 3, 14, 21, 5)


@pytest.mark.parametrize(
    "spelling",
    [
        "%Y-%m-%dT%H:%M:%S",
        "%Y-%m-%d %H:%M:%S.%f",
        "%Y%m%dT%H%M%S",
        "%G-W%V-%uT%H:%M",
        "%GW%V%uT%H%M",
        "%Y-%jT%H:%M:%S,%f",
        "%Y%jT%H",
        "%m/%d/%Y %I:%M:%S %p",
        "%m/%d/%y %I:%M%p",
        "%d/%m/%Y, %H:%M",
        "%d.%m.%Y %H.%M.%S",
        "%d.%m.%y %Hh%M",
        "%d-%b-%y %I.%M.%S.%f %p",
        "%d%b%Y:%H:%M:%S",
        "%d/%b/%Y:%H:%M:%S +0100",
        "%a, %d %b %Y %H:%M:%S -0330",
        "%a %b %d %H:%M:%S %Y",
        "%a %b %d %H:%M:%S +0200 %Y",
        "%A, %B %d, %Y at %I:%M %p",
        "%H:%M %d %B %Y",
        "%Y年%m月%d日 %H:%M",
        "%Y/%m/%d_%H:%M",
        "%Y-%m-%d (%a) %H:%M",
        "%H:%M on %d %B %Y, %A",
        "'%Y-%m-%d %H:%M'",
        "%d %m %Y;%Hh%Mm%Ss",
    ],
)
def test_a_spelling_reads_as_strptime_does(ends, spelling):
    rng = random.Random(spelling)
    moments = [datetime(1969, 1, 5) + timedelta(seconds=rng.uniform(0, 3.1e9)) for _ in range(300)]
    texts = [oracles.strftime(moment, spelling) for moment in moments]
    expected = [datetime.strptime(text, spelling) for text in texts]
    read = ends("start\tend\n" + "".join(f"{text}\t{text}\n" for text in texts))
    assert [start.replace(tzinfo=None) for start, _ in read] == expected


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("2024-03-14T24:00", datetime(2024, 3, 15)),
        ("2024-03-14T21,5", datetime(2024, 3, 14, 21, 30)),
        ("2024-03-14T21:05.5", datetime(2024, 3, 14, 21, 5, 30)),
        ("2016-12-31T23:59:60", datetime(2017, 1, 1)),
        ("2024-03-14 21:05:00.0000000", MOMENT),
        ("14th March 2024 9.05 p.m.", MOMENT),
        ("3/14/2024 9:05\u202fPM", MOMENT),
        ("2020-W53-7", date(2021, 1, 3)),
        ("+002024-03-14T21:05", MOMENT),
        ("14. März 2024 um 21:05 Uhr", MOMENT),
        ("14.3.2024 klo 21.05", MOMENT),
        ("5 août 2024", date(2024, 8, 5)),
        ("5 de enero de 2024", date(2024, 1, 5)),
        ("Sept 5, 2024", date(2024, 9, 5)),
        ("31-Dec-68", date(2068, 12, 31)),
        ("Dec 31, 69", date(1969, 12, 31)),
        ("9999-12-31 23:59:59.9999999", datetime.max),
        ("0001-01-01T00:00:00", datetime.min),
        ("12:30 am", time(0, 30)),
        ("12 PM", time(12)),
        ("9:05p", time(21, 5)),
        ("T0930", time(9, 30)),
        ("00:01:02,500", time(0, 1, 2, 500_000)),
        ("25:10:00", timedelta(hours=25, minutes=10)),
        ("PT1H30M", timedelta(minutes=90)),
        ("1 days 02:00:00", timedelta(hours=26)),
        ("2024-03-14 21:05:00.0000001", np.datetime64("2024-03-14T21:05:00.000000100")),
    ],
)
def test_one_cell(ends, cell, value):
    assert ends(f"start\tend\n{cell}\t{cell}\n") == [(value, value)]


@pytest.mark.parametrize(
    "zone",
    [
        "+01:00",
        "+0100",
        "+01",
        " CET",
        " CET+01:00",
        " +0100 CET",
        " +01:00 (XYZ)",
        " UTC+1",
        " IST+01:00",
        " GMT+0100 (Central European Standard Time)",
        "+01:00[Europe/Paris]",
        " Europe/Paris",
        " (UTC+01:00)",
        " (CET)",
        "[Europe/Paris]",
        " CET (UTC+1)",
        " Europe/Paris +01:00",
        " +01:00 Central European Time",
    ],
)
def test_zones(ends, zone):
    [(start, end)] = ends(f"start,end\n2024-03-14 21:05:00{zone},2024-03-14T20:05Z\n")
    assert start == end == datetime(2024, 3, 14, 20, 5, tzinfo=UTC)
    assert start.hour == 21


@pytest.mark.parametrize(
    "cell",
    [
        "2023-02-29 10:00",
        "2024-03-14 24:01",
        "2024-03-14 10:60",
        "2024-03-14 13:00 pm",
        "2021-W53-1",
        "2023-366",
        "3 Mar 10:00",
        "2024-03-14 10:00:00.0000000001",
        "2024-10-27 02:30 Europe/Paris",
        "2024-03-14 10:00 Not/There",
        "2024-03-14 10:00 (Japan)",
        "2024-03-14 10:00 Etc/GMT+1",
        "5 jui 2024",
        "Mon 10:00",
        "-0044-03-15",
        "+12024-03-14",
    ],
)
def test_impossible_times_are_bad_rows(read, cell):
    with pytest.raises(InvalidInputError, match=re.escape(f"line 3: '{cell}'")):
        read(f"start,end\n2019-01-01 10:00,2025-01-01 10:00\n{cell},2025-01-01 10:00\n")


def test_an_unknown_zone_matters_only_beside_another(read, ends):
    rows = "start,end\n2024-03-14 21:05 IST,2024-03-14 21:05 IST\n"
    assert ends(rows) == [(MOMENT, MOMENT)]
    with pytest.raises(InvalidInputError, match="unknown time zone 'IST'"):
        read(rows + "2024-03-14 21:05 UTC,2024-03-14 21:05 UTC")


def test_dates_among_times_with_a_zone(read):
    rows = "start,end\n2024-03-01,2024-03-05\n2024-03-05T23:30-05:00,9999-12-31 23:59:59\n"
    assert read(rows).size() == 1
    assert read(rows.replace("05T23", "06T00")).size() == 0
    with pytest.raises(InvalidInputError, match=r"line 2: .*with a zone"):
        read(rows + "2024-07-01T10:00-04:00,2024-07-01T11:00-04:00")


def test_a_start_may_share_the_pm_of_its_end(ends):
    assert ends("start,end\n9:00,5:00 pm\n") == [(time(9), time(17))]
    with pytest.raises(InvalidInputError, match="'1:00' in 'start' needs am or pm"):
        ends("start,end\n1:00,2:30 pm\n")


def test_a_year_among_dates(ends):
    read = ends("start,end\n2020,2021-03-15\n2021-03-15,2024\n")
    assert read == [(date(2020, 1, 1), date(2021, 3, 15)), (date(2021, 3, 15), date(2024, 12, 31))]


def test_one_order_for_the_whole_column(ends):
    rows = "start,end\n01/02/2024,03/02/2024\n"
    assert ends(rows + "01/02/2024,13/02/2024")[0][0] == date(2024, 2, 1)
    assert ends(rows + "01/02/2024,02/13/2024")[0][0] == date(2024, 1, 2)
    with pytest.raises(InvalidInputError, match="same order"):
        ends(rows + "13/01/2024,02/13/2024")


@pytest.mark.parametrize("closed", ["both", "left"])
@pytest.mark.parametrize(
    ("end", "last", "next"),
    [
        ("2024-03-05", "2024-03-05 23:59:59.5", "2024-03-06 00:00"),
        ("2024-W10", "2024-03-10 12:00", "2024-03-11 00:00"),
        ("Feb 2024", "2024-02-29 12:00", "2024-03-01 00:00"),
    ],
)
def test_a_date_at_the_end_covers_its_whole_day(read, closed, end, last, next):
    rows = f"2024-01-01 09:00,{end}\n{last},2025-01-01 00:00\n{next},2025-01-01 00:00\n"
    graph = read("start,end\n" + rows, closed=closed)
    assert list(graph.edges) == list(pickle.loads(pickle.dumps(graph)).edges) == [(0, 1), (1, 2)]


def test_the_end_of_time_beside_fine_times(read):
    rows = [
        "2021-01-01 00:00:00.0000001,2021-06-01 00:00:00.1234567",
        "2021-06-01 00:00:00.1234568,9999-12-31 23:59:59.9999999",
        "2021-06-01 00:00:00.1234567,9999-12-31 23:59:59.999999999",
    ]
    graph = read("\n".join(["start,end", *rows]))
    assert list(graph.edges) == list(pickle.loads(pickle.dumps(graph)).edges) == [(0, 2), (1, 2)]


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("duration", "PT1H30M"),
        ("duration", "PT1.5H"),
        ("duration", "P0000-00-00T01:30:00"),
        ("duration", "1h 30m"),
        ("duration", "90 minutes"),
        ("Elapsed", "01:30:00"),
        ("elapsed", "0-01:30:00"),
        ("duration", "0 days 01:30:00"),
        ("Duration (min)", "90"),
        ("Duration (min)", "90:00"),
        ("duration_ms", "5400000"),
        ("trip_duration_seconds", "5400"),
        ("hours", "1.5"),
        ("end", "PT90M"),
    ],
)
def test_durations(ends, heading, cell):
    assert ends(f"start,{heading}\n{MOMENT},{cell}\n") == [(MOMENT, MOMENT + timedelta(hours=1.5))]


def test_a_duration_may_stand_for_either_end(read, ends):
    rows = ["2024-03-14T21:05,2024-03-14T23:05", "2024-03-14T21:05,PT2H", "PT2H,2024-03-14T23:05"]
    for some in (rows, rows[::-1], rows[1:], rows[2:]):
        expected = [(MOMENT, MOMENT + timedelta(hours=2))] * len(some)
        assert ends("\n".join(["start,end", *some])) == expected
        assert ends("\n".join(["period", *some]).replace(",", "/")) == expected
    assert ends("start,end\nP1M,2024-03-31\n") == [(date(2024, 2, 29), date(2024, 3, 31))]
    assert ends("start,end\n09:00,PT1H\n09:00,10:00\n") == [(time(9), time(10))] * 2
    with pytest.raises(InvalidInputError, match="line 5: it has two durations"):
        read("\n".join(["start,end", *rows, "PT1H,PT2H"]))


def test_a_duration_counts_back_from_an_end(read, ends):
    assert ends("duration,end\n4,5\n") == [(1, 5)]
    node = read(f"finished_at,elapsed_s\n{MOMENT},300\n").nodes[0]
    assert (node["interval"], node["finished_at"]) == ((MOMENT.replace(minute=0), MOMENT), MOMENT)


def test_calendar_durations(ends):
    read = ends("start,duration\n2024-01-31,P1M\n2024-02-29,P1Y2D\n2024-01-01,P2W\n")
    assert [end for _, end in read] == [date(2024, 2, 29), date(2025, 3, 2), date(2024, 1, 15)]
    assert ends("start,days\n20240131,2\n") == [(date(2024, 1, 31), date(2024, 2, 2))]


def test_a_duration_without_a_unit_is_a_question(ends):
    for content in (f"start,duration\n{MOMENT},90\n", "start,duration\n10:00:07,90:00\n"):
        with pytest.raises(InvalidInputError, match="`duration_unit`"):
            ends(content)
    [(start, end)] = ends(f"start,took\n{MOMENT},90\n", duration="took", duration_unit="m")
    assert end - start == timedelta(minutes=90)


def test_numbers_and_durations_add_exactly(read, ends):
    assert read("start,duration\n0.7,0.1\n0.8,1\n").size() == 1
    assert ends("start_s,duration_ms\n1,500\n") == [(1, 1.5)]
    assert ends("timestamp,latency_ms\n1700000000,250\n", duration=2)[0][1] == 1700000000.25
    assert ends("start,dur\n1e20,1e-5\n")[0][1] == Decimal("100000000000000000000.00001")


def test_iso_intervals_in_one_column(ends):
    cells = ["2024-03-14T21:05/2024-03-14T22:00", "2024-03-14T21:05/22:00"]
    assert ends("\n".join(["period", *cells])) == [(MOMENT, datetime(2024, 3, 14, 22))] * 2
    assert ends("n,span\n1,2024-03-01/P4D\n") == [(date(2024, 3, 1), date(2024, 3, 5))]
