"""Each format, read and written back."""

import bz2
import gzip
import io
import json
import lzma
import sys
import zipfile
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal

import networkx as nx
import openpyxl
import oracles
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import nx_lpig
from nx_lpig import InvalidInputError
from nx_lpig.files import limits

ROWS = [["=1+1", 4, 9.5], ["007", 20, 30], ["Zoë", 1, 5]]
CSV = "name,start,end\n" + "".join(f"{name},{a},{b}\n" for name, a, b in ROWS)
RECORDS = [dict(zip(("name", "start", "end"), row)) for row in ROWS]


def zipped(data, *names):
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name in names or ("data.csv", "__MACOSX/._data.csv"):
            archive.writestr(name, data)
    return packed.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        page = book.create_sheet(title)
        for row in rows:
            page.append(row)
        for cell in page["A"]:
            cell.data_type = cell.data_type.replace("f", "s")
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def parquet(table):
    pq.write_table(table, saved := io.BytesIO())
    return saved.getvalue()


PACKERS = {"gz": gzip.compress, "bz2": bz2.compress, "xz": lzma.compress, "zip": zipped}
FILES = {
    "a.xlsx": workbook(Jobs=[["Report"], [], ["name", "start", "end"], *ROWS], Notes=[["none"]]),
    "a.parquet": parquet(pa.Table.from_pylist(RECORDS)),
    "a.json": json.dumps(RECORDS),
    "wrapped.json": json.dumps({"count": 3, "data": RECORDS}, indent=2),
    "deep.json": json.dumps({"users": [{"id": 1}], "result": {"items": RECORDS, "errors": []}}),
    "keyed.json": json.dumps(dict(zip("xyz", RECORDS))),
    "arrays.json": json.dumps([list(RECORDS[0]), *(list(row.values()) for row in RECORDS)]),
    "lists.json": json.dumps({key: [row[key] for row in RECORDS] for key in RECORDS[0]}),
    "columns.json": json.dumps(
        {key: {i: row[key] for i, row in enumerate(RECORDS)} for key in RECORDS[0]}
    ),
    "split.json": json.dumps(
        {
            "columns": list(RECORDS[0]),
            "index": [0, 1, 2],
            "data": [list(row.values()) for row in RECORDS],
        }
    ),
    "a.jsonl": "\n".join(map(json.dumps, RECORDS)),
    **{f"a.csv.{suffix}": pack(CSV.encode()) for suffix, pack in PACKERS.items()},
}


@pytest.mark.parametrize("file", FILES)
def test_read_and_written_back(ends, save, command, tmp_path, file):
    for name in (file, "no suffix"):
        assert ends(FILES[file], name) == [(4, 9.5), (20, 30), (1, 5)]
    target = tmp_path / f"out.{file}"
    answer, err = command(save(FILES[file], file), "--output", target)
    assert (answer["path"], len(err.splitlines())) == (["Zoë", "=1+1"], 1)
    names = [name for _, name in nx_lpig.read_intervals(target).nodes(data="name")]
    assert names == ["Zoë", "'=1+1" if ".csv" in file else "=1+1"]
    if file == "a.xlsx":
        assert openpyxl.load_workbook(target).active["A3"].data_type == "s"


@pytest.mark.parametrize(
    ("file", "target", "is_noted"),
    [
        ("a.csv", "b.bed", True),
        ("a.csv", "b.xlsx", True),
        ("a.csv", "b.tsv.gz", True),
        ("a.bed", "b.csv", True),
        ("a.csv", "b.geojson", True),
        ("a.csv", "b.gpx.gz", True),
        ("a.csv", "b.png", True),
        ("a.csv", "b", False),
        ("a.csv", "b.txt", False),
        ("a.bed", "b.BED.xz", False),
    ],
)
def test_a_note_if_the_name_suggests_another_format(
    save, command, tmp_path, file, target, is_noted
):
    source = save(CSV if file == "a.csv" else "c\t1\t2\n", file)
    assert ("name suggests" in command(source, "--output", tmp_path / target)[1]) == is_noted


def test_written_rows_are_as_they_were(save, command, tmp_path):
    rows = ['"=a";"start";"end"', '"x;=y";1;2,50', ' "@b" ;2,5;3', "-;-1,5;1"]
    command(save("\n".join(rows)), "--output", tmp_path / "out.csv")
    expected = ['"\'=a";"start";"end"', rows[3], rows[1], ' "\'@b" ;2,5;3']
    assert (tmp_path / "out.csv").read_text().splitlines() == expected


@pytest.mark.parametrize("suffix", PACKERS)
def test_every_compression_has_the_same_limits(read, monkeypatch, suffix):
    packed = PACKERS[suffix](CSV.encode() + b"\n" * 10**6)
    with pytest.raises(InvalidInputError, match="damaged or cut short"):
        read(packed[:-30])
    monkeypatch.setattr(limits, "EXPANSION_CHECKED_FROM", 10**5)
    with pytest.raises(InvalidInputError, match="expands past the limit"):
        read(packed)
    monkeypatch.setattr(limits, "LARGEST_FILE", 10**5)
    with pytest.raises(InvalidInputError, match="larger than the limit"):
        read(packed)


@pytest.mark.parametrize("file", ["a.xlsx", "a.parquet"])
def test_what_a_binary_format_holds_is_limited_too(read, monkeypatch, file):
    rows = [["x" * 30_000 + str(i), 1, 2] for i in range(9)]
    table = pa.table(list(zip(*rows)), names=["name", "start", "end"])
    content = workbook(S=[table.column_names, *rows]) if file == "a.xlsx" else parquet(table)
    monkeypatch.setattr(limits, "LARGEST_FILE", 250_000)
    assert len(content) < limits.LARGEST_FILE
    with pytest.raises(InvalidInputError, match="larger than the limit"):
        read(content, file)


def test_a_zip_archive_holds_one_file(read):
    assert read(zipped("c\t1\t2\n", "folder/a.bed"), "a.zip").closed == "left"
    with pytest.raises(InvalidInputError, match="holds 2 files"):
        read(zipped(CSV, "a.csv", "b.csv"), "a.zip")


@pytest.mark.parametrize(
    "pair",
    [
        (date(2024, 3, 1), date(2024, 3, 5)),
        (datetime(2024, 3, 1, 9, 30), datetime(2024, 3, 5)),
        (time(9), time(10, 0, 0, 500_000)),
        (timedelta(hours=22), timedelta(hours=25)),
        (0.1, 1.234),
    ],
)
def test_typed_cells(ends, pair):
    assert ends(workbook(S=[["start", "end"], pair]), "a.xlsx") == [pair]
    assert ends(parquet(pa.table({"start": pair[:1], "end": pair[1:]})), "a.parquet") == [pair]


def test_parquet_zones_nulls_and_nested_columns(read):
    moment = datetime(2024, 3, 1, 9, tzinfo=UTC)
    zoned = pa.timestamp("ns", "Europe/Paris")
    columns = {"start": pa.array([moment] * 2, zoned), "end": pa.array([moment, None], zoned)}
    columns |= {"tags": [[1], []], "job": [{"cost": Decimal("0.10")}] * 2}
    graph = read(parquet(pa.table(columns)), "a.parquet", ongoing=True, weight="job.cost")
    assert graph.nodes[0]["interval"] == (moment, moment)
    assert nx_lpig.solve(graph, node_weight="weight").weight == Decimal("0.2")


def test_two_sheets_are_a_question(ends):
    book = workbook(A=[["start", "end"], [1, 2]], B=[["start", "end"], [3, 4], [9, 5]])
    with pytest.raises(InvalidInputError, match="'A' or 'B'; choose with `sheet`"):
        ends(book, "a.xlsx")
    assert ends(book, "a.xlsx", sheet="A") == [(1, 2)]
    with pytest.raises(InvalidInputError, match="row 3: it ends before"):
        ends(book, "a.xlsx", sheet="B")


@pytest.mark.parametrize(("file", "package"), [("a.xlsx", "openpyxl"), ("a.parquet", "pyarrow")])
def test_a_missing_reader_names_its_install_command(read, monkeypatch, file, package):
    monkeypatch.setitem(sys.modules, package, None)
    with pytest.raises(InvalidInputError, match=f"pip install {package}"):
        read(FILES[file], file)


@pytest.mark.parametrize(
    ("file", "content"),
    [
        ("a.xlsx", zipped("x", "[Content_Types].xml")),
        ("a.parquet", FILES["a.parquet"][:-20]),
        ("a.json", json.dumps(RECORDS)[:-1]),
        ("a.json", "[" * 100_000),
        ("a.json", "[1, 2]"),
        ("a.json", '{"traceEvents": 3}'),
        ("a.json", '{"resourceSpans": [3]}'),
    ],
    ids=range(7),
)
def test_damaged_files(read, file, content):
    with pytest.raises(InvalidInputError, match=r"not valid|no records"):
        read(content, file)


def test_pandas_intervals_keep_their_open_end(read):
    pandas, _ = pytest.importorskip("pandas"), pytest.importorskip("pyarrow")
    spans = pandas.arrays.IntervalArray.from_tuples([(0, 2), (1, 3), (3, 5)])
    graph = read(pandas.DataFrame({"n": [7, 8, 9], "span": spans}).to_parquet(), "a.parquet")
    assert (graph.closed, list(graph.edges)) == ("right", [(0, 1)])


def test_json_with_several_tables(read):
    content = json.dumps({"done": RECORDS, "planned": RECORDS[:1]})
    with pytest.raises(InvalidInputError, match="'done' or 'planned'; choose with `sheet`"):
        read(content, "a.json")
    assert len(read(content, "a.json", sheet="planned")) == 1


def test_json_keeps_its_digits_and_nests(read):
    content = '{"t": {"start": 0.1, "end": 0.10000000000000000001}}\n\n{"t": {"start": 1}}\n'
    with pytest.raises(InvalidInputError, match=r"line 3: the 't\.end' cell is empty"):
        read(content, "a.jsonl")
    interval = read(content, "a.jsonl", ongoing=True).nodes[0]["interval"]
    assert interval[1] == Decimal("0.10000000000000000001")


EVENTS = [
    {"ph": "M", "name": "thread_name", "tid": 1},
    {"ph": "B", "name": "outer", "tid": 1, "ts": 0},
    {"ph": "B", "name": "other", "tid": 2, "ts": 0.1},
    {"ph": "X", "name": "x", "tid": 1, "ts": 0.1, "dur": 0.2},
    {"ph": "E", "tid": 1, "ts": 0.5},
    {"ph": "B", "name": "inner", "tid": 1, "ts": 0.3},
    {"ph": "E", "tid": 2, "ts": 0.2},
    {"ph": "i", "name": "instant", "tid": 1, "ts": 0.4},
    {"ph": "E", "tid": 1, "ts": 1},
]


@pytest.mark.parametrize(
    "content",
    [
        json.dumps({"traceEvents": EVENTS}),
        json.dumps(EVENTS),
        json.dumps(EVENTS)[:-1],
        json.dumps(EVENTS)[:-1] + ",\n]",
        json.dumps({"traceEvents": EVENTS})[:-2] + ",",
        json.dumps(EVENTS, indent=1)[:-1] + ",\n",
    ],
    ids=range(6),
)
@pytest.mark.filterwarnings("ignore:.*1 other events")
def test_chrome_traces(read, ends, save, command, tmp_path, content):
    assert ends(content, "t.json") == [(0, 1), (0.1, 0.2), (0.1, 0.3), (0.3, 0.5)]
    assert list(read(content, "t.json").edges) == [(0, 1), (0, 2), (0, 3), (1, 2)]
    assert read(content, "t.json", group="tid", slack="1ns").size() == 3
    command(save(content, "t.json"), "--output", tmp_path / "out.json")
    assert nx_lpig.read_intervals(tmp_path / "out.json").size() == 4


@pytest.mark.filterwarnings("ignore:.*1 other events")
def test_a_span_that_never_closes(read):
    content = json.dumps(EVENTS[:-1])
    with pytest.raises(InvalidInputError, match=r"event 2: .*ongoing=True"):
        read(content, "t.json")
    assert len(read(content, "t.json", ongoing=True)) == 4


def test_otlp(read, save, command, tmp_path):
    def request(service, *spans):
        resource = {"attributes": [{"key": "service.name", "value": {"stringValue": service}}]}
        spans = [
            {
                "name": "s",
                "startTimeUnixNano": str(17 * 10**17 + a),
                "endTimeUnixNano": 17 * 10**17 + b,
            }
            for a, b in spans
        ]
        return json.dumps(
            {"resourceSpans": [{"resource": resource, "scopeSpans": [{"spans": spans}]}]}
        )

    content = request("web", (0, 2), (2, 4)) + "\n" + request("db", (1, 3))
    assert list(read(content, "t.jsonl").edges) == [(0, 2), (1, 2)]
    assert read(content, "t.jsonl", group="service.name").size() == 0
    command(save(content, "t.jsonl"), "--output", tmp_path / "out.jsonl")
    written = nx_lpig.read_intervals(tmp_path / "out.jsonl")
    assert [name for _, name in written.nodes(data="service.name")] == ["web", "db", "web"]


@pytest.mark.parametrize(
    ("content", "file", "advice"),
    [
        ("##fileformat=VCFv4.3\n", "a.tsv", "VCF.*bcftools query"),
        ("#CHROM\tPOS\tID\tREF\nc\t1\t2\tA\n", "a", "VCF.*bcftools query"),
        ("@HD\tVN:1.6\n", "a.txt", "SAM.*bamtobed"),
        ("r1\t0\t1\t100\t60\t4M\t*\t0\t0\tACGT\t*\n", "a", "SAM.*bamtobed"),
        (gzip.compress(b"BAM\x01\0\0"), "a", "BAM.*bamtobed"),
        ("", "a.bam", "BAM.*bamtobed"),
        (b"\xd0\xcf\x11\xe0\0", "a.xls", "xlsx or CSV"),
    ],
)
def test_formats_that_need_converting(read, content, file, advice):
    with pytest.raises(InvalidInputError, match=advice):
        read(content, file)


@pytest.mark.parametrize(
    "content",
    [
        "chrom\tstart\tend\tlog2FC\nc\t1\t5\t7\nc\t4\t9\t8\n",
        "track name=x\n#chr\tchromStart\tchromEnd\tlog2FC\nc\t1\t5\t7\nc\t4\t9\t8\n",
        "# chrom start end log2FC\nc 1 5 7\nc\t4\t9\t8\n",
        "chrom start end log2FC\nc\t1\t5\t7\n c \t\t4 9  8\n",
    ],
)
def test_bed_with_a_header(read, content):
    for weight in ("log2FC", "name", 4):
        assert (
            nx_lpig.solve(read(content, "a.bed", weight=weight), node_weight="weight").weight == 15
        )


def test_bed_as_r_writes_it(ends):
    named = '"chrom"\t"start"\t"end"\n"1"\t"chr1"\t9\t1e+05\n'
    assert ends(named, "a.bed") == ends("chr1\t9\t1e+05\n", "no suffix") == [(9, 100_000)]


def test_a_bed_name_keeps_its_spaces(read):
    assert read("c\t1\t5\tmy gene\t3\nc 4 9\n", "a.bed").nodes[0]["name"] == "my gene"


def test_repeatmasker_output(read):
    header = "   SW  perc perc perc  query  position in query\nscore  div. del. ins.  sequence\n\n"
    row = "  463  1.3  0.6  1.7  {} {} {} (99) +  L1  LINE  1  463 (0)  1\n"
    rows = [row.format(*cells) for cells in (("a", 1, 5), ("a", 5, 9), ("b", 1, 9))]
    assert list(read(header + "".join(rows), "a.fa.out").edges) == [(0, 1)]


@pytest.mark.parametrize("domain", ['for="node"', 'for="all"', ""])
def test_graphml_defaults(read, domain):
    text = "".join(nx.generate_graphml(nx.Graph(["ab"])))
    key = f'<key id="w" {domain} attr.name="w" attr.type="int"><default>7</default></key><graph '
    assert dict(read(text.replace("<graph ", key), "a.graphml").nodes(data="w")) == {"a": 7, "b": 7}


@oracles.needs_shared
@pytest.mark.parametrize(
    ("file", "options", "rows", "size"),
    [
        ("knownGene.hg18.chr21.short.bed", {}, 828, 45),
        ("example.narrowPeak", {}, 3, 1),
        ("a.gff", {}, 3, 1),
        ("gencode.gff3", {}, 93, 29),
        ("sample_eagle_data.csv", {}, 1000, 973),
        ("multithread_trace.json", {}, 582, 417),
        ("multithread_trace.json", {"group": "tid"}, 582, 59),
    ],
)
def test_real_files(file, options, rows, size):
    graph = nx_lpig.read_intervals(oracles.SHARED / "formats" / file, **options)
    assert (len(graph), len(nx_lpig.longest_path(graph))) == (rows, size)


@oracles.needs_shared
def test_real_files_with_bad_rows():
    polls = oracles.SHARED / "formats" / "august_senate_polls.csv"
    with pytest.raises(InvalidInputError, match="line 497"):
        nx_lpig.read_intervals(polls)
    with pytest.warns(UserWarning, match="skipped 1 "):
        graph = nx_lpig.read_intervals(polls, skip_invalid=True)
    assert (len(graph), len(nx_lpig.longest_path(graph))) == (593, 88)

    ages = oracles.SHARED / "formats" / "geotimescale_202412.csv"
    with pytest.raises(InvalidInputError, match=r"sort_ends=True.*swapping the columns"):
        nx_lpig.read_intervals(ages)
    with pytest.raises(InvalidInputError, match=r"line 130: .* 1 invalid row"):
        nx_lpig.read_intervals(ages, start="End", end="Start")
    assert len(nx_lpig.read_intervals(ages, sort_ends=True)) == 179


@pytest.mark.parametrize(
    ("track", "file"), [("", "a.bedGraph"), ("", "a.bdg"), ("track type=bedGraph\n", "a.txt")]
)
def test_the_fourth_column_of_bedgraph_is_its_value(read, track, file):
    rows = "chr1\t0\t5\t1.5\nchr1\t3\t9\t2\n"
    graph = read(track + rows, file)
    assert [(data["value"], data["name"]) for data in graph.nodes.values()] == [
        (1.5, "1.5"),
        (2, "2"),
    ]
    for column in ("value", "name"):
        graph = read(track + rows, file, weight=column)
        assert nx_lpig.solve(graph, node_weight=column).weight == 3.5
    assert read(rows, "a.bed", weight="value").nodes[0]["weight"] == 1.5
