"""Parses a file anew only where it differs from its last version."""

from __future__ import annotations

from contextlib import suppress
from functools import lru_cache
from typing import Any, NamedTuple

import lark

from mdspec.diagnostics import Diagnostic
from mdspec.sources import Source, Span
from mdspec.syntax import parser, tree
from mdspec.syntax.limits import oversize


class _Chunk(NamedTuple):
    start: int
    statements: tuple[tree.Statement, ...]
    faults: tuple[Diagnostic, ...]


def parsed(source: Source) -> parser.Parsed:
    """What `parser.parse` gives."""
    return _parse(source.path, source.text)


@lru_cache(maxsize=32)
def _last_chunks(path: str) -> dict[str, _Chunk]:
    """By their text."""
    return {}


def _shifted(node: tuple[Any, ...], by: int) -> Any:
    if type(node) is Span:
        return tuple.__new__(Span, (node[0], node[1] + by, node[2] + by))
    return tuple.__new__(type(node), [_shifted(part, by) if isinstance(part, tuple) else part for part in node])


@lru_cache(maxsize=32)
def _parse(path: str, text: str) -> parser.Parsed:
    source, last = Source(path, text), _last_chunks(path)
    if oversize(source):
        return parser.parse(source)
    now: dict[str, _Chunk] = {}
    chunks, faults = [], list[Diagnostic]()
    for start, end in parser.chunks(text):
        if (chunk := last.get(text[start:end])) is None:
            statements, own = parser.repair(source, start, end)
            chunk = _Chunk(start, tuple(statements), tuple(own))
        elif chunk.start != start:
            chunk = _shifted(chunk, start - chunk.start)._replace(start=start)
        now[text[start:end]] = chunk
        chunks.append(chunk)
        faults += chunk.faults
        if len(faults) >= parser.MAX_SYNTAX_ERRORS:
            return parser.parse(source)
    last.clear()
    last.update(now)
    if faults:
        # Chunks go by indentation, so a sound statement may have been cut in two.
        index = max(next(i for i, chunk in enumerate(chunks) if chunk.faults) - 1, 0)
        with suppress(lark.UnexpectedInput):
            rest = parser.parse_text(text[chunks[index].start :], path, chunks[index].start)
            return parser.Parsed(source, (*(s for chunk in chunks[:index] for s in chunk.statements), *rest))
    damaged = frozenset(s.span for chunk in chunks if chunk.faults for s in chunk.statements)
    return parser.Parsed(source, tuple(s for chunk in chunks for s in chunk.statements), tuple(faults), damaged)
