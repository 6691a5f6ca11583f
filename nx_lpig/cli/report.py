"""What the command prints about a solution."""

import json
from typing import Any

from nx_lpig.core.printable import printable
from nx_lpig.files.reading import Document
from nx_lpig.files.table import long_fields
from nx_lpig.paths import Solution


def summary(document: Document, solution: Solution) -> str:
    line = f"Longest path: {len(solution.path):,} of {len(document.graph):,} nodes"
    if document.node_weight:
        line = f"{line.replace('Longest', 'Heaviest')}, weight {solution.weight}"
    return line


def listing(document: Document, path: list[Any], name: str | None) -> list[str]:
    """One line for each node of the path, under a header where the input was a table."""
    table = document.table
    if table is None:
        return [printable(str(label)) for label in labels(document, path, name)]
    roles = table.roles
    group = roles.group if document.graph._store().snapshot.columns.labels else None
    wanted = dict.fromkeys((group, roles.start, roles.end, roles.weight, roles.name))
    shown = [number for number in wanted if number is not None]
    with long_fields():
        cells = list(table.split(table.records[row] for row in path))
    columns = [["line", *(str(table.line_numbers[row]) for row in path)]]
    for i in shown:
        column = [table.names[i], *(row[i].strip() if i < len(row) else "" for row in cells)]
        columns.append(column if "".join(column).isprintable() else list(map(printable, column)))
    layout = "  ".join(f"{{:<{min(max(map(len, column)), 40)}}}" for column in columns)
    return [line.rstrip() for line in map(layout.format, *columns)] if path else []


def as_json(document: Document, solution: Solution, name: str | None) -> str:
    path = json.dumps(labels(document, solution.path, name), default=str)
    # The weight goes in as its own digits, since json would round a Decimal.
    return f'{{"node_count": {len(solution.path)}, "weight": {solution.weight}, "path": {path}}}'


def labels(document: Document, path: list[Any], name: str | None) -> list[Any]:
    """The nodes' names, if they were asked for or tell a CSV file's rows apart, else the nodes."""
    table = document.table
    if table is None:
        return [document.graph.nodes[node].get(name, node) for node in path]
    if table.roles.name is None or not (name or table.is_csv):
        return path
    if not name and len(set(table.column(table.roles.name)) - {""}) < len(table.records):
        return path
    return table.column(table.roles.name, path)
