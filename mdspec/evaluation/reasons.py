"""Words for why a value is absent: above all, which input would bring it about."""

from __future__ import annotations

from collections.abc import Iterator

from mdspec.analysis.program import Clause, Node
from mdspec.diagnostics import listing
from mdspec.evaluation.scope import Scope
from mdspec.evaluation.stops import Absent


def user_scope(scope: Scope) -> Scope:
    """The nearest element or part that a spec wrote."""
    while scope is not scope.world:
        if scope.owner is not None and (scope.generated or scope.parent is None):
            scope = scope.owner
        elif scope.host is not scope.world and isinstance(scope.host, Scope):
            scope = scope.host
        else:
            break
    return scope


def _asked_for(scope: Scope, node: Node, seen: set[str]) -> Iterator[tuple[Scope, str]]:
    """The fields whose absence makes a `when` false."""
    if node.op in ("and", "or"):
        for arg in node.args:
            yield from _asked_for(scope, arg, seen)
    elif node.op == "given" and node.args[0].op == "scope" and not node.args[0].data and node.data not in scope.fields:
        yield scope, node.data
    elif node.op == "known" and node.args[0].op == "member" and not node.args[0].data[1]:
        name = node.args[0].data[0]
        if isinstance(stop := scope.outcome(name) if name in scope.settled else scope.stops.get(name), Absent):
            yield from _wanted(stop, seen)
    elif node.op == "member" and not node.data[1] and scope.get(node.data[0]) is False:
        clause = scope.taken.get(node.data[0])
        if isinstance(clause, Clause) and clause.formula:
            yield from _asked_for(scope, clause.formula, seen)


def _wanted(stop: Absent | None, seen: set[str]) -> Iterator[tuple[Scope, str]]:
    while stop is not None:
        scope = stop.scope
        if scope is not None and scope is not scope.world and scope.path_of(stop.name) not in seen:
            seen.add(scope.path_of(stop.name))
            member = scope.kind.members[stop.name]
            if stop.name in scope.taken:
                yield from [(scope, stop.name)] if member.givable and not stop.reason else []
            else:
                for clause in member.clauses:
                    for guard in clause.guards:
                        yield from _asked_for(scope, guard, seen)
        stop = stop.cause


def wanted_inputs(stop: Absent, reader: Scope | None) -> list[str]:
    """Fields, any of which would help: the reader's own by name, others by path."""
    own = f"{user_scope(reader).path}." if reader else "\0"
    by_owner: dict[str, list[str]] = {}
    for scope, name in _wanted(stop, set()):
        path = scope.path_of(name)
        if user_scope(scope) is scope or name in scope.exposed:
            names = by_owner.setdefault(path.rpartition(".")[0], [])
            # Of another declaration, such as a material, only the value that is read is worth naming.
            if path.removeprefix(own) not in names and len(names) < (2 if path.rpartition(".")[0] + "." == own else 1):
                names.append(path.removeprefix(own))
    return [name for names in by_owner.values() for name in names]


def why_absent(stop: Absent, reader: Scope | None, sentence: bool = False) -> str:
    last = stop
    while last.cause is not None and not last.reason:
        last = last.cause
    if last.reason:
        text = last.reason
    elif names := wanted_inputs(stop, reader):
        text = f"give {listing(names)}"
    elif last.scope is not None and not last.name.startswith(("check:", "#")):
        text = f"`{last.scope.path_of(last.name)}` does not exist for these inputs"
    elif last.column and last.scope is None:
        text = f"the column `{last.column}` has an empty cell; `present(…)` leaves those out of a list"
    else:
        text = "it does not apply to these inputs"
    return f"{text[0].upper()}{text[1:].rstrip('.')}." if sentence else text
