"""PDF, through Typst. The document becomes calls of the functions that the template defines."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from mdspec.report import document as model
from mdspec.report.document import Badge, Bar, Block, Document, Image, Inline, Line, Link, Styled, Text
from mdspec.report.formats import Output, file_name, fitted
from mdspec.report.formats.templating import fill
from mdspec.report.formats.typesetter import typeset
from mdspec.report.notation.boxes import Box
from mdspec.report.notation.breaking import lines, pieces
from mdspec.report.notation.typst import string, typst
from mdspec.report.options import Options

_WIDTH, _WIDTH_OF_CHECK = 37.0, 31.0
_LONGEST_NAME, _LONGEST_WORD = 14, 24


def render(document: Document, options: Options, output: Output) -> bytes:
    writer = _Writer(document)
    filters = {"blocks": writer.blocks, "image": writer.image}
    source = fill("report.typ", document, options, output.warnings, _string, filters)
    return typeset({"report.typ": source, **writer.files}, "pdf", output.warnings)[0]


def _string(text: str) -> str:
    """A word too long for a column may break."""
    if len(text) > _LONGEST_NAME:
        text = " ".join(map(_breakable, text.split(" ")))
    return string(text)


def _breakable(word: str) -> str:
    if len(word) <= _LONGEST_NAME:
        return word
    pieces = re.split(r"(?<=[._])(?=[^\W\d])", word)
    return "\u200b".join("\u200b".join(piece) if len(piece) > _LONGEST_WORD else piece for piece in pieces)


def _array(entries: Iterable[str]) -> str:
    return f"({''.join(f'{entry}, ' for entry in entries)})"


def _math(box: Box) -> str:
    return " + ".join(f"box(${typst(piece)}$)" for piece in pieces(box, _WIDTH_OF_CHECK))


def _row(cells: list[str], long: bool) -> str:
    return _array(f"long + {cell} + long" if long else cell for cell in cells) + ",\n"


def _target(anchor: str) -> str:
    return f"target({string(anchor)}) + " if anchor else ""


class _Writer:
    def __init__(self, document: Document) -> None:
        self.anchors = document.anchors
        self.files: dict[str, bytes] = {}

    def image(self, image: Image, width: float, height: float) -> str:
        self.files[file_name(image)] = image.content
        return f'image("{file_name(image)}", width: {fitted(image, width, height)[0]}pt)'

    def blocks(self, blocks: Sequence[Block]) -> str:
        return "\n".join(f"#{self.block(block)}" for block in blocks)

    def block(self, block: Block) -> str:
        if isinstance(block, model.Heading):
            badge = self.inline(Badge(block.status)) if block.status else "none"
            words = f"{string(block.number)}, {_string(block.text)}"
            return f"title-of({block.level}, {words}, {string(block.anchor)}, {badge})"
        if isinstance(block, model.Paragraph):
            return f"paragraph({string(block.style)}, {self.text(block.text)})"
        if isinstance(block, model.Table):
            shares = _array(f"{column.share}fr" for column in block.columns)
            titles = _array(self.text(column.title) for column in block.columns)
            return f"listed({str(block.dense).lower()}, {shares}, {titles},\n{''.join(map(self.row, block.rows))})"
        if isinstance(block, model.Lines):
            width = _WIDTH_OF_CHECK if block.checks else _WIDTH
            return f"working({str(block.checks).lower()},\n{''.join(self.line(line, width) for line in block.lines)})"
        if isinstance(block, model.Figure):
            return f"pictured({self.image(block.image, 480, 620)}, {_string(block.title)})"
        stretches = (
            f"({f'rgb({string(tint)})' if tint else 'none'}, {string(text)})" for tint, text in block.stretches
        )
        return f"listing({_array(stretches)})"

    def row(self, row: model.Row) -> str:
        first, *rest = map(self.text, row.cells)
        return _row([_target(row.anchor) + first, *rest], max(map(len, (first, *rest))) > 1200)

    def line(self, line: Line, width: float) -> str:
        label = _target(line.anchor) + self.text(line.label)
        if line.is_heading:
            return f"({label},),\n"
        work = []
        if line.equation:
            head = f"$display({typst(line.equation.head)})$" if line.equation.head else "none"
            rest = (f"({str(on).lower()}, $display({typst(box)})$)" for on, box in lines(line.equation, width))
            work.append(f"equation({head}, {_array(rest)})")
        work += [f"remark({self.text(remark)})" for remark in line.remarks]
        written = " + ".join(work)
        tall = written.count("$display(") + len(line.remarks) > 12 or len(label) > 600 or len(written) > 20_000
        return _row([label, written, self.text(line.aside)], tall)

    def text(self, text: Text) -> str:
        return " + ".join(["[]", *map(self.inline, model.inlines(text))])

    def inline(self, part: Inline) -> str:
        if isinstance(part, str):
            return _string(part)
        if isinstance(part, Box):
            return _math(part)
        if isinstance(part, Link):
            target = part.target(self.anchors)
            return f"link(label({string(target)}), {_string(part.text)})" if target else _string(part.text)
        if isinstance(part, Styled):
            if part.style == "code":
                # A digest has its column's width, and is to be copied as it is.
                return f"raw({string(part.text) if re.fullmatch('[0-9a-f]{64}', part.text) else _string(part.text)})"
            return f"{part.style}({_string(part.text)})"
        if isinstance(part, Bar):
            return f"used({part.filled:.3f}, {string(part.text)}, {string(part.status)})"
        return f"badge({string(part.status)}, {string(part.text)})"
