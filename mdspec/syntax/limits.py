"""Limits that show in the bare text, so that an oversized file is refused before it is parsed."""

from __future__ import annotations

import re
from itertools import islice

from mdspec.diagnostics import Diagnostic
from mdspec.sources import Source, Span

MAX_BLOCKS = 50_000
MAX_ROWS = 50_000
MAX_BRACKETS = 100

_TOO_MANY = (
    (r">(?=[^\S\n]*(?:[;>}\n]|\Z))|\}", MAX_BLOCKS, "elements and parts"),
    (r"(?m)^[^\S\n]*\|", MAX_ROWS, "rows of tables"),
)


def oversize(source: Source) -> Diagnostic | None:
    text = source.text
    if len(text) < MAX_BLOCKS and text.count("(") + text.count("[") <= MAX_BRACKETS:
        return None

    def refusal(message: str, at: int) -> Diagnostic:
        return Diagnostic("too-large", message, Span(source.path, at, at + 1))

    plain = re.sub(r'"""(?s:.*?)"""|"[^"\n]*"|#.*', lambda match: " " * len(match[0]), text)
    for pattern, most, what in _TOO_MANY if len(text) >= MAX_BLOCKS else ():
        for beyond in islice(re.finditer(pattern, plain), most, None):
            return refusal(f"A file may hold {most:_} {what} at most.".replace("_", " "), beyond.end() - 1)
    depth = 0
    # A line that starts in column 0 with a letter starts a statement, so one unclosed bracket does not add up.
    for match in re.finditer(r"[(\[]|([)\]])|(\n[^\W\d])", plain):
        depth = 0 if match[2] else max(depth - 1, 0) if match[1] else depth + 1
        if depth > MAX_BRACKETS:
            return refusal(f"Brackets may be nested {MAX_BRACKETS} deep at most.", match.start())
    return None
