"""Tables: their headers, cells and keys."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from mdspec.analysis.literals import number, read_unit
from mdspec.analysis.program import Column, Node, Table
from mdspec.analysis.types import ABSOLUTE, DIFFERENCE, FLAG, TEXT, Named, Text, Type, bare, describe, unify
from mdspec.diagnostics import Diagnostic, Label, Problem, nearest, problem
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
    table.rows = tuple(zip(*values, strict=True))
    unkeyed = syntax.file and not any(column.mode for column in columns)
    if unkeyed and None not in values[0] and not _repeated_key(table, [0]):
        # A spreadsheet seldom marks its key.
        columns[0] = columns[0]._replace(mode="exact")
    table.columns = tuple(columns)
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


def _cell_labels(names: Namespace, table: Table, row: int, column: int, text: str) -> tuple[Label, ...]:
    """For a cell of a table; row 0 is its header."""
    syntax = names.statement(table.key)
    return (Label(syntax.rows[row][column].span, text),) if isinstance(syntax, rules.Table) and not table.grid else ()


def _misfit(names: Namespace, table: Table, place: int, wanted: Column, span: Span) -> Problem:
    got = table.columns[place].type
    message = (
        f"The column `{wanted.name}` must hold {describe(wanted.type)}, but in `{bare(table.key)}` it holds"
        f" {describe(got)}."
    )
    if isinstance(got, Text) and isinstance(wanted.type, Measure):
        texts = (i for i, row in enumerate(table.rows, 1) if not re.fullmatch(r"[-+\d.,]*", row[place] or ""))
        labels = _cell_labels(names, table, next(texts, 0), place, "not a number")
        return problem("dimension", message, span, "Leave a cell empty if there is no value.", labels)
    labels = _cell_labels(names, table, 0, place, "this column")
    usual = display_unit(wanted.type).text if isinstance(wanted.type, Measure) else ""
    hint = f"Write its unit in the header, as in `{wanted.name} [{usual}]`." if usual else ""
    return problem("dimension", message, span, hint, labels)


def _warn_of_near_miss(names: Namespace, table: Table, model: Table, missing: str, span: Span) -> None:
    """A column that may be left out would go unread if it were there under a slightly different name."""
    known = {column.name.lower() for column in model.columns}
    for place, column in enumerate(table.columns):
        name = column.name.lower()
        if name not in known and (name.endswith(missing.rpartition("_")[2]) or nearest(name, [missing], cutoff=0.8)):
            message = f"`{bare(table.key)}` has no column `{missing}`, and its `{column.name}` is not read here."
            hint = f"If they are the same, name it `{missing}`. If not, add an empty column `{missing}`."
            labels = _cell_labels(names, table, 0, place, "this column")
            names.report(Problem(Diagnostic("table", message, span, hint, labels, severity="warning")))


def conform(names: Namespace, node: Node, wanted: Named, span: Span) -> Node:
    """A table in place of another. It may leave out, or leave empty, the columns in which the model has empty cells."""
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
        needed = all(row[index] is not None for row in model.rows)
        if place is None:
            if needed:
                message = f"`{bare(table.key)}` has no column `{column.name}`, which is needed here."
                raise problem("table", message, span, f"Its columns are {', '.join(c.name for c in table.columns)}.")
            _warn_of_near_miss(names, table, model, column.name.lower(), span)
            continue
        got = table.columns[place].type
        empty = all(row[place] is None for row in table.rows)
        if not (empty or unify(got, column.type) or (isinstance(column.type, Text) and place in table.spelled)):
            raise _misfit(names, table, place, column, span)
        if needed and (gap := next((i for i, row in enumerate(table.rows, 1) if row[place] is None), 0)):
            labels = _cell_labels(names, table, gap, place, "empty")
            raise problem("table", f"In `{bare(table.key)}`, a row has no `{column.name}`.", span, labels=labels)
    keys = [place for place, column in zip(places, model.columns, strict=True) if column.mode and place is not None]
    if repeated := _repeated_key(table, keys):
        raise problem(
            "duplicate",
            f"In `{bare(table.key)}`, row {repeated + 1} has the same `{model.keys[0].name}` as an earlier one.",
            span,
            labels=_cell_labels(names, table, repeated + 1, keys[0], "here"),
        )
    return Node("conform", wanted, (node,), (wanted.key, tuple(places)))
