"""Small pieces of WordprocessingML. A long report is written as XML, since python-docx fills a table slowly."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape

from mdspec.report.document import printable
from mdspec.report.notation import boxes
from mdspec.report.notation.boxes import Box
from mdspec.report.notation.plain import spelled

INK, GREY, RULE, WASH, ACCENT = "1D2733", "5B6673", "D5DBE2", "F3F5F8", "1F4E79"
_STATUS_COLOURS = {"pass": ("1E6B3C", "E9F4EC"), "fail": ("B3261E", "FCEBEA"), "waived": ("8A5A00", "FDF3DC")}
KEEP, RIGHT, TAB = "<w:keepNext/>", '<w:jc w:val="right"/>', "<w:r><w:tab/></w:r>"


def status_colours(status: str) -> tuple[str, str]:
    """Dark and light."""
    return _STATUS_COLOURS.get(status, (GREY, WASH))


def run(text: str, colour: str = "", bold: bool = False, size: float = 0, font: str = "", shade: str = "") -> str:
    properties = (
        (font and f'<w:rFonts w:ascii="{font}" w:hAnsi="{font}"/>')
        + "<w:b/>" * bold
        + (colour and f'<w:color w:val="{escape(colour)}"/>')
        + (f'<w:sz w:val="{size * 2:.0f}"/>' if size else "")
        + shading(shade)
    )
    lines = (f'<w:t xml:space="preserve">{escape(line)}</w:t>' for line in printable(text).split("\n"))
    return f"<w:r><w:rPr>{properties}</w:rPr>{'<w:br/>'.join(lines)}</w:r>"


def formula_text(box: Box, position: str = "baseline") -> str:
    """A symbol or a short formula as running text, which keeps the size of the words around it."""
    kind, text, parts, _ = box
    if kind in ("power", "index") and position == "baseline":
        return formula_text(parts[0]) + formula_text(parts[1], "superscript" if kind == "power" else "subscript")
    if kind in ("row", "tight", "strong"):
        return "".join(formula_text(part, position) for part in parts)
    if kind == "fence":
        return formula_text(boxes.row(boxes.word(text[0]), parts[0], boxes.word(text[1])), position)
    properties = "<w:i/>" * (kind in ("letter", "accent")) + f'<w:vertAlign w:val="{position}"/>'
    return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{escape(printable(spelled(box)))}</w:t></w:r>'


def shading(fill: str) -> str:
    return fill and f'<w:shd w:val="clear" w:color="auto" w:fill="{fill}"/>'


def paragraph(content: str, style: str, properties: str = "") -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{escape(style)}"/>{properties}</w:pPr>{content}</w:p>'


def right_tab(position: int, leader: str = "none") -> str:
    return f'<w:tabs><w:tab w:val="right" w:leader="{leader}" w:pos="{position}"/></w:tabs>'


def field(instruction: str, shown: str = "") -> str:
    begin, separate, end = (f'<w:r><w:fldChar w:fldCharType="{at}"/></w:r>' for at in ("begin", "separate", "end"))
    return (
        f'{begin}<w:r><w:instrText xml:space="preserve"> {instruction} </w:instrText></w:r>{separate}{run(shown)}{end}'
    )


def cell(content: str, width: int, span: int = 1, fill: str = "", centred: bool = False) -> str:
    properties = (
        f'<w:tcW w:w="{width}" w:type="dxa"/>'
        + (f'<w:gridSpan w:val="{span}"/>' if span > 1 else "")
        + shading(fill)
        + '<w:vAlign w:val="center"/>' * centred
    )
    return f"<w:tc><w:tcPr>{properties}</w:tcPr>{content}</w:tc>"


def row(cells: Sequence[str], header: bool = False, whole: bool = True) -> str:
    return f"<w:tr><w:trPr>{'<w:cantSplit/>' * whole}{'<w:tblHeader/>' * header}</w:trPr>{''.join(cells)}</w:tr>"


def borders(colour: str, eighths: int, *sides: str) -> str:
    return "".join(f'<w:{side} w:val="single" w:sz="{eighths}" w:space="0" w:color="{colour}"/>' for side in sides)


def table(widths: Sequence[int], rows: Sequence[str], lines: str, padding: int = 50) -> str:
    margins = zip(("top", "left", "bottom", "right"), (45, padding, 45, padding), strict=True)
    return (
        f'<w:tbl><w:tblPr><w:tblW w:w="{sum(widths)}" w:type="dxa"/><w:jc w:val="center"/>'
        f'<w:tblBorders>{lines}</w:tblBorders><w:tblLayout w:type="fixed"/><w:tblCellMar>'
        + "".join(f'<w:{side} w:w="{width}" w:type="dxa"/>' for side, width in margins)
        + "</w:tblCellMar></w:tblPr><w:tblGrid>"
        + "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
        + f"</w:tblGrid>{''.join(rows)}</w:tbl>"
    )


def picture(relation: str, number: int, width: float, height: float, description: str) -> str:
    """Its size is in points."""
    size = f'cx="{width * 12700:.0f}" cy="{height * 12700:.0f}"'
    named = f'id="{number}" name="Picture {number}"'
    return (
        f'<w:r><w:drawing><wp:inline><wp:extent {size}/><wp:docPr {named} descr="{escape(printable(description))}"/>'
        '<a:graphic><a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/picture"><pic:pic>'
        f"<pic:nvPicPr><pic:cNvPr {named}/><pic:cNvPicPr/></pic:nvPicPr>"
        f'<pic:blipFill><a:blip r:embed="{relation}"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill>'
        f'<pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {size}/></a:xfrm><a:prstGeom prst="rect"/></pic:spPr>'
        "</pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>"
    )
