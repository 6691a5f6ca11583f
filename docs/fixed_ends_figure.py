"""Draws fixed-ends.png beside this file, for the example in fixed-ends.md."""

from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Arc

import nx_lpig

POINTS = "abcde"
CONNECTORS = {"w": (0, 1), "x": (1, 2), "y": (2, 3), "z": (3, 4), "long": (0, 2)}
INK, BLUE, ORANGE, GREY = "#1c2430", "#3b6fb6", "#e0662f", "#b8bdc6"


def draw_intervals(ax: Axes) -> None:
    ranges = {name: (point, point) for point, name in enumerate(POINTS)} | CONNECTORS
    for name, (first, last) in ranges.items():
        lane = 0 if name in POINTS else 3 if name == "long" else 1 + first % 2
        color = INK if name in POINTS else ORANGE if name == "long" else BLUE
        ax.barh(0.3 * lane - 0.3, last - first + 0.3, 0.24, first - 0.15, color=color)
        ax.text((first + last) / 2, 0.3 * lane - 0.3, name, color="white", ha="center", va="center")


def draw_edges(ax: Axes, edges: dict[str, tuple[int, int]], ends: tuple[int, int]) -> None:
    """Each connector is a line between two points, an arc over others, or a loop at one."""
    for name, (left, right) in edges.items():
        color, middle = ORANGE if name == "long" else BLUE, (left + right) / 2
        if right == left + 1:
            ax.plot([left, right], [0, 0], color=color, linewidth=2)
            height = 0.0
        elif right == left:
            ax.add_patch(Arc((middle, 0.22), 0.3, height := 0.44, color=color, linewidth=2))
        else:
            ax.add_patch(Arc((middle, 0), right - left, 1, theta2=180, color=color, linewidth=2))
            height = 0.5
        ax.text(middle, height + 0.07, name, color=color, ha="center")
    chosen = {point for edge in edges.values() for point in edge}
    for point, name in enumerate(POINTS):
        color = INK if point in chosen else GREY
        ax.plot(point, 0, "o", color=color, markersize=11, mfc="white" if point in ends else color)
        ax.text(point, -0.33, name, color=color, ha="center")


def main() -> None:
    G = nx_lpig.IntervalGraph({name: (i, i) for i, name in enumerate(POINTS)} | CONNECTORS)
    free, from_c, from_d = (len(nx_lpig.longest_path(G, source=s)) for s in (None, "c", "d"))
    figure = Figure(figsize=(9, 4.4), layout="constrained")
    panels = figure.subplots(2, 2).ravel()
    draw_intervals(panels[0])
    draw_edges(panels[1], CONNECTORS | {"long": (2, 2)}, ends=(0, 4))
    draw_edges(panels[2], CONNECTORS, ends=(2, 4))
    draw_edges(panels[3], CONNECTORS | {"long": (2, 2), "z": (3, 3)}, ends=(3, 0))
    panels[3].axvspan(2.72, 3.28, 0.03, 0.9, color=GREY, alpha=0.3, linewidth=0, zorder=0)
    titles = [
        "1. Five points, and five connectors",
        f"2. Free ends: long rests at c ({free} nodes)",
        f"3. From c: its left tip slides to a ({from_c} nodes)",
        f"4. From d: a trap, so e is dropped ({from_d} nodes)",
    ]
    for ax, title in zip(panels, titles):
        ax.set(xlim=(-0.4, 4.4), ylim=(-0.5, 0.85))
        ax.set_title(title, loc="left", fontsize=11)
        ax.set_axis_off()
    figure.savefig(Path(__file__).with_name("fixed-ends.png"), dpi=100)


if __name__ == "__main__":
    main()
