"""Boxes as one line of plain text, for a terminal."""

from __future__ import annotations

from mdspec.report.notation.boxes import TIMES, Box, Equation
from mdspec.report.notation.values import SUPERSCRIPTS

_ACCENTS = {"bar": "\u0304", "dot": "\u0307", "hat": "\u0302"}
_SPACES = {"times": " ", "space": " ", "gap": "  "}


def plain(printed: Box | Equation) -> str:
    """`τ = 4 F / (n π d²) = 4 × 12 kN / (2 × π × (12 mm)²) = 53.05 MPa`"""
    if isinstance(printed, Equation):
        return "".join(spelled(box) for box in (printed.head, *printed.sides) if box).strip()
    return spelled(printed).strip()


def spelled(box: Box) -> str:
    kind, text, parts, _ = box
    if not parts and kind != "row":
        return _SPACES.get(kind) or (f" {text} " if kind == "operator" else f"{text} " if kind == "comma" else text)
    if kind == "row":
        return "".join(
            _bracketed(part, part.kind == "fraction" and TIMES in parts[max(place - 1, 0) : place + 2])
            for place, part in enumerate(parts)
        )
    if kind == "fraction":
        above, below = parts
        summed = above.kind == "row" and any(_binds_loosely(part) for part in above.parts)
        summed = summed or above.kind == "fraction" or spelled(above).startswith("−")
        held = below.kind in ("row", "tight", "fraction")
        return f"{_bracketed(above, summed)} / {_bracketed(below, held)}"
    if kind == "power":
        base, exponent = spelled(parts[0]), spelled(parts[1])
        if exponent.isascii() and exponent.isdigit():
            return base + exponent.translate(SUPERSCRIPTS)
        return f"{base}^{_bracketed(parts[1], bool(parts[1].parts))}"
    if kind == "index":
        return f"{spelled(parts[0])}_{spelled(parts[1])}"
    if kind == "root":
        return f"{'∛' if text else '√'}({spelled(parts[0])})"
    if kind == "fence":
        return text[0] + spelled(parts[0]) + text[1]
    return "".join(map(spelled, parts)) + _ACCENTS.get(text, "")


def _binds_loosely(part: Box) -> bool:
    return (part.kind == "operator" and part.text != "×") or part.text in ("∑", "∏")


def _bracketed(box: Box, needed: bool) -> str:
    return f"({spelled(box)})" if needed else spelled(box)
