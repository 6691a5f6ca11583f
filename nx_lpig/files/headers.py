"""Find columns by the caller's word or by their usual names."""

import re
from collections.abc import Sequence

from nx_lpig.errors import InvalidInputError
from nx_lpig.files.options import Options
from nx_lpig.files.table import Roles

_KEYWORDS = {
    "start": "start starts started begin begins beginning from left low lo lower min onset "
    "departure checkin",
    "end": "end ends ended stop stopped finish finished to until right high hi upper max offset "
    "arrival checkout",
    "group": "group grp chrom chr chromosome seqid seqname seqnames contig scaffold",
    "name": "name label id title",
}
_QUALIFIERS = {
    "end": "date time datetime timestamp ts at on day year pos position coord chrom tx utc "
    "s sec ms us ns bp",
    "group": "id name",
    "name": "",
}
_QUALIFIERS["start"] = _QUALIFIERS["end"]
_UNMISTAKABLE = {"start": {"start", "begin"}, "end": {"end", "stop", "finish"}}


def candidates(names: Sequence[str], role: str, given: str | None) -> list[int]:
    """The columns that could play the role. `given` is a name, or a number counted from 1."""
    if given is not None:
        exact = [i for i, name in enumerate(names) if name.strip() == given]
        loose = [i for i, name in enumerate(names) if _squeezed(name) == _squeezed(given) != ""]
        is_number = given.isdecimal() and 0 < int(given) <= len(names)
        return exact or loose or ([int(given) - 1] if is_number else [])
    keywords, qualifiers = _KEYWORDS[role].split(), "|".join(_QUALIFIERS[role].split())
    usual = re.compile(f"(?:{qualifiers})*(?:{'|'.join(keywords)})(?:{qualifiers})*")
    found = [i for i, name in enumerate(names) if usual.fullmatch(_squeezed(_without_unit(name)))]
    unmistakable = _UNMISTAKABLE.get(role, set())
    return found or [i for i, name in enumerate(names) if unmistakable & _words(name)]


def find_roles(names: list[str], options: Options, sample: Sequence[Sequence[str]] = ()) -> Roles:
    start = _choose(names, "start", options.start or None, sample)
    end = _choose(names, "end", options.end or None, sample)
    if start is None or end is None:
        raise InvalidInputError(f"name the ends among {names} with --start and --end")
    group, name = _choose(names, "group", options.group), _choose(names, "name", options.name)
    return Roles(start, end, group, name, _choose(names, "weight", options.weight or ""))


def _choose(
    names: Sequence[str], role: str, given: str | None, sample: Sequence[Sequence[str]] = ()
) -> int | None:
    """The one column for the role, if any. Of several for an end, those without digits drop out."""
    if given == "":
        return None
    found = candidates(names, role, given)
    if given is not None and not found:
        raise InvalidInputError(f"--{role}: there is no column {given!r} among {list(names)}")
    if len(found) > 1 and given is None:
        if role == "name":
            return min(found, key=lambda i: _squeezed(names[i]) != "name")
        if role != "group":
            found = [i for i in found if _has_digits(sample, i)] or found
    if len(found) > 1:
        options = " or ".join(f"{names[i]!r} (column {i + 1})" for i in found)
        raise InvalidInputError(f"the {role} column could be {options}; choose with --{role}")
    return found[0] if found else None


def _has_digits(sample: Sequence[Sequence[str]], column: int) -> bool:
    return any(re.search(r"\d", row[column]) for row in sample if column < len(row))


def _without_unit(name: str) -> str:
    return re.sub(r"[(\[][^()\[\]]*[)\]]", "", name)


def _squeezed(name: str) -> str:
    return re.sub(r"[\W_]", "", name).casefold()


def _words(name: str) -> set[str]:
    return set(re.split(r"[\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).casefold()))
