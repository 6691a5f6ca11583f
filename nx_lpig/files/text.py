"""From a file's bytes to its text: encodings and line ends."""

import codecs
from dataclasses import dataclass
from functools import cached_property

from nx_lpig.errors import InvalidInputError

_MARKS = {  # UTF-32 first, as its mark begins with that of UTF-16
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_WINDOWS_CODE_PAGES = [f"cp{page}" for page in (*range(1250, 1259), 874, 932, 949, 950)] + ["gbk"]


@dataclass(frozen=True)
class Spelling:
    """How a text file was saved."""

    encoding: str = "utf-8"
    newline: str = "\n"
    is_guess: bool = False

    def remarks(self) -> list[str]:
        if self.is_guess:
            return [f"encoding guessed as {self.encoding} (see --encoding)"]
        return [] if self.encoding.startswith("utf-8") else [self.encoding]

    def encode(self, text: str) -> bytes:
        return text.replace("\n", self.newline).encode(self.encoding)


class Source:
    """A file's bytes. They are decoded only for a reader that asks for `utf8` or `text`."""

    def __init__(self, name: str, data: bytes, encoding: str | None) -> None:
        self.name, self.data, self._encoding = name, data, encoding
        self.spelling = Spelling()

    @cached_property
    def utf8(self) -> bytes:
        """The text in UTF-8, without a byte-order mark and with only ``\\n`` for line ends."""
        data, encoding, is_guess = _transcode(self.data, self._encoding)
        if b"\0" in data:
            raise InvalidInputError("this is not a text file, or it needs --encoding")
        data = data.removeprefix(codecs.BOM_UTF8).removesuffix(b"\x1a")  # DOS ends on Ctrl-Z
        newline = "\n"
        if b"\r" in data:
            newline = "\r\n" if b"\r\n" in data else "\n" if b"\n" in data else "\r"
            data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        self.spelling = Spelling(encoding, newline, is_guess)
        return data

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
            encoding = _code_page(data)
            return data.decode(encoding).encode(), encoding, True
    except LookupError:
        raise InvalidInputError(f"{encoding!r} is not a known text encoding") from None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InvalidInputError(
            f"line {line} is not {error.encoding} text; name the encoding with --encoding"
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
