"""The picture for `--plot`, in the words of the text."""

import io
import warnings

import matplotlib
from matplotlib.figure import Figure

from nx_lpig.cli import report
from nx_lpig.core.solution import Solution
from nx_lpig.drawing.picture import fill
from nx_lpig.drawing.style import Route
from nx_lpig.files.reading import Document


def picture(document: Document, solution: Solution, format: str) -> bytes:
    route = Route(solution.path, report.summary(document, solution), document.names)
    figure, drawn = Figure(), io.BytesIO()
    # An SVG keeps its text as text: it can be searched, and the viewer finds a font for any script.
    with (
        matplotlib.rc_context({"svg.fonttype": "none"}),
        warnings.catch_warnings(record=True) as caught,
    ):
        fill(figure, document.graph, [route], document.interval)
        figure.savefig(drawn, format=format, dpi=150)
    if format != "svg" and any("missing from" in str(warning.message) for warning in caught):
        report.note("the picture's font lacks some of the names' characters; an .svg shows them")
    return drawn.getvalue()
