"""From a file's bytes to its text: gzip, size limits, encodings and line ends."""

import codecs
import gzip
import io
import os
import sys
import zlib
from contextlib import nullcontext
from dataclasses import dataclass
from typing import BinaryIO

from nx_lpig.core.memory import require_memory
from nx_lpig.errors import InvalidInputError

LONGEST_LINE = 2**24
LARGEST_FILE = 2**32
# Real files expand by less than 100. The check starts only where it could save time or memory.
LARGEST_EXPANSION = 250
_EXPANSION_CHECKED_FROM = 2**26

_MARKS = {  # UTF-32 first, as its mark begins with that of UTF-16
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_WINDOWS_CODE_PAGES = [f"cp{page}" for page in (*range(1250, 1259), 874, 932, 949, 950)] + ["gbk"]


@dataclass(frozen=True)
class Text:
    """`content` has only ``\\n`` for line ends; `newline` is what the file had."""

    content: str
    encoding: str
    newline: str
    is_guess: bool

    def notes(self) -> list[str]:
        if self.is_guess:
            return [f"encoding guessed as {self.encoding} (see --encoding)"]
        return [] if self.encoding.startswith("utf-8") else [self.encoding]

    def lines(self) -> list[str]:
        count = self.content.count("\n")
        require_memory(4 * len(self.content) + 250 * count, f"Reading {count:,} lines")
        lines = self.content.split("\n")
        if len(self.content) > LONGEST_LINE and max(map(len, lines)) > LONGEST_LINE:
            number = next(i for i, line in enumerate(lines, 1) if len(line) > LONGEST_LINE)
            raise InvalidInputError(f"line {number} is longer than {_line_limit()}")
        return lines


def read_text(path: str, encoding: str | None) -> Text:
    """`path` may be ``-``, for standard input."""
    if path != "-" and os.stat(path).st_size > LARGEST_FILE:
        raise InvalidInputError(f"the file is larger than {_size_limit()}")
    with nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as stream:
        data = _read_within_limits(stream)
    if data.startswith(b"\x1f\x8b"):
        compressed = io.BytesIO(data)
        try:
            data = _read_within_limits(gzip.GzipFile(fileobj=compressed), compressed)
        except (OSError, EOFError, zlib.error) as error:
            raise InvalidInputError(f"the gzip data is damaged or cut short: {error}") from None
    return _decode(data, encoding)


def _read_within_limits(stream: BinaryIO | gzip.GzipFile, source: BinaryIO | None = None) -> bytes:
    chunks: list[bytes] = []
    size = 0
    while chunk := stream.read(2 * LONGEST_LINE):
        chunks.append(chunk)
        size += len(chunk)
        # JSON and XML are often a single line.
        is_markup = (
            chunks[0][:100].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith((b"{", b"<"))
        )
        if len(chunk) > LONGEST_LINE and not (b"\n" in chunk or b"\r" in chunk or is_markup):
            raise InvalidInputError(f"a line is longer than {_line_limit()}")
        if size > LARGEST_FILE:
            raise InvalidInputError(f"the data is larger than {_size_limit()}")
        if source and size > max(_EXPANSION_CHECKED_FROM, LARGEST_EXPANSION * source.tell()):
            raise InvalidInputError(
                f"the gzip data expands past the limit of {LARGEST_EXPANSION} times its size; "
                "if it is genuine, decompress it first"
            )
        require_memory(3 * size, "Reading this file")
    return b"".join(chunks)


def _decode(data: bytes, encoding: str | None) -> Text:
    if data.startswith(b"PK\x03\x04"):
        raise InvalidInputError("this is a zip archive or a workbook; save it as CSV first")
    encoding = encoding or _marked_encoding(data)
    is_guess = False
    try:
        try:
            content = data.decode(encoding or "utf-8")
        except UnicodeDecodeError:
            if encoding or b"\0" in data or _is_damaged_utf8(data):
                raise
            encoding, is_guess = _code_page(data), True
            content = data.decode(encoding)
    except LookupError:
        raise InvalidInputError(f"{encoding!r} is not a known text encoding") from None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InvalidInputError(
            f"line {line} is not {error.encoding} text; name the encoding with --encoding"
        ) from None
    if "\0" in content:
        raise InvalidInputError("this is not a text file, or it needs --encoding")
    content = content.removeprefix("\ufeff").removesuffix("\x1a")  # DOS ends files with Ctrl-Z
    newline = "\n"
    if "\r" in content:
        newline = "\r\n" if "\r\n" in content else "\n" if "\n" in content else "\r"
        content = content.replace("\r\n", "\n").replace("\r", "\n")
    return Text(content, encoding or "utf-8", newline, is_guess)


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


def _line_limit() -> str:
    return f"the limit of {LONGEST_LINE / 2**20:g} MiB"


def _size_limit() -> str:
    return f"the limit of {LARGEST_FILE / 2**30:g} GiB"
