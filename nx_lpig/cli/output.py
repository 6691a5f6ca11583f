"""The files that the command writes: whole or not at all, and never over its input."""

import argparse
import contextlib
import importlib.util
import os
import shutil
import sys
import uuid
from pathlib import Path

from nx_lpig.errors import InvalidInputError

_PICTURE_FORMATS = ("png", "svg", "pdf")


def check_files(source: str, flags: argparse.Namespace) -> None:
    if flags.plot is not None:
        if picture_format(flags.plot) not in _PICTURE_FORMATS:
            raise InvalidInputError("--plot needs a file name that ends in .png, .svg or .pdf")
        if not importlib.util.find_spec("matplotlib"):
            raise InvalidInputError("--plot needs matplotlib: pip install matplotlib")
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


def picture_format(name: str) -> str:
    return Path(name).suffix.lower().removeprefix(".")


def write_whole(target: str, data: bytes) -> None:
    if Path(target).exists() and not Path(target).is_file():  # a device or a pipe
        Path(target).write_bytes(data)
        return
    path = Path(target).resolve()
    draft = path.with_name(f".{uuid.uuid4().hex}.part")
    try:
        draft.write_bytes(data)
        if path.exists():
            shutil.copymode(path, draft)
        os.replace(draft, path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, target) from None
    finally:
        draft.unlink(missing_ok=True)
