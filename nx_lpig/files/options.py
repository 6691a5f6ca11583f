"""What the caller may say about a file."""

from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

from nx_lpig.errors import InvalidInputError
from nx_lpig.intervals.columns import Closed

DateOrder: TypeAlias = Literal["dmy", "mdy", "ymd"]
DecimalMark: TypeAlias = Literal[".", ","]
Unit: TypeAlias = Literal["ns", "us", "ms", "s", "m", "h", "d", "w"]


@dataclass(frozen=True)
class Options:
    """See `read_intervals`."""

    format: str | None = None
    sheet: str | None = None
    start: str | None = None
    end: str | None = None
    duration: str | None = None
    date: str | None = None
    group: tuple[str, ...] | None = None
    name: str | None = None
    weight: str | None = None
    by_length: bool = False
    where: tuple[tuple[str, str], ...] = ()
    closed: Closed | None = None
    slack: str | None = None
    ongoing: bool = False
    overnight: bool = False
    sort_ends: bool = False
    encoding: str | None = None
    decimal: DecimalMark | None = None
    date_order: DateOrder | None = None
    duration_unit: Unit | None = None
    skip_invalid: bool = False

    def __post_init__(self) -> None:
        choices = {
            "closed": Closed,
            "decimal": DecimalMark,
            "date_order": DateOrder,
            "duration_unit": Unit,
        }
        for name, kind in choices.items():
            if (value := getattr(self, name)) not in (None, *get_args(kind)):
                raise InvalidInputError(f"{name} must be one of {get_args(kind)}, not {value!r}")
        if self.end and self.duration:
            raise InvalidInputError("give --end or --duration, not both")
        if self.weight and self.by_length:
            raise InvalidInputError("give --weight or --by-length, not both")


def condition(text: str) -> tuple[str, str]:
    """The column and the value of one ``--where``."""
    column, equals, value = text.partition("=")
    if not (equals and column.strip()):
        raise InvalidInputError(f"--where needs COLUMN=VALUE, not {text!r}")
    return column.strip(), value.strip()
