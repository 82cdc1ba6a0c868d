"""One evaluation of a program: its base design and its load cases."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from mdspec.analysis.program import Changes, Constant, Declared, Given, Program, Table
from mdspec.analysis.types import LIBRARY, bare
from mdspec.diagnostics import Problem
from mdspec.evaluation.compiling import compile_node
from mdspec.evaluation.members import plan_of
from mdspec.evaluation.patterns import WORTHWHILE, Shared, find_shared, pattern_of, share
from mdspec.evaluation.reasons import why_absent
from mdspec.evaluation.scope import Formula, Scope
from mdspec.evaluation.stops import Absent, Fault, Reported, Stop

MAX_WORK = 3_000_000
"""Loop steps, calls and trials in hand. The hardest worked case takes about a tenth of it."""

_ALLOWANCE = 200_000


class Run:
    def __init__(self, program: Program, overrides: Changes | None = None, design: World | None = None) -> None:
        """With `design`, the base of another run, every size is held at what was chosen there."""
        self.program = program
        self.system = program.project.units
        self.stack: list[tuple[Scope, str]] = [] if design is None else design.run.stack
        self.used: set[Given] = set()
        self.work = MAX_WORK
        self._definitions: dict[str, Any] = {}
        changes = _merged(program.overrides, overrides or {})
        self.base = World(self, None, changes)
        self.worlds = [self.base, *(World(self, case.name, _merged(changes, case.changes)) for case in program.cases)]
        self.design = design or self.base

    def definition(self, key: str) -> Any:
        if key not in self._definitions:
            try:
                self._definitions[key] = self.program.definitions.definition(key)
            except Problem:
                raise Reported from None
        return self._definitions[key]

    def allow(self) -> None:
        """Before each statement. What earlier ones spent comes back slowly, so time grows in step with the spec."""
        income = _ALLOWANCE * len(self.worlds)
        self.work = min(self.work, MAX_WORK) + income if self.work >= 0 else self.work

    def spend(self, work: int) -> None:
        self.work -= work
        if self.work < 0:
            raise Fault(
                "too-large",
                "This takes more steps than any real calculation",
                "Shorten its lists, or nest fewer searches.",
            )

    def cycle(self, scope: Scope, name: str) -> Fault:
        start = max(i for i, (other, member) in enumerate(self.stack) if other is scope and member == name)
        steps = [(s, n) for s, n in self.stack[start:] if n[0] != "#"]
        # What users wrote tells them more than the library's steps in between.
        shown = [
            (s, n)
            for i, (s, n) in enumerate(steps)
            if not i
            or s is s.world
            or n in s.fields
            or not s.kind.key.startswith(LIBRARY)
            or s.kind.members[n].role == "size"
            or s is not steps[i - 1][0]
        ]
        paths = list(dict.fromkeys(s.path_of(n) for s, n in shown))
        paths = paths if len(paths) <= 12 else [*paths[:6], f"({len(paths) - 9} more)", *paths[-3:]]
        hint = "A chosen size depends on all of its element's checks. Give one of these values, to break the circle."
        fault = Fault("cycle", f"{paths[0]} depends on itself: {' → '.join([*paths, paths[0]])}")
        fault.hint = hint if any(s is not s.world and s.kind.members[n].role == "size" for s, n in steps) else ""
        fault.span = next((s.fields[n].span for s, n in steps if n in s.fields and not s.fields[n].soft), None)
        fault.scope, fault.name = scope, name
        return fault


def _merged(first: Changes, second: Changes) -> Changes:
    return {owner: {**first.get(owner, {}), **second.get(owner, {})} for owner in (*first, *second)}


class _Names:
    """A world's plan: each of its members is a definition of the project."""

    def __getitem__(self, name: str) -> Formula:
        return lambda world: world.value_named(name)


class World(Scope):
    """The base design (`case` is None) or one load case. Its members are the project's names, by key."""

    def __init__(self, run: Run, case: str | None, changes: Changes) -> None:
        self.run, self.world, self.host = run, self, self
        self.case = case
        self.changes = changes
        self.fields: Mapping[str, Given] = changes.get(None, {})
        self.path = ""
        self.plan = _Names()  # type: ignore[assignment]
        self._patterns: dict[object, int | Shared | None] = {}
        self.stops, self.taken, self.marks = {}, {}, {}
        self.instances: dict[Declared, Scope] = {}
        self._written: dict[Given, Any] = {}

    def __repr__(self) -> str:
        return self.case or "base design"

    def path_of(self, name: str) -> str:
        return bare(name)

    def value_named(self, name: str) -> Any:
        definition = self.run.definition(name)
        if isinstance(definition, Declared):
            return self.instance(definition)
        if isinstance(definition, Table):
            return definition
        assert isinstance(definition, Constant)
        if not definition.is_let and self is not self.run.design and name.startswith(LIBRARY):
            return self.run.design[name]
        given = self.taken[name] = self.fields.get(name, definition.given)
        return self.written(given)

    def instance(self, declared: Declared) -> Scope:
        if declared not in self.instances:
            scope = Scope(plan_of(self.run, declared.kind), declared, self.fields_of(declared), self, declared.path)
            self.instances[declared] = scope
            if len(self.instances) > WORTHWHILE and (pattern := pattern_of(scope)):
                self._share(scope, pattern)
        return self.instances[declared]

    def _share(self, scope: Scope, pattern: object) -> None:
        known = self._patterns.get(pattern, 0)
        if isinstance(known, int):
            self._patterns[pattern] = None
            known = self._patterns[pattern] = known + 1 if known < WORTHWHILE else find_shared(scope)
        if isinstance(known, Shared):
            share(scope, known)

    def fields_of(self, declared: Declared) -> Mapping[str, Given]:
        return {**declared.fields, **self.changes[declared]} if declared in self.changes else declared.fields

    def written(self, given: Given) -> Any:
        """The value of what a spec wrote. That it is absent is an error: no default may quietly take its place."""
        node = given.node
        if node.op == "number":
            return node.data[0]
        if given not in self._written:
            given.compiled = given.compiled or compile_node(node)
            try:
                self._written[given] = given.compiled(self)
            except Absent as stop:
                fault = Fault(
                    "no-value",
                    f"`{bare(given.name)}` reads a value that does not exist",
                    why_absent(stop, None, sentence=True),
                    given.span,
                )
                raise fault from None
            except Stop as stop:
                if isinstance(stop, Fault) and stop.scope is None:
                    stop.span = stop.span or given.span
                raise
        return self._written[given]
