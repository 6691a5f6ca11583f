"""Write a file whole or not at all."""

import os
import shutil
import uuid
from pathlib import Path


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
