"""Evaluates all that an element has to say in one load case, and gathers its errors and warnings."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from mdspec.analysis.program import Clause, Declared, Given
from mdspec.evaluation import walking
from mdspec.evaluation.members import admitted, applies
from mdspec.evaluation.scope import Scope
from mdspec.evaluation.stops import Fault, Reported, Stop

_ERRORS = (Fault, Reported)


class Message(NamedTuple):
    scope: Scope
    clause: Clause
    text: str


def inline_declarations(scope: Scope) -> Iterator[Scope]:
    """Those written in place in a spec, but for the ones that an inner element only starts from."""
    for name, given in scope.fields.items():
        if given.node.op == "declared" and not given.soft and scope.host is scope.world:
            names = scope.run.program.definitions
            if not names.is_template(scope.kind.key, name):
                yield scope.world.instance(given.node.data)


def family(scope: Scope) -> Iterator[Scope]:
    """The element with the parts and declarations that the spec wrote inside it."""
    yield scope
    for child in (*(part for _, part in walking.written_parts(scope)), *inline_declarations(scope)):
        yield from family(child)


def hidden_children(scope: Scope) -> Iterator[Scope]:
    """The inner elements and generated parts that have been made, at any depth, with what rules wrote into them."""
    made = [scope.get(name) for name in (*scope.plan.inners, *scope.plan.parts)]
    if scope.host is not scope.world:
        made += [scope.get(name) for name, given in scope.fields.items() if given.soft and given.node.op == "declared"]
    for value in made:
        for child in value if isinstance(value, list) else [value]:
            if (
                isinstance(child, Scope)
                and (child.owner is scope or child.owner is None)
                and (child.generated or child.host is not child.world)
            ):
                yield child
                yield from hidden_children(child)


class Examination:
    """Of one declaration in one load case."""

    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        self.faults: list[Fault] = []
        self.messages: list[Message] = []
        self.members: list[Scope] = []
        self.blocked = False
        """It reads something that is in error."""

    def _attempt(self, scope: Scope, name: str) -> object:
        value = scope.outcome(name)
        if isinstance(value, _ERRORS):
            self._note(value)
        return value

    def _note(self, stop: Stop) -> None:
        if isinstance(stop, Fault) and stop not in self.faults:
            self.faults.append(stop)
        self.blocked |= isinstance(stop, Reported)

    def run(self, datasheets: bool, results: bool) -> None:
        """Datasheets come last, after it has been seen what the elements read of them."""
        self.members = self.members or list(family(self.scope))
        for scope in () if datasheets else self.members:
            self._admit_fields(scope)
        chosen = [scope for scope in self.members if is_datasheet(scope) == datasheets]
        for scope in chosen:
            self._validate(scope)
        for scope in () if self.faults else chosen:
            for name in (*scope.plan.checks, *(scope.plan.results if results else ())):
                if (
                    name not in scope.settled
                    and name not in scope
                    and (name not in scope.fields or applies(scope, name))
                ):
                    self._attempt(scope, name)
        for scope in () if self.faults else chosen:
            for each in (scope, *hidden_children(scope)):
                self._speak(each)

    def _admit_fields(self, scope: Scope) -> None:
        for name, given in scope.fields.items():
            if not given.parts and given.node.op != "sibling":
                try:
                    admitted(scope, scope.kind.members[name], given)
                except Stop as stop:
                    if stop.scope is None:
                        stop.scope, stop.name = scope, name
                    self._note(stop.with_traceback(None))

    def _validate(self, scope: Scope) -> None:
        plan = scope.plan
        for name in (*(name for name in plan.required if name not in scope.fields), *plan.valids):
            if name not in scope.settled:
                self._attempt(scope, name)
        for name in () if self.faults else (*plan.inners, *plan.parts):
            if name not in scope.settled and not isinstance(self._attempt(scope, name), Stop):
                for child in walking.held(scope, name):
                    if child.owner is scope and (child.generated or child.host is not child.world):
                        self._validate(child)

    def _speak(self, scope: Scope) -> None:
        for name in scope.plan.messages:
            if name in scope.settled:
                continue
            text, clause = self._attempt(scope, name), scope.taken.get(name)
            if isinstance(text, str) and isinstance(clause, Clause):
                self.messages.append(Message(scope, clause, text))


def is_datasheet(scope: Scope) -> bool:
    return scope.kind.datasheet or (scope.parent is not None and is_datasheet(scope.parent))


def unused_fields(scope: Scope, declared: Declared, used: set[Given]) -> Iterator[tuple[Declared, Given]]:
    """Of a declaration, and of all that is written inside it."""
    if scope.run.program.definitions.kind(declared.kind.partition("/")[0]).datasheet:
        return
    replaced = scope.world.changes.get(declared, {})
    for given in scope.world.fields_of(declared).values():
        if given not in used:
            yield declared, given
        elif given.name not in replaced:
            for inner in (given.node.data,) if given.node.op == "declared" else given.parts:
                yield from unused_fields(scope, inner, used)
