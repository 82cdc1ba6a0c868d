"""A study as text."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator

from mdspec.output.console import Console
from mdspec.studies.output.view import Marked, Table, View, title
from mdspec.studies.running import StudyResult

_COLOURS = {"pass": "green", "fail": "red", "waived": "yellow", "calculated": "blue"}
_NARROWEST = 40
_STYLES = {"body": "", "small": "dim", "warning": "yellow"}


def _cell(cell: str | Marked) -> tuple[str, str]:
    if isinstance(cell, Marked):
        return f"{cell.word} {cell.number}".rstrip(), _COLOURS.get(cell.status, "yellow")
    return " ".join(cell.split()), ""


def _table(table: Table, console: Console) -> Iterator[str]:
    rows = [[(heading, "dim") for heading in table.headings], *(list(map(_cell, row)) for row in table.rows)]
    widths = [max(len(text) for text, _ in column) for column in zip(*rows, strict=True)]
    indent = sum(widths[:-1]) + 2 * len(widths)
    for *row, (last, colour) in rows:
        cells = (console.paint(*cell) + " " * (width - len(cell[0])) for cell, width in zip(row, widths, strict=False))
        first, *rest = textwrap.wrap(last, max(console.width - indent, _NARROWEST), break_long_words=False) or [""]
        yield ("  " + "  ".join([*cells, console.paint(first, colour)])).rstrip()
        yield from (" " * indent + console.paint(line, colour) for line in rest)


def text(result: StudyResult, system: str, console: Console) -> str:
    lines = [console.paint(title(result.study), "bold")]
    for block in View(system).blocks(result):
        if isinstance(block, Table):
            lines += [*[""] * bool(lines[-1]), *_table(block, console), ""]
        else:
            lines += [console.paint(line, _STYLES[block.style]) for line in textwrap.wrap(block.text, console.width)]
    return "\n".join(lines).rstrip() + "\n"
