"""The command"""

import subprocess
import sys
import tempfile
from pathlib import Path

from tests import families
from tests.benchmarks import measure
from tests.benchmarks.measure import at_most, best_of, clock, under

COLUMNS = measure.RATIO_COLUMNS

PARSE = """
import csv, sys
with open(sys.argv[1], newline="") as file:
    rows = [(row[0], int(row[1]), int(row[2])) for row in csv.reader(file, delimiter="\\t")]
"""


def rows():
    with tempfile.TemporaryDirectory() as folder:
        bed = Path(folder, "easy.bed")
        bed.write_text("".join(f"chr1\t{a}\t{b}\n" for a, b in families.easy(10**6)))
        times = best_of(5, lambda: _run("-m", "nx_lpig", bed), lambda: _run("-c", PARSE, bed))
        yield at_most("`nx-lpig` on 10⁶ BED rows", *times, "a `csv.reader` loop", 2)
        program = f"from nx_lpig.cli.main import main; assert main([{str(bed)!r}]) == 0"
        yield under("the same, peak memory", measure.peak_megabytes(program), 500, "MB")


def _run(*arguments):
    return clock(subprocess.run, [sys.executable, *arguments], capture_output=True, check=True)
