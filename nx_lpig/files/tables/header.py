"""Find a table's header among its first rows, by how it differs from the rows below."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from nx_lpig.files.options import Options
from nx_lpig.files.tables import headings
from nx_lpig.files.tables.headings import endpoint_pairs
from nx_lpig.files.tables.kinds import is_blank, is_value

HEADER_WITHIN = 200  # rows
_DIGITS = re.compile(r"\d+")
COMMENT_MARKS = ("#", "%")


class Header(NamedTuple):
    row: int  # of the header, or of the first record if there is none
    is_present: bool
    ends_named: int  # 0, 1 or 2
    names_nodes: bool = False  # the ends that it names are those of an edge, and of no interval


def find_header(rows: Sequence[Sequence[str]], options: Options) -> Header:
    header = Header(0, False, 0) if options.as_edges else _over_intervals(rows, options)
    if header.ends_named == 2:
        return header
    # An edge table may hold nothing but words, and then only its headings set the header apart.
    if (row := _row_that_names_endpoints(rows, options)) is not None:
        return Header(row, True, 2, names_nodes=ends_named(rows[row], options) < 2)
    if options.as_edges and (row := _row_of_words_over_values(rows)) is not None:
        return Header(row, True, 0)
    return header


def _over_intervals(rows: Sequence[Sequence[str]], options: Options) -> Header:
    """The row that has words where the rows below have values, and best names the ends there."""
    values = [{i for i, cell in enumerate(row) if is_value(cell)} for row in rows]
    below: Counter[int] = Counter()  # of the rows below that have values, how many do in a column
    records = 0
    most = max(map(len, values), default=0)
    best, best_score = None, (0, 0, 0)
    for number in reversed(range(len(rows))):
        row = rows[number]
        valued = [i for i, count in below.items() if 4 * count >= records]
        if not most:  # a header alone
            valued = list(range(len(row)))
        words = [i for i in valued if i < len(row) and i not in values[number]]
        words = [i for i in words if not is_blank(row[i])]
        score = ends_named([row[i] for i in words], options), len(words), len(words) - len(valued)
        # Of two rows that look alike, the upper is a title, unless records lie between them.
        between = sum(map(bool, values[number + 1 : best])) if best is not None else 0
        heads_more = score[0] == best_score[0] > 0 and 2 * between >= records > 0
        if words and (score > best_score or (score == best_score and between) or heads_more):
            best, best_score = number, score
        below.update(values[number])
        records += bool(values[number])
    first_record = next((i for i, found in enumerate(values) if 2 * len(found) > most), len(rows))
    if best is not None:
        # Unless it names both ends, a row is a header only if it stands above all the records.
        named, contrast, _ = best_score
        is_above = best <= first_record and (named or contrast > max(len(values[best]), most > 1))
        if named == 2 or (is_above and most):
            return Header(best, True, named)
    return Header(first_record, False, 0) if most else Header(0, True, 0)


def has_row_names(header: Sequence[str], records: Sequence[Sequence[str]], is_quoted: bool) -> bool:
    """Whether each record begins with a name that the header has no cell for, as in R and pandas.

    `is_quoted` says that the first is quoted as only a name would be.
    """
    if not records or any(len(record) != len(header) + 1 for record in records):
        return False
    names = [record[0] for record in records]
    if len(set(names) - {""}) < len(names) or not any(record[-1] for record in records):
        return False
    ends = [i for i, name in enumerate(header) if headings.end_heading(name)]
    unshifted, shifted = (sum(is_value(r[i + by]) for r in records for i in ends) for by in (0, 1))
    counts_up = any(names == [str(first + i) for i in range(len(names))] for first in (0, 1))
    return shifted > unshifted or ((counts_up or is_quoted) and shifted in (0, unshifted))


def numbered(count: int) -> list[str]:
    return [f"column{number}" for number in range(1, count + 1)]


def ends_named(names: Sequence[str], options: Options) -> int:
    """For how many of the two ends there is a heading."""
    found = [headings.end_heading(name) for name in names]
    sides = {heading.side for heading in found if heading and not heading.is_glued}
    if any(map(headings.duration_rank, names)):
        sides.add("end")
    count = 0
    for side, given in (("start", options.start), ("end", options.end or options.duration)):
        is_by_name = given and not given.isdecimal()
        count += side in sides or bool(is_by_name and headings.columns_called(names, given or ""))
    return count


def names_endpoints(names: Sequence[str], options: Options) -> bool:
    if options.as_edges and options.start and options.end:
        given = [name for name in (options.start, options.end) if not name.isdecimal()]
        if given:
            return all(headings.columns_called(names, name) for name in given)
    if options.as_edges and any(map(headings.lists_rows, names)):
        return True
    return any(options.as_edges or not pair.rank.is_vague for pair in endpoint_pairs(names))


def records_among(rows: Sequence[Sequence[str]]) -> list[int]:
    """The rows that could be edges: no comments, and no titles of one cell."""
    filled = [i for i, row in enumerate(rows) if sum(bool(cell.strip("-=:+")) for cell in row) > 1]
    return [i for i in filled if not rows[i][0].startswith(COMMENT_MARKS)] or filled


def _row_that_names_endpoints(rows: Sequence[Sequence[str]], options: Options) -> int | None:
    records = records_among(rows)
    for number, row in enumerate(rows):
        names = [cell for cell in row if cell and cell not in COMMENT_MARKS]
        if any(map(is_value, names)) or not names_endpoints(names, options):
            continue
        below = [rows[i] for i in records if i > number and rows[i] != row] or rows[number + 1 :]
        cells = {cell for record in below for cell in record} - {""}
        edges_above = sum(not cells.isdisjoint(rows[i][:2]) for i in records if i < number)
        is_a_sentence = _is_a_sentence(row, max(map(len, below), default=len(row)))
        is_an_edge = not options.start and _are_like(names, cells)
        if not (edges_above or is_a_sentence or (is_an_edge and not _contrasts(row, below))):
            return number
    return None


def _row_of_words_over_values(rows: Sequence[Sequence[str]]) -> int | None:
    """The first record, if it is a header by contrast: as "weight" is, above numbers."""
    first, *others = records_among(rows) or [0]
    names = rows[first]
    is_of_pandas = list(names) == ["", *map(str, range(len(names) - 1))]
    is_header = not any(map(is_value, names)) and _contrasts(names, [rows[i] for i in others])
    return first if is_header or is_of_pandas else None


def _contrasts(names: Sequence[str], below: Sequence[Sequence[str]]) -> bool:
    """Whether one of these words stands above nothing but values."""
    for number, name in enumerate(names):
        cells = [row[number] for row in below if number < len(row) and not is_blank(row[number])]
        if cells and not is_blank(name) and all(map(is_value, cells)):
            return True
    return False


def _is_a_sentence(row: Sequence[str], width: int) -> bool:
    """Cut at its blanks, a title or a comment such as "from A to B" would pass for a header."""
    names = [cell for cell in row if cell and cell not in COMMENT_MARKS]
    source, target = next((pair.columns for pair in endpoint_pairs(names)), (0, 1))
    if len(names) > width:
        return {source, target} != {0, 1} or width < 2
    is_comment = row[0] in COMMENT_MARKS  # whose mark has a blank after it
    return is_comment and (abs(source - target) > 1 or any(name.endswith(":") for name in names))


def _are_like(names: Sequence[str], nodes: set[str]) -> bool:
    """Nodes too may be called u and v, or node1 and node2, but then others are called alike."""
    if {"source", "target"} <= set(map(headings.squeezed, names)) or names[:2] == ["from", "to"]:
        return False
    stems = {_DIGITS.sub("", node) for node in nodes}
    return any(_DIGITS.sub("", name) in stems for name in names[:2])
