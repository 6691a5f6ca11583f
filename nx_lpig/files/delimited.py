"""CSV and TSV: find the header and the delimiter, and gather the records below."""

import csv
import itertools
import re
from collections.abc import Iterator

from nx_lpig.errors import InvalidInputError
from nx_lpig.files.headers import candidates, find_roles
from nx_lpig.files.options import Options
from nx_lpig.files.table import Table, long_fields, read_csv
from nx_lpig.files.text import Text

_TITLES = {
    "\t": "TSV",
    ",": "CSV",
    ";": "CSV with semicolons",
    "|": "CSV with bars",
    None: "space-separated text",
}
_DELIMITERS = ("\t", ",", ";", "|")
_ENDS = ("start", "end")
_HEADER_WITHIN = 200  # lines that are not blank


def read_delimited(text: Text, options: Options) -> Table:
    lines = text.lines()
    with long_fields():
        first, delimiter = _find_header(lines, options)
        found = _records(lines, first, delimiter)
        _, header, names = next(found)
        preamble = [header]
        if not _is_header(names, options):  # the columns were given by number
            found, preamble = _records(lines, first, delimiter), []
            names = [f"column{i + 1}" for i in range(len(names))]
        names = [name.strip() for name in names]

        records: list[str] = []
        line_numbers, sample, faults = [], [], {}
        for line_number, record, cells in found:
            if len(cells) > len(names) and "".join(cells[len(names) :]).strip():
                faults[len(records)] = f"it has {len(cells)} cells for {len(names)} columns"
            if len(records) < 100:
                sample.append(cells)
            line_numbers.append(line_number)
            records.append(record)

    roles = find_roles(names, options, sample)
    closed = options.closed or "both"
    layout = (_TITLES[delimiter], names, roles, closed, preamble, records, line_numbers, delimiter)
    return Table(*layout, is_csv=True, faults=faults)


def _find_header(lines: list[str], options: Options) -> tuple[int, str | None]:
    """The first line, and its delimiter, that has a start and an end column and is no title."""
    filled = (i for i, line in enumerate(lines) if line.strip() and not line.startswith("sep="))
    numbers = list(itertools.islice(filled, _HEADER_WITHIN))
    if not numbers:
        raise InvalidInputError("the file is empty")
    for delimiters in (_DELIMITERS, [None]):
        found = None
        for i in numbers:
            fitting = [mark for mark in delimiters if _names_ends(_cells(lines, i, mark), options)]
            if fitting:  # a title may mention both words too, but then the header follows it
                found = i, fitting[0]
            if found and (not fitting or _by_number(options)):
                break
        if found:
            return found

    widest = max((_cells(lines, i, mark) for i in numbers for mark in _DELIMITERS), key=len)
    missing = [role for role in _ENDS if not candidates(widest, role, getattr(options, role))]
    raise InvalidInputError(
        f"found no {' or '.join(missing or _ENDS)} column among {[c[:40] for c in widest[:30]]}; "
        f"give a name or a number with --{' and --'.join(missing or _ENDS)}, "
        "or another format with --format"
    )


def _cells(lines: list[str], first: int, delimiter: str | None) -> list[str]:
    # A quoted heading may run over a few lines.
    return next(read_csv((line + "\n" for line in lines[first : first + 5]), delimiter))


def _names_ends(cells: list[str], options: Options) -> bool:
    starts, ends = (candidates(cells, role, getattr(options, role) or None) for role in _ENDS)
    return bool(starts and ends) and len({*starts, *ends}) > 1


def _by_number(options: Options) -> bool:
    return (options.start or "").isdecimal() and (options.end or "").isdecimal()


def _is_header(cells: list[str], options: Options) -> bool:
    if not _by_number(options):
        return True
    start = candidates(cells, "start", options.start)[0]
    return not re.match(r"\W*\d|.*\d{4}", cells[start])


def _records(
    lines: list[str], first: int, delimiter: str | None
) -> Iterator[tuple[int, str, list[str]]]:
    """The line number, the text and the cells of each record that is not blank or a comment."""
    reader = read_csv((line + "\n" for line in itertools.islice(lines, first, None)), delimiter)
    start = first
    try:
        for cells in reader:
            stop = first + reader.line_num
            record = lines[start]
            if stop > start + 1:  # a stray quote must not swallow the rows after it
                record = "\n".join(lines[start:stop])
                next(read_csv([record], delimiter, strict=True))
            is_comment = len(cells) == 1 and record.startswith("#")
            if "".join(cells).strip() and not is_comment:
                yield start + 1, record, cells
            start = stop
    except csv.Error as error:
        raise InvalidInputError(f"line {start + 1}: a quote is not closed ({error})") from None
