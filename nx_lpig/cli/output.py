"""The files that the command writes: whole or not at all, and never over its input."""

import argparse
import bz2
import contextlib
import csv
import gzip
import importlib.util
import io
import lzma
import os
import re
import shutil
import sys
import uuid
import zipfile
from pathlib import Path
from typing import Any

import networkx as nx

from nx_lpig.errors import InvalidInputError
from nx_lpig.files import formats
from nx_lpig.files.document import Document, Paths
from nx_lpig.files.foreign import foreign_by_name
from nx_lpig.files.source import inner_name
from nx_lpig.files.tables.delimited import as_plain_text

_PICTURE_FORMATS = ("png", "svg", "pdf")
_DELIMITERS = {"csv": ",", "tsv": "\t"}
_ANY_TEXT = re.compile(r"(\.(te?xt|out|data?|log|tmp|\d+))?")  # suffixes that promise no format


def check_files(source: str, flags: argparse.Namespace) -> None:
    if flags.plot is not None:
        if picture_format(flags.plot) not in _PICTURE_FORMATS:
            raise InvalidInputError("--plot needs a file name that ends in .png, .svg or .pdf")
        if not importlib.util.find_spec("matplotlib"):
            raise InvalidInputError("--plot needs matplotlib: pip install matplotlib")
    targets = [Path(target) for target in (flags.output, flags.plot) if target not in (None, "-")]
    if len({target.resolve() for target in targets}) < len(targets):
        raise InvalidInputError("--output and --plot name the same file")
    for target in targets:
        if target.is_dir() or not target.parent.is_dir():
            raise InvalidInputError(f"cannot write {str(target)!r}: it is no file in a folder")
        with contextlib.suppress(OSError):
            original = os.fstat(sys.stdin.fileno()) if source == "-" else os.stat(source)
            if target.is_file() and os.path.samestat(original, target.stat()):
                raise InvalidInputError(f"writing {str(target)!r} would overwrite the input")


def picture_format(name: str) -> str:
    return Path(name).suffix.lower().removeprefix(".")


def path_as_text(document: Document, paths: Paths) -> str:
    if isinstance(written := _in_its_format(document, paths), bytes):
        raise InvalidInputError(f"{document.title} is no text, so --output needs a file's name")
    return written


def write_path(document: Document, paths: Paths, target: str, source: str) -> str | None:
    """In the input's format, or edges as the table that `target` names. Returns any note."""
    promised = formats.named_by(inner_name(target))
    name = promised.name if promised else ""
    if document.lists_edges and name in _DELIMITERS.keys() - {document.format}:
        write_whole(
            target, _compressed(target, _as_table(document, paths, _DELIMITERS[name]).encode())
        )
        return None
    written = _in_its_format(document, paths)
    data = written if isinstance(written, bytes) else document.encoding.encode(written)
    write_whole(target, _compressed(target, data))
    if _is_true_to_its_name(document, target, source, is_text=isinstance(written, str)):
        return None
    suggested = promised or foreign_by_name(inner_name(target))
    return (
        f"{target} is written as {document.title}, the input's format, "
        f"although its name suggests {suggested.title if suggested else 'another'}"
    )


def _as_table(document: Any, paths: Paths, delimiter: str) -> str:
    """The edges of these paths with their attributes, whatever the file's format."""
    edges = document.edges_along(paths)
    names = list(dict.fromkeys(key for edge in edges for key in edge.data))
    rows: list[list[Any]] = [[u, v, *map(data.get, names)] for u, v, data, *_ in edges]
    writer = csv.writer(text := io.StringIO(), delimiter=delimiter, lineterminator="\n")
    for row in [["source", "target", *names], *rows]:
        writer.writerow("" if cell is None else as_plain_text(str(cell)) for cell in row)
    return text.getvalue()


def _is_true_to_its_name(document: Document, target: str, source: str, is_text: bool) -> bool:
    if promised := formats.named_by(inner_name(target)):
        is_edge_table = document.lists_edges and document.format in _DELIMITERS
        return promised.name == document.format or (promised.name == "edgelist" and is_edge_table)
    suffix, own = (Path(inner_name(name)).suffix.lower() for name in (target, source))
    if document.format in ("graphml", "gexf") and suffix == ".xml":
        return True
    is_rewritten = document.lists_edges and document.format == "json"  # from any library's JSON
    is_neutral = _ANY_TEXT.fullmatch(suffix) and (is_text or not suffix)
    return bool(is_neutral or (suffix == own and not is_rewritten))


def _in_its_format(document: Document, paths: Paths) -> str | bytes:
    try:
        return document.write(paths)
    except (TypeError, ValueError, KeyError, nx.NetworkXError):
        if not document.lists_edges:
            raise
        # networkx's writers refuse some values that its readers give.
        raise InvalidInputError(
            f"the path has an attribute that cannot be written as {document.title}; "
            "--output path.csv can hold it"
        ) from None


def _compressed(target: str, data: bytes) -> bytes:
    """As the name `target` says."""
    suffix = target.removeprefix(inner_name(target)).lower()
    if suffix == ".zip":
        with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr(Path(inner_name(target)).name, data)
        return packed.getvalue()
    if suffix in (".gz", ".bgz"):
        return gzip.compress(data, mtime=0)
    return bz2.compress(data) if suffix == ".bz2" else lzma.compress(data) if suffix else data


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
        if draft.exists():
            draft.chmod(0o600)  # Windows does not delete a read-only file
            draft.unlink()
