"""One line of working: a step with its remarks, a size with its choice, a check with its verdict."""

from __future__ import annotations

from mdspec.report.compose.context import Context, anchor, brief, marked, prose, sentence, separated, spoken, why_not
from mdspec.report.compose.selection import telling
from mdspec.report.compose.summary import check_title
from mdspec.report.document import Inline, Line, Link, Text
from mdspec.report.notation import boxes
from mdspec.report.notation.boxes import Box, Equation
from mdspec.report.notation.calculator import reading
from mdspec.report.notation.equations import (
    EQUALS,
    Worked,
    compared,
    condition,
    leaves,
    reduced,
    tested,
    valued,
    worked,
)
from mdspec.report.notation.formulas import Printer
from mdspec.report.notation.symbols import symbol
from mdspec.results.record import Check, Rejection, Size
from mdspec.results.working import Call, Formula, Found, Lookup, Operation, Step, Symbol, Word

_MOST_ARGUMENTS = 8


class Stated(set[object]):
    """What the steps so far have said, and the next need not repeat: conditions and conversions."""

    last_origin: object = None


def _origin(formula: Formula | None) -> object:
    """Of a value that is read straight from a table's row or from a solution."""
    if isinstance(formula, Lookup) and len(formula.rows) == 1:
        return formula.title, formula.keys, formula.rows[0][:-1]
    return (formula.method, formula.arguments) if isinstance(formula, Found) else None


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
    remarks = _conditions(context, step, stated := Stated() if stated is None else stated)
    equation, origin = printed.equation, _origin(step.formula)
    if origin and origin == stated.last_origin:
        again = "(same row)" if isinstance(step.formula, Lookup) else "(likewise)"
        equation = equation._replace(sides=(*equation.sides, boxes.row(boxes.GAP, boxes.word(again))))
    else:
        remarks += _remarks(context, printed, step.formula, stated)
    stated.last_origin = origin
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
        remarks += _conditions(context, step, set())
        remarks += _remarks(context, printed, None, set())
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


def _conditions(context: Context, step: Step, stated: set[object]) -> list[Text]:
    if not step.conditions:
        return []
    fresh = [test for test in telling(step.conditions) if test not in stated]
    stated.update(fresh)
    tests = [condition(test, context.style) for test in dict.fromkeys(fresh)]
    return [["Since ", *separated(tests, " and "), "."]] if tests else []


def _remarks(context: Context, printed: Worked, whole: Formula | None, stated: set[object]) -> list[Text]:
    remarks: list[Text] = []
    if printed.taken:
        taken = list(dict.fromkeys(printed.taken))
        for each in taken:
            inner = (leaf for _, key in (each.keys if isinstance(each, Lookup) else ()) for leaf in leaves(key))
            taken += [leaf for leaf in inner if isinstance(leaf, Lookup) and leaf not in taken]
        rows: dict[object, list[Lookup]] = {}
        for each in taken:
            if isinstance(each, Lookup):
                rows.setdefault((each.title, each.keys, tuple(row[:-1] for row in each.rows)), []).append(each)
        remarks += [_looked_up(context, lookups) for lookups in rows.values()]
        remarks += [_found(context, each, each is whole) for each in taken if isinstance(each, Found)]
    if fresh := [conversion for conversion in printed.conversions if conversion not in stated]:
        stated.update(fresh)
        remarks.append(["With ", *separated(fresh, "; "), "."])
    return remarks


def _looked_up(context: Context, lookups: list[Lookup]) -> Text:
    """Values from the same row, or from between the same two."""
    first = lookups[0]
    cited: list[Inline] = [" ", context.cite(first.source)] if first.source else []
    said: list[Inline] = [f"From the table “{first.title}”", *cited]
    if keys := [_key(context, first, *key) for key in first.keys if isinstance(reading(key[1]), float)]:
        said += [", for ", *separated(keys, " and ")]
    between = f"{context.style.separator} "
    columns = range(len(first.columns) - 1)
    fixed = [column for column in columns if len(first.rows) == 1 or len({row[column] for row in first.rows}) == 1]
    rows = [
        (
            between.join(_cell(context, first, place, column) for column in columns if column not in fixed),
            between.join(_cell(context, lookup, place, -1) for lookup in lookups),
        )
        for place in range(len(first.rows))
    ]
    shared = between.join(_cell(context, first, 0, column) for column in fixed) if rows else ""
    if len(rows) == 1:
        said.append(f". Row: {shared} → {rows[0][1]}." if shared else f": {rows[0][1]}.")
    elif rows:
        ends = " and ".join(f"({keys} → {values})" for keys, values in rows)
        said.append(f"{shared and f' and {shared}'}. Interpolated between {ends}.")
    return said


def _key(context: Context, lookup: Lookup, name: str, key: Formula) -> Box:
    """A limit on it is printed only where it acts."""
    if isinstance(key, Call) and key.function == "clamp" and reading(key) == reading(key.arguments[0]):
        key = key.arguments[0]
    measure = next((measure for heading, measure in lookup.columns if heading.split(" ")[0] == name), None)
    if measure is None or not isinstance(key, Operation | Call):
        return valued(key, context.style)
    return boxes.row(valued(key, context.style), EQUALS, context.style.box(reading(key), measure))


def _cell(context: Context, lookup: Lookup, place: int, column: int) -> str:
    heading, measure = lookup.columns[column]
    name = f"{heading} =" if len(heading) < 3 or heading[-1:].isdigit() else spoken(heading)
    return f"{name} {context.style.text(lookup.rows[place][column], measure)}".lstrip(" =")


def _found(context: Context, found: Found, alone: bool) -> Text:
    style = context.style
    said: list[Inline] = [*prose(sentence(found.method).removesuffix("."))]
    if not alone:
        said = [style.box(found.value, found.measure), ": ", *prose(found.method)]
    if equations := [Printer(style).box(formula) for name, formula in found.arguments if not name]:
        said += [" ", *separated(equations, "; ")]
    named = [_argument(context, name, formula) for name, formula in found.arguments if name]
    if 0 < len(named) <= _MOST_ARGUMENTS:
        said += [", with ", *separated(named, "; ")]
    return [*said, "."]


def _argument(context: Context, name: str, formula: Formula) -> list[Inline]:
    printed = valued(formula, context.style)
    return [printed] if isinstance(formula, Symbol) and formula.measure else [symbol(name), " = ", printed]
