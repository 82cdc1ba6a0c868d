"""What a name is: its description, its formula and source, and its value now."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator

from mdspec.analysis.program import Clause, Kind, Member
from mdspec.analysis.types import LIBRARY, Text, Type, describe
from mdspec.diagnostics import listing
from mdspec.evaluation.tracing import Tracer
from mdspec.lsp import wording
from mdspec.lsp.meanings import Meaning, Meanings
from mdspec.lsp.reach import requirement_subject
from mdspec.lsp.sheet import Finding, Sheet
from mdspec.lsp.wording import escaped, fenced
from mdspec.report.notation.equations import tested, worked
from mdspec.report.notation.plain import plain
from mdspec.report.notation.values import Style
from mdspec.results.record import Check, Element, Value
from mdspec.results.working import Step
from mdspec.sources import Span
from mdspec.syntax import rules, tree
from mdspec.units.measure import Measure, display_unit

_ORIGINS = {"given": "given", "default": "assumed", "computed": "calculated", "sized": "chosen"}
_MOST_CLAUSES, _MOST_LINES, _MOST_VALUES = 4, 14, 24


def type_text(type_: Type, system: str) -> str:
    if isinstance(type_, Text) and type_.options:
        return listing(type_.options, most=12)
    unit = display_unit(type_, system).text if isinstance(type_, Measure) else ""
    return describe(type_) + (f" [{unit}]" if unit else "")


def role_text(member: Member) -> str:
    if member.role == "input":
        return "required" if member.required else "input"
    return {
        "derive": "calculated unless given",
        "size": "chosen unless given",
        "let": "result",
        "parts": "part",
    }.get(member.role, member.role)


def _excerpt(sheet: Sheet, span: Span, keyword: str = "") -> str:
    first, *rest = sheet.text(span).split("\n")
    body = textwrap.dedent("\n".join(rest[:_MOST_LINES])).split("\n") if rest else []
    lines = [f"{keyword} {first}".strip(), *(f"  {line}" for line in body), *["  …"] * (len(rest) > _MOST_LINES)]
    return "\n".join(lines)


def _sources(clauses: list[Clause], sheet: Sheet) -> Iterator[str]:
    """No source is cited for a typical value or a default of our own."""
    cited = (c.source for c in clauses if c.source and c.role != "input" and not set("†‡") & set(sheet.text(c.span)))
    return (f"Source: {escaped(source)}" for source in dict.fromkeys(cited))


def about_member(sheet: Sheet, member: Member, with_rule: bool = True) -> Iterator[str]:
    symbol = f" ({escaped(member.symbol)})" if member.symbol else ""
    name = member.name.rpartition(":")[2]
    yield f"**{escaped(name)}**{symbol}" + (f": {escaped(member.description)}" if member.description else "")
    if member.role not in ("check", "parts"):
        yield escaped(f"{role_text(member).capitalize()}; {type_text(member.type, sheet.program.project.units)}")
    clauses = [clause for clause in member.clauses if clause.formula and clause.role != "alias"][:_MOST_CLAUSES]
    if with_rule and clauses:
        yield fenced("\n".join(_excerpt(sheet, c.span, "check" * (c.role == "check")) for c in clauses))
        yield from _sources(clauses, sheet)


def about_kind(kind: Kind) -> Iterator[str]:
    yield f"**{escaped(kind.name)}**" + (f": {escaped(kind.title)}" if kind.title else "")
    yield from map(escaped, kind.about[:2])
    if required := [name for name, member in kind.members.items() if member.required]:
        yield f"It needs {listing(required, 'and')}."
    yield from (fenced(text) for _, text in kind.examples[:1])


def _locate(sheet: Sheet, path: str) -> tuple[Finding, str] | None:
    """The value's own path: `S1.material.yield` is `C45.yield`."""
    here, *steps = path.split(".")
    finding = sheet.finding(here) or (None if here in sheet.reach.subjects else _library_finding(sheet, here))
    for index, step in enumerate(steps if finding else (), 1):
        here = f"{here}.{step}"
        value = finding.result.values.get(here) if finding and index < len(steps) else None
        if value and isinstance(value.value, str) and value.value != here and "." not in value.value:
            return _locate(sheet, ".".join([value.value, *steps[index:]]))
    return (finding, here) if finding else None


def _library_finding(sheet: Sheet, name: str) -> Finding | None:
    """A library material is calculated with the elements that name it."""
    readers = (key for key, subject in sheet.reach.subjects.items() if name in subject.reads)
    return next((found for key in readers if (found := sheet.finding(key)) and name in found.result.elements), None)


def value_at(sheet: Sheet, path: str) -> Value | None:
    place = _locate(sheet, path) if path else None
    return place[0].result.values.get(place[1]) if place else None


def _working(step: Step | None, system: str, is_check: bool = False) -> Iterator[str]:
    if step and step.formula:
        found = tested(step.formula, Style(system)) if is_check else worked(step, Style(system))
        if is_check or len(found.equation.sides) > 1:
            yield fenced(plain(found.equation), "text")
    if step and step.source and not step.is_input and not step.marks:
        yield f"Source: {escaped(step.source)}"


def _value(sheet: Sheet, finding: Finding, value: Value) -> Iterator[str]:
    system = finding.result.project.units
    remarks = ", ".join(dict.fromkeys(filter(None, (_ORIGINS[value.origin], *(mark.text for mark in value.marks)))))
    case = " in the base design" if sheet.program.cases and value.origin != "sized" else ""
    yield f"**= {escaped(wording.value_text(value, system))}** ({escaped(remarks)}{case})"
    element = finding.result.elements.get(value.path.partition(".")[0])
    for size in element.sizes if element else ():
        if size.path == value.path and size.needed:
            case = f" in case {size.needed_case}" if size.needed_case else ""
            yield escaped(f"Needed: {wording.value_text(size.needed, system)}{case}")
    yield from _working(Tracer(finding.run.base).step(value.path), system)


def _check_line(check: Check, name: str, system: str) -> str:
    detail = wording.check_detail(check, system)
    return escaped(f"`{name}` {wording.check_verdict(check)}{': ' if detail else ''}{detail}")


def _check(finding: Finding | None, path: str) -> Iterator[str]:
    if finding and (check := finding.result.checks.get(path)):
        system = finding.result.project.units
        yield _check_line(check, path, system)
        world = next(world for world in finding.run.worlds if world.case == check.case)
        yield from _working(Tracer(world).check(path), system, is_check=True)


def _element(element: Element, path: str, system: str) -> Iterator[str]:
    """Of the element, or of its part at `path`."""
    prefix = f"{path}."

    def listed(values: list[Value]) -> str:
        own = [v for v in values if v.path.startswith(prefix)]
        shown = [f"{v.path.removeprefix(prefix)} {wording.value_text(v, system)}" for v in own[:_MOST_VALUES]]
        return escaped("; ".join(shown + ["…"] * (len(own) > _MOST_VALUES)))

    if sizes := [wording.size_text(size, path, system) for size in element.sizes if size.path.startswith(prefix)]:
        yield f"**{escaped('; '.join(sizes))}**"
    checks = [check for check in element.checks if check.path.startswith(prefix)]
    if checks:
        yield "\n".join(f"- {_check_line(check, check.path.removeprefix(prefix), system)}" for check in checks)
    elif results := listed([value for value in element.values if value.origin != "default"]):
        yield results
    if assumed := listed(list(element.assumptions)):
        yield f"Assumed: {assumed}"


def _definition(meanings: Meanings, meaning: Meaning, calculated: bool) -> Iterator[str]:
    statement = meanings.statement(meaning.key, False) if meaning.key else None
    title = getattr(statement, "title", "")
    what = statement.kind.text if isinstance(statement, tree.Declaration) else type(statement).__name__.lower()
    origin = " of the library" if meaning.key.startswith(LIBRARY) else ""
    yield f"**{escaped(meaning.name)}** ({escaped(what)}{origin})" + (f": {escaped(title)}" if title else "")
    if statement and not calculated and not isinstance(statement, tree.Broken):
        yield fenced(_excerpt(meanings.sheet, statement.span))
    if isinstance(statement, rules.Series | rules.Function | rules.Table) and statement.source:
        yield f"Source: {escaped(statement.source)}"


def _paragraphs(meanings: Meanings, meaning: Meaning) -> Iterator[str]:
    sheet, category = meanings.sheet, meaning.category
    place = _locate(sheet, meaning.path) if meaning.path and category != "requirement" else None
    finding, path = place or (None, "")
    value = finding.result.values.get(path) if finding and category in ("let", "member") else None
    element = finding.result.elements.get(path.partition(".")[0]) if finding else None
    if category == "kind" and meaning.type and (kind := meanings.kind(meaning.key)):
        yield from about_kind(kind)
    elif category == "requirement":
        yield from _check(sheet.finding(requirement_subject(meaning.name)), meaning.name)
    elif meaning.member:
        yield from about_member(sheet, meaning.member, with_rule=not (value or (finding and category == "check")))
    elif meaning.key and category != "kind":
        yield from _definition(meanings, meaning, bool(value or element))
    elif meaning.type:
        yield escaped(f"`{meaning.name}`: {type_text(meaning.type, sheet.program.project.units)}")
    if finding and value:
        yield from _value(sheet, finding, value)
    elif category == "check":
        yield from _check(finding, path)
    elif finding and element and category in ("declaration", "part"):
        yield from _element(element, path, finding.result.project.units)
    if (finding or category == "requirement") and sheet.caveat:
        yield f"Provisional: {escaped(sheet.caveat)}."


def hover(meanings: Meanings, meaning: Meaning) -> str:
    """As Markdown."""
    return "\n\n".join(_paragraphs(meanings, meaning))
