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
from typing import Any, NamedTuple, TypeAlias, TypeVar

import networkx as nx
import numpy as np

from nx_lpig.certificates import require_certifiable
from nx_lpig.cli.naming import Naming, NodeFinder, naming_of
from nx_lpig.cli.proof import Verdict, check
from nx_lpig.core.deadline import Deadline
from nx_lpig.core.solution import Solution
from nx_lpig.core.weights import Number
from nx_lpig.errors import TimeLimitError
from nx_lpig.files.document import Document
from nx_lpig.files.tables.numbers import exact_number, shortest
from nx_lpig.question.many_question import ManyQuestion
from nx_lpig.question.progress import Report, progress
from nx_lpig.question.question import Question
from nx_lpig.question.street_question import question_for

Result = TypeVar("Result")
_Ends: TypeAlias = dict[str, list[Hashable]]  # by role

_ROLES = {"source": ("from", " or "), "target": ("to", " or "), "through": ("through", " and ")}
_GRACE_SECONDS = 10  # for the solver to hand over its best after Ctrl-C
_POLL_SECONDS = 0.1  # on Windows, Ctrl-C does not end a wait


class Part(NamedTuple):
    """The answer for one group, or for the whole graph, and its number of nodes or edges."""

    solution: Solution
    size: int
    group: Hashable = None
    rank: int = 1  # with `--top`


@dataclass(frozen=True)
class Outcome:
    parts: list[Part]
    ends: str = ""  # such as "from a to b"
    is_interrupted: bool = False
    verdict: Verdict | None = None
    is_complete: bool = True  # or else time ran out before all of `--top` were found


def find_outcome(document: Document, flags: argparse.Namespace) -> Outcome:
    naming = naming_of(document)
    ends = _fixed_ends(naming, flags)
    words = " ".join(
        f"{word} {joiner.join(naming.names(ends[role]))}"
        for role, (word, joiner) in _ROLES.items()
        if role in ends
    )
    deadline = Deadline(flags.time_limit, "Ctrl-C or --time-limit ends it with the best so far.")
    as_written = functools.partial(_as_in_the_file, document)
    with progress("solving") as status:

        def show(weight: Number, bound: Number) -> None:
            status.show(as_written(weight), as_written(bound))

        def stop() -> None:
            deadline.expire()
            status.activity = "stopping (Ctrl-C again gives up)"

        def solve() -> tuple[Question, list[Part]]:
            question = _question(document, flags, deadline, show)
            return question, _parts(question, flags, ends)

        try:
            (question, parts), is_interrupted = _until_interrupted(solve, stop)
        except nx.NetworkXNoPath:
            raise nx.NetworkXNoPath(f"there is no {kind_of_answer(flags)} {words}") from None
    is_complete = len(parts) == flags.top or not (flags.top and deadline.has_passed())
    if document.edge_weight is not None:
        for index, part in enumerate(parts):
            weight, bound = as_written(part.solution.weight), as_written(part.solution.bound)
            parts[index] = part._replace(
                solution=replace(part.solution, weight=weight, bound=bound)
            )
    if is_interrupted or not flags.verify:
        return Outcome(parts, words, is_interrupted, is_complete=is_complete)
    try:
        with progress("verifying"):
            return Outcome(parts, verdict=check(document, question, parts[0].solution))
    except KeyboardInterrupt:
        return Outcome(parts, is_interrupted=True)


def kind_of_answer(flags: argparse.Namespace) -> str:
    return (
        ("closed " * flags.cycle + "trail") if flags.trail else "cycle" if flags.cycle else "path"
    )


def _question(
    document: Document, flags: argparse.Namespace, deadline: Deadline, show: Report
) -> Question:
    options: dict[str, Any] = {
        "weight": document.edge_weight,
        "node_weight": document.node_weight,
        "interval": document.interval,
        "method": flags.method,
        "fallback": flags.fallback,
        "deadline": deadline,
    }
    if flags.top:
        return ManyQuestion(document.graph, **options)
    graph = (
        document.multigraph if flags.trail or (flags.two_way and flags.cycle) else document.graph
    )
    kind = {"cycle": flags.cycle, "trail": flags.trail, "two_way": flags.two_way}
    return question_for(graph, on_progress=show, **kind, **options)


def _parts(question: Question, flags: argparse.Namespace, ends: _Ends) -> list[Part]:
    count = question.graph.size() if flags.trail else len(question.graph)
    if flags.verify:
        require_certifiable(question)
    if isinstance(question, ManyQuestion):
        ranked = enumerate(_longest(question, flags.top, ends), 1)
        return [Part(solution, count, rank=rank) for rank, solution in ranked]
    if flags.per_group:
        sizes, found = np.bincount(question.groups()[0]).tolist() or [count], question.by_group()
        return [Part(found[group], size, group) for group, size in zip(found, sizes)]
    return [Part((question.cycle if flags.cycle else question.path)(**ends), count)]


def _longest(question: ManyQuestion, count: int, ends: _Ends) -> list[Solution]:
    """As many of them as there is time for. An empty graph has the empty path."""
    found: list[Solution] = []
    try:
        for _, best in zip(range(count), question.ranking(ends.get("source"), ends.get("target"))):
            found.append(question.solution(best))
    except TimeLimitError:
        if not found:
            raise
    return found or [question.path()]


def _as_in_the_file(document: Document, number: Number) -> Number:
    """A table's decimals are searched as integers, and a sum of others may end in zeros."""
    if isinstance(number, int):
        return exact_number(number, document.edge_places)
    return shortest(number) if isinstance(number, Decimal) else number


def _fixed_ends(naming: Naming, flags: argparse.Namespace) -> _Ends:
    if not (given := {role: texts for role in _ROLES if (texts := getattr(flags, role))}):
        return {}
    finder = NodeFinder(naming, is_for_json=flags.json)
    return {
        role: list(dict.fromkeys(finder.find(f"--{role}", text) for text in texts))
        for role, texts in given.items()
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
        if not _wait(finished, _GRACE_SECONDS) or isinstance(future.exception(), TimeLimitError):
            raise
        return future.result(), True
    return future.result(), False


def _wait(event: threading.Event, seconds: float) -> bool:
    due = time.monotonic() + seconds
    while not event.wait(_POLL_SECONDS) and time.monotonic() < due:
        pass
    return event.is_set()
