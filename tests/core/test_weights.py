"""Weights in every form and of every width, against exhaustive search in exact fractions."""

import collections
import datetime
import random
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import oracles
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nx_lpig
from nx_lpig.core.sums import heaviest, sum_by, times, total
from nx_lpig.core.weights import weigh
from nx_lpig.core.widths import WIDE, approximate, as_integers, packed

CLAW = {"hub": (0, 9), "a": (1, 1), "b": (3, 3), "c": (5, 5)}
VALUES = {"hub": 1, "a": 7, "b": 2, "c": 5}


@pytest.mark.parametrize(
    "node_weight",
    [
        VALUES,
        VALUES | {"not a node": -1},
        collections.Counter(VALUES),
        pd.Series(VALUES).iloc[::-1],
        pd.Series(VALUES, dtype="Int64"),
        list(VALUES.values()),
        *(np.array([*VALUES.values()], kind) for kind in ("u1", "u8", "i8", "f2", "f8", "g", "O")),
    ],
)
@pytest.mark.parametrize("explicit", [False, True])
def test_each_form_of_weights(node_weight, explicit):
    graph = nx_lpig.IntervalGraph(CLAW)
    solution = nx_lpig.solve(graph.to_networkx() if explicit else graph, node_weight=node_weight)
    assert (sorted(solution.path), solution.weight) == (["a", "c", "hub"], 13)


def test_a_list_follows_the_order_of_a_view():
    view = nx.Graph([(9, 0), (9, 5), (9, 2), (7, 8)]).subgraph([9, 0, 5, 2])
    path = nx_lpig.longest_path(view, node_weight=[int(node != 5) for node in view])
    assert sorted(path) == [0, 2, 9]


def test_a_default_dict_is_left_as_it_was():
    weights = collections.defaultdict(int, a=3, c=4)
    assert nx_lpig.solve(nx_lpig.IntervalGraph(CLAW), node_weight=weights).weight == 7
    assert len(weights) == 2


@pytest.mark.parametrize(
    ("node_weight", "message"),
    [
        ([1, 2], "2 values for 4 nodes: node 'b'"),
        (np.ones(5), "5 values for 4 nodes"),
        (np.ones((4, 1)), "flat list"),
        ({1, 2, 3, 4}, "flat list"),
        (np.array([1, 1, np.nan, 1]), "node 'b'.*not a finite"),
        (np.array([1, 1, np.inf, 1]), "node 'b'.*not a finite"),
        (np.array([1, -np.inf, 1, 1]), "node 'a' has the weight -inf, which is not a finite"),
        (np.ma.array([1, 1, 1, 1], mask=[0, 0, 0, 1]), "node 'c'.*not a number"),
        (np.array([1, 1, "NaT", 1], "m8[s]"), "node 'b'.*not a number"),
        (np.ones(4, "m8[M]"), "not a number"),
        ([datetime.timedelta(1)] * 3 + [1], "node 'c' has no duration"),
        ({"hub": 1, "a": 1}, "no value for node 'b'"),
        (pd.Series([1, 2, 3, 4]), "no value for node 'hub'"),
        (pd.Series(1, index=[*CLAW, "a"]), "'a' is in the index .* more than once"),
        (pd.Series([1, None, 1, 1], index=[*CLAW], dtype="Int64"), "node 'a'.*not a number"),
    ],
)
def test_unusable_weights_name_the_node(node_weight, message):
    with pytest.raises(nx_lpig.InvalidInputError, match=message):
        nx_lpig.longest_path(nx_lpig.IntervalGraph(CLAW), node_weight=node_weight)


def test_an_attribute_that_no_node_has_gets_a_warning():
    graph = nx.path_graph(3)
    with pytest.warns(
        UserWarning, match="no node has the attribute 'w', so each weighs 1$"
    ) as seen:
        assert nx_lpig.solve(graph, node_weight="w").weight == 3
    assert seen[0].filename == __file__
    graph.edges[0, 1]["w"] = 5
    with pytest.warns(UserWarning, match="The edges have it"):
        nx_lpig.longest_path(graph, node_weight="w")


@pytest.mark.parametrize(
    "hours",
    [
        [datetime.timedelta(hours=value) for value in VALUES.values()],
        np.array([*VALUES.values()], "m8[h]"),
        pd.to_timedelta(pd.Series(VALUES), unit="h"),
        [pd.Timedelta(hours=1), np.timedelta64(420, "m"), *[datetime.timedelta(hours=5)] * 2],
    ],
)
def test_durations_are_weights(hours):
    solution = nx_lpig.solve(nx_lpig.IntervalGraph(CLAW), node_weight=hours)
    assert solution.weight == datetime.timedelta(hours=13)


def test_nanoseconds_count():
    weights = [pd.Timedelta(value, "ns") for value in VALUES.values()]
    assert nx_lpig.solve(nx_lpig.IntervalGraph(CLAW), node_weight=weights).weight == pd.Timedelta(
        13
    )


@given(st.lists(st.floats(0, 1e3) | st.floats(0, allow_infinity=False) | st.just(0.1), max_size=6))
def test_floats_become_integers_without_rounding(values):
    weights = weigh(range(len(values)), np.array(values))
    exact = [integer * weights.unit for integer in as_integers(weights.integers).tolist()]
    assert exact == list(map(Fraction, values))


@pytest.mark.parametrize(
    ("values", "integers", "unit"),
    [
        ([0.75, 0.0, 4.5, 12.0], [1, 0, 6, 16], Fraction(3, 4)),
        ([-0.0, 0.0], [0, 0], 1),
        ([5e-324, 1.5e-323, 2.0**-1022], [1, 3, 2**52], Fraction(1, 2**1074)),
        ([2.0**1023] * 2, [1, 1], 2**1023),
        ([2.0**70, 3.0], [2**70, 3], 1),
    ],
)
def test_the_unit_of_floats_is_their_greatest_common_divisor(values, integers, unit):
    array = np.array(values)
    weights = weigh(range(len(values)), array)
    assert (as_integers(weights.integers).tolist(), weights.unit) == (integers, unit)
    assert array.tolist() == values


def test_a_large_integer_among_floats_is_not_rounded():
    weights = [0.5, 2**60, 2**60 + 1, 2**60 + 2]
    assert set(nx_lpig.longest_path(nx.star_graph(3), node_weight=weights)) == {0, 2, 3}


def test_a_total_of_decimals_keeps_its_places():
    weights = [Decimal("0.10"), 1, Decimal("1" * 40), 0]
    assert str(nx_lpig.solve(nx.star_graph(3), node_weight=weights).weight) == "1" * 39 + "2.10"


@pytest.mark.parametrize("bits", [8, 58, 62, 64, 65, 120, 124, 128, 200])
def test_sums_of_each_width(bits):
    rng = random.Random(bits)
    values = [rng.randrange(2**bits) for _ in range(9)]
    weights = packed(np.array(values, object))
    assert total(weights) == sum(values)
    assert heaviest(weights) == values.index(max(values))
    sums = sum_by(np.arange(9) % 3 - 1, weights, 2)
    assert as_integers(sums).tolist() == [sum(values[1::3]), sum(values[2::3])]
    products = times(weights, np.arange(9) - 4)
    exact = [value * (i - 4) for i, value in enumerate(values)]
    assert as_integers(products).tolist() == exact
    assert approximate(products).tolist() == pytest.approx(exact, rel=1e-15)


def test_a_small_negative_number_of_128_bits_is_not_lost():
    weights = packed(np.array([-1, 0, 1], object), total=2**100)
    assert approximate(weights).tolist() == [-1, 0, 1]


@pytest.mark.compiled
def test_ordinary_floats_get_128_bits():
    assert weigh(range(1000), np.random.default_rng(0).random(1000) * 1e4).integers.dtype == WIDE


@pytest.mark.parametrize("method", ["auto", "sweep", "table", "fpt"])
@pytest.mark.parametrize("bits", [58, 60, 64, 121, 123, 130])
def test_the_last_bit_decides_at_each_width(method, bits):
    for seed in range(12):
        rng = random.Random(seed)
        pairs = oracles.random_pairs(rng, 9)
        weights = [2**bits * rng.randrange(2) + rng.randrange(3) for _ in pairs]
        found = nx_lpig.solve(nx_lpig.IntervalGraph(pairs), node_weight=weights, method=method)
        assert found.weight == oracles.best_weight(oracles.explicit_graph(pairs), weights)
        assert found.weight == sum(weights[node] for node in found.path)
