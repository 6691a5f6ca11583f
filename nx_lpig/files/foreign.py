"""Formats that are not read. Each is refused by its name, with a way to convert it."""

import re
from pathlib import PurePath
from typing import NamedTuple

from nx_lpig.errors import InvalidInputError
from nx_lpig.files.options import Options, option
from nx_lpig.files.source import Source


class Foreign(NamedTuple):
    title: str
    suffixes: str
    signature: bytes | str  # a pattern for how its bytes begin, or its text
    advice: str


_GRAPH = "{} makes a networkx graph of it".format
_MAP = _GRAPH("geopandas.read_file with momepy.gdf_to_nx")
_FRAME = "save it as Parquet; for edges, " + _GRAPH("pandas with nx.from_pandas_edgelist")
_VARIANTS = r"make BED of it with: bcftools query -f '%CHROM\t%POS0\t%END\t%ID\n' FILE"
_READS = "make BED of it with: samtools view -b FILE | bedtools bamtobed -i stdin"
_SAM = r"@(HD|SQ|RG|PG)\t\w\w:|[^\t\n]+\t\d+\t[^\t\n]+\t\d+\t\d+\t(\*|(\d+[MIDNSHP=X])+)\t"
_GFA = r"(#.*\n)*+(H\t\w\w:[AZi]:|S\t\S+\t(\d+\t)?(\*|[ACGTN]{4,})\s|L(\t\S+\t[-+]){2}\t)"
_TSPLIB = r"\s*(NAME|TYPE|COMMENT|DIMENSION) *:.*\n(.*\n){0,20}? *[A-Z_]+_SECTION\b"
_EPANET = r"(?i)(\s|;.*)*+\[(title|junctions|reservoirs|tanks|pipes|options)\]\s"
_SIF = r"\s*[^\s#%,;]+[ \t](pp|pd|interacts[- ]with|in-complex-with|controls-[a-z-]+)[ \t]+\S"
_METIS_SIZES = re.compile(
    rb"(?:%.*\n)*+ *(\d{1,9}) +(\d{1,9})(?: +([01]{1,3})(?: +(\d))?)? *\n".replace(b" ", b"[ \t]")
)

XML_PROLOG = r"(?s:\s|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>]*>)*+"
GEOJSON = Foreign("GeoJSON", "", "", _MAP)
_METIS = Foreign("METIS", ".metis", "", _GRAPH("networkit.readGraph with nxadapter.nk2nx"))
_FOREIGN = (
    Foreign("VCF", ".vcf", "##fileformat=VCF|#CHROM\tPOS\tID\tREF", _VARIANTS),
    Foreign("BCF, the binary VCF", ".bcf", rb"BCF\x02", _VARIANTS),
    Foreign("SAM", ".sam", _SAM, _READS),
    Foreign("BAM", ".bam", rb"BAM\x01", _READS),
    Foreign("CRAM", ".cram", rb"CRAM[\x02-\x04]", _READS),
    Foreign("GFA", ".gfa .gfa1 .gfa2", _GFA, _GRAPH("the library gfagraphs")),
    Foreign("an old workbook", ".xls", rb"\xd0\xcf\x11\xe0", "save it as xlsx or CSV"),
    Foreign("OpenDocument", ".ods", rb"PK\x03\x04.{26}mimetype", "save it as xlsx or CSV"),
    Foreign("Feather (Arrow IPC)", ".feather", rb"ARROW1\0|FEA1|\xff{4}..\0\0\x10\0", _FRAME),
    Foreign("iCalendar", ".ics", "BEGIN:VCALENDAR", "export it as CSV"),
    Foreign("OSM XML", ".osm", rf"{XML_PROLOG}<osm\b", _GRAPH("osmnx.graph_from_xml")),
    Foreign("OSM PBF", ".pbf", rb"\0\0\0.\n\tOSMHeader", _GRAPH("pyrosm's OSM.to_graph")),
    Foreign("KML or GPX", ".kml .gpx", rf"{XML_PROLOG}<(kml|gpx)\b", _MAP),
    Foreign("GeoPackage", ".gpkg", rb"SQLite format 3\0.{52}GP", _MAP),
    Foreign("a shapefile", ".shp", rb"\0\0\x27\x0a\0", _MAP),
    Foreign("an SQLite database", ".sqlite", rb"SQLite format 3\0", "export the table as CSV"),
    Foreign("TSPLIB", ".tsp .atsp .hcp", _TSPLIB, _GRAPH("tsplib95.load(file).get_graph()")),
    Foreign("EPANET input", "", _EPANET, _GRAPH("wntr's WaterNetworkModel(file).to_graph()")),
    Foreign("an adjacency list", ".adjlist", "", _GRAPH("nx.read_adjlist")),
    Foreign("graph6", ".g6", ">>graph6<<", _GRAPH("nx.read_graph6")),
    Foreign("sparse6", ".s6", ">>sparse6<<", _GRAPH("nx.read_sparse6")),
    Foreign("LEDA's format", ".gw .leda", r"(#.*\n)*+LEDA\.GRAPH", _GRAPH("nx.read_leda")),
    Foreign("LGL", ".lgl", "", _GRAPH("igraph's Read_Lgl with to_networkx")),
    Foreign("GDF or TGF", ".gdf .tgf", "nodedef>", "save it as GraphML, or as an edge list"),
    Foreign("Zstandard", ".zst", rb"\x28\xb5\x2f\xfd", "decompress it first"),
    Foreign("a tar archive", ".tar .tgz", rb".{257}ustar", "extract the file"),
    _METIS,
)


def not_read(format: Foreign, more: str = "") -> InvalidInputError:
    return InvalidInputError(
        f"this is {format.title}, which nx-lpig does not read; {format.advice}{more}"
    )


def foreign_by_name(path: str) -> Foreign | None:
    suffix = PurePath(path.lower()).suffix
    return next((format for format in _FOREIGN if suffix in format.suffixes.split()), None)


def refuse_by_name(path: str) -> None:
    """Spare the reading of a BAM file, which may be very large."""
    if (format := foreign_by_name(path)) and format.advice == _READS:
        raise not_read(format)


def refuse_binary(source: Source) -> None:
    """Only by its bytes, since text under such a name is common: many programs save TSV as .xls."""
    for format in _FOREIGN:
        if isinstance(format.signature, bytes) and re.match(format.signature, source.data, re.S):
            raise not_read(format)


def refuse_text(source: Source, options: Options) -> None:
    named = foreign_by_name(source.name)
    texts = [format for format in _FOREIGN if isinstance(format.signature, str)]
    for format in texts:
        if format.signature and re.match(str(format.signature), source.opening):
            raise not_read(format)
    if not options.start:  # these two would pass for edge lists
        if _is_metis(source.utf8):
            raise not_read(_METIS, f". If it lists edges, use {option(format='edgelist')}")
        if source.name.lower().endswith(".sif") or re.match(_SIF, source.opening):
            setting = option(format="edgelist", start=1, end=3)
            advice = f"if no line has more than one target, {setting} reads it as an edge list"
            raise not_read(Foreign("SIF", "", "", advice))
    if named in texts:
        raise not_read(named)


def _is_metis(text: bytes) -> bool:
    """Below the sizes, line i lists the neighbours of node i, so each edge comes twice."""
    if not (sizes := _METIS_SIZES.match(text)):
        return False
    nodes, edges, body = int(sizes[1]), int(sizes[2]), text[sizes.end() :].rstrip()
    if body.count(b"\n") - body.count(b"%") >= nodes or not edges:
        return False
    has_size, has_weights, step = (digit == ord("1") for digit in (sizes[3] or b"").zfill(3))
    first = has_size + has_weights * int(sizes[4] or 1)
    lines = (line.split()[first :: 1 + step] for line in body.split(b"\n") if line[:1] != b"%")
    arcs = {(b"%d" % u, v) for u, neighbors in enumerate(lines, 1) for v in neighbors}
    return len(arcs) == 2 * edges and all((v, u) in arcs and u != v for u, v in arcs)
