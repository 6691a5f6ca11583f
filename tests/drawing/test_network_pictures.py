import io
import itertools
import math
import os
import subprocess
import sys

import networkx as nx
import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.collections import PolyCollection
from matplotlib.colors import same_color
from matplotlib.figure import Figure

import nx_lpig
from nx_lpig.drawing.style import INK

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

CORNERS = {"a": (0, 0), "b": (4, 0), "c": (4, 3), "d": (0.5, 3)}


def rendered(graph, path=None, **options):
    figure = Figure(figsize=(10, 8))
    ax = nx_lpig.draw(graph, path, ax=figure.add_subplot(), **options)
    figure.savefig(io.BytesIO(), format="png", dpi=30)
    return ax


def steps(ax):
    return list(map(tuple, ax.lines[0].get_xydata().tolist()))


def edges(ax):
    return sorted(tuple(map(tuple, ends.tolist())) for ends in ax.collections[0].get_segments())


def tips(ax, *, on_path):
    """The corner nearest to the head of each arrow."""
    arrows = (a for a in ax.patches if same_color(a.get_facecolor(), INK) == on_path)
    heads = (arrow.get_path().vertices[-2] for arrow in arrows)
    return [min(CORNERS, key=lambda v: math.dist(CORNERS[v], head)) for head in heads]


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def has_bars(ax):
    return any(isinstance(shapes, PolyCollection) for shapes in ax.collections)


def ring(attributes=lambda x, y: {}, kind=nx.Graph):
    graph = nx.cycle_graph(CORNERS, create_using=kind)
    nx.set_node_attributes(graph, {node: attributes(*point) for node, point in CORNERS.items()})
    return graph


@pytest.mark.parametrize(
    "attributes",
    [
        lambda x, y: {"x": x, "y": y},
        lambda x, y: {"x": str(x), "y": str(y)},
        lambda x, y: {"pos": (x, y)},
        lambda x, y: {"pos": np.array([x, y, 9])},
        lambda x, y: {"pos": f'"{x},{y}!"'},
        lambda x, y: {"pos": str((x, y))},
        lambda x, y: {"lon": x, "lat": y},
        lambda x, y: {"longitude": x, "latitude": y},
        lambda x, y: {"viz": {"position": {"x": x, "y": y, "z": 0}}},
        lambda x, y: {"graphics": {"x": x, "y": y}},
        lambda x, y: {"x": "left", "y": None, "pos": (x, y)},
        lambda x, y: {"x": 0, "y": 0, "pos": (x, y)},
    ],
)
def test_nodes_lie_at_their_own_coordinates(attributes):
    assert steps(rendered(ring(attributes), "bcd")) == [CORNERS[node] for node in "bcd"]


def test_pos_goes_before_coordinates_and_intervals():
    assert steps(rendered(ring(lambda x, y: {"x": y, "y": x}), "ab", pos=CORNERS))[1] == (4, 0)
    graph = nx_lpig.IntervalGraph({"a": (0, 1), "b": (1, 2)})
    assert steps(rendered(graph, "ab", pos=CORNERS)) == [(0, 0), (4, 0)]


def test_coordinates_go_before_cliques_but_not_before_intervals():
    street = ring(lambda x, y: {"x": x, "y": y}).subgraph("abc")
    assert not has_bars(rendered(street))
    nx.set_node_attributes(street, {"a": (0, 1), "b": (1, 2), "c": (2, 3)}, "interval")
    assert has_bars(rendered(street))


@pytest.mark.parametrize("bad", [{}, {"d": (1,)}, {"d": (math.nan, 0)}, {"d": None}])
def test_pos_must_place_every_node(bad):
    figures = pyplot.get_fignums()
    with pytest.raises(nx_lpig.InvalidInputError, match="node 'd'"):
        nx_lpig.draw(ring(), "ab", pos={node: CORNERS[node] for node in "abc"} | bad)
    assert pyplot.get_fignums() == figures


def test_the_legend_says_why_there_is_no_map():
    graph = ring(lambda x, y: {"x": x, "y": y} if x else {})
    assert "no map: 1 without a position" in legend(rendered(graph, "ab"))


@pytest.mark.parametrize(("crs", "stretch"), [("EPSG:4326", 2), ("EPSG:32633", 1)])
def test_a_map_is_to_scale(crs, stretch):
    graph = ring(lambda x, y: {"x": x, "y": 58.5 + y})
    graph.graph["crs"] = crs
    origin, corner = rendered(graph, "ab").transData.transform([(0, 60), (1, 61)])
    across, up = corner - origin
    assert up / across == pytest.approx(stretch, rel=0.01)


def test_a_map_keeps_the_view_of_an_image_below_it():
    ax = Figure().add_subplot()
    ax.imshow(np.zeros((10, 20)))
    nx_lpig.draw(ring(), "ab", pos=CORNERS, ax=ax)
    assert (ax.get_xlim(), ax.get_ylim()) == ((-0.5, 19.5), (9.5, -0.5))


def test_a_large_map_closes_in_on_a_short_path():
    graph = nx.grid_2d_graph(60, 60)
    ax = rendered(graph, [(30, 30), (31, 30), (31, 31)], pos={node: node for node in graph})
    (left, right), (bottom, top) = ax.get_xlim(), ax.get_ylim()
    assert 25 < left < 30 < 31 < right < 36
    shown = sum(left <= x <= right and bottom <= y <= top for x, y in graph)
    assert f"{3600 - shown:,} more nodes are not shown" in legend(ax)


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiDiGraph])
def test_arrows_point_along_the_steps_and_the_one_way_edges(kind):
    graph = ring(kind=kind)
    graph.add_edges_from(["ba", "cd", "aa"])
    ax = rendered(graph, "bcd", pos=CORNERS)
    assert tips(ax, on_path=True) == ["c", "d"]
    assert sorted(tips(ax, on_path=False)) == ["a", "c", "d"]
    assert tips(rendered(graph, "ab", cycle=True, pos=CORNERS), on_path=True) == ["b", "a"]
    with pytest.raises(nx_lpig.InvalidInputError, match="from 'c' to 'b'"):
        rendered(graph, "cb")


def test_a_long_directed_path_has_arrows_all_along():
    graph = nx.path_graph(3000, nx.DiGraph)
    ax = rendered(graph, graph, pos={node: (node, 0) for node in graph})
    places = [arrow.get_path().vertices[-2][0] for arrow in ax.patches]
    assert 50 < np.diff([0, *places, 3000]).max() < 300


def test_parallel_edges_are_one_line_and_a_cycle_is_closed():
    graph = ring(kind=nx.MultiGraph)
    graph.add_edges_from(["ab", "cc"])
    ax = rendered(graph, "abcd", cycle=True, pos=CORNERS)
    assert len(edges(ax)) == 4
    assert steps(ax) == [CORNERS[node] for node in "abcda"]
    assert not ax.patches


@pytest.mark.parametrize("side", [4, 25])
def test_without_coordinates_the_component_is_laid_out(side):
    graph = nx.grid_2d_graph(side, side)
    graph.add_edge("apart", "too")
    ax = rendered(graph, [(0, column) for column in range(side)])
    assert len(edges(ax)) == graph.number_of_edges() - 1
    assert len(steps(ax)) == side
    assert "2 more nodes are not shown" in legend(ax)


def test_a_large_grid_comes_out_flat():
    lengths = [math.dist(*ends) for ends in edges(rendered(nx.grid_2d_graph(30, 30), []))]
    assert max(lengths) < 1.5 * min(lengths)


def test_a_layout_is_cut_to_the_nearest_nodes():
    ax = rendered(nx.star_graph(6000).to_directed(), [6000, 0, 5999])
    assert "1,001 more nodes are not shown" in legend(ax)


def test_a_layout_does_not_depend_on_the_hash_seed():
    program = """import networkx as nx, nx_lpig
from matplotlib.figure import Figure
G = nx.relabel_nodes(nx.gnm_random_graph(20, 50, seed=1, directed=True), str)
print(nx_lpig.draw(G, next(iter(G.edges)), ax=Figure().add_subplot()).lines[0].get_xydata())"""
    first, second = (
        subprocess.check_output(
            [sys.executable, "-c", program], env=os.environ | {"PYTHONHASHSEED": seed}
        )
        for seed in "12"
    )
    assert first == second


def test_names_do_not_cover_each_other():
    graph = nx.relabel_nodes(nx.grid_2d_graph(8, 8), lambda node: f"the corner at {node}")
    ax = rendered(graph, [], pos=dict(zip(graph, itertools.product(range(8), repeat=2))))
    boxes = [text.get_window_extent().padded(-1) for text in ax.texts]
    assert len(boxes) > 32
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))


def test_a_path_in_a_network_is_looked_for_only_with_fallback():
    with pytest.raises(nx_lpig.NotIntervalGraphError):
        rendered(ring())
    assert rendered(ring(), fallback=True).get_title("left") == "A path through 4 of 4 nodes"


@pytest.mark.parametrize("pos", [None, {0: (1, 1), 1: (1, 1)}, {0: (0, 0), 1: (0, 5)}])
@pytest.mark.parametrize("size", [0, 1, 2])
def test_the_smallest_networks(size, pos):
    ax = nx_lpig.draw(nx.path_graph(size, nx.DiGraph), range(size), pos=pos)
    ax.figure.draw_without_rendering()
    pyplot.close(ax.figure)
    assert np.isfinite([ax.get_xlim(), ax.get_ylim()]).all()
    assert (len(steps(ax)) if ax.lines else 0) == size


def test_in_a_crowd_only_nodes_without_edges_keep_their_dots():
    graph = nx.grid_2d_graph(50, 50)
    graph.add_node((55, 5))
    ax = rendered(graph, [], pos={node: node for node in graph})
    assert ax.collections[1].get_offsets().tolist() == [[55, 5]]


class LineString:
    """Like shapely's."""

    coords = ((0, 0), (2, -1), (4, 0))


@pytest.mark.parametrize(
    "geometry", [LineString(), "LINESTRING (4 0, 2 -1, 0 0)", LineString.coords]
)
@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.MultiDiGraph])
def test_a_step_follows_the_geometry_of_the_edge_that_counted(kind, geometry):
    graph = ring(lambda x, y: {"x": x, "y": y}, kind)
    graph.add_edge("a", "b", geometry=geometry, metres=9)
    solution = nx_lpig.solve(graph, weight="metres", source="a", target="c", fallback=True)
    ax = rendered(graph, solution)
    assert steps(ax) == [(0, 0), (2, -1), (4, 0), (4, 3)]
    assert {LineString.coords, ((0, 0), (4, 0))} <= set(edges(ax))
    assert ax.get_ylim()[0] < -1


@pytest.mark.parametrize("geometry", ["POINT (1 2)", "LINESTRING (x)", 7, [], [(50, 50), (60, 60)]])
def test_a_geometry_that_does_not_join_the_nodes_is_passed_over(geometry):
    graph = ring(lambda x, y: {"x": x, "y": y})
    graph["a"]["b"]["geometry"] = geometry
    assert steps(rendered(graph, "ba")) == [(4, 0), (0, 0)]


@pytest.mark.parametrize("find", [nx_lpig.longest_trail, lambda G: nx_lpig.solve(G, trail=True)])
def test_each_step_of_a_trail_has_a_number_in_a_place_of_its_own(find):
    dominoes = nx.MultiGraph(["ab", "ab", "ab", "bb", "bb", "bc"])
    ax = rendered(dominoes, find(dominoes))
    numbers = [text for text in ax.texts if text.get_text().isdigit()]
    assert [text.get_text() for text in numbers] == list("123456")
    assert len({tuple(np.round(text.xy, 3)) for text in numbers}) == 6
    assert ax.get_title("left") == "A trail along 6 of 6 edges"
    assert not has_bars(ax)


@pytest.mark.parametrize(
    ("trail", "message"),
    [([("a", "b"), ("c", "d")], "does not start where"), ([("a", "c")], "is not in the graph")],
)
def test_a_list_of_edges_must_be_a_walk(trail, message):
    with pytest.raises(nx_lpig.InvalidInputError, match=message):
        rendered(ring(), trail)
