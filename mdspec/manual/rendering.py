"""A page as text for a terminal, or as Markdown."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Callable, Sequence
from itertools import pairwise

from mdspec.manual.blocks import Block, Code, Entry, Heading, Link, Links, Paragraph
from mdspec.output.console import Console, inert

_SPECIAL = re.compile(r"[\\`*<>&~$|]|\](?=[(:\[])|(?<![^\W_])_|_(?![^\W_])|^[#+=-](?![\d.])|(?<=^\d)[.)](?= )")


def _joined(blocks: Sequence[Block], render: Callable[[Block], str], tight: tuple[type, ...]) -> str:
    """Entries follow each other, and the `tight` kinds of block, with no blank line."""
    text = render(blocks[0])
    for before, block in pairwise(blocks):
        close = (isinstance(before, Entry) and isinstance(block, Entry)) or isinstance(before, tight)
        text += ("\n" if close else "\n\n") + render(block)
    return text + "\n"


def as_text(blocks: Sequence[Block], console: Console) -> str:
    def wrapped(text: str, first: int, rest: int) -> str:
        return textwrap.fill(
            inert(text),
            console.width,
            initial_indent=" " * first,
            subsequent_indent=" " * rest,
            break_long_words=False,
            break_on_hyphens=False,
        )

    def render(block: Block) -> str:
        if isinstance(block, Heading):
            return console.paint(block.text.replace("`", ""), "bold")
        if isinstance(block, Paragraph):
            return wrapped(block.text, 0, 0)
        if isinstance(block, Code):
            return textwrap.indent(inert(block.text), "  ")
        if isinstance(block, Entry):
            term = inert(block.term.replace("`", ""))
            head = wrapped(f"{term}  {block.text}", 2, 4).replace(term, console.paint(term, "blue"), 1)
            return "\n".join([head, *(wrapped(line, 6, 8) for line in block.lines)])
        if isinstance(block, Links):
            return _columns([[link.name, link.title] for link in block.links])
        return _columns([block.header, *block.rows])

    return _joined(blocks, render, (Heading,))


def _columns(rows: Sequence[Sequence[str]]) -> str:
    cells = [[inert(cell.replace("`", "")) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join(("  " + "  ".join(map(str.ljust, row, widths))).rstrip() for row in cells)


def _inline(text: str, in_cell: bool = False) -> str:
    """Code stays as it is. Everything else is escaped, so that a user's text stays text."""
    pieces = re.split(r"(`[^`]+`)", inert(" ".join(text.split())))
    return "".join(
        (piece.replace("|", r"\|") if in_cell else piece) if index % 2 else _SPECIAL.sub(r"\\\g<0>", piece)
        for index, piece in enumerate(pieces)
    )


def as_markdown(blocks: Sequence[Block], top: str | None = None) -> str:
    """`top` leads from this page to the top of the reference. With none, the page stands alone and has no links."""

    def linked(link: Link) -> str:
        name = f"[`{link.name}`]({top}{link.target})" if link.target and top is not None else f"`{link.name}`"
        return f"- {name}: {_inline(link.title)}" if link.title else f"- {name}"

    def render(block: Block) -> str:
        if isinstance(block, Heading):
            return f"{'#' * min(block.level, 6)} {_inline(block.text)}"
        if isinstance(block, Paragraph):
            return _inline(block.text)
        if isinstance(block, Code):
            fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", block.text))])
            return f"{fence}mds\n{inert(block.text)}\n{fence}"
        if isinstance(block, Entry):
            head = f"- **{_inline(block.term)}** {_inline(block.text)}".rstrip()
            return "\n".join([head, *(f"  - {_inline(line)}" for line in block.lines)])
        if isinstance(block, Links):
            return "\n".join(map(linked, block.links))
        rows = [[_inline(cell, True) for cell in row] for row in (block.header, *block.rows)]
        return "\n".join(f"| {' | '.join(row)} |" for row in (rows[0], ["---"] * len(rows[0]), *rows[1:]))

    return _joined(blocks, render, ())
