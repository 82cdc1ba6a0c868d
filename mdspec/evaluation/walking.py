"""The scopes that make up an element, and its checks and limits among them."""

from __future__ import annotations

from collections.abc import Iterator

from mdspec.evaluation.scope import Scope
from mdspec.evaluation.stops import Absent, Stop


def held(scope: Scope, name: str) -> list[Scope]:
    """The parts or the inner element of that name. Raises a stop other than absence."""
    value = scope.outcome(name)
    if isinstance(value, Stop) and not isinstance(value, Absent):
        raise value.with_traceback(None)
    return value if isinstance(value, list) else [value] if isinstance(value, Scope) else []


def written_parts(scope: Scope) -> Iterator[tuple[str, Scope]]:
    """Parts that a spec wrote, with their member's name; those passed through to an inner element too."""
    for name in scope.plan.parts:
        if name in scope.fields:
            value = scope.outcome(name)
            if not isinstance(value, Stop):
                yield from ((name, part) for part in held(scope, name))


def checks(scope: Scope) -> Iterator[tuple[Scope, str, str]]:
    """Each check that counts: its scope and name, and the member of `scope` that it comes with."""
    for name in scope.plan.checks:
        yield scope, name, name
    for member, part in written_parts(scope):
        for owner, name, _ in checks(part):
            yield owner, name, member


def validate(scope: Scope) -> None:
    """Raises the first limit that the element, its parts or its inner elements break."""
    for name in scope.plan.valids:
        if name not in scope:
            value = scope.outcome(name)
            if isinstance(value, Stop) and not isinstance(value, Absent):
                raise value.with_traceback(None)
    for name in (*scope.plan.inners, *scope.plan.parts):
        for child in held(scope, name):
            if child.owner is scope:
                validate(child)
