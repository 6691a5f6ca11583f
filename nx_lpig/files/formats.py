"""Every format that is known, how a file shows which one it has, and what reads it."""

import contextlib
import importlib
import re
from collections.abc import Callable, Iterator
from pathlib import PurePath
from typing import TYPE_CHECKING, Any, NamedTuple

from nx_lpig.errors import InvalidInputError
from nx_lpig.files.options import Options
from nx_lpig.files.source import Source

if TYPE_CHECKING:
    from nx_lpig.files.graphs.contents import GraphFile
    from nx_lpig.files.tables.table import Table


class Format(NamedTuple):
    name: str  # for the option `format`
    title: str
    suffixes: str
    reader: str = ""  # a function in this package, which is imported only when it is needed
    magic: bytes = b""  # how its bytes begin, which says more than a file's name does
    opening: str = ""  # how its text begins, which decides where the name says nothing
    advice: str = ""  # for a format that is not read


_PREAMBLE = r"(?:(?:#|track\b|browser\b).*\n|[ \t]*\n)*+"
_POSITION = r"(?:\d+|[\d.]+e\+\d+)"  # R writes 100000 as 1e+05
_SAM_RECORD = r"[^\t\n]+\t\d+\t[^\t\n]+\t\d+\t\d+\t(?:\*|(?:\d+[MIDNSHP=X])+)\t"
_XML_PROLOG = r"(?s:\s|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>]*>)*+"
_DOT = r"""(?is)(?:\s|(?://|#)[^\n]*|/\*.*?\*/)*+(strict\s+)?(di)?graph\b\s*("[^"]*"|[\w.]*)\s*\{"""
_PAJEK = r"(?i)(?:\s|%.*)*+\*(vertices[ \t]+\d|network\b)"
_DIMACS = r"(?:\s|c\b.*)*+p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+\s*\n\s*([acenv]\s|\d)"
# KONECT's first line, or the dictionary that networkx writes after two nodes.
_EDGES = r"%+ *(a?sym|bip)\b|(?:#.*\n)*+(?=.*\}(\n|$))[^\"\n]*[ \t,;|]\{[}']"
_FROM_GRAPH = "save it as GraphML, or as an edge list"
_FROM_VARIANTS = r"make BED of it with: bcftools query -f '%CHROM\t%POS0\t%END\t%ID\n' FILE"
_FROM_READS = "make BED of it with: samtools view -b FILE | bedtools bamtobed -i stdin"
_FROM_WORKBOOK = "save it as xlsx or CSV"

# In the order in which their openings are tried.
FORMATS = (
    Format(
        "gexf", "GEXF", ".gexf", "graphs.xml.read_gexf", opening=rf"{_XML_PROLOG}<(\w+:)?gexf\b"
    ),
    Format(
        "graphml",
        "GraphML",
        ".graphml",
        "graphs.xml.read_graphml",
        opening=r"\s*<(\?xml|!--|graphml)",
    ),
    Format("json", "JSON", ".json", "json_files.read", opening=r"\s*(\{|\[\s*[\[{\]])"),
    Format("jsonl", "JSON lines", ".jsonl .ndjson", "json_files.read"),
    Format(
        "gml",
        "GML",
        ".gml",
        "graphs.gml.read",
        opening=r"(?:(?:#|Creator|Version).*\n)*+\s*graph\s*\[",
    ),
    Format("dot", "DOT", ".dot .gv", "graphs.dot.read", opening=_DOT),
    Format("pajek", "Pajek", ".net .paj", "graphs.pajek.read", opening=_PAJEK),
    Format(
        "mtx",
        "Matrix Market",
        ".mtx",
        "graphs.matrix_market.read",
        opening=r"(?i)\s*%+ *MatrixMarket",
    ),
    Format("dimacs", "DIMACS", ".dimacs .col .clq .gr", "graphs.dimacs.read", opening=_DIMACS),
    Format(
        "edgelist", "an edge list", ".edgelist .edges .ncol", "graphs.edgelist.read", opening=_EDGES
    ),
    Format(
        "gff",
        "GFF",
        ".gff .gff3",
        "intervals.genomic.read_gff",
        opening=rf"##gff-version|{_PREAMBLE}([^\t\n]+\t){{3}}\d+\t\d+\t[^\t\n]+\t[-+.?]\t",
    ),
    Format("gtf", "GTF", ".gtf", "intervals.genomic.read_gtf"),
    Format(
        "repeatmasker",
        "RepeatMasker output",
        "",
        "intervals.genomic.read_repeatmasker",
        opening=r"\s*(SW|bit) +perc +perc",
    ),
    Format(
        "bed",
        "BED",
        ".bed .bedgraph .bdg .bg",
        "intervals.genomic.read_bed",
        # Only a tab or a chromosome's name sets BED apart from an edge list. A commented header
        # that does not begin with a chromosome says more than the shape of the rows does.
        opening=r"(?!#(?! ?chr)[^\t\n]*\t.*(?i:start).*\t.*(?i:end|stop))"
        rf"{_PREAMBLE}([^\t\n]+(\t{_POSITION}){{2}}|chr\w+([ \t]+{_POSITION}){{2}})(\s|$)",
    ),
    Format(
        "narrowpeak", "narrowPeak", ".narrowpeak .broadpeak", "intervals.genomic.read_narrowpeak"
    ),
    Format("csv", "CSV", ".csv", "tables.delimited.read", opening="(?s:.)?"),
    Format("tsv", "TSV", ".tsv .tab", "tables.delimited.read"),
    Format("xlsx", "xlsx", ".xlsx .xlsm", "tables.xlsx.read", rb"PK\x03\x04(?!.{26}mimetype)"),
    Format("parquet", "Parquet", ".parquet .pq", "tables.parquet.read", rb"PAR1\x15"),
    Format("vcf", "VCF", ".vcf", "", b"", "##fileformat=VCF|#CHROM\tPOS\tID\tREF", _FROM_VARIANTS),
    Format("bcf", "BCF, the binary VCF", ".bcf", "", rb"BCF\x02", advice=_FROM_VARIANTS),
    Format("sam", "SAM", ".sam", "", b"", rf"@(HD|SQ|RG|PG)\t\w\w:|{_SAM_RECORD}", _FROM_READS),
    Format("bam", "BAM", ".bam", "", rb"BAM\x01", advice=_FROM_READS),
    Format("cram", "CRAM", ".cram", "", rb"CRAM[\x02-\x04]", advice=_FROM_READS),
    Format("xls", "an old workbook", ".xls", "", rb"\xd0\xcf\x11\xe0", advice=_FROM_WORKBOOK),
    Format("ods", "OpenDocument", ".ods", "", rb"PK\x03\x04", advice=_FROM_WORKBOOK),
    Format("ics", "iCalendar", ".ics", opening="BEGIN:VCALENDAR", advice="export it as CSV"),
    Format(
        "other", "a format for graphs", ".adjlist .gdf .lgl .gw .tgf .g6 .s6", advice=_FROM_GRAPH
    ),
    Format("zst", "Zstandard", ".zst", "", rb"\x28\xb5\x2f\xfd", advice="decompress it first"),
    Format("tar", "a tar archive", ".tar .tgz", "", rb".{257}ustar", advice="extract the file"),
)
NAMES = tuple(format.name for format in FORMATS if format.reader)
_BY_NAME = {format.name: format for format in FORMATS}
_NOT_DELIMITED = ("xlsx", "parquet", "json", "jsonl")
_OPENING_WITHIN = 1_000_000  # bytes


def named_by(path: str) -> Format | None:
    suffix = PurePath(path.lower()).suffix
    return next((format for format in FORMATS if suffix in format.suffixes.split()), None)


def refuse_by_name(path: str) -> None:
    """Spare the reading of a BAM file, which may be very large."""
    if (format := named_by(path)) and format.advice == _FROM_READS:
        raise _not_read(format)


def format_of(source: Source, options: Options) -> Format:
    """An edge list may be in any format that holds a table."""
    if options.format is not None and options.format not in NAMES:
        raise InvalidInputError(f"format must be one of {NAMES}, not {options.format!r}")
    if options.format == "edgelist":
        found = _detect(source)
        return found if found.name in _NOT_DELIMITED else _BY_NAME["edgelist"]
    format = _BY_NAME[options.format] if options.format else _detect(source)
    if not options.as_edges:
        return format
    is_text = format.name in ("csv", "tsv") or (not options.format and is_guessed_bed(source))
    return _BY_NAME["edgelist"] if is_text else format


def is_guessed_bed(source: Source) -> bool:
    """Whether only the shape of its rows makes it BED: one that edges with a weight have too."""
    if named_by(source.name) or _detect(source).name != "bed":
        return False
    return not re.match(rb"(?:#.*\n|\s)*+(chr|track|browser)", source.utf8, re.IGNORECASE)


def reader_for(format: Format) -> "Callable[[Source, Options], Table | GraphFile]":
    if not format.reader:
        raise _not_read(format)
    module, function = format.reader.rsplit(".", 1)
    return getattr(importlib.import_module(f"nx_lpig.files.{module}"), function)


def _detect(source: Source) -> Format:
    for format in FORMATS:
        if format.magic and re.match(format.magic, source.data, re.DOTALL):
            return format
    named = named_by(source.name)
    if named and named.magic and named.reader:
        return named  # and its reader will say what is wrong
    opening = source.utf8[:_OPENING_WITHIN].decode(errors="ignore")
    # Text under the name of a binary format is common: many programs export TSV as ".xls".
    by_name = [named] if named and not named.magic else []
    refused = [f for f in FORMATS if f.advice and f.opening and re.match(f.opening, opening)]
    if by_name and by_name[0].name in ("csv", "tsv") and re.match(_EDGES, opening):
        by_name = [_BY_NAME["edgelist"]]
    by_opening = (f for f in FORMATS if f.opening and re.match(f.opening, opening))
    return next(iter(refused + by_name), None) or next(by_opening)


def _not_read(format: Format) -> InvalidInputError:
    return InvalidInputError(
        f"this is {format.title}, which nx-lpig does not read; {format.advice}"
    )


def import_extra(module: str, title: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError:
        package = module.partition(".")[0]
        raise InvalidInputError(f"reading {title} needs {package}: pip install {package}") from None


@contextlib.contextmanager
def reading_as(title: str) -> Iterator[None]:
    """Readers report bad input with errors of every type."""
    try:
        yield
    except (MemoryError, InvalidInputError):
        raise
    except Exception as error:
        cause = f"{error} is missing" if isinstance(error, KeyError) else str(error)
        cause = "it is nested too deeply" if isinstance(error, RecursionError) else cause
        raise InvalidInputError(f"this is not valid {title}: {cause[:300]}") from None
