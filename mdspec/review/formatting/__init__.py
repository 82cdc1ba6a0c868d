"""The one plain form of a `.mds` file."""

from __future__ import annotations

import lark

from mdspec.review.formatting.layout import lay_out
from mdspec.review.formatting.proof import same_meaning
from mdspec.review.formatting.spelling import in_plain_case
from mdspec.review.formatting.words import words_of
from mdspec.sources import Source

__all__ = ["Unproven", "format_text", "plain_form"]


class Unproven(Exception):
    """The plain form would not read as the same statements and comments."""


def format_text(text: str) -> str | None:
    """None on a syntax error. A text whose plain form would read differently comes back as it is."""
    try:
        return plain_form(text)
    except Unproven:
        return text


def plain_form(text: str) -> str | None:
    """None on a syntax error; raises `Unproven`."""
    text = Source("", text).text
    try:
        words = words_of(text)
    except lark.UnexpectedInput:
        return None
    plain = lay_out(words)
    if plain != text and not same_meaning(text, words, plain):
        raise Unproven
    return in_plain_case(plain)
