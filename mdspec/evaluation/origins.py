"""Where a value came from, and where in the spec its faults are shown."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from mdspec.analysis.program import Clause, Given
from mdspec.analysis.types import ListOf, Reference, Type, is_plain, measure_of
from mdspec.evaluation.scope import Scope
from mdspec.results.record import Origin, Plain, Value
from mdspec.sources import Span


def source_of(scope: Scope, name: str) -> tuple[Scope, str]:
    """The scope that worked a value out: past trials that share it, and through what is exposed."""
    while True:
        taken = scope.taken.get(name)
        if taken is None and scope.base is not None:
            scope = scope.base
        elif isinstance(taken, Clause) and taken.role == "alias":
            scope, name = scope[taken.detail[0]], taken.detail[1]
        else:
            return scope, name


def origin_of(scope: Scope, name: str) -> Origin:
    scope, name = source_of(scope, name)
    taken = scope.taken.get(name)
    if isinstance(taken, Given):
        return "computed" if taken.soft else "given"
    if taken is not None and taken.search:
        return "sized"
    if (taken is not None and taken.role == "input") or any(
        mark.kind == "assumed" for mark in scope.marks.get(name, ())
    ):
        return "default"
    return "computed"


def is_printable(type_: Type) -> bool:
    return is_plain(type_) or isinstance(type_.item if isinstance(type_, ListOf) else type_, Reference)


def plain(value: Any) -> Plain:
    if type(value) in (float, bool, str):
        return value  # type: ignore[no-any-return]
    if isinstance(value, list):
        return tuple(map(plain, value))
    if isinstance(value, Scope):
        return value.path if value.host is value.world and value.owner is None else value.declared.name
    return ""


def value_of(scope: Scope, name: str) -> Value:
    """The record of a member that has a value."""
    member = scope.kind.members[name]
    source, own = source_of(scope, name)
    taken = source.taken.get(own)
    description = (isinstance(taken, Clause) and source is scope and taken.description) or member.description
    span = taken.span if isinstance(taken, Given) and not taken.soft else None
    marks = source.marks.get(own, ())
    return Value(
        scope.path_of(name),
        plain(scope[name]),
        measure_of(member.type),
        origin_of(scope, name),
        description,
        marks,
        span,
    )


def given_place(scope: Scope, names: Iterable[str]) -> Span | None:
    """Where the spec gave the first of these fields."""
    for name in names:
        given = scope.fields.get(name.lstrip("?"))
        if given is None:
            continue
        host = scope.hosts.get(name, scope.host)
        span = given.span if not given.soft else given_place(host, given.reads) if isinstance(host, Scope) else None
        if span and not span.in_library:
            return span
    return None


def place(scope: Scope, names: Iterable[str] = ()) -> Span | None:
    """In the user's files: the first given field of these, else the element. None for a library's declaration."""
    from mdspec.evaluation.reasons import user_scope

    if scope is scope.world:
        return None
    span = given_place(scope, names) or user_scope(scope).declared.span
    return None if span.in_library else span
