"""What kind of value a cell or a column holds."""

import functools
import re
from collections import Counter
from collections.abc import Sequence
from typing import Literal, TypeAlias

from nx_lpig.files.tables.cells import shape_of
from nx_lpig.files.tables.durations import is_duration
from nx_lpig.files.tables.numbers import is_number
from nx_lpig.files.tables.time_formats import time_format

Kind: TypeAlias = Literal["number", "date", "clock", "date-time", "duration", "text", "blank"]
TIMES = ("date", "clock", "date-time", "duration")

_ISO_DATE = r"\d{4}-?[\dW]\d[^/ ]*?"
_PERIOD = re.compile(rf"{_ISO_DATE}(/|--)[\dP][^/ ]*|P[\dT][^/ ]*?(/|--){_ISO_DATE}")
_BLANK = re.compile(
    r"[(<\[]?(?:|null|none|nil|#?n/?a|n\.a|na[nt]|\\n|[-–—.?…]+|unknown|undefined|missing|tb[acd]"
    r"|present|current(ly)?|now|today|to date|heute|(still )?(on[- ]?going|open|active|running)"
    r"|still \w+|not (yet|set|(yet )?(ended|finished|completed))|no end( date)?|open[- ]ended"
    r"|continuing|in[- _]progress|pending|incumbent|never|indefinite|\+?inf(inity)?|∞)[)>\].]?",
    re.IGNORECASE,
)
_TOTAL = (
    "totals?|totale|totaal|sum|summ?a|summe|somme|(ins)?gesamt\\w*|average|mean|合計|合计|итого|Σ"
)
# These count only in the last row.
_ALL = r"all( \w+)?|overall|combined|summary|(\w+ )?totals?( \w+)?"
TOTAL_LABEL = re.compile(rf"\W*(grand |sub-? ?)?({_TOTAL})\W*", re.IGNORECASE)
LAST_TOTAL_LABEL = re.compile(rf"({_ALL})( ?\(.*\))? ?:?", re.IGNORECASE)
TOTAL_WORD = re.compile(rf"\b(sub)?({_TOTAL})\b", re.IGNORECASE)


def is_blank(text: str) -> bool:
    """Whether the cell only says that there is no value, or none yet."""
    return bool(_BLANK.fullmatch(text))


@functools.lru_cache(maxsize=4096)
def is_value(text: str) -> bool:
    return _kind_of_shape(shape_of(text)) not in ("text", "blank") or is_period(text)


def is_period(text: str) -> bool:
    """Whether it is an ISO 8601 interval, such as 2024-03-01/2024-03-05."""
    return bool(_PERIOD.fullmatch(text))


def kind_of(texts: Sequence[str]) -> Kind:
    """The kind of most cells that have a value. A few bad cells change nothing."""
    counts = Counter(map(_kind_of_shape, map(shape_of, texts)))
    times = [kind for kind, _ in counts.most_common() if kind in TIMES]
    time_count = sum(counts[kind] for kind in times)
    if 4 * (counts["number"] + time_count) < counts["text"]:
        return "text"
    if times and time_count >= counts["number"]:
        # Dates may stand among times, and ISO 8601's durations among either.
        dated = (kind for kind in times[::-1] if times[0] != "clock" and kind.startswith("date"))
        return max(dated, key=len, default=times[0])
    return "number" if counts["number"] else "blank"


@functools.lru_cache(maxsize=4096)
def _kind_of_shape(shape: str) -> Kind:
    if is_number(shape):
        return "number"
    if is_blank(shape):
        return "blank"
    if not re.match(
        r"[-+']?0|[pt]t?0|[a-z]{3,9}\b.*0.*00|[a-z]{3}00?,? 0000", shape, re.IGNORECASE
    ):
        return "text"  # most names stop here, and spare the compiling of many patterns
    if form := time_format(shape):
        return "clock" if not form.has_date else "date-time" if form.has_clock else "date"
    return "duration" if is_duration(shape) else "text"


def is_label_of_totals(text: str) -> bool:
    return bool(TOTAL_LABEL.fullmatch(text) or LAST_TOTAL_LABEL.fullmatch(text))
