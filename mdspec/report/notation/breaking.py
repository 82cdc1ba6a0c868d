"""Where a long formula breaks: at a side, then at an operator; a fraction or root too wide for a line is unfolded."""

from __future__ import annotations

from mdspec.report.notation import boxes
from mdspec.report.notation.boxes import Box, Equation, bracket, fence, operator, row

_MARGIN = 3.0
"""Ems kept free for the operator and the brackets that stay with a piece."""
_NAMED_FENCES = {"||": "abs", "⌊⌋": "floor", "⌈⌉": "ceil"}
INDENT = 1.2
"""Ems by which a line that goes on with a side is set in."""


def pieces(box: Box, width: float) -> list[Box]:
    """Stretches that read in a row as `box` does, none wider than `width` ems if that can be helped."""
    if box.width <= width:
        return [box]
    found: list[list[Box]] = [[]]
    for part in _unfolded(box, max(width - _MARGIN, 8.0)):
        last = found[-1]
        used = sum(other.width for other in last)
        held = not last or last[-1].kind == "operator" or _opens(last[-1]) or _closes(part)
        # `1 + 1` at the end of a line, with its divisor on the next, would be misread.
        starts = part.kind == "operator" and not (part.text == "/" and used < _MARGIN)
        if last and (starts or last[-1].kind in ("comma", "gap") or (used + part.width > width and not held)):
            found.append([])
        found[-1].append(part)
    return [row(*parts) for parts in found]


def lines(equation: Equation, width: float) -> list[tuple[bool, Box]]:
    """What follows the head, line by line, each with whether it goes on with the side above."""
    width -= equation.head.width if equation.head else 0.0
    found: list[tuple[bool, Box]] = []
    whole = False
    for side in equation.sides:
        if found and found[-1][1].width + side.width + INDENT <= width and (whole or side is equation.sides[-1]):
            found[-1] = found[-1][0], row(found[-1][1], side)
            continue
        first, *rest = pieces(side, width - INDENT)
        if rest and first.width < width / 4 and first.width + rest[0].width + INDENT > width:
            # A line with next to nothing on it would read as the whole side.
            first, *rest = pieces(side, width - INDENT - first.width - 1)
        found.append((False, first))
        whole = not rest
        for piece in rest:
            if found[-1][1].width + piece.width + INDENT <= width:
                found[-1] = found[-1][0], row(found[-1][1], piece)
            else:
                found.append((True, piece))
    return found


def _unfolded(box: Box, width: float) -> list[Box]:
    if box.width <= width or box.kind in ("tight", "index", "accent"):
        return [box]
    if box.kind == "row":
        terms = _terms(box)
        if len(terms) > 1:
            return [piece for term in terms for piece in _unfolded(term, width)]
        parts = [operator("×") if part.kind == "times" else part for part in box.parts]
        return [piece for part in parts for piece in _unfolded(part, width)]
    if box.kind == "strong":
        return [boxes.strong(part) if part.parts else part for part in _unfolded(box.parts[0], width)]
    if box.kind == "fence":
        name, inside = _NAMED_FENCES.get(box.text), _unfolded(box.parts[0], width - 2)
        opening, closing = (bracket(end, any(map(boxes.is_tall, inside))) for end in ("()" if name else box.text))
        return [boxes.tight(boxes.word(name), opening) if name else opening, *inside, closing]
    if box.kind == "fraction":
        above, below = (_unfolded(_held(part), width) for part in box.parts)
        return [*above, operator("/"), *below]
    if box.kind == "root":
        exponent = boxes.tight(boxes.number("1"), boxes.word("/"), boxes.number(box.text or "2"))
        return _raised(_unfolded(fence(box.parts[0], "[]"), width), exponent)
    if box.kind == "power":
        base, exponent = box.parts
        if exponent.width > width / 2:
            return [*_unfolded(base, width), operator("^"), *_unfolded(fence(exponent), width)]
        return _raised(_unfolded(base, width - exponent.width), exponent)
    if box.kind == "word":
        size = int(width)
        return [boxes.word(box.text[start : start + size]) for start in range(0, len(box.text), size)]
    return [box]


def _opens(box: Box) -> bool:
    return box.kind.endswith("bracket") and box.text in "(["


def _closes(box: Box) -> bool:
    return _closes(box.parts[0]) if box.kind == "power" else box.kind.endswith("bracket") and box.text in ")]"


def _terms(box: Box) -> list[Box]:
    """A row in stretches, with what parts them, so that it breaks at a sum before it breaks within a product."""
    terms: list[list[Box]] = [[]]
    for part in box.parts:
        if part.kind in ("comma", "gap") or (part.kind == "operator" and part.text != "×"):
            terms += [[part], []]
        else:
            terms[-1].append(part)
    return [row(*parts) for parts in terms if parts]


def _held(box: Box) -> Box:
    return fence(box) if box.kind in ("row", "tight", "fraction") else box


def _raised(parts: list[Box], exponent: Box) -> list[Box]:
    return [*parts[:-1], boxes.power(parts[-1], exponent)]
