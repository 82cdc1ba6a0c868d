"""One element's calculation: its sketch, inputs, working, governing load cases, checks and diagrams."""

from __future__ import annotations

from collections.abc import Sequence

from mdspec.report.compose.context import Context, anchor, marked, prose, sentence
from mdspec.report.compose.steps import check_line, choice, step_line, step_title
from mdspec.report.document import (
    Block,
    Column,
    Figure,
    Heading,
    Inline,
    Line,
    Lines,
    Link,
    Paragraph,
    Row,
    Table,
    Text,
)
from mdspec.report.figures import draw
from mdspec.report.notation.equations import leaves
from mdspec.report.notation.symbols import symbol
from mdspec.results.record import Element
from mdspec.results.working import Calculation, Constant, Step, Symbol, Word

_INPUT_COLUMNS = (Column("Input", 44), Column("Symbol", 11), Column("Value", 21), Column("From", 24))


def element_blocks(context: Context, element: Element, level: int) -> list[Block]:
    calculation = context.working(None).calculation(element.name)
    title = f"{element.name}: {element.title or element.kind_title}"
    status = "" if element.datasheet and element.verdict == "calculated" else element.verdict
    blocks: list[Block] = [Heading(level, title, anchor("element", element.name), status=status)]
    about = [sentence(element.kind_title)] if element.title else []
    if not element.library_rule:
        about.append("Its rule is this project's own, and not from mdspec's library.")
    if about:
        blocks.append(Paragraph(" ".join(about), "small"))
    blocks += [Paragraph(["Warning: ", *prose(text)], "warning") for text in context.cautions.get(element.name, ())]
    sketches, diagrams = _figures(context, element)
    blocks += sketches
    if rows := _inputs(context, element, calculation):
        blocks.append(Table(_INPUT_COLUMNS, rows))
    if lines := _working(context, element, calculation):
        blocks += [Heading(4, "Working, base design" if context.cases else "Working"), Lines(lines)]
    for case in dict.fromkeys(check.case for check in element.checks if check.case):
        if lines := _case_working(context, element, case):
            blocks += [Heading(4, f"What differs in load case {context.case_title(case)}"), Lines(lines)]
    if element.checks:
        checks = [check_line(context, check, context.working(check.case).check(check.path)) for check in element.checks]
        blocks += [Heading(4, "Checks"), Lines(checks, checks=True)]
    blocks += [Paragraph(prose(sentence(note))) for note in element.notes]
    return blocks + diagrams


def _figures(context: Context, element: Element) -> tuple[list[Block], list[Block]]:
    """A sketch goes before the working, and a figure with a plot of results after it."""
    sketches: list[Block] = []
    diagrams: list[Block] = []
    case = " (base design)" if context.cases else ""
    for figure in context.working(None).figures(element.name, context.style.system):
        if image := draw(figure, context.style):
            plotted = any(panel.kind == "plot" for panel in figure.children)
            (diagrams if plotted else sketches).append(
                Figure(image, f"{element.name}: {figure.fields['caption']}{case}")
            )
    return sketches, diagrams


def _is_plain(step: Step) -> bool:
    """An input that needs no equation."""
    return step.is_input and (step.formula is None or isinstance(step.formula, Constant | Word | Symbol))


def _inputs(context: Context, element: Element, calculation: Calculation) -> list[Row]:
    rows: list[Row] = []
    groups: dict[str, list[Step]] = {element.name: []}
    for step in calculation.inputs:
        if _is_plain(step):
            groups.setdefault(step.owner, []).append(step)
    for owner, steps in groups.items():
        if owner != element.name:
            rows.append(Row([steps[0].owner_title or owner]))
        rows += [_input_row(context, step) for step in steps]
        if owner == element.name:
            rows += [_borrowed_row(context, read) for read in _borrowed(element, calculation)]
    return rows


def _input_row(context: Context, step: Step) -> Row:
    origin: list[Inline] = ["Given"]
    if step.origin == "default":
        origin = prose(f"Assumed: {marks}" if (marks := marked(step.marks)) else "Assumed")
    elif isinstance(step.formula, Symbol):
        origin = [Link(step.formula.path, anchor("value", step.formula.path))]
    value: Text = context.style.text(step.value, step.measure)
    if isinstance(step.value, str) and step.value in context.result.elements:
        value = Link(step.value, anchor("element", step.value))
    printed = symbol(step.symbol or step.name) if step.measure or step.symbol not in ("", step.name) else ""
    return Row([step_title(step), printed, value, origin], anchor("value", step.path))


def _borrowed(element: Element, calculation: Calculation) -> list[Symbol]:
    """What its formulas read from other declarations, unless a step is nothing but that."""
    found: dict[str, Symbol] = {}
    for step in (*calculation.inputs, *calculation.steps, *calculation.checks):
        if step.formula is not None and not isinstance(step.formula, Symbol):
            for leaf in leaves(step.formula):
                if isinstance(leaf, Symbol) and leaf.path and leaf.path.partition(".")[0] != element.name:
                    found.setdefault(leaf.path, leaf)
    return list(found.values())


def _borrowed_row(context: Context, read: Symbol) -> Row:
    step = context.working(None).step(read.path)
    origin: list[Inline] = [Link(read.path, anchor("value", read.path))]
    if step and step.origin == "default":
        origin.append(", assumed")
    value = context.style.text(read.value, read.measure)
    return Row([step_title(step) if step else "", symbol(read.symbol, read.owner), value, origin])


def _working(context: Context, element: Element, calculation: Calculation) -> list[Line]:
    sizes = {size.path: size for size in element.sizes}
    steps = [step for step in calculation.inputs if not _is_plain(step)] + list(calculation.steps)
    lines = _grouped(element, [(step, step_line(context, step, sizes.get(step.path))) for step in steps])
    unchosen = [size for size in element.sizes if size.value is None]
    return lines + [
        Line(size.description, None, choice(context, size), "", anchor("value", size.path)) for size in unchosen
    ]


def _grouped(element: Element, lines: Sequence[tuple[Step, Line]]) -> list[Line]:
    """With a heading wherever the steps go over to another part."""
    grouped, owner = [], element.name
    for step, line in lines:
        if step.owner != owner:
            owner = step.owner
            grouped.append(Line(step.owner_title or owner if owner != element.name else f"{element.name}, as a whole"))
        grouped.append(line)
    return grouped


def _case_working(context: Context, element: Element, case: str) -> list[Line]:
    """The steps on which the checks that it governs rest, where they differ from the base design's."""
    base, working = context.working(None), context.working(case)
    calculation = working.calculation(element.name)
    steps = {step.path: step for step in (*calculation.inputs, *calculation.steps)}
    governed = {check.path for check in element.checks if check.case == case}
    waiting = [path for step in calculation.checks if step.path in governed for path in step.reads]
    waiting += [size.needed.path for size in element.sizes if size.needed and size.needed_case == case]
    needed: set[str] = set()
    while waiting:
        if (path := waiting.pop()) not in needed:
            needed.add(path)
            step = steps.get(path) or (working.step(path) if path.startswith(f"{element.name}.") else None)
            waiting += step.reads if step else ()
    changed = [
        step
        for path, step in steps.items()
        if path in needed and ((before := base.step(path)) is None or before.value != step.value)
    ]
    return _grouped(element, [(step, step_line(context, step, linked=False)) for step in changed])
