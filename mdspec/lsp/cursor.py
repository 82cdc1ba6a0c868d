"""Where the cursor stands, from the text before it alone: what is being typed rarely parses."""

from __future__ import annotations

import re
from typing import NamedTuple

from mdspec.highlighting import STATEMENTS

_PROSE = re.compile(r'"""(?s:.*?)(?:"""|\Z)|"(?:\\"(?=[^"\n]*")|[^"”\n])*["”]?|[“„][^“”"\n]*[“”"]?|#[^\n]*')
_HEAD = re.compile(rf"^(?:(?:{'|'.join(STATEMENTS)})[ \t]+[\w\"]|\w+[ \t]+\w+[ \t\"]*[<{{])", re.M | re.I)
_MARK = re.compile(r"[;\n{}]|<(?!=)|(?<!-)>(?=[^\S\n]*([;>}\n]|\Z))")
_OPENS = re.compile(r'\s*[\w.]+[=:]?(\s+\w+){0,4}[\s"=:]*')
_FORMULAS = ("let", "require", "expect", "valid", "check", "when")
_COMPARES = re.compile(rf"\s*({'|'.join(_FORMULAS)})\b|.*\b(if|when)\b", re.I)
_GOES_ON = re.compile(r"[-+*/^=(\[,]\s*\Z")


class Block(NamedTuple):
    head: list[str]
    """The words before its `<`."""
    start: int


class Cursor(NamedTuple):
    blocks: list[Block]
    """Those that are open, the outermost first."""
    entry: str
    """The statement or field so far, without the word that is being typed."""
    word: str
    written: list[str]
    """The first words of the innermost block's other entries."""
    alone: bool
    """Nothing follows on the line."""


def _masked(text: str) -> str:
    """With blanks for comments, and for the insides of strings."""
    return _PROSE.sub(lambda match: ("" if match[0][0] == "#" else '"').ljust(len(match[0])), text)


def in_prose(text: str, offset: int) -> str | None:
    """The comment or the unfinished string that the cursor is in."""
    return next((match[0][:-1] for match in _PROSE.finditer(text[:offset] + "\0") if match.end() > offset), None)


def _opens(entry: str, rest: str) -> bool:
    """Whether a `<` after this opens a block, rather than compares."""
    words = entry.lower().split()
    if words and words[0] in _FORMULAS:
        return words[0] == "when" and not rest.partition("\n")[0].strip()
    return bool(_OPENS.fullmatch(entry)) and "if" not in words


def cursor(text: str, offset: int) -> Cursor:
    text = _masked(text)
    word = re.split(r"\W", text[max(offset - 200, 0) : offset])[-1]
    end = offset - len(word)
    # A statement at the margin starts afresh, whatever was left open above it.
    start = max((match.start() for match in _HEAD.finditer(text, 0, end)), default=0)
    blocks: list[Block] = []
    for mark in _MARK.finditer(text, start, end):
        entry = text[start : mark.start()]
        if mark[0] == "{" or (mark[0] == "<" and _opens(entry, text[mark.end() : mark.end() + 200])):
            blocks.append(Block(re.findall(r"[\w.]+", entry), mark.end()))
        elif mark[0] == "}" or (mark[0] == ">" and (mark[1] or not _COMPARES.match(entry))):
            blocks = blocks[:-1]
        elif mark[0] in "<>" or (
            mark[0] == "\n" and _GOES_ON.search(entry) and text[mark.end() : mark.end() + 1].isspace()
        ):
            continue
        start = mark.end()
    written = _entries(text, blocks[-1].start, start) if blocks else []
    return Cursor(blocks, text[start:end].lstrip(), word, written, not text[offset:].partition("\n")[0].strip())


def _entries(text: str, start: int, but: int) -> list[str]:
    """The first words of a block's entries, before the cursor and after it."""
    later = _HEAD.search(text, but + 1)
    words, depth = [], 0
    for mark in _MARK.finditer(text[: later.start() if later else len(text)] + "\n", start):
        entry = text[start : mark.start()]
        if not depth and start != but:
            words += re.findall(r"[\w.]+", entry)[:1]
        depth += (mark[0] == "{" or (mark[0] == "<" and _opens(entry, ""))) - (mark[0] in ">}")
        start = mark.end()
        if depth < 0:
            break
    return words
