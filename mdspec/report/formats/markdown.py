"""Markdown as GitHub and GitLab render it, with its figures in a folder beside it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from urllib.parse import quote

from mdspec.report import document as model
from mdspec.report.document import Badge, Bar, Block, Document, Image, Inline, Line, Link, Styled, Text
from mdspec.report.formats import Output, data_address, file_name
from mdspec.report.formats.templating import fill
from mdspec.report.notation.boxes import Box
from mdspec.report.notation.breaking import lines, pieces
from mdspec.report.notation.plain import plain
from mdspec.report.notation.tex import tex
from mdspec.report.options import Options

_WIDTH = 34.0
_BAR_CELLS = 8
# What could start markup, a link, a mention or an emoji; then what could start a list or a heading.
_MARKUP = re.compile(r"[\\`*\[\]<>|~$&#!{}]|(?<![^\W_])_|_(?![^\W_])|:(?=[/\w])|(?<=www)\.|@|^[-+=]|(?<=\d)[.)](?= )")


def render(document: Document, options: Options, output: Output) -> bytes:
    output.owns_folder = True
    writer = _Writer(document, output)
    filters = {"blocks": writer.blocks, "address": writer.address}
    return fill("report.md", document, options, output.warnings, escape, filters)


def escape(text: str) -> str:
    return "<br>".join(_MARKUP.sub(r"\\\g<0>", line) for line in text.split("\n"))


def _math(box: Box, before: str = "") -> str:
    return f"$`{before}{tex(box).strip()}`$"


def _row(cells: Sequence[str]) -> str:
    return f"| {' | '.join(cells)} |"


class _Writer:
    def __init__(self, document: Document, output: Output) -> None:
        self.anchors, self.output = document.anchors, output

    def address(self, image: Image) -> str:
        if self.output.folder is None:
            return data_address(image)
        self.output.figures[file_name(image)] = image.content
        return f"{quote(self.output.folder)}/{file_name(image)}"

    def blocks(self, blocks: Sequence[Block]) -> str:
        return "\n\n".join(self.block(block) for block in blocks)

    def block(self, block: Block) -> str:
        if isinstance(block, model.Heading):
            parts = (block.number, escape(block.text), block.status and f"— {Badge(block.status).text}")
            return f"{'#' * (block.level + 1)} {_target(block.anchor)}{' '.join(filter(None, parts))}"
        if isinstance(block, model.Paragraph):
            return ("> " if block.style == "warning" else "") + self.text(block.text).lstrip()
        if isinstance(block, model.Table):
            return self.table([self.text(column.title) for column in block.columns], list(map(self.row, block.rows)))
        if isinstance(block, model.Lines):
            titles = ["Check", "Condition", "Verdict"] if block.checks else ["Step", "Working", "Source"]
            return self.table(titles, [self.line(line) for line in block.lines])
        if isinstance(block, model.Figure):
            address = self.address(block.image)
            image = f"![{escape(block.caption)}]({address})" if self.output.folder else f'<img src="{address}">'
            return f"{image}\n\n*{escape(block.title.strip())}*"
        code = "".join(text for _, text in block.stretches).rstrip("\n")
        fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", code))])
        return f"{fence}{re.sub(r'[^a-z]', '', block.language)}\n{code}\n{fence}"

    def table(self, titles: list[str], rows: list[list[str]]) -> str:
        padded = [cells + [""] * (len(titles) - len(cells)) for cells in rows]
        return "\n".join(map(_row, [titles, ["---"] * len(titles), *padded]))

    def row(self, row: model.Row) -> list[str]:
        first, *rest = map(self.text, row.cells)
        return [_target(row.anchor) + (first if rest else f"<b>{first}</b>"), *rest]

    def line(self, line: Line) -> list[str]:
        if line.is_heading:
            return self.row(model.Row([line.label], line.anchor))
        work = []
        if line.equation:
            head = tex(line.equation.head) if line.equation.head else ""
            for count, (goes_on, box) in enumerate(lines(line.equation, _WIDTH)):
                before = f"\\phantom{{{head}}}" if count and head else head
                work.append(_math(box, "\\displaystyle " + before + "\\quad{}" * goes_on))
        work += map(self.text, line.remarks)
        return [_target(line.anchor) + self.text(line.label), "<br>".join(work), self.text(line.aside)]

    def text(self, text: Text) -> str:
        return "".join(map(self.inline, model.inlines(text)))

    def inline(self, part: Inline) -> str:
        if isinstance(part, str):
            return escape(part)
        if isinstance(part, Box):
            return escape(plain(part)) if part.kind == "word" else " ".join(map(_math, pieces(part, _WIDTH)))
        if isinstance(part, Link):
            target = part.target(self.anchors)
            return f"[{escape(part.text)}](#{target})" if target else escape(part.text)
        if isinstance(part, Styled):
            tag = {"strong": "b", "faint": "i", "code": "code"}[part.style]
            return f"<{tag}>{escape(part.text)}</{tag}>"
        if isinstance(part, Bar):
            full = round(part.filled * _BAR_CELLS)
            return f"{'█' * full}{'░' * (_BAR_CELLS - full)}\u00a0{escape(part.text)}"
        return f"**{part.text}**"


def _target(anchor: str) -> str:
    return f'<a id="{anchor}"></a>' if anchor else ""
