"""The calculations, in the spec's order, with its chapters, notes and pictures."""

from __future__ import annotations

import re
from textwrap import dedent

from mdspec.report.compose.context import Context
from mdspec.report.compose.elements import element_blocks
from mdspec.report.compose.steps import check_line, step_line, step_title
from mdspec.report.document import Block, Figure, Heading, Line, Lines, Paragraph
from mdspec.report.pictures import picture
from mdspec.results.record import Item


def calculations(context: Context) -> list[Block]:
    result = context.result
    blocks: list[Block] = []
    level, previous, in_element = 2, "", False
    for count, item in enumerate(result.items, 1):
        if item.kind == "chapter":
            blocks.append(Heading(2, item.text, f"chapter-{count}"))
            level, in_element = 3, False
        elif item.kind == "note":
            blocks += _paragraphs(item.text)
        elif item.kind == "picture":
            blocks.append(Figure(picture(result.pictures[item.path], item.path, context.warnings), item.text))
        elif item.kind == "element":
            blocks += element_blocks(context, result.elements[item.text], level)
            in_element = True
        elif lines := _lines(context, item):
            if previous == item.kind and isinstance(last := blocks[-1], Lines):
                blocks[-1] = last._replace(lines=[*last.lines, *lines])
            else:
                title = "Values" if item.kind == "let" else "Requirements"
                introduced = item.kind == "let" and level == 3 and previous in ("chapter", "note") and not in_element
                blocks += [Heading(level, title, f"{title.lower()}-{count}")] * (not introduced)
                blocks.append(Lines(lines, item.kind == "require"))
        previous = item.kind
    written = {item.text for item in result.items if item.kind == "element"}
    if others := [element for name, element in result.elements.items() if name not in written]:
        blocks += [Heading(2, "Library data", "library")] * (level == 3)
        blocks += [block for element in others for block in element_blocks(context, element, level)]
    return [Heading(1, "Calculations", "calculations"), *blocks] if blocks else []


def _paragraphs(note: str) -> list[Block]:
    """A blank line starts a paragraph. Other line ends are kept only before an entry of a list."""
    paragraphs = re.split(r"\n\s*\n", dedent(note).strip())
    return [Paragraph(re.sub(r"\s*\n\s*+(?![-*•] |\d+[.)] )", " ", text), "note") for text in paragraphs if text]


def _lines(context: Context, item: Item) -> list[Line]:
    if item.kind == "let":
        step = context.working(None).step(item.text)
        lines = [step_line(context, step)] if step else []
        for case in context.needed_in_cases(item.text):
            if (again := context.working(case).step(item.text)) and again.formula:
                line = step_line(context, again, linked=False)
                lines.append(line._replace(label=f"{step_title(again)}, in load case {case}"))
        return lines
    check = context.result.checks[item.text]
    line = check_line(context, check, context.working(check.case).check(check.path))
    label = f"{check.path}: {check.description}" if check.description else check.path
    return [line._replace(label=label)]
