"""A file's bytes and text: out of their compression and encoding."""

import bz2
import codecs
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
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from nx_lpig.errors import InvalidInputError
from nx_lpig.files import limits
from nx_lpig.files.options import option

_MARKS = {  # UTF-32 first, as its mark begins with that of UTF-16
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# As XML declares it.
_DECLARED = re.compile(rb"""(?i)<\?xml[^>]*encoding=["'](?!utf)([\w-]+)""")
_WINDOWS_CODE_PAGES = [f"cp{page}" for page in (*range(1250, 1259), 874, 932, 949, 950)] + ["gbk"]
_DAMAGE = (
    OSError,
    EOFError,
    ValueError,
    NotImplementedError,
    zlib.error,
    lzma.LZMAError,
    zipfile.BadZipFile,
)


@dataclass(frozen=True)
class Encoding:
    """How a text file was saved."""

    name: str = "utf-8"
    newline: str = "\n"
    is_guess: bool = False

    def remarks(self) -> list[str]:
        if self.is_guess:
            return [f"encoding guessed as {self.name} (see {option('encoding')})"]
        return [] if self.name.startswith("utf-8") else [self.name]

    def encode(self, text: str) -> bytes:
        return text.replace("\n", self.newline).encode(self.name)


class Source:
    """A file's bytes. They are decoded only for a reader that asks for `utf8` or `text`."""

    def __init__(self, name: str, data: bytes, encoding: str | None) -> None:
        self.name, self.data, self._given = name, data, encoding
        self.encoding = Encoding()

    @cached_property
    def utf8(self) -> bytes:
        """The text in UTF-8, without a byte-order mark and with only ``\\n`` for line ends."""
        data, encoding, is_guess = _transcode(self.data, self._given)
        if b"\0" in data:
            raise InvalidInputError(f"this is not a text file, or it needs {option('encoding')}")
        data = data.removeprefix(codecs.BOM_UTF8).removesuffix(b"\x1a")  # DOS ends on Ctrl-Z
        newline = "\n"
        if b"\r" in data:
            newline = "\r\n" if b"\r\n" in data else "\n" if b"\n" in data else "\r"
            data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        self.encoding = Encoding(encoding, newline, is_guess)
        return data

    @cached_property
    def opening(self) -> str:
        """Enough of the text to tell its format."""
        return self.utf8[:1_000_000].decode(errors="ignore")

    @property
    def text(self) -> str:
        return self.utf8.decode()


def _transcode(data: bytes, encoding: str | None) -> tuple[bytes, str, bool]:
    """The data in UTF-8, the encoding that it had, and whether that is a guess."""
    encoding = encoding or _marked_encoding(data)
    try:
        if encoding:
            return data.decode(encoding).encode(), encoding, False
        try:
            if not data.isascii():
                data.decode()
            return data, "utf-8", False
        except UnicodeDecodeError:
            if b"\0" in data or _is_damaged_utf8(data):
                raise
            declared = _DECLARED.match(data)
            encoding = declared[1].decode() if declared else _code_page(data)
            return data.decode(encoding).encode(), encoding, not declared
    except LookupError:
        raise InvalidInputError(f"{encoding!r} is not a known text encoding") from None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InvalidInputError(
            f"line {line} is not {error.encoding} text; name the encoding with {option('encoding')}"
        ) from None


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # Digits and separators give UTF-16 away even without a mark: every other byte is zero.
    even, odd = data[:400:2], data[1:400:2]
    if 3 * abs(odd.count(0) - even.count(0)) > len(even):
        return "utf-16-le" if odd.count(0) > even.count(0) else "utf-16-be"
    return None


def _is_damaged_utf8(data: bytes) -> bool:
    """Text in a code page hardly ever forms valid UTF-8 sequences by chance."""
    content = data.decode("utf-8", "replace")
    return 10 * content.count("\ufffd") < len(content) - len(content.encode("ascii", "ignore"))


def _code_page(data: bytes) -> str:
    from charset_normalizer import from_bytes

    # Tables are mostly digits, which would drown the few words that tell.
    words = b" ".join(line for line in data.splitlines() if not line.isascii())[:100_000]
    words = words.translate(bytes.maketrans(b",;\t", b"   "))
    matches = from_bytes(words, cp_isolation=_WINDOWS_CODE_PAGES)
    best = matches.best()
    # The Latin code pages are hard to tell apart, and the Western one is by far the most common.
    western = [match for match in matches if "cp1252" in match.could_be_from_charset]
    if best is None or (western and western[0].chaos <= best.chaos + 0.05):
        return "cp1252"
    return best.encoding


_OPENERS: dict[bytes, Callable[[io.BytesIO], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh\d(1AY&SY|\x17rE8P)": bz2.open,
    rb"\xfd7zXZ\0": lzma.open,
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
        for signature, opener in _OPENERS.items():
            if re.match(signature, data):
                return name, _read_within_limits(opener(packed), packed)
    except InvalidInputError:
        raise
    except _DAMAGE:
        raise InvalidInputError("the compressed data is damaged or cut short") from None
    return name, data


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
    except RuntimeError:
        raise InvalidInputError("the zip archive has a password, or a rare compression") from None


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
