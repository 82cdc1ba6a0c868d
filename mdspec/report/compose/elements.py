"""One element's calculation: its sketch, inputs, working, governing load cases, checks and diagrams."""

from __future__ import annotations

from collections.abc import Sequence

from mdspec.report.compose.cases import differs
from mdspec.report.compose.context import Context, anchor, prose, sentence
from mdspec.report.compose.inputs import input_blocks
from mdspec.report.compose.parts import (
    WORTH_A_TABLE,
    Parts,
    by_part,
    exemplary,
    part_of,
    part_title,
    tabulated,
)
from mdspec.report.compose.selection import Selection, select
from mdspec.report.compose.steps import Stated, check_line, choice, step_line, step_title
from mdspec.report.document import (
    Block,
    Figure,
    Heading,
    Line,
    Lines,
    Paragraph,
)
from mdspec.report.figures import draw
from mdspec.results.record import Element
from mdspec.results.working import Calculation, Step, Symbol


def element_blocks(context: Context, element: Element, level: int) -> list[Block]:
    calculation = context.working(None).calculation(element.name)
    selection = select(element.name, calculation)
    governing = context.needed_in_cases(element.name)
    sketches, diagrams = _figures(context, element)
    blocks = _opening(context, element, level) + input_blocks(context, element, selection) + sketches
    working = _working(context, element, selection.working, calculation, base=True)
    if unchosen := [size for size in element.sizes if size.value is None]:
        working.append(Lines([Line(size.description, None, choice(context, size)) for size in unchosen]))
    if working:
        blocks += [Heading(4, "Working, base design" if governing else "Working"), *working]
    for case in governing:
        calculation = context.working(case).calculation(element.name)
        differing = _differing(context, element, case, calculation, selection)
        if working := _working(context, element, differing, calculation, base=False):
            blocks += [Heading(4, f"What differs in load case {context.case_title(case)}"), *working]
    if element.checks:
        checks = [check_line(context, check, context.working(check.case).check(check.path)) for check in element.checks]
        blocks += [Heading(4, "Checks"), Lines(checks, checks=True)]
    blocks += [Paragraph(prose(sentence(note))) for note in element.notes]
    return blocks + diagrams


def _opening(context: Context, element: Element, level: int) -> list[Block]:
    title = element.title or element.kind_title
    if not element.datasheet and element.kind_title.casefold() not in title.casefold():
        title += f" ({element.kind_title})"
    status = "" if element.datasheet and element.verdict == "calculated" else element.verdict
    blocks: list[Block] = [Heading(level, f"{element.name}: {title}", anchor("element", element.name), status=status)]
    if not element.library_rule:
        blocks.append(Paragraph("Its rule is this project's own, and not from mdspec's library.", "small"))
    return blocks + [
        Paragraph(["Warning: ", *prose(text)], "warning") for text in context.cautions.get(element.name, ())
    ]


def _figures(context: Context, element: Element) -> tuple[list[Block], list[Block]]:
    """A figure that starts with a sketch goes before the working, and one that only plots results after it."""
    sketches: list[Block] = []
    diagrams: list[Block] = []
    case = " (base design)" if context.cases else ""
    for figure in context.working(None).figures(element.name, context.style.system):
        if image := draw(figure, context.style):
            plotted = figure.children[0].kind == "plot"
            caption = f"{element.name}: {figure.fields['caption']}{case}"
            (diagrams if plotted else sketches).append(Figure(image, caption))
    return sketches, diagrams


def _working(
    context: Context, element: Element, steps: Sequence[Step], calculation: Calculation, base: bool
) -> list[Block]:
    """Of many parts that are alike, each formula is worked once, and the values of all are tabulated."""
    everything = list({step.path: step for step in (*calculation.inputs, *calculation.steps)}.values())
    everything += [step for step in steps if not step.path.startswith(f"{element.name}.")]
    sizes = {size.path: size for size in element.sizes}
    blocks: list[Block] = []
    lines: list[Line] = []
    owner = element.name
    stated = Stated()
    for run in Parts(element.name, everything).runs(steps, everything):
        alike = by_part(run)
        examples = exemplary(alike, _picked(element, calculation), variants=base) if len(alike) > 1 else run
        many = len(run) - len(examples) >= WORTH_A_TABLE
        for step in examples if many else run:
            if step.owner != owner:
                owner = step.owner
                lines.append(Line(part_title(element.name, step)))
            lines.append(step_line(context, step, sizes.get(step.path), base, stated))
        if many:
            blocks += [Lines(lines), Paragraph("The same steps, for each of these parts:", "small")]
            blocks += tabulated(context, alike, everything)
            lines, owner = [], ""
    return [*blocks, Lines(lines)] if lines else blocks


def _picked(element: Element, calculation: Calculation) -> list[str]:
    """The parts whose check governs, or that the element's own results are taken from; the most telling first."""
    taken = {
        step.path: part_of(step.formula.path.rpartition(".")[0])
        for step in calculation.steps
        if step.owner == element.name and isinstance(step.formula, Symbol)
    }
    checks = {step.path: step for step in calculation.checks}
    worst = sorted(element.checks, key=lambda check: -(check.utilisation or 0))
    steps = [checks[check.path] for check in worst if check.path in checks]
    picked = [part for step in steps for part in (part_of(step.owner), *map(taken.get, step.reads)) if part]
    return picked + list(taken.values())


def _differing(context: Context, element: Element, case: str, calculation: Calculation, base: Selection) -> list[Step]:
    """The steps that matter in this case, where the base design has another value or did not need one."""
    working, needed = context.working(case), context.needed_in_cases(element.name)[case]
    printed = {each.path for listed in base for each in listed}
    inputs, borrowed, shown = select(element.name, calculation)
    outside = [
        step._replace(owner=element.name, formula=read, conditions=(), description=f"{step_title(step)} ({read.path})")
        for read in borrowed
        if (step := working.step(read.path))
    ]
    return [
        step
        for step in (*outside, *inputs, *shown)
        if step.path in needed and (step.path not in printed or differs(step, context.working(None)))
    ]
