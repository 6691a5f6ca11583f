"""BED, narrowPeak, GFF and GTF: fixed columns, no header and no quoting."""

import re
from collections.abc import Sequence
from dataclasses import replace

from nx_lpig.files.headers import candidates, find_roles
from nx_lpig.files.options import Format, Options
from nx_lpig.files.table import Table
from nx_lpig.files.text import Text

_BED6 = "chrom start end name score strand "
_GFF = "seqid source type start end score strand phase attributes"
_LAYOUTS = {
    "bed": ("BED", _BED6 + "thickStart thickEnd itemRgb blockCount blockSizes blockStarts"),
    "narrowpeak": ("narrowPeak", _BED6 + "signalValue pValue qValue peak"),
    "gff": ("GFF", _GFF),
    "gtf": ("GTF", _GFF),
}
FORMATS = tuple(_LAYOUTS)

_NOT_A_ROW = r"[^\S\n]*(?:#|$)|(?:track|browser)(?: (?! *\d)|\t(?!\d)|$)"


def read_genomic(text: Text, format: Format, options: Options) -> Table:
    is_gff = format in ("gff", "gtf")
    if is_gff and (sequences := re.search(r"^(##FASTA|>)", text.content, re.MULTILINE)):
        text = replace(text, content=text.content[: sequences.start()])
    preamble, records, line_numbers = _rows(text)
    delimiter = "\t" if not records or "\t" in records[0] else None

    title, names = _LAYOUTS[format][0], _LAYOUTS[format][1].split()
    if records:
        cells = records[0].split(delimiter)
        names += [f"column{i + 1}" for i in range(len(names), len(cells))]
        del names[max(len(cells), names.index("end") + 1) :]
        if not re.search(r"\d", records[0]) and candidates(cells, "start", None):  # a header row
            preamble, records, line_numbers = [*preamble, records[0]], records[1:], line_numbers[1:]

    group = names[0] if options.group is None else options.group
    options = replace(
        options, start=options.start or "start", end=options.end or "end", group=group
    )
    roles = find_roles(names, options)
    closed = options.closed or ("both" if is_gff else "left")
    return Table(title, names, roles, closed, preamble, records, line_numbers, delimiter)


def _rows(text: Text) -> tuple[list[str], list[str], Sequence[int]]:
    """The lines before the first row, the rows, and their line numbers."""
    lines, is_not_a_row = text.lines(), re.compile(_NOT_A_ROW).match
    while lines and not lines[-1].strip():
        lines.pop()
    first = next((i for i, line in enumerate(lines) if not is_not_a_row(line)), len(lines))
    preamble = [line for line in lines[:first] if line.strip()]
    # Most files have nothing but rows from there on, which one search shows.
    offset = sum(len(line) + 1 for line in lines[:first])
    suspect = re.compile(r"\n(?:[\s#]|track|browser)").search(text.content, offset)
    if suspect is None:
        return preamble, lines[first:], range(first + 1, len(lines) + 1)
    numbers = [i for i, line in enumerate(lines, 1) if not is_not_a_row(line)]
    return preamble, [lines[i - 1] for i in numbers], numbers
