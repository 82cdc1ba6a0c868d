"""From a rule's spelling of a symbol to the standard's: `tau_a` is τ with subscript a."""

from __future__ import annotations

import re
from functools import lru_cache

from mdspec.report.notation.boxes import Box, accent, index, letter, number, tight, word

_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau upsilon phi chi "
    "psi omega"
)
GREEK = dict(zip(_NAMES.split(), "αβγδεζηθικλμνξοπρστυφχψω", strict=True))
GREEK |= {name.title(): sign.upper() for name, sign in GREEK.items()}
_RAISED = {"prime": "′", "star": "*"}
_ACCENTS = ("bar", "dot", "hat")


@lru_cache(maxsize=8192)
def symbol(name: str, owner: str = "") -> Box:
    """The name of what owns it, if any, ends its subscript. A long name is printed in words."""
    head, *rest = [piece for piece in name.split("_") if piece] or [name]
    if numbered := re.fullmatch(r"(\D+)(\d+[a-z]?)", head):
        head, rest = numbered[1], [numbered[2], *rest]
    owners = [word(owner.replace("_", " "))] if owner else []
    if not (head in GREEK or len(head) == 1 or (len(head) <= 3 and not head.islower())):
        return _indexed(word(name.replace("_", " ").strip() or name), owners)
    base = _letter(head)
    if head == "Delta" and rest and (rest[0] in GREEK or (len(rest[0]) == 1 and rest[0].isalpha())):
        return tight(base, symbol("_".join(rest), owner))
    for piece in rest:
        if piece in _ACCENTS:
            base = accent(base, piece)
    below = [_subscript(piece) for piece in rest if piece not in _RAISED and piece not in _ACCENTS]
    raised = "".join(_RAISED.get(piece, "") for piece in rest)
    return _indexed(tight(base, word(raised)) if raised else base, below + owners)


def _letter(name: str) -> Box:
    text = GREEK.get(name, name)
    return letter(text) if len(text) == 1 and not "Α" <= text <= "Ω" else word(text)


def _subscript(name: str) -> Box:
    return number(name) if name.isascii() and name.isdigit() else word(GREEK.get(name, name))


def _indexed(base: Box, below: list[Box]) -> Box:
    if len(below) > 1:
        return index(base, word(",".join(part.text for part in below)))
    return index(base, below[0]) if below else base
