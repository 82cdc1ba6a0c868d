"""Boxes as MathML Core."""

from __future__ import annotations

from functools import lru_cache
from html import escape

from mdspec.report.notation.boxes import Box, is_tall

_ACCENTS = {"bar": "¯", "dot": "˙", "hat": "^"}
_TAGS = {"row": "mrow", "tight": "mrow", "fraction": "mfrac", "power": "msup", "index": "msub"}
_SPACES = {
    "times": '<mo rspace=".17em">\u2062</mo>',
    "space": '<mspace width=".2em"/>',
    "gap": '<mspace width="1em"/>',
}


def mathml(box: Box) -> str:
    """A `math` element that can stand in a line of text."""
    if box.kind != "row" or not box.parts:
        return f"<math>{_element(box)}</math>"
    first, *rest = [_element(part) for part in box.parts]
    if box.parts[0].kind == "operator":
        first = first.replace("<mo>", '<mo form="infix">')
    return f"<math>{first}{''.join(rest)}</math>"


@lru_cache(maxsize=8192)
def _element(box: Box) -> str:
    kind, text, parts, _ = box
    if not parts and kind != "row":
        return _leaf(kind, escape(text))
    if kind == "power" and parts[0].kind == "index":
        return f"<msubsup>{''.join(map(_element, (*parts[0].parts, parts[1])))}</msubsup>"
    inside = "".join([_element(part) for part in parts])
    if kind in _TAGS:
        return f"<{_TAGS[kind]}>{inside}</{_TAGS[kind]}>"
    if kind == "strong":
        return f'<mrow class="result">{inside}</mrow>'
    if kind == "root":
        return f"<mroot>{inside}<mn>{text}</mn></mroot>" if text else f"<msqrt>{inside}</msqrt>"
    if kind == "accent":
        return f'<mover accent="true">{inside}<mo stretchy="false">{_ACCENTS[text]}</mo></mover>'
    opening = "<mo>" if is_tall(parts[0]) else '<mo stretchy="false">'
    return f"<mrow>{opening}{text[0]}</mo>{inside}{opening}{text[1]}</mo></mrow>"


def _leaf(kind: str, text: str) -> str:
    if kind == "number":
        return f"<mn>{text}</mn>"
    if kind == "letter":
        return f"<mi>{text}</mi>"
    if kind == "word":
        return f"<mtext>{text}</mtext>"
    if kind == "sign":
        return f'<mo form="prefix">{text}</mo>'
    if kind == "bracket":
        return f'<mo stretchy="false">{text}</mo>'
    if kind == "tall_bracket":
        return f'<mrow><mo stretchy="true" symmetric="true" minsize="2.2em" maxsize="2.2em">{text}</mo></mrow>'
    if kind == "comma":
        return f'<mo lspace="0" rspace=".3em">{text}</mo>'
    if text.isalpha() or text in ("/", "^"):
        return f'<mo lspace=".3em" rspace=".3em">{text}</mo>'
    return _SPACES.get(kind) or f"<mo>{text}</mo>"
