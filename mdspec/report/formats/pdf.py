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

_WIDTH, _WIDTH_OF_CHECK = 40.0, 34.0
_ROOM, _LETTERS_ACROSS = 22, 100


def render(document: Document, options: Options, output: Output) -> bytes:
    writer = _Writer(document)
    filters = {"blocks": writer.blocks, "image": writer.image}
    source = fill("report.typ", document, options, output.warnings, _string, filters)
    return typeset({"report.typ": source, **writer.files}, "pdf", output.warnings)[0]


def _string(text: str, room: int = _ROOM) -> str:
    """`room` is how many letters fit on a line. A longer word may break at its joints, or else anywhere."""
    if len(text) > room:
        text = " ".join(_breakable(word, room) if len(word) > room else word for word in text.split(" "))
    return string(text)


def _breakable(word: str, room: int) -> str:
    parts = re.split(r"(?<=[._])(?=[^\W\d])|(?<=[a-z])(?=[A-Z])", word)
    return "\u200b".join("\u200b".join(part) if len(part) > room and "\u00a0" not in part else part for part in parts)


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
            style = "lead" if isinstance(block.text, Styled) and block.text.style == "strong" else block.style
            return f"paragraph({string(style)}, {self.text(block.text)})"
        if isinstance(block, model.Table):
            shares = _array(f"{column.share}fr" for column in block.columns)
            titles = _array(self.text(column.title) for column in block.columns)
            across = _LETTERS_ACROSS * (1.25 if block.dense else 1) / sum(column.share for column in block.columns)
            rooms = [int(column.share * across) for column in block.columns]
            rows = "".join(self.row(row, rooms) for row in block.rows)
            return f"listed({str(block.dense).lower()}, {shares}, {titles},\n{rows})"
        if isinstance(block, model.Lines):
            width = _WIDTH_OF_CHECK if block.checks else _WIDTH
            return f"working({str(block.checks).lower()},\n{''.join(self.line(line, width) for line in block.lines)})"
        if isinstance(block, model.Figure):
            return f"pictured({self.image(block.image, 480, 620)}, {_string(block.title)})"
        stretches = (
            f"({f'rgb({string(tint)})' if tint else 'none'}, {_string(text, _LETTERS_ACROSS)})"
            for tint, text in block.stretches
        )
        return f"listing({_array(stretches)})"

    def row(self, row: model.Row, rooms: list[int]) -> str:
        first, *rest = map(self.text, row.cells, rooms if len(row.cells) > 1 else [_ROOM])
        return _row([_target(row.anchor) + first, *rest], max(map(len, (first, *rest))) > 1200)

    def line(self, line: Line, width: float) -> str:
        label = _target(line.anchor) + self.text(line.label)
        if line.is_heading:
            return f"({label},),\n"
        work = []
        if line.equation:
            head = typst(line.equation.head) if line.equation.head else ""
            used = line.equation.head.width if line.equation.head else 0
            for count, (goes_on, box) in enumerate(lines(line.equation, width)):
                lead = f"std.hide({head})" if count and head else head
                math = f"$display({lead} {'quad ' * goes_on}{typst(box)})$"
                work.append(f"equation({math}, {str(used + box.width > 0.75 * width).lower()})")
        work += [f"remark({self.text(remark)})" for remark in line.remarks]
        written = " + ".join(work)
        tall = len(work) > 12 or len(label) > 600 or len(written) > 20_000
        return _row([label, written, self.text(line.aside)], tall)

    def text(self, text: Text, room: int = _ROOM) -> str:
        return " + ".join(["[]", *(self.inline(part, room) for part in model.inlines(text))])

    def inline(self, part: Inline, room: int = _ROOM) -> str:
        if isinstance(part, str):
            return _string(part, room)
        if isinstance(part, Box):
            return _math(part)
        if isinstance(part, Link):
            target = part.target(self.anchors)
            return f"link(label({string(target)}), {_string(part.text, room)})" if target else _string(part.text, room)
        if isinstance(part, Styled):
            return f"{'raw' if part.style == 'code' else part.style}({_string(part.text, room)})"
        if isinstance(part, Bar):
            return f"used({part.filled:.3f}, {string(part.text)}, {string(part.status)})"
        return f"badge({string(part.status)}, {string(part.text)})"
