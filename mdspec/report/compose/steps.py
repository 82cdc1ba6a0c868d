"""One line of working: a step with its remarks, a size with its choice, a check with its verdict."""

from __future__ import annotations

from mdspec.report.compose.context import Context, anchor, brief, marked, prose, sentence, spoken, why_not
from mdspec.report.compose.remarks import conditions_of, remarks_on
from mdspec.report.compose.summary import check_title
from mdspec.report.document import Inline, Line, Link, Text
from mdspec.report.notation import boxes
from mdspec.report.notation.boxes import Equation
from mdspec.report.notation.equations import (
    compared,
    leaves,
    reduced,
    tested,
    worked,
)
from mdspec.results.record import Check, Rejection, Size
from mdspec.results.working import Formula, Found, Lookup, Step, Symbol, Word

_WIDEST_HEAD = 12.0
"""In ems. Lines are not set in under a longer name."""


class Stated(set[object]):
    """What the steps so far have said, and the next need not repeat: conditions and conversions."""

    last_origin: object = None


def _origin(formula: Formula | None) -> object:
    """Of a value that is read straight from a table's row or from a solution."""
    if isinstance(formula, Lookup) and len(formula.rows) == 1:
        return formula.title, formula.keys, formula.rows[0][:-1]
    return (formula.method, formula.arguments) if isinstance(formula, Found) and formula.method else None


def step_title(step: Step) -> str:
    return brief(step.description) or spoken(step.name).capitalize()


def is_cited(step: Step) -> bool:
    """No standard is cited for a value of our own, or for one that is not confirmed."""
    own = any(mark.kind != "assumed" for mark in step.marks)
    return bool(step.source) and step.origin != "given" and not isinstance(step.formula, Symbol | None) and not own


def sources_of(step: Step) -> list[str]:
    found = leaves(step.formula) if step.formula else ()
    tables = [leaf.source for leaf in found if isinstance(leaf, Lookup) and leaf.source]
    return tables or [step.source] * is_cited(step)


def step_line(
    context: Context, step: Step, size: Size | None = None, linked: bool = True, stated: Stated | None = None
) -> Line:
    printed = worked(step, context.style)
    remarks = conditions_of(context, step, stated := Stated() if stated is None else stated)
    equation, origin = printed.equation, _origin(step.formula)
    if origin and origin == stated.last_origin:
        again = "(same row)" if isinstance(step.formula, Lookup) else "(likewise)"
        equation = equation._replace(sides=(*equation.sides, boxes.row(boxes.GAP, boxes.word(again))))
    else:
        remarks += remarks_on(context, printed, step.formula, stated)
    stated.last_origin = origin
    if equation.head and equation.head.width > _WIDEST_HEAD:
        equation = Equation(None, (equation.head, *equation.sides))
    if size and size.searched:
        remarks += choice(context, size)
    if step.origin == "default":
        remarks.append(prose(sentence(f"Assumed: {marked(step.marks)}" if marked(step.marks) else "Assumed")))
    elif marks := marked(step.marks):
        remarks.append(prose(f"Note: {marks}."))
    from_table = isinstance(step.formula, Lookup) and step.formula.source
    source: Text = context.cite(step.source) if is_cited(step) and not from_table else ""
    return Line(step_title(step), equation, remarks, source, anchor("value", step.path) if linked else "")


def check_line(context: Context, check: Check, step: Step | None) -> Line:
    style = context.style
    equation = None
    remarks: list[Text] = []
    if step and step.formula and not isinstance(step.formula, Word):
        printed = tested(reduced(step.formula) or step.formula, style, check.comparison)
        equation = printed.equation
        remarks += conditions_of(context, step, set())
        remarks += remarks_on(context, printed, None, set())
    elif check.comparison:
        equation = Equation(None, (compared(check.comparison, style),))
    if context.cases and check.status != "not_checked":
        remarks.append(_by_case(context, check))
    if check.status == "waived":
        remarks.append(f"Waived: {check.reason}")
    elif check.reason:
        remarks.append(prose(why_not(check.reason)))
    if marks := marked(check.marks):
        remarks.append(prose(f"Limit: {marks}."))
    if not remarks and not equation:
        remarks.append("It holds." if check.status == "pass" else "It does not hold.")
    label: list[Inline] = [check_title(check)]
    if step and is_cited(step) and not check.marks:
        label += [" ", context.cite(step.source)]
    return Line(label, equation, remarks, context.outcome(check), anchor("check", check.path))


def choice(context: Context, size: Size) -> list[Text]:
    """Why this entry of the series, and not the one before."""
    style = context.style
    said: list[Inline] = ["No entry of the series passes every check." if size.value is None else _FIRST]
    if needed := size.needed:
        apart = style
        if isinstance(needed.value, float) and isinstance(size.value, float):
            apart = style.apart(needed.value, size.value, needed.measure)
        case = f" in load case {size.needed_case}" if size.needed_case else ""
        said += [
            " ",
            Link(apart.text(needed.value, needed.measure), anchor("value", needed.path)),
            f" is needed{case}.",
        ]
    shown = (
        size.rejected[-3:] if any(isinstance(entry.candidate, str) for entry in size.rejected) else size.rejected[-1:]
    )
    return [said, *(_rejection(context, size, entry) for entry in reversed(shown))]


_FIRST = "Chosen: the first of its series to pass every check."


def _rejection(context: Context, size: Size, entry: Rejection) -> Text:
    candidate = context.style.text(entry.candidate, size.measure)
    opening = f"{candidate} comes closest, but " if size.value is None else f"{candidate} "
    case = f" in load case {entry.case}" if entry.case else ""
    if not entry.check:
        return [f"{opening}is ruled out{case}. ", *prose(sentence(entry.reason))]
    used = "" if entry.utilisation is None else f", at a utilisation of {context.style.utilisation(entry.utilisation)}"
    name = spoken(entry.check.partition(".")[2] or entry.check)
    return [f"{opening}fails the ", Link(f"{name} check", anchor("check", entry.check)), f"{case}{used}."]


def _by_case(context: Context, check: Check) -> Text:
    outcomes = []
    for name, status, utilisation in check.by_case:
        word = spoken(status) if utilisation is None else context.style.utilisation(utilisation)
        outcomes.append(f"{name or 'base design'} {word}")
    if len({outcome[1:] for outcome in check.by_case}) == 1 < len(outcomes):
        return "The same in every load case."
    every = f" By case: {'; '.join(outcomes)}." if len(outcomes) > 1 else ""
    return f"{f'Load case {check.case}' if check.case else 'The base design'} governs.{every}"
