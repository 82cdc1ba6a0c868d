"""The steps behind the results of one load case, worked out when they are asked for."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from mdspec.analysis.program import CHECK, Clause, Constant, Given, Node
from mdspec.analysis.types import LIBRARY, is_plain, measure_of
from mdspec.evaluation.compiling import compile_node
from mdspec.evaluation.examining import family, hidden_children
from mdspec.evaluation.judging import Outcome, compile_test
from mdspec.evaluation.origins import is_printable, origin_of, plain, source_of
from mdspec.evaluation.scope import Formula, Scope
from mdspec.evaluation.stops import Stop
from mdspec.evaluation.tracing_formulas import Trace
from mdspec.evaluation.world import MAX_WORK, World
from mdspec.results.working import Calculation, Drawn, Step


class Tracer:
    def __init__(self, world: World) -> None:
        self.world = world
        self.places: dict[str, tuple[Scope, str]] = {}
        """The member behind each path that has been named."""
        self.followed: dict[tuple[Scope, str], dict[str, None]] = {}
        """What each member that has no step reads."""
        self.reads_nothing: set[tuple[int, str]] = set()
        self._steps: dict[tuple[int, str], Step | None] = {}
        self._compiled: dict[int, tuple[Node, Formula]] = {}

    def compiled(self, node: Node) -> Formula:
        if id(node) not in self._compiled:
            self._compiled[id(node)] = (node, compile_node(node))
        return self._compiled[id(node)][1]

    def _element(self, name: str) -> Any:
        program = self.world.run.program
        declared = any(item.text == name for item in program.items) if name not in self.world else True
        return (
            self.world.outcome(name if declared else LIBRARY + name)
            if declared or LIBRARY + name in self.world.run.base
            else None
        )

    def _locate(self, path: str, prefix: str = "") -> tuple[Scope, str] | None:
        if not prefix and path in self.places:
            return self.places[path]
        owner, _, name = path.rpartition(".")
        if not owner:
            return (self.world, name) if not prefix and isinstance(self._definition(name), Constant) else None
        element = self._element(owner.partition(".")[0])
        for scope in family(element) if isinstance(element, Scope) else ():
            for each in (scope, *hidden_children(scope)):
                if each.path == owner and prefix + name in each.kind.members:
                    return each, prefix + name
        return None

    def _definition(self, name: str) -> object:
        is_let = name in self.world or any(
            item.kind == "let" and item.text == name for item in self.world.run.program.items
        )
        return self.world.run.definition(name) if is_let else None

    def step(self, path: str) -> Step | None:
        self.world.run.work = MAX_WORK
        place = self._locate(path)
        return place and self._step(*place)

    def check(self, path: str) -> Step | None:
        self.world.run.work = MAX_WORK
        for test in self.world.run.program.requirements if "." not in path else ():
            if test.name == path:
                trace = Trace(self, self.world)
                try:
                    holds, formula = compile_test(test.node)(self.world).holds, trace.test(test.node, self.world)
                except Stop:
                    return None
                return Step(
                    path,
                    "",
                    "",
                    path,
                    "",
                    test.title,
                    holds,
                    None,
                    "computed",
                    formula,
                    tuple(trace.conditions),
                    "",
                    (),
                    tuple(trace.reads),
                    test.span,
                    False,
                )
        place = self._locate(path, CHECK)
        return place and self._step(*place)

    def _step(self, scope: Scope, name: str) -> Step | None:
        if (id(scope), name) not in self._steps:
            value = scope.outcome(name)
            self._steps[id(scope), name] = (
                None if value is None or isinstance(value, Stop) else self._traced(scope, name, value)
            )
        return self._steps[id(scope), name]

    def _traced(self, scope: Scope, name: str, value: Any) -> Step:
        source, own = source_of(scope, name)
        trace, taken = Trace(self, source), source.taken.get(own)
        formula = trace.member(source, own)
        value, reads = value.holds if isinstance(value, Outcome) else plain(value), tuple(trace.reads)
        marks, conditions = source.marks.get(own, ()), tuple(trace.conditions)
        if scope is self.world:
            constant: Constant = scope.run.definition(name)
            given, path = taken if isinstance(taken, Given) else constant.given, scope.path_of(name)
            origin: Any = "given" if formula is None else "computed"
            return Step(
                path,
                "",
                "",
                path,
                path,
                constant.title,
                value,
                measure_of(constant.type),
                origin,
                formula,
                conditions,
                constant.source,
                marks,
                reads,
                given.span,
                formula is None,
            )
        member, origin = scope.kind.members[name], origin_of(scope, name)
        clause = taken if isinstance(taken, Clause) else None
        description = (clause and source is scope and clause.description) or member.description
        return Step(
            scope.path_of(name),
            scope.path,
            scope.declared.title or scope.kind.title,
            name.removeprefix(CHECK),
            member.symbol or name.removeprefix(CHECK),
            description,
            value,
            measure_of(member.type),
            origin,
            formula,
            conditions,
            clause.source if clause else "",
            marks,
            reads,
            taken.span if taken else member.span,
            origin == "given" or bool(clause and clause.role == "input") or (origin == "default" and not reads),
            scope.kind.key,
        )

    def calculation(self, element: str) -> Calculation:
        self.world.run.work = MAX_WORK
        scopes = list(family(self._element(element)))
        checks = [step for scope in scopes for name in scope.plan.checks if (step := self._step(scope, name))]
        roots = [
            step for scope in scopes for name in self._roots(scope, scopes[0]) if (step := self._step(scope, name))
        ]
        ordered: dict[str, Step] = {}
        seen: set[str] = set()
        prefix = f"{element}."

        def visit(step: Step) -> None:
            if step.path not in seen:
                seen.add(step.path)
                read_first(step)
                ordered[step.path] = step

        def read_first(step: Step) -> None:
            for path in step.reads:
                if path not in seen and path.startswith(prefix) and (read := self.step(path)):
                    visit(read)

        for step in roots:
            visit(step)
        for step in checks:
            read_first(step)
        written = {step.path: index for index, step in enumerate(roots)}
        inputs = sorted(
            (step for step in ordered.values() if step.is_input), key=lambda step: written.get(step.path, len(written))
        )
        return Calculation(tuple(inputs), tuple(step for step in ordered.values() if not step.is_input), tuple(checks))

    def _roots(self, scope: Scope, element: Scope) -> Iterator[str]:
        """What was given or assumed, and the results; of a datasheet that others read, only what they read."""
        base = scope.twin(scope.run.base) or scope
        read = base.read_by_others if base.read_by_others or scope is not element else None
        for member in scope.plan.public:
            name = member.name
            if name in scope.settled:
                continue
            wanted = name in scope.fields or (name in read if read is not None else name in scope.plan.results)
            if wanted and (is_plain(member.type) or (name in scope.fields and is_printable(member.type))):
                yield name

    def figures(self, element: str, system: str | None = None) -> tuple[Drawn, ...]:
        from mdspec.evaluation.figures import draw

        run = self.world.run
        own, run.system, run.work = run.system, system or run.system, MAX_WORK
        try:
            scopes = list(family(self._element(element)))
            return tuple(
                drawn for scope in scopes for sketch in scope.kind.figures for drawn in draw(self, sketch, scope)
            )
        finally:
            run.system = own
