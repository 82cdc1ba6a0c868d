"""Aligns the rows of a table."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import zip_longest

from mdspec.output.excerpts import text_width
from mdspec.syntax.building import CELL


def cells_of(row: str) -> tuple[list[str] | None, str]:
    """The cells, None for a ruled line such as `|---|---|`; and the comment after them."""
    if not row.strip("|-: "):
        return None, ""
    cells, position = [], 0
    while match := CELL.match(row, position):
        cells.append(match[1])
        position = match.end()
    return cells if cells[-1] else cells[:-1], row[position:].strip()


def aligned(rows: Sequence[str]) -> list[str]:
    read = [cells_of(row) for row in rows]
    columns = zip_longest(*(cells for cells, _ in read if cells), fillvalue="")
    widths = [max(map(text_width, column)) for column in columns]
    lines = []
    for cells, comment in read:
        if cells is None:
            lines.append("|" + "".join("-" * (width + 2) + "|" for width in widths))
        else:
            padded = (
                f" {cell}{' ' * (width - text_width(cell))} |" for cell, width in zip(cells, widths, strict=False)
            )
            lines.append(f"|{''.join(padded)}  {comment}".rstrip())
    return lines
