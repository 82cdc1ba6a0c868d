"""Word, with real headings and tables, and equations that it edits as its own."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Sequence
from typing import Any

from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn

from mdspec.report import document as model
from mdspec.report.document import Badge, Bar, Block, Document, Image, Inline, Line, Link, Styled, Text, printable
from mdspec.report.formats import Output, file_name, fitted
from mdspec.report.formats import wordml as w
from mdspec.report.formats.templating import company_template
from mdspec.report.formats.typesetter import typeset
from mdspec.report.formats.word_styles import blank
from mdspec.report.notation import boxes
from mdspec.report.notation.boxes import Box
from mdspec.report.notation.breaking import INDENT, lines, pieces
from mdspec.report.notation.omml import omml
from mdspec.report.options import Options

_NAMESPACES = nsdecls("w", "m", "r", "wp", "a", "pic")
_EM = 235
"""In twentieths of a point. LibreOffice sets equations at about 12 points, whatever the text's size."""
_PARAGRAPHS = {"small": "Report Small", "footnote": "Report Remark"}
_PPI = 240
_BAR_CELLS = 6
_RULED = w.borders(w.GREY, 4, "top") + w.borders(w.RULE, 4, "bottom", "insideH")
_AFTER_UPDATE_FIELDS = ("hdrShapeDefaults", "footnotePr", "endnotePr", "compat", "docVars", "rsids")


def render(document: Document, options: Options, output: Output) -> bytes:
    word, styles = blank(company_template("report.docx", options, output.warnings), options.paper)
    writer = _Writer(document, word, styles, output.warnings)
    parts = [writer.title_block(), writer.verdict(), writer.blocks(document.front), writer.contents()]
    closing = word.element.body[-1]
    for element in _parsed("".join([*parts, writer.blocks(document.body), writer.spacer()])):
        closing.addprevious(element)
    writer.margins()
    _describe(word, document)
    return _packed(word)


def _parsed(xml: str) -> list[Any]:
    return list(parse_xml(f"<w:body {_NAMESPACES}>{xml}</w:body>"))


def _describe(word: Any, document: Document) -> None:
    for key, relation in list(word.part.package.rels.items()):
        if relation.reltype == RELATIONSHIP_TYPE.THUMBNAIL:
            del word.part.package.rels[key]
    properties = word.core_properties
    properties._element.clear()
    properties.title, properties.author = printable(document.title)[:255], printable(document.project.author)[:255]
    settings = word.settings.element
    for old in settings.findall(qn("w:updateFields")):
        settings.remove(old)
    later = [child for child in settings if child.tag in map(qn, (f"w:{name}" for name in _AFTER_UPDATE_FIELDS))]
    if document.contents:
        # Only Word knows its page numbers.
        settings.insert(settings.index(later[0]) if later else len(settings), _parsed("<w:updateFields/>")[0])


def _packed(word: Any) -> bytes:
    """With no clock time in the archive."""
    saved, out = io.BytesIO(), io.BytesIO()
    word.save(saved)
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(out, "w") as target:
        for name in source.namelist():
            entry = zipfile.ZipInfo(name)
            entry.create_system = 0
            target.writestr(entry, source.read(name), zipfile.ZIP_DEFLATED)
    return out.getvalue()


def _rasterised(images: Sequence[Image], warnings: list[str]) -> dict[Image, bytes]:
    """Not every Word reads SVG."""
    drawn = list(dict.fromkeys(image for image in images if image.format == "svg"))
    if not drawn:
        return {}
    pages = [f'#page(image("{file_name(image)}", width: {max(fitted(image, 480, 620)[0], 1)}pt))' for image in drawn]
    source = "\n".join(["#set page(width: auto, height: auto, margin: 0pt)", *pages])
    files = {"report.typ": source.encode()} | {file_name(image): image.content for image in drawn}
    return dict(zip(drawn, typeset(files, "png", warnings, _PPI), strict=True))


class _Writer:
    def __init__(self, document: Document, word: Any, styles: dict[str, str], warnings: list[str]) -> None:
        self.document, self.word, self.styles = document, word, styles
        self.section = section = word.sections[-1]
        self.width: int = (section.page_width - section.left_margin - section.right_margin) // 635
        self.bookmarks = {anchor: number for number, anchor in enumerate(sorted(document.anchors), 1)}
        images = [block.image for block in document.blocks if isinstance(block, model.Figure)]
        self.rasters = _rasterised(images + ([document.logo] if document.logo else []), warnings)
        self.pictures = 0

    def paragraph(self, content: str, style: str = "Report Cell", properties: str = "") -> str:
        return w.paragraph(content, self.styles[style], properties)

    def spacer(self) -> str:
        """Two tables with nothing between them would be one."""
        return self.paragraph("", properties='<w:spacing w:line="140" w:lineRule="exact"/>')

    def picture(self, image: Image, width: float, height: float, description: str) -> str:
        relation, _ = self.word.part.get_or_add_image(io.BytesIO(self.rasters.get(image, image.content)))
        self.pictures += 1
        return w.picture(relation, self.pictures, *fitted(image, width, height), description)

    def marked(self, anchor: str, content: str) -> str:
        if not anchor:
            return content
        number = self.bookmarks[anchor]
        return f'<w:bookmarkStart w:id="{number}" w:name="mds_{number}"/>{content}<w:bookmarkEnd w:id="{number}"/>'

    def linked(self, anchor: str, content: str) -> str:
        return f'<w:hyperlink w:anchor="mds_{self.bookmarks[anchor]}">{content}</w:hyperlink>'

    def margins(self) -> None:
        """A company's own header and footer stay."""
        document, tab = self.document, w.right_tab(self.width)
        sheet = w.run("Sheet ") + w.field("PAGE", "1") + w.run(" of ") + w.field("NUMPAGES", "1")
        for margin, style, content in (
            (self.section.header, "Header", w.run(document.title[:90]) + w.TAB + w.run(document.identity)),
            (self.section.footer, "Footer", w.run(document.program) + w.TAB + sheet),
        ):
            if margin.is_linked_to_previous:
                margin._element[:] = _parsed(self.paragraph(content, style, tab))

    def title_block(self) -> str:
        document, unit = self.document, self.width // 12
        title = self.paragraph(w.run("DESIGN CALCULATION"), "Report Label") + self.paragraph(
            w.run(document.title), "Title"
        )
        top = [w.cell(title, unit * 12, 12)]
        if document.logo:
            logo = self.paragraph(self.picture(document.logo, unit * 4 / 20 - 16, 40, "Logo"), properties=w.RIGHT)
            top = [w.cell(title, unit * 8, 8), w.cell(logo, unit * 4, 4, centred=True)]
        sign = self.paragraph(w.run("Signature and date", w.GREY, size=7), properties='<w:spacing w:before="440"/>')
        rows = [w.row(top)]
        for fields, below in ((document.particulars, ""), (document.signatories, sign)):
            span = 12 // len(fields)
            texts = [
                self.paragraph(w.run(name.upper()), "Report Label") + self.paragraph(w.run(value))
                for name, value in fields
            ]
            rows.append(w.row([w.cell(text + below, unit * span, span) for text in texts]))
        frame = w.borders(w.INK, 8, "top", "left", "bottom", "right") + w.borders(w.INK, 4, "insideH", "insideV")
        return w.table([unit] * 12, rows, frame, 140) + self.spacer()

    def verdict(self) -> str:
        status, headline, detail = self.document.verdict
        dark, light = w.status_colours(status)
        content = self.paragraph(w.run(headline, dark, True, 15)) + self.paragraph(w.run(detail, size=10))
        return w.table(
            [self.width], [w.row([w.cell(content, self.width, fill=light)])], w.borders(dark, 32, "left"), 180
        )

    def contents(self) -> str:
        listed = self.document.contents
        entries = [self.paragraph(w.run("Contents"), "TOC Heading")] * bool(listed)
        for heading in listed:
            page = w.field(f"PAGEREF mds_{self.bookmarks[heading.anchor]} \\h")
            entry = self.linked(heading.anchor, w.run(f"{heading.number}  {heading.text}") + w.TAB + page)
            entries.append(self.paragraph(entry, f"toc {heading.level}", w.right_tab(self.width, "dot")))
        return "".join(entries)

    def blocks(self, blocks: Sequence[Block]) -> str:
        return "".join(self.block(block) for block in blocks)

    def block(self, block: Block) -> str:
        if isinstance(block, model.Heading):
            title = self.marked(block.anchor, w.run(f"{block.number}  {block.text}".strip()))
            badge = w.run("  ") + self.inline(Badge(block.status)) if block.status else ""
            return self.paragraph(title + badge, f"Heading {block.level}")
        if isinstance(block, model.Paragraph):
            shade = w.shading(w.status_colours("waived")[1]) if block.style == "warning" else ""
            return self.paragraph(self.text(block.text), _PARAGRAPHS.get(block.style, "Normal"), shade)
        if isinstance(block, model.Table):
            return self.table(block) + self.spacer()
        if isinstance(block, model.Lines):
            label, aside = self.width * 23 // 100, 1250 if block.checks else 450
            widths = [label, self.width - label - aside, aside]
            return w.table(widths, [self.line(line, widths) for line in block.lines], _RULED) + self.spacer()
        if isinstance(block, model.Figure):
            centred = '<w:jc w:val="center"/>'
            picture = self.picture(block.image, min(self.width / 20, 480), 620, block.caption)
            return self.paragraph(picture, "Normal", w.KEEP + centred) + self.paragraph(
                w.run(block.title), "Caption", centred
            )
        code = "".join(w.run(text, colour.lstrip("#"), font="Consolas") for colour, text in block.stretches)
        return self.paragraph(code, "Report Listing", w.shading(w.WASH))

    def table(self, table: model.Table) -> str:
        total = sum(column.share for column in table.columns)
        widths = [int(self.width * column.share / total) for column in table.columns]
        titles = [self.paragraph(self.text(column.title), "Report Label", w.KEEP) for column in table.columns]
        rows = [w.row(list(map(w.cell, titles, widths)), header=True)]
        style = "Report Number" if table.dense else "Report Cell"
        for cells, anchor in table.rows:
            if len(cells) == 1 < len(widths):
                rows.append(self.group(cells[0], anchor, widths))
            else:
                texts = [self.marked(anchor, self.text(cells[0])), *map(self.text, cells[1:])]
                rows.append(
                    w.row(
                        list(map(w.cell, (self.paragraph(x, style) for x in texts), widths)),
                        whole=sum(map(len, texts)) < 6000,
                    )
                )
        return w.table(widths, rows, w.borders(w.RULE, 4, "bottom", "insideH"))

    def group(self, text: Text, anchor: str, widths: list[int]) -> str:
        content = self.paragraph(self.marked(anchor, self.text(text, bold=True)), properties=w.KEEP)
        return w.row([w.cell(content, sum(widths), len(widths), w.WASH)])

    def line(self, line: Line, widths: list[int]) -> str:
        if line.is_heading:
            return self.group(line.label, line.anchor, widths)
        work = []
        if line.equation:
            head = line.equation.head
            for count, (goes_on, box) in enumerate(lines(line.equation, (widths[1] - 100) / _EM)):
                indent = (head.width if head and count else 0) + INDENT * goes_on
                math = omml(boxes.row(head, box) if head and not count else box)
                left = f'<m:oMathPara><m:oMathParaPr><m:jc m:val="left"/></m:oMathParaPr>{math}</m:oMathPara>'
                work.append(self.paragraph(left, "Report Equation", f'<w:ind w:left="{indent * 185:.0f}"/>'))
        work += [self.paragraph(self.text(remark), "Report Remark") for remark in line.remarks]
        label = self.paragraph(self.marked(line.anchor, self.text(line.label)))
        texts = label, "".join(work), self.paragraph(self.text(line.aside), properties=w.RIGHT)
        cells = [w.cell(text, width, centred=True) for text, width in zip(texts, widths, strict=True)]
        return w.row(cells, whole=len(work) < 12)

    def text(self, text: Text, bold: bool = False) -> str:
        return "".join(self.inline(part, bold) for part in model.inlines(text))

    def inline(self, part: Inline, bold: bool = False) -> str:
        if isinstance(part, str):
            return w.run(part, bold=bold)
        if isinstance(part, Box):
            return w.run(" ").join(map(omml, pieces(part, 22))) if boxes.is_tall(part) else w.formula_text(part)
        if isinstance(part, Link):
            target = part.target(self.bookmarks)
            return self.linked(target, w.run(part.text, w.ACCENT, bold)) if target else w.run(part.text, bold=bold)
        if isinstance(part, Styled):
            colour, font = w.GREY * (part.style == "faint"), "Consolas" * (part.style == "code")
            return w.run(part.text, colour, part.style == "strong", font=font)
        dark, light = w.status_colours(part.status)
        if isinstance(part, Bar):
            full = round(part.filled * _BAR_CELLS)
            bar = w.run("█" * full, dark, size=7) + w.run("░" * (_BAR_CELLS - full), dark, size=7)
            return bar + w.run(f"\u00a0{part.text}")
        return w.run(f"\u00a0{part.text}\u00a0", dark, True, 7.5, shade=light)
