"""Write a path's rows in the format that they came in, and write files whole or not at all."""

import csv
import gzip
import io
import os
import shutil
import uuid
from pathlib import Path
from typing import Any

from nx_lpig.files.graphs import path_as_text
from nx_lpig.files.numbers import is_number
from nx_lpig.files.reading import Document
from nx_lpig.files.table import long_fields


def rows_as_text(document: Document, path: list[Any]) -> str:
    table = document.table
    if table is None:
        return path_as_text(document.graph, path, document.format)
    records = table.preamble + [table.records[row] for row in path]
    if not table.is_csv:
        return "".join(f"{record}\n" for record in records)
    output = io.StringIO()
    writer = csv.writer(output, delimiter=table.delimiter or " ", lineterminator="\n")
    with long_fields():
        writer.writerows(map(_as_plain_text, cells) for cells in table.split(records))
    return output.getvalue()


def rows_as_bytes(document: Document, path: list[Any], target: str) -> bytes:
    data = rows_as_text(document, path).replace("\n", document.newline).encode(document.encoding)
    return gzip.compress(data, mtime=0) if target.lower().endswith(".gz") else data


def write_whole(target: str, data: bytes) -> None:
    if Path(target).exists() and not Path(target).is_file():  # a device or a pipe
        Path(target).write_bytes(data)
        return
    path = Path(target).resolve()
    draft = path.with_name(f".{uuid.uuid4().hex}.part")
    try:
        draft.write_bytes(data)
        if path.exists():
            shutil.copymode(path, draft)
        os.replace(draft, path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, target) from None
    finally:
        draft.unlink(missing_ok=True)


def _as_plain_text(cell: str) -> str:
    """A leading apostrophe keeps a spreadsheet from running the cell as a formula."""
    text = cell.strip()
    is_formula = text.startswith(("=", "+", "-", "@")) and text not in ("+", "-")
    return f"'{cell}" if is_formula and not is_number(text) else cell
