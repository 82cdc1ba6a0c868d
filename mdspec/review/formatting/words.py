"""A text as the grammar's tokens, each with its rule and with the comments and line ends before it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from io import BytesIO

import lark

from mdspec import storage

_TRIVIA = re.compile(r"#[^\n]*|[\n;]")


@dataclass(slots=True)
class Word:
    type: str
    """The grammar's terminal. Whatever opens a block is `OPEN`, and the last word of a text is `END`."""
    text: str
    rule: str
    before: list[str]
    """Comments, `\\n` and `;`."""
    separated: bool = False
    """A statement or a field ends before it."""
    loose: bool = False
    """The `=` or `:` after a field's name, which the plain form does without."""


@cache
def _parser() -> lark.Lark:
    grammar = storage.read_data("grammar", "mds.lark")

    def tables() -> bytes:
        saved = BytesIO()
        lark.Lark(grammar, parser="lalr", keep_all_tokens=True, maybe_placeholders=False).save(saved)
        return saved.getvalue()

    key = storage.fingerprint(grammar.encode(), lark.__version__.encode())
    parser: lark.Lark = lark.Lark.load(BytesIO(storage.cached(f"tokens-{key}.cache", tables)))
    return parser


def _leaves(root: lark.Tree[lark.Token]) -> Iterator[tuple[lark.Token, lark.Tree[lark.Token]]]:
    waiting = [(root, iter(root.children))]
    while waiting:
        parent, children = waiting[-1]
        child = next(children, None)
        if child is None:
            waiting.pop()
        elif isinstance(child, lark.Tree):
            waiting.append((child, iter(child.children)))
        else:
            yield child, parent


def words_of(text: str) -> list[Word]:
    """Raises `lark.UnexpectedInput`."""
    words: list[Word] = []
    end, separated = 0, False
    for token, parent in _leaves(_parser().parse(text)):
        if token.type == "_SEP":
            separated = True
            continue
        start, rule = token.start_pos or 0, str(parent.data)
        opens = token.type == "LESS" and getattr(parent.children[-1], "type", "") == "CLOSE"
        loose = rule in ("field", "unnamed") and token.type in ("EQUAL", "COLON")
        before = _TRIVIA.findall(text, end, start)
        words.append(Word("OPEN" if opens else token.type, token.value, rule, before, separated, loose))
        end, separated = start + len(token), False
    return [*words, Word("END", "", "start", _TRIVIA.findall(text, end), True)]
