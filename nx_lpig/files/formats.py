"""Tell a file's format from its name, or else from how it begins."""

import re
from pathlib import PurePath

from nx_lpig.files.options import Format

_BY_SUFFIX: dict[str, Format] = {
    ".bed": "bed",
    ".bedgraph": "bed",
    ".broadpeak": "narrowpeak",
    ".narrowpeak": "narrowpeak",
    ".gff": "gff",
    ".gff3": "gff",
    ".gtf": "gtf",
    ".csv": "csv",
    ".tsv": "tsv",
    ".graphml": "graphml",
    ".gml": "gml",
    ".json": "json",
    ".edgelist": "edgelist",
    ".edges": "edgelist",
}

_PREAMBLE = r"(?:(?:#|track\b|browser\b).*\n|[ \t]*\n)*+"
_BY_CONTENT: dict[Format, str] = {
    "graphml": r"\s*<(\?xml|graphml)",
    "json": r"\s*\{",
    "gml": r"(?:(?:#|Creator|Version).*\n)*+\s*graph\s*\[",
    "gff": rf"##gff-version|{_PREAMBLE}([^\t\n]+\t){{3}}\d+\t\d+\t[^\t\n]+\t[-+.?]\t",
    # Without a header, only a tab or a chromosome's name sets BED apart from an edge list.
    "bed": rf"{_PREAMBLE}([^\t\n]+\t\d+\t\d+|chr\w+ +\d+ +\d+)(\s|$)",
}


def detect_format(path: str, content: str) -> Format:
    suffix = PurePath(re.sub(r"\.b?gz$", "", path.lower())).suffix
    if suffix in _BY_SUFFIX:
        return _BY_SUFFIX[suffix]
    beginning = content[:1_000_000]
    # A commented header, such as "#name start end", says more than the shape of the rows does.
    header = re.match(r"#(?! ?chr)[^\t\n]*\t.*(?i:start).*\t.*(?i:end|stop)", beginning)
    matches = (name for name, pattern in _BY_CONTENT.items() if re.match(pattern, beginning))
    return "csv" if header else next(matches, "csv")
