"""The array code that splits and parses, against the standard library, cell by cell."""

import csv
import io
import random
from decimal import Context, Decimal

import numpy as np
import pytest

from nx_lpig.files.tables import grid
from nx_lpig.files.tables.cells import Cells, classify
from nx_lpig.files.tables.numbers import parse_numbers


@pytest.mark.parametrize("delimiter", [",", ";"])
@pytest.mark.parametrize("letters", ["ab", "a  b", 'ab ,;"\né'])
@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
def test_a_grid_holds_what_csv_wrote(delimiter, letters, quoting):
    rng = random.Random(letters)
    rows = [["".join(rng.choices(letters, k=rng.randrange(9))) for _ in "xyz"] for _ in range(300)]
    rows *= 100  # more than one chunk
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


def test_equal_cells_share_a_code():
    rng = random.Random(0)
    texts = [f"a long label {rng.randrange(40)}" for _ in range(300)]
    codes, labels = Cells.of(texts).coded()
    assert ([labels[code] for code in codes], labels) == (texts, list(dict.fromkeys(texts)))
    assert (Cells.of(texts).are_distinct(), Cells.of(labels).are_distinct()) == (False, True)


def test_rows_whose_hashes_collide_keep_codes_of_their_own():
    """The last word is only added to the hash, so it can make up for any first word."""

    def mixed(word):
        product = word * 0x9E3779B97F4A7C15 % 2**64
        return product ^ product >> 29

    rows = [[word, -mixed(word) % 2**64] for word in (1, 2, 1, 3)]
    codes, examples = classify(np.array(rows, np.uint64))
    assert (codes.tolist(), examples.tolist()) == ([0, 1, 0, 2], [0, 1, 3])


def test_a_cell_is_a_number_if_decimal_reads_it():
    rng = random.Random(1)
    texts = [
        "".join(rng.choices("0019.-", [3, 3, 3, 9, 1, 0.5], k=rng.randrange(24)))
        for _ in range(70_000)  # more than one chunk
    ]
    texts += ["9" * 18, "9" * 19, "-.5", "5.", "-"]
    exact = [Context(prec=50, traps=[]).create_decimal(text) for text in texts]
    for mark in ".,":
        numbers = parse_numbers(Cells.of(text.replace(".", mark) for text in texts), mark)
        plain = [i for i, text in enumerate(texts) if text.count(".") < 2]  # or grouped thousands
        values = numbers.value.tolist()
        found = [values[i] if numbers.is_read[i] else None for i in plain]
        assert found == [None if exact[i].is_nan() else exact[i] for i in plain]
