"""A file's bytes, out of gzip, bz2, xz or zip and into them again."""

import bz2
import gzip
import io
import lzma
import os
import re
import sys
import zipfile
import zlib
from collections.abc import Callable
from contextlib import nullcontext
from pathlib import PurePath
from typing import Any, NamedTuple

from nx_lpig.errors import InvalidInputError
from nx_lpig.files import limits

DAMAGE = (OSError, EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile)


class _Compression(NamedTuple):
    signature: bytes
    open: Callable[[io.BytesIO], Any]
    compress: Callable[[bytes], bytes]


_COMPRESSIONS = {
    "gz": _Compression(rb"\x1f\x8b", gzip.open, lambda data: gzip.compress(data, mtime=0)),
    "bz2": _Compression(rb"BZh\d(1AY&SY|\x17rE8P)", bz2.open, bz2.compress),
    "xz": _Compression(rb"\xfd7zXZ\0", lzma.open, lzma.compress),
}
_SUFFIX = re.compile(r"\.(b?gz|bz2|xz|zip)$", re.IGNORECASE)
# JSON and XML are often a single line, and binary formats have none.
_WITHOUT_LINES = re.compile(rb"[\xef\xbb\xbf\xff\xfe\0\s]*[\[{<]|PK|PAR1|\x1f\x8b|BZh|\xfd7z")


def inner_name(path: str) -> str:
    return _SUFFIX.sub("", path)


def unpack(path: str) -> tuple[str, bytes]:
    """The name and the bytes of what the file holds. `path` may be ``-``, for standard input."""
    size = 0 if path == "-" else os.stat(path).st_size
    limits.check_size(size)
    with nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as stream:
        data = stream.read(size) if os.path.isfile(path) and size else _read_within_limits(stream)
    name, packed = inner_name(path), io.BytesIO(data)
    try:
        if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            return _unzip(name, data)
        for compression in _COMPRESSIONS.values():
            if re.match(compression.signature, data):
                return name, _read_within_limits(compression.open(packed), packed)
    except DAMAGE as error:
        raise InvalidInputError(f"the compressed data is damaged or cut short: {error}") from None
    return name, data


def pack(target: str, data: bytes) -> bytes:
    """The data, compressed as the name `target` says."""
    found = _SUFFIX.search(target)
    if found is None:
        return data
    if (suffix := found[1].lower().replace("bgz", "gz")) != "zip":
        return _COMPRESSIONS[suffix].compress(data)
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(PurePath(inner_name(target)).name, data)
    return packed.getvalue()


def _unzip(name: str, data: bytes) -> tuple[str, bytes]:
    archive = zipfile.ZipFile(io.BytesIO(data))
    if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):  # an office document
        return name, data
    files = [
        member
        for member in archive.infolist()
        if not member.is_dir() and not re.search(r"(^|/)(\.[^./]|__MACOSX/)", member.filename)
    ]
    if len(files) != 1:
        names = [member.filename for member in files[:10]]
        raise InvalidInputError(
            f"the zip archive holds {len(files):,} files, {names}; extract the one to read"
        )
    limits.check_size(files[0].file_size, len(data))  # zipfile reads no more than this
    try:
        return files[0].filename, _read_within_limits(archive.open(files[0].filename))
    except RuntimeError as error:  # a password, or a method that zipfile lacks
        raise InvalidInputError(f"the zip archive cannot be opened: {error}") from None


def _read_within_limits(stream: Any, packed: io.BytesIO | None = None) -> bytes:
    chunks: list[bytes] = []
    size = 0
    while chunk := stream.read(2 * limits.LONGEST_LINE):
        chunks.append(chunk)
        size += len(chunk)
        if not (b"\n" in chunk or b"\r" in chunk or _WITHOUT_LINES.match(chunks[0][:100])):
            limits.check_line(len(chunk), "a line")
        limits.check_size(size, packed.tell() if packed else None)
    return b"".join(chunks)
