"""Read, solve and write, as the flags say."""

import argparse
import io
import sys
from importlib import resources

from nx_lpig.cli.arguments import as_flags, check_combination, check_weights
from nx_lpig.cli.output import check_files, path_as_text, picture_format, write_path, write_whole
from nx_lpig.cli.report import Report, note
from nx_lpig.cli.solving import find_outcome
from nx_lpig.core.printable import printable
from nx_lpig.files.document import Document
from nx_lpig.files.options import Options, options_spelled
from nx_lpig.files.reading import read_document
from nx_lpig.question.progress import progress


def run(flags: argparse.Namespace) -> None:
    source = str(resources.files("nx_lpig") / "sample.csv") if flags.file is None else flags.file
    check_combination(flags)
    check_files(source, flags)
    document = _read(source, flags)
    check_weights(document, flags)
    if flags.two_way and not document.graph.is_directed():
        note("--two-way changes nothing, since the edges are not directed")
    outcome = find_outcome(document, flags)
    if flags.per_group and [part.group for part in outcome.parts] == [None]:
        note("the input has no groups; --group names a column for them")

    report = Report(document, outcome, flags)
    if outcome.is_interrupted:  # Ctrl-C changes no file, so the rows are printed instead
        _print(report, flags, with_rows=True)
        sys.stdout.flush()
        raise KeyboardInterrupt
    _write_files(report, flags)
    _print(report, flags, with_rows=flags.output is None)


def _read(source: str, flags: argparse.Namespace) -> Document:
    with progress("reading"), options_spelled(as_flags):
        document = read_document(source, Options.of(vars(flags)))
        _ = document.graph  # made now, since the time limit counts from the end of reading
    title = {None: "the built-in sample of GENCODE", "-": "standard input"}.get(flags.file, source)
    print(printable(f"Read {title} as {document.description}"), file=sys.stderr)
    for text in document.notes:
        note(text)
    return document


def _write_files(report: Report, flags: argparse.Namespace) -> None:
    if flags.output not in (None, "-"):
        note(write_path(report.document, report.walks(), flags.output, flags.file or ""))
    if flags.plot:
        with progress("drawing"):
            from nx_lpig.cli.plot import picture  # matplotlib is optional, and slow to import

            drawn, notes = picture(report, picture_format(flags.plot))
        write_whole(flags.plot, drawn)
        for text in notes:
            note(text)


def _print(report: Report, flags: argparse.Namespace, *, with_rows: bool) -> None:
    is_data = flags.json or flags.output == "-"
    if flags.explain:
        stages = report.outcome.parts[0].solution.stages
        print(*stages, sep="\n", file=sys.stderr if is_data else sys.stdout)
    if flags.json:
        print(report.as_json())
    elif flags.output == "-":
        text = path_as_text(report.document, report.walks())
        if sys.stdout.isatty():
            text = printable(text, keep="\t\n")
        elif isinstance(sys.stdout, io.TextIOWrapper):  # a code page would lose characters
            sys.stdout.reconfigure(encoding="utf-8", errors=sys.stdout.errors, newline="\n")
        print(text, end="")
    elif not with_rows:
        print("\n".join(report.summary()))
    else:
        for lines in report.for_a_screen() if sys.stdout.isatty() else report.for_a_pipe():
            print(lines)
    if is_data:
        sys.stdout.flush()
        for line in report.caveats():
            print(line, file=sys.stderr)
