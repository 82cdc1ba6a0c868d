"""What a page of the manual is made of. In any text, backticks enclose code."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from mdspec.results.record import Mark

SIGNS = {"typical": "†", "house": "‡"}


class Heading(NamedTuple):
    level: int
    text: str


class Paragraph(NamedTuple):
    text: str


class Code(NamedTuple):
    text: str


class Entry(NamedTuple):
    """A term, what it is, and further lines about it."""

    term: str
    text: str
    lines: Sequence[str] = ()


class Link(NamedTuple):
    """A name that has a page. `target` is that page's place from the top of the reference, if it is in there."""

    name: str
    title: str
    target: str = ""


class Links(NamedTuple):
    links: Sequence[Link]


class Grid(NamedTuple):
    header: Sequence[str]
    rows: Sequence[Sequence[str]]


Block = Heading | Paragraph | Code | Entry | Links | Grid


def section(level: int, title: str, blocks: Sequence[Block]) -> list[Block]:
    return [Heading(level, title), *blocks] if blocks else []


def meaning(sign: str) -> str:
    return f"{sign} {Mark('typical' if sign == SIGNS['typical'] else 'house').text}"


def legend(blocks: Sequence[Block]) -> list[Block]:
    """For the marks that occur in these blocks."""
    found = [meaning(sign) for sign in SIGNS.values() if sign in repr(blocks)]
    return [Paragraph(f"{'. '.join(found)}. No source or standard is cited for a marked value.")] if found else []
