"""Read, solve and write, as the flags say."""

import argparse
import contextlib
import importlib.util
import os
import sys
from importlib import resources
from pathlib import Path

from nx_lpig.cli import report
from nx_lpig.cli.listing import screen_listing, whole_listing
from nx_lpig.cli.progress import progress
from nx_lpig.cli.reading_flags import reading_options
from nx_lpig.core.printable import printable
from nx_lpig.errors import InvalidInputError
from nx_lpig.files.reading import read_document
from nx_lpig.files.writing import write_whole
from nx_lpig.paths import solve

_PICTURE_FORMATS = ("png", "svg", "pdf")


def run(flags: argparse.Namespace) -> None:
    source = str(resources.files("nx_lpig") / "sample.csv") if flags.file is None else flags.file
    _check_targets(source, flags)
    with progress("reading"):
        document = read_document(source, reading_options(flags))
    title = {None: "the built-in sample of GENCODE", "-": "standard input"}.get(flags.file, source)
    print(printable(f"Read {title} as {document.description}"), file=sys.stderr)
    for note in document.notes:
        report.note(note)

    with progress("solving"):
        solution = solve(
            document.graph,
            node_weight=document.node_weight,
            interval=document.interval,
            method=flags.method,
        )
    if flags.plot:
        with progress("drawing"):
            from nx_lpig.cli.plot import picture  # matplotlib is optional, and slow to import

            write_whole(flags.plot, picture(document, solution, _suffix(flags.plot)))
    if flags.output not in (None, "-"):
        write_whole(flags.output, document.as_bytes([solution.path], flags.output))
        report.note(document.output_note(flags.output))

    if flags.explain:
        is_for_a_program = flags.json or flags.output == "-"
        print(*solution.stages, sep="\n", file=sys.stderr if is_for_a_program else sys.stdout)
    if flags.json:
        print(report.as_json(document, solution))
    elif flags.output == "-":
        text = document.as_text([solution.path])
        print(printable(text, keep="\t\n") if sys.stdout.isatty() else text, end="")
    elif flags.output:
        print(report.summary(document, solution))
    elif sys.stdout.isatty():  # the last line is the one that stays in view
        print(
            *screen_listing(document, solution.path), report.summary(document, solution), sep="\n"
        )
    else:
        print(
            "\n".join([report.summary(document, solution), *whole_listing(document, solution.path)])
        )


def _check_targets(source: str, flags: argparse.Namespace) -> None:
    """Refuse before the work what would fail, or do harm, after it."""
    if flags.plot is not None:
        if _suffix(flags.plot) not in _PICTURE_FORMATS:
            raise InvalidInputError("--plot needs a file name that ends in .png, .svg or .pdf")
        if not importlib.util.find_spec("matplotlib"):
            raise InvalidInputError("--plot needs matplotlib: pip install matplotlib")
    if flags.json and flags.output == "-":
        raise InvalidInputError("--json and --output - cannot share standard output")
    targets = [Path(target) for target in (flags.output, flags.plot) if target not in (None, "-")]
    if len({target.resolve() for target in targets}) < len(targets):
        raise InvalidInputError("--output and --plot name the same file")
    for target in targets:
        if target.is_dir() or not target.parent.is_dir():
            raise InvalidInputError(f"cannot write {str(target)!r}: it is no file in a folder")
        with contextlib.suppress(OSError):
            original = os.fstat(sys.stdin.fileno()) if source == "-" else os.stat(source)
            if target.is_file() and os.path.samestat(original, target.stat()):
                raise InvalidInputError(f"writing {str(target)!r} would overwrite the input")


def _suffix(name: str) -> str:
    return Path(name).suffix.lower().removeprefix(".")
