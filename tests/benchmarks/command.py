"""The command"""

import random
import subprocess
import sys
import tempfile
from datetime import datetime, timedelta
from pathlib import Path

import networkx as nx

import nx_lpig
from tests import families
from tests.benchmarks import measure
from tests.benchmarks.measure import against, amount, best_of, clock

COLUMNS = measure.RATIO_COLUMNS

PARSE = """
import csv, sys
with open(sys.argv[1], newline="") as file:
    rows = [(row[0], int(row[1]), int(row[2])) for row in csv.reader(file, delimiter="\\t")]
"""
READ_CSV = "import pandas, sys; pandas.read_csv(sys.argv[1]{})"
READ_EDGES = (
    "import nx_lpig, sys; nx_lpig.read_graph(sys.argv[1])",
    "import networkx, sys; networkx.read_weighted_edgelist(sys.argv[1], delimiter=',')",
)
FROM_PANDAS = """
import networkx, pandas, sys
networkx.from_pandas_edgelist(pandas.read_csv(sys.argv[1]), edge_attr=True)
"""
ISO, US = "%Y-%m-%d %H:%M:%S", "%m/%d/%Y %I:%M:%S %p"


def rows():
    pairs = families.easy(10**6)
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "easy.bed")
        file.write_text("".join(f"chr1\t{a}\t{b}\n" for a, b in pairs))
        yield from _against("10⁶ BED rows", file, [], PARSE, "a `csv.reader` loop")

        file = Path(folder, "easy.csv")
        # pandas is at its quickest on ISO dates when it is not told their format.
        for job, spelling, hint in (("ISO", ISO, ""), ("US", US, f", date_format={US!r}")):
            file.write_text(timed_rows(pairs, spelling))
            program = READ_CSV.format(f", parse_dates=['start', 'end']{hint}")
            yield from _against(f"10⁶ rows of {job} date-times", file, [], program)
        for job, digits in (("3 decimals", 3), ("17 digits", 30)):
            file.write_text(weighted_rows(pairs, digits))
            flags, program = ["--weight", "weight"], READ_CSV.format("")
            yield from _against(f"10⁶ rows with float weights of {job}", file, flags, program)

        file.write_text(edge_rows(10**5))
        timers = (lambda program=program: _run("-c", program, file) for program in READ_EDGES)
        yield against(
            "`read_graph` on 10⁵ weighted edges", *best_of(3, *timers), "`nx.read_edgelist`"
        )

        flags = ["--fallback", "--edge-weight", "km", "--time-limit", "0.1"]
        baseline = "pandas and `nx.from_pandas_edgelist`"
        for job, digits in (("2 decimals", 2), ("17 digits", 30)):
            file.write_text("source,target,km\n" + edge_rows(4 * 10**5, digits))
            yield from _against(f"4·10⁵ edges of {job}", file, flags, FROM_PANDAS, baseline)
            file.write_text("source,target,km\n" + edge_rows(2 * 10**6, digits))
            yield amount(
                f"`nx-lpig` on 2·10⁶ edges of {job}, peak memory", _peak(file, flags), "MB"
            )
        yield _dot(Path(folder))

        for count, width, status in ((200, 20_000, 0), (2, 10**6, 2)):
            header = ",".join(["start", "end", *(f"c{i}" for i in range(2, width))])
            file.write_text(header + f"\n1,2{',0.5' * (width - 2)}" * count)
            seconds = _run("-m", "nx_lpig", file, status=status)
            job = f"`nx-lpig` {'refusing' if status else 'on'} {count} rows of {width:,} columns"
            yield amount(job, seconds, "s")


def timed_rows(pairs, spelling):
    def moment(seconds):
        return (datetime(2020, 1, 1) + timedelta(seconds=seconds)).strftime(spelling)

    lines = (f"job{i},{moment(a)},{moment(b)}\n" for i, (a, b) in enumerate(pairs))
    return "name,start,end\n" + "".join(lines)


def weighted_rows(pairs, digits):
    rng = random.Random(0)
    weights = (round(100 * rng.random(), digits) for _ in pairs)
    lines = (f"job{i},{a},{b},{w}\n" for i, ((a, b), w) in enumerate(zip(pairs, weights)))
    return "name,start,end,weight\n" + "".join(lines)


def edge_rows(count, digits=2):
    rng, nodes = random.Random(0), count // 3
    edges = {frozenset(rng.sample(range(nodes), 2)) for _ in range(count)}
    return "".join(f"{u},{v},{round(100 * rng.random(), digits)}\n" for u, v in edges)


def _against(job, file, flags, program, baseline="`pandas.read_csv`"):
    timers = lambda: _run("-m", "nx_lpig", file, *flags), lambda: _run("-c", program, file)
    yield against(f"`nx-lpig` on {job}", *best_of(3, *timers), baseline)
    yield amount("the same, peak memory", _peak(file, flags), "MB")


def _peak(file, flags):
    ours = f"from nx_lpig.cli.main import main; assert main({[str(file), *flags]!r}) == 0"
    return measure.peak_megabytes(ours)


def _dot(folder):
    edges = [line.split(",") for line in edge_rows(5 * 10**4).split()]
    dot, graphml = folder / "a.dot", folder / "a.graphml"
    lines = (f"{u} -- {v} [weight={weight}];\n" for u, v, weight in edges)
    dot.write_text(f"graph {{\n{''.join(lines)}}}")
    nx.write_graphml(nx.Graph((u, v, {"weight": float(w)}) for u, v, w in edges), graphml)
    timers = (
        lambda: clock(lambda: nx_lpig.read_graph(dot)),
        lambda: clock(lambda: nx.read_graphml(graphml)),
    )
    return against("`read_graph` on 5·10⁴ edges in DOT", *best_of(3, *timers), "`nx.read_graphml`")


def _run(*arguments, status=0):
    def run():
        result = subprocess.run([sys.executable, *arguments], capture_output=True)
        assert result.returncode == status, result.stderr

    return clock(run)
