"""Put the flags' question to the solver, and keep its best answer if Ctrl-C cuts it short."""

import argparse
import functools
import math
import threading
import time
from collections.abc import Callable, Hashable
from concurrent.futures import Future
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any, NamedTuple, TypeVar

import networkx as nx
import numpy as np

from nx_lpig.cli.naming import Naming, NodeFinder, naming_of
from nx_lpig.cli.proof import Verdict, check
from nx_lpig.core.deadline import Deadline
from nx_lpig.core.solution import Solution
from nx_lpig.core.weights import Number
from nx_lpig.files.document import Document
from nx_lpig.files.tables.numbers import exact_number, shortest
from nx_lpig.question.progress import progress
from nx_lpig.question.question import Question

Result = TypeVar("Result")

_GRACE_SECONDS = 10  # for the solver to hand over its best after Ctrl-C
_POLL_SECONDS = 0.1  # on Windows, Ctrl-C does not end a wait


class Part(NamedTuple):
    """The answer for one group, or for the whole graph, and the number of nodes in it."""

    solution: Solution
    size: int
    group: Hashable = None


@dataclass(frozen=True)
class Outcome:
    parts: list[Part]
    ends: str = ""  # such as "from a to b"
    is_interrupted: bool = False
    verdict: Verdict | None = None

    @property
    def paths(self) -> list[list[Any]]:
        return [part.solution.path for part in self.parts]


def find_outcome(document: Document, flags: argparse.Namespace) -> Outcome:
    naming = naming_of(document)
    ends = _fixed_ends(naming, flags)
    words = " ".join(f"{word} {name}" for word, name in zip(ends, naming.names([*ends.values()])))
    deadline = Deadline(flags.time_limit, "Ctrl-C or --time-limit ends it with the best so far.")
    as_written = functools.partial(_as_in_the_file, document)
    with progress("solving") as status:
        if document.edge_places:
            show = status.show
            status.show = lambda weight, bound: show(as_written(weight), as_written(bound))  # type: ignore[method-assign]

        def stop() -> None:
            deadline.expire()
            status.activity = "stopping (Ctrl-C again gives up)"

        def solve() -> tuple[Question, list[Part]]:
            question = Question(
                document.graph,
                document.node_weight,
                document.interval,
                flags.method,
                flags.fallback,
                deadline,
                status.show,
                weight=document.edge_weight,
            )
            return question, _parts(question, flags, ends)

        try:
            (question, parts), is_interrupted = _until_interrupted(solve, stop)
        except nx.NetworkXNoPath:
            raise nx.NetworkXNoPath(f"there is no path {words}") from None
    if document.edge_weight is not None:
        for index, (found, size, group) in enumerate(parts):
            weight, bound = as_written(found.weight), as_written(found.bound)
            parts[index] = Part(replace(found, weight=weight, bound=bound), size, group)
    if is_interrupted or not flags.verify:
        return Outcome(parts, words, is_interrupted)
    try:
        with progress("verifying"):
            return Outcome(parts, verdict=check(document, question, parts[0].solution))
    except KeyboardInterrupt:
        return Outcome(parts, is_interrupted=True)


def _parts(question: Question, flags: argparse.Namespace, ends: dict[str, Hashable]) -> list[Part]:
    count = len(question.graph)
    if flags.per_group:
        sizes, found = np.bincount(question.groups()[0]).tolist() or [count], question.by_group()
        return [Part(found[group], size, group) for group, size in zip(found, sizes)]
    if flags.cycle:
        return [Part(question.cycle(), count)]
    return [Part(question.path(ends.get("from"), ends.get("to")), count)]


def _as_in_the_file(document: Document, number: Number) -> Number:
    """A table's decimals are searched as integers, and a sum of others may end in zeros."""
    if isinstance(number, int):
        return exact_number(number, document.edge_places)
    return shortest(number) if isinstance(number, Decimal) else number


def _fixed_ends(naming: Naming, flags: argparse.Namespace) -> dict[str, Hashable]:
    given = {"from": ("--source", flags.source), "to": ("--target", flags.target)}
    if flags.source is flags.target is None:
        return {}
    finder = NodeFinder(naming, is_for_json=flags.json)
    return {
        word: finder.find(flag, text) for word, (flag, text) in given.items() if text is not None
    }


def _until_interrupted(work: Callable[[], Result], stop: Callable[[], None]) -> tuple[Result, bool]:
    """The result, and whether Ctrl-C hastened it. A second Ctrl-C, or a long wait, gives up.

    The work has a thread of its own, since Python would hold Ctrl-C back during a compiled loop.
    The thread is a daemon, unlike an executor's, so that the process need not wait for it.
    """
    future: Future[Result] = Future()
    finished = threading.Event()

    def run() -> None:
        try:
            future.set_result(work())
        except BaseException as error:
            future.set_exception(error)
        finished.set()

    try:
        threading.Thread(target=run, daemon=True).start()
        _wait(finished, math.inf)
    except KeyboardInterrupt:
        stop()
        if not _wait(finished, _GRACE_SECONDS):
            raise
        return future.result(), True
    return future.result(), False


def _wait(event: threading.Event, seconds: float) -> bool:
    due = time.monotonic() + seconds
    while not event.wait(_POLL_SECONDS) and time.monotonic() < due:
        pass
    return event.is_set()
