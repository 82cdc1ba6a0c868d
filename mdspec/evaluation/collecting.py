"""Runs a program and writes the record of what it found."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import TYPE_CHECKING, Any

from mdspec.analysis.program import Constant, Declared, Given, Program, Test
from mdspec.analysis.types import LIBRARY, bare, measure_of
from mdspec.diagnostics import Diagnostic, listing
from mdspec.evaluation import complaints, verdicts
from mdspec.evaluation.examining import Examination, is_datasheet, unused_fields
from mdspec.evaluation.judging import FAILS, compile_test
from mdspec.evaluation.origins import is_printable, place, plain, value_of
from mdspec.evaluation.reasons import why_absent
from mdspec.evaluation.stops import Absent, Fault, Stop, Unsized
from mdspec.evaluation.values import ElementValues, SpecValues
from mdspec.evaluation.world import Run, World
from mdspec.results.record import Case, Check, Element, FileResult, Item, Origin, Value
from mdspec.sources import Span
from mdspec.units.numbers import show, utilisation_text

if TYPE_CHECKING:
    from mdspec.results.working import Working


def evaluate(program: Program, result: FileResult, run: Run | None = None) -> FileResult:
    """Fills in `result`, which holds the sources and the diagnostics so far."""
    *_, done = evaluate_in_steps(run or Run(program), result)
    assert done
    return done


def evaluate_in_steps(run: Run, result: FileResult) -> Iterator[FileResult | None]:
    """None after each statement, where the caller may pause or give up; last, the result."""
    collector = _Collector(run, result)
    for item in run.program.items:
        collector.take(item)
        yield None
    yield collector.collect()


class _Collector:
    def __init__(self, run: Run, result: FileResult) -> None:
        self.run = run
        self.result = result
        self.faults: dict[Fault, Span] = {}
        self.warnings: list[Diagnostic] = []
        self.examinations: dict[str, list[Examination]] = {}
        self.values = SpecValues()
        self.checks: dict[str, Check] = {}
        self.start = Span(result.path, 0, 0)

    def take(self, item: Item) -> None:
        if self.run.work < 0 and self.faults:
            return
        if item.kind == "element":
            self._examine(item.text)
        elif item.kind == "let":
            self._let(item.text)

    def collect(self) -> FileResult:
        run, program = self.run, self.run.program
        requirements = [self._requirement(test) for test in program.requirements]
        expectations = [self._expectation(test) for test in program.expectations]
        for key in dict.fromkeys(key for world in run.worlds for key in world if key.startswith(LIBRARY)):
            if isinstance(run.definition(key), Declared):
                self._examine(key)
        if run.worlds[1:] and any(self._unused()):
            self._read_results_in_cases()
        unused = list(self._unused())
        assumptions = {key: verdicts.assumptions_of(each) for key, each in self.examinations.items()}
        self._examine_datasheets()
        elements = {bare(key): self._element(key, assumptions[key]) for key in self.examinations}
        self.checks.update((check.path, check) for check in requirements)
        errors = complaints.errors(run, self.faults)
        if run.work < 0 and not errors:
            errors = [Diagnostic("too-large", "This spec takes more steps than any real calculation.", self.start)]
        sound = not errors and not any(d.severity == "error" for d in self.result.diagnostics)
        if sound:
            self._warn_of_unused(unused, elements)
            self._warn_of_waivers()
        failed = any(c.status == "fail" for c in (*self.checks.values(), *expectations)) or any(
            e.verdict == "fail" for e in elements.values()
        )
        return self.result._replace(
            status="error" if not sound else "fail" if failed else "pass",
            diagnostics=(*self.result.diagnostics, *errors, *self.warnings),
            project=program.project,
            items=program.items,
            elements=elements,
            values=self.values,
            checks=self.checks,
            requirements=tuple(requirements),
            expectations=tuple(expectations),
            cases=tuple(map(self._case, run.worlds[1:], program.cases)),
            working=self._working() if sound else None,
        )

    def _note(self, faults: Iterable[object], span: Span) -> None:
        for fault in faults:
            if isinstance(fault, Fault):
                self.faults.setdefault(fault, self.start if span.in_library else span)

    def _examine(self, key: str) -> None:
        self.run.allow()
        self.examinations[key] = [Examination(world[key]) for world in self.run.worlds]
        for examination in self.examinations[key]:
            examination.run(datasheets=False, results=examination.scope.world is self.run.base)
            self._note(examination.faults, examination.scope.declared.span)

    def _examine_datasheets(self) -> None:
        everything = [each for examinations in self.examinations.values() for each in examinations]
        waiting = [each for each in everything if any(map(is_datasheet, each.members))]
        for scope in (scope for each in waiting for scope in each.members):
            scope.read_by_others = frozenset(scope)
        for examination in waiting:
            self.run.allow()
            examination.run(datasheets=True, results=examination.scope.world is self.run.base)
            self._note(examination.faults, examination.scope.declared.span)

    def _let(self, name: str) -> None:
        self.run.allow()
        constant: Constant = self.run.definition(name)
        outcomes = [world.outcome(name) for world in self.run.worlds]
        self._note(outcomes, constant.given.span)
        if not isinstance(outcomes[0], Stop) and is_printable(constant.type):
            given = self.run.base.fields.get(name, constant.given)
            origin: Origin = "given" if given.node.op in ("number", "constant") else "computed"
            marks = self.run.base.marks.get(name, ())
            self.values.lets[name] = Value(
                name, plain(outcomes[0]), measure_of(constant.type), origin, constant.title, marks, given.span
            )

    def _judge(self, test: Test, judge: Callable[[World], Any], world: World) -> Any:
        self.run.allow()
        try:
            return judge(world)
        except Stop as stop:
            if not isinstance(stop, Absent):
                complaints.settle(stop, world, test.name, test.span)
            self._note([stop], test.span)
            return stop.with_traceback(None)

    def _requirement(self, test: Test) -> Check:
        judge = compile_test(test.node)
        cases = [(world.case, self._judge(test, judge, world)) for world in self.run.worlds]
        for world, (_, stop) in zip(self.run.worlds, cases, strict=True):
            if isinstance(stop, Absent):
                # Left as "not checked", it would let the file pass.
                fault = Fault(
                    "no-value",
                    f"`{test.name}` reads a value that does not exist",
                    why_absent(stop, None, sentence=True),
                )
                complaints.settle(fault, world, test.name, test.span)
                self._note([fault], test.span)
        return verdicts.combine(self.run, test.name, test.title, test.span, cases, None)

    def _expectation(self, test: Test) -> Check:
        from mdspec.evaluation.compiling import compile_node

        base = self.run.base
        outcome = self._judge(test, compile_test(test.node), base)
        reason = ""
        if isinstance(outcome, Absent | Unsized):
            reason = (
                "it has no value:"
                f" {why_absent(outcome, None) if isinstance(outcome, Absent) else 'no size could be chosen'}"
            )
            outcome = FAILS
        elif outcome == FAILS:
            reason = f"it is {show(compile_node(test.node.args[0])(base), None)}"
        if isinstance(outcome, Stop):
            return Check(test.name, test.title, "not_checked", test.span)
        return Check(
            test.name,
            test.title,
            "pass" if outcome.holds else "fail",
            test.span,
            comparison=outcome.comparison,
            reason=reason,
        )

    def _unused(self) -> Iterable[tuple[str, Given]]:
        for key, examinations in self.examinations.items():
            scope = examinations[0].scope
            yield from (
                (owner.path, given)
                for owner, given in unused_fields(scope, scope.declared, self.run.used)
                if not key.startswith(LIBRARY)
            )
        for case in self.run.program.cases:
            yield from (
                (path.rpartition(".")[0], given)
                for path, given in case.paths
                if "." in path and given not in self.run.used
            )

    def _read_results_in_cases(self) -> None:
        for examinations in self.examinations.values():
            self.run.allow()
            for scope in (scope for each in examinations[1:] for scope in each.members if not is_datasheet(scope)):
                for name in scope.plan.results:
                    scope.outcome(name)

    def _warn_of_unused(self, unused: list[tuple[str, Given]], elements: dict[str, Element]) -> None:
        # What an unsized element would have read next cannot be known.
        if any(size.value is None for element in elements.values() for size in element.sizes):
            return
        hint = "It has no effect on any result. Remove it, or give the input or the method that it belongs with."
        for path, given in unused:
            self.warnings.append(
                Diagnostic(
                    "unused-field",
                    f"{path}: `{given.name}` is given, but nothing uses it.",
                    given.span,
                    hint,
                    severity="warning",
                )
            )

    def _warn_of_waivers(self) -> None:
        for path, waiver in self.run.program.waivers.items():
            check = self.checks.get(path)
            if check is None or check.status != "waived":
                why = "passes" if check and check.status == "pass" else "is not checked"
                self.warnings.append(
                    Diagnostic("idle-waiver", f"This waives nothing: `{path}` {why}.", waiver.span, severity="warning")
                )

    def _element(self, key: str, assumptions: list[Value]) -> Element:
        self.run.allow()
        examinations = self.examinations[key]
        scope = examinations[0].scope
        declared, kind = scope.declared, scope.kind
        span = self.start if declared.span.in_library else declared.span
        element = Element(
            declared.name,
            kind.name,
            kind.title,
            declared.title,
            span,
            "error",
            (),
            (),
            (),
            (),
            (),
            kind.datasheet,
            kind.key.startswith(LIBRARY),
        )
        if any(each.faults or each.blocked for each in examinations):
            return element
        checks, sizes = verdicts.checks_of(self.run, examinations), verdicts.sizes_of(examinations)
        unsized = verdicts.unsized_in(examinations[0])
        for stop in unsized:
            self._no_size(stop, checks, span)
        values = self.values.elements[declared.name] = ElementValues(examinations[0].members)
        self.checks.update(checks)
        messages = [message for each in examinations for message in each.messages]
        self.warnings += complaints.warnings(messages, span)
        notes: dict[Span, str] = {}
        for message in messages:
            if message.clause.role == "note":
                notes.setdefault(message.clause.span, message.text)
        return element._replace(
            verdict="fail" if unsized else verdicts.verdict_of(checks.values(), examinations),
            checks=tuple(checks.values()),
            sizes=tuple(sizes),
            values=values,
            findings=tuple(value_of(scope, name) for name in scope.plan.words if name in scope),
            assumptions=tuple(assumptions),
            notes=tuple(notes.values()),
        )

    def _no_size(self, stop: Unsized, checks: dict[str, Check], span: Span) -> None:
        assert stop.scope is not None
        closest, name = stop.closest, stop.scope.path_of(stop.name).rpartition(".")[2]
        entry = show(closest.candidate, measure_of(stop.scope.kind.members[stop.name].type), self.run.system)
        blocker = checks.get(closest.check) or Check(closest.check, "", "fail", span)
        if blocker.status != "fail" or closest.check not in checks:
            reason = f"no `{name}` passes it; {entry} comes closest"
            checks[closest.check] = blocker._replace(
                status="fail", utilisation=closest.utilisation, case=closest.case, reason=reason, comparison=None
            )
        word = closest.check.partition(".")[2]
        usage = f" at a utilisation of {utilisation_text(closest.utilisation)}" if closest.utilisation else ""
        case = f" in case {closest.case}" if closest.case else ""
        others = [
            other.partition(".")[2]
            for other in dict.fromkeys(r.check for r in stop.rejected)
            if other not in ("", closest.check)
        ]
        hint = f"Other entries fail {listing(others)}." if others else ""
        message = complaints.sentence(
            stop.scope, f"No `{name}` passes. The closest, {entry}, fails `{word}`{usage}{case}"
        )
        self.warnings.append(Diagnostic("no-size", message, place(stop.scope) or span, hint, severity="warning"))

    def _case(self, world: World, case: Any) -> Case:
        changes = []
        for path, given in case.paths:
            try:
                value = plain(world.written(given))
            except Stop:
                continue
            base = self.values.get(path)
            changes.append(
                Value(
                    path,
                    value,
                    base.measure if base else measure_of(given.node.type),
                    "given",
                    base.description if base else "",
                    (),
                    given.span,
                )
            )
        return Case(case.name, case.title, tuple(changes))

    def _working(self) -> Callable[[str | None], Working]:
        worlds = {world.case: world for world in self.run.worlds}

        @cache
        def working(case: str | None) -> Working:
            from mdspec.evaluation.tracing import Tracer

            return Tracer(worlds[case])

        return working
