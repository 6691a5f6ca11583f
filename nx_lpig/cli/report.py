"""What the command says about an outcome."""

import argparse
import itertools
import json
import sys
from collections.abc import Iterator, Sequence
from typing import Any

from nx_lpig.cli.listing import (
    Column,
    listing,
    screen_listing,
    screen_table,
    steps_as_json,
    steps_for_a_pipe,
    steps_for_a_screen,
)
from nx_lpig.cli.naming import Step, naming_of
from nx_lpig.cli.solving import Outcome, Part, kind_of_answer
from nx_lpig.core.printable import printable
from nx_lpig.core.weights import Number
from nx_lpig.files.document import Document, Walk


def note(text: str | None) -> None:
    if text:
        print(f"Note: {printable(text)}", file=sys.stderr)


class Report:
    def __init__(self, document: Document, outcome: Outcome, flags: argparse.Namespace) -> None:
        self.document, self.outcome, self._flags = document, outcome, flags
        self.naming = naming_of(document)
        self.is_cycle: bool = flags.cycle
        self.is_trail: bool = flags.trail
        self._has_steps = flags.trail or document.edge_weight is not None
        self._unit = "edges" if flags.trail else "nodes"
        self._kind = kind_of_answer(flags)
        self._is_weighted = (document.node_weight, document.edge_weight) != (None, None)
        self._best = "heaviest" if self._is_weighted else "longest"

    def ranked(self) -> list[Part]:
        return sorted(self.outcome.parts, key=lambda part: part.solution.weight, reverse=True)

    def headline(self, part: Part) -> str:
        """An answer that is not proved never starts with the words of one that is."""
        solution = part.solution
        where = self.outcome.ends if part.group is None else f"in {_group_name(part)}"
        what = f"{self._kind} {where}".rstrip()
        count = len(solution.edges if self.is_trail else solution.path)
        size = f"{count:,} of {part.size:,} {self._unit}"
        if self._is_weighted:
            size += f", weight {solution.weight}"
        if not solution.optimal:
            doubt = f"not proved {self._best}; none {self._exceeds(solution.bound)}"
            return printable(f"Best {what} so far: {size}, {doubt}")
        if self.is_cycle and not solution.path:
            return f"No {self._kind} among {part.size:,} {self._unit}"
        rank = f"{_ordinal(part.rank)} {self._best}" if part.rank > 1 else self._best.capitalize()
        return printable(f"{rank} {what}: {size}")

    def summary(self) -> list[str]:
        return [*map(self.headline, self.outcome.parts), *self._verdict()]

    def caveats(self) -> list[str]:
        """What a person must still be told when standard output holds data alone."""
        unproved = [part for part in self.outcome.parts if not part.solution.optimal]
        return [*map(self.headline, unproved), *self._verdict()]

    def for_a_pipe(self) -> Iterator[str]:
        if self._flags.top:
            for part in self.outcome.parts:
                yield self.headline(part)
                yield from self._rows([part])
            yield from self._verdict()
        else:
            yield "\n".join(self.summary())
            yield from self._rows(self.outcome.parts)

    def _rows(self, parts: Sequence[Part]) -> Iterator[str]:
        if steps := self._steps(parts):
            yield steps_for_a_pipe(self.naming, steps)
        else:
            yield from listing(self.naming, _all_nodes(parts))

    def for_a_screen(self) -> list[str]:
        """The summary comes last, where it stays in view."""
        parts = self.ranked()
        if len(parts) == 1 and (steps := self._steps(parts)):
            return [*steps_for_a_screen(self.naming, steps), *self.summary()]
        if len(parts) == 1:
            return [*screen_listing(self.naming, parts[0].solution.path), *self.summary()]
        count = f"{len(parts):,} {'paths' if self._flags.top else 'groups'}"
        if unproved := sum(not part.solution.optimal for part in parts):
            count += f", {unproved:,} of them not proved"
        summary = f"{count}. {self.headline(parts[0])}"
        return [*screen_table(parts, self._group_columns), summary, *self._verdict()]

    def as_json(self) -> str:
        labels = iter(self.naming.labels(_all_nodes(self.outcome.parts)))
        objects = [
            self._json_object(part, list(itertools.islice(labels, len(part.solution.path))))
            for part in self.outcome.parts
        ]
        if self._flags.top:
            is_complete = json.dumps(self.outcome.is_complete)
            return f'{{"paths": [{", ".join(objects)}], "complete": {is_complete}}}'
        return f'{{"groups": [{", ".join(objects)}]}}' if self._flags.per_group else objects[0]

    def walks(self) -> list[list[Any]]:
        return list(map(self.walk, self.outcome.parts))

    def walk(self, part: Part) -> list[Any]:
        """Where edges are listed, a cycle returns to its first node."""
        path, keys = part.solution.path, part.solution._keys
        is_closed = self.is_cycle and (self.document.lists_edges or self.is_trail)
        nodes = path + path[:1] if is_closed else path
        return nodes if keys is None else Walk(nodes, keys)

    def _steps(self, parts: Sequence[Part]) -> list[Step]:
        return self.naming.steps(list(map(self.walk, parts))) if self._has_steps else []

    def _json_object(self, part: Part, labels: list[Any]) -> str:
        """Weights go in as their own digits, since json would round a Decimal."""
        solution, verdict = part.solution, self.outcome.verdict
        fields: dict[str, Any] = {}
        if self._flags.per_group:
            fields["group"] = json.dumps(part.group, default=str)
        fields |= {"node_count": len(labels), "weight": solution.weight}
        if self._flags.time_limit is not None or self.outcome.is_interrupted:
            fields |= {"bound": solution.bound, "optimal": json.dumps(solution.optimal)}
        if self._flags.verify:
            fields["verified"] = json.dumps(verdict is not None and verdict.is_met)
        if verdict is not None:
            fields["bound"] = verdict.bound
        fields["path"] = json.dumps(labels, default=str)
        if self._has_steps:
            fields["steps"] = steps_as_json(self.naming, self._steps([part]))
        return "{" + ", ".join(f'"{key}": {value}' for key, value in fields.items()) + "}"

    def _exceeds(self, bound: Number) -> str:
        return (
            f"weighs more than {bound}"
            if self._is_weighted
            else f"has more than {bound:,} {self._unit}"
        )

    def _verdict(self) -> list[str]:
        if not self.outcome.is_complete:
            return [f"Stopped after {len(self.outcome.parts):,} of {self._flags.top:,} paths"]
        if (verdict := self.outcome.verdict) is None:
            return ["Not verified: the check did not finish"] if self._flags.verify else []
        start = "Verified:" if verdict.is_met else "Not verified: the check shows only that"
        return [f"{start} no path {self._exceeds(verdict.bound)}"]

    def _group_columns(self, parts: Sequence[Part]) -> list[Column]:
        solutions = [part.solution for part in parts]
        columns = [
            Column(["group", *(printable(_group_name(part)) for part in parts)], is_text=True),
            Column(["nodes", *(f"{part.size:,}" for part in parts)]),
        ]
        if self._flags.top:
            columns = [Column(["rank", *(f"{part.rank:,}" for part in parts)])]
        columns.append(Column(["on path", *(f"{len(found.path):,}" for found in solutions)]))
        if self._is_weighted:
            columns.append(Column(["weight", *(str(solution.weight) for solution in solutions)]))
        if not all(solution.optimal for solution in solutions):
            columns.append(Column(["bound", *(str(solution.bound) for solution in solutions)]))
        for heading, step in (("first", 0), ("last", -1)):
            names = self._pinpointed([solution.path[step] for solution in solutions])
            columns.append(Column([heading, *map(printable, names)], is_text=True))
        return columns

    def _pinpointed(self, nodes: list[Any]) -> list[str]:
        """Their names, and where any repeat, their places in the file too."""
        names, place = self.naming.names(nodes), self.naming.cells(nodes).get("place")
        if place is None or len(set(names)) == len(names):
            return names
        return [f"{name} ({place.heading} {text})" for name, text in zip(names, place.texts)]


def _all_nodes(parts: Sequence[Part]) -> list[Any]:
    return list(itertools.chain.from_iterable(part.solution.path for part in parts))


def _ordinal(rank: int) -> str:
    suffix = None if rank // 10 % 10 == 1 else {1: "st", 2: "nd", 3: "rd"}.get(rank % 10)
    return f"{rank:,}{suffix or 'th'}"


def _group_name(part: Part) -> str:
    return ", ".join(map(str, part.group)) if isinstance(part.group, tuple) else str(part.group)
