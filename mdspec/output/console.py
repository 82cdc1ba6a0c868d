"""Colour, and text that is safe on any terminal."""

from __future__ import annotations

import codecs
import os
import re
from typing import TextIO

_COLOURS = {"red": "1;31", "green": "1;32", "yellow": "1;33", "blue": "34", "bold": "1", "dim": "2"}
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")
_ASCII = {
    "·": "*", "°": "deg", "µ": "u", "²": "^2", "³": "^3", "⁴": "^4", "⁶": "^6", "≤": "<=", "≥": ">=", "≠": "!=",
    "→": "->", "█": "#", "░": ".", "…": "...", "∞": "inf", "†": "+", "‡": "++", "−": "-", "×": "x", "±": "+-",
    "Δ": "delta_", "√": "sqrt", "–": "-",
}  # fmt: skip


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    letters = error.object[error.start : error.end]
    return "".join(
        _ASCII.get(letter) or letter.encode("ascii", "backslashreplace").decode() for letter in letters
    ), error.end


SPELL_OUT = "mdspec-spell-out"
codecs.register_error(SPELL_OUT, _spell_out)


def inert(text: str) -> str:
    """A user's text, without the control characters that could move the cursor or reorder a line."""
    return text if text.isprintable() else _CONTROL.sub("\ufffd", text)


class Console:
    """How text for one stream is styled. With no stream it is plain."""

    def __init__(self, stream: TextIO | None = None) -> None:
        terminal = stream is not None and stream.isatty()
        self.coloured = terminal and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
        self.width = 110
        if stream is not None and terminal:
            self.width = min(max(os.get_terminal_size(stream.fileno()).columns or 110, 60), 140)

    def paint(self, text: str, colour: str = "") -> str:
        return f"\x1b[{_COLOURS[colour]}m{inert(text)}\x1b[0m" if self.coloured and colour else inert(text)
