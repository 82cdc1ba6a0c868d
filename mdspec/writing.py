"""Writes a file whole or not at all."""

from __future__ import annotations

import errno
import os
import shutil
from contextlib import suppress


def replace_file(path: str, content: bytes) -> None:
    """Raises `OSError`, also for a file that is marked read-only."""
    if os.path.exists(path) and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, "It is read-only")
    draft = os.path.join(os.path.dirname(path), f".mdspec-{os.urandom(6).hex()}.tmp")
    try:
        with open(draft, "xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(path, draft)
        os.replace(draft, path)
    finally:
        with suppress(OSError):
            os.remove(draft)
