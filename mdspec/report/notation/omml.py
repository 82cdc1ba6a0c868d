"""Boxes as Office Math, which Word edits as its own equations."""

from __future__ import annotations

from html import escape

from mdspec.report.document import printable
from mdspec.report.notation.boxes import Box

_ACCENTS = {"bar": "\u0305", "dot": "\u0307", "hat": "\u0302"}
_SPACES = {"times": "\u2009", "space": "\u2009", "gap": "\u2003"}
_FONT = '<w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/>'


def omml(box: Box) -> str:
    """An `m:oMath` element."""
    # LibreOffice takes an operator with nothing before it for a mistake.
    lead = _run("\u200b", "<m:nor/>", False) if box.kind == "row" and box.parts[0].kind == "operator" else ""
    return f"<m:oMath>{lead}{_element(box, False)}</m:oMath>"


def _element(box: Box, bold: bool) -> str:
    kind, text, parts, _ = box
    if not parts and kind != "row":
        return _leaf(kind, text, bold)
    if kind == "power" and parts[0].kind == "index":
        base, below, above = (_element(part, bold) for part in (*parts[0].parts, parts[1]))
        return f"<m:sSubSup><m:e>{base}</m:e><m:sub>{below}</m:sub><m:sup>{above}</m:sup></m:sSubSup>"
    inside = [_element(part, bold or kind == "strong") for part in parts]
    if kind == "fraction":
        return f"<m:f><m:num>{inside[0]}</m:num><m:den>{inside[1]}</m:den></m:f>"
    if kind == "power":
        return f"<m:sSup><m:e>{inside[0]}</m:e><m:sup>{inside[1]}</m:sup></m:sSup>"
    if kind == "index":
        return f"<m:sSub><m:e>{inside[0]}</m:e><m:sub>{inside[1]}</m:sub></m:sSub>"
    if kind == "root":
        square = '<m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/>'
        degree = f"<m:deg>{_leaf('number', text, bold)}</m:deg>" if text else square
        return f"<m:rad>{degree}<m:e>{inside[0]}</m:e></m:rad>"
    if kind == "fence":
        ends = f'<m:begChr m:val="{text[0]}"/><m:endChr m:val="{text[1]}"/>'
        return f"<m:d><m:dPr>{ends}</m:dPr><m:e>{inside[0]}</m:e></m:d>"
    if kind == "accent":
        return f'<m:acc><m:accPr><m:chr m:val="{_ACCENTS[text]}"/></m:accPr><m:e>{inside[0]}</m:e></m:acc>'
    return "".join(inside)


def _leaf(kind: str, text: str, bold: bool) -> str:
    if kind == "letter":
        return _run(text, "", bold)
    if kind == "operator" and (text.isalpha() or text in "/^"):
        return _run(f" {text} ", "<m:nor/>", bold)
    if kind == "operator" or text == "−":
        return _run(text.replace("−", "-"), "", bold)
    if kind == "number" and "," not in text and not bold:
        return _run(text, "", bold)
    return _run(_SPACES.get(kind) or text + " " * (kind == "comma"), "<m:nor/>", bold)


def _run(text: str, properties: str, bold: bool) -> str:
    own = f"<m:rPr>{properties}</m:rPr>" if properties else ""
    font = f"<w:rPr>{_FONT}{'<w:b/>' * bold}</w:rPr>"
    return f'<m:r>{own}{font}<m:t xml:space="preserve">{escape(printable(text))}</m:t></m:r>'
