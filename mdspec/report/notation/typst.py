"""Boxes as Typst mathematics. Whatever a user wrote goes into a string."""

from __future__ import annotations

from mdspec.report.notation.boxes import Box, is_tall

_ACCENTS = {"bar": "macron", "dot": "dot", "hat": "hat"}
_FENCES = {"||": "abs", "⌊⌋": "floor", "⌈⌉": "ceil"}
_SPACES = {"times": "thin", "space": "thin", "gap": "quad"}
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\t": " "})


def string(text: str) -> str:
    return f'"{text.translate(_ESCAPES)}"'


def typst(box: Box, bold: bool = False) -> str:
    """What stands between dollar signs."""
    kind, text, parts, _ = box
    if not parts and kind != "row":
        # Typst's `bold` would change the characters, and a result could then not be searched for.
        return (
            f'text(weight: "bold", {_leaf(kind, text)})' if bold and kind in ("number", "word") else _leaf(kind, text)
        )
    if kind == "strong":
        return typst(parts[0], bold=True)
    if kind == "power" and parts[0].kind == "index":
        base, below = map(typst, parts[0].parts)
        return f"attach({base}, br: {below}, tr: {typst(parts[1])})"
    inside = [typst(part, bold) for part in parts]
    if kind in ("row", "tight"):
        # A space beside a string is printed, so the parts are held apart by nothing but a comment.
        return "/**/".join(inside)
    if kind in ("power", "index"):
        return f"attach({inside[0]}, {'tr' if kind == 'power' else 'br'}: {inside[1]})"
    if kind == "fraction":
        above, below = (f"display({side})" if is_tall(part) else side for side, part in zip(inside, parts, strict=True))
        return f"frac({above}, {below})"
    if kind == "root":
        return f"root({text}, {inside[0]})" if text else f"sqrt({inside[0]})"
    if kind == "fence" and text not in _FENCES:
        return f"lr(\\{text[0]}{inside[0]}\\{text[1]})"
    return f"{_FENCES.get(text) or _ACCENTS[text]}({inside[0]})"


def _leaf(kind: str, text: str) -> str:
    if kind == "letter" and text.isalpha() and text < "\u0400":
        return text
    if kind in ("letter", "word", "number"):
        return f"upright({string(text)})" if len(text) == 1 and kind == "word" else string(text)
    if kind == "operator":
        return f'class("{"binary" if text in "+−×/^" else "relation"}", {string(text)})'
    if kind == "sign":
        return text if text in "∑∏" else f'class("unary", {text})'
    if kind == "tall_bracket":
        return f"stretch(\\{text}, size: #2.2em)"
    if kind == "comma":
        return f'class("punctuation", {string(text)})/**/thin'
    return _SPACES.get(kind) or f'class("normal", {string(text)})'
