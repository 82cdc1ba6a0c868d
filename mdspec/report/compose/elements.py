"""One element's calculation: its sketch, inputs, working, governing load cases, checks and diagrams."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from mdspec.report.compose.context import Context, anchor, marked, prose, sentence, value_link
from mdspec.report.compose.parts import (
    WORTH_A_TABLE,
    Parts,
    by_part,
    exemplary,
    kind_title,
    part_name,
    part_of,
    tabulated,
)
from mdspec.report.compose.selection import Selection, select
from mdspec.report.compose.steps import Stated, check_line, choice, step_line, step_title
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
from mdspec.report.notation.symbols import symbol
from mdspec.results.record import Element
from mdspec.results.working import Calculation, Step, Symbol

_INPUT_COLUMNS = (Column("Input", 43), Column("Symbol", 11), Column("Value", 20), Column("From", 26))


def element_blocks(context: Context, element: Element, level: int) -> list[Block]:
    calculation = context.working(None).calculation(element.name)
    selection = select(element.name, calculation)
    governing = list(dict.fromkeys(check.case for check in element.checks if check.case))
    sketches, diagrams = _figures(context, element)
    blocks = _opening(context, element, level) + _inputs(context, element, selection) + sketches
    working = _working(context, element, selection.working, calculation, linked=True)
    if unchosen := [size for size in element.sizes if size.value is None]:
        working.append(Lines([Line(size.description, None, choice(context, size)) for size in unchosen]))
    if working:
        blocks += [Heading(4, "Working, base design" if governing else "Working"), *working]
    for case in governing:
        calculation = context.working(case).calculation(element.name)
        if working := _working(context, element, _differing(context, element, case, calculation), calculation, False):
            blocks += [Heading(4, f"What differs in load case {context.case_title(case)}"), *working]
    if element.checks:
        checks = [check_line(context, check, context.working(check.case).check(check.path)) for check in element.checks]
        blocks += [Heading(4, "Checks"), Lines(checks, checks=True)]
    blocks += [Paragraph(prose(sentence(note))) for note in element.notes]
    return blocks + diagrams


def _opening(context: Context, element: Element, level: int) -> list[Block]:
    title = element.title or element.kind_title
    if element.kind_title.casefold() not in title.casefold():
        title += f" ({element.kind_title})"
    status = "" if element.datasheet and element.verdict == "calculated" else element.verdict
    blocks: list[Block] = [Heading(level, f"{element.name}: {title}", anchor("element", element.name), status=status)]
    if not element.library_rule:
        blocks.append(Paragraph("Its rule is this project's own, and not from mdspec's library.", "small"))
    return blocks + [
        Paragraph(["Warning: ", *prose(text)], "warning") for text in context.cautions.get(element.name, ())
    ]


def _figures(context: Context, element: Element) -> tuple[list[Block], list[Block]]:
    """A sketch goes before the working, and a figure with a plot of results after it."""
    sketches: list[Block] = []
    diagrams: list[Block] = []
    case = " (base design)" if context.cases else ""
    for figure in context.working(None).figures(element.name, context.style.system):
        if image := draw(figure, context.style):
            plotted = any(panel.kind == "plot" for panel in figure.children)
            caption = f"{element.name}: {figure.fields['caption']}{case}"
            (diagrams if plotted else sketches).append(Figure(image, caption))
    return sketches, diagrams


def _part_title(element: Element, step: Step) -> str:
    if step.owner == element.name:
        return f"{element.name} as a whole"
    name, title = part_name(step.owner), kind_title(step)
    if name.casefold().startswith(title.casefold()):
        return name
    return title if name.casefold() in title.casefold() and len(name) > 3 else f"{name}: {title}"


def _inputs(context: Context, element: Element, selection: Selection) -> list[Block]:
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
        if len(alike) > 1:
            # A table of numbers cannot say where one is from, so those that were taken over keep their rows.
            listed = [step for step in steps if step.owner in alike and not isinstance(step.formula, Symbol)]
            steps = [step for step in steps if step.owner not in alike or (isinstance(step.formula, Symbol))]
            tables += [Heading(4, kind_title(listed[0])), *tabulated(context, by_part(listed))] if listed else []
        for owner in dict.fromkeys(step.owner for step in steps):
            group = [step for step in steps if step.owner == owner]
            rows += [Row([_part_title(element, group[0])]), *(_input_row(context, step) for step in group)]
    return [Table(_INPUT_COLUMNS, rows), *tables] if rows else tables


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
    return Row([step_title(step), printed, value, origin], anchor("value", step.path))


def _origin(context: Context, path: str) -> list[Inline]:
    value = context.result.values.get(path)
    return [value_link(path, path), ", assumed" * bool(value and value.origin == "default")]


def _borrowed_row(context: Context, read: Symbol) -> Row:
    step = context.working(None).step(read.path)
    value = context.style.text(step.value if step else read.value, read.measure)
    return Row([step_title(step) if step else "", symbol(read.symbol, read.owner), value, _origin(context, read.path)])


def _working(
    context: Context, element: Element, steps: Sequence[Step], calculation: Calculation, linked: bool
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
        examples = exemplary(context, alike, _picked(element, steps)) if len(alike) > 1 else run
        many = len(run) - len(examples) >= WORTH_A_TABLE
        for step in examples if many else run:
            if step.owner != owner:
                owner = step.owner
                lines.append(Line(_part_title(element, step)))
            lines.append(step_line(context, step, sizes.get(step.path), linked, stated))
        if many:
            blocks += [Lines(lines), Paragraph("The same steps, for each of these parts:", "small")]
            blocks += tabulated(context, alike)
            lines, owner = [], ""
    return [*blocks, Lines(lines)] if lines else blocks


def _picked(element: Element, steps: Sequence[Step]) -> list[str]:
    """The parts that the element's own results are taken from, or whose check governs."""
    taken = [step.formula for step in steps if step.owner == element.name and isinstance(step.formula, Symbol)]
    counts = Counter(part_of(read.path.rpartition(".")[0]) for read in taken)
    governing = [part_of(element.governing.path.rpartition(".")[0])] if element.governing else []
    return governing + [part for part, _ in counts.most_common()]


def _differing(context: Context, element: Element, case: str, calculation: Calculation) -> list[Step]:
    """The steps on which the checks that this case governs rest, where they differ from the base design's."""
    base, working = context.working(None), context.working(case)
    steps = {step.path: step for step in (*calculation.inputs, *calculation.steps)}
    governed = {check.path for check in element.checks if check.case == case}
    waiting = [path for step in calculation.checks if step.path in governed for path in step.reads]
    waiting += [size.needed.path for size in element.sizes if size.needed and size.needed_case == case]
    needed: set[str] = set()
    while waiting:
        if (path := waiting.pop()) not in needed:
            needed.add(path)
            waiting += steps[path].reads if path in steps else ()
    inputs, borrowed, shown = select(element.name, calculation)
    outside = [
        step._replace(owner=element.name, formula=read, conditions=(), description=f"{step_title(step)} ({read.path})")
        for read in borrowed
        if (step := working.step(read.path))
    ]
    return [
        step
        for step in (*outside, *inputs, *shown)
        if step.path in needed and ((before := base.step(step.path)) is None or before.value != step.value)
    ]
