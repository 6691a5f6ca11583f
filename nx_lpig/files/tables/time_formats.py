"""The spellings of dates and times: where a cell of a given shape keeps each field."""

import functools
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, TypeAlias

# What a number such as 0930 or 20240305 stands for, if it is a time at all.
Bare: TypeAlias = Literal["clock", "date"] | None

# In English, German, French, Spanish, Italian, Portuguese and Dutch, without accents.
_MONTHS = [
    "january januar janner janvier enero gennaio janeiro januari",
    "february februar fevrier febrero febbraio fevereiro februari",
    "march marz maerz mrz mars marzo marco maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro",
]

WEEKDAY = r"(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?\.?"
# What may stand anywhere among the fields, and says nothing.
_FILLER = rf"(?<![a-z/])(\(?{WEEKDAY}\)?|at|on|of|de|um|klo|kl\.?|ad)(?![a-z/])|[';]|(?<=:00)\.$"
_YEAR, _ANY_YEAR = "(?P<year>0000)", "(?P<year>0000|00)"
_MONTH = "(?P<month>00?)"
_NAME = r"(?P<month_name>[a-z]{3,10})(?![a-z])\.?"
_DAY = r"(?P<day>00?)(?:st|nd|rd|th)?"
_GAP = "[-/., ]*"
_ERA = "(?P<era>[-+]0{0,5})?"  # ISO 8601's expanded years have a sign, and may have more digits
_DATES = [
    rf"{_ERA}{_YEAR}(?P<mark>[-/. ]) ?{_MONTH}(?P=mark) ?{_DAY}(?!0)\.?",
    # The day and the month, in an order that only the whole column can tell.
    rf"(?P<first>00?)(?P<mark>[-/.]) ?(?P<second>00?)(?P=mark) ?{_ANY_YEAR}(?!0)\.?",
    rf"(?P<first>00?)(?P<mark> )(?P<second>00?) {_YEAR}(?!0)",
    rf"{_DAY}{_GAP}{_NAME}{_GAP}{_ANY_YEAR}(?!0)",
    rf"{_NAME}{_GAP}{_DAY}[-/., ]+{_ANY_YEAR}(?!0)",
    rf"{_YEAR}{_GAP}{_NAME}{_GAP}{_DAY}(?!0)",
    rf"{_YEAR}[-/ ]{_DAY}{_GAP}{_NAME}",
    rf"{_YEAR}(?P<month>00)(?P<day>00)(?=(?:0000|000000)?(?!0))",
    rf"{_ERA}{_YEAR}-?w(?P<week>00)(?:-?(?P<weekday>0))?(?!0)",
    rf"{_ERA}{_YEAR}(?:-|(?=000t))(?P<ordinal>000)(?!0)",
    rf"{_YEAR}[-/]{_MONTH}-?$",
    rf"{_MONTH}/{_YEAR}$",
    rf"{_NAME}{_GAP}{_YEAR}$",
    rf"^{_YEAR}$",
]
# A colon parts only a full year from the time, or "3 Mar 10:00" would be in the year 2010.
_JOINT = r"(?: *t|[, ]* (?:[a-] )?|[-_]|(?<=0000):|(?<=0{8}))"

_FRACTION = "(?:[.,](?P<fraction>0+))?"
_HALF = r"(?: ?(?P<half>[ap])(?:\.? ?m\b\.?|(?<=:00.)\b)| ?(?:h|hrs|uhr)\b)?"
_ASIDE = r" *\[[^]]+\]| *\([^)]+\)"
_OFFSET = r"(?P<sign>[-+])(?P<zone_hour>00?)(?::?(?P<zone_minute>00))?"
# A name, an offset or both. Whatever follows the last only repeats it. Etc/GMT+1 is no offset.
_ZONE = (
    r"(?P<zone> *(?:z|[a-z]{2,5})| *[a-z]+/[a-z_/-]+| *[(\[][a-z_/ -]+[)\]])?"
    rf"(?:(?<!/gmt) *[(\[]?(?:utc|gmt)? ?{_OFFSET}[)\]]?(?: *[a-z][a-z_/ -]*)?)?"
    rf"(?(sign)(?:{_ASIDE})*|(?(zone)(?: *\[[a-z_/]+\]| *\([a-z ]+\))?))"
)
_WITH_COLONS = rf"(?P<hour>0{{1,5}}):(?P<minute>00?)(?::(?P<second_of_minute>00?))?{_FRACTION}"
_CLOCKS = [
    _WITH_COLONS,
    rf"(?<=t)(?P<hour>00){_FRACTION}",  # ISO 8601 lets the hour have a fraction
    r"(?<=[ t])(?P<hour>00?)h(?P<minute>00)m(?:(?P<second_of_minute>00)s)?",
    rf"(?P<hour>00?)[.h](?P<minute>00)(?:\.(?P<second_of_minute>00){_FRACTION})?",
    rf"(?P<hour>00?)(?:(?P<minute>00)(?P<second_of_minute>00)?(?:(?<=0000){_FRACTION}))",
    r"(?P<hour>0)(?P<minute>00)",
    r"(?P<hour>00?)",
]


@dataclass(frozen=True)
class TimeFormat:
    """Where each field is, and what stands there: zeros for a number, or else the word."""

    spans: dict[str, tuple[int, int]]
    words: dict[str, str]

    @property
    def has_date(self) -> bool:
        return "year" in self.spans

    @property
    def has_clock(self) -> bool:
        return "hour" in self.spans

    @property
    def zone(self) -> str | None:
        return self.words.get("zone", "").strip(" ()[]") or None


@functools.lru_cache(maxsize=4096)
def month_number(word: str) -> int | None:
    """Of a month's name, or of its first letters if they begin no other month's."""
    start = f" {word.lower()}"
    found = [number for number, names in enumerate(_MONTHS, 1) if start in f" {names}"]
    return found[0] if len(found) == 1 else None


@functools.lru_cache(maxsize=4096)
def time_format(shape: str, bare: Bare = None) -> TimeFormat | None:
    if len(shape) > 100 or "0" not in shape:
        return None
    is_bare = bool(re.fullmatch(r"[-+]?0*([.,]0*)?", shape))
    if is_bare and bare is None:
        return None
    is_clock = bare == "clock" or re.search(r"(?i)^t0000|:|0h|0 ?[ap]\.? ?m|0000z$", shape)
    if (
        is_clock
        and not shape.startswith("0000-00-00")
        and (clock := _clock(shape.replace("'", " ").rstrip(), 0, " ?t?"))
    ):
        return _format_of(*clock)
    shape = _compiled(_FILLER).sub(lambda filler: " " * len(filler[0]), shape).rstrip(", ")
    for date in _dates(shape):
        if date.end() == len(shape):
            return _format_of(date)
        if clock := _clock(shape, date.end(), _JOINT):
            return _format_of(date, *clock)
    # The time may come first, or before the year as in "Tue Mar 3 10:00:00 2020".
    for zone in ("", _ZONE + r"(?![a-z0])"):
        if found := _compiled(_WITH_COLONS + _HALF + zone).search(shape):
            rest = shape[: found.start()] + " " * len(found[0]) + shape[found.end() :]
            for date in _dates(rest):
                if not rest[date.end() :].strip(", "):
                    return _format_of(date, found)
    return None


def _dates(shape: str) -> Iterator[re.Match[str]]:
    for date in _DATES:
        if found := _compiled(f"[ ,]*{date}").match(shape):
            name = found.groupdict().get("month_name")
            if name is None or month_number(name):
                yield found


def _clock(shape: str, start: int, joint: str) -> list[re.Match[str]]:
    """The time and any zone that fill the rest. Few patterns are compiled, as each takes long."""
    if not (joined := _compiled(joint + "(?=0)").match(shape, start)):
        return []
    for pattern in _CLOCKS:
        if clock := _compiled(f"{pattern}(?!0){_HALF}").match(shape, joined.end()):
            if clock.end() == len(shape):
                return [clock]
            if zone := _compiled(_ZONE).fullmatch(shape, clock.end()):
                return [clock, zone]
    return []


def _format_of(*matches: re.Match[str]) -> TimeFormat:
    fields = [
        (name, found) for found in matches for name, text in found.groupdict().items() if text
    ]
    spans = {name: found.span(name) for name, found in fields}
    return TimeFormat(spans, {name: found[name] for name, found in fields})


@functools.cache
def _compiled(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.IGNORECASE | re.ASCII)
