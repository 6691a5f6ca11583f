"""Every format that is known, how a file shows which one it has, and what reads it."""

import contextlib
import importlib
import itertools
import re
from collections.abc import Iterator
from json import JSONDecodeError
from pathlib import PurePath
from typing import TYPE_CHECKING, Any, NamedTuple

from nx_lpig.core.memory import require_memory
from nx_lpig.errors import InvalidInputError
from nx_lpig.files.foreign import XML_PROLOG, refuse_binary, refuse_text
from nx_lpig.files.options import Options
from nx_lpig.files.source import Source
from nx_lpig.files.tables import headings

if TYPE_CHECKING:
    from nx_lpig.files.graphs.contents import GraphFile
    from nx_lpig.files.tables.table import Table


class Format(NamedTuple):
    name: str  # for the option `format`
    title: str
    suffixes: str
    reader: str  # a function in this package, which is imported only when it is needed
    signature: bytes | str = ""  # how its bytes begin, or its text


_PREAMBLE = r"(?:(?:#|track\b|browser\b).*\n|[ \t]*\n)*+"
_POSITION = r"(?:\d+|[\d.]+e\+\d+)"  # R writes 100000 as 1e+05
_GEXF = rf"{XML_PROLOG}<(\w+:)?gexf\b"
_GRAPHML = r"\s*<(\?xml|!--|!DOCTYPE|(\w+:)?graphml)"
_GML = r"(?:\s|(?:#|Creator|Version).*)*+graph\s*\["
_DOT = r"""(?is)(?:\s|(?://|#)[^\n]*|/\*.*?\*/)*+(strict\s+)?(di)?graph\b\s*("[^"]*"|[\w.]*)\s*\{"""
_PAJEK = r"(?i)(?:\s|%.*)*+([^*].*\s*)?\*(vertices[ \t]+\d|(network|partition|vector)\b)"
_DIMACS = r"(?:\s|c\b.*)*+p[ \t]+[a-z]+([ \t]+\d+){2,3}\s*\n\s*([acenv]\s|-?\d)"
# KONECT's first line, SNAP's comments, or the dictionary that networkx writes after two nodes.
_EDGES = (
    r"%+ *(a?sym|bip)\b|(?:#.*\n){0,20}# *((Und|D)irected graph\b|Nodes: *\d+,? +Edges:)"
    r"|(?:#.*\n)*+(?=.*\}(\n|$))[^\"\n]*[ \t,;|]\{[}']"
)
_GFF = rf"##gff-version|{_PREAMBLE}([^\t\n]+\t){{3}}\d+\t\d+\t[^\t\n]+\t[-+.?]\t"
_REPEATS = r"\s*(SW|bit) +perc +perc"
# Only a tab or a chromosome's name sets BED apart from an edge list. A commented header that does
# not begin with a chromosome says more than the shape of the rows does.
_BED = (
    r"(?!#(?! ?chr)[^\t\n]*\t.*(?i:start).*\t.*(?i:end|stop))"
    rf"{_PREAMBLE}([^\t\n]+(\t{_POSITION}){{2}}|chr\w+([ \t]+{_POSITION}){{2}})(\s|$)"
)

# In the order in which their signatures are tried.
FORMATS = (
    Format("gexf", "GEXF", ".gexf", "graphs.xml.read_gexf", _GEXF),
    Format("graphml", "GraphML", ".graphml", "graphs.xml.read_graphml", _GRAPHML),
    Format("json", "JSON", ".json", "json_files.read", r"\s*(\{|\[\s*[\[{\]])"),
    Format("jsonl", "JSON lines", ".jsonl .ndjson", "json_files.read"),
    Format("gml", "GML", ".gml", "graphs.gml.read", _GML),
    Format("dot", "DOT", ".dot .gv", "graphs.dot.read", _DOT),
    Format("pajek", "Pajek", ".net .paj", "graphs.pajek.read", _PAJEK),
    Format("mtx", "Matrix Market", ".mtx", "graphs.matrix_market.read", r"(?i)\s*%+ *MatrixMarket"),
    Format("dimacs", "DIMACS", ".dimacs .col .clq .gr", "graphs.dimacs.read", _DIMACS),
    Format("edgelist", "an edge list", ".edgelist .edges .ncol", "graphs.edgelist.read", _EDGES),
    Format("gff", "GFF", ".gff .gff3", "intervals.genomic.read_gff", _GFF),
    Format("gtf", "GTF", ".gtf", "intervals.genomic.read_gtf"),
    Format("repeatmasker", "RepeatMasker output", "", "intervals.genomic.read_repeats", _REPEATS),
    Format("bed", "BED", ".bed .bedgraph .bdg .bg", "intervals.genomic.read_bed", _BED),
    Format("narrowpeak", "narrowPeak", ".narrowpeak .broadpeak", "intervals.genomic.read_peaks"),
    Format("csv", "CSV", ".csv", "tables.delimited.read", "(?s:.)?"),
    Format("tsv", "TSV", ".tsv .tab", "tables.delimited.read"),
    Format("xlsx", "xlsx", ".xlsx .xlsm", "tables.xlsx.read", rb"PK\x03\x04"),
    Format("parquet", "Parquet", ".parquet .pq", "tables.parquet.read", rb"PAR1\x15"),
)
NAMES = tuple(format.name for format in FORMATS)
_BY_NAME = {format.name: format for format in FORMATS}
_BYTES_PER_CHARACTER = 20  # while a nested format is parsed
_NOT_DELIMITED = ("xlsx", "parquet", "json", "jsonl")


def named_by(path: str) -> Format | None:
    suffix = PurePath(path.lower()).suffix
    return next((format for format in FORMATS if suffix in format.suffixes.split()), None)


def format_of(source: Source, options: Options) -> Format:
    """An edge list may be in any format that holds a table."""
    if options.format not in (None, *NAMES):
        raise InvalidInputError(f"format must be one of {NAMES}, not {options.format!r}")
    if options.format in (None, "edgelist"):
        refuse_binary(source)
        format = _detect(source)
    else:
        format = _BY_NAME[options.format]
    if options.format is None and isinstance(format.signature, str):
        refuse_text(source, options)
    is_edge_list = options.format == "edgelist" and format.name not in _NOT_DELIMITED
    if not options.format and is_guessed_bed(source):
        is_edge_list = bool(options.as_edges) or _is_headed_by_nodes(source.opening)
    is_text_table = format.name in ("csv", "tsv")
    return _BY_NAME["edgelist"] if is_edge_list or (options.as_edges and is_text_table) else format


def is_guessed_bed(source: Source) -> bool:
    """Whether only the shape of its rows makes it BED: one that edges with a weight have too."""
    if named_by(source.name) or _detect(source).name != "bed":
        return False
    return not re.match(r"(?i)(?:#.*\n|\s)*+(chr|track|browser)", source.opening)


def _is_headed_by_nodes(text: str) -> bool:
    """As by SNAP's "# FromNodeId ToNodeId". BED has a chromosome before its ends."""
    *_, comment = "", *itertools.takewhile(lambda line: line[:1] == "#", text.splitlines())
    return any(pair.columns == (0, 1) for pair in headings.endpoint_pairs(comment[1:].split()))


def read_as(format: Format, source: Source, options: Options) -> "Table | GraphFile":
    module, function = format.reader.rsplit(".", 1)
    read = getattr(importlib.import_module(f"nx_lpig.files.{module}"), function)
    if not module.startswith("graphs."):
        return read(source, options)
    if format.name in ("graphml", "gexf", "gml", "dot"):
        require_memory(_BYTES_PER_CHARACTER * len(source.utf8), f"Reading this {format.title}")
    with reading_as(format.title):
        file = read(source, options)
    file.format, file.title = file.format or format.name, file.title or format.title
    return file


def _detect(source: Source) -> Format:
    """By its bytes, or else by its name, or else by its text."""
    for format in FORMATS:
        if isinstance(format.signature, bytes) and re.match(format.signature, source.data):
            return format
    if named := named_by(source.name):
        is_edge_list = named.name in ("csv", "tsv") and re.match(_EDGES, source.opening)
        return _BY_NAME["edgelist"] if is_edge_list else named
    texts = (format for format in FORMATS if format.signature)
    return next(format for format in texts if re.match(str(format.signature), source.opening))


def import_extra(module: str, title: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError:
        package = module.partition(".")[0]
        raise InvalidInputError(f"reading {title} needs {package}: pip install {package}") from None


class FormatError(ValueError):
    """A file breaks a rule of its format, in words for the user."""


@contextlib.contextmanager
def reading_as(title: str) -> Iterator[None]:
    """Parsers say what is wrong in errors of their own. Any other error only shows their code."""
    try:
        yield
    except (MemoryError, InvalidInputError):
        raise
    except Exception as error:
        # XML's parser raises a SyntaxError.
        if isinstance(error, FormatError | JSONDecodeError | SyntaxError):
            cause = str(error)[:300]
        elif isinstance(error, RecursionError):
            cause = "it is nested too deeply"
        elif isinstance(error, KeyError) and re.fullmatch(r"'\w+'", str(error)):
            cause = f"{error} is missing"
        else:
            cause = "it is damaged or cut short, or has a value of the wrong kind"
        raise InvalidInputError(f"this is not valid {title}: {cause}") from None
