"""How large a file may be."""

from nx_lpig.core.memory import require_memory
from nx_lpig.errors import InvalidInputError

LONGEST_LINE = 2**24
LARGEST_FILE = 2**32
MOST_COLUMNS = 50_000
# Real files expand by less than 100. The check starts only where it could save time or memory.
LARGEST_EXPANSION = 250
EXPANSION_CHECKED_FROM = 2**26

_BYTES_PER_ROW = 250
_BYTES_PER_NODE_OR_EDGE = 800  # here and in networkx


def check_size(size: int, packed_size: int | None = None) -> None:
    if size > LARGEST_FILE:
        raise InvalidInputError(
            f"the data is larger than the limit of {LARGEST_FILE / 2**30:g} GiB"
        )
    if packed_size and size > max(EXPANSION_CHECKED_FROM, LARGEST_EXPANSION * packed_size):
        raise InvalidInputError(
            f"the data expands past the limit of {LARGEST_EXPANSION} times its size; "
            "if it is genuine, decompress it first"
        )
    require_memory(3 * size, "Reading this file")


def check_rows(count: int, size: int) -> None:
    require_memory(size + _BYTES_PER_ROW * count, f"Reading {count:,} rows")


def check_graph(nodes: int, edges: int) -> None:
    size = _BYTES_PER_NODE_OR_EDGE * (nodes + edges)
    require_memory(size, f"A graph of {nodes:,} nodes and {edges:,} edges")


def check_columns(count: int) -> None:
    if count > MOST_COLUMNS:
        raise InvalidInputError(
            f"the table has {count:,} columns, more than the limit of {MOST_COLUMNS:,}"
        )


def check_line(length: int, line: str) -> None:
    if length > LONGEST_LINE:
        raise InvalidInputError(f"{line} is longer than the limit of {LONGEST_LINE / 2**20:g} MiB")
