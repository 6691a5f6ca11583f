"""What Pajek, DIMACS and Matrix Market share: lines of numbers, and nodes that count from 1."""

import contextlib
from collections.abc import Hashable, Iterator

from nx_lpig.files import limits
from nx_lpig.files.formats import FormatError
from nx_lpig.files.graphs.contents import Attributes
from nx_lpig.files.source import Source


@contextlib.contextmanager
def lines_of(source: Source, comment_marks: tuple[str, ...]) -> Iterator[Iterator[str]]:
    """The lines that are no comments. An error in reading one gets its number."""
    limits.check_graph(0, source.utf8.count(b"\n"))
    place = last = ""

    def lines() -> Iterator[str]:
        nonlocal place, last
        for number, line in enumerate(source.text.split("\n"), 1):
            if (line := line.strip()) and not line.startswith(comment_marks):
                place, last = f"line {number}", line
                limits.check_line(len(line), place)
                yield line
        place = ""

    try:
        yield lines()
    except (ValueError, IndexError) as error:
        if type(error) not in (FormatError, ValueError, IndexError):
            raise
        cause = error if isinstance(error, FormatError) else f"cannot read {last[:60]!r}"
        raise FormatError(f"{place}: {cause}" if place else cause) from None


def numbered_nodes(count: int) -> dict[Hashable, Attributes]:
    """The nodes 1 to `count`, which a file of a few bytes can ask for."""
    limits.check_graph(count, 0)
    return {number: {} for number in range(1, count + 1)}


def node_number(text: str, count: int) -> int:
    if not 1 <= (number := int(text)) <= count:
        raise FormatError(f"the node {number} is not among those from 1 to {count:,}")
    return number


def as_written(text: str) -> str:
    """The text itself, which keeps its digits, if it is a number."""
    float(text)
    return text
