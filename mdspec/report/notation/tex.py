"""Boxes as the TeX that both GitHub (MathJax) and GitLab (KaTeX) render, safe inside a Markdown table."""

from __future__ import annotations

import re

from mdspec.report.notation.boxes import Box, is_tall
from mdspec.report.notation.symbols import GREEK

_LETTERS = {sign: f"\\{name} " for name, sign in GREEK.items() if sign not in "οΑΒΕΖΗΙΚΜΝΟΡΤΧ"}
_LETTERS |= {"ε": r"\varepsilon ", "φ": r"\varphi "}
_SIGNS = {
    "−": "-", "×": r"\times ", "≤": r"\le ", "≥": r"\ge ", "≠": r"\ne ", "∈": r"\in ", "<": r"\lt ", ">": r"\gt ",
    "∑": r"\sum ", "∏": r"\prod ", "∞": r"\infty ", "…": r"\ldots ", "·": r"{\cdot}", "°": r"{}^{\circ}", "µ": r"\mu ",
    "′": r"{}^{\prime}", "*": r"{}^{\ast}", "\\": r"\backslash ", "|": r"\vert ", "^": r"\wedge ", "~": r"\sim ",
    "`": r"{}^{\prime}", "$": r"\$", "%": r"\%", "#": r"\#", "&": r"\&", "_": r"\_", "{": r"\lbrace ", "}": r"\rbrace ",
    "⌊": r"\lfloor ", "⌋": r"\rfloor ", "⌈": r"\lceil ", "⌉": r"\rceil ",
} | _LETTERS  # fmt: skip
_SPECIAL = re.compile(f"([{re.escape(''.join(_SIGNS))}])")
_SPACES = {"times": r"\,", "space": r"\,", "gap": r"\quad "}


def tex(box: Box) -> str:
    kind, text, parts, _ = box
    if not parts and kind != "row":
        return _leaf(kind, text)
    inside = [tex(part) for part in parts]
    if kind in ("row", "tight"):
        return "".join(inside)
    if kind in ("power", "index"):
        base = f"{{{inside[0]}}}" if parts[0].kind in ("power", "word", "tight") else inside[0]
        return f"{base}{'^' if kind == 'power' else '_'}{{{inside[1]}}}"
    if kind == "fraction":
        return f"\\frac{{{inside[0]}}}{{{inside[1]}}}"
    if kind == "root":
        return f"\\sqrt{f'[{text}]' if text else ''}{{{inside[0]}}}"
    if kind == "fence":
        opening, closing = (r"\lvert ", r"\rvert ") if text == "||" else (_SIGNS.get(end, end) for end in text)
        return f"\\left{opening}{inside[0]}\\right{closing}" if is_tall(parts[0]) else opening + inside[0] + closing
    if kind == "strong":
        return "\\mathbf{" + inside[0].replace(r"\text{", r"\textbf{") + "}"
    return f"\\{text}{{{inside[0]}}}"


def _leaf(kind: str, text: str) -> str:
    if kind == "number":
        return _SIGNS.get(text) or text.replace(",", "{,}")
    if kind == "word" or (kind == "letter" and not text.isascii()):
        stretches = _SPECIAL.split(" ".join(text.splitlines()))
        return "".join(_SIGNS.get(stretch) or f"\\text{{{stretch}}}" for stretch in stretches if stretch)
    if kind == "operator" and text.isalpha():
        return f"\\;\\text{{{text}}}\\;"
    if kind == "tall_bracket":
        return f"\\bigg{text}"
    if kind == "comma":
        return text + r"\,"
    return _SPACES.get(kind) or _SIGNS.get(text, text)
