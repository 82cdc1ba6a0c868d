"""Source texts and places in them."""

from __future__ import annotations

from bisect import bisect_right
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

LIBRARY_PREFIX = "<stdlib>/"


class Span(NamedTuple):
    """A stretch of a source's text, in characters."""

    path: str
    start: int
    end: int

    def to(self, other: Span) -> Span:
        return tuple.__new__(Span, (self[0], self[1], other[2]))

    @property
    def in_library(self) -> bool:
        return self.path.startswith(LIBRARY_PREFIX)


class Source:
    """A decoded file. Its lines end in `\\n`, however they were saved."""

    def __init__(self, path: str, text: str) -> None:
        self.path = path
        self.text = text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text

    @cached_property
    def _starts(self) -> list[int]:
        return [0, *accumulate(len(line) + 1 for line in self.text.split("\n"))]

    def position(self, offset: int) -> tuple[int, int]:
        """Line and column of an offset, both from 1."""
        line = min(bisect_right(self._starts, offset), len(self._starts) - 1)
        return line, offset - self._starts[line - 1] + 1

    def offset(self, line: int, column: int) -> int:
        line = max(1, min(line, len(self._starts) - 1))
        return min(self._starts[line - 1] + column - 1, self._starts[line] - 1)

    def line(self, number: int) -> str:
        return self.text[self._starts[number - 1] : self._starts[number] - 1]

    @cached_property
    def sha256(self) -> str:
        """Of the text as UTF-8 with LF line ends, so that it is the same in every checkout."""
        from hashlib import sha256

        return sha256(self.text.encode("utf-8", "replace")).hexdigest()
