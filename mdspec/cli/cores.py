"""Works through many files on all cores, where that is quicker, and gives the answers in their order."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterator, Sequence
from time import monotonic
from typing import TypeVar

T = TypeVar("T")

_FORKS = sys.platform == "linux"
WORTH_SHARING = 0.3 if _FORKS else 2.0
"""Seconds of work ahead. A process that is not forked has to load the program again."""

_MOST_IN_A_BATCH = 16
_MOST_ON_WINDOWS = 61


def in_order(work: Callable[[str], T], paths: Sequence[str]) -> Iterator[T]:
    """The first file warms the caches, and the next ones tell how long the rest would take."""
    spent = 0.0
    for done, path in enumerate(paths):
        left = len(paths) - done
        if done > 1 and (workers := min(cores(), left)) > 1 and spent / (done - 1) * left >= WORTH_SHARING:
            yield from _shared(work, paths[done:], workers)
            return
        start = monotonic()
        answer = work(path)
        spent += monotonic() - start if done else 0.0
        yield answer


def cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return min(os.cpu_count() or 1, _MOST_ON_WINDOWS)


def _shared(work: Callable[[str], T], paths: Sequence[str], workers: int) -> Iterator[T]:
    """Where processes cannot be had, or one is lost, this one does the rest."""
    import multiprocessing
    import signal
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor

    done = 0
    try:
        context = multiprocessing.get_context("fork" if _FORKS else "spawn")
        pool = ProcessPoolExecutor(workers, context, signal.signal, (signal.SIGINT, signal.SIG_IGN))
        try:
            batch = max(1, min(len(paths) // (8 * workers), _MOST_IN_A_BATCH))
            for answer in pool.map(work, paths, chunksize=batch):
                done += 1
                yield answer
        finally:
            pool.shutdown(cancel_futures=True)
    except (BrokenExecutor, OSError, NotImplementedError):
        yield from map(work, paths[done:])
