"""The array code that splits and parses, against the standard library, cell by cell."""

import csv
import io
import random
from decimal import Decimal

import numpy as np
import pytest

from nx_lpig.files.tables import cells, grid
from nx_lpig.files.tables.cells import Cells
from nx_lpig.files.tables.numbers import parse_numbers


@pytest.fixture(autouse=True)
def _small_chunks(monkeypatch):
    monkeypatch.setattr(cells, "_CHUNK", 97)
    monkeypatch.setattr(grid, "_CHUNK", 101)


@pytest.mark.parametrize("delimiter", [",", ";"])
@pytest.mark.parametrize("letters", ["ab", "a  b", 'ab ,;"\né'])
@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
def test_a_grid_holds_what_csv_wrote(delimiter, letters, quoting):
    rng = random.Random(letters)
    rows = [["".join(rng.choices(letters, k=rng.randrange(9))) for _ in "xyz"] for _ in range(300)]
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, quoting=quoting, lineterminator="\n").writerows(rows)
    split = grid.Grid(text.getvalue().encode(), delimiter, quotes=True)
    for number, column in enumerate(zip(*rows)):
        assert split.column(number).texts() == [cell.strip() for cell in column]


def test_numbers_are_what_decimal_reads():
    rng = random.Random(0)

    def number():
        whole, fraction = (str(rng.randrange(10 ** rng.choice([1, 5, 18, 19, 70]))) for _ in "wf")
        parts = ["", "-", "+"], [whole], ["", f".{fraction}"], ["", f"e{rng.randint(-30, 30)}"]
        return "".join(map(rng.choice, parts))

    texts = [number() for _ in range(1000)]
    assert parse_numbers(Cells.of(texts)).value.tolist() == list(map(Decimal, texts))


@pytest.mark.parametrize("do_hashes_collide", [False, True])
def test_equal_cells_share_a_code(monkeypatch, do_hashes_collide):
    if do_hashes_collide:
        monkeypatch.setattr(cells, "_hashes", lambda matrix: np.zeros(len(matrix), np.uint64))
    rng = random.Random(0)
    texts = [f"a long label {rng.randrange(40)}" for _ in range(300)]
    codes, labels = Cells.of(texts).coded()
    assert ([labels[code] for code in codes], labels) == (texts, list(dict.fromkeys(texts)))
    assert (Cells.of(texts).are_distinct(), Cells.of(labels).are_distinct()) == (False, True)


def test_counts_are_spelled_as_str_does():
    counts = [0, 9, 10, 99, 100, 123_456, 4_000_000_000]
    assert Cells.of_counts(np.array(counts)).texts() == list(map(str, counts))


@pytest.mark.parametrize("mark", ".,")
def test_plain_numbers_read_as_their_shapes_do(monkeypatch, mark):
    rng = random.Random(1)
    texts = [
        "".join(rng.choices("0019.-,e ", [3, 3, 3, 9, 1, 0.3, 0.2, 0.1, 0.1], k=rng.randrange(24)))
        for _ in range(3000)
    ]
    texts = [text for text in texts if "e" not in text[:-2]] + [
        "9" * 18,
        "9" * 19,
        "-.5",
        "5.",
        "-",
    ]

    def parsed():
        numbers = parse_numbers(Cells.of(texts), mark)
        return numbers.is_read.tolist(), numbers.value.tolist()

    quickly = parsed()
    monkeypatch.setattr(cells, "scan", lambda _, starts, stops: (starts, np.full(len(starts), -1)))
    assert quickly == parsed()
    assert 500 < sum(quickly[0]) < 2500
