"""Runs a command again whenever a file that it read is saved."""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Callable
from typing import NoReturn

from mdspec.loading.loader import Reader, read_disk

PAUSE = 0.2
Stamp = tuple[int, int, int] | None


def _stamp(path: str) -> Stamp:
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino


def watch(listing: Callable[[], list[str]], work: Callable[[list[str], Reader], object]) -> NoReturn:
    """Until Ctrl-C. It polls, which also works on network drives and with editors that save by renaming."""
    stamps: dict[str, Stamp] = {}

    def read(path: str) -> bytes:
        stamps.setdefault(path, _stamp(path))
        return read_disk(path)

    while True:
        if sys.stdout.isatty() and os.environ.get("TERM") != "dumb":
            sys.stdout.write("\x1b[2J\x1b[H")
        stamps.clear()
        work(paths := listing(), read)
        sys.stdout.flush()
        print("Watching for changes. Ctrl-C ends it.", file=sys.stderr, flush=True)
        while listing() == paths and all(_stamp(path) == stamp for path, stamp in stamps.items()):
            time.sleep(PAUSE)
        # An editor may empty a file before it writes it.
        time.sleep(PAUSE / 2)
