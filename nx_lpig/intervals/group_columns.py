"""How a table shows that its rows lie on separate lines, as chromosomes do.

The patterns for headings take them in lower case, without punctuation.
"""

import re

_SEQUENCE_WORD = re.compile("chrom|chr|chromosome|scaffold|contig|seqid|seqname|seqnames")
GROUP = re.compile(f"(?:id|name)?(?:group|grp|{_SEQUENCE_WORD.pattern})(?:id|name)?")
_SEQUENCE_NAME = re.compile(
    r"genoname|rname|referencename|linkagegroup|(seqregion|(query)?seq|querysequence)(name|id)"
    r"|seqregion|querysequence|([a-z]+\d+)?(ch?romosom[aeo]?s?|chr[cs]?|chrom)(name|id|num|no)?"
)
# A chromosome in a table of genes, and something else in other tables.
VAGUE_SEQUENCE = re.compile("(sequence|seq|query|qry|accession|space|ref|reference)(name|id)?")
_ABOUT_A_SEQUENCE = re.compile("start|end|stop|length|len|size|band|strand|arm|pos|position|count")
CHROMOSOME = re.compile(
    r"chr(\d+[LRp-q]?|[IVX]+|[YMWZ]|MT|Un)(_\w+)?|N[CTW]_\d{6,}\.\d+|scaffold_?\d+", re.IGNORECASE
)


def names_a_sequence(joined: str, words: list[str]) -> bool:
    is_named = any(map(_SEQUENCE_WORD.fullmatch, words))
    is_named = is_named and not any(map(_ABOUT_A_SEQUENCE.fullmatch, words))
    return is_named or bool(_SEQUENCE_NAME.fullmatch(joined))


def suggests_groups(heading: str, value: object, start: str, *, is_numeric: bool) -> bool:
    """Whether a column with this heading and first value does, beside starts under `start`.

    A position on a sequence is a number, so only then does a sequence count.
    """
    words = _words(heading)
    name, aligned = "".join(words), "".join(_words(start)).replace("start", "")
    # As "tName" goes with "tStart".
    is_aligned = aligned and re.fullmatch(f"{aligned}(name|id|seqid|acc|chrom|chr)?", name)
    is_sequence = (
        names_a_sequence(name, words)
        or (isinstance(value, str) and (is_aligned or CHROMOSOME.fullmatch(value)))
        or (isinstance(value, str) and VAGUE_SEQUENCE.fullmatch(name) and re.search(r"\d", value))
    )
    return bool(GROUP.fullmatch(name) or (is_numeric and is_sequence))


def _words(heading: str) -> list[str]:
    """Those of "geneChrom" are "gene" and "chrom". Asides in brackets are left out."""
    parted = re.sub(r"(?<=[a-z])(?=[A-Z])|[(\[].*?[)\]]", " ", heading).casefold()
    return re.findall(r"[^\W\d_]+|\d+", parted)
