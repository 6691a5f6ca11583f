"""What the caller may say about a file, and how errors name those options."""

from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

from nx_lpig.errors import InvalidInputError
from nx_lpig.intervals.columns import Closed

Format: TypeAlias = Literal[
    "bed", "narrowpeak", "gff", "gtf", "csv", "tsv", "graphml", "gml", "json", "edgelist"
]
DateOrder: TypeAlias = Literal["dmy", "mdy", "ymd"]
DecimalMark: TypeAlias = Literal[".", ","]


@dataclass(frozen=True)
class Options:
    """See `read_intervals`."""

    format: Format | None = None
    start: str | None = None
    end: str | None = None
    group: str | None = None
    name: str | None = None
    weight: str | None = None
    closed: Closed | None = None
    encoding: str | None = None
    decimal: DecimalMark | None = None
    date_order: DateOrder | None = None
    skip_invalid: bool = False

    def __post_init__(self) -> None:
        choices = {"format": Format, "decimal": DecimalMark, "date_order": DateOrder}
        for name, kind in choices.items():
            if (value := getattr(self, name)) not in (None, *get_args(kind)):
                raise InvalidInputError(f"{name} must be one of {get_args(kind)}, not {value!r}")


@dataclass(frozen=True)
class Unreadable:
    """Stands in a parsed column for a cell that could not be read."""

    reason: str
