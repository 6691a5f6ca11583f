"""The `nx-lpig` command: every way that it can end, none of them a traceback."""

import contextlib
import errno
import io
import os
import stat
import sys
import warnings
from collections.abc import Sequence
from typing import Any

from nx_lpig.core.printable import printable

_NOT_INTERVAL, _BAD_INPUT, _INTERRUPTED = 1, 2, 130


def main(arguments: Sequence[str] | None = None) -> int:
    _prepare_streams()
    try:
        with warnings.catch_warnings():
            warnings.showwarning = _show_warning
            return _run(arguments)
    except KeyboardInterrupt:
        _complain("interrupted")
        return _INTERRUPTED


def _prepare_streams() -> None:
    for name, mode in ("stdin", "r"), ("stdout", "w"), ("stderr", "w"):
        if getattr(sys, name) is None:  # as under pythonw, which scheduled tasks often use
            setattr(sys, name, open(os.devnull, mode, errors="replace"))  # noqa: SIM115
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")


def _run(arguments: Sequence[str] | None) -> int:
    # Imported here so that Ctrl-C during start-up is caught too.
    import networkx as nx

    from nx_lpig.cli.arguments import parse_flags
    from nx_lpig.cli.command import run
    from nx_lpig.errors import NotIntervalGraphError

    try:
        try:
            run(parse_flags(sys.argv[1:] if arguments is None else arguments))
        except SystemExit:  # as after --help
            sys.stdout.flush()
            raise
        sys.stdout.flush()
    except NotIntervalGraphError as error:
        _complain(_with_flag(error))
        return _NOT_INTERVAL
    except OSError as error:
        if _is_closed_pipe(error):  # the reader has all that it wanted
            _abandon_output()
            return 0
        _complain(f"{error.filename or 'input or output'}: {error.strerror or error}")
        if error.filename is None:
            _abandon_output()
        return _BAD_INPUT
    except UnicodeEncodeError as error:
        character = error.object[error.start : error.end]
        _complain(f"{character[:20]!a} cannot be written in {error.encoding}")
        return _BAD_INPUT
    except (nx.NetworkXException, MemoryError, UnicodeError, ModuleNotFoundError) as error:
        _complain(_with_flag(error) or "out of memory")
        return _BAD_INPUT
    return 0


def _with_flag(error: Exception) -> str:
    """Only the solver's advice, which comes last. Any other such words are the user's own."""
    from nx_lpig.errors import InvalidInputError

    if isinstance(error, InvalidInputError):
        return str(error)
    return "--fallback".join(str(error).rsplit("fallback=True", 1))


def _is_closed_pipe(error: OSError) -> bool:
    """Windows calls a write to one an invalid argument."""
    if sys.platform == "win32" and (error.errno, error.filename) == (errno.EINVAL, None):
        return any(stat.S_ISFIFO(os.fstat(stream).st_mode) for stream in (1, 2))
    return isinstance(error, BrokenPipeError)


def _abandon_output() -> None:
    """Keep the interpreter from failing again when it flushes at exit."""
    with contextlib.suppress(OSError):
        for stream in (sys.stdout, sys.stderr):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _complain(message: str) -> None:
    with contextlib.suppress(OSError):
        print(f"nx-lpig: {printable(message)}", file=sys.stderr, flush=True)


def _show_warning(message: Warning | str, *context: Any, **more: Any) -> None:
    _complain(f"warning: {message}")
