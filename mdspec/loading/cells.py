"""Finds the header and the rows of a CSV file, as spreadsheets save it. Each cell keeps its place in the file.

The `csv` module gives no such places, and an error must point at its cell.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from mdspec.diagnostics import Problem, problem
from mdspec.sources import Source, Span
from mdspec.syntax.tree import String

MAX_ROWS = 10_000
MAX_COLUMNS = 200
MAX_CELLS = 250_000
"""Of all of a spec's files together, each as often as it is named."""

_SEPARATORS = ";\t,|"
_SAMPLE = 30
"""The header is among this many rows that are not empty."""
_DECLARED = re.compile(r'"?sep=(.)"?[;,\t]*\n', re.I)
_NUMERIC = re.compile(r"[-+−]?[.,]?\d")
_TOTALS = ("total", "totals", "sum", "subtotal", "grand total", "summe", "gesamt", "totaal", "totale", "somme")

Row = tuple[String, ...]


class Sheet(NamedTuple):
    header: Row
    rows: list[Row]
    """Each has a cell for each heading."""
    separator: str


def span_of(row: Row) -> Span:
    return row[0].span.to(row[-1].span)


def _rows(source: Source, separator: str, start: int) -> Iterator[Row]:
    """Those that are not empty."""
    text, mark = source.text, re.escape(separator)
    blank = rf"[^\S\n{mark}]*+"
    cell = re.compile(rf'{blank}(?:=?"((?:[^"]++|"")*+)"{blank}(?=[{mark}\n]|\Z)|([^{mark}\n]*))')
    empty = re.compile(rf'(?:(?:[^\S\n]|{mark}|"")*+\n)++')
    rest = re.compile(rf'(?:[^\S\n]|{mark}|"")*+(?:\n|\Z)')
    position, count = start, 0
    while position < len(text):
        if skipped := empty.match(text, position):
            position = skipped.end()
        row: list[String] = []
        while not row or text[position - 1 : position] == separator:
            match = cell.match(text, position)
            assert match
            group = 1 if match[1] is not None else 2
            content = match[1].replace('""', '"') if group == 1 else match[2].rstrip()
            span = Span(source.path, match.start(group), match.start(group) + len(match[group].rstrip()))
            if group == 2 and content.startswith('"'):
                raise problem("csv", "This cell's quotation mark is not closed where the cell ends.", span)
            content = " ".join(content.replace("\u200b", "").replace("\ufeff", "").split())
            if len(row) == MAX_COLUMNS:
                if not (padding := rest.match(text, position)):
                    raise problem("too-large", f"A CSV file may have {MAX_COLUMNS} columns at most.", span)
                position = padding.end()
                break
            row.append(String(content, span))
            position = match.end() + 1
        count += len(row)
        if count > MAX_CELLS:
            raise problem("too-large", f"A spec may read {MAX_CELLS} cells from CSV at most.", span_of(tuple(row)))
        if _filled(tuple(row)):
            yield tuple(row)


def _filled(row: Row) -> int:
    return sum(bool(cell.text) for cell in row)


def _rank(row: Row) -> tuple[bool, bool, int]:
    """How much a row looks like the header, rather than a title or data."""
    texts = [cell.text for cell in row]
    return not any(map(_NUMERIC.match, texts)), any(text.endswith("]") for text in texts), _filled(row)


def _header_index(sample: list[Row]) -> int:
    return max(range(len(sample)), key=lambda index: _rank(sample[index]))


def _fit(source: Source, separator: str) -> tuple[bool, bool, int]:
    """How well the first rows read with this separator."""
    sample: list[Row] = []
    try:
        for row in islice(_rows(source, separator, 0), _SAMPLE):
            sample.append(row)
    except Problem as fault:
        if fault.diagnostic and fault.diagnostic.code == "too-large":
            raise
    if not sample:
        return False, False, -1
    index = _header_index(sample)
    header = sample[index]
    alike = sum(len(row) == len(header) for row in sample[index + 1 :])
    return _rank(header)[1], len(header) > 1 and _rank(header)[0], alike


def read_sheet(source: Source) -> Sheet:
    declared = _DECLARED.match(source.text)
    separator = declared[1] if declared else max(_SEPARATORS, key=lambda mark: _fit(source, mark))
    found = list(islice(_rows(source, separator, declared.end() if declared else 0), _SAMPLE + MAX_ROWS + 1))
    if not found or not re.search(r"\w", source.text):
        raise problem("csv", "This file is empty.", Span(source.path, 0, 0))
    index = _header_index(found[:_SAMPLE])
    header, rows = found[index], found[index + 1 :]
    # What is above the header is left out, so it must not be data.
    data_above = (row for row in found[:index] if not _rank(row)[0] and _filled(row) >= _filled(header))
    stray = next((row for row in data_above if _filled(row) > 1 or not re.search(r"[^\W\d]{4}", row[0].text)), None)
    if stray or not _rank(header)[0]:
        hint = "Start with a row of names, each with its unit: `torque [N*m]`. A name does not start with a digit."
        raise problem("csv", "This row has numbers, but no header above it.", span_of(stray or header), hint)
    if not rows:
        raise problem("csv", "There is no row under this header.", span_of(header))
    if len(rows) > MAX_ROWS:
        raise problem("too-large", f"A CSV file may have {MAX_ROWS} rows at most.", span_of(rows[MAX_ROWS]))
    places = [place for place, cell in enumerate(header) if cell.text]
    for row in rows:
        _check_row(row, header, places[-1] + 1, separator)
    kept = [place for place in places if not header[place].text.startswith("#")]
    if not kept:
        raise problem("csv", "Every heading starts with `#`, so no column is read.", span_of(header))
    return Sheet(tuple(header[i] for i in kept), [tuple(row[i] for i in kept) for row in rows], separator)


def _check_row(row: Row, header: Row, width: int, separator: str) -> None:
    for place, cell in enumerate(row):
        if cell.text and (place >= width or not header[place].text):
            hint = "Name the column; a name that starts with `#` is not read."
            hint += " If a number holds a comma, write it with a point." if separator == "," else ""
            raise problem("csv", "This cell has no heading above it.", cell.span, hint)
    if len(row) < width:
        hint = "An empty cell keeps its separator. Remarks go above the header."
        raise problem("csv", f"This row has {len(row)} of the header's {width} cells.", span_of(row), hint)
    first = next(cell for cell in row if cell.text)
    if first.text.lower().rstrip(": ") in _TOTALS:
        raise problem("csv", "This row looks like a total, and would be read as data.", first.span, "Remove it.")
