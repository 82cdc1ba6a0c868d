"""Proves that a text in its plain form says what it said before."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import lark

from mdspec.review.formatting.tables import cells_of
from mdspec.review.formatting.tokens import plain_unit
from mdspec.review.formatting.words import Word, words_of
from mdspec.sources import Span
from mdspec.syntax import tree
from mdspec.syntax.parser import parse_text


def same_meaning(text: str, words: Iterable[Word], plain: str) -> bool:
    """The parser that checks specs builds the same tree from both, and they have the same comments."""
    try:
        same_tree = list(outline(parse_text(text, ""))) == list(outline(parse_text(plain, "")))
        return same_tree and list(_comments(words)) == list(_comments(words_of(plain)))
    except lark.UnexpectedInput:
        return False


def outline(root: object) -> Iterator[object]:
    """A syntax tree, flat and without its places. The signs in a unit are the plain ones."""
    waiting = [root]
    while waiting:
        node = waiting.pop()
        if isinstance(node, Span):
            continue
        if isinstance(node, tree.Quantity):
            yield "Quantity", node.number, plain_unit(node.unit)
        elif isinstance(node, tree.Name):
            # The unit after `->` is a name too, and no other name can hold such a sign.
            yield "Name", plain_unit(node.text)
        elif isinstance(node, tuple | list):
            yield type(node).__name__, len(node)
            waiting += node[::-1]
        else:
            yield node


def _comments(words: Iterable[Word]) -> Iterator[str]:
    for word in words:
        yield from (item.rstrip() for item in word.before if item[0] == "#")
        if word.type == "ROW" and (comment := cells_of(word.text)[1]):
            yield comment
