"""A progress bar, for work that takes long and only on a terminal."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TextIO

_QUIET, _BETWEEN = 0.5, 0.1
"""Seconds before the first bar, and from one to the next."""
_WIDTH = 24


class Progress:
    def __init__(self, stream: TextIO | None = None, clock: Callable[[], float] = time.monotonic) -> None:
        self._stream = stream if stream is not None and stream.isatty() else None
        self._clock = clock
        self._next = clock() + _QUIET

    @contextmanager
    def stage(self, name: str, total: int) -> Iterator[Callable[[int], None]]:
        """Gives a function to tell how many more are done. The bar is wiped at the end."""
        stream, start, done, drawn = self._stream, self._clock(), 0, 0

        def advance(more: int) -> None:
            nonlocal done, drawn
            done = min(done + more, total)
            if stream and (now := self._clock()) >= self._next:
                self._next, filled = now + _BETWEEN, _WIDTH * done // total
                left = (now - start) * (total - done) / done
                line = f"{name} {'█' * filled}{'░' * (_WIDTH - filled)} {done} of {total}, {left:.0f} s left"
                drawn = max(drawn, len(line))
                print(f"\r{line:<{drawn}}", end="", file=stream, flush=True)

        try:
            yield advance
        finally:
            if drawn:
                print(f"\r{'':<{drawn}}\r", end="", file=stream, flush=True)
