"""The picture for `--plot`, in the words of the text."""

import io
import warnings
from dataclasses import replace

import matplotlib
from matplotlib.figure import Figure

from nx_lpig.cli.report import Report
from nx_lpig.drawing.coordinates import Coordinates
from nx_lpig.drawing.picture import fill, geometry_of
from nx_lpig.drawing.style import Route
from nx_lpig.files.graphs.document import GraphDocument

_MOST_PANELS = 6


def picture(report: Report, format: str) -> tuple[bytes, list[str]]:
    """The file's content, and notes on what it lacks."""
    document, parts = report.document, report.ranked()
    routes = [
        Route(
            part.solution.path,
            report.headline(part),
            report.naming.captions,
            report.is_cycle,
            report.is_trail,
        )
        for part in parts[:_MOST_PANELS]
    ]
    graph, geometry = (
        document.graph,
        geometry_of(document.graph, document.interval, is_trail=report.is_trail),
    )
    if isinstance(document, GraphDocument) and isinstance(geometry, Coordinates):
        graph, keys_along = document.multigraph, document.keys_along  # for the edges' shapes
        routes = [
            replace(r, keys=keys_along([report.walk(part)])) for r, part in zip(routes, parts)
        ]
    figure, drawn = Figure(), io.BytesIO()
    # An SVG keeps its text as text: it can be searched, and the viewer finds a font for any script.
    with (
        matplotlib.rc_context({"svg.fonttype": "none"}),
        warnings.catch_warnings(record=True) as caught,
    ):
        fill(figure, graph, routes, geometry)
        figure.savefig(drawn, format=format, dpi=150)

    notes = []
    if len(routes) < len(parts):
        noun = "paths" if parts[-1].rank > 1 else "groups"
        notes.append(
            f"the picture has the first {len(routes)} of {len(parts):,} {noun}, best first"
        )
    if format != "svg" and any("missing from" in str(warning.message) for warning in caught):
        notes.append("the picture's font lacks some of the names' characters; an .svg shows them")
    return drawn.getvalue(), notes
