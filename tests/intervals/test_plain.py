"""The quick way from pairs to an array changes no end."""

import pytest

import nx_lpig


@pytest.mark.parametrize(
    "pairs",
    [
        [(-(2**63), 2**63 - 1), [0, 1]],
        [(0, 1), (1, 2**63)],
        [(0.5, 1.5), [-0.25, float("inf")]],
        [(0.5, 1.5), (2**53 + 1, 2**53 + 3)],
        [(2**53 + 1, 2**53 + 3), (0.5, 1.5)],
        [(0, 1.5), (0.5, 1)],
        [(0, 1), (False, True)],
    ],
)
def test_each_end_keeps_its_value_and_its_type(pairs):
    graph = nx_lpig.IntervalGraph(pairs)
    kept = [graph.nodes[node]["interval"] for node in graph]
    assert [[(type(end), end) for end in pair] for pair in kept] == [
        [(type(end), end) for end in pair] for pair in pairs
    ]


@pytest.mark.parametrize("odd", [(1,), (1, 2, 3), "ab", {1, 2}, None])
def test_one_that_is_no_pair_is_named(odd):
    with pytest.raises(nx_lpig.InvalidInputError, match="node 1 has"):
        nx_lpig.IntervalGraph([(0, 1), odd, (2, 3)])
