"""Turns faults and a rule's warnings into diagnostics at the user's lines, without those that follow from others."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping

from mdspec.analysis.program import CHECK, Constant, Declared, Given, Node
from mdspec.diagnostics import Diagnostic, Label
from mdspec.evaluation.examining import Message
from mdspec.evaluation.origins import place
from mdspec.evaluation.reasons import user_scope
from mdspec.evaluation.scope import Scope
from mdspec.evaluation.stops import Fault, Stop
from mdspec.evaluation.world import Run, World
from mdspec.sources import Span


def sentence(scope: Scope, text: str) -> str:
    subject = user_scope(scope).path
    case = f" in case {scope.world.case}" if scope.world.case else ""
    lead = f"{subject}{case}".strip()
    return f"{lead[:1].upper() + lead[1:] if not subject else lead}{': ' if lead else ''}{text.rstrip('.')}."


def owner_of(fault: Fault) -> str:
    """The name of the statement in which it arose."""
    assert fault.scope is not None
    return (user_scope(fault.scope).path or fault.scope.path_of(fault.name)).partition(".")[0]


def error(fault: Fault, fallback: Span) -> Diagnostic:
    scope, clause = fault.scope, fault.clause
    assert scope is not None
    text = fault.message
    labels: tuple[Label, ...] = ()
    member = None if scope is scope.world else scope.kind.members.get(fault.name)
    if (
        fault.code in ("division-by-zero", "undefined", "overflow")
        and member
        and not fault.span
        and fault.name[0] != "#"
    ):
        what = f"the check `{fault.name.removeprefix(CHECK)}`" if member.role == "check" else f"`{fault.name}`"
        text += f" in {what}" + (
            f" ({member.description[:1].lower()}{member.description[1:]})" if member.description else ""
        )
    names = (fault.name, *(clause.blame if clause else ()))
    span = fault.span if fault.span and not fault.span.in_library else place(scope, names) or fallback
    if clause and not clause.span.in_library and clause.span != span:
        labels = (Label(clause.span, "by this rule"),)
    message = f"{text}." if fault.code == "cycle" else sentence(scope, text)
    return Diagnostic(fault.code, message, span, fault.hint, labels)


def _mentioned(node: Node) -> Iterator[str]:
    if node.op == "global":
        yield node.data
    elif node.op == "declared":
        yield from _references(node.data.fields.values())
    for arg in node.args:
        yield from _mentioned(arg)


def _references(fields: Iterable[Given]) -> Iterator[str]:
    for given in fields:
        yield from _mentioned(given.node)
        for part in given.parts:
            yield from _references(part.fields.values())


def downstream(run: Run, names: Iterable[str]) -> dict[str, set[str]]:
    """For each of these statements, those that read it, directly or not."""
    readers: dict[str, set[str]] = {}
    for item in run.program.items:
        if item.kind in ("element", "let"):
            definition = run.definition(item.text)
            assert isinstance(definition, Declared | Constant)
            for name in _references(
                definition.fields.values() if isinstance(definition, Declared) else [definition.given]
            ):
                readers.setdefault(name, set()).add(item.text)
    found = {}
    for name in names:
        reached, waiting = set[str](), [name]
        while waiting:
            fresh = readers.get(waiting.pop(), set()) - reached
            reached |= fresh
            waiting += fresh
        found[name] = reached
    return found


MAX_ERRORS = 200


def errors(run: Run, faults: Mapping[Fault, Span]) -> list[Diagnostic]:
    by_owner: dict[str, list[Fault]] = {}
    for fault in list(faults)[:MAX_ERRORS]:
        by_owner.setdefault(owner_of(fault), []).append(fault)
    readers = downstream(run, by_owner) if len(by_owner) > 1 else {name: set() for name in by_owner}
    found: dict[object, Diagnostic] = {}
    for name, own in by_owner.items():
        follows = any(name in readers[other] and other not in readers[name] for other in by_owner if other != name)
        base = [fault for fault in own if fault.scope and fault.scope.world is run.base]
        own = base or own
        kept = [fault for fault in own if not fault.incidental] or own[:1]
        for fault in kept:
            if not follows or _is_plain_to_see(fault):
                diagnostic = error(fault, faults[fault])
                found.setdefault(
                    (diagnostic.span, fault.clause.span if fault.clause and fault.code == "invalid" else fault.message),
                    diagnostic,
                )
    spent = [diagnostic for diagnostic in found.values() if diagnostic.code == "too-large"]
    return [diagnostic for diagnostic in found.values() if diagnostic not in spent[1:]]


def _is_plain_to_see(fault: Fault) -> bool:
    """It owes nothing to any other declaration."""
    given = fault.scope.fields.get(fault.name) if fault.scope else None
    return fault.code in ("field-combination", "cycle") or bool(given and given.node.op == "number")


def warnings(messages: Iterable[Message], fallback: Span) -> list[Diagnostic]:
    """Each once, for the first load case that raises it."""
    found: dict[object, Diagnostic] = {}
    for scope, clause, text in messages:
        if clause.role == "warn":
            warning = Diagnostic(
                "rule-warning", sentence(scope, text), place(scope, clause.blame) or fallback, severity="warning"
            )
            found.setdefault((user_scope(scope).path, clause.span), warning)
    return list(found.values())


def settle(stop: Stop, world: World, name: str, span: Span) -> None:
    """Gives a stop that arose in a spec's own formula its place."""
    if stop.scope is None:
        stop.scope, stop.name = world, name
        if isinstance(stop, Fault):
            stop.span = stop.span or span
