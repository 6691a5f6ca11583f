"""What a column's heading says about its part in the table."""

import functools
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from nx_lpig.files.limits import MOST_COLUMNS
from nx_lpig.files.tables.durations import UNITS, Unit
from nx_lpig.intervals.group_columns import GROUP, VAGUE_SEQUENCE, names_a_sequence

Side: TypeAlias = Literal["start", "end"]
# The words for an edge's source and for its target, the likeliest first.
_SOURCE_TARGET = "source src origin orig", "target tgt trg destination dest dst sink"
_FROM_TO = "from", "to"
_USUAL = (
    _SOURCE_TARGET,
    _FROM_TO,
    ("quelle von", "ziel nach"),
    ("parent", "child"),
    ("predecessor pred", "successor succ"),
    ("caller", "callee"),
    ("sender", "receiver recipient"),
    ("u", "v"),
)
# These mean nodes only beside the word "node", or in a table that is known to list edges.
_SUFFIXES = (("1", "2"), ("a", "b"))
_VAGUE = (*_SUFFIXES, ("i", "j"), ("start", "end"))
_ENDPOINT_WORDS = {
    word: (family, side)
    for family, sides in enumerate(_USUAL + _VAGUE)
    for side, words in enumerate(sides)
    for word in words.split()
}
_NODE_WORDS = {"node", "vertex"}
_NODE_ID_WORDS = _NODE_WORDS | {"id", "index", "key", "no"}
_NAME_WORDS = _NODE_ID_WORDS | {"name", "label"}
_PLACES = {"station", "stop", "bus", "junction", "city", "airport", "user", "account", "page"}
_GLUED_NODE_WORD = re.compile(r"(node|vertex|(?<=[a-z]{2})id\b)")
_MOST_HEADINGS = 200


class Family(NamedTuple):
    """Words for the two ends that go together."""

    starts: str
    ends: str
    is_weak: bool = False  # the words often mean something else
    needs_times: bool = False
    goes_both_ways: bool = False  # a trip departs and then arrives, but a guest arrives first


START_END = Family(
    "start starts started starting begin begins beginning beg",
    "end ends ended ending stop stopped finish finished",
)
_FAMILIES = (
    START_END,
    Family(
        "departure depart departs departed dep",
        "arrival arrive arrives arrived arr",
        goes_both_ways=True,
    ),
    Family("pickup", "dropoff"),
    Family(
        "checkin clockin login logon signin",
        "checkout clockout logout logoff signout",
        goes_both_ways=True,
    ),
    Family("onset", "offset"),
    Family("beginn anfang debut début inicio início inizio von", "ende fin fim eind einde bis"),
    Family("from", "to until till through thru"),
    Family("began since", "completed completion", needs_times=True),
    Family("min minimum", "max maximum", is_weak=True),
    Family("low lo lower", "high hi upper", is_weak=True),
    Family("left", "right", is_weak=True),
    Family("in entry enter", "out exit", is_weak=True, needs_times=True, goes_both_ways=True),
    Family("birth born", "death died", is_weak=True),
    *(
        Family(starts, ends, is_weak=True, needs_times=True)
        for starts, ends in [
            ("created opened open opens opening", "closed resolved close closes closing"),
            ("admit admitted admission", "discharge discharged disch"),
            ("hire hired", "termination terminated"),
            ("effective", "expiry expiration expires"),
            ("first", "last"),
        ]
    ),
)
_KEYWORDS: dict[str, tuple[Family, Side]] = {
    word: (family, "start" if words is family.starts else "end")
    for family in _FAMILIES
    for words in (family.starts, family.ends)
    for word in words.split()
}


_remembered = functools.lru_cache(maxsize=MOST_COLUMNS)  # several rules ask about every heading


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


_TIME_WORDS = _set(
    "date time datetime timestamp ts dt at on day year hour utc s sec ms us ns "
    "datum zeit tijd fecha hora heure"
)
# Words that leave a heading as plain as "start" itself.
_QUALIFIERS = _TIME_WORDS | _set("pos position coord chrom geno tx bp of")
_QUALIFIER = f"(?:{'|'.join(sorted(_QUALIFIERS))}){{0,3}}"
# In BLAST's "sstart" and "send" the s is for the subject, and not for seconds.
_PLAIN = re.compile(f"(?!sstart|send)({_QUALIFIER})({'|'.join(_KEYWORDS)})({_QUALIFIER})")
_STRONG = "|".join(sorted((w for w, (f, _) in _KEYWORDS.items() if not f.is_weak), key=len)[::-1])
_GLUED = re.compile(f"^(?:{_STRONG})|(?:{_STRONG})$")
# A unit in brackets, or the table before a field of UCSC's, as in hg38.knownGene.txStart.
_ASIDES = re.compile(r"[(\[][^()\[\]]*[)\]]|^[a-zA-Z]+\d+\.\w+\.|^\w+\.(?=[a-z]+(Start|End)$)")
_TWO_WORDS = re.compile(r"\b(pick|drop|check|clock|log|sign)(?:[pg]?ed)? (up|off|in|out|on)\b")

_ID_WORDS = _set(
    "id ids no nr code key station terminal node vertex zone area tract location loc place city "
    "zip airport address name user account status state type lat latitude lon lng longitude "
    "dock gate floor port hub platform depot county country"
)
BEST_DURATION = 4
_DURATION_WORDS = _set("duration dur elapsed runtime dauer durée duración durata")
_LENGTH_WORDS = _set("length len width size span")
_PLURAL_UNITS = _set("nights days hours minutes mins seconds secs")
_MOMENT_WORDS = _set("time timestamp datetime ts date when offset pos position")
_GENOMIC_WORDS = "gene strand orientation repeat rep exon transcript bp div motif"
_OTHER_DATES = (
    "created updated update modified changed birth birthday birthdate dob born "
    "booked hire hired export"
)
_ALIGNED = _set("geno t q s query qry target subject ref seqregion")
_LISTS = re.compile(
    r"\w*((prede|suc)cessors?|dependson|dependenc(y|ies)|prereq(uisite)?s?|blockedby)(ids?|tasks?)?"
    "|deps|preds|parentids|neighbou?rs"
)
_UCSC_STARTS = _set("chromstart genostart txstart cdsstart thickstart tstart qstart")


@dataclass(frozen=True)
class EndHeading:
    """A heading that names a start or an end, such as "tpep_pickup_datetime"."""

    family: Family
    side: Side
    rest: str  # "tpepdatetime", which the other end's heading should share
    topic: frozenset[str]  # {"tpep"}: the rest without qualifiers, so empty in a plain heading
    is_glued: bool = False  # as in "qstart", but also in "weekend"

    @property
    def is_id(self) -> bool:
        return bool(self.topic & _ID_WORDS)


@_remembered
def end_heading(name: str) -> EndHeading | None:
    words = words_of(_without_asides(name[:200]))
    joined = "".join(words)
    if plain := _PLAIN.fullmatch(joined):
        return EndHeading(*_KEYWORDS[plain[2]], plain[1] + plain[3], frozenset())
    if found := [word for word in words if word in _KEYWORDS]:
        keyword = min(found, key=lambda word: _FAMILIES.index(_KEYWORDS[word][0]))
        family, side = _KEYWORDS[keyword]
        # "start_stop" is the stop at which a ride starts, but "start;end" names neither.
        if len({_KEYWORDS[word][1] for word in found if _KEYWORDS[word][0] is family}) > 1:
            return None
        rest = [word for word in words if word != keyword]
        return EndHeading(family, side, "".join(rest), frozenset(rest) - _QUALIFIERS)
    if glued := _GLUED.search(joined):
        others = joined[: glued.start()] + joined[glued.end() :]
        return EndHeading(*_KEYWORDS[glued[0]], others, frozenset([others]), is_glued=True)
    return None


def duration_rank(name: str) -> int:
    """4 for "duration_ms", 3 for "trip_duration", 2 for "hours", 1 for "length", and else 0."""
    words = set(words_of(_without_asides(name)))
    topic = words - set(UNITS) - {"in", "time"}
    if topic & _DURATION_WORDS or re.search("duration|^runtime", squeezed(name)):
        return BEST_DURATION if topic <= _DURATION_WORDS else 3
    if not topic <= _LENGTH_WORDS:
        return 0
    return 2 if words & _PLURAL_UNITS else int(bool(topic))


def is_moment(name: str) -> bool:
    """Whether a column of this name, beside a duration, is the start."""
    words = set(words_of(_without_asides(name)))
    return bool(words & _MOMENT_WORDS) and not duration_rank(name)


def says_time(name: str) -> bool:
    return bool(_TIME_WORDS & set(words_of(name)) or re.search("time|date", name.lower()))


def has_word(name: str, words: str) -> bool:
    return bool(_set(words) & set(words_of(name)))


def unit_in(name: str) -> Unit | None:
    words = words_of(name.replace("µ", "u").replace("μ", "u"))
    words = [re.sub("^(duration|elapsed|runtime)", "", word) for word in words]
    return next((UNITS[word] for word in reversed(words) if word in UNITS), None)


def is_group(name: str) -> bool:
    return bool(GROUP.fullmatch(squeezed(_without_asides(name))))


def is_sequence(name: str) -> bool:
    """Whether it names a chromosome, as Ensembl, UCSC and RepeatMasker do."""
    return names_a_sequence(squeezed(name), words_of(name))


def may_be_sequence(name: str) -> bool:
    """Whether it names a chromosome in a table of genes, and something else in other tables."""
    return bool(VAGUE_SEQUENCE.fullmatch(squeezed(name)))


def are_genomic(names: Sequence[str]) -> bool:
    return any(is_sequence(name) or has_word(name, _GENOMIC_WORDS) for name in names)


def is_other_date(name: str) -> bool:
    """Whether it dates a person or the record, and not what the row is about."""
    return has_word(name, _OTHER_DATES)


def is_sequence_of(name: str, start: EndHeading) -> bool:
    """Whether it names what these very ends lie on: tName for tStart, or chrom1 for start1."""
    if start.rest.isdecimal():
        return is_sequence(name) and start.rest in words_of(name)
    endings = ("", "name", "id", "seqid", "acc", "chrom", "chr")
    return start.rest in _ALIGNED and squeezed(name) in (start.rest + end for end in endings)


def is_ucsc_start(name: str, names: Sequence[str]) -> bool:
    """As in UCSC's tables, which are half-open, and unlike BLAST's qstart or R's tx_start."""
    joined = squeezed(_without_asides(name))
    is_recased = name.isalpha() and "chrom" in map(squeezed, names) and joined[1:] != "start"
    return joined in _UCSC_STARTS and (
        name.endswith("Start") or joined[:4] in ("chro", "geno") or is_recased
    )


def lists_rows(name: str) -> bool:
    """Whether a cell under it may name several other rows, such as a task's predecessors."""
    return bool(_LISTS.fullmatch(squeezed(name)))


def is_name(name: str) -> bool:
    return squeezed(_without_asides(name)) in ("name", "label", "id", "title")


def columns_called(names: Sequence[str], given: str) -> list[int]:
    """The columns that the caller may mean by a name, or by a number counted from 1."""
    if exact := [i for i, name in enumerate(names) if name == given]:
        return exact
    wanted = squeezed(given)
    loose = [i for i, name in enumerate(names) if wanted and squeezed(name) == wanted]
    is_number = given.isdecimal() and len(given) < 10 and 0 < int(given) <= len(names)
    return loose or ([int(given) - 1] if is_number else [])


@_remembered
def squeezed(name: str) -> str:
    return re.sub(r"[\W_]", "", name).casefold()


def _without_asides(name: str) -> str:
    return _ASIDES.sub(" ", name)


@_remembered
def words_of(name: str) -> list[str]:
    parted = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", " ", name).casefold()
    return _TWO_WORDS.sub(r"\1\2", " ".join(re.findall(r"[^\W\d_]+|\d+", parted))).split()


class EndpointRank(NamedTuple):
    """How likely two headings are to mean nodes. The likeliest sort first."""

    is_vague: bool  # they do only in a table that is known to list edges
    has_topic: bool  # as "from_station" has, and "from_node" has not
    qualifiers: int  # 0 for none, 1 for an id, 2 for a name
    family: int


class Endpoints(NamedTuple):
    rank: EndpointRank
    source: int
    target: int

    @property
    def columns(self) -> tuple[int, int]:
        return self.source, self.target


def endpoint_pairs(names: Sequence[str]) -> list[Endpoints]:
    """Twins such as source and target, FromNodeId and ToNodeId, or protein1 and protein2."""
    sources: dict[tuple[int, frozenset[str]], int] = {}
    targets = sources.copy()
    for number, name in enumerate(names[:_MOST_HEADINGS]):
        words = _GLUED_NODE_WORD.sub(r" \1 ", " ".join(words_of(name[:200]))).split()
        for word in filter(_ENDPOINT_WORDS.__contains__, words):
            family, is_target = _ENDPOINT_WORDS[word]
            (targets if is_target else sources).setdefault(
                (family, frozenset(words) - {word}), number
            )
    return sorted(
        Endpoints(rank, sources[twins], targets[twins])
        for twins in sources.keys() & targets.keys()
        if sources[twins] != targets[twins] and (rank := _endpoint_rank(*twins))
    )


def _endpoint_rank(family: int, rest: frozenset[str]) -> EndpointRank | None:
    """`rest` holds the words that both headings share."""
    words, topic = (_USUAL + _VAGUE)[family], rest - _NAME_WORDS
    if words in _SUFFIXES and not (rest and all(map(str.isalpha, rest))):
        return None
    if words in _VAGUE:
        is_sure = not topic and bool(rest & _NODE_WORDS)
    else:
        is_sure = not topic or words == _SOURCE_TARGET or (words == _FROM_TO and topic <= _PLACES)
    return EndpointRank(not is_sure, bool(topic), bool(rest) + (not rest <= _NODE_ID_WORDS), family)
