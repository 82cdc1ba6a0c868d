"""How a value or a check came about, as plain text: the report's own lines, from it down to the spec."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from mdspec.diagnostics import listing, nearest
from mdspec.output.console import Console
from mdspec.report.compose.context import Context, marked
from mdspec.report.compose.steps import check_line, choice, step_line
from mdspec.report.document import Line, Text, inlines
from mdspec.report.notation.boxes import Box
from mdspec.report.notation.plain import plain
from mdspec.report.notation.values import Style
from mdspec.results.record import Check, FileResult
from mdspec.results.working import Constant, Step
from mdspec.sources import Span


class NotExplained(Exception):
    """The message is for the user."""


class Place(NamedTuple):
    case: str | None
    path: str
    is_check: bool = False


def explain(result: FileResult, path: str, console: Console, case: str | None = None) -> str:
    """Without a case: a value in the base design, a check in its governing case. A name may be both."""
    names = [each.name for each in result.cases]
    if case is not None and case not in names:
        known = f"Its cases are {listing(names, 'and')}." if names else "It has none."
        raise NotExplained(f"The spec has no load case `{case}`. {known}")
    explainer = _Explainer(result, console)
    subjects = [Place(case or result.checks[path].case, path, True)] if path in result.checks else []
    if path in explainer.sizes or explainer.step(Place(case, path)):
        subjects.append(Place(case, path))
    if not subjects:
        raise NotExplained(_unknown(result, path))
    return "\n".join(explainer.lines(subjects))


def _unknown(result: FileResult, path: str) -> str:
    if element := result.elements.get(path):
        names = [size.path for size in element.sizes] + [check.path for check in element.checks]
        names = names or [value.path for value in element.values]
        return f"Name one of the values or checks of `{path}`, such as {listing(names[:3])}."
    close = nearest(path, [*result.values, *result.checks], 3)
    hint = f"Did you mean {listing(close)}?" if close else f"`mdspec check {result.path} --values` lists them."
    return f"This design has no value or check `{path}`. {hint}"


def _text(text: Text) -> str:
    return "".join(
        part if isinstance(part, str) else plain(part) if isinstance(part, Box) else part.text for part in inlines(text)
    ).replace("\n", " ")


def _is_leaf(step: Step) -> bool:
    """Given or assumed, with no arithmetic to show."""
    if step.origin == "default":
        return step.measure is None or isinstance(step.formula, Constant | None)
    return step.origin == "given" and step.formula is None


class _Explainer:
    def __init__(self, result: FileResult, console: Console) -> None:
        self.result = result
        self.paint = console.paint
        self.context = Context(result, Style(result.project.units), [])
        self.sizes = {size.path: size for element in result.elements.values() for size in element.sizes}

    def step(self, place: Place) -> Step | None:
        working = self.context.working(place.case)
        return working.check(place.path) if place.is_check else working.step(place.path)

    def lines(self, subjects: list[Place]) -> Iterator[str]:
        steps: dict[tuple[str, tuple[str, ...]], str | None] = {}
        given: dict[Span, str] = {}
        assumed: dict[str, None] = {}
        for place in self._behind(subjects):
            step = self.step(place)
            if step and (step.origin == "given" or not step.owner) and not step.span.in_library:
                given[step.span] = step.owner
            if step and _is_leaf(step) and place not in subjects:
                if step.span.in_library or step.origin != "given":
                    assumed[self._assumption(step)] = None
            elif step or place in subjects or place.path in self.sizes:
                title, *rest = self._block(place, step)
                steps.setdefault((title, tuple(rest)), place.case)
        for (title, rest_lines), case in steps.items():
            named = case is not None or (bool(self.result.cases) and case != subjects[0].case)
            where = self.paint(f"  in case {case}" if case else "  in the base design", "yellow") if named else ""
            yield from (title + where, *(f"  {self.paint(line)}" for line in rest_lines), "")
        yield from self._listed("From the spec", [self._source_line(span, given[span]) for span in sorted(given)])
        yield from self._listed("Assumed, or from the library", sorted(assumed))
        yield from self._listed("Sources", [f"[{n}] {source}" for source, n in self.context.references.items()])

    def _behind(self, subjects: list[Place]) -> list[Place]:
        """Each before all that it rests on, as far as a chosen size, which rests on its own checks, allows."""
        order: list[Place] = []
        seen: set[Place] = set()
        waiting = [(subject, False) for subject in subjects]
        while waiting:
            place, done = waiting.pop()
            if done:
                order.append(place)
            elif place not in seen:
                seen.add(place)
                waiting += [(place, True), *((each, False) for each in self._rests_on(place, place in subjects))]
        return [*subjects, *(place for place in reversed(order) if place not in subjects)]

    def _rests_on(self, place: Place, is_subject: bool) -> list[Place]:
        """A chosen size is followed into its checks only when it is asked for; else its own lines say enough."""
        step, size = self.step(place), None if place.is_check else self.sizes.get(place.path)
        reads = [Place(None if path in self.sizes else place.case, path) for path in (step.reads if step else ())]
        if size and size.searched and is_subject:
            if size.needed:
                return [Place(size.needed_case, size.needed.path), *reads]
            return [*(Place(each.case, each.check, True) for each in size.rejected[-1:] if each.check), *reads]
        return reads

    def _block(self, place: Place, step: Step | None) -> list[str]:
        size = self.sizes.get(place.path)
        if place.is_check and place.path in self.result.checks:
            line = check_line(self.context, self._in_case(self.result.checks[place.path], place.case), step)
        elif step:
            line = step_line(self.context, step, size)
        else:
            line = Line(size.description if size else "", None, choice(self.context, size) if size else ())
        label = _text(line.label) if _text(line.label).casefold() != place.path.casefold() else ""
        aside = _text(line.aside)
        title = "  ".join(filter(None, (self.paint(place.path, "bold"), self.paint(label), self.paint(aside))))
        own = step and step.owner and step.origin != "given" and not step.span.in_library
        written = [f"Written at {self._where(step.span)}."] if step and own else []
        return [title, *([plain(line.equation)] if line.equation else []), *map(_text, line.remarks), *written]

    @staticmethod
    def _in_case(check: Check, case: str | None) -> Check:
        for name, status, utilisation in check.by_case if case != check.case else ():
            if name == case:
                return check._replace(status=status, utilisation=utilisation, comparison=None, reason="")
        return check

    def _assumption(self, step: Step) -> str:
        why = marked(step.marks)
        return f"{step.path} = {self.context.style.text(step.value, step.measure)}" + (f" ({why})" if why else "")

    def _where(self, span: Span) -> str:
        return f"{span.path}:{self.result.place(span)[0]}"

    def _source_line(self, span: Span, owner: str) -> str:
        written = " ".join(self.result.sources[span.path].text[span.start : span.end].split())
        whose = f"{owner}." if owner and not written.startswith(f"{owner}.") else ""
        return f"{self._where(span)}: {whose}{written}"

    def _listed(self, title: str, entries: list[str]) -> list[str]:
        return [self.paint(title, "bold"), *(f"  {self.paint(entry)}" for entry in entries), ""] if entries else []
