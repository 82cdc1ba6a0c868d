"""What is said under a step: why its branch applies, and where a value in it is from."""

from __future__ import annotations

import math

from mdspec.report.compose.context import Context, prose, sentence, separated, spoken
from mdspec.report.compose.selection import telling
from mdspec.report.document import Inline, Text
from mdspec.report.notation import boxes
from mdspec.report.notation.boxes import Box
from mdspec.report.notation.calculator import reading
from mdspec.report.notation.equations import (
    EQUALS,
    Worked,
    condition,
    leaves,
    reduced,
    valued,
)
from mdspec.report.notation.formulas import Printer
from mdspec.report.notation.symbols import symbol
from mdspec.results.working import Call, Formula, Found, Lookup, Operation, Step, Symbol

_MOST_ARGUMENTS = 8


def conditions_of(context: Context, step: Step, stated: set[object]) -> list[Text]:
    if not step.conditions:
        return []
    fresh = [test for test in telling(step.conditions) if test not in stated]
    stated.update(fresh)
    tests = [condition(test, context.style) for test in dict.fromkeys(fresh)]
    return [["Since ", *separated(tests, " and "), "."]] if tests else []


def remarks_on(context: Context, printed: Worked, whole: Formula | None, stated: set[object]) -> list[Text]:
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
        remarks += [_found(context, each, each is whole) for each in taken if isinstance(each, Found) and each.method]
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
    if lookup.rows[place][column] == math.inf and heading.endswith((" up to", " below")):
        return f"{spoken(heading.split(' ')[0])} with no upper limit"
    name = f"{heading} =" if len(heading) < 3 or heading[-1:].isdigit() else spoken(heading)
    return f"{name} {context.style.text(lookup.rows[place][column], measure)}".lstrip(" =")


def _found(context: Context, found: Found, alone: bool) -> Text:
    style = context.style
    said: list[Inline] = [*prose(sentence(found.method).removesuffix("."))]
    if not alone:
        said = [style.box(found.value, found.measure), ": ", *prose(found.method)]
    if equations := [formula for name, formula in found.arguments if not name]:
        readable = all(reduced(formula) == formula for formula in equations)
        said += [" ", *(separated(map(Printer(style).box, equations), "; ") if readable else ["every condition holds"])]
    named = [_argument(context, name, formula) for name, formula in found.arguments if name]
    if 0 < len(named) <= _MOST_ARGUMENTS:
        said += [", with ", *separated(named, "; ")]
    return [*said, "."]


def _argument(context: Context, name: str, formula: Formula) -> list[Inline]:
    printed = valued(formula, context.style)
    return [printed] if isinstance(formula, Symbol) and formula.measure else [symbol(name), " = ", printed]
