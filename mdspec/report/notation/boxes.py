"""Printed mathematics, with every bracket decided and no markup chosen yet."""

from __future__ import annotations

from functools import lru_cache
from typing import Literal, NamedTuple

Kind = Literal[
    "letter",  # a variable, in italics
    "word",  # upright text: a name, a function, a unit
    "number",
    "operator",  # between two operands; a line may break before it
    "sign",  # before one operand
    "comma",  # a line may break after it
    "bracket",  # one half of a fence that a line break runs through
    "tall_bracket",
    "times",  # a product written without a sign
    "space",  # thin, between a number and its unit
    "gap",  # wide, between two statements
    "row",
    "tight",  # a row that never breaks
    "strong",
    "fraction",
    "power",
    "index",
    "accent",
    "root",
    "fence",
]


class Box(NamedTuple):
    kind: Kind
    text: str
    """Of a leaf; a fence's two brackets; an accent's name; a root's degree, unless it is 2."""
    parts: tuple[Box, ...]
    width: float
    """An estimate in ems, on the wide side."""


class Equation(NamedTuple):
    """`head`, then each side with the sign that leads to it. Sides that need a new line start under the first."""

    head: Box | None
    sides: tuple[Box, ...]


_SCRIPT = 0.75
TIMES = Box("times", "", (), 0.17)
SPACE = Box("space", "", (), 0.2)
GAP = Box("gap", "", (), 1.0)


def _text_width(text: str) -> float:
    return sum(
        0.33 if c in " ijltfr.,:;·'′/()" else 1.0 if c in "mwMW%" or c > "\u2000" else 0.78 if c.isupper() else 0.56
        for c in text
    )


@lru_cache(maxsize=4096)
def letter(text: str) -> Box:
    return Box("letter", text, (), _text_width(text) + 0.1)


@lru_cache(maxsize=4096)
def word(text: str) -> Box:
    return Box("word", text, (), _text_width(text))


def number(text: str) -> Box:
    return Box("number", text, (), 0.52 * len(text))


@lru_cache(maxsize=64)
def operator(text: str) -> Box:
    return Box("operator", text, (), 0.6 * len(text) + 0.8)


def sign(text: str) -> Box:
    return Box("sign", text, (), 1.1 if text in "∑∏" else 0.8)


def comma(text: str) -> Box:
    return Box("comma", text, (), 0.6)


def bracket(text: str, tall: bool = False) -> Box:
    return Box("tall_bracket", text, (), 0.75) if tall else Box("bracket", text, (), 0.45)


def row(*parts: Box) -> Box:
    """Rows within it are merged into it."""
    if len(parts) == 1:
        return parts[0]
    merged: list[Box] = []
    width = 0.0
    for part in parts:
        width += part.width
        if part.kind == "row":
            merged += part.parts
        else:
            merged.append(part)
    return Box("row", "", tuple(merged), width)


def tight(*parts: Box) -> Box:
    return parts[0] if len(parts) == 1 else Box("tight", "", parts, sum([part.width for part in parts]))


def joined(parts: list[Box], between: Box) -> Box:
    return row(*[box for part in parts for box in (between, part)][1:])


def strong(body: Box) -> Box:
    return Box("strong", "", (body,), body.width * 1.15)


def fraction(above: Box, below: Box) -> Box:
    return Box("fraction", "", (above, below), max(above.width, below.width) + 0.4)


def power(base: Box, exponent: Box) -> Box:
    return Box("power", "", (base, exponent), base.width + exponent.width * _SCRIPT + 0.05)


def index(base: Box, subscript: Box) -> Box:
    return Box("index", "", (base, subscript), base.width + subscript.width * _SCRIPT + 0.05)


def accent(base: Box, name: str) -> Box:
    return Box("accent", name, (base,), base.width)


def root(body: Box, degree: str = "") -> Box:
    return Box("root", degree, (body,), body.width + 1.2)


def fence(body: Box, brackets: str = "()") -> Box:
    return Box("fence", brackets, (body,), body.width + 1.2)


def is_tall(box: Box) -> bool:
    """Whether brackets around it have to grow."""
    return box.kind in ("fraction", "root") or any(is_tall(part) for part in box.parts)
