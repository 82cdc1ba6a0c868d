"""One version of a spec: analysed at once, and calculated in stages.

What an edit does not reach keeps its findings. What it reaches has none until it has been calculated anew, so no
number is ever out of date. Last, the whole is calculated, for the warnings that depend on what reads a value.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from mdspec.analysis import changes
from mdspec.analysis.program import LoadCase, Program
from mdspec.analysis.spec import MAX_CASES, analyse
from mdspec.checking import deeply, worth_showing
from mdspec.diagnostics import Diagnostic, Label, Problem
from mdspec.evaluation.collecting import evaluate, evaluate_in_steps
from mdspec.evaluation.world import Run
from mdspec.loading.library import library
from mdspec.loading.loader import Reader, load
from mdspec.lsp.parsing import parsed
from mdspec.lsp.places import in_library
from mdspec.lsp.reach import Reach, expectation_subject, requirement_subject
from mdspec.lsp.wording import failed_checks
from mdspec.results.record import FileResult
from mdspec.sources import Source, Span
from mdspec.syntax import tree

FAILED = "failed-check"


class Finding(NamedTuple):
    """Of one subject. The places in `result` are those of the text that it was calculated from."""

    result: FileResult
    run: Run
    diagnostics: tuple[Diagnostic, ...]


class Sheet:
    def __init__(self, path: str, read: Reader, earlier: Sheet | None = None) -> None:
        self.path = path
        self.static: tuple[Diagnostic, ...] = ()
        """What is wrong before anything is calculated."""
        try:
            deeply(lambda: self._analyse(read))
        except RecursionError:
            self._analyse(lambda _: b"")
            self.static = (self._too_deep(),)
        self.findings: dict[str, Finding] = {}
        self.wanted: set[str] = set()
        self._unowned: tuple[Diagnostic, ...] = ()
        self._unreliable: set[str] | None = None
        if earlier and earlier._setting() == self._setting():
            self._keep(earlier)

    def _analyse(self, read: Reader) -> None:
        self.loaded = loaded = load(self.path, read, parsed)
        self.source = loaded.sources[self.path]
        self.statements = parsed(self.source).statements
        """Of this file alone."""
        self.program, self.names = analyse(loaded, library())
        self.reach = Reach(loaded)
        self.static = (*loaded.diagnostics, *self.names.diagnostics)
        if in_library(self.path):
            # A file of the library means something only as a part of it.
            self.static, self.program = tuple(loaded.diagnostics), self.program._replace(items=())
        self.caveat = "a file could not be read" if loaded.incomplete else ""
        """Why any of the numbers may change when the spec's errors are mended."""
        self._mend_cases()
        for diagnostic in self.static:
            if diagnostic.severity == "error" and (owner := self.reach.owner(diagnostic.span)):
                self.reach.subjects[owner[0]].faulty = True

    def _too_deep(self) -> Diagnostic:
        return Diagnostic("too-large", "This spec is nested too deeply to be calculated.", Span(self.path, 0, 0))

    def _mend_cases(self) -> None:
        """The analysis drops a case with any error. Its sound fields still bear on the sizes and checks shown."""
        sound = {case.name: case for case in self.program.cases}
        cases: dict[str, LoadCase] = {}
        for statement in self.loaded.statements:
            if isinstance(statement, tree.Broken) and statement.keyword == "case":
                self.caveat = f"case {statement.name.text} is in error"
            if not isinstance(statement, tree.Case):
                continue
            name = statement.name.text
            if name in cases or len(cases) == MAX_CASES or statement.span in self.loaded.damaged:
                self.caveat = f"case {name} is in error"
            if name not in cases and len(cases) < MAX_CASES:
                cases[name] = sound.get(name) or self._sound_part(statement)
        self.program = self.program._replace(cases=tuple(cases.values()))

    def _sound_part(self, case: tree.Case) -> LoadCase:
        kept: tuple[tree.Field, ...] = ()
        found = LoadCase(case.name.text, case.title, {}, ())
        for change in case.block.fields:
            target = change.path[0].text
            try:
                own = tuple(other for other in kept if other.path[0].text == target)
                changes.replacements(self.names, (*own, change), True)
                kept += (change,)
            except Problem:
                self.reach.subjects[target].faulty = True
                if not self.names.value_key(target):
                    self.caveat = f"case {found.name} is in error"
        return changes.load_case(self.names, case._replace(block=case.block._replace(fields=kept)))

    def _setting(self) -> object:
        """All that can bear on a result and belongs to no subject."""
        others = {path: source.text for path, source in self.loaded.sources.items() if path != self.path}
        return others, self.program.project.units, self.loaded.incomplete, [case.name for case in self.program.cases]

    def _keep(self, earlier: Sheet) -> None:
        reached = self.reach.changed_since(earlier.reach)
        for key, finding in earlier.findings.items():
            if key not in reached:
                moved = [self._moved(diagnostic, earlier) for diagnostic in finding.diagnostics]
                self.findings[key] = finding._replace(diagnostics=tuple(filter(None, moved))) if moved else finding

    def _moved(self, diagnostic: Diagnostic, earlier: Sheet) -> Diagnostic | None:
        span = self.reach.moved(diagnostic.span, earlier.reach)
        labels = [(self.reach.moved(label.span, earlier.reach), label.text) for label in diagnostic.labels]
        kept = tuple(Label(place, text) for place, text in labels if place)
        return diagnostic._replace(span=span, labels=kept, fix=None) if span else None

    # Calculating

    @property
    def pending(self) -> set[str]:
        return self.reach.subjects.keys() - self.findings.keys()

    def calculate(self, whole: bool) -> Iterator[None]:
        """The pending subjects, or all. It pauses after each statement, and may be given up there."""
        if whole:
            self._unowned = ()
            yield from self._calculate(self.program, set(self.reach.subjects))
        groups: dict[frozenset[str], set[str]] = {}
        for key in sorted(self.pending):
            groups.setdefault(self.reach.cases_behind(key), set()).add(key)
        while groups:
            cases = min(groups, key=lambda cases: groups[cases].isdisjoint(self.wanted))
            keys = groups.pop(cases)
            yield from self._calculate(self._slice(keys, cases), keys)
            yield

    def want(self, start: int, end: int) -> set[str]:
        """Puts first the subjects that this stretch of the file rests on, and gives them."""
        self.wanted = self.reach.upstream(self.reach.within(Span(self.path, start, end)))
        return self.wanted

    def _calculate(self, program: Program, keys: set[str]) -> Iterator[None]:
        run, start = Run(program), FileResult(self.path, "error", self.static, self.loaded.sources)
        result = None
        try:
            for result in evaluate_in_steps(run, start):
                if result is None:
                    yield
        except RecursionError:
            run, result = self._with_deep_stack(program, start)
        assert result
        found: dict[str, list[Diagnostic]] = {}
        for diagnostic in (*result.diagnostics[len(self.static) :], *failed_checks(result, FAILED)):
            # What reads a field may be outside a slice.
            if program is self.program or diagnostic.code != "unused-field":
                owner = self.reach.owner(diagnostic.span)
                found.setdefault(owner[0] if owner else "", []).append(diagnostic)
        self.findings.update((key, Finding(result, run, tuple(found.get(key, ())))) for key in keys)
        self._unowned += tuple(found.get("", ()))
        self._unreliable = None

    def _with_deep_stack(self, program: Program, start: FileResult) -> tuple[Run, FileResult]:
        def attempt() -> tuple[Run, FileResult]:
            run = Run(program)
            return run, evaluate(program, start, run)

        try:
            return deeply(attempt)
        except RecursionError:
            return Run(program), start._replace(diagnostics=(*start.diagnostics, self._too_deep()))

    def _slice(self, keys: set[str], cases: frozenset[str]) -> Program:
        program = self.program
        return program._replace(
            items=tuple(item for item in program.items if item.kind in ("element", "let") and item.text in keys),
            cases=tuple(case for case in program.cases if case.name in cases),
            requirements=tuple(test for test in program.requirements if requirement_subject(test.name) in keys),
            expectations=tuple(
                test for test in program.expectations if expectation_subject(self.text(test.span)) in keys
            ),
        )

    # What is known

    def finding(self, key: str) -> Finding | None:
        """None for what is in error or reads what is: its numbers cannot be relied on."""
        if self._unreliable is None:
            faulty = [key for key, subject in self.reach.subjects.items() if subject.faulty]
            faulty += [
                key
                for key, finding in self.findings.items()
                if any(d.severity == "error" and d.code != FAILED for d in finding.diagnostics)
                or ((element := finding.result.elements.get(key)) and element.verdict == "error")
            ]
            self._unreliable = self.reach.downstream(faulty)
        return None if key in self._unreliable else self.findings.get(key)

    def diagnostics(self) -> list[Diagnostic]:
        found = [
            diagnostic
            for key, finding in self.findings.items()
            for diagnostic in finding.diagnostics
            if diagnostic.code != FAILED or self.finding(key)
        ]
        return sorted(worth_showing(dict.fromkeys((*self.static, *found, *self._unowned))), key=lambda d: d.span)

    def source_of(self, span: Span) -> Source:
        return library().sources[span.path] if span.in_library else self.loaded.sources[span.path]

    def text(self, span: Span) -> str:
        return self.source_of(span).text[span.start : span.end]

    def errors(self) -> list[Diagnostic]:
        return [diagnostic for diagnostic in self.diagnostics() if diagnostic.severity == "error"]
