"""A column of text, held as slices of one buffer so that numpy can work on all of it at once.

A cell's *shape* is its text with each digit replaced by 0. A column has few shapes, and cells of
one shape keep their fields at the same places. So the parsers match each shape once, and then
read a field from all of its cells together.
"""

import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from nx_lpig.core.arrays import BoolArray, IntArray
from nx_lpig.files.tables.plain_numbers import NOT_PLAIN, scan

RowIndex: TypeAlias = IntArray | slice
EVERY_ROW = slice(None)

_WIDEST = 64  # bytes; wider cells are handled one by one
PADDING = bytes(_WIDEST)
_LONGEST_SHAPE = 4000  # Python itself refuses to convert more than 4,300 digits
_FEW = 50
_CHUNK = 2**16  # rows, so that the work on them stays in the processor's cache
_ZEROED = bytes.maketrans(b"123456789", b"0" * 9)
_ASCII_SIGNS = {"−": "-", "’": "'", "µ": "u", "μ": "u", "年": "-", "月": "-", "日": " "}
_ASCII_SIGNS |= dict(zip("．，：／＋－", ".,:/+-"))
_FIRST_BYTES = (np.tri(_WIDEST + 1, _WIDEST, -1, np.uint8) * np.uint8(255)).view(np.uint64)
_MIXER = np.uint64(0x9E3779B97F4A7C15)


class Batch(NamedTuple):
    """The cells of one shape, as a matrix of their bytes."""

    shape: str
    rows: IntArray
    matrix: NDArray[np.uint8]

    def digits(self, start: int, stop: int) -> NDArray[Any]:
        """The integer that each cell's digits spell between two places, whatever parts them."""
        places = [place for place in range(start, stop) if self.shape[place] == "0"]
        value: Any = 0
        for first in range(0, len(places), 18):  # as many as int64 always holds
            part, some = np.zeros(len(self.rows), np.int64), places[first : first + 18]
            for place in some:
                part *= 10
                part += self.matrix[:, place]
            part -= ord("0") * int("1" * len(some))
            if first:
                factor = 10 ** len(some)
                fits = int(value.max()) < 2**62 // factor - 1
                part = (value if fits else value.astype(object)) * factor + part
            value = part
        return value if places else np.zeros(len(self.rows), np.int64)


class Plain(NamedTuple):
    """The plain numbers of a column, which need no shapes, and its other cells."""

    units: IntArray
    places: IntArray
    other_rows: IntArray
    others: "Cells"


@dataclass(frozen=True)
class Cells:
    """Cell i is ``data[starts[i]:stops[i]]``, in UTF-8. `data` ends with `PADDING`."""

    data: bytes
    starts: IntArray
    stops: IntArray
    doubles_quotes: bool = False

    @classmethod
    def of(cls, texts: Iterable[str]) -> "Cells":
        encoded = [text.strip().encode(errors="replace") for text in texts]
        lengths = np.fromiter(map(len, encoded), np.int64, len(encoded))
        stops = np.cumsum(lengths)
        return cls(b"".join([*encoded, PADDING]), stops - lengths, stops)

    def __len__(self) -> int:
        return len(self.starts)

    def take(self, rows: RowIndex) -> "Cells":
        if isinstance(rows, slice) and rows == EVERY_ROW:
            return self
        return replace(self, starts=self.starts[rows], stops=self.stops[rows])

    def texts(self) -> list[str]:
        if len(self) > _FEW and self._are_narrow and (matrix := self._matrix()).max() < 128:
            texts = matrix.astype(np.uint32).view(f"U{matrix.shape[1]}").ravel().tolist()
        else:
            bounds = zip(self.starts.tolist(), self.stops.tolist())
            texts = [self.data[start:stop].decode().strip() for start, stop in bounds]
        return [text.replace('""', '"') for text in texts] if self.doubles_quotes else texts

    def as_matrix(self) -> NDArray[np.uint8] | None:
        """Each cell's bytes, filled up with zeros, if they are few and need no unescaping."""
        return self._matrix() if self._are_narrow and not self.doubles_quotes else None

    def are_empty(self) -> BoolArray:
        return self.starts == self.stops

    def trimmed(self) -> "Cells":
        """Without the blanks at both ends of each cell."""
        buffer = np.frombuffer(self.data, np.uint8)
        edges = np.minimum(buffer.take(self.starts), buffer.take(self.stops - 1))
        if not ((edges <= ord(" ")) & (self.starts < self.stops)).any():
            return self
        starts, stops = self.starts.copy(), self.stops.copy()
        for edge, step, inside in ((starts, 1, 0), (stops, -1, -1)):
            rows = np.flatnonzero((buffer[edge + inside] <= ord(" ")) & (starts < stops))
            while len(rows) > _FEW:
                edge[rows] += step
                is_blank = buffer[edge[rows] + inside] <= ord(" ")
                rows = rows[is_blank & (starts[rows] < stops[rows])]
            for row in rows.tolist():
                cell = self.data[starts[row] : stops[row]]
                edge[row] += step * (len(cell) - len(cell.lstrip() if step > 0 else cell.rstrip()))
        return replace(self, starts=starts, stops=stops)

    def unquoted(self, doubles_quotes: bool) -> "Cells":
        buffer = np.frombuffer(self.data, np.uint8)
        quoted = (buffer[self.starts] == ord('"')) & (buffer[self.stops - 1] == ord('"'))
        quoted &= self.stops - self.starts > 1
        if not quoted.any():
            return self
        return Cells(self.data, self.starts + quoted, self.stops - quoted, doubles_quotes).trimmed()

    def coded(self) -> tuple[IntArray, list[str]]:
        """A code for each cell, and the text of each code, in order of first appearance."""
        if self._are_narrow:
            codes, examples = classify(self._matrix())
        else:
            codes = examples = np.arange(len(self))
        texts = self.take(examples).texts()
        number = {text: i for i, text in enumerate(dict.fromkeys(texts))}
        return np.array([number[text] for text in texts], np.int64)[codes], list(number)

    def are_distinct(self) -> bool:
        if self._are_narrow and np.diff(np.sort(_hashes(self._matrix()))).all():
            return True
        return len(set(self.texts())) == len(self)

    @cached_property
    def plain(self) -> "Plain":
        bounds = (np.ascontiguousarray(side, np.int64) for side in (self.starts, self.stops))
        units, places = scan(self.data, *bounds)
        rows = np.flatnonzero(places == NOT_PLAIN)
        return Plain(units, places, rows, self.take(rows))

    @cached_property
    def batches(self) -> list[Batch]:
        """The cells by shape, without accents, and with all digits, blanks and signs in ASCII."""
        batches = list(self._batches())
        if all(batch.shape.isascii() for batch in batches):
            return batches
        return list(Cells.of(map(_in_ascii, self.texts()))._batches())

    def _batches(self) -> Iterator[Batch]:
        for first in range(0, len(self), _CHUNK):
            for batch in self.take(slice(first, first + _CHUNK))._chunk_batches():
                yield batch._replace(rows=batch.rows + first)

    def _chunk_batches(self) -> Iterator[Batch]:
        is_wide = self.stops - self.starts > _WIDEST
        for row in np.flatnonzero(is_wide).tolist():
            cell = self.data[self.starts[row] : self.stops[row]]
            shape = cell.translate(_ZEROED).decode() if len(cell) <= _LONGEST_SHAPE else "long"
            yield Batch(shape, np.array([row]), np.frombuffer(cell, np.uint8)[None])
        rows = np.flatnonzero(~is_wide)
        matrix = (self.take(rows) if is_wide.any() else self)._matrix()
        shapes = np.frombuffer(matrix.tobytes().translate(_ZEROED), np.uint8).reshape(matrix.shape)
        codes, examples = classify(shapes)
        if len(examples) > 1:
            order = np.argsort(codes.astype(np.min_scalar_type(len(examples))), kind="stable")
            rows, matrix = rows[order], matrix.take(order, axis=0)
        bounds = [0, *np.cumsum(np.bincount(codes)).tolist()]
        for example, first, last in zip(examples.tolist(), bounds, bounds[1:]):
            shape = shapes[example].tobytes().rstrip(b"\0").decode()
            yield Batch(shape, rows[first:last], matrix[first:last])

    @property
    def _are_narrow(self) -> bool:
        return bool((self.stops - self.starts).max(initial=0) <= _WIDEST)

    def _matrix(self) -> NDArray[np.uint8]:
        """The bytes of each cell, filled up with zeros to a whole number of 64-bit words."""
        lengths = self.stops - self.starts
        words = (int(lengths.max(initial=1)) + 7) // 8
        size = len(self.data) - 8 * words + 1
        windows: Any = np.ndarray((size,), f"V{8 * words}", self.data, strides=(1,))
        matrix = windows[self.starts].view(np.uint64).reshape(-1, words)
        matrix &= _FIRST_BYTES[:, :words].take(lengths, axis=0)
        return matrix.view(np.uint8)


def shape_of(text: str) -> str:
    if len(text) > _LONGEST_SHAPE:
        return "long"
    return _in_ascii(text).strip().encode(errors="replace").translate(_ZEROED).decode()


def classify(matrix: NDArray[Any]) -> tuple[IntArray, IntArray]:
    """A code for each row, shared by equal rows, and the first row of each code, in order."""
    words = matrix.view(np.uint64)
    if (words[1:] == words[:-1]).all():
        return np.zeros(len(words), np.int64), np.arange(min(len(words), 1))
    hashes = _hashes(matrix)
    ordered = np.sort(hashes)
    codes = np.searchsorted(ordered[1:][ordered[1:] != ordered[:-1]], hashes, side="right")
    firsts = np.full(codes.max() + 1, len(codes))
    np.minimum.at(firsts, codes, np.arange(len(codes)))
    if words.shape[1] > 1 and not np.array_equal(words[firsts].take(codes, axis=0), words):
        _, firsts, codes = np.unique(words, True, True, axis=0)  # two hashes collided
    return np.argsort(np.argsort(firsts))[codes.ravel()], np.sort(firsts)


def _hashes(matrix: NDArray[Any]) -> NDArray[np.uint64]:
    hashes, *others = matrix.view(np.uint64).T
    for word in others:
        hashes = hashes * _MIXER
        hashes ^= hashes >> np.uint64(29)
        hashes += word
    return hashes


def _in_ascii(text: str) -> str:
    if text.isascii():
        return text
    letters = (c for c in unicodedata.normalize("NFD", text) if not unicodedata.combining(c))
    return "".join(
        " " if c.isspace() else str(unicodedata.decimal(c, _ASCII_SIGNS.get(c, c))) for c in letters
    )
