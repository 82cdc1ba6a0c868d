"""One self-contained page, with MathML."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from html import escape as _escape

from mdspec.report import document as model
from mdspec.report.document import Badge, Bar, Block, Document, Inline, Line, Link, Styled, Text
from mdspec.report.formats import Output, data_address, fitted
from mdspec.report.formats.templating import fill
from mdspec.report.notation.boxes import Box, Equation
from mdspec.report.notation.breaking import pieces
from mdspec.report.notation.mathml import mathml
from mdspec.report.options import Options

_WIDE, _NARROW = 30.0, 20.0
"""Ems that an equation has on paper, and on a phone."""
_TAGS = {"strong": ("<b>", "</b>"), "faint": ('<span class="faint">', "</span>"), "code": ("<code>", "</code>")}

escape = lru_cache(maxsize=4096)(_escape)


def render(document: Document, options: Options, output: Output) -> bytes:
    filters = {"blocks": _Writer(document.anchors).blocks, "address": data_address, "css": _css_string}
    return fill("report.html", document, options, output.warnings, escape, filters)


def _css_string(text: str) -> str:
    return '"' + "".join(c if c.isalnum() or c in " .-·" else f"\\{ord(c):06x} " for c in text) + '"'


@lru_cache(maxsize=4096)
def _math(box: Box, taken: float = 0.0) -> str:
    """In pieces between which the line may break. Where a phone needs smaller ones, the style sheet picks."""
    if box.width <= _NARROW - taken:
        return mathml(box)
    wide, narrow = (pieces(box, max(width - taken, 10)) for width in (_WIDE, _NARROW))
    written = f'<span class="pieces">{"".join(map(mathml, wide))}</span>'
    if wide == narrow:
        return written
    return written.replace("pieces", "pieces wide", 1) + (
        f'<span class="pieces narrow">{"".join(map(mathml, narrow))}</span>'
    )


@lru_cache(maxsize=1024)
def _equation(equation: Equation) -> str:
    head, sides = equation
    if head is None or head.width > _NARROW / 3:
        return f'<div class="sides">{"".join([_math(side) for side in (head, *sides) if side])}</div>'
    written = "".join([_math(side, head.width) for side in sides])
    return f'<div class="equation">{mathml(head)}<div class="sides">{written}</div></div>'


def _id(anchor: str) -> str:
    return f' id="{escape(anchor)}"' if anchor else ""


class _Writer:
    def __init__(self, anchors: set[str]) -> None:
        self.anchors = anchors

    def blocks(self, blocks: Sequence[Block]) -> str:
        return "\n".join([self.block(block) for block in blocks])

    def block(self, block: Block) -> str:
        if isinstance(block, model.Heading):
            tag = f"h{block.level + 1}"
            number = f'<span class="number">{block.number}</span> ' if block.number else ""
            badge = f" {self.inline(Badge(block.status))}" if block.status else ""
            return f"<{tag}{_id(block.anchor)}>{number}{escape(block.text)}{badge}</{tag}>"
        if isinstance(block, model.Paragraph):
            return f'<p class="{block.style}">{self.text(block.text)}</p>'
        if isinstance(block, model.Table):
            return self.table(block)
        if isinstance(block, model.Lines):
            lines = "\n".join([self.line(line) for line in block.lines])
            return f'<div class="{"lines checks" if block.checks else "lines"}">\n{lines}\n</div>'
        if isinstance(block, model.Figure):
            width, height = (round(side * 1.6) for side in fitted(block.image, 480, 620))
            image = f'<img src="{data_address(block.image)}" width="{width}" height="{height}"'
            printed = f'style="--printed:{width / 1.6:.0f}pt"'
            caption = f"<figcaption>{escape(block.title)}</figcaption>"
            return f'<figure>{image} {printed} alt="{escape(block.caption)}">{caption}</figure>'
        code = (
            f'<span style="color:{escape(colour)}">{escape(text)}</span>' if colour else escape(text)
            for colour, text in block.stretches
        )
        return f"<pre>{''.join(code)}</pre>"

    def table(self, table: model.Table) -> str:
        total = sum(column.share for column in table.columns)
        titles = [self.text(column.title) for column in table.columns]
        head = "".join(
            f'<th style="width:{100 * column.share / total:.0f}%">{title}</th>'
            for column, title in zip(table.columns, titles, strict=True)
        )
        stacks = len(titles) > 4 and not table.dense and "<" not in "".join(titles)
        opening = [f'<td data-title="{title}">' if stacks and title else "<td>" for title in titles]
        rows = []
        for cells, anchor in table.rows:
            if len(cells) == 1 < len(titles):
                written = f'<th colspan="{len(titles)}">{self.text(cells[0])}</th>'
            else:
                written = "".join([f"{tag}{self.text(cell)}</td>" for tag, cell in zip(opening, cells, strict=True)])
            rows.append(f"<tr{_id(anchor)}>{written}</tr>\n")
        kind = ' class="stacks"' if stacks else ' class="folds"' if len(titles) == 4 and not table.dense else ""
        written = f"<table{kind}><thead><tr>{head}</tr></thead><tbody>\n{''.join(rows)}</tbody></table>"
        return f'<div class="dense" style="--columns:{total:.1f}">{written}</div>' if table.dense else written

    def line(self, line: Line) -> str:
        if line.is_heading:
            return f'<div class="group"{_id(line.anchor)}>{self.text(line.label)}</div>'
        work = _equation(line.equation) if line.equation else ""
        work += "".join([f'<p class="remark">{self.text(remark)}</p>' for remark in line.remarks])
        return (
            f'<div class="line"{_id(line.anchor)}><div class="label">{self.text(line.label)}</div>'
            f'<div class="work">{work}</div><div class="aside">{self.text(line.aside)}</div></div>'
        )

    def text(self, text: Text) -> str:
        return "".join([self.inline(part) for part in text]) if isinstance(text, list) else self.inline(text)

    def inline(self, part: Inline) -> str:
        if isinstance(part, str):
            return escape(part).replace("\n", "<br>")
        if isinstance(part, Box):
            return _math(part)
        if isinstance(part, Link):
            target = part.target(self.anchors)
            return f'<a href="#{escape(target)}">{escape(part.text)}</a>' if target else escape(part.text)
        if isinstance(part, Styled):
            return self.inline(part.text).join(_TAGS[part.style])
        if isinstance(part, Bar):
            bar = f'<span class="bar {part.status}"><span style="width:{100 * part.filled:.0f}%"></span></span>'
            return f'<span class="used">{bar}{escape(part.text)}</span>'
        return f'<span class="badge {part.status}">{part.text}</span>'
