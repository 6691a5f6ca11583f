"""What Pajek, DIMACS and Matrix Market share: lines of numbers, and nodes that count from 1."""

from collections.abc import Hashable, Iterator

from nx_lpig.files import limits
from nx_lpig.files.formats import FormatError
from nx_lpig.files.graphs.contents import Attributes
from nx_lpig.files.source import Source


class Lines:
    """The lines that are no comments. As a context, it turns an error into one with the line."""

    def __init__(self, source: Source, comment_marks: tuple[str, ...]) -> None:
        limits.check_graph(0, source.utf8.count(b"\n"))
        self._marks = comment_marks
        self._lines = enumerate(source.text.split("\n"), 1)
        self._place = self._line = ""

    def __iter__(self) -> Iterator[str]:
        return self

    def __next__(self) -> str:
        for number, line in self._lines:
            if (line := line.strip()) and not line.startswith(self._marks):
                self._place = f"line {number}"
                limits.check_line(len(line), self._place)
                self._line = line
                return line
        self._place = ""
        raise StopIteration

    def __enter__(self) -> "Lines":
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if isinstance(error, FormatError) or type(error) in (ValueError, IndexError):
            cause = (
                str(error) if isinstance(error, FormatError) else f"cannot read {self._line[:60]!r}"
            )
            raise FormatError(f"{self._place}: " * bool(self._place) + cause)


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
