"""Tables: their headers, cells and keys."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from mdspec.analysis.literals import number, read_unit
from mdspec.analysis.program import Column, Node, Table
from mdspec.analysis.types import ABSOLUTE, DIFFERENCE, FLAG, TEXT, Named, Text, Type, bare, describe, unify
from mdspec.diagnostics import problem, unknown
from mdspec.sources import Span
from mdspec.syntax import rules, tree
from mdspec.units import dimension as dims
from mdspec.units.measure import NUMBER, Measure, display_unit, named, quantity_kinds, shown_in
from mdspec.units.reading import ONE, Unit

if TYPE_CHECKING:
    from mdspec.analysis.namespace import Namespace

_HEADING = re.compile(r"(?:(exact|up to|below|from|linear)\s+)?([^\W\d]\w*)\s*(?:\[\s*(.*?)\s*\])?", re.I)
_NUMBER = re.compile(r"([-+]?(?:(?:\d+ )?\d+/\d+|(?:\d[\d_,]*\.?\d*|\.\d+)(?:[eE][-+]?\d+)?))\s*(.*)")
_MARKS = {"†": "typical", "‡": "house"}


class _Heading(NamedTuple):
    name: str
    mode: str
    measure: Measure | None
    unit: Unit
    span: Span


def _unit(text: str, span: Span) -> tuple[Measure, Unit]:
    if text in quantity_kinds():
        return named(text), display_unit(named(text))
    typed = read_unit(text, span) if text not in ("-", "1") else ONE
    if typed.dimension == dims.TEMPERATURE:
        return Measure(typed.dimension, ABSOLUTE if typed.zero else ""), typed
    return shown_in(typed)._replace(unit=""), typed


def _heading(text: str, span: Span) -> _Heading:
    match = _HEADING.fullmatch(text.strip())
    if not match:
        raise problem(
            "table", f"`{text}` is not a column's heading.", span, "Write a name with its unit: `torque [N*m]`."
        )
    measure, typed = _unit(match[3], span) if match[3] else (None, ONE)
    return _Heading(match[2], (match[1] or "").lower(), measure, typed, span)


def _column(heading: _Heading, cells: Sequence[tree.String]) -> tuple[Type, list[Any], list[str], list[str | None]]:
    """A column's type, values, marks and spellings."""
    texts = [cell.text.rstrip("†‡").strip() for cell in cells]
    marks = [_MARKS.get(cell.text[-1:], "") for cell in cells]
    spelled = [None if text in ("", ".") else text for text in texts]
    filled = [text for text in spelled if text is not None]
    matches = [_NUMBER.fullmatch(text.replace("−", "-")) if text else None for text in spelled]
    numbers = [bool(match) and (not match[2] or " " in match[0] or bool(heading.measure)) for match in matches if match]
    if heading.measure is None and sum(numbers) + filled.count("infinity") < len(filled):
        if all(text.lower() in ("yes", "no") for text in filled):
            return FLAG, [text and text.lower() == "yes" for text in spelled], marks, []
        words = [text and text.strip('"') for text in spelled]
        quoted = any(text.startswith('"') for text in filled)
        return TEXT if quoted else Text(tuple(dict.fromkeys(filled))), words, marks, []
    measure, values = heading.measure, []
    for cell, text, match in zip(cells, spelled, matches, strict=True):
        if text is None or text == "infinity":
            values.append(text and math.inf)
            continue
        if not match:
            raise problem("table", f"`{text}` is not a number, as the column `{heading.name}` needs.", cell.span)
        own, typed = _unit(match[2], cell.span) if match[2] else (heading.measure or NUMBER, heading.unit)
        value = number(match[1].lstrip("+"), cell.span)
        if match[2] or value or heading.measure:
            measure = measure or own
            if measure.dimension != own.dimension:
                raise problem("dimension", f"This is {describe(own)}, in a column of {describe(measure)}.", cell.span)
        values.append(value * typed.factor if measure and measure.kind == DIFFERENCE else typed.to_si(value))
    return measure or NUMBER, values, marks, spelled if heading.measure is None else []


def _melt(syntax: rules.Table) -> tuple[list[_Heading], list[Sequence[tree.String]]]:
    """A grid, as one row for each of its cells."""
    header, *body = syntax.rows
    corner = next(i for i, cell in enumerate(header) if "\\" in cell.text)
    texts = [cell.text for cell in header[:corner]] + header[corner].text.split("\\", 1)
    headings = [_heading(text, header[min(i, corner)].span) for i, text in enumerate(texts)]
    measure, typed = _unit(syntax.shown.text, syntax.shown.span) if syntax.shown else (None, ONE)
    headings.append(_Heading("value", "", measure, typed, header[corner].span))
    return headings, [(*row[: corner + 1], header[i], row[i]) for row in body for i in range(corner + 1, len(header))]


def build_table(syntax: rules.Table, key: str) -> Table:
    if len(syntax.rows) < 2:
        raise problem("table", "A table needs a header and at least one row.", syntax.name.span)
    header = syntax.rows[0]
    for row in syntax.rows:
        if len(row) != len(header):
            span = row[0].span.to(row[-1].span) if row else syntax.name.span
            raise problem(
                "table",
                f"This row has {len(row)} cells, and the header {len(header)}.",
                span,
                "Write `.` for an empty cell.",
            )
    table = Table(key, syntax.title or syntax.name.text, syntax.source, syntax.name.span)
    table.grid = any("\\" in cell.text for cell in header)
    body: Sequence[Sequence[tree.String]]
    headings, body = _melt(syntax) if table.grid else ([_heading(c.text, c.span) for c in header], syntax.rows[1:])
    columns, values = [], []
    for index, heading in enumerate(headings):
        if any(heading.name == other.name for other in headings[:index]):
            raise problem("duplicate", f"The table has two columns `{heading.name}`.", heading.span)
        type_, cells, marks, spelled = _column(heading, [row[index] for row in body])
        if heading.mode and None in cells:
            raise problem("table", f"The key `{heading.name}` cannot be empty.", body[cells.index(None)][index].span)
        if heading.mode not in ("", "exact") and not isinstance(type_, Measure):
            raise problem("table", f"A key that is `{heading.mode}` must be a number.", heading.span)
        columns.append(Column(heading.name, heading.mode, type_))
        values.append(cells)
        table.marks.update({(row, index): mark for row, mark in enumerate(marks) if mark})
        if spelled:
            table.spelled[index] = tuple(spelled)
    table.columns, table.rows = tuple(columns), tuple(zip(*values, strict=True))
    if repeated := _repeated_key(table, [i for i, column in enumerate(columns) if column.mode]):
        raise problem("duplicate", "An earlier row has the same key as this one.", body[repeated][0].span)
    return table


def _repeated_key(table: Table, keys: list[int]) -> int:
    """The first row whose keys are those of an earlier row; 0 if there is none."""
    seen = set()
    for index, row in enumerate(table.rows if keys else ()):
        key = tuple(row[i] for i in keys)
        if key in seen:
            return index
        seen.add(key)
    return 0


def conform(names: Namespace, node: Node, wanted: Named, span: Span) -> Node:
    """A table in place of another. It may leave out the columns in which the model has empty cells."""
    assert isinstance(node.type, Named)
    if node.type == wanted:
        return node
    table, model = names.definition(node.type.key, span), names.definition(wanted.key, span)
    assert isinstance(table, Table) and isinstance(model, Table)
    own = {column.name.lower(): index for index, column in enumerate(table.columns)}
    places: list[int | None] = []
    for index, column in enumerate(model.columns):
        place = own.get(column.name.lower())
        places.append(place)
        if place is None:
            if all(row[index] is not None for row in model.rows):
                message = f"`{bare(table.key)}` has no column `{column.name}`, which is needed here."
                raise unknown("table", message, column.name, span, (), f"Its columns are {', '.join(own)}.")
            continue
        got = table.columns[place].type
        empty = all(row[place] is None for row in table.rows)
        if not (empty or unify(got, column.type) or (isinstance(column.type, Text) and place in table.spelled)):
            message = (
                f"The column `{column.name}` must hold {describe(column.type)}, but in `{bare(table.key)}` it holds"
                f" {describe(got)}."
            )
            raise problem("dimension", message, span, "Write its unit in the header, as in `bore [mm]`.")
        if column.mode and any(row[place] is None for row in table.rows):
            raise problem("table", f"In `{bare(table.key)}`, a row has no `{column.name}`.", span)
    keys = [place for place, column in zip(places, model.columns, strict=True) if column.mode and place is not None]
    if repeated := _repeated_key(table, keys):
        raise problem(
            "duplicate",
            f"In `{bare(table.key)}`, row {repeated + 1} has the same `{model.keys[0].name}` as an earlier one.",
            span,
        )
    return Node("conform", wanted, (node,), (wanted.key, tuple(places)))
