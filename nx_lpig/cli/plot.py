"""The picture for `--plot`, in the words of the text."""

import io
import warnings

import matplotlib
from matplotlib.figure import Figure

from nx_lpig.cli.report import Report
from nx_lpig.drawing.picture import fill, geometry_of
from nx_lpig.drawing.style import Route

_MOST_PANELS = 6


def picture(report: Report, format: str) -> tuple[bytes, list[str]]:
    """The file's content, and notes on what it lacks."""
    document, parts = report.document, report.ranked()
    routes = [
        Route(part.solution.path, report.headline(part), report.naming.captions, report.is_cycle)
        for part in parts[:_MOST_PANELS]
    ]
    figure, drawn = Figure(), io.BytesIO()
    # An SVG keeps its text as text: it can be searched, and the viewer finds a font for any script.
    with (
        matplotlib.rc_context({"svg.fonttype": "none"}),
        warnings.catch_warnings(record=True) as caught,
    ):
        fill(figure, document.graph, routes, geometry_of(document.graph, document.interval))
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
