"""One version of a spec, as the comparison reads it."""

from __future__ import annotations

from functools import cached_property

from mdspec.analysis.program import Program
from mdspec.checking import Checked
from mdspec.output.as_json import finite
from mdspec.results.record import Check, Plain, Size
from mdspec.results.working import Step
from mdspec.review.diffing.record import State
from mdspec.sources import Span
from mdspec.units.measure import Measure, coherent_unit
from mdspec.units.numbers import show, show_pair

Reading = tuple[Plain | None, Measure | None]


class Side:
    """It is free of errors."""

    def __init__(self, checked: Checked) -> None:
        assert checked.program and checked.result.working
        self.result = checked.result
        self.program: Program = checked.program
        self.statements = checked.loaded.statements
        self.cases: list[str | None] = [None, *(case.name for case in checked.result.cases)]
        self._working = checked.result.working

    @cached_property
    def sizes(self) -> dict[str, Size]:
        return {size.path: size for element in self.result.elements.values() for size in element.sizes}

    @cached_property
    def expectations(self) -> dict[str, Check]:
        """By path; a second one of the same value is `path (2)`."""
        found: dict[str, Check] = {}
        for check in self.result.expectations:
            names = (f"{check.path} ({count})" if count > 1 else check.path for count in range(1, len(found) + 2))
            found[next(name for name in names if name not in found)] = check
        return found

    def step(self, case: str | None, path: str, is_check: bool = False) -> Step | None:
        """A case that this version lacks is its base design."""
        working = self._working(case if case in self.cases else None)
        return working.check(path) if is_check else working.step(path)

    def text(self, span: Span) -> str:
        source = self.result.sources.get(span.path)
        return " ".join(source.text[span.start : span.end].split()) if source else ""


def unit_of(measure: Measure | None) -> str:
    return coherent_unit(measure) if measure else ""


def states_of(before: Reading, after: Reading, system: str) -> tuple[State, State]:
    """With enough figures to tell them apart."""
    (a, measure), (b, other) = before, after
    if isinstance(a, float) and isinstance(b, float) and other and unit_of(measure) == unit_of(other):
        texts = show_pair(a, b, other, system)
    else:
        texts = show(a, measure, system), show(b, other, system)
    return (
        State(texts[0], {"value": finite(a), "unit": unit_of(measure)}),
        State(texts[1], {"value": finite(b), "unit": unit_of(other)}),
    )
