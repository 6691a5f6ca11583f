"""What the caller may say about a file, and how a message names each option."""

import contextlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextvars import ContextVar
from dataclasses import dataclass
from datetime import timedelta
from decimal import Decimal
from typing import Any, Literal, TypeAlias, get_args

from nx_lpig.errors import InvalidInputError
from nx_lpig.intervals.columns import Closed

DateOrder: TypeAlias = Literal["dmy", "mdy", "ymd"]
DecimalMark: TypeAlias = Literal[".", ","]
UnitName: TypeAlias = Literal["ns", "us", "ms", "s", "m", "h", "d", "w"]
# From options and their values to the caller's words for them. None stands for any value.
Spelling: TypeAlias = Callable[[dict[str, Any]], str]

_spelling: ContextVar[Spelling] = ContextVar("spelling")
_COLUMNS = "sheet start end duration date name weight edge_weight"  # by name or by number
_FOR_EVERY_GRAPH = "format encoding decimal date_order skip_invalid edge_weight directed as_edges"


@dataclass(frozen=True)
class Options:
    """See `read_intervals` and `read_graph`."""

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
    duration_unit: UnitName | None = None
    skip_invalid: bool = False
    edge_weight: str | None = None
    directed: bool | None = None
    as_edges: bool | None = None  # whether the caller wants edges, or intervals, or has not said

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> "Options":
        """From any mapping that has some of them, in any form that the public readers take."""
        values = {name: given[name] for name in cls.__annotations__ if given.get(name) is not None}
        forms: dict[str, Callable[[Any], Any]] = dict.fromkeys(_COLUMNS.split(), str)
        forms |= {"where": _conditions, "slack": _amount, "directed": bool}
        forms["group"] = lambda names: tuple(map(str, _one_or_many(names)))
        return cls(**values | {name: forms[name](values[name]) for name in values.keys() & forms})

    def __post_init__(self) -> None:
        choices = {
            "closed": Closed,
            "decimal": DecimalMark,
            "date_order": DateOrder,
            "duration_unit": UnitName,
        }
        for name, kind in choices.items():
            if (value := getattr(self, name)) not in (None, *get_args(kind)):
                raise InvalidInputError(f"{name} must be one of {get_args(kind)}, not {value!r}")
        if self.end and self.duration:
            raise InvalidInputError(f"give {option('end')} or {option('duration')}, not both")
        if self.weight and self.by_length:
            raise InvalidInputError(f"give {option('weight')} or {option('by_length')}, not both")

    def given(self) -> list[str]:
        """The names of the options that say something."""
        return [name for name, value in vars(self).items() if value and value != ("",)]

    def refuse(self, but_for: str, kind: str) -> None:
        """Raise if an option is given that means nothing for this kind of graph file."""
        for name in self.given():
            if name not in f"{_FOR_EVERY_GRAPH} {but_for}".split():
                raise InvalidInputError(f"{option(name)} has no meaning for {kind}")


def _one_or_many(value: Any) -> Iterable[Any]:
    return value if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def _amount(slack: Any) -> str:
    if getattr(getattr(slack, "dtype", None), "kind", None) == "m":  # numpy's timedelta64
        return f"{slack.astype('m8[ns]').astype('int64')}ns"
    if isinstance(slack, timedelta):
        return f"{Decimal(slack // timedelta(microseconds=1)).scaleb(-6).normalize():f}s"
    return str(slack)


def _conditions(where: Mapping[Any, Any] | str | Iterable[str]) -> tuple[tuple[str, str], ...]:
    if not isinstance(where, Mapping):
        return tuple(map(_condition, _one_or_many(where or ())))
    return tuple((str(key), str(value)) for key in where for value in _one_or_many(where[key]))


def _condition(text: str) -> tuple[str, str]:
    """The column and the value in ``COLUMN=VALUE``."""
    column, equals, value = text.partition("=")
    if not (equals and column.strip()):
        raise InvalidInputError(f"{option('where')} needs COLUMN=VALUE, not {text!r}")
    return column.strip(), value.strip()


def option(*names: str, **values: Any) -> str:
    """For a message: some options by name, or settings that go together, as the caller writes them.

    They are spelled before the message is put together, so no text of a file can pass for one.
    """
    spell = _spelling.get()
    return " and ".join(spell({name: None}) for name in names) or spell(values)


def as_arguments(of_read_graph: bool) -> contextlib.AbstractContextManager[None]:
    """The spelling of `read_graph`, or of `read_intervals`, which has no direction to choose."""

    def spell(values: dict[str, Any]) -> str:
        named = ((name.removeprefix("edge_"), value) for name, value in values.items())
        text = ", ".join(f"`{k}`" if value is None else f"{k}={value!r}" for k, value in named)
        if not of_read_graph and values.get("format") == "edgelist":
            return f"read_graph or {text}"
        return text if of_read_graph or "directed" not in values else ""

    return options_spelled(spell)


@contextlib.contextmanager
def options_spelled(spelling: Spelling) -> Iterator[None]:
    """No argument carries the spelling, since even the parsers of cells have advice to give."""
    token = _spelling.set(spelling)
    try:
        yield
    finally:
        _spelling.reset(token)
