"""Writes the library's kinds, fields and choices, which match in any letter case, in small letters."""

from __future__ import annotations

from collections.abc import Container, Iterator
from contextlib import suppress

from mdspec.analysis.program import Kind
from mdspec.analysis.types import FLAG, LIBRARY, ListOf, Reference, Text, Type
from mdspec.diagnostics import Problem
from mdspec.loading.library import library
from mdspec.results.record import Project
from mdspec.syntax import rules, tree
from mdspec.syntax.parser import parse_text


def in_plain_case(text: str) -> str:
    """A word that could be one of the user's own names stays as it is."""
    statements = parse_text(text, "")
    own_kinds = {statement.name.text.casefold() for statement in statements if isinstance(statement, rules.Element)}
    uses = any(isinstance(statement, tree.Use) for statement in statements)
    names = None if uses else {name.text for s in statements if isinstance(name := getattr(s, "name", 0), tree.Name)}
    words: list[tree.Name] = []
    for statement in statements:
        if isinstance(statement, tree.Project) and statement.block:
            words += [f.path[0] for f in statement.block.fields if f.path[0].text.lower() in Project._fields]
        elif isinstance(statement, tree.Declaration) and statement.kind.text.casefold() not in own_kinds:
            key = library().kind_key(statement.kind.text)
            if key and key.startswith(LIBRARY):
                words += [statement.kind, *_in_block(key, statement.block, names)]
    letters = list(text)
    for word in words:
        if word.text.isascii():
            letters[word.span.start : word.span.end] = word.text.lower()
    return "".join(letters)


def _has_capitals(block: tree.Block) -> bool:
    return any(
        not field.path[0].text.islower()
        or (isinstance(field.value, tree.Name) and not field.value.text.islower())
        or (isinstance(field.value, tree.Block) and _has_capitals(field.value))
        for field in block.fields
    )


def _in_block(key: str, block: tree.Block, names: Container[str] | None) -> list[tree.Name]:
    """`names` are the user's own; None if a used file may declare more."""
    with suppress(Problem, RecursionError):
        if _has_capitals(block):
            kind = library().kind(key)
            return [word for field in block.fields for word in _in_field(kind, field, names)]
    return []


def _in_field(kind: Kind, field: tree.Field, names: Container[str] | None) -> Iterator[tree.Name]:
    word, value = field.path[0], field.value
    member = kind.members.get(word.text) or kind.members.get(word.text.lower())
    if member is None or len(field.path) > 1:
        return
    if member.name.islower():
        yield word
    type_ = member.type.item if isinstance(member.type, ListOf) else member.type
    if isinstance(value, tree.Block) and isinstance(type_, Reference):
        yield from _in_block(type_.kinds[0], value, names)
    elif isinstance(value, tree.Name) and names is not None and value.text not in names and _is_choice(value, type_):
        yield value


def _is_choice(word: tree.Name, type_: Type) -> bool:
    options = type_.options if isinstance(type_, Text) else ("yes", "no") if type_ == FLAG else ()
    return [option for option in options or () if option.lower() == word.text.lower()] == [word.text.lower()]
