"""Finding the table, and choosing its columns."""

from datetime import date, datetime, time

import pytest

from nx_lpig import InvalidInputError
from nx_lpig.files import limits

ENDS = [(1, 5), (4, 9)]
DAYS = [(date(2024, 3, 1), date(2024, 3, 5))]


@pytest.mark.parametrize(
    "content",
    [
        "a,start,end,b,c\nx,1,5,Start,End\ny,4,9,From,To\n",
        "start,end,a,b\n1,5,min,max\n4,9,begin,finish\n",
        "From,To\n100,200\n\nname,start,end\na,1,5\nb,4,9\n",
        "Exported,2024-01-01,12:00\nRows,2\nname,start,end\na,1,5\nb,4,9\n",
        "Start and end of each job\nstart end\n1 5\n4 9\n",
        "start,end,2019,2020,2021\n1,5,7,7,7\n4,9,8,8,8\n",
        ",start,end\n0,1,5\n1,4,9\n",
        "#start,end\n1,5\n4,9\n",
        "# start end\n1 5\n# a note 1 2\n4 9\n",
        "# from here, to there\n## start\tend\n1\t5\n4\t9\n",
        '#"start","end"\n1,5\n4,9\n',
        "id,start,end\n#1,1,5\n# later, by hand\n#2,4,9\n",
        "#,start,end\n1,1,5\n2,4,9\n",
        '"start" "end"\n"1" 1 5\n"2" 4 9\n',
        '"start" "end"\n"7" 1 5\n"3" 4 9\n',
        '"n" "start" "end"\n"g1" 0 1 5\n"g2" 0 4 9\n',
        "start\tend\n1\t1\t5\n2\t4\t9\n",
        "start\tend\ng1\t1\t5\ng2\t4\t9\n",
        "kind\tstart\tend\n8\tx\t1\t5\n2\ty\t4\t9\n",
        '"","start","end"\n"1",1e+00,5\n"2",4,9e+00\n',
        "start,end\n1,5,\n4,9,\n",
        'start\tend\tsize\n1\t5\t"5 inch\n4\t9\t3"\n',
        'name\tstart\tend\n"Big" one\t1\t5\n"open\t4\t9\n',
        'name\tstart\tend\n"a\tb"\t1\t5\n"two\nlines"\t4\t9\n',
        'name,start,end\n5" disk,1,5\n"a, ""b""",4,9\n',
        'name, start, end\nx, 1, 5\n "a, b" , 4, 9\n',
        '"long\nname",start,end\n"a\n\nb",1,5\nb,4,9',
        "name;start;end\nSmith, J;1;5\nDoe, K;4;9\n",
        "name,start,end,tags\na,1,5,x;y;z|w\nb,4,9,u;v;w|q\n",
        "```csv\nstart,end\n１．０,5\n4,9\n```\n",
        "|name|start|end|\n|a|1|5|\n|b|4|9|\n",
        " start | end\n-------+-----\n     1 |   5\n     4 |   9\n(2 rows)\n",
        "| start | end |\n|:--|--:|\n| 1 | 5 |\n| 4 | 9 |\n",
        "  start    end\n      1      5\n      4      9\n",
        "job name   start   end\nthe first      1     5\nthe next one   4     9\n",
    ],
)
def test_the_header_is_found_by_how_it_differs(ends, content):
    assert ends(content) == ENDS


@pytest.mark.parametrize(
    "content", ["chrom,start,end\nc,1,5\nc,5,9\n", "chrom start end\n1 chr1 1 5\n2 chr1 5 9\n"]
)
def test_a_table_under_the_name_of_bed_is_half_open(read, content):
    graph = read(content, "a.bed")
    assert (graph.nodes[1]["interval"], graph.size()) == ((5, 9), 0)


def test_a_record_is_never_the_header(read, ends):
    content = "job,t0,t1,first,last\na,1,5,Start,End\nb,4,9,Start,End\n"
    with pytest.raises(InvalidInputError, match=r"'t0'.*`start`"):
        read(content)
    assert ends(content, start="t0", end="t1") == ENDS
    assert ends(content.partition("\n")[2], start=2, end=3) == ENDS
    assert ends("a;1,0;5,0\nb;4,0;9,0\n", start=2, end=3) == ENDS
    assert ends("Title\n\n1 5\n4 9\n", start=1, end=2) == ENDS


def test_a_bad_row_among_records_is_no_header(read):
    with pytest.raises(InvalidInputError, match="line 3"):
        read("1,5\n4,9\nstart unknown,9\n7,8\n8,9\n8,9\n", start=1, end=2)


def test_a_second_table_does_not_hide_the_first(read):
    with pytest.raises(InvalidInputError, match="line 5: 'start'"):
        read("start,end,note\n1,2,a\n3,4,b\n\nstart,end,size\n5,6,7\n")


def test_a_stray_cell_is_not_taken_for_a_row_name(read):
    with pytest.raises(InvalidInputError, match="line 2: it has 3 cells"):
        read("start,end\n10,20,30\n15,25,35\n")


@pytest.mark.parametrize(
    ("rows", "size"),
    [
        ("Total,5,14,5", 2),
        ("TOTAL:,,,5", 2),
        ("Grand total,1,9,5", 2),
        ("Sum,5,14,", 2),
        ("Average,2.5,7,2.5", 2),
        ("Total (2 rows),,,", 2),
        ("Subtotal,5,14,5\nc,20,30,1\nd,25,35,1\nSubtotal,45,65,2\nTotal,50,79,7", 4),
        ("Subtotal,5,14,5\nc,20,30,1\nSubtotal,20,30,1\nTotal,50,88,12", 3),
        ("c,20,30,1\n,25,44,6", 3),
        ("All,5,14,5", 2),
        ("Overall,1,9,", 2),
        ("Project total,1,9,5", 2),
        ("Total (2 jobs),1,9,5", 2),
        (",,,5", 2),
        (",5,14,5", 2),
        ("** Total **,1,9,5", 2),
        ("c,200,300,1\nYhteensä,205,314,6", 3),
    ],
)
def test_totals_are_left_out_with_a_note(read, rows, size):
    with pytest.warns(UserWarning, match="left out the row of totals on line"):
        assert len(read(f"name,start,end,w\na,1,5,2\nb,4,9,3\n{rows}\n", weight="w")) == size


def test_a_row_that_only_sounds_like_a_total_stays(read):
    assert len(read("name,start,end\na,1,5\nb,4,9\nTotal eclipse,7,8\n")) == 3
    assert len(read("name,start,end\na,1,5\nb,4,9\nall,0,10\n")) == 3
    assert len(read("name,start,end\na,0,1\nb,1,2\nc,2,3\nd,3,6\n")) == 4
    assert len(read("name,start,end\na,1,5\nTotal recall,7,\n", ongoing=True)) == 2
    assert len(read("name,start,end\na,90001,90005\nb,90004,90009\nmean filter,90007,90008")) == 3
    with pytest.warns(UserWarning, match="line 4 is called 'Total'"):
        assert len(read("name,start,end\na,1,5\nb,4,9\nTotal,7,8\n")) == 3


def test_row_numbers_count_the_files_rows(save, command):
    file = save("start,end,k\nx,1,a\n0,2,a\n\n9,1,a\n1,3,b\n2,4,a\n")
    assert command(file, "--skip-invalid", "--where", "k=a")[0]["path"] == [1, 4]


@pytest.mark.parametrize(
    "header",
    [
        "job_start,job_end",
        "StartOfShift,EndOfShift",
        "valid_from,valid_to",
        "VALIDFROM,VALIDTO",
        "tpep_pickup_datetime,tpep_dropoff_datetime",
        "Pick-up Date,Drop-off Date",
        "sched_dep_time,sched_arr_time",
        "departure,arrival",
        "Check In,Check Out",
        "started_at,completed_at",
        "starttime,stoptime",
        "DTSTART,DTEND",
        "created_at,closed_at",
        "time_in,time_out",
        "admission_date,discharge_date",
        "Beginn,Ende",
        "since,until",
        "picked_up_at,dropped_off_at",
        "checked_out,checked_in",
        "begindatum,einddatum",
        "start_date,finish",
        "effective_date,end_date",
    ],
)
def test_the_usual_pairs(ends, header):
    assert ends(f"n,{header}\n7,2024-03-01,2024-03-05\n") == DAYS


@pytest.mark.parametrize(
    ("others", "values"),
    [
        ("start_station_id,end_station_id", "10,50"),
        ("start station,end station", "10,50"),
        ("from,to", "10,50"),
        ("from_node,to_node", "10,50"),
        ("start_lat,end_lat", "40.1,40.9"),
        ("pickup_longitude,dropoff_longitude", "-73.9,-73.8"),
        ("start_km,end_km", "10,50"),
        ("min,max", "10,50"),
        ("min_date,max_date", "2020-01-01,2020-01-02"),
        ("created_at,closed_at", "2020-01-01,2020-01-02"),
        ("start,end", "Oslo,Rome"),
        ("weekend,duration", "1,3"),
    ],
)
def test_times_beat_ids(ends, others, values):
    assert ends(f"{others},trip_start,trip_end\n{values},2024-03-01,2024-03-05\n") == DAYS


@pytest.mark.parametrize(
    "content",
    [
        "min,max,job_start,job_end\n0,10,1,5\n",
        "low,high,start,end\n0,10,1,5\n",
        "thickStart,thickEnd,start,end\n0,10,1,5\n",
        "duration,start,end\n9,1,5\n",
        "actual_start,plan_start,plan_end\n0,1,5\n",
        "created_at,closed_at,start,end\n2020-01-01,2020-01-02,1,5\n",
        "onset,duration,trial\n1,4,go\n",
        "offset,length\n1,4\n",
        "qstart,qend\n1,5\n",
        "date,size,min,max\n2020-01-01,9,1,5\n",
        "since,completed,start_pos,end\n0,9,1,5\n",
        "min,max\n1,5\n",
    ],
)
def test_the_likelier_pair_of_numbers(ends, content):
    assert ends(content) == [(1, 5)]


@pytest.mark.parametrize(
    "content",
    [
        "planned_start,planned_end,actual_start,actual_end\n1,2,3,4\n",
        "qstart,qend,sstart,send\n1,2,3,4\n",
        "start_station_id,end_station_id\n1,2\n",
        "start,end,start_time,end_time\n1,2,09:00,10:00\n",
        "job_start,job_end,min_time,max_time\n1,2,09:00,10:00\n",
        "start_salary,end_users\n1,2\n",
        "start_odometer,end_odometer,taken,back\n1,2,2024-03-01,2024-03-05\n",
        "from,to,unlocked,locked\n1,2,09:00,10:00\n",
        "dob,seen\n1990-01-01,2024-03-05\n",
        "end,asked\n2024-03-01,2024-03-05\n",
        "due,taken\n2024-03-05,2024-03-01\n",
    ],
)
def test_two_readings_are_a_question(read, content):
    with pytest.raises(InvalidInputError, match=r"`start`|start='"):
        read(content)


@pytest.mark.parametrize("header", ["min,max,start,duration", "lo,hi,start,length"])
def test_a_start_and_a_duration_beat_a_range_with_a_note(ends, header):
    with pytest.warns(UserWarning, match="start='(min|lo)'"):
        assert ends(f"{header}\n0,10,1,4\n") == [(1, 5)]


@pytest.mark.parametrize(
    "header", ["a,b,taken,back", "start_dock,end_dock,out_at,due", "a,b,start,due", ""]
)
def test_the_only_two_columns_of_times(ends, header):
    with pytest.warns(UserWarning, match="only two columns of times"):
        assert ends(f"{header}\n1,2,2024-03-01,2024-03-05\n") == DAYS


def test_an_end_in_parts(ends):
    header = "Start Year,Start Month,Start Day,End Year,End Month,End Day\n"
    assert ends(header + "2024,3,1,2024,3.0,5\n") == DAYS
    assert ends(header + "2024,2,,2024,2,\n") == [(date(2024, 2, 1), date(2024, 2, 29))]
    clocks = "start_hour,start_minute,end_hour,end_minute\n9,5,9,20\n"
    assert ends(clocks) == [(time(9, 5), time(9, 20))]
    assert ends("start,end,start_year,start_month\n2024-03-01,2024-03-05,2024,3\n") == DAYS


def test_one_end_brings_its_twin(ends):
    content = "planned_start,planned_end,actual_start,actual_end,end\n1,2,3,4,5\n"
    assert ends(content, start="actual_start") == [(3, 4)]
    assert ends(content, end="planned_end") == [(1, 2)]
    assert ends("t0,end\n1,2\n", start="t0") == [(1, 2)]


def test_a_guest_arrives_first(ends):
    assert ends("arrival,departure\n2024-03-01,2024-03-05\n") == DAYS
    assert ends("arrival_time,departure_time\n09:00,09:05\n") == [(time(9), time(9, 5))]
    split = "arrival_date,arrival_time,departure_date,departure_time\n"
    stay = datetime(2024, 3, 1, 15), datetime(2024, 3, 5, 10)
    assert ends(split + "2024-03-01,15:00,2024-03-05,10:00\n") == [stay]
    assert ends(split + "2024-03-05,10:00,2024-03-01,15:00\n") == [stay]
    for content in ("departure,arrival\n22:00,06:00\n", "start,end\n2200,0600\n"):
        with pytest.raises(InvalidInputError, match="overnight=True"):
            ends(content)


@pytest.mark.parametrize(
    ("header", "closed"),
    [
        ("Chromosome/scaffold name,Gene start (bp),Gene end (bp)", "both"),
        ("chromosome_name,start_position,end_position", "both"),
        ("seq_region_name,seq_region_start,seq_region_end", "both"),
        ("seqnames,start,end", "both"),
        ("Chr,Start,End", "both"),
        ("query sequence,begin,end", "both"),
        ("qseqid,qstart,qend", "both"),
        ("anything,start,end", "both"),
        ("chrom,tx_start,tx_end", "both"),
        ("chrom,txstart,txend", "left"),
        ("knownGene.chrom,knownGene.txStart,knownGene.txEnd", "left"),
        ("#chrom,chromStart,chromEnd", "left"),
        ("chrom,txStart,txEnd", "left"),
        ("genoName,genoStart,genoEnd", "left"),
        ("hg38.knownGene.chrom,hg38.knownGene.txStart,hg38.knownGene.txEnd", "left"),
        ("tName,tStart,tEnd", "left"),
    ],
)
def test_chromosomes_are_kept_apart(read, header, closed):
    graph = read(f"{header}\nchr1,1,5\nchrX,2,6\nchr1,3,7\n")
    assert (list(graph.edges), graph.closed) == ([(0, 2)], closed)


@pytest.mark.parametrize(
    "content",
    [
        "Chromosom;Start;Ende\n1;1;9\n2;1;9",
        "hg19chrc,start,end\n1,1,9\n2,1,9",
        "linkage_group,start,end\n1,1,9\n2,1,9",
        "Sequence name,start,end\n2L,1,9\n3R,1,9",
        "on,begin,end\nNC_000001.11,1,9\nNC_000002.12,1,9",
        "query,begin,end,repeat\ns1,1,9,L1\ns2,1,9,L1",
        "query_name,query_start,query_end,repeat_start,repeat_end\na,1,9,1,2\nb,1,9,1,2",
    ],
)
def test_other_names_of_a_chromosome(read, content):
    assert read(content).size() == 0


def test_a_sequence_is_a_name_or_else_bases(read):
    assert read("sequence,begin,end\nscaf1,1,9\nscaf2,1,9\n").size() == 0
    assert read("sequence,begin,end\nACGT,1,9\nTTGA,1,9\n").size() == 1
    assert read("seq,query,begin,end\n1,q1,1,9\n2,q2,1,9\n").size() == 1


def test_ucsc_tables_with_several_pairs(read):
    repeats = "#bin\tgenoName\tgenoStart\tgenoEnd\tgenoLeft\trepName\trepStart\trepEnd\trepLeft\n"
    graph = read(
        repeats + "585\tchr1\t0\t10\t-9\tL1\t1\t99\t0\n585\tchr1\t10\t20\t-9\tL2\t1\t99\t0\n"
    )
    assert (graph.nodes[1]["interval"], graph.size()) == ((10, 20), 0)
    genes = "#bin\tname\tchrom\ttxStart\ttxEnd\tcdsStart\tcdsEnd\texonStarts\texonEnds\n"
    for file in ("genes.txt", "genes.bed"):
        graph = read(genes + "1\tg\tchr2\t5\t90\t7\t80\t5,50,\t9,90,\n", file)
        assert (graph.nodes[0]["interval"], graph.nodes[0]["group"]) == ((5, 90), "chr2")
    assert read("txStart,txEnd\n1,2\n").closed == "both"


@pytest.mark.parametrize(
    "content",
    [
        "date,start,end\n2024-03-14,09:00,10:30\n2024-03-15,09:00,10:30\n",
        "Datum;Von;Bis\n14.03.2024;9.00;10.30\n15.03.2024;9.00;10.30\n",
        "day,start,end\n14 Mar 2024,9 am,10:30 am\n15 Mar 2024,9 am,10:30 am\n",
        "FL_DATE,DEP_TIME,ARR_TIME\n20240314,900,1030\n20240315,900,1030\n",
        "year,month,day,dep_time,arr_time\n2024,3,14,900,1030\n2024,3,15,900,1030\n",
        "date,start,end\n2024-03-14,0900,1030\n2024-03-15,0900,1030\n",
        "date,from,to\n2024-03-14 00:00,09.00.00,10.30.00\n2024-03-15 00:00,09.00.00,10.30.00\n",
        "dob,when,start,end\n2000-01-01,2024-03-14,9:00,10:30\n2000-01-02,2024-03-15,9:00,9:30\n",
        "start_date,start_time,end_time\n2024-03-14,09:00,10:30\n2024-03-15,09:00,10:30\n",
        "Start Date,Start Time,End Date,End Time\n3/14/2024,9:00 AM,3/14/2024,10:30 AM\n",
        "end_time,end_day,start_time,start_day\n10:30,2024-03-14,09:00,2024-03-14\n",
        "pickup_date,pickup_time,dropoff_date,dropoff_time\n2024-03-14,09:00,2024-03-14,10:30\n",
        "start,end\n2024-03-14 09:00,10:30\n",
        "               start                 end\n0   2024-03-14 09:00    2024-03-14 10:30\n",
        "From,Time,To,Time\n2024-03-14,09:00,2024-03-14,10:30\n",
        "Date,Start,Date,End\n2024-03-14,09:00,2024-03-14,10:30\n",
        "Startdatum;Startzeit;Enddatum;Endzeit\n14.03.2024;09:00;14.03.2024;10:30\n",
        "start_date,start_hour,start_min,end_date,end_hour,end_min\n2024-03-14,9,0,2024-03-14,10,30",
        "start_date,end_date,start_at,end_at\n2024-03-14,2024-03-14,2024-03-14T09,2024-03-14T10:30",
        "date,time,duration_min\n2024-03-14,09:00,90\n2024-03-15,09:00,90\n",
        "at,duration\n2024-03-14 09:00,PT90M\n",
        "date,start,duration\n2024-03-14,09:00,1:30\n2024-03-15,09:00,1:30\n",
    ],
)
def test_dates_are_joined_to_times_of_day(read, content):
    graph = read(content)
    assert graph.nodes[0]["interval"] == (datetime(2024, 3, 14, 9), datetime(2024, 3, 14, 10, 30))
    assert graph.size() == 0


def test_which_date_may_need_saying(read):
    content = (
        "sent,held,start,end\n2024-01-01,2024-03-14,9:00,10:00\n2024-01-01,2024-03-15,9:00,10:00"
    )
    with pytest.raises(InvalidInputError, match="`date`"):
        read(content)
    assert (read(content, date="held").size(), read(content, date="").size()) == (0, 1)
    with pytest.warns(UserWarning, match="date='created'"):
        assert read(content.replace("sent,held", "created,updated")).size() == 1
    vague = "date,start,end\n03/04/2024,9:00,10:00\n04/04/2024,9:00,10:00\n"
    assert read(vague, group="date").size() == 0


def test_an_event_without_times_lasts_all_day(read):
    header = "Start date,Start time,End date,End time\n"
    rows = "2024-03-01,,2024-03-01,\n2024-03-01,23:00,2024-03-02,01:00\n"
    rows += "2024-03-02,00:00,2024-03-02,00:30"
    assert list(read(header + rows).edges) == [(0, 1), (1, 2)]


@pytest.mark.parametrize(
    ("heading", "days"),
    [
        ("day", "Mon Tue"),
        ("on", "Monday Friday"),
        ("Day", "1 2"),
        ("month,day", "1,1 2,1"),
        ("on", "4-Mar 5-Mar"),
        ("work_date", "45355 45356"),
        ("Tag", "Montag Mittwoch"),
    ],
)
def test_days_that_are_no_dates_are_kept_apart(read, heading, days):
    first, second = days.split()
    content = f"{heading},start,end\n{first},9:00,10:00\n{second},9:00,10:00\n{first},9:30,11:00\n"
    assert list(read(content).edges) == [(0, 2)]
    with pytest.raises(InvalidInputError, match="past midnight"):
        read(content.replace("11:00", "01:00"), overnight=True)


def test_days_that_grouping_cannot_keep_apart(read):
    for content in (
        "days,start,end\nMWF,9:00,10:00\nMW,9:00,10:00",
        "day,start,end\nMon/Wed,9:00,10:00\nMon,9:00,10:00",
        "start_day,start_time,end_day,end_time\nMon,9:00,Tue,10:00\nTue,9:00,Wed,10:00",
    ):
        with pytest.raises(InvalidInputError, match="several days"):
            read(content)
        assert read(content, date="").size() == 1
    spelled = "day,tag,start,end\nMonday,a,9:00,10:00\nmon,b,9:00,10:00\nTue,a,9:00,10:00"
    assert list(read(spelled).edges) == [(0, 1)]


def test_whole_hours_beside_a_date(read):
    assert read("date,start_hour,end_hour\n2024-03-01,9,11\n2024-03-02,10,12\n").size() == 0


def test_a_column_of_zones_gets_a_note(read):
    with pytest.warns(UserWarning, match="'tz' names several zones"):
        read("start,end,tz\n9:00,10:00,Europe/Paris\n9:00,10:00,Asia/Tokyo\n")


def test_numbers_beside_a_date_get_a_note(read):
    with pytest.warns(UserWarning, match="group='date'"):
        assert read("date,start,end\n2024-03-01,9,11\n2024-03-02,10,12\n").size() == 1


def test_numbers_that_restart_with_a_column_get_a_note(read):
    with pytest.warns(UserWarning, match="group='hole'"):
        read("hole,from,to\nDH1,0,5.5\nDH1,5.5,9\nDH2,0,4\nDH2,4,8\n")


def test_a_weight_may_have_one_currency(read):
    content = 'start,end,cost\n1,2,"$1,200.50"\n2,3,$3\n'
    assert [w for _, w in read(content, weight="cost").nodes(data="weight")] == [1200.5, 3]
    with pytest.raises(InvalidInputError, match="line 4: '€5'"):
        read(content + "3,4,€5\n", weight="cost")


def test_wide_tables(read):
    def table(width):
        others = "".join(f",start_{i}" if i % 2 else f",end_{i}" for i in range(width - 2))
        return f"start,end{others}\n" + f"1,5{',0' * (width - 2)}\n" * 3

    assert read(table(1000)).size() == 3
    with pytest.raises(InvalidInputError, match="limit of 50,000"):
        read(table(limits.MOST_COLUMNS + 1))
