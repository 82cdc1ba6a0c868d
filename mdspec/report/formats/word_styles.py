"""The Word file that a report starts from: a company's, whose page and styles are kept, or our own."""

from __future__ import annotations

from typing import Any, NamedTuple

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt, RGBColor

from mdspec.report.formats.wordml import ACCENT, GREY, INK
from mdspec.report.options import ReportError

_PAPERS = {"a4": (210.0, 297.0), "letter": (215.9, 279.4)}


class Look(NamedTuple):
    size: float
    colour: str = INK
    before: float = 0
    after: float = 0
    bold: bool = False
    keep: bool = False
    indent: float = 0


_LOOKS = {
    "Normal": Look(10, after=6),
    "Title": Look(20, bold=True, after=3),
    "Heading 1": Look(14, ACCENT, 18, 6, True, True),
    "Heading 2": Look(12, INK, 14, 4, True, True),
    "Heading 3": Look(11, INK, 14, 4, True, True),
    "Heading 4": Look(9, ACCENT, 10, 3, True, True),
    "TOC Heading": Look(14, ACCENT, 18, 6, True, True),
    "toc 1": Look(10, before=3, bold=True),
    "toc 2": Look(10, indent=12),
    "toc 3": Look(10, indent=24),
    "Caption": Look(9, GREY, 3, 10),
    "Header": Look(8, GREY),
    "Footer": Look(8, GREY),
    "Report Small": Look(9, GREY, 4, 4, keep=True),
    "Report Cell": Look(9),
    "Report Number": Look(7.5),
    "Report Label": Look(7.5, GREY, bold=True),
    "Report Equation": Look(10, before=1, after=1),
    "Report Remark": Look(8, GREY, before=2),
    "Report Listing": Look(7, after=6),
}


def blank(template: str | None, paper: str) -> tuple[Any, dict[str, str]]:
    """An empty document, and the id of each style that the report uses."""
    try:
        word: Any = docx.Document(template)
        section = word.sections[-1]
    except Exception:
        raise ReportError(f"`{template}` cannot be read as a Word document.") from None
    for child in word.element.body[:-1]:
        word.element.body.remove(child)
    if template is None or not section.page_width or section.left_margin is None or section.right_margin is None:
        section.page_width, section.page_height = map(Mm, _PAPERS[paper])
        section.left_margin, section.right_margin, section.top_margin, section.bottom_margin = map(Mm, (20, 15, 23, 20))
    for name, look in _LOOKS.items():
        known = name in word.styles
        style = (
            word.styles[name] if known else word.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, "Report" not in name)
        )
        if template is None or not known:
            _dress(style, look, own=template is None)
            if not known and name != "Normal":
                style.base_style = word.styles["Normal"]
    return word, {name: word.styles[name].style_id for name in _LOOKS}


def _dress(style: Any, look: Look, own: bool) -> None:
    for old in (*style.element.findall(qn("w:rPr")), *style.element.findall(qn("w:pPr"))):
        style.element.remove(old)
    font, layout = style.font, style.paragraph_format
    font.name = "Arial" if own else None
    font.size, font.bold, font.color.rgb = Pt(look.size), look.bold, RGBColor.from_string(look.colour)
    layout.space_before, layout.space_after, layout.left_indent = Pt(look.before), Pt(look.after), Pt(look.indent)
    layout.line_spacing, layout.keep_with_next = 1.0, look.keep
    if style.name.startswith("Heading "):
        style.element.pPr.append(parse_xml(f'<w:outlineLvl {nsdecls("w")} w:val="{int(style.name[-1]) - 1}"/>'))
