"""ISO 8601 intervals, which hold both ends in one cell: 2024-03-01/2024-03-05."""

import re

from nx_lpig.files.sheet import Sheet
from nx_lpig.files.values.cells import Cells, shape_of
from nx_lpig.files.values.kinds import is_period


def split_periods(sheet: Sheet) -> tuple[int, int] | None:
    """Two new columns for the halves, if the sheet has just one column of such intervals."""
    found = [number for number, text in enumerate(sheet.first_row()) if is_period(text)]
    if len(found) != 1:
        return None
    name, halves = sheet.names[found[0]], list(map(_halves, sheet.column(found[0]).texts()))
    starts, ends = map(Cells.of, zip(*halves))
    return sheet.derive(f"{name} start", starts), sheet.derive(f"{name} end", ends)


def _halves(text: str) -> tuple[str, str]:
    """The end may leave out what it shares with the start, as in 2024-03-01T09:00/10:30."""
    start, end = re.split("/|--|$", text, maxsplit=1)
    local = re.sub(r"(?<=:\d\d)(Z|[-+].*)", "", start)
    if end[:1].isdecimal() and len(end) < len(local) and shape_of(local).endswith(shape_of(end)):
        end = local[: -len(end)] + end + start[len(local) :]
    return start, end
