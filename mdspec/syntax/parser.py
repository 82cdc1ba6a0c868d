"""The Lark parser. A file with faults yields every one of them, and all of its statements that can be read."""

from __future__ import annotations

import pickle
import re
from _thread import allocate_lock
from collections.abc import Iterator
from functools import cache
from importlib import import_module
from io import BytesIO
from types import ModuleType
from typing import TYPE_CHECKING, Any, NamedTuple

import lark
from lark.parser_frontends import ParsingFrontend

from mdspec import storage
from mdspec.diagnostics import Diagnostic
from mdspec.sources import Source, Span
from mdspec.syntax import tree
from mdspec.syntax.building import Builder
from mdspec.syntax.limits import oversize

if TYPE_CHECKING:
    from mdspec.syntax.tree import Statement

MAX_SYNTAX_ERRORS = 50
_MAX_REPAIRS = 8

_builder = Builder()
_lock = allocate_lock()


class Parsed(NamedTuple):
    source: Source
    statements: tuple[Statement, ...]
    diagnostics: tuple[Diagnostic, ...] = ()
    damaged: frozenset[Span] = frozenset()
    """Statements that were read without their faulty fields."""


class _Pickler(pickle.Pickler):
    """Lark's own format takes four times as long to load. A parser refers to the module `re` and to our builder."""

    def reducer_override(self, thing: object) -> Any:
        if isinstance(thing, ModuleType):
            return import_module, (thing.__name__,)
        if isinstance(thing, lark.parsers.lalr_analysis.Action):
            return getattr, (lark.parsers.lalr_analysis, thing.name)
        return (_the_builder, ()) if thing is _builder else NotImplemented


def _the_builder() -> Builder:
    return _builder


@cache
def lark_parser() -> ParsingFrontend:
    grammar = storage.read_data("grammar", "mds.lark")

    def build() -> bytes:
        saved = BytesIO()
        _Pickler(saved).dump(lark.Lark(grammar, parser="lalr", lexer="contextual", transformer=_builder).parser)
        return saved.getvalue()

    key = storage.fingerprint(grammar.encode(), lark.__version__.encode(), *storage.code_of("syntax"))
    parser: ParsingFrontend = pickle.loads(storage.cached(f"parser-{key}.cache", build))
    return parser


def parse_text(text: str, path: str, offset: int = 0) -> list[Statement]:
    """Raises `lark.UnexpectedInput` at the first fault."""
    with _lock:
        _builder.path_name, _builder.offset = path, offset
        statements: list[Statement] = lark_parser().parse(text)
        return statements


def parse_expression(text: str, span: Span) -> tree.Let | None:
    """A value with its tolerance, as if it stood at `span`; None if it is not one."""
    prefix = "let _ = "
    try:
        statements = parse_text(prefix + text, span.path, span.start - len(prefix))
    except lark.UnexpectedInput:
        return None
    return statements[0] if len(statements) == 1 and isinstance(statements[0], tree.Let) else None


def parse(source: Source) -> Parsed:
    if refusal := oversize(source):
        return Parsed(source, (), (refusal,))
    try:
        return Parsed(source, tuple(parse_text(source.text, source.path)))
    except lark.UnexpectedInput:
        return _recover(source)


def _recover(source: Source) -> Parsed:
    statements: list[Statement] = []
    diagnostics: list[Diagnostic] = []
    damaged: set[Span] = set()
    for start, end in chunks(source.text):
        read, faults = repair(source, start, end)
        statements += read
        diagnostics += faults
        if faults:
            damaged.update(statement.span for statement in read)
        if len(diagnostics) >= MAX_SYNTAX_ERRORS:
            return Parsed(source, (), tuple(diagnostics))
    return Parsed(source, tuple(statements), tuple(diagnostics), frozenset(damaged))


def chunks(text: str) -> Iterator[tuple[int, int]]:
    """Splits a file at the lines that start a statement, judging by their indentation."""
    first = re.search(r"^([^\S\n]*)[^\s#]", text, re.M)
    margin = len(first[1]) if first else 0
    head = re.compile(
        rf'"""(?s:.*?)"""|^[^\S\n]{{0,{margin}}}'
        rf'(?!(?:then|else|otherwise|and|or|for|where)\b)([^\s#>}}|)\]"+*/=-])',
        re.M,
    )
    bare_opening, closing = re.compile(r"[^\n]*[<{][^\S\n]*(#.*)?\s*"), re.compile(r"^[^\S\n]*[>}]", re.M)
    start = 0
    for match in head.finditer(text):
        if not match[1] or match.start() <= start:
            continue
        if bare_opening.fullmatch(text, start, match.start()) and (end := closing.search(text, match.start())):
            # The block's fields are not indented.
            yield start, end.end()
            start = end.end()
        else:
            yield start, match.start()
            start = match.start()
    yield start, len(text)


def repair(source: Source, start: int, end: int) -> tuple[list[Statement], list[Diagnostic]]:
    """Reads one statement, leaving out one faulty field after another."""
    from mdspec.syntax.faults import explain

    text = source.text[start:end]
    faults: list[Diagnostic] = []
    for _ in range(_MAX_REPAIRS):
        try:
            return parse_text(text, source.path, start), faults
        except lark.UnexpectedInput as error:
            fault, at = explain(error, text, Span(source.path, start, end))
        if fault.code == "unclosed-block":
            faults += [] if faults else [fault]
            text += "\n>"
            continue
        faults.append(fault)
        repaired = _without_field(text, at)
        if repaired is None:
            break
        text = repaired
    head = re.match(r"(?:\s|#.*)*(\w[\w-]*)[^\S\n]+(\w+|\")", source.text[start:end])
    if not head:
        return [], faults
    name = tree.Name(head[2], Span(source.path, start + head.start(2), start + head.end(2)))
    return [tree.Broken(head[1].lower(), name, Span(source.path, start, end))], faults


def _without_field(text: str, at: int) -> str | None:
    """The text with blanks for the field at this offset; None if that is not inside a block."""
    plain = re.sub(r'"[^"\n]*"|#.*', lambda match: " " * len(match[0]), text)
    opening = re.search(r"[<{]", plain)
    if not opening or at <= opening.start() or re.match(r"\s*(let|require|expect)\b", plain, re.I):
        return None
    start = max(plain.rfind(mark, 0, at) for mark in ";\n{") + 1
    if start <= opening.start():
        start = opening.end()
    if nested := re.match(r"(\s*\w+(\s+\w+)?\s*<)+(?!=)", plain[start:at]):
        start += nested.end()
    stop = re.compile(r";|\n|\}|>(?=[^\S\n]*([;>}\n]|\Z))|\Z").search(plain, max(at, start))
    end = stop.start() if stop else len(text)
    if not plain[start:end].strip() or re.search(r"\w\s*<(?!=)(\s*$|\s*[^\W\d]+\s+[\w-])", plain[start:end]):
        return None
    return text[:start] + " " * (end - start) + text[end:]
