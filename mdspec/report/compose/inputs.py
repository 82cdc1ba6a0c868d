"""What goes into an element, and where each value is from."""

from __future__ import annotations

import re

from mdspec.report.compose.context import Context, anchor, marked, prose, separated, spoken, value_link, with_field
from mdspec.report.compose.parts import Parts, by_part, kind_title, part_name, part_title, tabulated
from mdspec.report.compose.selection import Selection
from mdspec.report.compose.steps import step_title
from mdspec.report.document import Block, Column, Heading, Inline, Link, Paragraph, Row, Table, Text
from mdspec.report.notation.boxes import Box
from mdspec.report.notation.symbols import symbol
from mdspec.results.record import Element
from mdspec.results.working import Step, Symbol


def input_blocks(context: Context, element: Element, selection: Selection) -> list[Block]:
    parts = Parts(element.name, selection.inputs)
    families: dict[str, list[Step]] = {"": []}
    for step in selection.inputs:
        families.setdefault(parts.family(step), []).append(step)
    own = families.pop("")
    rows = [_input_row(context, step) for step in own if step.origin != "default"]
    rows += [_borrowed_row(context, read) for read in selection.borrowed]
    rows += [_input_row(context, step) for step in own if step.origin == "default"]
    tables: list[Block] = []
    for steps in families.values():
        alike = by_part(steps)
        if len(alike) > 1 and (listed := [step for step in steps if step.owner in alike]):
            worked_out = [step for step in selection.working if step.is_input and step.kind == listed[0].kind]
            places = {value.path: count for count, value in enumerate(element.values)}
            tables += _side_by_side(context, sorted([*listed, *worked_out], key=lambda step: places.get(step.path, 0)))
            steps = [step for step in steps if step.owner not in alike]
        for owner in dict.fromkeys(step.owner for step in steps):
            group = [step for step in steps if step.owner == owner]
            rows += [Row([part_title(element.name, group[0])]), *(_input_row(context, step) for step in group)]
    if not rows:
        return tables
    widest = max([cell.width for row in rows for cell in row.cells[1:2] if isinstance(cell, Box)], default=0)
    room = min(max(9, 2 * widest + 1), 26)
    return [
        Table([Column("Input", 54 - room), Column("Symbol", room), Column("Value", 18), Column("From", 28)], rows),
        *tables,
    ]


def _side_by_side(context: Context, steps: list[Step]) -> list[Block]:
    """Parts of one kind in one table."""
    titles = {part_name(step.owner): step.owner_title for step in steps}
    titled = len(set(titles.values())) > 1
    heading = spoken(re.split(r"\W", steps[0].kind)[-1]).strip().capitalize() if titled else kind_title(steps[0])
    blocks = [Heading(4, heading), *tabulated(context, by_part(steps))]
    if titled:
        blocks.append(Paragraph("; ".join(f"{name}: {title}" for name, title in titles.items()) + ".", "footnote"))
    origins: list[list[Inline]] = [
        [f"{part_name(step.owner)}: ", *prose(f"`{step.name}` is "), value_link(step.formula.path, step.formula.path)]
        for step in steps
        if isinstance(step.formula, Symbol) and step.formula.path
    ]
    return [*blocks, Paragraph([*separated(origins, "; "), "."], "footnote")] if origins else blocks


def _input_row(context: Context, step: Step) -> Row:
    origin: list[Inline] = ["Given"]
    if step.origin == "default":
        origin = prose(f"Assumed: {marks}" if (marks := marked(step.marks)) else "Assumed")
    if isinstance(step.formula, Symbol) and step.formula.path:
        assumed = [*origin, ", as "] if step.origin == "default" else []
        origin = [*assumed, *_origin(context, step.formula.path)]
    value: Text = context.style.text(step.value, step.measure)
    if isinstance(step.value, str) and step.value in context.result.elements:
        value = Link(step.value, anchor("element", step.value))
    printed = symbol(step.symbol or step.name) if step.measure else ""
    is_choice = isinstance(step.value, str) and isinstance(value, str)
    title = with_field(step_title(step), step.name) if is_choice else step_title(step)
    return Row([title, printed, value, origin], anchor("value", step.path))


def _origin(context: Context, path: str) -> list[Inline]:
    value = context.result.values.get(path)
    return [value_link(path, path), ", assumed" * bool(value and value.origin == "default")]


def _borrowed_row(context: Context, read: Symbol) -> Row:
    step = context.working(None).step(read.path)
    value = context.style.text(step.value if step else read.value, read.measure)
    return Row([step_title(step) if step else "", symbol(read.symbol, read.owner), value, _origin(context, read.path)])
