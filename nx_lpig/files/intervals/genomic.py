"""The genomic formats: fixed columns, no quotes, and comments above the records.

BED, bedGraph and narrowPeak are half-open. GFF, GTF and RepeatMasker's table are closed.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from urllib.parse import unquote

import numpy as np

from nx_lpig.core.arrays import IntArray
from nx_lpig.files.options import Options
from nx_lpig.files.source import Source
from nx_lpig.files.tables import delimited, headings
from nx_lpig.files.tables.cells import Cells, RowIndex
from nx_lpig.files.tables.delimited import GridTable
from nx_lpig.files.tables.grid import BLANKS, Grid
from nx_lpig.files.tables.header import numbered
from nx_lpig.files.tables.kinds import is_value
from nx_lpig.files.tables.numbers import parse_numbers
from nx_lpig.files.tables.table import Conventions, Table
from nx_lpig.intervals.columns import Closed

_NOT_A_RECORD = rb"[^\S\n]*(?:#|\n)|(?:track|browser)(?: (?! *\d)|\t(?!\d)|\n)"
_BED6 = "chrom start end name score strand "
_BED = _BED6 + "thickStart thickEnd itemRgb blockCount blockSizes blockStarts"
_NARROW_PEAK = _BED6 + "signalValue pValue qValue peak"
# A table under BED's name: with commas, or with a header and then row names, as R writes them.
_TABLE = re.compile(
    rb'[^\s#,]+,[^\s,]+,\S+\n|"[^\n]*"\n"\d+"\s+"|[a-zA-Z][^\d\n]*\n\d+\s+(?:chr|[a-zA-Z]\S*\s+\d+\s+\d)'
)
# A record or a header whose first three cells are not parted by single tabs.
_LOOSE_RECORD = re.compile(
    rb"^(?![^\t\n]+\t *\w+ *\t *\w+ *(?:\t|$)|#)"
    rb"[ \t]*(\S+[ \t]+(?:\d+[ \t]+\d+|\w*[sS]tart[ \t]+\w+))(?:[ \t]+(.*))?$",
    re.MULTILINE,
)
_BEDGRAPH_TRACK = re.compile(rb"""(?i)(?:(?:#|browser).*\n|\s)*+track\b.*\btype=["']?bedGraph""")
_GFF = "seqid source type start end score strand phase attributes"
_SYNONYMS = {"chrom": 0, "chr": 0, "chromosome": 0, "seqname": 0, "feature": 2, "frame": 7}
_NAMING_KEYS = ("Name", "transcript_name", "gene_name", "ID", "transcript_id", "gene_id")
_SEQUENCE, _START, _END, _ATTRIBUTES = 0, 3, 4, 8
# GFF3 writes key=value, and GTF key "value".
_ATTRIBUTE = re.compile(r'([^\s=;]+)(?: *= *([^;]*)| +"([^"]*)"| +([^;]*))')
_CIRCULAR = re.compile(
    rb"\n([^\t\n]+)\t(?:[^\t\n]*\t){3}(\d+)\t[^\n]*Is_circular=true", re.IGNORECASE
)
_REGION = re.compile(rb"##sequence-region\s+(\S+)\s+\d+\s+(\d+)")
_REPEAT_MASKER = (
    "score div del ins sequence begin end left strand name class repeat1 repeat2 repeat3 ID"
)


class GenomicTable(GridTable):
    """A header, commented or not, renames the columns. Their usual names still find them."""

    def __init__(
        self, format: str, title: str, text: bytes, usual: str, closed: Closed, start: int = 1
    ) -> None:
        grid = _split(text)
        self._usual = usual.split()
        is_record = ~grid.blank_rows()
        is_filled = is_record.copy()
        is_record[grid.beginning_with(b"#tb \t", _NOT_A_RECORD)] = False
        first = int(is_record.argmax()) if is_record.any() else len(grid)
        header: list[str] = []
        if first < len(grid) and _is_header(grid.row(first), start):
            header, is_record[first] = grid.row(first), False
            first = int(is_record.argmax()) if is_record.any() else len(grid)
        elif 0 < first < len(grid):
            header = _commented_header(grid.records(slice(first - 1, first))[0], grid.row(first))
        preamble = "".join(grid.records(np.flatnonzero(is_filled[:first])))
        grid.keep(is_record)

        width = max(int(grid.widths[0]) if len(grid) else len(self._usual), start + 2)
        names = [
            *header,
            *[*self._usual, *numbered(width)[len(self._usual) :]][len(header) : width],
        ]
        super().__init__(format, title, names, grid, preamble)
        # A table of UCSC's may be saved as BED with its columns in other places.
        is_in_place = not header or _ends_in(header[start : start + 2]) or not _ends_in(header)
        self.conventions = Conventions(closed=closed, is_free_form=False)
        if is_in_place:
            self.conventions = replace(self.conventions, start=start, end=start + 1, groups=(0,))

    def find(self, given: str, role: str) -> int:
        usual = headings.columns_called(self._usual[: len(self.names)], given)
        if usual and not headings.columns_called(self.names, given):
            return usual[0]
        return super().find(given, role)


def _split(text: bytes) -> Grid:
    first = re.search(rb"^(?!" + _NOT_A_RECORD + rb")", text, re.MULTILINE)
    has_tabs = text.find(b"\t", first.start() if first else 0) >= 0
    return Grid(text, "\t" if has_tabs else BLANKS, quotes=False)


def _is_header(cells: Sequence[str], start: int) -> bool:
    ends = cells[start : start + 2]
    is_wordy = len(ends) == 2 and all(re.search(r"[^\W\d]{2}", cell) for cell in ends)
    return is_wordy and not any(map(is_value, cells)) and (_ends_in(cells) or "NA" not in ends)


def _commented_header(line: str, record: list[str]) -> list[str]:
    text = line.lstrip("# \t").rstrip()
    cells = [cell.strip() for cell in text.split("\t" if "\t" in text else None)]
    fits = len(cells) <= len(record) and not any(record[len(cells) :])
    return cells if line.startswith("#") and fits and _ends_in(cells) else []


def _ends_in(names: Sequence[str]) -> bool:
    found = filter(None, map(headings.end_heading, names))
    return len({heading.side for heading in found}) == 2


class BedTable(GenomicTable):
    def find(self, given: str, role: str) -> int:
        """bedGraph is often saved or piped as BED, so its "value" finds the fourth column."""
        is_value = given == "value" and given not in self.names and self.names[3:] == ["name"]
        return 3 if is_value else super().find(given, role)


def read_bed(source: Source, options: Options) -> Table:
    if _TABLE.match(source.utf8):
        table = delimited.read(source, options)
        table.format, table.title = "bed", "BED"
        table.conventions = replace(table.conventions, closed="left", is_free_form=False)
        return table
    table = BedTable("bed", "BED", _with_tabs(source.utf8), _BED, "left")
    is_named_so = source.name.lower().endswith((".bedgraph", ".bdg", ".bg"))
    if table.names[3:4] == ["name"] and (is_named_so or _BEDGRAPH_TRACK.match(source.utf8)):
        table.title, table.names[3] = "bedGraph", "value"
        table.conventions = replace(table.conventions, name=3)
    return table


def read_peaks(source: Source, options: Options) -> Table:
    return GenomicTable("narrowpeak", "narrowPeak", _with_tabs(source.utf8), _NARROW_PEAK, "left")


def _with_tabs(text: bytes) -> bytes:
    """BED allows any blanks between cells. Where a record has tabs, its name may hold spaces."""
    if b"\t" not in text or not (b" " in text or b"\t\t" in text):
        return text

    def with_tabs(record: re.Match[bytes]) -> bytes:
        rest = record[2] or b""
        others = re.split(rb"\t+", rest) if b"\t" in rest else rest.split()
        return b"\t".join(record[1].split() + others)

    return _LOOSE_RECORD.sub(with_tabs, text)


class FeatureTable(GenomicTable):
    def __init__(self, format: str, text: bytes) -> None:
        if sequences := re.search(rb"\n(##FASTA|>)", text):
            text = text[: sequences.start() + 1]
        super().__init__(format, format.upper(), text, _GFF, "both", _START)
        self._lists: dict[int, dict[str, list[str]]] = {}  # by column, the values in each cell

    def find(self, given: str, role: str) -> int:
        if given not in self.names and not given.isdecimal():
            number = self._attribute(given)
            if number is not None:
                return number
        if given.lower() in _SYNONYMS and not headings.columns_called(self.names, given):
            return _SYNONYMS[given.lower()]
        return super().find(given, role)

    def values_in(self, number: int, text: str) -> list[str]:
        return [text, *self._lists.get(number, {}).get(text, ())]

    def stand_in_names(self, rows: IntArray, taken: Sequence[int]) -> list[str]:
        names = []
        for cell in self.column(_ATTRIBUTES, rows).texts():
            values = (_values(cell, key) for key in _NAMING_KEYS if key in cell)
            names.append(",".join(next(filter(None, values), [])))
        return names

    def notes_on(self, rows: RowIndex) -> list[str]:
        """GFF3 writes a feature across the origin with an end past its sequence's length."""
        data = self._grid.data
        circular = dict(_CIRCULAR.findall(data)) if b"_circular=" in data else {}
        stated = circular | dict(_REGION.findall(data))
        if not (lengths := {name.decode(): int(end) for name, end in stated.items()}):
            return []
        codes, names = self.column(_SEQUENCE, rows).coded()
        ends = np.array([lengths.get(name, np.inf) for name in names])[codes]
        wrapping = np.flatnonzero(parse_numbers(self.column(_END, rows)).value.at(0) > ends)
        if not len(wrapping):
            return []
        more = f" (and {len(wrapping) - 1:,} more)" if len(wrapping) > 1 else ""
        name = names[codes[wrapping[0]]]
        how = (
            "is circular, and" if name.encode() in circular else "is too short, or is circular and"
        )
        return [
            f"the sequence {name!r} {how} the feature on line "
            f"{self.places[rows][wrapping[0]]}{more} wraps round its origin; it is read as lying "
            "on a line, so it does not meet the features at the sequence's start"
        ]

    def _attribute(self, key: str) -> int | None:
        if key.encode(errors="replace") not in self._grid.data:
            return None
        texts, lists = [], {}
        for cell in self._grid.column(_ATTRIBUTES).texts():
            values = _values(cell, key) if key in cell else []
            texts.append(",".join(values))
            if len(values) > 1:
                lists[texts[-1]] = values
        if not any(texts):
            return None
        number = self.derive(key, Cells.of(texts))
        self._lists[number] = lists
        return number


def read_gff(source: Source, options: Options) -> Table:
    return FeatureTable("gff", source.utf8)


def read_gtf(source: Source, options: Options) -> Table:
    return FeatureTable("gtf", source.utf8)


def _values(attributes: str, key: str) -> list[str]:
    values: list[str] = []
    for name, listed, quoted, bare in _ATTRIBUTE.findall(attributes):
        if name == key:
            values += (
                map(unquote, listed.strip().split(",")) if listed else [quoted or bare.strip()]
            )
    return values


def read_repeats(source: Source, options: Options) -> Table:
    """RepeatMasker's header takes two lines and repeats its words, so it names no column."""
    first = re.search(rb"^ *\d|\Z", text := source.utf8, re.MULTILINE)
    preamble = text[: first.start() if first else 0]
    grid = Grid(text[len(preamble) :], BLANKS, quotes=False, first_line=preamble.count(b"\n") + 1)
    grid.keep(~grid.blank_rows())
    names = _REPEAT_MASKER.split()
    table = GridTable("repeatmasker", "RepeatMasker output", names, grid, preamble.decode())
    table.conventions = Conventions(start=5, end=6, groups=(4,), closed="both", is_free_form=False)
    return table
