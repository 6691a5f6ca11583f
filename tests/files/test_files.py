import datetime
import gzip
import json
import pickle
from decimal import Decimal

import networkx as nx
import oracles
import pytest

import nx_lpig
from nx_lpig.files import limits

CLEAN = "name,start,end\nZoë,0,1250.5\nJosé,1250.5,2000\nMüller,2000.25,3000\n"
ENDS = [(0, 1250.5), (1250.5, 2000), (2000.25, 3000)]
BED = "chr1\t0\t10\ta\nchr1\t10\t20\tb\nchr1\t15\t30\tc\nchr2\t0\t30\td\n"
GFF = "".join(f"c\t.\tgene\t{a}\t{b}\t.\t+\t.\tID=it's\"\n" for a, b in [(1, 10), (10, 20)])


def intervals(graph):
    return [pair for _, pair in graph.nodes(data="interval")]


@pytest.mark.parametrize(
    "content",
    [
        *(
            CLEAN.encode(e)
            for e in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")
        ),
        gzip.compress(CLEAN.encode()),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", "\n\n,,\n"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", "   "),
        CLEAN.replace(",", " , "),
        CLEAN.replace("\n", ",\n"),
        CLEAN.replace("name,start,end", 'NAME," Start Time (ms)",endTime'),
        CLEAN.replace("1250.5", '"1,250.5"'),
        "sep=;\n" + CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", ";").replace(".", ",").replace("2000", "2.000").replace("3000", "3 000"),
        "Start times, end times\n\n" + CLEAN,
        'Report,,\n"made today, by ""me"""\n' + CLEAN + "# the end",
    ],
)
def test_a_csv_file_as_people_save_it(read, content):
    graph = read(content)
    assert intervals(graph) == ENDS
    assert [name for _, name in graph.nodes(data="name")] == ["Zoë", "José", "Müller"]
    assert list(graph.edges) == [(0, 1)]


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Привет, это длинное имя", "cp1251"),
        ("東京の会議室の予約です", "cp932"),
        ("café’s – €", "cp1252"),
    ],
)
def test_windows_code_pages(read, name, encoding):
    graph = read(f'name,start,end\n"{name}",1,2\n'.encode(encoding))
    assert graph.nodes[0]["name"] == name
    assert "guessed" in graph.graph["source"]


@pytest.mark.parametrize(
    "spelling",
    [
        "%Y-%m-%d",
        "%Y/%m/%d",
        "%d/%m/%Y",
        "%m/%d/%Y",
        "%d.%m.%Y",
        "%m/%d/%y",
        "%d-%b-%y",
        "%A %d %B %Y",
        '"%b %d, %Y"',
        "%Y年%m月%d日",
    ],
)
def test_date_spellings(read, spelling):
    days = [datetime.date(2020, 3, 4), datetime.date(2020, 11, 25)]
    row = ",".join(oracles.strftime(day, spelling) for day in days)
    assert intervals(read(f"from,to\n{row}\n")) == [tuple(days)]


@pytest.mark.parametrize(
    ("end", "touching", "later"),
    [
        ("13:30", "1:30 PM", "13:30:01"),
        ("23:00", "11 pm", "24:00"),
        ("2020-03-14 00:00", "2020-03-14", "14/03/2020 00:01"),
        ("2020-03-14T12:00Z", "2020-03-14 14:00 UTC+2", "14 Mar 2020 07:01 EST"),
        (
            "2020-03-14 12:00:00.000000001",
            "2020-03-14T12:00:00.000000001",
            "2020-03-14 12:00:00.000000002",
        ),
        ("9007199254740993", "9007199254740993.0", "9007199254740993.5"),
        (str(10**30), "1e30", str(10**30 + 1)),
    ],
)
def test_ends_are_compared_by_their_exact_values(read, end, touching, later):
    graph = read(f"start,end\n{end},{end}\n{touching},{later}\n{later},{later}\n")
    assert list(graph.edges) == [(0, 1), (1, 2)]


@pytest.mark.parametrize(
    ("content", "advice", "option", "first"),
    [
        (
            "start,end\n03/04/2020,05/04/2020",
            "date_order=",
            {"date_order": "dmy"},
            datetime.date(2020, 4, 3),
        ),
        ("start,begin,end\n1,2,3", "`start`", {"start": "begin"}, 2),
        ("start,start,end\n1,2,3", "`start`", {"start": 2}, 2),
        ("chrom,group,start,end\na,b,1,2", "`group`", {"group": "chrom"}, 1),
        ("start;end\n1.250;1300", "decimal=", {"decimal": ","}, 1250),
        ("start\tend\n800\t1.200", "decimal=", {"decimal": ","}, 800),
        ("on,off\n1,2", "`start` and `end`", {"start": "ON", "end": "off"}, 1),
        ("a,5,6\nb,6,7", "`start` and `end`", {"start": 2, "end": 3}, 5),
    ],
)
def test_an_ambiguous_file_names_the_option_that_settles_it(read, content, advice, option, first):
    with pytest.raises(nx_lpig.InvalidInputError, match=advice):
        read(content)
    assert intervals(read(content, **option))[0][0] == first


def test_the_file_itself_may_settle_an_ambiguity(read):
    assert intervals(read("start;end\n950;1.040")) == [(950, 1040)]
    assert intervals(read("from,to,start,end\nOslo,Rome,1,2")) == [(1, 2)]
    assert intervals(read("start_station_id,start_time,end_time\n7,1,2")) == [(1, 2)]


@pytest.mark.parametrize(
    "row",
    [
        "g,5,4,1",
        "g,,4,1",
        "g,x,4,1",
        "g,nan,4,1",
        "g,1",
        ",1,2,1",
        "g,1,2,inf",
        "g,1,2,",
        "g,1,2,000,1",
    ],
)
def test_a_bad_row_gives_its_line_or_is_skipped(read, row):
    content = f'group,start,end,w\n"two\nlines",1,2,1\n\n{row}\ng,3,4,1\n'
    with pytest.raises(nx_lpig.InvalidInputError, match="line 5: "):
        read(content, weight="w")
    with pytest.warns(UserWarning, match="skipped 1 invalid row"):
        assert intervals(read(content, weight="w", skip_invalid=True)) == [(1, 2), (3, 4)]


@pytest.mark.parametrize(
    "cell",
    ["2020-02-30", "May", "12", "10:30", "1 Jan 2020 10:00 XYZ", "13/13/2020"],
)
def test_a_bad_date_is_never_completed_by_a_guess(read, cell):
    with pytest.raises(nx_lpig.InvalidInputError, match=f"line 3: '{cell}'"):
        read(f"start,end\n2019-01-01,2021-01-02\n{cell},2021-01-03\n")


def test_a_stray_quote_swallows_no_rows(read):
    with pytest.raises(nx_lpig.InvalidInputError, match="line 2: a quote"):
        read('start,end,name\n1,2,"a\n3,4,b\n')


def test_columns_become_attributes(read):
    graph = read(
        "id,start,end,zip,fee,score\n007,1,2,0123,0.1,5\n008,2,3,0456,0.2,\n", weight="fee"
    )
    assert nx_lpig.solve(graph, node_weight="weight").weight == Decimal("0.3")
    for copy in (pickle.loads(pickle.dumps(graph)), graph):
        assert [copy.nodes[0][key] for key in ("name", "zip", "score")] == ["007", "0123", 5]


@pytest.mark.parametrize("file", ["a.bed", "A.BED.gz", "a.narrowPeak", "no suffix"])
@pytest.mark.parametrize(
    "content",
    [
        BED,
        "browser hide all\ntrack name=x\n#chrom\tstart\tend\n" + BED,
        BED.replace("\n", "\r\n\r\n#note\r\n"),
        BED.replace("\t", "  "),
    ],
)
def test_bed_is_half_open_and_grouped(read, file, content):
    assert list(read(content, file).edges) == [(1, 2)]
    assert read(content, file, closed="both", group="").number_of_edges() == 5


@pytest.mark.parametrize("file", ["a.gff3", "a.gtf", "no suffix"])
def test_gff_is_closed_and_stops_at_its_sequences(read, file):
    assert list(read(f"#note\n{GFF}###\n##FASTA\n>c\nACGT\n", file).edges) == [(0, 1)]


@pytest.mark.parametrize(
    ("suffix", "lines"),
    [
        ("graphml", nx.generate_graphml),
        ("gml", nx.generate_gml),
        ("json", lambda graph: [json.dumps(nx.node_link_data(graph, edges="links"))]),
        ("json", lambda graph: [json.dumps(nx.node_link_data(graph, edges="edges"))]),
        ("edgelist", nx.generate_edgelist),
        ("edgelist", lambda graph: ["source,target", *map(",".join, graph.edges)]),
    ],
)
def test_graph_files(read, suffix, lines):
    graph = nx.Graph(["ab", "bc", "bd"])
    for file in (f"a.{suffix}", "no suffix")[: 1 if suffix == "edgelist" else 2]:
        assert nx.utils.edges_equal(read("\n".join(lines(graph)), file).edges, graph.edges)
    with pytest.raises(nx_lpig.InvalidInputError):
        read("{", f"a.{suffix}")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"PK\x03\x04", "damaged"),
        (b"\x89PNG\0\0\0\x01\xff\xfe", "text"),
        (gzip.compress(CLEAN.encode())[:-9], "cut short"),
        ((CLEAN * 9).encode() + b"\xff", "line 37 is not utf-8"),
        (b"start,end\n" + b"1" * 5000, "line 2 is longer than the limit"),
        (gzip.compress(b"0" * 50_000), "a line is longer than the limit"),
        (gzip.compress(b"1,2\n" * 50_000), "larger than the limit"),
    ],
    ids=range(8),
)
def test_unreadable_and_oversized_files(read, monkeypatch, content, cause):
    monkeypatch.setattr(limits, "LONGEST_LINE", 4000)
    monkeypatch.setattr(limits, "LARGEST_FILE", 100_000)
    with pytest.raises(nx_lpig.InvalidInputError, match=cause):
        read(content)


def test_a_gzip_bomb_is_refused_early(read):
    with pytest.raises(nx_lpig.InvalidInputError, match="expands past the limit"):
        read(gzip.compress(b"\n" * 2**24) * 1000)
