"""The plain spelling of each token, and where a space stands between two."""

from __future__ import annotations

import re

from mdspec.review.formatting.words import Word
from mdspec.syntax.building import NUMBER

_SIGNS = {
    "OPEN": "<", "CLOSE": ">", "MINUS": "-", "TIMES": "*", "OVER": "/", "POWER": "^",
    "PLUS_MINUS": "+-", "_ARROW": "->",
}  # fmt: skip
_RELATIONS = {"≤": "<=", "≥": ">=", "≠": "!="}
_IN_UNITS = str.maketrans("·⋅−", "**-")
_AS_WRITTEN = ("NAME", "ROW")
_HUGGING = ("COMMA", "COLON", "DOT", "RPAR", "RSQB", "MARK")
_CALLS = ("call", "function")


def plain_unit(unit: str) -> str:
    return re.sub(r"\s", " ", unit).translate(_IN_UNITS)


def _split(quantity: str) -> tuple[str, str]:
    match = NUMBER.match(quantity)
    end = match.end() if match else len(quantity)
    return quantity[:end].replace("−", "-"), plain_unit(quantity[end:].strip())


def spelled(word: Word, margin: str) -> str:
    """`margin` is that of the statement, for a string of several lines."""
    text = word.text
    if word.type == "QUANTITY":
        number, unit = _split(text)
        return number + unit if unit in ("", "°") else f"{number} {unit}"
    if word.type == "UNIT":
        return plain_unit(text)
    if word.type == "STRING":
        return _string(text, margin)
    if word.type in _AS_WRITTEN:
        return text
    if word.rule == "expect" and text == "==":
        return "="
    return _SIGNS.get(word.type) or _RELATIONS.get(text) or text.lower()


def _string(text: str, margin: str) -> str:
    if not text.startswith('"""'):
        # Between straight quotes, a final backslash could take the closing one with it.
        return text if text[-2] == "\\" else f'"{text[1:-1]}"'
    first, *rest = text.split("\n")
    if not rest:
        return text
    lines = [line.strip() for line in rest]
    return "\n".join([first.rstrip(), *(line and margin + "  " * (line != '"""') + line for line in lines)])


def space(earlier: Word, left: Word, right: Word) -> str:
    """Between `left` and `right`, on one line."""
    if right.type in _HUGGING or left.type in ("LPAR", "LSQB", "DOT"):
        tight = right.type != "DOT" or left.type != "QUANTITY"
    elif left.rule == "unary":
        tight = left.type != "NOT" and right.rule != "unary"
    elif "POWER" in (left.type, right.type):
        # In `2 m ^ 2` the exponent is not the unit's.
        base = left if right.type == "POWER" else earlier
        tight = base.type != "QUANTITY" or not _split(base.text)[1]
    else:
        tight = (right.type == "LPAR" and right.rule in _CALLS) or (right.type == "LSQB" and right.rule == "subscript")
    return "" if tight else " "
