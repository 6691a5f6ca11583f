"""What the command prints about a solution."""

import json
import sys

from nx_lpig.core.printable import printable
from nx_lpig.core.solution import Solution
from nx_lpig.files.reading import Document


def note(text: str | None) -> None:
    if text:
        print(f"Note: {printable(text)}", file=sys.stderr)


def summary(document: Document, solution: Solution) -> str:
    line = f"Longest path: {len(solution.path):,} of {len(document.graph):,} nodes"
    if document.node_weight:
        line = f"{line.replace('Longest', 'Heaviest')}, weight {solution.weight}"
    return line


def as_json(document: Document, solution: Solution) -> str:
    path = json.dumps(document.labels(solution.path), default=str)
    # The weight goes in as its own digits, since json would round a Decimal.
    return f'{{"node_count": {len(solution.path)}, "weight": {solution.weight}, "path": {path}}}'
